"""Robotics Toolbox's links and robots: which are in the arm, and what their values come to."""

import numpy as np
import pytest

from robots.dh.table import DhTable
from tests.robots.dh.reading import arm_of, refusal, rows_in, short

TWO = "A = Link('a', 10);\nB = Link('a', 20);\n"
ROBOT = "r = DHRobot([RevoluteDH(a=10)])\n"
MATRIX = "dh = [0 30 10 0; 0 0 20 0];\n"
ORDER = (
    "line 2: the comment names the columns in another order than SerialLink takes them, "
    "which is theta, d, a, alpha, sigma, offset"
)
TABLE = "\n|a|alpha|d|\n|7|0|0|"


@pytest.mark.parametrize(
    ("text", "lengths", "leftovers", "notes"),
    [
        (TWO, [10, 20], [], []),
        (TWO + "x = [B];\ny = [B A];\nz = [1 2 3];", [20, 10], [], []),
        (TWO + "x = [B];", [20], ["the link on line 1 is not in the arm"], []),
        (
            TWO + "C = Link('a', 30);\nr = SerialLink(B);",
            [20],
            [],
            ["The link on line 1 is not in the arm.", "The link on line 3 is not in the arm."],
        ),
        (TWO + "r = SerialLink([A B]);\ns = SerialLink([A B]);", [10, 20], [], []),
        (
            TWO + "r = SerialLink(A);\ns = SerialLink(B);",
            [10],
            ["line 4 makes another robot; only the first was read"],
            [],
        ),
        (
            TWO + "r = SerialLink([A B]);\ns = SerialLink([A B], 'tool', transl(0, 0, 5));",
            [10, 20],
            ["line 4 makes another robot; only the first was read"],
            [],
        ),
        (TWO + "x = [A B];\nx = f(1);", [10, 20], ["line 4: x is set again, and that was not read"], []),
        ("% i theta d a alpha\n" + MATRIX + "SerialLink(dh)", [10, 20], [], []),
        ("% theta d a alpha type\ndh = [0 0 10 0 0; 0 0 20 0 0];\nSerialLink(dh)", [10, 20], [], []),
        ("% d theta a alpha\n" + MATRIX + "A = Link([0 0 dh(1, 3) 0]);\nSerialLink(A)", [10], [], []),
        ("% d theta a alpha\n" + MATRIX + "SerialLink(Link('a', dh(1, 3)))", [10], [], []),
        ("% d theta a alpha\nx = [1 2];\n" + MATRIX + "SerialLink(dh)", [10, 20], [], []),
        (
            "% d theta a alpha\n" + MATRIX + "SerialLink(Link('a', 10))\nA = Link([0 0 5 0]);",
            [10],
            [],
            ["The link on line 4 is not in the arm."],
        ),
    ],
    ids=short,
)
def test_which_links_make_the_arm(text, lengths, leftovers, notes):
    table = DhTable(text)
    assert (table.leftovers, table.notes) == (leftovers, notes)
    assert [row[0] for row in rows_in(text, without_leftovers=True)] == lengths


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("% theta d alpha a\n" + MATRIX + "SerialLink(dh)", ORDER),
        ("% d theta a alpha\n" + MATRIX + "SerialLink(dh)", ORDER),
        ("r = SerialLink(L);", "line 1: “L” is among the robot's links, but is not defined as a link"),
        ("r = DHRobot([])", "line 1: an item is among the robot's links, but is not defined as a link"),
        ("DHRobot([RevoluteDH(a=1), 'x'])", "line 1: an item is among the robot's links, but is not defined as a link"),
        (
            TWO + "C = Link([1 2 3]);\nx = [A B];",
            "line 3: a link takes 4 to 6 values (theta, d, a, alpha, sigma, offset), but this has 3; "
            "write out each link with its numbers",
        ),
        (
            "C = Link([1 2 3]);\nSerialLink(L);",
            "line 1: a link takes 4 to 6 values (theta, d, a, alpha, sigma, offset), but this has 3; "
            "write out each link with its numbers",
        ),
        ("DHLink(a=1, mdh=2)", "line 1: “mdh” must be true or false, not “2”"),
        ("DHLink(a=1, sigma=2)", "line 1: sigma, the joint's type, must be 0 or 1, not “2”"),
        ("RevoluteDH(qlim=[1])", "line 1: qlim needs two values"),
        ("RevoluteDH(qlim=[1, 2, 3])", "line 1: qlim needs two values"),
        ("RevoluteDH(a=[1])", "line 1, a: a single number is needed"),
        ("RevoluteDH(a=1)\nRevoluteDH(a=1 ?)" + TABLE, "line 2: “RevoluteDH(a=1 ?)” is not understood"),
    ],
    ids=short,
)
def test_faulty_links_are_named(text, words):
    assert refusal(text) == words


