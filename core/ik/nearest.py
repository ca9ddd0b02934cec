"""The closest that an arm can come to a pose it cannot reach."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from core import tolerances
from core.arrays import Floats, read_only
from core.checks import as_pose
from core.ik.families import solver_for
from core.ik.numerical.damped_least_squares import Descent, spread_starts
from core.ik.numerical.distinct_solutions import by_distance
from core.ik.task import task_for
from core.ik.task.base import at_points
from core.ik.task.nearest_orientation import NearestOrientationTask
from core.ik.turns import best_turns
from core.model.arm import Arm
from core.model.kinematics.poses import distances

# The orientation's weight in each of a series of descents.
_ORIENTATION_FIRST = (1.0, 30.0, 1000.0)
_POSITION_FIRST = (0.1, 0.01, 1e-3, 1e-5)


@dataclass(frozen=True, eq=False)
class Attempt:
    """A posture within the limits, and how far its tool is from the target, in metres and radians.

    `rotation_error` counts only what the arm controls, so it is 0 for an arm that only positions.
    """

    q: Floats
    position_error: float
    rotation_error: float


def nearest_attempt(arm: Arm, pose: ArrayLike, near: ArrayLike | None = None) -> Attempt:
    """Come as close to `pose` as the limits allow, keeping its orientation if that can be done.

    For four or five joints it is the position that comes first.

    The search is local, from each branch's best effort and from a fixed spread of postures.
    """
    task = task_for(arm)
    target = task.attainable(as_pose(pose))
    here = arm.home if near is None else arm.posture(near, "near")
    best = closest_posture(Descent(arm), target, here, task.counts_orientation)
    shift, turn = distances(arm.fk(best), target)
    return Attempt(read_only(best), float(shift), float(turn) * task.counts_orientation)


def closest_posture(descent: Descent, target: Floats, here: Floats, oriented: bool) -> Floats:
    """Within the limits, by the measure of `descent`. Of those that are equally close, the nearest to `here`."""
    arm = descent.arm
    task, solver = task_for(arm), solver_for(arm)
    efforts = (solver.closed_form or solver.follower).follow(target[None], here[None]).q[0]
    starts = np.vstack([best_turns(arm, efforts, here), here, spread_starts(arm, 16)])

    priority = _POSITION_FIRST if isinstance(task, NearestOrientationTask) else _ORIENTATION_FIRST
    weights = priority if oriented else (0.0,)
    descent = replace(descent, rotation_weight=weights[0], bounded=True, stall=1e-7)
    q, error = descent.run(target, starts, 60)
    for weight in weights[1:]:
        q, error = replace(descent, rotation_weight=weight).run(target, q, 10)

    q = best_turns(arm, q[error <= error.min() * (1 + 1e-4) + 1e-9], here)
    return q[np.linalg.norm(q - here, axis=1).argmin()]  # type: ignore[no-any-return]


def with_orientation_left_open(arm: Arm, pose: Floats, near: Floats) -> Floats:
    """For a target of which only the position was given.

    Four or five joints take the orientation of the nearest posture there within the limits, or else that of `near`.
    """
    if not isinstance(task_for(arm), NearestOrientationTask):
        return pose
    pose = at_points(arm.fk(near), pose[:3, 3])
    q, error = Descent(arm, rotation_weight=0.0, bounded=True).settle(
        pose, np.vstack([near, spread_starts(arm, 48)]), 40
    )
    if (error <= tolerances.FREE).any():
        pose[:3, :3] = arm.fk(by_distance(arm, q[error <= tolerances.FREE], near)[0])[:3, :3]
    return pose
