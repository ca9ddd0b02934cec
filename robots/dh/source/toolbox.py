"""What the arguments and properties of Robotics Toolbox's links, robots and transforms mean, in MATLAB and Python."""

import difflib
import math
import re
from collections.abc import Iterator

import numpy as np

from core.model.kinematics.poses import as_rpy
from robots.dh.source.arithmetic import DEGREE, MOST_ITEMS, NotConstant
from robots.dh.source.values import (
    Number,
    Robot,
    ToolboxLink,
    Transform,
    Unknown,
    Value,
    first_unknown,
    is_matrix,
    leaves,
    rows_of,
)
from robots.dh.source.words import cut, suggests_kinematics

LINKS = re.compile(r"Link|link|DHLink|(?:Revolute|Prismatic)(?:M?DH)?")
ROBOTS = ("SerialLink", "DHRobot")
VECTOR_ORDER = ("theta", "d", "a", "alpha", "sigma", "offset")
KINEMATIC = (*VECTOR_ORDER, "qlim", "flip", "mdh")
_OLD_ORDER = ("alpha", "a", "theta", "d", "sigma", "offset")  # Of `link`, in the Toolbox's early releases.
_ALIASES = {"jointtype": "sigma", "isflip": "flip"}
_HARMLESS_IN_LINK = re.compile(r"m|r|i|jm|g|b|tc|name|sym|mesh|geometry|collision|qdlim|tlim")
_HARMLESS_IN_ROBOT = re.compile(
    r"name|manuf\w*|comment|keywords|symbolic|gravity|plot\w*|model3d|mesh\w*|ikine\w*|fast|configs|delay|q[a-z]?|qdd"
)
_FLAGS: dict[str, dict[str, Value]] = {
    "revolute": {"sigma": "R"},
    "prismatic": {"sigma": "P"},
    "standard": {"mdh": Number(0.0)},
    "modified": {"mdh": Number(1.0)},
    "flip": {"flip": Number(1.0)},
    "sym": {},
}
_QUARTER_TURN = Number(math.pi / 2, pi_power=1)


class Toolbox:
    """The links and robots that a program makes, and what was said of them that is not understood.

    `skipped` names the calls and the properties that were taken not to change the arm.
    """

    def __init__(self, is_matlab: bool) -> None:
        self.is_matlab = is_matlab
        self.notes: list[str] = []
        self.skipped: list[str] = []
        self.links: list[ToolboxLink] = []
        self.robots: list[Robot] = []
        self.leftovers: list[str] = []

    def link(self, line: int, name: str, arguments: list[Value], keywords: dict[str, Value]) -> ToolboxLink:
        link = ToolboxLink(line, {"mdh": Number(float("MDH" in name))})
        self.links.append(link)
        if name.startswith(("Revolute", "Prismatic")):
            link.properties["sigma"] = name[0]
        places = ["theta" if name[0] == "P" else "d", "a", "alpha", "offset", "qlim", "flip"]
        if name == "DHLink":
            places = ["d", "alpha", "theta", "a", "sigma", "mdh", "offset", "flip", "qlim"]
        remaining = iter(arguments)
        for argument in remaining:
            if isinstance(argument, str):
                self._option(link, argument, remaining)
            elif isinstance(argument, list) and name.lower() == "link" and argument is arguments[0]:
                _read_vector(link, leaves(argument), VECTOR_ORDER if name == "Link" else _OLD_ORDER)
            elif "DH" in name and places:
                link.properties[places.pop(0)] = argument
            else:
                unknown = first_unknown(argument) or Unknown(f"line {line}: an argument of {name} cannot be read")
                link.properties["fault"] = unknown
        for key, value in keywords.items():
            self.set_in_link(line, link, key, value)
        return link

    def _option(self, link: ToolboxLink, word: str, remaining: Iterator[Value]) -> None:
        """A flag may be cut short. After a vector, 'R' and 'P' are the joint's type."""
        is_enough = len(word) > 2 or (word.lower() in ("r", "p") and "vector" in link.properties)
        flag = next((flag for flag in _FLAGS if is_enough and flag.startswith(word.lower())), None)
        if flag:
            link.properties |= _FLAGS[flag]
        else:
            missing = Unknown(f"line {link.line}: “{cut(word)}” has no value")
            self.set_in_link(link.line, link, word, next(remaining, missing))

    def set_in_link(self, line: int, link: ToolboxLink, name: str, value: Value) -> None:
        key = _ALIASES.get(name.lower(), name.lower())
        if key in KINEMATIC:
            link.properties[key] = value
        elif not _HARMLESS_IN_LINK.fullmatch(key):
            self.leftovers.append(f"line {line}: “{cut(name)}” is not a property of a link that is understood")

    def robot(self, line: int, arguments: list[Value], keywords: dict[str, Value]) -> Robot:
        links = arguments[0] if arguments else keywords.pop("links", [])
        if isinstance(links, list) and isinstance(next(iter(leaves(links)), None), Number) and is_matrix(links):
            flags: list[Value] = [word for word in arguments[1:] if word in ("standard", "modified")]
            links = [self.link(line, "Link", [row, *flags], {}) for row in links]
            arguments = [each for each in arguments if each not in flags]
        robot = Robot(line, leaves(links.links if isinstance(links, Robot) else links))
        if isinstance(links, Robot):
            robot.placements = dict(links.placements)
        self.robots.append(robot)
        remaining = iter(arguments[1:])
        for name in remaining:
            self.set_in_robot(line, robot, name if isinstance(name, str) else "an argument", next(remaining, None))
        for key, value in keywords.items():
            self.set_in_robot(line, robot, key, value)
        return robot

    def joined(self, line: int, parts: list[Value], goes_on: bool) -> Robot:
        """`L1 + L2`. A sum that `goes_on`, as in `L1 + L2 + L3`, is still one robot."""
        links = leaves([part.links if isinstance(part, Robot) else part for part in parts])
        if len(links) > MOST_ITEMS:
            raise NotConstant
        if goes_on and isinstance(parts[0], Robot):
            self.robots.remove(parts[0])
        return self.robot(line, [links], {})

    def set_in_robot(self, line: int, robot: Robot, name: str, value: Value) -> None:
        if name == "qlim" and not self.is_matlab and [len(row) for row in rows_of(value)] == [len(robot.links)] * 2:
            value = [list(pair) for pair in zip(*rows_of(value), strict=True)]  # The lower limits, then the upper.
        if name in ("base", "tool"):
            robot.placements[name] = line, value
        elif name in ("offset", "qlim") and isinstance(value, list) and len(value) == len(robot.links):
            for link, item in zip(robot.links, value, strict=True):
                if isinstance(link, ToolboxLink):
                    link.properties[name] = item
        elif is_part_of_arm(name):
            self.leftovers.append(f"line {line}: “{cut(name)}” is set for the robot, in a way that is not understood")
        elif not _HARMLESS_IN_ROBOT.fullmatch(name):
            self.skipped.append(cut(name))


