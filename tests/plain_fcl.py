"""Contact by plain fcl, over all pairs, with none of Elbowroom's bounds or rules. Its shapes are read as data."""

from collections import defaultdict
from functools import cached_property
from itertools import combinations, product
from typing import NamedTuple

import fcl
import numpy as np
from scipy.spatial import ConvexHull

from core.collision.contact import holding
from core.model.shapes.body import body_of

_ANGLES = np.linspace(0, 2 * np.pi, 64, endpoint=False)
_CIRCLE = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES), np.zeros(64)])
_FLOOR = 100.0


class Thing:
    """One shape in its own frame, which is within `radius` of `centre`. `link` is None for what is not on the arm."""

    def __init__(self, name, link, pose, geometry, points, triangles=None):
        self.name, self.link, self.pose, self._geometry = name, link, pose, geometry
        self.points, self.triangles = points, triangles
        self.is_box = isinstance(geometry, fcl.Box)
        self.centre = (points.min(axis=0) + points.max(axis=0)) / 2
        self.radius = np.linalg.norm(points - self.centre, axis=1).max()

    @cached_property
    def _object(self):
        return fcl.CollisionObject(self._geometry)

    def at(self, pose):
        self._object.setTransform(fcl.Transform(pose[:3, :3], pose[:3, 3]))
        return self._object

    def holds(self, point):
        """For a mesh: whether its triangles, seen from the point, fill the whole sphere."""
        a, b, c = np.moveaxis(self.points[self.triangles] - point, 1, 0)
        la, lb, lc = np.linalg.norm([a, b, c], axis=2)
        below = la * lb * lc + (a * b).sum(1) * lc + (b * c).sum(1) * la + (c * a).sum(1) * lb
        return abs(np.arctan2((a * np.cross(b, c)).sum(1), below).sum()) > np.pi


class Bar(NamedTuple):
    """A slide's, which stretches from one link to the next."""

    name: str
    shape: object
    inset: float


def _box(name, link, pose, sides):
    return Thing(name, link, pose, fcl.Box(*sides), np.array(list(product(*np.outer(sides, [-0.5, 0.5])))))


def _convex(name, link, pose, points):
    hull = ConvexHull(points)
    faces = hull.simplices.copy()
    a, b, c = np.moveaxis(points[faces], 1, 0)
    is_inwards = (np.cross(b - a, c - a) * hull.equations[:, :3]).sum(axis=1) < 0
    faces[is_inwards] = faces[is_inwards, ::-1]
    geometry = fcl.Convex(points, len(faces), np.column_stack([np.full(len(faces), 3), faces]).ravel())
    return Thing(name, link, pose, geometry, points)


def _mesh(name, link, surfaces):
    firsts = np.cumsum([0, *(len(surface.vertices) for surface in surfaces)])
    triangles = np.vstack([surface.triangles + first for surface, first in zip(surfaces, firsts, strict=False)])
    points, model = np.vstack([surface.vertices for surface in surfaces]).astype(float), fcl.BVHModel()
    model.beginModel(len(points), len(triangles))
    model.addSubModel(points, triangles)
    model.endModel()
    return Thing(name, link, np.eye(4), model, points, triangles)


def _along(origin, z, x=None):
    z = z / np.linalg.norm(z)
    x = np.cross(z, np.eye(3)[np.abs(z).argmin()]) if x is None else x
    pose = np.eye(4)
    pose[:3] = np.column_stack([x / np.linalg.norm(x), np.cross(z, x / np.linalg.norm(x)), z, origin])
    return pose


def _less(length, inset):
    return max(length - inset, length / 4)


def _generated(name, shape, inset):
    link, axis, middle = shape.link, shape.end - shape.start, (shape.start + shape.end) / 2
    length, radii = np.linalg.norm(axis), [_less(r, inset) for r in (shape.radius, shape.end_radius)]
    if shape.form == "ball":
        return Thing(name, link, _along(middle, np.ones(3)), fcl.Sphere(radii[0]), np.outer([-1, 1], [radii[0]] * 3))
    if shape.form == "bar":
        sides = [_less(side, 2 * inset) for side in (2 * np.linalg.norm(shape.across), 2 * shape.radius, length)]
        return _box(name, link, _along(middle, axis, shape.across), sides)
    if shape.form == "beam":
        half = _less(np.linalg.norm(shape.across), inset)
        discs = [_CIRCLE * r + [x, 0, z] for r, x in zip(radii, (0, length), strict=True) for z in (-half, half)]
        return _convex(name, link, _along(shape.start, shape.across, axis), np.vstack(discs))
    half = _less(length / 2, inset)
    discs = [_CIRCLE * r + [0, 0, z] for r, z in zip(radii, (-half, half), strict=True)]
    return _convex(name, link, _along(middle, axis), np.vstack(discs))


