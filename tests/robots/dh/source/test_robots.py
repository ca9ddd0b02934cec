"""The Toolbox's robots: their links, their properties, and the calls that may change them."""

import pytest

from tests.robots.dh.source.following import matlab, plain, python, short, x_of

LINKS = "u = Link(a=1); v = Link(a=2); w = Link(a=3)\n"
ROBOT = "u = Link(a=1); v = Link(a=2); r = SerialLink([u, v])\n"


def lengths(code):
    return [[link["a"] for link in plain(robot, code)] for robot in code.toolbox.robots]


def remarks(code):
    return code.toolbox.leftovers + [sentence for sentence, _ in code.leftovers] + code.toolbox.skipped


@pytest.mark.parametrize(
    ("source", "robots"),
    [
        ("DHRobot([v, u], name='a')", [[2, 1]]),
        ("DHRobot(links=[v, u])", [[2, 1]]),
        ("DHRobot(u)", [[1]]),
        ("DHRobot([[u], [v]])", [[1, 2]]),
        ("DHRobot()", [[]]),
        ("DHRobot([])", [[]]),
        ("from rtb import DHRobot as Arm\nArm([u])", [[1]]),
        ("DHRobot(DHRobot([u, v]))", [[1, 2], [1, 2]]),
        ("x = w + u + v", [[3, 1, 2]]),
        ("x = w + (u + v)", [[1, 2], [3, 1, 2]]),
        ("r = u + v\nx = r + w", [[1, 2], [1, 2, 3]]),
        ("r = u + v\nx = r + w + DHRobot([u])", [[1, 2], [1], [1, 2, 3, 1]]),
        ("super().__init__([u, v], name='a')", [[1, 2]]),
        ("super().__init__(links=[u])", [[1]]),
        ("DHRobot.__init__(self, [u, v])", [[1, 2]]),
        ("super().__init__([1, 2])", []),
        ("x = [Other([u]), other([u])]", []),
        ("r = DHRobot([u, v])\nr.links[0] = w", [[3, 2]]),
    ],
    ids=short,
)
def test_the_links_of_a_robot(source, robots):
    code = python(LINKS + source)
    assert (lengths(code), remarks(code)) == (robots, [])


@pytest.mark.parametrize(("options", "mdh"), [("", 0), (", 'modified'", 1), (", 'name', 'a', 'standard'", 0)])
def test_each_row_of_a_matrix_is_a_link(options, mdh):
    code = matlab(f"r = SerialLink([0 0 1 0; 0 0 2 0]{options}, 'tool', 5);")
    assert [(link["a"], link["mdh"]) for link in plain(code.names["r"], code)] == [(1, mdh), (2, mdh)]
    assert (plain(code.names["r"].placements, code), remarks(code)) == ({"tool": [1, 5]}, [])


def test_a_row_of_numbers_is_not_a_matrix_of_links():
    assert x_of(matlab("x = SerialLink([1 2 3 4]);")) == [1, 2, 3, 4]


@pytest.mark.parametrize(
    ("read", "parts"), [(python, "[r.n, r[1].a, r.links[0].a]"), (matlab, "[r.n, r(2).a, r.links(1).a]")]
)
def test_the_parts_of_a_robot_can_be_read(read, parts):
    assert x_of(read(f"{ROBOT}x = {parts}")) == [2, 2, 1]


def test_a_copy_of_a_robot_has_its_own_base_and_tool():
    code = matlab(f"{ROBOT}r.base = 1;\ns = SerialLink(r);\ns.tool = 2;")
    placements = [plain(robot.placements, code) for robot in code.toolbox.robots]
    assert placements == [{"base": [2, 1]}, {"base": [2, 1], "tool": [4, 2]}]


