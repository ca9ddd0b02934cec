"""An arm's drawn shapes as URDF's primitives, and how they are cut back so that a physics engine finds them clear."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

import core
from core.model.shapes.parts import Part
from core.model.shapes.shape import Shape
from robots.urdf import solids
from tests.support import table_arm

ARM = table_arm([(0.3, 0, 0)] * 4, "RPRR")
ARM = replace(ARM, joints=[replace(each, limits=(-0.1, 0.4)) for each in ARM.joints])


def shape(form, start, end, radius, end_radius=None, link=0, **more):
    ends = np.array(start, float), np.array(end, float)
    more = {key: np.array(value, float) for key, value in more.items()}
    return Shape(form, link, link, *ends, radius, end_radius or radius, **more)


def ball(link, centre, radius=0.05):
    return shape("ball", centre, centre, radius, link=link)


def rod(link, start, end, radius):
    return shape("cylinder", start, end, radius, link=link)


@pytest.fixture
def draw(monkeypatch):
    """Gives the arm these shapes for its body. At home, each link is `lift` higher than the one before."""

    def draw(*shapes, touching=(), lift=0):
        motions = np.array([core.pose_from_rpy([0, 0, lift * link], [0, 0, 0]) for link in range(5)])
        parts = [each if isinstance(each, Part) else Part(each, "#112233") for each in shapes]
        checker = SimpleNamespace(contacts=lambda postures: [touching for _ in postures])
        monkeypatch.setattr(solids, "body_of", lambda _: SimpleNamespace(parts=parts, motions=lambda _: motions))
        monkeypatch.setattr(solids, "checker_for", lambda *_: checker)

    return draw


def figures(primitives):
    """Each one's form, its centre, its z axis and its half sizes."""
    return [
        (each.form, *(part.round(9).tolist() for part in (each.pose[:3, 3], each.pose[:3, 2], each.halves)))
        for each in primitives
    ]


X, Y, Z = [1, 0, 0], [0, 1, 0], [0, 0, 1]


@pytest.mark.parametrize(
    ("drawn", "written"),
    [
        (ball(0, [1, 2, 3]), [("sphere", [1, 2, 3], Z, [0.05] * 3)]),
        (shape("cylinder", [1, 2, 3], [1, 2.5, 3], 0.1, 0.2), [("cylinder", [1, 2.25, 3], Y, [0.15, 0.15, 0.25])]),
        (shape("tube", [1, 2, 3], [1, 2, 3], 0.1), []),
        (shape("bar", [1, 2, 3], [1.5, 2, 3], 0.1, across=[0, 0.02, 0]), [("box", [1.25, 2, 3], X, [0.02, 0.1, 0.25])]),
        (
            shape("beam", [1, 2, 3], [1.5, 2, 3], 0.2, 0.1, across=[0, 0.02, 0]),
            [
                ("box", [1.25, 2, 3], X, [0.02, 0.15, 0.25]),
                ("cylinder", [1, 2, 3], Y, [0.2, 0.2, 0.02]),
                ("cylinder", [1.5, 2, 3], Y, [0.15, 0.15, 0.02]),
            ],
        ),
    ],
    ids=["ball", "taper", "no length", "bar", "beam"],
)
def test_each_shape_has_its_primitives(drawn, written, draw):
    draw(drawn)
    assert figures(solids.visual_primitives(ARM)) == written


@pytest.mark.parametrize(
    ("end_link", "start", "low", "high"), [(1, 0.8, 0.8, 1), (2, 0.8, 0.4, 1), (2, 1, 0.6, 1.1), (2, 1.5, 1, 1.6)]
)
def test_a_slides_rod_is_as_long_as_it_ever_gets(end_link, start, low, high, draw):
    """Its end is at a height of 1, on a slide that goes from -0.1 to 0.4."""
    draw(replace(shape("bar", [0, 0, start], Z, 0.1, link=1, across=[0.1, 0, 0], along=Z), end_link=end_link))
    (box,) = solids.visual_primitives(ARM)
    assert (box.link, *spans([box])[0][1:]) == (end_link, low, high)


