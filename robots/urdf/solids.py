"""An arm's generated solids as URDF's boxes, cylinders and spheres."""

from collections.abc import Iterator
from itertools import combinations, groupby, product
from typing import NamedTuple

import numpy as np

from core import Arm, Cell
from core.arrays import Floats
from core.collision.contact import checker_for
from core.collision.distance import gap
from core.collision.geometry import Geometry
from core.model.kinematics.poses import pose_along
from core.model.shapes.body import body_of
from core.model.shapes.shape import Shape

_SLICES = 32
_APART = 0.0025  # In metres. Bullet adds a margin of a millimetre to each shape.


class Primitive(NamedTuple):
    """A "box", a "cylinder" along its z or a "sphere". Its pose is in the world with every joint at zero."""

    form: str
    link: int
    pose: Floats
    halves: Floats
    colour: str


def visual_primitives(arm: Arm) -> list[Primitive]:
    return _primitives(arm, ("plain", "housing", "trim"))


def collision_primitives(arm: Arm) -> list[Primitive]:
    """Cut back wherever a physics engine would find them in contact at home, though the arm is clear.

    The drawn solids run into each other at the joints. An engine lets a link overlap its parent, but not the link
    before that, and MuJoCo does not let link 1 overlap a base that is fixed to the world.
    """
    motions = body_of(arm).motions(arm.home)
    (contacts,) = checker_for(arm, Cell()).contacts(arm.home[None])
    touching = {(each.other, each.link) for each in contacts}
    primitives = _primitives(arm, ("plain", "housing"))
    links = [[each for each in primitives if each.link == link] for link in range(arm.n + 1)]

    def meet(one: Primitive, other: Primitive) -> bool:
        first, second = ((Geometry(p.form, 2 * p.halves), motions[p.link] @ p.pose) for p in (one, other))
        return gap(first, second, _APART, is_thorough=True) < _APART

    def clear_of(other: Primitive, one: Primitive) -> list[Primitive]:
        runs = groupby(range(_SLICES), lambda i: one.form == "sphere" or meet(_slice(one, i, i + 1), other))
        clear = [list(run) for is_met, run in runs if not is_met]
        return [_slice(one, run[0], run[-1] + 1) for run in clear]

    for inner, outer in combinations(range(arm.n + 1), 2):
        if (inner, outer) in touching or (inner and outer == inner + 1):
            continue
        while pair := next((each for each in product(links[inner], links[outer]) if meet(*each)), None):
            # Of the two, the one that loses less is cut, unless it would lose everything.
            cuts = [(one, clear_of(other, one)) for one, other in (pair, pair[::-1])]
            whole, rest = min(cuts, key=lambda cut: (not cut[1], _bulk(cut[0]) - sum(map(_bulk, cut[1]))))
            links[whole.link] = [each for each in links[whole.link] if each is not whole] + rest
    return [each for link in links for each in link]


def _slice(primitive: Primitive, first: int, last: int) -> Primitive:
    """From one of its `_SLICES` along z to another."""
    thickness = 2 * primitive.halves[2] / _SLICES
    pose = primitive.pose.copy()
    pose[:3, 3] += pose[:3, 2] * thickness * (first + last - _SLICES) / 2
    return primitive._replace(pose=pose, halves=np.append(primitive.halves[:2], thickness * (last - first) / 2))


def _bulk(primitive: Primitive) -> float:
    """In proportion to that of the box round it."""
    return float(primitive.halves.prod())


def _primitives(arm: Arm, styles: tuple[str, ...]) -> list[Primitive]:
    return [
        Primitive(form, part.shape.end_link, pose, halves, part.colour)
        for part in body_of(arm).parts
        if part.style in styles
        for form, pose, halves in _forms(arm, part.shape)
    ]


def _forms(arm: Arm, shape: Shape) -> Iterator[tuple[str, Floats, Floats]]:
    """URDF has no cones, so a taper takes its mean radius. A slide's rod is as long as it ever gets."""
    start, end, radius = shape.start, shape.end, (shape.radius + shape.end_radius) / 2
    if shape.along is not None and shape.end_link != shape.link:
        reaches = (start - end) @ shape.along - arm.ranges[shape.link]
        start, end = (end + shape.along * pick([0, *reaches]) for pick in (min, max))
    length = float(np.linalg.norm(end - start))
    if shape.form == "ball":
        yield "sphere", pose_along(start, np.eye(3)[2]), np.full(3, radius)
    elif length < 1e-9:
        return
    elif shape.across is None:
        yield _cylinder((start + end) / 2, (end - start) / 2, radius)
    else:
        pose = pose_along((start + end) / 2, end - start, shape.across)
        yield "box", pose, np.array([np.linalg.norm(shape.across), radius, length / 2])
        if shape.form == "beam":
            yield _cylinder(start, shape.across, shape.radius)
            yield _cylinder(end, shape.across, max(shape.end_radius, radius))


def _cylinder(centre: Floats, half: Floats, radius: float) -> tuple[str, Floats, Floats]:
    return "cylinder", pose_along(centre, half), np.array([radius, radius, np.linalg.norm(half)])
