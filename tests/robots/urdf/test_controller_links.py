"""The controller that is found where a file has several links to choose from, or none, or states its own."""

import numpy as np
import pytest

from robots.urdf.chain import find_chain
from robots.urdf.controller import find_controller
from robots.urdf.table import arm_of
from tests.robots.urdf.samples import joint, shown
from tests.robots.urdf.test_controller import TOOL0, frame
from tests.robots.urdf.test_elements import refusal
from tests.robots.urdf.test_table import pose
from tests.robots.urdf.test_tree import tree_of

TURRET = joint("j1", "foot", "l1", xyz="0 0 0.2", rpy="0 0 0.3")
UPPER = joint("j2", "l1", "l2", xyz="0.05 0 0.13", axis="0 1 0")
FORE = joint("j3", "l2", "l3", xyz="0 0 0.33", axis="0 -1 0")
WRIST = joint("j4", "l3", "l4", xyz="0.45 0 0.04", axis="1 0 0")
ARM = TURRET + UPPER + FORE + WRIST
STATED = '<elbowroom_controller maker="Acme"><coupling joint="4" other="2" factor="0.5"/></elbowroom_controller>'


def found(name, *parts, **ends):
    """The controller, and its frame and its flange in the world."""
    tree = tree_of(f'<robot name="{name}"><link name="foot"/>{"".join(parts)}</robot>')
    chain = find_chain(tree, **ends)
    arm = arm_of(chain, name)
    controller, frames = find_controller(arm, tree, chain), arm.frames(np.zeros(arm.n))
    return controller and (controller, frames[0] @ controller.frame, frames[-1] @ controller.flange)


def tool0(on):
    """With its z along y."""
    return joint("to tool0", on, "tool0", "fixed", rpy=f"{np.pi / 2} 0 0")


@pytest.mark.parametrize(
    ("frames", "heading"),
    [("", 0), (frame(rpy="0 0 1") + frame("wbase", rpy="0 0 2"), 2)],
    ids=["foot", "wbase"],
)
def test_a_fanucs_frame_faces_as_its_wbase_does_or_else_its_foot(frames, heading):
    _, world, _ = found("fanuc", ARM, TOOL0, frames)
    assert world == pytest.approx(pose([0, 0, 0.33], [0, 0, heading]), abs=1e-6)


def test_a_fanuc_with_no_elbow_has_its_wbase_as_it_is():
    controller, world, _ = found("fanuc", TURRET, UPPER, tool0("l2"), frame(), frame("wbase", xyz="0 0 0.1"))
    assert (controller.couplings, world) == ((), pytest.approx(pose([0, 0, 0.1]), abs=1e-6))


@pytest.mark.parametrize(
    ("shoulder", "elbow", "couplings"),
    [
        ("0 1 0", "0 -1 0", ((2, 1, -1),)),
        ("0 -1 0", "0 -1 0", ((2, 1, 1),)),
        ("0 1 0", "0.02 1 0", ()),
        ("0 1 0.02", "0 1 0.02", ()),
        ("0 1 -0.02", "0 1 -0.02", ()),
    ],
)
@pytest.mark.parametrize("count", [3, 4])
def test_a_fanucs_j3_is_coupled_if_axis_2_is_level_and_axis_3_is_parallel(shoulder, elbow, couplings, count):
    x, y, z = map(float, elbow.split())
    on_the_elbow = joint("t", "l3", "tool0", "fixed", rpy=f"{np.arctan2(-y, z)} 0 {np.arctan(-x / y)}")
    joints = TURRET, UPPER.replace("0 1 0", shoulder), FORE.replace("0 -1 0", elbow)
    controller, _, _ = found("fanuc", *joints, on_the_elbow if count == 3 else WRIST + TOOL0, frame())
    assert controller.couplings == couplings


def test_a_fanuc_on_a_tilted_foot_has_no_controller():
    assert found("fanuc", ARM.replace('0 0 0.3"/><axis', '0.02 0 0"/><axis'), TOOL0) is None


@pytest.mark.parametrize("name", ["abb", "kuka"])
def test_only_a_fanucs_flange_link_stands_for_tool0(name):
    assert found(name, ARM, frame(), joint("f", "l4", "flange", "fixed", xyz="0.08 0 0")) is None


