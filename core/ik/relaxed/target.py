"""A target of which only the tool point counts, and perhaps the way that the tool points.

With p the tool point and a the unit vector that it points along, a posture meets the target where

    gap = ((p* - p) / arm size, a* - a) = 0

A joint that gives the tool the velocity v and the angular velocity w closes that gap at the rate (v / arm size, w × a).
"""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from core.arrays import Floats, cross
from core.checks import as_numbers, as_pose
from core.errors import InputError
from core.ik.numerical.damped_least_squares import Descent
from core.ik.task.base import at_points
from core.model.arm import Arm, pose_and_jacobian
from core.model.shapes.tools import pointing_axes

Free = Literal["spin", "orientation"]


@dataclass(frozen=True, eq=False)
class RelaxedTarget:
    """`pointing` is a in the tool's own frame. It is zero if the direction does not count, so that a* - a is too."""

    arm: Arm
    pose: Floats
    pointing: Floats

    @property
    def counts_direction(self) -> bool:
        return bool(self.pointing.any())

    @property
    def direction(self) -> Floats:
        return self.pose[:3, :3] @ self.pointing

    def position_alone(self) -> "RelaxedTarget":
        return RelaxedTarget(self.arm, self.pose, np.zeros(3))

    def direction_errors(self, q: Floats) -> Floats:
        """The angle from a to a*, for each posture."""
        reached = self.arm.fk(q)[..., :3, :3] @ self.pointing
        sine = np.linalg.norm(cross(reached, self.direction), axis=-1)
        return np.arctan2(sine, reached @ self.direction) * self.counts_direction  # type: ignore[no-any-return]

    def position_errors(self, q: Floats) -> Floats:
        """In metres."""
        return np.linalg.norm((self.arm.fk(q) - self.pose)[..., :3, 3], axis=-1)  # type: ignore[no-any-return]

    def spun(self, spins: Floats) -> Floats:
        """The pose turned about the way that the tool points, by Rodrigues' formula. Shape (N, 4, 4)."""
        skew = np.zeros((4, 4))
        skew[:3, :3] = cross(np.eye(3), self.pointing)
        sine, cosine = np.sin(spins)[:, None, None], np.cos(spins)[:, None, None]
        return self.pose + sine * (self.pose @ skew) + (1 - cosine) * (self.pose @ skew @ skew)  # type: ignore[no-any-return]

    def descent(self, rotation_weight: float = 1.0, bounded: bool = False) -> Descent:
        return _PointingDescent(self.arm, rotation_weight, bounded, pointing=self.pointing)


def relaxed_target(arm: Arm, pose: ArrayLike, free: Free, near: Floats) -> RelaxedTarget:
    """From what the user gave. With the orientation free, that of `near` stands in for any that was given."""
    if not isinstance(free, str) or free not in ("spin", "orientation"):
        raise InputError(f'free must be "spin", "orientation" or None, not {repr(free)[:40]}')
    numbers = as_numbers(pose, "the pose")
    if free == "spin":
        if numbers.shape == (3,):
            raise InputError('a position does not say where the tool points: give a 4x4 pose, or free="orientation"')
        return RelaxedTarget(arm, as_pose(numbers).copy(), pointing_axes(arm)[:3, 2])
    if numbers.shape not in ((3,), (4, 4)):
        raise InputError(f"the pose must be a 4x4 matrix or a position of 3 values, but got shape {numbers.shape}")
    point = numbers if numbers.ndim == 1 else as_pose(numbers)[:3, 3]
    return RelaxedTarget(arm, at_points(arm.fk(near), point), np.zeros(3))


def linearised(arm: Arm, pointing: Floats, q: Floats, poses: Floats) -> tuple[Floats, Floats, Floats]:
    """For S postures: the (S, 6) gaps, the (S, 6, n) rates at which the joints close them, and the (S, n, 3) w."""
    reached, jacobian = pose_and_jacobian(arm, q)
    w = jacobian[:, 3:].swapaxes(1, 2)
    a = reached[:, :3, :3] @ pointing
    gap = np.hstack([(poses - reached)[:, :3, 3] / arm.size, poses[..., :3, :3] @ pointing - a])
    rates = np.hstack([jacobian[:, :3] / arm.size, cross(w, a[:, None]).swapaxes(1, 2)])
    return gap, rates, w


@dataclass(frozen=True)
class _PointingDescent(Descent):
    pointing: Floats = field(kw_only=True)

    def _linearise(self, q: Floats, poses: Floats, scale: Floats) -> tuple[Floats, Floats, Floats]:
        weights = np.repeat([1.0, self.rotation_weight], 3)
        gap, rates, _ = linearised(self.arm, self.pointing, q, poses)
        gap = gap * weights
        return gap, rates * (weights[:, None] * scale), np.linalg.norm(gap, axis=1)
