"""A DH table that has been read from text, and the arm that it gives."""

import difflib
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Literal

import numpy as np

from core import Arm, InputError, Joint
from core.model.arm import MOST_JOINTS, Convention
from core.model.kinematics.lengths import Sum, with_sums
from core.model.kinematics.symbols import Place
from robots import files
from robots.dh.convention import convention_in
from robots.dh.grid import Grid, NoHeader, find_grid
from robots.dh.header import Column
from robots.dh.leftovers import listed, unread_columns, unread_types
from robots.dh.rows import DH_KINDS, Row, TableCell, read_rows, unit_for
from robots.errors import FileError
from robots.sums import name_of
from robots.units import ANGLE_UNITS, LENGTH_UNITS, Units

# Older files name no encoding. These have Greek letters, and the first that yields a table is taken.
_CODE_PAGES = ("cp1252", "cp1253", "cp437", "cp932", "gbk", "mac_roman")
_A_KIND = {"length": "a length", "angle": "an angle"}
_LONGEST_IN_METRES = 5.0


class Unstated(FileError):
    """`missing` lists the arguments of `load` that must be given, and `names` the lengths that need a value."""

    def __init__(self, missing: list[str], names: list[str]) -> None:
        wanted = [f"its {' or '.join(key.replace('_', ' ') for key in missing)}"] if missing else []
        wanted += [f"a value for {', '.join(names)}"] if names else []
        super().__init__(f"the table does not state {', or '.join(wanted)}")
        self.missing = missing
        self.names = names


class LeftOver(FileError):
    """Only the user can say whether the arm is right without these parts of the text."""

    def __init__(self, leftovers: list[str]) -> None:
        more = f" (and {len(leftovers) - 2} more)" if len(leftovers) > 2 else ""
        advice = "That could change the arm. Mend it or take it out, or use File > Open to go on without it"
        super().__init__(f"{'; '.join(leftovers[:2])}{more}. {advice}")


