"""The continuous solution along a polyline, at so many places that the joints may run straight between them."""

from typing import NamedTuple

import numpy as np

from core import tolerances
from core.arrays import Floats, Indices
from core.errors import MotionError
from core.ik.families import solver_for
from core.ik.numerical.task_priority import position_first
from core.ik.task import task_for
from core.ik.turns import gaps, unwrapped
from core.model.arm import Arm, travel_scales
from core.motion import diagnosis
from core.motion.joint_path import Closest, closest, follow, ways_out
from core.motion.paths import Line
from core.motion.polyline import refusals
from core.motion.polyline.poses import Polyline
from core.motion.polyline.tube import Tube, errors

STRAY = 0.02
"""Of the tube: how far the tool may stray when the joints run straight from one posture to the next."""

_LONGEST_SHIFT = 0.01  # Between the places that are solved first, in arm sizes.
_LONGEST_STEP = 0.1  # Of a joint, in radians or arm sizes. More than this is looked into.
_FEWEST_AT_ONCE, _MOST_AT_ONCE = 16, 2048
_MOST_HALVINGS = 24


class Postures(NamedTuple):
    """`q`, shape (K, n), at places that never fall."""

    places: Floats
    q: Floats


def postures_along(tube: Tube, polyline: Polyline, q_start: Floats) -> Postures:
    """The first is `q_start`, at the place 0. The last that has a pose's place solves that pose."""
    arm = tube.arm
    exact = _marched(arm, polyline, q_start)
    postures = Postures(np.append(0, exact.places), np.vstack([q_start, exact.q]))
    # Only an arm that sets its own orientations may have far to turn before it is at the first pose.
    return _filled_in(tube, polyline, postures, first=0 if _sets_its_orientation(arm) else 1)


def held(arm: Arm, poses: Floats, near: Floats) -> tuple[Floats, Floats]:
    """The poses as a path holds them, and a guess at each solution.

    An arm whose task sets its own orientations takes those of its closed form, on the branch that is nearest.
    """
    closed = solver_for(arm).closed_form
    if closed is None or not _sets_its_orientation(arm):
        return poses, near
    roots = unwrapped(arm, closed.solve(poses, near).q, near[:, None])
    guesses = roots[np.arange(len(poses)), np.abs(roots - near[:, None]).sum(axis=2).argmin(axis=1)]
    taken = poses.copy()
    taken[:, :3, :3] = closed.arm.fk(guesses)[:, :3, :3]
    return taken, guesses


def _sets_its_orientation(arm: Arm) -> bool:
    task = task_for(arm)
    return task.angle_names is not None and task.counts_orientation and not task.needs_orientation


def _solved(arm: Arm, poses: Floats, near: Floats, branch: Indices | None = None) -> Closest:
    poses, guesses = held(arm, poses, near)
    if not _sets_its_orientation(arm):
        return closest(arm, poses, guesses, branch)
    q = guesses.copy()
    reaches = np.linalg.norm((arm.fk(q) - poses)[:, :3, 3], axis=1) <= tolerances.REACH * arm.size
    if (off := ~reaches).any():
        q[off], reaches[off] = position_first(arm, poses[off], q[off], bounded=False)
        reaches &= gaps(arm, q, guesses) <= tolerances.ORIENTATION
    return Closest(q, reaches, np.zeros(len(q), bool), np.zeros(len(q), int))


def _marched(arm: Arm, polyline: Polyline, q_start: Floats) -> Postures:
    """Many short steps are solved at once, for as long as they stay continuous. A hard one is followed as a moveL."""
    solver = solver_for(arm).follower
    steps = polyline.steps_to_each(_LONGEST_SHIFT * arm.size)
    numbers = np.arange(len(steps), dtype=float)
    most = _MOST_AT_ONCE if solver.lookahead is None else 4 * _FEWEST_AT_ONCE
    parts = []
    place, q, branch = 0.0, q_start, np.array([-1])
    done, count = 0, 0
    while done <= steps[-1]:
        refusals.require_few_knots(done)
        at_once = min(max(2 * count, _FEWEST_AT_ONCE), most)
        ahead = np.interp(np.arange(done, min(done + at_once, steps[-1] + 1)), steps, numbers)
        found = _solved(arm, polyline.at(ahead), np.tile(q, (len(ahead), 1)), branch)
        good = found.reaches & (_sizes(arm, np.diff(found.q, axis=0, prepend=q[None])) <= _LONGEST_STEP)
        good[1:] &= ~found.free[1:]  # A free joint needs the close guess that only the first has.
        if solver.lookahead is not None:  # So does a search.
            good[1:] &= _sizes(arm, found.q[1:] - q) <= _LONGEST_STEP
        count = len(good) if good.all() else int(good.argmin())
        if count:
            part, branch = Postures(ahead[:count], found.q[:count]), found.branch[count - 1 : count]
        else:
            part, branch = _as_a_line(arm, polyline, q, place, float(ahead[0])), np.array([-1])
        refusals.require_limits(arm, polyline, np.append(place, part.places), np.vstack([q, part.q]))
        parts.append(part)
        place, q = float(part.places[-1]), part.q[-1]
        done += max(count, 1)
    return Postures(np.concatenate([part.places for part in parts]), np.vstack([part.q for part in parts]))


