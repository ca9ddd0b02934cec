"""Things that a new user runs into."""

import re

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from app.shell.menus import EXAMPLE_TITLES
from app.study.files import study_file
from app.view.overlays.ghosts import shown_solutions
from tests.app.driver import count_colour


@pytest.mark.parametrize("then", ["New study", EXAMPLE_TITLES["eight-solutions"], "Play moveJ"])
def test_refused_text_does_not_outlive_its_study_or_a_move(ui, then):
    plots = ui.plots().geometry()
    ui.type("Speed", "-5")
    assert "must be above zero" in ui.notice("Timing notice")
    assert ui.plots().geometry() == plots
    ui.assert_fits()
    ui.menu(then)
    assert (ui.find("Speed").text(), ui.find("Speed").property("invalid"), ui.notice("Timing notice")) == (
        "",
        False,
        "",
    )


def test_browsing_arms_and_maps_is_not_unsaved_work(ui):
    ui.choose("Arm", "PUMA 560")
    ui.choose("Arm", "ABB IRB 140")
    ui.menu("Workspace slice")
    ui.finish_maps()
    assert len(shown_solutions(ui.model)) == 1
    assert count_colour(ui.picture(), ui.model.theme.numbered(ui.model.selected.branch), 70) > 100
    before = ui.model.study.target
    spot = ui.view.lens.project(np.array([0.3, -0.55, before[2, 3]]))
    ui.drag(ui.view, spot, spot, steps=1)
    assert ui.model.study.target is not before
    assert not ui.window.isWindowModified()
    ui.type("Target x", "400")
    assert ui.window.isWindowModified()


def test_the_camera_keeps_an_arm_that_is_being_typed(ui):
    ui.menu("New arm, standard DH")
    cells = ui.find("DH table").model()
    for row, column, text in [(0, 2, "90"), (0, 3, "100"), (0, 1, "0"), (0, 3, "450"), (1, 1, "340"), (1, 4, "30")]:
        ui.find("DH table").setCurrentIndex(cells.index(row, column))
        cells.setData(cells.index(row, column), text)
        ui.settle()
        ui.picture()
        seen = ui.view.lens.project(ui.model.arm.frames(ui.model.joints)[:, :3, 3])
        assert ((seen > 0) & (seen < [ui.view.width(), ui.view.height()])).all(), (row, column)


@pytest.mark.parametrize("name", EXAMPLE_TITLES)
def test_no_example_takes_the_handle_away(name):
    assert "handle" in study_file.load(study_file.find(name)).view["overlays"]


def test_a_banner_neither_shifts_the_view_nor_loses_the_focus(ui):
    place = ui.view.geometry()
    QGuiApplication.clipboard().setText(
        "x: 243.69mm y: -249.04mm z: 618.32mm Rx: 149.49 degree Ry: -12.78 degree Rz: 72.64 degree"
    )
    ui.menu("Paste as the target")
    assert ui.view.geometry() == place
    ui.assert_fits()
    ui.find("Banner").remedy.setFocus()
    ui.key(ui.find("Banner").remedy, Qt.Key.Key_Select)
    assert ui.window.focusWidget() is ui.view


def test_distance_has_its_units_on_an_arm_that_slides(open_window):
    ui = open_window("scara")
    assert all(re.fullmatch(r"\d+°, \d+ mm", row.distance) for row in ui.find("Solutions").model().rows)