class DhTable:
    """It may still need to be told its convention, its units or the values of its named lengths.

    Attributes:
        convention: what its headings or its title state, or None.
        lacks: which of "convention", "length_unit" and "angle_unit" it does not state but needs; and "consent"
            if it has leftovers.
        leftovers: the parts of the text that were not understood and could change the arm.
        unvalued: its named lengths that it gives no value.
        length_unit: the one that its headings state or its source implies, or None.
        notes: sentences on how it was read, and on what was left out.
    """

    def __init__(self, text: str) -> None:
        grid = _grid_in(text)
        columns = {column.key: column for column in grid.columns if column.key}
        ignored = [column.heading for column in grid.columns if column.key is None and column.heading]
        _check_columns(columns, ignored)
        self._rows = read_rows(grid)
        joints = [row for row in self._rows if row.motion != "fixed"]
        if len(joints) > MOST_JOINTS:
            raise FileError(f"an arm has at most {MOST_JOINTS} joints, so {joints[MOST_JOINTS].where} is one too many")

        cells = [cell for row in self._rows for cell in row.cells.values()]
        names = list(dict.fromkeys(name for cell in cells for name in cell.value(Units()).factors))
        self._values = _given_values(grid, names)
        self.unvalued = [name for name in names if name not in self._values]
        cells += self._values.values()
        self.notes = [] if grid.is_from_links else self._fixed_notes()
        self.notes += [*_heading_notes(grid.columns, ignored), *grid.notes]
        self.length_unit = columns["a"].unit or columns["d"].unit

        self._headed_modified = columns["a"].previous or columns["alpha"].previous
        self.convention = "modified" if self._headed_modified else convention_in(grid.title)
        kinds = {cell.kind for cell in cells if cell.lacks_unit}
        if "length" in kinds and columns["alpha"].unit and not grid.delimiter and _is_in_metres(cells):
            kinds.remove("length")
            self.length_unit = "m"
            self.notes.append("Lengths were read as metres, as Robotics Toolbox has them.")
        self.lacks = ["convention"] if self.convention is None else []
        self.lacks += [f"{kind}_unit" for kind in ("length", "angle") if kind in kinds]
        self.leftovers = list(dict.fromkeys([*unread_columns(grid.columns, grid.rows), *grid.leftovers]))
        if not all(row.is_marked for row in joints if row.motion == "revolute"):
            self.leftovers += unread_types(text, any(row.motion == "prismatic" for row in joints), self.has_fixed_rows)
        if self.leftovers:
            self.lacks.append("consent")

    @classmethod
    def from_bytes(cls, data: bytes) -> "DhTable":
        errors = []
        for text in dict.fromkeys(files.decode(data, code_page) for code_page in _CODE_PAGES):
            try:
                return cls(text)
            except FileError as error:
                errors.append(error)
        raise next((error for error in errors if not isinstance(error, NoHeader)), errors[0])

    @property
    def has_fixed_rows(self) -> bool:
        return any(row.motion == "fixed" for row in self._rows)

    def to_arm(
        self,
        name: str,
        convention: str | None = None,
        length_unit: str | None = None,
        angle_unit: str | None = None,
        lengths: Mapping[str, float] | None = None,
        without_leftovers: bool = False,
    ) -> Arm:
        """The arguments fill in what the table does not state. `lengths` are in metres."""
        if self.leftovers and not without_leftovers:
            raise LeftOver(self.leftovers)
        given = {"convention": convention, "length_unit": length_unit, "angle_unit": angle_unit}
        missing = [key for key in given if key in self.lacks and given[key] is None]
        unvalued = [each for each in self.unvalued if each not in (lengths or {})]
        if missing or unvalued:
            raise Unstated(missing, unvalued)
        for unit, known in ((length_unit, LENGTH_UNITS), (angle_unit, ANGLE_UNITS)):
            if unit is not None and unit not in known:
                raise FileError(f"unknown unit {unit!r}; use one of {', '.join(known)}")
        if self._headed_modified and convention == "standard":
            raise FileError("the headings, with i-1, say that this table is modified DH and not standard")
        units = Units(length_unit or "m", angle_unit or "rad")
        values = {each: cell.value(units).constant for each, cell in self._values.items()} | dict(lengths or {})
        chosen: Any = convention or self.convention

        before, moving, after = self._parts()
        base, base_sums = _placement("base", before, units, chosen)
        tool, tool_sums = _placement("tool", after, units, chosen)
        arm = Arm(
            name=name, joints=tuple(_joint(row, units) for row in moving), convention=chosen, base=base, tool=tool
        )
        sums = {Place(key, i): _length(row, key, units) for i, row in enumerate(moving) for key in ("a", "d")}
        return with_sums(arm, sums | base_sums | tool_sums, values)

    def _parts(self) -> tuple[list[Row], list[Row], list[Row]]:
        """The fixed rows before the joints, the joints, and the fixed rows after them."""
        moving = [i for i, row in enumerate(self._rows) if row.motion != "fixed"]
        return self._rows[: moving[0]], self._rows[moving[0] : moving[-1] + 1], self._rows[moving[-1] + 1 :]

    def _fixed_notes(self) -> list[str]:
        before, _, after = self._parts()
        notes = []
        for rows, which in ((before, "base"), (after, "tool")):
            if places := list(dict.fromkeys(row.where for row in rows)):
                verb = "has" if len(places) == 1 else "have"
                notes.append(f"{' and '.join(places).capitalize()} {verb} no joint variable, and became the {which}.")
        return notes


def holds_table(text: str) -> bool:
    """Whether `text` is meant as a whole table, even a faulty one."""
    try:
        _grid_in(text)
    except FileError as error:
        return not isinstance(error, NoHeader)
    return True


