"""Loops, conditions and functions."""

import pytest

from robots.dh.source.values import first_unknown
from tests.robots.dh.source.following import UNKNOWN, matlab, python, short, x_of


@pytest.mark.parametrize(
    ("read", "source", "x"),
    [
        (python, "x = []\nfor u, v in [[1, 2], [3, 5]]:\n    x.append(v - u)\nelse:\n    x.append(0)", [1, 2, 0]),
        (python, "x = [1, 2]\nfor i in x:\n    x.append(i)", [1, 2, 1, 2]),
        (python, "if 2:\n    x = 1\nelse:\n    x = 2", 1),
        (python, "if 0:\n    x = 1\nelse:\n    x = 2", 2),
        (python, "if __name__ == '__main__':\n    x = 1", 1),
        (python, "if k:\n    pass\nx = 1", 1),
        (python, "with f():\n    x = 1", 1),
        (python, "try:\n    x = [1]\nexcept E:\n    pass\nelse:\n    x += [2]\nfinally:\n    x += [3]", [1, 2, 3]),
        (python, "class Arm:\n    x = 1", 1),
        (python, "x = 1\ndef f():\n    x = 2", 1),
        (python, "x = [1]\ndef f():\n    x = [1]\n    x[0] = 2", [1]),
        (python, "x = [1]\ndef f():\n    pass\nx[0] = 2", [2]),
        (python, "def f():\n    y = [1]\n    y[0] = 2\n    self.x = y\nx = self.x", [2]),
        (python, "y = [1]\ndef f():\n    y = [1]\n    y[0] = 2\n    self.x = y\nx = self.x", [2]),
        (python, "self.x = 1\ndef f():\n    self.x = 2\nx = self.x", 2),
        (python, "def f(**options):\n    self.x = options\nx = self.x", {}),
        (matlab, "x = 0;\nfor i = [2 5]\nx = x + i;\nend", 7),
    ],
    ids=short,
)
def test_a_block_that_is_sure_to_be_reached_is_followed(read, source, x):
    assert x_of(read(source)) == x


@pytest.mark.parametrize(
    ("read", "source", "where"),
    [
        (python, "if k:\n    x = 2", "line 2: the condition"),
        (python, "if k:\n    pass\nelse:\n    x = [2]", "line 2: the condition"),
        (python, "if k:\n    while j:\n        x = 2", "line 2: the condition"),
        (python, "if k:\n    if 1:\n        pass\n    x = 2", "line 2: the condition"),
        (python, "match k:\n    case 1:\n        pass\n    case 2:\n        x = 2", "line 2: the condition"),
        (python, "while k:\n    x = 2", "line 2: the while loop"),
        (python, "while k:\n    pass\nelse:\n    x = 2", "line 2: the while loop"),
        (python, "for i in k:\n    x = 2", "line 2: the for loop"),
        (python, "for i in k:\n    pass\nelse:\n    x = 2", "line 2: the for loop"),
        *(
            (python, f"for i in [1]:\n    x = 2\n    {cut}", "line 2: the for loop")
            for cut in ("break", "continue", "return")
        ),
        (python, "try:\n    pass\nexcept E:\n    x = 2", "line 4: the handler of errors"),
        (matlab, "for i = [1 2; 3 4]\nx = 2;\nend", "line 2: the for loop"),
        (matlab, "for i = [1; 2]\nx = 2;\nend", "line 2: the for loop"),
    ],
    ids=short,
)
def test_what_a_doubtful_block_sets_is_unknown_and_the_outermost_is_named(read, source, where):
    assert first_unknown(read(f"x = 1\n{source}").names["x"]).reason == f"{where} sets x, and cannot be followed"


def test_a_doubtful_list_is_still_a_list():
    assert x_of(python("if k:\n    u = [1, 2]\n    v = 3\nx = [u, v]")) == [[UNKNOWN], UNKNOWN]


def test_the_counter_of_a_loop_that_is_not_followed_is_unknown():
    assert python("\nfor x in k:\n    pass").names["x"].reason == "line 2: the for loop cannot be followed"


def test_a_condition_within_a_function_is_the_doubt_that_is_named():
    (unknown,) = python("x = [1]\ndef f():\n    if k:\n        x[0] = 2").names["x"]
    assert unknown.reason == "line 3: the condition changes x, and cannot be followed"


@pytest.mark.parametrize(
    ("parameters", "calls", "x", "passed"),
    [
        ("a, u", "", ["a", "u"], set()),
        ("a, u=2", "", ["a", 2], set()),
        ("a=1, u=2", "", [1, 2], set()),
        ("a, /, u=2 * 3", "make(1)", [1, 6], {"a"}),
        ("b, c, e, a=1, u=2", "", [1, 2], set()),
        ("*, a, u=2", "make(a=1)", [1, 2], {"a"}),
        ("a, u", "make(1, 2)\nmake(u=2, a=1)\nfk(3, 4)\nplot(5, 6)", [1, 2], {"a", "u"}),
        ("a, u", "make(1, 2)\nmake(1, 3)", [1, "u"], {"a"}),
        ("a, u", "make(1, 2)\nmake(1)", [1, "u"], {"a"}),
        ("a, u=2", "make(k, 1 + 1)", ["a", "u"], set()),
        ("a=1, u=2", "make(*k)", ["a", "u"], set()),
        ("a=1, u=2", "make(3, **k)", ["a", "u"], set()),
        ("self, a, u", "arm.make(1, 2)", [1, 2], {"a", "u"}),
        ("a, *rest, u=3", "make(1, 2)", [1, 3], {"a"}),
    ],
    ids=short,
)
def test_a_parameter_has_the_constant_that_every_call_gives_it(parameters, calls, x, passed):
    code = python(f"def make({parameters}):\n    self.x = [a, u]\n{calls}\nx = self.x")
    assert (x_of(code), code.passed) == (x, passed)


@pytest.mark.parametrize(
    ("names", "arguments", "x"),
    [
        ("theta1, d2, a3", "1, 2, 3", ["theta1", "d2", 3]),
        ("a1, d2", "1, 2", [1, 2]),
        ("theta1, d2", "", [7, 7]),
    ],
)
def test_the_joint_values_that_a_call_gives_stay_variables(names, arguments, x):
    parameters = ", ".join(f"{name}=7" for name in names.split(", "))
    assert x_of(python(f"def Fk({parameters}):\n    self.x = [{names}]\nFk({arguments})\nx = self.x")) == x


def test_a_class_is_called_by_its_own_name():
    assert x_of(python("class Arm:\n    def __init__(self, u):\n        self.x = u\nArm(3)\nx = self.x")) == 3
