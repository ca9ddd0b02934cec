"""A new solid or frame: its name, its colour and where it first stands."""

import itertools
import re
from dataclasses import replace
from functools import lru_cache

import numpy as np

from app.study.footing import footing
from app.study.things import Kind, Ref, Snap, all_of
from app.study.values import Study
from core import Arm, Frame, Solid, Waypoint, solve_ik, tolerances
from core.arrays import Floats
from core.ik.pointing import pointing_along
from core.ik.task import task_for
from core.ik.turns import some_turn_fits
from core.model.arm import is_link_name, skeleton_of
from core.model.cell import FLOOR, TOOL, floor_height, owner_names
from core.model.kinematics.poses import pose_along
from core.model.shapes.body import body_of
from core.model.shapes.surface import Surface
from core.model.solid import PLAIN, UP, SolidForm, bounds_of, stood_on
from core.program.waypoint import moved_to
from robots.meshes import mesh_file

SHAPES: dict[str, tuple[SolidForm, float]] = {
    "cube": ("box", 1 / 26),
    "box": ("box", 1 / 8),
    "cylinder": ("cylinder", 1 / 8),
    "sphere": ("sphere", 1 / 8),
}
"""Each with its form, and its side in arm sizes. A cube fits between a gripper's fingers."""

_COLOURS = ("#c8a97e", "#6fa8a0", "#8f9fd6", "#d9b84e", "#a98bc4", "#86b36b", "#d08a74", "#62a8d1")
_OUT = (0.42, 0.35, 0.28, 0.22, 0.5, 0.6)  # From the base, in arm sizes.
_ABOVE = (0.12, 0.04, 0.0)  # In arm sizes: room to stack, or to lift, or at least to touch.
_ROUND = 0.11 * np.array(
    [0, 5, 10, 15, *range(18), *range(-1, -40, -1)]
)  # In radians: first where the first camera sees best.


_STARTS = np.radians([0, -90, 90, 180])
_UPRIGHT = 0.99  # A cosine.


def new_solid(study: Study, shape: str, on: Snap | None = None) -> Solid:
    form, share = SHAPES[shape]
    size = np.full(3, float(f"{study.arm.size * share:.1g}"))
    return _standing(study, Solid(unused_name(study, "solid", shape), form, size, np.eye(4), _colour(study)), on)


def new_mesh(study: Study, name: str, surface: Surface, on: Snap | None = None) -> Solid:
    """One that lies well away from its own origin is taken to be drawn in place."""
    low, high = surface.vertices.min(axis=0).astype(float), surface.vertices.max(axis=0).astype(float)
    colour = _colour(study) if surface.colour in (PLAIN, mesh_file.PLAIN) else surface.colour
    solid = Solid(unused_name(study, "solid", name), "mesh", high - low, np.eye(4), colour, surface=surface)
    is_in_place = np.linalg.norm(np.clip(0, low, high)[:2]) > study.arm.size / 10
    return solid if is_in_place else _standing(study, solid, on)


def new_frame(study: Study, on: Snap | None = None) -> Frame:
    on = on or _free_place(study, study.arm.size / 20)
    return Frame(unused_name(study, "frame", "frame"), _square_on(on))


def copy_of(study: Study, thing: Solid | Frame | Waypoint) -> Solid | Frame | Waypoint:
    """Beside it, and at its height."""
    axes = thing.pose[:3, :3].T
    level = 1 if abs(axes[1] @ UP) < 0.7 else 0
    distance = 1.5 * thing.size[level] if isinstance(thing, Solid) else study.arm.size / 20
    step = distance * pose_along(np.zeros(3), UP, axes[level])[:3, 0]
    taken = np.array([each.pose[:3, 3] for each in all_of(study, Ref.to(thing).kind)])
    pose = thing.pose.copy()
    while np.linalg.norm(taken - pose[:3, 3], axis=1).min() < distance / 2:
        pose[:3, 3] += step
    name = unused_name(study, Ref.to(thing).kind, re.sub(r" \d+$", "", thing.name))
    if isinstance(thing, Waypoint):
        return moved_to(study.arm, replace(thing, name=name), pose)
    if isinstance(thing, Solid):
        return replace(thing, name=name, pose=pose, colour=_colour(study))
    return replace(thing, name=name, pose=pose)


def names_beside(study: Study, kind: Kind) -> list[str]:
    """Those that a thing of this kind must differ from. Solids and frames share theirs, as either can own."""
    return [each.name for each in all_of(study, kind)] if kind == "waypoint" else owner_names(study.cell)


