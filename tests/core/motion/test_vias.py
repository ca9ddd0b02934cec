"""Moves through via points, against textbook answers and a search of our own times."""

from dataclasses import replace

import numpy as np
import pytest

import core
from tests.support import rad

BOTH = pytest.mark.parametrize("profile", ["cubic", "lspb"])


def one_joint(**limits):
    return core.Arm(name="one", joints=(core.Joint(a=1, **limits),), convention="standard")


def use_of_limits(move):
    """From differences of the positions alone."""
    times, step = np.linspace(0, move.duration, 4001, retstep=True)
    q = move.sample(times)[0]
    speeds = np.abs(np.diff(q, axis=0)) / step / move.arm.max_speeds
    accelerations = np.abs(np.diff(q, 2, axis=0)) / step**2 / move.arm.max_accelerations
    return max(speeds.max(), accelerations.max())


@pytest.mark.parametrize("times", [[0, 2.5, 3.5], [2.5, 1]])
def test_de_lucas_spline_of_july_2021(times):
    move = core.move_through(one_joint(max_acceleration=20), [[np.pi / 2], [-np.pi / 4], [0]], times)
    u = np.linspace(0, 1, 11)
    assert move.sample(2.5 * u)[0][:, 0] == pytest.approx(np.pi * (207 * u**3 - 291 * u**2) / 112 + np.pi / 2)
    assert move.sample([2.5])[1][0, 0] == pytest.approx(0.4376, abs=5e-5)
    assert (move.duration, move.note) == (3.5, None)


def test_craigs_linear_segments_with_blends():
    move = core.move_through(one_joint(), rad([[10], [35], [25], [10]]), [2, 1, 3], "lspb", acceleration=np.radians(50))
    assert np.degrees(move.sample([2])[0][0, 0]) == pytest.approx(33.6314, abs=1e-4)
    assert np.degrees(move.sample([1, 2.6, 4])[1][:, 0]) == pytest.approx([13.3975, -10, -5.0862], abs=1e-4)
    assert move.note == "The blends cut the corners. The widest miss is of posture 2, by 1.37° on joint 1."
    edges = np.array([0.2679, 2 - 0.4679 / 2, 2 + 0.4679 / 2, 3 - 0.0983 / 2, 3 + 0.0983 / 2, 6 - 0.1017])
    before, after = (np.degrees(move.sample(edges + nudge)[2][:, 0]) for nudge in (-1e-4, 1e-4))
    assert before == pytest.approx([50, 0, -50, 0, 50, 0])
    assert after == pytest.approx([0, -50, 0, 50, 0, 50])


@BOTH
def test_two_postures_take_as_long_as_a_movej(profile):
    arm = one_joint(max_speed=1.0, max_acceleration=2.0)
    for end in (0.2, 3.0):
        wanted = core.move_j(arm, [0], [end], profile).duration
        assert core.move_through(arm, [[0], [end]], profile=profile).duration == pytest.approx(wanted)


@BOTH
@pytest.mark.parametrize("count", [3, 6, 60])
def test_the_shortest_keeps_to_the_limits_and_reaches_one(ur5e, rng, profile, count):
    postures = ur5e.home + rng.uniform(-0.8, 0.8, (count, 6))
    postures[:, 5] = 0.3
    move = core.move_through(ur5e, postures, profile=profile)
    q, qd, _ = move.sample([0, move.duration])
    assert q == pytest.approx(postures[[0, -1]], abs=1e-9)
    assert qd == pytest.approx(np.zeros((2, 6)), abs=1e-9)
    assert 0.97 < use_of_limits(move) < 1 + 1e-6


@BOTH
def test_no_other_split_of_the_time_is_shorter(ur5e, rng, profile):
    postures = ur5e.home + rng.uniform(-1, 1, (3, 6))
    others = []
    for share in np.linspace(0.2, 0.8, 31):
        with pytest.raises(core.MotionError) as refusal:
            core.move_through(ur5e, postures, [share / 100, (1 - share) / 100], profile)
        others.append(refusal.value.shortest)
    assert 0.98 * min(others) < core.move_through(ur5e, postures, profile=profile).duration <= min(others) + 1e-6


def test_a_spline_meets_each_posture_at_its_time_with_no_step_in_acceleration(ur5e, rng):
    postures, times = ur5e.home + rng.uniform(-0.5, 0.5, (5, 6)), np.array([0, 2, 3.5, 6, 8])
    move = core.move_through(ur5e, postures, times)
    assert move.sample(times)[0] == pytest.approx(postures)
    assert move.sample(times[1:-1] - 1e-9)[2] == pytest.approx(move.sample(times[1:-1] + 1e-9)[2], abs=1e-6)


@BOTH
def test_a_posture_may_be_repeated_or_be_the_only_one(ur5e, profile):
    there = ur5e.home + 0.4
    move = core.move_through(ur5e, [ur5e.home, there, there, ur5e.home], profile=profile)
    assert use_of_limits(move) < 1 + 1e-6
    assert core.move_through(ur5e, [there, there], [1.5], profile).duration == 1.5
    assert core.move_through(ur5e, [there, there], profile=profile).duration == 0


@BOTH
def test_times_that_are_too_short_are_refused_with_some_that_work(ur5e, profile):
    postures = ur5e.home + np.outer([0, 0.1, 2.0], np.eye(6)[2])
    with pytest.raises(core.MotionError, match=r"0\.5 s is too short for joint 3 in segment 2") as refusal:
        core.move_through(ur5e, postures, [2, 0.5], profile)
    assert (
        use_of_limits(core.move_through(ur5e, postures, refusal.value.shortest * np.array([0.8, 0.2]), profile)) > 0.99
    )


def test_a_spline_that_swings_past_a_limit_is_refused_and_blends_stay_within():
    arm, postures = one_joint(limits=(-1, 1)), [[-1], [1], [1], [0]]
    with pytest.raises(core.MotionError, match="In segment 2 the spline swings to joint 1 at"):
        core.move_through(arm, postures, [3, 3, 3])
    assert core.move_through(arm, postures, [3, 3, 3], "lspb").sample(np.linspace(0, 9, 99))[0].max() == pytest.approx(
        1
    )
    with pytest.raises(core.MotionError, match="Posture 2 has joint 1 at"):
        core.move_through(replace(arm, joints=(core.Joint(a=1, limits=(-1, 0.5)),)), postures)


@pytest.mark.parametrize(
    ("postures", "times", "profile", "words"),
    [
        ([[0]], None, "cubic", "K at least 2"),
        ([[0], [1], [2]], [1], "cubic", "3 postures need 2 durations, or 3 times from 0"),
        ([[0], [1], [2]], [1, 2, 3], "cubic", "must start from 0, not 1"),
        ([[0], [1], [2]], [0, 2, 2], "cubic", "segment 2 must take at least a microsecond"),
        ([[0], [1]], None, "quintic", "not 'quintic'"),
    ],
)
def test_bad_input_is_named(postures, times, profile, words):
    with pytest.raises(core.InputError, match=words):
        core.move_through(one_joint(), postures, times, profile)