def _grid_in(text: str) -> Grid:
    from robots.dh.code import Unparsed, find_in_code  # The parsers are slow to load.

    if len(text) > files.MEGABYTE:
        raise FileError("the text is longer than the limit of 1 MB")
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\0", "")
    try:
        return find_in_code(text) or find_grid(text)
    except Unparsed as unparsed:
        try:
            return find_grid(text)
        except FileError:
            raise unparsed from None


def _check_columns(columns: dict[str, Column], ignored: list[str]) -> None:
    if "theta" not in columns:
        for heading in ignored:
            if not heading.isascii() or "?" in heading or difflib.get_close_matches(heading.lower()[:6], ["theta"]):
                raise FileError(f"the header has no column for theta; is “{heading}” meant to be it?")
    if ("min" in columns) != ("max" in columns):
        raise FileError("limits need both a min and a max column")
    for key, kind in DH_KINDS.items():
        if (column := columns.get(key)) and column.unit and unit_for(column, kind) is None:
            raise FileError(f"“{column.heading}” is in {column.unit}, but {key} is {_A_KIND[kind]}")


def _heading_notes(columns: list[Column], ignored: list[str]) -> list[str]:
    notes = [f"“{column.heading}” was read as {column.key}." for column in columns if column.stands_in and column.key]
    if ignored:
        notes.append(f"These columns were not used: {listed(ignored)}.")
    return notes


def _given_values(grid: Grid, names: list[str]) -> dict[str, TableCell]:
    """Those that a program sets to plain numbers. The rest are asked for."""
    values = {}
    for word, text in grid.values.items():
        if name_of(word) in names:
            cell = TableCell(word, text, "length", None)
            try:
                cell.value(Units())
            except FileError:
                continue
            values[name_of(word)] = cell
    return values


def _is_in_metres(cells: list[TableCell]) -> bool:
    """Whole numbers, or large ones, may be some other unit that was typed into the Toolbox."""
    bare = np.array([cell.value(Units("m")).constant for cell in cells if cell.kind == "length" and cell.lacks_unit])
    return bool(np.abs(bare).max() <= 1 or (np.abs(bare).max() < _LONGEST_IN_METRES and (bare % 1).any()))


def _length(row: Row, key: str, units: Units) -> Sum:
    """A slide's offset adds to its d."""
    length = row.cells[key].value(units)
    if key == "d" and row.motion == "prismatic" and "offset" in row.cells:
        return replace(length, constant=length.constant + row.cells["offset"].value(units).constant)
    return length


def _joint(row: Row, units: Units) -> Joint:
    """Less its named lengths."""
    values: dict[str, Any] = {key: cell.value(units).constant for key, cell in row.cells.items()}
    moving = "d" if row.motion == "prismatic" else "theta"
    values[moving] = values.get(moving, 0.0) + values.pop("offset", 0.0)
    limits = [values.pop(key) for key in ("min", "max") if key in values]
    with files.naming(row.where):
        if len(limits) == 1:
            raise InputError("give both limits, or neither")
        return Joint(prismatic=row.motion == "prismatic", limits=tuple(limits) or None, **values)


def _placement(
    part: Literal["base", "tool"], rows: list[Row], units: Units, convention: Convention
) -> tuple[Any, dict[Place, Sum]]:
    """The product of fixed rows, and its position as sums. Each a runs along an x axis, and each d along a z."""
    pose, directions = np.eye(4), dict[str, Any]()
    for row in rows:
        joint = _joint(row, units)
        steps = [("d", 2, joint.along_z()), ("a", 0, joint.along_x())]
        for key, axis, step in steps if convention == "standard" else steps[::-1]:
            for name, factor in _length(row, key, units).factors.items():
                directions[name] = directions.get(name, 0) + factor * pose[:3, axis]
            pose = pose @ step
    sums = {Place(part, i): Sum(pose[i, 3], {name: v[i] for name, v in directions.items()}) for i in range(3)}
    return pose, sums
