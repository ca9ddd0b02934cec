"""A base or a tool, as calls or as a matrix, becomes steps along a, alpha, d and theta."""

import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from robots.dh.source.toolbox import matrix_as_transform
from tests.robots.dh.source.following import UNKNOWN, plain, python, short, x_of

QUARTER = round(math.pi / 2, 9)


def about_y(key, value):
    return [["theta", QUARTER], [key, value], ["theta", -QUARTER]]


@pytest.mark.parametrize(
    ("expression", "steps"),
    [
        *((nothing, []) for nothing in ("SE3()", "eye(4)", "eye(4, 4)", "identity(4)")),
        ("transl(1, 2, 3)", [["a", 1], *about_y("a", 2), ["d", 3]]),
        ("SE3([1, 0, 3])", [["a", 1], ["a", 0], ["d", 3]]),
        ("SE3(SE3.Tx(1))", [["a", 1]]),
        ("SE3.Ty(u)", about_y("a", "u")),
        ("SE3.Tz(1) * SE3.Rx(2) @ SE3.Rz(3)", [["d", 1], ["alpha", 2], ["theta", 3]]),
        ("troty(2, 'rad')", about_y("alpha", 2)),
        ("trotx(2)", [["alpha", 2]]),
        ("SE3.Rz(90, unit='deg')", [["theta", QUARTER]]),
    ],
    ids=short,
)
def test_the_steps_of_a_call(expression, steps):
    assert x_of(python(f"x = {expression}")) == steps


@pytest.mark.parametrize(
    "expression",
    [
        *("SE2()", "SO3()", "SE2(SE3())", "inv(SE3())", "eye(3)", "eye(5)", "magic(4)", "rpy(1, 2, 3)", "transl(1, 2)"),
        *("trotx(1, 'turn')", "trotx(f())", "SE3.Tx(1, 2)", "SE3.Rx(t=1)", "SE3.Rx(1, t='rad')"),
    ],
)
def test_another_call_is_no_transform(expression):
    assert x_of(python(f"x = {expression}")) == UNKNOWN


def as_transform(matrix, before=""):
    code = python(f"{before}\nx = {matrix}")
    return matrix_as_transform(code.names["x"], code.arithmetic.values), code


def identity_with(place, text):
    cells = [str(cell) for cell in np.eye(4).ravel()]
    cells[place] = text
    return "[" + ", ".join(f"[{', '.join(cells[i : i + 4])}]" for i in (0, 4, 8, 12)) + "]"


def test_a_matrix_is_a_translation_and_then_yaw_pitch_and_roll():
    pose = np.eye(4)
    pose[:3] = np.column_stack([Rotation.from_euler("ZYX", [0.3, 0.2, 0.1]).as_matrix(), [4, 5, 6]])
    transform, code = as_transform(pose.tolist())
    turns = [["theta", 0.3], *about_y("alpha", 0.2), ["alpha", 0.1]]
    assert plain(transform, code) == [["a", 4], *about_y("a", 5), ["d", 6], *turns]


def test_a_rotation_may_be_rounded():
    transform, code = as_transform([[0.707, -0.707, 0, 0], [0.707, 0.707, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])
    assert plain(transform, code) == [["a", 0], ["a", 0], ["d", 0], ["theta", round(math.pi / 4, 9)]]


def test_every_angle_is_marked_as_radians():
    pose = np.eye(4)
    pose[:3, :3] = Rotation.from_euler("ZYX", [0.3, 0.2, 0.1]).as_matrix()
    steps = as_transform(pose.tolist())[0].steps + python("x = trotx(30, 'deg')").names["x"].steps
    assert [value.pi_power for key, value in steps if key in ("alpha", "theta")] == [1] * 6


@pytest.mark.parametrize("place", range(16))
def test_only_the_position_may_hold_a_name_that_has_no_value(place):
    transform, _ = as_transform(identity_with(place, f"u + {int(place % 5 == 0)}"))
    assert (transform is not None) == (place in (3, 7, 11))


def test_a_named_length_stays_named_and_a_named_cosine_takes_its_value():
    assert as_transform(identity_with(11, "h"), "h = 2")[0].steps[-1][1].text == "h"
    assert as_transform(identity_with(0, "c"), "c = 1")[0] is not None


@pytest.mark.parametrize(
    "matrix",
    [
        *(identity_with(0, text) for text in ("-1", "1.0006", "0.9994", "1e200", "f()", "[1, 1]")),
        *(identity_with(place, "inf") for place in (1, 3)),
        *(identity_with(place, text) for place in (12, 13, 14, 15) for text in ("2", "-1")),
        "[[1, 0, 0, 0, 0], [1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]",
        "[[1, 0, 0], [0, 0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]",
        np.eye(3).tolist(),
        np.eye(4).ravel().tolist(),
        "1",
    ],
    ids=short,
)
def test_a_matrix_that_is_no_pose_gives_no_transform(matrix):
    assert as_transform(matrix)[0] is None
