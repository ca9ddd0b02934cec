"""MATLAB's operators, brackets and indices."""

import pytest

from robots.dh.table import DhTable
from tests.robots.dh.source.following import UNKNOWN, matlab, short, x_of

GIVEN = "v = [5 6 7 8]; c = [1; 2; 3]; m = [1 2; 3 4; 5 6]; n = 2;\n"


@pytest.mark.parametrize(
    ("expression", "x"),
    [
        (
            "[2^3^2, 2^-1^2, -2^2, 2^- -2, 2.^3, 8/4/2, 7-2-1, 1+2*3, +3, ~0, ~2]",
            [64, 0.25, -4, 4, 8, 1, 4, 7, 3, 1, 0],
        ),
        ("2^-2^3", 1 / 64),
        ("(!0) + 2", 3),
        ("[3:5, 2:2, 3:2, 1+1:2*2]", [3, 4, 5, 2, 2, 3, 4]),
        ("[1,,2,]", [1, 2]),
        ("[; 1 2;; 3 4;]", [[1, 2], [3, 4]]),
        ("{'ab', \"cd\", ''}", ["ab", "cd", ""]),
        ("[v(1) v(end) v(end-1) v(2:3) v([4 1]) v{2} v([])]", [5, 8, 7, 6, 7, 8, 5, 6]),
        ("v(c(2):end)", [6, 7, 8]),
        ("v()", [5, 6, 7, 8]),
        ("[v(2:3); v(1:2)]", [[6, 7], [5, 6]]),
        ("[c(2:3) c(1:2)]", [[2, 1], [3, 2]]),
        ("[m(3, 1) m(end, end) m(2, :)]", [5, 6, 3, 4]),
        ("[m(:, 2) m(:, 1)]", [[2, 1], [4, 3], [6, 5]]),
        ("m(2:3, :) * 2", [[6, 8], [10, 12]]),
        ("[m(2:3, :)' m(1:2, 1)]", [[3, 5, 1], [4, 6, 3]]),
        ("[m c]", [[1, 2, 1], [3, 4, 2], [5, 6, 3]]),
        ("[m; 7 8]", [[1, 2], [3, 4], [5, 6], [7, 8]]),
        ("[[c; 4] v']", [[1, 5], [2, 6], [3, 7], [4, 8]]),
        ("[c' c.']", [1, 2, 3, 1, 2, 3]),
        ("[2*c, c*2, c+c]", [[2, 2, 2], [4, 4, 4], [6, 6, 6]]),
        ("[v*2, 2*v, v+v]", [10, 12, 14, 16] * 3),
        ("[v(1:2) v(1:2)]'", [5, 6, 5, 6]),
        ("[[1 2]'' 3]", [1, 2, 3]),
        ("[length(v) numel(c) size(m, 1) size(m, n - 1)]", [4, 3, 3, 3]),
        ("[zeros(1, 2) ones(1, n) ones(1, 1)]", [0, 0, 1, 1, 1]),
        ("[zeros(n + 1, 1) ones(3, 1)]", [[0, 1]] * 3),
        ("[[] 1 [] 2]", [1, 2]),
        ("[[] c c]", [[1, 1], [2, 2], [3, 3]]),
        ("[[]; 1 2; []; 3 4]", [[1, 2], [3, 4]]),
        ("[]", []),
        ("struct('u', 1, 'v', 2, 'w', 3)", {"u": 1, "v": 2, "w": 3}),
        ("struct(u=1, v=2)", {"u": 1, "v": 2}),
        ("[q(2) double(3) sym(4)]", ["q(2)", 3, 4]),
    ],
    ids=short,
)
def test_an_expression_has_the_value_that_matlab_gives_it(expression, x):
    assert x_of(matlab(f"{GIVEN}x = {expression};")) == x


@pytest.mark.parametrize(
    "expression",
    [
        *("v(0)", "v([1 0])", "v(-1)", "v(5)", "v(1.5)", "v(1, 2)", "m(2)", "m(1, 1, 1)", "f(1)"),
        *("length(m)", "numel(m)", "size(m, 2)", "size(m, 0)", "size(m, n + 1)", "size(v, 1)", "zeros(n + 1, 2)"),
        *("c + [1 2 3]", "[1 2 3] + c", "m * m", "[c v']", "[c 1]", "1:2:5", "2 \\ 4", "struct('u')"),
        *("n == 2", "n > 1 && n < 3", "@sin", "@(t, u) t + u"),
    ],
)
def test_what_cannot_be_worked_out_is_unknown(expression):
    code = matlab(f"{GIVEN}x = {expression};")
    assert (x_of(code), code.unread) == (UNKNOWN, [])


@pytest.mark.parametrize(("expression", "shown"), [("[c 1]", "[c, 1]"), ("[1 2; 3 4] * m", "[[1, 2], [3, 4]] * m")])
def test_brackets_are_quoted_with_what_they_hold(expression, shown):
    reason = matlab(f"{GIVEN}x = {expression};").names["x"].reason
    assert reason == f"line 2: “{shown}” cannot be worked out here, and is not a number"


def test_an_empty_list_grows_into_a_row():
    assert x_of(matlab("x = []; x(1) = 5; x(end + 1) = 6; x = [x 7];")) == [5, 6, 7]


def test_links_are_gathered_in_a_list_that_starts_empty():
    text = "L = [];\nfor i = 1:3\n  L = [L Link([0 0 i/10 0])];\nend\nr = SerialLink(L);"
    assert [joint.a for joint in DhTable(text).to_arm("Arm", "standard", "m").joints] == [0.1, 0.2, 0.3]