def _solid(solid, link, pose, inset):
    """A mesh solid must be convex."""
    sides = np.array([_less(side, 2 * inset) for side in solid.size])
    if solid.form == "box":
        return _box(solid.name, link, pose, sides)
    if solid.form == "mesh":
        points = solid.surface.vertices.astype(float)
        depth = -(ConvexHull(points).equations @ [*points.mean(axis=0), 1]).max()
        return _convex(solid.name, link, pose, points - (points - points.mean(axis=0)) * inset / depth)
    geometry = fcl.Sphere(sides[0] / 2) if solid.form == "sphere" else fcl.Cylinder(sides[0] / 2, sides[2])
    return Thing(solid.name, link, pose, geometry, np.outer([-0.5, 0.5], sides))


class PlainCheck:
    """Every shape but a link's mesh is made smaller by `inset` all round, and a solid or the floor by twice that.

    A mesh cannot be, so it counts as met only if it still is after a nudge of `inset` each way.
    `chain` moves the links. With none, the arm's own frames do.
    """

    def __init__(self, arm, cell, chain=None, inset=0.0):
        body = body_of(holding(arm, cell))
        self._frames = arm.frames if chain is None else lambda q: np.array([np.eye(4), *chain.links(q)])
        self._from_zero = np.linalg.inv(self._frames(np.zeros(arm.n)))
        self._things, self._bars, self._inset = [], [], inset
        for shape in body.collision_shapes:
            name = "tool" if shape.is_tool else f"link {shape.end_link}" if shape.end_link else "base"
            if shape.link != shape.end_link:
                self._bars.append(Bar(name, shape, inset))
            elif shape.form == "ball" or (shape.start != shape.end).any():
                self._things.append(_generated(name, shape, inset))
        meshes = defaultdict(list)
        for link, surface, pose in body.meshes:
            is_tool = arm.effector is not None and surface in arm.effector.surfaces
            meshes["tool" if is_tool else f"link {link}" if link else "base", link].append(surface.placed(pose))
        self._things += [_mesh(name, link, surfaces) for (name, link), surfaces in meshes.items()]
        if cell.carried:
            self._things.append(_solid(cell.carried, arm.n, arm.fk(np.zeros(arm.n)) @ cell.carried.pose, 2 * inset))
        self._things += [_solid(solid, None, solid.pose, 2 * inset) for solid in cell.solids]
        height = (body.floor if cell.floor is None else cell.floor) - 2 * inset
        self._things.append(_box("floor", None, _along([0, 0, height - _FLOOR / 2], np.eye(3)[2]), [_FLOOR] * 3))

    def gaps(self, q, within=0.0, only=None, but=()):
        """By their two names, the pairs that are nearer than `within`, with their distance, or -1 if they meet."""
        motions = self._frames(q) @ self._from_zero
        posed = [(each, each.pose if each.link is None else motions[each.link] @ each.pose) for each in self._things]
        posed = [_stretched(bar, motions) for bar in self._bars] + posed
        centres = [(pose @ [*thing.centre, 1])[:3] for thing, pose in posed]
        apart = np.linalg.norm(np.array(centres)[:, None] - centres, axis=2)
        apart[-1] = apart[:, -1] = np.array(centres)[:, 2] - centres[-1][2] - _FLOOR / 2 + posed[-1][0].radius
        found = {}
        for i, j in combinations(range(len(posed)), 2):
            one, other = posed[i][0], posed[j][0]
            if one.link is None or apart[i, j] > one.radius + other.radius + within:
                continue
            names = frozenset([one.name, other.name])
            if len(names) == 2 and names not in but and names == (only or names) and found.get(names) != -1:
                gap = _gap(posed[i], posed[j], within > 0 and (other.link is None or only is not None), self._inset)
                found |= {names: gap} if gap < min(within, found.get(names, np.inf)) else {}
        return found


def _stretched(bar, motions):
    shape = bar.shape
    start, end = (
        motions[link] @ [*point, 1] for link, point in [(shape.link, shape.start), (shape.end_link, shape.end)]
    )
    turn = motions[shape.link, :3, :3]
    sides = [_less(side, 2 * bar.inset) for side in (2 * shape.radius, 2 * shape.radius, np.linalg.norm(end - start))]
    pose = _along((start + end)[:3] / 2, turn @ shape.along, turn @ shape.across)
    return _box(bar.name, shape.link, pose, np.maximum(sides, 1e-9)), pose


def _gap(first, second, is_measured, inset):
    (one, pose), (other, other_pose) = first, second
    a, b = one.at(pose), other.at(other_pose)
    if fcl.collide(a, b):
        nudges = inset * np.vstack([np.eye(3), -np.eye(3)]) if inset and other.triangles is not None else []
        nudged = (one.at(_along(nudge, np.eye(3)[2], np.eye(3)[0]) @ pose) for nudge in nudges)
        return -1 if all(fcl.collide(each, b) for each in nudged) else np.inf
    if is_measured and other.name == "floor" and one.is_box:  # fcl can be millimetres out against so large a box.
        return float((one.points @ pose[2, :3]).min() + pose[2, 3] - other_pose[2, 3] - _FLOOR / 2)
    is_solid = other.link is None and other.name != "floor"
    if (
        is_solid
        and one.triangles is not None
        and one.holds((np.linalg.inv(pose) @ other_pose @ [*other.centre, 1])[:3])
    ):
        return -1
    return max(min(fcl.distance(a, b), fcl.distance(b, a)), 0) if is_measured else np.inf
