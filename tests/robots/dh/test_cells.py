"""What a written table's cells come to: joints, units, limits, a base and a tool."""

import numpy as np
import pytest

import robots
from core.model.kinematics.lengths import named_lengths
from robots.dh.convention import convention_in
from robots.dh.header import Column, has_khalils_order, read_header, read_heading
from robots.dh.joint_variable import find_variable
from robots.dh.table import DhTable, Unstated
from tests.robots.dh.reading import arm_of, refusal, rows_in, short

HEAD = "a,alpha,d,theta"


@pytest.mark.parametrize(
    ("heading", "meaning"),
    [
        ("a" + " " * 59, ("a", None, False, None)),
        ("a_i/mm", ("a", "mm", False, None)),
        ("d, cm", ("d", "cm", False, None)),
        ("d (x)", ("d", None, False, None)),
        ("d (i)", ("d", None, False, None)),
        ("d (i - 1)", ("d", None, True, None)),
        ("Link twist (alpha) [deg]", ("alpha", "deg", False, None)),
        ("Link offset d (mm)", ("d", "mm", False, None)),
        ("joint angle (a)", ("a", None, False, None)),
        ("link a d", (None, None, False, None)),
        ("d,", (None, None, False, None)),
        ("of the", (None, None, False, None)),
        ("mass (mm)", (None, None, False, None)),
        ("ϕ", ("phi", None, False, None)),
    ],
)
def test_the_unit_and_the_subscript_of_a_heading(heading, meaning):
    column = read_heading(heading)
    assert (column.key, column.unit, column.previous, column.unknown_unit) == meaning


def test_a_long_heading_is_cut_and_means_nothing():
    assert read_heading("x" * 70) == Column("x" * 60, None, None, False, None, False)


@pytest.mark.parametrize(
    ("headings", "is_khalils"), [("j alpha d theta r", True), ("alpha d r theta", False), ("d alpha theta r", False)]
)
def test_khalils_order(headings, is_khalils):
    assert has_khalils_order(headings.split()) == is_khalils


def test_khalils_table_is_modified():
    assert DhTable("sigma,alpha,d,theta,r\n0,1,2,3,4").convention == "modified"


def test_an_offset_beside_d_stands_in_for_nothing():
    assert read_header(["a", "d", "offset"])[2] == Column("offset", "offset", stands_in=False)


def test_only_the_start_of_a_long_sentence_may_state_the_convention():
    assert convention_in(" " * 397 + "MDH") == "modified"
    assert convention_in(" " * 398 + "MDH") is None


@pytest.mark.parametrize(
    ("cell", "variable"),
    [
        ("d3 + d2", ("d2", "d3 +0", False)),
        ("(1) + d2", ("d2", "(1) +0", False)),
        ("1) + d2", None),
        ("5 - d2", None),
        ("d2 / 2", None),
        ("q12", ("q12", "0", True)),
    ],
)
def test_the_variable_of_a_slide_in_row_2(cell, variable):
    assert find_variable(cell, "d", 2) == variable


