"""Pick this and Place here. Each program is planned, and the part is looked for where it should be."""

from dataclasses import replace

import numpy as np
import pytest

import core
import robots
from app.study import Study
from app.study.base_survey import survey
from app.study.edits import arm_edits, cell_edits, handling, new_things, placing
from app.study.edits.program_edits import repeated, with_step, with_usable_branches
from app.study.edits.resizing import with_size
from app.study.reach import unreached
from app.study.things import Ref, Snap
from core.model.solid import UP, bounds_of
from core.program.stage import stage_after


def at(x, y, z, yaw=0.0):
    return core.pose_from_rpy([x, y, z], [0, 0, yaw])


def cube(name, x, y, side=0.05, yaw=0.0, floor=0.0):
    return core.Solid.box(name, [side] * 3, at(x, y, floor + side / 2, yaw))


def stage_of(study, count=None, passes=()):
    count = len(study.steps) if count is None else count
    return stage_after(study.arm, study.waypoints, study.steps, study.cell, count, passes)


def solid(cell, name):
    return next(each for each in cell.solids if each.name == name)


def top_of(cell, name):
    found = solid(cell, name)
    return Snap(np.append(found.pose[:2, 3], bounds_of(found)[1, 2]), UP, "centre", found)


def pick(study, name):
    stage = stage_of(study)
    return handling.with_pick(study, stage, len(study.steps), top_of(stage.cell, name))


def place(study, on):
    stage = stage_of(study)
    snap = top_of(stage.cell, on) if isinstance(on, str) else Snap(np.array(on, float), UP, "floor")
    return handling.with_place(study, stage, len(study.steps), snap)


def played(study):
    """The cell at the end, once the program is known to have no fault and no contact."""
    run = core.plan_program(study.arm, study.waypoints, study.steps, study.cell)
    assert (run.fault, dict(run.notes), core.find_collisions(run)) == (None, {}, [])
    return run.cell_at(run.duration)


def fitted(name, tool="gripper"):
    return arm_edits.with_tool(robots.load(name), tool) if tool else robots.load(name)


@pytest.mark.parametrize(
    ("name", "tool", "out", "side", "floor"),
    [
        ("ur5e", "gripper", 0.5, 0.05, 0),
        ("ur5e", "", 0.5, 0.05, 0),
        ("puma560", "suction", 0.55, 0.05, 0.5),
        ("crx10ial", "gripper", 0.7, 0.06, 0),
        ("panda", "gripper", 0.5, 0.05, 0),
        ("scara", "suction", 0.4, 0.03, 0.13),
        ("youbot", "gripper", 0.17, 0.02, 0),
        ("openmanipulator", "suction", 0.2, 0.02, 0),
    ],
)
def test_one_cube_is_stacked_on_another(name, tool, out, side, floor):
    cubes = [cube("a", out, -out / 4, side, 0.4, floor), cube("b", out * 0.8, out / 2, side, 0.0, floor)]
    study = place(pick(Study.of(fitted(name, tool), cell=core.Cell(cubes)), "a"), "b")
    assert [step.kind for step in study.steps] == [
        "moveJ",
        "moveL",
        "grip",
        "moveL",
        "moveJ",
        "moveL",
        "release",
        "moveL",
    ]
    end = solid(played(study), "a").pose
    assert end[:3, 3] == pytest.approx([out * 0.8, out / 2, floor + 1.5 * side], abs=1e-6)
    assert end[2, 2] == pytest.approx(1)
    if name != "openmanipulator":  # It has no joint to turn the cube with.
        assert np.abs(end[:2, 0]).max() == pytest.approx(1)


@pytest.fixture
def table():
    top = core.Solid.box("table", [0.4, 0.9, 0.1], at(0.55, 0, 0.05))
    cubes = [
        replace(cube(name, 0.5, y, floor=0.1), moves_with="table")
        for name, y in zip("abc", (-0.2, 0, 0.2), strict=True)
    ]
    return Study.of(fitted("ur5e"), cell=core.Cell([top, *cubes], clearance=0.005))


