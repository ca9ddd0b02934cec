"""Triangle meshes, built in numpy with outward normals."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.arrays import Floats, cross
from core.model.kinematics.poses import pose_along
from core.model.shapes.primitives import circle

WHITE = "#ffffff"


@dataclass(frozen=True, eq=False)
class Mesh:
    """A row of `vertices` is a position, a normal, an RGBA colour and the index of the link that carries it."""

    vertices: NDArray[np.float32]
    indices: NDArray[np.uint32]
    primitive: Literal["triangles", "lines"] = "triangles"

    def carried_by(self, link: ArrayLike) -> "Mesh":
        vertices = self.vertices.copy()
        vertices[:, 10] = link
        return replace(self, vertices=vertices)

    def placed(self, pose: Floats) -> "Mesh":
        vertices = self.vertices.copy()
        vertices[:, :3] = vertices[:, :3] @ pose[:3, :3].T + pose[:3, 3]
        vertices[:, 3:6] = vertices[:, 3:6] @ pose[:3, :3].T
        return replace(self, vertices=vertices)


@cache
def rgba(colour: str, alpha: float = 1.0) -> tuple[float, float, float, float]:
    red, green, blue = (int(colour[i : i + 2], 16) / 255 for i in (1, 3, 5))
    return red, green, blue, alpha


def make_mesh(points: Floats, normals: ArrayLike, colours: ArrayLike, indices: ArrayLike) -> Mesh:
    vertices = np.zeros((*points.shape[:-1], 11), np.float32)
    vertices[..., :3] = points
    vertices[..., 3:6] = normals
    vertices[..., 6:10] = colours
    return Mesh(vertices.reshape(-1, 11), np.asarray(indices, np.uint32).ravel())


def join(meshes: Sequence[Mesh]) -> Mesh:
    starts = np.cumsum([0, *(len(mesh.vertices) for mesh in meshes[:-1])]).tolist()
    indices = [mesh.indices + np.uint32(start) for mesh, start in zip(meshes, starts, strict=True)]
    return Mesh(np.vstack([mesh.vertices for mesh in meshes]), np.concatenate(indices), meshes[0].primitive)


def lines(ends: Floats, colours: ArrayLike) -> Mesh:
    """Hairlines between the pairs of points in `ends`, shape (K, 2, 3)."""
    return replace(make_mesh(ends, 0, colours, np.arange(ends.size // 3)), primitive="lines")


def skin(points: Floats, normals: ArrayLike, colours: ArrayLike, joined: ArrayLike | None = None) -> Mesh:
    """A surface over rings of points, shape (rings, sides, 3). `joined` picks the gaps between rings to fill."""
    rings, sides = points.shape[:2]
    gaps = np.arange(rings - 1) if joined is None else np.flatnonzero(joined)
    a = gaps[:, None] * sides + np.arange(sides)
    b = gaps[:, None] * sides + (np.arange(sides) + 1) % sides
    return make_mesh(points, normals, colours, np.stack([a, b, b + sides, a, b + sides, a + sides], axis=-1))


def lathe(origin: ArrayLike, direction: ArrayLike, outline: ArrayLike, colour: str, sides: int = 20) -> Mesh:
    """Spin an `outline` of (distance along the axis, radius) about the axis. Gentle bends are shaded smooth."""
    heights, radii, normals, joined = _shaded(np.asarray(outline, float))
    axis = np.asarray(direction, float)
    x, y, z, start = pose_along(np.asarray(origin, float), axis if axis.any() else np.eye(3)[2])[:3].T
    spokes = circle(sides) @ np.array([x, y])
    points = start + heights * z + radii * spokes
    return skin(points, normals[:, :1, None] * z + normals[:, 1:, None] * spokes, rgba(colour), joined)


def prism(edge: Floats, outward: Floats, across: Floats, bevel: float, colour: str) -> Mesh:
    """A slab with rounded edges, whose convex `edge` runs anticlockwise about `across`, half its thickness."""
    half = float(np.linalg.norm(across))
    up = across / half
    turns = np.radians([-90, -45, 0, 0, 45, 90])[:, None, None]
    normals = np.cos(turns) * outward + np.sin(turns) * up
    sides = np.array([-1, -1, -1, 1, 1, 1])[:, None, None]
    points = edge - bevel * outward + sides * (half - bevel) * up + bevel * normals
    centres = [np.broadcast_to(edge.mean(axis=0) + sense * across, (1, *edge.shape)) for sense in (-1, 1)]
    return skin(
        np.vstack([centres[0], points, centres[1]]), np.vstack([normals[:1], normals, normals[-1:]]), rgba(colour)
    )


def ball(centre: ArrayLike, radius: float, colour: str, sides: int = 20) -> Mesh:
    angles = np.linspace(0, np.pi, sides // 2 + 1)
    return lathe(centre, [0, 0, 1], radius * np.stack([-np.cos(angles), np.sin(angles)], axis=1), colour, sides)


def arrow(start: ArrayLike, vector: ArrayLike, radius: float, colour: str, head: float = 2.8) -> Mesh:
    """`head` is the head's radius in shaft radii."""
    length = float(np.linalg.norm(np.asarray(vector)))
    neck = max(length - 2.6 * head * radius, length / 2)
    outline = [(0, 0), (0, radius), (neck, radius), (neck, head * radius), (length, 0)]
    return lathe(start, vector, outline, colour, 12)


