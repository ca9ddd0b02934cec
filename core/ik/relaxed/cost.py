"""What the freedom of a relaxed target is used for. It is spent on lowering

    |q - near|² + 25 Σ s²

where each s is the share of a margin that is used up: one for each joint's limits, and one for singularities.
A posture past a limit costs more than any within them, and the more the farther past it is.
"""

import numpy as np

from core import tolerances
from core.arrays import Floats
from core.ik.task import task_for
from core.model.arm import Arm

TURN_MARGIN = np.radians(2.0)
SLIDE_MARGIN = 0.005
SINGULAR_MARGIN = 0.02  # Of `Task.mobility`: the Jacobian's least singular value, with lengths in arm sizes.
MARGIN_WEIGHT = 25.0

# A stiff wall just inside each limit leads a search to legal postures, however few they are.
WALL_INSET = 1e-4
WALL_WEIGHT = 1e8
PAST_A_LIMIT = 1e6
_WALL_DIGITS = 9  # Rounding error in a joint that the freedom cannot move must not outweigh the distance.

# That wall must not push a branch that stays past its limits onto a singularity, where it would lose its name.
_MOST_USED_PAST_A_LIMIT = 0.9
_BARRED = 1e12


def limit_margins(arm: Arm) -> Floats:
    return np.where(arm.prismatic, SLIDE_MARGIN, TURN_MARGIN)


def room(arm: Arm, q: Floats) -> Floats:
    """From each joint to its nearer limit. It is negative past that limit."""
    low, high = np.clip(arm.limits.T, -tolerances.LARGEST, tolerances.LARGEST)
    return np.minimum(q - low, high - q)  # type: ignore[no-any-return]


def joint_costs(arm: Arm, q: Floats, near: Floats) -> Floats:
    """All but the share of singularities, which is slower to find."""
    left = room(arm, q)
    used = np.maximum(1 - left / limit_margins(arm), 0)
    into_wall = np.maximum(WALL_INSET - left, 0).round(_WALL_DIGITS)
    each = (q - near) ** 2 + MARGIN_WEIGHT * used**2 + WALL_WEIGHT * into_wall**2
    return each.sum(axis=-1) + PAST_A_LIMIT * (left < 0).any(axis=-1)  # type: ignore[no-any-return]


def singular_costs(arm: Arm, q: Floats) -> Floats:
    used = np.maximum(1 - task_for(arm).mobility(arm, q) / SINGULAR_MARGIN, 0)
    is_barred = (used > _MOST_USED_PAST_A_LIMIT) & (room(arm, q) < 0).any(axis=-1)
    return MARGIN_WEIGHT * used**2 + _BARRED * is_barred  # type: ignore[no-any-return]


def costs(arm: Arm, q: Floats, near: Floats) -> Floats:
    return joint_costs(arm, q, near) + singular_costs(arm, q)
