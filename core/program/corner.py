"""The curve that rounds the corner between two moves, and what limits the speed along it.

It is the cubic in joint space that leaves one path, and joins the next, along their own directions:

    q(u) = (1 - u)³ P0 + 3 (1 - u)² u P1 + 3 (1 - u) u² P2 + u³ P3

With l1 and l2 the shares of the two paths that it cuts off, q'(0) is 2 l1 times the first one's slope, and q'(1) is
2 l2 times the second's. Between straight paths that is a parabola, which gives up the first as 2u - u² and takes on the
second as u².
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.arrays import Floats
from core.model.arm import Arm, tool_points
from core.motion.move import TimedPath
from core.motion.timing.constraints import Tabulated, Terms, limits_of, top_speed_for, whole_acceleration
from core.motion.timing.reachability import PathSegment
from core.motion.timing.time_scaling import Samples

_FROM_THE_CORNER = np.tile(np.linspace(0, 1, 41) ** 2, (2, 1))  # As shares of each path, closest near the corner.
_JUST_INSIDE = 1 - 1e-4
_FINER = np.linspace(0, 1, 17)
_BOTH = np.arange(2)
_LAST_AND_NEXT = np.array([[-1], [0]])
_EITHER_SIGN = np.array([[1], [-1]])
_SHRINKS = 0.7 ** np.arange(12)
_POINTS = np.linspace(0, 1, 41)
_RADIUS_ALLOWANCE = 1 + 1e-6
# P0 to P3 -> the factors of 1, u, u² and u³, in q and in its two derivatives.
_BERNSTEIN = np.array(
    [
        [[1, 0, 0, 0], [-3, 3, 0, 0], [3, -6, 3, 0], [-1, 3, -3, 1]],
        [[-3, 3, 0, 0], [6, -12, 6, 0], [-3, 9, -9, 3], [0, 0, 0, 0]],
        [[6, -12, 6, 0], [-6, 18, -18, 6], [0, 0, 0, 0], [0, 0, 0, 0]],
    ],
    float,
)


@dataclass(frozen=True, eq=False)
class Corner:
    """`before` and `after` are l1 and l2."""

    arm: Arm
    first: TimedPath
    second: TimedPath
    before: float
    after: float

    @cached_property
    def controls(self) -> Floats:
        """P0 to P3. The curve stays between the least and the greatest of them."""
        (start,), (leaving,), _ = self.first.path(np.array([1 - self.before]))
        (end,), (joining,), _ = self.second.path(np.array([self.after]))
        return np.array([start, start + leaving * 2 * self.before / 3, end - joining * 2 * self.after / 3, end])

    @cached_property
    def _coefficients(self) -> Floats:
        """Of 1, u, u² and u³: for q, for q' and for q''. Shape (3, 4, n)."""
        return _BERNSTEIN @ self.controls  # type: ignore[no-any-return]

    def __call__(self, u: Floats) -> Samples:
        q, slope, curvature = np.vander(u, 4, increasing=True) @ self._coefficients
        return q, slope, curvature

    @property
    def keeps_tool_speed(self) -> bool:
        """Whether both paths are the tool's, and each has a speed along it."""
        return bool(self.first.tool and self.second.tool and self.first.tool.speed and self.second.tool.speed)

    def tool_rates(self, u: Floats) -> tuple[Floats, Floats]:
        """How fast the tool point moves, and the tool turns, for each unit of u."""
        q, slope, _ = self(u)
        twists = np.einsum("kij,kj->ki", self.arm.jacobian(q), slope)
        return np.linalg.norm(twists[:, :3], axis=1), np.linalg.norm(twists[:, 3:], axis=1)

    @cached_property
    def segment(self) -> PathSegment:
        terms = [self._for_the_tool() if self.keeps_tool_speed else self._for_the_two_paths()]
        first, second = (path.tool.acceleration if path.tool else math.inf for path in (self.first, self.second))
        if math.isfinite(min(first, second)):
            terms.append(self._for_the_whole_acceleration(_by_halves(first, second)))
        caps = [Tabulated(_POINTS, each) for each in terms]
        return PathSegment(self, _POINTS, limits_of(self.arm), caps, onwards=1 / (2 * self.after))

    def _for_the_whole_acceleration(self, caps: Floats) -> Terms:
        """The tool point's is p' ü + p'' u̇². The second term has a part along the curve, and a part across it."""
        q, slope, _ = self(_POINTS)
        tangent = np.einsum("kij,kj->ki", self.arm.jacobian(q)[:, :3], slope)
        turning = np.gradient(tangent, _POINTS[1], axis=0, edge_order=2)
        rate = np.maximum(np.linalg.norm(tangent, axis=1), 1e-12)
        along = np.einsum("ki,ki->k", tangent, turning) / rate
        across = np.linalg.norm(np.cross(tangent, turning), axis=1) / rate
        return whole_acceleration(rate / caps, along / caps, across / caps)

    def _for_the_tool(self) -> Terms:
        first, second = self.first.tool, self.second.tool
        assert first
        assert second
        assert first.speed
        assert second.speed
        moving, turning = self.tool_rates(_POINTS)
        speeds = _by_halves(first.speed, second.speed)
        use = np.maximum(moving / speeds, turning / max(first.turn_speed, second.turn_speed))
        return Terms.of_speed(top_speed_for(use))

    def _for_the_two_paths(self) -> Terms:
        """The shares that it uses of the two moves' caps add up to at most 1."""
        one, other = self.first.caps, self.second.caps
        giving_up = 2 * self.before * (1 - _POINTS)
        taking_on = 2 * self.after * _POINTS
        use = giving_up / one.speed + taking_on / other.speed
        return _terms(use, giving_up / one.acceleration + _EITHER_SIGN * taking_on / other.acceleration)


