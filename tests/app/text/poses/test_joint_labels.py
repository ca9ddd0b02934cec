import pytest

import core
from app.text.poses.joint_labels import read_joint_labels

TWO = "J1 10 J2 20"


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ("J2 20 J1 10", ("10", "20")),
        ("q0 5 q1 10 q2 20", ("5", "10", "20")),
        ("joint_1: 10, Joint 2 = 20", ("10", "20")),
        ("J1 J2\n10 20", ("10", "20")),
        ("J1 1,5 J2 2,5", ("1,5", "2,5")),
        ("J1 (rad): 1 J2 (mm): 2", ("1 rad", "2 mm")),
        ("Base 1 Shoulder 2 Elbow 3 Wrist 1 4", ("1", "2", "3", "4")),
        ("J1 (deg), J2 (rad), J3 (mm)\n1, 2, 3", ("1 deg", "2 rad", "3 mm")),
        ("J2 (deg), J1 (rad)\n2, 1", ("1 rad", "2 deg")),
        ("J1 J2 (rad)\n1 2", ("1 rad", "2 rad")),
        ("Joints (mm, deg): J1 10 J2 20", ("10", "20")),
        ("J1 J2\n10,20", ("10", "20")),
        ("J1 J2 J3\n10 20", None),
        ("J1 1, 5 J2 2", None),
        ("J1 1,5,6 J2 2", None),
        ("Base 1 Shoulder 2 Elbow 3", None),
        ("J1 10", None),
        (f"{TWO} x 5", None),
        (f"Arm X, joints:\n5\n{TWO}", None),
        (f"{TWO} x", ("10", "20")),
    ],
)
def test_the_values_in_the_order_of_their_labels(text, cells):
    joints = read_joint_labels(text)
    assert (joints and joints.cells) == cells


@pytest.mark.parametrize(
    ("text", "notes"),
    [
        (f"time 5 Current joints {TWO}", ()),
        (f"Pick {TWO}", ("Not used: Pick.",)),
        (f"{TWO} left arm gripper 5", ("Not used: left, gripper.",)),
        (f"{TWO} thanks robot", ("Not used: thanks.",)),
        (f"7 {TWO}", ("Not used: 7.",)),
        (f"{TWO} left arm value 5", ("Not used: left.",)),
        (f"{TWO} the robot gripper 5", ("Not used: gripper.",)),
        (f"{TWO} J3 value 1 2", ("Not used: value.",)),
        (f"{TWO} J1 30", ("The text holds more than one posture, and the first was taken.",)),
        (f"{TWO} J3 1 2 3", ("Not used: J3.",)),
        (f"{TWO} J1 30 J2 40", ("The text holds more than one posture, and the first was taken.",)),
    ],
)
def test_what_else_the_text_holds_is_named(text, notes):
    joints = read_joint_labels(text)
    assert (joints.cells, joints.notes) == (("10", "20"), notes)


@pytest.mark.parametrize(
    ("text", "fields"),
    [
        (TWO, (None, None, False, "pendant")),
        ("q1 1 q2 2 (rad, mm)", ("mm", "rad", False, "sliders")),
        (f"{TWO} gripper (mm) 5", (None, None, False, "pendant")),
        ("joint_1 1 joint_2 2", (None, None, True, "sliders")),
        ("joint_1 1 joint_2 2 (degrees)", (None, "deg", False, "sliders")),
    ],
)
def test_the_units_and_the_count_that_the_labels_imply(text, fields):
    joints = read_joint_labels(text)
    assert (joints.length_unit, joints.angle_unit, joints.is_ros, joints.counted_as) == fields


def test_the_first_joint_that_is_missing_is_named():
    with pytest.raises(core.InputError, match="this names joints 2, 4, but not joint 1"):
        read_joint_labels("J4 1 J2 2")
