"""Which statement of a program is taken, what its variables hold, and what is said of the rest."""

import pytest

from app.text.poses import find_written
from tests.app.text.poses.support import (
    FIRST_MOVE,
    FIRST_POSE,
    LATER_MOVE,
    frame,
    read,
    refusal,
    table,
    tool,
    unused,
    worked_out,
)

P1, P2, P3 = (f"p[{x},0,0,0,0,0]" for x in (1, 2, 3))
K1, K2, K3 = (f"{{X {x},Y 0,Z 0}}" for x in (1, 2, 3))
R1, R2 = (f"[[{x},0,0],[1,0,0,0]]" for x in (1, 2))
M1, M2, M3 = (f"({x},0,0,0,0,0)" for x in (1, 2, 3))
JIG = f'PERS wobjdata jig:=[FALSE,TRUE,"",{R2},[[0,0,0],[1,0,0,0]]];'


def first_of_several(what):
    return f"The text holds more than one {what}, and the first was taken."


@table(
    ("text", "purpose", "notes"),
    [
        (f"a = {P1}\nb = a\nmovel(b)", "target", []),
        (f"a = {P1}\na = a\nmovel(a)", "target", []),
        (f"a = {P1}\nA = {P2}\nmovel(a)", "target", [FIRST_MOVE]),
        (f"XP = {K1}\nLIN xp", "target", []),
        (f"xp = {K1}\nLIN XP", "target", []),
        (f"LIN a\na = {K1}\na = {K2}\na = {K3}", "target", [FIRST_MOVE]),
        (f"ab = {P2}\na = {P1}\nab = {P3}\nmovel(a)", "target", [FIRST_MOVE]),
        (f"a = {P1}\na\nmovel(a)", "target", [unused("a")]),
        (f"a = {P1}\nmovel(a)\na[2] = 5", "target", [FIRST_MOVE, unused("a[2]")]),
        (f"a := {R1};", "target", []),
        (f"a := {R1};\nb := a;\nMoveL b,v1,fine,tool0;", "target", []),
        (f"movel(there)\nmovel({P1})\nmovel({P2})", "target", [LATER_MOVE]),
        (f"a = b\nmovel(a)\nmovel({P1})", "target", [LATER_MOVE]),
        (f"def go(a):\nmovel(a)\nend\ngo({P1})", "target", [LATER_MOVE, unused("a, movel, go")]),
        (f"go({P1})\ndef go(a):\nmovel(a)", "target", [LATER_MOVE, unused("go, a, movel")]),
        (f"def go(a):\nb = {P2}\nmovel(a)\ngo({P1})", "target", [FIRST_POSE, LATER_MOVE, unused("a, movel, go")]),
        (f"$SPEED = 1\n$SPEED = 2\nLIN {K1}", "target", [FIRST_MOVE, unused("$SPEED")]),
        (f"n = 1\nn = 2\nn = 3\nLIN {K1}", "target", [FIRST_MOVE]),
        (f"spare = {P2}\nmovel({P1})", "target", [FIRST_MOVE]),
        (f"movel({P1})\nset_tcp(pen)", "target", [FIRST_MOVE]),
        (f"MovePose{M1}\nSetWrf(jig)", "target", [FIRST_MOVE]),
        (f"{P1} mm", "target", [unused("mm")]),
        (f"current pose {P1}", "target", []),
        (f"{P1} speed", "target", [unused("speed")]),
        (f"speed = 5\n{P1}", "target", [unused("speed")]),
        (f"{P1}\nb = p[1,2]", "target", [unused("b")]),
        (f"{P1}\np[1,2]", "target", [unused("p[1,2]")]),
        (f"n = 5\n{P1}", "target", [unused("n")]),
        (f"a = {P1}\nab = 5\nb[2] = 5", "target", [unused("ab, b[2]")]),
        (f"a[2] = 5\na = {P1}", "target", [unused("a[2]")]),
        (f"a = {P1}\na.x", "target", [unused("a.x")]),
        (f"pen = {P2}\nset_tcp(pen)\na = {P1}", "target", [tool("set_tcp"), FIRST_POSE, unused("set_tcp")]),
        (f"{P1}\nset_tcp({P2})", "target", [unused("set_tcp")]),
        (f"SetTrf{M2}\nsettrf{M3}\nMovePose{M1}", "target", [tool("settrf"), FIRST_MOVE]),
        (f"TOOL_DATA[1] = {K2}\nLIN {K1}", "target", [FIRST_MOVE]),
        (f"{JIG}\nMoveL {R1},v1,fine,tool0;", "target", [FIRST_MOVE]),
        (f"set_world_offset([2,0,0,0,0,0])\nset_position{M1}", "target", [frame("set_world_offset"), FIRST_MOVE]),
        (f"$BASE = {{X 2}}\nLIN {K1}", "target", [frame("$BASE"), FIRST_MOVE]),
        (f"set_tcp({P1})\nset_tcp({P2})", "tool", [first_of_several("tool")]),
        (f"set_tcp({P1})\na = {P2}", "tool", [unused("a")]),
        (f"speed\nset_tcp({P1})", "tool", [unused("speed")]),
        (f"movel({P2})\nset_tcp({P1})", "tool", [unused("movel")]),
        (f"SetWrf{M2}\nSetTrf{M1}", "tool", [unused("SetWrf")]),
        (f"SetTrf{M1}\nmod(DR_TOOL)", "tool", [unused("mod, DR_TOOL")]),
        (f"TOOL_DATA[1] = {K2}\n$TOOL = {K1}", "tool", [first_of_several("tool")]),
        (f"$TOOL = pen\n$TOOL = {K1}", "tool", [unused("$TOOL")]),
        (f"a = {P1}", "tool", []),
        (f"SetWrf{M1}\nSetWrf{M2}", "frame", [first_of_several("frame")]),
        (f"speed\nSetTrf{M2}\nSetWrf{M1}", "frame", [unused("speed, SetTrf")]),
        (f"MovePose{M1}", "frame", []),
        (f"MovePose{M1}\nmod(DR_TOOL)", "target", [unused("mod, DR_TOOL")]),
    ],
)
def test_the_right_pose_is_taken_and_the_rest_is_accounted_for(text, purpose, notes):
    written = find_written(text, purpose)
    assert (written.position, written.frame, list(written.notes)) == (("1", "0", "0"), None, notes)


