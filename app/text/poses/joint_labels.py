"""Joint values under numbered labels, as pendants have them: `J1 10, J2 -90`, `A1 10` or `Base 10°`."""

import re
from itertools import pairwise

import core
from app.text.poses.entries import find_entries
from app.text.poses.leftovers import is_harmless, not_used, refuse_other_quantity
from app.text.poses.written import WrittenJoints, in_unit, one_of_several
from robots.dh.header import unit_named
from robots.units import ANGLE_UNITS

_UR_NAMES = ("base|shoulder_pan", "shoulder_lift|shoulder", "elbow", "wrist[ _]?1", "wrist[ _]?2", "wrist[ _]?3")
_LABEL = re.compile(r"(?:[qja]|theta|joint|axis)([0-9]{1,2})")
_SPLIT_LABEL = re.compile(r"(?i)\b(joint|axis|theta|[qj])(?:_(?=[0-9])| (?=[0-9]{1,2} *[:=]))")
_PENDANT_LABEL = re.compile(r"(?i)\bJ ?[0-9]")
ROS_NAME = re.compile(r"_joint\b|(?<![A-Za-z])joint_?a?[0-9]")


def read_joint_labels(text: str, fewest: int = 2) -> WrittenJoints | None:
    """None unless `fewest` values are labelled with a joint's number, and none is with x, y or z."""
    is_pendants, is_ros = bool(_PENDANT_LABEL.search(text)), bool(ROS_NAME.search(text))
    if re.search(r"(?i)wrist", text):
        for number, name in enumerate(_UR_NAMES, 1):
            text = re.sub(rf"(?i)\b(?:{name})(?:_joint)?\b", f"J{number}", text)
    cells: dict[int, str] = {}
    beside, unused, units, postures = [], [], [], 1
    for entry in find_entries(_SPLIT_LABEL.sub(r"\1", text)):
        if entry.cells and {"x", "y", "z"} & set(entry.keys):
            return None
        numbers = [int(match[1]) for key in entry.keys if (match := _LABEL.fullmatch(key))]
        values = [",".join(entry.cells)] if len(numbers) == 1 and entry.gaps[1:] == [","] else entry.cells
        own_units = list(filter(None, map(unit_named, entry.words)))
        words = [word for word, key in zip(entry.words, entry.keys, strict=True) if not _LABEL.fullmatch(key)]
        if not numbers or len(numbers) != len(values):
            units += [] if entry.cells else own_units
            is_silent = entry.words and not numbers and is_harmless(entry.words[-1])
            unused += [word for word in words if not is_harmless(word)]
            unused += [] if is_silent else entry.words[-1:] or entry.cells
        elif cells.keys() & set(numbers):
            postures += 1
        else:
            for number, value in zip(numbers, values, strict=True):
                (cells[number],) = in_unit([value], _unit_of(number, entry.keys))
            units += own_units
            beside += words
    if len(cells) < fewest:
        return None
    refuse_other_quantity(beside)
    if missing := [number for number in range(1, max(cells)) if number not in cells]:
        raise core.InputError(f"this names joints {', '.join(map(str, sorted(cells)))}, but not joint {missing[0]}")
    unused += [word for word in beside if not is_harmless(word)]
    angle_unit = next((unit for unit in units if unit in ANGLE_UNITS), None)
    return WrittenJoints(
        "named joints",
        tuple(cells[number] for number in sorted(cells)),
        length_unit=next((unit for unit in units if unit not in ANGLE_UNITS), None),
        angle_unit=angle_unit,
        notes=one_of_several(postures, what="posture") + not_used(unused),
        is_ros=is_ros and not angle_unit,
        counted_as="pendant" if is_pendants else "sliders",
    )


def _unit_of(number: int, keys: list[str]) -> str | None:
    """The unit straight after that joint's label, or else the only one among the labels."""
    for key, after in pairwise(keys):
        if (label := _LABEL.fullmatch(key)) and int(label[1]) == number and (unit := unit_named(after)):
            return unit
    units = set(filter(None, map(unit_named, keys)))
    return units.pop() if len(units) == 1 else None
