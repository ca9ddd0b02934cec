"""Turning the model into things to draw."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

import core
from app.formatting import subscript
from app.state.map_jobs import workspace_bounds
from app.state.model import Model
from app.study.camera import Camera, Lens
from app.theme import Theme, ink_on
from app.view import analysis, meshes, paths, stage
from app.view.arm_mesh import COARSE, FINE, MEDIUM, QUICK, arm_mesh
from app.view.dimension import dimension
from app.view.drawing import Drawable, Label, Layer, Solid
from app.view.meshes import Mesh
from core.arrays import Floats
from core.body import Body, body_of
from core.ik.families import task_for
from core.ik.turns import unwrapped


def build_scene(
    model: Model, lens: Lens, lit_link: int | None = None, moving: bool = False, hurried: bool = False
) -> list[Drawable]:
    """Labels come in order of importance, since later ones give way to earlier.

    `lit_link` is highlighted. While the arm is `moving`, only the selected ghost stays, faintly.
    A `hurried` frame has fewer facets.
    """
    body, theme, shown = body_of(model.arm), model.theme, model.display.overlays
    motions = body.motions(model.joints)
    solid = Solid(arm_mesh(body, QUICK if hurried else FINE, trim=True), placement=motions)
    if lit_link is not None:
        solid = replace(solid, tint=theme.accent, tint_share=0.4, only_link=lit_link)
    elif model.contact:
        solid = replace(solid, tint=theme.axes[0], tint_share=0.6, only_link=model.contact.link)
    scene: list[Drawable] = [solid]
    if model.handling.stopped:
        scene.append(Label(model.handling.stopped, None, theme.error, fill=theme.error_fill))
    if model.pointed_out and model.pointed_out[0] < body.arm.n:
        scene += dimension(model, lens, *model.pointed_out)
        shown &= {"grid", "axes"}
    else:
        scene += _ghosts(model, body, moving or model.playback.under_way, hurried)
    if "path" in shown:
        scene += paths.planned(model, body)
    if "waypoints" in shown:
        scene += paths.waypoints(model)
    if "tool" in shown:
        scene += _tool_and_target(model, lens)
    if "frames" in shown:
        scene += _dh_frames(model, body, lens)
    if "axes" in shown:
        scene += _joint_axes(model, body)
    if "ellipsoid" in shown:
        scene += analysis.ellipsoid(model)
    if "screw" in shown:
        scene += analysis.screw(model, lens)
    if "slice" in shown:
        scene += analysis.workspace_slice(model)
    if "reach" in shown:
        scene += analysis.reachable(model)
    if "world" in shown:
        scene += _world_axes(body, theme)
    if "grid" in shown and abs(lens.camera.elevation) > 0.5:
        cast = stage.flattening(body.floor) @ motions
        scene.append(
            Solid(
                arm_mesh(body, COARSE if hurried else QUICK),
                Layer.SHADOW,
                cast,
                "#0b1018",
                alpha=theme.shadow,
                lit=False,
            )
        )
        scene += stage.floor(body, theme, model.display.units)
    elif "grid" in shown:
        scene += stage.horizon(body, theme, model.display.units, lens)
    return scene


def shown_solutions(model: Model) -> list[core.Solution]:
    """Those that have a ghost. One that the arm itself stands in has none, and a program shows none."""
    mode = model.display.ghosts if model.display.timeline == "move" else "none"
    wanted = [s for s in model.solved.solutions if mode == "all" or (mode == "selected" and s is model.selected)]
    return [s for s in wanted if np.abs(unwrapped(model.arm, s.q, model.joints) - model.joints).max() > 1e-4]


def lens_for(arm: core.Arm, camera: Camera, width: float, height: float) -> Lens:
    return Lens(camera, width, height, float(np.linalg.norm(camera.centre - arm.base[:3, 3]) + 6 * arm.size))


def first_camera(arm: core.Arm) -> Camera:
    """An arm that moves in a level plane is seen from higher up."""
    normal = task_for(arm).normal
    return Camera(elevation=52.0) if normal is not None and normal[2] > 0.9 else Camera()


def extent(model: Model) -> Floats:
    """Points that a fitted view must show."""
    body = body_of(model.arm)
    motions = body.motions(np.array([model.joints, *(s.q for s in shown_solutions(model))]))
    corners = np.vstack([np.eye(3), -np.eye(3)])
    points: list[Floats] = [model.study.target[None, :3, 3] + corners * model.arm.size / 10]
    points.append(body.parts[0].start + corners[[0, 1, 2, 3, 4]] * model.arm.size / 4)
    for part in body.parts:
        for link, end in ((part.link, part.start), (part.end_link, part.end)):
            centres = motions[:, link, :3] @ np.append(end, 1)
            points.append((centres[:, None] + corners * part.radius).reshape(-1, 3))
    if model.display.overlays & {"reach", "slice"}:
        centre, radius = workspace_bounds(model.arm)
        ring = np.pad(meshes.circle(16), ((0, 0), (0, 1))) * radius
        planes = range(3) if "reach" in model.display.overlays else [model.display.maps.normal]
        points += [centre + np.roll(ring, normal + 1, axis=1) for normal in planes]
    points += [plan.curves.points for plan in (model.plan, model.plan.other) if plan and plan.curves]
    points += [waypoint.pose[None, :3, 3] for waypoint in model.study.waypoints]
    return np.vstack(points)


def _ghosts(model: Model, body: Body, moving: bool, hurried: bool) -> Iterator[Drawable]:
    mesh, theme = arm_mesh(body, COARSE if hurried else QUICK), model.theme
    solutions = [s for s in shown_solutions(model) if s is model.selected or not moving]
    if (
        not model.solved.solutions
        and model.solved.nearest
        and model.display.ghosts != "none"
        and model.display.timeline == "move"
    ):
        yield Solid(mesh, Layer.SHELL, body.motions(model.solved.nearest.q), theme.muted, alpha=0.22, rim=0.35)
    if not solutions:
        return
    quiet = 0.4 if moving else 1.0
    has_chosen = model.selected in solutions
    solutions.sort(key=lambda solution: solution is not model.selected)
    whole = body.motions(np.array([solution.q for solution in solutions]))
    # The numbers go at the joint where the ghosts are farthest apart.
    hubs = np.einsum(
        "sjab,jb->sja", whole[:, :-1, :3], np.pad(body.arm._skeleton.arrivals[:-1], ((0, 0), (0, 1)), constant_values=1)
    )
    elbows = hubs[:, hubs.var(axis=0).sum(axis=1).argmax() if len(solutions) > 1 else (body.arm.n - 1) // 2]
    for solution, motions, elbow in zip(solutions, _unshared(body, whole), elbows, strict=True):
        colour = theme.numbered(solution.branch)
        if solution is model.selected:
            yield Solid(
                mesh if hurried else arm_mesh(body, MEDIUM), Layer.SHELL, motions, colour, alpha=0.6 * quiet, rim=0.3
            )
        else:
            strength = quiet * theme.ghost * (1.0 if solution.within_limits else 0.65) * (1.6 - 0.6 * has_chosen)
            yield Solid(mesh, Layer.GLASS, motions, colour, alpha=strength, rim=1.8 * strength)
        if not moving:
            number, is_small = str(solution.branch + 1), solution is not model.selected
            yield Label(number, elbow, ink_on(colour).name(), fill=colour, small=is_small)


def _unshared(body: Body, whole: Floats) -> Floats:
    """Each ghost's link motions. A link that an earlier ghost has too is shrunk away, so colours stay pure."""
    motions = whole.copy()
    if body.arm.prismatic.any():  # A slide's bar needs both its links.
        return motions
    same = np.abs(motions[:, None] - motions).max(axis=(-2, -1)) < 1e-6
    shared = (same & np.tri(len(motions), k=-1, dtype=bool)[..., None]).any(axis=1)
    motions[shared, :3, :3] = 0
    return motions


