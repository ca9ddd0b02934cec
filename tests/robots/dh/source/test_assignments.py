"""What assignments do to names and to the items of lists."""

import pytest

from robots.dh.source.fragments import parse
from robots.dh.source.statements import Statements
from robots.dh.source.values import first_unknown, symbol
from tests.robots.dh.source.following import UNKNOWN, matlab, python, short, x_of


@pytest.mark.parametrize(
    ("read", "source", "x"),
    [
        (python, "u, [v, w] = 1, (2, 3)\nx = [w, v, u]", [3, 2, 1]),
        (python, "u, v = 1, 2, 3\nx = [u, v]", [UNKNOWN, UNKNOWN]),
        (python, "u, v = [1]\nx = [u, v]", [UNKNOWN, UNKNOWN]),
        (python, "u, v = 'ab'\nx = [u, v]", [UNKNOWN, UNKNOWN]),
        (python, "u, *v = 1, 2\nx = [u, v, 3]", [UNKNOWN, UNKNOWN, 3]),
        (python, "v = [9]\nfor u, *v in [[1, 2]]:\n    x = v", UNKNOWN),
        (python, "u = x = [1]\nu[0] = 2", [2]),
        (python, "x: [1, 2]", [1, 2]),
        (python, "x: list = [1, 2]", [1, 2]),
        (python, "x = 1\nx: float", 1),
        (python, "x = 5\nx -= 2", 3),
        (python, "x = [1, 2, 3]\nx[0] = 7\nx[-1] += 5", [7, 2, 8]),
        (python, "x = [1, 2, 3]\nx[1:] = [7, 8]\nx[:1] = 0", [0, 7, 8]),
        (python, "x = [[1, 2], [3, 4]]\nx[0] = [7, 8]\nx[1][0] = 9", [[7, 8], [9, 4]]),
        (python, "x = [[1, 2], [3, 4]]\nx[:] = [[5, 6], [7, 8]]", [[5, 6], [7, 8]]),
        (python, "x = array([[1, 2], [3, 4]])\nx[:, 1] = [7, 8]\nx[1, 0] = 9", [[1, 7], [9, 8]]),
        (python, "x = array([[1, 2, 3], [4, 5, 6]])\nx[0, 1:] = [7, 8]\nx[1, :] = 0", [[1, 7, 8], [0, 0, 0]]),
        (python, "x = array([[[1, 2], [3, 4]]])\nx[0, 1, 0] = 9", [[[1, 2], [9, 4]]]),
        (python, "x = array([[1, 2], [3, 4]])\nx[:] = [5, 6]", [[5, 6], [5, 6]]),
        (python, "x = array([[1, 2], [3, 4]])\nx[:, :] = [5, 6]\nx[0, 0] = 7", [[7, 6], [5, 6]]),
        (python, "x = array([[1, 2], [3, 4]])\nx[0] = 5", [[5, 5], [3, 4]]),
        (python, "x = array([[1, 2], [3, 4]])\nx[0] = [5, 6, 7]", [UNKNOWN]),
        (python, "x = array([[1, 2], [3, 4]])\nx[[0, 1], [1, 0]] = 9", [UNKNOWN]),
        (python, "m = array([[1, 2], [3, 4]])\nx = m[[0, 1], [1, 0]]", UNKNOWN),
        (matlab, "m = [1 2; 3 4]; x = m([1 2], [2 1]);", [[2, 1], [4, 3]]),
        (python, "x = {'u': 1}\nx['v'] = 2", {"u": 1, "v": 2}),
        (python, "x = [1]\ny = x\ndel y", [1]),
        (python, "x = [1]\nx.append([2, 3])\nx.extend([4, [5]])\nx.index(4)", [1, [2, 3], 4, [5]]),
        (python, "x = [[1, 2], [3, 4]]\nfor row in x:\n    row += [0]", [[1, 2, 0], [3, 4, 0]]),
        (python, "x = array([[1, 2], [3, 4]])\nfor row in x:\n    row *= 2\n    row[0] = 0", [[0, 4], [0, 8]]),
        (python, "x = (1, 2)\ny = x\ny += (3,)", [1, 2]),
        (python, "x = 1\nx += [2]", [3]),
        (python, "arm.a = [1]\narm.a[0] = 2\nx = arm.a", [2]),
        (matlab, "x = [1 2]; y = x; y(1) = 9;", [1, 2]),
        (matlab, "x = [1 2; 3 4]; y = x; y(1, 1) = 9;", [[1, 2], [3, 4]]),
        (matlab, "x(1) = 5; x(2) = 6; x(1) = 7;", [7, 6]),
        (matlab, "a(2) = 5; a(1) = 6; x = a;", [6, 5]),
        (matlab, "arm.a(1) = 5; x = arm.a;", [5]),
        (matlab, "x(2:3) = [5 6]; x(1:2) = 0;", [0, 0, 6]),
        (matlab, "x(1, :) = [1 2]; x(2, :) = [3 4]; x(2, 1) = 9;", [[1, 2], [9, 4]]),
        (matlab, "x(1, 1) = 5; x(1, 2:3) = [6 7];", [[5, 6, 7]]),
        (matlab, "x = [1 2; 3 4]; x(:, 2) = [7; 8]; x(1, :) = 0;", [[0, 0], [3, 8]]),
        (matlab, "x = [1 2; 3 4]; x(2, [2 1]) = [7 8];", [[1, 2], [8, 7]]),
        (matlab, "k = [1 2]; j = [3 4]; clear k; x = [k j];", ["k", 3, 4]),
        (matlab, "k = [1 2]; j = [3 4]; clear(j); syms k; x = [k j];", ["k", 3, 4]),
    ],
    ids=short,
)
def test_an_assignment_is_followed(read, source, x):
    assert x_of(read(source)) == x


