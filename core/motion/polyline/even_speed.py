"""Timing a long spline: at the tool's set speed, wherever the arm's limits allow it."""

from typing import Any

import numpy as np

from core.arrays import Floats
from core.motion.polyline.tube import Tube
from core.motion.timing.constraints import Tabulated, Terms, limits_of
from core.motion.timing.reachability import PathSegment
from core.motion.timing.time_optimal import Piecewise, time_optimal, with_fine_ends
from core.motion.timing.time_scaling import Samples

_INTERVALS_A_SPAN = 3
_INTERVALS_A_SEGMENT = 1024
_ACROSS = np.linspace(0, 1, 9)[:, None]
_LEAST_SLOPE = 1e-6  # Of the tool point, in tolerances for each unit of s.


class SplinePath:
    """q, q' and q'' of a spline."""

    def __init__(self, spline: Any) -> None:
        self._spline = spline

    def __call__(self, s: Floats) -> Samples:
        return self._spline(s), self._spline(s, 1), self._spline(s, 2)


def at_even_speed(tube: Tube, spline: Any, speed: float) -> Piecewise:
    """From rest to rest. The path goes to the reachability analysis in segments, whose arrays stay small."""
    knots = spline.t[3:-3]
    cuts = np.arange((len(knots) - 1) * _INTERVALS_A_SPAN + 1) / _INTERVALS_A_SPAN
    s = with_fine_ends(np.interp(cuts, np.arange(len(knots)), knots))
    top_speeds = _top_speeds(s, tube.reached(spline(s))[:, :3], speed / tube.shift)

    path, limits = SplinePath(spline), limits_of(tube.arm)
    chunks = [slice(i, i + _INTERVALS_A_SEGMENT + 1) for i in range(0, len(s) - 1, _INTERVALS_A_SEGMENT)]
    segments = [PathSegment(path, s[k], limits, [Tabulated(s[k], Terms.of_speed(top_speeds[k]))]) for k in chunks]
    speeds = [scaling.speeds[1:] for scaling in time_optimal(segments)]
    return Piecewise(s, np.concatenate([np.zeros(1), *speeds]))


def times_at(scaling: Piecewise, s: Floats) -> Floats:
    """The scaling's inverse. With a constant s̈, ṡ² runs straight, and a stretch takes its length over its mean speed."""
    i = np.searchsorted(scaling.s[1:-1], s, side="right")
    mean_speeds = (scaling.speeds[i] + np.sqrt(np.interp(s, scaling.s, scaling.speeds**2))) / 2
    times = scaling.times[i] + (s - scaling.s[i]) / np.maximum(mean_speeds, 1e-300)
    return np.minimum(times, scaling.duration)  # type: ignore[no-any-return]


def _top_speeds(s: Floats, points: Floats, speed: float) -> Floats:
    """ṡ = speed / |p'| at each of `s`, lowered by as much as the tool would overshoot the speed on either side."""
    from scipy.interpolate import CubicSpline

    slope = CubicSpline(s, points).derivative()
    slopes = np.array([np.linalg.norm(slope(s[:-1] + share * np.diff(s)), axis=1) for share in _ACROSS])
    # Where the tool point turns back, p' is zero, and would set no cap at all.
    at_ends = np.maximum(np.append(slopes[0], slopes[-1, -1]), _on_either_side(slopes.max(axis=0)) / 2)
    x = (speed / np.maximum(at_ends, _LEAST_SLOPE)) ** 2
    overshoot = ((x[:-1] + _ACROSS * np.diff(x)) * (slopes / speed) ** 2).max(axis=0)
    return np.sqrt(x / np.maximum(_on_either_side(overshoot), 1))  # type: ignore[no-any-return]


def _on_either_side(values: Floats) -> Floats:
    """For each end of some intervals, the larger value of the two that meet there."""
    padded = np.pad(values, 1, "edge")
    return np.maximum(padded[:-1], padded[1:])
