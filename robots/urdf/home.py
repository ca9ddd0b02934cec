"""A home and a first target, for an arm whose zero may be singular or outside its limits."""

import numpy as np

from core.arrays import Floats
from core.collision.contact import find_contacts
from core.ik.task import task_for
from core.model.arm import Arm, skeleton_of, travel_scales
from core.model.shapes.body import body_of

_ROUND_ANGLES = np.radians([0, 0, 0, 30, -30, 45, -45, 60, -60, 90, -90, 90, -90, 120, -120, 135, -135, 180, -180, 270])
_SWING, _NUDGES = np.radians(115), np.radians([-20, -10, 10, 20])
_MARGIN = 0.08  # Of a joint's range, kept clear at each end.
_TRIED, _IMPROVED = 2000, 30
_SPARES_APART = 20  # If all the improved postures make contact, these are tried, from the best down.
_CLEAR_ENOUGH = 0.55  # Of the best that any of the postures has.
_HEIGHT, _OUT = 0.35, 0.4  # Of the tool, in arm sizes.


def good_home(arm: Arm) -> Floats:
    """Of many postures in round angles, one that is far from singular, with its elbow up and its tool out and down."""
    chance, values = np.random.default_rng(0), [values_to_try(arm, j) for j in range(arm.n)]
    postures = np.stack([chance.choice(each, _TRIED) for each in values], axis=1)
    clear_enough = _CLEAR_ENOUGH * max(task_for(arm).mobility(arm, postures).max(), 1e-12)
    ranked = postures[np.argsort(-posture_scores(arm, postures, clear_enough), kind="stable")]
    best = ranked[:_IMPROVED]
    for j in [*range(arm.n)] * 2:  # Each is improved a joint at a time.
        trials = np.repeat(best[:, None], len(values[j]), axis=1)
        trials[..., j] = values[j]
        scores = posture_scores(arm, trials.reshape(-1, arm.n), clear_enough).reshape(trials.shape[:2])
        best = trials[np.arange(len(best)), scores.argmax(axis=1)]
    best = np.vstack(
        [best[np.argsort(-posture_scores(arm, best, clear_enough), kind="stable")], ranked[::_SPARES_APART]]
    )
    return _first_clear(arm, best[task_for(arm).mobility(arm, best) > clear_enough / 3], best[0])


def first_target(arm: Arm, home: Floats) -> Floats:
    """A posture a little unlike home, and swung round to where the first view sees it from the side."""
    postures = home + np.random.default_rng(0).choice(_NUDGES, (_IMPROVED, arm.n)) * travel_scales(arm) / (
        1 + 3 * arm.prismatic
    )
    if not arm.prismatic[0]:
        postures[:, 0] = home[0] + _SWING * np.copysign(1, skeleton_of(arm).axes[0, 2])
    postures = np.clip(postures, *(arm.ranges.mean(axis=1) + np.outer([-0.48, 0.48], np.ptp(arm.ranges, axis=1))))
    scores = posture_scores(arm, postures, max(float(task_for(arm).mobility(arm, home)), 1e-12))
    ranked = postures[np.argsort(scores, kind="stable")[::-1]]
    return _first_clear(arm, ranked, ranked[0])


def _first_clear(arm: Arm, postures: Floats, otherwise: Floats) -> Floats:
    return next((q for q in postures if find_contacts(arm, q) == [None]), otherwise)


def posture_scores(arm: Arm, postures: Floats, clear_enough: float) -> Floats:
    """Lengths are in arm sizes, from the foot of joint 1."""
    frames = body_of(arm).motions(postures)
    hubs = np.einsum("sjab,jb->sja", frames[:, :-1, :3, :3], skeleton_of(arm).arrivals[:-1]) + frames[:, :-1, :3, 3]
    chain = np.concatenate([hubs, arm.fk(postures)[:, None, :3, 3]], axis=1) - skeleton_of(arm).arrivals[0]
    chain /= arm.size
    tool, steps = chain[:, -1], np.diff(chain, axis=1)
    mean_height = (np.linalg.norm(steps, axis=2) * (chain[:, 1:, 2] + chain[:, :-1, 2]) / 2).sum(axis=1)
    from_zero = np.where(arm.prismatic, 0, postures - np.clip(0, *arm.ranges.T))

    scores = 1.6 * np.minimum(task_for(arm).mobility(arm, postures) / clear_enough, 1)
    scores += 6 * mean_height
    scores -= 6 * np.abs(tool[:, 2] - _HEIGHT)
    scores += 2 * np.minimum(np.hypot(tool[:, 0], tool[:, 1]), _OUT) + 0.3 * (tool[:, 0] > 0.1)
    scores -= 0.5 * steps[:, -1, 2] / np.maximum(np.linalg.norm(steps[:, -1], axis=1), 0.01)
    scores -= 0.08 * np.abs(from_zero).sum(axis=1) + 0.08 * (from_zero != 0).sum(axis=1)
    return scores  # type: ignore[no-any-return]


def values_to_try(arm: Arm, j: int) -> Floats:
    """The first joint, and the last of a wrist, change nothing that matters, and so stay near zero."""
    low, high = arm.ranges[j]
    margin = _MARGIN * (high - low) * (arm.joints[j].limits is not None)
    inside = _ROUND_ANGLES[(low + margin <= _ROUND_ANGLES) & (high - margin >= _ROUND_ANGLES)]
    if arm.prismatic[j] or not len(inside):
        return np.array([(low + high) / 2 if arm.joints[j].limits else high / 2])
    return inside[[np.abs(inside).argmin()]] if j == 0 or j == arm.n - 1 > 3 else inside  # type: ignore[no-any-return]
