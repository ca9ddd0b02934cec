"""What stands on what. A thing rests on a solid if it is on one of the solid's flat faces."""

from functools import lru_cache

import numpy as np

from app.study.edits.base_edits import is_moved, mounting_of
from app.study.things import Ref, Snap
from app.study.values import Study
from core import Cell, Frame, Solid
from core.arrays import Flags, Floats
from core.model.cell import floor_height
from core.model.kinematics.poses import invert
from core.model.shapes.body import body_of
from core.model.solid import UP, bounds_of, corners_of, foot_of, surface_of

_RESTING = 1e-3  # In metres.
_ON_AN_EDGE = 1e-9


def is_standing(study: Study, thing: Solid | Frame) -> bool:
    """Whether its lowest point is on the floor, or on a solid."""
    height = _bounds(thing)[0, 2] - floor_height(body_of(study.arm), study.cell)
    return abs(height) < _RESTING or bool(solids_under(study.cell, thing))


def solids_under(cell: Cell, thing: Solid | Frame) -> list[str]:
    """Those with a level face that is under its foot, or that has a corner under it."""
    low, high = _bounds(thing)
    foot = foot_of(thing) if isinstance(thing, Solid) else low
    names = []
    for solid in (each for each in cell.solids if Ref.to(each) != Ref.to(thing)):
        own_low, own_high = bounds_of(solid)
        if not (
            own_low[2] < low[2] < own_high[2] + _RESTING and (own_low < high)[:2].all() and (low < own_high)[:2].all()
        ):
            continue
        faces = _faces_in_plane(solid, foot, UP)
        is_corner_under = ((low < faces) & (faces < high))[..., :2].all(axis=-1)
        names += [solid.name] if is_corner_under.any() or _is_within(faces, foot, UP) else []
    return names


def is_on(solid: Solid, points: Floats, normal: Floats) -> Flags:
    """For (..., 3) points that lie in one plane, square to `normal`: whether each is on a face in that plane."""
    return _is_within(_faces_in_plane(solid, points.reshape(-1, 3)[0], normal), points, normal)


def face_under(solid: Solid, thing: Solid) -> Snap | None:
    """The nearest place, on a flat face of the solid, that the thing is on or is straight out from.

    The faces that count are those that are level, or square to one of the solid's own axes.
    """
    axes, triangles = solid.pose[:3, :3].T, _triangles_of(solid)
    nearest, least = None, np.inf
    for normal in (UP, *axes, *-axes):
        foot = foot_of(thing, normal)
        heights = (foot - triangles) @ normal
        is_under = (np.ptp(heights, axis=1) < _RESTING) & (heights[:, 0] > -_RESTING)
        found = heights[is_under, 0][_holds(triangles[is_under], foot, normal)]
        if len(found) and found.min() < least - _RESTING:
            nearest, least = Snap(foot - found.min() * normal, normal, solid=solid), found.min()
    return nearest


def foot_of_base(study: Study) -> tuple[Floats, Floats]:
    """The point where the arm is mounted, and the normal of what it is mounted on."""
    mounting = mounting_of(study)
    return mounting[:3, 3], mounting[:3, 2]


def holds_up(study: Study, solid: Solid, bases: Floats) -> Flags:
    """For (..., 4, 4) bases on the present mounting surface: whether the arm's foot is on the solid."""
    feet = (bases @ invert(study.arm.base) @ mounting_of(study))[..., :3, 3]
    is_above_the_floor = feet[..., 2] > (study.cell.floor or 0.0) + _RESTING
    return is_on(solid, feet, foot_of_base(study)[1]) & is_above_the_floor


def stand_of_base(study: Study) -> Solid | None:
    """The solid that the base was put on. A base that is still where its file has it belongs to none."""
    if not is_moved(mounting_of(study)):
        return None
    foot = foot_of_base(study)[0]
    near = (each for each in study.cell.solids if (np.abs(np.clip(foot, *bounds_of(each)) - foot) < _RESTING).all())
    return next((solid for solid in near if holds_up(study, solid, study.arm.base)), None)


def _bounds(thing: Solid | Frame) -> Floats:
    return bounds_of(thing) if isinstance(thing, Solid) else np.tile(thing.pose[:3, 3], (2, 1))


@lru_cache(maxsize=4)
def _triangles_of(solid: Solid) -> Floats:
    """In the world, shape (T, 3, 3)."""
    return corners_of(solid)[surface_of(solid).triangles]


def _faces_in_plane(solid: Solid, point: Floats, normal: Floats) -> Floats:
    triangles = _triangles_of(solid)
    return triangles[(np.abs(triangles @ normal - point @ normal) < _RESTING).all(axis=1)]


def _is_within(triangles: Floats, points: Floats, normal: Floats) -> Flags:
    """Whether each of the (..., 3) points is in some triangle."""
    answers = [_holds(triangles, point, normal).any() for point in points.reshape(-1, 3)]
    return np.reshape(answers, points.shape[:-1])


def _holds(triangles: Floats, point: Floats, normal: Floats) -> Flags:
    """Seen along `normal`, a point is in a triangle if it is on the same side of all three edges."""
    to_corners = triangles - point
    sides = np.cross(to_corners, np.roll(to_corners, -1, axis=1)) @ normal
    area = sides.sum(axis=1, keepdims=True)
    return (sides * np.sign(area) >= -_ON_AN_EDGE * np.abs(area)).all(axis=1) & (area[:, 0] != 0)  # type: ignore[no-any-return]
