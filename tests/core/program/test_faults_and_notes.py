"""What the planner says of a step that it cannot make, or makes otherwise than it was asked."""

from dataclasses import replace

import numpy as np
import pytest

import core
import robots
from core import Step, Waypoint
from core.memo import Memo
from core.motion.move import still
from core.program import planner
from core.program.blending import Blended, MovePart
from core.program.instructions import MoveL
from core.program.notes import notes_by_step
from core.program.repeats import repeat_ends, unrolled
from core.program.trajectory import Segment
from tests.core.program.test_corner import POINTS, SLIDES
from tests.support import rad, shifted, table_arm

WAIT, END = Step("wait", duration=1), Step("end")
UNUSED = "Its blend is not used: a blend needs a move before it and a move after it."
MORE = [*POINTS, Waypoint.at(SLIDES, "D", [0.2, 0.8]), Waypoint.at(SLIDES, "far", [5, 0])]


def plan(*steps):
    """A to B is 0.8 m, B to C is 0.5 m, and C to D is 0.8 m."""
    return core.plan_program(SLIDES, MORE, steps)


def moves(names, *blends, **more):
    return [Step("moveJ", name, blend=blend, **more) for name, blend in zip(names, blends, strict=True)]


@pytest.mark.parametrize(
    ("blends", "step", "problem", "apart"),
    [
        ((0, 0.9, 0, 0), 1, "The blend of 900.0 mm at its end reaches past its other end", 800),
        ((0, 0.6, 0, 0), 2, "The blend of 600.0 mm at its start reaches past its other end", 500),
        ((0, 0.5, 0, 0), 2, "The blend of 500.0 mm at its start reaches past its other end", 500),
        ((0, 0.4, 0.11, 0), 2, "The blends at its two ends, of 400.0 mm and 110.0 mm, overlap", 500),
    ],
)
def test_blends_that_do_not_fit_a_step_are_a_fault_of_all_of_it(blends, step, problem, apart):
    fault = plan(*moves("ABCD", *blends)).fault
    assert (fault.step, fault.error.cause, fault.error.span) == (step, "blend", (0, 1))
    assert (
        str(fault.error) == f"{problem}: the ends are only {apart}.0 mm apart. The radii must add up to less than that."
    )


@pytest.mark.parametrize(("by", "words"), [(0, "does not move"), (9e-5, "does not move"), (11e-5, "only 0.11 mm")])
def test_a_step_of_under_a_tenth_of_a_millimetre_has_no_room_for_any_blend(by, words):
    near = Waypoint.at(SLIDES, "near", POINTS[1].q + np.array([by, 0]))
    error = core.plan_program(SLIDES, [*POINTS, near], moves(["A", "B", "near"], 0, 0.1, 0)).fault.error
    assert (words in str(error), error.span) == (True, (0, 1))


@pytest.mark.parametrize(
    ("steps", "noted"),
    [
        (moves("AB", 5, 0), [0]),
        (moves("AB", 0, 5), [1]),
        (moves("ABB", 0, 0, 0), []),
        ([*moves("AB", 0, 5), WAIT, *moves("C", 0)], [1]),
        ([*moves("AB", 0, 0), WAIT, *moves("BB", 0, 0)], []),
        (moves("ABCD", 0, 0.4, 0.09, 0), []),
    ],
)
def test_a_blend_that_has_no_move_on_one_side_needs_no_room_and_is_noted(steps, noted):
    run = plan(*steps)
    assert (run.fault, run.fault_places, run.notes) == (None, {}, dict.fromkeys(noted, UNUSED))


def test_a_blend_into_a_step_at_fault_is_not_noted_but_an_earlier_one_is():
    run = plan(*moves(["A", "B", "far"], 0.1, 0.1, 0))
    assert (run.fault.step, list(run.fault_places), run.notes) == (2, ["far"], {0: UNUSED})


def test_each_s_curve_in_a_blended_run_is_noted():
    steps = [*moves("ABC", 0, 0, 0), *moves("DAB", 0.1, 0.1, 0)]
    for i in (1, 3, 5):
        steps[i] = replace(steps[i], profile="scurve")
    assert plan(*steps).notes == dict.fromkeys([3, 5], "The S-curve's jerk limit does not hold through a blend.")


