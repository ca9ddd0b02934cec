"""Telling which task an arm has."""

from functools import lru_cache

import numpy as np

from core.arrays import Floats
from core.ik.closed_form.pitch_equations import PitchEquations, has_parallel_pitches
from core.ik.task.base import Controls, Task
from core.ik.task.heading import HeadingTask
from core.ik.task.nearest_orientation import NearestOrientationTask
from core.ik.task.one_spare_joint import OneSpareJointTask
from core.ik.task.pitch_and_roll import PitchAndRollTask
from core.ik.task.position import PositionTask
from core.model.arm import Arm, travel_scales
from core.model.kinematics.axes import nominal_arm


@lru_cache(maxsize=32)
def task_for(arm: Arm) -> Task:
    """Read the task from the rank of the Jacobian at a few postures in general position."""
    spans = np.where(arm.prismatic, arm.size / 2, np.pi)
    jacobians = arm.jacobian(np.random.default_rng(0).uniform(-1, 1, (5, arm.n)) * spans)
    jacobians = jacobians * travel_scales(arm)
    linear, angular = jacobians[:, :3] / arm.size, jacobians[:, 3:]
    rank = int(np.linalg.matrix_rank(np.concatenate([linear, angular], axis=1), tol=1e-8).max())
    position_rank = int(np.linalg.matrix_rank(linear, tol=1e-8).max())

    turns, turn_sizes, _ = np.linalg.svd(np.hstack(list(angular)))
    shifts, shift_sizes, _ = np.linalg.svd(np.hstack(list(linear)))
    axis = _positive(turns[:, 0]) if turn_sizes[1] < 1e-9 < turn_sizes[0] else None
    normal = _positive(shifts[:, 2]) if shift_sizes[2] < 1e-9 < shift_sizes[1] else None
    rest = arm.fk(np.zeros(arm.n))
    if rank == 6 and arm.n == 7:
        return OneSpareJointTask("pose", 6, True, None, None, rest)
    if rank == 6:
        return Task("pose", 6, arm.n > 6, None, None, rest)
    if axis is not None and rank > position_rank:
        return HeadingTask("position and heading", rank, arm.n > rank, axis, normal, rest)
    if arm.n < 4 or rank == position_rank:
        return PositionTask("position", position_rank, arm.n > position_rank, axis, normal, rest)
    if rank == arm.n and has_parallel_pitches(model := arm if has_parallel_pitches(arm) else nominal_arm(arm)):
        controls: Controls = "position, pitch and roll" if arm.n == 5 else "position and pitch"
        return PitchAndRollTask(controls, rank, False, None, normal, rest, PitchEquations(model), model is not arm)
    return NearestOrientationTask("position and nearest orientation", rank, arm.n > rank, None, normal, rest)


def _positive(direction: Floats) -> Floats:
    return direction * np.sign(direction[np.abs(direction).argmax()])  # type: ignore[no-any-return]