def test_the_steps_follow_the_part_its_support_and_what_it_is_put_on(table):
    study = place(pick(table, "a"), "b")
    study = placing.placed(study, Ref("solid", "a"), at(0.6, -0.3, 0.125, 0.5))
    study = placing.placed(study, Ref("solid", "b"), at(0.45, 0.05, 0.125))
    assert solid(played(study), "a").pose[:3, 3] == pytest.approx([0.45, 0.05, 0.175])
    study = placing.placed(study, Ref("solid", "table"), at(0.5, 0.1, 0.1))
    assert solid(played(study), "a").pose[:3, 3] == pytest.approx([0.4, 0.15, 0.225])
    study = with_size(study, solid(study.cell, "b"), np.array([0.05, 0.05, 0.08]))
    assert solid(played(study), "a").pose[:3, 3] == pytest.approx([0.4, 0.15, 0.255])
    study = cell_edits.renamed(study, Ref("solid", "b"), "stand")
    assert {each.moves_with for each in study.waypoints} == {"a", "stand"}


def test_a_third_cube_follows_the_foot_of_the_stack_and_not_where_the_second_began(table):
    study = place(pick(place(pick(table, "a"), "b"), "c"), "a")
    study = placing.placed(study, Ref("solid", "a"), at(0.6, -0.3, 0.125))
    study = placing.placed(study, Ref("solid", "b"), at(0.6, 0.0, 0.125))
    assert solid(played(study), "c").pose[:3, 3] == pytest.approx([0.6, 0, 0.225])


def test_a_part_that_is_shown_where_it_began_is_picked_where_it_has_got_to(table):
    study = place(pick(table, "a"), "b")
    study = place(handling.with_pick(study, stage_of(study), 8, top_of(study.cell, "a")), "c")
    assert solid(played(study), "a").pose[:3, 3] == pytest.approx([0.5, 0.2, 0.175])


def test_a_frames_shift_reaches_the_steps_of_its_parts_and_each_pass_has_its_stage(table):
    solids = [replace(each, moves_with=each.moves_with or "tray") for each in table.cell.solids]
    study = replace(table, cell=core.Cell(solids, [core.Frame("tray", np.eye(4))]))
    study = repeated(place(pick(study, "a"), [0.2, -0.5, 0]), 0, 7)
    study = with_step(study, 0, core.Step("repeat", count=3, shift={"tray": [0, 0.2, 0], "": [0, 0, 0]}))
    assert [stage_of(study, 4, (k,)).cell.carried.name for k in range(3)] == ["a", "b", "c"]
    assert (stage_of(study, 4).cell.carried.name, stage_of(study, 3).cell is study.cell) == ("a", True)
    assert all(solid(stage_of(study).cell, name).pose[1, 3] == pytest.approx(-0.5) for name in "abc")

    study = cell_edits.without(study, Ref("frame", "tray"))
    assert study.steps[0] == core.Step("repeat", count=3)


def test_the_fingers_go_across_the_narrow_way_and_miss_a_neighbour():
    bar = core.Solid.box("bar", [0.04, 0.15, 0.04], at(0.5, 0, 0.02, 0.3))
    study = pick(Study.of(fitted("ur5e"), cell=core.Cell([bar])), "bar")
    assert abs(study.waypoints[1].pose[:3, 0] @ bar.pose[:3, 0]) == pytest.approx(1)
    for x, y in ((0.055, 0), (0, 0.055)):
        study = pick(Study.of(study.arm, cell=core.Cell([cube("a", 0.5, 0), cube("b", 0.5 + x, y)])), "a")
        assert study.waypoints[1].pose[:2, 0] @ [x, y] == pytest.approx(0, abs=1e-9)
        assert played(study).carried.name == "a"


def test_a_part_under_a_shelf_is_taken_from_the_side():
    shelves = [core.Solid.box(f"shelf {z}", [0.2, 0.4, 0.01], at(0.75, 0, z)) for z in (0.295, 0.5)]
    part = core.Solid.cylinder("can", 0.025, 0.15, at(0.68, 0, 0.375))
    study = pick(Study.of(fitted("ur5e"), cell=core.Cell([*shelves, part])), "can")
    assert study.waypoints[1].pose[:3, 2] == pytest.approx([1, 0, 0])
    assert played(study).carried.name == "can"


