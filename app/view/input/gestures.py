"""What each kind of drag does to the model."""

from collections.abc import Callable

import numpy as np

import core
from app.state.actions import cell_actions, motion_actions, target_actions
from app.state.model import Model
from app.study.camera import Lens
from app.study.handlings import part_put_at
from app.study.standing import is_standing
from app.study.things import Base
from app.text.formatting import quantity
from app.view.input.drags import Slide, Turn
from app.view.input.snapping import snap_at
from app.view.overlays.floor_grid import grid_step
from app.view.overlays.handle import Grip, Handle
from core.arrays import Floats
from core.ik.task import task_for
from core.model.kinematics.poses import turned
from core.model.shapes.body import body_of
from core.model.solid import foot_of
from core.program.base_placement import mounting_surface

_SNAP_ANGLE = np.radians(15)
_EDGE_ON = 0.12  # The sine of the angle at which a surface is seen, below which nothing can be slid across it.
_LEVEL = 0.99
Drag = Callable[[Lens, float, float, bool], str]
"""Acts on the pointer's place and whether to snap, and says how far it has gone."""


def handle_drag(model: Model, lens: Lens, grip: Grip, held: Floats, x: float, y: float) -> Drag:
    handle = Handle(model, lens)
    start, axes = handle.pose, handle.axes_of(grip)
    if grip.kind == "centre":
        return free_drag(model, lens, held, x, y)
    if grip.kind == "side":
        return _side_drag(model, lens, grip, held, x, y)
    if grip.kind == "ring":
        turn = Turn(lens, held, start[:3, 3], axes[grip.axis], x, y)

        def rotate(lens: Lens, x: float, y: float, snap: bool) -> str:
            angle = _snapped(turn.angle(lens, x, y), _SNAP_ANGLE if snap else 0)
            _put(model, start, turned(start, axes[grip.axis] * angle))
            return quantity(angle, "angle", model.display.units, -1)

        return rotate

    directions = axes[[grip.axis]] if grip.kind == "arrow" else np.delete(axes, grip.axis, axis=0)
    slide = Slide(lens, held, directions, x, y)
    # In world axes the coordinates themselves snap to round numbers; in tool axes, the distance moved.
    origins = directions @ start[:3, 3] * (model.display.axes == "world")

    def shift(lens: Lens, x: float, y: float, snap: bool) -> str:
        step = _step(model) if snap else 0
        amounts = np.array([_snapped(value, step) for value in slide.amounts(lens, x, y) + origins]) - origins
        _put(model, start, _shifted(start, amounts @ directions))
        return _lengths(model, amounts)

    return shift


def free_drag(model: Model, lens: Lens, held: Floats, x: float, y: float) -> Drag:
    """The selected thing, or else the target, stays under the mouse. With snapping, it goes onto the face there.

    One that stands slides over the floor and the tops of solids, as does a waypoint that puts a part down. One in the
    air moves across the picture.
    """
    thing, ref = model.selection.thing, model.selection.ref
    ref = ref if thing else None
    start = thing.pose if thing else model.study.target
    part = part_put_at(model.study, thing) if isinstance(thing, core.Waypoint) else None
    stands = bool(part) or (isinstance(thing, core.Solid | core.Frame) and is_standing(model.study, thing))
    foot = foot_of(solid) if isinstance(solid := part or thing, core.Solid) else start[:3, 3]
    to_foot = lens.project(foot) - [x, y]
    directions = _directions(model, lens, stands)
    slide = Slide(lens, held, directions, x, y)
    is_seen_from_above = lens.camera.axes[2, 2] > _EDGE_ON

    def move(lens: Lens, x: float, y: float, snap: bool) -> str:
        under = None
        if snap:
            under = snap_at(model, lens, x, y, ref)
        elif stands and is_seen_from_above:
            under = snap_at(model, lens, x + to_foot[0], y + to_foot[1], ref, ["centre"])
            under = under if under and under.normal[2] > _LEVEL else None
        if under:
            cell_actions.put_on(model, ref, under)
        elif not (stands and is_seen_from_above):
            _put(model, start, _shifted(start, slide.amounts(lens, x, y) @ directions))
        model.pointing.mark(under if under and (snap or under.feature == "centre") else None)
        now = moved.pose if (moved := model.selection.thing) else model.study.target
        return _lengths(model, now[:3, 3] - start[:3, 3])

    return move


