"""Building a cell with the mouse."""

from dataclasses import replace

import numpy as np
import pytest
import trimesh
from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication

import core
from app.study.edits import base_edits
from app.study.things import Ref
from app.view.input.snapping import snap_at
from app.view.overlays.handle import Grip, Handle
from core.model.solid import bounds_of, corners_of
from tests.app.driver import CTRL, changed, count_colour
from tests.app.panels.cell.test_cell import add
from tests.app.shell.test_studies import steps


def at(x, y, z, yaw=0.0):
    return core.pose_from_rpy([x, y, z], [0, 0, yaw])


def top(solid):
    return np.append(solid.pose[:2, 3], bounds_of(solid)[1, 2])


def named(ui, name, cell=None):
    return next(each for each in (cell or ui.model.study.cell).solids if each.name == name)


def furnish(ui, *solids):
    ui.model.edit("", lambda study: replace(study, cell=core.Cell(solids)))
    ui.tab("Cell")
    ui.menu("Fit all")
    ui.picture()


def right_click_row(ui, name, row, *items):
    table = ui.find(name)
    ui.click_row(row, name)
    spot = table.visualRect(table.model().index(row, 0)).center()
    QApplication.sendEvent(
        table.viewport(), QContextMenuEvent(QContextMenuEvent.Reason.Mouse, spot, table.mapToGlobal(spot))
    )
    ui.take_items(*items)


CRATE = core.Solid.box("crate", [0.3, 0.2, 0.2], at(0.35, 0.45, 0.1))
CUBE = core.Solid.box("cube", [0.05] * 3, at(0.55, 0.05, 0.025))


@pytest.mark.parametrize("as_mesh", [False, True])
@pytest.mark.parametrize(
    ("aim", "feature", "point", "normal"),
    [
        ((0.355, 0.447, 0.2), "centre", (0.35, 0.45, 0.2), (0, 0, 1)),
        ((0.4, 0.55, 0.05), "face", (0.4, 0.55, 0.05), (0, 1, 0)),
        ((0.493, 0.543, 0.2), "corner", (0.5, 0.55, 0.2), (0, 0, 1)),
        ((0.5, 0.45, 0.193), "edge", (0.5, 0.45, 0.2), (1, 0, 0)),
        ((0.2, 0.45, 0.206), "edge", (0.2, 0.45, 0.2), (0, 0, 1)),
        ((0.701, 0.299, 0), "floor", (0.7, 0.3, 0), (0, 0, 1)),
    ],
)
def test_what_is_snapped_to(ui, as_mesh, aim, feature, point, normal):
    soup = trimesh.creation.box(CRATE.size).subdivide().triangles.reshape(-1, 3)
    mesh = core.Solid.mesh("crate", soup, np.arange(len(soup)).reshape(-1, 3), CRATE.pose)
    furnish(ui, mesh if as_mesh else CRATE)
    snap = snap_at(ui.model, ui.view.lens, *ui.spot(aim))
    assert (snap.feature, snap.normal.tolist()) == (feature, pytest.approx(normal))
    along_edge = 0.01 * (feature == "edge")
    assert (np.abs(snap.point - point) <= [1e-6, 1e-6 + along_edge, 1e-6]).all()


def test_a_cylinder_has_a_rim_and_no_corner_and_its_side_is_round(ui):
    furnish(ui, core.Solid.cylinder("drum", 0.15, 0.3, at(0.4, 0.5, 0.15)))
    out = np.array([np.cos(1), np.sin(1), 0])
    rim, side = (
        snap_at(ui.model, ui.view.lens, *ui.spot([0.4, 0.5, z] + r * out)) for r, z in ((0.146, 0.3), (0.15, 0.1))
    )
    assert (rim.feature, side.feature) == ("edge", "face")
    assert side.point == pytest.approx([0.4, 0.5, 0.1] + 0.15 * side.normal, abs=1e-3)
    assert side.normal == pytest.approx(out, abs=0.01)


def test_the_snap_is_shown_before_the_click_and_the_tool_points_into_the_face(ui):
    furnish(ui, CRATE)
    ui.menu("Put the target on")
    before = count_colour(ui.picture(), ui.model.theme.accent, 10)
    ui.hover(ui.spot([0.355, 0.55, 0.1]))
    assert count_colour(ui.picture(), ui.model.theme.accent, 10) > before + 500
    ui.click_view(ui.spot([0.355, 0.55, 0.1]))
    assert pytest.approx(np.array([[0, -1, 0], [0.35, 0.55, 0.1]])) == ui.model.study.target[:3, 2:].T
    assert ui.model.pointing.question is None

    ui.menu("Put the target on")
    ui.key(ui.view, Qt.Key.Key_Escape)
    ui.click_view(ui.spot(top(CRATE)))
    assert (ui.model.study.target[2, 3], ui.model.selection.thing) == (pytest.approx(0.1), CRATE)


