"""Kinematics and motion for serial arms.

Units are metres, radians and seconds. A pose is a 4x4 array, the tool in the world. The names listed
here are the public interface; the modules behind them may change.
"""

from core.analysis.singularity import Singularity, nearest_singularity, velocity_ellipsoid
from core.analysis.workspace import orientation_shares, solution_counts
from core.collision.contact import Contact, find_contacts, unchecked_pairs
from core.errors import ElbowroomError, InputError, MotionError
from core.ik.families import IkMethod, ik_method
from core.ik.nearest import Attempt
from core.ik.redundant.self_motion import self_motion
from core.ik.solve import IkBatch, IkResult, Solution, solve_ik, solve_ik_batch
from core.model.arm import Arm
from core.model.cell import Cell, Frame
from core.model.controllers.controller import Controller
from core.model.kinematics.joint import Joint, Look
from core.model.kinematics.orientations import (
    EulerAngles,
    Screw,
    as_angle_axis,
    as_euler,
    as_rodrigues,
    pose_from_euler,
    pose_from_rodrigues,
    screw_between,
)
from core.model.kinematics.poses import (
    as_quaternion,
    as_rotation_vector,
    as_rpy,
    pose_from_quaternion,
    pose_from_rotation_vector,
    pose_from_rpy,
)
from core.model.shapes.tools import fit_tool
from core.model.solid import Solid
from core.motion.joint_move import move_j
from core.motion.move import Move
from core.motion.polyline.move import move_along
from core.motion.route import plan_path
from core.motion.tool_move import move_c, move_l
from core.motion.vias.move import move_through
from core.program.base_placement import place_base
from core.program.collisions import Collision, find_collisions
from core.program.planner import plan_program
from core.program.steps import Step
from core.program.trajectory import Fault, Trajectory
from core.program.waypoint import Waypoint

__all__ = [
    "Arm",
    "Attempt",
    "Cell",
    "Collision",
    "Contact",
    "Controller",
    "ElbowroomError",
    "EulerAngles",
    "Fault",
    "Frame",
    "IkBatch",
    "IkMethod",
    "IkResult",
    "InputError",
    "Joint",
    "Look",
    "MotionError",
    "Move",
    "Screw",
    "Singularity",
    "Solid",
    "Solution",
    "Step",
    "Trajectory",
    "Waypoint",
    "as_angle_axis",
    "as_euler",
    "as_quaternion",
    "as_rodrigues",
    "as_rotation_vector",
    "as_rpy",
    "find_collisions",
    "find_contacts",
    "fit_tool",
    "ik_method",
    "move_along",
    "move_c",
    "move_j",
    "move_l",
    "move_through",
    "nearest_singularity",
    "orientation_shares",
    "place_base",
    "plan_path",
    "plan_program",
    "pose_from_euler",
    "pose_from_quaternion",
    "pose_from_rodrigues",
    "pose_from_rotation_vector",
    "pose_from_rpy",
    "screw_between",
    "self_motion",
    "solution_counts",
    "solve_ik",
    "solve_ik_batch",
    "unchecked_pairs",
    "velocity_ellipsoid",
]
