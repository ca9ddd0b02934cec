"""Seven joints: one solution for each curve of self-motion."""

import numpy as np

from core import tolerances
from core.arrays import Floats
from core.ik.numerical.damped_least_squares import Descent
from core.ik.numerical.distinct_solutions import MOST_SOLUTIONS, NUMBERS, Listed, is_singular
from core.ik.numerical.multistart import Numerical
from core.ik.redundant.held_joint import held_joint_solver
from core.ik.redundant.self_motion import self_motion
from core.ik.redundant.tracing import SPACING
from core.ik.task import Task
from core.ik.turns import best_turns, gaps, unwrapped
from core.model.arm import Arm

_COST_OF_A_LIMIT = 1e6  # So that any posture within the limits comes before any that is not.
_NEWTON_STEPS = 3


class SevenJoints(Numerical):
    """Each curve gives its posture that is nearest to `near`: within the limits, or else least far past them."""

    method = "numerical, along each curve of self-motion"

    def __init__(self, arm: Arm, task: Task) -> None:
        super().__init__(arm, task)
        self.names = NUMBERS
        if held_joint_solver(arm):
            self.method = "closed form with one joint held, along each curve of self-motion"

    def _listed(self, pose: Floats, near: Floats) -> Listed:
        curves = self_motion(self.arm, pose)[:MOST_SOLUTIONS]
        q = nearest_on_curves(self.arm, pose, curves, near)
        # `near` itself may be a solution that no curve was traced through, as on a singular surface.
        own, error = Descent(self.arm).run(pose, near[None], 0)
        if error[0] <= tolerances.FREE:
            others = [gaps(self.arm, curve, near).min() > SPACING for curve in curves]
            q = np.vstack([own, q[others]])[:MOST_SOLUTIONS] if all(others) else _with_own(self.arm, q, curves, near)
        return Listed(q, is_singular(self.arm, self._task, q), np.arange(len(q)))


def onto_pose(arm: Arm, pose: Floats, q: Floats) -> Floats | None:
    """The solution that `q` leads to, if it leads to one."""
    found, error = Descent(arm).settle(pose, q[None], 30)
    return found[0] if error[0] <= tolerances.FREE else None


def posture_along(arm: Arm, pose: Floats, curve: Floats, share: float) -> Floats:
    """A `share`, from 0 to 1, of the way along a curve's rows."""
    between = np.array([np.interp(share * (len(curve) - 1), np.arange(len(curve)), column) for column in curve.T])
    exact = onto_pose(arm, pose, between)
    return curve[round(share * (len(curve) - 1))] if exact is None else exact


def share_along(arm: Arm, curve: Floats, q: Floats) -> float:
    """The inverse of `posture_along`, to the nearest row."""
    return float(gaps(arm, curve, q).argmin() / max(len(curve) - 1, 1))


def curve_through(arm: Arm, curves: list[Floats], q: Floats) -> int:
    """The index of the curve that passes nearest to `q`."""
    return int(np.argmin([gaps(arm, curve, q).min() for curve in curves]))


def nearest_on_curves(arm: Arm, pose: Floats, curves: list[Floats], near: Floats) -> Floats:
    """The best row of each curve, and then a slide from it along the curve, if that stays within the limits."""
    if not curves:
        return np.empty((0, arm.n))
    turned = best_turns(arm, np.concatenate(curves), near)
    costs = _costs(arm, turned, near)
    triples, first = [], 0
    for curve in curves:
        count = max(len(curve) - 1, 1)  # The last row of a closed curve is its first again.
        best = int(costs[first : first + len(curve)].argmin())
        triples.append([first + (best - 1) % count, first + best, first + (best + 1) % count])
        first += len(curve)
    before, rows, after = turned[np.transpose(triples)]
    slid = _nearest_on_parabolas(unwrapped(arm, before, rows), rows, unwrapped(arm, after, rows), near)
    rows = _improved(Descent(arm, damping=1e-3), pose, rows, slid, near)

    # A bounded descent finds a stretch within the limits that is shorter than the rows' spacing.
    inside = np.clip(rows, *arm.limits.T)
    starts = np.where(np.abs(inside - rows).max(axis=1, keepdims=True) < SPACING, inside, rows)
    return _improved(Descent(arm, bounded=True, damping=1e-3), pose, rows, starts, near)


def _nearest_on_parabolas(before: Floats, rows: Floats, after: Floats, near: Floats) -> Floats:
    """q(x) = row + x slope + x² bend / 2 passes through all three. Newton's method solves (near - q) · q' = 0."""
    slope, bend = (after - before) / 2, after - 2 * rows + before
    q, x = rows, np.zeros((len(rows), 1))
    for _ in range(_NEWTON_STEPS):
        tangent = slope + x * bend
        pull = ((near - q) * tangent).sum(axis=1, keepdims=True)
        stiffness = (tangent * tangent - (near - q) * bend).sum(axis=1, keepdims=True)
        x = np.clip(x + pull / np.maximum(stiffness, tolerances.NOISE), -1, 1)
        q = rows + x * slope + x * x * bend / 2
    return q


def _improved(descent: Descent, pose: Floats, rows: Floats, starts: Floats, near: Floats) -> Floats:
    """Each row gives way to the solution that its start leads to, if that is close by and costs less."""
    arm, costs = descent.arm, _costs(descent.arm, rows, near)
    tried = np.flatnonzero(_costs(arm, starts, near) < costs)
    if not len(tried):
        return rows
    found, error = descent.run(pose, starts[tried], 20)
    is_better = (error <= 1e-11) & (_costs(arm, found, near) < costs[tried])
    is_better &= gaps(arm, found, rows[tried]) < 2 * SPACING
    improved = rows.copy()
    improved[tried[is_better]] = found[is_better]
    return improved


def _with_own(arm: Arm, q: Floats, curves: list[Floats], near: Floats) -> Floats:
    if not arm.outside_limits(near).any():
        q[curve_through(arm, curves, near)] = near
    return q


def _costs(arm: Arm, q: Floats, near: Floats) -> Floats:
    excess = np.abs(q - np.clip(q, *arm.limits.T)).sum(axis=1)
    return np.linalg.norm(q - near, axis=1) + _COST_OF_A_LIMIT * (excess + (excess > 0))  # type: ignore[no-any-return]