def test_limits_that_cannot_be_worked_out_say_why():
    assert "“limits_of” cannot be worked out" in refusal("RevoluteDH(qlim=limits_of(1))")


def test_a_faulty_link_that_is_not_in_the_robot_does_no_harm():
    assert rows_in(TWO + "C = Link([1 2 3]);\nSerialLink(A)") == [[10, 0, 0, 0]]


def test_a_written_table_is_read_if_no_link_can_be():
    assert rows_in("RevoluteDH(a=x ?)" + TABLE) == [[7, 0, 0, 0]]


@pytest.mark.parametrize(
    ("text", "slides", "row"),
    [
        ("Link('theta', pi/2, 'a', 10)", True, [10, 0, 0, 90]),
        ("Link('theta', 0, 'd', 20, 'a', 10)", False, [10, 0, 20, 0]),
        ("Link([pi/2 30 10 0 1 20])", True, [10, 0, 20, 90]),
        ("Link([0 30 10 0 0 pi/2])", False, [10, 0, 30, 90]),
    ],
)
def test_the_joints_value_takes_the_place_of_theta_or_d(text, slides, row):
    assert (arm_of(text).joints[0].prismatic, rows_in(text)) == (slides, [row])


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("RevoluteDH(a=10, alpha=6.3, offset=-6.3)", None),
        ("RevoluteDH(a=10, offset=6.31)", "offset"),
        ("PrismaticDH(a=10, theta=90)", "theta"),
        ("PrismaticDH(a=10, alpha=90, offset=90)", "alpha"),
    ],
)
def test_an_angle_of_more_than_a_turn_is_noted(text, key):
    notes = [f"The {key} on line 1 is more than a turn: the Toolbox takes it in radians."] if key else []
    assert DhTable(text).notes == notes


@pytest.mark.parametrize(("qlim", "limits"), [("[-1, 2]", (-1, 2)), ("[-np.inf, np.inf]", None), ("None", None)])
def test_a_links_limits(qlim, limits):
    assert arm_of(f"RevoluteDH(a=10, qlim={qlim})").joints[0].limits == limits


@pytest.mark.parametrize(
    ("pose", "is_read"),
    [
        ("SE3.Rx(6.3)", True),
        ("SE3.Rx(-6.31)", False),
        ("SE3.Rz(90)", False),
        ("SE3.Rz(w)", False),
        ("SE3(90, 0, h)", True),
        ("SE3(0, 0, -5)", True),
        ("SE3(1, 0, f(2))", False),
    ],
)
def test_a_tool_is_read_if_its_angles_are_plain_radians(pose, is_read):
    table = DhTable(f"{ROBOT}r.tool = {pose}")
    assert table.notes == ["The tool was read from line 2."] * is_read
    assert table.leftovers == ["line 2: the tool that the code sets cannot be worked out here"] * (not is_read)


@pytest.mark.parametrize("pose", ["None", "SE3()", "SE3(0, 0, 0)"])
def test_a_tool_that_is_nothing_is_not_mentioned(pose):
    table = DhTable(f"{ROBOT}r.tool = {pose}")
    assert (table.notes, table.leftovers, table.has_fixed_rows) == ([], [], False)


def test_the_steps_of_a_base_and_a_tool_do_not_count_as_joints():
    text = "r = DHRobot([RevoluteDH(a=10) for _ in range(12)])\nr.base = SE3(1, 2, 3)\nr.tool = SE3(4, 5, 6)"
    arm = arm_of(text)
    assert arm.fk(np.zeros(12))[:3, 3] == pytest.approx([0.125, 0.007, 0.009])
