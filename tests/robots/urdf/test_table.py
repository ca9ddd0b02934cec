"""The DH table that is made of a chain: tidy where the file nearly is, and exact by its correction."""

import numpy as np
import pytest

from core import pose_from_rpy
from core.model.kinematics.corrections import has_corrections
from robots.urdf.chain import find_chain
from robots.urdf.table import arm_of, base_from_start, rounded_pose
from tests.robots.urdf.samples import joint, robot
from tests.robots.urdf.test_tree import tree_of

FIRST = joint("j1", "base", "l1")


def chain_of(*joints, **ends):
    return find_chain(tree_of(robot(*joints)), **ends)


def made(*joints, **ends):
    return arm_of(chain_of(*joints, **ends), "Arm")


def rows(arm):
    return np.array([(each.a, each.alpha, each.d, each.theta) for each in arm.joints])


def pose(xyz=(0, 0, 0), rpy=(0, 0, 0)):
    return pose_from_rpy(xyz, rpy)


@pytest.mark.parametrize(
    ("axis", "foot", "d"), [("0 0 1", [0.1, 0.2, 0], 0.3), ("0 -1 0", [0.1, 0, 0.3], -0.2)], ids=["up", "level"]
)
def test_frame_0_is_where_the_first_axis_passes_the_origin(axis, foot, d):
    arm = made(joint("j1", "base", "l1", xyz="0.1 0.2 0.3", axis=axis))
    assert (*arm.base[:3, 3], arm.joints[0].d) == pytest.approx((*foot, d))


def test_a_base_that_hangs_off_the_chain_gives_a_tidy_table_and_the_files_own_poses():
    aside = (
        joint("a", "base", "a", "fixed", "0 0 0.1", "0 0 1.57"),
        joint("b", "a", "b", "fixed", "0.2 0 0", "3.14 0 0"),
    )
    chain = chain_of(FIRST, joint("j2", "l1", "l2", xyz="0.4 0 0.5"), *aside, base="b", tip="l2")
    exact = np.linalg.inv(pose([0, 0, 0.1], [0, 0, 1.57]) @ pose([0.2, 0, 0], [3.14, 0, 0]))
    tidy = np.array([[0, 1, 0, -0.2], [1, 0, 0, 0], [0, 0, -1, 0.1], [0, 0, 0, 1]])
    assert base_from_start(chain) == pytest.approx(exact)
    assert base_from_start(chain, is_rounded=True) == pytest.approx(tidy)
    arm = arm_of(chain, "Arm")
    assert rows(arm)[:, [0, 2]].tolist() == [[0.4, 0.4], [0, 0]]
    assert arm.fk([0, 0]) == pytest.approx(exact @ pose([0.4, 0, 0.5]))


@pytest.mark.parametrize(("lean", "is_square"), [(0.011, True), (0.013, False), (0.4, False)])
def test_an_axis_that_is_nearly_square_is_so_in_the_table_alone(lean, is_square):
    axis = np.array([0, np.cos(lean), np.sin(lean)])
    arm = made(
        FIRST,
        joint("j2", "l1", "l2", xyz="0.4 0 0", axis=" ".join(map(str, axis))),
        joint("t", "l2", "tcp", "fixed", "0 2 0"),
    )
    assert arm.joints[0].alpha == pytest.approx(-np.pi / 2 + lean * (not is_square))
    assert arm.joints[1].d == pytest.approx(2 if is_square else 2 * axis[1], abs=1e-7)
    assert arm.jacobian([0, 0])[3:, 1] == pytest.approx(axis)


@pytest.mark.parametrize(
    ("rpy", "rounded"),
    [
        ([0.011, 0, 3.14], [0, 0, np.pi]),
        ([0.013, 0, 0], [0.013, 0, 0]),
        ([0.4, 1.565, 0.4], [0, np.pi / 2, 0]),
        ([1.57, 0, 0.5411], [np.pi / 2, 0, np.radians(31)]),
        ([0.008, 0.008, 0.8], [0, 0, 0.8]),
        ([0.011, 0.011, 0.8], [0.011, 0.011, 0.8]),
        ([0, 0, np.radians(89.2)], [0, 0, np.radians(89.2)]),
    ],
)
def test_a_pose_is_made_round_only_if_that_hardly_turns_it(rpy, rounded):
    assert rounded_pose(pose([0.1, 0.2, 0.3], rpy)) == pytest.approx(pose([0.1, 0.2, 0.3], rounded), abs=1e-12)


