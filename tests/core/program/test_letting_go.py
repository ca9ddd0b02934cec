"""What is said of a part that is let go, and what a part may be."""

from dataclasses import replace

import numpy as np
import pytest
import trimesh

import core
from core import Step, Waypoint
from core.program.grips import exempt_from_clearance, gripped, unsupported
from tests.core.collision.test_contact import BOOM, at, box

PART = box("part", [0.02] * 3, 0.3, 0.2, 0.51)


def in_the_air(distance, nearest):
    return f"“part” is let go in the air, {distance} mm from {nearest}. It stays there, with no gravity."


def said(*others, floor=0.1):
    return unsupported(BOOM, core.Cell([*others, PART], floor=floor), "part")


def two_walls(pose):
    """One mesh, with 60 mm between its walls."""
    walls = trimesh.util.concatenate([trimesh.creation.box([0.01, 0.1, 0.1], at(x, 0, 0)) for x in (-0.035, 0.035)])
    return core.Solid.mesh("rack", walls.vertices, walls.faces, pose)


@pytest.mark.parametrize(("floor", "distance"), [(0.1, "400.0"), (0.4969, "3.1"), (0.4971, None), (0.6, None)])
def test_a_part_rests_on_a_floor_that_is_within_3_mm(floor, distance):
    assert said(floor=floor) == (distance and in_the_air(distance, "the floor"))


@pytest.mark.usefixtures("both_ways")
@pytest.mark.parametrize(("gap", "distance"), [(0.05, "50.0"), (0.0031, "3.1"), (0.0029, None), (-0.005, None)])
def test_a_part_rests_on_a_solid_that_is_within_3_mm(gap, distance):
    shelf, wall = box("shelf", [0.2, 0.2, 0.02], 0.3, 0.2, 0.49 - gap), box("wall", [0.02, 1, 1], 0.42, 0.2, 0.5)
    assert said(shelf, wall) == said(wall, shelf) == (distance and in_the_air(distance, "“shelf”"))


@pytest.mark.parametrize("side", [0.02, 0.4, 3])
def test_a_solid_whose_corner_is_just_nearer_than_the_floor_is_the_one_named(side):
    """Corner to corner, the gap is 10 √3 mm."""
    cube = box("cube", [side] * 3, *(PART.pose[:3, 3] + 0.02 + side / 2))
    assert "from “cube”" in said(cube, floor=0.48)
    assert said(cube, floor=0.484) == in_the_air("16.0", "the floor")


@pytest.mark.usefixtures("both_ways")
def test_a_hollow_in_a_mesh_is_air():
    _, gap, _ = said(two_walls(PART.pose)).parts
    assert gap.value == pytest.approx(0.02, abs=5e-4)
    with pytest.raises(core.MotionError, match=r"the nearest solid, “rack”, is (29\.[5-9]|30\.0) mm away\.$"):
        gripped(BOOM, np.eye(4), core.Cell([two_walls(np.eye(4))]))


@pytest.mark.usefixtures("both_ways")
@pytest.mark.parametrize("order", [1, -1])
def test_a_grip_that_takes_nothing_names_the_solid_that_is_truly_nearest(order):
    solids = [two_walls(np.eye(4)), box("bead", [0.002] * 3, 0, 0, 0.021), box("far", [0.1] * 3, 1, 0, 0)]
    with pytest.raises(core.MotionError, match=r"^There is nothing to grip: the nearest solid, “bead”, is 20\.. mm"):
        gripped(BOOM, np.eye(4), core.Cell(solids[::order]))


def test_a_part_is_at_most_six_tenths_of_the_arms_size():
    def rod(sizes):
        return core.Cell([box("rod", [0.01, sizes * BOOM.size, 0.01], 0, 0, 0)])

    assert gripped(BOOM, np.eye(4), rod(0.6)).carried.name == "rod"
    with pytest.raises(core.MotionError, match="too large to be a part"):
        gripped(BOOM, np.eye(4), rod(0.601))


ARM = replace(BOOM, tool=at(0.1, 0, 0))
POINTS = [Waypoint.at(ARM, name, [q]) for name, q in (("A", 0), ("B", np.pi / 2))]
LID = box("lid", [0.02] * 3, 0.6, 0, 0.3)
CARRY = [Step("moveJ", "A"), Step("grip"), Step("moveJ", "B"), Step("release"), Step("moveJ", "A")]


def test_the_note_is_on_the_step_that_lets_go():
    cell = core.Cell([LID], floor=0)
    assert core.plan_program(ARM, POINTS, CARRY, cell).notes == {
        3: in_the_air("290.0", "the floor").replace("part", "lid")
    }
    assert core.plan_program(ARM, POINTS, CARRY[:3], cell).notes == {}
    assert list(core.plan_program(ARM, POINTS, [Step("grip"), Step("release"), *CARRY[:2]], cell).notes) == [1]


def test_all_through_a_program_a_part_may_come_close_to_what_is_at_either_end_of_its_way():
    stands = [box(name, [0.02] * 3, x, y, 0.28) for name, x, y in (("shelf", 0.6, 0), ("tray", 0, 0.6), ("far", 2, 0))]
    run = core.plan_program(ARM, POINTS, CARRY, core.Cell([LID, *stands], clearance=0.005, floor=0))
    assert {each.cell.snug for each in run.segments} == {
        frozenset(frozenset(["lid", x]) for x in ("tool", "shelf", "tray"))
    }


def test_what_only_the_arm_is_near_is_not_exempt():
    post = box("post", [0.02] * 3, 0.25, 0, 0.267)
    cell = gripped(ARM, ARM.fk([0]), core.Cell([LID, post], clearance=0.005, floor=0))
    assert exempt_from_clearance(ARM, np.zeros(1), cell) == {frozenset(["lid", "tool"])}
    assert exempt_from_clearance(ARM, np.zeros(1), replace(cell, clearance=0)) == set()
    assert exempt_from_clearance(ARM, np.zeros(1), replace(cell, carried=None)) == set()


def test_a_program_that_moves_parts_is_checked_in_its_own_cell():
    post = box("post", [0.02] * 3, 0.2, 0.2, 0.3)
    run = core.plan_program(ARM, POINTS, CARRY, core.Cell([LID, post], floor=0))
    assert [hit.step for hit in core.find_collisions(run, core.Cell()) if hit.contact.solid == "post"] == [2, 4]
