"""The pairs of links that a MoveIt SRDF takes out of the contact check. Nothing else in an SRDF bears on that."""

import math
from collections.abc import Callable
from contextlib import suppress
from itertools import combinations, product
from pathlib import Path
from typing import NamedTuple

from core.model.arm import link_name
from robots import files
from robots.errors import FileError
from robots.urdf import elements
from robots.urdf.chain import Chain, carriers_of
from robots.urdf.description import Description
from robots.urdf.elements import Element
from robots.urdf.quoting import LONGEST_NAME, LONGEST_VALUE, quoted
from robots.urdf.remarks import listed

_MOST_BYTES = 5 * files.MEGABYTE
# From the URDF's folder: its own, those beside it, and those of a MoveIt package beside its package.
_FOLDERS = (".", "../srdf", "../config", "../../*moveit*/config", "../../*moveit*/srdf")
_PAIR_TAGS = ("disable_default_collisions", "enable_collisions", "disable_collisions")
_FOR_PLANNERS = (
    "group",
    "group_state",
    "end_effector",
    "virtual_joint",
    "passive_joint",
    "joint_property",
    "link_sphere_approximation",
)

Expand = Callable[[Path], str]


class Disabled(NamedTuple):
    """`pairs` are as `Arm.unchecked` has them. `note` says where from, and `warning` what could not be used."""

    pairs: tuple[tuple[str, str, str], ...] = ()
    note: str = ""
    warning: str = ""


def disabled_beside(urdf: Path, tree: Description, chain: Chain) -> Disabled:
    """By the SRDF beside it that has its file name, or else by the only one nearby that is for a robot of its name."""
    folder, stem = urdf.absolute().parent, urdf.name.split(".")[0]
    found = [path for each in _FOLDERS for path in sorted(folder.glob(f"{each}/*.srdf"))]
    own = [path for path in found if path == folder / f"{stem}.srdf"]
    own = own or list(dict.fromkeys(path.resolve() for path in found if tree.name and _robot_name(path) == tree.name))
    if len(own) > 1:
        one, other = (Path(*path.parts[-3:]) for path in own[:2])
        return Disabled(warning=f"No SRDF was read, since {one} and {other} are both for this robot.")
    if not own and (beside := sorted(folder.glob("*.srdf"))):
        return Disabled(note=f"{beside[0].name} was not read, since it is for a robot of another name.")
    if not own and (beside := [path for each in _FOLDERS for path in sorted(folder.glob(f"{each}/*.srdf.xacro"))]):
        return Disabled(note=f"{beside[0].name} is a program, so it is read only if you choose it.")
    try:
        return disabled_by(own[0], tree, chain, None) if own else Disabled()
    except FileError as error:
        return Disabled(warning=f"The SRDF was not read: {error}.")


def disabled_by(path: Path, tree: Description, chain: Chain, expand: Expand | None) -> Disabled:
    """Several of a URDF's links may ride on one of ours. A pair of ours is left out only if all of theirs are."""
    robot = _parsed(path)
    with files.naming(path.name):
        if any(each.tag.startswith("xacro:") for each in robot.walk()):
            if expand is None:
                raise FileError("it is a xacro, which is a program; expand it first")
            robot = elements.parse(expand(path), has_lines=False)
        if robot.tag != "robot" or robot.first("link"):
            raise FileError("this is not an SRDF, which is a <robot> with no links of its own")
        reasons, enabled, named = _reasons(robot, list(tree.links))

    # Franka's disables all its links, and enables the shapeless ones that ride on them and stand for them.
    carriers = carriers_of(tree, chain)
    asked_for = {frozenset(carriers.get(link) for link in pair) for pair in enabled}
    pairs, partly = [], []
    for (i, inner), (j, outer) in combinations(enumerate(_riders(tree, chain)), 2):
        own = [reasons.get(frozenset(pair)) for pair in product(inner, outer)]
        if j == i + 1 or frozenset([i, j]) in asked_for:
            continue
        if all(own):
            pairs.append((link_name(i), link_name(j), f"“{own[0]}” in {path.name[:LONGEST_NAME]}"))
        elif any(own):
            partly.append(f"{link_name(i)} and {link_name(j)}")

    note = f"{path.name} takes {len(pairs)} {'pair' if len(pairs) == 1 else 'pairs'} of links out of the contact check."
    if pairs and len(pairs) == math.comb(len(chain.moving), 2):
        note += " That is all of them, so the arm is not checked against itself."
    if partly:
        note += f" It has only some of the parts of these, so they are still checked: {listed(partly)}."
    unknown = [quoted(name, LONGEST_VALUE) for name in named if name not in tree.links]
    warning = f"{path.name} names links that the URDF does not have: {listed(unknown)}." if unknown else ""
    if strange := [each.where for each in robot.children if each.tag not in (*_PAIR_TAGS, *_FOR_PLANNERS)]:
        warning += f" In {path.name}, these are not read: {listed(strange)}."
    return Disabled(tuple(pairs), note, warning.strip())


def _parsed(path: Path) -> Element:
    data = files.read_bytes(path, _MOST_BYTES)
    with files.naming(path.name):
        return elements.parse(files.decode(data))


def _robot_name(path: Path) -> str | None:
    with suppress(FileError):
        return _parsed(path).attributes.get("name", "").strip()
    return None


def _reasons(robot: Element, links: list[str]) -> tuple[dict[frozenset[str], str], set[frozenset[str]], list[str]]:
    """Why each pair is disabled, the pairs that are enabled by name, and every name. The order is MoveIt's."""
    reasons: dict[frozenset[str], str] = {}
    enabled, named = set[frozenset[str]](), list[str]()
    for tag in _PAIR_TAGS:
        for element in robot.all(tag):
            with files.naming(element.where):
                names = [element.text(key) for key in (["link"] if "default" in tag else ["link1", "link2"])]
            named += names
            for pair in map(frozenset, product(names[:1], names[1:] or links)):
                if tag == "enable_collisions":
                    reasons.pop(pair, None)
                    enabled.add(pair)
                else:
                    reasons[pair] = element.attributes.get("reason", "").strip()[:LONGEST_VALUE] or "Disabled"
    return reasons, enabled - reasons.keys(), list(dict.fromkeys(named))


def _riders(tree: Description, chain: Chain) -> list[list[str]]:
    """For each of our links, those of the URDF that ride on it and have a shape; or else the one at its joint."""
    carriers = carriers_of(tree, chain)
    shaped = [link for link in carriers if tree.links[link] or tree.collisions[link]]
    at_joints = [chain.moving[0].parent, *(joint.child for joint in chain.moving)]
    return [[link for link in shaped if carriers[link] == i] or [own] for i, own in enumerate(at_joints)]
