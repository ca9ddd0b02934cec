"""Logs that have the joints' names in columns of their own, as ROS's do."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from robots.logs.cells import cells_of, is_text
from robots.logs.headings import is_time, read_heading
from robots.logs.lines import Entries, Line

_NAME_HEADING = re.compile(r"(?i)(?:.*[./_ ])?(?:(?:joint)?names?|^joints?)[._\[ ]?[0-9]*\]?")
_POSITION_HEADING = re.compile(r"(?i)(?:.*[./_ ])?(?:positions?|pos|angle|value|q)[._\[ ]?[0-9]*\]?( ?[(\[].*)?")


@dataclass(frozen=True)
class NameColumns:
    """A line has some joints' names, and a position for each. The next line may have others."""

    headings: list[str]
    delimiter: str | None
    names: list[int]
    positions: list[int]
    first_row: list[str]

    @classmethod
    def among(cls, headings: list[str], delimiter: str | None, row: list[str]) -> "NameColumns | None":
        names = [i for i, heading in enumerate(headings[: len(row)]) if _NAME_HEADING.fullmatch(heading)]
        names = [i for i in names if is_text(row[i])]
        positions = [i for i, heading in enumerate(headings) if _POSITION_HEADING.fullmatch(heading)]
        if len(positions) > len(names):
            positions = [i for i in positions if read_heading(headings[i]).source == "measured"]
        return cls(headings, delimiter, names, positions, row) if names and len(names) == len(positions) else None

    @cached_property
    def is_joint_state(self) -> bool:
        """ROS's message has a list of names, then one of positions, and then any of velocities and of efforts."""
        first, count = self.names[0], len(self.names)
        is_listed = count > 1 or any("header" in heading.lower() for heading in self.headings)
        return is_listed and self.names + self.positions == list(range(first, first + 2 * count))

    def records(self, lines: Iterable[Line]) -> Iterator[tuple[int, Entries]]:
        """Lines are one record until a joint comes again, or the time changes. A bad line is an empty record."""
        start, record = 0, Entries()
        for number, line in lines:
            entries = self._entries(line)
            if not entries:
                yield number, entries
                continue
            shared = entries.keys() & record.keys()
            if any("/position" in key or (is_time(key) and entries[key] != record[key]) for key in shared):
                yield start, record
                record = {}
            start = start if record else number
            record |= entries
        if record:
            yield start, record

    def _entries(self, line: str) -> Entries:
        """None are given for a line that has a cell too many or too few, since its values may have shifted."""
        cells, first = cells_of(line, self.delimiter), self.names[0]
        if self.is_joint_state:  # Each publisher has its own count of joints, so the headings hold only up to there.
            count = _count_names(cells[first:])
            others, names = list(range(first)), list(range(first, first + count))
            positions = [name + count for name in names]
            in_lists = _count_filled(cells[first:]) - self._after_lists
            is_whole = count > 0 and in_lists >= 2 * count and in_lists % count == 0
        else:
            names, positions = self.names, self.positions
            others = [
                i
                for i, heading in enumerate(self.headings)
                if i not in names and not _POSITION_HEADING.fullmatch(heading)
            ]
            is_whole = len(cells) == len(self.first_row) >= len(self.headings)
        if not is_whole:
            return {}
        match = _POSITION_HEADING.fullmatch(self.headings[self.positions[0]])
        unit = match.groups("")[0] if match else ""
        joints = {f"{cells[name].strip()}/position{unit}": cells[i] for name, i in zip(names, positions, strict=True)}
        return {self.headings[i]: cells[i] for i in others} | joints if len(joints) == len(names) else {}

    @cached_property
    def _after_lists(self) -> int:
        """How many cells of a JointState's line belong to none of its lists."""
        start = max(self.positions) + 1
        rest = zip(self.headings[start:], self.first_row[start:], strict=False)
        return _count_filled(
            [cell for heading, cell in rest if not re.search("(?i)name|position|velocity|effort", heading)]
        )


def _count_names(cells: list[str]) -> int:
    return next((i for i, cell in enumerate(cells) if not is_text(cell)), 0)


def _count_filled(cells: list[str]) -> int:
    return sum(bool(cell.strip()) for cell in cells)


def ros2_headings(row: list[str]) -> list[str] | None:
    """`ros2 topic echo --csv` prints none. A JointState is a stamp, a frame, the names, and then the positions."""
    count = _count_names(row[3:])
    if not (count and row[0].strip().isdecimal() and row[1].strip().isdecimal()):
        return None
    lists = [f"{name}{i}" for name in ("name", "position") for i in range(count)]
    return ["header.stamp.sec", "header.stamp.nanosec", "header.frame_id", *lists]
