"""Cutting a text into numbered rows of cells."""

import pytest

from robots.dh.lines import splittings, turned
from tests.robots.dh.reading import refusal, rows_in, short


def split(text, delimiter):
    return next(lines for each, lines in splittings(text) if each == delimiter)


@pytest.mark.parametrize(
    ("text", "delimiters"), [("a b", " "), ("a,b;c|d\te&f", "&\t|;, "), ("a;b", "; "), ("x = [1 2]", "  ")]
)
def test_only_the_delimiters_in_the_text_are_tried(text, delimiters):
    assert "".join(each for each, _ in splittings(text)) == delimiters


@pytest.mark.parametrize(
    ("text", "delimiter", "cells"),
    [
        ('1, "0,5"', ",", ["1", "0,5"]),
        ('1\t "\t2', "\t", ["1", '"', "2"]),
        ("1   2", " ", ["1", "2"]),
        ("Joint 1 q2 - 90 400 mm", " ", ["Joint1", "q2-90", "400mm"]),
        ("&alpha;|&#952;", "|", ["α", "θ"]),
        ("**a**|*d*|`q`|-|", "|", ["a", "d", "q", "-", ""]),
        ("1," * 100 + "2", ",", ["1"] * 100),
        ("1" * 2001 + ",2", ",", ["1" * 2000, "2"]),
    ],
    ids=short,
)
def test_the_cells_of_a_line(text, delimiter, cells):
    assert split(text, delimiter) == [("line 1", cells)]


def test_blank_lines_and_rules_are_counted_but_left_out():
    assert split("a|b\n\n | \n|--|:-:|\n1|--", "|") == [("line 1", ["a", "b"]), ("line 5", ["1", "--"])]


def test_a_quotation_that_never_ends_gives_no_rows():
    assert split('a,b\n"' + "x" * 140_000, ",") == []


def test_only_a_thousand_lines_are_looked_at():
    assert split("1,2\n" * 1001, ",")[999:] == [("line 1000", ["1", "2"])]


def test_a_table_is_never_cut_short_by_the_limit_on_lines():
    table = "a,alpha,d\n1,0,0\n2,0,0\n"
    assert len(rows_in("Notes\n" * 996 + table + "Notes\n" * 2)) == 2
    words = "the table must end within 1000 lines; take out what comes before it"
    assert refusal("Notes\n" * 997 + table + "3,0,0") == words


def test_a_table_on_its_side_loses_its_titles_and_its_blank_columns():
    lines = split("Title,\na,,1,2\nd,,3", ",")
    assert turned(lines) == [("column 1", ["a", "d"]), ("column 3", ["1", "3"]), ("column 4", ["2", ""])]


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("a & b\n\n1 & 2", {"line 1": "a b", "line 3": "1 2"}),
        ("\na & b \\\\\n\n1 &\n2 \\\\[1\nex] 3 & 4", {"line 2": "a b", "line 4": "1 2", "line 6": "3 4"}),
        (
            "\nOne\n\n\\begin{array}{cc}\na & b \\\\ 1 & 2\\\\\n3 & 4\n\\end{array} 5 & 6",
            {"the title": "One", "line 5": "1 2", "line 6": "3 4"},
        ),
        ("\\end{array}\\begin{array}{cc} 1 & 2 \\\\ \\end{array}", {"the title": "", "line 1": "1 2"}),
        ("\\begin{array}{cc} 1 & 2 \\\\ \\end{array} \\caption{Mine", {"the title": "Mine", "line 1": "1 2"}),
        ("y" + "x" * 2000 + "\\begin{array}{cc} 1 & 2", {"the title": "x" * 2000, "line 1": "1 2"}),
    ],
    ids=short,
)
def test_a_row_of_latex_is_on_the_line_of_its_first_cell(text, lines):
    assert {where: " ".join(cells) for where, cells in split(text, "&")} == lines