@pytest.mark.parametrize(
    "part",
    [
        core.Solid.sphere("part", 0.03, core.pose_from_rpy([0.5, 0, 0.03], [1, 2, 3])),
        core.Solid.cylinder("part", 0.03, 0.1, core.pose_from_rpy([0.5, 0, 0.03], [np.pi / 2, 0.7, 0.4])),
    ],
)
def test_a_round_part_is_taken_at_its_top_and_put_down_on_the_floor(part):
    study = place(pick(Study.of(fitted("ur5e", "suction"), cell=core.Cell([part])), "part"), [0.3, 0.4, 0])
    assert study.waypoints[1].pose[:3, 3] == pytest.approx([0.5, 0, 0.06])
    assert solid(played(study), "part").pose[:3, 3] == pytest.approx([0.3, 0.4, 0.03])


def test_it_is_written_out_of_reach_and_plays_once_the_base_is_moved():
    study = Study.of(fitted("ur5e"), cell=core.Cell([cube("a", 2.5, 0), cube("b", 2.5, 0.3)]))
    study = place(pick(study, "a"), "b")
    assert core.plan_program(study.arm, study.waypoints, study.steps, study.cell).fault.error.cause == "reach"
    study = placing.placed(study, Ref("base", "base"), at(2, 0, 0))
    assert solid(played(study), "a").pose[:3, 3] == pytest.approx([2.5, 0.3, 0.075])


def test_what_cannot_be_done_says_why(table):
    wide = replace(table, cell=core.Cell([cube("a", 0.5, 0, 0.2)]))
    twins = replace(table, cell=replace(table.cell, frames=(core.Frame("a", np.eye(4)),)))
    for attempt, words in [
        (lambda: pick(wide, "a"), "the gripper needs"),
        (lambda: pick(table, "table"), "too large|gripper needs"),
        (lambda: pick(pick(table, "a"), "b"), "already holds “a”"),
        (lambda: place(table, "a"), "holds nothing"),
        (lambda: pick(twins, "a"), "a frame is also called"),
    ]:
        with pytest.raises(core.InputError, match=words):
            attempt()


@pytest.mark.parametrize(
    ("on", "point", "normal", "centre"),
    [
        ("b", (0.525, 0.025, 0.15), UP, (0.5, 0, 0.175)),
        ("b", (0.525, 0.01, 0.12), (1, 0, 0), (0.5, 0, 0.175)),
        ("table", (0.35, -0.45, 0.1), UP, (0.375, -0.425, 0.125)),
        ("table", (0.6, -0.45, 0.05), (0, -1, 0), (0.6, -0.425, 0.125)),
        ("drum", (0.1, 0.6, 0.1), UP, (0.075, 0.6, 0.125)),
    ],
)
def test_a_part_is_put_on_top_and_overhangs_no_edge(table, on, point, normal, centre):
    study = cell_edits.added(table, core.Solid.cylinder("drum", 0.1, 0.1, at(0, 0.6, 0.05)))
    study = pick(study, "a")
    snap = Snap(np.array(point), np.array(normal, float), "edge", solid(study.cell, on))
    study = handling.with_place(study, stage_of(study), 4, snap)
    assert solid(stage_of(study).cell, "a").pose[:3, 3] == pytest.approx(centre)


@pytest.mark.parametrize(("size", "held"), [((0.05, 0.05, 0.04), None), ((0.05, 0.07, 0.09), (0, -1, 0))])
def test_a_part_that_is_resized_is_still_put_on_the_middle_of_its_support(table, size, held):
    study = place(pick(table, "a"), "b")
    study = with_size(study, solid(study.cell, "a"), np.array(size), held and np.array(held, float))
    assert solid(played(study), "a").pose[:3, 3] == pytest.approx([0.5, 0, 0.15 + size[2] / 2])