def _by_halves(first: float, second: float) -> Floats:
    """Each half of a corner has its own step's cap."""
    return np.where(_POINTS < 0.5, first, second)


def _terms(use: Floats, a: Floats) -> Terms:
    """For quantities whose rate is a u̇, and so whose acceleration is a ü + a' u̇². No cap makes a zero."""
    if not a.any():
        return Terms.of_speed(top_speed_for(use))
    return Terms(top_speed_for(use), a, np.gradient(a, _POINTS[1], axis=1))


def rounded(arm: Arm, first: TimedPath, second: TimedPath, radius: float) -> Corner | None:
    """The largest that keeps the tool within `radius` of the waypoint, and the joints within their limits."""

    def points(shares: Floats) -> Floats:
        """The tool point, at a row of shares back along the first path and at a row on along the second."""
        q = np.concatenate([first.path(1 - shares[0])[0], second.path(shares[1])[0]])
        return tool_points(arm, q).reshape(2, -1, 3)

    def leaving(shares: Floats, places: Floats) -> tuple[Floats, Floats]:
        """For each path, the two shares between which it leaves the radius, and the distances there. Each is (2, 2)."""
        distances = np.linalg.norm(places - centre, axis=2)
        is_outside = distances > radius
        is_outside[:, -1] = True
        either_side = np.maximum(is_outside.argmax(axis=1), 1) + _LAST_AND_NEXT
        return shares[_BOTH, either_side], distances[_BOTH, either_side]

    # A coarse look, a fine one where each path leaves the radius, and a chord between the last two points.
    places = points(_FROM_THE_CORNER)
    centre = places[1, 0]
    (inside, outside), _ = leaving(_FROM_THE_CORNER, places)
    shares = inside[:, None] + (outside - inside)[:, None] * _FINER
    (inside, outside), (near, far) = leaving(shares, points(shares))
    along = np.clip((radius * _JUST_INSIDE - near) / np.maximum(far - near, 1e-300), 0, 1)
    before, after = (inside + (outside - inside) * along).tolist()

    for shrink in _SHRINKS if before and after else ():
        corner = Corner(arm, first, second, before * shrink, after * shrink)
        farthest = np.linalg.norm(tool_points(arm, corner(_POINTS)[0]) - centre, axis=1).max()
        if farthest <= radius * _RADIUS_ALLOWANCE and not arm.outside_limits(corner.controls).any():
            return corner
    return None
