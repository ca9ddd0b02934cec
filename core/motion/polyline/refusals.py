"""Saying what stops a move along poses, and at which of them."""

import numpy as np

from core import tolerances
from core.analysis.singularity import nearest_singularity
from core.arrays import Floats
from core.errors import Cause, InputError, MotionError
from core.ik.task import task_for
from core.messages import Gap, Message
from core.model.arm import Arm
from core.model.kinematics.joint import joint_value
from core.motion.polyline.poses import Polyline, in_words

MOST_POSES = 100_000
MOST_KNOTS = 600_000


class PolylineError(MotionError):
    """The trouble is at the pose of index `pose`, or on the way to it from the one before."""

    pose: int


def refusal(polyline: Polyline, place: float, what: str, cause: Cause, joint: int | None) -> PolylineError:
    position = polyline.at(np.array([place]))[0, :3, 3]
    fraction = polyline.fraction(place)
    message = Message(what, " ", in_words(place), ".")
    error = PolylineError(message, cause, joint=joint, span=(fraction, fraction), position=position)
    error.pose = int(np.ceil(place))
    return error


def stopped(arm: Arm, polyline: Polyline, place: float, q: Floats, cause: Cause, joint: int) -> PolylineError:
    """For a path that can be followed as far as the posture `q`."""
    if cause == "limit":
        limit = arm.limits[joint, np.abs(arm.limits[joint] - q[joint]).argmin()]
        what = Message(f"Joint {joint + 1} meets its limit of ", joint_value(arm.joints[joint], limit))
        return refusal(polyline, place, what, cause, joint)
    name = nearest_singularity(arm, q).name
    if cause == "singularity":
        what = Message(f"The path meets the {name} singularity, where joint {joint + 1} would jump,")
    else:
        reach = task_for(arm).reach_left(by_every_branch=False)
        what = Message(f"The path leaves {reach}, at the {name} singularity (joint {joint + 1}),")
    return refusal(polyline, place, what, cause, joint)


def require_limits(arm: Arm, polyline: Polyline, places: Floats, q: Floats) -> None:
    """For postures that are close together, of which the first is within the limits."""
    for row, joint in np.argwhere(arm.outside_limits(q))[:1].tolist():
        before, after = q[row - 1, joint], q[row, joint]
        share = (np.clip(after, *arm.limits[joint]) - before) / (after - before)
        place = places[row - 1] + max(share, tolerances.PATH) * (places[row] - places[row - 1])
        raise stopped(arm, polyline, float(place), q[row], "limit", joint)


def off_the_plane(polyline: Polyline, number: int, height: float) -> PolylineError:
    what = Message("The path is ", Gap(height, "length"), " off the plane that this arm moves in")
    return refusal(polyline, number, what, "reach", None)


def off_the_start(polyline: Polyline, miss: Gap, allowed: Gap) -> PolylineError:
    what = Message("The tool starts ", miss, " from the first pose, and may be ", allowed, " from it at most.")
    error = PolylineError(
        what + " Move there first.", "path", span=(0.0, 0.0), position=polyline.poses[0, :3, 3].copy()
    )
    error.pose = 0
    return error


def require_few_knots(count: float) -> None:
    if count > MOST_KNOTS:
        raise InputError(
            f"the path is too long or too detailed for one move: it needs over {MOST_KNOTS:,} knots. "
            "Split it, or raise the tolerance"
        )
