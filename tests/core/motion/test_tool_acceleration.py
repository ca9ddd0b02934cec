"""A cap on the tool's acceleration holds for all of it, with the part towards the centre of a curve."""

import numpy as np
import pytest

import core
from core.motion.profiles import PROFILES
from core.motion.timing.trapezoid import tool_trapezoid

QUICK = {"max_speed": 100.0, "max_acceleration": 1000.0}


def greatest_acceleration(arm, motion, start=0.0):
    times, step = np.linspace(start, motion.duration, 1501, retstep=True)
    points = arm.fk(motion.sample(times)[0])[:, :3, 3]
    return np.linalg.norm(np.diff(points, 2, axis=0), axis=1).max() / step**2


def shifted(pose, x, y):
    return core.pose_from_rpy([x, y, 0], [0, 0, 0]) @ pose


def half_circle(arm, profile, **timing):
    start = arm.fk(arm.home)
    return core.move_c(arm, arm.home, shifted(start, 0.1, 0.1)[:3, 3], shifted(start, 0, 0.2), profile, **timing)


@pytest.mark.parametrize("profile", PROFILES)
def test_on_an_arc_of_100_mm(ur5e, profile):
    move = half_circle(ur5e, profile, acceleration=0.5)
    assert 0.485 < greatest_acceleration(ur5e, move) < 0.501
    slower = half_circle(ur5e, profile, acceleration=0.5, duration=1.05 * move.duration)
    assert greatest_acceleration(ur5e, slower) < 0.501

    trapezoid, length = tool_trapezoid(move), 0.1 * np.pi
    speed = length / (trapezoid.duration - trapezoid.blend_time)
    assert np.hypot(speed / trapezoid.blend_time, speed**2 / 0.1) < 0.501


def test_de_lucas_half_circle_of_june_2023():
    arm = core.Arm(name="2R", joints=(core.Joint(a=3, **QUICK),) * 2, convention="standard")
    start = core.solve_ik(arm, shifted(np.eye(4), 3, -1.5)).solutions[0].q
    move = core.move_c(arm, start, [4.5, 0, 0], shifted(np.eye(4), 3, 1.5), "cubic", acceleration=3)
    assert move.duration == pytest.approx(3.3322, abs=1e-4)


@pytest.mark.parametrize("speed", [None, 0.3])
@pytest.mark.parametrize("kind", ["moveL", "moveC"])
def test_through_a_blend(ur5e, speed, kind):
    start = ur5e.fk(ur5e.home)
    places = {"a": (0, 0), "b": (0, 0.2), "via": (-0.1, 0.24), "c": (-0.2, 0.2)}
    waypoints = [core.Waypoint(name, shifted(start, *place), ur5e.home) for name, place in places.items()]
    caps = {"speed": speed, "acceleration": 0.5}
    last = core.Step(kind, "c", "via" * (kind == "moveC"), **caps)
    run = core.plan_program(
        ur5e, waypoints, [core.Step("moveJ", "a"), core.Step("moveL", "b", blend=0.04, **caps), last]
    )
    assert np.abs(run.sample(np.linspace(0.2, run.duration - 0.2, 200))[1]).max(axis=1).min() > 0.05
    assert 0.485 < greatest_acceleration(ur5e, run) < 0.503


def test_de_lucas_line_of_july_2024():
    """The limits are kept with 0.1% to spare, on the part of the time that they set."""
    turning = core.Joint(alpha=np.pi / 2, theta=np.pi / 2, max_speed=2.0, max_acceleration=1000.0)
    sliding = core.Joint(prismatic=True, limits=(0, 2), max_speed=1.0, max_acceleration=1000.0)
    arm = core.Arm(name="RP", joints=(turning, sliding), convention="standard")
    start = [np.arctan2(-0.3, 0.6), np.hypot(0.3, 0.6)]
    move = core.move_l(arm, start, shifted(np.eye(4), -0.3, 0.6), acceleration=0.5)
    assert move.duration == pytest.approx(3 * 1.001 + 0.8485 / 1.001, abs=3e-4)


def test_de_lucas_two_joints_of_september_2024_are_quicker_with_blends_of_their_own():
    limits = zip(np.radians([250, 215]), (5.5, 7.0), strict=True)
    joints = tuple(core.Joint(a=1, max_speed=v, max_acceleration=a) for v, a in limits)
    arm, end = core.Arm(name="2R", joints=joints, convention="standard"), np.radians([250, 313])
    about = PROFILES["lspb"].constants(core.move_j(arm, [0, 0], end))[0]
    assert about.endswith(
        "of 2.001 s. The joints share them, to keep to a straight line; with their own it would be 1.992 s"
    )
    assert PROFILES["lspb"].constants(core.move_j(arm, [0, 0], end, duration=3))[0].endswith("of 3 s")
    assert "own" not in PROFILES["lspb"].constants(core.move_j(arm, [0, 0], [1, 0]))[0]


def test_one_steps_cap_holds_in_its_own_half_of_a_blend(ur5e):
    start = ur5e.fk(ur5e.home)
    places = {"a": (0, 0), "b": (0, 0.2), "c": (-0.2, 0.2)}
    waypoints = [core.Waypoint(name, shifted(start, *place), ur5e.home) for name, place in places.items()]
    steps = [core.Step("moveJ", "a"), core.Step("moveL", "b", blend=0.04, acceleration=0.2), core.Step("moveL", "c")]
    run = core.plan_program(ur5e, waypoints, steps)
    times, step = np.linspace(0, run.duration, 1501, retstep=True)
    points = ur5e.fk(run.sample(times)[0])[:, :3, 3] - start[:3, 3]
    sizes = np.linalg.norm(np.diff(points, 2, axis=0), axis=1) / step**2
    is_in_first_half = points[1:-1, 0] > -0.009
    assert 0.19 < sizes[is_in_first_half].max() < 0.201
    assert sizes.max() > 0.5
