"""Moving a thing. Whatever moves with it goes along."""

from dataclasses import replace

import numpy as np

from app.study.edits import base_edits
from app.study.edits.cell_edits import replaced
from app.study.edits.followers import followers_of, with_followers_moved, with_waypoints_moved
from app.study.edits.program_edits import settled
from app.study.footing import footing, on_top
from app.study.handlings import approaches_to, part_put_at
from app.study.standing import solids_under, stand_of_base
from app.study.things import Base, Ref, Snap
from app.study.values import Study
from core import Frame, Solid, Waypoint
from core.arrays import Floats
from core.ik.pointing import pointing_along
from core.model.cell import is_frame
from core.model.kinematics.poses import invert, swung_onto
from core.model.solid import foot_of, stood_on
from core.program.waypoint import carried_to, moved_to


def placed(study: Study, ref: Ref, pose: Floats) -> Study:
    """A solid that moved with what it stood on then moves with what it now stands on, if anything."""
    thing = ref.find(study)
    assert thing
    if isinstance(thing, Base):
        return base_edits.with_base(study, pose)
    if isinstance(thing, Waypoint):
        study = settled(study)
        waypoint = next(each for each in study.waypoints if each.name == ref.name)
        moved_waypoint = moved_to(study.arm, waypoint, pose)
        motion = moved_waypoint.pose @ invert(waypoint.pose)
        return with_waypoints_moved(replaced(study, ref, moved_waypoint), approaches_to(study, waypoint), motion)
    moved = replace(thing, pose=pose)
    if isinstance(thing, Solid) and isinstance(moved, Solid) and thing.moves_with == _support_of(study, thing):
        moved = replace(moved, moves_with=_support_of(study, moved))
    motion = pose @ invert(thing.pose)
    stand = stand_of_base(study)
    if stand and stand.name in followers_of(study, thing):
        study = base_edits.with_base(study, motion @ study.arm.base)
    return with_followers_moved(replaced(study, ref, moved), thing, motion)


def put_on(study: Study, ref: Ref, snap: Snap, owner: str) -> Study:
    """A solid or the base stands there, a frame has its z out of the face, and a waypoint has the tool point into it.

    A waypoint at which a part is let go stands that part there.
    A solid or a waypoint then moves with `owner`, unless it was given a frame to move with.
    """
    thing = ref.find(study)
    assert thing
    if isinstance(thing, Base):
        return base_edits.standing_on(study, snap)
    if isinstance(thing, Solid):
        pose = _flush_on(thing, snap).pose
    elif isinstance(thing, Frame):
        pose = swung_onto(thing.pose, thing.pose[:3, 2], snap.normal)
        pose[:3, 3] = snap.point
    elif part := part_put_at(study, thing):
        pose = _putting_down_on(study, thing, part, snap)
    else:
        pose = pointing_along(study.arm, snap.point, -snap.normal, thing.pose)
    approaches = approaches_to(study, thing) if isinstance(thing, Waypoint) else set()
    study = placed(study, ref, pose)
    for each in (ref, *(Ref("waypoint", name) for name in approaches)):
        moved = each.find(study)
        if isinstance(moved, Solid | Waypoint) and not is_frame(study.cell, moved.moves_with):
            study = replaced(study, each, replace(moved, moves_with=owner))
    return study


def _support_of(study: Study, solid: Solid) -> str:
    """The solid that it stands on and could move with, or "". The one that it does move with comes first."""
    cannot = followers_of(study, solid) | {frame.name for frame in study.cell.frames}
    under = [name for name in solids_under(study.cell, solid) if name not in cannot]
    return solid.moves_with if solid.moves_with in under else next(iter(under), "")


def _putting_down_on(study: Study, waypoint: Waypoint, part: Solid, snap: Snap) -> Floats:
    """The pose of the tool that stands the part there."""
    snap = on_top(snap)
    put = _flush_on(part, snap)
    pose: Floats = put.pose @ invert(part.pose) @ waypoint.pose
    # An arm that must face its target turns the part as it goes there, which may shift the part's foot.
    for _ in range(3):
        pose = carried_to(study.arm, waypoint, pose).pose.copy()
        held = replace(part, pose=pose @ invert(waypoint.pose) @ part.pose)
        pose[:3, 3] += foot_of(put, snap.normal) - foot_of(held, snap.normal)
    return pose


def _flush_on(solid: Solid, snap: Snap) -> Solid:
    sides = np.vstack([solid.pose[:3, :3].T, -solid.pose[:3, :3].T])
    upright = replace(solid, pose=swung_onto(solid.pose, sides[(sides @ snap.normal).argmax()], snap.normal))
    return stood_on(upright, footing(snap, upright).point, snap.normal)
