"""A cubic B-spline for the joints that keeps the tool within a tube round a polyline.

With q_i the exact postures at some values s_i of the parameter, it minimises

    Σ w_i |q(s_i) - q_i|² + ∫ (h/2)⁴ |q''|² ds

where h is the distance between knots. That irons out whatever is much shorter than h. Where the tool leaves the tube by
a little, as it does for noise, the weight w is raised. Where that is not enough, as at a corner, h is halved.

The tool is compared with the polyline at the same s. So it keeps near the polyline, and passes each point in order.
A B-spline lies between its coefficients, so holding those within the joint limits holds all of it.
"""

from typing import Any, NamedTuple

import numpy as np

from core.arrays import Floats, Indices
from core.motion.polyline.postures import STRAY
from core.motion.polyline.refusals import require_few_knots
from core.motion.polyline.tube import Tube, errors

_ROOM = 1 - STRAY - 0.005  # Of the tube. The rest is for the arm's own curvature between the checks.
_A_LITTLE = 1.25
_CHECKS = np.arange(4) / 4  # In each span.
_PATIENCE = 20  # For this many rounds, a span that is only a little out is not halved.
_HURRY = 30  # From this round, its neighbours are halved with it, since the error may only have moved next door.
_MOST_ROUNDS = 80
_HEAVIER = 1.5
_FEWEST_SPANS = 8
_AT_ONCE = 16384


class Vertices(NamedTuple):
    """At each rising `s`: the posture, and the tube's coordinates for where the tool should be."""

    s: Floats
    q: Floats
    wanted: Floats


class NoFit(Exception):
    """The tool cannot be kept in the tube at the parameter `s`."""

    def __init__(self, s: float) -> None:
        self.s = s


def smoothed(tube: Tube, vertices: Vertices, longest: float) -> Any:
    """scipy's BSpline, from the first posture to the last, with knots no more than `longest` apart."""
    require_few_knots(vertices.s[-1] / longest)
    knots = np.linspace(0, vertices.s[-1], max(int(vertices.s[-1] / longest) + 1, _FEWEST_SPANS) + 1)
    jacobians = tube.jacobians(vertices.q)
    # A posture that is itself near the wall, as the start may be, leaves the spline half of what remains.
    room = np.maximum(_ROOM, (1 + errors(tube.reached(vertices.q) - vertices.wanted)) / 2)
    weights = np.ones(len(vertices.s))
    for round_number in range(_MOST_ROUNDS):
        s = np.union1d(vertices.s, (knots[:-1, None] + np.diff(knots)[:, None] * _CHECKS).ravel())
        spline = _fitted(tube, knots, s, _between(vertices.s, vertices.q, s), np.interp(s, vertices.s, weights))
        parts = [s[i : i + _AT_ONCE + 1] for i in range(0, len(s) - 1, _AT_ONCE)]
        use = np.concatenate([_most_error(tube, spline, part, vertices, jacobians) for part in parts])
        allowed = np.interp(s, vertices.s, room)
        use /= np.maximum(allowed[:-1], allowed[1:])
        if use.max() <= 1:
            return spline

        is_patient = round_number < _PATIENCE
        outside = s[:-1][use > (_A_LITTLE if is_patient else 1)]
        spans = np.unique(_interval(knots, outside))
        if round_number >= _HURRY:
            spans = np.unique(spans[:, None] + np.arange(-2, 3)).clip(0, len(knots) - 2)
        knots = np.union1d(knots, (knots[spans] + knots[spans + 1]) / 2)
        require_few_knots(len(knots))
        if is_patient:
            own = errors(tube.reached(spline(vertices.s)) - vertices.wanted) / room
            weights[(own > _ROOM) & (own <= _A_LITTLE)] *= _HEAVIER
    raise NoFit(float(s[use.argmax()]))


def _fitted(tube: Tube, knots: Floats, s: Floats, q: Floats, weights: Floats) -> Any:
    """Solve the normal equations (BᵀWB + DᵀΛD) c = BᵀWq, which are banded. The first and last c are given."""
    from scipy.interpolate import BSpline
    from scipy.linalg import solveh_banded

    t = np.pad(knots, 3, "edge")
    count = len(knots) + 2
    basis = BSpline.design_matrix(s, t, 3)
    weights = weights * _shares(s)
    bands = np.zeros((4, count))
    _add_squares(bands, basis.indices[::4].astype(int), basis.data.reshape(-1, 4), weights)

    # q'' at a knot is a second difference of three coefficients.
    first = 3 / (t[4:-1] - t[1:-4])
    second = 2 / (t[4:-2] - t[2:-4])
    differences = second[:, None] * np.column_stack([first[:-1], -first[:-1] - first[1:], first[1:]])
    h = np.pad(np.diff(knots), 1, "edge")
    _add_squares(bands, np.arange(len(knots)), differences, (np.minimum(h[:-1], h[1:]) / 2) ** 4 * _shares(knots))

    change = q - q[0]
    right = basis.T @ (weights[:, None] * change)
    for k in (1, 2, 3):
        right[-1 - k] -= bands[k, -1 - k] * change[-1]
    inner = q[0] + solveh_banded(bands[:, 1:-1], right[1:-1], lower=True)
    return BSpline(t, np.vstack([q[0], inner.clip(*tube.arm.limits.T), q[-1]]), 3)


def _add_squares(bands: Floats, first: Indices, rows: Floats, weights: Floats) -> None:
    """Add AᵀWA to the lower bands. Each row of A is zero but for its entries `rows`, from the column `first`."""
    for i in range(rows.shape[1]):
        weighted = weights * rows[:, i]
        for j in range(i, rows.shape[1]):
            bands[j - i] += np.bincount(first + i, weighted * rows[:, j], bands.shape[1])


def _most_error(tube: Tube, spline: Any, s: Floats, vertices: Vertices, jacobians: Floats) -> Floats:
    """From each of `s` to the next: the larger at the two ends, and the bulge of the curve, J q'' Δs² / 8."""
    q = spline(s)
    at_checks = errors(tube.reached(q) - _between(vertices.s, vertices.wanted, s))
    sag = spline((s[:-1] + s[1:]) / 2) - (q[:-1] + q[1:]) / 2
    bulge = errors(np.einsum("kij,kj->ki", jacobians[_interval(vertices.s, s[:-1])], sag))
    if s[0] == 0:  # The start is given, and may be on the wall. The curve must then lead inwards.
        at_checks[0] = 0
        bulge[0] *= 4
    return np.maximum(at_checks[:-1], at_checks[1:]) + bulge


def _interval(edges: Floats, s: Floats) -> Indices:
    return np.searchsorted(edges[1:-1], s, side="right")


def _between(known: Floats, values: Floats, s: Floats) -> Floats:
    """Rows that run straight between the rows `values`, which are at `known`."""
    i = _interval(known, s)
    share = (s - known[i]) / (known[i + 1] - known[i])
    before = values[i]
    return before + share[:, None] * (values[i + 1] - before)


def _shares(s: Floats) -> Floats:
    """The length that each point stands for, by the trapezium rule."""
    edges = np.pad(s, 1, "edge")
    return (edges[2:] - edges[:-2]) / 2
