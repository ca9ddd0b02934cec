"""What each kind of step asks of the arm, and the records that a plan is made of."""

from dataclasses import FrozenInstanceError, replace
from types import SimpleNamespace

import numpy as np
import pytest

import core
import robots
from core import Step, Waypoint
from core.program import instructions
from core.program.corner import rounded
from core.program.instructions import Grip, MoveC, MoveJ, MoveL, Repeat, joint_caps, only_turns
from core.program.routes import RouteFinder
from core.program.single_move import MoveSettings, Outcome, Rates, plan_single_move
from core.program.steps import instruction_of, is_move, shifts_of
from core.program.trajectory import Segment
from core.program.waypoint import check_together, is_as_taught, posture_at
from tests.core.program.test_corner import PLACES, POINTS, SLIDES, played
from tests.support import shifted, table_arm

NAMED = {each.name: each for each in POINTS}
MIXED = table_arm([(1, 0, 0)] * 2, "RP")
STEPS = [Step("moveJ", "A"), Step("moveL", "A"), Step("moveC", "A", "B"), Step("wait", duration=1)]
STEPS += map(Step, ["grip", "release", "repeat", "end"])


@pytest.mark.parametrize(
    "record", [*map(instruction_of, STEPS), STEPS[0], Rates(), MoveSettings()], ids=lambda each: type(each).__name__
)
def test_what_is_asked_for_cannot_be_changed_and_is_equal_to_its_copy(record):
    with pytest.raises(FrozenInstanceError):
        record.remark = "Slowly"
    assert replace(record) in {record}


def test_what_is_planned_cannot_be_changed_and_is_equal_only_to_itself():
    run, *_ = played("moveJ", 1, 1)
    first, second = (each.move.timed_path for each in run.segments[1:])
    finder = RouteFinder(SLIDES, (), (), core.Cell())
    for record in (run.segments[2], run.segments[2].blended, rounded(SLIDES, first, second, 0.1), Outcome(), finder):
        with pytest.raises(FrozenInstanceError):
            record.remark = "Slowly"
        assert replace(record) != record


@pytest.mark.parametrize("make", [lambda: MoveJ("A"), lambda: MoveL(0.1, to="A"), lambda: MoveC("B", to="A")])
def test_a_moves_fields_are_given_by_name(make):
    with pytest.raises(TypeError):
        make()


def test_an_instruction_has_the_defaults_of_its_step():
    assert (instruction_of(STEPS[0]), instruction_of(STEPS[6])) == (MoveJ(to="A"), Repeat())
    assert [is_move(step) for step in STEPS] == [True] * 3 + [False] * 5


@pytest.mark.parametrize(
    ("shift", "shifts"),
    [
        ((1, 2, 3), {"": (1, 2, 3)}),
        ([0, 0, 0], {}),
        ((("a", (1, 2, 3)),), {"a": (1, 2, 3)}),
        ({"b": [0, 0, -1], "c": [0, 0, 0], "a": [1, 0, 0]}, {"a": (1, 0, 0), "b": (0, 0, -1)}),
    ],
)
def test_a_repeats_shifts_are_kept_in_order_of_name_and_without_zeros(shift, shifts):
    assert list(shifts_of(Step("repeat", shift=shift)).items()) == list(shifts.items())
    assert shifts_of(STEPS[0]) == {}


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"kind": "repeat", "shift": (("a", 1, 2),)}, "a step's shift"),
        ({"kind": "repeat", "shift": (("a",),)}, "a step's shift"),
        ({"kind": "repeat", "shift": [1, 2]}, "a step's shift"),
        ({"kind": "wait", "duration": -0.001}, "duration cannot be negative"),
        ({"kind": "moveJ", "to": 3}, "as text, for `to`"),
        ({"kind": ["moveJ"]}, "no kind of step"),
    ],
)
def test_a_step_that_makes_no_sense_is_refused(given, words):
    with pytest.raises(core.InputError, match=words):
        Step(**given)


@pytest.mark.parametrize(("duration", "seconds"), [(None, 0), (0.4, 0.4)])
def test_a_grip_takes_no_time_unless_it_is_given_some(duration, seconds):
    assert Grip(duration).plan(SLIDES, PLACES[0], {}).duration == seconds


def test_a_joint_moves_speed_is_an_angle_unless_the_arm_only_slides():
    measures = [kind.speed_measures(arm) for kind in (MoveJ, MoveL) for arm in (MIXED, SLIDES)]
    assert measures == ["angle", "length", "length", "length"]
    assert [joint_caps(arm, 5, np.array([1, 2])).tolist() for arm in (MIXED, SLIDES)] == [[5, 2], [5, 5]]


def test_the_tools_path_is_the_chord_or_the_arc_through_the_via():
    """A, B and C make a right angle, so the arc is half of the circle on AC."""
    chord, arc = (move.tool_path(SLIDES, PLACES[0], NAMED) for move in (MoveJ(to="C"), MoveC(to="C", via="B")))
    assert (chord.length, arc.length) == pytest.approx(np.hypot(0.8, 0.5) * np.array([1, np.pi / 2]))


