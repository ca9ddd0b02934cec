"""Planning a program, step by step."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from core.arrays import Floats
from core.errors import InputError, MotionError
from core.ik.turns import unwrapped
from core.memo import Memo
from core.messages import Gap, Message
from core.model.arm import Arm, tool_points
from core.model.cell import EMPTY, Cell, Pairs, as_cell
from core.motion.move import Move, still
from core.motion.profiles import PROFILES
from core.motion.timing.request import require_within_limits
from core.program.blending import blend_run
from core.program.corner import Corner, rounded
from core.program.grips import exempt_from_clearance
from core.program.instructions import Action, MoveTo, Named, Wait
from core.program.notes import notes_by_step
from core.program.repeats import Played, unrolled
from core.program.steps import Step, instruction_of
from core.program.taught_branches import on_taught_branches
from core.program.trajectory import Fault, Segment, Trajectory
from core.program.waypoint import Waypoint, check_together, moved_to, posture_at
from core.program.whole_turns import Visit, at_posture, reached_at, with_taught_turns

_MOST_NAMES_LISTED = 10
_SAME_PLACE = 1e-4


def plan_program(
    arm: Arm, waypoints: Sequence[Waypoint], steps: Sequence[Step], cell: Cell | None = None
) -> Trajectory:
    """Plan the steps as one motion. It starts at the waypoint of the first move, or at home if there is none.

    A step that cannot be made is not raised. It is the result's `fault`, and the steps before it still play.
    `cell` has the parts to grip and the frames to shift. Contact is no fault; `find_collisions` looks for that.

    Raises:
        InputError: a step names no waypoint, two waypoints share a name, or one is for another count of joints.
    """
    return Planner().plan(arm, list(waypoints), list(steps), cell=as_cell(cell))


class Planner:
    """Plans programs, and remembers the last one's moves, so that an edit replans only what it changed."""

    def __init__(self) -> None:
        self._memo = Memo()

    def plan(
        self,
        arm: Arm,
        waypoints: Sequence[Waypoint],
        steps: Sequence[Step],
        go_on: Callable[[], bool] = lambda: True,
        cell: Cell = EMPTY,
    ) -> Trajectory:
        """Planning stops early if `go_on` says so."""
        named = by_name(arm, waypoints, steps)
        played, bad_repeat = unrolled(steps, cell)
        fault = Fault(bad_repeat.number, bad_repeat.with_traceback(None)) if bad_repeat else None
        first = next((each for each in played if isinstance(each.action, MoveTo)), None)
        start, segments, now = arm.home, list[Segment](), first
        places: Named = {}
        all_places, about_turns = self._all_places(arm, played, named, go_on)
        try:
            if first and isinstance(first.action, MoveTo):
                places = next(each for each in all_places if each)
                start = posture_at(arm, places[first.action.to])
            require_within_limits(arm, start, 0.0)
            rest = Segment(Wait(0.0), still(arm, start, 0.0), start, cell=cell)
            for now, following, places in zip(played, [*played[1:], None], all_places, strict=False):
                if not go_on():
                    break
                last = segments[-1] if segments else rest
                if now is first and np.array_equal(last.end, start):
                    segment = replace(rest, action=now.action, cell=last.cell)
                else:
                    out = _blend_between(now.action, following.action if following else None)
                    segment = self._segment(arm, last, now.action, places, out)
                segments.append(replace(segment, number=now.number, passes=now.passes, places=places))
        except MotionError as error:
            if now and any(now.passes):
                error.args = (f"On pass {', '.join(str(k + 1) for k in now.passes)}: " + error.message,)
            fault = Fault(now.number if now else 0, error.with_traceback(None))
        else:
            places = {}
        about_blends: dict[int, str] = {}
        if go_on():
            segments, about_blends = self._blended(
                arm, self._with_clearance_exemptions(arm, cell, segments), is_whole=fault is None
            )
        notes = notes_by_step(arm, segments, self._memo, about_turns, about_blends)
        self._memo.end_job(is_whole=go_on())
        return Trajectory(steps, segments, fault, still(arm, start, 0.0), notes, waypoints, cell, places)

    def _all_places(
        self, arm: Arm, played: list[Played], named: Named, go_on: Callable[[], bool]
    ) -> tuple[list[Named], dict[int, str]]:
        """Each step's waypoints, on the whole turns that keep the taught motion; and notes, by the step's place.

        They stop at the first that is out of reach.
        """
        all_places: list[Named] = []
        visits: dict[int, Visit] = {}
        moves = [each.action for each in played if isinstance(each.action, MoveTo)]
        check_together(arm, named.values())
        sought = on_taught_branches(arm, named, moves, go_on=go_on)
        for i, each in enumerate(played):
            all_places.append(self._places(arm, each, sought))
            if not isinstance(each.action, MoveTo):
                continue
            name = each.action.to
            waypoint = all_places[i][name]
            reached = self._memo(reached_at, arm, waypoint)
            if reached is None or not go_on():
                break
            visits[i] = Visit(each.action, named[name].q, reached)
        postures, notes = with_taught_turns(arm, list(visits.values()))
        for (i, visit), q in zip(visits.items(), postures, strict=True):
            waypoint = all_places[i][visit.move.to]
            turned = self._memo(_at_posture, waypoint, q.tobytes())
            all_places[i] = {**all_places[i], visit.move.to: turned}
        return all_places, {i: notes[k] for k, i in enumerate(visits) if k in notes}

    def _places(self, arm: Arm, played: Played, named: Named) -> Named:
        """The step's waypoints, as they are on this pass."""
        places = {name: named[name] for name in played.action.waypoint_names}
        for name, waypoint in places.items() if played.shifts else ():
            if ((pose := played.shifted(waypoint)) != waypoint.pose).any():
                places[name] = self._memo(_moved_to, arm, waypoint, pose.tobytes())
        return places

    def _segment(self, arm: Arm, last: Segment, action: Action, named: Named, out: float) -> Segment:
        """`out` is the radius of the blend at its end."""
        start = last.end.tobytes()
        into = _blend_between(last.action, action) if last.move.duration else 0.0
        move, end, length = self._memo(_planned, arm, start, action, *named.values())
        if into or out:
            _require_room(length, into, out)
        cell = last.cell if isinstance(action, MoveTo) else self._memo(_changed, arm, start, action, last.cell)
        return Segment(action, move, end, cell=cell)

    def _with_clearance_exemptions(self, arm: Arm, first: Cell, segments: list[Segment]) -> list[Segment]:
        exempt: Pairs = frozenset()
        for before, segment in zip([first, *(each.cell for each in segments)], segments, strict=False):
            if segment.cell is not before:
                holding = segment.cell if segment.cell.carried else before
                exempt |= self._memo(_exempt_at, arm, segment.end.tobytes(), holding)
        if not exempt:
            return segments
        return [replace(segment, cell=self._memo(_exempting, segment.cell, exempt)) for segment in segments]

    def _blended(self, arm: Arm, segments: list[Segment], is_whole: bool) -> tuple[list[Segment], dict[int, str]]:
        """Each run of moves with rounded corners is timed as one. Also the notes on blends, by step."""
        blended: list[Segment] = []
        notes: dict[int, str] = {}
        run: list[Segment] = []
        corners: list[Corner] = []
        for i, (segment, following) in enumerate(zip(segments, [*segments[1:], None], strict=False)):
            run.append(segment)
            radius = segment.action.blend if isinstance(segment.action, MoveTo) else 0.0
            first = segment.move.timed_path
            second = following.move.timed_path if following and isinstance(following.action, MoveTo) else None
            if radius and first and second:
                if corner := self._memo(rounded, arm, first, second, radius):
                    corners.append(corner)
                    continue
                notes[i] = "No blend fits here within the joints' limits, so the arm stops."
            elif radius and (following or is_whole):
                notes[i] = "Its blend is not used: a blend needs a move before it and a move after it."
            timed, about = self._timed(run, corners) if corners else (run, {})
            notes |= {len(blended) + k: note for k, note in about.items()}
            blended += timed
            run, corners = [], []
        return blended, notes

    def _timed(self, run: list[Segment], corners: list[Corner]) -> tuple[list[Segment], dict[int, str]]:
        moves = [segment.move for segment in run]
        timed = blend_run(moves, corners, self._memo)
        if sum(each.duration for each in timed) > sum(move.duration for move in moves):
            return run, {0: "Blending would take longer than stopping here, so the arm stops."}
        notes = {
            k: "The S-curve's jerk limit does not hold through a blend."
            for k, segment in enumerate(run)
            if isinstance(segment.action, MoveTo) and PROFILES[segment.action.profile].limits_jerk
        }
        notes |= {k: each.note for k, each in enumerate(timed) if each.note}
        return [replace(segment, blended=each) for segment, each in zip(run, timed, strict=True)], notes