def test_a_rounded_pose_has_no_negative_zeros():
    assert not np.signbit(rounded_pose(pose(rpy=[0.001, 0.001, 0.001]))).any()


def test_axes_that_are_nearly_parallel_only_by_two_odd_angles_are_straightened():
    there, back = joint("f", "l1", "a", "fixed", "0.3 0.4 0", "0.7 0 0"), joint("j2", "a", "l2", rpy="-0.695 0 0")
    arm = made(FIRST, there, back)
    assert rows(arm)[0, 1] == 0
    assert np.abs(rows(arm)[:, 2]).max() < 0.01
    assert arm.fk([0, 0]) == pytest.approx(pose([0.3, 0.4, 0], [0.005, 0, 0]))


def test_an_arm_that_needs_no_straightening_keeps_its_links_at_their_heights():
    arm = made(
        FIRST,
        joint("j2", "l1", "l2", xyz="0.3 0 0.1"),
        joint("j3", "l2", "l3", xyz="0.2 0 0.05", rpy="0.7 0 0"),
    )
    assert rows(arm)[:2, :3] == pytest.approx(np.array([[0.3, 0, 0.1], [0.2, 0.7, 0.05]]))


def test_the_last_row_takes_a_tool_whose_x_crosses_the_axis():
    xyz = f"{0.3 * np.cos(0.4)} {0.3 * np.sin(0.4)} 0.2"
    arm = made(FIRST, joint("t", "l1", "tcp", "fixed", xyz, "0.7 0 0.4"))
    assert rows(arm) == pytest.approx(np.array([[0.3, 0.7, 0.2, 0.4]]))
    assert arm.tool.tolist() == np.eye(4).tolist()


@pytest.mark.parametrize(("aside", "a"), [(0.0009, 10), (0.0011, 0)])
def test_a_tool_that_misses_the_axis_by_a_ten_thousandth_of_the_arm_stays_a_tool(aside, a):
    arm = made(FIRST, joint("t", "l1", "tcp", "fixed", f"10 {aside} 0"))
    assert arm.joints[0].a == a
    assert arm.fk([0]) == pytest.approx(pose([10, aside, 0]))


@pytest.mark.parametrize(
    ("offset", "a", "is_corrected"), [(0.0011, 0.0011, False), (0.0009, 0, True), (4e-7, 0, True), (1e-7, 0, False)]
)
def test_a_tiny_length_goes_into_the_correction_or_is_negligible(offset, a, is_corrected):
    arm = made(joint("j1", "base", "l1", xyz="0 0 10"), joint("j2", "l1", "l2", xyz=f"{offset} 0 0", axis="0 1 0"))
    assert (arm.joints[0].a, has_corrections(arm)) == (a, is_corrected)


@pytest.mark.parametrize(("flange", "a"), [("tool0", 0.1), ("flange", 0.3), ("wrist", 0.3)])
def test_only_a_tool0_past_the_last_joint_is_the_last_frame(flange, a):
    arm = made(
        FIRST,
        joint("f", "l1", flange, "fixed", "0.1 0 0"),
        joint("g", flange, "zone", "fixed", "0.1 0 0"),
        joint("t", "zone", "tcp", "fixed", "0.1 0 0"),
    )
    assert (arm.joints[0].a, arm.tool[0, 3]) == pytest.approx((a, 0.3 - a))


def test_a_tool0_before_the_last_joint_is_an_ordinary_link():
    arm = made(FIRST, joint("f", "l1", "tool0", "fixed", "0.1 0 0"), joint("j2", "tool0", "l2", xyz="0.2 0 0"))
    assert rows(arm).tolist() == [[0.3, 0, 0, 0], [0, 0, 0, 0]]
    assert arm.tool.tolist() == np.eye(4).tolist()
