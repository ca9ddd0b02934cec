"""Which line is a written table's header, and which lines are its rows."""

from dataclasses import FrozenInstanceError

import pytest

from robots.dh.grid import find_grid
from robots.dh.rows import read_rows
from robots.dh.table import DhTable, holds_table
from tests.robots.dh.reading import refusal, rows_in, short

NO_HEADER = "no header was found; a DH table needs columns headed a, alpha, d and theta"
TABLE = "a,alpha,d\n1,2,3\n4,5,6\n"
SPACED = TABLE.replace(",", " ")
BARS = "|a|alpha|d|theta|\n|1|2|3|0|\n|4|5|6|0|\n"
SENTENCE = "Columns,a,alpha,d\n"
ROWS = [[1, 2, 3, 0], [4, 5, 6, 0]]
TOO_WIDE = "there are more cells than headings"
COMMAS = "; quote numbers that have decimal commas"


@pytest.mark.parametrize(
    "text",
    [
        TABLE.replace("d", "d,theta" + ",mass" * 36).replace("3", "3,0").replace("6", "6,0"),
        TABLE.replace("d", "d" + ",mass" * 5),
        "i,joint,a,alpha,d\n1,A,1,2,3\n2,B,4,5,6",
        "link (first),type (any),a,alpha,d\n1,R,1,2,3\n2,R,4,5,6",
        "a,alpha,d,mass\nmm,-,,-\n1,2,3\n4,5,6",
        "a [mm],alpha,d\nmm,deg\n1,2,3\n4,5,6",
        "a [mm],alpha,d [mm]\n,deg,\n1,2,3\n4,5,6",
        "a,alpha,d\n1,2,3,,\n4,5,6,",
        "a alpha d notes\n1 2 3 is the long one\n4 5 6 short",
        "a alpha d\n1 1 2 3\n2 4 5 6",
        "a alpha d\n0 1 2 3\n1 4 5 6",
        "a alpha d\nwaist 1 2 3\nelbow 4 5 6",
        "a,alpha,d,\nwaist,1,2,3\nelbow,4,5,6",
        "a,alpha,d,\n1,2,3,\n4,5,6,\n",
        ",,a,alpha,d\n0,,1,2,3\n1,,4,5,6",
        ",a,alpha,d\n0,1,2,3\n1,4,5,6",
        "a,1,4\nalpha,2,5\nd,3,6",
    ],
    ids=short,
)
def test_layouts_of_one_table(text):
    assert rows_in(text) == ROWS


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a,b2\n1,2", NO_HEADER),
        (TABLE.replace("d", "d,theta" + ",mass" * 37), NO_HEADER),
        (TABLE.replace("d", "d" + ",mass" * 6), NO_HEADER),
        ("a,alpha\n1,2", "line 1: the header has no column for d"),
        ("d,theta\na,alpha", "line 1: the header has no column for a or alpha"),
        ("d,theta\na,alpha,theta\na,d", "line 2: the header has no column for d"),
        ("a,alpha,d,d\n1,2,3,4", "line 1: more than one column is headed d"),
        ("a,alpha,d [ft]\n1,2,3", "line 1: “d [ft]” has an unknown unit; use mm, cm, m, in, deg or rad"),
        ("a [m],alpha,d\ncm,deg,m\n1,2,3", "line 2: “a [m]” has cm below it"),
        ("a [m],alpha,d\nmm,deg,m\n1,2,3", "line 2: “a [m]” has mm below it"),
        ("a|alpha|d", "a table needs 1 to 12 rows below its header, but there are none"),
        ("a,alpha,d\nmm,deg,mm", "a table needs 1 to 12 rows below its header, but there are none"),
        ("a,alpha,d\n" + "1,2,3\n" * 19, "a table needs 1 to 12 rows below its header, but line 14 is one too many"),
        ("a,alpha,d\n" + "1,2,3\n" * 18, "an arm has at most 12 joints, so line 14 is one too many"),
        (TABLE + "7,8,9,1", f"line 4: {TOO_WIDE}{COMMAS}"),
        (TABLE.replace(",", ";") + "7;8;9;1", f"line 4: {TOO_WIDE}"),
        (SPACED + "7 8 9 1", f"line 4: {TOO_WIDE}"),
        ("a,alpha,d,notes\n1,2,3,long,one", f"line 2: {TOO_WIDE}{COMMAS}"),
        ("a\talpha\td\tnotes\n1\t2\t3\tlong\tone", f"line 2: {TOO_WIDE}"),
        ("a alpha d sign\n1 2 3 4 5", f"line 2: {TOO_WIDE}"),
        ("a alpha d name\n1 2 3 upper arm", f"line 2: {TOO_WIDE}"),
        ("a alpha d\n1 1 2 3", f"line 2: {TOO_WIDE}"),
        ("a alpha d\n2 1 2 3\n3 4 5 6", f"line 2: {TOO_WIDE}"),
        ("a alpha d\n-1 1 2 3\n0 4 5 6", f"line 2: {TOO_WIDE}"),
        ("a alpha d\n1 1 2 3\n1 4 5 6", f"line 2: {TOO_WIDE}"),
        ("a alpha d\n1 1 2 3\n2 4 5", f"line 2: {TOO_WIDE}"),
        ("a alpha d\n1 1 2 3\n2 4 5 6 7", f"line 2: {TOO_WIDE}"),
        ("i a alpha d\n1 1 1 2 3\n2 2 4 5 6", f"line 2: {TOO_WIDE}"),
        ("a alpha d\nwaist 1 2 3\nq2 4 5 6", f"line 2: {TOO_WIDE}"),
        (TABLE + "The wrist\n7,8,9", "line 4: “The wrist” is not a row of the table"),
        (TABLE + "see,that", "line 4: “see that” is not a row of the table"),
        (TABLE + "1,see,that\n7,8,9", "line 4, alpha: “see” is not a number"),
    ],
    ids=short,
)
def test_a_faulty_layout_is_named(text, words):
    assert refusal(text) == words


