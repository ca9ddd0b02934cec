"""The place under the mouse: a face's corner, centre or edge if it is near one, or else a point of the face."""

from collections.abc import Collection, Sequence

import numpy as np

from app.state.model import Model
from app.study.camera import Lens
from app.study.edits.followers import followers_of
from app.study.handlings import part_put_at
from app.study.things import Ref, Snap
from app.view.geometry.faces import corners_in, faces_of
from app.view.input.picking import nearest_solid
from app.view.overlays.floor_grid import grid_step
from core import Frame, Solid, Waypoint
from core.arrays import Floats
from core.model.cell import floor_height
from core.model.shapes.body import body_of
from core.model.solid import UP, surface_of

FEATURES = ("corner", "centre", "edge")
# How near the mouse must be: in pixels, or as a share of the face's width on screen if that is less.
_NEAR = {"corner": (9, 0.14), "centre": (12, 0.28), "edge": (6, 0.08)}
_AROUND = 5 * np.array([[1, 0], [0, 1], [-1, 0], [0, -1]])  # In pixels.


def snap_at(
    model: Model, lens: Lens, x: float, y: float, moving: Ref | None = None, features: Collection[str] = FEATURES
) -> Snap | None:
    """None in the sky. The thing that is `moving`, and what moves with it, are seen through."""
    solids = _staying(model, moving)
    mouse = np.array([x, y])
    on_solid = _on_solids(solids, lens, mouse, mouse, features)
    if on_solid and on_solid.feature != "face":
        return on_solid
    if "edge" in features:  # An edge on a solid's outline is as near from outside as from inside.
        for beside in (_on_solids(solids, lens, mouse + offset, mouse, features) for offset in _AROUND):
            if beside and beside.feature in ("corner", "edge") and not (on_solid and beside.solid is on_solid.solid):
                return beside
    return on_solid or _on_floor(model, lens, x, y)


def _staying(model: Model, moving: Ref | None) -> Sequence[Solid]:
    thing = moving and moving.find(model.study)
    if isinstance(thing, Waypoint) and (part := part_put_at(model.study, thing)):
        return [each for each in model.cell.solids if each.name != part.name]
    if not isinstance(thing, Solid | Frame):
        return model.cell.solids
    followers = followers_of(model.study, thing)
    return [each for each in model.cell.solids if Ref.to(each) != moving and each.moves_with not in followers]


def _on_floor(model: Model, lens: Lens, x: float, y: float) -> Snap | None:
    """On round numbers."""
    arm = model.arm
    origin, ray = lens.ray(x, y)
    height = floor_height(body_of(arm), model.study.cell)
    if ray[2] > -1e-3 or origin[2] < height:
        return None
    point = origin + ray * (height - origin[2]) / ray[2]
    if np.linalg.norm(point[:2] - lens.camera.centre[:2]) > lens.depth:
        return None
    step = grid_step(arm.size) / 20
    return Snap(np.append(np.round(point[:2] / step) * step, height), UP, "floor")


def _on_solids(
    solids: Sequence[Solid], lens: Lens, through: Floats, mouse: Floats, features: Collection[str]
) -> Snap | None:
    """On the face that is seen `through` a pixel."""
    origin, ray = lens.ray(*through)
    depth, solid, triangle = nearest_solid(solids, origin, ray)
    if solid is None:
        return None
    turn, shift = solid.pose[:3, :3], solid.pose[:3, 3]
    faces = faces_of(surface_of(solid))
    own = (origin + ray * depth - shift) @ turn
    if solid.form == "sphere" or (solid.form == "cylinder" and abs(faces.normals[triangle, 2]) < 0.5):
        return _on_a_curve(solid, own)
    normal = turn @ faces.normals[triangle]
    normal *= -np.sign(normal @ ray)
    outline = faces.outline(triangle)
    if len(outline) >= 3:
        edges = outline @ turn.T + shift
        width = float(np.ptp(lens.project(edges).reshape(-1, 2), axis=0).max())
        candidates = {
            "corner": corners_in(outline) @ turn.T + shift,
            "centre": (turn @ faces.centre(triangle) + shift)[None],
            "edge": _nearest_on(edges, *lens.ray(*mouse)),
        }
        for feature in (each for each in FEATURES if each in features and len(candidates[each])):
            gaps = np.nan_to_num(np.linalg.norm(lens.project(candidates[feature]) - mouse, axis=1), nan=np.inf)
            pixels, share = _NEAR[feature]
            if gaps.min() < min(pixels, share * width):
                return Snap(candidates[feature][gaps.argmin()], normal, feature, solid)  # type: ignore[arg-type]
    return Snap(origin + ray * depth, normal, "face", solid)


def _on_a_curve(solid: Solid, own: Floats) -> Snap:
    """On the true sphere or cylinder, and not on the facets that it is drawn with."""
    radial = own * [1, 1, solid.form == "sphere"]
    normal = radial / np.linalg.norm(radial)
    point = own - radial + normal * solid.size[0] / 2
    turn = solid.pose[:3, :3]
    return Snap(turn @ point + solid.pose[:3, 3], turn @ normal, "face", solid)


def _nearest_on(edges: Floats, origin: Floats, ray: Floats) -> Floats:
    """The point of each edge that is nearest to a line of sight."""
    start, along = edges[:, 0], edges[:, 1] - edges[:, 0]
    across, offset = np.cross(along, ray), np.cross(origin - start, ray)
    shares = np.einsum("ij,ij->i", offset, across) / np.maximum((across**2).sum(axis=1), 1e-30)
    return start + np.clip(shares, 0, 1)[:, None] * along  # type: ignore[no-any-return]
