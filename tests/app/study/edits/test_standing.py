"""What stands on a solid stays on it, whatever the solid's shape and tilt."""

from dataclasses import replace

import numpy as np
import pytest
import trimesh

import core
from app.study import Study
from app.study.edits import cell_edits, new_things, placing
from app.study.edits.resizing import with_size
from app.study.standing import is_standing
from app.study.things import THE_BASE, Ref, Snap
from core.model.shapes.surface import Surface
from core.model.solid import UP
from robots.meshes.mesh_file import PLAIN
from tests.app.study.edits.test_handling import at, cube, fitted, pick, place, played, solid, surveyed


def on(support, *things):
    return [support, *(replace(each, moves_with=support.name) for each in things)]


def with_base_on(study, support, point, normal=UP):
    return placing.put_on(study, THE_BASE, Snap(np.array(point, float), np.array(normal, float), solid=support), "")


@pytest.fixture
def workbench():
    """Its worktop is at 0.2, and its back rises to 0.35. The base and two cubes stand on the worktop."""
    top = trimesh.creation.box(bounds=[[-0.3, -0.5, 0], [0.9, 0.5, 0.2]])
    back = trimesh.creation.box(bounds=[[0.9, -0.5, 0], [1.0, 0.5, 0.35]])
    whole = trimesh.util.concatenate([top, back])
    bench = core.Solid.mesh("bench", whole.vertices, whole.faces, np.eye(4))
    cell = core.Cell(on(bench, cube("a", 0.5, -0.2, floor=0.2), cube("b", 0.5, 0.2, floor=0.2)))
    return with_base_on(Study.of(fitted("ur5e"), cell=cell), bench, [0, 0, 0.2])


def test_a_worktop_below_the_top_of_its_mesh_holds_things_up(workbench):
    study = place(pick(workbench, "a"), "b")
    assert is_standing(study, solid(study.cell, "a"))
    assert not is_standing(study, cube("c", 0.5, 0, floor=0.35))
    assert placing.placed(study, Ref("solid", "bench"), at(0, 0.3, 0)).arm.base[:3, 3] == pytest.approx([0, 0.3, 0.2])

    taller = with_size(study, solid(study.cell, "bench"), np.array([1.3, 1.0, 0.7]))
    assert taller.arm.base[:3, 3] == pytest.approx([0, 0, 0.4], abs=1e-6)
    assert solid(played(taller), "a").pose[:3, 3] == pytest.approx([0.5, 0.2, 0.475], abs=1e-6)
    shorter = with_size(study, solid(study.cell, "b"), np.array([0.05, 0.05, 0.03]))
    assert solid(shorter.cell, "b").pose[2, 3] == pytest.approx(0.215)


def test_a_plate_stands_on_a_post_that_is_not_under_its_middle():
    post, plate = cube("post", 0.6, 0), core.Solid.box("plate", [0.4, 0.4, 0.01], at(0.5, 0, 0.055))
    study = Study.of(fitted("ur5e"), cell=core.Cell([post, plate]))
    assert (is_standing(study, plate), is_standing(study, replace(plate, pose=at(0.3, 0, 0.055)))) == (True, False)


@pytest.mark.parametrize(
    "bench",
    [
        core.Solid.box("bench", [1.2, 0.4, 0.3], at(0, 0, 0.15, np.pi / 4)),
        core.Solid.cylinder("bench", 0.4, 0.3, at(0, 0, 0.15)),
    ],
)
def test_the_places_for_a_base_are_on_its_bench_and_not_only_in_the_box_round_that(bench):
    target = core.pose_from_rpy([0.5, -0.5, 0.45], [np.pi, 0, 0])
    study = with_base_on(Study.of(fitted("ur5e"), target=target, cell=core.Cell([bench])), bench, [0, 0, 0.3])
    own = np.array(surveyed(study).map.best_first)[:, :3, 3] @ bench.pose[:3, :3]
    if bench.form == "box":
        assert (np.abs(own[:, :2]) <= [0.6, 0.2]).all()
    else:
        assert np.hypot(*own[:, :2].T).max() <= 0.4


