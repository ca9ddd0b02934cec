"""How a motion is handed to the search for contact, and how much of it is searched again."""

import numpy as np
import pytest

import core
from core import Step
from core.memo import Memo
from core.program import collisions
from core.program.planner import Planner
from tests.core.program.test_replanning import ARM, BALLS, POINTS, STEPS


@pytest.fixture
def paths(monkeypatch):
    """Each that is searched."""
    found, search = [], collisions.contact_spans

    def noting(checker, path, go_on):
        found.append(path)
        return search(checker, path, go_on)

    monkeypatch.setattr(collisions, "contact_spans", noting)
    return found


def test_a_single_move_has_contacts_and_no_steps():
    """It is at full speed, 1 rad/s, while the tube is within 0.1 rad of the ball."""
    (hit,) = core.find_collisions(core.move_j(ARM, [0.25], [1.5]), BALLS)
    assert (hit[:2], hit.contact.solid, hit.step) == (pytest.approx((0.65, 0.85), abs=0.005), "at 0.75", None)


@pytest.mark.parametrize(("seconds", "intervals"), [(0.01, 1), (0.1, 2), (1, 17), (11.9, 199), (12.5, 200), (500, 200)])
def test_knots_are_60_ms_apart_until_there_are_200(paths, seconds, intervals):
    core.find_collisions(core.move_j(ARM, [0], [1e-5], duration=seconds))
    assert paths[0].knots == pytest.approx(np.linspace(0, seconds, intervals + 1))


def test_each_piece_of_a_program_has_its_own_knots(paths):
    core.find_collisions(core.plan_program(ARM, [], [Step("wait", duration=0.1), Step("wait", duration=0.15)]))
    assert paths[0].knots == pytest.approx([0, 0.05, 0.1, 0.15, 0.2, 0.25])


def test_a_joint_may_have_turned_back_between_two_samples_at_its_top_acceleration(paths):
    core.find_collisions(core.move_j(ARM, [0], [1]))
    times, q = (
        np.array([[0.1, 0.13], [0.7, 0.75], [1.4, 1.41]]),
        np.array([[[0.5], [0.5]], [[0.4], [0.4]], [[0.5], [0.2]]]),
    )
    assert paths[0].travel(times, q)[:, 0] == pytest.approx([0.03**2, 0.05**2, 0.3])


def test_a_slow_move_counts_as_a_slowed_copy_of_a_quick_one_plus_twice_what_it_shows(paths):
    """Its knots are 0.3 s apart, five times the usual. It speeds up for 20 s, and later slows down, at 1/800 rad/s²."""
    core.find_collisions(core.move_j(ARM, [0], [1], duration=60))
    starts = np.array([0, 19.5, 20.1, 39.6, 40.2, 59.7])
    travel = paths[0].travel(starts[:, None] + [0.05, 0.25], np.zeros((6, 2, 1)))[:, 0]
    assert travel == pytest.approx((2 / 25 + 2 / 800 * np.array([1, 1, 0, 0, 1, 1])) * 0.2**2 / 2)


def test_only_the_pieces_that_are_new_are_searched_again(paths):
    planner, memo = Planner(), Memo()

    def searched(wait):
        paths.clear()
        run = planner.plan(ARM, POINTS, [*STEPS[:2], Step("wait", duration=wait), STEPS[3]], cell=BALLS)
        hits = collisions.collisions_in(run, memo, lambda: True)
        expected = [[0.65, 0.85], [1.5 - 0.1**0.5, 1.5 + wait + 0.1**0.5], [2.4 + wait, 2.6 + wait]]
        assert np.array([hit[:2] for hit in hits]) == pytest.approx(np.array(expected), abs=0.005)
        return [path.knots[[0, -1]].round(6).tolist() for path in paths]

    assert [searched(wait) for wait in (1, 1, 2, 1)] == [[[0, 4.5]], [], [[1.5, 3.5]], [[1.5, 2.5]]]


def test_a_contact_that_lasts_all_through_is_remembered_whole():
    steps = [Step("moveJ", "B"), *(Step("wait", duration=seconds) for seconds in (1, 2, 3))]
    run, memo = core.plan_program(ARM, POINTS, steps, BALLS), Memo()
    for _ in range(2):
        assert [hit[:2] for hit in collisions.collisions_in(run, memo, lambda: True)] == [(0, 6)]
