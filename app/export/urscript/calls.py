"""Each planned step as the calls that make it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

import core
from app.export.comments import plain
from app.text.formatting import precise
from app.text.joints import ur_joint_text
from app.text.poses.writers import ur_pose_text
from core.arrays import Floats
from core.model.controllers.frames import controller_frame
from core.model.kinematics.poses import invert
from core.motion.paths import Line
from core.motion.profiles import PROFILES
from core.motion.profiles.lspb import Lspb
from core.motion.timing.trapezoid import joint_trapezoid, tool_trapezoid
from core.program.instructions import Grip, MoveC, MoveJ, MoveL, MoveTo, ToolAction, ToolMove, Wait
from core.program.trajectory import Segment

_APPROACH_ACCELERATION, _APPROACH_SPEED = 0.5, 0.25  # To the start, from wherever the robot is.
_NO_TRAVEL = 1e-9
_JOINT_RANGE = 2 * math.pi + 1e-6
_NEAR_SINGULAR = 0.2  # Nearer than this, a robot's own calibration may give a pose no solution, or a distant one.
_TURN_AS_TRAVEL = 0.25  # In metres for each radian: about what a controller counts a turn as, when it applies v.
_NEARLY_A_HALF_TURN = math.radians(170)
_SPLITS = np.linspace(0.1, 0.9, 81)  # Either part of a half turn is then less than that.
_NOTICEABLY_LONGER = 1.02
_CAP_IN_A_BLEND = "the plan slows in its blend as far as the cap on acceleration asks, and the controller may not."


@dataclass(frozen=True, eq=False)
class Call:
    """One line of the script.

    Attributes:
        step: the step that it is for, in words.
        end: for a move, where the tool point then is.
        radius: for a move, its blend.
        remarks: comments to go above it.
        notes: more of them, which the user is told of too.
    """

    name: str
    arguments: str
    step: str
    end: Floats | None = None
    radius: float = 0.0
    remarks: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def noted(self, note: str) -> "Call":
        return replace(self, notes=(*self.notes, f"{self.step}: {note}"))

    def lines(self) -> Iterator[str]:
        yield from (f"# {plain(comment)}" for comment in (*self.remarks, *self.notes))
        blend = "" if self.end is None else f", r={precise([self.radius])[0]}"
        mode = ", mode=0" if self.name == "movec" else ""
        yield f"{self.name}({self.arguments}{blend}{mode})"


def approach(arm: core.Arm, segment: Segment) -> Call:
    """It is slow, and slower still if the first step is a moveJ with lower caps."""
    a, v, step = _APPROACH_ACCELERATION, _APPROACH_SPEED, segment.action
    if isinstance(step, MoveJ):
        a, v = min(a, step.acceleration or a), min(v, step.speed or v)
    rates, end = "a={}, v={}".format(*precise([a, v])), arm.fk(segment.end)[:3, 3]
    return Call("movej", f"{_joints(arm, segment.end)}, {rates}", _name(segment), end, remarks=_heading(segment))


def calls_for(arm: core.Arm, start: Floats, segment: Segment, radius_in: float) -> list[Call]:
    """`radius_in` is that of the blend at its start."""
    step = segment.action
    if isinstance(step, Wait | ToolAction):
        return _pause(segment)
    if not isinstance(step, MoveJ | MoveL | MoveC):
        raise core.InputError(f"URScript cannot be written for a {step.kind} step")
    if segment.move.timed_path is None and np.abs(segment.end - start).max() < _NO_TRAVEL:
        return _pause(segment)
    if isinstance(step, MoveJ):
        trapezoid = joint_trapezoid(segment.move)
        calls = [_joint_move(arm, start, step, segment, trapezoid)]
    else:
        trapezoid = tool_trapezoid(segment.move)
        calls = _tool_moves(arm, step, segment, trapezoid, radius_in)
    first, *rest = calls
    if (np.abs(segment.end) > _JOINT_RANGE).any():  # A typed table need not have the real arm's limits.
        first = first.noted("it takes a joint past 360 degrees, where a UR's joints stop.")
    if isinstance(step, ToolMove) and step.acceleration and (radius_in or step.blend):
        first = first.noted(_CAP_IN_A_BLEND)
    return [_with_profile_remark(first, step, segment, trapezoid), *rest]


def _name(segment: Segment) -> str:
    return f"Step {segment.number + 1}"


def _heading(segment: Segment) -> tuple[str, ...]:
    passes = "".join(f", pass {k + 1}" for k in segment.passes)
    return (f"{segment.action.to}{passes}",) if isinstance(segment.action, MoveTo) else ()


def _pause(segment: Segment) -> list[Call]:
    """A wait, a grip, a release, or a move that goes nowhere."""
    calls = []
    if isinstance(segment.action, ToolAction):
        output = isinstance(segment.action, Grip)
        calls.append(Call("set_tool_digital_out", f"0, {output}", _name(segment)))
    if segment.move.duration:
        calls.append(Call("sleep", precise([segment.move.duration])[0], _name(segment), remarks=_heading(segment)))
    return calls


def _with_profile_remark(call: Call, step: MoveTo, segment: Segment, trapezoid: Lspb) -> Call:
    move, remarks = segment.move, _heading(segment)
    is_longer = trapezoid.duration > move.duration + 1e-9
    if move.blend_time is None:
        how_long = "that takes longer" if is_longer else "of the same duration"
        profile = PROFILES[step.profile].word
        remarks += (f"The controller has no {profile} profile, so this is a trapezoid {how_long}.",)
    call = replace(call, remarks=remarks + call.remarks)
    if trapezoid.duration > _NOTICEABLY_LONGER * move.duration:
        times = f"{trapezoid.duration:.2f} s and not {move.duration:.2f} s"
        return call.noted(f"as a trapezoid within the limits, it takes {times}.")
    return call


def _pose(arm: core.Arm, pose: Floats) -> str:
    return ur_pose_text(invert(controller_frame(arm)) @ pose)


def _joints(arm: core.Arm, q: Floats) -> str:
    """By its pose, so that the robot's own calibration is used, unless that is near a singularity."""
    if core.nearest_singularity(arm, q).clearance < _NEAR_SINGULAR:
        return ur_joint_text(q)
    return f"get_inverse_kin({_pose(arm, arm.fk(q))}, qnear={ur_joint_text(q)})"