def test_a_base_follows_a_wall_and_a_bench_that_is_tilted_and_put_level_again(workbench):
    tilted = placing.placed(workbench, Ref("solid", "bench"), core.pose_from_rpy([0, 0, 0], [0.3, 0, 0]))
    assert tilted.arm.base[2, 2] == pytest.approx(np.cos(0.3))
    assert placing.placed(tilted, Ref("solid", "bench"), np.eye(4)).arm.base == pytest.approx(workbench.arm.base)

    wall = core.Solid.box("wall", [0.1, 2, 2], at(-0.5, 0, 1))
    study = with_base_on(Study.of(fitted("ur5e"), cell=core.Cell([wall])), wall, [-0.45, 0, 1.2], [1, 0, 0])
    assert placing.placed(study, Ref.to(wall), at(-0.8, 0, 1)).arm.base[:3, 3] == pytest.approx([-0.75, 0, 1.2])
    assert with_size(study, wall, np.array([0.3, 2, 2])).arm.base[:3, 3] == pytest.approx([-0.35, 0, 1.2])


def test_parts_that_slide_in_keep_apart_and_a_top_with_no_room_for_them_is_refused():
    table = core.Solid.box("table", [0.06, 0.8, 0.1], at(0.5, 0, 0.05))
    study = Study.of(
        fitted("ur5e"), cell=core.Cell(on(table, cube("a", 0.5, 0.3, floor=0.1), cube("b", 0.5, 0.2, floor=0.1)))
    )
    narrower = with_size(study, table, np.array([0.06, 0.3, 0.1]))
    assert [solid(narrower.cell, name).pose[1, 3] for name in "ba"] == pytest.approx([0.125, 0.075], abs=2e-3)
    with pytest.raises(core.InputError, match="“table” would have no room for “a”"):
        with_size(study, table, np.array([0.06, 0.05, 0.1]))


def test_a_place_on_a_support_that_is_narrowed_slides_in():
    table = core.Solid.box("table", [0.3, 0.8, 0.1], at(0.5, 0, 0.05))
    study = pick(Study.of(fitted("ur5e"), cell=core.Cell([table, cube("a", 0.1, -0.5)])), "a")
    study = place(study, "table")
    study = placing.put_on(study, Ref("waypoint", "place 1"), Snap(np.array([0.5, 0.3, 0.1]), UP, solid=table), "table")
    assert solid(played(study), "a").pose[:3, 3] == pytest.approx([0.5, 0.3, 0.125])
    study = with_size(study, table, np.array([0.3, 0.3, 0.15]))
    assert solid(played(study), "a").pose[:3, 3] == pytest.approx([0.5, 0.125, 0.175])


def test_a_place_is_moved_on_an_arm_that_must_face_it():
    study = Study.of(fitted("youbot"), cell=core.Cell([cube("a", 0.17, -0.04, 0.02)]))
    study = place(pick(study, "a"), [0.15, 0.08, 0])
    study = placing.put_on(study, Ref("waypoint", "place 1"), Snap(np.array([0.05, -0.16, 0]), UP, "floor"), "")
    assert solid(played(study), "a").pose[:3, 3] == pytest.approx([0.05, -0.16, 0.01], abs=1e-6)


@pytest.mark.parametrize(("name", "height"), [("a", 0.08), ("a", 0.04), ("b", 0.08), ("c", 0.08)])
def test_a_stack_of_three_follows_the_height_of_each(name, height):
    cubes = [cube(each, 0.5, y) for each, y in zip("abc", (-0.2, 0, 0.2), strict=True)]
    study = place(pick(place(pick(Study.of(fitted("ur5e"), cell=core.Cell(cubes)), "a"), "b"), "c"), "a")
    study = place(pick(study, "c"), [0.3, 0.4, 0])
    study = with_size(study, solid(study.cell, name), np.array([0.05, 0.05, height]))
    assert solid(played(study), "c").pose[:3, 3] == pytest.approx([0.3, 0.4, (height if name == "c" else 0.05) / 2])


def test_a_mesh_with_no_colour_gets_one_and_stands_where_it_was_put():
    box = trimesh.creation.box([0.1] * 3)
    study = cell_edits.added(Study.of(fitted("ur5e")), cube("a", 0.5, 0))
    new = new_things.new_mesh(study, "m", Surface(box.vertices, box.faces, PLAIN), Snap(np.array([0.2, 0.6, 0]), UP))
    assert (new.colour == PLAIN, new.pose[:3, 3]) == (False, pytest.approx([0.2, 0.6, 0.05]))


