"""The base as a thing in the cell."""

import numpy as np
import pytest
from PySide6.QtTest import QTest

from app.view.overlays.handle import Grip, Handle
from tests.app.driver import LEFT, count_colour


@pytest.fixture
def far(ui):
    """Two points have been taught out of reach."""
    for y in ("-200", "200"):
        ui.type("Target x", "1300")
        ui.type("Target y", y)
        ui.click("Teach this")
    ui.tab("Cell")
    ui.click("Cell: Base")
    ui.menu("Fit all")
    return ui


def test_waypoints_come_into_reach_while_the_base_is_still_being_dragged(far):
    model, seen = far.model, []
    assert "2 of 2 waypoints cannot be reached.\n“P1”: Out of reach: the wrist is too far" in far.notice("Reach notice")
    far.assert_fits()
    red = count_colour(far.picture(), model.theme.error)

    def look():
        far.qtbot.waitUntil(lambda: not model.reach.busy)
        seen.append((model.history.in_gesture, len(model.reach.reasons)))

    held = Handle(model, far.view.lens).outline(Grip("arrow", 0))[1]
    far.drag(far.view, far.spot(held), far.spot(held + np.array([0.75, 0, 0])), during=look)
    assert (seen[0], seen[-1]) == ((True, 2), (True, 0))
    assert model.arm.base[:3, 3] == pytest.approx([0.75, 0, 0], abs=0.01)
    assert count_colour(far.picture(), model.theme.error) < red - 50
    assert (model.arm.name, far.find("Arm").currentText()) == ("UR5e", "UR5e")

    far.choose("Arm", "UR10e")
    assert model.arm.base[0, 3] == pytest.approx(0.75, abs=0.01)
    assert "where you moved" in far.notice("Banner")
    far.menu("Undo")
    far.menu("Undo")
    assert model.arm.base[0, 3] == 0


def test_the_list_of_waypoints_says_why(far):
    far.tab("Program")
    far.click("Program: Waypoints")
    assert far.find("Waypoints").model().index(1, 0).data() == "✕ P2"
    assert "too far away" in far.notice("Waypoint reach notice")
    far.assert_fits()


def test_one_button_finds_a_place(far):
    model, green = far.model, "#5ec962"
    before = count_colour(far.picture(), green)
    far.click("Find a place for the base")
    far.qtbot.waitUntil(lambda: model.base_search.found is not None, timeout=60_000)
    assert count_colour(far.picture(), green) > before + 1000

    worst = model.base_search.found.best_first[-1]
    far.click_view(far.spot(worst[:3, 3]))
    assert model.arm.base == pytest.approx(worst)
    assert (model.reach.reasons, model.base_search.found is None) == ({}, False)
    far.click("Find a place for the base")
    far.qtbot.waitUntil(lambda: model.base_search.found is not None, timeout=60_000)
    far.take_offer("Banner")
    assert (model.reach.reasons, model.base_search.found) == ({}, None)
    assert np.abs(model.arm.base - worst).max() > 0.05
    assert model.tool_pose == pytest.approx(model.study.waypoints[0].pose, abs=1e-9)


def test_a_search_shows_its_progress_and_is_cancelled_or_finds_nothing(far):
    QTest.mouseClick(far.find("Find a place for the base"), LEFT)
    far.find("Base search progress")
    QTest.mouseClick(far.find("Cancel the search"), LEFT)
    far.qtbot.wait(1500)
    assert (far.model.base_search.found, far.notice("Banner")) == (None, "")
    assert far.find("Find a place for the base").hasFocus()

    far.type("Base z", "3000")
    far.click("Find a place for the base")
    far.qtbot.waitUntil(lambda: "No place was found" in far.notice("Banner"), timeout=60_000)


def test_the_base_is_selected_and_slid_in_the_view(ui):
    ui.click_view(ui.spot([0.04, 0.05, 0.01]))
    assert (ui.model.selection.ref.kind, ui.window.docks.right.page) == ("base", "Cell")
    ui.find("Base x")
    ui.drag(ui.view, ui.spot([0, 0, 0]), ui.spot([0.1, 0.2, 0]))
    assert ui.model.arm.base[:3, 3] == pytest.approx([0.1, 0.2, 0], abs=0.006)


def test_an_arm_of_ones_own_is_not_moved_twice_by_coming_back_to_it(ui):
    ui.menu("New arm, standard DH")
    ui.type("Base x", "200")
    for title in ("UR5e", "My arm"):
        ui.choose("Arm", title)
        assert ui.model.arm.base[0, 3] == pytest.approx(0.2)
    assert [ui.find("Arm").itemText(i) for i in range(2)] == ["My arm", "UR5e"]


def test_the_offer_goes_with_its_map(far):
    far.click("Find a place for the base")
    far.qtbot.waitUntil(lambda: "coloured places" in far.notice("Banner"), timeout=60_000)
    far.right_click([0.9, 0.3, 0], "Add here", "Box")
    assert (far.model.base_search.found, far.notice("Banner")) == (None, "")
