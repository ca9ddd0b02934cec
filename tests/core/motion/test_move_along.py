from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import core
import robots
from core.ik.task import task_for
from core.motion.polyline.move import plan_along
from tests.core.motion.polylines import circle, drawn, judged, scribble

UR = robots.load("ur5e")
SQUARE = [[0, 0], [0.05, 0], [0.05, 0.05], [0, 0.05], [0, 0]]


def middle(speeds):
    return speeds[len(speeds) // 10 : -len(speeds) // 10]


def refusal(arm, q, poses):
    with pytest.raises(core.MotionError) as caught:
        core.move_along(arm, q, poses)
    return caught.value


@pytest.mark.parametrize(("count", "noise"), [(72, 0), (5000, 0), (300, 1.9e-4), (3000, 1.8e-4), (8000, 1.5e-4)])
def test_a_circle_is_run_at_an_even_speed(count, noise):
    move, speeds = judged(UR, UR.home, drawn(UR, UR.home, circle(count, noise=noise)))
    assert middle(speeds).min() > 0.099
    assert move.duration == pytest.approx(np.pi, abs=0.05)
    assert move.note is None


@pytest.mark.parametrize("speed", [0.001, 0.1])
@pytest.mark.parametrize(
    "offsets",
    [
        SQUARE,
        [[0, 0], [0.05, 0]],
        [[0, 0], [0.05, 0], [0, 0], [0.05, 0], [0.02, 0]],
        np.repeat(SQUARE, 3, axis=0),
        [[0, 0], [1e-9, 0], [1e-5, 1e-5], [0.2, 0], [0.2, 1e-7], [0.2, 1e-3], [0.1, 0.05]],
    ],
    ids=["loop", "line", "reversals", "repeats", "unequal"],
)
def test_it_slows_only_for_the_corners(offsets, speed):
    poses = drawn(UR, UR.home, offsets)
    move, speeds = judged(UR, UR.home, poses, speed)
    length = np.linalg.norm(np.diff(offsets, axis=0), axis=1).sum()
    assert move.duration < 1.01 * length / speed + 0.3
    assert np.median(speeds) == pytest.approx(speed, rel=0.005)
    assert np.abs(UR.fk(move.end) - poses[-1]).max() < 1e-7


@pytest.mark.parametrize("tolerance", [1e-6, 2e-5, 5e-3])
def test_other_tolerances_are_kept(tolerance):
    judged(UR, UR.home, drawn(UR, UR.home, scribble(60)), tolerance=tolerance)


def test_a_speed_that_the_arm_cannot_make_rides_its_limits():
    move, _ = judged(UR, UR.home, drawn(UR, UR.home, circle(400, 0.1)), speed=100)
    _, rates, changes = move.sample(np.linspace(0, move.duration, 500))
    use = np.maximum(np.abs(rates) / UR.max_speeds, np.abs(changes) / UR.max_accelerations).max(axis=1)
    assert np.median(use) > 0.95


@pytest.mark.parametrize("count", [1, 2, 50])
def test_one_place_takes_no_time(count):
    move, times = plan_along(UR, UR.home, drawn(UR, UR.home, np.zeros((count, 2))), 0.1, 2e-4)
    assert move.duration == 0
    assert times.tolist() == [0] * count
    assert np.array_equal(move.end, UR.home)


def test_the_tool_may_only_turn():
    poses = drawn(UR, UR.home, [[0, 0], [0.03, 0], [0.03, 0], [0.03, 0], [0.03, 0.03]])
    turns = Rotation.from_rotvec([[0, 0, 0], [0, 0, 0], [0, 0, 2.5], [0.3, 0, 2.5], [0, 0.2, 2]])
    poses[:, :3, :3] = poses[:, :3, :3] @ turns.as_matrix()
    assert judged(UR, UR.home, poses)[0].duration < 4
    assert judged(UR, UR.home, poses[[0, 0]] @ [np.eye(4), core.pose_from_rpy([0, 0, 0], [0, 0, 1])])[0].duration < 0.9


def test_a_joint_goes_on_past_half_a_turn():
    postures = UR.home + np.linspace(0, 5, 30)[:, None] * np.eye(6)[5]
    assert np.allclose(judged(UR, UR.home, UR.fk(postures))[0].end, postures[-1])


@pytest.mark.parametrize("name", robots.names())
def test_every_arm_draws(name):
    arm = robots.load(name)
    takes_it = name not in ("youbot", "openmanipulator", "planar2r")
    move, _ = judged(arm, arm.home, drawn(arm, arm.home, scribble(80, 0.02)), orientation=takes_it, samples=1500)
    assert (move.note is None) if takes_it else ("from the orientation, at pose" in move.note)


@pytest.mark.parametrize("name", ["ur5e", "youbot", "openmanipulator", "scara", "crx10ial"])
@pytest.mark.parametrize("roll", [0.3, np.pi])
def test_poses_that_the_arm_made_lead_to_the_same_postures(name, roll):
    arm = core.fit_tool(robots.load(name), "pointer", core.pose_from_rpy([0.01, 0.02, 0.08], [0, 0.2, 0]))
    arm = replace(arm, base=core.pose_from_rpy([1, 2, 3], [roll, 0, 1]) @ arm.base)
    waves = np.sin(np.linspace(0, 2, 60)[:, None] * np.arange(1, arm.n + 1))
    postures = arm.home + waves * np.where(arm.prismatic, 0.01, 0.1)
    move, _ = judged(arm, arm.home, arm.fk(postures), samples=1500)
    assert np.abs(move.end - postures[-1]).max() < 1e-5
    assert move.note is None


@pytest.mark.parametrize("name", ["youbot", "openmanipulator"])
def test_a_desk_arm_keeps_its_pen_down(name):
    arm = robots.load(name)
    down = task_for(arm).pose_at(np.array([0.2, 0, 0.05]), np.array([-np.pi / 2, 0]), arm.fk(arm.home))
    q = core.solve_ik(arm, down, arm.home).solutions[0].q
    move, _ = judged(arm, q, drawn(arm, q, [[0, 0], [0, 0.1], [-0.03, -0.1], [0, 0]]), orientation=name == "youbot")
    verticals = arm.fk(move.sample(np.linspace(0, move.duration, 200))[0])[:, 2, :3]
    assert np.abs(verticals - down[2, :3]).max() < 2e-3


def test_a_tilt_that_a_scara_cannot_make_is_named():
    arm = robots.load("scara")
    poses = drawn(arm, arm.home, SQUARE)
    poses[2] = poses[2] @ core.pose_from_rpy([0, 0, 0], [np.radians(10), 0, 0])
    assert "10° from the orientation, at pose 2" in judged(arm, arm.home, poses, orientation=False)[0].note


def test_the_start_may_be_off_by_the_tolerance_and_no_more():
    for offset in ([1.99e-4, 0], [-1.99e-4, 0], [0, 1.99e-4]):
        judged(UR, UR.home, drawn(UR, UR.home, np.add(SQUARE, offset)))
    assert "starts 3.0 mm from the first pose" in str(refusal(UR, UR.home, drawn(UR, UR.home, [[0.003, 0]])))
    turned = UR.fk(UR.home) @ core.pose_from_rpy([0, 0, 0], [0, 0, np.radians(2)])
    assert "starts 2° from the first pose" in str(refusal(UR, UR.home, [turned]))


@pytest.mark.parametrize("name", ["ur5e", "crx10ial", "panda", "youbot", "scara", "planar2r"])
def test_a_pose_out_of_reach_is_named(name):
    arm = robots.load(name)
    outwards = arm.fk(arm.home)[:2, 3] * 1000
    poses = drawn(arm, arm.home, [[0, 0], [0.005, 0], [0, 0.005], outwards, [0, 0]])
    error = refusal(arm, arm.home, poses)
    assert error.cause in ("reach", "limit")
    assert error.pose == 3
    assert "between pose 2 and pose 3" in str(error)
    assert f"oint {error.joint + 1}" in str(error)
    assert 0 < np.linalg.norm(error.position - poses[2, :3, 3]) < arm.size


def test_the_edge_of_reach_is_found():
    arm = robots.load("planar2r")
    error = refusal(arm, arm.home, drawn(arm, arm.home, [[0, 0], [1, 0]]))
    assert np.linalg.norm(error.position) == pytest.approx(np.linalg.norm(arm.fk([0, 0])[:3, 3]), abs=1e-5)


def test_a_limit_is_named_and_may_be_touched():
    arm = robots.load("puma560")
    postures = np.tile(arm.home, (41, 1))
    postures[:, 0] = arm.limits[0, 1] + np.linspace(-0.305, 0.095, 41)
    error = refusal(arm, postures[0], arm.fk(postures))
    assert (error.cause, error.joint, error.pose) == ("limit", 0, 31)
    assert np.allclose(error.position, arm.fk(postures[30:32].mean(axis=0))[:3, 3], atol=1e-4)
    postures[:, 0] = np.minimum(postures[:, 0], arm.limits[0, 1])
    postures[30:, 1] += np.linspace(0, 0.1, 11)
    judged(arm, postures[0], arm.fk(postures[[*range(30), 31, *range(31, 41)]]))


def test_a_singularity_is_named():
    arm = robots.load("irb140")
    postures = np.tile(arm.home, (3, 1))
    postures[:, 3:5] = [[0, 0.3], [0, 0], [1, 0.3]]
    error = refusal(arm, postures[0], arm.fk(postures))
    assert error.cause == "singularity"
    assert error.joint in (3, 5)
    assert "wrist singularity" in str(error)
    assert "pose 1" in str(error)


def test_a_singularity_may_be_crossed_or_passed():
    arm = robots.load("irb140")
    postures = np.tile(arm.home, (21, 1))
    postures[:, 4] = np.linspace(0.3, -0.3, 21)
    assert np.allclose(judged(arm, postures[0], arm.fk(postures))[0].end, postures[-1], atol=1e-6)
    poses = arm.fk(postures) @ core.pose_from_rpy([0, 0, 0], [0.002, 0.002, 0])
    q = core.solve_ik(arm, poses[0], postures[0]).solutions[0].q
    assert "nears the wrist singularity" in judged(arm, q, poses)[0].note


def test_a_straight_elbow_may_start_and_end_it():
    arm = robots.load("planar2r")
    judged(arm, np.zeros(2), drawn(arm, np.zeros(2), [[0, 0], [-0.1, 0.02], [-0.1, -0.02], [0, 0]]), orientation=False)


def test_a_planar_arm_may_be_off_its_plane_by_the_tolerance():
    arm = robots.load("planar3r")
    judged(arm, arm.home, drawn(arm, arm.home, [[0, 0, 0], [0.01, 0, 1.5e-4], [0, 0.01, -1e-4]]))
    error = refusal(arm, arm.home, drawn(arm, arm.home, [[0, 0, 0], [0.01, 0, 0.002]]))
    assert "2.0 mm off the plane that this arm moves in at pose 1" in str(error)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"poses": np.zeros((0, 4, 4))}, "from 1 to 100,000"),
        ({"poses": np.broadcast_to(np.eye(4), (100_001, 4, 4))}, "from 1 to 100,000"),
        ({"poses": np.eye(4)}, "shape"),
        ({"poses": [np.eye(4), np.diag([2, 1, 1, 1])]}, "pose 1"),
        ({"speed": 0}, "the speed"),
        ({"tolerance": np.nan}, "the tolerance"),
        ({"tolerance": 1e-7}, "at least 0.001 mm"),
    ],
)
def test_bad_input_is_refused(change, words):
    with pytest.raises(core.InputError, match=words):
        core.move_along(UR, UR.home, **{"poses": drawn(UR, UR.home, SQUARE), **change})


