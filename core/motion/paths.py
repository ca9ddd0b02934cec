"""Paths of the tool, by fraction from 0 to 1."""

import numpy as np

from core.arrays import Floats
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
