"""The solutions side by side, and the wrist from close by."""

import itertools

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QImage
from PySide6.QtOpenGL import QOpenGLFramebufferObject

from app.shell.menus import EXAMPLE_TITLES
from app.state.actions import display_actions
from app.view.offscreen import Studio
from app.view.overlays.handle import Grip, Handle
from tests.app.driver import as_array, changed, count_colour
from tests.processes import command


def cut(picture, tile, foot=0):
    top, left = round(tile.top), round(tile.left)
    return picture[top + 3 : top + round(tile.lens.height) - 3 - foot, left + 3 : left + round(tile.lens.width) - 3]


def middle(tile):
    return QPoint(round(tile.left + tile.lens.width / 2), round(tile.top + tile.lens.height * 0.7))


@pytest.mark.parametrize(("example", "count"), [("eight-solutions", 8), ("sixteen-solutions", 16)])
def test_each_solution_has_a_tile_that_looks_like_no_other(ui, example, count):
    ui.menu(EXAMPLE_TITLES[example])
    display_actions.set_overlay(ui.model, "handle", False)
    ui.click("Side by side")
    picture = ui.picture()
    assert [solution.branch for solution, _ in ui.view.tiles] == list(range(count))
    assert len({tile.lens.camera for _, tile in ui.view.tiles}) == 1
    for solution, tile in ui.view.tiles:
        assert count_colour(cut(picture, tile), ui.model.theme.numbered(solution.branch), 2) > 100
        is_flagged = count_colour(cut(picture, tile), ui.model.theme.error_fill, 1) > 200
        assert is_flagged == (not solution.within_limits)
    arms = [cut(picture, tile, foot=30) for _, tile in ui.view.tiles]
    assert min(changed(a, b) for a, b in itertools.combinations(arms, 2)) > 80
    assert ui.find("Solutions").verticalScrollBar().maximum() == 0
    ui.assert_fits()

    ui.click(ui.view, middle(ui.view.tiles[5][1]))
    assert ui.model.selected.branch == 5


def test_the_tiles_are_live_under_the_handle_and_give_way_to_a_move(ui):
    ui.click("Side by side")
    before, start, seen = ui.picture(), ui.model.study.target, []
    tile = next(tile for solution, tile in ui.view.tiles if solution is ui.model.selected)
    outline = Handle(ui.model, tile.lens, tile.lens.height / 400).outline(Grip("arrow", 2))
    held = tile.lens.project(outline[0] * 0.15 + outline[1] * 0.85) + np.array([tile.left, tile.top])
    ui.drag(ui.view, held, held - [0, 15], during=lambda: seen.append(ui.picture()))
    assert (ui.model.study.target - start)[:3, 3] == pytest.approx([0, 0, 0.12], abs=0.1)
    assert all(changed(cut(before, each), cut(seen[-1], each)) > 200 for _, each in ui.view.tiles)

    ui.click("moveJ")
    ui.picture()
    assert not ui.view.tiles
    ui.finish_playing()
    ui.picture()
    assert len(ui.view.tiles) == len(ui.model.solved.solutions) > 1


def test_a_close_up_shows_half_a_turn_of_the_wrist(open_window):
    ui = open_window("puma560")
    ui.click("Wrist close-up")
    picture = ui.picture()
    (straight, first), (flipped, second) = ui.view.tiles
    assert (dict(straight.parts)["wrist"], dict(flipped.parts)["wrist"]) == ("no-flip", "flip")
    assert changed(cut(picture, first, foot=30), cut(picture, second, foot=30)) > 200
    ui.click(ui.view, middle(second))
    assert ui.model.selected.label == flipped.label


def test_it_goes_to_pictures_and_to_render(ui, tmp_path):
    ui.key(ui.view, Qt.Key.Key_G, Qt.KeyboardModifier.ControlModifier)
    with Studio(800, 600) as studio:
        saved = as_array(studio.picture(ui.model, ui.view.camera))
    path = tmp_path / "gallery.png"
    assert command("-m", "app", "render", "ur5e", "--gallery", "--size", "800x600", "-o", str(path)).returncode == 0
    for picture in (saved, as_array(QImage(str(path)))):
        cells = [cell for row in np.split(picture, 2) for cell in np.split(row, 4, axis=1)]
        assert all(count_colour(cell, ui.model.theme.numbered(i), 2) > 500 for i, cell in enumerate(cells))


@pytest.mark.parametrize("name", ["ur5e", "puma560"])
def test_hurried_tiles_are_as_they_would_be_drawn_one_by_one(open_window, monkeypatch, name):
    """Their floors are kept between frames. A PUMA's tiles have close-ups inside them."""
    ui = open_window(name)
    ui.menu("Solutions side by side")

    def hurried():
        ui.view.redraw()
        return as_array(ui.view.grabFramebuffer())

    for change in (lambda: ui.type("Target z", "450"), lambda: ui.view.orbit(30, 5), lambda: ui.click_row(1)):
        before = hurried()
        change()
        kept = [hurried() for _ in range(2)][-1]
        with monkeypatch.context() as patch:
            patch.setattr(QOpenGLFramebufferObject, "hasOpenGLFramebufferBlit", lambda: False)
            assert (changed(before, kept) > 500, changed(kept, hurried())) == (True, 0)
