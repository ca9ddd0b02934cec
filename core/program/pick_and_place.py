"""Choosing where the tool goes to take a part up, or to put it down.

Each way of doing it is a pose of the tool at the part, and one that is drawn back from it. The first way is taken
whose line between the two the arm can follow clear of contact, with room to lift the part; or else the first that is
clear; or else the first that it can follow at all.
"""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core import tolerances
from core.arrays import Floats
from core.collision.contact import checker_for
from core.errors import InputError, MotionError
from core.ik.pointing import pointing_along
from core.ik.selection import Branch
from core.ik.solve import solve_ik
from core.ik.task import task_for
from core.model.arm import Arm, skeleton_of
from core.model.cell import Cell
from core.model.kinematics.poses import distances, invert, pose_along, swung_onto, turned
from core.model.shapes.tools import pointing_axes
from core.model.solid import UP, Solid, centre_of, extent_along, foot_of, stood_on
from core.motion.tool_move import move_l
from core.program.grips import gripped

_BACK = 1 / 13  # How far the tool draws back, in arm sizes.
_SHORTER = (1.0, 0.6, 0.3, 0.15)  # The shares of that which are tried.
_DEPTH = 0.25  # How far fingers go down a part, as a share of their opening.
_ROOM = 3.0  # To lift a part onto another like it, in half heights.
_QUARTER_TURNS = np.pi / 2 * np.arange(4)
_FROM_BELOW = -0.1
_LEANS = np.radians([20, 40, 60])  # From upright, for an arm whose wrist will not bend far enough.
_MOST_TRIED = 36


Way = tuple[Floats, Floats]
"""A pose of the tool at the part, and the direction in which to draw back from it."""


class Approach(NamedTuple):
    """Two poses of the tool, `back` and `at`, each with its posture. Those are None if the arm cannot make the line."""

    back: Floats
    at: Floats
    q_back: Floats | None = None
    q_at: Floats | None = None


def approach_to_pick(arm: Arm, cell: Cell, part: Solid, near: Floats, point: Floats, normal: Floats) -> Approach:
    """From above if it can be, and on the branch that is nearest to the posture `near`.

    `point` and its outward `normal` are where the part was pointed at. That is the last resort, for an odd shape.

    Raises:
        InputError: the tool cannot hold the part any way round.
    """
    ways: list[Way] = []
    refusals: list[str] = []
    for pose, outwards in _grip_poses(arm, part, arm.fk(near), point, normal):
        try:
            taken = gripped(arm, pose, cell).carried
        except MotionError as error:
            refusals.append(error.message)
            continue
        if taken and taken.name == part.name:
            ways.append((pose, outwards))
    if not ways:
        raise InputError(refusals[0] if refusals else f"a smaller solid is in the way of gripping “{part.name}”")
    return _best(arm, cell, ways, near, _ROOM * extent_along(part, UP))


def approach_to_place(
    arm: Arm, cell: Cell, taken: Solid, near: Floats, point: Floats, normal: Floats, square_to: Floats
) -> Approach:
    """The carried part stands on `point` the same way up as it was `taken`, with its sides along those of a pose."""
    assert cell.carried
    in_tool = cell.carried.pose
    upright = swung_onto(taken.pose, _normals_of(taken)[0], normal)  # Flat, even if it was taken from a slope.
    squaring = _angle_about(normal, _most_across(upright, normal), _most_across(square_to, normal))

    def put_down(angle: float) -> Floats:
        part = stood_on(replace(taken, pose=turned(upright, normal * angle)), point, normal)
        tool: Floats = part.pose @ invert(in_tool)
        # An arm that cannot choose its heading turns the part as it goes there, which may shift the part's foot.
        for _ in range(3):
            tool = _as_taken(arm, tool, near)
            tool[:3, 3] += point - foot_of(replace(taken, pose=tool @ in_tool), normal)
        return tool

    def is_flat(tool: Floats) -> bool:
        return bool(np.abs(normal @ ((tool @ in_tool) - upright)[:3, :3]).max() <= tolerances.ORIENTATION)

    # A tool that leans away from the base holds the part flat only if both turn as joint 1 does.
    centre = skeleton_of(arm).arrivals[0]
    facing = _angle_about(normal, centre_of(taken) - centre, point - centre)
    poses = _least_turn_first([put_down(angle) for angle in squaring + _QUARTER_TURNS], arm.fk(near))
    poses.append(put_down(facing))
    return _best(arm, cell, [(pose, normal) for pose in list(filter(is_flat, poses)) or poses], near)


def _angle_about(axis: Floats, one: Floats, other: Floats) -> float:
    """From one vector to the other, as seen along a unit axis."""
    return float(np.arctan2(np.cross(one, other) @ axis, one @ other - (one @ axis) * (other @ axis)))