def test_a_frame_and_a_waypoint_are_put_on_a_corner(ui):
    furnish(ui, CRATE)
    add(ui, "Frame")
    ui.click("Put the thing on")
    ui.click_view(ui.spot([0.495, 0.545, 0.2]))
    assert ui.model.study.cell.frames[0].pose == pytest.approx(at(0.5, 0.55, 0.2))
    ui.right_click(top(CRATE), "Teach a waypoint here")
    (waypoint,) = ui.model.study.waypoints
    assert (waypoint.moves_with, steps(ui), ui.window.docks.right.page) == ("crate", ["moveJ P1"], "Program")
    assert pytest.approx(np.array([[0, 0, -1], top(CRATE)])) == ui.model.arm.fk(waypoint.q)[:3, 2:].T


def test_new_solids_stand_in_sight_in_their_own_colours_and_stay_standing(ui):
    ui.tab("Cell")
    for title in ("Box", "Cylinder", "Sphere"):
        add(ui, title)
        ui.picture()
        solid = ui.model.selection.thing
        assert bounds_of(solid)[0, 2] == pytest.approx(0)
        assert snap_at(ui.model, ui.view.lens, *ui.spot(solid.pose[:3, 3])).solid is solid
    assert len({solid.colour for solid in ui.model.study.cell.solids}) == 3
    ui.click_view(ui.spot(top(named(ui, "box"))))
    add(ui, "Cube, to pick up")
    assert bounds_of(named(ui, "cube"))[0, 2] == pytest.approx(0.2)
    ui.click_row(0, "Things")
    ui.type("Size 3", "350")
    assert [bounds_of(named(ui, name))[0, 2] for name in ("box", "cube")] == pytest.approx([0, 0.35])


@pytest.mark.parametrize(("grip", "bounds"), [(Grip("side", 2), [0.5, 0.55, 0.3]), (Grip("side", 0), [0.6, 0.55, 0.2])])
def test_a_block_resizes_one_side(ui, grip, bounds):
    furnish(ui, CRATE)
    ui.click_row(0, "Things")
    (held,) = Handle(ui.model, ui.view.lens).outline(grip)
    ui.drag(ui.view, ui.spot(held), ui.spot(held + 0.1 * np.eye(3)[grip.axis]), modifiers=CTRL)
    assert bounds_of(named(ui, "crate")) == pytest.approx(np.array([[0.2, 0.35, 0], bounds]))
    ui.menu("Undo")
    assert named(ui, "crate") is CRATE


def test_a_selected_cube_slides_over_the_floor_and_climbs_onto_a_crate(ui):
    furnish(ui, CRATE, CUBE)
    camera, held = ui.view.camera, CUBE.pose[:3, 3]
    ui.click_view(ui.spot(held))
    ui.drag(ui.view, ui.spot(held), ui.spot(held + np.array([0.1, 0.15, 0])))
    assert named(ui, "cube").pose[:3, 3] == pytest.approx([0.65, 0.2, 0.025], abs=0.006)
    ui.drag(ui.view, ui.spot(named(ui, "cube").pose[:3, 3]), ui.spot([0.35, 0.45, 0.225]))
    assert named(ui, "cube").pose == pytest.approx(at(0.35, 0.45, 0.225))
    assert (named(ui, "cube").moves_with, ui.view.camera) == ("crate", camera)

    # A solid that is not selected is part of the background.
    ui.drag(ui.view, ui.spot([0.4, 0.55, 0.05]), ui.spot([0.3, 0.55, 0.05]))
    assert (named(ui, "crate"), ui.view.camera == camera) == (CRATE, False)


def test_a_waypoint_in_the_air_goes_with_the_mouse_and_with_ctrl_onto_a_face(ui):
    furnish(ui, CRATE)
    ui.tab("Program")
    ui.click("Teach")
    ui.type("Joint 1", "40")
    ui.click("Teach")
    start = ui.model.study.waypoints[0].pose[:3, 3]
    spot = ui.spot(start)
    ui.drag(ui.view, spot, spot + np.array([0, 73]))
    end = ui.model.study.waypoints[0].pose[:3, 3]
    assert ui.spot(end) == pytest.approx(spot + np.array([0, 73]), abs=1.5)
    assert np.linalg.norm(end - start) == pytest.approx(73 * ui.view.lens.pixel(start), rel=0.03)
    ui.drag(ui.view, ui.spot(end), ui.spot(top(CRATE)), modifiers=CTRL)
    assert ui.model.study.waypoints[0].pose[:3, 3] == pytest.approx(top(CRATE))


