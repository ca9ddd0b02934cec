"""How MATLAB is parted into tokens and statements, and what is left unread."""

import ast

import pytest

from robots.dh.source.matlab import parse_matlab
from robots.dh.source.matlab_tokens import tokens_of
from tests.robots.dh.source.following import UNKNOWN, matlab, short, x_of


@pytest.mark.parametrize(
    ("source", "tokens"),
    [
        ("a -1 (b)", "a - 1 ( b )"),
        ("[a -1 (b) - 2]", "[ a , - 1 , ( b ) - 2 ]"),
        ("[ 1, 2 ]", "[ 1 , 2 ]"),
        ("{1 f(2 -3) {4 5} 6}", "{ 1 , f ( 2 - 3 ) , { 4 , 5 } , 6 }"),
        ("f([1 -2], 3 -4)", "f ( [ 1 , - 2 ] , 3 - 4 )"),
        ("f(g([1 -2]))", "f ( g ( [ 1 , - 2 ] ) )"),
        ("[1\n2]\n3", "[ 1 ; 2 ] ⏎ 3"),
        ("[f(1\n2 -3", "[ f ( 1 ⏎ 2 - 3"),
        (")] [1 2]", ") ] [ 1 , 2 ]"),
        ("a' + b'", "a ' + b '"),
        ("[a' 'b' c']", "[ a ' , 'b' , c ' ]"),
        ("[ab 'c']", "[ ab , 'c' ]"),
        ("[1, a', b']", "[ 1 , a ' , b ' ]"),
        ("a('b')'+c'", "a ( 'b' ) ' + c '"),
        ('a"b"', 'a "b"'),
        ("a % b\nc # d", "a ⏎ c"),
        ("\ta\t=\t1", "a = 1"),
    ],
)
def test_spaces_and_quotes_mean_what_their_place_makes_them(source, tokens):
    assert [token.text.replace("\n", "⏎") for token in tokens_of(source)] == ["⏎", *tokens.split(), "⏎"]


def test_each_token_has_its_kind_and_its_line():
    assert tokens_of("a ...\n1\n%{\nb\n%}\n'c'") == [
        ("mark", "\n", 1),
        ("name", "a", 1),
        ("number", "1", 2),
        *(("mark", "\n", line) for line in (2, 3, 4, 5)),
        ("string", "'c'", 6),
        ("mark", "\n", 6),
    ]


@pytest.mark.parametrize(
    "line",
    [
        *("some words", "y = ", "y = (1", "y = (1]", "y = f(1 2)", "y = f(1; 2)", "y = f(1 'a')", "y = f(1 = 2)"),
        *("y = a.(b)", "y = a.'b'", 'y = a."b"', "y = a. 1", "y = [1 = 2]", "y = *1)", "y = $1)", "y = |1)"),
        *(
            "y = f(1]",
            "y = f{1)",
            "y = @1",
            "y = |a",
            "for example",
            "for i 1",
            "function",
            "function y = ",
            "y = 1 2; z = 3",
        ),
    ],
)
def test_a_line_that_is_not_matlab_is_kept_whole_and_the_rest_is_read(line):
    code = matlab(f"u = 1;\nv = 2;\n  {line}\nx = [u v];")
    assert [(each.lineno, each.text) for each in code.unread] == [(3, line.strip())]
    assert x_of(code) == [1, 2]


def test_an_unread_statement_has_all_its_lines():
    code = matlab("x = 1;\ny = 2 + ...\n3 4\nz = 5;")
    assert [(each.lineno, each.text) for each in code.unread] == [(2, "y = 2 + ... 3 4")]


def test_a_bracket_that_is_never_closed_is_unread():
    assert [each.lineno for each in matlab("x = 1;\ny = [2 3").unread] == [2]


@pytest.mark.parametrize(
    ("source", "tree"),
    [
        ("hold on; close all, format long g", "hold('on')\nclose('all')\nformat('long', 'g')"),
        ("clear", "clear()"),
        ("grid = 1", "grid = 1.0"),
        ("a = 1; grid = 2", "a = 1.0\ngrid = 2.0"),
        ("load('a')\naxis.x = 1", "load('a')\naxis.x = 1.0"),
        ("f(:, k=1, 'a')\ng{1}\nh(1,)", "f(:, 'a', k=1.0)\ng(1.0)\nh(1.0)"),
        ("f = @sin; g = @(t) t + 1", "f = lambda: sin\ng = lambda: t + 1.0"),
        ("parfor (i = v)\nbreak\ncontinue\nreturn\nendfor", "for i in v:\n    break\n    break\n    return"),
        ("while k\nf\nendwhile\ng", "while k:\n    f\ng"),
        ("function [u, v] = f(a, b)\nu = a\nend\ng", "def f(a, b):\n    u = a\ng"),
        ("function y=f(a)\ng", "def f(a):\n    g"),
        ("function y, z = f(a)\ng", "def f(a):\n    g"),
        ("function f(a, b)\ng", "def f(a, b):\n    g"),
        ("function f(a, 1, 'b')\ng", "def f(a):\n    g"),
    ],
    ids=short,
)
def test_a_statement_is_given_as_its_like_in_python(source, tree):
    assert ast.unparse(ast.Module(parse_matlab(source), [])) == tree


@pytest.mark.parametrize(
    ("source", "x"),
    [
        ("[~, x] = [4 5];", 5),
        ("[x, ~] = [4 5];", 4),
        ("[u, ~, x] = [4 5 6];", 6),
        ("x = [~0, ~1];", [1, 0]),
        ("x = [1, 2];", [1, 2]),
        ("x = 1;\nend\nx = 2;\nend\nx = x + 1;", 3),
        ("try\nx = 1;\nend", 1),
        ("if k\ny = 1;\nelse\ny = 2;\nend\nx = 3;", 3),
    ],
    ids=short,
)
def test_outputs_that_are_skipped_and_ends_of_blocks(source, x):
    code = matlab(source)
    assert (x_of(code), code.unread) == (x, [])


@pytest.mark.parametrize(
    ("source", "line"),
    [
        ("if !k\nx = 2;\nend", 2),
        ("switch k\ncase 1\nx = 2;\nend", 2),
        ("if k\nelseif j\nelse\nx = 2;\nend", 2),
        ("try\ny = 1;\ncatch\nx = 2;\nend", 4),
        ("y = 1;\nelse\nx = 2;\nend", 3),
    ],
    ids=short,
)
def test_a_branch_may_or_may_not_be_taken(source, line):
    code = matlab(f"x = 1;\n{source}")
    assert x_of(code) == UNKNOWN
    assert code.names["x"].reason == f"line {line}: the condition sets x, and cannot be followed"