def _grip_poses(arm: Arm, part: Solid, like: Floats, point: Floats, normal: Floats) -> Iterator[Way]:
    """From each side, the uppermost first; and last from above at a slant."""
    centre = centre_of(part)
    sides = [(centre + each * extent_along(part, each), each) for each in _normals_of(part)]
    opening = arm.effector.opening if arm.effector and arm.effector.kind == "gripper" else 0.0
    squarely: list[Way] = []
    for on_surface, outwards in [*sides, (point, normal)]:
        depth = min(_DEPTH * opening, extent_along(part, outwards))
        square = pose_along(on_surface - depth * outwards, -outwards, _most_across(part.pose, outwards))
        spun: list[Floats] = [turned(square, outwards * angle) @ invert(pointing_axes(arm)) for angle in _QUARTER_TURNS]
        for pose in _least_turn_first(spun, like):
            squarely.append((pointing_along(arm, pose[:3, 3], -outwards, pose), outwards))
    yield from squarely
    if not (arm.effector and arm.effector.kind == "suction"):  # A cup must lie flat.
        yield from _leaning(arm, squarely[: len(_QUARTER_TURNS)])


def _leaning(arm: Arm, from_above: list[Way]) -> Iterator[Way]:
    """With the tool pointing down and away from the base. It still lifts the part straight up."""
    for lean, (pose, up) in itertools.product(_LEANS, from_above):
        away = pose_along(np.zeros(3), up, pose[:3, 3] - skeleton_of(arm).arrivals[0])[:3, 0]
        yield pointing_along(arm, pose[:3, 3], np.sin(lean) * away - np.cos(lean) * up, pose), up


def _normals_of(part: Solid) -> list[Floats]:
    """Of the sides that it may be taken from, the uppermost first."""
    x, y, z = part.pose[:3, :3].T
    if part.form == "sphere":
        x, y, z = np.eye(3)
    elif part.form == "cylinder" and abs(z @ UP) < 0.99:
        x, y, z = pose_along(np.zeros(3), z, UP)[:3, :3].T
    return sorted((each for each in (x, -x, y, -y, z, -z) if each @ UP > _FROM_BELOW), key=lambda each: -each @ UP)


def _most_across(pose: Floats, normal: Floats) -> Floats:
    """The first of its axes that lies most nearly in the plane with that normal, laid into the plane."""
    axes = pose[:3, :3].T
    axis = axes[np.abs(axes @ normal).round(6).argmin()]
    return pose_along(np.zeros(3), normal, axis)[:3, 0]


def _least_turn_first(poses: list[Floats], like: Floats) -> list[Floats]:
    return sorted(poses, key=lambda pose: float(distances(like, pose)[1]))


def _as_taken(arm: Arm, pose: Floats, near: Floats) -> Floats:
    """With the orientation that the arm would have there."""
    task = task_for(arm)
    pose = task.attainable(task.carried(pose, pose[:3, 3]))
    solutions = [] if task.counts_orientation else solve_ik(arm, pose, near).solutions
    return arm.fk(solutions[0].q) if solutions else pose


def _best(arm: Arm, cell: Cell, ways: list[Way], near: Floats, room: float = 0.0) -> Approach:
    """`room` is how far it is to draw back, if it can."""
    enough = min(room, _distance_back(arm, 1.0)) - tolerances.PATH
    cramped: Approach | None = None
    checker = checker_for(arm, replace(cell, clearance=0.0))
    touching: Approach | None = None
    for approach in _lines(arm, ways[:_MOST_TRIED], near):
        if any(checker.contacts(np.array([approach.q_back, approach.q_at]), only_one=True)):
            touching = touching or approach
        elif distances(approach.at, approach.back)[0] < enough:
            cramped = cramped or approach
        else:
            return approach
    at, outwards = ways[0]
    return cramped or touching or Approach(_drawn_back(arm, at, outwards, 1.0), at)


def _lines(arm: Arm, ways: Iterable[Way], near: Floats) -> Iterator[Approach]:
    """Those that the arm can follow."""
    for at, outwards in ways:
        for solution in solve_ik(arm, at, near).solutions:
            if not solution.within_limits or task_for(arm).shortfall(arm, solution.q, at) > tolerances.ORIENTATION:
                continue
            for share in _SHORTER:
                if (q_back := _end_of_line(arm, solution.q, _drawn_back(arm, at, outwards, share))) is not None:
                    yield Approach(arm.fk(q_back), arm.fk(solution.q), q_back, solution.q)
                    break


def _end_of_line(arm: Arm, start: Floats, pose: Floats) -> Floats | None:
    """A line that crosses a singularity to another branch will not do, since the least change would break it."""
    try:
        end = move_l(arm, start, pose).end
    except MotionError:
        return None
    is_there = task_for(arm).shortfall(arm, end, pose) <= tolerances.ORIENTATION
    return end if is_there and Branch.of(arm, end).label == Branch.of(arm, start).label else None


def _drawn_back(arm: Arm, pose: Floats, outwards: Floats, share: float) -> Floats:
    return task_for(arm).carried(pose, pose[:3, 3] + _distance_back(arm, share) * outwards)


def _distance_back(arm: Arm, share: float) -> float:
    return float(f"{share * _BACK * arm.size:.1g}")