def test_the_frame_is_the_last_that_was_set_before_the_move():
    text = f"SetWrf{M3}\nSetWrf{M2}\nMovePose{M1}\nSetWrf{M3}"
    assert read(text, reach=None)[0].pose[0, 3] == pytest.approx(0.003)


def test_joints_have_no_tool_or_frame():
    joints = find_written(f"SetTrf{M2}\nSetWrf{M3}\nMoveJoints{M1}")
    assert (joints.cells[0], joints.notes) == ("1", (FIRST_MOVE,))


def chain(count):
    return "\n".join([f"a1 = {P1}", *(f"a{i + 1} = a{i}" for i in range(1, count)), f"movel(a{count})"])


def test_a_pose_may_pass_through_twenty_variables():
    assert find_written(chain(20)).position == ("1", "0", "0")
    assert refusal(chain(21)) == worked_out("a1")


def test_a_move_may_come_late_in_a_long_program():
    assert find_written("home\n" * 300 + f"movel({P1})").notes == ()


@table(
    ("text", "purpose", "message"),
    [
        ("movel(a)\nmovel(b)\nmovel(c)", "target", "“movel” takes “a”, whose numbers are not in the text"),
        (f"movel(a)\n{P1}", "target", "“movel” takes “a”, whose numbers are not in the text"),
        ("a = b\nb = a\nmovel(a)", "target", "“movel” takes “a”, whose numbers are not in the text"),
        (f"a = {P1}\na.x = 5\nmovel(a)", "target", worked_out("a.x")),
        (f"n = 1\na = {P1}\na.x = 5", "target", "“a.x” changes the pose; give the pose that results"),
        (f"n = 1\nm = 1\na = {P1}\nb\na[2] = 5", "target", "“a[2]” changes the pose; give the pose that results"),
        (f"speed {P1}", "target", "“speed” says that these values are not where the arm is to be"),
        (f"posx{M1} DR_TOOL", "target", "“DR_TOOL” may make this pose a step from another, and is not read"),
        (
            f"set_ref_coord(DR_TOOL)\nmovel(posx{M1})",
            "target",
            "“DR_TOOL” makes this pose a step from another, and is not read",
        ),
        (f"SetTrf{M1}", "frame", "“SetTrf” defines a tool; paste it as the tool's pose"),
        (f"SetWrf{M1}", "tool", "“SetWrf” defines a frame; paste it as a frame's pose"),
        (f"SetWrf{M1}\nSetTrf{M1}", "target", "“SetTrf” defines a tool; paste it as the tool's pose"),
        ("My TCP offset: 0 0 150", "frame", "“TCP offset” defines a tool; paste it as the tool's pose"),
    ],
)
def test_a_program_with_no_one_pose_is_refused(text, purpose, message):
    assert refusal(text, purpose=purpose) == message


@pytest.mark.parametrize(("text", "purpose"), [("$TOOL = pen", "tool"), ("$BASE = jig", "frame"), ("a = 5", "target")])
def test_a_program_with_no_pose_gives_nothing(text, purpose):
    assert find_written(text, purpose) is None


def test_a_tools_heading_does_not_hide_a_move():
    assert find_written(f"tool_offset = {P2}\nmovel({P1})").position == ("1", "0", "0")
