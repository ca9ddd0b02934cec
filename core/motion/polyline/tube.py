"""How far the tool may stray from where it should be."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from core import tolerances
from core.arrays import Floats
from core.ik.task import task_for
from core.model.arm import Arm
from core.motion.polyline.poses import LEVER

_AT_ONCE = 4096


@dataclass(frozen=True)
class Tube:
    """The most that the tool may be off, in metres and in radians. An error of 1 is on the tube's wall."""

    arm: Arm
    shift: float
    turn: float

    @classmethod
    def of(cls, arm: Arm, tolerance: float) -> Self:
        return cls(arm, tolerance, min(tolerance / LEVER, tolerances.ORIENTATION))

    def coordinates(self, poses: Floats) -> Floats:
        """Shape (K, 12), scaled so that the wall is 1 away. For a small angle θ, |R1 - R2| = √2 θ."""
        for_turns = task_for(self.arm).counts_orientation / (np.sqrt(2) * self.turn)
        return np.hstack([poses[:, :3, 3] / self.shift, poses[:, :3, :3].reshape(-1, 9) * for_turns])

    def reached(self, q: Floats) -> Floats:
        """The tool's coordinates in each posture."""
        return np.vstack([self.coordinates(self.arm.fk(q[i : i + _AT_ONCE])) for i in range(0, len(q), _AT_ONCE)])

    def jacobians(self, q: Floats) -> Floats:
        """Shape (K, 6, n), in the same scale."""
        rows = np.repeat([1 / self.shift, task_for(self.arm).counts_orientation / self.turn], 3)[:, None]
        return np.vstack([self.arm.jacobian(q[i : i + _AT_ONCE]) * rows for i in range(0, len(q), _AT_ONCE)])


def errors(offsets: Floats) -> Floats:
    """The larger of the shift and the turn, for rows that start with the shift."""
    shift, turn = offsets[:, :3], offsets[:, 3:]
    squares = np.maximum(np.einsum("ki,ki->k", shift, shift), np.einsum("ki,ki->k", turn, turn))
    return np.sqrt(squares)  # type: ignore[no-any-return]
