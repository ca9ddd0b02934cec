"""A <joint>'s origin, axis, limits and rates, at the edges of what is taken."""

import numpy as np
import pytest

from robots.urdf.elements import parse
from robots.urdf.joints import read_joint, read_origin
from tests.robots.urdf.test_doubts import limit
from tests.robots.urdf.test_elements import refusal
from tests.robots.urdf.test_tree import soft


def read(inside="", kind="revolute", version=(1, 0)):
    text = f'<joint name="j" type="{kind}"><parent link="a"/><child link="b"/>{inside}</joint>'
    return read_joint(parse(text), version)


def origin(attributes):
    return read_origin(parse(f"<joint><origin {attributes}/></joint>"), (1, 1))


def test_an_origin_that_states_nothing_is_no_offset():
    assert origin("").tolist() == read().origin.tolist() == np.eye(4).tolist()


@pytest.mark.parametrize("w", [0.981, 1.019])
def test_a_quaternion_may_be_a_little_off_unit_length(w):
    assert origin(f'quat_xyzw="0 0 0 {w}"') == pytest.approx(np.eye(4))


@pytest.mark.parametrize("w", [0.979, 1.03, 2])
def test_a_quaternion_of_another_length_is_refused(w):
    assert refusal(origin, f'quat_xyzw="0 0 0 {w}"') == f"the quat_xyzw of <origin> must have a length of 1, not {w}"


@pytest.mark.parametrize("kind", ["revolute", "continuous", "prismatic", "fixed", "floating", "planar"])
def test_a_joint_that_states_nothing_is_along_x_and_only_a_fixed_one_is_still(kind):
    joint = read(kind=kind)
    assert (joint.axis.tolist(), joint.moves, joint.has_soft_limits) == ([1, 0, 0], kind != "fixed", False)
    assert read('<mimic joint="k"/>', kind).mimics == (None if kind == "fixed" else "k")


def test_an_axis_of_any_length_but_none_is_made_a_unit():
    assert read('<axis xyz="0 3 -4"/>').axis == pytest.approx([0, 0.6, -0.8])
    assert read('<axis xyz="0 1e-9 0"/>').axis == pytest.approx([0, 1, 0])
    assert read('<axis xyz="0 9e-10 0"/>').fault == "line 1, <joint> “j”: its <axis> is all zeros"


@pytest.mark.parametrize(
    ("lower", "upper", "is_doubted"),
    [
        (0, 6.26, False),
        (0, 6.25, True),
        (1, 7.25, True),
        (-4, 4, False),
        (3, 3, False),
        (3, 3.5, True),
        (0.5, -0.5, True),
        (2, 4, True),
    ],
)
def test_a_continuous_joints_limits_are_doubted_if_they_are_less_than_a_turn(lower, upper, is_doubted):
    doubt = f"it is continuous, so its limits of {lower} to {upper} are not used (is “revolute” meant?)"
    assert read(limit(lower, upper), "continuous").doubts == (doubt,) * is_doubted


def test_each_doubt_of_a_joint_is_kept():
    assert len(read(limit(velocity=-1) + soft(0, 1), "continuous").doubts) == 3


@pytest.mark.parametrize(
    ("inside", "limits"),
    [
        (limit(-10000, 10001), (-10000, 10000)),
        (limit(-10001, 10000), (-10000, 10000)),
        (limit(-10000.5, 10000.5), None),
        (limit(-1, -1), (-1, -1)),
        (limit(-2, -1), (-2, -1)),
        ('<limit lower="-2"/>', (-2, 0)),
        ('<limit lower="0"/>', None),
        (limit(-2, 2) + soft(0, 1), (0, 1)),
        (limit(-2, 2) + '<safety_controller soft_lower_limit="1"/>', (1, 2)),
        (limit(-2, 2) + '<safety_controller k_velocity="1"/>', (-2, 2)),
        (limit(0, 0) + soft("-inf", "inf"), None),
        (soft(-1, 2), (-1, 2)),
    ],
)
def test_limits_that_bring_no_doubt(inside, limits):
    joint = read(inside)
    assert (joint.limits, joint.doubts, joint.fault) == (limits, (), "")


@pytest.mark.parametrize("at", [-1, 1])
def test_soft_limits_that_are_alike_leave_no_travel(at):
    joint = read(limit(-2, 2) + soft(at, at))
    assert joint.limits == (-2, 2)
    assert joint.doubts == (f"its soft limits, {at} to {at}, leave it no travel, so they are not used",)


@pytest.mark.parametrize(
    ("version", "inside", "fault"),
    [
        ((1, 1), '<limit upper="1" velocity="-1"/>', ""),
        ((1, 2), '<limit lower="0" upper="1"/>', ""),
        ((1, 2), '<limit upper="1"/>', "in URDF 1.2, its <limit> needs both a lower and an upper"),
        ((1, 2), limit(velocity=-1), "the velocity of its <limit> is negative"),
        ((1, 0), limit(2, 1), "the lower end of its <limit>, 2, is above the upper, 1"),
        ((1, 0), "<zebra/><limt/>", "<limt> in <joint> is not read (is “limit” meant?)"),
    ],
)
def test_a_joints_fault_depends_on_the_version(version, inside, fault):
    assert read(inside, version=version).fault == (fault and f"line 1, <joint> “j”: {fault}")


@pytest.mark.parametrize(
    ("version", "rates", "taken"),
    [
        ((1, 0), 'velocity="9999.5" acceleration="2" jerk="3"', (9999.5, None, None)),
        ((1, 0), 'velocity="20000" drake:acceleration="20000"', (None, 20000, None)),
        ((1, 2), 'deceleration="0.5" jerk="0.25"', (None, 0.5, 0.25)),
    ],
)
def test_only_the_rates_of_its_version_are_taken(version, rates, taken):
    joint = read(f'<limit lower="0" upper="1" {rates}/>', version=version)
    assert ((joint.speed, joint.acceleration, joint.jerk), joint.doubts) == (taken, ())
