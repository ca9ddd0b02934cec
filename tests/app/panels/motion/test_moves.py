import time
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from app.panels.motion.plots import Plots
from tests.app.driver import CTRL, as_array, changed, count_colour


@pytest.mark.parametrize("kind", ["moveJ", "moveL"])
@pytest.mark.parametrize("profile", ["LSPB", "Cubic"])
def test_a_move_is_previewed_and_then_played(either, kind, profile):
    model = either.model
    either.click(f"Preview: {kind}")
    either.choose("Profile", profile)
    points = model.plan.curves.points
    assert (np.linalg.svd(points - points[0])[1][1] < 1e-4) == (kind == "moveL")
    x, y = (either.view.lens.project(points[120]) * either.view.devicePixelRatioF()).astype(int)
    assert count_colour(either.picture()[y - 3 : y + 4, x - 3 : x + 4], model.theme.path) > 0
    either.choose("Playback speed", "4×")
    either.click(kind)
    either.finish_playing()
    assert model.tool_pose == pytest.approx(model.study.target, abs=1e-6)
    either.assert_fits()
    either.key(either.view, Qt.Key.Key_Z, CTRL)
    assert (model.joints == model.arm.home).all()


def test_playback_follows_the_wall_clock_even_when_frames_are_dropped(ui):
    ui.type("Duration", "60")
    ui.choose("Playback speed", "2×")
    before = time.perf_counter()
    ui.click("Play")
    time.sleep(0.3)
    ui.qtbot.wait(40)
    ui.key(ui.view, Qt.Key.Key_Space)
    assert not ui.model.playback.playing
    assert 0.6 <= ui.model.playback.time <= 2 * (time.perf_counter() - before)
    ui.click("Stop")
    assert (ui.model.joints == ui.model.arm.home).all()


def test_scrub_loop_and_the_plots(ui):
    plots, scrubber, playback = ui.plots(), ui.find("Time"), ui.model.playback
    ui.qtbot.wait(200)
    before = as_array(plots.grab().toImage())
    for joint in range(6):
        assert count_colour(before, ui.model.theme.numbered(joint), 25) > 100
    ui.click(scrubber)
    assert playback.time == pytest.approx(playback.duration / 2, rel=0.01)
    assert ui.model.joints == pytest.approx((ui.model.arm.home + ui.model.selected.q) / 2, abs=0.02)
    assert changed(before, as_array(plots.grab().toImage())) > 300
    ui.click("Plot joint 3")
    assert count_colour(as_array(plots.grab().toImage()), ui.model.theme.numbered(2), 25) == 0
    ui.click("Loop")
    ui.click("Play")
    ui.qtbot.waitUntil(lambda: playback.time < playback.duration / 2.1)
    assert playback.playing


def test_too_short_a_duration_offers_the_shortest(ui):
    shortest = ui.model.plan.duration
    ui.type("Duration", "0.2")
    assert "too short" in ui.notice("Motion notice")
    ui.assert_fits()
    ui.take_offer("Motion notice")
    assert ui.model.plan.duration == pytest.approx(shortest, abs=1e-3)


def test_given_acceleration_and_end_speeds(ui):
    ui.type("Duration", "3")
    ui.type("Acceleration", "100")
    assert np.degrees(np.abs(ui.model.plan.curves.qdd).max()) == pytest.approx(100)
    ui.choose("Profile", "Cubic")
    ui.type("Start speed", "20")
    ui.type("End speed", "10")
    assert np.degrees(ui.model.plan.curves.qd[[0, -1], 0]) == pytest.approx([20, 10])
    ui.assert_fits()


def test_an_impossible_line_is_drawn_and_move_j_is_offered(ui):
    ui.type("Target x", "-450")
    ui.type("Target y", "100")
    ui.click("moveL")
    assert "leaves the workspace" in ui.notice("Solutions notice")
    assert "joint 1" in ui.notice("Solutions notice")
    assert not ui.model.playback.playing
    x, y = ui.view.lens.project(ui.model.plan.bad[0].mean(axis=0)).astype(int)
    red, green, _ = ui.picture()[y, x]
    assert red > 2 * green
    ui.assert_fits()
    ui.take_offer("Solutions notice")
    ui.finish_playing()
    assert ui.model.tool_pose == pytest.approx(ui.model.study.target, abs=1e-9)


def test_a_line_to_another_branch(ui):
    ui.click_row(6)
    ui.click("moveL")
    assert "arrives with elbow up, but the selected branch has elbow down" in ui.notice("Solutions notice")
    ui.take_offer("Solutions notice")
    assert ui.model.playback.playing
    assert ui.model.selected.label == "shoulder right, elbow up, wrist no-flip"


def test_a_line_keeps_the_arms_branch_when_none_was_chosen(ui):
    ui.tab("DH table")
    ui.type("Tool z", "150")
    QGuiApplication.clipboard().setText("p[-0.4, -0.3, 0.3, 2.221, -2.221, 0]")
    ui.click("Paste")
    assert ui.model.selected.label.startswith("shoulder left")
    ui.click("moveL")
    assert ui.model.playback.playing
    assert ui.model.selected.label == "shoulder right, elbow up, wrist no-flip"


def test_the_summary_names_the_tallest_curves_and_each_kind_keeps_its_colour(ui):
    ui.menu("A line past a wrist singularity")
    tops = np.degrees(np.abs(ui.model.plan.curves.qdd).max(axis=0))
    assert tops.argmax() in (3, 5)
    assert f"{tops.max():.0f}°/s² (J{tops.argmax() + 1})" in ui.find("Summary").text()
    ui.click("Plot joint 2")
    ui.menu("moveJ against moveL")
    assert ui.find("Plot joint 2").isChecked()
    before = ui.picture()
    ui.click("Preview: moveL")
    assert changed(before, ui.picture()) < 200


