"""Programs, comparisons, files and exports, in the window."""

import errno
import os
import re
import signal
import subprocess
import sys
import xml.etree.ElementTree as ET

import imageio_ffmpeg
import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QImage
from PySide6.QtWidgets import QDialog, QMenu

from app.qt.preferences import Preferences, home_folder
from app.shell.menus import EXAMPLE_TITLES
from app.study.files import study_file
from tests.app.driver import CTRL, LEFT, PLAIN, as_array, changed, count_colour
from tests.app.study.files.test_study_file import PICK, numbers
from tests.processes import ROOT


def steps(ui):
    return [f"{step.kind} {step.to}".strip() for step in ui.model.study.steps]


@pytest.fixture
def pick(ui):
    ui.window.documents.take(study_file.load(PICK), None)
    ui.settle()
    return ui


def test_teaching_and_arranging_a_program(ui):
    ui.tab("Program")
    ui.click("Teach")
    ui.type("Joint 1", "40")
    ui.click("Teach")
    ui.click("Teach target")
    ui.choose("Step kind", "moveL")
    ui.click_row(1, "Steps")
    ui.type("Step blend", "50")
    ui.type("Step duration", "1.5")
    assert ui.model.plan.trajectory.segments[2].entry
    ui.click("Duplicate the step")
    ui.click("Move the step down")
    ui.find("Add a step").menu().actions()[3].trigger()
    assert steps(ui) == ["moveJ P1", "moveJ P2", "moveL P3", "moveJ P2", "wait"]
    ui.click_row(3, "Steps")
    ui.key("Steps", Qt.Key.Key_Delete)
    ui.assert_fits()
    ui.click("Program: Waypoints")
    ui.click_row(1, "Waypoints")
    ui.type("Waypoint name", "P1")
    assert "already a waypoint" in ui.notice("Waypoints notice")
    ui.type("Waypoint name", "<b>mid")
    assert steps(ui) == ["moveJ P1", "moveJ <b>mid", "moveL P3", "wait"]
    ui.choose("Playback speed", "4×")
    ui.click("Play")
    ui.finish_playing()
    assert ui.model.tool_pose == pytest.approx(ui.model.study.target, abs=1e-6)
    while ui.model.history.canUndo():
        ui.menu("Undo")
    assert (steps(ui), ui.model.study.waypoints, ui.window.isWindowModified()) == ([], (), False)


def test_a_failing_step_is_marked_and_those_before_it_play(pick):
    red = count_colour(pick.picture(), pick.model.theme.axes[0], 5)
    pick.click_row(6, "Steps")
    pick.type("Step duration", "0.01")
    assert pick.notice("Steps notice").startswith("Step 7, moveL to “place”: 0.01 s is too short")
    assert pick.find("Steps").model().index(6, 5).data() == "fails"
    assert count_colour(pick.picture(), pick.model.theme.axes[0], 5) > red + 200
    pick.assert_fits()
    pick.key("Time", Qt.Key.Key_End)
    assert pick.model.tool_pose[:3, 3] == pytest.approx([0.2, 0.48, 0.26])


def test_deleting_a_failing_last_step(pick):
    pick.click_row(9, "Steps")
    pick.type("Step duration", "0.01")
    assert pick.notice("Steps notice").startswith("Step 10")
    pick.click("Delete the step")
    assert (len(steps(pick)), pick.model.plan.error) == (9, None)


def test_comparisons(ui):
    ui.qtbot.wait(200)
    plots, view = as_array(ui.plots().grab().toImage()), ui.picture()
    ui.choose("Compare", "Compare moveJ and moveL")
    assert count_colour(ui.picture(), ui.model.theme.accent, 5) > count_colour(view, ui.model.theme.accent, 5) + 400
    ui.choose("Compare", "Compare with cubic")
    first, second = ui.find("Summary").text().splitlines()
    assert "LSPB: 1.17 s, blends of 0.50 s, peaks 180°/s" in first
    assert "cubic: 1.41 s, peaks 127°/s" in second
    ui.qtbot.wait(200)
    now = as_array(ui.plots().grab().toImage())
    assert changed(plots[-60:], now[-60:]) > 1000
    ui.assert_fits()


@pytest.mark.parametrize("title", EXAMPLE_TITLES.values())
def test_every_example_opens_with_its_caption_and_plays(ui, title):
    ui.menu(title)
    assert len(ui.notice("Caption")) > 50
    ui.assert_fits()
    ui.click("Time")
    assert ui.model.plan.error is None
    assert np.abs(ui.model.joints - ui.model.study.joints).max() > 0.01


