"""What stands on what, going by the boxes round the solids."""

import numpy as np

from app.study.edits.base_edits import is_moved, mounting_of
from app.study.things import Ref
from app.study.values import Study
from core import Frame, Solid
from core.arrays import Flags, Floats
from core.model.cell import floor_height
from core.model.kinematics.poses import invert
from core.model.shapes.body import body_of
from core.model.solid import bounds_of

_RESTING = 1e-3  # In metres.


def is_standing(study: Study, thing: Solid | Frame) -> bool:
    """Whether its lowest point is on the floor, or as high as the top of a solid that is under it."""
    height = _bounds(thing)[0, 2] - floor_height(body_of(study.arm), study.cell)
    return abs(height) < _RESTING or bool(solids_under(study, thing))


def solids_under(study: Study, thing: Solid | Frame) -> list[str]:
    low, high = _bounds(thing)
    others = ((solid.name, bounds_of(solid)) for solid in study.cell.solids if Ref.to(solid) != Ref.to(thing))
    level = ((name, each) for name, each in others if abs(each[1, 2] - low[2]) < _RESTING)
    return [name for name, each in level if (each[0, :2] < high[:2]).all() and (low[:2] < each[1, :2]).all()]


def holds_up(study: Study, solid: Solid, bases: Floats) -> Flags:
    """For (..., 4, 4) bases: whether the arm's foot is on the solid's top, or hangs from its underside."""
    feet = (bases @ invert(study.arm.base) @ mounting_of(study))[..., :3, 3]
    low, high = bounds_of(solid)
    is_level = np.minimum(np.abs(feet[..., 2] - high[2]), np.abs(feet[..., 2] - low[2])) < _RESTING
    is_above_the_floor = feet[..., 2] > (study.cell.floor or 0.0) + _RESTING
    is_within = ((low[:2] <= feet[..., :2]) & (feet[..., :2] <= high[:2])).all(axis=-1)
    return is_level & is_above_the_floor & is_within  # type: ignore[no-any-return]


def stand_of_base(study: Study) -> Solid | None:
    """The solid that the base was put on. A base that is still where its file has it belongs to none."""
    solids = study.cell.solids if is_moved(mounting_of(study)) else ()
    return next((solid for solid in solids if holds_up(study, solid, study.arm.base)), None)


def _bounds(thing: Solid | Frame) -> Floats:
    return bounds_of(thing) if isinstance(thing, Solid) else np.tile(thing.pose[:3, 3], (2, 1))
