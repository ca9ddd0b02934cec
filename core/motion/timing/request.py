"""What moveJ and moveL ask of their timing, and the refusals that they share."""

import math

import numpy as np
from numpy.typing import ArrayLike

from core.arrays import Floats
from core.checks import as_number, as_numbers
from core.errors import InputError, MotionError
from core.ik.reasons import broken_limit
from core.model.arm import Arm
from core.motion.profiles import PROFILES, Profile


def check_timing(profile: Profile, duration: float | None, has_end_velocities: bool) -> float | None:
    """Gives the duration as a float."""
    if has_end_velocities and profile.with_end_velocities is None:
        able = " or ".join(f'"{name}"' for name, each in PROFILES.items() if each.with_end_velocities)
        raise InputError(f"the {profile.word} profile starts and ends at rest; end velocities need profile={able}")
    if duration is None:
        return None
    seconds = as_number(duration, "the duration")
    if seconds < 0:
        raise InputError("the duration cannot be negative")
    return seconds


def require_within_limits(arm: Arm, q: Floats, fraction: float) -> None:
    """For the posture at the start (`fraction` 0) or the end (1) of a move."""
    for joint in np.flatnonzero(arm.outside_limits(q)).tolist():
        message = f"The move {'ends' if fraction else 'starts'} with " + broken_limit(arm, q, joint) + "."
        raise MotionError(message, "limit", joint=joint, span=(fraction, fraction), position=arm.fk(q)[:3, 3])


def rounded_up(seconds: float) -> float:
    """To a millisecond, so that a duration that is quoted still works when it is typed."""
    return math.ceil(seconds * 1000 - 1e-7) / 1000


def require_time(duration: float | None, shortest: float, joint: int | None) -> float:
    """The duration to use: the one asked for, if it is long enough, or else the shortest."""
    if duration is None:
        return shortest
    if duration < shortest * (1 - 1e-9):
        culprit = "" if joint is None else f" for joint {joint + 1}"
        message = f"{duration:g} s is too short{culprit}. The shortest that works is {rounded_up(shortest):.3f} s."
        raise MotionError(message, "duration", joint=joint, shortest=shortest)
    return max(duration, shortest)


def jerk_note(profile: Profile, is_capped: bool) -> str | None:
    if is_capped and not profile.has_finite_jerk:
        return f"The {profile.word} profile has steps in its acceleration, so it cannot keep to a cap on jerk."
    return None


def capped(arm: Arm, own: Floats, given: ArrayLike | None, what: str) -> Floats:
    """The arm's `own` limits, lowered to a cap that is one number or one for each joint."""
    if given is None:
        return own
    values = as_numbers(given, what)
    if values.ndim:
        arm.posture(values, what)
    if (values <= 0).any():
        raise InputError(f"{what} must be above zero")
    return np.minimum(own, values)
