"""A URDF's <joint>, by the rules of the file's version."""

import math
from dataclasses import dataclass, replace

import numpy as np

from core import pose_from_quaternion, pose_from_rpy
from core.arrays import Floats
from robots.errors import FileError
from robots.urdf.elements import Element
from robots.urdf.quoting import LONGEST_WORD, quoted
from robots.urdf.schema import Version, is_in, leftovers

_KINDS = ("revolute", "continuous", "prismatic", "fixed", "floating", "planar")
_ENDLESS = 1e4  # Some files write a huge limit for none.
_NEARLY_UNIT = 0.02  # Enough for a quaternion that is written to two decimals.
_FULL_TURN = 6.26  # As ±3.14 or ±3.13 is meant to be.
_USUAL_AXIS = [1.0, 0.0, 0.0]
_STRICT = (1, 2)  # From this version on, a limit needs both ends, and no rate may be negative.

Limits = tuple[float, float]


@dataclass(frozen=True, eq=False)
class TreeJoint:
    """The child's frame in the parent's is `origin`, and then the joint's motion about or along `axis`.

    Attributes:
        has_soft_limits: whether a safety controller has narrowed `limits`.
        fault: why it cannot be in an arm's chain. Anywhere else it is held at rest.
        doubts: figures that are not taken quite as they are written.
    """

    name: str
    kind: str
    parent: str
    child: str
    origin: Floats
    axis: Floats
    mimics: str | None = None
    limits: Limits | None = None
    has_soft_limits: bool = False
    speed: float | None = None
    acceleration: float | None = None
    jerk: float | None = None
    fault: str = ""
    doubts: tuple[str, ...] = ()

    @property
    def moves(self) -> bool:
        return self.kind != "fixed"


def read_origin(element: Element, version: Version) -> Floats:
    """The pose that its <origin> gives."""
    origin = element.first("origin")
    if origin is None:
        return np.eye(4)
    xyz = origin.numbers("xyz", 3, [0, 0, 0])
    if "quat_xyzw" not in origin.attributes or not is_in(version, "quat_xyzw"):
        return pose_from_rpy(xyz, origin.numbers("rpy", 3, [0, 0, 0]))
    if "rpy" in origin.attributes:
        raise FileError("its <origin> has both an rpy and a quat_xyzw; keep one")
    x, y, z, w = origin.numbers("quat_xyzw", 4)
    length = math.hypot(x, y, z, w)
    if abs(length - 1) > _NEARLY_UNIT:
        raise FileError(f"the quat_xyzw of <origin> must have a length of 1, not {length:.3g}")
    return pose_from_quaternion(xyz, [w, x, y, z])


def read_joint(element: Element, version: Version) -> TreeJoint:
    kind = element.text("type").lower()
    if kind not in _KINDS:
        raise FileError(f"the type must be one of {', '.join(_KINDS)}, not {quoted(kind, LONGEST_WORD)}")
    parent, child, mimic = element.first("parent"), element.first("child"), element.first("mimic")
    if parent is None or child is None:
        raise FileError("a joint needs a <parent> and a <child>")
    joint = TreeJoint(
        element.text("name"),
        kind,
        parent.text("link"),
        child.text("link"),
        read_origin(element, version),
        axis=np.array(_USUAL_AXIS),
        mimics=mimic.text("joint") if mimic and kind != "fixed" else None,
    )
    for leftover in leftovers(element, version):
        if leftover.is_misspelt:
            return replace(joint, fault=f"{element.where}: {leftover.words}")
    if kind not in ("revolute", "continuous", "prismatic"):
        return joint
    try:
        joint = replace(joint, axis=_axis(element))
        limit, safety = element.first("limit"), element.first("safety_controller")
        joint = _with_rates(joint, limit, version) if limit else joint
        if kind == "continuous":
            return _without_limits(joint, limit, safety)
        joint = replace(joint, limits=_hard_limits(limit, version)) if limit else joint
        joint = _with_soft_limits(joint, safety) if safety else joint
        if joint.limits is None and not (limit and {"lower", "upper"} & limit.attributes.keys()):
            return _doubted(joint, f"it is {kind} but has no lower or upper limit, so it is taken as unlimited")
        return joint
    except FileError as error:
        return replace(joint, fault=f"{element.where}: {error}")


