"""Overlays of frames and axes."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from app.qt.theme import Theme
from app.text.formatting import subscript
from app.view.geometry import meshes
from app.view.geometry.meshes import Mesh
from app.view.gl.drawables import Drawable, Label, Layer, PlacedMesh
from app.view.overlays import floor_grid
from app.view.overlays.context import OverlayContext
from core.model.kinematics.poses import pose_along
from core.model.shapes.body import Body


def tool_and_target(context: OverlayContext) -> Iterator[Drawable]:
    model, lens = context.model, context.lens
    has_handle = "handle" in model.display.overlays and not (context.for_page or model.selection.thing)
    theme = model.theme
    tool = model.tool_pose
    target = model.study.target
    yield from floor_grid.triad(tool, lens, theme, 34, "xyz")
    is_worked_on = model.display.timeline == "move" or (has_handle and not model.playback.engaged)
    if is_worked_on and np.abs(tool - target).max() > 1e-4:
        yield from floor_grid.triad(target, lens, theme, 30)
        colour = theme.error if model.solved.reason else theme.text
        yield Label("Target", target[:3, 3], colour, (0, 78 if has_handle else 42))


def dh_frames(context: OverlayContext) -> Iterator[Drawable]:
    model, lens = context.model, context.lens
    for i, frame in enumerate(model.arm.frames(model.joints)):
        if np.linalg.norm(frame[:3, 3] - model.arm.base[:3, 3]) < 3 * model.arm.size:
            yield from floor_grid.triad(frame, lens, model.theme, 40 + 9 * (i % 3), "xz", subscript(i))


def joint_axes(context: OverlayContext) -> Iterator[Drawable]:
    model, body = context.model, context.body
    for j, (point, axis) in enumerate(zip(*body.axes(model.joints), strict=True)):
        length = body.arm.size * (0.17 + 0.025 * (j % 3))
        placement = pose_along(point, axis) @ np.diag([length, length, length, 1])
        yield PlacedMesh(_axis_mesh(), Layer.OVERLAY, placement, model.theme.path, lit=False)
        yield Label(f"J{j + 1}", point + axis * length * 1.12, model.theme.text)


def world_axes(context: OverlayContext) -> list[Drawable]:
    return _world_axes(context.body, context.model.theme)


@lru_cache(maxsize=1)
def _axis_mesh() -> Mesh:
    line = meshes.dashes(np.array([0, 0, -0.7]), np.array([0, 0, 0.8]), 0.007, meshes.WHITE, 9)
    return meshes.join([line, meshes.arrow([0, 0, 0.8], [0, 0, 0.2], 0.007, meshes.WHITE, 4.5)])


@lru_cache(maxsize=2)
def _world_axes(body: Body, theme: Theme) -> list[Drawable]:
    tips = np.eye(3) * body.arm.size * 0.23
    arrows = [
        meshes.arrow([0, 0, 0], tip, body.arm.size / 480, c, 3.4) for tip, c in zip(tips, theme.axes, strict=True)
    ]
    names = [Label(name, tip * 1.1, c, behind=True) for name, tip, c in zip("XYZ", tips, theme.axes, strict=True)]
    return [PlacedMesh(meshes.join(arrows), lit=False), *names]
