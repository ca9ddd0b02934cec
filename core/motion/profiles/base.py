"""What a profile must provide."""

import math
from abc import ABC, abstractmethod
from typing import Any, NamedTuple

import numpy as np

from core.arrays import Floats
from core.motion.move import Move
from core.motion.timing.constraints import Bounds
from core.motion.timing.path_limits import PathLimits
from core.motion.timing.time_scaling import TimeScaling

_TIMES = np.linspace(0, 1, 4097)


class Fit(NamedTuple):
    """The shortest scaling along a path, and the seconds that the joints' limits alone ask of its shape."""

    scaling: TimeScaling
    for_joints: float


class Profile(ABC):
    """A family of time scalings from rest to rest.

    Attributes:
        word: its name in a sentence.
        takes_acceleration: whether an acceleration is one of its settings, and not only a cap.
        has_finite_jerk: whether its acceleration is continuous, so that a cap on jerk can be kept.
        limits_jerk: whether it also keeps to the joints' own jerk limits.
        rides_the_limits: whether some limit is reached at every moment.
        with_end_velocities: if it has that form, its class, made from (duration, distance, v0, vf).
    """

    word: str
    takes_acceleration = False
    has_finite_jerk = False
    limits_jerk = False
    rides_the_limits = False
    with_end_velocities: Any = None

    @abstractmethod
    def shortest(self, bounds: Bounds) -> TimeScaling:
        """For a straight line in joint space, where the limits are the same all the way."""

    @abstractmethod
    def stretched(self, seconds: float, bounds: Bounds, is_acceleration_given: bool) -> TimeScaling:
        """The same, in a longer time than the shortest."""

    @abstractmethod
    def shortest_along(self, limits: PathLimits) -> Fit:
        """For a curved path."""

    @abstractmethod
    def stretched_along(self, seconds: float, limits: PathLimits, shortest: TimeScaling) -> TimeScaling:
        """The same, in a longer time than the shortest."""

    @abstractmethod
    def constants(self, move: Move) -> tuple[str, dict[str, Floats]]:
        """For a moveJ: its formula in words, and each joint's constants in it."""

    def least_acceleration(self, distance: float, seconds: float) -> float:
        """Below this, no move covers the distance in the time."""
        return 0.0

    def acceleration_to_cruise(self, distance: float, seconds: float, speed: float) -> float | None:
        """The one that makes a move cruise at `speed`, where the cap on speed alone would not."""
        return None


class FixedShape(Profile):
    """A profile with one shape, s(t/T).

    With V and A its peak speed and acceleration at T = 1, the shortest duration is max(V / v, sqrt(A / a)).
    """

    peak_speed: float
    peak_acceleration: float
    peak_jerk = 0.0

    @abstractmethod
    def scaling(self, seconds: float) -> TimeScaling: ...

    def time_at(self, s: Floats) -> Floats:
        """The inverse of s(t), at T = 1."""
        return np.interp(s, self.scaling(1.0)(_TIMES)[0], _TIMES)

    def shortest(self, bounds: Bounds) -> TimeScaling:
        return self.scaling(self._least_time(bounds))

    def stretched(self, seconds: float, bounds: Bounds, is_acceleration_given: bool) -> TimeScaling:
        return self.scaling(seconds)

    def shortest_along(self, limits: PathLimits) -> Fit:
        _, speed, acceleration = self.scaling(1.0)(self.time_at(limits.s))
        for_joints = float(limits.stretches(speed, acceleration).max())
        return Fit(self.scaling(max(for_joints, self._least_time(limits.bounds))), for_joints)

    def stretched_along(self, seconds: float, limits: PathLimits, shortest: TimeScaling) -> TimeScaling:
        return self.scaling(seconds)

    def _least_time(self, bounds: Bounds) -> float:
        for_speed = self.peak_speed / bounds.speed
        for_acceleration = math.sqrt(self.peak_acceleration / bounds.acceleration)
        for_a_bend = float(bounds.stretches(*self.scaling(1.0)(_TIMES)[1:]).max()) if bounds.bend else 0.0
        return max(for_speed, for_acceleration, for_a_bend, math.cbrt(self.peak_jerk / bounds.jerk))
