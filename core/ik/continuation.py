"""Carrying a list of solutions on from one target to the next, as a drag does."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from core import tolerances
from core.arrays import Floats
from core.ik.families import solver_for
from core.ik.numerical.damped_least_squares import Descent
from core.ik.numerical.distinct_solutions import NUMBERS
from core.ik.redundant.self_motion import self_motion
from core.ik.redundant.seven_joints import curve_through, onto_pose
from core.ik.solve import Solution, solve_ik
from core.ik.task import task_for
from core.ik.task.pitch_and_roll import PitchAndRollTask
from core.ik.turns import best_turns, gaps
from core.model.arm import Arm

_FARTHEST = 1.2  # A solution that has moved more than this, in any joint, is taken for a new one.
_OTHER_SIDE = 0.6


def curves_of(arm: Arm, pose: Floats, solutions: Sequence[Solution]) -> dict[int, Floats]:
    """The curve of self-motion that each solution lies on, by its branch number. Empty for an arm that has none."""
    curves = self_motion(arm, pose) if task_for(arm).has_self_motion else []
    if not curves:
        return {}
    return {solution.branch: curves[curve_through(arm, curves, solution.q)] for solution in solutions}


def postures_from(arm: Arm, pose: Floats, guess: Floats) -> Iterator[Floats]:
    """Solutions of `pose`, with the one that `guess` leads to first. Each is worked out only when it is asked for."""
    if task_for(arm).has_self_motion and (q := onto_pose(arm, pose, guess)) is not None:
        yield q
    for solution in solve_ik(arm, pose, guess).solutions:
        yield solution.q


def with_numbers_kept(
    arm: Arm, before: Sequence[Solution], solutions: Sequence[Solution], curves: Mapping[int, Floats]
) -> list[Solution]:
    """Where branches have no lasting names, each solution takes the number of the one in `before` that it came from.

    The closest pairs are matched first. Two solutions that are about to merge are told apart by the sign of their
    determinant. A solution that has one of `curves`, by its present number, is as near as any point of that curve.
    """
    solver = solver_for(arm)
    if solver.stable or not (before and solutions):
        return list(solutions)
    old = np.array([each.q for each in before])
    costs = np.array([gaps(arm, curves.get(s.branch, s.q[None])[:, None], old).min(axis=0) for s in solutions])
    if arm.n == 6:
        sides = [np.sign(np.linalg.det(arm.jacobian(q))) for q in ([s.q for s in solutions], old)]
        costs += _OTHER_SIDE * (sides[0][:, None] != sides[1])

    numbers: dict[int, int] = {}
    for flat in np.argsort(costs, axis=None, kind="stable").tolist():
        new, was = divmod(flat, len(before))
        if costs[new, was] <= _FARTHEST and new not in numbers and before[was].branch not in numbers.values():
            numbers[new] = before[was].branch
    unused = iter(sorted(set(range(len(solver.names))) - set(numbers.values())))
    return [_numbered(s, numbers[i] if i in numbers else next(unused)) for i, s in enumerate(solutions)]


def dragged_along(arm: Arm, solutions: Sequence[Solution], pose: Floats, near: Floats) -> list[Solution]:
    """For an arm with joints to spare: each solution, moved as little as it must be to reach `pose`.

    One that is within the limits stays so if it can. Those that cannot reach the pose are left out.
    """
    starts = np.reshape([each.q for each in solutions], (-1, arm.n))
    q, error = Descent(arm, goal=1e-10).run(pose, starts, 15)
    q = _kept_within_limits(arm, pose, starts, q)
    moved = [
        moved_to(arm, each, row, near) for each, row, e in zip(solutions, q, error, strict=True) if e <= tolerances.FREE
    ]
    return sorted(moved, key=lambda solution: not solution.within_limits)


def carried_to(arm: Arm, pose: Floats, start: Floats) -> Floats | None:
    """As `dragged_along`, for one posture. None if it leads to no solution."""
    q = onto_pose(arm, pose, start)
    return None if q is None else _kept_within_limits(arm, pose, start[None], q[None])[0]


def _kept_within_limits(arm: Arm, pose: Floats, starts: Floats, reached: Floats) -> Floats:
    """Each start that left the limits on its way to `pose` tries again inside them."""
    q = reached.copy()
    strayed = arm.outside_limits(q).any(axis=1) & ~arm.outside_limits(starts).any(axis=1)
    if strayed.any():
        inside, left = Descent(arm, bounded=True, goal=1e-10).run(pose, starts[strayed], 15)
        q[strayed] = np.where((left <= tolerances.FREE)[:, None], inside, q[strayed])
    return q


def moved_to(arm: Arm, solution: Solution, q: Floats, near: Floats) -> Solution:
    """The same branch, at another posture."""
    q = best_turns(arm, q, near)
    broken = tuple(np.flatnonzero(arm.outside_limits(q)).tolist())
    return replace(solution, q=q, broken_limits=broken, distance=float(np.linalg.norm(q - near)))


def _numbered(solution: Solution, number: int) -> Solution:
    if solution.parts != NUMBERS[solution.branch]:
        return replace(solution, branch=number)
    return replace(solution, branch=number, parts=NUMBERS[number], label=" ".join(NUMBERS[number][0]))


def pose_moved(arm: Arm, before: Floats, after: Floats, near: Floats) -> Floats:
    """What becomes of a target that is moved from `before` to `after`, as by its frame.

    A yaw with parallel pitches must face the new place. If `after` does not, the target keeps its pitch and roll.
    """
    task = task_for(arm)
    if not isinstance(task, PitchAndRollTask):
        return after
    errors = [solution.rotation_error for solution in solve_ik(arm, after, near).solutions]
    return after if min(errors, default=1) < tolerances.PATH else task.carried(before, after[:3, 3])
