"""`solve_ik` with the tool's spin free, or its whole orientation."""

from dataclasses import replace

import numpy as np
import pytest

import core
import robots
from core.ik.task import task_for
from tests.core.ik.relaxed.brute_force import direction, faults, misses, spun, whole_poses

FREEDOMS = ["spin", "orientation"]
KINDS = ["ur5e", "crx10ial", "panda", "youbot", "openmanipulator", "scara", "planar3r", "planar2r"]
DOWN = [np.pi, 0, 0]


def with_torch(arm):
    """Hung from above, with a tool that is off the last axis and askew to it."""
    fitted = core.fit_tool(arm, "pointer", core.pose_from_rpy([0.05, 0.02, 0.1], [0.5, 0.3, 0]))
    return replace(fitted, base=core.pose_from_rpy([0.3, 0.2, 1], [np.pi, 0, 0.4]))


def with_limits(arm, limits):
    joints = tuple(replace(joint, limits=limits.get(j, joint.limits)) for j, joint in enumerate(arm.joints))
    return replace(arm, joints=joints, poses={})


def postures(arm, seed=0):
    return np.random.default_rng(seed).uniform(*arm.ranges.T, (2, arm.n))


@pytest.mark.parametrize("free", FREEDOMS)
@pytest.mark.parametrize("name", [*KINDS, "stanford"])
def test_no_whole_pose_does_better(name, free):
    arm = with_torch(robots.load(name))
    q, near = postures(arm)
    pose = arm.fk(q)
    result = core.solve_ik(arm, spun(arm, pose, 2.0), near, free=free)
    assert result.reason is None
    assert result.note is None
    count = 4 if name in ("crx10ial", "panda", "youbot", "openmanipulator") else 60
    assert faults(arm, spun(arm, pose, 2.0), near, free, count, result.solutions) == []
    assert name == "planar2r" or misses(arm, result.solutions[0].q, pose, free)[1] < 1e-9


@pytest.mark.parametrize("free", FREEDOMS)
@pytest.mark.parametrize("name", ["ur5e", "panda", "openmanipulator", "scara", "planar2r"])
def test_near_comes_back_unchanged_even_at_a_limit(name, free):
    arm = robots.load(name)
    near = postures(arm)[0]
    arm = with_limits(arm, {arm.n - 1: (near[-1] - 2, near[-1])})
    first = core.solve_ik(arm, spun(arm, arm.fk(near), 1.0), near, free=free).solutions[0]
    assert first.q.tolist() == near.tolist()
    assert (first.distance, first.rotation_error) == (0, 0)


@pytest.mark.parametrize("name", ["ur5e", "puma560", "crx10ial", "youbot", "scara"])
def test_a_tool_on_the_last_axis_leaves_the_last_joint_alone(name):
    arm = robots.load(name)
    q, near = postures(arm, 3)
    near[-1] = 0.3
    solutions = core.solve_ik(arm, arm.fk(q), near, free="spin").solutions
    assert len(solutions) == len(core.solve_ik(arm, arm.fk(q), near).solutions)
    assert [solution.q[-1] for solution in solutions] == pytest.approx([0.3] * len(solutions), abs=1e-6)


@pytest.mark.parametrize(("name", "free"), [("ur5e", "spin"), ("crx10ial", "spin"), ("puma560", "orientation")])
def test_a_sliver_within_the_limits_is_found(name, free):
    arm = with_torch(robots.load(name))
    q, near = postures(arm)
    arm = with_limits(arm, {j: (q[j] - 4e-4, q[j] + 1e-4) for j in (0, 3, 5)})
    pose = spun(arm, arm.fk(q), 1.0)
    assert core.solve_ik(arm, pose, near).reason
    first = core.solve_ik(arm, pose, near, free=free).solutions[0]
    assert first.within_limits
    assert max(misses(arm, first.q, pose, free)) < 1e-9