def test_where_no_blend_fits_the_arm_stops_and_says_so(monkeypatch):
    monkeypatch.setattr(planner, "rounded", lambda *_: None)
    run = plan(*moves("ABC", 0, 0.1, 0))
    assert run.notes == {1: "No blend fits here within the joints' limits, so the arm stops."}
    assert run.duration == plan(*moves("ABC", 0, 0, 0)).duration


@pytest.mark.parametrize(("longer", "stops"), [(0.001, True), (0, False), (-0.001, False)])
def test_a_blend_that_takes_longer_than_stopping_is_not_used(monkeypatch, longer, stops):
    def timed(run, *_):
        return [Blended(None, (MovePart(move, 0, move.duration + longer),)) for move in run]

    monkeypatch.setattr(planner, "blend_run", timed)
    run = plan(*moves("ABCD", 0, 0, 0.1, 0))
    assert run.notes == ({2: "Blending would take longer than stopping here, so the arm stops."} if stops else {})
    assert [each.blended is None for each in run.segments] == [True, True, stops, stops]


@pytest.mark.parametrize(("outer", "inner", "passes"), [(0, 0.4, "1, 4"), (0.6, 0, "3, 1"), (0.5, 0.2, "2, 4")])
def test_a_fault_names_the_pass_of_each_repeat_that_it_is_in(outer, inner, passes):
    """B is at 1 m on the first slide, which ends at 2 m."""
    along = (SLIDES.fk([1, 0]) - SLIDES.fk([0, 0]))[:3, 3]
    repeats = [Step("repeat", count=4, shift=by * along) for by in (outer, inner)]
    fault = plan(*repeats, Step("moveJ", "B"), END, END).fault
    assert (fault.step, str(fault.error).partition(":")[0]) == (2, f"On pass {passes}")


def test_a_fault_on_the_first_pass_names_none():
    assert str(plan(Step("repeat", count=2), Step("grip"), END).fault.error).startswith("There is nothing to grip")


def test_a_first_waypoint_that_is_out_of_reach_is_a_fault_of_its_own_step():
    run = plan(WAIT, WAIT, Step("moveJ", "far"))
    assert (run.fault.step, run.order, list(run.fault_places), run.duration) == (2, (), ["far"], 0)


def test_a_program_cannot_start_past_a_limit_even_by_waiting():
    fault = plan(WAIT, Step("moveJ", "far")).fault
    assert (fault.step, fault.error.cause, fault.error.span) == (1, "limit", (0, 0))


def test_an_arc_through_points_in_line_is_a_fault_and_is_not_raised():
    fault = plan(Step("moveJ", "A"), Step("moveC", "B", "B")).fault
    assert (fault.step, fault.error.cause, str(fault.error)[0].isupper()) == (1, "path", True)


@pytest.mark.parametrize(
    ("count", "known"),
    [(0, "none"), (1, "0"), (10, "0, 1, 2, 3, 4, 5, 6, 7, 8, 9"), (11, "0, 1, 2, 3, 4, 5, 6, 7, 8, 9, …")],
)
def test_a_missing_waypoint_is_refused_with_the_first_ten_names(count, known):
    with pytest.raises(core.InputError) as refusal:
        core.plan_program(SLIDES, [replace(POINTS[0], name=str(i)) for i in range(count)], [Step("moveJ", "Z")])
    assert str(refusal.value) == f"step 1 needs a waypoint called 'Z'; those given are: {known}"


def test_a_waypoint_must_be_one():
    with pytest.raises(core.InputError, match="must be a Waypoint, not str"):
        core.plan_program(SLIDES, ["A"], [])


@pytest.mark.parametrize(("off", "is_exact"), [(5e-10, True), (-5e-10, True), (2e-9, False), (-0.5, False)])
def test_a_moves_end_is_rid_of_rounding_error_and_of_nothing_more(off, is_exact):
    end = np.array([0.5 + off, 0.25 + 2 * np.pi])
    found = planner.end_of(still(table_arm([(1, 0, 0)] * 2), end, 1), np.array([0.5, 0.25]))
    assert found == pytest.approx([0.5 if is_exact else end[0], end[1]], abs=1e-13, rel=0)


