"""Poses whose values are named: a pendant's text, a ROS message, a KUKA or Fanuc position."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

import core
from app.text.poses.entries import Entry, find_entries
from app.text.poses.labels import (
    AFTER_Z,
    ALIASES,
    LISTS,
    NAMES,
    ORDERS,
    ORIENTATION_WORDS,
    ORIENTATIONS,
    POSITION,
    POSITION_WORDS,
    ROS_WORDS,
    SILENT,
    Labelled,
)
from app.text.poses.leftovers import cut, is_harmless, not_looked_up, not_used, refuse_other_quantity
from app.text.poses.written import NO_BRANCH, Written, in_unit, one_of_several
from robots.dh.header import spelt_out, unit_named
from robots.numbers import GROUPED, parse_number, split_unit
from robots.units import ANGLE_UNITS

_FRAME = re.compile(r"""(?<!child_)frame_id["']?\s*[:=] *["']?([\w/]+)|\b(UF *: *[1-9][0-9]*)""")
_WORD_AS_VALUE = re.compile(r"""(?i)(?<!\w)[xyzw]["']? *[:=]\s*-?\.?(?!pi\b|np\.|numpy\.|math\.)([a-z]\w{0,29})""")
_FRAME_FIELD = re.compile(r"""(?:child_)?frame_id["']?\s*[:=] *(?:"[^"\n]*"|'[^'\n]*'|[\w/]+(?![\w:]))?""")
_CONFIGURATION = re.compile(r"CONFIG ?: ?'[^']*'")
_KNOWN = {*NAMES, *SILENT, *LISTS, *ORDERS}
_PER_TIME = ("s", "s2", "sec", "min")
_OWN_FRAMES = ("world", "base")


@dataclass
class _Found:
    """The cells of the first pose in the text, by name, with each name as it was written.

    `unused` holds the labels of other values, `repeated` those that came again, and `beside` the words before its own.
    `under_orientation` holds the names that stood under a word such as "orientation".
    """

    cells: dict[str, str] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    unused: list[str] = field(default_factory=list)
    repeated: list[str] = field(default_factory=list)
    beside: list[str] = field(default_factory=list)
    under_orientation: set[str] = field(default_factory=set)
    poses: int = 1

    def add(self, name: str, label: str, cell: str, group: str) -> None:
        name = ALIASES.get(name, name)
        if name in POSITION and (group == "orientation" or (not group and name in self.cells)):
            name = f"r{name}" if f"r{name}" not in self.cells else name
        if name in POSITION and name in self.cells:
            self.poses += 1
        if self.poses > 1:
            return
        if name not in self.cells:
            self.cells[name], self.labels[name] = cell, label
            if group == "orientation":
                self.under_orientation.add(name)
        elif not group:
            raise core.InputError(f"“{label}” is given twice")
        else:
            self.repeated.append(label)


def read_named(text: str) -> Written | None:
    """None if no value is named."""
    entries = find_entries(_CONFIGURATION.sub(" ", _FRAME_FIELD.sub(" ", text)))
    found = _gather(entries)
    if not found.cells.keys() & {*POSITION, "roll", "rx", "qw", "quaternion0"}:
        return None
    if word := _WORD_AS_VALUE.search(text):
        raise core.InputError(f"“{word[1]}” is not a number")
    keys = {key for entry in entries for key in entry.keys}
    refuse_other_quantity([*found.beside, *(["angular"] if {"linear", "angular"} <= keys else [])])
    is_ros = bool(keys & POSITION_WORDS & ROS_WORDS and keys & ORIENTATION_WORDS & ROS_WORDS)
    notes = [*one_of_several(found.poses), *_frame_note(text)]
    notes += [NO_BRANCH] if _CONFIGURATION.search(text) else []
    _settle_quaternion(found)
    if (
        is_ros
        and not found.unused
        and "qw" in found.cells
        and (left_out := [n for n in (*POSITION, "qx", "qy", "qz") if n not in found.cells])
    ):
        found.cells |= dict.fromkeys(left_out, "0")
        notes.append("Values that were left out are 0, as in ROS.")
    labelled = _orientation(found, is_tf="translation" in keys and "quaternion" in keys)
    for entry in entries:
        if entry.stray and spelt_out(entry.stray) not in _KNOWN:
            _refuse_stray(entry.stray, found, labelled)
    _require_whole(found, labelled)
    notes += not_used(_left_over(entries, found, labelled))
    cells = _settle_commas(found)
    position = in_unit([cells[name] for name in POSITION if name in cells], _loose_unit(entries, is_angle=False))
    written = Written("named values", position, by_size=True, notes=tuple(notes))
    if labelled is None:
        return written
    turn = [cells[name] for name in labelled.names]
    is_ros = is_ros and labelled.form == written.form
    return replace(
        written,
        form="a ROS pose" if is_ros else labelled.form,
        turn=in_unit(turn, _loose_unit(entries, is_angle=True) if len(turn) == 3 else None),
        conventions=labelled.conventions,
        in_si=labelled.in_si,
        names=tuple(found.labels.get(name, name) for name in labelled.names) if labelled.is_named else (),
        length_unit="m" if is_ros else labelled.length_unit,
        angle_unit="rad" if is_ros else labelled.angle_unit,
        by_size=labelled.length_unit is None,
        is_makers=labelled.is_makers and not is_ros,
    )


def _gather(entries: list[Entry]) -> _Found:
    found, group = _Found(), ""
    for entry in entries:
        for key in entry.keys:
            group = "position" if key in POSITION_WORDS else "orientation" if key in ORIENTATION_WORDS else group
        if pairs := list(_pairs(entry)):
            if not found.cells:
                found.beside = entry.words[-len(pairs) - 2 :] if len(entry.cells) == len(pairs) else []
            for name, label, cell in pairs:
                found.add(name, label, cell, "" if len(pairs) > 4 else group)
                group = "" if group == "position" and all(axis in found.cells for axis in POSITION) else group
        elif entry.cells and not SILENT & set(entry.keys[-2:]):
            words = [word for word in entry.words if not unit_named(word)]
            found.unused += words[-1:] or entry.cells
    return found


class _Label(NamedTuple):
    name: str
    word: str
    unit: str = ""


def _labels(entry: Entry) -> list[_Label]:
    """A unit is that of the labels before it that have none."""
    labels: list[_Label] = []
    for word, key in zip(entry.words, entry.keys, strict=True):
        if unit := unit_named(word):
            labels = [label._replace(unit=label.unit or unit) for label in labels]
        elif key in ORDERS and not (key == "xyz" and "euler" in entry.keys):
            labels += [_Label(name, name) for name in ORDERS[key]]
        else:
            labels.append(_Label(key, word))
    return labels


def _pairs(entry: Entry) -> Iterator[tuple[str, str, str]]:
    """The name, the label as written and the cell of each value, with any unit from the label put in the cell."""
    labels, cells = _labels(entry), entry.cells
    if not labels or not cells:
        return
    last = labels[-1]
    is_single = last.name in NAMES and not (len(labels) > 1 and labels[-2].name in NAMES)
    if is_single and entry.gaps[1:] == [","]:
        cells = [",".join(cells)]
    own = labels[-len(cells) :]
    known = [label.name in NAMES for label in own]
    lists = (LISTS.get(label.name, {}).get(len(cells)) for label in reversed(labels))
    if len(own) == len(cells) and (all(known) or sum(known) >= 6):
        named = [(label, cell) for label, cell in zip(own, cells, strict=True) if label.name in NAMES]
    elif len(cells) != 4 and last.name in ("quaternion", "quat"):
        raise core.InputError(f"“{last.word}” is followed by {len(cells)} numbers, and not by four")
    elif names := next(filter(None, lists), None):
        named = [(_Label(name, name, last.unit), cell) for name, cell in zip(names, cells, strict=True)]
    elif is_single and last.name == "z" and len(cells) in AFTER_Z:
        names = ("z", *AFTER_Z[len(cells)])
        named = [(_Label(name, name, last.unit), cell) for name, cell in zip(names, cells, strict=True)]
    elif is_single and last.name in POSITION and len(cells) < 6:
        raise core.InputError(f"“{last.word}” is followed by {len(cells)} numbers, and not by one")
    else:
        return
    for (name, word, unit), cell in named:
        fits = len(named) < 4 or (unit in ANGLE_UNITS) == (name not in POSITION)
        yield name, word, f"{cell} {unit}" if unit and fits and not split_unit(cell)[1] else cell


def _settle_quaternion(found: _Found) -> None:
    """A second x, y and z go with w if there is one, and a lone second y beside r and p is a yaw."""
    cells, labels = found.cells, found.labels

    def rename(old: str, new: str) -> None:
        if old in cells:
            cells[new], labels[new] = cells.pop(old), labels.pop(old)

    if {"r", "p", "ry"} <= cells.keys() and "rx" not in cells:
        for old, new in (("r", "roll"), ("p", "pitch"), ("ry", "yaw")):
            rename(old, new)
    if "qw" in cells or (
        "w" in cells and not cells.keys() & {"p", "r"} and not {"u", "v"} & set(map(str.lower, found.unused))
    ):
        rename("w", "qw")
        for axis in POSITION:
            if f"q{axis}" not in cells:
                rename(f"r{axis}", f"q{axis}")
        if (
            _is_unit(cells, POSITION)
            and not _is_unit(cells, ("qx", "qy", "qz"))
            and labels.get("qx", "").lower() == "x"
            and "rx" not in found.under_orientation
        ):
            for axis in POSITION:  # The quaternion came first.
                cells[axis], cells[f"q{axis}"] = cells.get(f"q{axis}", ""), cells[axis]


def _is_unit(cells: dict[str, str], vector: tuple[str, ...]) -> bool:
    try:
        return bool(abs(np.linalg.norm([parse_number(cells[name]) for name in ("qw", *vector)]) - 1) < 0.01)
    except (core.InputError, KeyError):
        return False


def _orientation(found: _Found, is_tf: bool) -> Labelled | None:
    """Of several that are whole, one that can be read in only one way."""
    whole = [each for each in ORIENTATIONS if found.cells.keys() >= set(each.names)]
    if is_tf:
        whole = [replace(each, conventions=("xyzw",)) if each.names[0] == "quaternion0" else each for each in whole]
    return min(whole, key=lambda each: len(each.conventions) > 1, default=None)


def _refuse_stray(word: str, found: _Found, labelled: Labelled | None) -> None:
    """A word after a number may be its unit. It is let pass only as the label of a value that was not needed."""
    is_label = word in found.unused and labelled is not None
    if not is_label and word.lower() != "and":
        raise core.InputError(f"“{cut(word)}” is not a label or a unit that a pose can have")


def _require_whole(found: _Found, labelled: Labelled | None) -> None:
    missing = [name for name in POSITION if name not in found.cells]
    left_over = [name for name in found.cells if name not in POSITION]
    if found.unused and (labelled is None or missing):
        raise core.InputError(f"“{cut(found.unused[0])}” is not a label that a pose can have")
    if missing and (len(missing) < 3 or labelled is None):
        raise core.InputError(f"the position has no {' or '.join(missing)}")
    if labelled is None and left_over:
        nearest = max(ORIENTATIONS, key=lambda each: len(set(each.names) & set(left_over)))
        absent = " or ".join(name for name in nearest.names if name not in left_over)
        raise core.InputError(f"“{found.labels[left_over[0]]}” is given, but no {absent}")


def _left_over(entries: list[Entry], found: _Found, labelled: Labelled | None) -> list[str]:
    """The labels of values that were not taken, and each word that is not known."""
    taken = {*POSITION, *(labelled.names if labelled else ())}
    left_over = [label for name, label in found.labels.items() if name not in taken]
    words = [(word, key) for entry in entries for word, key in zip(entry.words, entry.keys, strict=True)]
    unknown = [word for word, key in words if key not in _KNOWN and not is_harmless(key)]
    orders = [word for word, key in words if key in ("zyx", "zyz") and f"{key}0" not in taken]
    return [*found.unused, *left_over, *found.repeated, *unknown, *orders]


def _settle_commas(found: _Found) -> dict[str, str]:
    """In "X 1,200" the comma may mark thousands or decimals. The other numbers must tell which."""
    bodies = {name: split_unit(cell)[0] for name, cell in found.cells.items()}
    doubtful = [name for name, body in bodies.items() if GROUPED.fullmatch(body) and "," in body and name in POSITION]
    if not doubtful or any("," in body and "." not in body for name, body in bodies.items() if name not in doubtful):
        return found.cells
    if not any("." in body for body in bodies.values()):
        body = bodies[doubtful[0]]
        raise core.InputError(f"“{body}” may hold a thousands separator; write {body.replace(',', '')}, or {body}0")
    return found.cells | {name: found.cells[name].replace(",", "") for name in doubtful}


def _loose_unit(entries: list[Entry], is_angle: bool) -> str | None:
    """One that stands apart from the values, as in "Position (mm): x 1, y 2, z 3". That of a speed is not one.

    Nor is the unit of a value that is not used, as in "gripper (mm) 40".
    """

    def own_words(entry: Entry) -> list[str]:
        is_unused = bool(entry.cells) and len(entry.words) > 1 and not any(_pairs(entry))
        return entry.words[:-1] if is_unused and unit_named(entry.words[-1]) else entry.words

    words = (pair for entry in entries for pair in pairwise([*own_words(entry), ""]))
    units = (unit_named(word) for word, after in words if after not in _PER_TIME)
    return next((unit for unit in units if unit and (unit in ANGLE_UNITS) == is_angle), None)


def _frame_note(text: str) -> list[str]:
    match = _FRAME.search(text)
    name = match and (match[1] or match[2])
    return [not_looked_up(name)] if name and name not in _OWN_FRAMES else []