def _rates(step: MoveTo, travel: float, trapezoid: Lspb) -> str:
    """The a and v of a trapezoid over the leading joint's travel, or the tool's. Rounding cannot pass a cap."""
    speed = travel / (trapezoid.duration - trapezoid.blend_time)
    a = min(speed / trapezoid.blend_time, step.acceleration or math.inf)
    v = min(speed, step.speed or math.inf)
    return "a={}, v={}".format(*precise([a, v]))


def _joint_move(arm: core.Arm, start: Floats, step: MoveJ, segment: Segment, trapezoid: Lspb) -> Call:
    rates = _rates(step, float(np.abs(segment.end - start).max()), trapezoid)
    end = arm.fk(segment.end)[:3, 3]
    return Call("movej", f"{_joints(arm, segment.end)}, {rates}", _name(segment), end, step.blend)


def _tool_moves(arm: core.Arm, step: ToolMove, segment: Segment, trapezoid: Lspb, radius_in: float) -> list[Call]:
    """A half turn could go either way round, so it is made in two parts."""
    assert segment.move.timed_path
    path = segment.move.timed_path.tool_path
    assert path
    is_split = path.angle >= _NEARLY_A_HALF_TURN
    ends = [0.0, _split(path, radius_in, step.blend), 1.0] if is_split else [0.0, 1.0]
    # movec takes no time, and a move that is given one may not blend.
    may_be_timed = not (isinstance(step, MoveC) or radius_in or step.blend)

    calls = []
    for first, last in pairwise(ends):
        via, to = path.poses(np.array([(first + last) / 2, last]))
        via = segment.places[step.via].pose if isinstance(step, MoveC) and not is_split else via
        seconds = _time_for_a_turn(path, step, trapezoid, last - first) if may_be_timed else None
        timing = f"t={precise([seconds])[0]}" if seconds else _rates(step, path.length, trapezoid)
        poses = [via, to] if isinstance(step, MoveC) else [to]
        arguments = ", ".join([*(_pose(arm, pose) for pose in poses), timing])
        calls.append(Call(step.kind.lower(), arguments, _name(segment), to[:3, 3], step.blend if last == 1 else 0.0))

    if is_split:
        calls[0] = calls[0].noted("a half turn could go either way, so it is made in two parts with a stop between.")
    if seconds is None and path.angle * _TURN_AS_TRAVEL > path.length:
        calls[0] = calls[0].noted("the controller may be slower than is shown here, for the tool's turn.")
    elif seconds and not is_split and seconds > _NOTICEABLY_LONGER * trapezoid.duration:
        calls[0] = calls[0].noted(f"it is mostly a turn, and is given {seconds:.2f} s so that it cannot pass its cap.")
    return calls


def _split(path: Line, radius_in: float, radius_out: float) -> float:
    """The fraction of the way that is farthest outside both blends, and otherwise nearest to the middle."""
    points = path.points(_SPLITS)
    past_the_first = np.linalg.norm(points - path.start[:3, 3], axis=1) - radius_in
    before_the_last = np.linalg.norm(points - path.end[:3, 3], axis=1) - radius_out
    return float(_SPLITS[(np.minimum(past_the_first, before_the_last) - 1e-6 * np.abs(_SPLITS - 0.5)).argmax()])


def _time_for_a_turn(path: Line, step: ToolMove, trapezoid: Lspb, share: float) -> float | None:
    """The t for a `share` of a line that is mostly a turn. None if a and v will do as well.

    Given a and v, a controller slows such a line as if the turn were travel. Given t, it chooses a profile that the
    manual does not state. So t allows for a peak speed of 2 D/t, as a triangle has, and an acceleration of 6 D/t², as a
    cubic has.
    """
    length, angle = path.length * share, path.angle * share
    seconds = max(
        trapezoid.duration * math.sqrt(share),
        2 * length / (step.speed or math.inf),
        2 * angle / (step.turn_speed or math.inf),
        math.sqrt(6 * length / (step.acceleration or math.inf)),
    )
    is_quicker = seconds * path.length < trapezoid.duration * math.sqrt(share) * path.angle * _TURN_AS_TRAVEL
    return seconds if is_quicker else None
