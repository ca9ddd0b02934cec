"""Judging a relaxed target's solutions with plain fk, and with ordinary solutions of many whole poses."""

import numpy as np
from scipy.spatial.transform import Rotation

import core
from core.ik.task import task_for
from core.model.shapes.tools import pointing_axes


def direction(arm, pose):
    return (pose @ pointing_axes(arm))[..., :3, 2]


def spun(arm, pose, angle):
    turned = pose.copy()
    turned[:3, :3] = Rotation.from_rotvec(direction(arm, pose) * angle).as_matrix() @ pose[:3, :3]
    return turned


def whole_poses(arm, pose, free, count):
    if free == "spin":
        return [spun(arm, pose, angle) for angle in np.linspace(0.01, 2 * np.pi, count, endpoint=False)]
    return task_for(arm).spread_poses(arm, pose[None, :3, 3], count)[0]


def misses(arm, q, pose, free):
    """In metres, and as a chord of the unit sphere."""
    reached = arm.fk(q)
    swing = np.linalg.norm(direction(arm, reached) - direction(arm, pose))
    return np.linalg.norm((reached - pose)[:3, 3]), swing * (free == "spin")


def stated_cost(arm, q, near):
    room = np.abs(q[:, None] - arm.limits).min(axis=1) / np.where(arm.prismatic, 0.005, np.radians(2))
    shares = np.append(room, task_for(arm).mobility(arm, q) / 0.02)
    return ((q - near) ** 2).sum() + 25 * (np.maximum(1 - shares, 0) ** 2).sum()


def faults(arm, pose, near, free, count, solutions):
    """Every way in which `solutions` are wrong, or worse than those of `count` whole poses."""
    found = []
    method = core.ik_method(arm)
    is_oriented = method.controls != "position"
    if len({solution.label for solution in solutions}) < len(solutions):
        found.append("a label is repeated")
    for solution in solutions:
        shift, swing = misses(arm, solution.q, pose, free)
        if shift > 1e-9 or (arm.n > 5 and swing > 1e-9) or abs(swing - 2 * np.sin(solution.rotation_error / 2)) > 3e-7:
            found.append(f"{solution.label} misses by {shift:.1e} and {swing:.1e}")
        if method.stable_labels:
            own = core.solve_ik(arm, arm.fk(solution.q), solution.q).solutions
            if min(own, key=lambda s: s.distance).label != solution.label:
                found.append(f"{solution.label} is misnamed")

    best = {}
    for whole in whole_poses(arm, pose, free, count):
        for other in core.solve_ik(arm, whole, near).solutions:
            if is_oriented and misses(arm, other.q, pose, free)[1] > 1e-7:
                continue
            key = other.label if method.stable_labels else "any"
            cost = stated_cost(arm, other.q, near) if other.within_limits else np.inf
            best[key] = min(best.get(key, np.inf), cost)
    for key, least in best.items():
        own = [solution for solution in solutions if key in ("any", solution.label)]
        cost = min((stated_cost(arm, s.q, near) for s in own if s.within_limits), default=np.inf)
        if not own:
            found.append(f"{key} is missing")
        elif cost > least + 1e-4:
            found.append(f"{key} costs {cost:.4f}, and could cost {least:.4f}")
    return found
