"""Labels in the view."""

from dataclasses import replace

import numpy as np

from app.view.gl.drawables import Label
from app.view.scene import build_scene
from tests.app.driver import changed


def labels_in(ui):
    return [each for each in build_scene(ui.model, ui.view.lens) if isinstance(each, Label)]


def test_a_mark_on_the_floor_gives_way_to_a_name_over_it(ui):
    ui.type("Target x", "500")
    ui.type("Target y", "0")
    ui.type("Target z", "0")
    ui.click("Teach this")
    ui.tab("Program")
    mark = next(each for each in labels_in(ui) if each.behind and np.allclose(each.point, [0.5, 0, 0]))
    x, y = (ui.spot(mark.point) + mark.offset).round().astype(int)
    ui.model.selection.choose(ui.model.study.waypoints[0])
    ui.model.set_display(replace(ui.model.display, overlays=ui.model.display.overlays - {"handle", "tool"}))

    def left_end_of_mark(name_is_at):
        pose = ui.model.study.waypoints[0].pose.copy()
        origin, direction = ui.view.lens.ray(*name_is_at)
        pose[:3, 3] = origin - direction * origin[2] / direction[2]
        ui.model.selection.place(pose)
        ui.settle()
        return ui.picture()[y - 5 : y + 5, x - 22 : x - 8]

    # A waypoint's name is 14 pixels above it.
    apart, farther, over = (left_end_of_mark((x + gap, y + 14)) for gap in (60, 80, 22))
    assert changed(apart, farther) == 0
    assert changed(apart, over) > 20


def test_the_target_is_not_named_while_a_program_is_shown_and_another_thing_has_the_handle(ui):
    ui.click("Teach this")
    ui.type("Target z", "300")
    assert "Target" in [each.text for each in labels_in(ui)]
    ui.tab("Program")
    ui.model.selection.choose(ui.model.study.waypoints[0])
    assert "Target" not in [each.text for each in labels_in(ui)]
