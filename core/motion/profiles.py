"""Time laws: the cubic, and linear segments with parabolic blends (LSPB)."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from core.arrays import Floats

Profile = Literal["lspb", "cubic"]
Samples = tuple[Floats, Floats, Floats]


@dataclass(frozen=True)
class Cubic:
    """x(t) = a1 t + a2 t² + a3 t³, which covers `distance` in `duration`. The fields broadcast."""

    duration: Any
    distance: Any = 1.0
    start_velocity: Any = 0.0
    end_velocity: Any = 0.0

    @property
    def coefficients(self) -> tuple[Any, Any, Any]:
        """a1 = v0, a2 = 3D/T² - (2 v0 + vf)/T, a3 = -2D/T³ + (v0 + vf)/T²."""
        t, d, v0, vf = self.duration, self.distance, self.start_velocity, self.end_velocity
        return v0, 3 * d / t**2 - (2 * v0 + vf) / t, -2 * d / t**3 + (v0 + vf) / t**2

    def __call__(self, t: Any) -> Samples:
        a1, a2, a3 = self.coefficients
        return t * (a1 + t * (a2 + t * a3)), a1 + t * (2 * a2 + 3 * a3 * t), 2 * a2 + 6 * a3 * t

    def critical_times(self) -> Floats:
        """Every time at which position, velocity or acceleration can peak, along a new first axis."""
        a1, a2, a3, end = np.broadcast_arrays(*self.coefficients, self.duration)
        with np.errstate(all="ignore"):
            lead = -(a2 + np.copysign(np.sqrt(a2 * a2 - 3 * a1 * a3), a2))
            times = np.array([0 * end, end, -a2 / (3 * a3), lead / (3 * a3), a1 / lead])
        return np.clip(np.nan_to_num(times), 0, end)  # type: ignore[no-any-return]


@dataclass(frozen=True)
class Lspb:
    """From 0 to 1: constant acceleration for `blend` seconds, a cruise, and the mirror image to stop."""

    duration: float
    blend: float

    def __call__(self, t: Floats) -> Samples:
        cruise = 1 / (self.duration - self.blend)
        rate, left = cruise / self.blend, self.duration - t
        rising, falling = t < self.blend, left <= self.blend
        return (
            np.where(
                rising,
                rate * t**2 / 2,
                np.where(falling, 1 - rate * left**2 / 2, cruise * (t - self.blend / 2)),
            ),
            np.where(rising, rate * t, np.where(falling, rate * left, cruise)),
            np.where(rising, rate, np.where(falling, -rate, 0.0)),
        )


def shortest_cubic(speed: float, acceleration: float) -> float:
    """From rest to rest over a distance of 1: max(1.5 / v, sqrt(6 / a))."""
    return max(1.5 / speed, math.sqrt(6 / acceleration))


def shortest_lspb(speed: float, acceleration: float) -> Lspb:
    """Over a distance of 1: v/a + 1/v if the speed is reached, else 2 sqrt(1/a) with no cruise."""
    if speed * speed <= acceleration:
        return Lspb(speed / acceleration + 1 / speed, speed / acceleration)
    half = math.sqrt(1 / acceleration)
    return Lspb(2 * half, half)


def blend_time(duration: float, acceleration: float) -> float:
    """T/2 - sqrt(T²/4 - 1/a), in a form that does not cancel. It is T/2 if `acceleration` is too low."""
    slack = duration**2 / 4 - 1 / acceleration
    return 1 / acceleration / (duration / 2 + math.sqrt(slack)) if slack > 0 else duration / 2
