"""Paths of the tool, by fraction from 0 to 1."""

import numpy as np

from core.arrays import Floats
from core.errors import InputError
from core.poses import difference


class Line:
    """The tool point runs straight while the tool turns about one fixed axis."""

    word = "line"

    def __init__(self, start: Floats, end: Floats) -> None:
        self.start, self.end = start, end
        turn = difference(start, end)[3:]
        self.angle = float(np.linalg.norm(turn))
        self.length = float(np.linalg.norm(end[:3, 3] - start[:3, 3]))
        skew = np.cross(np.eye(3), turn / max(self.angle, 1e-300))
        self._sine_term, self._versine_term = skew @ start[:3, :3], skew @ skew @ start[:3, :3]

    def points(self, s: Floats) -> Floats:
        """Shape (K, 3)."""
        return self.start[:3, 3] + s[:, None] * (self.end - self.start)[:3, 3]

    def poses(self, s: Floats) -> Floats:
        """Shape (K, 4, 4). The rotations are Rodrigues' (I + K sin t + K² (1 - cos t)) R."""
        turned = (s * self.angle)[:, None, None]
        poses = np.tile(self.start, (len(s), 1, 1))
        poses[:, :3, :3] += np.sin(turned) * self._sine_term + (1 - np.cos(turned)) * self._versine_term
        poses[:, :3, 3] = self.points(s)
        return poses


class Arc(Line):
    """The tool point runs round the circle through `via`, and the tool turns as it does on a line."""

    word = "arc"

    def __init__(self, start: Floats, via: Floats, end: Floats) -> None:
        super().__init__(start, end)
        to_via, to_end = via - start[:3, 3], end[:3, 3] - start[:3, 3]
        normal = np.cross(to_via, to_end)
        if np.linalg.norm(normal) <= 1e-6 * np.max([to_via @ to_via, to_end @ to_end, 1e-6]):
            raise InputError("an arc needs its start, via point and end to be three points that are not in line")
        to_centre = np.cross((to_via @ to_via) * to_end - (to_end @ to_end) * to_via, normal) / (2 * normal @ normal)
        self._centre = start[:3, 3] + to_centre
        self._spokes = np.array([-to_centre, np.cross(normal / np.linalg.norm(normal), -to_centre)])
        x, y = self._spokes @ (end[:3, 3] - self._centre)
        self._sweep = float(np.arctan2(y, x) % (2 * np.pi))
        self.length = self._sweep * float(np.linalg.norm(to_centre))

    def points(self, s: Floats) -> Floats:
        return self._centre + np.stack([np.cos(s * self._sweep), np.sin(s * self._sweep)], axis=1) @ self._spokes  # type: ignore[no-any-return]
