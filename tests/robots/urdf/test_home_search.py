"""How postures are tried and scored on the way to a home and a first target."""

import math
from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest

import core
from core.ik.task import task_for
from robots.urdf import home
from robots.urdf.home import first_target, good_home, posture_scores, values_to_try
from tests.support import rad, table_arm

ELBOW = [(0, 90, 0.6), (0.8, 0, 0), (0.6, 0, 0)]
SIX = [*ELBOW[:2], (0, 90, 0), (0, -90, 0.6), (0, 90, 0), (0, 0, 0.2)]


def limited(arm, *limits):
    return replace(arm, joints=[replace(each, limits=own) for each, own in zip(arm.joints, limits, strict=True)])


def mobility(arm, postures):
    return task_for(arm).mobility(arm, np.array(postures, float))


def score(points, turns, clearness):
    """From the foot, the hubs and the tool in arm sizes, and how far each turning joint is from zero."""
    (x, y, z), last = points[-1], math.dist(*points[-2:])
    height = sum(math.dist(one, other) * (one[2] + other[2]) / 2 for one, other in pairwise(points))
    out = 2 * min(math.hypot(x, y), 0.4) + (0.3 if x > 0.1 else 0)
    down = 0.5 * (points[-2][2] - z) / max(last, 0.01)
    turned = sum(0.08 * abs(turn) + 0.08 for turn in turns if turn)
    return 1.6 * min(clearness, 1) + 6 * height - 6 * abs(z - 0.35) + out + down - turned


@pytest.mark.parametrize("forearm", [0.6, 0.01])
@pytest.mark.parametrize("clear_enough", [0.001, 0.9])
def test_a_posture_scores_by_its_height_its_reach_its_tool_and_its_turns(forearm, clear_enough):
    size = 1.4 + forearm
    arm = table_arm([*ELBOW[:2], (forearm, 0, 0)], base=core.pose_from_rpy([1, 2, 3], [0, 0, 0]))
    arm = limited(arm, None, (0.2, 3), (-3, 3))
    postures = np.array([[0, 0.2, 0], [0.5, 1.2, -2.6], [2.5, 0.4, -0.3], [-1.3, 1, 1], [0, 1.3, -1.5]])

    def expected(q):
        out = np.cumsum([0, 0.8 * np.cos(q[1]), forearm * np.cos(q[1] + q[2])])
        up = np.cumsum([0.6, 0.8 * np.sin(q[1]), forearm * np.sin(q[1] + q[2])])
        points = np.vstack([np.zeros(3), np.column_stack([out * np.cos(q[0]), out * np.sin(q[0]), up])]) / size
        return score(points, q - [0, 0.2, 0], mobility(arm, q) / clear_enough)

    assert posture_scores(arm, postures, clear_enough) == pytest.approx([expected(q) for q in postures])


def test_a_slides_travel_is_no_turn():
    arm = limited(table_arm([(0, 0, 0)], "P"), (0, 2))
    assert posture_scores(arm, np.array([[1.0]]), 1e-6) == pytest.approx([score([(0, 0, 0), (0, 0, 0.5)], [], 1)])


ONE_TURN = [-180, -135, -120, -90, -90, -60, -45, -30, 0, 0, 0, 30, 45, 60, 90, 90, 120, 135, 180]


@pytest.mark.parametrize(
    ("limits", "degrees"),
    [
        (None, ONE_TURN),
        ((-360, 360), [*ONE_TURN, 270]),
        ((-8.1, 91.9), [0, 0, 0, 30, 45, 60]),
        ((-7.9, 92.1), [30, 45, 60]),
        ((-91.9, 8.1), [-60, -45, -30, 0, 0, 0]),
        ((-92.1, 7.9), [-60, -45, -30]),
        ((100, 110), [105]),
    ],
)
def test_round_angles_are_tried_but_for_those_near_a_limit(limits, degrees):
    arm = limited(table_arm(ELBOW), None, limits and tuple(rad(limits)), None)
    assert sorted(np.degrees(values_to_try(arm, 1))) == pytest.approx(degrees)


