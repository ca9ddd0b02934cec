"""Following a tool path with the continuous solution from one posture."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline

from core import tolerances
from core.arm import Arm
from core.arrays import Flags, Floats
from core.ik.families import solver_for, task_for
from core.ik.turns import unwrapped
from core.motion.paths import Line
from core.motion.profiles import Samples
from core.poses import distances

_FIRST_KNOTS = 96
_LONGEST_STEP = 0.1  # Between knots, in radians or arm sizes. More than this is looked into.
_FINEST = 1e-9  # Knots this close that still differ by a long step are a jump.
_MOST_KNOTS = 5000
_CHECKS = np.array([0.2, 0.5, 0.8])


@dataclass(frozen=True)
class Trace:
    """Exact solutions `q`, shape (K, n), at rising fractions `s` of a path.

    `spline` joins them within the path tolerance. It is None if the path could not be followed to its end.
    """

    s: Floats
    q: Floats
    spline: CubicSpline | None

    def __call__(self, s: Floats) -> Samples:
        assert self.spline is not None
        return self.spline(s), self.spline(s, 1), self.spline(s, 2)


def follow(arm: Arm, path: Line, q_start: Floats) -> Trace:
    """March along the path, then add knots wherever a spline through them strays. Limits are not checked."""
    s: Floats = np.zeros(1)
    q = q_start[None]
    ahead = np.linspace(0, 1, _FIRST_KNOTS + 1)[1:]
    while True:
        s, q = _march(arm, path, s, q, ahead)
        if s[-1] < 1:
            return Trace(s, q, None)
        spline = CubicSpline(s, q)
        astray = np.flatnonzero(_astray(arm, path, spline))
        if not len(astray):
            return Trace(s, q, spline)
        if len(s) > _MOST_KNOTS or np.diff(s)[astray].min() < _FINEST:
            return Trace(s[: astray[0] + 1], q[: astray[0] + 1], None)

        middles = (s[astray] + s[astray + 1]) / 2
        guesses = spline(middles)
        found, reaches, _ = closest(arm, path.poses(middles), guesses)
        surprises = middles[~reaches | (_steps(arm, found - guesses) > _LONGEST_STEP / 5)]
        s, q = np.insert(s, astray + 1, middles), np.insert(q, astray + 1, found, axis=0)
        # A surprise is a singularity between knots. Beyond it the solution may be on another branch.
        kept = s < surprises.min(initial=np.inf)
        s, q, ahead = s[kept], q[kept], s[~kept]


def closest(arm: Arm, poses: Floats, near: Floats) -> tuple[Floats, Flags, Flags]:
    """For each pose, the branch closest to its row of `near`; whether it reaches; whether a joint is free."""
    branches = solver_for(arm).follow(poses, near)
    q = unwrapped(arm, branches.q, near[:, None])
    offset = np.abs(q - near[:, None]).sum(axis=2) + _LONGEST_STEP * ~branches.reaches
    best = np.arange(len(poses)), offset.argmin(axis=1)
    return q[best], branches.reaches[best], branches.free[best]


def _march(arm: Arm, path: Line, s: Floats, q: Floats, ahead: Floats) -> tuple[Floats, Floats]:
    """Extend the knots through the fractions `ahead`, for as long as the solution stays continuous."""
    redundant = arm.n > task_for(arm).freedoms
    # A redundant arm drifts with its starting guess, so it takes one least step at a time.
    window = 1 if redundant else None if solver_for(arm).complete else 16
    while len(ahead) and len(s) <= _MOST_KNOTS:
        trial = ahead[:window]
        near = np.tile(q[-1], (len(trial), 1))
        if len(s) > 1 and not redundant:
            near += np.minimum((trial - s[-1]) / (s[-1] - s[-2]), 1)[:, None] * (q[-1] - q[-2])
        found, good, free = closest(arm, path.poses(trial), near)
        good = good & (_steps(arm, np.diff(found, axis=0, prepend=q[-1:])) <= _LONGEST_STEP)
        good[1:] &= ~free[1:]  # A free joint needs the close guess that only the first knot has.
        count = len(good) if good.all() else int(good.argmin())
        if count:
            s, q, ahead = np.append(s, trial[:count]), np.vstack([q, found[:count]]), ahead[count:]
        elif ahead[0] - s[-1] < _FINEST:
            break
        else:
            ahead = np.concatenate([np.linspace(s[-1], ahead[0], 5)[1:-1], ahead])
    return s, q


def _astray(arm: Arm, path: Line, spline: CubicSpline) -> Flags:
    """Which spans between knots leave the path."""
    s = (spline.x[:-1, None] + np.diff(spline.x)[:, None] * _CHECKS).ravel()
    shift, turn = distances(arm.fk(spline(s)), path.poses(s))
    error = shift if task_for(arm).controls == "position" else np.maximum(shift, turn)
    allowed = max(tolerances.PATH, 2 * tolerances.REACH * arm.size)
    return error.reshape(-1, len(_CHECKS)).max(axis=1) > allowed  # type: ignore[no-any-return]


def _steps(arm: Arm, change: Floats) -> Floats:
    return (np.abs(change) / np.where(arm.prismatic, arm.size, 1)).max(axis=1)  # type: ignore[no-any-return]