def test_the_frame_needs_the_flanges_prefix_and_must_be_fixed_to_the_foot():
    assert found("abb", ARM, TOOL0.replace("tool0", "left_tool0"), frame()) is None
    assert found("abb", ARM, TOOL0, joint("b", "l1", "base", "fixed")) is None


def test_a_frankas_ends_are_its_links_0_and_8():
    controller, world, _ = found("cell", ARM.replace("l2", "fr3_l2"), TOOL0.replace("tool0", "link8"), frame("link0"))
    assert (controller.maker, world) == ("Franka", pytest.approx(np.eye(4), abs=1e-6))


def test_the_arms_own_meshes_name_its_maker_before_the_robots_name_does():
    upper = UPPER.replace('<link name="l2">', '<link name="l2">' + shown('<mesh filename="motoman/a.stl"/>'))
    assert found("kuka cell", TURRET, upper, tool0("l2"), frame())[0].maker == "Yaskawa"


def test_the_links_are_placed_from_the_chosen_base():
    stand = joint("s", "foot", "stand", "fixed", "1 2 3", "0 0 0.5")
    _, world, _ = found("abb", ARM, TOOL0, frame(xyz="0 0 0.1"), stand, base="stand")
    assert pose([1, 2, 3], [0, 0, 0.5]) @ world == pytest.approx(pose([0, 0, 0.1]), abs=1e-6)


@pytest.mark.parametrize(
    ("xyz", "rpy", "origin"),
    [
        ("0 0 0.2", "0.013 0 0", [0, 0.2 * np.sin(0.013) * np.cos(0.013), 0.2 * np.sin(0.013) ** 2]),
        ("0.1 0.2 0.3", f"{np.pi / 2} 0 0", [0.1, 0, 0.3]),
        ("0 0 0.3", f"{-np.pi / 2} 0 0", [0, 0, 0.3]),
        ("0.00011 0 0.3", f"{np.pi} 0 0", [0.00011, 0, 0]),
        ("0.00009 0 0.3", f"{np.pi} 0 0", [0, 0, 0]),
    ],
)
def test_an_arm_that_does_not_stand_upright_gets_an_upright_frame(xyz, rpy, origin):
    controller, world, flange = found("arm", joint("j", "foot", "l", xyz=xyz, rpy=rpy))
    assert (controller.maker, controller.joint_names) == ("", ("j",))
    assert world == pytest.approx(pose(origin), abs=1e-6)
    assert flange == pytest.approx(pose(*(np.array(each.split(), float) for each in (xyz, rpy))), abs=1e-6)


def test_an_arm_that_is_nearly_upright_needs_no_controller():
    assert found("arm", joint("j", "foot", "l", rpy="0.011 0 0")) is None


OFF_THE_AXES = frame(xyz="0.1 0.2 0.3") + joint("t", "l4", "tool0", "fixed", xyz="0 0.1 0")


def test_a_stated_controller_is_taken_wherever_its_links_are():
    controller, world, flange = found("arm", ARM, OFF_THE_AXES, STATED)
    assert (controller.maker, controller.couplings) == ("Acme", ((3, 1, 0.5),))
    assert world == pytest.approx(pose([0.1, 0.2, 0.3]), abs=1e-6)
    assert flange == pytest.approx(pose([0, 0, 0.2], [0, 0, 0.3]) @ pose([0.5, 0.1, 0.5]), abs=1e-6)


@pytest.mark.parametrize(
    ("parts", "ends"),
    [
        (OFF_THE_AXES, {}),
        (frame() + STATED, {}),
        (TOOL0 + STATED, {}),
        (OFF_THE_AXES + STATED, {"tip": "l3"}),
        (OFF_THE_AXES + STATED, {"base": "l1"}),
    ],
    ids=["not stated", "no tool0", "no base", "early tip", "late base"],
)
def test_a_stated_controller_is_only_for_the_whole_arm_with_both_links(parts, ends):
    result = found("arm", ARM, parts, **ends)
    assert result is None or (result[0].maker, result[0].couplings) == ("", ())


def test_a_bad_coupling_is_refused_with_its_place():
    words = refusal(found, "arm", ARM, OFF_THE_AXES, STATED.replace("0.5", "half"))
    assert words == "line 13, <elbowroom_controller>: the factor of <coupling> must be a finite number, not “half”"


def test_a_tool0_that_the_last_row_reaches_must_still_be_on_the_axis():
    assert found("abb", ARM, frame(), TOOL0.replace("0.08 0 0", "0.08 0 0.01")) is None
