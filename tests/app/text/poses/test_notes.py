"""All that is said of a pasted pose, word for word, and every other reading that is offered."""

import pytest

import core
from app.text.poses import LONGEST, POSE_FORMATS, find_written, holds_several, read_pose
from app.text.poses.leftovers import listed
from app.text.poses.written import NO_BRANCH
from robots.units import Units
from tests.app.text.poses.test_pasted_programs import ABB, FRANKA_POSE, JOINT_STATE, KUKA, NO_AXES, OTHER, TOOLDATA, UR


def read(text, **options):
    return read_pose(text, Units(), reach=1.0, **options)


def ending(value):
    return str(value)[-30:]


RPY = "Rz(yaw) Ry(pitch) Rx(roll)"
BY_SIZE = ", going by the size of the numbers"


@pytest.mark.parametrize(
    ("text", "how", "others"),
    [
        ("400 0 300", "a position: millimetres.", []),
        ("0 0 0", "a position.", []),
        ("40 cm 0 300", "a position: centimetres and millimetres.", []),
        ("10.1 0 0", "a position: millimetres.", []),
        ("3999 0 0", "a position: millimetres.", []),
        ("9.9 0 0", "a position: millimetres.", []),
        ("3.9 0 0", "a position: millimetres. That is right by the origin.", ["m"]),
        ("0.009 0 0", "a position: millimetres.", []),
        ("x 3.9 y 0 z 0", f"named values: metres{BY_SIZE}.", ["mm"]),
        ("x 4.1 y 0 z 0", "named values: millimetres.", []),
        (
            "p[400,0,0,0,0,0]",
            "a UR pose: metres, and rx ry rz as a rotation vector. That is far beyond the arm.",
            ["mm"],
        ),
        ("400 0 0 1 2 3", f"a list: millimetres, and {RPY} in degrees.", []),
        (
            "400 0 0 1 0 6.28",
            f"a list: millimetres, and {RPY} in degrees. The angles look like radians.",
            ["rad,rotvec", "rad"],
        ),
        ("400 0 0 0 0 6.29", f"a list: millimetres, and {RPY} in degrees.", []),
        ("400 0 0 1° 0.5 0", f"a list: millimetres, and {RPY} in degrees.", []),
        ("400 0 0 pi 0 0", f"a list: millimetres, and {RPY} in radians.", []),
        ("x .4 y 0 z 0 roll 1 pitch 0 yaw 0", f"named values: metres, and {RPY} in radians{BY_SIZE}.", ["mm,deg"]),
        ("X 400 Y 0 Z 0 W 0.5 P 0 R 0", "a Fanuc position: millimetres, and Rz(R) Ry(P) Rx(W) in degrees.", []),
        (
            "X 400 Y 0 Z 0 A 10 B 20 C 30",
            "a KUKA position: millimetres, and Rz(A) Ry(B) Rx(C) in degrees.",
            ["rpy", "zyz"],
        ),
        (KUKA, "a KUKA position: millimetres, and Rz(A) Ry(B) Rx(C) in degrees.", []),
        ("400 0 0 1.01 0 0 0", "a list: millimetres, and a quaternion with w first.", ["xyzw"]),
        ("Translation: [0.4, 0, 0] Quaternion [1, 0, 0, 0]", "a ROS pose: metres, and a quaternion with w last.", []),
        (
            "position: [0.4, 0, 0] orientation: [1, 0, 0, 0]",
            "a ROS pose: metres, and a quaternion with w last.",
            ["wxyz"],
        ),
        ("0 -1 0 1 0 0 0 0 1", "a rotation matrix.", []),
    ],
    ids=ending,
)
def test_how_it_was_read_and_what_else_it_could_be(text, how, others):
    first, *rest = read(text)
    assert (first.how, [each.words for each in rest]) == (f"Read as {how}", others)
    assert (first.is_by_size, any(each.is_by_size for each in rest)) == (BY_SIZE in how, False)


FIRST_MOVE = "The text is a program, and its first move's target was taken."
LATER_MOVE = "The target of the first move is not in the text, so the first one that is there was taken."
FIRST_POSE = "The text holds more than one pose, and the first was taken."
FIRST_POSTURE = "The text holds more than one posture, and the first was taken."
ARC = "The text holds more than one pose, and the end of the arc was taken."
XYZ = "x 1 y 2 z 3"


def tool(name):
    return f"The tool of “{name}” is not used: the pose is for the tool that the arm has here."


