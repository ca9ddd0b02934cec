"""Which columns are the time and the joints, and what follows from that choice."""

from dataclasses import replace

import pytest

import robots
from robots.logs.grid import find_grid
from robots.logs.layout import LogLayout, columns_of_values, joint_candidates, ticks_evenly
from robots.logs.values import read_log
from tests.robots.logs.test_notes import ANSWERS, HEAD, ROWS, SLIDING, TWO, counting, layout_of, read
from tests.support import table_arm

THREE = table_arm([(0.3, 0, 0)] * 3)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "log.csv"


def named(*names):
    return replace(TWO, joints=[replace(joint, name=name) for joint, name in zip(TWO.joints, names, strict=True)])


def under(heading):
    """With two rows, which have 10, 11, 12 and so on, and then 20, 21, 22."""
    return "\n".join([heading, *(",".join(str(x + i) for i in range(heading.count(",") + 1)) for x in (10, 20))])


@pytest.mark.parametrize(
    ("text", "time", "joints", "is_placed", "is_doubted"),
    [
        ("0,1\n1,2", None, (0, 1), True, False),
        ("0,5,6\n1,5,6", 0, (1, 2), True, False),
        ("0,5,6,7\n1,5,6,7", 0, (1, 2), False, True),
        ("0,5,6\n1,5,6\n2,5,6\n1.5,5,6", None, (0, 1), False, True),
        ("0,5,6\n0,5,6\n0,5,6\n1,5,6", None, (0, 1), False, True),
        (counting(6, lambda i: f"{min(i, 3) / 10},5,6"), 0, (1, 2), True, False),
        (counting(6, lambda i: f"{min(i, 2) / 10},5,6"), None, (0, 1), False, True),
        ("10:00:00,5,6\n-,5,6\n-,5,6", 0, (1, 2), True, False),
        ("a,b" + ROWS, 0, (1, 2), False, True),
        ("a,b,c,d" + ROWS, 0, (1, 2), False, True),
        ("Ready" + ROWS, 0, (1, 2), True, False),
        ("a,b\nReady" + ROWS, 0, (1, 2), True, False),
        ("Ready\nSteady\na,b" + ROWS, 0, (1, 2), False, True),
        ("7 8\n0 1 3\n1 1 3", 0, (1, 2), True, False),
        ("!a b\n0 1 3\n1 1 3", 0, (1, 2), False, True),
        ("# elbow wrist\n0 1 3\n1 1 3", 0, (1, 2), False, True),
        (counting(12, lambda i: f"{i * i},5,{i}"), 0, (1, 2), True, True),
        (counting(12, lambda i: f"{i * i},{i},5"), 0, (1, 2), True, False),
        (counting(12, lambda i: f"10:00:{i:02},5,{i}"), 0, (1, 2), True, False),
        (counting(12, lambda i: f"{i * i},{i}"), None, (0, 1), True, False),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_with_no_headings_a_first_column_that_mostly_rises_is_the_time(path, text, time, joints, is_placed, is_doubted):
    layout = layout_of(path, text)
    assert (layout.time, layout.joints, layout.is_placed, bool(layout.doubt)) == (time, joints, is_placed, is_doubted)


def test_it_is_the_last_of_the_joints_that_may_be_the_time(path):
    assert "last column rises evenly" in layout_of(path, counting(12, lambda i: f"{i * i},5,6,{i}"), THREE).doubt


@pytest.mark.parametrize(
    ("step", "wobble", "is_even"),
    [(100, 0.4, True), (100, 0.6, False), (0.1, 0.002, False), (0, 0, False), (-1, 0, False)],
)
def test_a_column_ticks_evenly_if_its_steps_agree_to_a_hundredth(path, step, wobble, is_even):
    grid = layout_of(path, counting(15, lambda i: f"{i * step + wobble * (i == 5)},5")).grid
    assert ticks_evenly(grid, 0) == is_even


@pytest.mark.parametrize(
    ("heading", "time", "joints"),
    [
        ("duration,q1,q2", 0, (1, 2)),
        ("q1,duration,q2", None, (0, 2)),
        ("count,q1,q2", None, (1, 2)),
        ("lap,q1,q2", None, (1, 2)),
        ("solve_time,t,q1,q2", 1, (2, 3)),
        ("t_ms,wall_time_s,q1,q2", 0, (2, 3)),
        ("t_ms,solve_time_s,q1,q2", 0, (2, 3)),
        ("t,q1,q2,actual_q1,actual_q2", 0, (3, 4)),
        ("t,cmd_q1,cmd_q2,q1,q2", 0, (3, 4)),
        ("t,q1,q2,pos1,pos2", 0, (3, 4)),
        ("q2,q1,t", 2, (1, 0)),
        ("t,velocity_j1,velocity_j2,q1,q2", 0, (3, 4)),
        ("t,tcp_a1,tcp_a2,q1,q2", 0, (3, 4)),
    ],
)
def test_the_columns_that_the_headings_choose(path, heading, time, joints):
    layout = layout_of(path, under(heading))
    assert (layout.time, layout.joints, layout.doubt, layout.is_placed) == (time, joints, "", True)


def test_a_clock_is_the_time_under_any_heading(path):
    assert layout_of(path, "solve_time,when,q1,q2\n1,10:00:00,1,2\n1,-,1,2").time == 1


def test_the_joints_very_names_come_first_unless_one_is_there_twice(path):
    arm = named("speed", "x")
    assert layout_of(path, under("t,q1,q2,x,speed"), arm).joints == (4, 3)
    assert layout_of(path, under("t,q1,q2,x,speed,x"), arm).joints == (1, 2)
    assert layout_of(path, under("t,q1,q2,x"), arm).joints == (1, 2)


@pytest.mark.parametrize(
    ("heading", "doubt", "joints", "is_placed"),
    [
        ("foo,bar,t,vel", "The headings are not those of Test arm's 2 joints: foo, bar.", (0, 1), True),
        ("vel,foo,t", "The headings are not those of Test arm's 2 joints: vel, foo.", (0, 1), False),
        ("t,vel,foo,bar,baz", "The headings are not those of Test arm's 2 joints: foo, bar, baz.", (1, 2), False),
        ("t,x,y", "The headings are not those of Test arm's 2 joints: x, y.", (1, 2), False),
        ("x,y,z,elbow", "The headings are not those of Test arm's 2 joints: x, y, z, elbow.", (0, 1), False),
        ("x,y,z,foo,actual_bar", "The headings are not those of Test arm's 2 joints: foo, actual_bar.", (3, 4), True),
        ("x,y,z,foo,bar,baz", "The headings are not those of Test arm's 2 joints: foo, bar, baz.", (0, 1), False),
        ("a1,a2,j1,j2", "The names fit Test arm in two ways: joint 1 could be “a 1” or “j 1”.", (0, 1), False),
        ("foo (mm),bar", "The headings are not those of Test arm's 2 joints: foo (mm), bar.", (0, 1), True),
    ],
)
def test_headings_that_are_not_the_joints_are_a_question(path, heading, doubt, joints, is_placed):
    layout = layout_of(path, under(heading))
    assert (layout.doubt, layout.joints, layout.is_placed) == (doubt, joints, is_placed)


def test_a_joint_may_be_called_t_unless_that_is_the_time(path, ur5e):
    layout = layout_of(path, under("time,S,L,U,R,B,T"), ur5e)
    assert (layout.time, layout.joints, layout.doubt) == (0, (1, 2, 3, 4, 5, 6), "")
    assert layout_of(path, under("t,S,L,U,R,B,spare"), ur5e).doubt.startswith("The headings are not those")


def test_three_coordinates_are_a_pose(path):
    with pytest.raises(robots.FileError, match=r"poses of the tool \(x, y, z\)"):
        layout_of(path, under("t,x,y,z,foo"))


@pytest.mark.parametrize(
    ("arm", "text", "doubt"),
    [
        (named("swing", "lift"), under("field.position0,field.position1"), "This ROS log has no names"),
        (named("lift", "swing"), under("field.position0,field.position1"), ""),
        (named("swing", "lift"), under("position0,position1"), ""),
        (named("swing", "lift"), under("field.q0,field.q1"), ""),
        (named("elbow", "tip"), "# elbow, wrist\n" + under("elbow,tip"), ""),
        (named("lift", "swing"), "# elbow, wrist\n" + under("lift/position,swing/position"), ""),
        (TWO, "# shoulder, elbow, wrist\n" + under("q1,q2"), "Line 1 names joints"),
        (TWO, "a,b,c,q1,q2\nshoulder,elbow,wrist,1,2\non,on,on,1,2", "The rows name joints (shoulder, elbow, wrist)"),
    ],
)
def test_the_order_is_doubted_only_of_joints_that_are_known_by_number(path, arm, text, doubt):
    layout = layout_of(path, text, arm)
    assert (layout.doubt[: len(doubt) or None], layout.is_placed) == (doubt, not doubt)


def test_the_columns_that_could_be_joints(path):
    grid = layout_of(path, "t,q1,side,later,vel,q2\n0,1,left,,3,4\n1,1,left,,3,4").grid
    assert (columns_of_values(grid), joint_candidates(grid)) == ([0, 1, 3, 4, 5], [1, 3, 5])
    assert joint_candidates(layout_of(path, "0,,1,2\n1,,1,2").grid) == [0, 2, 3]


def test_columns_that_are_chosen_by_hand_are_placed_and_are_counted_as_the_sliders_count(path):
    layout = LogLayout(layout_of(path, HEAD + ROWS).grid, TWO, 0, (2, 1))
    assert (layout.doubt, layout.is_placed, layout.is_pendants) == ("", True, False)


def test_only_an_arm_with_coupled_joints_has_a_pendant_that_counts_otherwise(path, ur5e):
    assert not layout_of(path, under("J1,J2,J3,J4,J5,J6"), ur5e).is_pendants
    assert not layout_of(path, under("J1,J2")).is_pendants


@pytest.mark.parametrize(
    ("heading", "time", "joints", "notes"),
    [
        ("t,q1,q2", None, (1, 2), ["Not used: t."]),
        ("stamp,q1,q2", None, (1, 2), ["Not used: stamp."]),
        ("t,q1,q2,ms,header.stamp,x", 0, (1, 2), []),
        ("t,q1,q2,sim_time,wall_time", 0, (1, 2), ["Not used: sim_time, wall_time."]),
        ("t,actual_q1,actual_q2,cmd_q1,actual_hand", 0, (1, 2), ["Not used: actual_hand."]),
        ("t,q1,cmd_q2,cmd_q1", 0, (1, 2), []),
        (
            "t,cmd_q1,q2,cmd_q2",
            0,
            (1, 2),
            ["These are the values that were commanded, and not measured ones.", "Not used: cmd_q2."],
        ),
    ],
)
def test_the_columns_that_a_choice_leaves_out(path, heading, time, joints, notes):
    assert replace(layout_of(path, under(heading)), time=time, joints=joints).notes == notes


def test_a_joint_that_rises_evenly_is_not_remarked_on_under_a_heading_or_beside_a_time(path):
    assert layout_of(path, "q1,q2\n" + counting(12, lambda i: f"{i},5")).notes == []
    assert layout_of(path, counting(12, lambda i: f"{i},{i},5")).notes == []


def test_two_lines_before_the_rows_are_counted(path):
    notes = layout_of(path, f"One\nTwo\n{HEAD}{ROWS}").notes
    assert notes == ["Line 1, “One”, and 1 more before the rows were not read."]


@pytest.mark.parametrize(
    ("heading", "joints", "words"),
    [
        ("t,q1,q2", (0, 0), "“t” is chosen twice"),
        ("t,q1,q2 (deg)", (1, 2), r"“q2 \(deg\)” is in deg, but that joint of Test arm needs a unit of length"),
        ("t,q1,lag (s)", (1, 2), r"“lag \(s\)” is in s, but that joint of Test arm needs a unit of length"),
    ],
)
def test_a_choice_that_cannot_be_right_is_refused(path, heading, joints, words):
    layout = LogLayout(layout_of(path, under(heading)).grid, SLIDING, 0, joints)
    with pytest.raises(robots.FileError, match=words):
        read_log(path, layout, ANSWERS)


@pytest.mark.parametrize(
    ("text", "notes"),
    [
        ("t q1 q2\n0 10 20\n1 11 21\nt q1 q2\n2 12 22", ["Line 4 has no values that can be placed, and is left out."]),
        (f"{HEAD}{ROWS}\n2,12,22\n-,-,-", ["Line 5 has an empty or NaN cell, and is left out."]),
        (
            f"{HEAD},mode\n0,10,20,on\n1,11,21,on\n2,12,22,on\n3,,23,on",
            ["Line 5 has an empty or NaN cell, and is left out."],
        ),
        (f"{HEAD},vel\n0,10,20,1\n1,11,21,1\n2,12,22,1\n3,13,23", ["Line 5 has too few cells, and is left out."]),
    ],
)
def test_a_row_that_is_left_out_says_why(path, text, notes):
    log = read(path, text)
    assert (log.times.tolist(), log.notes) == ([0, 1, 2], notes)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{HEAD}{ROWS}\n2,1,2,,4", "line 4: there are more cells than headings"),
        (f"{HEAD}{ROWS}\nt,q1,q2,q3", "line 4 has other headings than the rows before it"),
        (f"{HEAD}{ROWS}\n2,1e30,1\n3,1,1e31", r"line 4, q1 \(deg\): 1e\+30 is too large"),
        (f"{HEAD}\n0,1,2", "a recording needs at least two rows"),
        (f"{HEAD}\n0,1,", r"q2 \(deg\) has no value in any row"),
        ("t;q1;q2;q3\n0;1;2;3\n1;1,5;2,5;3.5", "line 3 has both “1,5” and “3.5”"),
        ("t;q1;q2;q3\n0;1;2;3\n1;1,5;2.5;3.5", "line 3 has both “1,5” and “2.5”"),
    ],
)
def test_a_refusal_names_the_first_cell_at_fault(path, text, words):
    with pytest.raises(robots.FileError, match=words):
        read(path, text, THREE if ";" in text else TWO)


def test_a_file_that_has_lost_its_rows_since_its_columns_were_chosen_is_refused(path):
    layout = layout_of(path, HEAD + ROWS)
    path.write_text(HEAD, "utf-8")
    with pytest.raises(robots.FileError, match="at least two rows"):
        read_log(path, layout, {})


def test_a_column_that_no_row_reaches_has_no_values(path):
    path.write_text("1,0,,elbow,wrist,5\n2,0,,elbow,wrist,6", "utf-8")
    grid = find_grid(path.read_text("utf-8"))
    assert [row[5:] for row in grid.sample] == [["5", ""], ["6", ""]]
    with pytest.raises(robots.FileError, match="at least two rows"):
        read_log(path, LogLayout(grid, TWO, 0, (5, 6)), ANSWERS)