# The memo cannot take an array as a key, so these take its bytes.


def _at_posture(waypoint: Waypoint, q: bytes) -> Waypoint:
    return at_posture(waypoint, np.frombuffer(q))


def _moved_to(arm: Arm, waypoint: Waypoint, pose: bytes) -> Waypoint:
    return moved_to(arm, waypoint, np.frombuffer(pose).reshape(4, 4))


def _planned(arm: Arm, start: bytes, action: Action, *waypoints: Waypoint) -> tuple[Move, Floats, float]:
    """The move, the posture that it ends in, and how far the tool point then is from where it was."""
    q = np.frombuffer(start)
    named = {waypoint.name: waypoint for waypoint in waypoints}
    try:
        move = action.plan(arm, q, named)
    except InputError as error:
        raise MotionError(f"{str(error).capitalize()}.", "path") from None
    end = end_of(move, named[action.to].q if isinstance(action, MoveTo) else q)
    first, last = tool_points(arm, np.array([q, end]))
    return move, end, math.dist(first, last)


def _changed(arm: Arm, q: bytes, action: Action, cell: Cell) -> Cell:
    return action.changed(arm, arm.fk(np.frombuffer(q)), cell)


def end_of(move: Move, wanted: Floats) -> Floats:
    """Where a move ends, without its rounding error if that is `wanted` on some turn."""
    exact = unwrapped(move.arm, wanted, move.end)
    return exact if np.abs(exact - move.end).max() < 1e-9 else move.end


