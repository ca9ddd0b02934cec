"""A serial arm and its forward kinematics.

With c and s the cosine and sine of theta, and cα and sα those of alpha, frame i stands in frame i-1 at

    standard, Rz(theta) Tz(d) Tx(a) Rx(alpha)        modified (Craig), Rx(alpha) Tx(a) Rz(theta) Tz(d)

        c   -s cα    s sα   a c                          c      -s       0      a
        s    c cα   -c sα   a s                          s cα    c cα   -sα    -d sα
        0    sα      cα     d                            s sα    c sα    cα     d cα
        0    0       0      1                            0       0       0      1

A revolute joint's value adds to theta, and a prismatic joint's to d.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from core import tolerances
from core.arrays import Flags, Floats, FrozenDict, cross, read_only
from core.checks import as_numbers, as_pose
from core.errors import InputError
from core.model.controllers.controller import Controller
from core.model.effector import Effector
from core.model.kinematics.joint import Joint
from core.model.kinematics.poses import invert
from core.model.kinematics.symbols import Place, Symbol
from core.model.shapes.skeleton import Skeleton
from core.model.shapes.surface import Visual

Convention = Literal["standard", "modified"]
MOST_JOINTS = 12

# For joints that state none: (revolute, prismatic).
_ASSUMED_SPEED = (np.pi, 0.5)
_ASSUMED_ACCELERATION = (2 * np.pi, 2.0)
_ASSUMED_JERK_TIME = 0.1

# A joint's motion, Rz(q) or Tz(q), is these four matrices weighted by (1, cos q, sin q, q).
_TURN = np.zeros((4, 4, 4))
_TURN[0] = np.diag([0, 0, 1, 1])
_TURN[1] = np.diag([1, 1, 0, 0])
_TURN[2, :2, :2] = [[0, -1], [1, 0]]
_SLIDE = np.zeros((4, 4, 4))
_SLIDE[0] = np.eye(4)
_SLIDE[3, 2, 3] = 1


@dataclass(frozen=True, eq=False, kw_only=True)
class Arm:
    """A DH table with a base and a tool. The tool pose is `base @ links @ tool`.

    Attributes:
        joints: the table's rows, from the base outwards.
        convention: "standard", Rz Tz Tx Rx, or "modified" (Craig), Rx Tx Rz Tz.
        base: frame 0 in the world, 4x4.
        tool: the tool in frame n, 4x4.
        poses: named postures, each of shape (n,). The one called "home" is `home`.
        source: where the figures come from.
        symbols: the named lengths that the table was written in, if any.
        base_visual: the meshes of the part that does not move.
        effector: the tool that `fit_tool` fitted, if any.
        controller: its maker's, if that is known. One that is for another count of joints is dropped.
        unchecked: pairs of its links that are not checked for contact, as `unchecked_pairs` gives them. Any
            that names a link past its last is dropped.
    """

    name: str
    joints: tuple[Joint, ...]
    convention: Convention
    base: Floats = field(default_factory=lambda: np.eye(4))
    tool: Floats = field(default_factory=lambda: np.eye(4))
    poses: Mapping[str, Floats] = field(default_factory=dict)
    source: str = ""
    symbols: tuple[Symbol, ...] = ()
    base_visual: Visual = field(default_factory=Visual, repr=False)
    effector: Effector | None = field(default=None, repr=False)
    controller: Controller | None = field(default=None, repr=False)
    unchecked: tuple[tuple[str, str, str], ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "joints", tuple(self.joints))
        if not 1 <= self.n <= MOST_JOINTS:
            raise InputError(f"an arm has 1 to {MOST_JOINTS} joints, not {self.n}")
        if self.convention not in get_args(Convention):
            raise InputError(f'convention must be "standard" or "modified", not {self.convention!r}')
        for name in ("base", "tool"):
            object.__setattr__(self, name, read_only(as_pose(getattr(self, name), f"the {name}")))
        poses = {name: read_only(self.posture(q, f"pose {name!r}")) for name, q in self.poses.items()}
        object.__setattr__(self, "poses", FrozenDict(poses))
        object.__setattr__(self, "symbols", tuple(symbol for symbol in self.symbols if symbol.uses))
        if not isinstance(self.controller, Controller | None):
            raise InputError(f"the controller must be a Controller, not {type(self.controller).__name__}")
        if self.controller and len(self.controller.joint_names) != self.n:
            object.__setattr__(self, "controller", None)
        links = [link_name(i) for i in range(self.n + 1)]
        unchecked = (row for row in map(_as_unchecked, self.unchecked) if row[0] in links and row[1] in links)
        object.__setattr__(self, "unchecked", tuple(unchecked))

    @property
    def n(self) -> int:
        """The number of joints."""
        return len(self.joints)

    @property
    def visuals(self) -> tuple[Visual, ...]:
        """The base's, and then each moving link's."""
        return self.base_visual, *(joint.visual for joint in self.joints)

    @cached_property
    def prismatic(self) -> Flags:
        """Which joints slide. Shape (n,)."""
        flags = np.array([joint.prismatic for joint in self.joints])
        flags.flags.writeable = False
        return flags

    @cached_property
    def limits(self) -> Floats:
        """Lower and upper limits, infinite where there are none. Shape (n, 2)."""
        return read_only([joint.limits or (-np.inf, np.inf) for joint in self.joints])

    @cached_property
    def ranges(self) -> Floats:
        """`limits` made finite, for sliders and sampling: one turn, or the arm's size each way."""
        spans = np.where(self.prismatic, self.size, np.pi)[:, None] * [-1, 1]
        return read_only(np.where(np.isfinite(self.limits), self.limits, spans))

    @cached_property
    def max_speeds(self) -> Floats:
        """Shape (n,). A joint that states none gets 180°/s or 0.5 m/s."""
        return read_only([j.max_speed or _ASSUMED_SPEED[j.prismatic] for j in self.joints])

    @cached_property
    def max_accelerations(self) -> Floats:
        """Shape (n,). A joint that states none gets 360°/s² or 2 m/s²."""
        return read_only([j.max_acceleration or _ASSUMED_ACCELERATION[j.prismatic] for j in self.joints])

    @cached_property
    def max_jerks(self) -> Floats:
        """Shape (n,). A joint that states none reaches its top acceleration in 0.1 s."""
        assumed = self.max_accelerations / _ASSUMED_JERK_TIME
        return read_only([joint.max_jerk or each for joint, each in zip(self.joints, assumed, strict=True)])

    @cached_property
    def home(self) -> Floats:
        """The pose named "home", or else zero angles with any slides part way out; kept within the limits."""
        plain = [sum(joint.limits or (0, 0.5)) / 2 * joint.prismatic for joint in self.joints]
        return read_only(np.clip(self.poses.get("home", plain), *self.limits.T))

    @cached_property
    def size(self) -> float:
        """The length of the chain from base to tool with its slides out, in metres. Never zero."""
        travel = sum(max(map(abs, j.limits or (0.5,))) for j in self.joints if j.prismatic)
        length = skeleton_of(self).length + travel
        return length if length > 1e-6 else 0.5

    def posture(self, q: ArrayLike, what: str = "the joints") -> Floats:
        """`q` as a checked array of shape (n,)."""
        values = as_postures(self, q, what)
        if values.ndim != 1:
            raise InputError(f"{what} must be one row of {self.n} values, but got shape {values.shape}")
        return values

    def outside_limits(self, q: ArrayLike) -> Flags:
        """Which joints break a limit; the shape of `q`."""
        values, (low, high) = as_postures(self, q), self.limits.T
        return (values < low - tolerances.LIMIT) | (values > high + tolerances.LIMIT)  # type: ignore[no-any-return]

    def fk(self, q: ArrayLike) -> Floats:
        """The tool in the world: (n,) -> (4, 4), or (N, n) -> (N, 4, 4)."""
        links = self.links(q)
        pose = links[..., 0, :, :] if self._is_at_the_origin else self.base @ links[..., 0, :, :]
        for i in range(1, self.n):
            pose = pose @ links[..., i, :, :]
        return (pose.reshape(-1, 4) @ self.tool).reshape(pose.shape)  # One product for all rows is the quicker.

    def links(self, q: ArrayLike) -> Floats:
        """Frame i in frame i-1, for i from 1 to n. Shape (..., n, 4, 4)."""
        values = as_postures(self, q)
        rows = values.reshape(-1, self.n).T
        weights = np.empty((*rows.shape, 4))
        weights[..., 0], weights[..., 1], weights[..., 2], weights[..., 3] = 1, np.cos(rows), np.sin(rows), rows
        return (weights @ self._link_terms).swapaxes(0, 1).reshape(*values.shape, 4, 4)

    def frames(self, q: ArrayLike) -> Floats:
        """DH frames 0 to n in the world. Shape (..., n + 1, 4, 4)."""
        links = self.links(q)
        frames = np.empty((*links.shape[:-3], self.n + 1, 4, 4))
        frames[..., 0, :, :] = self.base
        for i in range(self.n):
            np.matmul(frames[..., i, :, :], links[..., i, :, :], out=frames[..., i + 1, :, :])
        return frames

    def link_frames(self, q: ArrayLike) -> Floats:
        """The frames that `visuals` are in. Shape (n + 1, 4, 4)."""
        frames = self.converted("modified").frames(q)
        frames[0] = self.converted("standard").base
        return frames

    def jacobian(self, q: ArrayLike) -> Floats:
        """Joint speeds -> the tool point's velocity, then its angular velocity, in world axes. (..., 6, n)."""
        return pose_and_jacobian(self, q)[1]

    def converted(self, convention: Convention) -> "Arm":
        """The same arm in `convention`.

        Each (a, alpha) moves one row. The pair that falls off the table joins the base or the tool.
        """
        if convention == self.convention:
            return self
        base, tool, effector, controller = self.base, self.tool, self.effector, self.controller
        if convention == "standard":
            step, donors = self.joints[0].along_x(), (*self.joints[1:], Joint())
            base = base @ step
            controller = controller and replace(controller, frame=invert(step) @ controller.frame)
        else:
            step, donors = self.joints[-1].along_x(), (Joint(), *self.joints[:-1])
            tool = step @ tool
            effector = effector and replace(effector, flange=step @ effector.flange)
            controller = controller and replace(controller, flange=step @ controller.flange)
        joints = tuple(
            replace(j, a=d.a, alpha=d.alpha, correction=d.correction) for j, d in zip(self.joints, donors, strict=True)
        )
        symbols = tuple(self._converted_symbol(symbol, convention) for symbol in self.symbols)
        return replace(
            self,
            joints=joints,
            convention=convention,
            base=base,
            tool=tool,
            symbols=symbols,
            effector=effector,
            controller=controller,
        )

    def _converted_symbol(self, symbol: Symbol, convention: Convention) -> Symbol:
        """Its factors move as the lengths do."""
        uses = dict(symbol.uses)
        a = [uses.pop(Place("a", i), 0.0) for i in range(self.n)]
        base, tool = (np.array([uses.get(Place(part, i), 0.0) for i in range(3)]) for part in ("base", "tool"))
        if convention == "standard":
            base = base + a.pop(0) * self.base[:3, 0]
        else:
            tool = self.joints[-1].along_x()[:3, :3] @ tool + [a.pop(), 0, 0]
            a.insert(0, 0.0)
        uses |= {Place("a", i): factor for i, factor in enumerate(a)}
        uses |= {Place("base", i): factor for i, factor in enumerate(base)}
        return symbol.using(uses | {Place("tool", i): factor for i, factor in enumerate(tool)})

    @cached_property
    def _is_at_the_origin(self) -> bool:
        return bool((self.base == np.eye(4)).all())

    @cached_property
    def _link_terms(self) -> Floats:
        terms = []
        for joint in self.joints:
            moved = (_SLIDE if joint.prismatic else _TURN) @ joint.along_z()
            terms.append(moved @ joint.along_x() if self.convention == "standard" else joint.along_x() @ moved)
        return np.reshape(terms, (self.n, 4, 16))


