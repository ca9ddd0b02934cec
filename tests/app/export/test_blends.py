"""The script manual's rules for blends, on calls that the planner would seldom give."""

import numpy as np
import pytest

import core
from app.export.urscript import urscript
from app.export.urscript.blends import with_legal_blends
from app.export.urscript.calls import Call, approach, calls_for
from app.study import Study
from app.study.plans.program_plan import program_plan


def move(name, x, radius):
    return Call(name, "", "Step 1", np.array([x, 0.3, 0.2]), radius)


@pytest.mark.parametrize(
    ("radii", "legal"),
    [
        ((0.1, 0.14), (0.1, 0.14)),
        ((0.125, 0.125), (0.1125, 0.1125)),
        ((0.3, 0.2), (0.135, 0.09)),
        ((0, 0.5), (0, 0.225)),
        ((0.5, 0), (0.225, 0)),
    ],
)
def test_blends_that_would_overlap_share_nine_tenths_of_the_way(radii, legal):
    calls = with_legal_blends([move("movel", 0.5, radii[0]), move("movel", 0.75, radii[1])])
    assert [call.radius for call in calls] == pytest.approx(legal)
    for call, asked, given in zip(calls, radii, legal, strict=True):
        note = f"Step 1: its blend is cut to {given * 1000:.1f} mm, so as not to overlap."
        assert call.notes == (() if asked == given else (note,))


@pytest.mark.parametrize("first", ["movec", "movej", "movel"])
@pytest.mark.parametrize("second", ["movec", "movej", "movel"])
def test_only_an_arc_into_a_joint_move_loses_its_blend(first, second):
    calls = with_legal_blends([move("movej", 0, 0), move(first, 1, 0.1), move(second, 2, 0)])
    assert calls[1].radius == (0 if (first, second) == ("movec", "movej") else 0.1)


def test_calls_with_no_blend_are_left_alone():
    calls = [move("movec", 0, 0), move("movej", 0, 0), Call("sleep", "1", "Step 3"), move("movej", 0, 0)]
    assert with_legal_blends(calls) == calls


@pytest.mark.parametrize(("caps", "noted"), [((0.5, None), ["Step 2"]), ((None, 0.5), ["Step 3"]), ((None, None), [])])
def test_a_cap_on_acceleration_beside_a_blend_is_noted(ur5e, caps, noted):
    places = {"a": (0, 0), "b": (0, 0.2), "c": (-0.2, 0.2), "d": (-0.2, 0)}
    poses = {name: core.pose_from_rpy([x, y, 0], [0, 0, 0]) @ ur5e.fk(ur5e.home) for name, (x, y) in places.items()}
    steps = [
        core.Step("moveJ", "a"),
        core.Step("moveL", "b", blend=0.01, acceleration=caps[0]),
        core.Step("moveL", "c", acceleration=caps[1]),
        core.Step("moveL", "d", acceleration=0.5),
    ]
    study = Study.of(ur5e, waypoints=[core.Waypoint(*each, ur5e.home) for each in poses.items()], steps=steps)
    notes = urscript(study, program_plan(study))[1]
    assert [note[:6] for note in notes if "slows in its blend" in note] == noted


def test_a_joint_move_ends_where_its_tool_does_and_only_an_arc_has_a_mode(ur5e):
    waypoints = [core.Waypoint.at(ur5e, name, ur5e.home + turn) for name, turn in (("a", 0.0), ("b", 0.3))]
    first, second = core.plan_program(ur5e, waypoints, [core.Step("moveJ", "a"), core.Step("moveJ", "b")]).segments
    calls = [approach(ur5e, first), *calls_for(ur5e, first.end, second, 0.0)]
    assert np.array([call.end for call in calls]) == pytest.approx(np.array([each.pose[:3, 3] for each in waypoints]))
    lines = [next(move(name, 0, 0).lines()) for name in ("movec", "movej", "movel")]
    assert [line.endswith(", mode=0)") for line in lines] == [True, False, False]
