"""What each kind of step does, as a type with only its own fields.

To add a kind, write its class and give it a row in `STEP_KINDS`. Its fields have the names that they have in `Step`.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import MISSING, dataclass, fields
from functools import cache
from typing import ClassVar

import numpy as np

from core import tolerances
from core.arrays import Floats
from core.errors import MotionError
from core.ik.task import task_for
from core.messages import Gap, Kind, Message
from core.model.arm import Arm
from core.model.cell import Cell
from core.motion.joint_move import move_j
from core.motion.move import Move, still
from core.motion.paths import Arc, Line
from core.motion.profiles import DEFAULT_PROFILE
from core.motion.tool_move import move_c, move_l
from core.program.grips import gripped, released
from core.program.waypoint import Waypoint, posture_at

Named = Mapping[str, Waypoint]

FrameShifts = tuple[tuple[str, tuple[float, ...]], ...]
"""Each frame's name, with a vector along its axes. The name "" is for all waypoints, and the world's axes."""


@dataclass(frozen=True)
class Instruction:
    """`kind` is its name in `Step`, in the study file and in the window."""

    kind: ClassVar[str]

    @classmethod
    @cache
    def own_fields(cls) -> tuple[str, ...]:
        return tuple(each.name for each in fields(cls))

    @classmethod
    @cache
    def needed_fields(cls) -> tuple[str, ...]:
        return tuple(each.name for each in fields(cls) if each.default is MISSING)

    @property
    def waypoint_names(self) -> tuple[str, ...]:
        return ()


@dataclass(frozen=True)
class Action(Instruction, ABC):
    """An instruction that takes its turn on the timeline."""

    @abstractmethod
    def plan(self, arm: Arm, start: Floats, named: Named) -> Move:
        """From rest at `start` to rest. The next action starts wherever this move ends."""

    def changed(self, arm: Arm, tool: Floats, cell: Cell) -> Cell:
        """The cell from the start of this action on, when the tool is at the pose `tool`."""
        return cell


@dataclass(frozen=True, kw_only=True)
class MoveTo(Action):
    """A move to a waypoint. One that `guides_tool` has a set path, so its caps are the tool's and not a joint's."""

    guides_tool: ClassVar[bool] = False

    to: str
    profile: str = DEFAULT_PROFILE
    speed: float | None = None
    acceleration: float | None = None
    duration: float | None = None
    blend: float = 0.0

    @property
    def waypoint_names(self) -> tuple[str, ...]:
        return (self.to,)

    @classmethod
    def speed_measures(cls, arm: Arm) -> Kind:
        return "length" if cls.guides_tool or arm.prismatic.all() else "angle"

    def tool_path(self, arm: Arm, start: Floats, named: Named) -> Line:
        """The path that the tool is to follow. If the tool is not guided, it is only the chord."""
        return Line(arm.fk(start), task_for(arm).attainable(named[self.to].pose))


@dataclass(frozen=True)
class MoveJ(MoveTo):
    kind = "moveJ"

    def plan(self, arm: Arm, start: Floats, named: Named) -> Move:
        return move_j(
            arm,
            start,
            posture_at(arm, named[self.to]),
            self.profile,
            self.duration,
            speed=joint_caps(arm, self.speed, arm.max_speeds),
            acceleration=joint_caps(arm, self.acceleration, arm.max_accelerations),
        )


@dataclass(frozen=True, kw_only=True)
class ToolMove(MoveTo):
    guides_tool = True

    turn_speed: float | None = None


@dataclass(frozen=True)
class MoveL(ToolMove):
    kind = "moveL"

    def plan(self, arm: Arm, start: Floats, named: Named) -> Move:
        to = named[self.to]
        travels = not only_turns(arm, start, to.pose)
        return move_l(
            arm,
            start,
            to.pose,
            self.profile,
            self.duration,
            speed=self.speed if travels else None,
            acceleration=self.acceleration if travels else None,
            turn_speed=self.turn_speed,
            arrive_at=_end_of_path(arm, to),
        )


@dataclass(frozen=True, kw_only=True)
class MoveC(ToolMove):
    kind = "moveC"

    via: str

    @property
    def waypoint_names(self) -> tuple[str, ...]:
        return self.to, self.via

    def plan(self, arm: Arm, start: Floats, named: Named) -> Move:
        return move_c(
            arm,
            start,
            named[self.via].pose[:3, 3],
            named[self.to].pose,
            self.profile,
            self.duration,
            speed=self.speed,
            acceleration=self.acceleration,
            turn_speed=self.turn_speed,
            arrive_at=_end_of_path(arm, named[self.to]),
        )

    def tool_path(self, arm: Arm, start: Floats, named: Named) -> Line:
        chord = super().tool_path(arm, start, named)
        return Arc(chord.start, named[self.via].pose[:3, 3], chord.end)


@dataclass(frozen=True)
class Wait(Action):
    kind = "wait"

    duration: float

    def plan(self, arm: Arm, start: Floats, named: Named) -> Move:
        return still(arm, start, self.duration)


@dataclass(frozen=True)
class ToolAction(Action):
    """The tool opens or closes, while the arm rests for `duration`."""

    duration: float | None = None

    def plan(self, arm: Arm, start: Floats, named: Named) -> Move:
        return still(arm, start, self.duration or 0.0)


@dataclass(frozen=True)
class Grip(ToolAction):
    kind = "grip"

    def changed(self, arm: Arm, tool: Floats, cell: Cell) -> Cell:
        return gripped(arm, tool, cell)


@dataclass(frozen=True)
class Release(ToolAction):
    kind = "release"

    def changed(self, arm: Arm, tool: Floats, cell: Cell) -> Cell:
        return released(tool, cell)


@dataclass(frozen=True)
class Repeat(Instruction):
    """`body` has its steps, each with its index in the program. `repeats.nested` gathers them from the list."""

    kind = "repeat"

    count: int = 1
    shift: FrameShifts = ()
    body: "Body" = ()


@dataclass(frozen=True)
class End(Instruction):
    """The line of the list at which a repeat's steps end."""

    kind = "end"


Body = tuple[tuple[int, Action | Repeat], ...]

STEP_KINDS: dict[str, type[Instruction]] = {
    each.kind: each for each in (MoveJ, MoveL, MoveC, Wait, Grip, Release, Repeat, End)
}
MOVES_TO: dict[str, type[MoveTo]] = {name: each for name, each in STEP_KINDS.items() if issubclass(each, MoveTo)}


def only_turns(arm: Arm, start: Floats, pose: Floats) -> bool:
    """`move_l` would then take a speed in m/s for one in rad/s."""
    return bool(np.linalg.norm((pose - arm.fk(start))[:3, 3]) <= tolerances.PATH)


def _end_of_path(arm: Arm, to: Waypoint) -> Floats:
    """A path holds the pitch and the roll, so it cannot end in the best that the arm can do if that misses them."""
    q = posture_at(arm, to)
    miss = task_for(arm).miss_of_path(arm, q, to.pose)
    if miss > tolerances.ORIENTATION:
        raise MotionError(Message("Its pitch is out of the arm's reach there, by ", Gap(miss, "angle"), "."))
    return q


def joint_caps(arm: Arm, cap: float | None, own: Floats) -> Floats | None:
    """A cap given as an angle does not apply to slides, unless the arm has nothing else."""
    return None if cap is None else np.where(arm.prismatic & ~arm.prismatic.all(), own, cap)
