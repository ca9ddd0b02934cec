"""Poses as people paste and copy them."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

import core
from app.text.formatting import ORIENTATION_FORMATS, OrientationFormat, pose_in
from app.text.matrices import MATRIX_FORMATS
from app.text.poses import writers
from app.text.poses.comments import without_comments
from app.text.poses.lists import read_list, read_matrix, split_numbers, squeezed
from app.text.poses.named import read_named
from app.text.poses.readings import Reading, readings_of
from app.text.poses.written import Pasted, Purpose, Written, WrittenJoints
from core.arrays import Floats
from robots.latex import without_latex
from robots.numbers import parse_number, plain_text, split_unit
from robots.units import Units

LONGEST = 20_000
_TOOL_HEADING = re.compile(
    r"(?i)[^0-9]{0,60}?\b((?:tool|tcp)[ _]?(?:offset|data|definition)|utool|(?:f|ne)_t_(?:ee|ne))\b"
)

Write = Callable[[Floats, Units, OrientationFormat], str]
Read = Callable[[str], Written | None]


@dataclass(frozen=True)
class PoseFormat:
    """One way to write a pose. `read` gives None for text that is not in it. A maker's is in its controller's frame."""

    title: str
    write: Write
    read: Read | None = None
    is_makers: bool = False


def _fixed_units(title: str, write: Callable[[Floats], str], read: Read | None = None) -> PoseFormat:
    return PoseFormat(title, lambda pose, *_: write(pose), read)


def _makers(title: str, write: Callable[[Floats], str], read: Read | None = None) -> PoseFormat:
    return replace(_fixed_units(title, write, read), is_makers=True)


def _matrix_format(name: str) -> PoseFormat:
    return PoseFormat(
        f"matrix as {name}", lambda pose, units, _: MATRIX_FORMATS[name](pose_in(pose, units)), read_matrix
    )


POSE_FORMATS = [
    PoseFormat("position and orientation", writers.pose_text),
    _makers("as a UR pose, p[…]", writers.ur_pose_text),
    _makers("as a UR RTDE list", writers.rtde_text),
    _makers("as an ABB robtarget", writers.abb_text),
    _makers("as a KUKA position", writers.kuka_text),
    _makers("as a Fanuc position", writers.fanuc_text),
    _makers("as a UR pendant's text", writers.pendant_text, read_named),
    _fixed_units("as ROS YAML", writers.ros_yaml_text, read_named),
    _fixed_units("as ROS JSON", writers.ros_json_text, read_named),
    _fixed_units("as ROS Python", writers.ros_python_text, read_named),
    _fixed_units("as ROS tf output", writers.tf_text, read_named),
    *map(_matrix_format, MATRIX_FORMATS),
]
"""A row here is offered by Copy. Paste and the command line try `find_structured`, and then these in their order."""


def find_structured(text: str, purpose: Purpose) -> Pasted | None:
    """What a message or a maker's program gives. Every field asks this first, so they agree on what a text is."""
    # Their patterns are slow to compile, and the window starts without them.
    from app.text.poses.literals import read_xarm_reply
    from app.text.poses.messages import read_message
    from app.text.poses.programs import read_program

    text = _plain(text)
    heading = _TOOL_HEADING.match(without_comments(text))
    if heading and purpose != "tool" and not re.search(r"(?i)o_t_ee|move|\b(?:ptp|lin)\b|set_position", text):
        raise core.InputError(f"“{heading[1]}” defines a tool; paste it as the tool's pose")
    return read_message(text, purpose) or read_xarm_reply(text) or read_program(text, purpose)


def find_written(text: str, purpose: Purpose = "target") -> Pasted | None:
    """None leaves it to be a bare list."""
    if structured := find_structured(text, purpose):
        return structured
    readers = dict.fromkeys(form.read for form in POSE_FORMATS if form.read)
    prose = _without_markup(text)
    return next(filter(None, (read(prose) for read in readers)), None)


def read_pose(
    text: str,
    units: Units,
    orientation: OrientationFormat = ORIENTATION_FORMATS["rpy"],
    reach: float | None = None,
    asked: str = "",
    purpose: Purpose = "target",
) -> list[Reading]:
    """The reading to take, and then any others that the text allows.

    A bare list is in `units` and `orientation`. `reach` and `asked` are as in `readings_of`.
    """
    convention = "rotvec" if orientation.names[0] == "rx" else "rpy"
    written = find_written(text, purpose) or read_list(_without_markup(text), convention, orientation.angle_unit)
    if isinstance(written, WrittenJoints):
        raise core.InputError(f"this holds joint values, as {written.form}, and not a pose")
    return readings_of(written, units, reach, asked)


def holds_several(text: str) -> bool:
    """Whether text that is pasted into one field is a list, and not one number such as `90 - 15` or `0,425`."""
    try:
        parse_number(split_unit(text)[0])
    except core.InputError:
        return len(split_numbers(text[:LONGEST], (1,))) > 1
    return False


def _plain(text: str) -> str:
    if len(text) > LONGEST:
        raise core.InputError("the text is too long to be a pose")
    return squeezed(plain_text(text))


def _without_markup(text: str) -> str:
    return squeezed(without_latex(_plain(text)))
