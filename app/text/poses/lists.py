"""Poses whose values are known by their places: a matrix, or a list of numbers."""

import re

import numpy as np

import core
from app.text.poses.entries import find_entries
from app.text.poses.leftovers import is_harmless, not_used, refuse_other_quantity
from app.text.poses.written import Written, in_unit
from robots.dh.header import unit_named
from robots.numbers import parse_number, parse_quantity, split_unit
from robots.units import ANGLE_UNITS, Units

_COUNTS = (3, 6, 7, 9, 12, 16)
_HEADING = re.compile(r"^[^\nA-Za-z]*+[A-Za-z][^\n]*[=:]|^\s*[A-Za-z][A-Za-z ,()]*\n|^[^=]{1,40}=")
_WRAPPING = re.compile(r"(?i)(?:\b[a-z]{1,9}\.){0,3}(?:array|matrix|tensor|mat|se3|float[0-9]+)(?=\()|dtype=[\w.]+")
_UNIT = r"mm|cm|m|in|deg|rad|(?:milli|centi)?met(?:re|er)s?|inch(?:es)?|degrees?|radians?"
_LOOSE_UNIT = re.compile(rf"(?i)\s*(?<![a-z])({_UNIT})\b|\s+(°)")
_UNITS_AFTER = re.compile(
    rf"(?i)(?:\(|#|%|\bin\s)\s*(?:in\s+)?(?:{_UNIT})\b(?:[\s,/&]+(?:and\s+)?(?:{_UNIT})\b)*\)?\s*$"
)
_SCALE = re.compile(r"^\s*(?P<factor>1\.0*e[-+][0-9]{1,3})\s*\*\s*")
_VARIABLE = re.compile(r"(?:global )?[\w.^{}]+ ?=|[^A-Za-z]*[A-Za-z][^A-Za-z]*=")
_VALUE = re.compile(r"(?<![^\s,])[-+]?[0-9]{0,4}\.[0-9]+(?=[\s,])")


def read_matrix(text: str) -> Written | None:
    """4x4 or 3x4 by rows, or a 3x3 rotation."""
    heading, body, length_unit, _ = split_heading(text)
    scale = _SCALE.match(body)
    cells = split_numbers(body[scale.end() :] if scale else body, _COUNTS)
    if len(cells) not in (9, 12, 16):
        return None
    notes = heading_notes(heading)
    if scale:
        notes += _check_digits(cells, scale["factor"])
        cells = [f"{cell}*{scale['factor']}" for cell in cells]
    if len(cells) == 9:
        return Written("a rotation matrix", (), _turn(cells), ("matrix",), notes=notes)
    if cells[12:] and np.abs(np.subtract([parse_number(cell) for cell in cells[12:]], [0, 0, 0, 1])).max() > 1e-6:
        raise core.InputError("the matrix must have 0 0 0 1 as its last row; is it transposed?")
    position = in_unit((cells[3], cells[7], cells[11]), length_unit)
    return Written("a matrix", position, _turn(cells), ("matrix",), by_size=True, notes=notes)


def _turn(cells: list[str]) -> tuple[str, ...]:
    """The nine cells of a matrix's rotation."""
    return tuple(cells) if len(cells) == 9 else (*cells[0:3], *cells[4:7], *cells[8:11])


def _check_digits(cells: list[str], scale: str) -> tuple[str, ...]:
    """MATLAB prints four decimals after taking out a common factor, which can leave next to nothing of a rotation."""
    decimals = max(len(cell.partition(".")[2]) for cell in cells)
    if decimals - int(scale.partition("e")[2]) > 1:
        return ()
    rotation = np.array([parse_number(cell) for cell in _turn(cells)]) * float(scale)
    advice = "Print it after “format long”."
    if np.abs(rotation - rotation.round()).max() > 1e-9 or not rotation.any():
        raise core.InputError(f"the factor “{scale}” leaves the rotation only one digit, which is too few. {advice}")
    return (f"Its factor leaves the rotation one digit, so that may be 3° off. {advice}",)


