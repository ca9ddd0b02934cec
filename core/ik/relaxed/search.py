"""The best posture of each branch for a relaxed target."""

import numpy as np

from core import tolerances
from core.arrays import Floats, Indices
from core.ik.branches import ClosedForm
from core.ik.families import solver_for
from core.ik.numerical.distinct_solutions import Listed, firsts, is_singular
from core.ik.relaxed import starts
from core.ik.relaxed.cost import costs, room
from core.ik.relaxed.naming import one_for_each_branch, sides
from core.ik.relaxed.null_space import slid
from core.ik.relaxed.spin_sweep import swept
from core.ik.relaxed.target import RelaxedTarget
from core.ik.task import task_for
from core.ik.task.heading import HeadingTask
from core.ik.task.nearest_orientation import NearestOrientationTask
from core.ik.turns import best_turns, gaps
from core.model.arm import Arm

_MET = 1e-9
_ROUNDED_SLACK = 2e-5  # How far the roll of a rounded table, as with 1.5708, may swing the way that the tool points.
_AS_WELL_AIMED = 1e-4
_STARTS_APART = 0.4
_STARTS_FOR_A_NAME, _STARTS_OTHERWISE = 20, 96


def controlled(target: RelaxedTarget) -> RelaxedTarget:
    """As much of the target as the arm controls. A heading turns a about its axis z, and best by

    atan2(z · (a × a*), a · a* - (z · a)(z · a*))
    """
    task = task_for(target.arm)
    if not task.counts_orientation:
        return target.position_alone()
    if not isinstance(task, HeadingTask):
        return target
    at_rest, wanted = task.rest[:3, :3] @ target.pointing, target.direction
    sine = task.axis @ np.cross(at_rest, wanted)
    cosine = at_rest @ wanted - (task.axis @ at_rest) * (task.axis @ wanted)
    pose = task.with_heading(target.pose, np.array(np.arctan2(sine, cosine)))
    is_along_axis = np.linalg.norm(np.cross(task.axis, [at_rest, wanted]), axis=1).min() < _ROUNDED_SLACK / 2
    return RelaxedTarget(target.arm, pose, target.pointing * (not is_along_axis))


def leaves_freedom(target: RelaxedTarget) -> bool:
    """Whether a `controlled` target leaves the arm any more choice than its whole pose does."""
    task = task_for(target.arm)
    if task.redundant:
        return True
    return not target.counts_direction if isinstance(task, HeadingTask) else task.counts_orientation


def is_met_by(target: RelaxedTarget, q: Floats) -> bool:
    """Within the limits."""
    arm = target.arm
    is_there = target.position_errors(q) <= _MET * arm.size
    return bool(is_there and target.direction_errors(q) <= _MET + _slack(arm) and (room(arm, q) >= 0).all())


def best_of_each_branch(target: RelaxedTarget, near: Floats) -> Listed:
    """For a `controlled` target. If `near` meets it within the limits, then `near` stands for its own branch."""
    arm = target.arm
    solver, task = solver_for(arm), task_for(arm)
    keeps_near = is_met_by(target, near)
    if isinstance(solver, ClosedForm) and task.controls == "pose" and target.counts_direction:
        listed = swept(solver, target, near)
        return _with_near(arm, listed, near) if keeps_near else listed

    q = _searched(target, near)
    if keeps_near:
        q = np.vstack([near, q])
    if not len(q):
        return Listed(q, np.zeros(0, bool), np.zeros(0, np.intp))
    q, places = one_for_each_branch(arm, q)
    return Listed(q, is_singular(arm, task, q), places)


def _with_near(arm: Arm, listed: Listed, near: Floats) -> Listed:
    roots = solver_for(arm).solve(arm.fk(near)[None], near[None])
    place = np.where(roots.valid[0], gaps(arm, roots.q[0], near), np.inf).argmin()
    others = listed.places != place
    return Listed(
        np.vstack([near, listed.q[others]]),
        np.hstack([roots.singular[0, place], listed.singular[others]]),
        np.hstack([place, listed.places[others]]),
    )


def _searched(target: RelaxedTarget, near: Floats) -> Floats:
    """Postures that no small change improves, best first."""
    arm = target.arm
    may_miss = target.counts_direction and isinstance(task_for(arm), NearestOrientationTask)
    q = starts.pointing_nearest(target, near) if may_miss else starts.meeting(target, near)
    if not len(q):
        return q
    q = best_turns(arm, q, near)
    if may_miss and (is_aimed := target.direction_errors(q) <= tolerances.ORIENTATION).any():
        q = q[is_aimed]
    q = _thinned(arm, q[_ranked(target, q, near)])

    # An arm that cannot point the right way holds the best direction that it has found.
    poses = arm.fk(q) if may_miss else np.tile(target.pose, (len(q), 1, 1))
    poses[:, :3, 3] = target.pose[:3, 3]
    q = slid(target, poses, q, near, lambda trial: sides(arm, trial), _slack(arm) * may_miss)
    return q[_ranked(target, q, near)]


def _ranked(target: RelaxedTarget, q: Floats, near: Floats) -> Indices:
    """Within the limits first, then pointing best, then cheapest."""
    errors = target.direction_errors(q)
    misses = np.rint((errors - errors.min()) / _AS_WELL_AIMED)
    return np.lexsort((costs(target.arm, q, near), misses, target.arm.outside_limits(q).any(axis=1)))


def _thinned(arm: Arm, q: Floats) -> Floats:
    """On each side, the first few that are well apart."""
    closed = solver_for(arm).closed_form
    count = _STARTS_FOR_A_NAME if closed and closed.stable else _STARTS_OTHERWISE
    own = sides(arm, q)
    groups = [q[own == side] for side in np.unique(own)]
    return np.vstack(
        [each[firsts(np.abs(each[:, None] - each).max(axis=2) < _STARTS_APART)][:count] for each in groups]
    )


def _slack(arm: Arm) -> float:
    closed = solver_for(arm).closed_form
    is_exact = closed is not None and closed.arm is arm
    return _ROUNDED_SLACK if isinstance(task_for(arm), NearestOrientationTask) and not is_exact else 0.0
