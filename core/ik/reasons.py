"""Saying why a pose cannot be used."""

import numpy as np

from core import tolerances
from core.arrays import Floats
from core.ik.branches import Choice, ClosedForm
from core.ik.families import solver_for
from core.ik.nearest import Attempt
from core.ik.task import task_for
from core.messages import Gap, Message
from core.model.arm import Arm
from core.model.kinematics.joint import joint_value
from core.model.kinematics.poses import invert

OFF_PLANE = "the target is off the plane that this arm moves in"
_NOTICEABLE_SHIFT = 1e-6
_NOTICEABLE_TURN = 1e-4


def broken_limit(arm: Arm, q: Floats, index: int) -> Message:
    """For example "joint 5 at 112°, past its limit of 100°"."""
    joint = arm.joints[index]
    limit = np.clip(q[index], *arm.limits[index])
    return Message(
        f"joint {index + 1} at ", joint_value(joint, q[index]), ", past its limit of ", joint_value(joint, limit)
    )


def all_past_limits(arm: Arm, q: Floats) -> Message:
    """`q` has a row for each solution."""
    excess = np.abs(q - np.clip(q, *arm.limits.T))
    best = int(excess.sum(axis=1).argmin())
    needs = broken_limit(arm, q[best], int(excess[best].argmax()))
    if len(q) == 1:
        return Message("The only solution breaks a joint limit: it needs ", needs, ".")
    return Message(f"All {len(q)} solutions break a joint limit. The closest needs ", needs, ".")


def out_of_reach(arm: Arm, pose: Floats, near: Floats, attempt: Attempt) -> Message:
    return missed_by(_obstacle(arm, pose, near), attempt)


def missed_by(obstacle: str, attempt: Attempt) -> Message:
    shift = Gap(attempt.position_error, "length")
    turn = Gap(attempt.rotation_error, "angle")
    miss: Message | Gap = shift
    if turn.value > _NOTICEABLE_TURN:
        miss = Message(shift, " and ", turn) if shift.value > _NOTICEABLE_SHIFT else turn
    return Message(f"Out of reach: {obstacle}. The nearest pose is ", miss, " away.")


def orientation_note(arm: Arm, q: Floats, pose: Floats) -> Message | None:
    """For four or five joints: what to say if the posture `q` is more than a degree off the orientation of `pose`."""
    miss = task_for(arm).shortfall(arm, q, pose)
    words = "This orientation is out of the arm's reach here. The tool is "
    return Message(words, Gap(miss, "angle"), " from it.") if miss > tolerances.ORIENTATION else None


def is_off_plane(arm: Arm, pose: Floats) -> bool:
    task = task_for(arm)
    return task.normal is not None and bool(abs(task.normal @ (pose - task.rest)[:3, 3]) > 1e-6 * arm.size)


def _obstacle(arm: Arm, pose: Floats, near: Floats) -> str:
    solver = solver_for(arm).closed_form
    if is_off_plane(arm, pose):
        return OFF_PLANE
    if solver is None:
        return (
            "no posture puts the tool there" if solver_for(arm).complete else "the numerical search found no solution"
        )
    roots = solver.roots(pose[None], near[:, None])
    alive = np.ones(1, bool)
    for choice, subproblem in zip(solver.choices, roots.subproblems, strict=True):
        alive = alive & ~subproblem.missed
        if not alive.any():
            return why_no_root(solver, choice, bool(subproblem.too_large.any()), pose, near)
    return "no posture puts the tool there"


def why_no_root(solver: ClosedForm, choice: Choice, too_large: bool, pose: Floats, near: Floats) -> str:
    """Why a subproblem has no root."""
    what = "the wrist" if task_for(solver.arm).controls == "pose" else "the target"
    if choice.part == "shoulder" and choice.words[0] == "left":
        return f"{what} is closer to the base axis than the shoulder's offset allows"
    if choice.part == "wrist":
        return "the wrist cannot bend to this orientation"
    if choice.part != "elbow":
        return f"no value of joint {choice.joint + 1} puts {what} there"
    # An elbow's own equation measures the reach. A SCARA's is solved through joint 1, and does not.
    if too_large if choice.joint else _is_beyond(solver, pose, near):
        return f"{what} is too far away, even with the elbow straight"
    return f"{what} is too close to the shoulder, even with the elbow folded"


def _is_beyond(solver: ClosedForm, pose: Floats, near: Floats) -> bool:
    """Whether the target is farther from axis 1 than the solver's best effort."""
    arm = solver.arm
    effort = arm.fk(solver.solve(pose[None], near[None]).q[0, 0])
    target, reached = (invert(arm.converted("standard").base) @ p for p in (pose, effort))
    return bool(np.hypot(*target[:2, 3]) > np.hypot(*reached[:2, 3]))
