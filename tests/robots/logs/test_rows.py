"""Where a log's rows start, and which of the lines above them are their headings."""

import pytest

from robots.logs.grid import find_grid
from robots.logs.headings import is_ros_name, read_heading
from robots.logs.labels import labelled_entries, labelled_records
from robots.logs.lines import with_content
from robots.logs.matching import holds_headed_log, holds_log


def short(value):
    return repr(value)[:30]


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("Joint 1 Joint 2\n10 20\n11 21", 1),
        ("Joint 1 Joint 2 Joint 3\n10 20 30\n11 21 31", 1),
        ("0,10,on\n1,11,2\n2,12,2", 0),
        ("0,10,on,off\n1,11,on,off", 0),
        ("0,10,on,off,on\n1,11,on,off,on", 0),
        ("10,20\n1,11,21\n2,12,22\n3,13", 1),
        ("10,20\n1,11,21", 1),
        ("10,20\n1,11,21\n2,12\n3,13,23", 0),
        ("10,20\n1,11,21\n2,12,22,32", 0),
        ("1,10,20\n11,21\n12,22", 0),
        ("10,20\n11,21,on\n12,22,on", 0),
        ("1,2\nReady\n3,4\n5,6", 2),
        ("Gain,5,\n1,2,\n3,4,", 1),
        ("gain=,5,6\n1,2,3\n4,5,6", 1),
        ("0,a 1 b 2,5\n1,a 1 b 2,5", 0),
        ("J1:10,on,1,2\nJ1:10,on,1,2", 0),
        ("t,s,x,u,y\n0,a,1,b,2\n1,a,1,b,2", 1),
        ("a=1 b=2\n1,2\n1,2", 1),
        ("a=1\nb=2 c=3\n1,2\n1,2", 2),
        ("a=1 b=2\nc=3\n1,2\n1,2", 2),
    ],
    ids=short,
)
def test_the_rows_start_at_the_first_whole_line_of_values(text, start):
    grid = find_grid(text)
    assert (grid.start, grid.records) == (start, None)


@pytest.mark.parametrize(
    ("text", "headings"),
    [
        ("a 1 b 2\na 1 b 2", "ab"),
        ("a 1 b 2 c 3\na 1 b 2 c 3", "abc"),
        ("a=1 b=2\na=1 b=2\n1,2\n1,2", "ab"),
        ("a=1 b=2 c=3\na=1 b=2 c=3\n1,2\n1,2", "abc"),
        ("b=2\nc=1 b=2", "cb"),
        ("a=1 b=2 c=3\n" * 2 + "a=1 b=2 d=4\na=1 b=2", "abc"),
    ],
    ids=short,
)
def test_labels_are_the_headings_in_the_order_of_the_fullest_line(text, headings):
    grid = find_grid(text)
    assert (grid.headings, grid.start, grid.width, grid.is_joint_state) == (list(headings), 0, len(headings), False)


def test_one_labelled_line_is_no_log():
    assert find_grid("a=1 b=2") is None


@pytest.mark.parametrize(
    ("text", "headings", "width", "passed_over"),
    [
        ("t,a,b\n0,1,\n1,1,", ["t", "a", "b"], 3, []),
        ("t,a\n0,1,\n1,1,", ["t", "a"], 2, []),
        ("t,a,b,c\n0,1,2\n1,1,2", ["", "", ""], 3, [1]),
        ("t,a,b,c\ns,deg,x,y\n0,1,2,3\n1,1,2,3", ["t (s)", "a (deg)", "b (x)", "c (y)"], 4, []),
        ("t,a,b,c,d\ns,deg,x,y,z\n0,1,2,3,4\n1,1,2,3,4", ["s", "deg", "x", "y", "z"], 5, [1]),
        ("t,a,b,c,d\ns,deg,,,\n0,1,2,3,4\n1,1,2,3,4", ["t (s)", "a (deg)", "b", "c", "d"], 5, []),
        ("t,a\ns,x\n0,1\n1,1", ["s", "x"], 2, [1]),
        ("t,a\nms,rad\ns,deg\n0,1\n1,1", ["ms (s)", "rad (deg)"], 2, [1]),
        ("t,a,b\ns,deg/s,deg/s^2\n0,1,2\n1,1,2", ["t (s)", "a (deg/s)", "b (deg/s^2)"], 3, []),
        ("t,q\n0,[1 2 3]\n1,[1 2 3]", ["t", "q[0]", "q[1]", "q[2]"], 4, []),
        ("t,end of arm\n0,1\n1,1", ["t", "end of arm"], 2, []),
        ("0,1,2,3\n0.5,1,2,3", ["0", "1", "2", "3"], 4, []),
        ("Run A\n0,1,2\n0.5,1,2", ["0", "1", "2"], 3, [1]),
        ("\n\n\n0,1,2\n0.5,1,2\n1,1,2", ["0", "1", "2"], 3, []),
        ("0,1,2\n1,1,2\n1.5,1,2", ["", "", ""], 3, []),
        ("0,1,1\n0.5,1,2", ["", "", ""], 3, []),
        ("0,1,3\n0.5,1,2", ["", "", ""], 3, []),
        ("t,a,b\n0,1,2\n0.5,1,2", ["t", "a", "b"], 3, []),
    ],
    ids=short,
)
def test_the_lines_above_the_rows_are_headings_or_units_or_are_passed_over(text, headings, width, passed_over):
    grid = find_grid(text)
    assert (grid.headings, grid.width, [number for number, _ in grid.passed_over]) == (headings, width, passed_over)
    assert not grid.is_joint_state


