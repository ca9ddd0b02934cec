"""Loading a URDF's meshes, and putting them on the links of its arm."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from core import Arm, pose_from_rotation_vector
from core.arrays import Floats
from core.model.kinematics.poses import invert
from core.model.shapes.surface import Surface, Visual, merged
from robots.errors import FileError
from robots.files import naming
from robots.meshes.mesh_file import GLTF, MOST_TRIANGLES, ColouredSurface, TooLarge, primitive, read_mesh
from robots.meshes.mesh_formats import Y_UP_TO_Z_UP
from robots.urdf.chain import Chain, carriers_of
from robots.urdf.description import Description, LinkGeometry
from robots.urdf.file_search import Finder
from robots.urdf.joints import TreeJoint
from robots.urdf.plausibility import odd_meshes
from robots.urdf.quoting import quoted
from robots.urdf.remarks import listed
from robots.urdf.table import base_from_start

_MUCH_BETTER = 0.5
_CLEAR_GAIN = 0.2  # Of the size of a link. One that is much the same either way up shows nothing.

Progress = Callable[[int, int], None]
"""Is told how many of how many are done. It may raise, to stop the work."""


@dataclass(frozen=True, eq=False)
class Meshes:
    """Each link's surfaces in its own frame, and the links that lack some, with the name of each file at fault.

    `replaced` are the links whose collision shapes took the place of visual ones that were at fault.
    `tried` are the references that have been read, so that none is named twice. `doubts` are what was assumed.
    """

    surfaces: dict[str, list[Surface]] = field(default_factory=dict)
    lacking: set[str] = field(default_factory=set)
    replaced: set[str] = field(default_factory=set)
    missing: list[str] = field(default_factory=list)
    broken: list[str] = field(default_factory=list)
    tried: set[str] = field(default_factory=set)
    doubts: list[str] = field(default_factory=list)

    @property
    def warning(self) -> str | None:
        """One, however many are at fault."""
        causes = []
        for names, fault in ((self.missing, "not found"), (self.broken, "unreadable")):
            count, more = ("1 mesh was", "") if len(names) == 1 else (f"{len(names)} meshes were", ", …")
            causes += [f"{count} {fault} ({name[:90]}{more})" for name in names[:1]]
        kinds = {"collision shapes": self.replaced, "generated solids": self.lacking}
        instead = [kind for kind, links in kinds.items() if links]
        return f"{', and '.join(causes)}. {' or '.join(instead).capitalize()} take their place." if causes else None


def load_meshes(tree: Description, finder: Finder, progress: Progress = lambda *_: None) -> Meshes:
    """Each link gets its visual shapes, or else its collision shapes."""
    shapes = [shape for some in (*tree.links.values(), *tree.collisions.values()) for shape in some]
    meshes, loader = Meshes(), _Loader(finder.files(shape.filename for shape in shapes))
    z_up, widths = _links_with_z_up(tree, loader, meshes), {}
    for done, (link, visuals) in enumerate(tree.links.items()):
        progress(done, len(tree.links))
        is_y_up = link not in z_up
        with naming(f"<link> {quoted(link)}"):
            surfaces, is_whole = loader.surfaces(visuals or tree.collisions[link], is_y_up, meshes)
            if visuals and tree.collisions[link] and not is_whole:
                fallbacks, is_whole = loader.surfaces(tree.collisions[link], is_y_up, Meshes())
                surfaces = fallbacks if is_whole else surfaces
                meshes.replaced.update([link] if is_whole else [])
        meshes.surfaces[link] = surfaces
        if not is_whole:
            meshes.lacking.add(link)
        if surfaces and any(each.form == "mesh" for each in visuals or tree.collisions[link]):
            widths[link] = float(np.ptp(np.vstack([each.vertices for each in surfaces]), axis=0).max())
    if odd := odd_meshes(tree, widths):
        meshes.doubts.append(f"Check the units and the scale of its meshes, which do not suit the arm: {listed(odd)}.")
    return meshes


def _links_with_z_up(tree: Description, loader: "_Loader", meshes: Meshes) -> set[str]:
    """glTF has y up, yet many are drawn with z up, for programs that do not turn them. Collision shapes show which.

    A link whose own shapes do not show it goes with the rest, if they agree.
    """
    links, y_up, z_up = list[str](), list[str](), list[str]()
    for link, visuals in tree.links.items():
        own = [each for each in visuals or tree.collisions[link] if _is_gltf(each)]
        turned, unturned = loader.bounds(own), loader.bounds(own, is_y_up=False)
        if turned is None or unturned is None:
            continue
        links.append(link)
        plain = [each for each in tree.collisions[link] if not _is_gltf(each)]
        if (wanted := loader.bounds(plain)) is not None:
            y_misfit, z_misfit = (np.abs(wanted - each).sum() for each in (turned, unturned))
            best, worst = sorted((y_misfit, z_misfit))
            if best < _MUCH_BETTER * worst and worst - best > _CLEAR_GAIN * np.ptp(wanted, axis=0).max():
                (y_up if y_misfit < z_misfit else z_up).append(link)
    if z_up and y_up:
        names = listed([quoted(link) for link in z_up], ", ")
        meshes.doubts.append(
            f"The glTF meshes of {names} are taken with z up, since only then do they fit the collision shapes. "
            "The rest are taken with y up. Check that no link lies on its side."
        )
        return set(z_up)
    if z_up:
        meshes.doubts.append("Its glTF meshes are taken with z up, since only then do they fit its collision shapes.")
        return set(links)
    if links and not y_up:
        meshes.doubts.append("Its glTF meshes are taken with y up, as glTF says. Check that no link lies on its side.")
    return set()


def _is_gltf(geometry: LinkGeometry) -> bool:
    return geometry.filename.lower().endswith(GLTF)


class _Loader:
    """Reads each file once, and counts the triangles."""

    def __init__(self, paths: dict[str, Path]) -> None:
        self._paths = paths
        self._files: dict[str, list[ColouredSurface]] = {}
        self._triangles = 0

    def surfaces(self, geometries: list[LinkGeometry], is_y_up: bool, faults: Meshes) -> tuple[list[Surface], bool]:
        """Also whether all of them could be had. Any that could not is named in `faults`."""
        surfaces, is_whole = list[Surface](), True
        for geometry in geometries:
            pieces = self._pieces(geometry, faults)
            self._triangles += sum(len(piece.surface.triangles) for piece in pieces)
            if self._triangles > MOST_TRIANGLES:
                raise TooLarge(f"with this link's, the meshes have more than the limit of {MOST_TRIANGLES:,} triangles")
            surfaces += [_in_link(piece, geometry, is_y_up) for piece in pieces]
            is_whole &= bool(pieces)
        return surfaces, is_whole

    def bounds(self, geometries: list[LinkGeometry], is_y_up: bool = True) -> Floats | None:
        """The two corners of the box round them, in their link's frame."""
        points = [
            _in_link(piece, each, is_y_up).vertices for each in geometries for piece in self._pieces(each, Meshes())
        ]
        return np.array([np.vstack(points).min(axis=0), np.vstack(points).max(axis=0)]) if points else None

    def _pieces(self, geometry: LinkGeometry, faults: Meshes) -> list[ColouredSurface]:
        if geometry.fault:
            faults.broken.append(geometry.fault)
            return []
        if geometry.form != "mesh":
            return [ColouredSurface(primitive(geometry.form, geometry.sizes), False)]
        if not self._files.get(geometry.filename) and geometry.filename not in faults.tried:
            faults.tried.add(geometry.filename)
            self._files[geometry.filename] = self._read(geometry.filename, faults)
        return self._files[geometry.filename]

    def _read(self, reference: str, faults: Meshes) -> list[ColouredSurface]:
        name = Path(reference.replace("\\", "/")).name
        if (path := self._paths.get(reference)) is None:
            faults.missing.append(name)
            return []
        try:
            return read_mesh(path)
        except TooLarge:
            raise
        except FileError as error:
            faults.broken.append(f"{name}: {error}")
            return []


