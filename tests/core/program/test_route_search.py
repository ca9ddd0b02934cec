"""Which ends a route is sought to, and what is made of the route that is found. The search itself is replaced."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

import core
from core import Step, Waypoint
from core.program import routes
from core.program.collisions import Collision
from core.program.routes import RouteFinder, _touching_steps
from tests.core.program.test_routes import ARM, POINTS
from tests.support import rad, shifted, table_arm

STEPS = Step("moveJ", "A"), Step("moveJ", "B")


def limited(arm, degrees):
    return replace(
        arm, joints=[replace(j, limits=(-1, 1) if j.prismatic else rad([-degrees, degrees])) for j in arm.joints]
    )


def searched(monkeypatch, arm, start, end, cell, any_branch=True):
    """The end of each search, in degrees, and its count of tries. They all fail."""
    searches = []

    def failing(arm, start, end, cell, go_on, tries=None):
        assert go_on()
        searches.append((np.degrees(end).round().tolist(), tries))
        raise core.MotionError("There is no route.", "contact")

    monkeypatch.setattr(routes, "plan_path", failing)
    points = Waypoint.at(arm, "A", rad(start)), Waypoint.at(arm, "B", rad(end))
    with pytest.raises(core.MotionError, match="There is no route"):
        RouteFinder(arm, points, STEPS, cell).rerouted(1, any_branch)
    return searches


@pytest.mark.parametrize(
    ("start", "limit", "others"),
    [
        ([0, 0], 360, [[60, -30]]),
        ([-29, 0], 360, [[60, -30]]),
        ([-31, 0], 360, [[60, -30], [-300, -30]]),
        ([-31, 0], 290, [[60, -30]]),
        ([-61, 0], 360, [[60, -30], [-330, 30], [-300, -30]]),
        ([0, 61], 360, [[60, -30], [60, 330]]),
        ([0, 0], 50, []),
    ],
)
def test_the_other_ends_are_the_other_solutions_and_the_long_way_of_a_turn_of_over_90_degrees(
    monkeypatch, start, limit, others
):
    *quick, long = searched(monkeypatch, limited(ARM, limit), start, [30, 30], core.Cell())
    assert quick == [(end, 300) for end in ([[30, 30], *others] if others else [])]
    assert long == ([30, 30], None)


def test_with_a_chosen_branch_there_is_one_long_search(monkeypatch):
    assert searched(monkeypatch, ARM, [-61, 0], [30, 30], core.Cell(), any_branch=False) == [([30, 30], None)]


@pytest.mark.parametrize(
    ("lamps", "ends"),
    [([30], [[30, 90], [120, -90], [120, -90]]), ([120], [[30, 90]]), ([30, 120], [[30, 90]])],
)
def test_an_end_that_is_in_contact_gets_the_long_search_only_if_all_are(monkeypatch, lamps, ends):
    cell = core.Cell([core.Solid.sphere(f"at {q}", 0.02, ARM.frames(rad([q, 0]))[1]) for q in lamps])
    assert [end for end, _ in searched(monkeypatch, ARM, [75, 0], [30, 90], cell)] == ends


@pytest.mark.parametrize(("kinds", "joints"), [("RRRR", [0, 1, 2]), ("RPRR", [0, 2])])
def test_only_the_first_three_joints_go_the_long_way_and_only_if_they_turn(monkeypatch, kinds, joints):
    arm = table_arm([(0.3, 90, 0.1)] * 4, kinds)
    arm = replace(arm, joints=[replace(joint, limits=(-7, 7)) for joint in arm.joints])
    found = SimpleNamespace(solutions=[SimpleNamespace(q=rad([120] * 4), within_limits=True)])
    monkeypatch.setattr(routes, "solve_ik", lambda *_: found)
    monkeypatch.setattr(routes, "find_contacts", lambda arm, ends, cell: [None] * len(ends))
    searches = searched(monkeypatch, arm, [0] * 4, [120] * 4, core.Cell())
    assert [end for end, _ in searches[1:-1]] == (120 - 360 * np.eye(4)[joints]).tolist()


def by_way_of(monkeypatch, *vias, end=None):
    def route(arm, start, own_end, cell, **_):
        return np.array([start, *rad(vias), own_end if end is None else rad(end)])

    monkeypatch.setattr(routes, "plan_path", route)


@pytest.mark.parametrize("end", [[60, -30], [-330, 30]])
def test_a_waypoint_that_is_reached_another_way_is_taught_that_way(monkeypatch, end):
    by_way_of(monkeypatch, [0, 90], end=end)
    arm = limited(ARM, 360)
    waypoints, _ = RouteFinder(arm, POINTS, STEPS, core.Cell()).rerouted(1, True)
    assert [each is before for each, before in zip(waypoints, POINTS, strict=False)] == [True, False, True, True]
    assert (np.degrees(waypoints[1].q), waypoints[1].pose) == (pytest.approx(end), pytest.approx(POINTS[1].pose))
    assert waypoints[1].label == Waypoint.at(arm, "B", rad(end)).label


def test_a_route_on_a_shifted_pass_is_shifted_back_to_the_first(monkeypatch):
    by_way_of(monkeypatch, [-20, 90])
    points = POINTS[0], replace(POINTS[1], moves_with="pallet")
    steps = Step("repeat", count=2, shift={"pallet": [-0.1, 0, 0]}), *STEPS, Step("end")
    cell = core.Cell(
        [core.Solid.sphere("post", 0.001, shifted(POINTS[1].pose, -0.1, 0, 0))], [core.Frame("pallet", np.eye(4))]
    )
    monkeypatch.setattr(routes, "_touching_steps", lambda _: set())
    monkeypatch.setattr(RouteFinder, "_first_touching", lambda *_: 3)
    waypoints, _ = RouteFinder(ARM, points, steps, cell).rerouted(2, False)
    assert waypoints[2].pose[:3, 3] == pytest.approx(ARM.fk(rad([-20, 90]))[:3, 3] + [0.1, 0, 0])
    assert (waypoints[1], waypoints[2].moves_with) == (points[1], "pallet")


def test_a_route_that_no_repeat_shifts_moves_with_nothing(monkeypatch):
    by_way_of(monkeypatch, [-20, 90])
    points = POINTS[0], replace(POINTS[1], moves_with="pallet")
    assert RouteFinder(ARM, points, STEPS, core.Cell()).rerouted(1, False)[0][2].moves_with == ""


@pytest.mark.parametrize(("refusals", "share", "ends"), [(0, 0.3, 0.01), (1, 0.12, 0.01), (2, 0, 0.01), (3, 0, 0)])
def test_the_blends_shrink_and_last_of_all_those_at_the_routes_ends_are_cleared(monkeypatch, refusals, share, ends):
    """The last side is the shorter: a turn of 10° with the tool at cos 15° from the axis."""
    by_way_of(monkeypatch, [20, 30])
    touching = iter([{3}] * refusals)
    monkeypatch.setattr(routes, "_touching_steps", lambda _: next(touching, set()))
    steps = tuple(Step("moveJ", to, blend=0.01) for to in "CZABC")
    _, steps = RouteFinder(ARM, POINTS, steps, core.Cell()).rerouted(3, False)
    radius = round(share * 2 * np.sin(rad(5)) * np.cos(rad(15)), 3)
    assert [step.blend for step in steps] == [0.01, 0.01, ends, radius, ends, 0.01]


@pytest.mark.parametrize(("step", "is_blended"), [(1, True), (2, False), (6, False), (7, True)])
def test_only_a_contact_in_the_steps_beside_a_route_costs_it_its_blends(monkeypatch, step, is_blended):
    by_way_of(monkeypatch, [-30, 60], [0, 60])
    monkeypatch.setattr(routes, "_touching_steps", lambda _: {step})
    _, steps = RouteFinder(ARM, POINTS, tuple(Step("moveJ", to) for to in "CZABCZ"), core.Cell()).rerouted(3, False)
    assert bool(steps[3].blend) == is_blended


@pytest.mark.parametrize("after", [(), (Step("grip"),)], ids=["no fault", "a later fault"])
def test_a_route_does_not_bring_a_fault_of_its_own(monkeypatch, after):
    """Its last side is too short for the blend at B."""
    by_way_of(monkeypatch, [-30, 60], [25, 30])
    steps = STEPS[0], Step("moveJ", "B", blend=0.2), Step("moveJ", "C"), *after
    _, steps = RouteFinder(ARM, POINTS, steps, core.Cell()).rerouted(1, False)
    assert [step.blend for step in steps[:5]] == [0] * 5


@pytest.mark.parametrize(
    ("start", "end", "origin", "touching"),
    [
        (2.2, 2.8, -150, {4}),
        (3.2, 3.8, -60, {2}),
        (2.5, 3, -60, {4, 2}),
        (4, 4.5, -60, {3}),
        (4.2, 5.5, -150, {3, 4}),
        (0.5, 3.5, -150, {2, 3, 4}),
    ],
)
def test_a_contact_belongs_to_each_step_whose_time_it_shares(monkeypatch, start, end, origin, touching):
    """After the first step, each takes a second."""

    def stop(arm, q, *_, **__):
        raise core.MotionError(f"from {np.degrees(q[0]):.0f}", "contact")

    slow = [Step("moveJ", name, duration=1) for name in "BCA"]
    arm = replace(ARM, joints=[replace(joint, max_speed=20, max_acceleration=100) for joint in ARM.joints])
    steps = (Step("moveJ", "Z"), Step("repeat", count=2), *slow, Step("end"))
    run = core.plan_program(arm, POINTS, steps)
    monkeypatch.setattr(routes, "find_collisions", lambda _: [Collision(start, end, None)])
    monkeypatch.setattr(routes, "plan_path", stop)
    with pytest.raises(core.MotionError, match=f"from {origin}"):
        RouteFinder(arm, POINTS, steps, core.Cell()).rerouted(2, False)
    assert _touching_steps(run) == touching