def test_jogging_takes_over_from_playback(ui):
    ui.type("Duration", "20")
    ui.click("Time")
    ui.click("Play")
    ui.key("Joint 6 slider", Qt.Key.Key_Right)
    assert not ui.model.playback.playing
    assert np.degrees(ui.model.joints[0]) == pytest.approx(60, abs=10)
    assert ui.model.plan.curves.q[0] == pytest.approx(ui.model.joints)


def test_changing_the_arm_stops_playback(ui):
    ui.type("Duration", "20")
    ui.click("moveJ")
    ui.choose("Arm", "PUMA 560")
    assert not ui.model.playback.playing
    assert "PUMA 560" in ui.window.windowTitle()
    assert ui.model.plan.curves.q[0] == pytest.approx(ui.model.arm.home)


@pytest.mark.parametrize("start", [0, 10])
def test_a_line_from_or_through_a_wrist_singularity_selects_the_branch_it_arrives_on(open_window, start):
    ui, goal = open_window("irb140"), np.radians([0, 14, 0, 0, -21, 0])
    ui.model.edit(
        "", lambda study: replace(study, joints=np.radians([0, 0, 0, 0, start, 0]), target=ui.model.arm.fk(goal))
    )
    ui.click("Preview: moveL")
    assert ui.model.plan.curves.q[-1] == pytest.approx(goal, abs=1e-6)
    assert ui.model.selected.q == pytest.approx(goal, abs=1e-6)


def test_the_plots_are_laid_out_when_first_drawn(ui):
    model, plots, pictures = ui.model, Plots(), []
    ui.qtbot.addWidget(plots)
    plots.resize(1100, 130)
    plots.show()
    for _ in range(2):
        ui.qtbot.wait(50)
        plots.show_plan(model.plan, model.arm, model.display.units, model.theme, ())
        pictures.append(as_array(plots.grab().toImage()))
    assert changed(*pictures) == 0


def test_the_jerk_plot_the_quintics_coefficients_and_the_pace(ui):
    ui.choose("Profile", "S-curve")
    ui.type("Jerk", "900")
    assert np.degrees(np.abs(ui.model.plan.curves.jerk).max()) == pytest.approx(900, rel=1e-4)
    ui.qtbot.waitUntil(lambda: len(ui.plots().plots) == 5)
    ui.click("Preview: moveL")
    ui.choose("Compare", "Compare with fastest")
    assert ui.model.plan.other.duration < ui.model.plan.duration
    ui.assert_fits()
    ui.click("Preview: moveJ")
    ui.choose("Profile", "Quintic")
    ui.type("Duration", "2")
    ui.tab("Values")
    travel = np.degrees(ui.model.selected.q - ui.model.arm.home)[0]
    assert [float(row[1]) for row in ui.find("Law").rows[2:]] == pytest.approx(
        [10 * travel / 8, -15 * travel / 16, 6 * travel / 32], abs=0.01
    )
    ui.tab("Motion")
    ui.type("Duration", "")
    ui.choose("Profile", "Fastest")
    ui.tab("Values")
    assert "is at its top acceleration" in ui.find("Pace").text()


def test_playing_a_recording(ui, tmp_path):
    rows = [f"{i / 100},{i / 5 + 30 * (i > 150)},-90,-90,-90,90,0" for i in range(301)]
    (tmp_path / "mine.csv").write_text("\n".join(["time (s),q1,q2,q3,q4,q5,q6", *rows]))
    ui.with_file("Play a recording", tmp_path / "mine.csv")
    assert not ui.find("Open").isEnabled()
    ui.choose("Recording angle", "degrees")
    ui.click("Open")
    ui.qtbot.waitUntil(lambda: "301 rows, 3.00 s" in ui.find("Summary").text())
    assert "at 1.500 s, joint 1 jumps by 30.2°" in ui.notice("Motion notice")
    ui.assert_fits()
    ui.take_offer("Motion notice")
    assert np.degrees(ui.model.joints[0]) == pytest.approx(30)
    ui.click("Close the recording")
    assert ui.model.plan.title == "moveJ, LSPB"


@pytest.mark.parametrize("profile", ["LSPB", "S-curve"])
def test_the_values_of_a_move_that_goes_nowhere(ui, profile):
    ui.click("Use current")
    ui.tab("Motion")
    ui.choose("Profile", profile)
    ui.type("Duration", "2")
    ui.tab("Values")
    assert "only waits" in ui.find("Formula").text()


def test_a_logs_columns_are_shown_and_can_be_changed(ui, tmp_path):
    rows = [f"{i / 10},0.7,{i / 100},-1.5,-1.4,-1.6,1.5,0.2" for i in range(11)]
    (tmp_path / "mine.csv").write_text("\n".join(["time_s,gripper,waist,upper,fore,pitch,tilt,spin", *rows]))
    ui.with_file("Play a recording", tmp_path / "mine.csv")
    assert ui.find("Joint 1 column").currentText().startswith("waist")
    ui.choose("Recording angle", "radians")
    ui.choose("Joint 6 column", "waist   (0.0)")
    assert not ui.find("Open").isEnabled()
    ui.choose("Joint 1 column", "spin   (0.2)")
    ui.click("Open")
    ui.qtbot.waitUntil(lambda: "11 rows, 1.00 s" in ui.find("Summary").text())
    assert ui.model.plan.motion.q[-1] == pytest.approx([0.2, -1.5, -1.4, -1.6, 1.5, 0.1])

    ui.click(ui.find("Banner").remedy)
    ui.choose("Joint 1 column", "gripper   (0.7)")
    ui.click("Open")
    ui.qtbot.waitUntil(lambda: ui.model.plan.motion.q[0, 0] == 0.7)
