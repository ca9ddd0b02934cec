"""A parameter for a polyline: its length, less what noise adds to that.

Where points are closer together than their noise, the length from each to the next says little about the way that has
been made. So the polyline is halved until each run of it keeps close to its chord, and a run is as long as its chord.
"""

import numpy as np

from core.arrays import Floats, Indices

_NEAR_THE_CHORD = 3.0  # In tolerances. Noise may take a point one way, and the chord's ends the other.
_CLEAN = 1.1  # A run no longer than this many chords is measured along itself, and any other along its chord.
_LEAST_SHARE = 0.02  # Of its own length, that any step counts for. So the parameter rises wherever the points differ.


def progress(points: Floats) -> Floats:
    """For points of shape (K, d), in tolerances. It starts at 0 and never falls."""
    lengths = np.linalg.norm(np.diff(points, axis=0), axis=1)
    steps = lengths.copy()
    first, last = np.array([0]), np.array([len(points) - 1])
    while len(first):
        counts = last - first
        starts = np.cumsum(counts) - counts
        run = np.repeat(np.arange(len(first)), counts)
        rows = np.arange(len(run)) + (first - starts)[run]  # Each step, by the point that it leaves.

        chords = points[last] - points[first]
        spans = np.linalg.norm(chords, axis=1)
        directions = (chords / np.maximum(spans, 1e-300)[:, None])[run]
        offsets = points[rows + 1] - points[first[run]]
        along = _never_falling(np.einsum("ki,ki->k", offsets, directions).clip(0, spans[run]), run, spans)
        strays = np.linalg.norm(offsets - along[:, None] * directions, axis=1)
        is_straight = np.maximum.reduceat(strays, starts) <= _NEAR_THE_CHORD

        along[starts + counts - 1] = spans
        by_chord = np.diff(along, prepend=0)
        by_chord[starts] = along[starts]
        own = np.add.reduceat(lengths[rows], starts)
        by_length = lengths[rows] * (spans / np.maximum(own, 1e-300))[run]
        taken = np.where((own <= _CLEAN * spans)[run], by_length, by_chord.clip(0))
        steps[rows[is_straight[run]]] = taken[is_straight[run]]

        first, last = first[~is_straight], last[~is_straight]
        middle = (first + last) // 2
        first, last = np.append(first, middle), np.append(middle, last)
        first, last = first[last > first + 1], last[last > first + 1]
    return np.append(0, np.cumsum(steps + _LEAST_SHARE * (lengths - steps)))


def _never_falling(values: Floats, run: Indices, spans: Floats) -> Floats:
    """The nearest that never fall within a run: half way from the most so far to the least to come."""
    before = (np.cumsum(spans) - spans)[run]
    rising = values + before
    return (np.maximum.accumulate(rising) + np.minimum.accumulate(rising[::-1])[::-1]) / 2 - before  # type: ignore[no-any-return]