def test_saving_reopening_and_the_prompt(pick, tmp_path):
    pick.type("Joint 1", "12.3456789")
    pick.click("Teach")
    pick.drag(pick.view, (20, 20), (60, 30))
    assert pick.window.isWindowModified()
    pick.answering("Cancel", pick.window.close)
    assert pick.window.isVisible()
    pick.with_file("Save", tmp_path / "ma démo")
    assert (pick.window.isWindowModified(), pick.window.windowTitle()) == (False, "ma démo[*] – Elbowroom")
    before, camera = numbers(pick.model.study), pick.view.camera
    pick.menu("New study")
    pick.type("Joint 2", "-10")
    recent = pick.window.findChild(QMenu, "Open recent")
    recent.aboutToShow.emit()
    pick.answering("Don't save", recent.actions()[0].trigger)
    assert (numbers(pick.model.study), pick.view.camera) == (before, camera)


def test_a_full_disk_keeps_the_file_and_the_work(ui, tmp_path, monkeypatch):
    ui.with_file("Save", tmp_path / "study.toml")
    old = (tmp_path / "study.toml").read_bytes()
    ui.type("Joint 1", "33")

    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    ui.answering("Save", ui.window.close)
    assert "No space left" in ui.notice("Banner")
    assert (ui.window.isVisible(), ui.window.isWindowModified()) == (True, True)
    assert (tmp_path / "study.toml").read_bytes() == old


def test_dropping_files(ui, qapp, tmp_path):
    (tmp_path / "newer.toml").write_text(PICK.read_text().replace("format = 1", "format = 99"))
    for path, count in [(tmp_path / "newer.toml", 0), (PICK, 10)]:
        data, copy = QMimeData(), Qt.DropAction.CopyAction
        data.setUrls([QUrl.fromLocalFile(path)])
        qapp.sendEvent(ui.window, QDragEnterEvent(QPointF(9, 9), copy, data, LEFT, PLAIN))
        qapp.sendEvent(ui.window, QDropEvent(QPointF(9, 9), copy, data, LEFT, PLAIN))
        ui.settle()
        assert (len(steps(ui)), "newer Elbowroom" in ui.notice("Banner")) == (count, not count)


def test_what_is_dropped_or_pasted_is_known_by_its_kind(ui, qapp, tmp_path):
    def drop(data):
        for event in (QDragEnterEvent, QDropEvent):
            qapp.sendEvent(ui.window, event(QPointF(9, 9), Qt.DropAction.CopyAction, data, LEFT, PLAIN))
        ui.settle()
        return ui.notice("Banner")

    (part := tmp_path / "part.step").write_text("ISO-10303-21;")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(part)])
    assert "this is a STEP model" in drop(data)
    data.setUrls([QUrl.fromLocalFile(PICK), QUrl.fromLocalFile(part)])
    assert "one file at a time" in drop(data)
    data = QMimeData()
    data.setText('<robot name="mine"><link name="base"/></robot>')
    assert "this is a URDF" in drop(data)
    data.setText("a (mm),alpha (deg),d (mm)\n400,0,0\n300,0,0")
    drop(data)
    assert ui.window.findChild(QDialog).isVisible()


def test_layout_and_units_are_remembered_and_can_be_reset(ui):
    ui.click("Lengths: m")
    ui.click("Float or dock the Joints panel")
    ui.window.close()
    assert Preferences().display.units.length == "m"
    ui.window.show()
    ui.menu("Reset layout and units")
    assert (ui.window.docks.left.isFloating(), ui.model.display.units.length) == (False, "mm")
    ui.window.show_fitted()
    assert ui.window.docks.left.isFloating()


def test_work_survives_a_kill_of_the_real_program(open_window, qtbot):
    """Driven from outside, through the X server."""
    process = subprocess.Popen([sys.executable, "-m", "app", "puma560"], cwd=ROOT)
    try:
        search = ["xdotool", "search", "--sync", "--onlyvisible", "--name", "PUMA 560.*Elbowroom"]
        window = subprocess.run(search, capture_output=True, text=True, timeout=60, check=True).stdout.split()[0]

        def is_kept():
            subprocess.run(["xdotool", "windowfocus", window, "sleep", "0.2", "key", "ctrl+k"], check=True, timeout=60)
            return any((home_folder() / "unsaved").glob("*.origin"))

        qtbot.waitUntil(is_kept, timeout=60_000)
    finally:
        process.send_signal(signal.SIGKILL)
        process.wait()
    ui = open_window()
    ui.answering("Recover", ui.window.documents.offer_recovery)
    assert (ui.model.arm.name, steps(ui)[0], ui.window.isWindowModified()) == ("PUMA 560", "moveJ P1", True)
    ui.answering("Don't save", ui.window.close)
    assert not list((home_folder() / "unsaved").iterdir())


def export(ui, action, path):
    ui.menu(action)
    ui.with_file(lambda: ui.click("Save…"), path)


