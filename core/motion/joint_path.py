"""Following a tool path with the continuous solution from one posture."""

import math
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np

from core import tolerances
from core.arrays import Flags, Floats, Indices
from core.ik.families import solver_for
from core.ik.task import task_for
from core.ik.turns import unwrapped
from core.model.arm import Arm, travel_scales
from core.model.kinematics.poses import distances
from core.motion.paths import Line
from core.motion.timing.time_scaling import Samples

_FIRST_KNOTS = 96
_FEW_KNOTS = np.linspace(0, 1, 25)
_SHORT = 1.0  # In radians, or arm sizes.
_LONGEST_STEP = 0.1  # Between knots, in radians or arm sizes. More than this is looked into.
_SWITCHING_COST = 0.5  # How much closer another branch must be to be taken, as it is through a wrist singularity.
_FINEST = 1e-9  # Knots this close that still differ by a long step are a jump.
_MOST_KNOTS = 5000
_MOST_SEARCHED_KNOTS = 600  # Along a singularity, a search for the nearest orientation never settles, and each is slow.
_CLEAR_OF_SINGULARITIES = 0.05  # With a least singular value above this, no other branch is within a long step.
_THE_NEAREST = -1  # In place of a branch's number: no branch is favoured.
_CHECKS = np.array([0.2, 0.5, 0.8])


@dataclass(frozen=True)
class JointPath:
    """Exact solutions `q`, shape (K, n), at rising parameters `s` of a path.

    `spline` joins them within the path tolerance. It is None if the path could not be followed to its end.
    """

    s: Floats
    q: Floats
    spline: Any = None

    def __call__(self, s: Floats) -> Samples:
        """q, q' and q''. Each span is c0 + c1 h + c2 h² + c3 h³, and one look-up serves all three."""
        knots, coefficients = self._spans
        span = knots[1:-1].searchsorted(s, side="right")
        h = (s - knots[span])[:, None]
        c3, c2, c1, c0 = coefficients.take(span, axis=1)
        cubic = c3 * h
        return c0 + (c1 + (c2 + cubic) * h) * h, c1 + (2 * c2 + 3 * cubic) * h, 2 * c2 + 6 * cubic

    @property
    def timing_grid(self) -> Floats:
        """The knots, with the longest spans divided. A blend is timed the better for having more points."""
        if len(self.s) > _FIRST_KNOTS:
            return self.s
        parts = math.ceil(_FIRST_KNOTS / (len(self.s) - 1))
        return np.interp(np.arange((len(self.s) - 1) * parts + 1) / parts, np.arange(len(self.s)), self.s)

    @cached_property
    def _spans(self) -> tuple[Floats, Floats]:
        return self.spline.x, self.spline.c


class Closest(NamedTuple):
    q: Floats
    reaches: Flags
    free: Flags
    branch: Indices


def ways_out(arm: Arm, path: Line, q_start: Floats) -> list[int]:
    """The branches that lead on from `q_start`: one, or two from a straight or folded elbow. Nearest first."""
    solver = solver_for(arm).follower
    if not solver.stable:
        return [0]
    if task_for(arm).weakest(arm, q_start) > _CLEAR_OF_SINGULARITIES:
        return [_THE_NEAREST]
    branches = solver.solve(path.poses(np.array([0, 1e-6])), q_start[None])
    here, ahead = np.abs(unwrapped(arm, branches.q, q_start) - q_start).max(axis=2)
    own = np.flatnonzero((here <= here.min() + 1e-6) & (ahead <= ahead.min() + _LONGEST_STEP) & ~branches.free[1])
    return own[np.argsort(ahead[own])].tolist() or [int(here.argmin())]


def follow(arm: Arm, path: Line, q_start: Floats, branch: int, is_fine: bool = False) -> JointPath:
    """March along the path, then add knots wherever a spline through them strays. Limits are not checked.

    A quarter as many knots do for a short path that is gentle, unless it `is_fine`.
    """
    from scipy.interpolate import CubicSpline  # Slow to import, and not needed to start the window.

    is_short = max(path.length / arm.size, path.angle) < _SHORT
    if is_short and branch == _THE_NEAREST and not is_fine and (gentle := _with_few_knots(arm, path, q_start)):
        return gentle
    most = _MOST_SEARCHED_KNOTS if solver_for(arm).follower.searches_orientation else _MOST_KNOTS
    s: Floats = np.zeros(1)
    q = q_start[None]
    b = np.array([branch])
    ahead = np.linspace(0, 1, _FIRST_KNOTS + 1)[1:]
    while True:
        s, q, b = _march(arm, path, (s, q, b), ahead)
        if s[-1] < 1:
            return JointPath(s, q)
        spline = CubicSpline(s, q)
        astray = np.flatnonzero(spans_astray(arm, path, spline))
        if not len(astray):
            return JointPath(s, q, spline)
        if len(s) > most or np.diff(s)[astray].min() < _FINEST:
            return JointPath(s[: astray[0] + 1], q[: astray[0] + 1])

        middles = (s[astray] + s[astray + 1]) / 2
        guesses = spline(middles)
        found = closest(arm, path.poses(middles), guesses, b[astray])
        jumps = middles[~found.reaches | (_steps(arm, found.q - guesses) > _LONGEST_STEP / 5)]
        s, b = np.insert(s, astray + 1, middles), np.insert(b, astray + 1, found.branch)
        q = np.insert(q, astray + 1, found.q, axis=0)
        # A knot far from the spline's guess shows a singularity. Beyond it the solution may be on another branch.
        kept = s < jumps.min(initial=np.inf)
        ahead = s[~kept]
        s, q, b = (values[kept] for values in (s, q, b))


