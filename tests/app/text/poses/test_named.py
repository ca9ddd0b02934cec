"""Which value each label names."""

import pytest

from app.text.poses.named import read_named
from tests.app.text.poses.support import FIRST_POSE, cells, frame, pose, read, refusal, table, unused

XYZ, RPY = "x 1 y 2 z 3", "roll 4 pitch 5 yaw 6"
THREE, SIX = "1; 2; 3", "1; 2; 3; 4; 5; 6"
LEFT_OUT = "Values that were left out are 0, as in ROS."


@table(
    ("text", "values", "notes"),
    [
        ("px 1 ty 2 posz 3 rotx 4 roty 5 rotz 6", SIX, []),
        (f"{XYZ} ox 5 oy 6 oz 7 rw 4", f"{SIX}; 7", []),
        (f"{XYZ} x 4 y 5 z 6", SIX, []),
        (f"position {XYZ} x 4 y 5 z 6", SIX, []),
        (f"orientation x 4 y 5 z 6 position {XYZ}", SIX, []),
        (f"orientation x 4 y 5 z 6 {XYZ}", SIX, []),
        ("orientation x y z w\n5 6 7 4\nposition x y z\n1 2 3", f"{SIX}; 7", []),
        ("position and orientation\nx y z roll pitch\n1 2 3 4 5\nyaw 6", SIX, []),
        (f"{XYZ} ypr 6 5 4", SIX, []),
        ("xyzypr 1 2 3 6 5 4", SIX, []),
        ("xyzrpy 1 2 3 4 5 6", SIX, []),
        (f"{XYZ} euler ypr 6 5 4", SIX, []),
        (f"{XYZ} r 4 p 5 y 6", SIX, []),
        (f"{XYZ} r 7 p 8 rx 4 ry 5 rz 6", SIX, [unused("r, p")]),
        (f"{XYZ} {RPY} rx 7", SIX, [unused("rx")]),
        (f"{XYZ} w 4 qx 5 qy 6 qz 7 rx 8", f"{SIX}; 7", [unused("rx")]),
        (f"{XYZ} qw 4 x 5 y 6 z 7", f"{SIX}; 7", []),
        (f"{XYZ} {RPY} x 7 y 8 z 9 x 10 a 11", SIX, [FIRST_POSE, unused("x, y, z")]),
        (f"position {XYZ} position x 7 {RPY}", THREE, [FIRST_POSE]),
        (f"{XYZ} orientation {RPY} roll 7", SIX, [unused("roll")]),
        (RPY, "4; 5; 6", []),
        ("quaternion 4 5 6 7", "4; 5; 6; 7", []),
        ("x 1,5 y 2 z 3", "1,5; 2; 3", []),
        ("tool x 1,5 y 2 z 3", "1,5; 2; 3", []),
        ("x y\n1,2\nz 3", THREE, []),
        ("z tool x y\n1,2\nz 3", THREE, []),
        ("x y z\n1,2,3", THREE, []),
        ("n x y z roll pitch yaw\n9 1 2 3 4 5 6", SIX, [unused("n")]),
        ("n x y z qw qx qy qz\n9 1 2 3 4 5 6 7", f"{SIX}; 7", [unused("n")]),
        ("speed x y z roll pitch yaw\n9 1 2 3 4 5 6", SIX, [unused("speed")]),
        ("x y z roll pitch yaw speed\n1 2 3 4 5 6 9", SIX, [unused("speed")]),
        (f"speed of the {XYZ}", THREE, [unused("speed")]),
        ("speed of the x y z\n1 2 3", THREE, [unused("speed")]),
        (f"linear {XYZ}", THREE, [unused("linear")]),
        (f"{XYZ}, speed {RPY}", SIX, [unused("speed")]),
        ("position of: 1 2 3", THREE, []),
        (f"time step 5, {XYZ}", THREE, [unused("step")]),
        (f"step time 5, {XYZ}", THREE, [unused("step")]),
        (f"7 8 {XYZ} {RPY}", SIX, [unused("7, 8")]),
        (f"{XYZ} quat 4 5 6 7, the start value (deg) 7", f"{SIX}; 7", [unused("value")]),
        (f"{XYZ} {RPY} gap 7", SIX, [unused("gap")]),
        (f"{XYZ} and {RPY}", SIX, []),
        (f"{XYZ} time 5", THREE, []),
        (f"{XYZ} ZYX {RPY}", SIX, [unused("ZYX")]),
        (f"UF : 3, {XYZ}", THREE, [frame("UF : 3")]),
        ("position y 2 orientation w 4 z 7", "0; 2; 0; 4; 0; 0; 7", [LEFT_OUT]),
        ("x (mm) y z (cm)\n1 2 3", "1 mm; 2 cm; 3 cm", []),
        ("x (mm) 1 cm y 2 z 3", "1 cm; 2 mm; 3 mm", []),
        ("x (mm) 1 y 2 z (cm) 3 4 5 6", "1 mm; 2 mm; 3 cm; 4; 5; 6", []),
        ("x y z roll (deg)\n1 2 3 4\npitch 5 yaw 6", "1; 2; 3; 4 deg; 5 deg; 6 deg", []),
        ("xyzrpy (cm, rad) 1 2 3 4 5 6", "1 cm; 2 cm; 3 cm; 4 rad; 5 rad; 6 rad", []),
        ("(mm) position (cm) 1 2 3", "1 cm; 2 cm; 3 cm", []),
        (f"{XYZ} quat 4 5 6 7 (deg)", f"{SIX}; 7", []),
        (f"speed (m/s) 4, {XYZ} {RPY}", SIX, [unused("s, speed")]),
        ("x 1,200 y 2.5 z 3,400", "1200; 2.5; 3400", []),
        ("x 1,200 y 2,500.5 z 3", "1200; 2,500.5; 3", []),
        ("x 1.200 y 2 z 3", "1.200; 2; 3", []),
        (f"{XYZ} roll 1,200 pitch 5 yaw 6", f"{THREE}; 1,200; 5; 6", []),
    ],
)
def test_the_values_and_what_is_said_of_the_rest(text, values, notes):
    written = read_named(text)
    assert (cells(written), list(written.notes)) == (values, notes)