def test_a_part_that_is_let_go_in_the_air_is_noted(table):
    study = cell_edits.without(place(pick(table, "a"), "b"), Ref("solid", "b"))
    notes = core.plan_program(study.arm, study.waypoints, study.steps, study.cell).notes
    assert dict(notes) == {6: "“a” is let go in the air, 50.0 mm from “table”. It stays there, with no gravity."}


def test_a_part_from_a_slope_is_put_down_flat():
    part = core.Solid.box("a", [0.05] * 3, core.pose_from_rpy([0.5, 0, 0.2], [0.35, 0, 0.2]))
    study = place(pick(Study.of(fitted("ur5e"), cell=core.Cell([part])), "a"), [0.3, 0.4, 0])
    assert solid(played(study), "a").pose[2] == pytest.approx([0, 0, 1, 0.025])


def test_a_solid_that_is_moved_off_its_support_leaves_it_and_takes_the_next(table):
    off = placing.placed(table, Ref("solid", "a"), at(0, 0.6, 0.025))
    on = placing.placed(off, Ref("solid", "a"), at(0.5, 0, 0.175))
    assert [solid(each.cell, "a").moves_with for each in (off, on)] == ["", "b"]


def test_two_copies_stand_apart(table):
    for _ in range(2):
        table = cell_edits.added(table, new_things.copy_of(table, solid(table.cell, "c")))
    assert [each.pose[1, 3] for each in table.cell.solids[-2:]] == pytest.approx([0.275, 0.35])


@pytest.mark.parametrize("name", ["ur3e", "puma560", "irb140", "iiwa14", "openmanipulator"])
def test_two_new_cubes_stand_where_the_arm_can_stack_them(name):
    study = Study.of(fitted(name, "suction"))
    for _ in range(2):
        study = cell_edits.added(study, new_things.new_solid(study, "cube"))
    study = place(pick(study, "cube"), "cube 2")
    run = core.plan_program(study.arm, study.waypoints, study.steps, study.cell)
    assert run.fault is None
    assert solid(run.cell_at(run.duration), "cube").pose[:2, 3] == pytest.approx(
        study.cell.solids[1].pose[:2, 3], abs=1e-3
    )


def surveyed(study):
    *_, (_, found) = survey(study)
    return found


def test_no_place_is_found_for_the_base_if_the_tool_or_its_part_is_inside_something(table):
    study = place(pick(table, "a"), [0.2, 0.6, 0])
    assert surveyed(study).runs
    for z in (0.1, 0.005):
        blocked = cell_edits.added(study, core.Solid.box("bar", [0.3, 0.01, 0.01], at(0.2, 0.6, z)))
        assert surveyed(blocked).map.best_first == []


def test_the_best_place_for_the_base_is_one_that_the_program_runs_from():
    arm = replace(fitted("ur5e"), base=core.pose_from_rpy([-0.1, 0, 0.5], [0, np.pi / 2, 0]))
    study = place(
        pick(Study.of(arm, cell=core.Cell([cube("a", 0.5, 0.2, 0.06), cube("b", 0.2, 0.45, 0.06)])), "a"), "b"
    )
    found = surveyed(study)
    moved = placing.placed(study, Ref("base", "base"), found.map.best_first[0])
    assert (found.runs, core.plan_program(moved.arm, moved.waypoints, moved.steps, moved.cell).fault) == (True, None)


def test_a_base_on_a_bench_is_offered_places_on_it_or_is_told_that_it_needs_a_stand():
    bench = core.Solid.box("bench", [0.6, 0.6, 0.2], at(0, 0, 0.1))
    arm = replace(robots.load("ur5e"), base=at(0, 0, 0.2))
    near, far = (
        surveyed(Study.of(arm, target=core.pose_from_rpy([x, 0, 0.3], [np.pi, 0, 0]), cell=core.Cell([bench])))
        for x in (0.9, 2)
    )
    assert np.abs(np.array(near.map.best_first)[:, :2, 3]).max() <= 0.3
    assert (near.needs_a_stand, far.needs_a_stand, len(far.map.best_first) > 50) == (False, True, True)