def test_with_no_row_given_no_numbered_variable_is_preferred():
    assert find_variable("d2 + d1", "d").name == "d2"


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        (f"{HEAD}\n1,0,0,q1\n1,0,d1 + d2,0", "RP"),
        (f"{HEAD}\n1,0,d2 + d1,0\n1,0,0,0", "PR"),
        (f"{HEAD}\n1,0,0,q\n1,0,0,q", "RR"),
        (f"{HEAD}\nL1,0,0,0\n1,0,d2,0", "RR"),
        (f"{HEAD}\nL1,0,0,q1\n1,0,d2,0", "RP"),
        (f"{HEAD}\n1,0,0,0\n1,0,d2,0", "RP"),
        ("a = [1, 1]\nalpha = [0, 0]\nd = [0, d2]", "RR"),
        ("a = [1, 1]\nalpha = [0, 0]\nd = [0, d2]\ntheta = [q1, 0]", "RP"),
        ("d2 = 5\na = [1, 1]\nalpha = [0, 0]\nd = [0, d2]\ntheta = [q1, 0]", "R"),
        ("a,alpha,d,type\n1,0,0,1\n1,0,0,0\n1,0,0,2", "PR"),
        ("link,a,alpha,d\nA,1,0,0\nB prismatic,1,0,0", "RP"),
        ("a,alpha,d,notes\n1,0,0,Prismatic joint\n1,0,0,2 (P)", "PR"),
        ("a,alpha,d,sort\n1,0,0,prismatic", "R"),
        ("a,alpha,d,type,notes\n1,0,0,R,prismatic", "R"),
        ("i,a,alpha,d\n4,1,0,0\n5,1,0,0", "RR"),
        ("i,a,alpha,d\n4,1,0,0\n4a,1,0,0\n9,1,0,0", "RRR"),
        ("i,a,alpha,d\n300,1,0,0\n301,1,0,0", "RR"),
    ],
    ids=short,
)
def test_which_joints_turn_and_which_slide(text, kinds):
    arm = arm_of(text, lengths=dict.fromkeys(DhTable(text).unvalued, 0.1), without_leftovers=True)
    assert "".join("RP"[joint.prismatic] for joint in arm.joints) == kinds


def unmarked(line, number):
    return (
        f"line {line}: no joint variable is marked, as it is in other rows; write θ{number} or q{number}. "
        "A fixed row can only come before or after the joints"
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{HEAD}\n1,0,0,q1\n1,0,0,0\n1,0,0,q3\n1,0,0,q4", unmarked(3, 2)),
        (f"{HEAD}\n1,0,0,0\n1,0,0,q1\n1,0,0,q2\n1,0,0,0\n1,0,0,q4", unmarked(5, 4)),
        (f"{HEAD}" + "\n1,0,0,q" * 8 + "\n1,0,0,0\n1,0,0,q", unmarked(10, 9)),
        (
            f"{HEAD}" + "\n1,0,0,q" * 7 + "\n1,0,0,q9" * 2,
            "line 10: “q9” is the variable of line 9 too; each joint needs its own",
        ),
        (f"{HEAD}\n1,0,0,2*q1", "line 2: in “2*q1” the joint's variable must simply be added, as in q1 + 90"),
        (f"{HEAD},type\n1,0,q1,0,R", "line 2: the type is “R”, but the variable is in d"),
        (
            f"{HEAD},min,max\n1,0,0,q1,,\n1,0,0,0,0,pi",
            "line 3: the row has no joint variable, so its max of “pi” cannot be used",
        ),
        ("a,alpha [mm],d\n1,0,0", "“alpha [mm]” is in mm, but alpha is an angle"),
        ("a,alpha,d,?\n1,0,0,0", "the header has no column for theta; is “?” meant to be it?"),
        ("a,alpha,d,é\n1,0,0,0", "the header has no column for theta; is “é” meant to be it?"),
        ("a,alpha,d,xxxeta_of_it\n1,0,0,0", None),
        ("a,alpha,d,xxthet_of_it\n1,0,0,0", "the header has no column for theta; is “xxthet_of_it” meant to be it?"),
        ("a,alpha,d,xxxtheta\n1,0,0,0", None),
        (f"{HEAD},é\n1,0,0,0,0", None),
        ("a,alpha,d\n1,x,0", "line 2, alpha: “x” is not a number"),
    ],
    ids=short,
)
def test_a_faulty_cell_or_heading_is_named(text, words):
    if words:
        assert refusal(text) == words
    else:
        DhTable(text)