@pytest.mark.parametrize("axis", np.eye(3))
def test_a_tool_only_turns_if_its_point_moves_a_micron_at_most(axis):
    pose = SLIDES.fk(PLACES[0])
    assert [only_turns(SLIDES, PLACES[0], shifted(pose, *by * axis)) for by in (0.9e-6, 1.1e-6)] == [True, False]


@pytest.mark.parametrize(("miss", "is_fault"), [(0.99, False), (1, False), (1.5, True)])
def test_a_line_may_end_a_degree_from_its_pitch(monkeypatch, miss, is_fault):
    monkeypatch.setattr(instructions, "task_for", lambda _: SimpleNamespace(miss_of_path=lambda *_: np.radians(miss)))
    fault = core.plan_program(SLIDES, POINTS, [Step("moveJ", "A"), Step("moveL", "B")]).fault
    assert (fault and str(fault.error)) == ("Its pitch is out of the arm's reach there, by 1.5°." if is_fault else None)


def test_a_segment_by_itself_is_the_first_step_and_is_played_whole():
    move = core.move_j(SLIDES, *PLACES[:2])
    segment = Segment(MoveJ(to="B"), move, PLACES[1])
    assert (segment.number, segment.passes, segment.pieces) == (0, (), ((move, 0, move.duration),))


def test_steps_that_take_no_time_are_no_pieces_unless_they_come_first():
    steps = [STEPS[0], Step("release"), Step("moveJ", "B", duration=2), Step("release"), STEPS[3]]
    run = core.plan_program(SLIDES, POINTS, steps)
    assert (run.joins.tolist(), run.starts.tolist()) == ([0, 0, 2, 3], [0, 0, 0, 2, 2, 3])
    assert [run.step_at(time) for time in (-1, 0, 2, 3)] == [0, 2, 4, 4]


def test_a_blended_step_lasts_as_long_as_its_corner_and_its_pieces():
    run, *_ = played("moveJ", 1, 1)
    half = run.segments[2].entry.duration / 2
    durations = [each.blended.duration for each in run.segments[1:]]
    assert durations == pytest.approx([run.starts[2] - half, run.duration - run.starts[2] + half])


def test_waypoints_that_are_checked_together_are_as_taught_only_on_that_arm(ur5e, puma):
    a = Waypoint.at(ur5e, "A", ur5e.home + 0.1)
    moved = replace(a, pose=shifted(a.pose, 0.01, 0, 0))
    assert not is_as_taught(ur5e, a)
    for arm in (ur5e, puma, ur5e):
        check_together(arm, [a, moved])
        assert [is_as_taught(ur5e, a), is_as_taught(puma, a), is_as_taught(arm, moved)] == [arm is ur5e, False, False]


def test_a_branch_that_does_not_reach_a_waypoint_is_named():
    arm = robots.load("ur5e")
    for q in np.random.default_rng(0).uniform(-2, 2, (50, 6)):
        labels = {each.label for each in core.solve_ik(arm, arm.fk(q), q).solutions}
        if lacking := {each.label for each in core.solve_ik(arm, arm.fk(arm.home), q).solutions} - labels:
            break
    with pytest.raises(core.MotionError) as refusal:
        posture_at(arm, Waypoint("A", arm.fk(q), q, min(lacking)))
    assert str(refusal.value) == f"Its branch ({min(lacking)}) does not reach it. Teach it again."


def slide(end, duration, **rates):
    return plan_single_move(
        SLIDES, PLACES[0], SLIDES.fk(end), np.array(end), MoveSettings(duration=duration, joint=Rates(**rates))
    )


def test_on_an_arm_that_only_slides_a_single_moves_rates_are_lengths():
    assert slide([1, 0.4], 2, speed=0.5).move.sample([1])[1][0, 0] == pytest.approx(0.5)
    assert str(slide([1, 0.4], 2, acceleration=0.5).error).endswith("an acceleration of 800 mm/s² or more.")
    assert "hold the acceleration to 20000 mm/s²" in slide([0.2001, 0.3], None, acceleration=30).move.note


def test_a_single_move_that_fails_for_another_reason_gets_no_advice_on_acceleration():
    error = slide([5, 0.3], 2, acceleration=0.5).error
    assert (error.cause, "acceleration" in str(error)) == ("limit", False)


@pytest.mark.parametrize(("by", "is_noted"), [(0.9e-6, False), (1.1e-6, True)])
def test_a_single_move_of_under_a_micron_gets_no_note(by, is_noted):
    assert bool(slide([0.2 + by, 0.3], None, acceleration=30).move.note) == is_noted


def test_a_single_move_with_just_enough_acceleration_is_not_told_to_raise_it():
    """1 m in 2 s takes 1 m/s², and a top speed of 1 m/s."""
    error = slide([1.2, 0.3], 2, acceleration=1, speed=0.6).error
    assert (error.cause, "it needs an acceleration" in str(error)) == ("duration", False)


def test_a_single_move_that_cannot_cruise_within_the_joints_limits_is_a_fault_of_its_duration():
    """To cruise over 0.1 m in 0.1 s at 1.8 m/s takes 40 m/s², and the slides have 20."""
    assert slide([0.3, 0.3], 0.1, speed=1.8).error.cause == "duration"
