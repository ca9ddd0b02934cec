"""Choosing the solver from an arm's geometry."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from core.ik.branches import ClosedForm, NoClosedForm, Solver
from core.ik.closed_form.position_and_heading import PositionAndHeading, Positioner
from core.ik.closed_form.spherical_wrist import SphericalWrist
from core.ik.closed_form.three_parallel import ParallelWithMeetingWrist, ParallelWithOffsetWrist
from core.ik.closed_form.yaw_pitch import YawPitch
from core.ik.numerical.general_six import GeneralSix, NearlyClosed
from core.ik.numerical.multistart import Numerical
from core.ik.numerical.newton_refinement import Refined
from core.ik.numerical.partial_orientation import PartialNamed, PartialSearch
from core.ik.redundant.seven_joints import SevenJoints
from core.ik.task import Controls, task_for
from core.ik.task.nearest_orientation import NearestOrientationTask
from core.model.arm import Arm
from core.model.kinematics.axes import nominal_arm
from core.model.kinematics.corrections import has_corrections


@dataclass(frozen=True)
class IkMethod:
    """How an arm's inverse kinematics is solved.

    Attributes:
        name: the method, in words.
        controls: the part of a target that counts: "pose", "position and heading" or "position"; or for four or
            five joints, "position and pitch", "position, pitch and roll" or "position and nearest orientation".
        complete: whether every solution is found.
        redundant: whether most targets have infinitely many solutions, of which a sample is given.
        stable_labels: whether a label stays with its branch as the target moves.
    """

    name: str
    controls: Controls
    complete: bool
    redundant: bool
    stable_labels: bool


def ik_method(arm: Arm) -> IkMethod:
    """Say how `solve_ik` treats this arm."""
    solver, task = solver_for(arm), task_for(arm)
    return IkMethod(solver.method, task.controls, solver.complete, task.redundant, solver.stable)


def caveat(arm: Arm) -> str:
    """How the list from `solve_ik` falls short of every solution, if it does."""
    method = ik_method(arm)
    if task_for(arm).has_self_motion:
        return "Each row stands for a curve of infinitely many."
    if method.redundant:
        return "These are a sample of infinitely many."
    return "" if method.complete else "The list may be incomplete."


@lru_cache(maxsize=32)
def solver_for(arm: Arm) -> Solver:
    """The arm's own closed form, unless its table is a rounded or calibrated one whose nominal arm has other names."""
    task = task_for(arm)
    if isinstance(task, NearestOrientationTask):
        closed = _closed_form(arm) or _closed_form(nominal_arm(arm))
        return PartialNamed(arm, task, closed) if closed and not task.redundant else PartialSearch(arm, task)
    if task.redundant:
        return SevenJoints(arm, task) if task.has_self_motion else Numerical(arm, task)
    own = _closed_form(arm)
    if task.controls == "pose":
        nominal = _closed_form(nominal_arm(arm))
        with suppress(NoClosedForm):
            if nominal and nominal.stable and (own is None or own.names != nominal.names):
                return NearlyClosed(arm, task, nominal)
            return own or GeneralSix(arm, task)
    elif own is None and task_for(rounded_off := nominal_arm(arm)).controls == task.controls:
        nominal = _closed_form(rounded_off)
        return Refined(arm, task, nominal) if nominal else Numerical(arm, task)
    return own or Numerical(arm, task)


def _closed_form(arm: Arm) -> ClosedForm | None:
    """A closed form reads the table's figures alone, so it does not do for an arm with corrections."""
    if has_corrections(arm):
        return None
    task = task_for(arm)
    families: dict[Controls, list[Callable[[Arm], ClosedForm]]] = {
        "pose": [SphericalWrist, ParallelWithMeetingWrist, ParallelWithOffsetWrist],
        "position, pitch and roll": [YawPitch],
        "position and pitch": [YawPitch],
        "position and heading": [lambda arm: PositionAndHeading(arm, task)],
        "position": [Positioner],
    }
    for family in () if task.redundant else families.get(task.controls, ()):
        with suppress(NoClosedForm):
            return family(arm)
    return None
