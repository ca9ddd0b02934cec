"""Pham and Pham's reachability analysis, for one smooth segment of a path.

The segment is cut into short intervals, each with a constant s̈. With x and y the values of ṡ² at the two ends of one
that is h long, s̈ = (y - x) / 2h. So each limit, |a s̈ + b ṡ² + c| <= 1, is linear in x and y at each end:

    | A x + B y + c | <= 1

Where A and B differ in sign, as they nearly always do, that is a corridor for y:

    m x - fall <= y <= m x + rise        m = -A/B,    rise = (1 - c sgn B) / |B|,    fall = (1 + c sgn B) / |B|

A pass backwards finds the controllable x, the most from which the rest can be done. A pass forwards then takes the most
that it can reach. An interval is held tighter by a factor t, which divides the room that each limit gives it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from core.arrays import Floats, Indices
from core.motion.timing.constraints import Constraint, Terms, together
from core.motion.timing.time_scaling import Samples

MARGIN = 1.0006
"""On a curved path, for peaks between the points that are checked."""

_INSIDE = np.array([0.25, 0.5, 0.75])[:, None]
_NO_CAP = 1e18
_ROUNDING = 1 + 1e-13


@dataclass(frozen=True, eq=False)
class PathSegment:
    """One smooth part of a path, with a parameter of its own.

    Attributes:
        s: the rising ends of its intervals.
        limits: the arm's own, which are kept all the way.
        caps: those that were asked for. Their top speeds are met exactly, at the points `s`.
        onwards: its ṡ at its end, over that of the next segment at its start.
        is_straight: whether it is a straight line in joint space, and so needs no margin.
    """

    path: Callable[[Floats], Samples]
    s: Floats
    limits: Constraint
    caps: Sequence[Constraint] = ()
    onwards: float = 1.0
    is_straight: bool = False

    @property
    def margin(self) -> float:
        return 1.0 if self.is_straight else MARGIN


class Intervals:
    """A segment's limits. The last axis of each array is the interval, and x is always at the ends of them all."""

    def __init__(self, segment: PathSegment) -> None:
        s = segment.s
        self._margin = segment.margin
        self._lengths = s[1:] - s[:-1]
        points = np.concatenate([s, (s[:-1] + self._lengths * _INSIDE).ravel()])
        joints = segment.path(points)
        limits = segment.limits.terms(points, joints)
        caps = [each.terms(points, joints) for each in segment.caps]
        every = together([limits, *caps])
        self._capped = every.top_speed[: len(s)] ** 2

        def inside(values: Floats) -> Floats:
            return values[..., len(s) :].reshape(*values.shape[:-1], len(_INSIDE), -1).copy()

        own = Terms(limits.top_speed, every.a, every.b, every.c)
        if own.c is None and not own.b.any():  # As on a straight line. The steepest row then stands for them all.
            own = Terms(own.top_speed, np.abs(own.a).max(axis=0, keepdims=True), own.b[:1])
        self._inside = Terms(*(None if each is None else inside(each) for each in own))  # type: ignore[arg-type]
        self._make_corridors(Terms(*(None if each is None else each[..., : len(s)] for each in own)))  # type: ignore[arg-type]

    def controllable(self, x_end: float, tightness: Floats) -> Floats:
        """The most that each x may be, if the last is to be at most `x_end`: x <= (y + fall) / m."""
        most = np.minimum(self._capped, np.concatenate([self._most_x / tightness, [x_end]]))
        most[1:] = np.minimum(most[1:], self._most_y / tightness)
        gains = 1 / self._m[:, ::-1]
        return _greatest(most[::-1], gains, gains * (self._fall / tightness)[:, ::-1])[::-1]

    def reachable(self, x_start: float, controllable: Floats, tightness: Floats) -> Floats:
        """The most that each x can be, from `x_start`: y <= m x + rise."""
        return _greatest(np.concatenate([[x_start], controllable[1:]]), self._m, self._rise / tightness)

    def use_within(self, x: Floats) -> Floats:
        """The most of any limit that each interval uses, with its margin. Speeds count squared, as x does."""
        terms, change = self._inside, x[1:] - x[:-1]
        squared = x[:-1] + change * _INSIDE
        varying = terms.a * (change / (2 * self._lengths)) + terms.b * squared
        for_speed = (squared / terms.top_speed**2).max(axis=0)
        for_the_others = _peaks(np.sign(varying) * terms.share_used(varying) if terms.c is not None else varying)
        return np.maximum(for_speed, for_the_others) * self._margin**2  # type: ignore[no-any-return]

    def _make_corridors(self, terms: Terms) -> None:
        """At an interval's start ṡ² is x, and at its end y. Those give the first and the second half of the rows."""
        at_start = terms.a[:, :-1] / (2 * self._lengths)
        at_end = terms.a[:, 1:] / (2 * self._lengths)
        x_factor = np.concatenate([terms.b[:, :-1] - at_start, -at_end])  # A
        y_factor = np.concatenate([at_start, terms.b[:, 1:] + at_end])  # B
        c = 0.0 if terms.c is None else np.concatenate([terms.c[:, :-1], terms.c[:, 1:]])

        # Where A and B have one sign, a high x would force y down to nothing. Both are held to what they can share.
        is_shared = x_factor * y_factor >= 0
        both = x_factor + y_factor
        shared_use = np.abs(both) / (1 - c * np.sign(both)) * is_shared
        shared = 1 / (shared_use.max(axis=0) + 1 / _NO_CAP)

        width = np.where(is_shared, _NO_CAP, 1 / np.maximum(np.abs(y_factor), 1 / _NO_CAP))
        self._m = np.where(is_shared, 1.0, np.abs(x_factor) * width)
        self._rise = self._fall = width
        if terms.c is not None:
            self._rise = width * (1 - c * np.sign(y_factor))
            self._fall = width * (1 + c * np.sign(y_factor))

        # Every floor of a corridor must lie under every ceiling: m_i x - fall_i <= m_j x + rise_j.
        if self._rise is self._fall:  # Then a pair closes in one order if it opens in the other.
            i, j = _pairs(len(self._m))
            closing = np.abs(self._m[i] - self._m[j]) / (width[i] + width[j])
        else:
            closing = (self._m[:, None] - self._m) / (self._fall[:, None] + self._rise)
        while_open = 1 / np.maximum(closing.reshape(-1, len(self._lengths)).max(axis=0), 1 / _NO_CAP)
        squared_speeds = terms.top_speed**2
        self._most_x = np.minimum(np.minimum(squared_speeds[:-1], shared), while_open)
        self._most_y = np.minimum(squared_speeds[1:], shared)


