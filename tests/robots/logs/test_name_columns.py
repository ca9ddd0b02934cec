"""Logs whose rows have the joints' names beside their positions."""

import pytest

from robots.logs.grid import find_grid
from robots.logs.name_columns import ros2_headings

JOINT_STATE = "t,name0,name1,position0,position1"


def records(*lines):
    """Each with its first line, and with its joints under their bare names."""
    grid = find_grid("\n".join(lines))
    headings = [heading.replace("/position", "") for heading in grid.headings]
    return [
        (number, " ".join(f"{heading}={cell}" for heading, cell in zip(headings, cells, strict=False) if cell))
        for number, cells in grid.rows(list(lines))
    ]


@pytest.mark.parametrize(
    ("heading", "row", "headings", "is_joint_state"),
    [
        (JOINT_STATE, "0,a,b,1,2", "t a/position b/position", True),
        ("name0,name1,name2,pos0,pos1,pos2", "a,b,c,1,2,3", "a/position b/position c/position", True),
        ("t,name,position", "0,a,1", "t a/position", False),
        ("header.stamp,name,position", "0,a,1", "header.stamp a/position", True),
        ("t,name0,pos0,name1,pos1", "0,a,1,b,2", "t a/position b/position", False),
        ("t,pos0,pos1,name0,name1", "0,1,2,a,b", "t a/position b/position", False),
        ("t,name0,name1,load,pos0,pos1", "0,a,b,9,1,2", "t load a/position b/position", False),
        ("t,name,actual_pos,target_pos", "0,a,1,2", "t a/position", False),
        ("t,name,pos,actual_pos", "0,a,1,2", "t a/position", False),
        ("t,name,target_pos", "0,a,1", "t a/position", False),
        ("t,name,pos0,pos1", "0,a,1,2", "t name pos0 pos1", False),
        ("t,name,actual_pos0,actual_pos1", "0,a,1,2", "t name actual_pos0 actual_pos1", False),
        ("t,name0,name1,pos", "0,a,b,1", "t name0 name1 pos", False),
        ("t,name,pos", "0,7,1", "t name pos", False),
    ],
)
def test_names_head_the_positions_if_there_is_one_for_each(heading, row, headings, is_joint_state):
    grid = find_grid(f"{heading}\n{row}\n{row}")
    assert (grid.headings, grid.is_joint_state) == (headings.split(), is_joint_state)


def test_the_unit_is_that_of_the_first_position():
    assert find_grid("name0,pos0 (deg),name1,pos1" + "\na,1,b,2" * 2).headings[0] == "a/position (deg)"


def test_a_record_ends_when_a_joint_comes_again_or_the_time_changes():
    lines = ["5,x,a,1", "5,y,b,2", "5,x,a,3", "6,x,b,4", "4,x,a,5"]
    assert records("t,mode,joint,pos", *lines) == [
        (2, "t=5 mode=y a=1 b=2"),
        (4, "t=5 mode=x a=3"),
        (5, "t=6 mode=x b=4"),
        (6, "t=4 mode=x a=5"),
    ]


@pytest.mark.parametrize("line", ["2,a", "2,a,3,4"])
def test_a_line_with_a_cell_too_few_or_too_many_gives_nothing(line):
    found = records("t,joint,pos", "0,a,1", "1,a,2", line, "3,a,4")
    assert sorted(found) == [(2, "t=0 a=1"), (3, "t=1 a=2"), (4, ""), (5, "t=3 a=4")]


def test_rows_may_all_end_in_a_comma():
    assert records("t,joint,pos", "0,a,1,", "1,a,2,") == [(2, "t=0 a=1"), (3, "t=1 a=2")]


@pytest.mark.parametrize(
    ("line", "found"),
    [
        ("2,b,a,5,6", "t=2 a=6 b=5"),
        ("2,b,5", "t=2 b=5"),
        ("2,b,a,5,6,0,0", "t=2 a=6 b=5"),
        ("2,b,a,5,6,,", "t=2 a=6 b=5"),
        ("2,c,b,a,5,6,7", "t=2 b=6 a=7"),
        ("2,c,b,a,5,6,7,0,0,0", "t=2 b=6 a=7"),
        ("2,c,b,a,5,6,7,0", ""),
        ("2,b,a,5,6,0", ""),
        ("2,b,a,5", ""),
        ("2,b,a,,", ""),
        ("2,b,", ""),
        ("2,b,a", ""),
        ("2,5,6", ""),
        ("2,a,a,5,6", ""),
    ],
)
def test_a_joint_state_is_read_if_each_of_its_lists_is_whole(line, found):
    assert dict(records(JOINT_STATE, "0,a,b,1,2", "1,a,b,3,4", line))[4] == found


@pytest.mark.parametrize(
    ("more", "cells"), [("load", "9"), ("load,volts,amps", "9,9,9"), ("effort0,effort1,x", "0,0,9")]
)
def test_columns_after_a_joint_states_lists_are_in_none_of_them(more, cells):
    found = records(f"{JOINT_STATE},{more}", f"0,a,b,1,2,{cells}", f"1,a,b,3,4,{cells}")
    assert found == [(2, "t=0 a=1 b=2"), (3, "t=1 a=3 b=4")]


@pytest.mark.parametrize(
    ("row", "count"), [("1,2,base,a,5", 1), ("1,2,,a,b,5,6", 2), ("1.5,2,,a,5", 0), ("1,2.5,,a,5", 0), ("1,2,,5,a", 0)]
)
def test_a_ros_2_row_has_a_stamp_of_two_whole_numbers_a_frame_and_then_names(row, count):
    lists = ["name0", "name1"][:count] + ["position0", "position1"][:count]
    expected = ["header.stamp.sec", "header.stamp.nanosec", "header.frame_id", *lists]
    assert ros2_headings(row.split(",")) == (expected if count else None)


def test_a_row_that_ends_in_names_is_not_from_ros_2():
    assert ros2_headings(["1", "2", "3", "on", "off"]) is None


def test_a_row_may_have_hundreds_of_other_cells():
    more = ",0" * 300
    assert [
        number for number, cells in records("t,joint,pos" + ",x" * 300, f"0,a,1{more}", f"1,a,2{more}") if cells
    ] == [2, 3]
