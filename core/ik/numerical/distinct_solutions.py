"""From postures that were found one way or another to a list of distinct, numbered or named branches."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core.arrays import Flags, Floats, Indices
from core.ik.branches import Branches, ClosedForm
from core.ik.numerical.damped_least_squares import Descent, spread_starts
from core.ik.task import Task
from core.ik.turns import gaps, unwrapped
from core.model.arm import Arm, travel_scales

MOST_SOLUTIONS = 16
"""As many as six joints can have."""
NUMBERS: tuple[tuple[tuple[str, str], ...], ...] = tuple((("solution", str(i + 1)),) for i in range(MOST_SOLUTIONS))

_SINGULAR = 1e-5  # The Jacobian's smallest useful singular value, with lengths in arm sizes.
_SAME, _SAME_IF_SINGULAR = 1e-5, 1e-2
_TRIAL_SLIDE = 0.2  # How far along a singular direction the tool must stay put for it to be a continuum.
_FLAT = 1e-4  # A table with 3.1416 for pi has no true continuum, but one that leaves the tool this still.
_STANDS_STILL = 2e-3
_WRONG_SIDE = 0.5  # What it counts for, in radians, that a posture's determinant has another branch's sign.


class Listed(NamedTuple):
    """Postures, which of them are singular, and the branch number of each."""

    q: Floats
    singular: Flags
    places: Indices

    def first(self, count: int) -> "Listed":
        return Listed(self.q[:count], self.singular[:count], self.places[:count])


def is_singular(arm: Arm, task: Task, q: Floats) -> Flags:
    return task.weakest(arm, q) < _SINGULAR


def by_distance(arm: Arm, found: Floats, near: Floats) -> Floats:
    return found[np.argsort(np.linalg.norm(unwrapped(arm, found, near) - near, axis=1), kind="stable")]


def distinct(arm: Arm, task: Task, found: Floats, apart: float = _SAME) -> Listed:
    """Of solutions that are one and the same, or on one continuum, only the first is kept."""
    found = found[firsts(gaps(arm, found[:, None], found) <= apart)]
    weakest = task.weakest(arm, found)
    singular = weakest < _SINGULAR
    is_flat = (weakest < _FLAT) & (not task.redundant)
    if (singular | is_flat).sum() > 1:
        same = (gaps(arm, found[:, None], found) <= _SAME_IF_SINGULAR) & singular[:, None] & singular
        if is_flat.any():
            continuum = np.zeros_like(same)
            continuum[np.ix_(is_flat, is_flat)] = _on_one_continuum(arm, task, found[is_flat])
            same |= continuum
            singular |= continuum.diagonal()
        kept = firsts(same)
        found, singular = found[kept], singular[kept]
    # If there are too many, it is samples of a continuum that give way, all but the first.
    kept = np.sort(np.argsort(singular & (np.cumsum(singular) > 1), kind="stable")[:MOST_SOLUTIONS])
    return Listed(found[kept], singular[kept], np.arange(len(kept)))


def firsts(same: Flags) -> Flags:
    """Which items are not the `same` as one before them that is kept."""
    kept = np.ones(len(same), bool)
    for i in np.flatnonzero(same.sum(axis=1) > 1).tolist():
        if kept[i]:
            kept[i + 1 :] &= ~same[i, i + 1 :]
    return kept


def named(arm: Arm, closed: ClosedForm, listed: Listed, has_extra_places: bool) -> Listed:
    """Give each posture the place of its branch in `closed`, whose arm may differ a little from `arm`.

    Beside a singularity the two arms can disagree about which side a posture is on, so the sign of the true
    determinant counts too. A posture whose branch is taken gets a place after the named ones if there is
    room, as `has_extra_places` says, and is otherwise dropped.
    """
    q = listed.q
    if not len(q):
        return listed
    costs = distances_to_branches(closed, q)
    if arm.n == 6:
        is_other_side = np.sign(np.linalg.det(arm.jacobian(q)))[:, None] != _determinant_signs(closed)
        costs = costs + _WRONG_SIDE * (is_other_side & ~listed.singular[:, None])
    places: list[int] = []
    taken: set[int] = set()
    extra = iter(range(len(closed.names), MOST_SOLUTIONS) if has_extra_places else ())
    for row in costs:
        free = [b for b in np.argsort(row, kind="stable").tolist() if b not in taken]
        is_fair = bool(free) and row[free[0]] <= row.min() + _SAME_IF_SINGULAR + _WRONG_SIDE * has_extra_places
        places.append(free[0] if is_fair else next(extra, -1))
        taken.add(places[-1])
        if not has_extra_places:  # Where branches merge, one posture stands for them all.
            taken.update(np.flatnonzero(row <= row.min() + _SAME).tolist())
    kept = np.array(places) >= 0
    return Listed(q[kept], listed.singular[kept], np.array(places)[kept])


def as_branches(lists: Iterable[Listed], near: Floats, count: int) -> Branches:
    """`near` has a row for each pose, and fills the places that have no solution."""
    q = np.repeat(near[:, None], count, axis=1)
    valid, singular = np.zeros((2, *q.shape[:2]), bool)
    for i, listed in enumerate(lists):
        q[i, listed.places] = listed.q
        valid[i, listed.places] = True
        singular[i, listed.places] = listed.singular
    return Branches.of(q, valid, singular)


def _on_one_continuum(arm: Arm, task: Task, q: Floats) -> Flags:
    """Taken to be so where both postures can move with the tool still, and agree in the joints that stay put."""
    direction = np.linalg.svd(task.scaled_jacobian(arm, q))[2][:, -1]
    descent = Descent(arm, float(task.counts_orientation), goal=_FLAT * _TRIAL_SLIDE)
    moved, error = descent.run(arm.fk(q), q + _TRIAL_SLIDE * direction * travel_scales(arm), 30)
    is_free = (error <= _FLAT * _TRIAL_SLIDE) & (gaps(arm, moved, q) > _TRIAL_SLIDE / 5)
    stays = np.abs(moved - q) < _STANDS_STILL
    agree = np.abs(unwrapped(arm, q[:, None], q) - q) < _SAME_IF_SINGULAR
    return is_free[:, None] & is_free & (agree | ~(stays[:, None] | stays)).all(axis=2)


def distances_to_branches(closed: ClosedForm, q: Floats) -> Floats:
    """From each posture to each branch of the pose that it gives on the closed form's own arm."""
    return gaps(closed.arm, closed.solve(closed.arm.fk(q), q).q, q[:, None])


@lru_cache(maxsize=8)
def _determinant_signs(closed: ClosedForm) -> Floats:
    """The sign changes only at a singularity, so each branch has one."""
    arm = closed.arm
    postures = spread_starts(arm, 32)
    branches = closed.solve(arm.fk(postures), postures)
    return np.sign((np.sign(np.linalg.det(arm.jacobian(branches.q))) * branches.valid).sum(axis=0))  # type: ignore[no-any-return]
