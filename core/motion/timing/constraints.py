"""What limits the timing of a path q(s).

With ' for d/ds, the chain rule gives

    dq/dt = q' ṡ        d²q/dt² = q' s̈ + q'' ṡ²

So at each point of a path, every limit on speed is a cap on ṡ, and every other limit takes the form

    | a s̈ + b ṡ² + c | <= 1

For a joint's acceleration limit A, a = q'/A, b = q''/A and c = 0. For a torque limit, c is gravity's share of it.
To add a limit of the arm's own, write a `Constraint` and put it in `limits_of`. Moves, blends and exports all ask that.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any, NamedTuple, Protocol

import numpy as np

from core.arrays import Floats
from core.model.arm import Arm
from core.motion.timing.time_scaling import Samples

_LEAST_USE = 1e-9
_SIDES = 8  # Of half a polygon. Each limit gives the opposite side too.


class Terms(NamedTuple):
    """A constraint at K points: the most that ṡ may be, shape (K,); and a, b and c for m limits, each (m, K).

    `c` is None where it is all zero. Each c must lie between -1 and 1, so that the arm can rest there.
    """

    top_speed: Floats
    a: Floats
    b: Floats
    c: Floats | None = None

    @classmethod
    def of_speed(cls, top_speed: Floats) -> "Terms":
        nothing = np.zeros((0, len(top_speed)))
        return cls(top_speed, nothing, nothing)

    def share_used(self, varying: Floats) -> Floats:
        """Of the room that c leaves, the share that values of a s̈ + b ṡ² take."""
        return np.abs(varying) if self.c is None else np.abs(varying) / (1 - np.sign(varying) * self.c)

    def stretches(self, speed: Floats, acceleration: Floats) -> Floats:
        """For a scaling with this ṡ and s̈ at each point, shape (..., K): the least k that it needs there.

        Making a scaling k times longer divides ṡ by k, and a s̈ + b ṡ² by k².
        """
        varying = self.a * acceleration[..., None, :] + self.b * (speed * speed)[..., None, :]
        for_the_others = np.sqrt(self.share_used(varying).max(axis=-2, initial=0))
        return np.maximum(speed / self.top_speed, for_the_others)  # type: ignore[no-any-return]


class Constraint(Protocol):
    def terms(self, s: Floats, joints: Samples) -> Terms:
        """At the points `s` of a path, where q, q' and q'' are `joints`."""


def together(parts: Sequence[Terms]) -> Terms:
    """Of several constraints at the same points."""
    top_speed = reduce(np.minimum, [part.top_speed for part in parts])
    a = np.concatenate([part.a for part in parts])
    b = np.concatenate([part.b for part in parts])
    if all(part.c is None for part in parts):
        return Terms(top_speed, a, b)
    return Terms(top_speed, a, b, np.concatenate([0 * part.a if part.c is None else part.c for part in parts]))


def top_speed_for(use: Floats) -> Floats:
    """From the share of a speed limit that ṡ = 1 would use."""
    return 1 / np.maximum(use, _LEAST_USE)


def limits_of(arm: Arm) -> Constraint:
    """All of the arm's own."""
    return JointLimits(arm.max_speeds, arm.max_accelerations)


@dataclass(frozen=True, eq=False)
class JointLimits:
    """A top speed and a top acceleration for each joint."""

    speeds: Floats
    accelerations: Floats

    def terms(self, s: Floats, joints: Samples) -> Terms:
        slope = np.ascontiguousarray(joints[1].T)
        curvature = np.ascontiguousarray(joints[2].T)
        use = (np.abs(slope) / self.speeds[:, None]).max(axis=0)
        return Terms(top_speed_for(use), slope / self.accelerations[:, None], curvature / self.accelerations[:, None])


@dataclass(frozen=True)
class Bounds:
    """The most that ṡ and |s̈| may be, all the way; and |d³s/dt³|, for a profile that can limit it.

    On an arc that turns through the angle `bend`, the tool's acceleration has a part towards the centre too. In lengths
    of the arc that is bend ṡ², and `whole` is the most that the two parts may come to.
    """

    speed: float = math.inf
    acceleration: float = math.inf
    jerk: float = math.inf
    whole: float = math.inf
    bend: float = 0.0

    @classmethod
    def within(cls, terms: Terms, jerk: float = math.inf) -> "Bounds":
        """The widest that keep to the terms, leaving b aside. On a straight line in joint space, a joint's b is 0."""
        room: Any = 1.0 if terms.c is None else 1 - np.abs(terms.c)
        use = float((np.abs(terms.a) / room).max(initial=0))
        return cls(float(terms.top_speed.min()), 1 / use if use else math.inf, jerk)

    @property
    def least_time(self) -> float:
        """No move within them is quicker."""
        return max(1 / self.speed, 2 / math.sqrt(self.acceleration))

    def stretches(self, speed: Any, acceleration: Any) -> Any:
        """How many times longer a scaling with this ṡ and s̈ must be made, to keep within them."""
        along = np.abs(acceleration) / self.acceleration
        in_all = np.hypot(acceleration, self.bend * speed**2) / self.whole
        return np.maximum(speed / self.speed, np.sqrt(np.maximum(along, in_all)))

    def terms(self, s: Floats, joints: Samples) -> Terms:
        ones = np.ones(len(s))
        parts = [Terms.of_speed(self.speed * ones)]
        if math.isfinite(self.acceleration):
            parts.append(Terms(math.inf * ones, ones[None] / self.acceleration, 0 * ones[None]))
        if math.isfinite(self.whole):
            parts.append(whole_acceleration(ones / self.whole, 0 * ones, ones * self.bend / self.whole))
        return together(parts) if parts[1:] else parts[0]


def whole_acceleration(a: Floats, b_along: Floats, b_across: Floats) -> Terms:
    """For a vector of length at most 1, with a s̈ + b_along ṡ² along the path and b_across ṡ² across it.

    A circle is not linear, so it is held within a polygon that has its corners on the circle. Those of the two pure
    cases lose nothing, and no other loses 2%.
    """
    normals = (np.arange(_SIDES)[:, None] + 0.5) * np.pi / _SIDES
    along, across = np.array([np.cos(normals), np.sin(normals)]) / math.cos(np.pi / _SIDES / 2)
    return Terms(top_speed_for(np.sqrt(b_across)), along * a, along * b_along + across * b_across)


@dataclass(frozen=True, eq=False)
class Tabulated:
    """Terms that are known at the rising points `s`, and run straight between them. They have no c."""

    s: Floats
    known: Terms

    def terms(self, s: Floats, joints: Samples) -> Terms:
        def between(rows: Floats) -> Floats:
            return np.array([np.interp(s, self.s, row) for row in rows]).reshape(-1, len(s))

        return Terms(np.interp(s, self.s, self.known.top_speed), between(self.known.a), between(self.known.b))