def read_list(text: str, convention: str, angle_unit: str | None) -> Written:
    """x y z, and then perhaps three angles in `convention`, or a quaternion with w first."""
    heading, body, length_unit, stated_angle_unit = split_heading(text)
    cells = split_numbers(body, _COUNTS)
    for cell in cells:
        parse_quantity(split_unit(cell)[0] or cell, "plain", Units())
    if len(cells) not in (3, 6, 7):
        raise core.InputError(
            f"this has {len(cells)} numbers, but a pose is a UR p[…], a 4x4 matrix, or x y z and an orientation"
        )
    position, turn = in_unit(cells[:3], length_unit), tuple(cells[3:])
    notes = heading_notes(heading)
    if len(cells) == 3:
        return Written("a position", position, notes=notes)
    if len(cells) == 7:
        return Written("a list", position, turn, ("wxyz", "xyzw"), ("xyzw", "wxyz"), notes=notes)
    in_si = ("rotvec", convention)
    turn = in_unit(turn, stated_angle_unit)
    return Written("a list", position, turn, (convention,), in_si, angle_unit=angle_unit, notes=notes)


def heading_notes(heading: str) -> tuple[str, ...]:
    """On its words and numbers that are not known to be harmless. A variable may have any name."""
    entries = find_entries(heading)
    words = [word for entry in entries for word in entry.words]
    refuse_other_quantity(words)
    if value := _VALUE.search(heading):
        raise core.InputError(f"“{value[0]}” stands in the heading, apart from the other numbers")
    if _VARIABLE.fullmatch(heading.strip()):
        return ()
    unknown = [word for word in words if len(word) > 1 and not is_harmless(word)]
    return not_used(unknown + [cell for entry in entries for cell in entry.cells])


def split_heading(text: str) -> tuple[str, str, str | None, str | None]:
    """The heading and the rest, and the length unit and the angle unit that are named before or after the numbers."""
    before, after = _HEADING.match(text), _UNITS_AFTER.search(text[-60:])
    heading, ending = before[0] if before else "", after[0] if after else ""
    words = _words(heading)
    # One word may be spelt as a unit and not be one, as in "M = [...]", or IPython's "In [3]:".
    is_mere_name = len(words) == 1 and (heading.endswith("=") or words[0].lower() in ("m", "in"))
    words = _words(ending) if is_mere_name else words + _words(ending)
    units = [unit for word in words if (unit := unit_named(word))]
    body = text[len(heading) : len(text) - len(ending)]
    length = next((unit for unit in units if unit not in ANGLE_UNITS), None)
    return heading, body, length, next((unit for unit in units if unit in ANGLE_UNITS), None)


def _words(text: str) -> list[str]:
    return [word for entry in find_entries(text) for word in entry.words]


def squeezed(text: str) -> str:
    """With each run of white space as one space, or as one line end if it holds any."""
    return re.sub(r"\s+", lambda run: "\n" if "\n" in run[0] else " ", text)


def split_numbers(text: str, counts: tuple[int, ...]) -> list[str]:
    """The cells of a list or matrix. Commas are decimal marks if that gives one of `counts` without them."""
    text = _WRAPPING.sub(" ", re.sub(r"^\s*(?:global\s+)?[\w.]+\s*=", " ", squeezed(text)))
    text = re.sub(r"(sqrt|sin|cos)\(([^()\s,]*)\)", r"\1<\2>", text)
    text = re.sub(r"[\[\](){};&|]|\\\\|(?m:^\s*- (?=.*\S$))|\.\.\.$", " ", text).replace("<", "(").replace(">", ")")
    body = _LOOSE_UNIT.sub(lambda match: unit_named(match[1] or match[2]) or "", squeezed(text))
    words = body.split()
    if len(words) in counts and "." not in body and all(re.fullmatch(r"[^,]+(,[^,]+)?", word) for word in words):
        return words
    return body.replace(",", " ").split()
