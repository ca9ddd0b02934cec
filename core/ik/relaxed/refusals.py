"""Saying why a relaxed target cannot be used, in terms of what was asked."""

import numpy as np

from core import tolerances
from core.arrays import Floats, read_only
from core.ik import reasons
from core.ik.nearest import Attempt, closest_posture
from core.ik.relaxed import starts
from core.ik.relaxed.search import controlled
from core.ik.relaxed.target import RelaxedTarget
from core.ik.task import task_for
from core.messages import Gap, Message

_ALONG_THE_LINK = "With no tool fitted, the spin is about the tool's {} axis, which lies along the last link."


def nearest_attempt(asked: RelaxedTarget, near: Floats) -> Attempt:
    """Its `rotation_error` is that of the way the tool points."""
    target = controlled(asked)
    q = closest_posture(target.descent(), target.pose, near, target.counts_direction)
    return Attempt(read_only(q), float(target.position_errors(q)), float(target.direction_errors(q)))


def out_of_reach(asked: RelaxedTarget, near: Floats, attempt: Attempt) -> Message:
    target = controlled(asked)
    if reasons.is_off_plane(target.arm, target.pose):
        obstacle = reasons.OFF_PLANE
    elif target.counts_direction and len(starts.meeting(target.position_alone(), near)):
        obstacle = "the tool can reach this point, but not while it points this way, whatever its spin"
    else:
        obstacle = "the tool cannot reach this point in any orientation"
    return reasons.missed_by(obstacle, attempt)


def all_past_limits(asked: RelaxedTarget, q: Floats) -> Message:
    freedom = "spin" if asked.counts_direction else "orientation"
    return Message(f"No {freedom} of the tool avoids the limits. ", reasons.all_past_limits(asked.arm, q))


def direction_note(asked: RelaxedTarget, q: Floats) -> Message | None:
    """What to say if the posture `q` points more than a degree off; and which axis points, if that is not z."""
    miss = float(asked.direction_errors(q)) * task_for(asked.arm).counts_orientation
    sentences: list[str] = []
    if miss > tolerances.ORIENTATION:
        words = "This direction is out of the arm's reach here. The tool points "
        sentences.append(Message(words, Gap(miss, "angle"), " from it."))
    if asked.counts_direction and (axis := int(np.abs(asked.pointing).argmax())) != 2:
        sentences.append(" " * bool(sentences) + _ALONG_THE_LINK.format("xy"[axis]))
    return Message(*sentences) if sentences else None
