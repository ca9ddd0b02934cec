"""Moving all that moves with a solid or a frame."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from app.study.edits.program_edits import settled
from app.study.things import Ref
from app.study.values import Study
from core import Frame, Solid
from core.arrays import Floats
from core.model.cell import is_frame, moving_with
from core.program.waypoint import carried_to


def followers_of(study: Study, owner: Solid | Frame) -> set[str]:
    """The `moves_with` of all that goes where it goes. A solid that has a frame's name owns nothing."""
    is_shadowed = isinstance(owner, Solid) and is_frame(study.cell, owner.name)
    return set() if is_shadowed else moving_with(study.cell, owner.name)


def with_followers_moved(study: Study, owner: Solid | Frame, motion: Floats) -> Study:
    if _is_still(motion):
        return study
    names = followers_of(study, owner)
    solids = tuple(
        replace(solid, pose=motion @ solid.pose)
        if solid.moves_with in names and Ref.to(solid) != Ref.to(owner)
        else solid
        for solid in study.cell.solids
    )
    study = replace(study, cell=replace(study.cell, solids=solids))
    return with_waypoints_moved(study, [each.name for each in study.waypoints if each.moves_with in names], motion)


def with_waypoints_moved(study: Study, names: Collection[str], motion: Floats) -> Study:
    return with_each_moved(study, dict.fromkeys(names, motion)) if not _is_still(motion) else study


def with_each_moved(study: Study, motions: Mapping[str, Floats]) -> Study:
    """Each of the waypoints that are named has a motion of its own."""
    if not motions:
        return study
    waypoints = tuple(
        carried_to(study.arm, each, motions[each.name] @ each.pose) if each.name in motions else each
        for each in settled(study).waypoints
    )
    return settled(replace(study, waypoints=waypoints))


def _is_still(motion: Floats) -> bool:
    return np.allclose(motion, np.eye(4), rtol=0, atol=1e-12)
