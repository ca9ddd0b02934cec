"""The columns of a written table that are not used, and the lines around it."""

import pytest

from robots.dh.leftovers import listed
from robots.dh.table import DhTable, LeftOver
from tests.robots.dh.reading import short

TABLE = "|a|alpha|d|theta|\n|1|2|3|0|\n|4|5|6|0|\n"
MARKED = "|a|alpha|d|theta|\n|1|2|3|q1|\n|4|5|6|q2|\n"
KHALIL = "“r” was read as a, but in Khalil's tables, which have this order, d is a and r is d"
IDENTITY = "grav = 0 base = 1 0 0 0 tool = 1 0 0 0\n0 0 1 0 0 0 1 0 0\n9.81 0 0 1 0 0 0 1 0\n0 0 0 1 0 0 0 1\n"


@pytest.mark.parametrize(("count", "ending"), [(12, ""), (13, " and 1 more"), (15, " and 3 more")])
def test_twelve_names_are_listed_and_the_rest_are_counted(count, ending):
    assert listed(list("abcdefghijklmno")[:count]) == "a, b, c, d, e, f, g, h, i, j, k, l" + ending


def test_many_leftovers_are_counted():
    assert str(LeftOver(list("abcdefg"))).startswith("a; b (and 5 more). That")


@pytest.mark.parametrize(
    ("header", "leftovers"), [("alpha,d,theta,r", [KHALIL]), ("alpha,d,theta,r_j", []), ("r,alpha,d,theta", [])]
)
def test_r_is_in_doubt_only_in_khalils_order(header, leftovers):
    assert DhTable(f"{header}\n1,2,3,4").leftovers == leftovers


@pytest.mark.parametrize(
    ("text", "name", "cell"),
    [
        ("a,alpha,d,sign\n1,2,3,-\n1,2,3,7\n1,2,3,8", "the column “sign”", "7"),
        ("a,alpha,d,sign\n1,2,3,1\n1,2,3,2", "the column “sign”", "1"),
        ("a,alpha,d,\n1,2,3,1\n1,2,3,2", "a column with no heading", "1"),
        ("step,a,alpha,d\n1,1,2,3", "the column “step”", "1"),
        ("step,a,alpha,d\n2,1,2,3\n3,1,2,3", "the column “step”", "2"),
        ("step,a,alpha,d\n-1,1,2,3\n0,1,2,3", "the column “step”", "-1"),
        ("step,a,alpha,d\n1,1,2,3\n1,1,2,3", "the column “step”", "1"),
        (",a,alpha,d\nA,1,2,3\n0.5,1,2,3", "a column with no heading", "0.5"),
        ("a,alpha,d,axis\n1,2,3,A\n1,2,3,-z", "the column “axis”", "-z"),
    ],
    ids=short,
)
def test_a_column_that_is_not_understood_is_named_with_its_first_value(text, name, cell):
    assert DhTable(text).leftovers == [f"{name}, which holds “{cell}”, is not understood"]


@pytest.mark.parametrize(
    "text",
    [
        "a,alpha,d,sign\n1,2,3,-\n1,2,3,",
        "step,a,alpha,d\n0,1,2,3\n1,1,2,3",
        "step,a,alpha,d\n1,1,2,3\n2,1,2,3\n3,1,2,3",
        "|step|a|alpha|d|\n|1|1|2|3|\n|2|1|2|3|",
        ",a,alpha,d\nA,1,2,3\nB,1,2,3",
        "a,alpha,d,link\n0.5,2,3,A\n1.5,2,3,B",
        "a,alpha,d,mass\n1,2,3,0.5",
    ],
    ids=short,
)
def test_an_empty_column_or_one_that_names_the_rows_is_harmless(text):
    assert DhTable(text).leftovers == []


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (
            TABLE + "\nThe   last is prismatic\nIt is prismatic",
            "line 5, “The last is prismatic”, speaks of a prismatic joint",
        ),
        ("RRP\n" + TABLE, "line 1, “RRP”, speaks of a prismatic joint"),
        (" " * 397 + "RRP\n" + TABLE, "line 1, “RRP”, speaks of a prismatic joint"),
        (" " * 398 + "RRP\n" + TABLE, None),
        ("None is prismatic\n" + TABLE, None),
        ("RRP\n" + MARKED, None),
        ("RRP\n" + TABLE + "|0|0|q3|0|", None),
        ("a,alpha,d,notes\n1,2,3,\n4,5,6,fixed", "line 3, “4,5,6,fixed”, speaks of a fixed row"),
        ("link,a,alpha,d,notes\nA,1,2,3,\ntool,4,5,6,fixed", None),
        ("RRP\na,alpha,d,type\n1,2,3,R\n4,5,6,R", None),
        ("RRP\nlink,a,alpha,d\nA,1,2,3\nhand,4,5,6", "line 1, “RRP”, speaks of a prismatic joint"),
        ("a,alpha,d,theta,notes\n1,2,q1,0,\n4,5,q2,0,fixed", None),
    ],
    ids=short,
)
def test_a_word_on_the_types_of_rows_that_have_no_mark(text, line):
    assert DhTable(text).leftovers == ([f"{line}, but no row is marked as one; add a type column"] if line else [])


@pytest.mark.parametrize(
    ("above", "below", "doubted"),
    [
        ("", "Rows: 7", []),
        ("x: 7\n", "", []),
        ("x: 7 8\n", "", [(1, "x: 7 8")]),
        ("one: 7 8\n", "", [(1, "one: 7 8")]),
        ("one two: 7 8\n", "", []),
        ("one two: 7 8 9\n", "", [(1, "one two: 7 8 9")]),
        ("", "one two: 7 8", [(4, "one two: 7 8")]),
        ("", "one two three: 7 8", []),
        ("", "Saved 2021-06-10 14:05", []),
        ("x: 5 6\nx: 7 8\nTitle\n", "", [(2, "x: 7 8")]),
        ("", "Title\nx: 5 6\nx: 7 8", [(5, "x: 5 6")]),
        ("x: 5 6\n", "x: 7 8", [(1, "x: 5 6"), (5, "x: 7 8")]),
        ("", "└──┘\nx: 7 8", []),
        ("", "[2 rows x 4 columns]\nx: 7 8", []),
        ("", "Also this\nx: 7 8", [(5, "x: 7 8")]),
        ("", "└──┘\nThe tool is 7 long", [(5, "The tool is 7 long")]),
        ("The base is 7 high\n", "", [(1, "The base is 7 high")]),
        ("", IDENTITY + "x: 7 8", [(8, "x: 7 8")]),
    ],
    ids=short,
)
def test_the_nearest_line_of_figures_on_each_side_is_in_doubt(above, below, doubted):
    leftovers = [f"line {line}, “{text}”, is outside the table and was not read" for line, text in doubted]
    assert DhTable(above + TABLE + below).leftovers == leftovers


@pytest.mark.parametrize(
    ("below", "line"), [("Thanks\nSee page 7\nBye", 5), (IDENTITY + "See page 7", 9), (IDENTITY, None), ("Bye", None)]
)
def test_a_note_says_where_figures_below_the_table_begin_to_be_skipped(below, line):
    notes = [f"What follows the table, from line {line}, was not read."] if line else []
    assert DhTable("Page 7\n" + TABLE + below).notes == notes
