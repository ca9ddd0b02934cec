"""A list of poses, joined as moveL would join them."""

import numpy as np

from core.arrays import Floats
from core.model.kinematics.poses import difference, rotations

LEVER = 0.1
"""In metres. A turn counts as the shift that it gives a point this far from the tool point."""

_MOST_STEPS = 1000  # Of one line. A longer one is far out of reach.
_LONGEST_TURN = 0.04


class Polyline:
    """A place on it is a pose's number, with a fraction of the way to the next."""

    def __init__(self, poses: Floats) -> None:
        self.poses = poses
        self._changes = difference(poses, np.concatenate([poses[1:], poses[-1:]]))
        self._lengths = np.linalg.norm(self._changes[:-1, :3], axis=1)
        self._angles = np.linalg.norm(self._changes[:-1, 3:], axis=1)

    def at(self, places: Floats) -> Floats:
        """Shape (K, 4, 4)."""
        numbers = places.astype(int)
        changes = self._changes[numbers] * (places - numbers)[:, None]
        poses = self.poses[numbers]
        poses[:, :3, 3] += changes[:, :3]
        poses[:, :3, :3] = rotations().from_rotvec(changes[:, 3:]).as_matrix() @ poses[:, :3, :3]
        return poses  # type: ignore[no-any-return]

    def steps_to_each(self, longest: float) -> Floats:
        """How many short steps lead to each pose from the first. None is longer than `longest`, or turns far."""
        counts = np.ceil(np.maximum(self._lengths / longest, self._angles / _LONGEST_TURN))
        return np.append(0, np.cumsum(np.clip(counts, 1, _MOST_STEPS)))

    def fraction(self, place: float) -> float:
        """Of the whole way."""
        gone = np.append(0, np.cumsum(np.hypot(self._lengths, LEVER * self._angles)))
        return float(np.interp(place, np.arange(len(gone)), gone) / gone[-1]) if gone[-1] else 0.0


def in_words(place: float) -> str:
    number = int(place)
    where = f"at pose {number}" if place == number else f"between pose {number} and pose {number + 1}"
    return where + " (counting from 0)"
