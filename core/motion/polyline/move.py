"""A move along a list of poses."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from core import tolerances
from core.analysis.singularity import nearest_singularity
from core.arrays import Floats
from core.checks import as_poses, as_positive, rigid_poses
from core.errors import InputError
from core.ik.solve import solve_ik
from core.ik.task import task_for
from core.messages import Gap, Message, spaced
from core.model.arm import Arm, travel_scales
from core.model.kinematics.poses import distances
from core.motion.move import Move, still
from core.motion.polyline import refusals
from core.motion.polyline.even_speed import SplinePath, at_even_speed, times_at
from core.motion.polyline.poses import Polyline, in_words
from core.motion.polyline.postures import Postures, held, postures_along
from core.motion.polyline.progress import progress
from core.motion.polyline.smoothing import NoFit, Vertices, smoothed
from core.motion.polyline.tube import Tube
from core.motion.timing.request import require_within_limits
from core.motion.timing.time_scaling import Samples

_JOINTS_SHARE = 0.02  # A joint's travel adds this many arm sizes to the parameter, which so runs on by a singularity.
_SAME_VERTEX = 1e-5  # In tolerances.
_WHIP = 30.0  # Joint travel for each arm size or radian of the tool's. More than this gets a note.


class MoveAlong(NamedTuple):
    """`times` has, for each pose, the moment at which the tool is within the tolerance of it. They never fall."""

    move: Move
    times: Floats


def move_along(arm: Arm, q_start: ArrayLike, poses: ArrayLike, speed: float = 0.1, tolerance: float = 2e-4) -> Move:
    """Move the tool along the lines that join `poses`, from rest to rest, on the continuous solution from `q_start`.

    It slows only for corners and for the arm's limits. Where the tool only turns, those limits alone set the pace.

    Args:
        poses: shape (K, 4, 4), at most 100,000. The tool must start within the tolerance of the first.
        speed: of the tool point, in m/s.
        tolerance: in metres, from 1e-6. The tool point keeps this close to the lines, and passes this close to each
            pose in order. The orientation keeps within `tolerance` / 0.1 m radians, and never more than 1°.

    An arm with fewer than six joints keeps to what it controls. The `note` says if that leaves it off the orientation.

    Raises:
        MotionError: with the cause, the joint, the position and the number of the pose.
    """
    return plan_along(arm, q_start, poses, speed, tolerance).move


def plan_along(arm: Arm, q_start: ArrayLike, poses: ArrayLike, speed: float, tolerance: float) -> MoveAlong:
    """As `move_along`, with the time at which each pose is passed."""
    start = arm.posture(q_start, "the start").copy()
    asked = _checked(poses)
    speed = as_positive(speed, "the speed")
    tube = Tube.of(arm, as_positive(tolerance, "the tolerance"))
    if tube.shift < tolerances.PATH:
        raise InputError(Message("the tolerance must be at least ", Gap(tolerances.PATH, "length")))
    require_within_limits(arm, start, 0.0)
    polyline = Polyline(task_for(arm).attainable(asked))
    _require_start(tube, polyline, start, asked[0])

    postures = postures_along(tube, _in_the_plane(tube, polyline), start)
    s, vertices = _vertices(tube, polyline, postures)
    rows = np.searchsorted(postures.places, np.arange(len(asked)), side="right") - 1
    note = _note(tube, postures, postures.q[rows], asked)
    if len(asked) == 1 or s[-1] * tube.shift <= tolerances.PATH / 10:
        return MoveAlong(Move(arm, 0.0, None, still(arm, start, 0.0).sample, note), np.zeros(len(asked)))
    try:
        spline = smoothed(tube, vertices, _longest_span(tube, speed))
    except NoFit as failure:
        place = float(np.interp(failure.s, s, postures.places))
        raise refusals.refusal(polyline, place, "The tool cannot be kept within the tolerance", "path", None) from None
    path, scaling = SplinePath(spline), at_even_speed(arm, spline, speed)

    def at(t: Floats) -> Samples:
        gone, rate, change = (values[:, None] for values in scaling(t))
        q, slope, curvature = path(gone[:, 0].clip(0, vertices.s[-1]))
        return q, slope * rate, curvature * rate**2 + slope * change

    times = times_at(scaling, np.minimum(s[rows], vertices.s[-1]))
    return MoveAlong(Move(arm, scaling.duration, None, at, note, is_winding=True), times)


def _checked(poses: ArrayLike) -> Floats:
    array = as_poses(poses)
    if not 1 <= len(array) <= refusals.MOST_POSES:
        raise InputError(f"a move takes from 1 to {refusals.MOST_POSES:,} poses, but got {len(array):,}")
    return rigid_poses(array, 0)


def _require_start(tube: Tube, polyline: Polyline, start: Floats, asked: Floats) -> None:
    """An arm that cannot take every orientation may start a degree off the best that it can do."""
    arm, task = tube.arm, task_for(tube.arm)
    shift, turn = (float(each) for each in distances(arm.fk(start), polyline.poses[0]))
    if shift > tube.shift:
        raise refusals.off_the_start(polyline, Gap(shift, "length"), Gap(tube.shift, "length"))
    allowed = tube.turn
    if not task.needs_orientation:
        allowed = tolerances.ORIENTATION
        if task.counts_orientation and turn > allowed:
            best = [each.rotation_error for each in solve_ik(arm, asked, start).solutions[:1]]
            allowed += max([*best, float(distances(held(arm, asked[None], start[None])[0][0], asked)[1])])
    if task.counts_orientation and turn > allowed:
        raise refusals.off_the_start(polyline, Gap(turn, "angle"), Gap(allowed, "angle"))


def _in_the_plane(tube: Tube, polyline: Polyline) -> Polyline:
    """For an arm that moves in one. The poses may be off it by less than the tolerance."""
    task = task_for(tube.arm)
    if task.normal is None:
        return polyline
    heights = (polyline.poses - task.rest)[:, :3, 3] @ task.normal
    for number in np.flatnonzero(np.abs(heights) >= tube.shift)[:1].tolist():
        raise refusals.off_the_plane(polyline, number, abs(float(heights[number])))
    poses = polyline.poses.copy()
    poses[:, :3, 3] -= heights[:, None] * task.normal
    return Polyline(poses)


def _vertices(tube: Tube, polyline: Polyline, postures: Postures) -> tuple[Floats, Vertices]:
    """The parameter of each posture, in tolerances; and those postures that differ from the one before."""
    arm = tube.arm
    reached = tube.reached(postures.q)
    joints = postures.q / travel_scales(arm) * _JOINTS_SHARE * arm.size / tube.shift
    s = progress(np.hstack([reached, joints]))

    wanted = tube.coordinates(polyline.at(postures.places))
    if not task_for(arm).needs_orientation:
        wanted[:, 3:] = reached[:, 3:]
    kept = np.unique(np.floor(s / _SAME_VERTEX), return_index=True)[1]
    return s, Vertices(s[kept], postures.q[kept], wanted[kept])


def _longest_span(tube: Tube, speed: float) -> float:
    """In tolerances. A wave of height e and length h takes an acceleration of about e (v/h)², which must be small."""
    arm = tube.arm
    acceleration = float((arm.max_accelerations / travel_scales(arm)).min()) * arm.size / 4
    metres = max(6 * speed * np.sqrt(tube.shift / acceleration), 20 * tube.shift, 0.002 * arm.size)
    return float(min(metres, 0.02 * arm.size) / tube.shift)


def _note(tube: Tube, postures: Postures, q: Floats, asked: Floats) -> str | None:
    """`q` has the posture at each of the poses."""
    arm, sentences = tube.arm, []
    misses = distances(arm.fk(q), asked)[1]
    if misses.max() > tube.turn / 10:
        kept = f"This arm controls only the {task_for(arm).controls}, so the tool is up to "
        miss = Gap(float(misses.max()), "angle")
        sentences.append(Message(kept, miss, " from the orientation, ", in_words(float(misses.argmax())), "."))

    travel = np.abs(np.diff(postures.q, axis=0)) / travel_scales(arm)
    change = np.diff(tube.reached(postures.q), axis=0)
    by_tool = np.linalg.norm(change[:, :3], axis=1) * tube.shift / arm.size
    by_tool += np.linalg.norm(change[:, 3:], axis=1) * tube.turn
    whipped = travel * (travel > _WHIP * by_tool[:, None])
    row, joint = np.unravel_index(whipped.argmax(), whipped.shape)
    if whipped[:, joint].sum() > 0.1:
        near = f"the path nears the {nearest_singularity(arm, postures.q[row]).name} singularity"
        sentences.append(Message(f"Slowed for joint {joint + 1}: {near} {in_words(float(postures.places[row]))}."))
    return spaced(sentences) or None
