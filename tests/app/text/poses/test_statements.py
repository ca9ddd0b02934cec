"""How a program is cut into statements."""

import pytest

import core
from app.text.poses.statements import closing, find_statements, items_of, split_commas
from tests.app.text.poses.support import table


def unknown(name):
    return ("unknown", name, "", "", False)


def value(text, name=""):
    return ("value", name, text, "", False)


def move(name, text, language=""):
    return ("move", name, text, language, False)


def assigned(name, text, role="value", language=""):
    return (role, name, text, language, True)


@table(
    ("code", "statements"),
    [
        ("a b", [unknown("a"), unknown("b")]),
        ("while true end", []),
        ("while(a)", [unknown("a")]),
        ("sleep(a) b", [unknown("b")]),
        ("io.blink(a)", [unknown("blink"), unknown("a")]),
        ("arm.moveL(a)b", [move("moveL", "arm.moveL(a)"), unknown("b")]),
        ("MoveL a,\nv1; b", [move("MoveL", "a,\nv1", "rapid"), unknown("b")]),
        ("LIN a C_DIS\nb", [move("LIN", "a C_DIS", "krl"), unknown("b")]),
        ("12:L P[1]\nFINE ; b", [move("L", "P[1]\nFINE ", "fanuc"), unknown("b")]),
        ("LIN {X 1} ; slowly", [move("LIN", "{X 1} ", "krl")]),
        ("P[2:pick]{GP1: X} b", [assigned("P[2]", "{GP1: X}"), unknown("b")]),
        ("[TRUE,[1]] b", [("tool", "tooldata", "[TRUE,[1]]", "rapid", False), unknown("b")]),
        ("GP1: X = 1, Y = 2\n} b", [value("GP1: X = 1, Y = 2\n"), unknown("b")]),
        ("p [1, 2] (b)", [value("p [1, 2]"), unknown("b")]),
        ("{X 1} (b)", [value("{X 1}"), unknown("b")]),
        ("[[1], [2]] (b)", [value("[[1], [2]]"), unknown("b")]),
        ("p[1, 2] * a b", [value("p[1, 2] * a"), unknown("b")]),
        ("actual_TCP_pose: [1, 2] b", [value("actual_TCP_pose: [1, 2]"), unknown("b")]),
        ("a*p[1, 2]", [unknown("a"), value("a*p[1, 2]")]),
        ("b a @ p[1, 2]", [unknown("b"), unknown("a"), value("a @ p[1, 2]")]),
        (f"{'k' * 40}*p[1, 2]", [unknown("k" * 40), value(f"{'k' * 29}*p[1, 2]")]),
        (f"{'k' * 90}*p[1, 2]", [unknown("k" * 90), value(f"{'k' * 29}*p[1, 2]")]),
        ("posx (1, 2) b", [value("posx (1, 2)"), unknown("b")]),
        ("pose_add(a, b)", [value("pose_add(a, b)", "pose_add")]),
        ("MoveLinRelTrf(1)", [move("MoveLinRelTrf", "MoveLinRelTrf(1)")]),
        ("set_tool_position(1)", [move("set_tool_position", "set_tool_position(1)")]),
        ('add_tcp("pen", [1]) b', [("tool", "add_tcp", "([1])", "", False), unknown("b")]),
        ("config_tool([1])", [("tool", "config_tool", "([1])", "", False)]),
        ("a = 1 b", [assigned("a", "1"), unknown("b")]),
        ("a = 1 + 2 b", [assigned("a", "1 + 2"), unknown("b")]),
        ("a = 1+ 2 b", [assigned("a", "1+ 2"), unknown("b")]),
        ("a += 1", [assigned("a", "a += 1")]),
        ("a := 1", [assigned("a", "1", language="rapid")]),
        ("a = d2r(1)", [assigned("a", "deg2rad(1)")]),
        ("a = posx(1)", [assigned("a", "posx(1)")]),
        ("code = arm.set_position(1)", [move("set_position", "arm.set_position(1)")]),
        ("code = moveL (a)", [move("moveL", "moveL (a)")]),
        ("blink(a=1, b=2)", [unknown("blink"), unknown("1"), unknown("2")]),
        ('a = "pen"', [unknown("a"), unknown("pen")]),
        ('tool1 = "pen"', [assigned("tool1", '"pen"', "tool")]),
        ('UFRAME_NUM = "jig"', [assigned("UFRAME_NUM", '"jig"', "frame")]),
        ("tooldata pen:=a", [assigned("pen", "a", "tool", "rapid")]),
        ("wobjdata jig:=a", [assigned("jig", "a", "frame", "rapid")]),
        ("$VEL.CP = 2 b", [unknown("b")]),
        ("BAS(#TOOL, 3)", [assigned("$TOOL", "TOOL_DATA[3]", "tool")]),
    ],
)
def test_the_statements_of_a_program(code, statements):
    assert list(find_statements(code)) == statements


@pytest.mark.parametrize("before", ["", ")))", "(())"])
def test_brackets_may_be_thirty_deep(before):
    assert list(find_statements(before + "(" * 30)) == []
    with pytest.raises(core.InputError, match="too many brackets"):
        list(find_statements(before + "(" * 31))


@pytest.mark.parametrize(("text", "end"), [("a(b)c", 4), ("a([b]{c})d", 9), ("a(b", 3), ("ab(c)", 2)])
def test_where_a_bracket_closes(text, end):
    assert closing(text, 1) == end


@pytest.mark.parametrize(
    ("text", "parts"),
    [("", []), ("a", ["a"]), ("a,b,c,d", list("abcd")), ("a, [b, c],, d, ", ["a", "[b, c]", "", "d"])],
)
def test_commas_part_what_is_outside_brackets(text, parts):
    assert split_commas(text) == parts


@pytest.mark.parametrize(
    ("text", "items"),
    [
        *((text, ["a", "b"]) for text in ("[a,b]", "(a,b)", "{a,b}")),
        *((text, None) for text in ("", "a", "[a", "[[a]", "[a][b]", "a[b]")),
        ("[]", []),
    ],
)
def test_only_one_whole_list_has_items(text, items):
    assert items_of(text) == items


def test_a_list_may_be_long():
    assert items_of(f"[{'1,' * 200}1]") == ["1"] * 201
