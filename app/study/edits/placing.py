"""Moving and resizing a thing. Whatever moves with it goes along."""

from collections import Counter
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from app.study.edits import base_edits
from app.study.edits.cell_edits import replaced
from app.study.edits.program_edits import settled
from app.study.footing import footing
from app.study.standing import is_standing, solids_under, stand_of_base
from app.study.things import Base, Ref, Snap
from app.study.values import Study
from core import Frame, Solid, Waypoint
from core.arrays import Floats
from core.ik.pointing import pointing_along
from core.model.cell import is_frame, moving_with
from core.model.kinematics.poses import invert, pose_from_rpy, swung_onto
from core.model.solid import UP, bounds_of, centre_of, extent_along, foot_of, resized, stood_on
from core.program.instructions import MoveL, MoveTo, ToolAction
from core.program.repeats import unrolled
from core.program.stage import stages
from core.program.steps import instruction_of
from core.program.waypoint import carried_to, moved_to

_FOOT = 0.12  # About how wide a base is, in arm sizes.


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
        return _with_waypoints_moved(replaced(study, ref, moved_waypoint), _approaches_to(study, waypoint), motion)
    moved = replace(thing, pose=pose)
    if isinstance(thing, Solid) and isinstance(moved, Solid) and thing.moves_with == _support_of(study, thing):
        moved = replace(moved, moves_with=_support_of(study, moved))
    motion = pose @ invert(thing.pose)
    stand = stand_of_base(study)
    if stand and stand.name in followers_of(study, thing):
        study = base_edits.with_base(study, motion @ study.arm.base)
    return _with_followers_moved(replaced(study, ref, moved), thing, motion, motion)


def put_on(study: Study, ref: Ref, snap: Snap, owner: str) -> Study:
    """A solid or the base stands there, a frame has its z out of the face, and a waypoint has the tool point into it.

    A solid or a waypoint then moves with `owner`, unless it was given a frame to move with.
    """
    thing = ref.find(study)
    assert thing
    if isinstance(thing, Base):
        return base_edits.standing_on(study, snap)
    if isinstance(thing, Solid):
        sides = np.vstack([thing.pose[:3, :3].T, -thing.pose[:3, :3].T])
        flush = swung_onto(thing.pose, sides[(sides @ snap.normal).argmax()], snap.normal)
        upright = replace(thing, pose=flush)
        pose = stood_on(upright, footing(snap, upright).point, snap.normal).pose
    elif isinstance(thing, Frame):
        pose = swung_onto(thing.pose, thing.pose[:3, 2], snap.normal)
        pose[:3, 3] = snap.point
    else:
        pose = pointing_along(study.arm, snap.point, -snap.normal, thing.pose)
    approaches = _approaches_to(study, thing) if isinstance(thing, Waypoint) else set()
    study = placed(study, ref, pose)
    for each in (ref, *(Ref("waypoint", name) for name in approaches)):
        moved = each.find(study)
        if isinstance(moved, Solid | Waypoint) and not is_frame(study.cell, moved.moves_with):
            study = replaced(study, each, replace(moved, moves_with=owner))
    return study


def with_size(study: Study, solid: Solid, size: Floats, held: Floats | None = None) -> Study:
    """`held` is the outward normal of a side that stays where it is. One that stands stays standing.

    What moves with it rises or falls with its top, and slides in if that would no longer be under it. If it is a part,
    the steps that pick it keep to the middle of its top, and those that place it still put its foot where they did.
    """
    new = resized(solid, size)
    pose = new.pose.copy()
    if held is not None:
        before, after = (centre_of(each) @ held + extent_along(each, held) for each in (solid, new))
        pose[:3, 3] += held * (before - after)
    if is_standing(study, solid):
        pose[2, 3] += bounds_of(solid)[0, 2] - bounds_of(replace(new, pose=pose))[0, 2]
    new = replace(new, pose=pose)
    low, high = bounds_of(new) - bounds_of(solid)
    is_part, places = _handling_of(study, solid.name)
    rise = _shift([0, 0, high[2]])
    with_top = _shift([*(low + high)[:2] / 2, high[2]]) if is_part else rise
    edited = _with_followers_moved(replaced(study, Ref.to(solid), new), solid, rise, with_top)
    edited = _with_waypoints_moved(edited, places, _shift([0, 0, high[2] - low[2]]))
    return _with_base_kept_on(_with_solids_kept_on(edited, study, solid, new), study, solid)


def followers_of(study: Study, owner: Solid | Frame) -> set[str]:
    """The `moves_with` of all that goes where it goes. A solid that has a frame's name owns nothing."""
    is_shadowed = isinstance(owner, Solid) and is_frame(study.cell, owner.name)
    return set() if is_shadowed else moving_with(study.cell, owner.name)


def _support_of(study: Study, solid: Solid) -> str:
    """The solid that it stands on and could move with, or "". The one that it does move with comes first."""
    cannot = followers_of(study, solid) | {frame.name for frame in study.cell.frames}
    under = [name for name in solids_under(study, solid) if name not in cannot]
    return solid.moves_with if solid.moves_with in under else next(iter(under), "")