@pytest.mark.parametrize("length", [0.4, 1.0])
def test_a_part_stays_on_a_tilted_bench_that_is_resized(length):
    bench = core.Solid.box("bench", [0.6, 0.6, 0.1], at(0.6, 0, 0.3))
    study = Study.of(fitted("ur5e"), cell=core.Cell(on(bench, cube("a", 0.7, 0, floor=0.35))))
    study = placing.placed(study, Ref.to(bench), core.pose_from_rpy([0.6, 0, 0.3], [0, 0.35, 0]))
    bench, part = with_size(study, study.cell.solids[0], np.array([length, 0.6, 0.2])).cell.solids
    assert (np.linalg.inv(bench.pose) @ part.pose)[:3, 3] == pytest.approx([0.1, 0, 0.125])


def test_what_is_on_a_side_goes_with_that_side():
    wall, drum = (
        core.Solid.box("wall", [0.1, 1, 0.8], at(0.8, 0, 0.4)),
        core.Solid.cylinder("drum", 0.1, 0.4, at(0, 1, 0.2)),
    )
    arm = fitted("ur5e")
    points = [("w", at(0.8, 0.5, 0.3), "wall"), ("d", at(0.06, 1.08, 0.2), "drum")]
    waypoints = [core.Waypoint(name, pose, arm.home, moves_with=owner) for name, pose, owner in points]
    study = Study.of(arm, waypoints=waypoints, cell=core.Cell([*on(wall, cube("a", 0.725, 0, floor=0.475)), drum]))
    larger = with_size(study, wall, np.array([0.3, 1.2, 1.4]))
    assert solid(larger.cell, "a").pose[:3, 3] == pytest.approx([0.625, 0, 0.5])
    assert larger.waypoints[0].pose[:3, 3] == pytest.approx([0.8, 0.6, 0.3])
    assert with_size(study, drum, np.array([0.4, 0.4, 0.4])).waypoints[1].pose[:3, 3] == pytest.approx(
        [0.12, 1.16, 0.2], abs=2e-3
    )


def test_places_that_slide_in_keep_apart_with_what_is_stacked_on_them():
    table = core.Solid.box("table", [0.3, 0.8, 0.1], at(0.5, 0, 0.05))
    study = Study.of(
        fitted("ur5e", "suction"),
        cell=core.Cell([table, *(cube(n, x, -0.6) for n, x in zip("abc", (-0.1, 0.05, 0.2), strict=True))]),
    )
    for number, (name, y) in enumerate((("a", 0.35), ("b", 0.22)), 1):
        study = place(pick(study, name), "table")
        study = placing.put_on(
            study, Ref("waypoint", f"place {number}"), Snap(np.array([0.5, y, 0.1]), UP, solid=table), "table"
        )
    end = played(with_size(place(pick(study, "c"), "a"), table, np.array([0.3, 0.3, 0.1])))
    assert [solid(end, name).pose[1, 3] for name in "bac"] == pytest.approx([0.125, 0.075, 0.075], abs=2e-3)


def test_there_is_no_room_for_a_part_where_the_base_is(workbench):
    bench = core.Solid.box("bench", [1.2, 1, 0.2], at(0, 0, 0.1))
    study = Study.of(workbench.arm, cell=core.Cell(on(bench, cube("a", 0.5, 0, floor=0.2))))
    with pytest.raises(core.InputError, match="no room for “a”"):
        with_size(study, bench, np.array([0.12, 0.12, 0.2]))


def test_a_base_on_a_riser_goes_with_the_riser_when_the_table_under_that_grows():
    table, riser = core.Solid.box("table", [1, 1, 0.2], at(0, 0, 0.1)), cube("riser", 0, 0, 0.2, floor=0.2)
    study = Study.of(fitted("ur5e"), cell=core.Cell(on(table, riser)))
    study = with_base_on(study, study.cell.solids[1], [0, 0, 0.4])
    assert with_size(study, table, np.array([1, 1, 0.3])).arm.base[2, 3] == pytest.approx(0.5)
