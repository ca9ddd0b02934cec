"""From a written pose to what it may mean: the likeliest reading, and the others worth offering."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

import core
from app.text.poses.leftovers import cut
from app.text.poses.written import CONVENTIONS, Written
from core.arrays import Floats
from robots.numbers import is_radians, parse_quantity, split_unit
from robots.units import ANGLE_UNITS, LENGTH_UNITS, UNIT_WORDS, Kind, Units

_LOCAL = "local"
READ_AS = ("ur", _LOCAL, *LENGTH_UNITS, *ANGLE_UNITS, *(key for key in CONVENTIONS if key != "matrix"))
"""The words that ask for a reading."""

_NEAREST, _FURTHEST = 0.01, 4.0  # Where a pose that is meant for an arm lies, in that arm's reach.
_WHOLE_TURN = 2 * np.pi + 1e-3
_MOST_OTHERS = 2
_ROUNDED_QUATERNION, _NO_QUATERNION = 0.011, 0.05  # How far its length is from 1.


class OpenChoice(NamedTuple):
    """What the text leaves open. "" is nothing to choose."""

    length: str
    angle: str
    convention: str


_UR = OpenChoice("m", "rad", "rotvec")


@dataclass(frozen=True, eq=False)
class Reading:
    """One meaning of the text.

    Attributes:
        how: sentences that say how the text was read.
        title: a few words, for a button that asks for this reading.
        words: the same, in words of `READ_AS`.
        is_by_size: whether a unit was chosen by the size of the numbers, against the one expected.
    """

    pose: Floats
    written: Written
    choice: OpenChoice
    how: str
    title: str = ""
    words: str = ""
    is_by_size: bool = False

    @property
    def is_makers(self) -> bool:
        """Whether it is a pose from a maker's controller. A bare list is one only if it is read as a UR's."""
        is_urs = (self.choice.angle, self.choice.convention) == (_UR.angle, _UR.convention)
        return self.written.is_makers or (is_urs and not self.written.names and bool(self.title or self.is_by_size))


def readings_of(written: Written, units: Units, reach: float | None, asked: str = "") -> list[Reading]:
    """The one to take comes first. `reach` is the arm's, and `asked` holds words of `READ_AS`."""
    readings = _own_readings(written, units, reach, asked)
    if written.frame is None or _LOCAL in asked.lower():
        return readings
    name, written_frame = written.frame
    frame = _own_readings(written_frame, units, None, "")[0].pose
    if np.abs(frame - np.eye(4)).max() < 1e-12:
        return readings
    note = f"It is measured from the frame of “{cut(name)}”"
    placed = [
        replace(each, pose=frame @ each.pose, how=f"{each.how} {note}, as the text places that.") for each in readings
    ]
    how = f"{readings[0].how} {note}, which was left out."
    return (
        placed
        if asked
        else [*placed[:_MOST_OTHERS], replace(readings[0], how=how, title="the numbers alone", words=_LOCAL)]
    )


def _own_readings(written: Written, units: Units, reach: float | None, asked: str) -> list[Reading]:
    written = replace(written, position=_sharing_unit(written.position), turn=_sharing_unit(written.turn))
    (likeliest, *others), is_by_size, doubts = _choices(written, units, reach)
    if asked:
        return [_reading(written, _as_asked(written, likeliest, asked))]
    first = _reading(written, likeliest, is_by_size, doubts)
    found = [first]
    for choice in others:
        other = _reading(written, choice)
        if all(np.abs(other.pose - each.pose).max() > 1e-9 for each in found):
            found.append(replace(other, title=_title(choice, first.choice), words=_words(choice, first.choice)))
    return found[: 1 + _MOST_OTHERS]


def _sharing_unit(cells: tuple[str, ...]) -> tuple[str, ...]:
    """In "1 2 3 m" the unit is that of all three."""
    own = [split_unit(cell)[1] for cell in cells]
    if len(cells) != 3 or any(own[:2]) or not own[2]:
        return cells
    return tuple(
        cell if unit or is_radians(cell.lower()) else f"{cell} {own[2]}" for cell, unit in zip(cells, own, strict=True)
    )


