"""Picking the arm out of a tree that may also hold fingers, pistons, wheels and cameras."""

import difflib
import re
from collections import Counter
from dataclasses import dataclass

from core.model.arm import MOST_JOINTS
from robots.errors import FileError
from robots.urdf.description import Description
from robots.urdf.joints import TreeJoint
from robots.urdf.quoting import LONGEST_NAME, quoted

_FINGER = re.compile(r"(?i)finger|jaw|knuckle|claw|thumb|wheel|caster")
_GRIPPER = re.compile(r"(?i)grip|hand")
_WRIST = re.compile(r"(?i)roll|rot|wrist|pitch|yaw|twist")
_TIPS = (
    r"tcp",
    r"tool_?0",
    r"end_?effector|(?<![a-z])(?:eef?|eff)(?![a-z]).*grip",
    r"(?<![a-z])eef?(?![a-z])|tool|grasp|gripper_frame",
)
_TOOLS_OWN = re.compile(r"(?i)tool_?(?:frame|tip|point|cent)|grasp|gripper_frame")
_ON_THE_WAY = re.compile(r"(?i)mount|base|adapt|plate|changer|coupl|holder|bracket")
_ASIDE = re.compile(r"(?i)cam|sensor|imu|marker|tag|collision|optical|_sc$")
_LONGEST_FINGER, _SHORTEST_ARM = 4, 3  # In joints.


@dataclass(frozen=True, eq=False)
class Chain:
    """`joints` lead to the tip, and `to_base` to the base, both from the link where their ways part."""

    base: str
    tip: str
    joints: list[TreeJoint]
    to_base: list[TreeJoint]

    @property
    def moving(self) -> list[TreeJoint]:
        return [joint for joint in self.joints if joint.moves]


def find_chain(tree: Description, base: str | None = None, tip: str | None = None) -> Chain:
    """An end that is not given is guessed. The base may hang off the chain by fixed joints, as a UR's does."""
    for link in (link for link in (base, tip) if link is not None and link not in tree.links):
        close = difflib.get_close_matches(link[:LONGEST_NAME], tree.links, 3, 0.4) or list(tree.links)[-3:]
        nearest = ", ".join(name[:LONGEST_NAME] for name in close)
        raise FileError(f"there is no link called {quoted(link)}; the nearest are {nearest}")
    tip = tip or guess_tip(tree, base)
    base = base or guess_base(tree, tip)
    to_tip, to_base = tree.path_to(tip), tree.path_to(base)
    shared = sum(one is other for one, other in zip(to_tip, to_base, strict=False))
    chain = Chain(base, tip, to_tip[shared:], to_base[shared:])
    between = f"between {quoted(base)} and {quoted(tip)}"
    for joint in (joint for joint in chain.to_base if joint.moves):
        raise FileError(f"<joint> {quoted(joint.name)} runs backwards {between}; the base must come before the tip")
    for joint in (joint for joint in (*chain.to_base, *chain.joints) if joint.fault):
        raise FileError(joint.fault)
    for joint in chain.moving:
        if joint.mimics:
            raise FileError(
                f"<joint> {quoted(joint.name)} mimics {quoted(joint.mimics)}, "
                "and coupled joints cannot be in the chain; choose a tip before it"
            )
        if joint.kind in ("floating", "planar"):
            raise FileError(f"<joint> {quoted(joint.name)} is {joint.kind}; choose a base after it")
        if joint.limits and joint.limits[0] == joint.limits[1]:
            raise FileError(
                f"<joint> {quoted(joint.name)} cannot move, since both of its limits are {joint.limits[0]:g}"
            )
    if not 1 <= len(chain.moving) <= MOST_JOINTS:
        raise FileError(f"there are {len(chain.moving)} moving joints {between}, and an arm has 1 to {MOST_JOINTS}")
    return chain


def carriers_of(tree: Description, chain: Chain) -> dict[str, int]:
    """The number of the arm's link that each of the tree's rides on, parents first. Any before the chain has none."""
    carriers = {chain.joints[0].parent: 0}
    numbers = {joint: number for number, joint in enumerate(chain.moving, 1)}
    for link, joint in tree.joint_to.items():
        if joint.parent in carriers:
            carriers[link] = numbers.get(joint, carriers[joint.parent])
    return carriers


def guess_base(tree: Description, tip: str) -> str:
    """The root, unless the arm rides on something that floats."""
    return [tree.root, *(joint.child for joint in tree.path_to(tip) if joint.kind in ("floating", "planar"))][-1]


