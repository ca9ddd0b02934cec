"""Finding a log's rows and their headings, whatever they mean."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

from robots.logs.cells import cells_of, delimiter_of, headings_of, is_text, is_value, lists_in
from robots.logs.headings import unit_in
from robots.logs.labels import first_label, labelled_entries, labelled_records
from robots.logs.lines import Entries, Line, with_content
from robots.logs.name_columns import NameColumns, ros2_headings

_HEAD_LINES, _LONGEST_LINE = 200, 100_000
_CELLS_JUDGED = 500  # Of a line, to tell whether it is a row.

Records = Callable[[Iterable[Line]], Iterator[tuple[int, Entries]]]


@dataclass(frozen=True)
class LogGrid:
    """The columns of a log.

    Attributes:
        head: the first lines of the file.
        start: how many lines come before the first row.
        headings: one for each column. They are empty if the file has none.
        width: how many cells a whole row has.
        records: for a log whose lines say what their values are, what gathers each moment's.
        is_joint_state: whether the joints' names came from a ROS message.
        passed_over: the lines before the rows that were not used.
    """

    head: list[str]
    start: int
    headings: list[str]
    delimiter: str | None = None
    width: int = 0
    records: Records | None = None
    is_joint_state: bool = False
    passed_over: tuple[Line, ...] = ()

    @cached_property
    def titles(self) -> list[str]:
        """What to call each column."""
        return [heading[-60:] or f"column {number}" for number, heading in enumerate(self.headings, 1)]

    @cached_property
    def sample(self) -> list[list[str]]:
        """The whole rows among the first lines."""
        rows = [cells for _, cells in self.rows(self.head) if len(cells) >= self.width and any(map(is_value, cells))]
        return [cells + [""] * (len(self.headings) - len(cells)) for cells in rows]

    def rows(self, lines: list[str]) -> Iterator[tuple[int, list[str]]]:
        """Each with the number of its line. A line that could not be read as a row has no cells."""
        numbered = with_content(lines, self.start)
        if self.records is None:
            return ((number, cells_of(line, self.delimiter)) for number, line in numbered)
        found = self.records(numbered)
        return ((number, [each.get(key, "") for key in self.headings] if each else []) for number, each in found)


def find_grid(text: str) -> LogGrid | None:
    """The rows start at the first two lines of values that follow each other."""
    head = text.split("\n", _HEAD_LINES)[:_HEAD_LINES]
    if max(map(len, head)) > _LONGEST_LINE:
        return None
    lines = list(with_content(head, 0))
    for index, (number, line) in enumerate(lines):
        following, third = (lines[min(index + step, len(lines) - 1)][1] for step in (1, 2))
        delimiter = delimiter_of(line, following) or delimiter_of(line)
        cells, below = cells_of(line, delimiter), cells_of(following, delimiter)
        is_header = len(_texts(cells)) > 1 and not _texts(below)  # As "Joint 1 Joint 2".
        is_cut = len(cells) < len(below) == len(cells_of(third, delimiter)) and not _texts(below)
        if _is_row(cells) and _is_row(below) and not is_header and not is_cut:
            grid = _delimited(head, (number, line), delimiter)
            if any(grid.headings) or len(_texts(cells)) < 2 or len(labelled_entries(line)) < 2:
                return grid
        if len(labelled_entries(line)) > 1 and len(labelled_entries(following)) > 1:
            break
    labelled = _keyed(LogGrid(head, 0, []), partial(labelled_records, first=first_label(lines)))
    return labelled and replace(labelled, is_joint_state=any("/position" in each for each in labelled.headings))


def _texts(cells: list[str]) -> list[str]:
    return list(filter(is_text, cells[:_CELLS_JUDGED]))


def _is_row(cells: list[str]) -> bool:
    values, texts = sum(map(is_value, cells[:_CELLS_JUDGED])), _texts(cells)
    return values >= (2 if texts else 1) and not any(re.search(r"[^0-9] *[:=]|[:=]$", text) for text in texts)


def _delimited(head: list[str], first: Line, delimiter: str | None) -> LogGrid:
    start, row = first[0] - 1, cells_of(first[1], delimiter)
    above = [(number, line) for number, line in enumerate(head[:start], 1) if line.strip(" \t,;-=|#")]
    headings, used = _headings(above, lists_in(first[1], delimiter), delimiter)
    passed_over = tuple(line for line in above if line[0] not in used and not line[1].startswith("```"))
    if not headings and _are_indices(row) and any("." in line for line in head[start + 1 : start + 2]):
        return LogGrid(head, start + 1, row, delimiter, len(row), passed_over=passed_over)
    headings = headings or ros2_headings(row) or [""] * len(row)
    grid = LogGrid(head, start, headings, delimiter, min(len(row), len(headings)), passed_over=passed_over)
    if names := NameColumns.among(headings, delimiter, row):
        return _keyed(replace(grid, is_joint_state=names.is_joint_state), names.records) or grid
    return grid


def _are_indices(row: list[str]) -> bool:
    """As pandas heads columns that have no names."""
    filled = [cell.strip() for cell in row if cell.strip()]
    return len(filled) > 2 and filled == [str(i) for i in range(len(filled))]


def _headings(above: list[Line], row: list[list[str]], delimiter: str | None) -> tuple[list[str], list[int]]:
    """The nearest line above the rows that has a heading for each cell, with any units below it; and their numbers."""
    units: list[str] = []
    used: list[int] = []
    filled = len(_without_empty_end(["".join(items) for items in row]))
    for number, line in reversed(above[-5:]):
        for mark in dict.fromkeys([delimiter, delimiter_of(line)]):
            cells = _without_empty_end(headings_of(line, mark))
            if not used and _are_units(cells):
                units, used = cells, [number]
                break
            if filled <= len(cells) <= len(row) and any(map(is_text, cells)) and not _is_prose(line):
                return _for_each_item(cells, units, row), [*used, number]
    return [], []


def _is_prose(line: str) -> bool:
    """A remark may happen to have a word for each column."""
    return line.startswith("#") and bool(re.search(r" (?:the|of|from|with|for) ", line))


def _are_units(cells: list[str]) -> bool:
    known = [cell for cell in cells if unit_in(cell) or re.fullmatch(r"[(\[]?[a-z°]{1,3}/s\^?2?[)\]]?", cell)]
    return len(known) > 1 and len(known) >= len(list(filter(None, cells))) / 2


def _for_each_item(headings: list[str], units: list[str], row: list[list[str]]) -> list[str]:
    """The heading of a list is numbered for each of its items."""
    expanded: list[str] = []
    for heading, unit, items in zip(headings, units + [""] * len(headings), row, strict=False):
        name = re.sub(r" ?[(\[][^0-9()\[\]]*[)\]]$", "", heading)
        end = heading[len(name) :] or (f" ({unit.strip('()[]')})" if unit.strip("-") else "")
        expanded += [f"{name}[{i}]{end}" for i in range(len(items))] if len(items) > 1 else [name + end]
    return expanded


def _without_empty_end(cells: list[str]) -> list[str]:
    return cells[: max((i + 1 for i, cell in enumerate(cells) if cell.strip()), default=0)]


def _keyed(grid: LogGrid, records: Records) -> LogGrid | None:
    """Its columns are the headings that come more than once in the first lines, or all of them in a short log."""
    found = [each for _, each in records(with_content(grid.head, grid.start)) if each]
    every = dict.fromkeys(heading for each in sorted(found, key=len, reverse=True) for heading in each)
    headings = [heading for heading in every if len(found) < 3 or sum(heading in each for each in found) > 1]
    if len(found) < 2 or not headings:
        return None
    return replace(grid, headings=headings, width=len(headings), records=records)
