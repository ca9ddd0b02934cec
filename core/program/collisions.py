"""Where a move or a program makes contact."""

from collections.abc import Callable, Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from core.arrays import Floats
from core.collision.contact import Contact, checker_for
from core.collision.sweep import Path, Span, contact_spans, joined
from core.memo import Memo
from core.model.cell import Cell, as_cell
from core.motion.move import Move
from core.program.trajectory import Trajectory

_SECONDS_A_KNOT, _MOST_KNOTS = 0.06, 200  # The most is for each piece of motion.


class Collision(NamedTuple):
    """From `start` to `end`, in seconds. `step` is the index of the program's step in which it starts."""

    start: float
    end: float
    contact: Contact
    step: int | None = None


def find_collisions(
    motion: Move | Trajectory, cell: Cell | None = None, *, go_on: Callable[[], bool] = lambda: True
) -> list[Collision]:
    """Every stretch of contact of every pair, in order. The whole path is checked, and not only samples of it.

    Stretches may overlap. With a clearance, a pair that hits has one for the hit, within one for being too near.

    For a program, `cell` defaults to the one that it was planned with. One that moves parts always uses that.
    """
    if isinstance(motion, Trajectory):
        return collisions_in(motion, Memo(), go_on, cell)
    path = _path(motion, np.array([0, motion.duration]))
    return [Collision(*span) for span in contact_spans(checker_for(motion.arm, as_cell(cell)), path, go_on)]


def collisions_in(run: Trajectory, memo: Memo, go_on: Callable[[], bool], cell: Cell | None = None) -> list[Collision]:
    """A piece of motion that the memo has met in the same cell is not checked again."""
    stages = list(_stages(run))
    if cell is not None and len(stages) == 1:
        stages = [stages[0]._replace(cell=as_cell(cell))]
    spans = [span for stage in stages for span in _spans_in(run, stage, memo, go_on)]
    memo.end_job(is_whole=go_on())
    return [Collision(*span, run.step_at(span.start)) for span in joined(spans)]


class _Stage(NamedTuple):
    """A time in which no part is taken up or put down."""

    start: float
    end: float
    cell: Cell


def _stages(run: Trajectory) -> Iterator[_Stage]:
    first = 0
    for cell, group in groupby(run.segments, lambda segment: segment.cell):
        last = first + len(list(group))
        yield _Stage(float(run.starts[first]), float(run.starts[last]), cell)
        first = last


def _spans_in(run: Trajectory, stage: _Stage, memo: Memo, go_on: Callable[[], bool]) -> Iterator[Span]:
    """The arm is at rest where a stage starts and ends, so a stage is made of whole pieces, or else is an instant."""
    checker = checker_for(run.arm, stage.cell)
    first, last = np.searchsorted(run.joins, [stage.start, stage.end], side="right") - 1
    if first == last:
        yield from contact_spans(checker, _path(run, np.array([stage.start, stage.end])), go_on)
        return
    keys = {k: (stage.cell, run.pieces[k]) for k in range(first, last)}
    for is_known, group in groupby(keys, lambda k: memo.get(keys[k]) is not None):
        numbers = list(group)
        edges = run.joins[numbers[0] : numbers[-1] + 2]
        if is_known:
            for k, (start, end) in zip(numbers, pairwise(edges), strict=True):
                yield from (_on_the_clock(span, start, end) for span in memo.get(keys[k]))
            continue
        spans = contact_spans(checker, _path(run, edges), go_on)
        yield from spans
        if go_on():
            for k, own in zip(numbers, _by_piece(spans, edges), strict=True):
                memo.put(keys[k], own)


def _by_piece(spans: list[Span], edges: Floats) -> list[list[Span]]:
    """Each piece's share of the spans, with their ends as fractions of the piece."""
    shares: list[list[Span]] = [[] for _ in edges[1:]]
    for start, end, contact in spans:
        first = int(np.searchsorted(edges[1:-1], start, side="right"))
        last = max(int(np.searchsorted(edges[1:-1], end, side="left")), first)
        for k in range(first, last + 1):
            low, high = np.interp([start, end], edges[k : k + 2], [0, 1]).tolist()
            shares[k].append(Span(low, high, contact))
    return shares


def _on_the_clock(span: Span, start: float, end: float) -> Span:
    low, high = np.interp([span.start, span.end], [0, 1], [start, end]).tolist()
    return Span(low, high, span.contact)


def _path(motion: Move | Trajectory, edges: Floats) -> Path:
    """A joint that turns back within Δt is never faster than a Δt there, so it travels at most a Δt² / 2.

    The joint's limit stands for a. Where knots are further apart than usual, the motion is a long and slow one, for
    which that would ask for endless samples. It then counts as a slowed copy of a quick one, plus what its knots show.
    That does not hold for one that winds to and fro, which gets all the knots that it asks for.
    """
    most = np.inf if isinstance(motion, Move) and motion.is_winding else _MOST_KNOTS
    counts = np.clip(np.ceil(np.diff(edges) / _SECONDS_A_KNOT), 1, most)
    whole = np.append(0, np.cumsum(counts))
    knots = np.interp(np.arange(whole[-1] + 1), whole, edges)
    seconds, limits = np.maximum(np.diff(knots), _SECONDS_A_KNOT)[:, None], motion.arm.max_accelerations
    seen = np.abs(np.diff(motion.sample(knots)[1], axis=0)) / seconds
    accelerations = np.minimum(limits, limits * (_SECONDS_A_KNOT / seconds) ** 2 + 2 * seen)

    def travel(times: Floats, q: Floats) -> Floats:
        a = accelerations[np.searchsorted(knots[1:-1], times.mean(axis=1))]
        return np.maximum(np.abs(q[:, 1] - q[:, 0]), a * np.diff(times) ** 2 / 2)  # type: ignore[no-any-return]

    return Path(lambda t: motion.sample(t)[0], knots, travel)
