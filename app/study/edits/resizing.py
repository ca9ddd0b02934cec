"""Resizing a solid. What stands on it stays on it, and the steps that handle it still fit."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from app.study.edits import base_edits
from app.study.edits.cell_edits import replaced
from app.study.edits.followers import followers_of, with_each_moved, with_followers_moved
from app.study.footing import footing
from app.study.handlings import handlings
from app.study.standing import foot_of_base, is_on, is_standing, place_under, solids_under, stand_of_base
from app.study.things import Ref, Snap
from app.study.values import Study
from core import InputError, Solid
from core.arrays import Floats
from core.model.kinematics.poses import pose_from_rpy
from core.model.solid import UP, bounds_of, centre_of, extent_along, foot_of, resized, stood_on

_FOOT = 0.12  # About how wide a base is, in arm sizes.
_SLIDES = np.linspace(0, 2, 201)  # Of the way to the middle, in the search for a free place.
_APART = 1e-6  # In metres.


def with_size(study: Study, solid: Solid, size: Floats, held: Floats | None = None) -> Study:
    """`held` is the outward normal of a side that stays where it is. One that stands stays standing.

    What moves with it rises or falls with the face that it is on, and slides in if that would no longer be under it.
    If it is a part, the steps that pick it keep to the middle of its top, and those that place it still put its foot
    where they did.

    Raises:
        InputError: there would be no room for what stands on it.
    """
    change = _Change(solid, _resized(study, solid, size, held))
    edited = replaced(study, Ref.to(solid), change.new)
    edited = with_each_moved(edited, _waypoint_motions(study, change))
    if solid.name in followers_of(study, solid):
        edited = _with_riders_kept_on(edited, change)
    return _with_base_kept_on(edited, study, change)


@dataclass(frozen=True)
class _Change:
    old: Solid
    new: Solid

    @property
    def growth(self) -> Floats:
        """How far the lowest and the highest corner of the box round it have moved. Shape (2, 3)."""
        return bounds_of(self.new) - bounds_of(self.old)

    def stretched(self, point: Floats) -> Floats:
        """Where a point of the solid has gone."""
        factors = np.divide(self.new.size, self.old.size, out=np.ones(3), where=self.old.size > 0)
        own = (point - self.old.pose[:3, 3]) @ self.old.pose[:3, :3]
        return self.new.pose[:3, :3] @ (own * factors) + self.new.pose[:3, 3]

    def kept_on(self, foot: Floats, normal: Floats, thing: Solid) -> Floats:
        """Where the foot of a thing on one of its faces goes: with the face, and inwards only if it must."""
        stretched = self.stretched(foot)
        level: Floats = foot + normal * ((stretched - foot) @ normal)
        if is_on(self.new, level, normal):
            return level
        inside = footing(Snap(level, normal, solid=self.new), thing).point
        return inside if is_on(self.new, inside, normal) else stretched

    def shift_over(self, point: Floats, thing: Solid) -> Floats:
        """Of a thing that is at `point`, on or above one of its faces. One that is over none goes with its top."""
        foot = place_under(self.old, point)
        return UP * self.growth[1, 2] if foot is None else self.kept_on(foot, UP, thing) - foot


def _resized(study: Study, solid: Solid, size: Floats, held: Floats | None) -> Solid:
    new = resized(solid, size)
    pose = new.pose.copy()
    if held is not None:
        before, after = (centre_of(each) @ held + extent_along(each, held) for each in (solid, new))
        pose[:3, 3] += held * (before - after)
    if is_standing(study, solid):
        pose[2, 3] += bounds_of(solid)[0, 2] - bounds_of(replace(new, pose=pose))[0, 2]
    return replace(new, pose=pose)


def _waypoint_motions(study: Study, change: _Change) -> dict[str, Floats]:
    """Of its own waypoints, and of those at which it is handled elsewhere, or something that is stacked on it there."""
    name, (low, high) = change.old.name, change.growth
    is_owner = name in followers_of(study, change.old)
    own = {each.name: each.pose[:3, 3] for each in study.waypoints if is_owner and each.moves_with == name}
    following = {each.name for each in study.waypoints if each.moves_with in followers_of(study, change.old)}
    is_part = any(each.part.name == name for each in handlings(study))
    a_point = Solid.sphere("point", _APART, np.eye(4))
    shifts = {
        waypoint: np.append((low + high)[:2] / 2, high[2]) if is_part else change.shift_over(point, a_point)
        for waypoint, point in own.items()
    }

    raised = {name}  # Each has its top higher by the change of height, once it has been put down.
    for handling in handlings(study):
        part = handling.part
        if handling.is_release and part.name != name:
            is_raised = not raised.isdisjoint(solids_under(handling.cell, part))
            raised = raised | {part.name} if is_raised else raised - {part.name}
        if part.name in raised:
            shifts |= dict.fromkeys(set(handling.waypoints) - following, UP * (high[2] - low[2]))
        if handling.is_release and not is_part:
            shifts |= dict.fromkeys(own.keys() & handling.waypoints, change.shift_over(foot_of(part), part))
    return {waypoint: _shift(shift) for waypoint, shift in shifts.items() if np.abs(shift).max() > 1e-12}


def _with_riders_kept_on(study: Study, change: _Change) -> Study:
    """Those that stay in place come first, so that those that slide in can keep clear of them."""
    riders = [each for each in study.cell.solids if each.moves_with == change.old.name != each.name]
    shifts = {rider: change.shift_over(foot_of(rider), rider) for rider in riders}
    settled: list[Solid] = []
    for rider in sorted(riders, key=lambda each: float(np.linalg.norm(shifts[each][:2]))):
        moved = replace(rider, pose=_shift(shifts[rider]) @ rider.pose)
        if np.abs(shifts[rider][:2]).max() > _APART:
            moved = _at_a_free_place(moved, change.new, settled)
        settled.append(moved)
        if np.abs(shift := (moved.pose - rider.pose)[:3, 3]).max() > 1e-12:
            study = with_followers_moved(replaced(study, Ref.to(rider), moved), rider, _shift(shift))
    return study


def _at_a_free_place(rider: Solid, support: Solid, others: list[Solid]) -> Solid:
    """The first on the way across the support."""
    foot = foot_of(rider)
    inwards = (centre_of(support) - foot) * [1, 1, 0]
    for place in foot + _SLIDES[:, None] * inwards:
        there = stood_on(rider, place)
        if not any(_overlap(there, other) for other in others) and is_on(support, place, UP):
            return there
    raise InputError(f"“{support.name}” would have no room for “{rider.name}”; move that off it first")


def _overlap(one: Solid, other: Solid) -> bool:
    """Of the boxes round them."""
    (low, high), (other_low, other_high) = bounds_of(one), bounds_of(other)
    return bool((np.minimum(high, other_high) - np.maximum(low, other_low) > _APART).all())


def _with_base_kept_on(study: Study, before: Study, change: _Change) -> Study:
    """It goes with the face that it is on, or with its stand if that moves with the solid."""
    stand = stand_of_base(before)
    now = stand and Ref.to(stand).find(study)
    if not (stand and now) or now is stand:
        return study
    foot, normal = foot_of_base(before)
    shift = (now.pose - stand.pose)[:3, 3]
    if stand is change.old:
        shift = change.kept_on(foot, normal, Solid.box("foot", [_FOOT * study.arm.size] * 3, now.pose)) - foot
    return base_edits.with_base(study, _shift(shift) @ study.arm.base) if np.abs(shift).max() > 1e-12 else study


def _shift(vector: ArrayLike) -> Floats:
    return pose_from_rpy(vector, [0, 0, 0])
