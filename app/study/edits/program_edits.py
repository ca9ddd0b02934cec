"""Edits to a program. Each gives a new study, or raises with the reason why not."""

import itertools
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

import core
from app.study.values import MOST_STEPS, Study
from core import Step, Waypoint
from core.arrays import Floats
from core.ik.selection import Branch
from core.program.instructions import MOVES_TO, STEP_KINDS, Action, MoveC, MoveL
from core.program.other_branches import on_usable_branches
from core.program.repeats import repeat_ends
from core.program.steps import instruction_of, is_move
from core.program.whole_turns import reached_at, retaught_waypoints

T = TypeVar("T")
LONGEST_NAME = 80
USUAL_WAIT, _TO_GRIP = 1.0, 0.3
_CAPS = ("speed", "acceleration", "turn_speed")
_TOOL_SPEED = 0.25  # A new straight or circular move's, in m/s.


def settled(study: Study) -> Study:
    """After a change of base, tool or arm, its waypoints get the joints at which the program now reaches them.

    That is put off until one is taught or moved, so that changing the arm back loses nothing.
    """
    waypoints = retaught_waypoints(study.arm, study.waypoints, study.steps)
    return study if waypoints == study.waypoints else replace(study, waypoints=waypoints)


def taught(study: Study, q: Floats, at: int, moves_with: str = "", pose: Floats | None = None) -> Study:
    """A new waypoint, and at index `at` a step that goes to it as the move before it goes.

    A `pose` is one that is out of reach. Then `q` is only where the search for it will start.
    """
    study = with_new_waypoint(study, q, moves_with, pose)
    last = _last_move(study.steps[:at]) or Step("moveJ", "anywhere")
    kind = MoveL.kind if last.kind == MoveC.kind else last.kind
    return inserted(study, at, replace(last, kind=kind, to=study.waypoints[-1].name, via=""))


def with_new_waypoint(study: Study, q: Floats, moves_with: str = "", pose: Floats | None = None) -> Study:
    study = settled(study)
    names = {waypoint.name for waypoint in study.waypoints}
    name = next(f"P{i}" for i in itertools.count(len(names) + 1) if f"P{i}" not in names)
    waypoint = Waypoint.at(study.arm, name, q) if pose is None else Waypoint(name, pose, q)
    return with_waypoint_added(study, replace(waypoint, moves_with=moves_with))


def with_waypoint_added(study: Study, waypoint: Waypoint) -> Study:
    if len(study.waypoints) >= MOST_STEPS:
        raise core.InputError(f"a study holds at most {MOST_STEPS:,} waypoints")
    return replace(study, waypoints=(*study.waypoints, waypoint))


def with_single_move(study: Study, end: Floats) -> Study:
    """The moveJ from the present posture becomes the program's last steps."""
    study = settled(study)
    last = _last_move(study.steps)
    is_there = last and any(each.name == last.to and np.allclose(each.q, study.joints) for each in study.waypoints)
    move, rates = study.move, study.move.joint
    for q in [end] if is_there else [study.joints, end]:
        study = with_new_waypoint(study, q)
        step = Step("moveJ", study.waypoints[-1].name, "", move.profile, rates.speed, acceleration=rates.acceleration)
        study = inserted(study, len(study.steps), step)
    return study


def retaught(study: Study, index: int, q: Floats) -> Study:
    old = study.waypoints[index]
    return _with_waypoint(
        settled(study), index, replace(Waypoint.at(study.arm, old.name, q), moves_with=old.moves_with)
    )


def on_branch(study: Study, index: int, q: Floats) -> Study:
    """The same pose, reached as `q` reaches it."""
    waypoint = replace(study.waypoints[index], q=q, label=Branch.of(study.arm, q).label)
    return _with_waypoint(settled(study), index, waypoint)


def with_usable_branches(study: Study) -> Study:
    """The same study, if no other branch would bring a waypoint within the limits."""
    waypoints = on_usable_branches(study.arm, study.waypoints, study.steps)
    return study if waypoints == study.waypoints else replace(study, waypoints=waypoints)


def at_first_waypoint(study: Study) -> Study:
    """With the arm and the target where the program starts, if it has a move and the arm can get there."""
    first = next((step.to for step in study.steps if is_move(step)), None)
    waypoint = next((each for each in study.waypoints if each.name == first), None)
    q = reached_at(study.arm, waypoint) if waypoint else None
    if q is None or study.arm.outside_limits(q).any():
        return study
    return replace(study, joints=q, target=study.arm.fk(q), branch=Branch.of(study.arm, q))


def checked_name(text: str, kind: str, others: Collection[str]) -> str:
    name = " ".join(text.split())[:LONGEST_NAME]
    if not name:
        raise core.InputError(f"a {kind} needs a name")
    if name in others:
        raise core.InputError(f"there is already a {kind} called “{name}”")
    return name


