"""Sums of names, and whether a number is an angle in radians."""

import math
from dataclasses import FrozenInstanceError

import pytest

from robots.dh.source.values import (
    Number,
    Robot,
    ToolboxLink,
    Transform,
    Unknown,
    first_unknown,
    is_matrix,
    leaves,
    rows_of,
)
from tests.robots.dh.source.following import matlab, python, x_of


def number(expression, before=""):
    (value,) = python(f"{before}\nx = [{expression}]").names["x"]
    return value


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        ("u", "u"),
        ("-u", "-u"),
        ("3 * u - v + 1.5", "3.0*u - v + 1.5"),
        ("u * 3 - 2 * v - 4", "3.0*u - 2.0*v - 4"),
        ("(3 * u + 6) / 4", "0.75*u + 1.5"),
        ("3 * u + 5 * u", "8.0*u"),
        ("u + v - u", "v"),
        ("0 * u", "0"),
        ("-0.0", "0"),
        ("20", "20"),
    ],
)
def test_a_sum_is_written_with_its_names_first(expression, text):
    assert number(expression).text == text


@pytest.mark.parametrize(
    ("expression", "text"),
    [("3 * h", "3.0*h"), ("h * 3", "3.0*h"), ("h * u", "0.5*u"), ("u * h", "0.5*u"), ("h * w", "4.0*h")],
)
def test_a_product_keeps_one_name_and_takes_the_value_of_the_other(expression, text):
    assert number(expression, "h = 0.5\nw = 4").text == text


def test_values_take_the_place_of_their_names():
    assert Number(1.0, {"u": 3.0, "v": 2.0}, 1).given({"u": 5.0, "w": 7.0}) == Number(16.0, {"v": 2.0}, 1)


@pytest.mark.parametrize(
    ("expression", "value", "pi_power"),
    [
        *((name, math.pi, 1) for name in ("pi", "Pi", "PI", "M_PI", "π", "sp.pi", "Math.PI", "-(-pi)")),
        ("M_PI_2", math.pi / 2, 1),
        ("deg", math.pi / 180, 1),
        ("pi * pi", math.pi**2, 2),
        ("pi * pi / pi", math.pi, 1),
        ("180 / pi", 180 / math.pi, -1),
        ("pi / pi", 1, 0),
        ("1 + pi", 1 + math.pi, 1),
        ("1 - pi", 1 - math.pi, 1),
        ("0 * pi + 2", 2, 0),
        ("0 + 0", 0, 0),
        ("radians(90)", math.pi / 2, 1),
        ("degrees(pi)", 180, 0),
        ("atan2(1, -1)", 0.75 * math.pi, 1),
        ("asin(0.5)", math.pi / 6, 1),
        ("cos(pi)", -1, 0),
        ("Inf", math.inf, 0),
    ],
)
def test_an_angle_is_in_radians_while_pi_is_a_factor_of_it(expression, value, pi_power):
    assert (number(expression).constant, number(expression).pi_power) == (pytest.approx(value), pi_power)


def test_functions_of_degrees():
    assert x_of(matlab("x = [sind(30) cosd(60) tand(45)]")) == [0.5, 0.5, 1]


def test_lists_are_opened_three_deep_unless_told_otherwise():
    nested = ["a", ["b", ["c", ["d"]]]]
    assert leaves(nested) == ["a", "b", "c", ["d"]]
    assert leaves(nested, 2) == ["a", "b", ["c", ["d"]]]
    assert (leaves(nested, 1), leaves("a")) == (nested, ["a"])


def test_the_first_unknown_is_found_in_any_row():
    assert first_unknown([["a"], ["b", Unknown("first")], Unknown("second")]) == Unknown("first", "", False)
    assert first_unknown([["a"]]) is None


@pytest.mark.parametrize(
    ("value", "is_one", "rows"),
    [([["a"], ["b"]], True, [["a"], ["b"]]), ([["a"], "b"], False, [["a"]]), ([], False, []), ("ab", False, [])],
)
def test_a_matrix_has_rows_and_nothing_else(value, is_one, rows):
    assert (is_matrix(value), rows_of(value)) == (is_one, rows)


@pytest.mark.parametrize(("value", "part"), [(Number(), "constant"), (Unknown(""), "reason"), (Transform(()), "steps")])
def test_values_that_names_share_cannot_be_changed(value, part):
    with pytest.raises(FrozenInstanceError):
        setattr(value, part, None)


def test_links_and_robots_that_are_alike_are_not_the_same_one():
    assert ToolboxLink(1, {}) != ToolboxLink(1, {})
    assert Robot(1, []) != Robot(1, [])
