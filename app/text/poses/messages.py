"""Messages made of named lists: ROS's JointState, and the state of a Franka."""

import re

import numpy as np

import core
from app.text.poses.leftovers import is_harmless, not_used
from app.text.poses.written import Pasted, Purpose, Written, WrittenJoints, one_of_several, with_notes
from robots.dh.header import unit_named
from robots.numbers import parse_number

_FIELD = re.compile(
    r"""(?<!\w)(?P<key>\w+)["']? ?[:=](?:\s*(?:(?:np\.)?array\((?:'d', ?)?)?"""
    r"(?P<list>\[(?:[^\[\]]|\[[^\[\]]*\])*+\]|\([^()]*\)|\{[^{}:]*\})|(?P<block>(?:\s*- [^\s:]+(?!\S))+)"
    r"""| ?(?:'[^'\n]*'|"[^"\n]*"|[-+.0-9]+|(?<=_id: )[\w/]+$))?""",
    re.MULTILINE,
)
_IN_JOINT_STATE = re.compile(
    r"name|position|velocity|effort|frame_id|joint_names|positions|velocities|accelerations|points|time_from_start"
)
_FRANKA_POSES = ("O_T_EE", "O_T_EE_d", "O_T_EE_c")
_FRANKA_TOOL = "F_T_EE"

Fields = dict[str, list[list[str]]]
"""Under each name, the items of each list that has it. A field that is no list has no items."""


def read_message(text: str, purpose: Purpose) -> Pasted | None:
    """As YAML, JSON or Python prints one."""
    fields: Fields = {}
    for match in _FIELD.finditer(text):
        fields.setdefault(match["key"], []).append(_items(match))
    message = _joint_state(fields) or _franka_state(fields, purpose)
    if message is None:
        return None
    taken = message.form.replace(",", " ").split()
    keys = [key for key in fields if key not in taken and not _IN_JOINT_STATE.fullmatch(key)]
    words = re.findall(r"[^\W_]+", _FIELD.sub(" ", text))
    left = [word for word in (*keys, *words) if unit_named(word) or not is_harmless(word)]
    return with_notes(message, not_used(left))


def _items(field: re.Match[str]) -> list[str]:
    if field["block"]:
        items = field["block"].split()[1::2]
    else:
        body = (
            re.sub(r"np\.float64\(([^()]*)\)", r"\1", (field["list"] or "")[1:-1]).replace("[", " ").replace("]", " ")
        )
        items = body.split(",") if "," in body else body.split()
    return [item.strip(" \n'\"") for item in items if item.strip()]


def _lists(fields: Fields, name: str) -> list[list[str]]:
    return [items for items in fields.get(name, []) if items]


def _joint_state(fields: Fields) -> WrittenJoints | None:
    """A JointTrajectory gives its first point."""
    for name_key, position_key in (("name", "position"), ("joint_names", "positions")):
        names, positions = _lists(fields, name_key), _lists(fields, position_key)
        if not names or position_key not in fields or (not positions and "x" in fields):
            continue
        cells = positions[0] if positions else []
        if len(names[0]) != len(cells):
            raise core.InputError(f"this message has {len(names[0])} names, but {len(cells)} positions")
        notes = one_of_several(len(positions), what="posture")
        return WrittenJoints("a ROS message", tuple(cells), tuple(names[0]), "m", "rad", notes)
    return None


def _franka_state(fields: Fields, purpose: Purpose) -> Pasted | None:
    keys = [key for key in (*_FRANKA_POSES, _FRANKA_TOOL) if _lists(fields, key)]
    if not keys:
        return None
    wanted = {"tool": _FRANKA_TOOL, "joints": "q"}.get(purpose, "")
    key = wanted if _lists(fields, wanted) else keys[0]
    if key == _FRANKA_TOOL and purpose != "tool":
        raise core.InputError(f"“{key}” defines a tool; paste it as the tool's pose")
    cells, *later = _lists(fields, key)
    notes = one_of_several(1 + len(later))
    if key == "q":
        return WrittenJoints("a Franka's q", tuple(cells), (), "m", "rad", notes)
    if len(cells) != 16:
        raise core.InputError(f"“{key}” has {len(cells)} numbers, and a Franka's has 16")
    matrix = np.reshape(cells, (4, 4))
    for order, rows in (("columns", matrix.T.tolist()), ("rows", matrix.tolist())):
        if all(abs(parse_number(cell) - wanted) < 1e-6 for cell, wanted in zip(rows[3], (0, 0, 0, 1), strict=True)):
            position = tuple(row[3] for row in rows[:3])
            turn = tuple(cell for row in rows[:3] for cell in row[:3])
            form = f"a Franka's {key}, by {order}"
            return Written(form, position, turn, ("matrix",), length_unit="m", notes=notes, is_makers=True)
    raise core.InputError(f"“{key}” must have 0 0 0 1 as its last row")