def with_two_new_cubes(arm):
    study = Study.of(arm)
    for _ in range(2):
        study = cell_edits.added(study, new_things.new_solid(study, "cube"))
    return study


def test_a_wrist_that_cannot_point_straight_down_leans_and_still_stacks_flat():
    study = with_two_new_cubes(fitted("youbot"))
    under = study.cell.solids[1]
    study = place(pick(study, "cube"), "cube 2")
    end = solid(played(study), "cube").pose
    assert -study.waypoints[1].pose[2, 2] == pytest.approx(np.cos(np.radians(20)))
    assert end[2, 2] == pytest.approx(1)
    assert end[:3, 3] == pytest.approx(under.pose[:3, 3] + under.size[2] * UP, abs=1e-6)


def test_a_suction_cup_never_leans():
    study = pick(with_two_new_cubes(fitted("youbot", "suction")), "cube")
    assert study.waypoints[1].pose[:3, 2] == pytest.approx(-UP)


def test_new_cubes_stand_where_joint_1_can_face_them():
    arm = fitted("openmanipulator", "suction")
    first = replace(arm.joints[0], limits=tuple(np.radians([-60, 60])))
    arm = replace(arm, joints=(first, *arm.joints[1:]), base=at(0, 0, 0, np.pi) @ arm.base)
    study = place(pick(with_two_new_cubes(arm), "cube"), "cube 2")
    assert solid(played(study), "cube").pose[0, 3] < 0


def test_a_part_that_is_out_of_reach_is_held_for_placing_but_is_seen_where_it_stands():
    far = stage_of(pick(Study.of(fitted("ur5e"), cell=core.Cell([cube("a", 2.5, 0)])), "a"))
    near = stage_of(pick(Study.of(fitted("ur5e"), cell=core.Cell([cube("a", 0.5, 0)])), "a"))
    assert (far.cell.carried.name, far.seen.carried, near.seen.carried.name) == ("a", None, "a")
    assert solid(far.seen, "a").pose[:3, 3] == pytest.approx([2.5, 0, 0.025])


def test_placing_after_a_grip_that_fails_says_why_it_fails(table):
    study = pick(table, "a")
    study = replace(study, arm=core.fit_tool(study.arm, "gripper", at(0, 0, 0.12), opening=0.02))
    with pytest.raises(core.InputError, match=r"its last grip fails\. To hold “a” here, the gripper needs 50"):
        place(study, "b")


def test_the_approach_goes_with_the_place_that_it_leads_to(table):
    study = place(pick(table, "a"), "b")
    over, there = study.waypoints[2:]
    moved = placing.placed(study, Ref.to(there), at(0.1, 0.05, 0) @ there.pose)
    assert (moved.waypoints[2].pose - over.pose)[:3, 3] == pytest.approx([0.1, 0.05, 0])
    assert placing.placed(study, Ref.to(over), at(0, 0, 0.1) @ over.pose).waypoints[3].pose == pytest.approx(there.pose)

    put = placing.put_on(study, Ref.to(there), top_of(study.cell, "c"), "c")
    assert [(each.moves_with, round(each.pose[1, 3], 9)) for each in put.waypoints[2:]] == [("c", 0.2)] * 2

    shared = replace(study, steps=(*study.steps, core.Step("moveJ", over.name)))
    assert placing.placed(shared, Ref.to(there), at(0.1, 0, 0) @ there.pose).waypoints[2].pose == pytest.approx(
        over.pose
    )


def test_what_a_narrowed_support_would_leave_in_the_air_slides_in_with_its_steps(table):
    study = place(pick(table, "a"), "b")
    study = with_size(study, solid(study.cell, "table"), np.array([0.4, 0.3, 0.1]))
    assert [solid(study.cell, name).pose[1, 3] for name in "abc"] == pytest.approx([-0.125, 0, 0.125])
    assert solid(played(study), "a").pose[:3, 3] == pytest.approx([0.5, 0, 0.175])