@pytest.mark.parametrize(
    ("read", "change", "reason"),
    [
        (python, "x[k] = 3", "what is put in “x[k]” cannot be followed"),
        (python, "x[2] = 3", "what is put in “x[2]” cannot be followed"),
        (python, "x[0] = [3]", "what is put in “x[0]” cannot be followed"),
        (python, "x[:] = [3, 4, 5]", "what is put in “x[:]” cannot be followed"),
        (python, "x[0, 1] = 3", "what is put in “x[0, 1]” cannot be followed"),
        (python, "x[0][1] = 3", "what is put in “x[0][1]” cannot be followed"),
        (python, "x[1:][0] = 3", "what is put in “x[1:][0]” cannot be followed"),
        (python, "del k, x[0]", "“del” cannot be followed"),
        (python, "x.sort()", "“sort” cannot be followed"),
        (python, "if k: x[0] = 3", "the condition changes x, and cannot be followed"),
        (python, "if k: x.append(3)", "the condition changes x, and cannot be followed"),
        (python, "y = x\nif k: y += [3]", None),
        (python, "def f(): x[0] = 3", "a function changes x, and its calls cannot be followed"),
        (python, "def f(): x.append(3)", "a function changes x, and its calls cannot be followed"),
        (python, "x = array(x); y = x; y *= f() @ g()", None),
        (matlab, "x(1) = [3 4];", "what is put in “x(1)” cannot be followed"),
        (matlab, "x(0) = 3;", "what is put in “x(0)” cannot be followed"),
        (matlab, "x = [x; x]; x(1) = 3;", "what is put in “x(1)” cannot be followed"),
        (matlab, "x = [x; x]; x(1, 1) = [3 4];", "what is put in “x(1, 1)” cannot be followed"),
    ],
    ids=short,
)
def test_after_a_change_that_cannot_be_followed_nothing_is_known_of_the_list(read, change, reason):
    code = read(f"x = [1, 2]\n{change}")
    assert set(x_of(code)) == {UNKNOWN}
    assert reason is None or first_unknown(code.names["x"]).reason == f"line 2: {reason}"


