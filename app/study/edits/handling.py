"""Writing the steps that take a part up, or put it down."""

import itertools
from dataclasses import replace

import numpy as np

import core
from app.study.edits.program_edits import as_kind, inserted, settled, with_waypoint_added
from app.study.footing import footing, on_top
from app.study.things import Snap
from app.study.values import Study
from core import Solid, Step, Waypoint
from core.arrays import Floats
from core.ik.selection import Branch
from core.messages import Message
from core.model.cell import is_frame
from core.model.kinematics.poses import invert
from core.model.solid import UP
from core.program.pick_and_place import Approach, approach_to_pick, approach_to_place
from core.program.stage import Stage

_SPEED = 0.1  # Beside a part, in m/s.


def with_pick(study: Study, stage: Stage, at: int, snap: Snap) -> Study:
    """At index `at`, where things stand as in `stage`. The steps follow the part."""
    assert snap.solid
    if stage.cell.carried:
        raise core.InputError(f"the tool already holds “{stage.cell.carried.name}” at this step; place that first")
    snap = _as_staged(snap, stage)
    part = snap.solid
    assert part
    approach = approach_to_pick(study.arm, stage.cell, part, study.joints, snap.point, snap.normal)
    return _with_steps(study, at, approach, "grip", "pick", _owner(study, stage, part))


def with_place(study: Study, stage: Stage, at: int, snap: Snap) -> Study:
    """The steps follow what the part is put on."""
    if stage.missed and not stage.taken:
        raise core.InputError(Message("the tool holds nothing at this step, since its last grip fails. ", stage.missed))
    if not stage.taken:
        raise core.InputError("the tool holds nothing at this step; pick a part first")
    if snap.solid and snap.solid.name == stage.taken.name:
        raise core.InputError(f"“{stage.taken.name}” cannot be put on itself")
    snap = on_top(_as_staged(snap, stage))
    square_to = snap.solid.pose if snap.solid else stage.taken.pose
    snap = footing(snap, _at_its_widest(stage.taken, square_to))
    approach = approach_to_place(study.arm, stage.cell, stage.taken, study.joints, snap.point, snap.normal, square_to)
    owner = _owner(study, stage, snap.solid) if snap.solid else ""
    return _with_steps(study, at, approach, "release", "place", owner)


def _at_its_widest(part: Solid, square_to: Floats) -> Solid:
    """A cube as wide as the part, since which way round that will be put down is not yet known."""
    axes = part.pose[:3, :3].T
    level = np.abs(axes @ UP).argsort()[:2]
    return Solid.box(part.name, [part.size[level].max()] * 3, square_to)


def _owner(study: Study, stage: Stage, solid: Solid) -> str:
    if is_frame(study.cell, solid.name):
        raise core.InputError(
            f"a frame is also called “{solid.name}”; rename one, so that the steps can follow the solid"
        )
    return stage.owner_for(solid.name)


def _as_staged(snap: Snap, stage: Stage) -> Snap:
    """The solid may have been pointed at where it stands at another step."""
    solid = next((each for each in stage.cell.solids if snap.solid and each.name == snap.solid.name), None)
    if not (solid and snap.solid):
        return snap
    turn, shift = (motion := solid.pose @ invert(snap.solid.pose))[:3, :3], motion[:3, 3]
    return Snap(turn @ snap.point + shift, turn @ snap.normal, snap.feature, solid)


def _with_steps(study: Study, at: int, approach: Approach, action: str, stem: str, owner: str) -> Study:
    """The arm is left where those steps end, if it can get there."""
    study = settled(study)
    taken = {waypoint.name for waypoint in study.waypoints}
    pairs = ((f"over {stem} {i}", f"{stem} {i}") for i in itertools.count(1))
    back, there = next(pair for pair in pairs if taken.isdisjoint(pair))
    study = with_waypoint_added(study, _waypoint(study, back, approach.back, approach.q_back, owner))
    study = with_waypoint_added(study, _waypoint(study, there, approach.at, approach.q_at, owner))
    steps = (
        Step("moveJ", back),
        Step("moveL", there, speed=_SPEED),
        as_kind(study, None, action, at),
        Step("moveL", back, speed=_SPEED),
    )
    study = inserted(study, at, *steps)
    if approach.q_back is None:
        return study
    return replace(study, joints=approach.q_back, target=approach.back, branch=Branch.of(study.arm, approach.q_back))


def _waypoint(study: Study, name: str, pose: Floats, q: Floats | None, owner: str) -> Waypoint:
    waypoint = Waypoint(name, pose, study.joints) if q is None else Waypoint.at(study.arm, name, q)
    return replace(waypoint, moves_with=owner)
