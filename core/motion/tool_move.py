"""moveL and moveC: the tool follows a path, and the joints do what that takes."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from core import tolerances
from core.arm import Arm
from core.arrays import Floats
from core.checks import as_number, as_pose, as_positive, as_vector
from core.errors import InputError
from core.ik.families import task_for
from core.motion import obstacles
from core.motion.following import follow
from core.motion.move import Move, along, still
from core.motion.pacing import Caps, Pacer
from core.motion.paths import Arc, Line
from core.motion.profiles import Cubic, Profile
from core.motion.request import check_timing, require_time, require_within_limits, search_duration

# A move that a singularity slows by more than this factor, and to more than this many seconds, is refused.
_CRAWL_FACTOR, _CRAWL_SECONDS = 10.0, 30.0
_POINTS_PER_SPAN = 4


@dataclass(frozen=True)
class _Timing:
    profile: Profile
    duration: float | None
    speed: float | None
    acceleration: float | None
    start_velocity: float = 0.0
    end_velocity: float = 0.0


def move_l(
    arm: Arm,
    q_start: ArrayLike,
    pose: ArrayLike,
    profile: Profile = "lspb",
    duration: float | None = None,
    *,
    speed: float | None = None,
    acceleration: float | None = None,
    start_velocity: float = 0.0,
    end_velocity: float = 0.0,
    arrive_at: ArrayLike | None = None,
) -> Move:
    """Move the tool point along a straight line to `pose`, on the continuous solution from `q_start`.

    Args:
        duration: seconds, or None for the shortest that the limits allow.
        speed, acceleration: caps on the tool point, in m/s and m/s², or in rad/s and rad/s² if the tool
            only turns. An LSPB that is given both a duration and an acceleration blends at that
            acceleration, if the joints can.
        start_velocity, end_velocity: for the cubic, the tool's speed along the line at each end.
        arrive_at: a solution of `pose`. The move is refused if it ends on another branch.

    Raises:
        MotionError: with the cause, the joint and the place on the line.
    """
    start = arm.posture(q_start, "the start").copy()
    line = Line(arm.fk(start), task_for(arm).attainable(as_pose(pose)).copy())
    timing = _Timing(profile, duration, speed, acceleration, start_velocity, end_velocity)
    return _plan(arm, start, line, timing, arrive_at)


def move_c(
    arm: Arm,
    q_start: ArrayLike,
    via: ArrayLike,
    pose: ArrayLike,
    profile: Profile = "lspb",
    duration: float | None = None,
    *,
    speed: float | None = None,
    acceleration: float | None = None,
    arrive_at: ArrayLike | None = None,
) -> Move:
    """As `move_l`, but round the arc through the point `via`, of shape (3,)."""
    start = arm.posture(q_start, "the start").copy()
    arc = Arc(arm.fk(start), as_vector(via, 3, "the via point"), task_for(arm).attainable(as_pose(pose)).copy())
    return _plan(arm, start, arc, _Timing(profile, duration, speed, acceleration), arrive_at)


def _plan(arm: Arm, start: Floats, path: Line, timing: _Timing, arrive_at: ArrayLike | None) -> Move:
    ends = [as_number(v, "an end velocity") for v in (timing.start_velocity, timing.end_velocity)]
    if min(ends) < 0:
        raise InputError("an end velocity along a path cannot be negative")
    duration = check_timing(timing.profile, timing.duration, any(ends))
    speed = math.inf if timing.speed is None else as_positive(timing.speed, "the speed")
    push = math.inf if timing.acceleration is None else as_positive(timing.acceleration, "the acceleration")
    wanted = None if arrive_at is None else arm.posture(arrive_at, "arrive_at")
    require_within_limits(arm, start, 0.0)

    turn = path.angle * (task_for(arm).controls != "position")
    extent = path.length if path.length > tolerances.PATH else turn
    if extent <= tolerances.PATH:
        if wanted is not None:
            obstacles.require_arrival(arm, path, start, wanted)
        return still(arm, start, duration or 0.0)

    trace = follow(arm, path, start)
    if trace.spline is None:
        obstacles.require_clear(arm, path, trace, trace.s, trace.q)
    knots = np.arange(len(trace.s))
    s = np.interp(np.linspace(0, knots[-1], knots[-1] * _POINTS_PER_SPAN + 1), knots, trace.s)
    pacer = Pacer(arm, trace, s, Caps(speed / extent, push / extent))
    obstacles.require_clear(arm, path, trace, s, pacer.q)

    if timing.profile == "lspb":
        quickest, for_joints = pacer.lspb()
        shortest = quickest.duration
    else:
        shortest, for_joints = pacer.cubic()
    point, joint = pacer.hardest()
    if for_joints > max(_CRAWL_SECONDS, _CRAWL_FACTOR * pacer.unhurried(), (duration or 0) * (1 + 1e-9)):
        raise obstacles.too_slow(arm, path, float(s[point]), pacer.q[point], joint, shortest)
    if wanted is not None:
        obstacles.require_arrival(arm, path, trace.q[-1], wanted)

    if any(ends):
        rates = ends[0] / extent, ends[1] / extent
        seconds = search_duration(lambda t: pacer.flying_cubic_fits(t, *rates), duration, shortest / 100)
        return along(arm, trace, Cubic(seconds, 1.0, *rates))
    seconds = require_time(duration, shortest, joint if for_joints >= shortest else None)
    if timing.profile == "cubic":
        return along(arm, trace, Cubic(seconds))
    return along(arm, trace, quickest if seconds == shortest else pacer.stretched_lspb(quickest, seconds))
