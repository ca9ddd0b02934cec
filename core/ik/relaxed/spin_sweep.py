"""A free spin on six joints with a closed form: each branch's cost is a function of one angle.

It is sampled all the way round, and then ever more finely about each dip. Where a branch does not reach, the distance
by which it misses stands for its cost. So a stretch of spins that is narrower than the samples shows as a dip too.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Flags, Floats, Indices
from core.ik.branches import ClosedForm
from core.ik.numerical.distinct_solutions import Listed
from core.ik.relaxed.cost import joint_costs, singular_costs
from core.ik.relaxed.target import RelaxedTarget
from core.ik.turns import best_turns
from core.model.arm import Arm

_SPINS = np.linspace(0, 2 * np.pi, 90, endpoint=False)
_FINER = np.linspace(-1, 1, 17)
_ROUNDS = 4
_DIPS = 4  # For each branch.
_OUT_OF_REACH = 1e30
_MERGED = 1e3  # Merged roots may miss by the tolerance of reach, so they are a last resort.


class _Samples(NamedTuple):
    q: Floats
    singular: Flags
    costs: Floats


def swept(closed: ClosedForm, target: RelaxedTarget, near: Floats) -> Listed:
    """Singularities are slow to measure, so they count only for a branch whose best posture is otherwise near one."""
    listed = _best_spins(closed, target, near, np.arange(len(closed.names)), counts_singularities=False)
    is_close = singular_costs(closed.arm, listed.q) > 0
    if not is_close.any():
        return listed
    again = _best_spins(closed, target, near, listed.places[is_close], counts_singularities=True)
    rows = np.searchsorted(listed.places, again.places)
    before = _full_costs(closed.arm, listed.q[rows], listed.singular[rows], near)
    is_better = _full_costs(closed.arm, again.q, again.singular, near) < before
    listed.q[rows[is_better]], listed.singular[rows[is_better]] = again.q[is_better], again.singular[is_better]
    return listed


def _full_costs(arm: Arm, q: Floats, singular: Flags, near: Floats) -> Floats:
    return joint_costs(arm, q, near) + singular_costs(arm, q) + _MERGED * singular


def _best_spins(
    closed: ClosedForm, target: RelaxedTarget, near: Floats, branches: Indices, counts_singularities: bool
) -> Listed:
    def sample(spins: Floats, places: Indices) -> _Samples:
        """A row of `spins` for each of `places`, or one row for them all."""
        poses = target.spun(spins.ravel())
        roots = closed.solve(poses, near[None])
        own = np.arange(spins.size).reshape(spins.shape), places[:, None]
        q, valid, singular = best_turns(closed.arm, roots.q[own], near), roots.valid[own], roots.singular[own]
        costs = joint_costs(closed.arm, q, near)
        if counts_singularities:
            costs[valid] = _full_costs(closed.arm, q[valid], singular[valid], near)
        if not valid.all():
            gaps = closed.arm.fk(q[~valid]) - poses[np.broadcast_to(own[0], valid.shape)[~valid]]
            costs[~valid] = _OUT_OF_REACH * (1 + np.linalg.norm(gaps, axis=(1, 2)))
        return _Samples(q, singular, costs)

    rows, columns = _dips(sample(_SPINS[None], branches).costs)
    places, spins, step = branches[rows], _SPINS[columns], _SPINS[1]
    if not len(places):
        return Listed(np.empty((0, 6)), np.empty(0, bool), places)
    each = np.arange(len(places))
    for _ in range(_ROUNDS):
        tried = spins[:, None] + step * _FINER
        costs = sample(tried, places).costs
        spins = tried[each, costs.argmin(axis=1)]
        step *= _FINER[1] - _FINER[0]

    last = sample(np.column_stack([_vertices(tried, costs), spins]), places)
    q, singular, costs = (values[each, last.costs.argmin(axis=1)] for values in last)
    order = np.argsort(costs)
    order = order[costs[order] < _OUT_OF_REACH]
    best = order[np.unique(places[order], return_index=True)[1]]
    return Listed(q[best], singular[best], places[best])


def _dips(costs: Floats) -> tuple[Indices, Indices]:
    """The lowest few local minima of each row, less those that miss by too much to reach between the samples."""
    before, after = np.roll(costs, 1, axis=1), np.roll(costs, -1, axis=1)
    may_reach = costs - _OUT_OF_REACH <= 2 * (np.maximum(before, after) - costs)
    is_beside_reach = np.minimum(before, after) < _OUT_OF_REACH
    is_dip = (costs <= before) & (costs <= after) & (may_reach | is_beside_reach)
    lowest = np.argsort(np.where(is_dip, costs, np.inf), axis=1)[:, :_DIPS]
    rows, ranks = np.nonzero(np.take_along_axis(is_dip, lowest, axis=1))
    return rows, lowest[rows, ranks]


def _vertices(spins: Floats, costs: Floats) -> Floats:
    """Of the parabola through the first, middle and last samples of each row."""
    middle = len(_FINER) // 2
    before, at, after = costs[:, [0, middle, -1]].T
    bend = before - 2 * at + after
    shift = np.divide(before - after, 2 * bend, out=np.zeros_like(bend), where=bend > 0)
    return spins[:, middle] + np.clip(shift, -1, 1) * (spins[:, -1] - spins[:, middle])  # type: ignore[no-any-return]