def _as_a_line(arm: Arm, polyline: Polyline, q: Floats, first: float, last: float) -> Postures:
    """From the posture `q`, which is at the place `first` and is left out."""
    end = held(arm, polyline.at(np.array([last])), q[None])[0][0]
    line = Line(arm.fk(q), end).for_arm(arm, q)
    failures = []
    for branch in ways_out(arm, line, q):
        trace = follow(arm, line, q, branch)
        try:
            diagnosis.require_clear(arm, line, trace, trace.s, trace.q)
        except MotionError as error:
            share = error.fraction or 0.0
            place = first + max(share, tolerances.PATH) * (last - first)
            there = trace.q[np.abs(trace.s - share).argmin()]
            failures.append(refusals.stopped(arm, polyline, place, there, error.cause, error.joint or 0))
        else:
            return Postures(np.interp(trace.s[1:], [0, 1], [first, last]), trace.q[1:])
    raise failures[0]


def _filled_in(tube: Tube, polyline: Polyline, postures: Postures, first: int) -> Postures:
    """Each step from the `first` is halved while the tool strays at its middle."""
    arm = tube.arm
    places, q = postures
    reached = tube.reached(q)
    steps = np.arange(first, len(q) - 1)
    for halvings in range(_MOST_HALVINGS + 1):
        if not len(steps):
            break
        guesses = (q[steps] + q[steps + 1]) / 2
        is_astray = errors(tube.reached(guesses) - (reached[steps] + reached[steps + 1]) / 2) > STRAY
        steps, guesses = steps[is_astray], guesses[is_astray]
        if not len(steps):
            break
        refusals.require_few_knots(len(q) + len(steps))
        middles = (places[steps] + places[steps + 1]) / 2
        chunks = (slice(i, i + _MOST_AT_ONCE) for i in range(0, len(steps), _MOST_AT_ONCE))
        found = [_middles(arm, polyline.at(middles[rows]), guesses[rows]) for rows in chunks]
        solved = np.vstack([each.q for each in found])
        reaches = np.concatenate([each.reaches for each in found])
        is_stuck = ~reaches | (_sizes(arm, solved - guesses) > _LONGEST_STEP) | (halvings == _MOST_HALVINGS)
        for i in np.flatnonzero(is_stuck)[:1].tolist():
            step = steps[i]
            _as_a_line(
                arm, polyline, q[step], float(places[step]), float(places[step + 1])
            )  # It knows the causes best.
            joint = int(np.abs(solved[i] - guesses[i]).argmax())
            raise refusals.stopped(arm, polyline, float(middles[i]), guesses[i], "singularity", joint)
        places = np.insert(places, steps + 1, middles)
        q = np.insert(q, steps + 1, solved, axis=0)
        reached = np.insert(reached, steps + 1, tube.reached(solved), axis=0)
        steps = ((steps + np.arange(len(steps)))[:, None] + [0, 1]).ravel()
    refusals.require_limits(arm, polyline, places, q)
    return Postures(places, q)


def _middles(arm: Arm, poses: Floats, guesses: Floats) -> Closest:
    """An arm that sets its own orientations keeps those that it has on its way between two solutions."""
    if _sets_its_orientation(arm):
        poses[:, :3, :3] = arm.fk(guesses)[:, :3, :3]
    return _solved(arm, poses, guesses)


def _sizes(arm: Arm, change: Floats) -> Floats:
    return (np.abs(change) / travel_scales(arm)).max(axis=1)  # type: ignore[no-any-return]