def joint_drag(model: Model, lens: Lens, joint: int, held: Floats, x: float, y: float) -> Drag:
    start = float(model.joints[joint])
    centre, axis = (rows[joint] for rows in body_of(model.arm).axes(model.joints))
    slides = bool(model.arm.prismatic[joint])
    motion = Slide(lens, held, axis[None], x, y) if slides else Turn(lens, held, centre, axis, x, y)

    def move(lens: Lens, x: float, y: float, snap: bool) -> str:
        change = motion.angle(lens, x, y) if isinstance(motion, Turn) else float(motion.amounts(lens, x, y)[0])
        step = _step(model) if slides else _SNAP_ANGLE
        wanted = _snapped(start + change, step if snap else 0)
        motion_actions.set_joint(model, joint, wanted)
        value = quantity(model.joints[joint], "length" if slides else "angle", model.display.units, -1)
        return f"J{joint + 1} = {value}" + ", its limit" * bool(model.joints[joint] != wanted)

    return move


def _side_drag(model: Model, lens: Lens, grip: Grip, held: Floats, x: float, y: float) -> Drag:
    """The side opposite stays. The size goes by small round steps, or by larger ones with snapping."""
    solid = model.selection.thing
    assert isinstance(solid, core.Solid)
    outwards = solid.pose[:3, grip.axis] * grip.sense
    slide = Slide(lens, held, outwards[None], x, y)
    is_radial = solid.form == "sphere" or (solid.form == "cylinder" and grip.axis < 2)
    sides = [0, 1, 2] if solid.form == "sphere" else [0, 1] if is_radial else [grip.axis]

    def stretch(lens: Lens, x: float, y: float, snap: bool) -> str:
        step = _step(model) / (1 if snap else 10)
        size = np.array(solid.size)
        size[sides] = max(_snapped(size[grip.axis] + float(slide.amounts(lens, x, y)[0]), step), step)
        with model.reporting():
            model.selection.resize(size, -outwards)
        size = now.size if isinstance(now := model.selection.thing, core.Solid) else size
        return _lengths(model, size[[grip.axis]])

    return stretch


def _directions(model: Model, lens: Lens, stands: bool) -> Floats:
    """Orthonormal rows, along which a free drag goes."""
    thing = model.selection.thing
    normal: Floats | None
    if isinstance(thing, Base):
        normal = mounting_surface(model.arm)[:3, 2]
    elif stands or isinstance(thing, core.Solid | core.Frame):
        normal = np.eye(3)[2] if stands else None
    else:
        normal = task_for(model.arm).normal
    if normal is None:
        return lens.camera.axes[:2]
    across = np.cross(normal, lens.camera.axes[2])
    if np.linalg.norm(across) < 1e-3:
        return lens.camera.axes[:2]
    across /= np.linalg.norm(across)
    is_edge_on = abs(normal @ lens.camera.axes[2]) < _EDGE_ON
    return across[None] if is_edge_on else np.array([across, np.cross(normal, across)])


def _put(model: Model, start: Floats, pose: Floats) -> None:
    if isinstance(model.selection.thing, core.Waypoint):
        model.selection.place(task_for(model.arm).moved(start, pose))
    elif model.selection.thing:
        model.selection.place(pose)
    else:
        target_actions.drag_target(model, start, pose)


def _shifted(pose: Floats, vector: Floats) -> Floats:
    shifted = pose.copy()
    shifted[:3, 3] += vector
    return shifted


def _step(model: Model) -> float:
    return grid_step(model.arm.size) / 10


def _lengths(model: Model, lengths: Floats) -> str:
    return ", ".join(quantity(each, "length", model.display.units, -1) for each in lengths)


def _snapped(value: float, step: float) -> float:
    return round(value / step) * step if step else value
