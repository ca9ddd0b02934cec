"""A move through any number of postures, without stopping at them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from core.arrays import Floats
from core.checks import as_numbers
from core.errors import InputError, MotionError
from core.ik.reasons import broken_limit
from core.messages import Message
from core.model.arm import Arm, as_postures, travel_scales
from core.model.kinematics.joint import joint_value
from core.motion.move import Move, still
from core.motion.timing.request import capped, rounded_up
from core.motion.timing.time_scaling import Samples
from core.motion.vias.base import ViaLaw
from core.motion.vias.cubic_spline import CubicSplineLaw
from core.motion.vias.linear_with_blends import LinearWithBlendsLaw

_LAWS: dict[str, type[ViaLaw]] = {"cubic": CubicSplineLaw, "lspb": LinearWithBlendsLaw}
_STILL = 1e-12
_MET = 1e-9
_LEAST_DURATION = 1e-6
_ROUNDING = 1 + 1e-9


def move_through(
    arm: Arm,
    postures: ArrayLike,
    times: ArrayLike | None = None,
    profile: str = "cubic",
    *,
    speed: ArrayLike | None = None,
    acceleration: ArrayLike | None = None,
) -> Move:
    """Move from the first of K `postures`, shape (K, n), through the others to the last. It is at rest at both ends.

    Args:
        times: K - 1 durations, one for each segment; or K rising times from 0, one for each posture. With None, they
            are as short as the limits allow.
        profile: "cubic" is a spline through every posture, with continuous acceleration. "lspb" is Craig's linear
            segments with parabolic blends, which pass near each via point. Each joint blends at its top acceleration.
        speed, acceleration: caps below the arm's own, as one number or one for each joint.

    Raises:
        MotionError: the times are too short, or the move leaves a joint's limits.
    """
    if not isinstance(profile, str) or profile not in _LAWS:
        raise InputError(f'the profile through via points is "cubic" or "lspb", not {profile!r:.40}')
    q = as_postures(arm, postures, "the postures").copy()
    if q.ndim != 2 or len(q) < 2:
        raise InputError(f"the postures must have shape (K, {arm.n}), with K at least 2, not {q.shape}")
    durations = None if times is None else _durations(times, len(q))
    speeds = capped(arm, arm.max_speeds, speed, "the speed")
    accelerations = capped(arm, arm.max_accelerations, acceleration, "the acceleration")
    for number, joint in np.argwhere(arm.outside_limits(q)).tolist():
        raise MotionError(
            f"Posture {number + 1} has " + broken_limit(arm, q[number], joint) + ".", "limit", joint=joint
        )
    if np.ptp(q, axis=0).max() <= _STILL:
        return still(arm, q[0], 0.0 if durations is None else float(durations.sum()))

    law = _LAWS[profile](q, speeds, accelerations)
    if durations is None:
        durations = law.shortest()
    _require_time(law, durations)
    curves = law.curves(durations)
    _require_within_limits(arm, curves, np.cumsum(durations))

    def at(t: Floats) -> Samples:
        position, velocity, change = (np.column_stack([curve(t, order) for curve in curves]) for order in range(3))
        return position, velocity, change

    return Move(
        arm,
        float(durations.sum()),
        None,
        at,
        _miss_note(arm, q[1:-1], at(np.cumsum(durations)[:-1])[0]),
        is_winding=True,
    )


def _miss_note(arm: Arm, vias: Floats, passed: Floats) -> str | None:
    misses = np.abs(passed - vias)
    if not misses.size or misses.max() <= _MET:
        return None
    via, joint = np.unravel_index((misses / travel_scales(arm)).argmax(), misses.shape)
    miss = joint_value(arm.joints[joint], misses[via, joint])
    return Message(
        f"The blends cut the corners. The widest miss is of posture {via + 2}, by ", miss, f" on joint {joint + 1}."
    )


def _durations(times: ArrayLike, count: int) -> Floats:
    values = np.atleast_1d(as_numbers(times, "the times"))
    if values.shape not in ((count,), (count - 1,)):
        wanted = f"{count - 1} durations, or {count} times from 0"
        raise InputError(f"{count} postures need {wanted}, but the times have shape {values.shape}")
    if len(values) == count and values[0] != 0:
        raise InputError(f"a time for each posture must start from 0, not {values[0]:g}; or give {count - 1} durations")
    durations = np.diff(values) if len(values) == count else values
    for segment in np.flatnonzero(durations < _LEAST_DURATION).tolist():
        raise InputError(f"segment {segment + 1} must take at least a microsecond")
    return durations


def _require_time(law: ViaLaw, durations: Floats) -> None:
    stretches = law.stretches(durations).max(axis=0)
    if stretches.max() <= _ROUNDING:
        return
    segment, joint = (int(each) for each in np.unravel_index(stretches.argmax(), stretches.shape))
    shortest = float(law.just_fitting(durations).sum())
    problem = f"{durations[segment]:g} s is too short for joint {joint + 1} in segment {segment + 1}."
    remedy = f"With the times in these proportions, the shortest that works is {rounded_up(shortest):.3f} s in all."
    raise MotionError(f"{problem} {remedy}", "duration", joint=joint, shortest=shortest)


def _require_within_limits(arm: Arm, curves: Sequence[Any], ends: Floats) -> None:
    """A spline may swing past its postures. It does so the most where a joint turns round."""
    for joint, curve in enumerate(curves):
        turns = curve.derivative().roots(extrapolate=False)
        turns = turns[np.isfinite(turns)]
        q = np.column_stack([each(turns) for each in curves])
        for i in np.flatnonzero(arm.outside_limits(q)[:, joint]).tolist():
            segment = int(np.searchsorted(ends[:-1], turns[i])) + 1
            message = f"In segment {segment} the spline swings to " + broken_limit(arm, q[i], joint)
            remedy = '. Add a via point there, or use the "lspb" profile, which stays between the postures.'
            raise MotionError(message + remedy, "limit", joint=joint, position=arm.fk(q[i])[:3, 3])