def link_name(link: int) -> str:
    return f"link {link}" if link else "base"


def is_link_name(name: str) -> bool:
    return re.fullmatch("base|link [1-9][0-9]?", name) is not None


def _as_unchecked(row: Sequence[str]) -> tuple[str, ...]:
    is_text = isinstance(row, tuple | list) and len(row) == 3 and all(isinstance(each, str) for each in row)
    if not (is_text and row[0] != row[1] and all(map(is_link_name, row[:2]))):
        raise InputError('an unchecked pair needs two different links, such as "base" and "link 3", and a reason')
    return tuple(row)


def as_postures(arm: Arm, q: ArrayLike, what: str = "the joints") -> Floats:
    """`q` as a checked array of shape (..., n)."""
    values = np.atleast_1d(as_numbers(q, what))
    if values.shape[-1] != arm.n:
        count = f"{arm.n} joint{'s' * (arm.n > 1)}"
        raise InputError(f"{arm.name} has {count}, but {values.shape[-1]} values were given for {what}")
    return values


def tool_points(arm: Arm, q: Floats) -> Floats:
    """The positions of `fk`, (N, n) -> (N, 3). Carrying one point inwards is quicker than multiplying poses."""
    links = arm.links(q)
    point = arm.tool[:, 3:]
    for i in reversed(range(arm.n)):
        point = links[:, i] @ point
    return point[..., 0] @ arm.base[:3].T


