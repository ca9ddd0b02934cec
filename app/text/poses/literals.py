"""A pose or joint values as a maker's language spells them out."""

import re
from collections.abc import Sequence
from dataclasses import replace

import core
from app.text.poses.joint_labels import read_joint_labels
from app.text.poses.leftovers import not_used
from app.text.poses.makers import ABB_JOINTS, UR_POSE, XARM_JOINTS, XARM_POSE, Style
from app.text.poses.named import read_named
from app.text.poses.statements import KRL_STRUCTURE, RTDE_LABEL, items_of
from app.text.poses.written import NO_BRANCH, Pasted, Written, WrittenJoints, one_of_several, with_notes
from robots.numbers import parse_number

_UR_POSE = re.compile(rf"(?:[pP]\s*(?!\[[0-9]+\])|{RTDE_LABEL})\[([^\]]*)(\]?)")
_NO_AXIS = re.compile(r"(?i)9(?:\.0*)?e\+?0*9")
_XARM_REPLY = re.compile(r"\(\s*0\s*,\s*\[([^\[\]]*)\]\s*\)")


def in_style(cells: Sequence[str], style: Style) -> Pasted:
    """The numbers of a plain list, with the meaning that a maker gives them."""
    for cell in cells:
        parse_number(cell)
    if not style.convention:
        return WrittenJoints(
            style.form,
            tuple(cells),
            length_unit=style.length_unit,
            angle_unit=style.angle_unit,
            may_be_radians=style.may_be_radians,
            is_padded=style.form == XARM_JOINTS.form,
        )
    if len(cells) != 6:
        raise core.InputError(f"{style.form} is x, y, z, {', '.join(style.names)}: six numbers, and not {len(cells)}")
    return Written(
        style.form,
        tuple(cells[:3]),
        tuple(cells[3:]),
        (style.convention,),
        names=style.names,
        length_unit=style.length_unit,
        angle_unit=style.angle_unit,
        is_makers=True,
        may_be_radians=style.may_be_radians,
    )


def read_xarm_reply(text: str) -> Pasted | None:
    """The code for success, and then a pose or seven joints."""
    reply = _XARM_REPLY.fullmatch(text)
    cells = reply[1].split(",") if reply else []
    return in_style(cells, XARM_POSE if len(cells) == 6 else XARM_JOINTS) if len(cells) in (6, 7) else None


def read_literal(text: str, is_rapid: bool) -> Pasted | None:
    """None if its spelling does not tell whose it is. Outside RAPID, [[x, y, z], [q]] is a list of seven numbers."""
    if match := _UR_POSE.fullmatch(text):
        if not match[2]:
            raise core.InputError("a UR pose is p[x, y, z, rx, ry, rz]: six numbers, with commas between them")
        return in_style(match[1].split(",") if "," in match[1] else match[1].split(), UR_POSE)
    if re.match(KRL_STRUCTURE, text) and items_of(text):
        return _read_krl(text[1:-1])
    if re.match(r"\{?\s*GP1\s*:", text):
        return _read_fanuc(text.strip("{} \n"))
    return _read_rapid(items_of(text) or [], is_rapid) if text.startswith("[") else None


def _read_krl(text: str) -> Pasted | None:
    text = re.sub(r"(?i)^\s*\w+\s*:|,\s*E[1-6]\s+-?0\.?0*(?![0-9.])", "", text)
    text, flags = re.subn(r"(?i),\s*[ST]\s+('B[01]+'|[0-9]+)", "", text)
    if joints := read_joint_labels(text):
        return replace(joints, form="a KUKA's joints", length_unit="mm", angle_unit="deg")
    written = read_named(text)
    if written is None:
        return None
    written = replace(written, form="a KUKA position", length_unit="mm", by_size=False, is_makers=True)
    return with_notes(replace(written, conventions=written.conventions[:1]), [NO_BRANCH] if flags else [])


def _read_fanuc(text: str) -> Pasted | None:
    group, *others = re.split(r"\b(?=GP[2-9])", text.partition(":")[2])
    notes = not_used(other[:3] for other in others)
    if joints := read_joint_labels(re.sub(r"\bU[FT] ?: ?\w+", "", group)):
        return with_notes(joints, notes)
    written = read_named(group)
    return written and with_notes(replace(written, is_makers=True), notes)


def _read_rapid(parts: list[str], is_rapid: bool) -> Pasted | None:
    """A robtarget, a jointtarget, a pose, a tooldata or a wobjdata, each known by the lengths of its lists."""
    lists = [items_of(part) or [] for part in parts]
    shape = tuple(map(len, lists))
    if shape == (6, 6) and (is_rapid or any(map(_NO_AXIS.fullmatch, lists[1]))):
        return with_notes(in_style(lists[0], ABB_JOINTS), _external_axes(lists[1]))
    if shape[:2] == (3, 4) and (is_rapid or len(shape) > 2):
        if shape[2:] not in ((), (4,), (4, 6)):
            raise core.InputError("a robtarget is four lists, of 3, 4, 4 and 6 numbers")
        position, turn, configuration, axes, *_ = (*map(tuple, lists), (), ())
        for cell in configuration:
            parse_number(cell)
        notes = (NO_BRANCH, *_external_axes(axes)) if configuration else ()
        names = ("q1", "q2", "q3", "q4")
        return Written("an ABB position", position, turn, ("wxyz",), (), names, "mm", notes=notes, is_makers=True)
    if shape[:2] == (0, 2) and is_rapid:
        if parts[0].upper() != "TRUE":
            raise core.InputError("this tool stands still, and the arm does not hold it")
        return read_literal(parts[1], is_rapid)
    if shape == (0, 0, 0, 2, 2) and is_rapid:
        if (parts[0].upper(), parts[1].upper()) != ("FALSE", "TRUE"):
            raise core.InputError("this work object is held by the arm or moved by another axis, so it has no one pose")
        if not any(map(_is_identity, parts[3:])):
            raise core.InputError("this work object has an object frame in its user frame; give the pose that results")
        return read_literal(parts[3] if _is_identity(parts[4]) else parts[4], is_rapid)
    holds_lists = all(item.startswith("[") for each in lists for item in each)
    if set(shape) == {4} and holds_lists and (first := _read_rapid(lists[0], is_rapid)):
        return with_notes(first, one_of_several(len(parts)))
    return None


def _is_identity(pose: str) -> bool:
    return [parse_number(cell) for cell in re.findall(r"[^\[\],\s]+", pose)] == [0, 0, 0, 1, 0, 0, 0]


def _external_axes(cells: Sequence[str]) -> tuple[str, ...]:
    """9E9 stands for an axis that is not there."""
    present = {i: parse_number(cell) for i, cell in enumerate(cells, 1) if not _NO_AXIS.fullmatch(cell)}
    return not_used(f"external axis {i} at {value:g}" for i, value in present.items())