def frame(name):
    return f"The frame that it names, “{name}”, is not looked up."


@pytest.mark.parametrize(
    ("text", "notes"),
    [
        (f"movel({UR})\nsleep(1)", []),
        (f"a = {UR}\nmovel(a)", []),
        (f"movel({UR})\nmovel({UR})", [FIRST_MOVE]),
        (f"movel(there)\nmovel({UR})", [LATER_MOVE]),
        (f"movel({UR})\nblink(2)", ["Not used: blink, 2."]),
        (f"level = 3\nmovel({UR})", [FIRST_MOVE, "Not used: level."]),
        (f"quick = 3\nmovel({UR}, v=quick)", [FIRST_MOVE]),
        (f"set_tcp({UR})\nmovel({UR})", [tool("set_tcp"), FIRST_MOVE]),
        (f"movel({UR})\nset_tcp({UR})", [FIRST_MOVE]),
        (f"movec({UR}, {UR})", [ARC]),
        (f"get_inverse_kin({UR}, [1, 2, 3, 4, 5, 6])", [NO_BRANCH]),
        (f"a = {UR}\nb = {UR}", [FIRST_POSE]),
        (f"LIN {KUKA} C_DIS", []),
        (f"CIRC {OTHER}, {KUKA}", [ARC]),
        (f"SLIN {KUKA} WITH $VEL = 2, $TOOL = 3", ["Not used: $TOOL."]),
        (f"$BASE = $NULLFRAME\nLIN {KUKA}", [FIRST_MOVE]),
        (f"$BASE = BASE_DATA[2]\nLIN {KUKA}", [frame("$BASE"), FIRST_MOVE]),
        (KUKA.replace("}", ",S 2,T 35,E1 0.0}"), [NO_BRANCH]),
        (f"MoveL {ABB},v100,fine,tool0;", [NO_BRANCH]),
        (f"MoveLDO {ABB},v100,fine,pen,lamp,1;", [NO_BRANCH, tool("pen")]),
        (f"MoveL {ABB},v100,fine,tool0\\WObj:=jig;", [NO_BRANCH, frame("jig")]),
        (ABB.replace("9E9,9E9", "9E9,25", 1), [NO_BRANCH, "Not used: external axis 2 at 25."]),
        (f"[{ABB},{ABB}]", [NO_BRANCH, FIRST_POSE]),
        ("GP1: CONFIG : 'N U T', X = 1, Y = 2, Z = 3, W = 0, P = 0, R = 0 GP2: J1 = 5", [NO_BRANCH, "Not used: GP2."]),
        (f"frame_id: world\n{XYZ}", []),
        (f"frame_id: map\nchild_frame_id: hand\n{XYZ}", [frame("map")]),
        (f"Bolt hole: {XYZ}", ["Not used: Bolt, hole."]),
        ("position: x: 1 orientation: w: 1", ["Values that were left out are 0, as in ROS."]),
        ("Hole 7 T: 1 0 0 4 0 1 0 0 0 0 1 3", ["Not used: Hole, 7."]),
        ("hole = 1 0 0 4 0 1 0 0 0 0 1 3", []),
        (FRANKA_POSE, []),
        (f'{FRANKA_POSE}, "tau": [1]\n{FRANKA_POSE}', [FIRST_POSE, "Not used: tau."]),
        (JOINT_STATE, []),
        (f"{JOINT_STATE}\n---\n{JOINT_STATE}", [FIRST_POSTURE]),
    ],
    ids=ending,
)
def test_the_notes(text, notes):
    assert list(find_written(text).notes) == notes


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1" * (LONGEST + 1), "too long to be a pose"),
        ("400 0 0 1.06 0 0 0", "its length is 1.06, and not 1"),
        ("400 0 0 0.94 0 0 0", "its length is 0.94, and not 1"),
        ("x 1 2 3 y 2 z 3", "“x” is followed by 3 numbers, and not by one"),
        (f"{XYZ} quaternion 1 0 0", "“quaternion” is followed by 3 numbers, and not by four"),
        (f"{XYZ} quaternion 1 0 0 0 0", "“quaternion” is followed by 5 numbers, and not by four"),
        ("x 1 roll 0 pitch 0 yaw 0", "the position has no y or z"),
        ("1.5 hole: 1 2 3", "“1.5” stands in the heading"),
        ("1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1.00001", "0 0 0 1 as its last row"),
        ("O_T_EE: [1, 2, 3]", "“O_T_EE” has 3 numbers, and a Franka's has 16"),
        (FRANKA_POSE.replace(",1]", ",1,0]"), "“O_T_EE” has 17 numbers"),
        (FRANKA_POSE.replace(",1]", ",0.9]"), "“O_T_EE” must have 0 0 0 1 as its last row"),
        ("name: [a]\nposition: [1, 2]", "this message has 1 names, but 2 positions"),
        ("p[1,2,3,4,5,6,7]", "six numbers, and not 7"),
        (f"movel({UR}", "the bracket after “movel” is not closed"),
        (f"movel({UR}, 1, 2, 3, 4, 5, 6)", "“movel” has an argument too many: “5”"),
        (f"movel({UR}, 1, a=2)", "“a” is given twice"),
        (f"movel({UR}, is_radian=True)", "“is_radian=True” leaves the unit of the angles open"),
        ("set_position(1, 2, 3, 4, 5, 6, is_radian=flag)", "“is_radian=flag” leaves the unit of the angles open"),
        (f"CIRC {KUKA}", "“CIRC” has no target"),
        (f"MoveL {ABB},v100,fine,tool0,more;", "“more” may change where “MoveL” goes"),
        ("[[1,2,3],[1,0,0,0],[0,0,0]]", "a robtarget is four lists, of 3, 4, 4 and 6 numbers"),
        (f"a = {UR}\na[2] = 0.5", "“a[2]” changes the pose"),
        (f"movel({UR} + {UR})", f"“{UR[:18]}…{UR[-20:]}” works a pose out"),
    ],
    ids=ending,
)
def test_the_refusals(text, words):
    with pytest.raises(core.InputError) as refusal:
        read(text)
    assert words in str(refusal.value)


