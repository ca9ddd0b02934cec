"""Telling which postures, at different poses, are on one branch."""

import numpy as np

from core.arrays import Flags, Floats, Indices
from core.ik.families import solver_for
from core.ik.numerical.damped_least_squares import Descent
from core.ik.numerical.distinct_solutions import distances_to_branches
from core.ik.numerical.multistart import SAMPLE_SPACING
from core.ik.redundant.self_motion import self_motion
from core.ik.redundant.seven_joints import curve_through
from core.ik.task import task_for
from core.ik.turns import gaps
from core.model.arm import Arm

_SAME = 1e-3
_MERGED = 1e-6


def sides(arm: Arm, q: Floats) -> Indices:
    """A number for each posture that changes only at a singularity: its named branch, or its determinant's sign."""
    closed = solver_for(arm).closed_form
    if closed and closed.stable:
        return _named_places(arm, q)
    if arm.n == task_for(arm).freedoms == 6:
        return (np.linalg.det(arm.jacobian(q)) > 0).astype(np.intp)  # type: ignore[no-any-return]
    return np.zeros(len(q), np.intp)


def one_for_each_branch(arm: Arm, q: Floats) -> tuple[Floats, Indices]:
    """Of postures that are given best first, the first on each branch, and the numbers of those branches."""
    solver = solver_for(arm)
    if solver.closed_form:
        places = _named_places(arm, q)
        firsts = np.sort(np.unique(places, return_index=True)[1])
        return q[firsts], places[firsts]
    kept: list[Floats] = []
    while len(q) and len(kept) < len(solver.names):
        kept.append(q[0])
        others = q[1:][gaps(arm, q[1:], q[0]) > _SAME]
        q = others[~_on_branch_of(arm, q[0], others)] if len(others) else others
    return np.array(kept), np.arange(len(kept))


def _named_places(arm: Arm, q: Floats) -> Indices:
    """Merged branches go by the first of their names."""
    closed = solver_for(arm).closed_form
    assert closed
    distances = distances_to_branches(closed, q)
    return (distances <= distances.min(axis=1, keepdims=True) + _MERGED).argmax(axis=1)  # type: ignore[no-any-return]


def _on_branch_of(arm: Arm, posture: Floats, others: Floats) -> Flags:
    """Numbered solutions have no names. Two are on one branch if one leads to the other as the tool is turned."""
    task, pose = task_for(arm), arm.fk(posture)
    turned, errors = Descent(arm, float(task.counts_orientation), damping=1.0, goal=_MERGED).run(pose, others, 30)
    is_same = gaps(arm, turned, posture) < (SAMPLE_SPACING if task.redundant else _SAME)
    if task.has_self_motion and (curves := self_motion(arm, pose)):
        own = curve_through(arm, curves, posture)
        is_same |= np.array([curve_through(arm, curves, each) == own for each in turned]) & (errors <= _SAME)
    return is_same & (sides(arm, others) == sides(arm, posture[None]))  # type: ignore[no-any-return]
