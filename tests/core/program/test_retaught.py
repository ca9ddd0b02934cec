"""The turns and the first guesses with which waypoints are reached, once the base has moved."""

from dataclasses import replace

import numpy as np
import pytest

import robots
from core import Step, Waypoint, plan_program
from core.program import taught_branches
from core.program.instructions import MoveJ, MoveL
from core.program.whole_turns import Visit, retaught_waypoints, with_taught_turns
from tests.chains import placed
from tests.core.program.test_waypoints import turns
from tests.support import rad, shifted, table_arm


def limited(kinds):
    arm = table_arm([(1, 0, 0)] * len(kinds), kinds)
    return replace(arm, joints=[replace(joint, limits=(-20, 20)) for joint in arm.joints])


@pytest.mark.parametrize("kind", [MoveJ, MoveL])
@pytest.mark.parametrize(("second", "found"), [(-112.2, -112.2), (-157.3, -157.3), (-157.7, 202.3)])
def test_a_joint_is_taken_to_turn_the_other_way_only_if_that_fits_45_degrees_better(kind, second, found):
    """Taught 100° and now x the other way, it is out by 260° - x going on, and by x - 100° turning back."""
    assert turns([0, 100], [10, 10 + second], (-180, 360), [kind] * 2)[0] == [10, round(10 + found, 6)]


def test_of_equal_choices_the_nearest_turns_are_kept():
    assert turns([0, 30], [10, 40], (-900, 900)) == ([10, 40], {})
    assert turns([0], [10], (-900, 900)) == ([10], {})


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("past", "second"), [(0.9e-7, 200), (1.1e-7, -160)])
def test_a_turn_may_pass_a_limit_by_rounding_error(sign, past, second):
    limits = sorted([sign * -170, sign * (200 - np.degrees(past))])
    assert turns([0, sign * 40], [sign * 160, sign * -160], limits)[0] == [sign * 160, sign * second]


def test_a_slide_takes_no_turns_and_gets_no_note():
    visits = [Visit(MoveJ(to="A"), np.zeros(2) + x, np.array([x, y])) for x, y in ((0, 0.1), (0.1, 6.5))]
    postures, notes = with_taught_turns(limited("RP"), visits)
    assert (postures.tolist(), notes) == ([[0, 0.1], [0.1, 6.5]], {})


@pytest.mark.parametrize(
    ("moved", "why"), [(-179, "Its waypoints are now reached another way."), (-181, "Its limits allow nothing nearer.")]
)
def test_the_note_is_of_the_joint_that_has_gained_most(moved, why):
    arm = limited("RRR")
    arm = replace(arm, joints=[replace(joint, limits=rad([-100, 100])) for joint in arm.joints])
    taught, reached = rad([[0, 0, 0], [5, 5, 5], [15, 25, -25]]), rad([[1, 1, 90], [6, 6, 90], [76, 26, 90 + moved]])
    notes = with_taught_turns(arm, [Visit(MoveJ(to="A"), *each) for each in zip(taught, reached, strict=True)])[1]
    assert notes == {2: f"Joint 3 turns {-moved}° here, and was taught 30°. {why}"}


def test_a_line_and_a_move_that_was_never_taught_get_no_note():
    assert turns([0, 20], [5, 100], kinds=[MoveL] * 2) == ([5, 100], {})
    assert turns([0, 0], [5, 100]) == ([5, 100], {})


def test_a_retaught_waypoint_has_the_joints_of_its_first_visit_and_one_out_of_reach_is_as_it_was():
    arm = limited("R")
    points = [Waypoint.at(arm, name, rad([q])) for name, q in (("A", 170), ("B", 200), ("unused", 10))]
    points.append(replace(points[0], name="far", pose=placed((5, 0, 0))))
    turned = replace(arm, base=placed(rpy=rad([0, 0, 50])))
    found = retaught_waypoints(turned, points, [Step("moveJ", name) for name in ("A", "B", "far", "A")])
    assert [np.degrees(each.q[0]) for each in found[:3]] == pytest.approx([120, 150, -40])
    assert found[3] is points[3]


