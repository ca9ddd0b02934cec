"""What to tell of the steps that are made, but not quite as they were asked for."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from core.ik.reasons import orientation_note
from core.memo import Memo
from core.messages import Message, Quantity, spaced
from core.model.arm import Arm
from core.program.grips import unsupported
from core.program.instructions import MoveTo
from core.program.trajectory import Segment
from core.program.waypoint import Waypoint


def notes_by_step(arm: Arm, segments: Sequence[Segment], memo: Memo, *others: Mapping[int, str]) -> dict[int, str]:
    """`others` are more kinds of note, by the segment's index. Of each kind, a step gets that of its first pass."""
    shortfalls: dict[int, str | None] = {}
    windings: dict[int, str | None] = {}
    releases: dict[int, str | None] = {}
    for i, segment in enumerate(segments):
        if i and (part := segments[i - 1].cell.carried) and not segment.cell.carried:
            releases[i] = memo(unsupported, arm, segment.cell, part.name)
        if isinstance(segment.action, MoveTo):
            end, goal = segment.end.tobytes(), segment.places[segment.action.to]
            shortfalls[i] = segment.move.note or memo(_off_its_orientation, arm, end, goal)
            windings[i] = memo(_wound_up, arm, end, goal)
    sentences = defaultdict(list)
    for kind in (shortfalls, windings, releases, *others):
        firsts = {segments[i].number: note for i in reversed(range(len(segments))) if (note := kind.get(i))}
        for number, note in firsts.items():
            sentences[number].append(note)
    return {number: spaced(sentences[number]) for number in sorted(sentences)}


def _off_its_orientation(arm: Arm, posture: bytes, goal: Waypoint) -> str | None:
    return orientation_note(arm, np.frombuffer(posture), goal.pose)


def _wound_up(arm: Arm, posture: bytes, goal: Waypoint) -> str | None:
    """On a line or an arc the joints do what the tool's path takes, which need not be the turns that were taught."""
    end, taught = np.frombuffer(posture), goal.q
    turns = np.abs(end - taught) / (2 * np.pi)
    whole = turns.round()
    for joint in np.flatnonzero(whole * (np.abs(turns - whole) < 1e-3) * ~arm.prismatic).tolist():
        apart = "a whole turn" if whole[joint] == 1 else f"{whole[joint]:.0f} whole turns"
        now, then = (Quantity(float(q[joint]), "angle") for q in (end, taught))
        fact = Message(f"It ends with joint {joint + 1} at ", now, f", {apart} from the ", then, " that was taught.")
        return fact + " A moveJ after it will turn that back. To go the taught way, add a waypoint on that way."
    return None