def test_thousands_of_corners_leave_the_speed_between_them_alone():
    offsets = np.vstack([scribble(10_000), [[0.1, 0.1], [0.1, -0.1]]])
    move, speeds = judged(UR, UR.home, drawn(UR, UR.home, offsets), samples=60_000)
    assert speeds[int(len(speeds) * (1 - 1 / move.duration))] == pytest.approx(0.1, rel=1e-3)
    assert move.is_winding


@pytest.mark.parametrize("name", ["youbot", "openmanipulator"])
def test_a_desk_arm_may_start_as_near_as_it_comes_to_the_orientation(name):
    arm = robots.load(name)
    down = task_for(arm).pose_at(np.array([0.2, 0, 0.05]), np.array([-1.3, 0]), arm.fk(arm.home))
    pose = down @ core.pose_from_rpy([0, 0, 0], [0.3, 0.1, 0.3])
    q = core.solve_ik(arm, pose, arm.home).solutions[0].q
    poses = drawn(arm, q, np.divide(SQUARE, 5))
    poses[:, :3, :3] = pose[:3, :3]
    assert "from the orientation" in judged(arm, q, poses, tolerance=2e-5, orientation=False)[0].note


def test_the_contact_check_finds_one_short_excursion_in_a_long_and_winding_move(ur5e):
    """In ten minutes, joint 1 swings out by 0.3 rad just once, for about a second."""

    def at(t):
        u = (t[:, None] - 301.5) / 0.3
        swing = 0.3 * np.exp(-(u**2) / 2) * np.eye(6)[0]
        return ur5e.home + swing, -u * swing / 0.3, (u**2 - 1) * swing / 0.3**2

    poses = np.array([ur5e.fk(ur5e.home), ur5e.fk(ur5e.home + 0.01)])
    move = core.Move(ur5e, 600.0, None, at, is_winding=core.move_along(ur5e, ur5e.home, poses).is_winding)
    ball = core.Solid.sphere("ball", 0.01, ur5e.fk(at(np.array([301.5]))[0][0]))
    assert {each.contact.solid for each in core.find_collisions(move, core.Cell([ball]))} == {"ball"}
