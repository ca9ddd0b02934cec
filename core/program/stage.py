"""How things stand partway through a program. This follows only the grips and releases, and plans no motion."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from core.errors import MotionError
from core.model.arm import Arm
from core.model.cell import Cell
from core.model.solid import Solid
from core.program.grips import exempt_from_clearance
from core.program.instructions import MoveTo, ToolAction
from core.program.repeats import Played, unrolled
from core.program.steps import Step, instruction_of
from core.program.waypoint import Waypoint, moved_to
from core.program.whole_turns import reached_at


@dataclass(frozen=True, eq=False)
class Stage:
    """The cell after some steps.

    Attributes:
        taken: the carried part as it stood before it was gripped.
        is_reached: whether the arm can get to where it gripped that.
        missed: why the last grip took nothing, if it did not.
        put_by: for each part that has been put down, what the waypoint of that release moves with.
    """

    cell: Cell
    taken: Solid | None = None
    put_by: Mapping[str, str] = field(default_factory=dict)
    is_reached: bool = True
    missed: str | None = None

    @cached_property
    def seen(self) -> Cell:
        """A part that the arm cannot get to is still where it stood."""
        if self.is_reached or self.taken is None:
            return self.cell
        return replace(self.cell, solids=(*self.cell.solids, self.taken), carried=None)

    def owner_for(self, solid: str) -> str:
        """What a waypoint must move with, to stay with this solid where it now is."""
        return self.put_by.get(solid, solid)


def stage_after(
    arm: Arm, waypoints: Sequence[Waypoint], steps: Sequence[Step], cell: Cell, count: int, passes: tuple[int, ...] = ()
) -> Stage:
    """After the first `count` steps. Inside a repeat that is on the pass `passes`, or else on the first.

    A grip that fails changes nothing.
    """
    stage = Stage(cell)
    if not (cell.solids and any(isinstance(instruction_of(step), ToolAction) for step in steps)):
        return stage
    staged = list(stages(arm, waypoints, _up_to(unrolled(steps, cell)[0], count, passes), cell))
    return staged[-1][1] if staged else stage


def stages(
    arm: Arm, waypoints: Sequence[Waypoint], program: list[Played], cell: Cell
) -> Iterator[tuple[Played, Stage]]:
    """Each step, with how things stand after it."""
    named = {waypoint.name: waypoint for waypoint in waypoints}
    stage = Stage(cell)
    last_move: Played | None = None
    for played in program:
        if isinstance(played.action, MoveTo):
            last_move = played
        elif isinstance(played.action, ToolAction):
            stage = _after(arm, stage, played.action, _place_of(arm, last_move, named))
        yield played, stage


def _up_to(played: list[Played], count: int, passes: tuple[int, ...]) -> list[Played]:
    own = [i for i, each in enumerate(played) if each.number == count - 1]
    if own:
        return played[: 1 + next((i for i in own if played[i].passes == passes), own[0])]
    return played[: next((i for i, each in enumerate(played) if each.number >= count), None)]


def _place_of(arm: Arm, move: Played | None, named: Mapping[str, Waypoint]) -> Waypoint:
    """Where the arm is after that move. With none, a program starts at home."""
    if move is None or not isinstance(move.action, MoveTo):
        return Waypoint("home", arm.fk(arm.home), arm.home)
    waypoint = named[move.action.to]
    return moved_to(arm, waypoint, move.shifted(waypoint)) if move.shifts else waypoint


def _after(arm: Arm, stage: Stage, action: ToolAction, place: Waypoint) -> Stage:
    """A waypoint that is out of reach counts as reached, so that the program can be written before the base is set."""
    before = stage.cell
    q = reached_at(arm, place)
    try:
        cell = action.changed(arm, place.pose if q is None else arm.fk(q), before)
    except MotionError as error:
        return replace(stage, missed=error.message)
    if q is not None and (exempt := exempt_from_clearance(arm, q, cell if cell.carried else before)):
        cell = replace(cell, snug=cell.snug | exempt)
    if cell.carried:
        taken = next(solid for solid in before.solids if solid.name == cell.carried.name)
        return Stage(cell, taken, stage.put_by, is_reached=q is not None and not arm.outside_limits(q).any())
    put_by = {before.carried.name: place.moves_with} if before.carried else {}
    return Stage(cell, None, {**stage.put_by, **put_by})