def tube(path: Floats, radius: float, colour: str, sides: int = 6) -> Mesh:
    """Round a polyline of at least two points."""
    tangents = np.gradient(path, axis=0) + 1e-30
    tangents /= np.linalg.norm(tangents, axis=1, keepdims=True)
    # One reference for the whole path, the direction it runs along least, keeps the rings from twisting.
    trials = np.vstack([np.eye(3), _DIAGONALS])
    x = cross(trials[np.abs(tangents @ trials.T).max(axis=0).argmin()], tangents) + 1e-30
    x /= np.linalg.norm(x, axis=1, keepdims=True)
    normals = circle(sides) @ np.stack([x, cross(tangents, x)], axis=1)
    return skin(path[:, None] + radius * normals, normals, rgba(colour))


def dashes(start: Floats, end: Floats, radius: float, colour: str, count: int) -> Mesh:
    return dashed(start + np.linspace(0, 1, 2 * count)[:, None] * (end - start), radius, colour)


def dashed(path: Floats, radius: float, colour: str) -> Mesh:
    """A tube with every other span left out."""
    whole = tube(path, radius, colour)
    return replace(whole, indices=whole.indices.reshape(len(path) - 1, -1)[::2].ravel())


_DIAGONALS = np.array([[1, 1, 1], [1, -1, 1], [-1, 1, 1], [-1, -1, 1]]) / np.sqrt(3)


def _shaded(outline: Floats) -> tuple[Floats, Floats, Floats, list[bool]]:
    """Rings and normals for an outline, with a ring doubled wherever the outline has a crease."""
    outline = outline[np.append(True, np.abs(np.diff(outline, axis=0)).sum(axis=1) > 1e-12)]
    steps = np.diff(outline, axis=0)
    lengths = np.linalg.norm(steps, axis=1, keepdims=True)
    faces = steps[:, ::-1] * [-1, 1] / lengths
    rings = [0]
    normals = list(faces[:1]) or [np.array([1.0, 0])]
    joined = []
    for i, face in enumerate(faces, 1):
        rings.append(i)
        joined.append(True)
        if i == len(faces):
            normals.append(face)
        elif face @ faces[i] > 0.6:
            blend = face * lengths[i - 1] + faces[i] * lengths[i]
            normals.append(blend / np.linalg.norm(blend))
        else:
            rings.append(i)
            normals += [face, faces[i]]
            joined.append(False)
    return outline[rings, 0, None, None], outline[rings, 1, None, None], np.array(normals), joined
