"""How large a corner is made, and the caps that hold along it."""

from dataclasses import replace

import numpy as np
import pytest

import core
from core import Step, Waypoint
from core.motion.move import ToolCaps
from core.motion.timing.constraints import Bounds
from core.program.blending import _grid
from core.program.corner import Corner, rounded
from tests.core.program.test_corner import PLACES, SLIDES, played
from tests.support import table_arm

FIRST, SECOND = (core.move_j(SLIDES, *PLACES[i : i + 2]).timed_path for i in range(2))
BOOM = table_arm([(2, 0, 0)])


def caps_of(corner):
    (caps,) = corner.segment.caps
    assert caps.s == pytest.approx(np.linspace(0, 1, 41))
    return caps.s, caps.known


@pytest.mark.parametrize("radius", [1e-5, 0.013, 0.3, 1.1])
def test_a_corner_starts_and_ends_a_ten_thousandth_inside_its_radius(radius):
    """A chord of the boom's circle is 4 sin(angle / 2)."""
    first, second = core.move_j(BOOM, [-1], [0]).timed_path, core.move_j(BOOM, [0], [2]).timed_path
    corner = rounded(BOOM, first, second, radius)
    chords = 4 * np.sin(np.array([corner.before, 2 * corner.after]) / 2)
    assert chords == pytest.approx(0.9999 * radius, rel=2e-6)


@pytest.mark.parametrize("shrinks", [0, 1, 2, 11, 12])
def test_a_corner_that_passes_a_limit_shrinks_by_three_tenths_at_most_eleven_times(monkeypatch, shrinks):
    refusals = iter([True] * shrinks)
    monkeypatch.setattr(core.Arm, "outside_limits", lambda *_: np.array([next(refusals, False)]))
    corner = rounded(SLIDES, FIRST, SECOND, 0.1)
    expected = pytest.approx(0.09999 * 0.7**shrinks / np.array([0.8, 0.5]))
    assert (corner and [corner.before, corner.after]) == (expected if shrinks < 12 else None)


def test_a_corner_of_no_radius_is_none():
    assert rounded(SLIDES, FIRST, SECOND, 0) is None


@pytest.mark.parametrize("turn_speeds", [(9, 9), (0.1, 0.25), (0.25, 0.1)])
@pytest.mark.parametrize("accelerations", [(3, 5), (5, 3)])
def test_between_lines_the_tool_has_each_steps_caps_in_turn_and_the_greater_turning_speed(turn_speeds, accelerations):
    """The boom turns by 0.4 (1 - u) + 0.6 u for each unit of u, and its tool moves twice as far."""
    first, second = (
        replace(core.move_j(BOOM, [start], [start + 1]).timed_path, tool=ToolCaps(speed, turn_speed, acceleration))
        for start, speed, turn_speed, acceleration in zip((0, 1), (0.4, 0.8), turn_speeds, accelerations, strict=True)
    )
    speeds, whole = Corner(BOOM, first, second, 0.2, 0.3).segment.caps
    turning = 0.4 + 0.2 * speeds.s
    assert speeds.known.top_speed * turning == pytest.approx(np.minimum([0.2] * 20 + [0.4] * 21, max(turn_speeds)))
    for speed, acceleration in ((0, 1), (1, 0), (2, -3)):
        along, across = 2 * turning * acceleration + 0.4 * speed**2, 2 * (turning * speed) ** 2
        use = np.abs(whole.known.a * acceleration + whole.known.b * speed**2).max(axis=0)
        assert use / (np.hypot(along, across) / np.repeat(accelerations, [20, 21])) == pytest.approx(1.01, abs=0.011)


def test_between_joint_moves_each_has_a_share_of_its_caps():
    """The first is given up at 0.4 (1 - u), and the second is taken on at 0.6 u."""
    first, second = replace(FIRST, caps=Bounds(2, 4)), replace(SECOND, caps=Bounds(3, 5))
    u, caps = caps_of(Corner(SLIDES, first, second, 0.2, 0.3))
    assert caps.top_speed == pytest.approx(np.full(41, 5))
    assert caps.a == pytest.approx(np.array([0.1 * (1 - u) + 0.12 * u, 0.1 * (1 - u) - 0.12 * u]))
    assert caps.b == pytest.approx(np.tile([[0.02], [-0.22]], 41))