def test_a_class_sets_its_own_tool_and_limits_and_keeps_its_other_fields():
    code = python("super().__init__([Link()])\nself.tool = 1\nself.qlim = [[2], [3]]\nself.a = [4]\nx = self.a")
    robot = code.names["self"]
    assert (plain(robot.placements, code), plain(robot, code)) == ({"tool": [2, 1]}, [{"mdh": 0, "qlim": [2, 3]}])
    assert (x_of(code), remarks(code)) == ([4], [])


@pytest.mark.parametrize(
    ("read", "count", "name", "value", "each"),
    [
        (python, 3, "offset", "[1, 2, 3]", [1, 2, 3]),
        (python, 2, "offset", "[[1, 2], [3, 4]]", [[1, 2], [3, 4]]),
        (python, 3, "qlim", "[[1, 2, 3], [4, 5, 6]]", [[1, 4], [2, 5], [3, 6]]),
        (python, 3, "qlim", "[[1, 4], [2, 5], [3, 6]]", [[1, 4], [2, 5], [3, 6]]),
        (python, 1, "qlim", "[[1, 2]]", [[1, 2]]),
        (python, 2, "qlim", "[[1, 2], [3, 4]]", [[1, 3], [2, 4]]),
        (matlab, 2, "qlim", "[1 2; 3 4]", [[1, 2], [3, 4]]),
    ],
    ids=short,
)
def test_offsets_and_limits_are_shared_out_among_the_links(read, count, name, value, each):
    code = read(f"x = SerialLink([{', '.join(['Link()'] * count)}])\nx.{name} = {value}")
    assert ([link[name] for link in x_of(code)], remarks(code)) == (each, [])


def test_a_tool_with_two_rows_is_not_turned_as_limits_are():
    code = python(f"{ROBOT}r.tool = [[1, 2], [3, 4]]")
    assert plain(code.names["r"].placements, code) == {"tool": [2, [[1, 2], [3, 4]]]}


def test_an_offset_passes_over_what_is_not_a_link():
    assert x_of(python("x = DHRobot([other, Link()], offset=[1, 2])")) == ["other", {"mdh": 0, "offset": 2}]


@pytest.mark.parametrize(
    ("source", "name"),
    [
        *((f"r.offset = {value}", "offset") for value in ("[1]", "[1, 2, 3]", "1")),
        *((f"r.{name} = [1, 2]", name) for name in ("a", "Base", "ofset", "modifed", "convention", "limits", "linky")),
        ("SerialLink([u], 1)", "an argument"),
        ("SerialLink([u], 'name', 'a', 'modified')", "modified"),
    ],
    ids=short,
)
def test_a_property_that_may_bear_on_the_arm_is_left_over(source, name):
    assert remarks(python(ROBOT + source)) == [
        f"line 2: “{name}” is set for the robot, in a way that is not understood"
    ]


@pytest.mark.parametrize(("name", "skipped"), [("name", []), ("qz", []), ("home", ["home"]), ("toot", ["toot"])])
def test_another_property_is_harmless_or_is_named_as_skipped(name, skipped):
    code = python(f"{ROBOT}r.{name} = [1, 2]")
    assert remarks(code) == code.toolbox.skipped == skipped
    assert f"r.{name}" not in code.names


@pytest.mark.parametrize(
    ("read", "target", "is_left_over"),
    [
        (python, "r[0]", True),
        (python, "r.base[0]", True),
        (python, "r.plotopt.base[0]", True),
        (python, "r.plotopt[0]", False),
        (python, "u[0]", True),
        (matlab, "r.base(1)", True),
        (matlab, "u.qlim(1)", True),
        (matlab, "r.links(k)", True),
    ],
    ids=short,
)
def test_a_change_to_a_part_of_a_property_is_left_over(read, target, is_left_over):
    leftover = (f"line 2: what is put in “{target}” cannot be followed", "")
    assert read(f"{ROBOT}{target} = 1").leftovers == [leftover] * is_left_over