@pytest.mark.parametrize(
    "text", ["1 2 3", "a 1 b 2 c 3", "n x y z roll pitch\n1 2 3 4 5 6", "x 1 2 3 4 5 6", "z 1 2 3 4 5 6 7", "x y 1 2 3"]
)
def test_values_that_their_labels_do_not_fit_are_left_to_be_a_list(text):
    assert read_named(text) is None


TURNS, OWN = ("rpy", "rotvec", "xyz"), "named values"


@table(
    ("turn", "form", "conventions", "names"),
    [
        ("QW 1 QX 0 QY 0 QZ 0", OWN, ("wxyz",), "QW QX QY QZ"),
        ("q0 1 q1 0 q2 0 q3 0", OWN, ("wxyz",), "q0 q1 q2 q3"),
        ("q1 1 q2 0 q3 0 q4 0", "an ABB position", ("wxyz", "xyzw"), ""),
        ("quat 1 0 0 0", OWN, ("xyzw", "wxyz"), ""),
        ("1 0 0 0", OWN, ("wxyz",), "qw qx qy qz"),
        ("rot 1 0 0 0 1 0 0 0 1", OWN, ("matrix",), " ".join(f"matrix{i}" for i in range(9))),
        ("rvec 4 5 6", OWN, ("rotvec",), "vector0 vector1 vector2"),
        ("euler zyx 4 5 6", OWN, ("zyx",), ""),
        ("euler of zyz 4 5 6", OWN, ("zyz",), ""),
        ("euler xyz 4 5 6", OWN, TURNS, ""),
        ("euler rpy 4 5 6", OWN, ("rpy",), "roll pitch yaw"),
        ("r 4 5 6", OWN, TURNS, ""),
        ("4 5 6", OWN, TURNS, ""),
        ("ex 4 ey 5 ez 6", "an ABB position", ("rpy",), "ex ey ez"),
        ("α 4 β 5 γ 6", OWN, ("zyx", "xyz", "zyz"), "α β γ"),
        (f"quat 1 0 0 0 {RPY}", OWN, ("rpy",), "roll pitch yaw"),
        ("rx 4 ry 5 rz 6 quat 1 0 0 0", OWN, ("xyzw", "wxyz"), ""),
        ("rx 4 ry 5 rz 6 q1 1 q2 0 q3 0 q4 0", "an ABB position", ("wxyz", "xyzw"), ""),
    ],
)
def test_what_the_labels_of_an_orientation_mean(turn, form, conventions, names):
    written = read_named(f"{XYZ} {turn}")
    assert (written.form, written.conventions, written.names) == (form, conventions, tuple(names.split()))
    assert (written.is_makers, written.by_size) == (form != OWN, form == OWN)


@table(
    ("text", "form", "conventions", "units"),
    [
        (f"position {XYZ} orientation {RPY}", "a ROS pose", ("rpy",), ("m", "rad")),
        (f"pos {XYZ} orientation {RPY}", OWN, ("rpy",), (None, None)),
        (f"position {XYZ} euler {RPY}", OWN, ("rpy",), (None, None)),
        (f"position {XYZ} orientation w 4 p 5 r 6", "a Fanuc position", ("rpy",), ("mm", "deg")),
        ("translation 1 2 3 quat 1 0 0 0", OWN, ("xyzw", "wxyz"), (None, None)),
        ("position 1 2 3 quaternion 1 0 0 0", "a ROS pose", ("xyzw", "wxyz"), ("m", "rad")),
        ("translation 1 2 3 quaternion wxyz 1 0 0 0", "a ROS pose", ("wxyz",), ("m", "rad")),
        ("translation 1 2 3 quaternion q0 1 q1 0 q2 0 q3 0", "a ROS pose", ("wxyz",), ("m", "rad")),
    ],
)
def test_a_pose_is_ros_only_in_its_words(text, form, conventions, units):
    written = read_named(text)
    assert (written.form, written.conventions, (written.length_unit, written.angle_unit)) == (form, conventions, units)


