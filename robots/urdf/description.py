"""What a URDF says: a tree of links and joints, and each link's geometry."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce

import numpy as np

from core.arrays import Floats
from robots.errors import FileError
from robots.files import naming
from robots.urdf.elements import Element
from robots.urdf.joints import TreeJoint, read_joint, read_origin
from robots.urdf.quoting import quoted
from robots.urdf.schema import CONTROLLER_TAG, SHAPES, Version, unread, version_of

MOST_LINKS = 2000
_SIZES = {
    "box": [("size", 3)],
    "cylinder": [("radius", 1), ("length", 1)],
    "capsule": [("radius", 1), ("length", 1)],
    "sphere": [("radius", 1)],
}
_SAFETY_HULL = "_sc"  # Franka's links of this ending are the margins of its own self-collision check, and no parts.
# For a material that has only a texture, which is not read.
_NAMED_COLOURS = {"black": "#2b2d31", "white": "#f0f0f0", "dark": "#4a4d52", "blue": "#3d6fb6", "orange": "#f07f1a"}


@dataclass(frozen=True, eq=False)
class LinkGeometry:
    """`form` is "mesh" or a primitive's tag. `sizes` are a mesh's scale, or a primitive's own figures.

    One that cannot be read has a `fault`.
    """

    form: str
    origin: Floats
    sizes: tuple[float, ...]
    filename: str
    colour: str | None
    fault: str = ""


@dataclass(frozen=True, eq=False)
class Description:
    """Each link's visual geometry, its `collisions` and the joint to it. Parents come before children.

    `controller` is the element in which a file that Elbowroom wrote says what URDF has no words for.
    `unread` names whatever is left over and not known to be harmless.
    `rpys` are the angles of the origins as they are written, each with its place.
    `xacro_arguments` are those that were set to expand it, and `xacro_warnings` what xacro said as it did so.
    """

    name: str
    links: dict[str, list[LinkGeometry]]
    collisions: dict[str, list[LinkGeometry]]
    joint_to: dict[str, TreeJoint]
    controller: Element | None = None
    unread: tuple[str, ...] = ()
    rpys: tuple[tuple[str, list[float]], ...] = ()
    xacro_arguments: tuple[tuple[str, str], ...] = ()
    xacro_warnings: tuple[str, ...] = ()

    @property
    def root(self) -> str:
        return next(iter(self.links))

    def path_to(self, link: str) -> list[TreeJoint]:
        """From the root."""
        path = []
        while link in self.joint_to:
            path.append(self.joint_to[link])
            link = path[-1].parent
        return path[::-1]

    def carrier_of(self, link: str) -> TreeJoint | None:
        """The last joint before it that moves. Links with the same one are fixed to each other."""
        return next((joint for joint in reversed(self.path_to(link)) if joint.moves), None)

    def pose_at_zero(self, link: str) -> Floats:
        """In the root's frame."""
        return reduce(np.matmul, (joint.origin for joint in self.path_to(link)), np.eye(4))


def describe(robot: Element) -> Description:
    if robot.tag != "robot":
        raise FileError(f"{robot.where}: a URDF starts with <robot>")
    if not 0 < len(robot.all("link")) <= MOST_LINKS:
        raise FileError(f"{robot.where}: there must be 1 to {MOST_LINKS} links, but there are {len(robot.all('link'))}")
    colours, version = _material_colours(robot), version_of(robot)
    links: dict[str, list[LinkGeometry]] = {}
    collisions: dict[str, list[LinkGeometry]] = {}
    for element in robot.all("link"):
        with naming(element.where):
            if (link := element.text("name")) in links:
                raise FileError("another link has this name")
            links[link] = [found for each in element.all("visual") if (found := _geometry(each, colours, version))]
            collisions[link] = [] if link.endswith(_SAFETY_HULL) else _collisions(element, colours, version)
    joints: dict[str, TreeJoint] = {}
    for element in robot.all("joint"):
        with naming(element.where):
            joint = read_joint(element, version)
            for link in {joint.parent, joint.child} - links.keys():
                raise FileError(f"there is no link called {quoted(link)}")
            if joint.child in joints:
                other = joints[joint.child].name
                raise FileError(
                    f"{quoted(joint.child)} is the child of {quoted(other)} too, which makes a loop of links"
                )
            joints[joint.child] = joint
    order = _from_the_root(links, joints)
    name = robot.attributes.get("name", "").strip()
    joint_to = {link: joints[link] for link in order[1:]}
    tree = {link: links[link] for link in order}
    loose = [link for link in links if link not in tree and link not in joints]
    left = unread(robot) + [f"no joint leads from {quoted(order[0])} to the link {quoted(link)}" for link in loose]
    return Description(name, tree, collisions, joint_to, robot.first(CONTROLLER_TAG), tuple(left), tuple(_rpys(robot)))


