"""Postures that meet a relaxed target, spread over its branches and its freedom."""

from dataclasses import replace

import numpy as np

from core import tolerances
from core.arrays import Floats
from core.ik.families import solver_for
from core.ik.numerical.damped_least_squares import spread_starts
from core.ik.numerical.task_priority import position_first
from core.ik.relaxed.target import RelaxedTarget
from core.ik.task import task_for
from core.ik.turns import best_turns

_SPREAD = 64
_POSES_IF_CLOSED_FORM = 48
_POSES_OTHERWISE = 8
_STEPS = 30
_EXACT = 1e-10


def meeting(target: RelaxedTarget, near: Floats) -> Floats:
    """Roots that miss are brought onto the target too, since it may be in reach only between the poses tried."""
    anywhere = _onto(target, np.vstack([near, _roots(target, near)]), bounded=False)
    inside = _onto(target, np.vstack([near, spread_starts(target.arm, _SPREAD)]), bounded=True)
    return np.vstack([anywhere, inside])


def _onto(target: RelaxedTarget, guesses: Floats, bounded: bool) -> Floats:
    """Only a target at the very edge of reach needs the allowance."""
    q, errors = target.descent(bounded=bounded).settle(target.pose, guesses, _STEPS)
    return q[errors <= (_EXACT if (errors <= _EXACT).any() else tolerances.REACH)]


def pointing_nearest(target: RelaxedTarget, near: Floats) -> Floats:
    """For four or five joints: at the position, and pointing as nearly the right way as any posture around them.

    `position_first` raises trace(R R*ᵀ). With only the pointing axis kept in R*, that is a · a*.
    """
    arm = target.arm
    aim = target.pose.copy()
    aim[:3, :3] = np.outer(target.direction, target.pointing)
    guesses = np.vstack([near, spread_starts(arm, _SPREAD // 2), _roots(target, near)])
    found = []
    for bounded in (False, True):
        descent = replace(target.descent(0.3, bounded), stall=0.01)
        starts = descent.run(target.pose, best_turns(arm, guesses, near), 20)[0]
        q, reaches = position_first(arm, aim, starts, bounded)
        found.append(q[reaches])
    if not any(map(len, found)):
        return meeting(target.position_alone(), near)
    return np.vstack(found)


def _roots(target: RelaxedTarget, near: Floats) -> Floats:
    """The ordinary solver's, over a spread of the poses that the target allows."""
    arm = target.arm
    solver, task = solver_for(arm), task_for(arm)
    closed = solver.closed_form
    if closed is None and not solver.complete:
        return np.random.default_rng(0).uniform(-np.pi, np.pi, (_SPREAD, arm.n)) * ~arm.prismatic + arm.home
    count = _POSES_IF_CLOSED_FORM if closed and not target.counts_direction else _POSES_OTHERWISE
    if target.counts_direction:
        poses = target.spun(np.linspace(0, 2 * np.pi, count, endpoint=False))
    else:
        poses = np.concatenate([target.pose[None], task.spread_poses(arm, target.pose[None, :3, 3], count)[0]])
    if closed:
        return closed.solve(poses, near[None]).q.reshape(-1, arm.n)
    roots = solver.survey(poses, near[None])
    return np.vstack([roots.q[roots.valid], spread_starts(arm, _SPREAD // 2)])
