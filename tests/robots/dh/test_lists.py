"""Tables that a program holds as lists, records or a matrix, and what it has beside them."""

import json

import pytest

from robots.dh.table import DhTable, holds_table
from tests.robots.dh.reading import refusal, rows_in, short

LISTS = "a = [1, 2, 3]\nalpha = [90, 0, 0]\nd = [4, 0, 0]\n"
VECTORS = "a = [1 2 3];\nalpha = [90 0 0];\nd = [4 0 0];\n"
COLUMNS = {"a": [1, 2, 3], "alpha": [90, 0, 0], "d": [4, 0, 0]}
CELLS = "[[1, 90, 4], [2, 0, 0], [3, 0, 0]]"
COMMENT = "# a, alpha, d\n"
MATRIX = f"{COMMENT}dh = {CELLS}\n"
ROWS = [[1, 90, 4, 0], [2, 0, 0, 0], [3, 0, 0, 0]]
UNNAMED = (
    "the columns of “dh” are not named; "
    "put a comment above it that lists them in their order, such as “a, alpha, d, theta”"
)
POSTURE = "line 4: the list “theta” may be a posture; if it holds the joints' offsets, name it “offset”"


@pytest.mark.parametrize(
    "text",
    [
        LISTS + "fk(a=a, d=d, alpha=alpha)",
        LISTS + "self.a = a",
        LISTS + "index = [7]\nb = [7]\nphi = [7]",
        LISTS + "A = [7, 8]",
        LISTS + "theta = [[1, 0], [0, 1]]",
        LISTS + "r = [7, 8]",
        LISTS + "class Link:\n    pass\nfirst = Link(1, 2, 3)",
        LISTS + "spare = [1]\nspare = measure()",
        LISTS.replace("a = [1, 2, 3]", "a = [[1, 2, 3]]"),
        LISTS.replace("a = [1, 2, 3]", "A = [1, 2, 3]"),
        LISTS.replace("alpha", "alphas"),
        LISTS + "other_alpha = [7]\nother_a = [7]",
        LISTS + "other_alpha = [7]\nother_d = [7]",
        "lengths = [1, 2, 3]\nalpha = [90, 0, 0]\nd = [4, 0, 0]\na = [x for x in lengths]",
        json.dumps({"robot": {"arm": COLUMNS}}),
        json.dumps({"a": {"b": {"c": {"a": [7]}}}} | {"arm": COLUMNS}),
        MATRIX + "A = [7, 8, 9]",
        f"dh = {CELLS}  {COMMENT}",
        f"x = 1\ndh = [\n{COMMENT}{CELLS[1:]}",
        f"{COMMENT}#\n\n#\ndh = {CELLS}",
        f"x = 1\ny = 2\nz = 3\n{COMMENT}#\n\n#\ndh = {CELLS}",
        f"# d, a, alpha\n{COMMENT}dh = {CELLS}",
        f"# Columns: a, alpha, d\ndh = {CELLS}",
        f"# a, alpha, d:\ndh = {CELLS}",
        f"# Each row is (a, alpha, d) in turn\ndh = {CELLS}",
        f"# i, a, alpha, d\ndh = {CELLS}",
        f"#{' ' * 189}a, alpha, d\ndh = {CELLS}",
        "# i, a, alpha, d\ndh = [[1, 1, 90, 4], [2, 2, 0, 0], [3, 3, 0, 0]]",
        f"dh = [['a', 'alpha', 'd'], {CELLS[1:]}",
        "# a, alpha, d, com\ndh = [[1, 90, 4, [0, 0]], [2, 0, 0, None], [3, 0, 0, f(x)]]",
        f"{COMMENT}pairs = [[7, 8], [7, 8]]\n{MATRIX}",
        f"{COMMENT}row = [7, 8, 9]\n{MATRIX}",
    ],
    ids=short,
)
def test_spellings_of_one_table(text):
    assert rows_in(text) == ROWS


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{COMMENT}#\n#\n#\n#\ndh = {CELLS}", f"line 6: {UNNAMED}"),
        (f"{COMMENT}x = 1\ndh = {CELLS}", f"line 3: {UNNAMED}"),
        (f"dh = {CELLS}\nx = 1  {COMMENT}", f"line 1: {UNNAMED}"),
        (f"dh = {CELLS}\n\n{COMMENT}", f"line 1: {UNNAMED}"),
        (f"\ndh = {CELLS}\n\n{COMMENT}", f"line 2: {UNNAMED}"),
        (f"\n\ndh = {CELLS}\n\n{COMMENT}", f"line 3: {UNNAMED}"),
        (f"#{' ' * 190}a, alpha, d\ndh = {CELLS}", f"line 2: {UNNAMED}"),
        (f"{COMMENT}dh = [[1, 90, 4], [2, 0]]", "line 2: row 2 has 2 values, but the headings are a, alpha, d"),
        (f"# a, alpha, d, theta\ndh = {CELLS}", "line 2: row 1 has 3 values, but the headings are a, alpha, d, theta"),
        (f"# type, a, alpha, d\ndh = {CELLS}", "line 2: row 1 has 3 values, but the headings are type, a, alpha, d"),
        (
            f"# i, a, alpha, d, theta\ndh = {CELLS}",
            "line 2: row 1 has 3 values, but the headings are i, a, alpha, d, theta",
        ),
        (f"{COMMENT}dh = [[1, 90, 4], 2]", "line 2: an item of the matrix is not a row"),
        (MATRIX + "dh[k] = [1, 2, 3]", "line 3: what is put in “dh[k]” cannot be followed"),
        (f"{COMMENT}dh = [[1, 90, 4], [2, [0], 0]]", "item 2, alpha: a single number is needed"),
        ("# a, alpha, d, d\ndh = [[1, 2, 3, 4]]", "line 2: more than one column is headed d"),
        ("dh = [{'a': 1, 'alpha': 2, 'd': 3}, 4]", "line 1: an item of the list is not a row of the table"),
        (
            "dh = [[{'a': 1, 'alpha': 2, 'd': 3}], {'a': 1, 'alpha': 2, 'd': 3}]",
            "line 1: an item of the list is not a row of the table",
        ),
        ("dh = [{'a': 1, 'alpha': 2, 'd': 3}, {'a': 1, 'd': 3}]", "item 2, alpha: a number is needed"),
        (LISTS + "theta = [0, 0, 0, 0]", "line 4: theta has 4 values, but a has 3"),
        (LISTS + "theta = [0, 0]", "line 4: theta has 2 values, but a has 3"),
        (LISTS + "a = [1, 2, 3]", "line 1: there is more than one list for a; keep those of one arm"),
        (LISTS + "d[k] = 1", "line 4: what is put in “d[k]” cannot be followed; write out the numbers that result"),
        (
            "a = [pi]\nalpha = [0]\nd = [0]",
            "item 1: a is a length, but is written with pi; are the values in the right order?",
        ),
        ("a = []\nalpha = []\nd = []", "a table needs 1 to 12 rows, but this has none"),
        (json.dumps(dict.fromkeys(COLUMNS, [1] * 19)), "a table needs 1 to 12 rows, but this has more"),
        (json.dumps(dict.fromkeys(COLUMNS, [1] * 18)), "an arm has at most 12 joints, so item 13 is one too many"),
        ("alpha = [0]\nx = " + "1+" * 5000 + "1", "the code is nested too deeply to be read"),
    ],
    ids=short,
)
def test_faulty_lists_are_named(text, words):
    assert refusal(text) == words


