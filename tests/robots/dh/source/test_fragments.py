"""Text as people paste it: which language it is in, and how much of it is read."""

import ast

import pytest

from robots.dh.source.fragments import parse
from robots.dh.source.statements import Statements
from tests.robots.dh.source.following import UNKNOWN, short, x_of


@pytest.mark.parametrize(
    ("text", "is_matlab"),
    [
        ("x = [1, 2]", False),
        ("x = [1 -2]", True),
        ("x = [1, 2];", True),
        ("x = [1, 2] % a", True),
        ("x = [1, 2];\ny = x[0]", False),
        ("x = [1, 2]\ny = [3 4]", True),
        ("x = [1, 2]\nSome words", False),
        ("x = [1, 2];\nSome words", True),
        ("x = np.array([1, 2]);", False),
        ("x = RevoluteDH(a=1);", False),
        ("import a\nx = 1", False),
        ("x = np.array([1 2]);", True),
        ("x, y\nz'", True),
        ("x, y\n$ \na'\n[*b]", False),
        ("x, y\nab'\n*c", True),
        ("x;\na'\n*cd", False),
        ("x = [1 2 3 4 5 6 7 8 9]\ny[0]\ny[1]", True),
    ],
    ids=short,
)
def test_the_language_is_the_one_that_leaves_fewer_letters_unread(text, is_matlab):
    assert parse(text).is_matlab is is_matlab


def test_prompts_colours_tabs_and_fences_are_taken_off_the_lines():
    text = "```python\n>>> a = 1\nIn [12]: b = 2\n   ...:   c\n\t\td = \x1b[1;32m−3\x1b[0m  \n>> e\n```"
    assert parse(text).lines == ["", "a = 1", "b = 2", "  c", "        d = -3", "e", ""]


def test_whole_python_keeps_its_lines_and_gives_no_warning(recwarn):
    assert [statement.lineno for statement in parse("  a = '\\d', 1\n\n  b = 2").body] == [1, 3]
    assert not recwarn


@pytest.mark.parametrize(
    ("text", "x"),
    [
        ("x = [1,\n     (2),\n     {3}]", [1, 2, [3]]),
        ("x = [[[1,\n2]],\n3]", [[[1, 2]], 3]),
        ("x = [1] + \\\n  [2]", [1, 2]),
        ("x = ['(', \"#\"]  # [", ["(", "#"]),
        ("x = '''a\n(b\n'''", "a\n(b\n"),
        ("x = [1, 2],", [1, 2]),
        ('"x": [1, 2],', [1, 2]),
        ("static const double x[2] = {1, 2}; // (", [1, 2]),
        ("x = 1\nif 0:\n x = 2", 1),
        ("x = 1\nif 0:\n  y = 2\nx = 3", 3),
        ("x = 1\nif 0:\n    if 1:\n        y = 2\n    x = 3", 1),
        ("x = 1\nif 1:\n    if 0:\n        y = 2\n    x = 3", 3),
        ("x = 1\nif 0:\n    if 0:\n        y = 2\nx = 3", 3),
        ("x = 1\n    if 0:\n        y = 2\n  x = 3", 3),
        ("x = 1\n  if 0:\n   y = 2\n   x = 3456", 1),
        ("x = []\nfor i in range(2):\n    x.append(i)\nx.append(5)", [0, 1, 5]),
        ("x = 1\nelse:\n    x = 2", UNKNOWN),
    ],
    ids=short,
)
def test_python_among_prose_is_read_a_statement_at_a_time(text, x):
    code = Statements(parse(f"My np.array, so far\n{text}\nAny idea?"))
    assert x_of(code) == x
    assert [(each.lineno, each.text) for each in code.unread] == [
        (1, "My np.array, so far"),
        (text.count("\n") + 3, "Any idea?"),
    ]


def test_each_statement_of_a_fragment_keeps_its_line():
    body = parse("Look over here, please\n\na = '''\n'''\nfor i in b:\n    c = d[0]\nelse:\n    e = 1").body
    nodes = [node for statement in body for node in ast.walk(statement) if isinstance(node, ast.stmt)]
    assert [node.lineno for node in nodes] == [1, 3, 5, 6, 7, 8]


def test_a_stray_bracket_spoils_only_its_own_line():
    code = Statements(parse("1) Look)), here\nx = [1,\n2][:]\ny = 3"))
    assert (x_of(code), [each.text for each in code.unread]) == ([1, 2], ["1) Look)), here"])


@pytest.mark.parametrize("blank_lines", [0, 300])
def test_a_bracket_that_is_never_closed_takes_the_rest(blank_lines):
    code = Statements(parse("x = [1, 2][0]" + "\n" * blank_lines + "\ny = (3,\n4"))
    assert [(each.lineno, each.text) for each in code.unread] == [(blank_lines + 2, "y = (3,\n4")]


@pytest.mark.parametrize(
    "line", ["y = '\0'", "y = '\ud800'", "y[0] = " + "-" * 7000 + "1"], ids=["nul", "half", "deep"]
)
def test_a_line_that_python_cannot_take_in_is_unread(line):
    code = Statements(parse(f"x = [1, 2, 3, 4][0]\n{line}"))
    assert (x_of(code), [each.lineno for each in code.unread]) == (1, [2])
