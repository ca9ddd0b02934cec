"""Pointing the camera at the scene."""

import math

import numpy as np

import core
from app.state.map_jobs import workspace_bounds
from app.state.model import Model
from app.study.camera import Camera, Lens
from app.view.geometry.capsules import capsules_of
from app.view.overlays.ghosts import shown_solutions
from core.arrays import Floats
from core.ik.task import task_for
from core.model.shapes.body import body_of
from core.model.shapes.primitives import circle
from core.model.solid import corners_of

_FOR_A_PART = 3  # How far off a small solid is still fitted in, in arm sizes.
_CORNERS = np.vstack([np.eye(3), -np.eye(3)])


def lens_for(arm: core.Arm, camera: Camera, width: float, height: float) -> Lens:
    return Lens(camera, width, height, float(np.linalg.norm(camera.centre - arm.base[:3, 3]) + 6 * arm.size))


def first_camera(arm: core.Arm) -> Camera:
    """An arm that moves in a plane is seen face on, as a textbook draws it: with x to the right, and y or z up."""
    normal = task_for(arm).normal
    if normal is None:
        return Camera()
    if abs(normal[2]) > 0.9:
        return Camera(azimuth=-90.0, elevation=90.0, flat=True)
    x, y, z = (normal * (-1 if normal[1] > 1e-6 else 1)).tolist()
    return Camera(azimuth=math.degrees(math.atan2(y, x)), elevation=math.degrees(math.asin(z)), flat=True)


def arm_points(arm: core.Arm, postures: Floats) -> Floats:
    """Points round the arm in each of its postures."""
    capsules = capsules_of(body_of(arm))
    return (capsules.at(postures)[..., None, :] + _CORNERS * capsules.radii[:, None, None, None]).reshape(-1, 3)


def extent(model: Model) -> Floats:
    """Points that a fitted view must show."""
    postures = np.array([model.joints, *(s.q for s in shown_solutions(model))])
    points: list[Floats] = [model.study.target[None, :3, 3] + _CORNERS * model.arm.size / 10]
    points.append(body_of(model.arm).sketch[0].shape.start + _CORNERS[:5] * model.arm.size / 4)
    points.append(arm_points(model.arm, postures))
    if model.display.overlays & {"reach", "slice"}:
        centre, radius = workspace_bounds(model.arm)
        ring = np.pad(circle(16), ((0, 0), (0, 1))) * radius
        planes = range(3) if "reach" in model.display.overlays else [model.display.maps.normal]
        points += [centre + np.roll(ring, normal + 1, axis=1) for normal in planes]
    if found := model.base_search.found:
        points.append(found.middles[np.isfinite(found.margins)])
    points += [plan.curves.points for plan in (model.plan, model.plan.other) if plan and plan.curves]
    points += [waypoint.pose[None, :3, 3] for waypoint in model.study.waypoints]
    base, reach = model.arm.base[:3, 3], model.arm.size
    for solid in (each for each in model.study.cell.solids if not each.hidden):
        corners = corners_of(solid)
        within = reach * (_FOR_A_PART if solid.size.max() < reach / 2 else 1)  # Of a wall, only what is near counts.
        points.append(np.clip(corners[:: len(corners) // 64 + 1], base - within, base + within))
    return np.vstack(points)