@pytest.mark.parametrize(
    "text", ["dh = [1, 2, 3]", f"alpha = [1]\nm = {CELLS}", "alpha = " + "1+" * 5000 + "1"], ids=short
)
def test_other_code_holds_no_table(text):
    assert not holds_table(text)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        (f"{COMMENT}dh = [[1, 90, 4]]", [[1, 90, 4, 0]]),
        ("dh = [['a', 'alpha', 'd'], [1, 90, 4]]", [[1, 90, 4, 0]]),
        ("w = 30\nh = 5\na = [h]\nalpha = [w]\nd = [0 * pi]", [[5, 30, 0, 0]]),
        ("h = measure()\na = [h, 2]\nalpha = [0, 0]\nd = [0, 0]", [[7, 0, 0, 0], [2, 0, 0, 0]]),
        ("a = [1 / pi]\nalpha = [1 / pi]\nd = [0]", [[0.31831, 0.31831, 0, 0]]),
        ("a = [1]\nalpha = [-pi/2]\nd = [0]\ntheta = [q1 + 0 * pi]", [[1, -90, 0, 0]]),
    ],
    ids=short,
)
def test_short_lists_and_named_values(text, rows):
    assert rows_in(text, lengths=dict.fromkeys(DhTable(text).unvalued, 0.007)) == rows


@pytest.mark.parametrize(
    ("text", "convention"),
    [
        ("# Modified DH\n" + LISTS, "modified"),
        ("\n\n# Modified DH\n" + LISTS, "modified"),
        (LISTS.replace("\n", "  # Modified DH\n", 1), None),
        (LISTS + "# Modified DH", None),
        (LISTS + "convention = 'modified'", "modified"),
        (LISTS + "label = 'modified'", None),
        (json.dumps({"kind": "modified"} | COLUMNS), "modified"),
    ],
    ids=short,
)
def test_the_convention_is_stated_above_the_lists_or_as_a_value(text, convention):
    assert DhTable(text).convention == convention


