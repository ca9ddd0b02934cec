"""Saying why a pose cannot be used."""

import math

import numpy as np

from core.arm import Arm
from core.arrays import Floats
from core.ik.branches import Choice, ClosedForm
from core.ik.families import solver_for, task_for
from core.ik.nearest import Attempt
from core.ik.subproblems import Fork
from core.poses import invert


def millimetres(length: float) -> str:
    value = length * 1000
    return f"{value:.1f} mm" if value >= 1 else f"{value:.2g} mm"


def broken_limit(arm: Arm, q: Floats, index: int) -> str:
    """For example "joint 5 at 112°, past its limit of 100°"."""
    joint, (low, high) = arm.joints[index], arm.limits[index]
    limit = low if q[index] < low else high
    return f"joint {index + 1} at {joint.show(q[index])}, past its limit of {joint.show(limit)}"


def all_past_limits(arm: Arm, q: Floats) -> str:
    """`q` has a row for each solution."""
    excess = np.abs(q - np.clip(q, *arm.limits.T))
    best = int(excess.sum(axis=1).argmin())
    needs = broken_limit(arm, q[best], int(excess[best].argmax()))
    if len(q) == 1:
        return f"The only solution breaks a joint limit: it needs {needs}."
    return f"All {len(q)} solutions break a joint limit. The closest needs {needs}."


def out_of_reach(arm: Arm, pose: Floats, near: Floats, attempt: Attempt) -> str:
    misses = []
    if attempt.rotation_error <= 1e-4 or attempt.position_error > 1e-6:
        misses.append(millimetres(attempt.position_error))
    if attempt.rotation_error > 1e-4:
        misses.append(f"{math.degrees(attempt.rotation_error):.3g}°")
    return f"Out of reach: {_obstacle(arm, pose, near)}. The nearest pose is {' and '.join(misses)} away."


def _obstacle(arm: Arm, pose: Floats, near: Floats) -> str:
    solver, task = solver_for(arm), task_for(arm)
    if task.normal is not None and abs(task.normal @ (pose - task.rest)[:3, 3]) > 1e-6 * arm.size:
        return "the target is off the plane that this arm moves in"
    if not isinstance(solver, ClosedForm):
        return "the numerical search found no solution"
    roots = solver.roots(pose[None], near[:, None])
    what = "the wrist" if task.controls == "pose" else "the target"
    alive = np.ones(1, bool)
    for choice, fork in zip(solver.choices, roots.forks, strict=True):
        alive = alive & ~fork.missed
        if alive.any():
            continue
        if choice.part == "shoulder" and choice.words[0] == "left":
            return f"{what} is closer to the base axis than the shoulder's offset allows"
        if choice.part == "wrist":
            return "the wrist cannot bend to this orientation"
        if choice.part == "elbow":
            if _is_far(solver, choice, fork, pose, near):
                return f"{what} is too far away, even with the elbow straight"
            return f"{what} is too close to the shoulder, even with the elbow folded"
    return "no posture puts the tool there"


def _is_far(solver: ClosedForm, choice: Choice, fork: Fork, pose: Floats, near: Floats) -> bool:
    if choice.joint:  # The equation measures the reach itself.
        return bool(fork.too_large.any())
    # A SCARA's elbow is solved through joint 1: see which side of its best effort the target is on.
    arm = solver.arm
    effort = arm.fk(solver.solve(pose[None], near[None]).q[0, 0])
    target, reached = (invert(arm.converted("standard").base) @ p for p in (pose, effort))
    return bool(np.hypot(*target[:2, 3]) > np.hypot(*reached[:2, 3]))
