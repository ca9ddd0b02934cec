"""The S-curve: an LSPB whose acceleration comes and goes at a constant jerk j. It has seven phases:

    jerk      j     0     -j       0       -j     0     j
    lasting   tj    ...   tj     cruise    tj    ...    tj

With tb the time that the first three take, to cover 1 in T:

    v = 1 / (T - tb)        a = v / (tb - tj)        j = a / tj
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.arrays import Floats
from core.motion.move import Move
from core.motion.profiles.base import Fit, Profile
from core.motion.timing.constraints import Bounds
from core.motion.timing.path_limits import PathLimits
from core.motion.timing.time_scaling import Samples, TimeScaling

_JERKS = np.array([1.0, 0, -1, 0, -1, 0, 1])
_IN_A_PHASE = np.linspace(1e-9, 1 - 1e-9, 17)
_SEARCH_STEPS = (1.6, 1.25, 1.08)
_MOST_MOVES = 5
_LEAST_SHARE = 1e-4


_IN_A_RAMP = np.linspace(0, 1, 1025)


@dataclass(frozen=True)
class SCurve:
    duration: float
    ramp: float
    jerk_time: float
    blend_time = None

    @property
    def peaks(self) -> tuple[float, float, float]:
        """v, a and j."""
        v = 1 / (self.duration - self.ramp)
        a = v / (self.ramp - self.jerk_time)
        return v, a, a / self.jerk_time

    @cached_property
    def phases(self) -> Floats:
        """When each begins, and last the duration."""
        held = max(self.ramp - 2 * self.jerk_time, 0)
        ramp = [self.jerk_time, held, self.jerk_time]
        return np.cumsum([0, *ramp, max(self.duration - 2 * self.ramp, 0), *ramp])

    def lasting(self, seconds: float) -> "SCurve":
        factor = seconds / self.duration
        return SCurve(seconds, self.ramp * factor, self.jerk_time * factor)

    def jerk(self, t: Floats) -> Floats:
        return self.peaks[2] * _JERKS[np.clip(np.searchsorted(self.phases, t, side="right") - 1, 0, 6)]  # type: ignore[no-any-return]

    def __call__(self, t: Floats) -> Samples:
        """The second half is the first, backwards. In the first, each change of jerk at t0 adds Δj (t - t0)³ / 6."""
        is_late = t > self.duration / 2
        early = np.where(is_late, self.duration - t, t)
        v, _, j = self.peaks
        since = np.maximum(np.minimum(early, self.ramp)[..., None] - self.phases[:3], 0)
        changes = j * np.array([1, -1, -1])
        s = since**3 @ changes / 6 + v * np.maximum(early - self.ramp, 0)
        speed = since**2 @ changes / 2
        acceleration = np.where(early < self.ramp, since @ changes, 0.0)
        return np.where(is_late, 1 - s, s), speed, np.where(is_late, -acceleration, acceleration)


class SCurveProfile(Profile):
    word = "S-curve"
    takes_acceleration = True
    has_finite_jerk = True
    limits_jerk = True

    def shortest(self, bounds: Bounds) -> SCurve:
        """Reaching v takes v/a + a/j if v >= a²/j, and otherwise 2 sqrt(v/j). A short move never reaches v."""
        v, a, j = bounds.speed, bounds.acceleration, bounds.jerk
        jerk_time = min(a / j, math.sqrt(v / j))
        ramp = v / (j * jerk_time) + jerk_time
        if v * ramp <= 1:
            return SCurve(ramp + 1 / v, ramp, jerk_time)
        # With no cruise, 1 = a (tb - tj) tb. If a is not reached either, tb = 2 tj and a = j tj.
        jerk_time = min(a / j, (2 * j) ** (-1 / 3))
        ramp = jerk_time / 2 + math.sqrt(jerk_time**2 / 4 + 1 / (j * jerk_time))
        return SCurve(2 * ramp, ramp, jerk_time)

    def stretched(self, seconds: float, bounds: Bounds, is_acceleration_given: bool) -> SCurve:
        return self.shortest(bounds).lasting(seconds)

    def shortest_along(self, limits: PathLimits) -> Fit:
        """The shape for the steepest point of the path is a start. Its two shares are then changed while that helps."""
        first = self.shortest(limits.as_if_straight())
        best = first.ramp / first.duration, first.jerk_time / first.ramp
        tried = {best: _fit(limits, *best)}
        for step in _SEARCH_STEPS:
            for _ in range(_MOST_MOVES):
                for factors in ((step, 1), (1 / step, 1), (1, step), (1, 1 / step), (step, 1 / step), (1 / step, step)):
                    ramp, jerk = np.clip(np.multiply(best, factors), _LEAST_SHARE, 0.5).round(9).tolist()
                    tried[ramp, jerk] = tried.get((ramp, jerk)) or _fit(limits, ramp, jerk)
                before, best = best, min(tried, key=lambda shares: tried[shares].scaling.duration)
                if best == before:
                    break
        return tried[best]

    def stretched_along(self, seconds: float, limits: PathLimits, shortest: TimeScaling) -> SCurve:
        assert isinstance(shortest, SCurve)
        return shortest.lasting(seconds)

    def constants(self, move: Move) -> tuple[str, dict[str, Floats]]:
        assert move.timed_path
        curve = move.timed_path.scaling
        assert isinstance(curve, SCurve)
        start, end = move.sample([0, move.duration])[0]
        constants = {
            name: (end - start) * peak for name, peak in zip(("Cruise", "Accel.", "Jerk"), curve.peaks, strict=True)
        }
        about = (
            f"Ramps of {curve.ramp:.4g} s, with {curve.jerk_time:.4g} s of jerk at each end, in {move.duration:.4g} s"
        )
        return about, {"Start": start} | constants


def _fit(limits: PathLimits, ramp_share: float, jerk_share: float) -> Fit:
    """The shortest duration of one shape. It is judged at the path's own points, and all through each phase."""
    shape = SCurve(1.0, ramp_share, ramp_share * jerk_share)
    in_phases = (shape.phases[:-1, None] + np.diff(shape.phases)[:, None] * _IN_A_PHASE).ravel()
    times = np.append(in_phases, np.interp(limits.s, shape(in_phases)[0], in_phases))
    for_joints = limits.stretch_with_jerk(*shape(times), shape.jerk(times))
    v, a, j = shape.peaks
    bounds = limits.bounds
    for_bounds = max(v / bounds.speed, math.sqrt(a / bounds.acceleration), math.cbrt(j / bounds.jerk))
    if bounds.bend:
        for_bounds = max(for_bounds, float(bounds.stretches(*shape(_IN_A_RAMP * shape.ramp)[1:]).max()))
    return Fit(shape.lasting(max(for_joints, for_bounds)), for_joints)