@cache
def _pairs(count: int) -> tuple[Indices, ...]:
    return np.triu_indices(count, 1)


def _greatest(most: Floats, gains: Floats, offsets: Floats) -> Floats:
    """The greatest x, each at most its `most`, with x[i + 1] <= gains[j, i] x[i] + offsets[j, i] for every row j.

    Asking numpy for the binding row of each interval in turn would be slow. So all of them are guessed at once, the
    recurrence is run on those alone, and the guess is mended until it holds. This is policy iteration.
    """
    count = len(most) - 1
    intervals = np.arange(count)
    values = most.tolist()
    binding = (gains * most[:-1] + offsets).argmin(axis=0) * count + intervals  # Indices into the flattened rows.
    while True:
        value, *ceilings = values
        values = [value]
        for gain, offset, ceiling in zip(
            gains.take(binding).tolist(), offsets.take(binding).tolist(), ceilings, strict=True
        ):
            value = gain * value + offset
            if value > ceiling:
                value = ceiling
            values.append(value)
        x = np.array(values)
        bounds = gains * x[:-1] + offsets
        binding = bounds.argmin(axis=0) * count + intervals
        if not (x[1:] > bounds.take(binding) * _ROUNDING).any():
            return x


def _peaks(values: Floats) -> Floats:
    """The largest size within each interval, over all rows, from the three values `_INSIDE` it, on the second axis.

    Where the path is a cubic, the acceleration is a parabola, f + b u + c u². The points are at u = -1, 0 and 1, the
    interval's ends at -2 and 2, and the vertex at -b / 2c.
    """
    before, f, after = values.swapaxes(0, 1)
    b = (after - before) / 2
    c = (after + before) / 2 - f
    u = np.divide(-b, 2 * c, out=np.zeros_like(b), where=np.abs(b) < 4 * np.abs(c))
    at_vertex = np.abs(f + b * u / 2)
    return np.maximum(np.abs(values).max(axis=(0, 1)), at_vertex.max(axis=0))  # type: ignore[no-any-return]
