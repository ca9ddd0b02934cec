"""The interface of a task, with the answers for an arm that controls the whole pose."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import ClassVar, Literal

import numpy as np

from core.arrays import Flags, Floats
from core.model.arm import Arm, travel_scales
from core.model.kinematics.poses import pose_from_quaternion

Controls = Literal[
    "pose",
    "position, pitch and roll",
    "position and pitch",
    "position and nearest orientation",
    "position and heading",
    "position",
]

Orienting = Callable[[Floats, Floats], Floats]
"""Takes a path's poses with their fractions of the way, and gives poses that the arm can take."""


@dataclass(frozen=True)
class Task:
    """The part of a target that counts for one arm.

    Attributes:
        controls: its name.
        freedoms: how many numbers it holds.
        redundant: whether the arm has more joints than that.
        axis: the world direction that every revolute joint turns about, if they share one.
        normal: the normal of the plane that the tool point stays in, if it does.
        rest: the tool pose with every joint at zero, from which headings are measured.
        counts_orientation: whether any of a target's orientation matters.
        needs_orientation: whether a position alone is too little for a target.
        turns_evenly: whether the tool turns at an even rate along a path, and not as the joints dictate.
        has_self_motion: whether a pose's solutions are curves, along which the arm can move with its tool still.
        angles_hint: what the angles of `angle_names` mean.
        turns: a name for each direction of `turns_about`, and what a turn about it does.
    """

    controls: Controls
    freedoms: int
    redundant: bool
    axis: Floats | None
    normal: Floats | None
    rest: Floats

    counts_orientation: ClassVar[bool] = True
    needs_orientation: ClassVar[bool] = True
    turns_evenly: ClassVar[bool] = True
    has_self_motion: ClassVar[bool] = False
    angles_hint: ClassVar[str] = ""
    turns: ClassVar[tuple[tuple[str, str], ...]] = tuple((f"R{axis}", f"Turn about {axis}") for axis in "XYZ")

    # Velocities.

    def scaled_jacobian(self, arm: Arm, q: Floats) -> Floats:
        """The Jacobian with lengths in arm sizes, and without the rows that do not count."""
        rows = np.repeat([1 / arm.size, self.counts_orientation], 3)
        return arm.jacobian(q) * rows[:, None] * travel_scales(arm)  # type: ignore[no-any-return]

    def weakest(self, arm: Arm, q: Floats) -> Floats:
        """The smallest singular value that the task needs, which is zero at a singularity."""
        values = np.linalg.svd(self.scaled_jacobian(arm, q), compute_uv=False)
        return values[..., max(self.freedoms - 1, 0)]

    def mobility(self, arm: Arm, q: Floats) -> Floats:
        """Zero wherever the tool has lost a way of moving."""
        return self.weakest(arm, q)

    def controlled(self) -> Floats:
        """Unit rows that pick, from (v, ω) in world axes, the directions that count. Shape (k, 6)."""
        moves = np.eye(3)
        if self.normal is not None:
            first = np.cross(np.eye(3)[(np.abs(self.normal).argmax() + 2) % 3], self.normal)
            first /= np.linalg.norm(first)
            moves = np.array([first, np.cross(self.normal, first)])
        return np.vstack([np.pad(moves, ((0, 0), (0, 3))), np.pad(self.controlled_turns(), ((0, 0), (3, 0)))])

    def controlled_turns(self) -> Floats:
        """The world directions about which a turn counts. Shape (k, 3)."""
        return np.eye(3)

    # What people set.

    @property
    def angle_names(self) -> tuple[str, ...] | None:
        """The arm's own angles, which stand for an orientation. None if a target takes any orientation."""
        return None

    def angles_of(self, pose: Floats) -> Floats:
        """A value for each of `angle_names`."""
        return np.zeros(0)

    def pose_at(self, point: Floats, angles: Floats, like: Floats) -> Floats:
        """With a value for each of `angle_names`. What they leave open is as in the pose `like`."""
        return at_points(like, point)

    def moves_along(self, axes: Floats) -> Flags:
        """Which of three directions, given as rows, the tool can move along."""
        return np.ones(3, bool) if self.normal is None else np.abs(axes @ self.normal) < 0.999

    def turns_about(self, pose: Floats, axes: Floats) -> tuple[Floats, Flags]:
        """Three directions for a tool at `pose` to turn about, which are `axes` if they will do, and which it can."""
        return axes, np.full(3, self.counts_orientation)

    def moved(self, before: Floats, after: Floats) -> Floats:
        """What the arm can make of a move from the pose `before` to the pose `after`, keeping what it controls."""
        pose = after.copy()
        if self.normal is not None:
            pose[:3, 3] -= self.normal * (self.normal @ (pose - self.rest)[:3, 3])
        return self.attainable(pose)

    def carried(self, pose: Floats, points: Floats) -> Floats:
        """`pose` moved to each of the (..., 3) `points`, keeping what the arm controls of its orientation."""
        return at_points(pose, points)

    def attainable(self, poses: Floats) -> Floats:
        """`poses` without any tilt that the arm cannot make anywhere."""
        return poses

    def spread_poses(self, arm: Arm, points: Floats, count: int) -> Floats:
        """At each of P `points`, `count` orientations, evenly spread over what the arm controls. (P, count, 4, 4)."""
        return at_points(_spread_rotations(count), points[:, None])

    # Solutions.

    @property
    def has_branches(self) -> bool:
        """Whether a pose has a few separate solutions, so that a posture names one, and a path keeps to one."""
        return not self.redundant

    def blocking_joints(self, arm: Arm, q: Floats, within: float) -> Flags:
        """Those that stop the search for a solution by lying at a limit. Only a redundant arm's search is bounded."""
        if not self.redundant:
            return np.zeros(arm.n, bool)
        return np.abs(q[:, None] - arm.limits).min(axis=1) < within  # type: ignore[no-any-return]

    def shortfall(self, arm: Arm, q: Floats, wanted: Floats) -> float:
        """The angle by which the posture `q` misses the orientation. It is 0 if solutions meet all that counts."""
        return 0.0

    def scope(self, is_position_alone: bool) -> str:
        """A sentence on what was solved for, if that is less than a reader would expect."""
        return ""

    # Paths.

    def path_end(self, arm: Arm, pose: Floats, arrival: Floats | None) -> Floats:
        """Where a path towards `pose` ends, if it is to arrive in the posture `arrival`."""
        return self.attainable(pose).copy()

    def orienting(self, start: Floats, end: Floats, q_start: Floats) -> Orienting | None:
        """For a path between two poses. None if the tool may turn about one fixed axis."""
        return None

    def miss_of_path(self, arm: Arm, q: Floats, pose: Floats) -> float:
        """The angle between the posture `q`, which solves `pose`, and what a path to `pose` would hold."""
        return 0.0

    def reach_left(self, by_every_branch: bool) -> str:
        """What a path leaves, where it can be followed no farther."""
        return "the workspace" if by_every_branch else "the reach of the present branch"


def at_points(poses: Floats, points: Floats) -> Floats:
    """The orientations of `poses` at `points`. The two broadcast."""
    shape = np.broadcast_shapes(poses.shape[:-2], points.shape[:-1])
    placed = np.broadcast_to(poses, (*shape, 4, 4)).copy()
    placed[..., :3, 3] = points
    return placed


@lru_cache(maxsize=8)
def _spread_rotations(count: int) -> Floats:
    """A super-Fibonacci spiral (Alexa, CVPR 2022) spreads any number of rotations evenly."""
    steps = np.arange(count) + 0.5
    near, far = np.sqrt(steps / count), np.sqrt(1 - steps / count)
    a, b = 2 * np.pi * steps / np.sqrt(2), 2 * np.pi * steps / 1.533751168755204
    quaternions = np.stack([near * np.sin(a), near * np.cos(a), far * np.sin(b), far * np.cos(b)], axis=1)
    return np.array([pose_from_quaternion([0, 0, 0], quaternion) for quaternion in quaternions])
