"""Linear segment with parabolic blends (LSPB): a constant acceleration a, a cruise at v, and the mirror image.

To cover 1 in T with blends of tb:

    v = 1 / (T - tb)        a = v / tb

    s = a t²/2  in the first blend,    v (t - tb/2)  in the cruise,    1 - a (T - t)²/2  in the last blend
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.motion.move import Move
from core.motion.profiles.base import Fit, Profile
from core.motion.timing.constraints import Bounds
from core.motion.timing.path_limits import PathLimits
from core.motion.timing.time_scaling import Samples, TimeScaling

USUAL_SHARE = 1 / 3
"""tb / T, when nothing else fixes it."""

_FIRST_SHARES = np.geomspace(0.004, 0.5, 12)
_SEARCH_ROUNDS = 3
_ACROSS_A_ROUND = np.linspace(0, 1, 7)
_ROUNDS_WITH_A_CAP = 8  # The best is then at a sharp corner, where the cap and the joints ask for the same time.
_SHARES_TO_STRETCH = 16
_NOTICEABLY_LESS = 0.9995


@dataclass(frozen=True)
class Lspb:
    duration: float
    blend_time: float

    def __call__(self, t: Floats) -> Samples:
        v = 1 / (self.duration - self.blend_time)
        a = v / self.blend_time
        left = self.duration - t
        rising = t < self.blend_time
        falling = left <= self.blend_time
        s = np.where(rising, a * t**2 / 2, np.where(falling, 1 - a * left**2 / 2, v * (t - self.blend_time / 2)))
        speed = np.where(rising, a * t, np.where(falling, a * left, v))
        acceleration = np.where(rising, a, np.where(falling, -a, 0.0))
        return s, speed, acceleration


class LspbProfile(Profile):
    word = "LSPB"
    takes_acceleration = True

    def shortest(self, bounds: Bounds) -> Lspb:
        """T = v/a + 1/v if the speed is reached. Otherwise T = 2 sqrt(1/a), with no cruise."""
        v, a = bounds.speed, bounds.acceleration
        if v * v <= a:
            return Lspb(v / a + 1 / v, v / a)
        half = math.sqrt(1 / a)
        return Lspb(2 * half, half)

    def stretched(self, seconds: float, bounds: Bounds, is_acceleration_given: bool) -> Lspb:
        """The speed limit asks for tb <= T - 1/v, and the acceleration limit for a tb of at least its own."""
        wanted = 0.0 if is_acceleration_given else min(seconds * USUAL_SHARE, seconds - 1 / bounds.speed)
        return Lspb(seconds, max(wanted, _blend_time(seconds, bounds.acceleration)))

    def shortest_along(self, limits: PathLimits) -> Fit:
        """Each share tb/T is one shape, with its own shortest duration. The best is found on ever finer grids."""
        durations_for_joints = _for_joints(limits)
        is_capped = math.isfinite(limits.bounds.acceleration)
        if is_capped and not limits.bounds.bend:
            bounded = self.shortest(limits.bounds)
            for_joints = float(durations_for_joints(np.array([bounded.blend_time / bounded.duration]))[0])
            if for_joints <= bounded.duration:
                return Fit(bounded, for_joints)
        shares = _FIRST_SHARES
        for _ in range(_ROUNDS_WITH_A_CAP if is_capped else _SEARCH_ROUNDS):
            for_each = durations_for_joints(shares)
            durations = np.maximum(for_each, _for_bounds(limits.bounds, shares))
            best = int(durations.argmin())
            fit = Fit(Lspb(float(durations[best]), float(durations[best] * shares[best])), float(for_each[best]))
            low, high = shares[max(best - 1, 0)], shares[min(best + 1, len(shares) - 1)]
            shares = low + (high - low) * _ACROSS_A_ROUND
        return fit

    def stretched_along(self, seconds: float, limits: PathLimits, shortest: TimeScaling) -> Lspb:
        """With the acceleration that was given, or the usual blends, or as near to that as will fit."""
        assert shortest.blend_time
        given = limits.bounds.acceleration
        wanted = _blend_time(seconds, given) / seconds if math.isfinite(given) else USUAL_SHARE
        shares = np.linspace(wanted, shortest.blend_time / shortest.duration, _SHARES_TO_STRETCH)
        durations = np.maximum(_for_joints(limits)(shares), _for_bounds(limits.bounds, shares))
        fits = durations <= seconds * (1 + 1e-9)
        return Lspb(seconds, seconds * float(shares[fits.argmax() if fits.any() else -1]))

    def constants(self, move: Move) -> tuple[str, dict[str, Floats]]:
        assert move.blend_time
        q, _, qdd = move.sample([0, move.duration])
        constants = {"Start": q[0], "End": q[1], "Cruise": qdd[0] * move.blend_time, "Accel.": qdd[0]}
        about = f"Blends of {move.blend_time:.4g} s at each end of {move.duration:.4g} s"
        return about + self._beside_separate_profiles(move), constants

    def _beside_separate_profiles(self, move: Move) -> str:
        """One joint may set the speed and another the acceleration. A textbook that times each by itself is quicker."""
        assert move.timed_path
        if (bounds := move.timed_path.joint_bounds) is None:
            return ""
        shared = self.shortest(Bounds(*bounds.min(axis=1).tolist())).duration
        separate = max(self.shortest(Bounds(v, a)).duration for v, a in bounds.T.tolist())
        if not (math.isclose(move.duration, shared) and separate < shared * _NOTICEABLY_LESS):
            return ""
        return f". The joints share them, to keep to a straight line; with their own it would be {separate:.4g} s"

    def least_acceleration(self, distance: float, seconds: float) -> float:
        return 4 * distance / seconds**2

    def acceleration_to_cruise(self, distance: float, seconds: float, speed: float) -> float | None:
        """a = v² / (v T - D). The usual blends cruise at 1.5 D/T, and no LSPB cruises above 2 D/T."""
        mean = distance / seconds
        if mean / (1 - USUAL_SHARE) < speed <= 2 * mean * (1 + 1e-9):
            return speed**2 / (speed * seconds - distance)
        return None


def _blend_time(seconds: float, a: float) -> float:
    """tb = T/2 - sqrt(T²/4 - 1/a), in a form that does not cancel. It is T/2 if `a` is too low."""
    slack = seconds**2 / 4 - 1 / a
    return 1 / a / (seconds / 2 + math.sqrt(slack)) if slack > 0 else seconds / 2


def _for_bounds(bounds: Bounds, shares: Floats) -> Floats:
    """The shortest duration of each shape, within the bounds."""
    v = 1 / (1 - shares)
    a = v / shares
    return bounds.stretches(v, a)  # type: ignore[no-any-return]


def _for_joints(limits: PathLimits) -> Callable[[Floats], Floats]:
    """The same within the arm's limits, as a function of the shares.

    At T = 1 a blend covers v tb / 2, and in it ds/dt = sqrt(2 a s). So the stretch that a point asks for goes as
    sqrt(a) if it is in a blend, and as v if it is in the cruise.
    """
    from_end = np.minimum(limits.s, 1 - limits.s)
    for_unit_a = limits.stretches(np.sqrt(2 * from_end), np.where(limits.s < 0.5, 1.0, -1.0))
    for_unit_v = limits.stretches(np.ones_like(from_end), np.zeros_like(from_end))

    def durations(shares: Floats) -> Floats:
        tb = shares[:, None]
        v = 1 / (1 - tb)
        a = v / tb
        blend = v * tb / 2
        at_points = np.where(from_end < blend, np.sqrt(a) * for_unit_a, v * for_unit_v).max(axis=1)
        # Where a blend meets the cruise the acceleration steps, and either side of the step can be the peak.
        steps = np.concatenate([blend, blend, 1 - blend, 1 - blend], axis=1)
        at_steps = limits.stretch_at(steps, v * [1, 1, 1, 1], a * [1, 0, 0, -1]).max(axis=1)
        return np.maximum(at_points, at_steps)  # type: ignore[no-any-return]

    return durations
