"""The caps that keep a program from taking long or filling the memory, each from both sides."""

import ast

import pytest

from robots.dh.source.expressions import Expressions
from robots.dh.source.values import Unknown, first_unknown
from robots.errors import FileError
from tests.robots.dh.source.following import UNKNOWN, matlab, python, short, x_of

STEPS = "t = SE3(1, 0, 2) * SE3.Tz(1)\n" + "t = t * t * t * t * t\n" * 2 + "t = t * t * t * t\n"


@pytest.mark.parametrize(
    ("most", "more"),
    [
        ("x = range(400)", "x = range(-1, 400)"),
        ("x = range(400, 400)", "x = range(401, 401)"),
        ("x = range(-400, 0, 9)", "x = range(-401, 0, 9)"),
        ("x = [range(200), range(200)]", "x = [range(200), range(201)]"),
        ("x = [[]] * 400", "x = [[]] * 400 + [[]]"),
        ("x = [[range(300)], [range(300)]]", "x = [range(300), range(300)]"),
        ("x = zeros(399) + 1", "x = zeros(400) + 1"),
        (STEPS + "x = t * SE3()", STEPS + "x = t * SE3.Tz(1)"),
        ("x = DHRobot([Link()] * 399) + Link()", "x = DHRobot([Link()] * 399) + Link() + Link()"),
        ("x = [0] * 399\nx.append(1)", "x = [0] * 399\nx.append(1)\nx.append(2)"),
        ("for x in range(20):\n    pass", "for x in range(21):\n    pass"),
    ],
    ids=short,
)
def test_the_most_is_followed_and_one_more_is_not(most, more):
    assert first_unknown(python(most).names["x"]) is None
    assert isinstance(first_unknown(python(more).names["x"]), Unknown)


def test_matlab_does_not_fill_a_long_gap():
    assert len(x_of(matlab("x(400) = 1;"))) == 400
    assert x_of(matlab("x(401) = 1;")) == [UNKNOWN]


def test_only_the_first_four_hundred_settings_are_kept():
    assert [each.line for each in python("k = 1\n" * 402).settings] == list(range(1, 401))


def test_a_list_is_looked_for_among_the_last_four_hundred():
    def names(between):
        return [each.name for each in python("a = [1]\n" + "[]\n" * between + "b = a").definitions if each.name]

    assert (names(399), names(400)) == (["a"], ["a", "b"])


def test_code_is_given_up_after_two_hundred_thousand_values():
    expressions, name = Expressions(is_matlab=False), ast.Name("k")
    expressions.names["k"] = "known"
    assert {expressions.value(name) for _ in range(200_000)} == {"known"}
    with pytest.raises(FileError, match=r"^the code is too long to follow; keep the lines that define the arm$"):
        expressions.value(name)


def test_giving_up_within_an_expression_is_not_taken_for_an_unknown(monkeypatch):
    monkeypatch.setattr("robots.dh.source.expressions._MOST_STEPS", 3)
    with pytest.raises(FileError, match="too long"):
        python("x = [1, 2, 3]")
