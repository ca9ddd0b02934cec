"""Fitting a time scaling of a given shape to a curved path.

Making a scaling k times longer slows everything about it. The least k at which it keeps to the arm's limits, at every
point of the path, is its stretch.
"""

from typing import Any

import numpy as np

from core.arrays import Floats
from core.model.arm import Arm
from core.motion.joint_path import JointPath
from core.motion.timing.constraints import Bounds, limits_of, together

_MARGIN = 1.001  # For peaks that fall between the points checked.
_FEWEST_A_SPAN, _MOST_A_SPAN = 4, 48
_FEWEST_IN_ALL = 192
_CLOSE_TO_A_LIMIT = 0.1  # As far as a joint moves from one knot to the next.


def check_points(arm: Arm, spline: Any) -> Floats:
    """The values of s to judge a spline at: more of them in a span where its curvature changes quickly."""
    slope = spline(spline.x, 1)
    curvature = spline(spline.x, 2)
    size = (np.abs(curvature[1:]) + np.abs(curvature[:-1]) + np.abs(slope[1:])).max(axis=1) + 1e-300
    change = np.abs(np.diff(curvature, axis=0)).max(axis=1) / size
    fewest = np.maximum(np.rint(_FEWEST_IN_ALL * np.diff(spline.x)), _FEWEST_A_SPAN)
    counts = np.clip(np.ceil(_MOST_A_SPAN * np.sqrt(change)), fewest, _MOST_A_SPAN)
    knots = np.append(0, np.cumsum(counts))
    s: Floats = np.interp(np.arange(knots[-1] + 1), knots, spline.x)

    # A joint that turns round close to its limit could pass it between two points, so its turns are added.
    at_knots = spline.c[-1]
    is_close = (np.abs(at_knots[..., None] - arm.limits) < _CLOSE_TO_A_LIMIT).any(axis=(0, 2))
    if is_close.any():
        turns = np.concatenate(list(spline.derivative().roots(extrapolate=False)[is_close]))
        s = np.union1d(s, turns[np.isfinite(turns)])
    return s


class PathLimits:
    """The arm's limits at the points `s` of a path, where it is at `q`, and any `bounds` set for the tool."""

    def __init__(self, arm: Arm, path: JointPath, s: Floats, bounds: Bounds) -> None:
        self.arm = arm
        self.path = path
        self.s = s
        self.bounds = bounds
        self.constraint = limits_of(arm)
        joints = path(s)
        self.q, self._slope, _ = joints
        self._terms = self.constraint.terms(s, joints)

    def stretches(self, speed: Floats, acceleration: Floats) -> Floats:
        """The stretch that each of `s` asks for, of a scaling with this ds/dt and d²s/dt² there."""
        return _MARGIN * self._terms.stretches(speed, acceleration)

    def stretch_at(self, s: Floats, speed: Floats, acceleration: Floats) -> Floats:
        """The stretch that each of some other points asks for. The three arguments have one shape."""
        terms = self.constraint.terms(s.ravel(), self.path(s.ravel()))
        return _MARGIN * terms.stretches(speed.ravel(), acceleration.ravel()).reshape(s.shape)

    def stretch_with_jerk(self, s: Floats, speed: Floats, acceleration: Floats, jerk: Floats) -> float:
        """For samples of a scaling. The joints' jerk, q''' ṡ³ + 3 q'' ṡ s̈ + q' s⃛, goes as the stretch's cube."""
        v, a, j = speed[:, None], acceleration[:, None], jerk[:, None]
        joints = self.path(s)
        _, slope, curvature = joints
        joint_jerks = self.path.spline(s, 3) * v**3 + 3 * curvature * v * a + slope * j
        for_jerk = np.cbrt(np.abs(joint_jerks / self.arm.max_jerks).max())
        for_the_rest = self.constraint.terms(s, joints).stretches(speed, acceleration).max()
        return float(_MARGIN * max(for_the_rest, _MARGIN**2 * for_jerk))

    def as_if_straight(self) -> Bounds:
        """The bounds, were the path everywhere as steep as it is at its steepest."""
        steepest = np.maximum(np.abs(self._slope).max(axis=0), 1e-12)
        jerk = min(float((self.arm.max_jerks / steepest).min()), self.bounds.jerk)
        return Bounds.within(together([self._terms, self.bounds.terms(self.s, self.path(self.s))]), jerk)

    def hardest(self) -> tuple[int, int]:
        """The index into `s`, and the joint, where the path asks for most speed."""
        use = np.abs(self._slope) / self.arm.max_speeds
        point, joint = np.unravel_index(use.argmax(), use.shape)
        return int(point), int(joint)

    def even_duration(self) -> float:
        """Roughly the seconds that each joint's total travel D needs, were it evenly spread: D/v + 2 sqrt(D/a)."""
        travel = np.abs(np.diff(self.q, axis=0)).sum(axis=0)
        return float((travel / self.arm.max_speeds + 2 * np.sqrt(travel / self.arm.max_accelerations)).max())