@pytest.mark.parametrize(
    ("text", "lacks", "unit"),
    [
        ("a,alpha,d\n0,0,0", [], None),
        ("a,alpha,d\n-1,0,0", ["length_unit"], None),
        ("a,alpha,d\n0,1,0", ["angle_unit"], None),
        ("a,alpha,d\n1 mm,pi/2,0", [], None),
        ("a,alpha,d\npi,0,0", ["length_unit"], None),
        ("a [cm],alpha,d\n1,0,1", ["length_unit"], "cm"),
        ("a,alpha,d [cm]\n0,0,1", [], "cm"),
        ("a [in],alpha,d [cm]\n1,0,1", [], "in"),
        ("a,alpha [rad],d\n0.1,0,0", ["length_unit"], None),
        ("a = [0.1]\nalpha = [0]\nd = [0]", ["length_unit"], None),
        ("h = 5\na = [h]\nalpha = [0]\nd = [0]", ["length_unit"], None),
        ("RevoluteDH(a=-5.0, d=0.5)", ["length_unit"], None),
        ("RevoluteDH(a=4, d=0.5)", [], "m"),
        ("RevoluteDH(a=4, d=1)", ["length_unit"], None),
        ("RevoluteDH(a=3, alpha=0.5)", ["length_unit"], None),
        ("RevoluteDH(a=1, alpha=6, offset=pi)", [], "m"),
        ("RevoluteDH(a=1, d=-1)", [], "m"),
        ("RevoluteDH(alpha=1)", [], None),
    ],
    ids=short,
)
def test_a_unit_is_asked_for_only_where_it_matters(text, lacks, unit):
    table = DhTable(f"# Standard DH\n{text}")
    assert (table.lacks, table.length_unit) == (lacks, unit)


def test_limits_and_rates_are_in_the_unit_of_the_joints_variable():
    text = "a,alpha,d [cm],theta [rad],offset,min,max,speed\n0,0,0,q1,0.5,-1,2,-\n0,0,q2+3,0,4,1,20,50\n0,0,1,0,0,0,0,0"
    arm = arm_of(text)
    assert arm.limits == pytest.approx(np.array([[-1, 2], [0.01, 0.2]]))
    assert [(j.theta, j.d, j.max_speed) for j in arm.joints] == [(0.5, 0, None), (0, pytest.approx(0.07), 0.5)]


def test_a_column_with_a_unit_of_its_own_keeps_it():
    text = "a,alpha,d,theta [rad],min [deg],max [deg]\n0,0,0,q1,-90,180"
    assert arm_of(text).limits == pytest.approx(np.array([[-np.pi / 2, np.pi]]))
    assert DhTable("Standard DH\na,alpha,d,theta [deg]\n0,5,0,0").lacks == ["angle_unit"]


def test_one_limit_is_not_enough():
    with pytest.raises(robots.FileError, match=r"^line 2: give both limits, or neither$"):
        arm_of(f"{HEAD},min,max\n1,0,0,q1,-5,")


def test_an_offset_adds_to_the_joints_own_variable():
    assert rows_in("a,alpha,d,type,offset\n1,0,20,R,5\n1,0,20,P,5") == [[1, 0, 20, 5], [1, 0, 25, 0]]


@pytest.mark.parametrize(
    ("text", "a"),
    [
        ("a;alpha;d\n1,200;0;0", 1.2),
        ("a|alpha|d\n1.200|0|0", 1.2),
        ("a;alpha;d\n1,200;0;0.5", 1200),
        ("a;alpha;d\n1.200;0;1.234,5", 1200),
        ("a;alpha;d\n1,200;0;1.234,5", 1.2),
        ("a;alpha;d\n1,200 cm;0;0.5", 12000),
        ("a [in];alpha;d\n1,000;0;0.5", 25400),
        ("a;alpha;d\n1.200;0,5;0.5", 1.2),
        ("a|alpha|d\n7|1,200|0", 7),
        ("a = [1.234]\nalpha = [0]\nd = ['0,5']", 1.234),
    ],
    ids=short,
)
def test_a_mark_before_three_digits_is_settled_by_the_other_numbers(text, a):
    assert rows_in(text)[0][0] == a


