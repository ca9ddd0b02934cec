"""Every element and attribute of a URDF is read, or is known to be harmless, or is left over and reported."""

import difflib
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from robots.urdf.elements import Element
from robots.urdf.quoting import LONGEST_WORD, quoted

Version = tuple[int, int]
VERSIONS: dict[str, Version] = {"1.0": (1, 0), "1.1": (1, 1), "1.2": (1, 2)}
CONTROLLER_TAG = "elbowroom_controller"
SHAPES = ("box", "cylinder", "capsule", "sphere", "mesh")


class Rule(NamedTuple):
    """What an element may hold. Of each child in `once`, only the first is read. Nothing `harmless` is looked into."""

    attributes: tuple[str, ...] = ()
    once: tuple[str, ...] = ()
    repeated: tuple[str, ...] = ()
    harmless: tuple[str, ...] = ()


# These are about masses, forces, control, sensors or looks. None moves a link or a shape, or limits a joint's travel.
_FOR_OTHER_PROGRAMS = ("gazebo", "mujoco", "transmission", "ros2_control", "sensor", "xacro:property", "xacro:arg")
_OF_A_ROBOT = ("material", "RefLink")  # The second is ROBOTIS's macro for a link's friction in Gazebo.
_CONTACT_FORCES = ("contact", "contact_coefficients", "surface", "drake:proximity_properties")
_OF_A_LINK = ("inertial", "gravity", "kinematic", "material")
_SPARE_SHAPES = ("self_collision_checking", "collision_checking", "self_filter")
_RULES = {
    "robot": Rule(("name", "version"), (CONTROLLER_TAG,), ("link", "joint"), (*_OF_A_ROBOT, *_FOR_OTHER_PROGRAMS)),
    "link": Rule(
        ("name",),
        repeated=("visual", "collision"),
        harmless=("type", *_OF_A_LINK, *_SPARE_SHAPES, *_CONTACT_FORCES, *_FOR_OTHER_PROGRAMS),
    ),
    "visual": Rule(once=("origin", "geometry"), harmless=("name", "group", "material")),
    "collision": Rule(
        once=("origin", "geometry"), harmless=("name", "group", "concave", "verbose", "material", *_CONTACT_FORCES)
    ),
    "geometry": Rule(once=SHAPES, harmless=("name", "material")),
    "box": Rule(("size",)),
    "cylinder": Rule(("radius", "length")),
    "capsule": Rule(("radius", "length")),
    "sphere": Rule(("radius",)),
    "mesh": Rule(("filename", "scale"), harmless=("convex", "drake:declare_convex")),
    "joint": Rule(
        ("name", "type"),
        ("parent", "child", "origin", "axis", "limit", "safety_controller", "mimic"),
        harmless=("dont_collapse", "dynamics", "joint_properties", "calibration", *_FOR_OTHER_PROGRAMS),
    ),
    "parent": Rule(("link",)),
    "child": Rule(("link",)),
    "origin": Rule(("xyz", "rpy", "quat_xyzw")),
    "axis": Rule(("xyz",)),
    "limit": Rule(
        ("lower", "upper", "velocity", "acceleration", "deceleration", "jerk", "drake:acceleration"),
        harmless=("effort", "command_effort", "current", "gear_velocity"),
    ),
    "safety_controller": Rule(("soft_lower_limit", "soft_upper_limit"), harmless=("k_position", "k_velocity")),
    "mimic": Rule(("joint", "multiplier", "offset")),
    CONTROLLER_TAG: Rule(("maker",), repeated=("coupling",)),
    "coupling": Rule(("joint", "other", "factor")),
}
_SINCE = {"quat_xyzw": "1.1", "acceleration": "1.2", "deceleration": "1.2", "jerk": "1.2"}
_IF_EMPTY = {
    **dict.fromkeys(("xyz", "rpy"), "0 0 0"),
    **dict.fromkeys(("lower", "upper"), "0"),
    **dict.fromkeys(("velocity", "acceleration", "deceleration", "jerk", "drake:acceleration"), "not stated"),
    **dict.fromkeys(("soft_lower_limit", "soft_upper_limit"), "not stated"),
    "scale": "1",
}
_NAMESPACES = ("xmlns", "xsi:", "xml:")
_ALIKE = 0.65  # Enough for two letters swapped in three.
_MOST_LETTERS_LOST = 2


