"""moveL and moveC: the tool follows a path, and the joints do what that takes."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from core import tolerances
from core.arrays import Floats
from core.checks import as_number, as_pose, as_positive, as_vector
from core.errors import InputError, MotionError
from core.ik.task import task_for
from core.ik.turns import gaps
from core.model.arm import Arm
from core.model.kinematics.poses import distances
from core.motion import diagnosis
from core.motion.joint_path import JointPath, follow, ways_out
from core.motion.move import Move, TimedPath, ToolCaps, along, still
from core.motion.paths import Arc, Line
from core.motion.profiles import DEFAULT_PROFILE, profile_named
from core.motion.steering import steer
from core.motion.timing.constraints import Bounds
from core.motion.timing.end_velocities import scaling_at_speed
from core.motion.timing.path_limits import PathLimits, check_points
from core.motion.timing.request import check_timing, jerk_note, require_time, require_within_limits

# A move that a singularity slows by more than this factor, and to more than this many seconds, is refused.
_CRAWL_FACTOR, _CRAWL_SECONDS = 10.0, 30.0
_NOTICEABLE_FACTOR = 1.3  # One that it slows by more than this gets a note.
_SAME_POSTURE = 0.01
_STEEP = 12.0  # An end is eased if a joint moves this many times faster there than on average.


class _Timing:
    """The checked arguments. Caps that were not given are infinite."""

    def __init__(self, profile: str, duration: float | None, caps: dict[str, float | None], *ends: float) -> None:
        self.ends = [as_number(velocity, "an end velocity") for velocity in ends]
        if min(self.ends, default=0) < 0:
            raise InputError("an end velocity along a path cannot be negative")
        self.profile = profile_named(profile)
        self.duration = check_timing(self.profile, duration, any(self.ends))
        checked = [math.inf if cap is None else as_positive(cap, f"the {name}") for name, cap in caps.items()]
        self.speed, self.acceleration, self.jerk, self.turn_speed = checked


def move_l(
    arm: Arm,
    q_start: ArrayLike,
    pose: ArrayLike,
    profile: str = DEFAULT_PROFILE,
    duration: float | None = None,
    *,
    speed: float | None = None,
    acceleration: float | None = None,
    start_velocity: float = 0.0,
    end_velocity: float = 0.0,
    arrive_at: ArrayLike | None = None,
    jerk: float | None = None,
    turn_speed: float | None = None,
) -> Move:
    """Move the tool point along a straight line to `pose`, on the continuous solution from `q_start`.

    Args:
        duration: seconds, or None for the shortest that the limits allow.
        speed, acceleration: caps on the tool point, in m/s and m/s², or in rad/s and rad/s² if the tool
            only turns. An LSPB that is given both a duration and an acceleration blends at that
            acceleration, if the joints can.
        start_velocity, end_velocity: for the cubic, the tool's speed along the line at each end.
        arrive_at: a solution of `pose`. The move is refused if it ends on another branch. Seven joints are
            steered to it where a way is found, and the move's `note` says if none is.
        jerk: a cap on the tool point's, for the S-curve or the quintic.
        turn_speed: a cap on how fast the tool turns, in rad/s.

    Four or five joints keep to what they control of the orientation. The `note` says if that leaves them off it.

    Raises:
        MotionError: with the cause, the joint and the place on the line.
    """
    start = arm.posture(q_start, "the start").copy()
    caps = {"speed": speed, "acceleration": acceleration, "jerk": jerk, "turning speed": turn_speed}
    timing = _Timing(profile, duration, caps, start_velocity, end_velocity)
    return _plan(arm, start, as_pose(pose), Line, timing, arrive_at)


def move_c(
    arm: Arm,
    q_start: ArrayLike,
    via: ArrayLike,
    pose: ArrayLike,
    profile: str = DEFAULT_PROFILE,
    duration: float | None = None,
    *,
    speed: float | None = None,
    acceleration: float | None = None,
    arrive_at: ArrayLike | None = None,
    jerk: float | None = None,
    turn_speed: float | None = None,
) -> Move:
    """As `move_l`, but round the arc through the point `via`, of shape (3,).

    `acceleration` caps the whole of the tool point's, with the part towards the centre.
    """
    start = arm.posture(q_start, "the start").copy()
    point = as_vector(via, 3, "the via point")
    caps = {"speed": speed, "acceleration": acceleration, "jerk": jerk, "turning speed": turn_speed}
    timing = _Timing(profile, duration, caps)
    return _plan(arm, start, as_pose(pose), lambda first, last: Arc(first, point, last), timing, arrive_at)


def _plan(
    arm: Arm,
    start: Floats,
    pose: Floats,
    path_between: Callable[[Floats, Floats], Line],
    timing: _Timing,
    arrive_at: ArrayLike | None,
) -> Move:
    task = task_for(arm)
    wanted = None if arrive_at is None else arm.posture(arrive_at, "arrive_at")
    path = path_between(arm.fk(start), task.path_end(arm, pose, wanted)).for_arm(arm, start)
    require_within_limits(arm, start, 0.0)
    if path.orient and wanted is not None:
        diagnosis.require_orientation(arm, path, float(distances(path.poses(np.ones(1))[0], path.end)[1]))

    move = _steered(arm, start, path, timing, wanted) or _followed(arm, start, path, timing, wanted)
    arrival = move.end
    if not task.has_branches and wanted is not None and gaps(arm, arrival, wanted) > _SAME_POSTURE:
        note = f"No way was found along the {path.word} to the selected posture, so the move ends in another."
        return replace(move, note=note)
    shortfall = diagnosis.shortfall(arm, path, arrival, pose)
    return replace(move, note=shortfall) if shortfall else move


def _steered(arm: Arm, start: Floats, path: Line, timing: _Timing, wanted: Floats | None) -> Move | None:
    """For seven joints, which can use their self-motion to end on `wanted`. None if no way is found."""
    if wanted is None or not task_for(arm).has_self_motion:
        return None
    if _extent(arm, path) <= tolerances.PATH and (any(timing.ends) or gaps(arm, start, wanted) <= _SAME_POSTURE):
        return None
    for trace in steer(arm, path, start, wanted):
        try:
            return _timed(arm, path, trace, timing, wanted)
        except MotionError as error:
            if error.span is None:  # It is the timing that fails, and not the way.
                raise
    return None


def _followed(arm: Arm, start: Floats, path: Line, timing: _Timing, wanted: Floats | None) -> Move:
    if _extent(arm, path) <= tolerances.PATH:
        if wanted is not None:
            diagnosis.require_arrival(arm, path, start, wanted)
        return still(arm, start, timing.duration or 0.0)

    refusals = []
    is_fine = timing.profile.limits_jerk or timing.profile.rides_the_limits  # These feel each change of curvature.
    for branch in ways_out(arm, path, start):
        trace, followed = follow(arm, path, start, branch, is_fine), path
        if not any(timing.ends) and any(steep := _steep_ends(trace)):
            followed = path.with_eased(*steep)
            trace = follow(arm, followed, start, branch, is_fine)
        try:
            return _timed(arm, followed, trace, timing, wanted)
        except MotionError as error:
            refusals.append(error)
    # A way that fails only in its timing is the one that the caller meant.
    raise next((error for error in refusals if error.span is None), refusals[0])


def _timed(arm: Arm, path: Line, trace: JointPath, timing: _Timing, wanted: Floats | None) -> Move:
    if trace.spline is None:
        diagnosis.require_clear(arm, path, trace, trace.s, trace.q)
    profile, duration = timing.profile, timing.duration
    extent = _extent(arm, path)
    limits = PathLimits(arm, trace, check_points(arm, trace.spline), _bounds(arm, path, trace, timing))
    diagnosis.require_clear(arm, path, trace, limits.s, limits.q)

    scaling, for_joints = profile.shortest_along(limits)
    shortest = scaling.duration
    point, joint = limits.hardest()
    hardest = float(limits.s[point]), limits.q[point], joint
    slowing = for_joints / limits.even_duration()
    if slowing > _CRAWL_FACTOR and for_joints > max(_CRAWL_SECONDS, (duration or 0) * (1 + 1e-9)):
        raise diagnosis.too_slow(arm, path, *hardest, shortest)
    if wanted is not None:
        diagnosis.require_arrival(arm, path, trace.q[-1], wanted)

    if any(timing.ends):
        speeds = timing.ends[0] / extent, timing.ends[1] / extent
        scaling = scaling_at_speed(profile, duration, limits, speeds, lowest=shortest / 100)
    elif (seconds := require_time(duration, shortest, joint if for_joints >= shortest else None)) != shortest:
        scaling = profile.stretched_along(seconds, limits, scaling)
    is_slowed = slowing > _NOTICEABLE_FACTOR and for_joints > 0.9 * scaling.duration
    is_slowed &= not profile.rides_the_limits
    note = diagnosis.remark(arm, path, *hardest, is_slowed) or jerk_note(profile, math.isfinite(timing.jerk))
    uneased = path.with_eased(False, False)
    timed_path = TimedPath(
        trace, scaling, trace.timing_grid, limits.bounds, _tool_caps(path, timing), tool_path=uneased
    )
    return replace(
        along(arm, trace, scaling), note=note, timed_path=timed_path if duration is None else timed_path.at_its_peaks()
    )


def _tool_caps(path: Line, timing: _Timing) -> ToolCaps | None:
    if path.length <= tolerances.PATH:
        return None
    has_speed = timing.duration is None and math.isfinite(timing.speed)
    return ToolCaps(timing.speed if has_speed else None, timing.turn_speed, timing.acceleration)


def _bounds(arm: Arm, path: Line, trace: JointPath, timing: _Timing) -> Bounds:
    """The tool's caps, on s.

    On an eased path the fraction f(s) has a slope of at most pi/2 and a curvature of at most pi²/2. Each term of
    its acceleration, f'' (ds/dt)² + f' d²s/dt², is then held to half of what is allowed along the path. On an arc,
    that and the part towards the centre are each allowed 1/√2 of the cap.
    """
    if (extent := _extent(arm, path)) <= tolerances.PATH:  # Seven joints may move while the tool stays still.
        return Bounds(math.inf, math.inf)
    turning = _turning(arm, path, trace, timing)
    speed = min(timing.speed / extent, timing.turn_speed / turning if turning > tolerances.PATH else math.inf)
    acceleration = timing.acceleration / extent
    bend = path.bend if math.isfinite(acceleration) else 0.0
    if not any(path.eased):
        return Bounds(speed, acceleration, timing.jerk / extent, acceleration if bend else math.inf, bend)
    if bend:
        acceleration /= math.sqrt(2)
        speed = min(speed, math.sqrt(acceleration / bend))
    return Bounds(
        min(2 * speed, math.sqrt(acceleration)) / math.pi, acceleration / math.pi, timing.jerk / extent / math.pi
    )


def _turning(arm: Arm, path: Line, trace: JointPath, timing: _Timing) -> float:
    """The most that the tool turns for each unit of the way.

    An arm that does not control the whole orientation turns the tool as its joints dictate, and not evenly.
    """
    if task_for(arm).turns_evenly or math.isinf(timing.turn_speed):
        return path.angle
    assert trace.spline is not None
    s = check_points(arm, trace.spline)
    # ω = J_ω (dq/ds) (ds/dt)
    turns = np.einsum("kij,kj->ki", arm.jacobian(trace.spline(s))[:, 3:], trace.spline(s, 1))
    return float(np.linalg.norm(turns, axis=1).max())


def _extent(arm: Arm, path: Line) -> float:
    """The path's length, or its angle if the tool only turns."""
    return path.length if path.length > tolerances.PATH else path.angle * task_for(arm).counts_orientation


def _steep_ends(trace: JointPath) -> tuple[bool, bool]:
    """At which ends the joints move far faster, for the distance covered, than they do on average."""
    if trace.spline is None:
        return False, False
    travel = np.abs(np.diff(trace.q, axis=0)).sum(axis=0).max()
    first, last = np.abs(trace.spline([0.0, 1.0], 1)).max(axis=1) > _STEEP * travel
    return bool(first), bool(last)