def renamed(study: Study, index: int, text: str) -> Study:
    old = study.waypoints[index]
    name = checked_name(text, "waypoint", [other.name for other in study.waypoints if other is not old])
    new = {old.name: name}
    steps = tuple(
        replace(s, to=new.get(s.to, s.to), via=new.get(s.via, s.via)) if old.name in (s.to, s.via) else s
        for s in study.steps
    )
    return replace(_with_waypoint(study, index, replace(old, name=name)), steps=steps)


def without_waypoint(study: Study, index: int) -> Study:
    """The steps that use it go too."""
    name = study.waypoints[index].name
    steps = tuple(step for step in study.steps if name not in (step.to, step.via))
    return replace(study, waypoints=_put(study.waypoints, index), steps=steps)


def inserted(study: Study, index: int, *steps: Step) -> Study:
    if len(study.steps) + len(steps) > MOST_STEPS:
        raise core.InputError(f"a program holds at most {MOST_STEPS:,} steps")
    return replace(study, steps=(*study.steps[:index], *steps, *study.steps[index:]))


def with_step(study: Study, index: int, step: Step) -> Study:
    return replace(study, steps=_put(study.steps, index, step))


def with_field(study: Study, rows: Collection[int], shown: Step, key: str, value: Any) -> Study:
    """Typed into the form of the step `shown`, for all of `rows` to which it means the same.

    A move has a speed or a duration, so one clears the other.
    """

    def changed(step: Step) -> Step:
        kind = STEP_KINDS[step.kind]
        if key not in kind.own_fields() or is_move(step) != is_move(shown):
            return step
        if key in _CAPS and MOVES_TO[step.kind].guides_tool != MOVES_TO[shown.kind].guides_tool:
            return step
        duration = USUAL_WAIT if "duration" in kind.needed_fields() else None
        blank = {"blend": 0.0, "duration": duration, "shift": ()}.get(key)
        cleared = {"speed" if key == "duration" else "duration": None} if value and key in ("speed", "duration") else {}
        changes: dict[str, Any] = {key: value or blank, **cleared}
        return replace(step, **changes)

    return replace(study, steps=tuple(changed(step) if i in rows else step for i, step in enumerate(study.steps)))


def with_kind(study: Study, rows: Collection[int], name: str) -> Study:
    """Among several steps, only the moves become another kind of move."""
    for index in sorted(rows):
        step = study.steps[index]
        is_alike = len(rows) == 1 or is_move(step) == (name in MOVES_TO)
        if step.kind != name and is_alike and isinstance(instruction_of(step), Action):
            study = with_step(study, index, as_kind(study, step, name, index))
    return study


def without_steps(study: Study, rows: Collection[int]) -> Study:
    """A repeat and its end go together. The steps between them stay."""
    gone = {*rows, *(each for pair in repeat_ends(study.steps).items() if set(pair) & set(rows) for each in pair)}
    return replace(study, steps=tuple(step for i, step in enumerate(study.steps) if i not in gone))


def moved(study: Study, rows: Collection[int], to: int) -> Study:
    """They go together, so that the first of them is at index `to`."""
    rest = replace(study, steps=tuple(step for i, step in enumerate(study.steps) if i not in rows))
    return inserted(rest, to, *(study.steps[i] for i in sorted(rows)))


def repeated(study: Study, first: int, last: int) -> Study:
    """From one index to another, twice."""
    return inserted(inserted(study, last + 1, Step("end")), first, Step("repeat", count=2))


def as_kind(study: Study, step: Step | None, name: str, index: int) -> Step:
    """A step of the kind `name` for place `index`. It keeps what it can of `step`, and the rest is filled in."""
    if name not in MOVES_TO:
        usual = USUAL_WAIT if "duration" in STEP_KINDS[name].needed_fields() else _TO_GRIP
        return Step(name, duration=(step and step.duration) or usual)
    kind = MOVES_TO[name]
    if not study.waypoints:
        raise core.InputError("teach a waypoint first")
    names = [waypoint.name for waypoint in study.waypoints]
    last = _last_move(study.steps[:index])
    here = last.to if last else ""
    if step is None or not is_move(step):
        step = replace(last, to=names[(names.index(here) + 1) % len(names)]) if last else Step("moveJ", names[0])
    via = next((each for each in reversed(names) if each not in (here, step.to)), step.to)
    if MOVES_TO[step.kind].guides_tool == kind.guides_tool:
        speed = step.speed
    else:
        step = replace(step, acceleration=None, turn_speed=None)
        speed = _TOOL_SPEED if kind.guides_tool and not step.duration else None
    return replace(step, kind=name, via=via if "via" in kind.own_fields() else "", speed=speed)


def _last_move(steps: Sequence[Step]) -> Step | None:
    return next(filter(is_move, reversed(steps)), None)


def _with_waypoint(study: Study, index: int, waypoint: Waypoint) -> Study:
    return replace(study, waypoints=_put(study.waypoints, index, waypoint))


def _put(items: tuple[T, ...], index: int, *new: T) -> tuple[T, ...]:
    return (*items[:index], *new, *items[index + 1 :])