@pytest.mark.parametrize(("count", "still"), [(2, [0]), (4, [0]), (5, [0, 4]), (6, [0, 5])])
def test_the_first_joint_and_the_last_of_a_wrist_stay_at_zero(count, still):
    arm = table_arm(SIX[:count])
    assert [j for j in range(count) if values_to_try(arm, j).tolist() == [0]] == still


def test_a_slide_with_no_limits_is_out_by_half_the_arms_size():
    assert values_to_try(table_arm([(0, 0, 2.5)], "P"), 0).tolist() == [1.5]


@pytest.fixture
def tried(monkeypatch):
    """Every posture makes contact, so this gathers all that are tried."""
    postures = []
    monkeypatch.setattr(home, "find_contacts", lambda _, q: postures.append(q) or [core.Contact(1, None)])
    return postures


@pytest.fixture
def scored(monkeypatch):
    """Each batch of postures that is scored, with the mobility that counts as enough."""
    batches = []
    monkeypatch.setattr(home, "posture_scores", lambda arm, *more: batches.append(more) or posture_scores(arm, *more))
    return batches


def test_a_small_arms_home_is_the_best_of_all_its_round_postures():
    arm = table_arm(ELBOW)
    postures = rad(list(product([0], ONE_TURN, ONE_TURN)))
    scores = posture_scores(arm, postures, 0.55 * mobility(arm, postures).max())
    assert good_home(arm) == pytest.approx(postures[scores.argmax()])


def test_the_thirty_best_of_two_thousand_are_improved_twice_over_and_then_every_twentieth_is_tried(tried, scored):
    arm = table_arm(SIX)
    chosen = good_home(arm)
    (drawn, enough), (first_trials, _), *_, (improved, _) = scored
    assert (len(drawn), len(scored)) == (2000, 2 + 2 * 6)
    assert enough == pytest.approx(0.55 * mobility(arm, drawn).max())

    def ranked(postures):
        scores = posture_scores(arm, postures, enough)
        return postures[sorted(range(len(postures)), key=lambda i: -scores[i])]

    assert first_trials == pytest.approx(ranked(drawn)[:30])
    assert (posture_scores(arm, improved, enough) >= posture_scores(arm, first_trials, enough) - 1e-12).all()
    candidates = np.vstack([ranked(improved), ranked(drawn)[::20]])
    assert np.array(tried) == pytest.approx(candidates[mobility(arm, candidates) > enough / 3])
    assert chosen.tolist() == ranked(improved)[0].tolist()


def test_the_first_posture_that_is_clear_is_taken(monkeypatch):
    postures = []
    monkeypatch.setattr(home, "find_contacts", lambda _, q: postures.append(q) or [len(postures) < 3 or None])
    assert first_target(table_arm(ELBOW), rad([0, 60, -90])).tolist() == postures[2].tolist()


def test_thirty_nudged_targets_are_tried_from_the_best_down(tried, scored):
    arm, start = table_arm(SIX), rad([10, 60, -30, 0, -60, 0])
    chosen = first_target(arm, start)
    changes = np.degrees(tried - start).round(6)
    assert (len(tried), set(changes[:, 0]), set(changes[:, 1:].flat)) == (30, {115}, {-20, -10, 10, 20})
    assert scored[0][1] == pytest.approx(mobility(arm, start))
    assert (np.diff(posture_scores(arm, np.array(tried), mobility(arm, start))) <= 1e-12).all()
    assert chosen.tolist() == tried[0].tolist()


def test_a_slide_is_nudged_by_a_quarter_as_much_in_arm_sizes_and_is_not_swung(tried):
    first_target(limited(table_arm([(0, 90, 0), (1, 0, 0)], "PR"), (-2, 2), None), np.zeros(2))
    assert set(np.degrees(np.array(tried)[:, 0] / (3 / 4)).round(6)) == {-20, -10, 10, 20}


def test_a_target_keeps_a_fiftieth_of_its_range_from_each_limit(tried):
    first_target(limited(table_arm(ELBOW), (0, 1), (1, 1.1), None), np.array([0.5, 1.05, 0]))
    assert [set(each.round(9)) for each in np.array(tried).T[:2]] == [{0.98}, {1.002, 1.098}]