def test_the_sample_has_the_whole_rows_with_a_cell_for_each_heading():
    grid = find_grid("0,1\n1,2\n2\na,b\n3,4,5")
    assert grid.sample == [["0", "1"], ["1", "2"], ["3", "4", "5"]]
    grid = find_grid("0,0,,elbow,wrist,1,2\n1,0,,elbow,wrist,3,4")
    assert grid.sample == [["0", "0", "", "1", "2"], ["1", "0", "", "3", "4"]]


@pytest.mark.parametrize(
    ("heading", "name", "role", "source"),
    [
        ("joint angle 3", "joint 3", "other", "unsaid"),
        ("axis position 3", "axis joint 3", "other", "unsaid"),
        ("wrist position 3", "wrist joint 3", "other", "unsaid"),
        ("position of elbow", "of elbow", "other", "unsaid"),
        ("qd1", "qd 1", "harmless", "unsaid"),
        ("arm.q_d[1]", "arm q 1", "other", "commanded"),
        ("left_flange_x", "left flange x", "pose", "unsaid"),
        ("x_rail", "x rail", "other", "unsaid"),
    ],
)
def test_the_name_that_is_left_of_a_heading(heading, name, role, source):
    assert read_heading(heading)[:4] == (name, None, role, source)


@pytest.mark.parametrize(
    ("heading", "is_ros"), [("elbow_joint", True), ("wrist_1_joint", True), ("joint_1", False), ("elbow", False)]
)
def test_a_ros_name_has_the_word_joint_and_another(heading, is_ros):
    assert is_ros_name(read_heading(heading)) == is_ros


@pytest.mark.parametrize(
    ("line", "entries"),
    [
        ("q: 1, 2", {"q[0]": "1", "q[1]": "2"}),
        ("q: [1, 2] rad", {"q[0] (rad)": "1", "q[1] (rad)": "2"}),
        ("a 1 b 2 c 3", {"a": "1", "b": "2", "c": "3"}),
        ("120 a 1 b 2", {"column 1": "120", "a": "1", "b": "2"}),
        ("x=5 a 1 b 2", {"x": "5"}),
        ("120 ready", {}),
        ("[INFO] [120] 5", {}),
        ("names: [a] t=1", {"names": "a", "t": "1"}),
    ],
)
def test_the_entries_of_a_line(line, entries):
    assert labelled_entries(line) == entries


def test_lines_that_have_only_a_time_are_a_record_each():
    assert list(labelled_records([(1, "t=0"), (2, "t=1")])) == [(1, {"t": "0"}), (2, {"t": "1"})]


@pytest.mark.parametrize("lines", [["1", " 2"], ["a: 1", "- 2"], ["[1]", " 2"]])
def test_only_an_open_list_takes_in_the_next_line(lines):
    assert list(with_content(lines, 0)) == list(enumerate(lines, 1))


def test_a_wrapped_list_ends_at_its_bracket_and_another_may_follow():
    assert list(with_content(["x", "[0] [1", " 2] [3]"], 1)) == [(2, "[0] [1 2] [3]")]


def test_a_few_rows_are_a_log_only_for_a_count_of_joints_that_is_given():
    assert [holds_log("1\n2"), holds_log("1\n2", 1), holds_log("1,2,3,4\n" * 2, 3)] == [False, True, True]
    assert not holds_log("1,2\n" * 2, 3)


@pytest.mark.parametrize(("heading", "rows"), [("t,q1,q2,q3", 2), ("t,q1,q2,q3", 30), ("w,q1,q2,q3", 30)])
def test_any_two_signs_or_all_three_make_a_headed_log(heading, rows):
    assert holds_headed_log(heading + "\n0,1,2,3" * rows)