def _values(cells: tuple[str, ...], kind: Kind, unit: str) -> Floats:
    units = Units(length=unit or "m") if kind == "length" else Units(angle=unit or "rad")
    return np.array([parse_quantity(cell, kind, units) for cell in cells])


def _is_open(cells: tuple[str, ...], kind: Kind) -> bool:
    """Whether any of the values depends on a unit that is not written."""
    one, other = ("m", "mm") if kind == "length" else ("rad", "deg")
    return bool((_values(cells, kind, one) != _values(cells, kind, other)).any())


def _choices(written: Written, units: Units, reach: float | None) -> tuple[list[OpenChoice], bool, list[str]]:
    """Also whether the first went by size, and any doubts about it."""
    has_angles = len(written.turn) == 3
    length = (written.length_unit or units.length) if _is_open(written.position, "length") else ""
    angle = (written.angle_unit or units.angle) if has_angles and _is_open(written.turn, "angle") else ""
    likely_length = length and _likely_length(written, length, reach)
    likely_angle = angle and _likely_angle(written, angle, likely_length == "m" != length)

    def in_units(length: str, angle: str) -> list[OpenChoice]:
        is_si = (angle or _own_angle_unit(written)) == "rad" if has_angles else length == "m"
        conventions = (is_si and written.in_si) or written.conventions or ("",)
        return [OpenChoice(length, angle, convention) for convention in conventions]

    expected, likely = in_units(length, angle), in_units(likely_length, likely_angle)
    if not written.by_size and written.conventions:
        expected.insert(0, OpenChoice(length, angle, written.conventions[0]))
    if (likely_length, likely_angle) == (length, angle):
        return expected, False, []
    # Small angles beside millimetres may well be degrees, unless their labels are a UR pendant's.
    is_clear = likely_angle in (angle, "deg") or "m" in (likely_length, _own_length_unit(written)) or written.in_si
    if written.by_size and is_clear:
        return [likely.pop(0), expected[0], *likely], True, []
    if likely_length == length:
        doubt = f"The angles look like {UNIT_WORDS[likely_angle]}."
    elif LENGTH_UNITS[likely_length] < LENGTH_UNITS[length]:
        doubt = "That is right by the origin."
    else:
        doubt = "That is far beyond the arm."
    return [expected.pop(0), *likely, *expected], False, [doubt]


def _likely_length(written: Written, expected: str, reach: float | None) -> str:
    for unit in (expected, "m", "mm"):
        distance = np.linalg.norm(_values(written.position, "length", unit))
        if reach is None or _NEAREST * reach < distance < _FURTHEST * reach:
            return unit
    return expected


def _likely_angle(written: Written, expected: str, is_in_metres: bool) -> str:
    bare = _values(tuple(cell for cell in written.turn if _is_open((cell,), "angle")), "angle", "rad")
    if np.abs(bare).max() > _WHOLE_TURN:
        return expected if written.angle_unit and not written.by_size else "deg"
    is_marked = any(split_unit(cell)[1] for cell in written.turn)
    is_free = written.may_be_radians or not written.angle_unit
    return "rad" if is_free and not is_marked and (is_in_metres or (bare % 1).any()) else expected


def _own_units(cells: tuple[str, ...]) -> list[str]:
    own = (split_unit(cell)[1] or "rad" * is_radians(split_unit(cell)[0]) for cell in cells)
    return [unit for unit in dict.fromkeys(own) if unit]


def _own_angle_unit(written: Written) -> str:
    return "".join(_own_units(written.turn)[:1])


def _own_length_unit(written: Written) -> str:
    return "".join(_own_units(written.position)[:1])