def pose_and_jacobian(arm: Arm, q: ArrayLike) -> tuple[Floats, Floats]:
    """`fk` and `jacobian` in one pass.

    With z the joint's axis, o a point on it and p the tool point, the joint's column is

        (z × (p - o), z)  if it turns,      (z, 0)  if it slides.
    """
    frames = arm.frames(q)
    pose = frames[..., -1, :, :] @ arm.tool
    on_axes = frames[..., :-1, :3, :] if arm.convention == "standard" else frames[..., 1:, :3, :]
    z = on_axes[..., 2]
    lever = pose[..., None, :3, 3] - on_axes[..., 3]
    slides = arm.prismatic[:, None]
    linear = np.where(slides, z, cross(z, lever))
    angular = z * ~slides
    return pose, np.swapaxes(np.concatenate([linear, angular], axis=-1), -1, -2)


def without_turn_limits(arm: Arm) -> Arm:
    """Slides keep their limits, or their reach would have no end."""
    return replace(arm, joints=tuple(j if j.prismatic else replace(j, limits=None) for j in arm.joints))


@lru_cache(maxsize=32)
def travel_scales(arm: Arm) -> Floats:
    """For each joint, the travel that counts as much as a radian: 1, or the arm's size for a slide."""
    return read_only(np.where(arm.prismatic, arm.size, 1.0))


@lru_cache(maxsize=32)
def skeleton_of(arm: Arm) -> Skeleton:
    standard = arm.converted("standard")
    return Skeleton.of(standard.joints, standard.frames(np.zeros(arm.n)), standard.tool)
