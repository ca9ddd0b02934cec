"""From a chain of URDF joints to the DH table that a person would write, and the correction that makes it exact.

A file that has 1.57 for a right angle has axes that are only nearly parallel. Their common normal may be kilometres
away, and so would the exact table's d. So the table is made for the chain with its angles made round.
"""

from dataclasses import replace

import numpy as np

from core import Arm, Joint, as_rpy, pose_from_rpy, tolerances
from core.arrays import Floats
from core.model.kinematics.axes import arm_from_axes, straightened
from core.model.kinematics.corrections import corrected_to, largest_difference
from core.model.kinematics.poses import invert
from robots.urdf.chain import Chain

_NEARLY_WHOLE_DEGREES = 1e-4
_NO_LENGTH = 1e-4  # In arm sizes.
_LENGTH_DECIMALS = 7
_NEGLIGIBLE = 3e-7  # In metres and radians. Without a correction this small, the arm has its own closed form.
_LAST_FRAME = "tool0"


def arm_of(chain: Chain, name: str) -> Arm:
    joints = tuple(
        Joint(
            name=joint.name,
            prismatic=joint.kind == "prismatic",
            limits=joint.limits,
            max_speed=joint.speed,
            max_acceleration=joint.acceleration,
            max_jerk=joint.jerk,
        )
        for joint in chain.moving
    )
    points, directions, last, tip = _at_zero(chain, is_rounded=True)
    on_the_floor = points[0] - directions[0] * (points[0] @ directions[0])
    found = arm_from_axes(
        Arm(name=name, joints=joints, convention="standard"), np.vstack([on_the_floor, points[1:]]), directions, last
    )
    nominal = _with_round_figures(_with_flange(_straight(found)), invert(last) @ tip)
    points, directions, _, tip = _at_zero(chain, is_rounded=False)
    exact = corrected_to(nominal, points, directions, tip)
    return exact if max(largest_difference(exact, nominal)) > _NEGLIGIBLE else nominal


def base_from_start(chain: Chain, is_rounded: bool = False) -> Floats:
    """The frame of the link that the chain starts from, in that of the base."""
    pose = np.eye(4)
    for joint in chain.to_base:
        pose = pose @ (rounded_pose(joint.origin) if is_rounded else joint.origin)
    return invert(pose)


def _at_zero(chain: Chain, is_rounded: bool) -> tuple[Floats, Floats, Floats, Floats]:
    """A point on each axis, its direction, the last DH frame and the tip. A tip past tool0 is a tool on the flange."""
    pose, last = base_from_start(chain, is_rounded), None
    points, directions = [], []
    for joint in chain.joints:
        pose = pose @ (rounded_pose(joint.origin) if is_rounded else joint.origin)
        if joint.moves:
            is_square = is_rounded and np.abs(joint.axis - joint.axis.round()).max() < tolerances.NEARLY_ANGLE
            points.append(pose[:3, 3])
            directions.append(pose[:3, :3] @ (joint.axis.round() if is_square else joint.axis))
        last = pose if joint.child == _LAST_FRAME else None if joint.moves else last
    return np.array(points), np.array(directions), pose if last is None else last, pose


def _rounded_angle(angle: float) -> float:
    for step, within in ((90, tolerances.NEARLY_ANGLE), (1, _NEARLY_WHOLE_DEGREES)):
        nearest = float(np.radians(round(np.degrees(angle) / step) * step))
        if abs(angle - nearest) < within:
            return nearest
    return angle


def rounded_pose(pose: Floats) -> Floats:
    rounded = pose.copy()
    if np.abs(pose[:3, :3] - pose[:3, :3].round()).max() < tolerances.NEARLY_ANGLE:
        rounded[:3, :3] = pose[:3, :3].round() + 0.0
        return rounded
    by_angles = pose_from_rpy(pose[:3, 3], [_rounded_angle(angle) for angle in as_rpy(pose).tolist()])
    return by_angles if np.abs(by_angles - pose).max() < tolerances.NEARLY_ANGLE else rounded


def _straight(arm: Arm) -> Arm:
    """Only where some twist is nearly none, so that an arm that needs no straightening keeps its frames."""
    sines = np.abs(np.sin([joint.alpha for joint in arm.joints]))
    return straightened(arm) if ((sines > tolerances.GEOMETRY) & (sines < tolerances.NEARLY_ANGLE)).any() else arm


def _with_flange(arm: Arm) -> Arm:
    """The last row takes the whole tool if it can. That needs the tool's x axis to cross the last joint's squarely."""
    last, tool = arm.joints[-1], arm.joints[-1].along_z() @ arm.joints[-1].along_x() @ arm.tool
    x, position = tool[:3, 0], tool[:3, 3]
    theta = float(np.arctan2(x[1], x[0]))
    alpha = float(np.arctan2(tool[2, 1], tool[2, 2]))
    row = replace(last, theta=theta, d=position[2], a=float(position[:2] @ x[:2]), alpha=alpha)
    if np.abs(row.along_z() @ row.along_x() - tool).max() > _NO_LENGTH * arm.size:
        return arm
    return replace(arm, joints=(*arm.joints[:-1], row), tool=np.eye(4))


def _with_round_figures(arm: Arm, more_tool: Floats) -> Arm:
    def length(value: float) -> float:
        return round(float(value), _LENGTH_DECIMALS) if abs(value) > _NO_LENGTH * arm.size else 0.0

    def angle(value: float) -> float:
        rounded = _rounded_angle(value)
        return np.pi if rounded == -np.pi else rounded

    def placement(pose: Floats) -> Floats:
        rounded = rounded_pose(pose)
        rounded[:3, 3] = [length(value) for value in pose[:3, 3]]
        return rounded

    joints = (replace(j, a=length(j.a), alpha=angle(j.alpha), d=length(j.d), theta=angle(j.theta)) for j in arm.joints)
    return replace(arm, joints=tuple(joints), base=placement(arm.base), tool=placement(arm.tool @ more_tool))
