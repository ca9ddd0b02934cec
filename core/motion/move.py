"""A planned move."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from core.arrays import Floats, read_only
from core.checks import as_times
from core.ik.turns import snapped_to_limits
from core.model.arm import Arm
from core.motion.paths import Line
from core.motion.timing.constraints import Bounds
from core.motion.timing.time_scaling import Samples, TimeScaling

PathFunction = Callable[[Floats], Samples]
"""Fractions of a path, shape (K,) -> the joints and their first two derivatives by it, each (K, n)."""


class ToolCaps(NamedTuple):
    """What was asked of the tool, in m/s, rad/s and m/s². A speed that was not given is None."""

    speed: float | None
    turn_speed: float
    acceleration: float


@dataclass(frozen=True, eq=False)
class TimedPath:
    """What a move is made of, so that it can be timed afresh in a blend.

    Attributes:
        knots: values of s, between which the path is at most a cubic.
        caps: those that were asked for, apart from the joints' own limits. A move that was given a duration is
            capped at its own peaks.
        tool: for a line or an arc of some length.
        tool_path: the line or the arc, by the fraction of the way.
        joint_bounds: for a moveJ, the ṡ and s̈ that each joint would allow by itself. Shape (2, n).
    """

    path: PathFunction
    scaling: TimeScaling
    knots: Floats
    caps: Bounds
    tool: ToolCaps | None = None
    is_straight: bool = False
    tool_path: Line | None = None
    joint_bounds: Floats | None = None

    def at_its_peaks(self) -> "TimedPath":
        _, speed, acceleration = self.scaling(np.linspace(0, self.scaling.duration, 257))
        peak = float(np.abs(acceleration).max()) * 1.001
        return replace(self, caps=replace(self.caps, speed=float(speed.max()), acceleration=peak, jerk=np.inf))


@dataclass(frozen=True, eq=False)
class Move:
    """Joint motion from time 0 to `duration`, within the arm's limits.

    Attributes:
        blend_time: for an LSPB move, the seconds spent speeding up, and again slowing down; else None.
        note: in words, how a singularity changed the move's timing, or how its end falls short of what was asked.
    """

    arm: Arm = field(repr=False)
    duration: float
    blend_time: float | None
    _at: Callable[[Floats], Samples] = field(repr=False)
    note: str | None = None
    timed_path: TimedPath | None = field(default=None, repr=False)
    is_winding: bool = field(default=False, repr=False)  # Its joints may turn back at any time, however long it lasts.

    @cached_property
    def end(self) -> Floats:
        """The posture that it ends in."""
        return read_only(snapped_to_limits(self.arm, self._at(np.array([self.duration]))[0])[0])

    def sample(self, times: ArrayLike) -> Samples:
        """Positions, velocities and accelerations, each (len(times), n). Outside the move the arm rests."""
        t = as_times(times)
        during = t.clip(0, self.duration)
        q, qd, qdd = self._at(during)
        moving = (np.abs(t - during) <= 1e-12)[:, None]
        return snapped_to_limits(self.arm, q), qd * moving, qdd * moving


def along(arm: Arm, path: PathFunction, scaling: TimeScaling) -> Move:
    """With ' for d/ds: dq/dt = q' ds/dt, and d²q/dt² = q'' (ds/dt)² + q' d²s/dt²."""

    def at(t: Floats) -> Samples:
        s, speed, acceleration = scaling(t)
        q, slope, curvature = path(np.minimum(np.maximum(s, 0), 1))
        qd = slope * speed[:, None]
        qdd = curvature * speed[:, None] ** 2 + slope * acceleration[:, None]
        return q, qd, qdd

    return Move(arm, float(scaling.duration), scaling.blend_time, at)


def still(arm: Arm, q: Floats, duration: float) -> Move:
    """Stay at `q`."""
    held = q.copy()

    def at(t: Floats) -> Samples:
        return np.tile(held, (len(t), 1)), np.zeros((len(t), arm.n)), np.zeros((len(t), arm.n))

    return Move(arm, duration, None, at)
