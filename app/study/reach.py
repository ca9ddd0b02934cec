"""Which waypoints cannot be reached, and why."""

from collections.abc import Callable

import core
from app.study.values import Study
from core.ik.reasons import broken_limit, orientation_note
from core.program.steps import moves_in
from core.program.taught_branches import on_taught_branches
from core.program.vias import as_passed
from core.program.waypoint import check_together, posture_at

_MOST_EXPLAINED = 20  # Finding the nearest pose is slow, so the rest are only said to be out of reach.


def unreached(study: Study, go_on: Callable[[], bool] = lambda: True) -> dict[str, str]:
    """A sentence for each, by its name."""
    arm = study.arm
    check_together(arm, study.waypoints)
    named = {waypoint.name: waypoint for waypoint in study.waypoints}
    reasons: dict[str, str] = {}
    moves = moves_in(study.steps)
    for waypoint in as_passed(arm, on_taught_branches(arm, named, moves, go_on=go_on), moves).values():
        if not go_on():
            break
        if len(reasons) >= _MOST_EXPLAINED and not core.solve_ik(arm, waypoint.pose, waypoint.q).solutions:
            reasons[waypoint.name] = "Out of reach."
        elif reason := _reason(arm, waypoint):
            reasons[waypoint.name] = reason
    return reasons


def _reason(arm: core.Arm, waypoint: core.Waypoint) -> str | None:
    try:
        q = posture_at(arm, waypoint)
    except core.MotionError as error:
        return error.message
    if (broken := arm.outside_limits(q)).any():
        return "Its branch needs " + broken_limit(arm, q, int(broken.argmax())) + "."
    return orientation_note(arm, q, waypoint.pose)