def apart(name, line=4, kind="the list "):
    return f"line {line}: {kind}“{name}” is apart from the table"


@pytest.mark.parametrize(
    ("text", "leftovers"),
    [
        (MATRIX + f"{COMMENT}two = {CELLS}", ["line 4 has another table; only the first was read"]),
        (MATRIX + "\nd = [7]", [apart("d")]),
        (LISTS + "limits = [-1, 1]", [apart("limits")]),
        (LISTS + "signs = [1, -1, 1]", [apart("signs")]),
        (LISTS + "signs = [1]\nlimits = [1, 2, 3, 4]\nshift = 5", []),
        (LISTS + "joint_shift = 5", [apart("joint_shift", kind="")]),
        (LISTS + "tool = [0, 0, 0, 5]", [apart("tool")]),
        (LISTS + "tool = measure(5)", [apart("tool", kind="")]),
        (LISTS + "tool = SE3(0, 0, 5)", [apart("tool", kind="")]),
        (LISTS + "tool = SE3(0, 0, 0)\nbase = [0, 0, 0]\ntcp = 'gripper'\nflange = {'mass': 5}", []),
        (LISTS + "tool = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]", []),
        (LISTS + "tool = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, -5], [0, 0, 0, 1]]", [apart("tool")]),
        (LISTS + "tool = [0, 'x', 0]", [apart("tool")]),
        ("base = 2\nh = base + 1\nk = h + 1\n" + LISTS.replace("4", "k"), []),
        ("base = 2\nh = base + 1\n\n" + LISTS, [apart("base", 1, "")]),
        ("base = Part(5)\nbase.dh_a = [1]\nbase.dh_alpha = [0]\nbase.dh_d = [0]", []),
        (
            "self.a = [1]\nself.alpha = [0]\nself.d = [0]\nself.d = f()",
            ["line 4: self.d is set again, and that was not read"],
        ),
        (LISTS + "theta = [0, 0, 0]\ntheta = f()", []),
        (LISTS + "theta = [0, 90, 0]\ntheta = f()", ["line 5: theta is set again, and that was not read"]),
        ("a = [0]\nalpha = [0]\nd = [0]\nd = f()", ["line 4: d is set again, and that was not read"]),
        (json.dumps(COLUMNS | {"bend": [7, 8, 9]}), ["line 1: the list “bend” is not understood"]),
        (json.dumps(COLUMNS | {"bend": [7, 8], "arm": {"mass": [7, 8, 9], "home": [7, 8, 9]}}), []),
        (
            "x = {'a': [1], 'bend': [7]}\nalpha = [0]\nd = [0]",
            ["line 1: the list “x.bend” is not understood"],
        ),
        (LISTS + "tool ? = 5", []),
        (LISTS + "tool = 5 ?", ["line 4: “tool = 5 ?” is not understood"]),
        (LISTS + "d[0] = 5 ?", ["line 4: “d[0] = 5 ?” is not understood"]),
        (MATRIX + "\nd = 5 ?", ["line 4: “d = 5 ?” is not understood"]),
        (MATRIX + "\ndh[0] = 5 ?)", ["line 4: “dh[0] = 5 ?)” is not understood"]),
        (MATRIX + "\ndh[0] = (5 ?", ["line 4: “dh[0] = (5 ?” has a bracket that is not closed"]),
        (MATRIX + "\nx = 5 ?", []),
    ],
    ids=short,
)
def test_what_stands_beside_the_lists(text, leftovers):
    assert DhTable(text).leftovers == leftovers


def test_the_lists_beyond_the_limit_are_not_skipped_in_silence():
    text = LISTS + "x = " + json.dumps({f"k{i}": "" for i in range(297)})
    assert DhTable(text).leftovers == []
    assert DhTable(text + "\ntheta = [0, 90, 0]").leftovers == [
        "line 5: only the first 300 lists and entries were read"
    ]


@pytest.mark.parametrize(
    ("text", "notes"),
    [
        (LISTS + "bend = [7, 8, 9]\nsag = [7, 8, 9]", ["These lists were not used: bend, sag."]),
        (LISTS.replace("\n", "; bend = [7, 8, 9]\n", 1), ["These lists were not used: bend."]),
        ("x = {'bend': [7, 8, 9]}\n" + LISTS, ["These lists were not used: x.bend."]),
        (LISTS + "x = {'bend': [7, 8, 9]}", ["These lists were not used: x.bend."]),
        (LISTS + "bend = [7, 8]\nsag = [7, 8, 9, 1]\nodd = [7, 8, f()]\nq0 = [7, 8, 9]\n[7, 8, 9]", []),
        (LISTS + "bend = [7, 8, 9]\nboth = [bend, bend]\nsigns = [0, 0, 0]", []),
        (LISTS + "See page 7 ?\nAnd then ?\nOr 8 ?", ["These lines are not code, and were skipped: 4, 6."]),
        (
            LISTS + "theta = [0, 0, 0]\nfor k in range(3):\n    theta[0] = k",
            ["On line 4, the list “theta” changes as the code runs, so it is a posture."],
        ),
        (
            LISTS + "t2 = 30\nt1 = 10\nw = 5\ntheta = [t1, t2, w]",
            ["The values of t1, t2 were read as fixed offsets of the joints."],
        ),
    ],
    ids=short,
)
def test_the_notes_on_lists(text, notes):
    assert DhTable(text).notes == notes


