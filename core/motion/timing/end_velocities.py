"""Moves that start or end at speed. Their duration can be too long as well as too short, since they then overshoot."""

from collections.abc import Callable

import numpy as np

from core import tolerances
from core.arrays import Flags, Floats
from core.errors import MotionError
from core.messages import Message
from core.model.arm import Arm
from core.model.kinematics.joint import joint_value
from core.motion.move import Move
from core.motion.profiles import Profile
from core.motion.timing.path_limits import PathLimits
from core.motion.timing.request import require_time, rounded_up
from core.motion.timing.time_scaling import Samples, TimeScaling

_SHORTEST_SEARCHED, _LONGEST_SEARCHED = 1e-4, 1e5
_TRIALS, _BLOCKS = 1500, 30
_HALVINGS = 40
_ROUNDING = 1 + 1e-9


def joint_move_at_speed(
    arm: Arm,
    profile: Profile,
    duration: float | None,
    ends: tuple[Floats, Floats],
    velocities: tuple[Floats, Floats],
    caps: tuple[Floats, Floats],
) -> Move:
    """Each joint has its own polynomial, since its end velocities need not be in proportion to its travel."""
    start, end = ends
    speeds, accelerations = caps
    for joint in np.flatnonzero(np.abs(velocities).max(axis=0) > speeds * _ROUNDING).tolist():
        limit = joint_value(arm.joints[joint], speeds[joint], "/s")
        message = Message(f"An end velocity is above joint {joint + 1}'s speed limit of ", limit, ".")
        raise MotionError(message, "speed", joint=joint)

    def fits(durations: Floats) -> Flags:
        trials = profile.with_end_velocities(durations[:, None], end - start, *velocities)
        travel, qd, qdd = trials(trials.critical_times())
        low, high = arm.limits.T - start
        good = (travel >= low - tolerances.LIMIT) & (travel <= high + tolerances.LIMIT)
        good &= np.abs(qd) <= speeds * _ROUNDING
        good &= np.abs(qdd) <= accelerations * _ROUNDING
        return good.all(axis=(0, 2))  # type: ignore[no-any-return]

    at_full_speed = float((np.abs(end - start) / speeds).max())
    seconds = _search(profile, fits, duration, max(at_full_speed, _SHORTEST_SEARCHED))
    polynomial = profile.with_end_velocities(seconds, end - start, *velocities)

    def at(t: Floats) -> Samples:
        travel, qd, qdd = polynomial(t[:, None])
        return start + travel, qd, qdd

    return Move(arm, seconds, None, at)


def scaling_at_speed(
    profile: Profile, duration: float | None, limits: PathLimits, speeds: tuple[float, float], lowest: float
) -> TimeScaling:
    """With these values of ds/dt at the two ends. It must keep going forwards."""

    def fits(seconds: float) -> bool:
        trial = profile.with_end_velocities(seconds, 1.0, *speeds)
        _, speed, acceleration = trial(trial.critical_times())
        used = max(speed.max() / limits.bounds.speed, np.abs(acceleration).max() / limits.bounds.acceleration)
        if speed.min() < -1e-12 or used > _ROUNDING:
            return False
        times = np.linspace(0, seconds, 1025)
        _, speed, acceleration = trial(np.interp(limits.s, trial(times)[0], times))
        return bool(limits.stretches(speed, acceleration).max() <= 1)

    seconds = _search(profile, lambda durations: np.array([fits(each) for each in durations]), duration, lowest)
    scaling: TimeScaling = profile.with_end_velocities(seconds, 1.0, *speeds)
    return scaling


def _search(profile: Profile, fits: Callable[[Floats], Flags], duration: float | None, lowest: float) -> float:
    """`duration` if it fits, or with none given the shortest that does."""
    if duration and fits(np.array([duration]))[0]:
        return duration
    start = max(duration or 0.0, lowest)
    trials = np.geomspace(start, max(_LONGEST_SEARCHED, 2 * start), _TRIALS)
    for block in np.array_split(np.arange(_TRIALS), _BLOCKS):
        good = block[fits(trials[block])]
        if len(good):
            low, high = trials[max(good[0] - 1, 0)], trials[good[0]]
            for _ in range(_HALVINGS):
                middle = (low + high) / 2
                low, high = (low, middle) if fits(np.array([middle]))[0] else (middle, high)
            return require_time(duration, float(high), None)
    if duration is None:
        raise MotionError(f"No {profile.word} has these end velocities and keeps to the limits. Lower them.", "speed")
    shortest = _search(profile, fits, None, lowest)
    raise MotionError(
        f"In {duration:g} s these end velocities overshoot. Lower them, or try {rounded_up(shortest):.3f} s.",
        "duration",
        shortest=shortest,
    )