@pytest.mark.parametrize("free", FREEDOMS)
def test_the_edge_of_reach_is_reached(free):
    arm = with_torch(robots.load("ur5e"))
    far = core.pose_from_rpy([2.0, 1.0, 0.5], [0.3, 1.2, 0])
    edge = arm.fk(core.solve_ik(arm, far, free=free).nearest.q)
    outwards = (far - edge)[:3, 3] / np.linalg.norm((far - edge)[:3, 3])
    inside, outside = spun(arm, edge, 1.0), edge.copy()
    inside[:3, 3] -= 1e-5 * outwards
    outside[:3, 3] += 1e-5 * outwards
    assert not any(core.solve_ik(arm, whole).solutions for whole in whole_poses(arm, inside, free, 20))
    assert max(misses(arm, core.solve_ik(arm, inside, free=free).solutions[0].q, inside, free)) < 1e-9
    assert 0 < core.solve_ik(arm, outside, free=free).nearest.position_error < 1e-5 + 1e-9


@pytest.mark.parametrize("free", FREEDOMS)
def test_a_margin_is_kept_from_a_limit(free):
    arm = with_limits(robots.load("ur5e"), {5: (-1, 1)})
    q = np.array([0.3, -1.2, 1.4, -1.0, -1.3, 1.5])
    first = core.solve_ik(arm, arm.fk(q), q, free=free).solutions[0]
    assert np.degrees(1 - first.q[5]) == pytest.approx(2, abs=0.01)


@pytest.mark.parametrize("free", FREEDOMS)
def test_a_margin_is_kept_from_a_singularity(free):
    arm = with_torch(robots.load("ur5e"))
    q = np.array([0.3, -1.2, 1.4, -1.0, 0.002, 0.5])
    solutions = core.solve_ik(arm, arm.fk(q), q + 1e-4, free=free).solutions
    assert task_for(arm).weakest(arm, solutions[0].q) == pytest.approx(0.02, rel=0.02)
    assert faults(arm, arm.fk(q), q + 1e-4, free, 60, solutions) == []


def test_a_position_alone_is_a_target():
    arm = robots.load("ur5e")
    point = [0.4, 0.2, 0.3]
    alone = core.solve_ik(arm, point, arm.home, free="orientation").solutions
    whole = core.solve_ik(arm, core.pose_from_rpy(point, [1, 2, 3]), arm.home, free="orientation").solutions
    assert len(alone) == 8
    assert [s.q.tolist() for s in alone] == [s.q.tolist() for s in whole]
    # At the nearest posture, no motion that leaves the tool point still brings it nearer.
    still = np.linalg.svd(arm.jacobian(alone[0].q)[:3])[2][3:]
    assert still @ (alone[0].q - arm.home) == pytest.approx(np.zeros(3), abs=1e-5)


@pytest.mark.parametrize("name", ["youbot", "openmanipulator"])
def test_a_direction_that_a_desk_arm_cannot_point_in_comes_with_a_note(name):
    arm = robots.load(name)
    pose = arm.fk(arm.home + 0.2)
    sideways = arm.jacobian(arm.home + 0.2)[3:, 1]
    pose[:3, :3] = (
        core.pose_from_rotation_vector([0, 0, 0], 0.3 * np.cross(direction(arm, pose), sideways))[:3, :3]
        @ (pose[:3, :3])
    )
    result = core.solve_ik(arm, spun(arm, pose, 1.0), arm.home, free="spin")
    assert result.reason is None
    assert result.solutions[0].rotation_error == pytest.approx(0.3)
    assert misses(arm, result.solutions[0].q, pose, "spin")[0] < 1e-9
    assert result.note.startswith("This direction is out of the arm's reach here. The tool points 17.2° from it.")


