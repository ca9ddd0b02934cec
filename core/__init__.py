"""Kinematics and motion for serial arms.

Units are metres, radians and seconds. A pose is a 4x4 array, the tool in the world. The names listed
here are the public interface; the modules behind them may change.
"""

from core.arm import Arm
from core.errors import ElbowroomError, InputError, MotionError
from core.ik.families import IkMethod, ik_method
from core.ik.nearest import Attempt
from core.ik.solve import IkBatch, IkResult, Solution, solve_ik, solve_ik_batch
from core.joint import Joint, Look
from core.motion.joint_move import move_j
from core.motion.move import Move
from core.motion.tool_move import move_l
from core.poses import (
    as_quaternion,
    as_rotation_vector,
    as_rpy,
    pose_from_quaternion,
    pose_from_rotation_vector,
    pose_from_rpy,
)

__all__ = [
    "Arm",
    "Attempt",
    "ElbowroomError",
    "IkBatch",
    "IkMethod",
    "IkResult",
    "InputError",
    "Joint",
    "Look",
    "MotionError",
    "Move",
    "Solution",
    "as_quaternion",
    "as_rotation_vector",
    "as_rpy",
    "ik_method",
    "move_j",
    "move_l",
    "pose_from_quaternion",
    "pose_from_rotation_vector",
    "pose_from_rpy",
    "solve_ik",
    "solve_ik_batch",
]
