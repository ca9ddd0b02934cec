"""Timing a long spline: at the tool's set speed, wherever the arm's limits allow it."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from core.arrays import Floats
from core.model.arm import Arm
from core.motion.timing.constraints import Constraint, Tabulated, Terms, limits_of, together
from core.motion.timing.reachability import MARGIN, PathSegment
from core.motion.timing.time_optimal import Piecewise, time_optimal, with_fine_ends
from core.motion.timing.time_scaling import Samples

_INTERVALS_A_SPAN = 3
_INTERVALS_A_SEGMENT = 1024
_ACROSS = np.linspace(0, 1, 7)[:, None]


class SplinePath:
    """q, q' and q'' of a spline."""

    def __init__(self, spline: Any) -> None:
        self._spline = spline

    def __call__(self, s: Floats) -> Samples:
        return self._spline(s), self._spline(s, 1), self._spline(s, 2)


@dataclass(frozen=True, eq=False)
class _Bulges:
    """The arm's limits again, with room for what happens between the points `s`.

    Over an interval of length h, the acceleration q' s̈ + q'' ṡ² is a parabola. It bulges from its chord by at most
    -5 q''' s̈ h² / 8, which is as if q' were that much less. Holding both ends to the limits with that q' as well
    spares the analysis from tightening each corner by trial.
    """

    s: Floats
    spline: Any
    limits: Constraint

    def terms(self, s: Floats, joints: Samples) -> Terms:
        q, slope, curvature = joints
        bulges = 5 / 8 * self.spline((self.s[:-1] + self.s[1:]) / 2, 3) * np.diff(self.s)[:, None] ** 2
        bulges = np.pad(bulges, ((1, 1), (0, 0)))
        before, after = (np.searchsorted(self.s, s, side) for side in ("left", "right"))
        is_an_end = (before != after)[:, None]
        parts = [self.limits.terms(s, (q, slope - bulges[i] * is_an_end, curvature)) for i in (before, after)]
        return together(parts)._replace(top_speed=np.full(len(s), np.inf))


def at_even_speed(arm: Arm, spline: Any, speed: float) -> Piecewise:
    """From rest to rest. The path goes to the reachability analysis in segments, whose arrays stay small."""
    knots = spline.t[3:-3]
    cuts = np.arange((len(knots) - 1) * _INTERVALS_A_SPAN + 1) / _INTERVALS_A_SPAN
    s = with_fine_ends(np.interp(cuts, np.arange(len(knots)), knots))
    path, limits = SplinePath(spline), limits_of(arm)
    starts = range(0, len(s) - 1, _INTERVALS_A_SEGMENT)

    def use(ends: Floats) -> Floats:
        """Across each interval: the share of the set speed, or of a limit on speed, that ṡ = 1 takes."""
        points = (ends[:-1] + _ACROSS * np.diff(ends)).ravel()
        joints = path(points)
        tool_slope = np.einsum("kij,kj->ki", arm.jacobian(joints[0])[:, :3], joints[1])  # p' = J q'
        of_limits = MARGIN**2 / limits.terms(points, joints).top_speed
        return np.maximum(np.linalg.norm(tool_slope, axis=1) / speed, of_limits).reshape(len(_ACROSS), -1)  # type: ignore[no-any-return]

    top_speeds = _top_speeds(np.hstack([use(s[first : first + _INTERVALS_A_SEGMENT + 1]) for first in starts]))
    segments = []
    for first in starts:
        own = slice(first, first + _INTERVALS_A_SEGMENT + 1)
        caps = Tabulated(s[own], Terms.of_speed(top_speeds[own])), _Bulges(s[own], spline, limits)
        segments.append(PathSegment(path, s[own], limits, caps))
    speeds = [scaling.speeds[1:] for scaling in time_optimal(segments)]
    return Piecewise(s, np.concatenate([np.zeros(1), *speeds]))


def times_at(scaling: Piecewise, s: Floats) -> Floats:
    """The scaling's inverse. With a constant s̈, ṡ² runs straight, and the time is the length over the mean speed."""
    i = np.searchsorted(scaling.s[1:-1], s, side="right")
    mean_speeds = (scaling.speeds[i] + np.sqrt(np.interp(s, scaling.s, scaling.speeds**2))) / 2
    times = scaling.times[i] + (s - scaling.s[i]) / np.maximum(mean_speeds, 1e-300)
    return np.minimum(times, scaling.duration)  # type: ignore[no-any-return]


def _top_speeds(use: Floats) -> Floats:
    """ṡ = 1 / use at the ends of the intervals, less any overshoot on either side. Its rows are for `_ACROSS`."""
    # Where the path turns back, its slope is zero, and would set no cap at all.
    x = 1 / np.maximum(np.append(use[0], use[-1, -1]), _on_either_side(use.max(axis=0)) / 2) ** 2
    squares = (x[:-1] + _ACROSS * np.diff(x)) * use**2
    # A peak between two samples is higher than both by about an eighth of their second difference at most.
    overshoot = squares.max(axis=0) + np.maximum(-np.diff(squares, 2, axis=0).min(axis=0), 0) / 8
    return np.sqrt(x / np.maximum(_on_either_side(overshoot), 1))  # type: ignore[no-any-return]


def _on_either_side(values: Floats) -> Floats:
    """For each end of some intervals, the larger value of the two that meet there."""
    padded = np.pad(values, 1, "edge")
    return np.maximum(padded[:-1], padded[1:])