def by_name(arm: Arm, waypoints: Sequence[Waypoint], steps: Sequence[Step]) -> Named:
    """The waypoints, once they and the steps are known to belong together."""
    named: dict[str, Waypoint] = {}
    for waypoint in waypoints:
        if not isinstance(waypoint, Waypoint):
            raise InputError(f"each waypoint must be a Waypoint, not {type(waypoint).__name__}")
        if waypoint.name in named:
            raise InputError(f"two waypoints are called {waypoint.name!r}")
        arm.posture(waypoint.q, f"waypoint {waypoint.name!r}")
        named[waypoint.name] = waypoint
    for number, step in enumerate(steps, 1):
        if not isinstance(step, Step):
            raise InputError(f"step {number} must be a Step, not {type(step).__name__}")
        for name in instruction_of(step).waypoint_names:
            if name not in named:
                known = ", ".join(list(named)[:_MOST_NAMES_LISTED]) + (", …" if len(named) > _MOST_NAMES_LISTED else "")
                raise InputError(f"step {number} needs a waypoint called {name!r}; those given are: {known or 'none'}")
    return named


def _blend_between(first: Action, second: Action | None) -> float:
    """Its radius. Only two moves to waypoints have a corner to round."""
    return first.blend if isinstance(first, MoveTo) and isinstance(second, MoveTo) else 0.0


def _exempt_at(arm: Arm, q: bytes, cell: Cell) -> Pairs:
    return frozenset(exempt_from_clearance(arm, np.frombuffer(q), cell))


def _exempting(cell: Cell, pairs: Pairs) -> Cell:
    return replace(cell, snug=pairs)


def _require_room(length: float, into: float, out: float) -> None:
    if into + out < length:
        return
    if length < _SAME_PLACE:
        remedy = "Clear the blend at each end of this step."
        raise MotionError(
            f"The tool point does not move here, so there is no room for a blend. {remedy}", "blend", span=(0.0, 1.0)
        )
    first, last = Gap(into, "length"), Gap(out, "length")
    if into and out:
        problem = Message("The blends at its two ends, of ", first, " and ", last, ", overlap")
    else:
        end = "start" if into else "end"
        problem = Message("The blend of ", first if into else last, f" at its {end} reaches past its other end")
    remedy = " apart. The radii must add up to less than that."
    message = Message(problem, ": the ends are only ", Gap(length, "length"), remedy)
    raise MotionError(message, "blend", span=(0.0, 1.0))