def test_measuring_from_corner_to_corner(ui):
    furnish(ui, CRATE)
    before = ui.picture()
    ui.right_click([0.495, 0.355, 0.2], "Measure from here")
    ui.click_view(ui.spot([0.205, 0.55, 0.005]))
    assert np.array(ui.model.pointing.ruler) == pytest.approx(np.array([[0.5, 0.35, 0.2], [0.2, 0.55, 0]]), abs=1e-7)
    assert "412.3 mm   Δx -300  Δy 200  Δz -200" in [
        getattr(each, "text", "").replace("−", "-") for each in ui.view.pointer.drawables(ui.view.lens)
    ]
    ui.key(ui.view, Qt.Key.Key_Escape)
    assert changed(before, ui.picture()) == 0


def test_the_lists_have_menus_and_ctrl_d_and_ctrl_y_work(ui):
    furnish(ui, CUBE)
    right_click_row(ui, "Things", 0, "Duplicate")
    ui.key("Things", Qt.Key.Key_D, CTRL)
    ui.key(ui.view, Qt.Key.Key_Z, CTRL)
    ui.key(ui.view, Qt.Key.Key_Y, CTRL)
    assert [solid.name for solid in ui.model.study.cell.solids] == ["cube", "cube 2", "cube 3"]
    assert ui.model.display.theme == "light"
    ui.click_row(2, "Things")
    ui.key(ui.view, Qt.Key.Key_Delete)
    assert len(ui.model.study.cell.solids) == 2

    ui.tab("Target")
    right_click_row(ui, "Solutions", 0, "Teach")
    ui.tab("Program")
    right_click_row(ui, "Steps", 0, "Add after it", "wait")
    ui.key("Steps", Qt.Key.Key_D, CTRL)
    assert [step.kind for step in ui.model.study.steps] == ["moveJ", "wait", "wait"]
    ui.click("Program: Waypoints")
    right_click_row(ui, "Waypoints", 0, "Go there")
    assert ui.model.joints == pytest.approx(ui.model.study.waypoints[0].q)


def test_partway_through_the_parts_stay_as_they_are_there(ui):
    furnish(ui, CRATE, CUBE)
    ui.right_click(top(CUBE), "Pick this")
    assert ui.model.cell.carried.name == "cube"
    ui.right_click(top(CRATE), "Place here")
    assert named(ui, "cube", ui.model.cell).pose[:3, 3] == pytest.approx([0.35, 0.45, 0.225])
    assert ui.find("Steps").rows == [7]

    run = ui.model.plan.trajectory
    ui.model.playback.scrub((run.starts[4] + run.starts[5]) / 2)
    ui.type("Joint 2", "-80")
    assert (ui.model.playback.engaged, ui.model.cell.carried.name) == (False, "cube")
    ui.key(ui.view, Qt.Key.Key_K, CTRL)
    assert steps(ui)[3:6] == ["moveL over pick 1", "moveL P5", "moveJ over place 1"]

    # The carried part counts in the contact check, for the target too.
    ui.right_click([0.45, 0.5, 0.2], "Put the target here")
    assert (ui.window.docks.right.page, ui.model.cell.carried.name) == ("Target", "cube")
    assert "“cube” hits “crate”" in ui.notice("Solutions notice")

    ui.model.selection.point_at(Ref("solid", "cube"))
    assert ui.model.cell is ui.model.study.cell


def test_every_way_of_teaching_goes_on_from_the_last(ui):
    ui.tab("Program")
    ui.click("Teach")
    ui.key(ui.view, Qt.Key.Key_K, CTRL)
    ui.click("Teach")
    assert steps(ui) == ["moveJ P1", "moveJ P2", "moveJ P3"]
    ui.click_row(0, "Steps")
    ui.key(ui.view, Qt.Key.Key_K, CTRL)
    ui.tab("Target")
    ui.click("Teach this")
    ui.key(ui.view, Qt.Key.Key_Z, CTRL)
    ui.click("Teach this")
    ui.tab("Program")
    ui.click("Teach target")
    assert [step.to for step in ui.model.study.steps] == ["P1", "P4", "P5", "P6", "P2", "P3"]