def test_a_rounded_desk_arm_keeps_its_roll_while_it_points_down():
    arm = robots.load("youbot")
    joints = tuple(replace(joint, alpha=round(joint.alpha, 5)) for joint in arm.joints)
    pose = core.pose_from_rpy([0.25, 0.05, 0.05], DOWN)
    near = core.solve_ik(arm, pose).solutions[0].q + np.array([0.01, 0.01, 0.01, 0.01, 0.7])
    arm = core.fit_tool(replace(arm, joints=joints), "pointer", core.pose_from_rpy([0.008, 0, 0], [0, 0, 0]))
    first = core.solve_ik(arm, pose, near, free="spin").solutions[0]
    assert first.q[4] == pytest.approx(near[4], abs=0.05)
    assert first.rotation_error < 5e-5
    assert misses(arm, first.q, pose, "spin")[0] < 1e-9


def test_a_planar_tool_points_along_its_heading_so_only_a_free_orientation_frees_that():
    arm = robots.load("planar3r")
    near = np.array([0.3, 0.8, 0.5])
    pose = core.pose_from_rpy(arm.fk(near)[:3, 3], [0, 0, 1.2])
    assert core.solve_ik(arm, pose, near, free="spin").solutions[0].q.sum() == pytest.approx(1.2)
    assert core.solve_ik(arm, pose, near, free="orientation").solutions[0].distance == 0


@pytest.mark.parametrize(
    ("name", "point", "free", "words"),
    [
        ("ur5e", [2, 0, 0], "spin", "cannot reach this point in any orientation"),
        ("ur5e", [0.2, 0, 1.0], "spin", "not while it points this way, whatever its spin"),
        ("youbot", [2, 0, 0], "spin", "cannot reach this point in any orientation"),
        ("panda", [2, 0, 0], "orientation", "cannot reach this point in any orientation"),
        ("planar3r", [0.3, 0, 0.1], "orientation", "off the plane"),
    ],
)
def test_a_refusal_says_why(name, point, free, words):
    arm = robots.load(name)
    pose = core.pose_from_rpy(point, DOWN)
    result = core.solve_ik(arm, pose, free=free)
    assert not result.solutions
    assert words in result.reason
    assert result.nearest.position_error == pytest.approx(misses(arm, result.nearest.q, pose, free)[0])


@pytest.mark.parametrize("free", FREEDOMS)
def test_limits_that_no_freedom_avoids_are_named(free):
    arm = with_limits(robots.load("ur5e"), {0: (1.4, 1.7)})
    reason = core.solve_ik(arm, core.pose_from_rpy([0.6, 0, 0.3], DOWN), free=free).reason
    assert reason.startswith(f"No {free} of the tool avoids the limits.")
    assert "joint 1" in reason


@pytest.mark.parametrize(
    ("pose", "free", "words"),
    [
        (np.eye(4), "roll", "free must be"),
        (np.eye(4), True, "free must be"),
        ([0.3, 0, 0.3], "spin", "does not say where the tool points"),
        ([0.3, 0], "orientation", "a position of 3 values"),
        ([0.3, 0, np.nan], "orientation", "finite"),
        (2 * np.eye(4), "orientation", "last row"),
        ([0.3, 0, 0.3], None, "4x4"),
    ],
)
def test_bad_input_is_refused(pose, free, words):
    with pytest.raises(core.InputError, match=words):
        core.solve_ik(robots.load("ur5e"), pose, free=free)


def test_the_note_names_a_spin_that_is_not_about_z_and_a_scara_that_cannot_point_up():
    desk, scara = robots.load("openmanipulator"), robots.load("scara")
    assert "the tool's x axis" in core.solve_ik(desk, desk.fk(desk.home), desk.home, "spin").note
    assert core.solve_ik(desk, desk.fk(desk.home), desk.home, "orientation").note is None
    upside_down = scara.fk(scara.home) @ core.pose_from_rpy([0, 0, 0], [0, np.pi, 0])
    assert core.solve_ik(scara, upside_down, scara.home, "spin").note.endswith("points 180° from it.")
    assert core.solve_ik(scara, scara.fk(scara.home), scara.home, "spin").note is None