def _in_link(piece: ColouredSurface, geometry: LinkGeometry, is_y_up: bool) -> Surface:
    """As in RViz, a mesh's own colours come before the URDF's."""
    scale = np.diag([*geometry.sizes, 1]) if geometry.form == "mesh" else np.eye(4)
    turn_back = Y_UP_TO_Z_UP.T if _is_gltf(geometry) and not is_y_up else np.eye(4)
    surface = piece.surface.placed(geometry.origin @ scale @ turn_back)
    return replace(surface, colour=geometry.colour) if geometry.colour and not piece.has_colour else surface


def with_meshes(arm: Arm, tree: Description, chain: Chain, meshes: Meshes) -> Arm:
    """A link off the chain rides on the last link of the chain before it, with its own joints at rest."""
    carriers, poses = carriers_of(tree, chain), {chain.joints[0].parent: base_from_start(chain)}
    for link, joint in tree.joint_to.items():
        if joint.parent in poses:
            poses[link] = poses[joint.parent] @ joint.origin @ (np.eye(4) if joint in chain.joints else _at_rest(joint))

    frames = arm.link_frames(np.zeros(arm.n))
    surfaces: list[list[Surface]] = [[] for _ in frames]
    for link, number in carriers.items():
        surfaces[number] += [
            each.placed(invert(frames[number]) @ poses[link]) for each in meshes.surfaces.get(link, [])
        ]
    if not any(surfaces):
        return arm
    lacking = {carriers[link] for link in meshes.lacking & carriers.keys()}
    # A link with no geometry is meant to be unseen, but only on an arm that is otherwise all there.
    is_whole = not lacking and sum(map(bool, surfaces[1:])) >= arm.n / 2
    visuals = [Visual(merged(each), i in lacking or not (each or is_whole)) for i, each in enumerate(surfaces)]
    joints = tuple(replace(joint, visual=visual) for joint, visual in zip(arm.joints, visuals[1:], strict=True))
    return replace(arm, joints=joints, base_visual=visuals[0])


def _at_rest(joint: TreeJoint) -> Floats:
    """At zero, or as near to it as its limits allow."""
    motion = joint.axis * (np.clip(0, *joint.limits) if joint.limits else 0)
    none = np.zeros(3)
    return (
        pose_from_rotation_vector(motion, none)
        if joint.kind == "prismatic"
        else pose_from_rotation_vector(none, motion)
    )
