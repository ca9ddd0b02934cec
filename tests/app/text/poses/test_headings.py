"""What stands before and after a list or a matrix: a heading, units, or MATLAB's common factor."""

import pytest

from app.text.poses.lists import heading_notes, read_matrix, split_heading, split_numbers
from tests.app.text.poses.support import pose, read, refusal, table, unused


@table(
    ("text", "parts"),
    [
        ("1 2 3", ("", "1 2 3", None, None)),
        ("M = 1 2 3 (mm)", ("M =", " 1 2 3 ", "mm", None)),
        ("M: 1 2 3", ("M:", " 1 2 3", None, None)),
        ("In [3]: 1 2 3", ("In [3]:", " 1 2 3", None, None)),
        ("cm = 1 2 3", ("cm =", " 1 2 3", None, None)),
        ("cm: 1 2 3", ("cm:", " 1 2 3", "cm", None)),
        ("m, rad: 1 2 3", ("m, rad:", " 1 2 3", "m", "rad")),
        ("T (cm) = 1 2 3 # rad", ("T (cm) =", " 1 2 3 ", "cm", "rad")),
        ("1 (millimetres, degrees)", ("", "1 ", "mm", "deg")),
        (f"1 (cm{' ' * 57}", ("", "1 ", "cm", None)),
        (f"1 (cm{' ' * 58}", ("", f"1 (cm{' ' * 58}", None, None)),
    ],
)
def test_the_heading_the_numbers_and_their_units(text, parts):
    assert split_heading(text) == parts


def test_a_matrix_that_is_called_m_is_not_in_metres():
    assert read("M = [1 0 0 400; 0 1 0 20; 0 0 1 300] (mm)")[0].pose == pytest.approx(pose([400, 20, 300]))


def test_a_lists_angles_are_in_the_unit_that_is_named():
    assert read("1 2 3 4 5 6 (rad)")[0].written.turn == ("4 rad", "5 rad", "6 rad")


@pytest.mark.parametrize(("heading", "notes"), [("T of it:", (unused("it"),)), ("bolt7 =", ()), ("the pose:", ())])
def test_a_headings_unknown_words_are_named_unless_they_are_letters_or_a_variable(heading, notes):
    assert heading_notes(heading) == notes


@table(
    ("text", "cells"),
    [
        ("1,5 2 3", ["1,5", "2", "3"]),
        ("1,5 2", ["1", "5", "2"]),
        ("1,5 2.5 3", ["1", "5", "2.5", "3"]),
        ("1,5,6 2 3", ["1", "5", "6", "2", "3"]),
        ("1, 2, 3", ["1", "2", "3"]),
        ("1 metres 2 ° sqrt(3)", ["1m", "2deg", "sqrt(3)"]),
    ],
)
def test_commas_are_decimal_marks_only_if_the_count_is_then_right(text, cells):
    assert split_numbers(text, (3,)) == cells


@pytest.mark.parametrize("count", [8, 10, 11, 13, 15, 17])
def test_other_counts_are_no_matrix(count):
    assert read_matrix("1 " * count) is None


def test_a_last_row_may_be_rounded():
    assert read_matrix("1 0 0 4 0 1 0 5 0 0 1 6 1e-6 0 0 0.9999999").position == ("4", "5", "6")


def test_a_unit_with_no_number_is_named():
    assert refusal("mm 1 2") == "“mm” is in mm, but a plain number is needed"


def printed(exponent, matrix, decimals=4):
    """As MATLAB prints it."""
    rows = (" ".join(f"{value / 10**exponent:.{decimals}f}" if value else "0" for value in row) for row in matrix)
    return f"1.0e+{exponent:02} *\n" + "\n".join(rows)


SQUARE = [[0, -1, 0, 1200], [1, 0, 0, 300], [0, 0, 1, 400], [0, 0, 0, 1]]
TURNED = [[0.6, -0.8, 0, 1200], [0.8, 0.6, 0, 300], [0, 0, 1, 400], [0, 0, 0, 1]]
ADVICE = "Print it after “format long”."
ONE_DIGIT = f"Its factor leaves the rotation one digit, so that may be 3° off. {ADVICE}"


@table(
    ("text", "matrix", "notes"),
    [
        (printed(2, TURNED), TURNED, ()),
        (printed(3, TURNED, 5), TURNED, ()),
        (printed(3, TURNED, 15), TURNED, ()),
        (printed(3, SQUARE), SQUARE, (ONE_DIGIT,)),
        (printed(4, SQUARE), SQUARE, (ONE_DIGIT,)),
        ("Hole:\n" + printed(3, SQUARE[:3]), SQUARE, (unused("Hole"), ONE_DIGIT)),
    ],
)
def test_a_common_factor_is_multiplied_in(text, matrix, notes):
    reading = read(text)[0]
    assert (reading.pose[:3] * [1, 1, 1, 1000]).tolist() == [pytest.approx(row) for row in matrix[:3]]
    assert reading.written.notes == notes


@table(
    ("exponent", "matrix"),
    [(3, TURNED), (3, [row[:3] for row in TURNED[:3]]), (3, [[0.9, 0, 0], [0, 1, 0], [0, 0, 1]]), (5, SQUARE)],
)
def test_a_factor_that_leaves_too_little_of_the_rotation_is_refused(exponent, matrix):
    message = f"the factor “1.0e+0{exponent}” leaves the rotation only one digit, which is too few. {ADVICE}"
    assert refusal(printed(exponent, matrix)) == message