def _rpys(robot: Element) -> Iterator[tuple[str, list[float]]]:
    holders = [(joint.where, joint) for joint in robot.all("joint")]
    holders += [(link.where, each) for link in robot.all("link") for each in link.all("visual") + link.all("collision")]
    for where, holder in holders:
        if origin := holder.first("origin"):
            with suppress(FileError):  # A fault is named where the origin is used.
                yield where, origin.numbers("rpy", 3, [0, 0, 0])


def _collisions(link: Element, colours: dict[str, str], version: Version) -> list[LinkGeometry]:
    """They may never be needed, so a fault in one does not refuse the file."""
    try:
        return [found for each in link.all("collision") if (found := _geometry(each, colours, version))]
    except FileError as error:
        return [LinkGeometry("", np.eye(4), (), "", None, f"{link.where}: {error}")]


def _from_the_root(links: dict[str, list[LinkGeometry]], joints: dict[str, TreeJoint]) -> list[str]:
    """The links of the largest tree. A link that nothing joins to it is left out."""
    children: dict[str, list[str]] = {}
    for joint in joints.values():
        children.setdefault(joint.parent, []).append(joint.child)
    trees = [[link] for link in links if link not in joints]
    for tree in trees:
        for link in tree:
            tree += children.get(link, [])
    reached = {link for tree in trees for link in tree}
    for link in (link for link in joints if link not in reached):
        seen = set()
        while link not in seen:
            seen.add(link)
            link = joints[link].parent
        raise FileError(f"<joint> {quoted(joints[link].name)}: it closes a loop of links, through {quoted(link)}")
    return max(trees, key=len)


def _material_colours(robot: Element) -> dict[str, str]:
    """A material may be defined at the top, or in the first link that uses it."""
    materials = (element for element in robot.walk() if element.tag == "material" and element.attributes.get("name"))
    return {each.text("name"): colour for each in reversed(list(materials)) if (colour := _own_colour(each))}


def _own_colour(material: Element) -> str | None:
    """One that cannot be read leaves the shape plain, which changes no answer."""
    colour = material.first("color")
    try:
        values = np.array(colour.numbers("rgba", max(len(colour.text("rgba").split()), 3))[:3]) if colour else None
    except FileError:
        return None
    return None if values is None else _hex_colour(values / 255 if values.max() > 1.5 else values)


def _hex_colour(rgb: Floats) -> str:
    return "#" + "".join(f"{round(255 * value):02x}" for value in np.clip(rgb, 0, 1).tolist())


def _geometry(visual: Element, colours: dict[str, str], version: Version) -> LinkGeometry | None:
    holder = visual.first("geometry")
    if holder is None or not holder.children:
        return None
    shape = next((each for each in holder.children if each.tag in SHAPES), holder.children[0])
    if shape.tag not in SHAPES:
        return LinkGeometry(shape.tag, np.eye(4), (), "", None, f"{shape.where}: no such shape is known")
    colour = None
    if material := visual.first("material"):
        name = material.attributes.get("name", "").strip()
        by_name = next((value for word, value in _NAMED_COLOURS.items() if word in name.lower()), None)
        colour = _own_colour(material) or colours.get(name) or by_name
    if shape.tag == "mesh":
        is_uniform = len(shape.attributes.get("scale", "").split()) == 1
        scale = shape.numbers("scale", 1) * 3 if is_uniform else shape.numbers("scale", 3, [1, 1, 1])
        return LinkGeometry(
            "mesh", read_origin(visual, version), tuple(scale), shape.attributes.get("filename", "").strip(), colour
        )
    sizes = [size for key, count in _SIZES[shape.tag] for size in shape.numbers(key, count)]
    if min(sizes) < 0:
        return LinkGeometry(shape.tag, np.eye(4), (), "", None, f"{shape.where}: a size is negative")
    is_something = all(sizes[:1] if shape.tag == "capsule" else sizes)
    return LinkGeometry(shape.tag, read_origin(visual, version), tuple(sizes), "", colour) if is_something else None