def test_an_item_that_matlab_skips_is_named():
    x = matlab("x(1) = 5;\nx(4) = 7;").names["x"]
    assert [item.reason for item in x[1:3]] == [f"line 2: item {n} is skipped, and never set" for n in (2, 3)]


def test_a_change_spoils_the_nearest_name_that_holds_it():
    code = python("arm = f()\narm.a = [1]\narm.d = [2]\narm.a[k] = 3\nx = [arm.a, arm.d]")
    assert x_of(code) == [[UNKNOWN], [2]]


def test_an_item_of_what_is_not_a_list_is_a_setting_that_is_not_known():
    code = python("\nx[0] = 1")
    (setting,) = code.settings
    assert (setting.name, setting.line, setting.value) == ("x", 2, code.names["x"])
    assert setting.value.reason == "line 2: what is put in “x[0]” cannot be followed"
    assert (setting.sources, setting.was_matrix, setting.is_used) == (set(), False, False)


@pytest.mark.parametrize(
    ("read", "source", "shown", "name"),
    [
        (python, "p = {'u': 1}\np[k] = 2", "p[k]", "p"),
        (python, "u = [1]\n(u if k else v)[0] = 2", "(u if k else v)[0]", ""),
        (matlab, "u = 1;\nu + v = 2;", "u + v", ""),
    ],
)
def test_a_change_to_what_is_no_list_is_left_over_and_the_rest_is_read(read, source, shown, name):
    code = read(f"{source}\nx = [1, 2]")
    assert code.leftovers == [(f"line 2: what is put in “{shown}” cannot be followed", name)]
    assert x_of(code) == [1, 2]


@pytest.mark.parametrize(
    ("source", "values"),
    [
        ("h = 0.5", {"h": 0.5}),
        ("L_1 = 2\nself.L2 = 3", {"L1": 2, "L2": 3}),
        ("L_1 = 2\nL1 = 3", {"L1": 2}),
        ("h: float = 2", {"h": 2}),
        ("h = 2\nw = 2 * h", {"h": 2}),
        *((f"h = 1\n{again}", {}) for again in ("h = 2", "h += 2", "h: int = 2", "for h in v: pass", "def f(h): pass")),
        *((source, {}) for source in ("h = pi", "h = u", "mm = 2", "_h = 2", "q1 = 2", "if k: h = 2")),
        ("for i in [1]: h = 2", {}),
        ("[u, v] = f(); [h for h in [1]]", {}),
    ],
    ids=short,
)
def test_a_length_keeps_its_name_if_it_is_set_just_once(source, values):
    assert python(source).arithmetic.values == values


def test_a_joint_variable_stays_one_whatever_it_is_set_to():
    assert python("q1 = 30\nself.q_2 = 4\nx = [q1, self.q_2]").names["x"] == [symbol("q1"), symbol("q_2")]


@pytest.mark.parametrize(
    ("source", "name"),
    [
        ("x = measure()", "x"),
        ("x = measure()\nx = measure()", ""),
        ("if k: x = measure()", ""),
        ("for i in [1]: x = measure()", ""),
    ],
    ids=short,
)
def test_an_unknown_that_is_set_just_once_can_be_asked_for_by_name(source, name):
    assert python(source).names["x"].name == name


def test_one_item_that_is_repeated_is_python_even_with_no_comma():
    assert not parse("a = [0.5] * 3").is_matlab
    assert parse("a = [1 2] * 3").is_matlab


def test_floor_division_in_a_fragment_is_not_taken_for_a_comment():
    assert x_of(Statements(parse("not code at all\nx = [1, 9 // 2]"))) == [1, UNKNOWN]
    assert x_of(Statements(parse("x = [1, // 1\n9] // 2\nnot code at all"))) == [1, 9]