@table(
    ("text", "position"),
    [
        ("x 1.009 y 0 z 0 w 0 x 7 y 8 z 9", ("7", "8", "9")),
        ("X 0.991 Y 0 Z 0 W 0 X 7 Y 8 Z 9", ("7", "8", "9")),
        ("x 1.011 y 0 z 0 w 0 x 7 y 8 z 9", ("1.011", "0", "0")),
        ("x 0.989 y 0 z 0 w 0 x 7 y 8 z 9", ("0.989", "0", "0")),
        ("x 1 y 0 z 0 w 0 x 0 y 1 z 0", ("1", "0", "0")),
        ("x 1 y 0 z 0 w 0 qx 7 qy 8 qz 9", ("1", "0", "0")),
        ("x 1 mm y 0 z 0 w 0 x 7 y 8 z 9", ("1 mm", "0", "0")),
        ("position x 0.1 y 0 z 0 orientation x 0 y 0 z 1.57 w 1", ("0.1", "0", "0")),
    ],
)
def test_the_first_x_y_and_z_are_the_quaternions_only_if_nothing_else_fits(text, position):
    assert read_named(text).position == position


def no_label(word):
    return f"“{word}” is not a label that a pose can have"


def stray(word):
    return f"“{word}” is not a label or a unit that a pose can have"


@table(
    ("text", "message"),
    [
        (f"{XYZ}, gap 4, hole 5", no_label("gap")),
        (f"x 1 y 2, gap 4, {RPY}", no_label("gap")),
        (f"time of step 5, {XYZ}", no_label("step")),
        (f"{XYZ}, u 4, v 5, w 6", no_label("u")),
        ("position x 1 y 2, zz 3, orientation x 0 y 0 z 0 w 1", no_label("zz")),
        (f"{XYZ} gap 4", stray("gap")),
        (f"{XYZ} {RPY} about", stray("about")),
        (f"{XYZ} {RPY} turns", stray("turns")),
        (f"x 1 y 2 {RPY}", "the position has no z"),
        ("x 1 y 2", "the position has no z"),
        ("roll 4", "the position has no x or y or z"),
        ("x 1 y 2 qw 1 qx 0 qy 0 qz 0", "the position has no z"),
        (f"position x 1 y 2 orientation {RPY}", "the position has no z"),
        (f"{XYZ} Yaw 4 Pitch 5", "“Yaw” is given, but no roll"),
        (f"{XYZ} rz 4", "“rz” is given, but no rx or ry"),
        (f"{XYZ} w 4 p 5", "“w” is given, but no r"),
        (f"{XYZ} w 4", "“w” is given, but no qx or qy or qz"),
        (f"position {XYZ} Roll 4 Roll 5", "“Roll” is given twice"),
        ("the X 1 2 y 2 z 3", "“X” is followed by 2 numbers, and not by one"),
        ("x 1, 2 y 2 z 3", "“x” is followed by 2 numbers, and not by one"),
        ("x 1,2,3 y 2 z 3", "“x” is followed by 3 numbers, and not by one"),
        ("x 1 y 2 3 4 5", "“y” is followed by 4 numbers, and not by one"),
        ("x 1 2 3 4 5", "“x” is followed by 5 numbers, and not by one"),
        ("x 1 y 2 z 3 4 5", "“z” is followed by 3 numbers, and not by one"),
        (f"{XYZ}, the Quat 4 5", "“Quat” is followed by 2 numbers, and not by four"),
        ("x: one y: 2 z: 3", "“one” is not a number"),
        (f"{XYZ} quat 1 0 0.5 deg 0", "“0.5 deg” is in deg, but a plain number is needed"),
        ("x y z (deg)\n1 2 3", "“1 deg” is in deg, but a length is needed"),
        (f"the speed of {XYZ}", "“speed” says that these values are not where the arm is to be"),
        ("the speed of x y z\n1 2 3", "“speed” says that these values are not where the arm is to be"),
        ("x 1,200 y 2,300 z 3", "“1,200” may hold a thousands separator; write 1200, or 1,2000"),
    ],
)
def test_the_label_at_fault_is_named(text, message):
    assert refusal(text) == message


def test_a_kawasakis_angles_turn_about_z_then_y_then_z():
    (reading,) = read("X 400 Y 0 Z 300 O 10 A 20 T 30")
    assert reading.pose == pytest.approx(pose([400, 0, 300], "ZYZ", [10, 20, 30]))
