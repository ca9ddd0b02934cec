"""Robotics Toolbox's links and robots as a DH table."""

from robots.dh.grid import Grid
from robots.dh.header import Column
from robots.dh.lines import Line
from robots.dh.source.statements import Statements
from robots.dh.source.toolbox import matrix_as_transform
from robots.dh.source.values import Number, Robot, ToolboxLink, Transform, Unknown, Value, first_unknown, leaves
from robots.dh.source.words import cut
from robots.errors import FileError

_KEYS = ("type", "a", "alpha", "d", "theta", "offset", "min", "max")
_LARGEST_TURN = 6.3
_ZERO = Number()


def cell_text(where: str, value: Value, key: str | None, values: dict[str, float]) -> str:
    """A named length stays, as a symbol. Any other name gives way to its value."""
    if isinstance(value, Unknown):
        if value.name:
            return value.name
        raise FileError(f"{value.reason}; write out the numbers that result")
    if isinstance(value, str) or value is None:
        return value or ""
    if not isinstance(value, Number):
        raise FileError(f"{where}, {key}: a single number is needed")
    if key in ("a", "d") and value.pi_power > 0 and value.constant:
        raise FileError(f"{where}: {key} is a length, but is written with pi; are the values in the right order?")
    number = value if key in ("a", "d") else value.given(values)
    return f"{number.text} rad" if number.pi_power > 0 and number.constant else number.text


def grid_of_links(code: Statements) -> Grid:
    values = code.arithmetic.values
    leftovers, notes = list[str](), list[str]()
    robot = code.toolbox.robots[0] if code.toolbox.robots else _without_robot(code)
    links = _links_of(robot, code.toolbox.links)
    others = [each for each in code.toolbox.robots[1:] if each.links != robot.links or each.placements]
    leftovers += [f"line {other.line} makes another robot; only the first was read" for other in others]
    unused = [f"link on line {each.line} is not in the arm" for each in code.toolbox.links if each not in links]
    if not code.toolbox.robots:
        leftovers += [f"the {words}" for words in unused]
    elif not others:
        notes += [f"The {words}." for words in dict.fromkeys(unused)]

    conventions = {_is_set(link, "mdh", values) for link in links}
    if len(conventions) > 1:
        raise FileError("some of the links are standard and some are modified")
    rows = [_link_row(link, values, notes) for link in links]
    placed: dict[str, list[Line]] = {"base": [], "tool": []}
    for part, (line, given) in robot.placements.items():
        pose = matrix_as_transform(given, values) or given
        if isinstance(pose, Transform) and _is_readable(pose, values):
            placed[part] = [
                _fixed_row(f"line {line}", key, value, values)
                for key, value in pose.steps
                if not _is_zero(value, values)
            ]
            notes += [f"The {part} was read from line {line}."] if placed[part] else []
        elif pose is not None:
            leftovers.append(f"line {line}: the {part} that the code sets cannot be worked out here")
    columns = [Column(key, key, "rad" if key in ("alpha", "theta") else None) for key in _KEYS]
    title = "modified DH" if True in conventions else "standard DH"
    rows = placed["base"] + rows + placed["tool"]
    return Grid(title, "", columns, rows, notes=notes, leftovers=leftovers, is_from_links=True)


def _without_robot(code: Statements) -> Robot:
    """The longest named list of links, or else all of them in the order that they are written."""
    lists = [leaves(each.value) for each in code.definitions if each.name]
    if faulty := next((link for link in code.toolbox.links if "fault" in link.properties), None):
        return Robot(faulty.line, [faulty])
    lists = [items for items in lists if any(isinstance(item, ToolboxLink) for item in items)]
    return Robot(code.toolbox.links[0].line, max(lists, key=len, default=list(code.toolbox.links)))


def _links_of(robot: Robot, every_link: list[ToolboxLink]) -> list[ToolboxLink]:
    links = [item for item in robot.links if isinstance(item, ToolboxLink)]
    is_whole = bool(links) and len(links) == len(robot.links)
    faults = [link.properties.get("fault") for link in (links if is_whole else every_link)]
    if unknown := first_unknown([*faults, *robot.links]):
        raise FileError(f"{unknown.reason}; write out each link with its numbers")
    if not is_whole:
        other = next((f"“{cut(item.text)}”" for item in robot.links if isinstance(item, Number)), "an item")
        raise FileError(f"line {robot.line}: {other} is among the robot's links, but is not defined as a link")
    return links


def _is_set(link: ToolboxLink, key: str, values: dict[str, float]) -> bool:
    text = cell_text(f"line {link.line}", link.properties.get(key, _ZERO), key, values)
    if text not in ("0", "1"):
        raise FileError(f"line {link.line}: “{key}” must be true or false, not “{cut(text)}”")
    return text == "1"


def _link_row(link: ToolboxLink, values: dict[str, float], notes: list[str]) -> Line:
    """The Toolbox puts the joint's value in place of theta, or of d, so what is written there does not count."""
    where, given = f"line {link.line}", dict(link.properties)
    if _is_set(link, "flip", values):
        raise FileError(f"{where}: “flip” makes the joint's value count backwards, which a DH table cannot hold")
    given.setdefault("sigma", "P" if "theta" in given and "d" not in given else "R")
    kind = cell_text(where, given["sigma"], "type", values)
    if kind.upper() not in ("R", "P", "0", "1"):
        raise FileError(f"{where}: sigma, the joint's type, must be 0 or 1, not “{cut(kind)}”")
    variable = "d" if kind.upper() in ("P", "1") else "theta"
    written = given.pop(variable, _ZERO)
    if isinstance(written, Number) and written.given(values).constant:
        notes.append(f"The {variable} on {where} was not used, as the Toolbox puts the joint's value in its place.")
    for key in ("alpha", "theta", "offset") if variable == "theta" else ("alpha", "theta"):
        if isinstance(angle := given.get(key), Number) and abs(angle.given(values).constant) > _LARGEST_TURN:
            notes.append(f"The {key} on {where} is more than a turn: the Toolbox takes it in radians.")
    limits = leaves(given.get("qlim") or [None, None])
    if len(limits) != 2:
        unknown = first_unknown(limits)
        raise FileError(unknown.reason if unknown else f"{where}: qlim needs two values")
    if all(isinstance(limit, Number) and abs(limit.constant) == float("inf") for limit in limits):
        limits = [None, None]
    given |= {"type": kind, "min": limits[0], "max": limits[1]}
    return where, [cell_text(where, given.get(key, _ZERO), key, values) for key in _KEYS]


def _is_zero(value: Value, values: dict[str, float]) -> bool:
    return isinstance(value, Number) and value.given(values).text == "0"


def _is_readable(pose: Transform, values: dict[str, float]) -> bool:
    """An angle of more than a turn is in degrees, as some releases of the Toolbox took them."""
    for key, value in pose.steps:
        if not isinstance(value, Number):
            return False
        number = value.given(values)
        if key in ("alpha", "theta") and (number.factors or abs(number.constant) > _LARGEST_TURN):
            return False
    return True


def _fixed_row(where: str, key: str, value: Value, values: dict[str, float]) -> Line:
    cells = dict.fromkeys(_KEYS, "0") | {"type": "fixed", key: cell_text(where, value, key, values)}
    return where, list(cells.values())