@pytest.mark.parametrize(
    ("lines", "is_in_doubt"),
    [
        ("theta = [0, 30, 0]", False),
        ("theta = [0, 30, 0]\nfk(theta)", True),
        ("theta = [0, 30, 0]\n# To test it", False),
        ("theta = [0, 90, 0]  # To test it", True),
        ("theta = [0, 0, 0]  # To test it", False),
        ("theta = [q1, q2 + 30, q3]\nfk(theta)", False),
        ("theta = ['q1', 'q2 + 30', 'q3']\nfk(theta)", False),
        ("theta_offset = [0, 30, 0]\nfk(theta_offset)", False),
        ("theta = [0, 90, 0]\ntheta[k] = 5", True),
        ("theta = [0, 90, 0]\nfor k in range(3):\n    theta[0] = k", True),
        ("theta = [-90, 180, 270]\nfk(theta)", False),
        ("theta = [-pi/2, 3.14, 4.71]\nfk(theta)", False),
        ("theta = [0, 2*pi, 1.575]\nfk(theta)", False),
        *[(f"theta = [0, {angle}, 0]\nfk(theta)", True) for angle in (0.001, 1.565, 1.577, 11, 45, 89, 91, "5*pi/2")],
    ],
    ids=short,
)
def test_a_list_of_theta_may_be_a_posture(lines, is_in_doubt):
    assert DhTable(LISTS + lines).leftovers == [POSTURE] * is_in_doubt
    if is_in_doubt:
        assert rows_in(LISTS + lines, without_leftovers=True) == ROWS


@pytest.mark.parametrize(("given", "is_in_doubt"), [("30", True), ("0", False)])
@pytest.mark.parametrize(("row", "is_theta"), [("1, 0, 0, w", True), ("w, 0, 0, 0", False), ("w, 0, 0, pi", False)])
def test_an_angle_that_a_call_gives_may_be_a_posture(row, is_theta, given, is_in_doubt):
    text = f"def fk(w):\n    h = 5\n    # a, alpha, d, theta\n    dh = [[{row}], [h, 9, 9, 0]]\nfk({given})"
    doubt = "the value that a call gives “w” may be a posture, but was read"
    assert DhTable(text).leftovers == [doubt] * (is_theta and is_in_doubt)


@pytest.mark.parametrize(
    ("lines", "added"),
    [
        ("q[1] -= 90", (4, "90", "q[1]")),
        ("x = 90 + q[1]", (4, "90", "q[1]")),
        ("x = f(\n    q[1] - 90)", (5, "90", "q[1]")),
        ("q0 = [0, 90, 0]\nx = q[1] + q0[1]", (5, "q0[1]", "q[1]")),
        ("q0 = [0, 30, 0]\nq0 = [0, 90, 0]\nx = q + q0", (6, "q0", "q")),
        ("q0 = [0, 30, 0]\nq0 = [0, 30, 0]\nq0 = [0, 90, 0]\nz = [30]\nb1 = [30]\nx = q + q0", (9, "q0", "q")),
        ("theta = [0, 0, 0]\nx = theta[1] + 90", (5, "90", "theta[1]")),
        ("theta = [0, 0, 0]\ntheta[1] += 90", None),
        ("offset = [0, 90, 0]\nx = q + offset", None),
        ("q0 = [0, 90, 30]\nx = q + q0", None),
        ("x = q[1] + 0", None),
        ("x = q[1] + 30", None),
        ("x = q[1] * 90", None),
        ("x = y[1] + 90", None),
        ("x = q + 90", None),
        ("x = [q[1] + 90]", None),
        ("x = (q[1] + 180) % 360", None),
        ("def inverse(q):\n    q[1] += 90", None),
    ],
    ids=short,
)
def test_right_angles_that_are_added_to_a_joint_elsewhere(lines, added):
    leftovers = ["line {}: “{}” is added to “{}” outside the table".format(*added)] if added else []
    assert DhTable(LISTS + lines).leftovers == leftovers


def test_an_offset_that_is_added_in_matlab():
    leftovers = DhTable(VECTORS + "q0 = [0 90 0];\nx = q(2) + q0(2);").leftovers
    assert leftovers == ["line 5: “q0(2)” is added to “q(2)” outside the table"]
