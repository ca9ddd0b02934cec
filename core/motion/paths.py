"""Paths of the tool, by a parameter that runs from 0 to 1."""

import copy
from collections.abc import Callable
from typing import Any, Self

import numpy as np

from core.arrays import Floats
from core.errors import InputError
from core.ik.task import task_for
from core.model.arm import Arm
from core.model.kinematics.poses import difference


class Line:
    """The tool point runs straight while the tool turns about one fixed axis.

    The parameter is the fraction of the way, unless an end is `eased`. There the fraction goes as the
    parameter's square. A straight elbow bends as the root of the distance, so that makes the joints smooth.
    """

    word = "line"
    bend = 0.0  # The angle through which the direction of travel turns.
    eased = (False, False)
    orient: Callable[[Floats, Floats], Floats] | None = None

    def __init__(self, start: Floats, end: Floats) -> None:
        self.start, self.end = start, end
        turn = difference(start, end)[3:]
        self.angle = float(np.linalg.norm(turn))
        self.length = float(np.linalg.norm(end[:3, 3] - start[:3, 3]))
        x, y, z = turn / max(self.angle, 1e-300)
        skew = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
        self._sine_term, self._versine_term = skew @ start[:3, :3], skew @ skew @ start[:3, :3]

    def with_eased(self, start: bool, end: bool) -> Self:
        path = copy.copy(self)
        path.eased = start, end
        return path

    def for_arm(self, arm: Arm, q_start: Floats) -> Self:
        """With its orientations made ones that the arm can take, if it is of a family that says which those are."""
        path = copy.copy(self)
        path.orient = task_for(arm).orienting(self.start, self.end, q_start)
        return path

    def fraction(self, s: Any) -> Any:
        """Where the path is eased, its slope is at most pi/2 and its curvature at most pi²/2."""
        if not any(self.eased):
            return s
        first, last = np.pi / 2 * (not self.eased[0]), np.pi / 2 * (1 + self.eased[1])
        return (np.cos(first) - np.cos(first + s * (last - first))) / (np.cos(first) - np.cos(last))

    def points(self, s: Floats) -> Floats:
        """Shape (K, 3)."""
        return self._place(self.fraction(s))

    def poses(self, s: Floats) -> Floats:
        """Shape (K, 4, 4). The rotations are Rodrigues' (I + K sin t + K² (1 - cos t)) R."""
        turned = (self.fraction(s) * self.angle)[:, None, None]
        poses = np.tile(self.start, (len(s), 1, 1))
        poses[:, :3, :3] += np.sin(turned) * self._sine_term + (1 - np.cos(turned)) * self._versine_term
        poses[:, :3, 3] = self.points(s)
        return self.orient(poses, self.fraction(s)) if self.orient else poses

    def _place(self, fraction: Floats) -> Floats:
        return self.start[:3, 3] + fraction[:, None] * (self.end - self.start)[:3, 3]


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
        self.bend = self._angle_to(end[:3, 3])
        self.length = self.bend * float(np.linalg.norm(to_centre))
        self.via_share = self._angle_to(via) / self.bend

    def _angle_to(self, point: Floats) -> float:
        x, y = self._spokes @ (point - self._centre)
        return float(np.arctan2(y, x) % (2 * np.pi))

    def _place(self, fraction: Floats) -> Floats:
        turned = fraction * self.bend
        return self._centre + np.stack([np.cos(turned), np.sin(turned)], axis=1) @ self._spokes  # type: ignore[no-any-return]
