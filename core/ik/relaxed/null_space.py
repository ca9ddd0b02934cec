"""Lowering the cost of postures that meet a relaxed target, by Newton's method in the null space of what counts.

With C the rates at which the joints close the gap, P the projector onto its null space, and g the cost's gradient:

    multipliers  λ = -(C⁺)ᵀ g
    curvature    H = P (I + λ · d²(p, a)/dq²) P,    d²p/dq(i)dq(j) = w(i) × v(j) for i <= j, and likewise for a

Each margin is a one-sided spring, which is added to H while the step would press on it. The gap that a step opens is
closed again, and the step is taken only if the cost has fallen and the posture is still on its branch.
"""

from collections.abc import Callable

import numpy as np

from core import tolerances
from core.arrays import Flags, Floats, Indices, cross
from core.ik.relaxed import cost
from core.ik.relaxed.target import RelaxedTarget, linearised
from core.ik.task import task_for
from core.ik.turns import best_turns
from core.model.arm import Arm

_STEPS = 50
_LONGEST_STEP = 0.6
_SETTLED = 1e-6
_NULL = 1e-4  # A motion that opens the gap more slowly than this keeps it closed.
_LEAST_CURVATURE = 0.05
_SPRING_ROUNDS = 5
_NUDGE = 1e-6
_CLOSING_STEPS = 5
_CLOSED = 1e-11
_HELD = 1e-3  # The share in closing the gap that a joint takes while it is inside its margin.
_MERGED = 0.03


def slid(
    target: RelaxedTarget, poses: Floats, starts: Floats, near: Floats, sides: Callable[[Floats], Indices], slack: float
) -> Floats:
    """(S, n) starts, each of which meets its own of `poses` -> the postures that they lead to.

    `sides` gives each posture a number that it must keep. The direction may change by `slack`.
    A start that joins a better one is left there.
    """
    arm = target.arm
    q = starts.copy()
    costs, own_sides = cost.costs(arm, q, near), sides(q)
    longest = np.full(len(q), _LONGEST_STEP)
    live = np.arange(len(q))
    for _ in range(_STEPS):
        if not len(live):
            break
        step = _step(target, poses[live], q[live], near, longest[live])
        trial, is_closed = _closed(target, poses[live], q[live] + step, slack)
        trial = best_turns(arm, trial, near)
        trial_costs = cost.costs(arm, trial, near)
        is_better = is_closed & (trial_costs < costs[live]) & (sides(trial) == own_sides[live])
        q[live[is_better]], costs[live[is_better]] = trial[is_better], trial_costs[is_better]

        length = np.abs(step).max(axis=1)
        longest[live] = np.where(is_better, np.minimum(2 * longest[live], _LONGEST_STEP), length / 3)
        is_beside = (np.abs(q[live, None] - q).max(axis=2) < _MERGED) & (own_sides[live, None] == own_sides)
        has_joined = (is_beside & (costs < costs[live, None])).any(axis=1)
        live = live[(length > _SETTLED) & ~has_joined]
    return q