def _approaches_to(study: Study, waypoint: Waypoint) -> set[str]:
    """The waypoints whose only job is to lead in a line to a grip or a release there, and back."""
    actions = [instruction_of(step) for step in study.steps]
    uses = Counter(name for action in actions for name in action.waypoint_names)
    own_uses = Counter[str]()
    for over, down, handling, up in zip(actions, actions[1:], actions[2:], actions[3:], strict=False):
        if not (isinstance(over, MoveTo) and isinstance(down, MoveL) and isinstance(up, MoveL)):
            continue
        if isinstance(handling, ToolAction) and down.to == waypoint.name and over.to == up.to != down.to:
            own_uses[over.to] += 2
    alike = {each.name for each in study.waypoints if each.moves_with == waypoint.moves_with}
    return {name for name in own_uses if own_uses[name] == uses[name]} & alike


def _with_solids_kept_on(study: Study, before: Study, old: Solid, new: Solid) -> Study:
    """Those whose middles were over its top, and are no longer."""
    for rider in (each for each in before.cell.solids if each.moves_with == old.name):
        now = Ref.to(rider).find(study)
        assert isinstance(now, Solid)
        was_on = old.name in solids_under(before, rider) and _is_over(old, foot_of(rider))
        if was_on and not _is_over(new, foot_of(now)):
            inside = footing(Snap(foot_of(now), UP, solid=new), now).point
            motion = _shift(inside - foot_of(now))
            study = replaced(study, Ref.to(now), replace(now, pose=motion @ now.pose))
            study = _with_followers_moved(study, now, motion, motion)
    return study


def _with_base_kept_on(study: Study, before: Study, old: Solid) -> Study:
    """It goes with the face that it is on, or with its stand if that is on the solid."""
    stand = stand_of_base(before)
    if not (stand and stand.name in followers_of(before, old)):
        return study
    now = Ref.to(stand).find(study)
    assert isinstance(now, Solid)
    foot = base_edits.mounting_of(before)[:3, 3]
    face = int(np.abs(bounds_of(stand)[:, 2] - foot[2]).argmin())
    wanted: Floats = foot + (now.pose - stand.pose)[:3, 3] * (stand is not old)
    wanted[2] = bounds_of(now)[face, 2]
    if not _is_over(now, wanted):
        width = min(_FOOT * study.arm.size, *now.size[:2])
        wanted = footing(Snap(wanted, UP, solid=now), Solid.box("foot", [width] * 3, now.pose)).point
    return study if np.allclose(wanted, foot) else base_edits.with_base(study, _shift(wanted - foot) @ study.arm.base)


def _is_over(solid: Solid, point: Floats) -> bool:
    own = (point - centre_of(solid)) * [1, 1, 0] @ solid.pose[:3, :3]
    if solid.form == "cylinder":
        return bool(np.hypot(*own[:2]) <= solid.size[0] / 2 and abs(own[2]) <= solid.size[2] / 2)
    return bool((np.abs(own) <= solid.size / 2).all())


def _handling_of(study: Study, part: str) -> tuple[bool, set[str]]:
    """Whether the program grips it; and the waypoints at which it is let go, with those of the lines in and out."""
    staged = list(stages(study.arm, study.waypoints, unrolled(study.steps, study.cell)[0], study.cell))
    holds = [bool(stage.taken and stage.taken.name == part) for _, stage in staged]
    names: set[str] = set()
    for i in (i for i in range(1, len(staged)) if holds[i - 1] and not holds[i]):
        *_, approach, there = [None, None, *(each.action for each, _ in staged[:i] if isinstance(each.action, MoveTo))]
        back = next((each.action for each, _ in staged[i:] if isinstance(each.action, MoveTo)), None)
        moves = [there, approach if there and there.guides_tool else None, back if back and back.guides_tool else None]
        names |= {move.to for move in moves if move}
    own = {waypoint.name for waypoint in study.waypoints if waypoint.moves_with == part}
    return any(holds), names - own


def _shift(vector: ArrayLike) -> Floats:
    return pose_from_rpy(vector, [0, 0, 0])


def _with_followers_moved(study: Study, owner: Solid | Frame, of_solids: Floats, of_waypoints: Floats) -> Study:
    """`of_waypoints` is the motion of its own. Those of its solids go with their solids."""
    names = followers_of(study, owner)
    if not _is_still(of_solids):
        solids = tuple(
            replace(solid, pose=of_solids @ solid.pose)
            if solid.moves_with in names and Ref.to(solid) != Ref.to(owner)
            else solid
            for solid in study.cell.solids
        )
        study = replace(study, cell=replace(study.cell, solids=solids))
    following = [waypoint for waypoint in study.waypoints if waypoint.moves_with in names]
    own = {waypoint.name for waypoint in following if waypoint.moves_with == owner.name}
    if of_waypoints is of_solids:
        return _with_waypoints_moved(study, {waypoint.name for waypoint in following}, of_solids)
    study = _with_waypoints_moved(study, {waypoint.name for waypoint in following} - own, of_solids)
    return _with_waypoints_moved(study, own, of_waypoints)


def _with_waypoints_moved(study: Study, names: set[str], motion: Floats) -> Study:
    if not names or _is_still(motion):
        return study
    waypoints = tuple(
        carried_to(study.arm, waypoint, motion @ waypoint.pose) if waypoint.name in names else waypoint
        for waypoint in settled(study).waypoints
    )
    return settled(replace(study, waypoints=waypoints))


def _is_still(motion: Floats) -> bool:
    return np.allclose(motion, np.eye(4), rtol=0, atol=1e-12)