@pytest.mark.parametrize("suffix", ["mp4", "gif"])
def test_video(ui, tmp_path, suffix):
    ui.menu("As video, MP4 or GIF")
    ui.choose("Size", "Small, for a GIF")
    ui.with_file(lambda: ui.click("Save…"), tmp_path / f"a clip.{suffix}")
    ui.qtbot.waitUntil(lambda: "Saved the video" in ui.notice("Banner"), timeout=60_000)
    about, *frames = imageio_ffmpeg.read_frames(str(tmp_path / f"a clip.{suffix}"))
    assert (about["size"], len(frames)) == ((640, 400), 31)
    first, last = (np.frombuffer(frames[i], np.uint8).reshape(400, 640, 3).astype(int) for i in (0, -1))
    assert changed(first, last) > 5000
    assert not ui.model.playback.engaged


@pytest.mark.parametrize("ending", ["cancel", "close"])
def test_an_export_can_be_stopped_and_leaves_nothing(pick, tmp_path, ending):
    (tmp_path / "out").mkdir()
    export(pick, "As video, MP4 or GIF", tmp_path / "out" / "clip.mp4")
    pick.qtbot.waitUntil(lambda: pick.model.playback.time > 0)
    pick.key("Export progress", Qt.Key.Key_Escape) if ending == "cancel" else pick.window.close()
    assert not list((tmp_path / "out").iterdir())


def test_csv_plots_and_script(pick, tmp_path):
    export(pick, "As CSV", tmp_path / "motion")
    pick.qtbot.waitUntil((tmp_path / "motion.csv").exists)
    assert np.loadtxt(tmp_path / "motion.csv", delimiter=",", skiprows=1)[-1, 0] == pytest.approx(
        pick.model.plan.duration
    )
    for name in ("plots.png", "plots.svg"):
        export(pick, "As plots, PNG or SVG", tmp_path / name)
    assert count_colour(as_array(QImage(str(tmp_path / "plots.png"))), pick.model.theme.numbered(0), 30) > 1000
    assert "Tool speed (mm/s)" in "".join(ET.parse(tmp_path / "plots.svg").getroot().itertext())
    export(pick, "As URScript", tmp_path / "program")
    assert "movec(" in (tmp_path / "program.script").read_text()
    assert "not been run on a controller" in pick.notice("Banner")


@pytest.mark.parametrize(("which", "calls"), [("The program", 8), ("The move to the target", 2)])
def test_the_export_dialog_says_which_motion_it_writes(pick, tmp_path, which, calls):
    pick.type("Joint 1", "40")
    pick.menu("As URScript")
    assert pick.find("Motion to write").currentText() == "The program"
    pick.choose("Motion to write", which)
    pick.with_file(lambda: pick.click("Save…"), tmp_path / "out")
    assert (tmp_path / "out.script").read_text().count("  move") == calls
    assert which.lower() in pick.notice("Banner")


def test_the_save_key_and_the_caption(pick, tmp_path):
    pick.with_file("Save as", tmp_path / "mine.toml")
    pick.key(pick.view, Qt.Key.Key_K, CTRL)
    pick.key(pick.view, Qt.Key.Key_S, CTRL)
    study = study_file.load(tmp_path / "mine.toml").study
    assert (len(study.steps), study.caption) == (11, pick.notice("Caption"))


def test_a_step_on_the_wrong_branch_offers_the_right_one(ui):
    ui.click_row(6)
    ui.tab("Program")
    ui.click("Teach")
    ui.click("Teach target")
    ui.choose("Step kind", "moveL")
    assert ui.find("Cycle time").text() == "Fails at step 2"
    pose = ui.model.study.waypoints[1].pose
    ui.take_offer("Steps notice")
    assert ui.model.plan.error is None
    assert (ui.model.study.waypoints[1].pose == pose).all()


def test_moving_and_deleting_a_waypoint(pick):
    pick.click("Program: Waypoints")
    pick.click_row(2, "Waypoints")
    pick.type("Waypoint z", "75")
    pick.assert_fits()
    assert pick.model.plan.curves.points[:, 2].min() == pytest.approx(0.075, abs=1e-6)
    before = steps(pick)
    pick.click_row(1, "Waypoints")
    pick.type("Waypoint name", "over")
    pick.click("Delete the waypoint and its steps")
    assert pick.notice("Waypoints notice") == "The 2 steps that used it went too."
    pick.type("Joint 1", "33")
    assert pick.notice("Waypoints notice") == ""
    for _ in range(3):
        pick.key("Waypoint name", Qt.Key.Key_Z, CTRL)
    assert steps(pick) == before


def test_the_ros_dialog_has_a_lead_in_unless_it_is_taken_out(pick, tmp_path):
    export(pick, "As a ROS JointTrajectory", tmp_path / "out")
    pick.qtbot.waitUntil((tmp_path / "out.yaml").exists)
    assert re.search("time_from_start: (.*)", (tmp_path / "out.yaml").read_text())[1] == "{sec: 5, nanosec: 0}"
    assert "5 s to reach the first point" in pick.notice("Banner")
