"""A parameter for a polyline: its length, less what noise adds to that.

Where points are closer together than their noise, the length from each to the next says little about the way that has
been made. So the polyline is halved until each run of it is straight but for noise, and a run is as long as its chord.
"""

import numpy as np

from core.arrays import Floats, Indices

_SAME = 1e-9
_MOST_NOISE = 0.95
_NEAR_THE_CHORD = 3.0  # In tolerances. Noise may take a point one way, and the chord's ends the other.
_CLEAN = 1.1  # A run no longer than this many chords is measured along itself, and any other along its chord.
_FEWEST_OF_NOISE, _LONGEST_OF_NOISE = 8, 3.0  # Noise shows in many short steps,
_ROUGH = 0.5  # each of which differs from the last by this share of its length. A true corner does not.
_LEAST_SHARE = 0.01  # Of its own length, that any step counts for. So the parameter rises wherever the points differ.


def progress(points: Floats) -> Floats:
    """For points of shape (K, d), in tolerances. It starts at 0 and never falls."""
    is_new = np.append(True, np.abs(np.diff(points, axis=0)).max(axis=1) > _SAME)
    steps = _steps(points[is_new]) if is_new[1:].any() else np.zeros(0)
    return np.append(0, np.cumsum(steps))[np.cumsum(is_new) - 1]  # type: ignore[no-any-return]


def _steps(points: Floats) -> Floats:
    """What each step counts for. All the runs of one round are judged at once."""
    changes = np.diff(points, axis=0)
    lengths = np.linalg.norm(changes, axis=1)
    kinks = np.linalg.norm(np.diff(changes, axis=0, prepend=changes[:1]), axis=1)
    steps = lengths.copy()
    play = np.full(len(points), _MOST_NOISE)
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
        along = np.einsum("ki,ki->k", offsets, directions)
        across = offsets - along[:, None] * directions

        apart = (np.cumsum(spans) - spans)[run]
        onwards = _never_falling(along.clip(0, spans[run]) + apart, 0.0) - apart
        strays = np.hypot(np.linalg.norm(across, axis=1), along - onwards)
        is_near = np.maximum.reduceat(strays, starts) <= _NEAR_THE_CHORD
        own = np.add.reduceat(lengths[rows], starts)
        is_clean = is_near & (own <= _CLEAN * spans)
        is_noisy = is_near & ~is_clean & (counts >= _FEWEST_OF_NOISE)
        is_noisy &= np.maximum.reduceat(lengths[rows], starts) <= _LONGEST_OF_NOISE
        is_noisy &= np.add.reduceat(kinks[rows], starts) >= _ROUGH * own

        clean, noisy = is_clean[run], is_noisy[run]
        steps[rows[clean]] *= (spans / own)[run[clean]]
        if noisy.any():
            steps[rows[noisy]] = np.einsum("ki,ki->k", changes[rows[noisy]], directions[noisy])
            play[rows[noisy] + 1] = _play(along / np.maximum(spans, 1)[run], across, run, starts)[noisy]

        first, last = first[~(is_clean | is_noisy)], last[~(is_clean | is_noisy)]
        middle = (first + last) // 2
        first, last = np.append(first, middle), np.append(middle, last)
        first, last = first[last > first + 1], last[last > first + 1]
    gone = np.append(0, np.cumsum(steps))
    steps = np.diff(_never_falling(gone, play))
    # The two ends are met exactly, noise and all. So they are given room to be reached from the middle of the noise.
    steps[[0, -1]] += _NEAR_THE_CHORD * (play[[1, -1]] != _MOST_NOISE)
    return steps + _LEAST_SHARE * (lengths - steps)  # type: ignore[no-any-return]


def _play(shares: Floats, across: Floats, run: Indices, starts: Indices) -> Floats:
    """How far along its run each point may be taken to lie from where it does: √(1 - d²), at d from the run's middle.

    The middle is a parabola, fitted by least squares to the offsets `across` the chord, at these `shares` of it.
    """
    powers = shares.clip(0, 1)[:, None] ** np.arange(3)
    normal = np.add.reduceat(powers[:, :, None] * powers[:, None], starts) + 1e-9 * np.eye(3)
    fitted = np.linalg.solve(normal, np.add.reduceat(powers[:, :, None] * across[:, None], starts))
    off = across - np.einsum("ki,kij->kj", powers, fitted[run])
    return np.sqrt(np.maximum(_MOST_NOISE**2 - np.einsum("ki,ki->k", off, off), 0))  # type: ignore[no-any-return]


def _never_falling(values: Floats, play: Floats | float) -> Floats:
    """Half way from the least that the values so far allow to the most that those to come do."""
    least = np.maximum.accumulate(values - play)
    most = np.minimum.accumulate((values + play)[::-1])[::-1]
    return (least + most) / 2  # type: ignore[no-any-return]