def _doubted(joint: TreeJoint, doubt: str) -> TreeJoint:
    return replace(joint, doubts=(*joint.doubts, doubt))


def _without_limits(joint: TreeJoint, limit: Element | None, safety: Element | None) -> TreeJoint:
    """As in ROS, a continuous joint has none. Many state a full turn or more, which says the same."""
    for words, element, keys in (
        ("limits", limit, ("lower", "upper")),
        ("soft limits", safety, ("soft_lower_limit", "soft_upper_limit")),
    ):
        if element is None:
            continue
        lower, upper = (_number(element, key) for key in keys)
        if 0 < abs(upper - lower) < _FULL_TURN:
            unused = f"it is continuous, so its {words} of {lower:g} to {upper:g} are not used"
            joint = _doubted(joint, f"{unused} (is “revolute” meant?)")
    return joint


def _axis(joint: Element) -> Floats:
    stated = joint.first("axis")
    axis = np.array(stated.numbers("xyz", 3, _USUAL_AXIS) if stated else _USUAL_AXIS)
    if np.linalg.norm(axis) < 1e-9:
        raise FileError("its <axis> is all zeros")
    axis /= np.linalg.norm(axis)
    return axis


def _number(element: Element, key: str, default: float = 0) -> float:
    return element.numbers(key, 1, [default], math.inf)[0]


def _hard_limits(limit: Element, version: Version) -> Limits | None:
    """CAD exporters leave both at zero when none was entered."""
    if version >= _STRICT and not {"lower", "upper"} <= limit.attributes.keys():
        raise FileError("in URDF 1.2, its <limit> needs both a lower and an upper")
    lower, upper = _number(limit, "lower"), _number(limit, "upper")
    if lower > upper:
        raise FileError(f"the lower end of its <limit>, {lower:g}, is above the upper, {upper:g}")
    return None if lower == upper == 0 else _bounded(lower, upper)


def _bounded(lower: float, upper: float) -> Limits | None:
    if lower < -_ENDLESS and upper > _ENDLESS:
        return None
    return max(lower, -_ENDLESS), min(upper, _ENDLESS)


def _with_soft_limits(joint: TreeJoint, safety: Element) -> TreeJoint:
    """A controller keeps the joint within both pairs of limits. Soft ones of 0 and 0 are not stated."""
    soft_lower = _number(safety, "soft_lower_limit", -math.inf)
    soft_upper = _number(safety, "soft_upper_limit", math.inf)
    if soft_lower == soft_upper == 0:
        return joint
    hard_lower, hard_upper = joint.limits or (-math.inf, math.inf)
    lower, upper = max(soft_lower, hard_lower), min(soft_upper, hard_upper)
    if lower >= upper:
        doubt = f"its soft limits, {soft_lower:g} to {soft_upper:g}, leave it no travel, so they are not used"
        return _doubted(joint, doubt)
    limits = _bounded(lower, upper)
    return replace(joint, limits=limits, has_soft_limits=limits != joint.limits)


def _with_rates(joint: TreeJoint, limit: Element, version: Version) -> TreeJoint:
    """A rate of zero or infinity is not stated."""
    rates, doubts = dict[str, float](), []
    for key in ("velocity", "acceleration", "deceleration", "jerk", "drake:acceleration"):
        rate = _number(limit, key) if is_in(version, key) else 0
        if rate < 0 and version >= _STRICT:
            raise FileError(f"the {key} of its <limit> is negative")
        if rate < 0:
            doubts.append(f"its {key} of {rate:g} is taken as {-rate:g}")
        if 0 < abs(rate) < (_ENDLESS if key == "velocity" else math.inf):
            rates[key] = abs(rate)
    accelerations = {rate for key, rate in rates.items() if key.endswith("celeration")}
    if len(accelerations) > 1:
        doubts.append(
            f"its acceleration and deceleration differ, and the lower, {min(accelerations):g}, is used for both"
        )
    return replace(
        joint,
        speed=rates.get("velocity"),
        acceleration=min(accelerations, default=None),
        jerk=rates.get("jerk"),
        doubts=tuple(doubts),
    )
