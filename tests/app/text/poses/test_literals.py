"""Poses and joints as makers' languages and messages spell them out."""

import pytest

from app.text.poses import find_written
from app.text.poses.literals import read_literal, read_xarm_reply
from app.text.poses.messages import read_message
from app.text.poses.written import NO_BRANCH
from tests.app.text.poses.support import (
    FIRST_POSE,
    FIRST_POSTURE,
    NO_AXES,
    cells,
    pose,
    read,
    refusal,
    table,
    taken,
    unused,
)

SIX, CELLS = "[1,2,3,4,5,6]", "1; 2; 3; 4; 5; 6"
PLACE, ABB_CELLS = "[1,2,3],[1,0,0,0]", "1; 2; 3; 1; 0; 0; 0"
ORIGIN = "[[0,0,0],[1,0,0,0]]"
ABB = f"[{PLACE},[0,0,0,0],{NO_AXES}]"


@table(
    ("text", "is_rapid", "values", "notes"),
    [
        ("p[1 2 3 4 5 6]", False, CELLS, []),
        ("actual_TCP_pose, [1 2 3 4 5 6]", False, CELLS, []),
        ("{X 1,Y 2,Z 30}", False, "1; 2; 30", []),
        ("{FRAME: X 1,Y 2,Z 3,S 'B010'}", False, "1; 2; 3", [NO_BRANCH]),
        ("{A1 1,A2 20}", False, "1; 20", []),
        ("{GP1: UF : 0, UT : 1, J1 = 1, J2 = 2 GP2: J1 = 5}", False, "1; 2", [unused("GP2")]),
        (f"[{SIX},[9E9,9E9,9E9,9E9,9E9,7]]", False, CELLS, [unused("external axis 6 at 7")]),
        (f"[{SIX},{SIX}]", True, CELLS, [unused(", ".join(f"external axis {i} at {i}" for i in range(1, 7)))]),
        (f"[{PLACE}]", True, ABB_CELLS, []),
        (f"[{PLACE},[0,0,0,0]]", False, ABB_CELLS, [NO_BRANCH]),
        (f"[true,[{PLACE}],[1]]", True, ABB_CELLS, []),
        (f'[false,true,"",[{PLACE}],{ORIGIN}]', True, ABB_CELLS, []),
        (f"[{ABB}]", False, ABB_CELLS, [NO_BRANCH]),
        (f"[{ABB},{ABB.replace('1,2', '7,8')},{ABB.replace('1,2', '8,9')}]", False, ABB_CELLS, [NO_BRANCH, FIRST_POSE]),
    ],
)
def test_the_values_of_a_literal(text, is_rapid, values, notes):
    written = read_literal(text, is_rapid)
    assert (cells(written), list(written.notes)) == (values, notes)


@table(
    ("text", "is_rapid"),
    [
        ("{X 1,Y 2,Z 3} + a", False),
        ("{A1 5}", False),
        ("GP1: UF : 0", False),
        (f"({PLACE})", True),
        (f"[{SIX},{SIX}]", False),
        (f"[{SIX},[1,2,3,4,5]]", True),
        (f"[{SIX},{SIX},{SIX}]", True),
        (f"[{PLACE}]", False),
        ("[[1,2,3],[1,2,3]]", True),
        ("[[1,2,3],[1,2,3,4,5]]", True),
        (f"[TRUE,[{PLACE}]]", False),
        ("[TRUE,[1]]", True),
        (f'[FALSE,TRUE,"",[{PLACE}],{ORIGIN}]', False),
        (f'[FALSE,TRUE,"",[{PLACE}]]', True),
        ("[[1,0,0,0],[0,1,0,0],[0,0,1,0]]", True),
        (f"[{ABB},[1,2,3,4]]", True),
        (f"[{ABB},[{PLACE}]]", True),
        ("[]", True),
    ],
)
def test_a_spelling_that_does_not_tell_whose_it_is_gives_nothing(text, is_rapid):
    assert read_literal(text, is_rapid) is None


@table(
    ("text", "purpose", "words"),
    [
        (f"[{PLACE},[0,0,0,one]]", "target", "“one” is not a number"),
        (f"[{PLACE},[0,0,0,0],[9E9]]", "target", "a robtarget is four lists"),
        (f"tooldata pen:=[held,[{PLACE}],[1]];", "tool", "this tool stands still"),
        (f"tooldata pen:=[yes,[{PLACE}],[1]];", "tool", "this tool stands still"),
        (f'wobjdata jig:=[TRUE,TRUE,"",[{PLACE}],{ORIGIN}];', "frame", "held by the arm"),
        (f'wobjdata jig:=[FALSE,TRUE,"",[{PLACE}],[[0,0,-5],[1,0,0,0]]];', "frame", "has an object frame"),
        ("p[1,2,3,4,5,6", "target", "with commas between them"),
    ],
)
def test_a_literal_that_is_not_whole_or_has_no_one_pose_is_refused(text, purpose, words):
    assert words in refusal(text, purpose=purpose)


