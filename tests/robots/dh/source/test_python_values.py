"""The values of Python's expressions."""

import math

import numpy as np
import pytest

from tests.robots.dh.source.following import UNKNOWN, python, short, x_of


@pytest.mark.parametrize(
    "source",
    [
        "x = [9 - 2 * 3, 7 / 2, 3**2, -2 + +5, 1.5 + 4]",
        "x = [[1, 2] + [3], [4] * 3, 2 * [5], [6] * 0, [7] * -1, (1, 2) * 1]",
        "x = [np.array([1, 2]) + [3, 5], [3, 5] + np.array([1, 2]), np.array([1, 2]) * 2, 2 * np.array([1, 2])]",
        "x = [10 - np.array([[1, 2], [3, 4]]), np.array([[1, 2], [3, 4]]) * 2, 2 * np.array([[1, 2], [3, 4]])]",
        "x = [np.array([[1, 2], [3, 4]])[0] * 2, np.array([1, 2, 3])[1:] * 2, [1, 2, 3][1:] * 2]",
        "x = [np.array([1, 2]).T + [3, 4], np.array([[1, 2], [3, 4]]).T]",
        "x = [np.radians([[30, 60], [90, 45]]), np.degrees([1, 2]), np.pi, math.inf]",
        "x = [np.asarray([1, 2], dtype=np.float64) * 2, float(3), np.float64(4), tuple(np.array([1, 2])) * 2]",
        "x = [len([[1, 2], [3, 4], [5, 6]]), len([]), list(range(2, 9, 3)), list(range(400))[-1]]",
        "x = [np.zeros(2), np.ones(3) * 2, np.zeros(0)]",
        "x = [list(zip([1, 2, 3], [4, 5])), list(enumerate([7, 8]))]",
        "v = [5, 6, 7, 8]\nx = [v[0], v[1], v[-1], v[:2], v[2:], v[1::2], np.array(v)[[3, 0]]]",
        "m = np.array([[1, 2, 3], [4, 5, 6]])\nx = [m[1, 2], m[:, 1] + [1, 2], m[1], m[:, 1:]]",
        "x = [*[[1, 2], [3]], np.r_[1, [2, 3]] * 2]",
        "x = [[u + v for u, v in [[1, 2], [3, 5]]], [[u, v] for [u, v] in [(1, 2)]], [7 for _ in range(2)]]",
        "i = 7\nx = [[i for i in [1, 2]], i]",
        "x = [1 == 2, 2 == 2, 3 == 2, 1 != 2, 2 != 2, 3 != 2, 'a' == 'b', 'b' == 'b', not 2, not 0]",
        "k, j = None, 0\nx = [k is None, k is not None, j is None, j is not None, 5 if j else 6, 5 if 2 else 6]",
        "p = {'u': 1, 'v': 2}\nx = [p['v'], dict(u=3, **{'v': 4})['v'], dict(u=3, **{'v': 4})['u']]",
        "v = np.array([1, 2])\nx = [v.copy() * 2, v.tolist() * 2, v.astype(float) * 2, [1, 2].copy() * 2]",
        "m = np.array([[1, 2], [3, 4]])\nx = m.copy()\nm[0, 0] = 9\nx = [x, x[1] * 2]",
    ],
    ids=short,
)
def test_an_expression_has_the_value_that_python_gives_it(source):
    def plain(value):
        is_list = isinstance(value, list | tuple | np.ndarray)
        return [plain(item) for item in value] if is_list else round(float(value), 9)

    names = {"np": np, "math": math}
    exec(source, names)
    assert x_of(python(source)) == plain(names["x"])


@pytest.mark.parametrize(
    ("expression", "x"),
    [
        ("[1, 2] * 0.5", [0.5, 1]),
        ("[1, 2] * 2.5", [2.5, 5]),
        ("[1, 2] * u", ["u", "2.0*u"]),
        ("[1, 2] * (u + 2)", ["u + 2", "2.0*u + 4"]),
        ("[2, 4] / 2", [1, 2]),
        ("[2, 4] + 1", [3, 5]),
        ("[5, 7] - [1, 2]", [4, 5]),
        ("[5, 7] * [1, 2]", [5, 14]),
        ("-[1, 2]", [-1, -2]),
        ("[[1, 2], [3, 4]] / 2", [[0.5, 1], [1.5, 2]]),
    ],
)
def test_what_python_would_refuse_of_a_list_is_done_item_by_item(expression, x):
    assert x_of(python(f"x = {expression}")) == x


