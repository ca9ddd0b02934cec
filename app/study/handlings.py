"""Where a program takes parts up and puts them down."""

from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from app.study.values import Study
from core import Cell, Solid, Waypoint
from core.program.instructions import MoveL, MoveTo, ToolAction
from core.program.repeats import unrolled
from core.program.stage import Stage, stages
from core.program.steps import instruction_of


class Handling(NamedTuple):
    """A grip or a release.

    Attributes:
        part: as it stands there, in `cell`.
        waypoints: the names of the one that it is done at, and then of those of the lines in and out.
    """

    part: Solid
    cell: Cell
    is_release: bool
    waypoints: tuple[str, ...]


@lru_cache(maxsize=2)
def handlings(study: Study) -> list[Handling]:
    staged = list(stages(study.arm, study.waypoints, unrolled(study.steps, study.cell)[0], study.cell))
    moves = [played.action for played, _ in staged if isinstance(played.action, MoveTo)]
    found, before, moves_done = [], Stage(study.cell), 0
    for played, after in staged:
        moves_done += isinstance(played.action, MoveTo)
        if after.taken and not before.taken:
            found.append(Handling(after.taken, before.cell, False, _names_round(moves, moves_done)))
        elif before.taken and not after.taken:
            part = next(solid for solid in after.cell.solids if solid.name == before.taken.name)
            found.append(Handling(part, after.cell, True, _names_round(moves, moves_done)))
        before = after
    return found


def part_put_at(study: Study, waypoint: Waypoint) -> Solid | None:
    """As it stands, the first time that one is let go there."""
    at_it = (each for each in handlings(study) if each.is_release and each.waypoints[:1] == (waypoint.name,))
    return next((each.part for each in at_it), None)


def approaches_to(study: Study, waypoint: Waypoint) -> set[str]:
    """The waypoints whose only job is to lead in a line to a grip or a release there, and back."""
    actions = [instruction_of(step) for step in study.steps]
    uses = Counter(name for action in actions for name in action.waypoint_names)
    own_uses = Counter[str]()
    for over, down, handling, up in zip(actions, actions[1:], actions[2:], actions[3:], strict=False):
        if not (isinstance(over, MoveTo) and isinstance(down, MoveL) and isinstance(up, MoveL)):
            continue
        if isinstance(handling, ToolAction) and down.to == waypoint.name and over.to == up.to != down.to:
            own_uses[over.to] += 2
    alike = {each.name for each in study.waypoints if each.moves_with == waypoint.moves_with}
    return {name for name in own_uses if own_uses[name] == uses[name]} & alike


def _names_round(moves: list[MoveTo], done: int) -> tuple[str, ...]:
    if not done:
        return ()
    there = moves[done - 1]
    approach = moves[done - 2 : done - 1] if there.guides_tool and done > 1 else []
    back = [move for move in moves[done : done + 1] if move.guides_tool]
    return tuple(dict.fromkeys(move.to for move in (there, *approach, *back)))