def _with_few_knots(arm: Arm, path: Line, q_start: Floats) -> JointPath | None:
    """None if they are not enough. The spline's coefficients are linear in q, by a map that is found only once."""
    from scipy.interpolate import PPoly

    s, q, _ = _march(
        arm, path, (np.zeros(1), q_start[None], np.array([_THE_NEAREST])), _FEW_KNOTS[1:], may_refine=False
    )
    if len(s) < len(_FEW_KNOTS):
        return None
    rates = _rates_from_postures() @ (q - q[0])
    spline = PPoly.construct_fast(np.concatenate([rates, q[None, :-1]]), s)
    return None if spans_astray(arm, path, spline).any() else JointPath(s, q, spline)


@cache
def _rates_from_postures() -> Floats:
    """To c3, c2 and c1 of each span, from the values at the few knots. Shape (3, spans, knots)."""
    from scipy.interpolate import CubicSpline

    return np.ascontiguousarray(CubicSpline(_FEW_KNOTS, np.eye(len(_FEW_KNOTS))).c[:3])


def closest(arm: Arm, poses: Floats, near: Floats, present: Indices | None = None) -> Closest:
    """For each pose, the branch closest to its row of `near`, favouring its entry of `present`.

    If `present` has only one entry, all poses take the branch that the first one does.
    """
    solver = solver_for(arm).follower
    branches = solver.follow(poses, near)
    q = unwrapped(arm, branches.q, near[:, None])
    offset = np.abs(q - near[:, None]).sum(axis=2) + _LONGEST_STEP * ~branches.reaches
    if present is not None and solver.stable:
        offset = offset[: len(present)] + _SWITCHING_COST * (np.arange(q.shape[1]) != present[:, None])
    best = np.arange(len(poses)), np.broadcast_to(offset.argmin(axis=1), len(poses))
    return Closest(q[best], branches.reaches[best], branches.free[best], best[1])


def _march(
    arm: Arm, path: Line, knots: tuple[Floats, Floats, Indices], ahead: Floats, may_refine: bool = True
) -> tuple[Floats, Floats, Indices]:
    """Extend the knots through the parameters `ahead`, for as long as the solution stays continuous."""
    s, q, b = knots
    lookahead = solver_for(arm).follower.lookahead
    while len(ahead) and len(s) <= _MOST_KNOTS:
        trial = ahead[:lookahead]
        near = np.tile(q[-1], (len(trial), 1))
        if len(s) > 1 and lookahead != 1:
            near += np.minimum((trial - s[-1]) / (s[-1] - s[-2]), 1)[:, None] * (q[-1] - q[-2])
        found = closest(arm, path.poses(trial), near, b[-1:])
        good = found.reaches & (_steps(arm, np.diff(found.q, axis=0, prepend=q[-1:])) <= _LONGEST_STEP)
        good[1:] &= ~found.free[1:]  # A free joint needs the close guess that only the first knot has.
        count = len(good) if good.all() else int(good.argmin())
        if count:
            s = np.append(s, trial[:count])
            q = np.vstack([q, found.q[:count]])
            b = np.append(b, found.branch[:count])
            ahead = ahead[count:]
        elif ahead[0] - s[-1] < _FINEST or not may_refine:
            break
        else:
            ahead = np.concatenate([np.linspace(s[-1], ahead[0], 5)[1:-1], ahead])
    return s, q, b


def spans_astray(arm: Arm, path: Line, spline: Any) -> Flags:
    """Which spans between knots leave the path."""
    s = (spline.x[:-1, None] + np.diff(spline.x)[:, None] * _CHECKS).ravel()
    shift, turn = distances(arm.fk(spline(s)), path.poses(s))
    is_turn_exact = task_for(arm).counts_orientation and not solver_for(arm).follower.searches_orientation
    error = np.maximum(shift, turn) if is_turn_exact else shift
    allowed = max(tolerances.PATH, 2 * tolerances.REACH * arm.size)
    return error.reshape(-1, len(_CHECKS)).max(axis=1) > allowed  # type: ignore[no-any-return]


def _steps(arm: Arm, change: Floats) -> Floats:
    return (np.abs(change) / travel_scales(arm)).max(axis=1)  # type: ignore[no-any-return]
