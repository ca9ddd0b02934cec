"""The text of a pose in each form. It is turned 30° about z, whose half has the sine 0.25881904510252."""

import pytest

import core
from app.text.formatting import ORIENTATION_FORMATS
from app.text.poses import POSE_FORMATS
from robots.units import Units
from tests.app.text.poses.support import NO_AXES, pose, table

FORMATS = {form.title: form for form in POSE_FORMATS}
TURNED = pose([123.456789123456, -200, 300], "xyz", [0, 0, 30])
X, X_MM, ANGLE, SINE, COSINE = "0.1234567891", "123.45678912", "0.5235987756", "0.2588190451", "0.9659258263"


@table(
    ("title", "text"),
    [
        ("position and orientation", "123.4567891235, -200, 300, 0, 0, 30"),
        ("as a UR RTDE list", f"target_TCP_pose = [{X}, -0.2, 0.3, 0, 0, {ANGLE}]"),
        ("as an ABB robtarget", f"[[{X_MM},-200,300],[{COSINE},0,0,{SINE}],[0,0,0,0],{NO_AXES}]"),
        ("as a KUKA position", f"{{X {X_MM}, Y -200, Z 300, A 30, B 0, C 0}}"),
        ("as a Fanuc position", f"X = {X_MM} mm, Y = -200 mm, Z = 300 mm,\nW = 0 deg, P = 0 deg, R = 30 deg"),
        ("as a UR pendant's text", f"X {X_MM} mm Y -200 mm Z 300 mm RX 0 rad RY 0 rad RZ {ANGLE} rad"),
        (
            "as ROS YAML",
            f"position:\n  x: {X}\n  y: -0.2\n  z: 0.3\norientation:\n  x: 0.0\n  y: 0.0\n  z: {SINE}\n  w: {COSINE}",
        ),
        (
            "as ROS Python",
            f"Pose(position=Point(x={X}, y=-0.2, z=0.3), orientation=Quaternion(x=0.0, y=0.0, z={SINE}, w={COSINE}))",
        ),
    ],
)
def test_the_text_of_a_turned_pose(title, text):
    assert FORMATS[title].write(TURNED, Units(), ORIENTATION_FORMATS["rpy"]) == text


def test_a_quaternion_has_no_negative_zero():
    text = FORMATS["as ROS JSON"].write(core.pose_from_rpy([0, 0, 0], [-1e-12, 0, 0]), Units(), None)
    assert "-" not in text


@pytest.mark.parametrize("form", POSE_FORMATS, ids=FORMATS)
def test_only_a_makers_form_is_in_a_controllers_frame(form):
    assert form.is_makers == any(maker in form.title for maker in ("UR", "ABB", "KUKA", "Fanuc"))