def guess_tip(tree: Description, base: str | None = None) -> str:
    """On the link with the most joints before it, fingers aside: the frame that is named like a tool, or the last."""
    fingers = _fingers(tree)
    start = _foot_of(tree, base or tree.root)
    counts, carrier = {start: 0}, {start: start}
    for link, joint in tree.joint_to.items():
        if joint.parent in counts and link not in fingers:
            counts[link] = counts[joint.parent] + (joint.moves and not joint.mimics)
            carrier[link] = link if joint.moves else carrier[joint.parent]
    last = max(counts, key=counts.__getitem__)
    frames = [link for link in counts if carrier[link] == last and not _ASIDE.search(link)]
    for pattern in _TIPS:
        if named := [link for link in frames if re.search(pattern, link, re.IGNORECASE)]:
            tip = _past_the_mount(tree, named)
            return tip if pattern == _TIPS[0] else _tools_own(tree, tip, frames)
    if hands := [link for link in frames if any(tree.joint_to[finger].parent == link for finger in fingers)]:
        return hands[-1]
    while len(onwards := [link for link in frames if link != tree.root and tree.joint_to[link].parent == last]) == 1:
        last = onwards[0]
    return next((link for link in frames if "flange" in link.lower()), last)


def _foot_of(tree: Description, base: str) -> str:
    """The base, or else the nearest link that it is fixed to and that leads to a joint. A cell may have two arms."""
    leading = {each.parent for link, joint in tree.joint_to.items() if joint.moves for each in tree.path_to(link)}
    for joint in reversed(tree.path_to(base)):
        if joint.moves or joint.child in leading:
            return joint.child
    return tree.root


def _past_the_mount(tree: Description, named: list[str]) -> str:
    """The first, unless it is such as "tool_mount", and carries another of them."""
    tip = named[0]
    for link in named:
        is_further = any(joint.parent == tip for joint in tree.path_to(link))
        if is_further and _ON_THE_WAY.search(tip):
            tip = link
    return tip


def _tools_own(tree: Description, tip: str, frames: list[str]) -> str:
    """A "tool0" or an "end_effector_link" that carries a "tool_frame" is only where the tool is mounted."""
    if _TOOLS_OWN.search(tip):
        return tip
    carried = (link for link in frames if any(joint.parent == tip for joint in tree.path_to(link)))
    return next((link for link in carried if _TOOLS_OWN.search(link) and not _ON_THE_WAY.search(link)), tip)


def mimics_beyond(tree: Description, chain: Chain) -> list[TreeJoint]:
    """Those that lie past the chain's last joint, and follow the arm or are no part of a finger."""
    fingers, names = _fingers(tree), {joint.name for joint in chain.moving}
    carriers = carriers_of(tree, chain)
    return [
        joint
        for link, joint in tree.joint_to.items()
        if joint.mimics and carriers.get(link) == len(chain.moving)
        if joint.mimics in names or not any(each.child in fingers for each in tree.path_to(link))
    ]


def _fingers(tree: Description) -> set[str]:
    """The links that start a finger: by their names, or because two short chains set out from the end of an arm."""
    above, carrier = {tree.root: 0}, {tree.root: tree.root}
    for link, joint in tree.joint_to.items():
        above[link] = above[joint.parent] + joint.moves
        carrier[link] = link if joint.moves else carrier[joint.parent]
    below = dict.fromkeys(tree.links, 0)
    for link, joint in reversed(tree.joint_to.items()):
        below[joint.parent] = max(below[joint.parent], below[link] + joint.moves)

    moving = [joint for joint in tree.joint_to.values() if joint.moves and below[joint.child] < _LONGEST_FINGER]
    alike = Counter((carrier[joint.parent], below[joint.child], joint.kind) for joint in moving)
    fingers = set()
    for joint in moving:
        is_named = _FINGER.search(f"{joint.name} {joint.child}") or (
            _GRIPPER.search(joint.name) and not _WRIST.search(joint.name) and not _is_between_links(joint)
        )
        has_twin = alike[carrier[joint.parent], below[joint.child], joint.kind] > 1
        is_opposed = has_twin and below[carrier[joint.parent]] == below[joint.child] + 1
        if (is_named and above[joint.parent]) or (is_opposed and above[joint.parent] >= _SHORTEST_ARM):
            fingers.add(joint.child)
    return fingers


def _is_between_links(joint: TreeJoint) -> bool:
    """As "link5_to_gripper_base", which carries a gripper and is no part of it."""
    return bool(re.search(r"(?i)(?:grip|hand)[a-z]*_?(?:base|mount)", joint.child))
