"""A planned move as a trapezoid of speed, for a controller that has no other profile.

With f the fraction of the way, a trapezoid that covers 1 in T at a top speed v has ramps of

    tb = T - 1/v,    where v is at most 2/T

v is the plan's own top speed, so it is within every cap on speed. No profile with that top speed needs less
acceleration to cover the way in T, so it is within a cap on acceleration too. But on a curved path it may be fast where
the plan slowed down for a joint. It is then stretched until the joints can follow.
"""

from collections.abc import Callable

import numpy as np

from core import tolerances
from core.arrays import Floats
from core.model.arm import Arm
from core.model.kinematics.poses import distances
from core.motion.move import Move
from core.motion.profiles.lspb import USUAL_SHARE, Lspb
from core.motion.timing.constraints import Bounds, limits_of

_POINTS = 512
_EVEN = 1e-4  # The most that f and the path's own parameter differ, unless an end is eased.
_ROUNDING = 1 + 1e-6


def has_end_speeds(move: Move) -> bool:
    return bool(np.abs(move.sample([0, move.duration])[1]).max() > 1e-9)


def joint_trapezoid(move: Move) -> Lspb:
    """For a moveJ."""
    if move.blend_time:
        return Lspb(move.duration, move.blend_time)
    start, end = move.sample([0, move.duration])[0]
    fractions = np.linspace(0, 1, _POINTS)
    travel = np.abs(end - start).max()
    return _fitted(move, fractions, start + fractions[:, None] * (end - start), lambda _, qd: np.abs(qd) / travel)


def tool_trapezoid(move: Move) -> Lspb:
    """For a moveL or a moveC. The way is measured by the tool point, or by the tool's turn if the point stays still."""
    assert move.timed_path
    arm, knots = move.arm, move.timed_path.knots
    each = _POINTS // len(knots) + 4
    s = np.interp(np.arange((len(knots) - 1) * each + 1) / each, np.arange(len(knots)), knots)
    postures = move.timed_path.path(s)[0]
    poses = arm.fk(postures)
    shifts, turns = distances(poses[:-1], poses[1:])
    is_moving = shifts.sum() > 100 * tolerances.PATH
    steps, rows = (shifts, slice(0, 3)) if is_moving else (turns, slice(3, 6))
    fractions = np.append(0, np.cumsum(steps)) / steps.sum()
    if move.blend_time and np.abs(fractions - s).max() < _EVEN:
        return Lspb(move.duration, move.blend_time)

    def rates(q: Floats, qd: Floats) -> Floats:
        return np.linalg.norm(np.einsum("kij,kj->ki", arm.jacobian(q)[:, rows], qd), axis=1) / steps.sum()  # type: ignore[no-any-return]

    trapezoid = _fitted(move, fractions, postures, rates)
    # On an arc, a trapezoid is at its fastest while it is still speeding up, which the plan may not have been.
    speed = 1 / (trapezoid.duration - trapezoid.blend_time)
    caps = move.timed_path.caps
    stretch = float(Bounds(whole=caps.whole, bend=caps.bend).stretches(speed, speed / trapezoid.blend_time))
    return trapezoid if stretch < _ROUNDING else Lspb(trapezoid.duration * stretch, trapezoid.blend_time * stretch)


def _fitted(move: Move, fractions: Floats, postures: Floats, rates: Callable[[Floats, Floats], Floats]) -> Lspb:
    """The path has these `postures` at these `fractions`. `rates` gives df/dt from the joints and their velocities."""
    seconds = move.duration
    top_speed = float(rates(*move.sample(np.linspace(0, seconds, _POINTS + 1))[:2]).max()) / _ROUNDING
    ramp = seconds * USUAL_SHARE if has_end_speeds(move) else seconds - 1 / min(top_speed, 2 / seconds)
    times = _times_at(fractions, Lspb(seconds, ramp))
    stretch = max(1 / (seconds - ramp) / top_speed, _stretch_for_joints(move.arm, times, postures))
    return Lspb(seconds, ramp) if stretch < _ROUNDING else Lspb(seconds * stretch, ramp * stretch)


def _times_at(fractions: Floats, trapezoid: Lspb) -> Floats:
    """f = a t²/2 in a ramp, and v (t - tb/2) in the cruise. The second half is the mirror image of the first."""
    seconds, ramp = trapezoid.duration, trapezoid.blend_time
    v = 1 / (seconds - ramp)
    from_an_end = np.minimum(fractions, 1 - fractions).clip(0)
    taken = np.where(from_an_end < v * ramp / 2, np.sqrt(2 * from_an_end * ramp / v), from_an_end / v + ramp / 2)
    return np.where(fractions <= 0.5, taken, seconds - taken)  # type: ignore[no-any-return]


def _stretch_for_joints(arm: Arm, times: Floats, postures: Floats) -> float:
    """The motion is taken as a path whose parameter is its time, so ṡ = 1 and s̈ = 0. Its rates are differences."""
    is_later = np.append(True, np.diff(times) > 1e-6 * times[-1])
    times, postures = times[is_later], postures[is_later]
    qd = np.diff(postures, axis=0) / np.diff(times)[:, None]
    qdd = np.diff(qd, axis=0) / (times[2:] - times[:-2])[:, None] * 2
    faster = np.where(np.abs(qd[1:]) > np.abs(qd[:-1]), qd[1:], qd[:-1])
    terms = limits_of(arm).terms(times[1:-1], (postures[1:-1], faster, qdd))
    return float(terms.stretches(np.ones(len(qdd)), np.zeros(len(qdd))).max())