IDENTITY, RAISED = "[[0,0,0],[1,0,0,0]]", "[[0,0,70],[1,0,0,0]]"


def work_object(user, own, flags="FALSE,TRUE"):
    return f'PERS wobjdata jig:=[{flags},"",{user},{own}];'


@pytest.mark.parametrize("frames", [(IDENTITY, RAISED), (RAISED, IDENTITY)])
def test_a_work_object_is_whichever_of_its_two_frames_is_set(frames):
    assert read(work_object(*frames), purpose="frame")[0].pose[:3, 3] == pytest.approx([0, 0, 0.07])


@pytest.mark.parametrize(
    ("text", "purpose", "words"),
    [
        (work_object(RAISED, RAISED), "frame", "has an object frame in its user frame"),
        (work_object(RAISED, IDENTITY, "FALSE,FALSE"), "frame", "moved by another axis"),
        (TOOLDATA.replace("TRUE", "FALSE"), "tool", "this tool stands still"),
        (f"movel({UR})", "tool", "this moves the arm, and gives no tool's pose"),
    ],
    ids=ending,
)
def test_a_tool_or_a_frame_with_no_one_pose_is_refused(text, purpose, words):
    with pytest.raises(core.InputError, match=words):
        read(text, purpose=purpose)


def test_a_frame_that_is_the_origin_is_not_spoken_of():
    (reading,) = read(f"{work_object(IDENTITY, IDENTITY)}\nMoveL {ABB},v100,fine,tool0\\WObj:=jig;")
    assert "frame" not in reading.how


def test_a_move_goes_to_its_variables_last_value_before_it():
    text = "a = p[0.1,0,0,0,0,0]\na = p[0.2,0,0,0,0,0]\nmovel(a)\na = p[0.3,0,0,0,0,0]"
    assert read(text)[0].pose[0, 3] == 0.2


@pytest.mark.parametrize(("text", "x"), [("X 1,200 Y 0.5 Z 300", 1.2), ("X 1,200 Y 0,5 Z 300", 0.0012)])
def test_the_other_numbers_tell_what_a_comma_is(text, x):
    assert read(text)[0].pose[0, 3] == pytest.approx(x)


@pytest.mark.parametrize(
    ("text", "is_makers"),
    [
        ("400 0 0 10 20 30", False),
        ("x 400 y 0 z 0 roll 10 pitch 20 yaw 30", False),
        ("X 400 Y 0 Z 0 RX 10 RY 20 RZ 30", True),
        ("X 400 Y 0 Z 0 O 10 A 20 T 30", True),
        ("position: x 0.4 y 0 z 0 orientation: x 1 y 2 z 3", False),
        ("arm.set_position(300, 0, 200)", True),
        (ABB, True),
        (KUKA, True),
    ],
    ids=ending,
)
def test_whether_a_pose_is_in_a_controllers_frame(text, is_makers):
    assert read(text)[0].is_makers == is_makers


