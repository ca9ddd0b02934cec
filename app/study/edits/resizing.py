"""Resizing a solid. What stands on it stays on it, and the steps that handle it still fit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from app.study.edits import base_edits
from app.study.edits.cell_edits import replaced
from app.study.edits.followers import followers_of, with_each_moved, with_followers_moved
from app.study.footing import footing
from app.study.handlings import handlings
from app.study.standing import face_under, foot_of_base, is_on, is_standing, solids_under, stand_of_base
from app.study.things import Ref, Snap
from app.study.values import Study
from core import InputError, Solid
from core.arrays import Floats
from core.model.kinematics.poses import pose_from_rpy
from core.model.solid import UP, bounds_of, centre_of, extent_along, resized, stood_on

_FOOT = 0.12  # About how wide a base is, in arm sizes.
_SLIDES = np.linspace(0, 2, 201)  # Of the way to the middle, in the search for a free place.
_STILL, _APART, _NEAR = 1e-12, 1e-6, 1e-3  # In metres.


def with_size(study: Study, solid: Solid, size: Floats, held: Floats | None = None) -> Study:
    """`held` is the outward normal of a side that stays where it is. One that stands stays standing.

    What moves with it goes with the face that it is on, and slides in if that would no longer be under it.
    If it is a part, the steps that pick it keep to the middle of its top, and those that place it still put its foot
    where they did.

    Raises:
        InputError: there would be no room for what stands on it.
    """
    change = _Change(solid, _resized(study, solid, size, held))
    edited = _with_base_kept_on(replaced(study, Ref.to(solid), change.new), study, change)
    if solid.name not in followers_of(study, solid):
        return with_each_moved(edited, _waypoint_motions(study, change, []))
    stand = stand_of_base(study)
    taken = [stood_on(_base_in(edited), *foot_of_base(edited))] if stand is solid else []
    riders = [each for each in study.cell.solids if each.moves_with == solid.name != each.name]
    kept = _kept_apart(change, riders, taken)
    picked = {each.part.name for each in handlings(study)}
    taken += [each for each in kept.values() if each.name not in picked]
    edited = with_each_moved(edited, _waypoint_motions(study, change, taken))
    for rider, moved in kept.items():
        if np.abs(shift := (moved.pose - rider.pose)[:3, 3]).max() > _STILL:
            edited = with_followers_moved(replaced(edited, Ref.to(rider), moved), rider, _shift(shift))
            if stand and stand.name in followers_of(study, rider):
                edited = base_edits.with_base(edited, _shift(shift) @ edited.arm.base)
    return edited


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

    def moved(self, thing: Solid, others: Sequence[Solid] = ()) -> Solid:
        """A thing that is on one of its faces, or straight out from one. If it must slide, it keeps clear of `others`.

        One that touches a curved side goes with that, and any other with the top.
        """
        place = face_under(self.old, thing)
        if place is None:
            centre = centre_of(thing)
            nearest = np.clip(centre, *bounds_of(self.old))
            is_beside = _overlap(thing, self.old, -_NEAR)
            return _shifted(thing, self.stretched(nearest) - nearest if is_beside else UP * self.growth[1, 2])
        foot = self.kept_on(place.point, place.normal, thing)
        shift = foot - place.point
        if np.linalg.norm(np.cross(shift, place.normal)) <= _APART:
            return _shifted(thing, shift)
        inwards = centre_of(self.new) - foot
        for slide in _SLIDES[:, None] * (inwards - place.normal * (inwards @ place.normal)):
            there = _shifted(thing, shift + slide)
            if not any(_overlap(there, other) for other in others) and is_on(self.new, foot + slide, place.normal):
                return there
        raise InputError(f"“{self.new.name}” would have no room for “{thing.name}”; move that off it first")


def _resized(study: Study, solid: Solid, size: Floats, held: Floats | None) -> Solid:
    new = resized(solid, size)
    pose = new.pose.copy()
    if held is not None:
        before, after = (centre_of(each) @ held + extent_along(each, held) for each in (solid, new))
        pose[:3, 3] += held * (before - after)
    if is_standing(study, solid):
        pose[2, 3] += bounds_of(solid)[0, 2] - bounds_of(replace(new, pose=pose))[0, 2]
    return replace(new, pose=pose)


def _kept_apart(change: _Change, things: Sequence[Solid], others: Sequence[Solid]) -> dict[Solid, Solid]:
    """Each as it was and as it is. Those that need slide least come first, so that the rest can keep clear of them."""
    kept: dict[Solid, Solid] = {}
    for thing in sorted(things, key=lambda each: float(np.linalg.norm(change.moved(each).pose - each.pose))):
        kept[thing] = change.moved(thing, [*others, *kept.values()])
    return kept


def _waypoint_motions(study: Study, change: _Change, taken: Sequence[Solid]) -> dict[str, Floats]:
    """Of its own waypoints, and of those at which it is handled elsewhere, or something that is stacked on it there."""
    name, (low, high) = change.old.name, change.growth
    owners = followers_of(study, change.old)
    own = [each for each in study.waypoints if name in owners and each.moves_with == name]
    if any(each.part.name == name for each in handlings(study)):
        shifts = {each.name: np.append((low + high)[:2] / 2, high[2]) for each in own}
    else:
        points = (Solid.sphere(each.name, _APART, each.pose) for each in own)
        shifts = {point.name: (change.moved(point).pose - point.pose)[:3, 3] for point in points}
        shifts |= _shifts_of_places(study, change, set(shifts), taken)

    following = {each.name for each in study.waypoints if each.moves_with in owners}
    raised = {name}  # Each has its top higher by the change of height, once it has been put down.
    for handling in handlings(study):
        part = handling.part
        if handling.is_release and part.name != name:
            is_raised = not raised.isdisjoint(solids_under(handling.cell, part))
            raised = raised | {part.name} if is_raised else raised - {part.name}
        if part.name in raised:
            shifts |= dict.fromkeys(set(handling.waypoints) - following, UP * (high[2] - low[2]))
    return {waypoint: _shift(shift) for waypoint, shift in shifts.items() if np.abs(shift).max() > _STILL}


def _shifts_of_places(study: Study, change: _Change, own: set[str], taken: Sequence[Solid]) -> dict[str, Floats]:
    """Of its `own` waypoints at which parts are put on it, stacked on those, or taken up again."""
    on_it = [each for each in handlings(study) if own.intersection(each.waypoints[:1])]
    firsts = {each.waypoints[0]: each for each in reversed(on_it) if each.is_release}
    lowest = [each.part for each in firsts.values() if change.old.name in solids_under(each.cell, each.part)]
    kept = _kept_apart(change, lowest, taken)
    of_parts: dict[str, Floats] = {}
    shifts: dict[str, Floats] = {}
    for part, cell, is_release, waypoints in on_it:
        if part in kept:
            of_parts[part.name] = (kept[part].pose - part.pose)[:3, 3]
        elif is_release and (under := of_parts.keys() & solids_under(cell, part)):
            of_parts[part.name] = of_parts[min(under)]
        if part.name in of_parts:
            shifts = dict.fromkeys(own.intersection(waypoints), of_parts[part.name]) | shifts
    return shifts


def _overlap(one: Solid, other: Solid, depth: float = _APART) -> bool:
    """Of the boxes round them."""
    (low, high), (other_low, other_high) = bounds_of(one), bounds_of(other)
    return bool((np.minimum(high, other_high) - np.maximum(low, other_low) > depth).all())


def _with_base_kept_on(study: Study, before: Study, change: _Change) -> Study:
    """It goes with the face that it is on."""
    if stand_of_base(before) is not change.old:
        return study
    foot, normal = foot_of_base(before)
    shift = change.kept_on(foot, normal, replace(_base_in(before), pose=change.new.pose)) - foot
    return base_edits.with_base(study, _shift(shift) @ study.arm.base) if np.abs(shift).max() > _STILL else study


def _base_in(study: Study) -> Solid:
    """A cube of about its size."""
    return Solid.box("base", [_FOOT * study.arm.size] * 3, np.eye(4))


def _shifted(solid: Solid, vector: Floats) -> Solid:
    return replace(solid, pose=_shift(vector) @ solid.pose)


def _shift(vector: ArrayLike) -> Floats:
    return pose_from_rpy(vector, [0, 0, 0])