@pytest.mark.parametrize(
    ("name", "tool", "out", "side"), [("ur5e", "gripper", 0.5, 0.05), ("youbot", "gripper", 0.17, 0.02)]
)
def test_a_base_that_was_put_on_a_bench_goes_with_it(name, tool, out, side):
    bench = core.Solid.box("bench", [1.4, 1.0, 0.2], at(0.3, 0, 0.1))
    cubes = [cube("a", out, -out / 4, side, floor=0.2), cube("b", out * 0.8, out / 2, side, floor=0.2)]
    study = Study.of(fitted(name, tool), cell=core.Cell([bench, *(replace(c, moves_with="bench") for c in cubes)]))
    study = placing.put_on(study, Ref("base", "base"), Snap(np.array([0, 0, 0.2]), UP, solid=bench), "bench")
    study = place(pick(study, "a"), "b")
    before, motion = solid(played(study), "a").pose, at(1, 2, 0.3, 0.8)
    moved = placing.placed(study, Ref.to(bench), motion @ bench.pose)
    assert moved.arm.base == pytest.approx(motion @ study.arm.base)
    assert solid(played(moved), "a").pose == pytest.approx(motion @ before, abs=1e-6)

    taller = with_size(study, bench, np.array([1.4, 1.0, 0.35]))
    assert (taller.arm.base - study.arm.base)[:3, 3] == pytest.approx([0, 0, 0.15])
    narrower = with_size(study, bench, np.array([0.4, 1.0, 0.2]))
    assert (narrower.arm.base - study.arm.base)[:3, 3] == pytest.approx([0.1 + 0.06 * study.arm.size, 0, 0])


def test_a_base_that_was_never_moved_stays_when_the_table_under_it_moves():
    bench = core.Solid.box("bench", [1, 1, 0.7], at(0.3, 0, -0.35))
    study = Study.of(fitted("ur5e"), cell=core.Cell([bench], floor=-0.7))
    assert placing.placed(study, Ref.to(bench), at(0.4, 0, -0.35)).arm is study.arm


def test_only_the_position_of_a_via_point_has_to_be_reached():
    arm, down = robots.load("ur5e"), core.pose_from_rpy([0, 0, 0], [np.pi, 0, 0])
    ends = [core.solve_ik(arm, at(0.6, y, 0.3) @ down, arm.home).solutions[0].q for y in (-0.2, 0.2)]
    inwards = core.pose_from_rpy([0.78, 0, 0.3], [0, -np.pi / 2, 0])
    waypoints = [*map(core.Waypoint.at, [arm] * 2, "ab", ends), core.Waypoint("via", inwards, arm.home)]
    study = Study.of(arm, waypoints=waypoints, steps=[core.Step("moveJ", "a"), core.Step("moveC", "b", "via")])
    assert core.solve_ik(arm, inwards, arm.home).solutions == []
    assert (core.plan_program(arm, waypoints, study.steps).fault, unreached(study)) == (None, {})
    found = surveyed(study).map
    assert np.isfinite(found.margins.flat[np.linalg.norm(found.middles[..., :2], axis=-1).argmin()])
    assert list(unreached(replace(study, steps=study.steps[:1]))) == ["via"]


def test_other_branches_bring_a_program_within_the_limits_of_another_arm():
    cubes = [cube("a", 0.5, -0.1, floor=0.3), cube("b", 0.4, 0.25, floor=0.3)]
    study = place(pick(Study.of(fitted("ur5e"), cell=core.Cell(cubes)), "a"), "b")
    assert with_usable_branches(study) is study
    study = arm_edits.swapped(study, robots.load("puma560"))
    assert core.plan_program(study.arm, study.waypoints, study.steps, study.cell).fault.error.cause == "limit"
    study = with_usable_branches(study)
    run = core.plan_program(study.arm, study.waypoints, study.steps, study.cell)
    assert run.fault is None
    assert solid(run.cell_at(run.duration), "a").pose[:3, 3] == pytest.approx([0.4, 0.25, 0.375])