def test_trim_is_only_seen_and_a_mark_is_left_out(draw):
    styles = "plain", "housing", "trim", "mark"
    draw(*(Part(ball(4, [i, 0, 0]), style, style) for i, style in enumerate(styles)))
    assert [each.colour for each in solids.visual_primitives(ARM)] == ["plain", "housing", "trim"]
    assert [each.colour for each in solids.collision_primitives(ARM)] == ["plain", "housing"]


def spans(primitives):
    """Each one's link, and where it starts and ends along its own z."""
    middles = ((each, each.pose[:3, 3] @ each.pose[:3, 2]) for each in primitives)
    return [(each.link, round(at - each.halves[2], 9), round(at + each.halves[2], 9)) for each, at in middles]


def post(link):
    """Each of its 32 slices is a centimetre thick."""
    return rod(link, [0, 0, 0], [0, 0, 0.32], 0.04)


@pytest.mark.parametrize(
    ("centre", "left"),
    [
        ([0, 0, 0.373], [(0, 0.32)]),
        ([0, 0, 0.372], [(0, 0.31)]),
        ([0, 0, 0.353], [(0, 0.3)]),
        ([0, 0, -0.052], [(0.01, 0.32)]),
        ([0, 0, 0.155], [(0, 0.1), (0.21, 0.32)]),
        ([0.093, 0, 0.155], [(0, 0.32)]),
    ],
)
def test_the_slices_within_two_and_a_half_millimetres_of_another_link_are_cut_away(centre, left, draw):
    draw(post(0), ball(1, centre))
    *pieces, whole = solids.collision_primitives(ARM)
    assert [each[1:] for each in spans(pieces)] == left
    assert (whole.form, {tuple(each.halves[:2]) for each in pieces}) == ("sphere", {(0.04, 0.04)})


@pytest.mark.parametrize(
    ("inner", "outer", "touching", "top"),
    [
        (0, 1, [], 0.3),
        (0, 4, [], 0.3),
        (1, 2, [], 0.32),
        (2, 3, [], 0.32),
        (3, 4, [], 0.32),
        (1, 3, [], 0.3),
        (2, 4, [], 0.3),
        (1, 3, [core.Contact(3, 1)], 0.32),
        (1, 3, [core.Contact(2, 0)], 0.3),
    ],
)
def test_a_link_may_overlap_a_parent_that_moves_or_one_that_it_really_touches(inner, outer, touching, top, draw):
    draw(post(inner), ball(outer, [0, 0, 0.353]), touching=touching)
    assert spans(solids.collision_primitives(ARM))[0] == (inner, 0, top)


def test_links_are_cut_where_they_are_at_home(draw):
    draw(post(0), ball(2, [0, 0, 0.153]), lift=0.1)
    assert spans(solids.collision_primitives(ARM)) == [(0, 0, 0.3), (2, 0.103, 0.203)]


@pytest.mark.parametrize(
    ("other", "left"),
    [
        (rod(2, [-3.2, 0, 0.155], [3.2, 0, 0.155], 0.01), [(0, 0, 0.32), (2, -3.2, -0.2), (2, 0.2, 3.2)]),
        (rod(2, [0, 0, 0.305], [0, 0, 0.369], 0.2), [(0, 0, 0.3), (2, 0.305, 0.369)]),
        (rod(2, [0, 0, 0.305], [0, 0, 0.315], 0.001), [(0, 0, 0.3), (2, 0.305, 0.315)]),
    ],
    ids=["long and thin", "short and fat", "swallowed"],
)
def test_the_one_that_loses_less_is_cut_unless_it_would_lose_everything(other, left, draw):
    draw(post(0), other)
    assert spans(solids.collision_primitives(ARM)) == left


def test_of_two_balls_that_meet_the_smaller_goes_and_its_links_other_shapes_stay(draw):
    draw(ball(0, [0, 0, 0], 0.1), ball(2, [0, 0, 0.14]), ball(2, [0, 0, 1]))
    assert spans(solids.collision_primitives(ARM)) == [(0, -0.1, 0.1), (2, 0.95, 1.05)]
