"""The public face of inverse kinematics."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from core import tolerances
from core.arrays import Flags, Floats
from core.checks import as_pose, as_poses, rigid_poses
from core.ik import reasons
from core.ik.branches import Solver
from core.ik.families import solver_for
from core.ik.free_joints import settle_free_joints
from core.ik.nearest import Attempt, nearest_attempt
from core.ik.relaxed import refusals, search
from core.ik.relaxed.target import Free, RelaxedTarget, relaxed_target
from core.ik.task import task_for
from core.ik.task.nearest_orientation import NearestOrientationTask
from core.ik.turns import best_turns, unwrapped
from core.model.arm import Arm
from core.model.kinematics.poses import distances

_CHUNK = 3000  # Poses at a time: enough to hide numpy's overhead, few enough to need little memory.


@dataclass(frozen=True, eq=False)
class Solution:
    """One way to reach a pose.

    Attributes:
        q: the joints, shape (n,), each on its turn nearest to `near` that the limits allow.
        label: the branch's name, such as "shoulder left, elbow up, wrist flip".
        parts: the same as (part, word) pairs.
        branch: its number, from 0. It is the second index of `solve_ik_batch`.
        broken_limits: indices, from 0, of the joints that are outside their limits.
        singular: whether branches merge here, or a joint is free.
        distance: the norm of `q - near`.
        rotation_error: radians from the orientation asked for; 0 if it is met. With the spin free, from the direction.
    """

    q: Floats
    label: str
    parts: tuple[tuple[str, str], ...]
    branch: int
    broken_limits: tuple[int, ...]
    singular: bool
    distance: float
    rotation_error: float = 0.0

    @property
    def within_limits(self) -> bool:
        return not self.broken_limits


@dataclass(frozen=True, eq=False)
class IkResult:
    """`solutions` has one entry for each branch: those within limits first, then nearest first.

    Where four or five joints cannot take the orientation, those that come nearest to it are first.
    """

    solutions: list[Solution]
    _arm: Arm = field(repr=False)
    _pose: Floats = field(repr=False)
    _near: Floats = field(repr=False)
    _relaxed: RelaxedTarget | None = field(default=None, repr=False)

    @cached_property
    def nearest(self) -> Attempt | None:
        """When the pose is out of reach, the closest attempt; else None. Worked out when first read."""
        if self.solutions:
            return None
        if self._relaxed:
            return refusals.nearest_attempt(self._relaxed, self._near)
        return nearest_attempt(self._arm, self._pose, self._near)

    @property
    def note(self) -> str | None:
        """If four or five joints cannot take the orientation, that and how far the best of them is off; else None.

        With the spin free, it also says if that is about another axis than z.
        """
        if not self.solutions:
            return None
        if self._relaxed:
            return refusals.direction_note(self._relaxed, self.solutions[0].q)
        return reasons.orientation_note(self._arm, self.solutions[0].q, self._pose)

    @cached_property
    def reason(self) -> str | None:
        """Why no solution can be used, or None if one can."""
        if self.nearest and self._relaxed:
            return refusals.out_of_reach(self._relaxed, self._near, self.nearest)
        if self.nearest:
            return reasons.out_of_reach(self._arm, self._pose, self._near, self.nearest)
        if self.solutions[0].within_limits:
            return None
        q = np.array([solution.q for solution in self.solutions])
        return refusals.all_past_limits(self._relaxed, q) if self._relaxed else reasons.all_past_limits(self._arm, q)


@dataclass(frozen=True, eq=False)
class IkBatch:
    """Every branch of N poses.

    Attributes:
        q: shape (N, B, n). Finite everywhere, but meaningful only where `valid`.
        valid: shape (N, B). The branch reaches the pose, limits aside. Merged branches count once.
        labels: the B branches' names.
    """

    q: Floats
    valid: Flags
    labels: tuple[str, ...]


def solve_ik(
    arm: Arm, pose: ArrayLike, near: ArrayLike | None = None, free: Literal["spin", "orientation"] | None = None
) -> IkResult:
    """Find every way to put the tool at `pose`, a 4x4 in the world.

    `near` orders the solutions, picks whole turns and holds any free joint. It defaults to zeros,
    brought within the limits.

    With `free="spin"`, only the tool point and the way that the tool points count. With `free="orientation"` only the
    tool point does, and `pose` may be a position. Each branch is then as near to `near` as it can be. It is within the
    limits if it can be, and keeps a little way off them and off singularities. If `near` is within the limits and
    meets the target already, it is the first solution.
    """
    if free is not None:
        return _solve_relaxed(arm, pose, _near_or_default(arm, near), free)
    target = as_pose(pose).copy()
    here = _near_or_default(arm, near)
    q, valid, singular = _branches(arm, target, here)
    places = valid.nonzero()[0].tolist()
    solutions = _solutions(arm, q, here, places, places, singular, _rotation_errors(arm, q, target))
    return IkResult(solutions, arm, target, here)


def _solve_relaxed(arm: Arm, pose: ArrayLike, near: Floats, free: Free) -> IkResult:
    asked = relaxed_target(arm, pose, free, near)
    target = search.controlled(asked)
    if search.leaves_freedom(target):
        q, singular, places = search.best_of_each_branch(target, near)
    else:
        q, valid, singular = _branches(arm, target.pose, near)
        q, singular, places = q[valid], singular[valid], valid.nonzero()[0]
        if len(q) and search.is_met_by(target, near):
            q[np.linalg.norm(q - near, axis=1).argmin()] = near
    errors = _noticeable(asked.direction_errors(q)) if len(q) else []
    solutions = _solutions(arm, q, near, range(len(q)), places.tolist(), singular, errors)
    return IkResult(solutions, arm, asked.pose, near, asked)


def _branches(arm: Arm, target: Floats, near: Floats) -> tuple[Floats, Flags, Flags]:
    """The (B, n) joints of each branch, which of them are valid, and which singular."""
    solver = solver_for(arm)
    branches = solver.solve(target[None], near[None])
    q, valid = branches.q[0], branches.valid[0]
    if branches.free.any():
        q, valid = settle_free_joints(solver.follower, target, near, branches)
    return best_turns(arm, q, near), valid, branches.singular[0]


def _solutions(
    arm: Arm, q: Floats, near: Floats, rows: Sequence[int], places: Sequence[int], singular: Flags, errors: list[float]
) -> list[Solution]:
    """Those `rows` of `q`, `singular` and `errors`, as the branches `places`, best first."""
    solver = solver_for(arm)
    q.flags.writeable = False
    low, high = arm.limits.T
    outside = ((q < low) | (q > high)).tolist()
    from_near = np.sqrt(((q - near) ** 2).sum(axis=1)).tolist()
    solutions = [
        Solution(
            q[row],
            _label(solver, branch),
            solver.names[branch],
            branch,
            tuple(j for j, broken in enumerate(outside[row]) if broken),
            bool(singular[row]),
            from_near[row],
            errors[row],
        )
        for row, branch in zip(rows, places, strict=True)
    ]
    solutions.sort(key=lambda solution: (not solution.within_limits, turn_rank(arm, solution), solution.distance))
    return solutions


def solve_ik_batch(arm: Arm, poses: ArrayLike) -> IkBatch:
    """Find every branch of each of N poses, given with shape (N, 4, 4)."""
    targets = as_poses(poses)
    solver = solver_for(arm)
    near = _default_near(arm)[None]
    count = len(solver.names)
    q, valid = np.empty((len(targets), count, arm.n)), np.empty((len(targets), count), bool)
    for first in range(0, len(targets), _CHUNK):
        chunk = slice(first, first + _CHUNK)
        rigid = rigid_poses(targets[chunk], first)
        branches = solver.solve(rigid, near)
        q[chunk], valid[chunk] = branches.q, branches.valid
        for i in np.flatnonzero((branches.free & ~branches.reaches).any(axis=1)):
            alone = solver.solve(rigid[i : i + 1], near)
            q[first + i], valid[first + i] = settle_free_joints(solver.follower, rigid[i], near[0], alone)
    return IkBatch(q, valid, tuple(_label(solver, b) for b in range(count)))


def closest_to(arm: Arm, solutions: Sequence[Solution], q: Floats) -> Solution:
    """Whole turns and limits aside."""
    return min(solutions, key=lambda solution: float(np.abs(unwrapped(arm, solution.q, q) - q).sum()))


def solution_at(arm: Arm, q: Floats) -> Solution:
    """The posture `q` as a solution of its own pose, which gives its branch."""
    return _solution_at(arm, tuple(np.asarray(q, float).tolist()))


@lru_cache(maxsize=8)
def _solution_at(arm: Arm, values: tuple[float, ...]) -> Solution:
    """A drag asks about the same posture in every frame."""
    q = np.array(values)
    return closest_to(arm, solve_ik(arm, arm.fk(q), q).solutions, q)


def turn_rank(arm: Arm, solution: Solution) -> float:
    """Lower is nearer to the orientation. It is 0 wherever that is taken, or does not count."""
    is_off = solution.rotation_error > tolerances.ORIENTATION and isinstance(task_for(arm), NearestOrientationTask)
    return round(solution.rotation_error, 4) if is_off else 0.0


def _rotation_errors(arm: Arm, q: Floats, target: Floats) -> list[float]:
    if task_for(arm).controls == "pose":
        return [0.0] * len(q)
    return _noticeable(distances(arm.fk(q), target)[1])


def _noticeable(errors: Floats) -> list[float]:
    return np.where(errors > tolerances.REACH, errors, 0.0).tolist()  # type: ignore[no-any-return]


def _near_or_default(arm: Arm, near: ArrayLike | None) -> Floats:
    return _default_near(arm) if near is None else arm.posture(near, "near").copy()


def _default_near(arm: Arm) -> Floats:
    return np.clip(0.0, *arm.limits.T)  # type: ignore[no-any-return]


def _label(solver: Solver, branch: int) -> str:
    return ", ".join(map(" ".join, solver.names[branch])) or "only solution"
