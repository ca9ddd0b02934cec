"""A URDF is in metres and radians, and cannot say otherwise. These figures look as if they were in other units."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from robots.urdf.chain import Chain
from robots.urdf.description import Description
from robots.urdf.joints import TreeJoint
from robots.urdf.quoting import quoted

_MOST_ANGLE, _MOST_SLIDE = 15, 50  # In radians and metres. A wrist may go two turns each way.
_ENDLESS_ANGLE = 900  # Such as 999, which is no likelier in degrees.
_MOST_TURNING_SPEED, _MOST_SLIDING_SPEED = 50, 20  # In rad/s and m/s.
_LONGEST_ARM, _FURTHEST_FOOT = 20, 100  # In metres.
_SHORTEST_SPAN = 0.5
_LARGEST_MESH, _SMALLEST_MESH = 10, 0.002  # In spans of the robot.


def odd_figures(tree: Description, chain: Chain) -> list[str]:
    of_joints = [f"<joint> {quoted(joint.name)} {words}" for joint in chain.moving for words in _of_a_joint(joint)]
    of_origins = [
        f"{where} has an rpy of {' '.join(f'{angle:g}' for angle in rpy)} rad (are degrees meant?)"
        for where, rpy in tree.rpys
        if any(_is_like_degrees(angle, 2 * math.pi) for angle in rpy)
    ]
    return [*_of_the_size(chain), *of_origins, *of_joints]


def odd_meshes(tree: Description, widths: Mapping[str, float]) -> list[str]:
    """`widths` are those of the links that have meshes. The span is the furthest that a link is along the tree."""
    along = {tree.root: 0.0}
    for link, joint in tree.joint_to.items():
        travel = joint.limits[1] - joint.limits[0] if joint.kind == "prismatic" and joint.limits else 0
        along[link] = along[joint.parent] + _length(joint) + min(travel, _MOST_SLIDE)
    span = max(along.values())
    return [
        f"{quoted(link)} is {width:.3g} m across"
        for link, width in widths.items()
        if width > _LARGEST_MESH * max(span, _SHORTEST_SPAN) or width < _SMALLEST_MESH * min(span, 1)
    ]


def _of_the_size(chain: Chain) -> Iterator[str]:
    after_first = chain.joints.index(chain.moving[0]) + 1
    foot, length = sum(map(_length, chain.joints[:after_first])), sum(map(_length, chain.joints[after_first:]))
    if length > _LONGEST_ARM:
        yield f"the arm is {length:.4g} m long (are millimetres meant?)"
    elif foot > _FURTHEST_FOOT:
        yield f"the first joint is {foot:.4g} m from the base (are millimetres meant?)"


def _of_a_joint(joint: TreeJoint) -> Iterator[str]:
    slides = joint.kind == "prismatic"
    if joint.limits:
        lower, upper = joint.limits
        if slides and upper - lower > _MOST_SLIDE:
            yield f"has limits of {lower:g} to {upper:g} m (are millimetres meant?)"
        if not slides and any(_is_like_degrees(end, _MOST_ANGLE) for end in joint.limits):
            yield f"has limits of {lower:g} to {upper:g} rad (are degrees meant?)"
    if joint.speed and joint.speed > (_MOST_SLIDING_SPEED if slides else _MOST_TURNING_SPEED):
        yield f"has a velocity of {joint.speed:g} {'m/s (is mm/s meant?)' if slides else 'rad/s (is deg/s meant?)'}"


def _is_like_degrees(angle: float, most: float) -> bool:
    """A multiple of a right angle, such as 31.416, is in radians however large it is."""
    is_in_right_angles = abs(math.remainder(angle, math.pi / 2)) < 0.02 and not float(angle).is_integer()
    return most < abs(angle) < _ENDLESS_ANGLE and not is_in_right_angles


def _length(joint: TreeJoint) -> float:
    return float(np.linalg.norm(joint.origin[:3, 3]))