@pytest.mark.parametrize("text", ["{X 0.5,Y 0,Z 0.4}", "{X 0.5,Y 0,Z 0.4,A 0,B 0,C 0}"])
def test_a_kukas_position_is_in_millimetres_however_small(text):
    reading = read(text)[0]
    assert reading.pose == pytest.approx(pose([0.5, 0, 0.4]))
    assert reading.is_makers


def test_a_fanucs_position_alone_is_in_its_controllers_frame():
    assert read("GP1: X = 500 mm, Y = 0 mm, Z = 400 mm")[0].is_makers


@pytest.mark.parametrize(("count", "form"), [(5, None), (6, "an xArm pose"), (7, "an xArm's joints"), (8, None)])
def test_an_xarms_reply_is_known_by_its_length(count, form):
    written = read_xarm_reply(f"(0, {list(range(count))})")
    assert (written and written.form) == form


@table(
    ("text", "notes"),
    [
        ("name: [a, b]\nposition: [1, 20]", []),
        ("name=('a', 'b'), position=(1, 20,)", []),
        ("name: [a b]\nposition: [1 20]", []),
        ("name: [a, b]\nposition: [np.float64(1), np.float64(20)]", []),
        ("name:\n- a\n- b\nposition:\n- 1\n- 20", []),
        ("name: []\nname: [a, b]\nposition: []\nposition: [1, 20]", []),
        ("name: [a, b]\nposition: [1, 20]\nname: [c]\nposition: [3]", [FIRST_POSTURE]),
        ("joint_names: [a, b]\npositions: [1, 20]\npositions: [3, 4]", [FIRST_POSTURE]),
        ("name: [c]\njoint_names: [a, b]\npositions: [1, 20]", []),
        ("name: [a, b]\nposition: [1, 20]\nx: 5", [unused("x")]),
        ("header name: [a, b]\nposition: [1, 20] deg please", [unused("deg, please")]),
    ],
)
def test_a_joint_states_first_names_and_positions(text, notes):
    joints = read_message(text, "target")
    assert (joints.names, joints.cells, list(joints.notes)) == (("a", "b"), ("1", "20"), notes)
    assert (joints.is_ros, joints.is_bracketed, joints.is_padded, joints.may_be_radians) == (False,) * 4


@pytest.mark.parametrize("text", ["name: [a]", "position: [1]", "name: [a]\nposition:\n x: 1", "q: [1]", "O_T_EE: []"])
def test_half_a_message_is_none(text):
    assert read_message(text, "joints") is None


@pytest.mark.parametrize(("positions", "count"), [("[]", 0), ("[1]", 1), ("[1, 2, 3]", 3)])
def test_a_joint_state_has_a_position_for_each_name(positions, count):
    text = f"name: [a, b]\nposition: {positions}\nname: [c]"
    assert refusal(text) == f"this message has 2 names, but {count} positions"


def franka(key, x, last_row=(0, 0, 0, 1)):
    """A quarter turn about z, by columns."""
    columns = zip([0, -1, 0, x], [1, 0, 0, 0.2], [0, 0, 1, 0.3], last_row, strict=True)
    return f"{key}: {[value for column in columns for value in column]}\n"


@table(
    ("text", "purpose", "key", "notes"),
    [
        (franka("O_T_EE_c", 0.5) + franka("O_T_EE", 0.1), "target", "O_T_EE", (unused("O_T_EE_c"),)),
        (franka("O_T_EE_d", 0.1), "joints", "O_T_EE_d", ()),
        (franka("O_T_EE", 0.1) + franka("O_T_EE", 0.5), "frame", "O_T_EE", (FIRST_POSE,)),
        (franka("O_T_EE", 0.5) + franka("F_T_EE", 0.1), "tool", "F_T_EE", (unused("O_T_EE"),)),
        (franka("O_T_EE", 0.1, (1e-7, 0, 0, 1 - 1e-7)), "target", "O_T_EE", ()),
    ],
)
def test_the_pose_that_a_frankas_state_gives(text, purpose, key, notes):
    (reading,) = read(text, purpose=purpose)
    assert reading.pose == pytest.approx(pose([100, 200, 300], "xyz", [0, 0, 90]))
    assert (reading.written.form, reading.written.notes) == (f"a Franka's {key}, by columns", notes)


@pytest.mark.parametrize("row", [(1e-6, 0, 0, 1), (0, -0.01, 0, 1), (0, 0, 0.01, 1), (0, 0, 0, 1.01)])
def test_each_number_of_a_frankas_last_row_counts(row):
    assert refusal(franka("O_T_EE", 0.1, row)) == "“O_T_EE” must have 0 0 0 1 as its last row"


def test_a_frankas_tool_is_not_a_target():
    text = "The state that was read at 10: " + franka("F_T_EE", 0.1)
    assert refusal(text) == "“F_T_EE” defines a tool; paste it as the tool's pose"


def test_a_frankas_joints_are_taken_only_as_joints():
    text = franka("O_T_EE", 0.1) + "q: [1, 2]"
    assert taken(text, "joints") == ("1; 2", [unused("O_T_EE")])
    assert find_written(text).notes == (unused("q"),)