def test_waypoints_are_taken_to_have_been_taught_unless_that_is_denied():
    arm = limited("R")
    points = [Waypoint(name, arm.fk(rad([q])), [0]) for name, q in (("A", 175), ("B", -170))]
    steps = [Step("moveJ", name) for name in "AB"]
    for options, travel in (({}, -345), ({"is_taught": False}, 15)):
        a, b = retaught_waypoints(arm, points, steps, **options)
        assert np.degrees(b.q - a.q) == pytest.approx([travel])
    visits = [Visit(MoveJ(to="A"), np.zeros(1), rad([q])) for q in (175, -170)]
    assert np.degrees(with_taught_turns(arm, visits)[0][:, 0]) == pytest.approx([175, -170])


@pytest.mark.parametrize(
    ("by", "options", "is_guessed"), [(0.1, {}, True), (0, {}, False), (0, {"is_taught": False}, True)]
)
def test_a_waypoint_is_sought_where_its_taught_move_leads_from_the_one_before(monkeypatch, by, options, is_guessed):
    arm, guesses, search = robots.load("crx10ial"), [], taught_branches.postures_from
    monkeypatch.setattr(taught_branches, "postures_from", lambda *given: guesses.append(given[2]) or search(*given))
    named = {name: Waypoint.at(arm, name, arm.home + more) for name, more in (("A", 0.1), ("B", 0.1 + by))}
    moved = replace(arm, base=shifted(arm.base, 0.02, 0, 0))
    found = taught_branches.on_taught_branches(moved, named, [MoveJ(to=name) for name in "ABA"], **options)
    assert guesses == [pytest.approx(found["A"].q + by)] * is_guessed
    assert moved.fk(found["B"].q) == pytest.approx(named["B"].pose, abs=1e-6)


def test_waypoints_need_no_search_where_branches_have_names_or_nothing_has_moved(ur5e):
    for arm, shift in ((ur5e, 0.02), (robots.load("panda"), 0)):
        named = {"A": Waypoint.at(arm, "A", arm.home)}
        moved = replace(arm, base=shifted(arm.base, shift, 0, 0))
        assert taught_branches.on_taught_branches(moved, named, [MoveJ(to="A")]) == named


@pytest.mark.parametrize("name", ["panda", "crx10ial"])
def test_a_base_that_stands_anywhere_and_is_turned_about_its_axis_needs_no_search(monkeypatch, name):
    monkeypatch.delattr(taught_branches, "solve_ik")
    arm = replace(robots.load(name), base=placed((0.4, -0.3, 0.2), rad([20, 30, 40])))
    q = arm.home + 0.15
    turned = replace(arm, base=arm.base @ placed(rpy=[0, 0, 0.5]), tool=placed(rpy=[0, 0, 0.3]) @ arm.tool)
    found = taught_branches.on_taught_branches(turned, {"A": Waypoint.at(arm, "A", q)}, [MoveJ(to="A")])["A"]
    assert np.abs(found.q - q) == pytest.approx([0.5, *[0] * (arm.n - 2), 0.3], abs=1e-6)


@pytest.mark.parametrize(("limit", "travel", "noted"), [(360, 40, []), (180, -320, [3])])
def test_a_program_is_played_on_the_taught_turns_or_its_step_is_noted(limit, travel, noted):
    arm = limited("R")
    arm = replace(arm, joints=[replace(arm.joints[0], limits=rad([-limit, limit]))])
    points = [Waypoint.at(arm, name, rad([q])) for name, q in (("A", -20), ("B", 20))]
    wait = Step("wait", duration=1)
    steps = [wait, Step("moveJ", "A"), wait, Step("moveJ", "B")]
    run = plan_program(replace(arm, base=placed(rpy=[0, 0, np.pi])), points, steps)
    assert np.degrees(run.segments[3].end - run.segments[1].end) == pytest.approx([travel])
    assert list(run.notes) == noted