def _tool_and_target(model: Model, lens: Lens) -> Iterator[Drawable]:
    theme, tool, target = model.theme, model.tool_pose, model.study.target
    yield from stage.triad(tool, lens, theme, 34, "xyz")
    if np.abs(tool - target).max() > 1e-6 and (model.display.timeline == "move" or not model.playback.engaged):
        yield from stage.triad(target, lens, theme, 30)
        yield Label(
            "Target",
            target[:3, 3],
            theme.error if model.solved.reason else theme.text,
            (0, 44 + 34 * ("handle" in model.display.overlays)),
        )


def _dh_frames(model: Model, body: Body, lens: Lens) -> Iterator[Drawable]:
    for i, frame in enumerate(model.arm.frames(model.joints)):
        if np.linalg.norm(frame[:3, 3] - model.arm.base[:3, 3]) < 3 * body.arm.size:
            yield from stage.triad(frame, lens, model.theme, 40 + 9 * (i % 3), "xz", subscript(i))


def _joint_axes(model: Model, body: Body) -> Iterator[Drawable]:
    for j, (point, axis) in enumerate(zip(*body.axes(model.joints), strict=True)):
        length, placement = body.arm.size * (0.17 + 0.025 * (j % 3)), np.eye(4)
        placement[:3, :3], placement[:3, 3] = meshes.basis(axis).T * length, point
        yield Solid(_axis_mesh(), Layer.OVERLAY, placement, model.theme.path, lit=False)
        yield Label(f"J{j + 1}", point + axis * length * 1.12, model.theme.text)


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
    return [Solid(meshes.join(arrows), lit=False), *names]