def test_two_known_headings_show_that_a_table_was_meant():
    assert holds_table("a,alpha\n1,2")
    assert not holds_table("a,b2\n1,2")


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("a,alpha,d\n1,2,3", [[1, 2, 3, 0]]),
        ("a alpha d\nwaist 1 2 3", [[1, 2, 3, 0]]),
        ("a,alpha,d\ncm,rad,m\n1,0,3", [[10, 0, 3000, 0]]),
        ("a,alpha,d\n1,2,3\n4 cm,5,6", [[1, 2, 3, 0], [40, 5, 6, 0]]),
        ("a,alpha,d,theta\n" + "0,0,1,0\n" * 3 + "1,0,0,q\n" * 12 + "0,0,1,0\n" * 3, [[1, 0, 0, 0]] * 12),
        ("a,alpha,d,type,theta,offset\n1,2,3,R,4,5", [[1, 2, 3, 9]]),
        ("a,1\nalpha,2\nd,3\noffset,4", [[1, 2, 3, 4]]),
        ("a alpha d\n" + "".join(f"{i} 7 0 0\n" for i in (1, 2, 3)), [[7, 0, 0, 0]] * 3),
        ("a alpha d theta\n1 7 0 0 5\n2 7 0 0 5", [[7, 0, 0, 5]] * 2),
    ],
    ids=short,
)
def test_the_shortest_and_the_longest_tables(text, rows):
    assert rows_in(text) == rows


def test_a_table_on_its_side_has_a_title():
    assert DhTable("Modified DH\na,1\nalpha,2\nd,3").convention == "modified"


@pytest.mark.parametrize("between", ["", "x,x,x,x,7\n", "x,x,x,x,x\nx,x,x,x,7,8\n"])
def test_a_sentence_that_lists_the_columns_is_not_the_header(between):
    assert rows_in(f"{SENTENCE}{between}i,link,a,alpha,d\n1,A,1,2,3\n2,B,4,5,6", without_leftovers=True) == ROWS


@pytest.mark.parametrize("above", ["", "One\n", "One\nTwo\n", "One\nTwo\nThree\n"])
def test_a_faulty_table_does_not_give_way_to_a_later_one(above):
    text = f"{above}{SENTENCE}x,x,x,7,8\ni,link,a,alpha,d\n1,A,1,2,3"
    assert refusal(text) == f"line {len(above.split()) + 2}: {TOO_WIDE}{COMMAS}"


def test_of_two_faulty_headers_the_first_is_named():
    assert refusal("a,alpha,d,d\na,a,alpha,d\n1,2,3,4") == "line 1: more than one column is headed d"


@pytest.mark.parametrize(
    ("text", "is_row"),
    [
        (SPACED + "see x y z figure", False),
        (SPACED + "Source x y", True),
        (SPACED + "Source x", False),
        (SPACED + "Source", False),
        (SPACED + "x Source", True),
        (SPACED + "Joint x", True),
        (SPACED + "see the end", False),
        (SPACED + "theta alpha sqrt", True),
        (SPACED + "7 are shown", False),
        (SPACED + "Page 7", True),
        (SPACED + "see page 7 too", True),
        (SPACED + "see page 7 there too", False),
        (SPACED + "x y 7 z w", True),
        (SPACED + "see page 7 and page 8 there too", True),
        (SPACED + "see page 7 and page 8 over there too", False),
        (SPACED + "]);", False),
        (BARS + "|7|8|", True),
        (BARS + "7|8|9|1", True),
        (BARS + "7|8|9", False),
        (BARS + "7|8\n|7|8|9|0|", False),
        (BARS + "|d|a|alpha|theta|\n|7|8|9|0|", False),
        (BARS + "|d|a|alpha|0|", True),
        ("a|alpha|d|theta|mass\n1|2|3|0|9\n4|5|6|0|9\n7|8|9", True),
        ("a|alpha|d|theta|mass\n1|2|3|0|9\n4|5|6|0\n7|8", False),
        ("a|alpha|d|theta|mass|cog|com\n1|2|3|0|9|9|9\n4|5|6|0|9|9|9\n7|8|9|0|9", True),
        ("a,alpha,d,theta\n1,2,3,0\n4,5,6,0\n7", True),
    ],
    ids=short,
)
def test_the_last_line_is_a_row_or_comes_after_the_table(text, is_row):
    try:
        count = len(find_grid(text).rows)
    except ValueError as error:
        count = 3 if str(error).startswith("line 4: ") else None
    assert count == (3 if is_row else 2)


def test_what_was_read_cannot_be_changed():
    """Headings are remembered, and shared between tables."""
    grid = find_grid(TABLE)
    row = read_rows(grid)[0]
    for part, name in ((grid, "title"), (grid.columns[0], "key"), (row, "motion"), (row.cells["a"], "text")):
        with pytest.raises(FrozenInstanceError):
            setattr(part, name, "")
