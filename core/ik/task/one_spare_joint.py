"""The task of seven joints that control the whole pose."""

from dataclasses import dataclass

from core.ik.task.base import Task


@dataclass(frozen=True)
class OneSpareJointTask(Task):
    has_self_motion = True