@pytest.mark.parametrize(
    ("expression", "x"),
    [
        ("[None, null, 'text', true, false, {1, 2}]", [None, None, "text", 1, 0, [1, 2]]),
        ("{'u': 1, 2: 3, alpha: 4}", {"u": 1, "2": 3, "alpha": 4}),
        ("dict(u={'v': 1})", {"u": {"v": 1}}),
        ("dict(**options)", {"**": "options"}),
        ("[Symbol('u'), symbols('v', real=True), sym('w', 'real')]", ["u", "v", "w"]),
        ("DataFrame([[1, 2]], columns=['a', 'd'])", [["a", "d"], [1, 2]]),
        ("DataFrame([[1, 2]])", [[1, 2]]),
        ("DataFrame([1, 2], columns=['a'])", [1, 2]),
        ("Arm(a=[1], alpha=[2], d=[3], n=1)", {"a": [1], "alpha": [2], "d": [3], "n": 1}),
        ("[lengths[0], lengths[2], arm.a[1], arm.v[2]]", ["lengths(0)", "lengths(2)", "a(1)", "v(2)"]),
        ("[arm.height + 1, 2 * arm.height]", ["height + 1", "2.0*height"]),
        ("Rational(3, 4)", 0.75),
    ],
    ids=short,
)
def test_values_that_are_not_plain_numbers(expression, x):
    assert x_of(python(f"x = {expression}")) == x


@pytest.mark.parametrize(
    "expression",
    [
        *("u * v", "1 / u", "u**2", "2**u", "7 % 2", "1 / 0", "sqrt(-1)", "sqrt(1, 2)", "sqrt(u)", "'a' + 1"),
        *("symbols('u v')", "float('1')", "zip(1, 2)", "zip([1], 2)", "enumerate([1], start=1)", "len(u)"),
        *("range(2.5)", "range(u)", "zeros(2, 2)", "zeros(0, 2)", "zeros(2, 0)", "ones(1, 1, 1)", "other([1])"),
        *("array([1], dtype=int)", "array([1]).astype(int)", "[1].other()", "u.copy()", "copy()"),
        *("Arm(1, a=[1], alpha=[2], d=[3])", "Arm(a=[1], alpha=[2], d=3)", "{**other}", "{'u': 1}['v']"),
        *("[i for i in u]", "[i for i in [1] if i]", "u == 1", "u is None", "not u", "1 if u else 2", "1 < 2"),
        *("u[1, 2]", "u[k]", "(u + 1)[0]", "'text'[0]", "[1][1]", "f()[0]", "(u + 1).a", "[1].shape", "u(1)"),
        *("array([1, 2]) + [1]", "array([[1]]) + [1]", "[1] + array([[1]])", "array([[1, 2], [3]]).T"),
        *("link(a=1)", "SE3() + SE3()", "SE3() * 2", "2 * SE3()", "RevoluteDH() + 1", "Link() * Link()"),
    ],
)
def test_what_cannot_be_worked_out_is_unknown(expression):
    assert x_of(python(f"x = {expression}")) == UNKNOWN


@pytest.mark.parametrize(
    ("expression", "shown"),
    [
        ("np.measure(1)", "measure"),
        ("u * (v + 2.0)", "u * (v + 2)"),
        ("u * (v + 2.05)", "u * (v + 2.05)"),
        ("1 + measure()", "measure"),
        ("measure() * 2", "measure"),
        ("measure()[0][1]", "measure"),
        ("arm.a[1, 2]", "arm.a"),
        ("f()(1)", "f()(1)"),
        ("m" * 70 + "()", "m" * 59 + "…"),
    ],
    ids=short,
)
def test_an_unknown_quotes_the_part_that_cannot_be_worked_out(expression, shown):
    reason = python(f"\nx = {expression}").names["x"].reason
    assert reason == f"line 2: “{shown}” cannot be worked out here, and is not a number"


def test_python_does_not_index_with_round_brackets():
    assert x_of(python("v = [5, 6]\nx = [v(1), q(1)]")) == [UNKNOWN, UNKNOWN]


def test_end_is_an_ordinary_name_in_python():
    assert x_of(python("end = 0\nx = [5, 6][end]")) == 5