def is_part_of_arm(name: str) -> bool:
    """Whether a robot's property of this name, even misspelt, may bear on its kinematics."""
    known = (*KINEMATIC, *_FLAGS, "base", "tool", "links", "convention", "an argument")
    is_like_one = bool(difflib.get_close_matches(name.lower(), known, cutoff=0.8))
    return not _HARMLESS_IN_ROBOT.fullmatch(name) and (is_like_one or suggests_kinematics(name))


def _read_vector(link: ToolboxLink, items: list[Value], order: tuple[str, ...]) -> None:
    """Beyond six, the numbers after sigma are the link's dynamics."""
    if not (4 <= len(items) <= 6 or len(items) >= 15):
        wanted = f"a link takes 4 to 6 values ({', '.join(order)})"
        link.properties["fault"] = Unknown(f"line {link.line}: {wanted}, but this has {len(items)}")
    link.properties |= {"vector": "", "sigma": "R"}
    link.properties |= dict(zip(order if len(items) <= 6 else order[:5], items, strict=False))


def transform(name: str, arguments: list[Value], keywords: dict[str, Value]) -> Transform:
    """Raises NotConstant for a function that is not a translation, or a rotation about one axis."""
    values = leaves([*arguments, *keywords.values()])
    if keywords.keys() - {"unit"}:
        raise NotConstant
    match re.fullmatch(r"(trot|R|T)([xyz])", name), values:
        case None, [Transform() as whole] if name == "SE3":
            return whole
        case None, [] if name == "SE3":
            return Transform(())
        case None, [Number(4.0), *_] if name in ("eye", "identity"):
            return Transform(())
        case None, [x, y, z] if name in ("transl", "SE3", "Trans"):
            return Transform((*_on_axis("x", "a", x), *_on_axis("y", "a", y), ("d", z)))
        case re.Match() as call, [length] if call[1] == "T":
            return Transform(_on_axis(call[2], "a", length))
        case re.Match() as call, [Number() as angle] | [Number() as angle, "rad"]:
            return Transform(_on_axis(call[2], "alpha", angle))
        case re.Match() as call, [Number() as angle, "deg"]:
            return Transform(_on_axis(call[2], "alpha", angle.times(DEGREE.constant, 1)))
    raise NotConstant


def matrix_as_transform(matrix: Value, values: dict[str, float]) -> Transform | None:
    """None unless it is a 4 x 4 pose whose rotation is in plain numbers. Its position may hold named lengths."""
    rows = rows_of(matrix)
    numbers = [item.given(values) for item in leaves(matrix) if isinstance(item, Number)]
    if [len(row) for row in rows] != [4] * 4 or len(numbers) != 16:
        return None
    pose = np.reshape([number.constant for number in numbers], (4, 4))
    has_names = any(number.factors for i, number in enumerate(numbers) if i not in (3, 7, 11))
    if has_names or not np.isfinite(pose).all() or pose[3].tolist() != [0, 0, 0, 1]:
        return None
    rotation = pose[:3, :3]
    with np.errstate(over="ignore", invalid="ignore"):
        is_orthonormal = np.abs(rotation @ rotation.T - np.eye(3)).max() <= 1e-3
    if not is_orthonormal or np.linalg.det(rotation) < 0:
        return None
    steps = transform("transl", [row[3] for row in rows[:3]], {}).steps
    for axis, angle in zip("zyx", as_rpy(pose)[::-1], strict=True):
        steps += _on_axis(axis, "alpha", Number(float(angle), pi_power=1)) if angle else ()
    return Transform(steps)


def _on_axis(axis: str, key: str, value: Value) -> tuple[tuple[str, Value], ...]:
    """An a or an alpha, moved to this axis. y is x after a quarter turn about z."""
    if axis == "z":
        return (("d" if key == "a" else "theta", value),)
    if axis == "y" and value != Number():
        return ("theta", _QUARTER_TURN), (key, value), ("theta", _QUARTER_TURN.times(-1))
    return ((key, value),)