def test_a_list_is_in_a_controllers_frame_when_it_is_read_as_a_urs():
    assert [each.is_makers for each in read("0.4 0 0 1 2 3")] == [False, True, False]


@pytest.mark.parametrize("word", ["furlongs", "turns"])
def test_an_unknown_way_to_read_is_named_as_it_was_given(word):
    with pytest.raises(core.InputError, match=f"“{word}” is no way to read a pose"):
        read("1 2 3", asked=f"mm, {word}")


@pytest.mark.parametrize(
    ("text", "fields"),
    [
        (f"[[1,2,3,4,5,6],{NO_AXES}]", ("an ABB jointtarget", "mm", "deg", False)),
        ("(0, [1, 2, 3, 4, 5, 6, 7])", ("an xArm's joints", "mm", "deg", True)),
        ("movej([1, 2, 3, 4, 5, 6])", ("a UR's joints", "m", "rad", False)),
        ("{A1 1,A2 2,A3 3,A4 4,A5 5,A6 6}", ("a KUKA's joints", "mm", "deg", False)),
    ],
)
def test_a_makers_joints_have_its_units(text, fields):
    joints = find_written(text)
    assert (joints.form, joints.length_unit, joints.angle_unit, joints.is_padded) == fields
    assert [float(cell) for cell in joints.cells[:6]] == [1, 2, 3, 4, 5, 6]


@pytest.mark.parametrize(
    ("text", "is_list"), [("90 - 15", False), ("0,425", False), ("1 mm", False), ("five", False), ("1; 2", True)]
)
def test_one_field_tells_a_list_from_a_number(text, is_list):
    assert holds_several(text) == is_list


def test_six_words_are_named_and_the_rest_are_counted():
    assert [listed(words) for words in ("abcdefa", "abcdefg")] == ["a, b, c, d, e, f", "a, b, c, d, e, f and 1 more"]


@pytest.mark.parametrize(
    ("title", "text", "is_makers"),
    [
        ("as a UR pose, p[…]", "p[0.1234567891, 0, 2, 0, 0, 0]", True),
        ("as an ABB robtarget", f"[[123.45678912,0,2000],[1,0,0,0],[0,0,0,0],{NO_AXES}]", True),
        ("as a KUKA position", "{X 123.45678912, Y 0, Z 2000, A 0, B 0, C 0}", True),
        (
            "as ROS tf output",
            "- Translation: [0.1234567891, 0.0, 2.0]\n- Rotation: in Quaternion [0.0, 0.0, 0.0, 1.0]",
            False,
        ),
    ],
)
def test_the_text_that_is_copied(title, text, is_makers):
    (form,) = (each for each in POSE_FORMATS if each.title == title)
    pose = core.pose_from_rpy([0.123456789123, -1e-14, 2], [0, 0, 0])
    assert (form.write(pose, Units(), None), form.is_makers) == (text, is_makers)


@pytest.mark.parametrize(
    "text",
    [
        "{}.movel(",
        "movel({})",
        f"movel({UR}, {{}}=1)",
        f"movel({UR}, 1, 2, 3, 4, {{}})",
        f"movel({UR}, {{}} 1)",
        f"MoveL {ABB},v100,fine,tool0,{{}};",
        f"MoveL {ABB},v100,fine,{{}};",
        f"MoveL {ABB},v100,fine,tool0\\WObj:={{}};",
        f"{XYZ} {{}}",
        "x 1 y 2, {}: 3",
        f"{{}}: {XYZ}",
    ],
    ids=ending,
)
def test_a_long_word_is_quoted_to_thirty_letters(text):
    try:
        said = read(text.format("k" * 50))[0].how
    except core.InputError as refusal:
        said = str(refusal)
    assert ("k" * 30 in said, "k" * 31 in said) == (True, False)


@pytest.mark.parametrize(("last", "x"), [("gripper (mm) 40", 0.4), ("gripper 40\nunits: mm", 0.0004)])
def test_the_unit_of_a_value_that_is_not_used_is_not_the_positions(last, x):
    reading = read_pose(f"x 0.4 y 0.1 z 0.3 roll 180 pitch 0 yaw 0\n{last}", Units("m"), reach=1.0)[0]
    assert reading.pose[0, 3] == pytest.approx(x)
