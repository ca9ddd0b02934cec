"""moveJ: a straight line in joint space."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from core.arrays import Floats
from core.checks import as_numbers
from core.model.arm import Arm
from core.motion.move import Move, TimedPath, along, still
from core.motion.profiles import DEFAULT_PROFILE, profile_named
from core.motion.timing.constraints import Bounds, limits_of, together
from core.motion.timing.end_velocities import joint_move_at_speed
from core.motion.timing.request import capped, check_timing, jerk_note, require_time, require_within_limits
from core.motion.timing.time_scaling import Samples

_STILL = 1e-12
_KNOTS = np.linspace(0, 1, 33)


def move_j(
    arm: Arm,
    q_start: ArrayLike,
    q_end: ArrayLike,
    profile: str = DEFAULT_PROFILE,
    duration: float | None = None,
    *,
    speed: ArrayLike | None = None,
    acceleration: ArrayLike | None = None,
    start_velocity: ArrayLike = 0.0,
    end_velocity: ArrayLike = 0.0,
    jerk: ArrayLike | None = None,
) -> Move:
    """Move all joints on one time law, so that they start and stop together.

    Args:
        profile: "lspb", "cubic", "quintic", "scurve" or "fastest".
        duration: seconds, or None for the shortest that the limits allow.
        speed, acceleration: caps below the arm's own, as one number or one for each joint. An LSPB that
            is given both a duration and an acceleration blends at that acceleration.
        start_velocity, end_velocity: for the cubic. One number is the speed, along the move, of the
            joint that goes farthest. Otherwise, a velocity for each joint.
        jerk: a cap for the S-curve or the quintic. It takes the place of a limit that is only assumed.

    Raises:
        MotionError: an end is outside the limits, or the duration does not work.
    """
    start = arm.posture(q_start, "the start").copy()
    end = arm.posture(q_end, "the end")
    travel = end - start
    velocities = _velocities(arm, start_velocity, travel), _velocities(arm, end_velocity, travel)
    family = profile_named(profile)
    duration = check_timing(family, duration, bool(np.any(velocities)))
    speeds = capped(arm, arm.max_speeds, speed, "the speed")
    accelerations = capped(arm, arm.max_accelerations, acceleration, "the acceleration")
    stated = np.array([(family.limits_jerk and joint.max_jerk) or np.inf for joint in arm.joints])
    jerks = arm.max_jerks if jerk is None and family.limits_jerk else capped(arm, stated, jerk, "the jerk")
    require_within_limits(arm, start, 0.0)
    require_within_limits(arm, end, 1.0)
    if np.any(velocities):
        return joint_move_at_speed(arm, family, duration, (start, end), velocities, (speeds, accelerations))
    if np.abs(travel).max() <= _STILL:
        return still(arm, end, duration or 0.0)

    def line(s: Floats) -> Samples:
        straight = np.zeros((len(s), arm.n))
        return start + s[:, None] * travel, straight + travel, straight

    # A joint that travels D holds ds/dt to v/D, and d²s/dt² to a/D.
    distances = np.maximum(np.abs(travel), _STILL**2)
    speed_bounds = speeds / distances
    acceleration_bounds = accelerations / distances
    caps = Bounds(
        float(np.where(speeds < arm.max_speeds, speed_bounds, np.inf).min()),
        float(np.where(accelerations < arm.max_accelerations, acceleration_bounds, np.inf).min()),
    )
    joints = line(_KNOTS)
    terms = together([each.terms(_KNOTS, joints) for each in (limits_of(arm), caps)])
    bounds = Bounds.within(terms, jerk=float((jerks / distances).min()))
    reaches_speed = bounds.speed**2 <= bounds.acceleration
    slowest = int((speed_bounds if reaches_speed else acceleration_bounds).argmin())

    scaling = family.shortest(bounds)
    seconds = require_time(duration, scaling.duration, slowest)
    if seconds != scaling.duration:
        scaling = family.stretched(seconds, bounds, acceleration is not None)
    own = np.array([speed_bounds, acceleration_bounds])
    timed_path = TimedPath(line, scaling, _KNOTS, caps, is_straight=True, joint_bounds=own)
    timed_path = timed_path if duration is None else timed_path.at_its_peaks()
    return replace(along(arm, line, scaling), timed_path=timed_path, note=jerk_note(family, jerk is not None))


def _velocities(arm: Arm, given: ArrayLike, travel: Floats) -> Floats:
    values = as_numbers(given, "an end velocity")
    if values.ndim:
        return arm.posture(values, "an end velocity").copy()
    farthest = np.abs(travel).max()
    return values * travel / farthest if farthest > _STILL else np.zeros(arm.n)