class Leftover(NamedTuple):
    """`is_misspelt` if it looks like something that would have been read, and that is not there."""

    words: str
    is_misspelt: bool = False


def version_of(robot: Element) -> Version:
    """One that is not known is read as the latest."""
    return VERSIONS.get(robot.attributes.get("version", "1.0").strip(), max(VERSIONS.values()))


def is_in(version: Version, attribute: str) -> bool:
    return version >= VERSIONS[_SINCE.get(attribute, "1.0")]


def is_stranger(tag: str, parent: str) -> bool:
    """Whether URDF has no such element, though it lies within one that is read."""
    return parent in _RULES and tag not in _RULES and not any(tag in rule.harmless for rule in _RULES.values())


def unread(robot: Element) -> list[str]:
    """All that is left over, each with its place."""
    version, stated = version_of(robot), robot.attributes.get("version", "1.0").strip()
    found = [] if stated in VERSIONS else [f"version “{stated[:20]}” is not known, so it is read as {max(VERSIONS)}"]
    found += [each.words for each in _own_leftovers(robot, version)]
    for element in _read_children(robot):
        found += [f"{element.where}: {each.words}" for each in leftovers(element, version)]
    return found


def leftovers(element: Element, version: Version) -> Iterator[Leftover]:
    """In it, and in all that is read within it."""
    yield from _own_leftovers(element, version)
    for child in _read_children(element):
        yield from leftovers(child, version)


def _read_children(element: Element) -> list[Element]:
    rule = _RULES[element.tag]
    return [child for child in element.children if child.tag in (*rule.once, *rule.repeated)]


def _own_leftovers(element: Element, version: Version) -> Iterator[Leftover]:
    rule, tag = _RULES[element.tag], element.tag
    for key, value in element.attributes.items():
        if key in rule.harmless or key.startswith(_NAMESPACES):
            continue
        if key not in rule.attributes and not _is_no_offset(key, value):
            absent = (each for each in (*rule.attributes, *rule.harmless) if each not in element.attributes)
            yield _unknown(f"the {key[:LONGEST_WORD]} of <{tag}> is not read", key, absent, rule)
        elif not is_in(version, key):
            yield Leftover(f'the {key} of <{tag}> is not read, since <robot> lacks version="{_SINCE[key]}"')
        elif key in rule.attributes and key in _IF_EMPTY and not value.strip():
            taken = "1 0 0" if tag == "axis" else _IF_EMPTY[key]
            yield Leftover(f"the {key} of <{tag}> is empty, and is taken as {taken}")

    text = " ".join(re.sub(r"(?:#|//).*", "", element.content).split())  # Less any remark.
    if re.search(r"\d", text):
        yield Leftover(f"the text {quoted(text, LONGEST_WORD)} in <{tag}> is not read")

    firsts: dict[str, Element] = {}
    for child in (each for each in element.children if each.tag not in (*rule.harmless, *rule.repeated)):
        if child.tag in rule.once:
            kind = "shape" if child.tag in SHAPES else f"<{child.tag}>"
            if not firsts.setdefault(kind, child).says_the_same_as(child):
                yield Leftover(f"only the first {kind} in <{tag}> is read")
        elif child.tag != "origin" or not all(_is_no_offset(*each) for each in child.attributes.items()):
            absent = (each for each in (*rule.once, *rule.repeated) if each in rule.repeated or not element.first(each))
            place = child.where if tag == "robot" else f"<{child.tag[:LONGEST_WORD]}> in <{tag}>"
            yield _unknown(f"{place} is not read", child.tag, absent, rule)


def _is_no_offset(key: str, value: str) -> bool:
    """Real files have rpy="0 0 0" on an axis, or an origin of zeros in a link."""
    return key in ("xyz", "rpy") and re.fullmatch(r"[\s0.-]*", value) is not None


def _unknown(words: str, name: str, absent: Iterable[str], rule: Rule) -> Leftover:
    meant = difflib.get_close_matches(
        name[:LONGEST_WORD].lower(),
        [each for each in absent if abs(len(each) - len(name)) <= _MOST_LETTERS_LOST],
        1,
        _ALIKE,
    )
    if not meant or ":" in name + meant[0]:  # A prefix marks another program's own word.
        return Leftover(words)
    return Leftover(f"{words} (is “{meant[0]}” meant?)", meant[0] not in rule.harmless)