def test_moves_with_no_caps_on_acceleration_put_none_on_their_corner():
    first, second = (replace(each, caps=Bounds(2)) for each in (FIRST, SECOND))
    assert caps_of(Corner(SLIDES, first, second, 0.2, 0.3))[1].a.size == 0


def test_a_corner_keeps_the_tools_speed_only_if_both_moves_have_one():
    tools = [None, ToolCaps(None, 1, 1), ToolCaps(0.1, 1, 1)]
    keeps = [
        Corner(SLIDES, replace(FIRST, tool=a), replace(SECOND, tool=b), 0.1, 0.1).keeps_tool_speed
        for a in tools
        for b in tools
    ]
    assert keeps == [False] * 8 + [True]


@pytest.mark.parametrize(
    ("first", "second", "is_noted"),
    [(1.37, 1.37, False), (1.42, 1.42, True), (1.8, 1.9, False), (1.9, 1.8, False), (None, None, False)],
)
def test_a_corner_is_noted_if_it_costs_a_fiftieth_of_a_speed_that_both_lines_have(first, second, is_noted):
    """It allows √2 m/s at its apex, and a little less where the tool comes in at about that speed."""
    assert list(played("moveL", first, second)[0].notes) == [2] * is_noted


@pytest.mark.parametrize(
    ("knots", "grid"),
    [
        ([0, 1], [0.2, 0.5, 0.8]),
        ([0.2, 0.3, 0.8], [0.2, 0.3, 0.8]),
        ([0.2 + 5e-10, 0.3, 0.3 + 5e-10, 0.8 - 5e-10], [0.2, 0.3, 0.8]),
        ([0.2 + 2e-9, 0.8 - 2e-9], [0.2, 0.2 + 2e-9, 0.8 - 2e-9, 0.8]),
    ],
)
def test_what_is_left_of_a_move_has_two_intervals_or_more_and_none_of_no_length(knots, grid):
    assert _grid(np.array(knots), 0.2, 0.8).tolist() == grid


def test_a_run_speeds_up_and_slows_down_as_its_moves_would_and_cruises_between():
    """Each end takes 0.25 s to reach 0.25 m/s. On one line, the corners cost nothing."""
    points = [Waypoint.at(SLIDES, name, [x, 0]) for name, x in zip("ABCD", (-1, -0.4, 0.1, 1), strict=True)]
    steps = [Step("moveJ", name, speed=0.25, acceleration=1, blend=0.1) for name in "ABCD"]
    run = core.plan_program(SLIDES, points, steps)
    times = np.linspace(0, 8.25, 166)
    assert run.duration == pytest.approx(8.25, rel=1e-4)
    assert run.sample(times)[1][:, 0] == pytest.approx(np.minimum(0.25, np.minimum(times, 8.25 - times)), abs=1e-3)
    first, last = run.segments[1], run.segments[3]
    assert (first.pieces[0].move, first.pieces[0].begin, last.pieces[-1].move) == (first.move, 0, last.move)
    assert (first.pieces[0].end, last.pieces[-1].begin) == pytest.approx(
        (0.125 + 0.5 / 0.25, 0.125 + 0.1 / 0.25), abs=1e-3
    )
    assert len(run.segments[2].blended.pieces) == 1


@pytest.mark.parametrize("profile", ["cubic", "quintic"])
def test_a_smooth_profile_is_kept_for_just_the_half_of_a_move_that_is_next_to_its_stop(profile):
    run, *_ = played("moveJ", 0.3, 0.3, profile=profile)
    first, last = run.segments[1:]
    assert first.pieces[0] == (first.move, 0, pytest.approx(first.move.duration / 2))
    assert last.pieces[-1] == (last.move, pytest.approx(last.move.duration / 2), last.move.duration)