def test_all_of_a_small_cube_is_for_dragging_and_a_program_of_no_length_can_touch_it(ui):
    furnish(ui, CUBE)
    ui.click_row(0, "Things")
    for corner in corners_of(CUBE):
        start = ui.spot(0.15 * CUBE.pose[:3, 3] + 0.85 * corner)
        ui.drag(ui.view, start, start + np.array([30, -20]), steps=2)
        moved = named(ui, "cube")
        assert (moved.size.tolist(), moved.pose[2].tolist()) == ([0.05] * 3, pytest.approx([0, 0, 1, 0.025]))
        assert ui.spot(moved.pose[:3, 3]) == pytest.approx(ui.spot(CUBE.pose[:3, 3]) + np.array([30, -20]), abs=4)
        ui.menu("Undo")

    ui.model.selection.place(ui.model.tool_pose)
    ui.tab("Program")
    ui.click("Teach")
    assert (ui.model.plan.duration, bool(ui.model.plan.collisions)) == (0, True)
    ui.window.repaint()


def test_a_bare_arm_whose_own_tip_would_hit_the_part_says_so(ui):
    furnish(ui, CUBE)
    ui.right_click(top(CUBE), "Pick this")
    assert ui.notice("Banner") == ""
    ui.menu("Undo")
    ui.choose("Arm", "OpenManipulator-X")
    small = core.Solid.box("cube", [0.02] * 3, at(0.18, 0.05, 0.01))
    furnish(ui, small)
    ui.right_click(top(small), "Pick this")
    assert ui.notice("Banner").startswith("With no tool fitted, the arm itself hits “cube”.")


def test_a_part_that_is_picked_out_of_reach_stays_where_it_is_and_touches_nothing(ui):
    far = replace(CUBE, pose=at(1.5, 0, 0.025))
    furnish(ui, far)
    ui.right_click(top(far), "Pick this")
    assert (ui.model.cell.carried, ui.model.contacts, named(ui, "cube", ui.model.cell)) == (None, [], far)
    ui.menu("Fit all")
    ui.right_click([0.4, 0.3, 0], "Place here")
    assert [step.kind for step in ui.model.study.steps].count("release") == 1


def test_another_arm_is_offered_the_branches_that_suit_its_limits(ui):
    cube = replace(CUBE, pose=at(0.5, -0.1, 0.325))
    furnish(ui, cube)
    ui.right_click(top(cube), "Pick this")
    ui.choose("Arm", "PUMA 560")
    assert ui.model.plan.trajectory.fault.error.cause == "limit"
    assert "past this arm's limits" in ui.notice("Banner")
    ui.take_offer("Banner")
    assert ui.model.plan.trajectory.fault is None


def test_a_place_that_is_dragged_slides_its_part_over_the_floor_and_onto_a_crate(ui):
    furnish(ui, CRATE, CUBE)
    ui.right_click(top(CUBE), "Pick this")
    ui.right_click([0.7, 0.3, 0], "Place here")
    ui.model.selection.choose(Ref("waypoint", "place 1"))
    held = ui.model.selection.thing.pose[:3, 3]
    to_foot = ui.spot(held * [1, 1, 0]) - ui.spot(held)
    ui.drag(ui.view, ui.spot(held), ui.spot(top(CRATE)) - to_foot)
    run = ui.model.plan.trajectory
    assert named(ui, "cube", run.cell_at(run.duration)).pose[:3, 3] == pytest.approx([0.35, 0.45, 0.225])
    assert {each.moves_with for each in ui.model.study.waypoints[2:]} == {"crate"}


@pytest.mark.parametrize("grip", [Grip("arrow", 0), Grip("side", 2, 1)])
def test_a_bench_that_carries_the_base_is_dragged_all_the_way(ui, grip):
    bench = core.Solid.box("bench", [1.2, 0.6, 0.2], at(0.3, 0, 0.1))
    ui.model.edit("", lambda study: base_edits.with_base(study, at(0, 0, 0.2)))
    furnish(ui, bench)
    ui.click_row(0, "Things")
    camera, held, way = ui.view.camera, Handle(ui.model, ui.view.lens).outline(grip).mean(axis=0), np.eye(3)[grip.axis]
    ui.drag(ui.view, ui.spot(held), ui.spot(held + 0.2 * way))
    assert ui.model.arm.base[:3, 3] == pytest.approx([0, 0, 0.2] + 0.2 * way, abs=0.01)
    assert ui.view.camera.azimuth == camera.azimuth