def _as_asked(written: Written, choice: OpenChoice, asked: str) -> OpenChoice:
    """What is asked for never overrides a label or a unit in the text."""
    for word in re.sub(r"\bur\b", ",".join(_UR), asked.lower()).replace(",", " ").split():
        if word not in READ_AS:
            raise core.InputError(f"“{cut(word)}” is no way to read a pose; use {', '.join(READ_AS)}")
        if word == _LOCAL:
            continue
        if word in CONVENTIONS:
            is_settled = written.names and len(written.conventions) == 1 and word not in written.conventions
            if is_settled or len(CONVENTIONS[word].names) != len(written.turn):
                raise core.InputError(f"the text is {written.form}, which cannot be read as {word}")
            choice = choice._replace(convention=word)
        elif word in LENGTH_UNITS and choice.length:
            choice = choice._replace(length=word)
        elif word in ANGLE_UNITS and choice.angle:
            choice = choice._replace(angle=word)
        elif (own := _own_length_unit(written) if word in LENGTH_UNITS else _own_angle_unit(written)) not in ("", word):
            raise core.InputError(f"the text says that it is in {UNIT_WORDS[own]}, so it cannot be read as {word}")
    return choice


def _reading(
    written: Written, choice: OpenChoice, is_by_size: bool = False, doubts: list[str] | None = None
) -> Reading:
    position = _values(written.position or ("0", "0", "0"), "length", choice.length)
    pose = core.pose_from_rpy(position, [0, 0, 0])
    parts = [_unit_words(written.position, choice.length)]
    notes = [*(doubts or []), *written.notes]
    if written.turn:
        convention = CONVENTIONS[choice.convention]
        turn = _values(written.turn, "angle" if convention.is_angles else "plain", choice.angle)
        pose = convention.read(position, turn)
        formula = convention.formula.format(*(written.names or convention.names))
        if "".join(written.names).lower() == "rxryrz":
            formula = f"{' '.join(written.names)} as {convention.title}"
        angle_unit = _unit_words(written.turn, choice.angle) if convention.is_angles else ""
        parts.append(f"{formula} in {angle_unit}" if angle_unit else formula)
        if len(turn) == 4:
            notes += _check_quaternion(turn)
    details = ", and ".join(filter(None, parts))
    how = f"Read as {written.form}{': ' * bool(details)}{details}{', going by the size of the numbers' * is_by_size}."
    return Reading(pose, written, choice, " ".join([how, *notes]), is_by_size=is_by_size)


def _check_quaternion(quaternion: Floats) -> list[str]:
    """Rounding leaves its length near 1. Four numbers of any other length are most likely something else."""
    length = np.linalg.norm(quaternion)
    if abs(length - 1) > _NO_QUATERNION:
        numbers = ", ".join(f"{value:g}" for value in quaternion)
        raise core.InputError(f"({numbers}) is no quaternion of a rotation: its length is {length:.3g}, and not 1")
    return (
        [f"The quaternion's length is {length:.3g}, and was scaled to 1."]
        if abs(length - 1) > _ROUNDED_QUATERNION
        else []
    )


def _unit_words(cells: tuple[str, ...], chosen: str) -> str:
    return " and ".join(UNIT_WORDS[unit] for unit in dict.fromkeys([*_own_units(cells), chosen]) if unit)


def _changes(choice: OpenChoice, first: OpenChoice) -> list[str]:
    return [word for word, taken in zip(choice, first, strict=True) if word != taken]


def _words(choice: OpenChoice, first: OpenChoice) -> str:
    return "ur" if choice == _UR else ",".join(_changes(choice, first))


def _title(choice: OpenChoice, first: OpenChoice) -> str:
    if choice == _UR:
        return "a UR pose"
    if choice.angle == "rad" != first.angle and choice.convention == "rotvec":
        return "a UR pendant's"
    return ", ".join(
        CONVENTIONS[word].title if word in CONVENTIONS else UNIT_WORDS[word] for word in _changes(choice, first)
    )