def unused_name(study: Study, kind: Kind, stem: str) -> str:
    taken, stem = set(names_beside(study, kind)), " ".join(stem.split())[:60] or kind
    stem = f"my {stem}" if is_reserved(kind, stem) or stem == "link" else stem
    return next(name for i in itertools.count(1) if (name := f"{stem} {i}" if i > 1 else stem) not in taken)


def is_reserved(kind: Kind, name: str) -> bool:
    """A pair of names must say which two things it means."""
    return kind == "solid" and (name in (FLOOR, TOOL) or is_link_name(name))


def _colour(study: Study) -> str:
    used = [solid.colour for solid in study.cell.solids]
    return min(_COLOURS, key=used.count)


def _standing(study: Study, solid: Solid, on: Snap | None) -> Solid:
    on = on or _free_place(study, float(solid.size[:2].max()) / 2)
    square = replace(solid, pose=_square_on(on), moves_with=on.solid.name if on.solid else "")
    return stood_on(square, footing(on, square).point, on.normal)


def _square_on(snap: Snap) -> Floats:
    """With its z out of the face, and its x along an edge of the solid."""
    axes = snap.solid.pose[:3, :3].T if snap.solid else np.eye(3)
    return pose_along(snap.point, snap.normal, axes[np.abs(axes @ snap.normal).round(6).argmin()])


def _free_place(study: Study, half: float) -> Snap:
    """In reach, with room for a square of that half side: on the floor, or on a table that is there."""
    arm = study.arm
    floor = floor_height(body_of(arm), study.cell)
    step = float(f"{arm.size / 100:.0e}")
    places = np.round(_handy_places(arm, floor + 2 * half) / step) * step
    low_enough = [solid for solid in study.cell.solids if bounds_of(solid)[0, 2] < arm.base[2, 3] + arm.size / 4]
    for place in places:
        under = [solid for solid in low_enough if _inset(solid, place) > -1.3 * half]
        is_framed = any(np.linalg.norm(frame.pose[:2, 3] - place) < step for frame in study.cell.frames)
        if not is_framed and all(solid.form == "box" and _inset(solid, place) > 2 * half for solid in under):
            top = max(under, key=lambda solid: bounds_of(solid)[1, 2], default=None)
            return Snap(np.append(place, bounds_of(top)[1, 2] if top else floor), UP, solid=top)
    return Snap(np.append(places[len(study.cell.solids) % len(places)], floor), UP)


@lru_cache(maxsize=8)
def _handy_places(arm: Arm, height: float) -> Floats:
    """A ring round the first joint, shape (K, 2), on which the tool can point down at that height and just above it.

    It begins along x, or else on another side if joint 1 cannot turn far enough for that.
    """
    centre = skeleton_of(arm).arrivals[0][:2]

    def ring(share: float, start: float) -> Floats:
        directions = np.column_stack([np.cos(_ROUND + start), np.sin(_ROUND + start)])
        return centre + share * arm.size * directions  # type: ignore[no-any-return]

    starts = [start for start in _STARTS if _can_face(arm, ring(1, start)[:2] - centre)] or [0.0]
    for above, share, start in itertools.product(_ABOVE, _OUT, starts[:2]):
        points = (np.append(ring(share, start)[0], height + up) for up in (0, above * arm.size))
        if all(_points_down_at(arm, point) for point in points):
            return ring(share, start)
    return ring(_OUT[0], starts[0])


def _can_face(arm: Arm, directions: Floats) -> bool:
    """Whether joint 1 can turn the tool from home to each of these level directions."""
    skeleton = skeleton_of(arm)
    x, y, _ = arm.fk(arm.home)[:3, 3] - skeleton.arrivals[0]
    sense = float(skeleton.axes[0] @ UP)
    if arm.prismatic[0] or abs(sense) < _UPRIGHT or np.hypot(x, y) < arm.size / 10:
        return True
    q = np.tile(arm.home, (len(directions), 1))
    q[:, 0] += np.sign(sense) * (np.arctan2(directions[:, 1], directions[:, 0]) - np.arctan2(y, x))
    return bool(some_turn_fits(arm, q).all())


def _points_down_at(arm: Arm, point: Floats) -> bool:
    pose = pointing_along(arm, point, -UP, arm.fk(arm.home))
    usable = (each.q for each in solve_ik(arm, pose, arm.home).solutions if each.within_limits)
    return any(task_for(arm).shortfall(arm, q, pose) <= tolerances.ORIENTATION for q in usable)


def _inset(solid: Solid, place: Floats) -> float:
    """How far inside the rectangle round it a point is, seen from above. It is negative outside."""
    low, high = bounds_of(solid)[:, :2]
    return float(np.minimum(place - low, high - place).min())
