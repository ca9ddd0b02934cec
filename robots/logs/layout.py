"""A choice of a log's columns for the time and the joints, and the units that follow from it."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

import core
from robots.errors import FileError
from robots.logs.cells import is_clock, is_text, is_value, number_in, seconds_on_clock
from robots.logs.grid import LogGrid
from robots.logs.headings import TIME_UNITS, Heading, is_ros_name, read_heading, unit_in
from robots.units import ANGLE_UNITS, SI_UNITS, UNIT_WORDS, Kind, joint_kind

# Programs that always log in SI units: a heading of a joint, its maker, and the unit of each heading of the time.
_LOGGERS: tuple[tuple[str, str, dict[str, str]], ...] = (
    (r"(?:actual|target)_q_[0-9]", "RTDE", {"timestamp": "s"}),
    (r"state\.q(?:_d)?\[[0-9]\]", "libfranka", {"time": "ms", "duration": "ms"}),
    (r"field\..*|.*joint_states/.*", "ROS", {}),
)
_OWN_TIME_UNITS = {"%time": "ns", "field.header.stamp": "ns", "rosbagTimestamp": "ns", "__time": "s"}
_YEARS_2001_TO_2100 = (1e9, 4.1e9)
_MOST_RADIANS = 2 * math.pi + 0.1


@dataclass(frozen=True)
class LogLayout:
    """`time` is None if no column has it. `doubt` is a question about the columns, which the user must settle.

    Unless `is_placed`, nothing speaks for these `joints`. With `is_pendants`,
    the joints are counted as the arm's controller counts them.
    """

    grid: LogGrid
    arm: core.Arm
    time: int | None
    joints: tuple[int, ...]
    doubt: str = ""
    is_placed: bool = True
    is_pendants: bool = False

    @cached_property
    def headings(self) -> list[Heading]:
        return list(map(read_heading, self.grid.headings))

    @property
    def kinds(self) -> list[Kind]:
        return [joint_kind(joint.prismatic) for joint in self.arm.joints]

    @property
    def is_clock(self) -> bool:
        return self.time is not None and any(is_clock(row[self.time]) for row in self.grid.sample)

    @property
    def fraction(self) -> int | None:
        """The column that has the rest of a time in whole seconds, as nanosec has for sec."""
        if self.time is None or not (self.is_clock or self.headings[self.time].unit == "s"):
            return None
        name = "" if self.is_clock else self.headings[self.time].name
        seconds = (
            [seconds_on_clock(row[self.time]) or 0 for row in self.grid.sample]
            if self.is_clock
            else numbers_in(self.grid, self.time)
        )
        parts = [i for i, each in enumerate(self.headings) if each.name == name and each.unit in ("ms", "us", "ns")]
        for part in parts:
            most = 1 / TIME_UNITS[str(self.headings[part].unit)]
            if all(x % 1 == 0 for x in seconds) and all(x < most for x in numbers_in(self.grid, part)):
                return part
        return None

    @property
    def columns(self) -> list[int]:
        """All that are read: the joints, then the time, then its fraction."""
        return [i for i in (*self.joints, self.time, self.fraction) if i is not None]

    @property
    def unstated(self) -> list[str]:
        """Which of "time", "angle" and "length" have no unit in a heading; or "rate", if there is no time."""
        kinds = {kind for kind, i in zip(self.kinds, self.joints, strict=True) if not self.headings[i].unit}
        if self.time is None:
            return ["rate", *sorted(kinds)]
        if self.is_clock or self.headings[self.time].unit:
            return sorted(kinds)
        return ["time", *sorted(kinds)]

    @cached_property
    def implied(self) -> dict[str, str]:
        """Units that follow from the program that wrote the log, if the numbers bear that out."""
        units: dict[str, str] = {}
        if self.logger and not any(unit_in(cell) for cell in self.grid.sample[0] if is_text(cell)):
            units = {kind: SI_UNITS[kind] for kind in self.kinds if self._could_be_si(kind)}
        if self.time is not None and (unit := self._implied_time_unit(self.time)):
            units["time"] = unit
        return units

    @property
    def lacks(self) -> list[str]:
        return [key for key in self.unstated if key not in self.implied]

    @property
    def logger(self) -> str:
        first = self.grid.headings[self.joints[0]]
        known = next((name for pattern, name, _ in _LOGGERS if re.fullmatch(pattern, first)), "")
        is_ros = self.grid.is_joint_state or all(is_ros_name(self.headings[i]) for i in self.joints)
        return known or "ROS" * is_ros

    @property
    def notes(self) -> list[str]:
        """What was passed over, and is not known to be harmless."""
        notes = []
        if lines := [line for line in self.grid.passed_over if not line[1].startswith("#")]:
            more = f" and {len(lines) - 1} more before the rows were" if lines[1:] else " was"
            notes.append(f"Line {lines[0][0]}, “{lines[0][1].strip()[:40]}”,{more} not read.")
        if self.time is None and not any(self.grid.headings) and ticks_evenly(self.grid, self.joints[0]):
            notes.append("The column that is read as joint 1 rises evenly, as a time does.")
        if self.headings[self.joints[0]].source == "commanded":
            notes.append("These are the values that were commanded, and not measured ones.")
        unused = [i for i in range(len(self.headings)) if i not in self.columns and not self._is_harmless(i)]
        if unused:
            notes.append(f"Not used: {listed(self.grid.titles[i] for i in unused)}.")
        return notes

    def require_sound(self) -> None:
        for column in self.columns:
            if self.columns.count(column) > 1:
                raise FileError(f"“{self.grid.titles[column]}” is chosen twice")
        for column, kind in zip(self.joints, self.kinds, strict=True):
            unit, title = self.headings[column].unit, self.grid.titles[column]
            if unit and (unit in TIME_UNITS or (unit in ANGLE_UNITS) != (kind == "angle")):
                raise FileError(f"“{title}” is in {unit}, but that joint of {self.arm.name} needs a unit of {kind}")
        if self.time is not None and (unit := self.headings[self.time].unit) and unit not in TIME_UNITS:
            raise FileError(f"the time is in {UNIT_WORDS[unit]}, and not in s, ms, us or ns")

    def _is_harmless(self, column: int) -> bool:
        """To leave out: an empty column, a rate, a pose, a command beside what was measured, or ROS's other stamp."""
        heading = self.headings[column]
        if not any(row[column].strip(" '") for row in self.grid.sample):
            return True
        if not any(self.grid.headings):
            return False
        if heading.role == "time":
            return self.time is not None and (not heading.name or "header" in heading.name or heading.name == "stamp")
        return heading.role != "other" or heading.source == "commanded" != self.headings[self.joints[0]].source

    def _could_be_si(self, kind: Kind) -> bool:
        """Whether no value of that kind is far past its joint's range."""
        for column, own, limits in zip(self.joints, self.kinds, self.arm.limits, strict=True):
            least = _MOST_RADIANS if own == "angle" else self.arm.size
            most = max([least, *(1.1 * abs(limit) for limit in limits if math.isfinite(limit))])
            if own == kind and any(abs(value) > most for value in numbers_in(self.grid, column)):
                return False
        return True

    def _implied_time_unit(self, column: int) -> str | None:
        """By its heading, or else by being a date: a count from 1970 fits this century in only one unit."""
        known = _OWN_TIME_UNITS | next((units for _, name, units in _LOGGERS if name == self.logger), {})
        first, (low, high) = next(iter(numbers_in(self.grid, column)), 0), _YEARS_2001_TO_2100
        as_date = next((unit for unit, seconds in TIME_UNITS.items() if low < first * seconds < high), None)
        return known.get(self.grid.headings[column]) or as_date


def columns_of_values(grid: LogGrid) -> list[int]:
    """All but those of text. One that is empty so far may have values further down."""
    cells = [[row[i] for row in grid.sample if row[i].strip()] for i in range(len(grid.headings))]
    return [i for i, each in enumerate(cells) if any(map(is_value, each)) or (grid.headings[i] and not each)]


def joint_candidates(grid: LogGrid) -> list[int]:
    """The columns of values that are not known to be something else."""
    is_headed = any(grid.headings)
    return [i for i in columns_of_values(grid) if not is_headed or read_heading(grid.headings[i]).role == "other"]


def listed(titles: Iterable[str], most: int = 8) -> str:
    names = list(titles)
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if names[most:] else "")


def numbers_in(grid: LogGrid, column: int) -> list[float]:
    found = (number_in(row[column]) for row in grid.sample)
    return [value for value in found if value is not None and math.isfinite(value)]


def ticks_evenly(grid: LogGrid, column: int) -> bool:
    steps = np.diff(numbers_in(grid, column))
    return len(steps) > 9 and bool(np.ptp(steps) < 0.01 * steps.min())