def test_the_links_of_an_unknown_robot_are_not_a_new_list():
    code = matlab("arm.links(1) = Link();")
    assert (code.definitions, "arm.links" in code.names) == ([], False)


@pytest.mark.parametrize(
    ("source", "leftovers", "names"),
    [
        ("arm.tool = 1", ["line 1: “arm.tool” is set, and was not read"], {"arm.tool"}),
        ("arm.a = 1", [], {"arm.a"}),
        ("arm.joint.a = 1", ["line 1: “arm.joint.a” is set, and was not read"], {"arm.joint.a"}),
        ("arm.joint.mass = 1", [], {"arm.joint.mass"}),
        ("f().offset = 1", ["line 1: “f().offset” is set, and was not read"], set()),
        ("f().mass = 1", [], set()),
        ("self.joint.a = 1", [], {"self.joint.a"}),
        ("if k: arm.base = 1", ["line 1: the condition changes arm, and cannot be followed"], {"arm.base"}),
    ],
    ids=short,
)
def test_a_property_of_something_that_is_not_known(source, leftovers, names):
    code = python(source)
    assert (remarks(code), set(code.names)) == (leftovers, names)


@pytest.mark.parametrize(
    ("change", "placed", "is_noted"),
    [
        ("r.base = SE3(i, 0, 0)", [], True),
        ("r.base = SE3(1, 0, 0)", ["base"], False),
        ("r.tool = SE3(i, 0, 0)", ["tool"], False),
        ("r.a = i", [], False),
        ("other.base = i", [], False),
    ],
)
def test_a_loop_that_moves_the_base_is_an_animation(change, placed, is_noted):
    code = python(f"{ROBOT}for i in [1]:\n    {change}")
    assert list(code.names["r"].placements) == placed
    assert code.toolbox.notes == ["The loop that moves the base, on line 3, was not followed."] * is_noted


@pytest.mark.parametrize(
    ("source", "name"),
    [
        ("r = other()", "r"),
        ("u = other()", "u"),
        ("if k: r = 1", "r"),
        ("r = 1", None),
        ("if k: r = u", None),
        ("if k: u = r", None),
    ],
)
def test_a_link_or_a_robot_that_gives_way_to_something_unknown_is_left_over(source, name):
    leftovers = [(f"line 2: {name} is set again, and that was not read", "")] if name else []
    assert python(ROBOT + source).leftovers == leftovers


@pytest.mark.parametrize(
    ("source", "name", "may_change"),
    [
        (ROBOT + "calibrate(r)", "calibrate", True),
        (ROBOT + "r.calibrate()", "calibrate", True),
        (ROBOT + "tweak(1, u)", "tweak", True),
        (ROBOT + "tweak(r)", "tweak", False),
        (ROBOT + "eval('a')", "eval", True),
        (ROBOT + "load(u)", "load", True),
        (ROBOT + "load calibration.mat", "load", True),
        (ROBOT + "run('plots/lab/calibration.m')", "run", True),
        (ROBOT + "run('calibration\\other.m')", "run", False),
        (ROBOT + "load(file)", "load", False),
        ("a = [1 2]; r = SerialLink(Link())\nload other", "load", False),
        ("a = [1 2]\nload other", "load", True),
        ("a = [1 2]\nload trajectory", "load", False),
        ("k = 1\nload other", "load", False),
    ],
    ids=short,
)
def test_a_call_that_is_not_followed_is_left_over_or_named_as_skipped(source, name, may_change):
    code = matlab(source)
    leftover = (f"line 2: “{name}” may change the arm, and was not followed", "")
    assert (code.leftovers, code.toolbox.skipped) == (([leftover], []) if may_change else ([], [name]))


@pytest.mark.parametrize("call", ["r.plot(q)", "disp(u)", "calibrate(k)", "SerialLink(r)"])
def test_a_call_that_only_looks_or_has_no_part_of_the_arm_is_passed_over(call):
    assert remarks(matlab(ROBOT + call)) == []
