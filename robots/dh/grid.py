"""Finding a DH table's header and rows among the lines of a text."""

import itertools
import re
from dataclasses import dataclass, field, replace

from core.model.arm import MOST_JOINTS
from robots.dh.header import REQUIRED, Column, is_whole_header, read_header, read_heading, unit_named
from robots.dh.leftovers import lines_around
from robots.dh.lines import MOST_LINES, Line, splittings, turned
from robots.dh.source.words import cut
from robots.errors import FileError

_MOST_COLUMNS = 40
MOST_ROWS = MOST_JOINTS + 6
"""Three fixed rows can hold any base, and three any tool."""
_ROW_NAME = re.compile(r"(?i)(?!(?:theta|th|θ|q|t|a|d|l|alpha)[_(\[]?[0-9]|pi\b|π)[^\W\d]")
_CELL_WORDS = re.compile(r"(?i)theta|alpha|joint|link|deg\w*|rad\w*|sqrt|sin|cos|tan|math|rev\w*|pris\w*|fixed|tool")


class NoHeader(FileError):
    """The text does not look like a DH table at all."""


@dataclass(frozen=True)
class Grid:
    """`values` holds the text of any named length that the source gives a value, and `notes` are for the reader.

    `leftovers` name what was not understood and could change the arm.
    """

    title: str
    delimiter: str
    columns: list[Column]
    rows: list[Line]
    values: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    leftovers: list[str] = field(default_factory=list)
    is_from_links: bool = False


def find_grid(text: str) -> Grid:
    """Try each delimiter, and each row as the header, then the table turned on its side."""
    readings = list(splittings(text))
    closest: tuple[int, str] = (1, "no header was found; a DH table needs columns headed a, alpha, d and theta")
    faults: dict[str, FileError] = {}
    for on_its_side, (delimiter, lines) in itertools.product((False, True), readings):
        table = turned(lines) if on_its_side else lines
        for i, (where, cells) in enumerate(table):
            if not 2 <= sum(map(bool, cells)) <= _MOST_COLUMNS or where in faults:
                continue
            columns = read_header(cells)
            keys = {column.key for column in columns}
            missing = " or ".join(key for key in REQUIRED if key not in keys)
            count = len(keys & {*REQUIRED, "theta"})
            if missing and count > closest[0]:
                closest = count, f"{where}: the header has no column for {missing}"
            if not missing and (len(keys - {None}) > len(cells) / 3 or "theta" in keys):
                above = [line for line in lines if sum(map(bool, line[1])) < 2] if on_its_side else table[:i]
                try:
                    grid = _grid(above, delimiter, where, columns, table[i + 1 :])
                except FileError as fault:  # A sentence that lists the columns can pass for their header.
                    if not faults and any(sum(map(_is_number, row)) > 1 for _, row in table[i + 1 : i + 2]):
                        raise
                    faults[where] = fault
                    continue
                if any(place == grid.rows[-1][0] for place, _ in lines[MOST_LINES - 1 :]):
                    raise FileError(f"the table must end within {MOST_LINES} lines; take out what comes before it")
                return grid
    raise next(iter(faults.values())) if faults else (NoHeader if closest[0] < 2 else FileError)(closest[1])