def _step(target: RelaxedTarget, poses: Floats, q: Floats, near: Floats, longest: Floats) -> Floats:
    arm = target.arm
    identity = np.eye(arm.n)
    _, rates, w = linearised(arm, target.pointing, q, poses)
    squares, motions = np.linalg.eigh(rates.swapaxes(1, 2) @ rates)
    is_null = squares < _NULL**2
    keeping = (motions * is_null[:, None]) @ motions.swapaxes(1, 2)
    inverse = (motions * (~is_null / np.maximum(squares, _NULL**2))[:, None]) @ motions.swapaxes(1, 2)

    pressed, slopes, stiffness = _springs(arm, q)
    gradient = q - near - _times(slopes.swapaxes(1, 2), stiffness * np.maximum(pressed, 0))
    multipliers = -_times(rates @ inverse, gradient)
    upper = np.triu(sum(cross(multipliers[:, None, part], w) @ rates[:, part] for part in (slice(3), slice(3, 6))))
    bending = upper + np.triu(upper, 1).swapaxes(1, 2)
    # Away from a minimum the curvature can be negative. Taking its size keeps the step going downhill.
    curvatures, axes = np.linalg.eigh(identity + keeping @ bending @ keeping)
    hessian = (axes * np.maximum(np.abs(curvatures), _LEAST_CURVATURE)[:, None]) @ axes.swapaxes(1, 2)
    slopes, pull = slopes @ keeping, _times(keeping, near - q)

    # The springs that are pressed can change from round to round, so the best round is kept.
    step, steps, models = np.zeros_like(q), [], []
    for _ in range(_SPRING_ROUNDS):
        acting = slopes.swapaxes(1, 2) * (stiffness * (pressed > _times(slopes, step)))[:, None]
        step = np.linalg.solve(hessian + acting @ slopes, (pull + _times(acting, pressed))[..., None])[..., 0]
        capped = step * (longest / np.maximum(np.abs(step).max(axis=1), longest))[:, None]
        springs = stiffness * np.maximum(pressed - _times(slopes, capped), 0) ** 2
        steps.append(capped)
        models.append((capped * (_times(hessian, capped) - 2 * pull)).sum(axis=1) + springs.sum(axis=1))
    return np.array(steps)[np.argmin(models, axis=0), np.arange(len(q))]  # type: ignore[no-any-return]


def _springs(arm: Arm, q: Floats) -> tuple[Floats, Floats, Floats]:
    """The cost's K margins and walls: how far each is pressed (S, K), how the joints ease it (S, K, n), its weight."""
    identity = np.eye(arm.n)
    low, high = np.clip(arm.limits.T, -tolerances.LARGEST, tolerances.LARGEST)
    room = np.hstack([q - low, high - q])
    margins = np.tile(cost.limit_margins(arm), 2)
    inwards = np.broadcast_to(np.vstack([identity, -identity] * 2), (len(q), 4 * arm.n, arm.n))

    task = task_for(arm)
    mobility, rising = task.mobility(arm, q), np.zeros_like(q)
    is_close = mobility < 3 * cost.SINGULAR_MARGIN
    if is_close.any():
        nudged = task.mobility(arm, q[is_close, None] + _NUDGE * identity)
        rising[is_close] = (nudged - mobility[is_close, None]) / _NUDGE

    pressed = np.column_stack([margins - room, cost.WALL_INSET - room, cost.SINGULAR_MARGIN - mobility])
    walls = np.full(2 * arm.n, cost.WALL_WEIGHT)
    stiffness = np.hstack([cost.MARGIN_WEIGHT / margins**2, walls, cost.MARGIN_WEIGHT / cost.SINGULAR_MARGIN**2])
    return pressed, np.hstack([inwards, rising[:, None]]), stiffness


def _closed(target: RelaxedTarget, poses: Floats, q: Floats, slack: float) -> tuple[Floats, Flags]:
    """Back onto the target by the least motion. With slack in the direction, the position is then closed alone."""
    arm = target.arm
    shares = np.where(cost.room(arm, q) < cost.limit_margins(arm), _HELD, 1.0)
    stages = [(target.pointing, slack**2), (np.zeros(3), 0.0)] if slack else [(target.pointing, 0.0)]
    for pointing, least_damping in stages:
        for _ in range(_CLOSING_STEPS):
            gap, rates, _ = linearised(arm, pointing, q, poses)
            squared = (gap * gap).sum(axis=1)
            if squared.max() < tolerances.NOISE**2:
                break
            shared = rates.swapaxes(1, 2) * shares[..., None]
            damping = (_HELD * squared + 1e3 * least_damping + 1e-13)[:, None, None] * np.eye(6)
            q = q + (shared @ np.linalg.solve(rates @ shared + damping, gap[..., None]))[..., 0]
    gap = np.abs(linearised(arm, target.pointing, q, poses)[0])
    return q, (gap[:, :3].max(axis=1) <= _CLOSED) & (gap[:, 3:].max(axis=1) <= _CLOSED + slack)


def _times(matrices: Floats, vectors: Floats) -> Floats:
    return (matrices @ vectors[..., None])[..., 0]
