"""The search for a place for a study's base."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

import core
from app.study.edits.base_edits import with_base
from app.study.standing import holds_up
from app.study.values import Study
from core.arrays import Flags, Floats
from core.program.base_placement import BaseMap, Goal, survey_bases
from core.program.instructions import MoveTo, ToolAction
from core.program.repeats import unrolled
from core.program.stage import stages
from core.program.steps import moves_in
from core.program.vias import as_passed

_RANKS_TRIED = (0, 1, 3, 7, 15, 31, 63, 127, 255)  # Neighbours are likely to fail alike.
_LONGEST_TRIED = 100  # In steps.
_FOR_THE_MAP = 0.7  # Of the work.


class Survey(NamedTuple):
    """What was found.

    Attributes:
        runs: whether the program has no fault and no contact from the best place. None if that was not tried.
        needs_a_stand: the base is on a solid, and none of the places is.
    """

    map: BaseMap
    runs: bool | None = None
    needs_a_stand: bool = False


def survey(study: Study) -> Iterator[tuple[float, Survey | None]]:
    """Yields its progress, and last what it found. A base that is on a solid is kept on one, if it can be."""
    for progress, found in survey_bases(study.arm, _goals(study), study.cell):
        yield _FOR_THE_MAP * progress, None
        if found:
            break
    assert found
    is_on_a_solid = _is_over_a_top(study, study.arm.base[None])[0]
    is_held_up = _is_over_a_top(study, found.bases) & np.isfinite(found.margins)
    if is_on_a_solid and is_held_up.any():
        found = found.only(is_held_up)
    needs_a_stand = bool(is_on_a_solid and not is_held_up.any())
    if not 0 < len(unrolled(study.steps, study.cell)[0]) <= _LONGEST_TRIED:
        yield 1.0, Survey(found, None, needs_a_stand)
        return

    # Reaching each waypoint is not yet making each move, so the program is tried from some of the places.
    bases = found.best_first
    touching = []
    for i, rank in enumerate(each for each in _RANKS_TRIED if each < len(bases)):
        moved = with_base(study, bases[rank])
        run = core.plan_program(moved.arm, moved.waypoints, moved.steps, moved.cell)
        if not (run.fault or core.find_collisions(run)):
            yield 1.0, Survey(found.led_by(rank), True, needs_a_stand)
            return
        touching += [] if run.fault else [rank]
        yield _FOR_THE_MAP + (1 - _FOR_THE_MAP) * (i + 1) / len(_RANKS_TRIED), None
    yield 1.0, Survey(found.led_by(touching[0]) if touching else found, False, needs_a_stand)


def _goals(study: Study) -> list[Goal]:
    """Each waypoint on its taught branch, on every pass, among the parts as they are then. With none, the target.

    The clearance does not hold where a part is taken up or put down.
    """
    named = {each.name: each for each in study.waypoints}
    staged = list(stages(study.arm, study.waypoints, unrolled(study.steps, study.cell)[0], study.cell))
    goals: dict[object, Goal] = {}
    for i, (played, stage) in enumerate(staged):
        if isinstance(played.action, MoveTo):
            waypoint = named[played.action.to]
            pose = played.shifted(waypoint)
            is_at_a_part = any(isinstance(each.action, ToolAction) for each, _ in staged[i + 1 : i + 2])
            cell = replace(stage.cell, clearance=0.0) if is_at_a_part else stage.cell
            goals[pose.tobytes(), waypoint.label, cell] = Goal(pose, waypoint.label, cell)
    visited = {played.action.to for played, _ in staged if isinstance(played.action, MoveTo)}
    passed = as_passed(study.arm, named, moves_in(study.steps)).values()
    others = [Goal(each.pose, each.label, study.cell) for each in passed if each.name not in visited]
    return [*goals.values(), *others] or [Goal(study.target, "", study.cell)]


def _is_over_a_top(study: Study, bases: Floats) -> Flags:
    is_on_one = np.zeros(bases.shape[:-2], bool)
    for solid in study.cell.solids:
        is_on_one |= holds_up(study, solid, bases)
    return is_on_one