def _grid(above: list[Line], delimiter: str, where: str, columns: list[Column], rows: list[Line]) -> Grid:
    check_header(where, columns)
    if rows and all(unit_named(cell) or cell in ("", "-") for cell in rows[0][1]):
        columns = _with_units(columns, *rows.pop(0))
    if rows and [read_heading(cell).key for cell in rows[0][1] if cell] == ["index"]:
        rows.pop(0)  # pandas gives the index's name a line of its own.
    rows, rest = _body(rows, delimiter)
    if not 1 <= len(rows) <= MOST_ROWS:
        found = "there are none" if not rows else f"{rows[MOST_JOINTS][0]} is one too many"
        raise FileError(f"a table needs 1 to {MOST_JOINTS} rows below its header, but {found}")
    if _has_unheaded_index(columns, rows):
        columns = [Column("", "index"), *(column for column in columns if column.heading)]
    is_open_ended = delimiter == " " and columns[-1].key is None and columns[-1].is_harmless
    for place, cells in rows:
        if any(cells[len(columns) :]) and not is_open_ended:
            hint = "; quote numbers that have decimal commas" if delimiter == "," else ""
            raise FileError(f"{place}: there are more cells than headings{hint}")
        if _is_prose(cells[: len(columns)]) and sum(map(bool, cells)) < 3:
            raise FileError(f"{place}: “{cut(' '.join(cells).strip())}” is not a row of the table")
    title = "\n".join(" ".join(line) for _, line in above)
    filled = [(place, cells + [""] * len(columns)) for place, cells in rows]
    return Grid(title, delimiter, columns, filled, {}, *lines_around(above, rest))


def _with_units(columns: list[Column], where: str, cells: list[str]) -> list[Column]:
    units = [unit_named(cell) for cell in cells] + [None] * len(columns)
    for column, unit in zip(columns, units, strict=False):
        if column.unit and unit and column.unit != unit:
            raise FileError(f"{where}: “{column.heading}” has {unit} below it")
    return [replace(column, unit=column.unit or unit) for column, unit in zip(columns, units, strict=False)]


def check_header(where: str, columns: list[Column]) -> None:
    keys = [column.key for column in columns]
    for column in columns:
        if column.key not in (None, "index") and keys.count(column.key) > 1:
            raise FileError(f"{where}: more than one column is headed {column.key}")
        if column.unknown_unit and column.key not in (None, "index", "type"):
            raise FileError(f"{where}: “{column.heading}” has an unknown unit; use mm, cm, m, in, deg or rad")


def _body(rows: list[Line], delimiter: str) -> tuple[list[Line], list[Line]]:
    """The table's own rows, and what comes after them."""
    end = len(rows)
    if delimiter == "|":
        width = len(rows[0][1]) if rows else 0
        end = next((i for i, (_, cells) in enumerate(rows) if len(cells) < width - 2 or _is_header(cells)), end)
    while end and _is_note(rows[end - 1][1]):
        end -= 1
    return rows[:end], rows[end:]


def _is_header(cells: list[str]) -> bool:
    return is_whole_header(read_header(cells)) and not any(map(_is_number, cells))


def _is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+]?[\d.,]*\d[.,]?°?", cell))


def _is_prose(cells: list[str]) -> bool:
    words = " ".join(cells).split()
    wordy = [w for w in words if re.fullmatch(r"\W*[^\W\d_]{3,}\W*", w) and not _CELL_WORDS.fullmatch(w)]
    return len(wordy) >= 0.4 * len(words)


def _is_note(cells: list[str]) -> bool:
    """Words below the table. A row that was cut short has a number of its own, or is a joint's name."""
    filled = [cell for cell in cells if cell]
    if re.fullmatch(r"\[\d+ ?rows x \d+ ?columns\]|[\]);,]+", " ".join(filled)):
        return True
    if any(map(_is_number, filled[1:])):
        return sum(map(_is_number, filled)) < len(filled) / 4 and _is_prose(filled)
    if len(filled) > 2:
        return _is_prose(filled)
    return bool(re.search(r"[^\W\d]{4}", filled[0])) and not re.match(r"(?i)joint|link", filled[0])


def _has_unheaded_index(columns: list[Column], rows: list[Line]) -> bool:
    """Whether each row starts with its name or number, under no heading, as pandas prints it."""
    headings = sum(bool(column.heading) for column in columns)
    if not columns[0].heading or any(column.heading and column.key in (None, "index") for column in columns):
        return False
    if any(sum(map(bool, cells)) != headings + 1 for _, cells in rows):
        return False
    firsts = [cells[0] for _, cells in rows]
    is_counted = any(firsts == [str(i) for i in range(start, start + len(rows))] for start in (0, 1))
    return (is_counted and len(rows) > 1) or all(map(_ROW_NAME.match, firsts))