@pytest.mark.parametrize(
    ("taught", "apart"), [(10, None), (370, "a whole turn"), (-350, "a whole turn"), (730, "2 whole turns")]
)
def test_a_line_that_ends_whole_turns_from_its_waypoint_says_how_many(ur5e, taught, apart):
    arm = replace(ur5e, joints=[*ur5e.joints[:5], replace(ur5e.joints[5], limits=(-20, 20))])
    points = [Waypoint.at(arm, name, [*arm.home[:5], rad(spin)]) for name, spin in (("A", 0), ("B", taught))]
    notes = core.plan_program(arm, points, [Step("moveJ", "A"), Step("moveL", "B")]).notes
    fact = f"It ends with joint 6 at 10°, {apart} from the {taught}° that was taught."
    advice = " A moveJ after it will turn that back. To go the taught way, add a waypoint on that way."
    assert notes == ({1: fact + advice} if apart else {})


@pytest.mark.parametrize(
    ("kind", "off", "is_noted"), [("R", 0.0009, True), ("R", -0.0011, False), ("R", 0.3, False), ("P", 0, False)]
)
def test_only_a_turning_joint_is_wound_up_and_only_by_a_whole_turn(kind, off, is_noted):
    arm = table_arm([(1, 0, 0)], kind)
    goal = Waypoint("A", arm.fk([0]), [2 * np.pi * (1 + off)])
    segment = Segment(MoveL(to="A"), still(arm, np.zeros(1), 1), np.zeros(1), places={"A": goal})
    assert list(notes_by_step(arm, [segment], Memo())) == [0] * is_noted


def test_a_step_has_each_kind_of_note_from_the_first_pass_that_has_one():
    segments = plan(Step("repeat", count=3), WAIT, WAIT, END).segments
    notes = notes_by_step(SLIDES, segments, Memo(), {1: "One.", 2: "Two.", 4: "Four."}, {0: "Also.", 5: "Five."})
    assert list(notes.items()) == [(1, "Two. Also."), (2, "One. Five.")]


def test_an_orientation_that_five_joints_cannot_take_is_noted():
    arm = robots.load("youbot")
    a = Waypoint.at(arm, "A", arm.home + 0.2)
    pose = a.pose.copy()
    pose[:3, :3] = core.pose_from_rpy([0, 0, 0], rad([10, 10, 10]))[:3, :3] @ pose[:3, :3]
    assert "out of the arm's reach" in core.plan_program(arm, [replace(a, pose=pose)], [Step("moveJ", "A")]).notes[0]


@pytest.mark.parametrize(
    ("steps", "number", "order"),
    [
        ([WAIT, Step("repeat"), WAIT], 1, (0,)),
        ([WAIT, WAIT, END, WAIT], 2, (0, 1)),
        ([WAIT, Step("repeat", shift={"gone": [1, 0, 0]}), WAIT, END], 1, (0,)),
    ],
)
def test_the_steps_before_a_bad_repeat_still_play(steps, number, order):
    run = plan(*steps)
    assert (run.fault.step, run.fault.error.cause, run.order) == (number, "repeat", order)


@pytest.mark.parametrize(("count", "played"), [(20_000, 20_000), (20_001, 0)])
def test_at_most_20_000_steps_are_played(count, played):
    found, fault = unrolled([Step("repeat", count=count), WAIT, END], core.Cell())
    assert (len(found), fault and fault.number) == (played, None if played else 1)


def test_each_repeat_has_the_nearest_free_end():
    repeat = Step("repeat")
    assert list(repeat_ends([END, repeat, repeat, WAIT, END, END, END, repeat]).items()) == [(2, 4), (1, 5)]


@pytest.mark.parametrize(
    ("owner", "by"), [("", [0, 0, 2]), ("pallet", [6, 0, 2]), ("crate", [6, 0, 2]), ("other", [0, 0, 2])]
)
def test_a_frames_shift_moves_what_is_on_it_and_the_worlds_moves_all(owner, by):
    crate = replace(core.Solid.sphere("crate", 0.1, np.eye(4)), moves_with="pallet")
    cell = core.Cell([crate], [core.Frame("pallet", shifted(np.eye(4), 1, 1, 1))])
    played, _ = unrolled([Step("repeat", count=3, shift={"": [0, 0, 1], "pallet": [3, 0, 0]}), WAIT, END], cell)
    waypoint = replace(POINTS[0], moves_with=owner)
    assert played[2].shifted(waypoint) == pytest.approx(shifted(waypoint.pose, *by))


def test_a_moves_own_note_is_its_steps():
    first, second = plan(*moves("AB", 0, 0)).segments
    second = replace(second, move=replace(second.move, note="It is slowed."))
    assert notes_by_step(SLIDES, [first, second], Memo()) == {1: "It is slowed."}
