"""Exercises, done in the window."""

import re

import numpy as np
import pytest
from PySide6.QtCore import Qt

from tests.app.driver import as_array, changed, count_colour
from tests.app.panels.dh_table.test_editor import click_cell, type_cell


@pytest.fixture
def exercise(open_window):
    """Craig's example 7.1: one joint from 15° to 75° in 3 s."""
    ui = open_window("planar2r")
    ui.type("Joint 1", "15")
    ui.click("Use current")
    ui.choose("Target orientation format", "Joint values")
    ui.type("Target joint 1", "75")
    ui.type("Duration", "3")
    return ui


def column(ui, name):
    return [float(row[1]) for row in ui.find(name).rows[1:]]


def test_a_cubics_coefficients_and_its_state(exercise):
    exercise.choose("Profile", "Cubic")
    exercise.tab("Values")
    exercise.type("Present time", "1")
    exercise.assert_fits()
    assert column(exercise, "Law") == [15, 0, 20, -4.444]
    assert column(exercise, "State") == [30.556, 26.667, 13.333]


@pytest.mark.parametrize("arm", ["ur5e", "panda"])
def test_the_names_of_the_values_stand_clear_of_the_border(open_window, arm):
    ui = open_window(arm)
    ui.tab("Values")
    margin = as_array(ui.find("State").grab().toImage())[8:-8, 1:5]
    assert (margin == margin[0, 0]).all()


@pytest.mark.parametrize("speed", [25, 35, 40])
def test_an_lspb_from_its_cruise_speed(exercise, speed):
    """Siciliano: the blend time is (q_i - q_f + v T) / v."""
    exercise.type("Speed", str(speed))
    assert exercise.model.plan.blend_time == pytest.approx((15 - 75 + speed * 3) / speed, abs=1e-6)
    exercise.tab("Values")
    assert column(exercise, "Law")[:3] == [15, 75, speed]


def test_an_acceleration_too_low_or_too_high_is_explained(exercise):
    exercise.type("Acceleration", "20")
    assert "In 3 s it needs an acceleration of 26.67°/s² or more" in exercise.notice("Motion notice")
    exercise.assert_fits()
    assert exercise.plots().mapTo(exercise.window, exercise.plots().rect().bottomLeft()).y() < 768
    exercise.type("Acceleration", "400")
    assert "hold the acceleration to 360°/s²" in exercise.notice("Solutions notice")


def test_a_goal_typed_through_a_wrist_singularity(open_window):
    ui, goal = open_window("puma560"), [30, -40, -45, 45, 25, 33]
    ui.choose("Target orientation format", "Joint values")
    ui.type("Target joint 5", "0")
    for joint, value in enumerate(goal, 1):
        ui.type(f"Target joint {joint}", str(value))
    ui.type("Target joint 5", "120")
    assert "past its limit of 100°" in ui.notice("Target notice")
    ui.assert_fits()
    ui.click("Jump")
    assert np.degrees(ui.model.joints) == pytest.approx(goal)


def test_a_planar_arms_jacobian_is_judged_in_its_plane(open_window):
    """The determinant is l1 l2 sin(q2)."""
    ui = open_window("planar2r")
    ui.tab("Working")
    ui.click("Working: Jacobian")
    for angle, rank, determinant in [("30", 2, "60000"), ("-90", 2, "-120000"), ("0", 1, "0")]:
        ui.type("Joint 2", angle)
        lines = ui.find("Jacobian facts").text().splitlines()
        assert "rows vx, vy" in lines[0]
        assert (lines[1], lines[3]) == (f"Rank: {rank} of 2", f"Determinant: {determinant}")


def test_a_table_typed_as_craig_prints_it(ui):
    ui.menu("New arm, modified DH (Craig)")
    cells = ui.find("DH table").model()
    assert [cells.headerData(i, Qt.Orientation.Horizontal)[0] for i in range(1, 5)] == list("αadθ")
    assert (ui.model.arm.tool == np.eye(4)).all()
    ui.type("Joint 2", "90")
    assert ui.model.tool_pose[:3, 3] == pytest.approx([0.4, 0.3, 0])


def test_the_solutions_come_back_after_the_table_is_typed(ui):
    ui.tab("DH table")
    click_cell(ui, 1, "a")
    assert ui.model.pointed_out == (1, "a")
    ui.click_row(2)
    assert ui.model.pointed_out is None
    assert count_colour(ui.picture(), ui.model.theme.numbered(2), 3) > 100


def test_the_hole_in_the_workspace_closes_as_the_caption_says(ui):
    ui.menu("The planar 2R's workspace")
    ui.tab("DH table")
    type_cell(ui, 1, "a", "400")
    ui.finish_maps()
    with_slice, values = ui.picture(), ui.model.maps.slice.values
    assert not np.isnan(values[190:210, 190:210]).any()
    ui.menu("Workspace slice")
    assert changed(with_slice, ui.picture()) > 50_000


def test_fixed_angles_are_lettered_as_in_craig(ui):
    ui.tab("Working")
    ui.click("Working: Rotation")
    ui.choose("Rotation form", "Fixed angles")
    ui.choose("Sequence", "X-Y-Z")
    assert ui.find("Rotation note").text().startswith("R = Rz(α) Ry(β) Rx(γ)")
    for name, angle in (("γ about X", "0"), ("β about Y", "0"), ("α about Z", "90")):
        ui.type(f"Rotation {name}", angle)
    assert ui.model.study.target[:3, 0] == pytest.approx([0, 1, 0])


@pytest.mark.parametrize("seconds", ["3", "2.7", "4.1"])
def test_the_advised_acceleration_works_when_typed(ui, seconds):
    ui.type("Duration", seconds)
    ui.type("Acceleration", "5")
    ui.type("Acceleration", re.search(r"acceleration of ([\d.]+)", ui.notice("Motion notice"))[1])
    assert ui.model.plan.duration == float(seconds)


def test_typing_a_joint_keeps_a_branch_that_breaks_a_limit(open_window):
    ui = open_window("puma560")
    ui.click_row(6)
    before = ui.model.selected
    assert not before.within_limits
    ui.choose("Target orientation format", "Joint values")
    ui.type("Target joint 6", "10")
    assert ui.model.selected.q == pytest.approx([*before.q[:5], np.radians(10)])


def test_a_cruise_speed_beyond_the_joints_limit_is_only_a_cap(ui):
    ui.type("Duration", "1.18")
    ui.type("Speed", "200")
    assert ui.model.plan.duration == 1.18
    assert np.degrees(np.abs(ui.model.plan.curves.qd).max()) <= 180