@pytest.mark.parametrize(
    ("text", "cell", "advice"),
    [
        ("a;alpha;d\n1.200;0;0", "1.200", "1200, or 1.2000"),
        ("a;alpha;d\n1,200 m;0;0.5", "1,200 m", "1200, or 1,2000"),
        ("a [m];alpha;d\n1,200;0;0.5", "1,200", "1200, or 1,2000"),
    ],
)
def test_a_mark_that_nothing_settles_is_refused(text, cell, advice):
    assert refusal(text) == f"line 2, a: “{cell}” may hold a thousands separator; write {advice}"


@pytest.mark.parametrize(("convention", "position"), [("standard", [0.5, -0.2, 0.1]), ("modified", [0.5, -0.1, -0.2])])
def test_named_lengths_in_fixed_rows_move_the_base_and_the_tool(convention, position):
    fixed = "h,90,h,0\n4*h,90,2*h,0\n"
    arm = DhTable(f"{HEAD}\n{fixed}0,0,0,q1\n{fixed}").to_arm("Arm", convention, "m", "deg", {"h": 0.1})
    assert np.array([arm.base[:3, 3], arm.tool[:3, 3]]) == pytest.approx(np.array([position, position]))
    assert named_lengths(arm) == {"h": 0.1}


def test_a_length_that_is_given_takes_the_place_of_the_programs_own():
    text = "h = 5\nspare = 7\na = [h]\nalpha = [0]\nd = [0]"
    assert (rows_in(text), rows_in(text, lengths={"h": 0.02})) == ([[5, 0, 0, 0]], [[20, 0, 0, 0]])


@pytest.mark.parametrize("value", ["1e99", "np.inf"])
def test_a_length_whose_value_is_too_large_is_asked_for(value):
    assert DhTable(f"h = {value}\nk = 2\na = [h]\nalpha = [0]\nd = [k]").unvalued == ["h"]


@pytest.mark.parametrize(
    ("answers", "words"),
    [
        ({}, "the table does not state its convention or length unit, or a value for h"),
        ({"convention": "standard", "length_unit": "m"}, "the table does not state a value for h"),
        ({"length_unit": "m", "lengths": {"h": 1}}, "the table does not state its convention"),
    ],
)
def test_all_that_is_unstated_is_named_at_once(answers, words):
    with pytest.raises(Unstated) as caught:
        DhTable("a,alpha,d\n1,0,h").to_arm("Arm", **answers)
    assert str(caught.value) == words


@pytest.mark.parametrize(
    ("answers", "words"),
    [({"length_unit": "ft"}, "'ft'; use one of mm, cm, m, in"), ({"angle_unit": "gon"}, "'gon'; use one of deg, rad")],
)
def test_an_unknown_unit_is_refused(answers, words):
    with pytest.raises(robots.FileError, match=f"^unknown unit {words}$"):
        arm_of("a,alpha,d\n1,0,0", **answers)


@pytest.mark.parametrize("header", ["a(i-1),alpha,d", "a,alpha(i-1),d"])
def test_either_subscript_makes_a_table_modified(header):
    table = DhTable(f"{header}\n0,0,0")
    assert table.to_arm("Arm").convention == table.to_arm("Arm", "modified").convention == "modified"
    with pytest.raises(robots.FileError, match="modified DH and not standard"):
        table.to_arm("Arm", "standard")


def test_a_title_gives_way_to_the_convention_that_is_asked_for():
    assert DhTable("Modified DH\na,alpha,d\n0,0,0").to_arm("Arm", "standard").convention == "standard"


def test_the_fault_of_an_old_file_is_that_of_the_code_page_with_a_table():
    with pytest.raises(robots.FileError, match=r"^line 1: the header has no column for a$"):
        DhTable.from_bytes("α,θ,d\n0,0,0".encode("cp1253"))
    with pytest.raises(robots.FileError, match="no header was found"):
        DhTable.from_bytes(b"nothing")


def test_a_text_may_be_a_megabyte_long(monkeypatch):
    text = "a,alpha,d\n1,0,0"
    monkeypatch.setattr(robots.files, "MEGABYTE", len(text))
    assert rows_in(text) == [[1, 0, 0, 0]]
    assert refusal(text + "\n") == "the text is longer than the limit of 1 MB"
