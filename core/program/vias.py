"""What an arc asks of the arm at its via point, where only the waypoint's position counts."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from core.errors import InputError
from core.ik.task import task_for
from core.model.arm import Arm
from core.motion.paths import Arc
from core.program.instructions import MoveC, MoveTo, Named


def as_passed(arm: Arm, named: Named, moves: Sequence[MoveTo]) -> Named:
    """One that is only ever a via point takes the branch of its first arc, and the arc's orientation there."""
    stops = {move.to for move in moves}
    passed = dict(named)
    for before, move in reversed(list(zip([None, *moves], moves, strict=False))):
        if not isinstance(move, MoveC) or move.via in stops:
            continue
        start = named[before.to].pose if before else arm.fk(arm.home)
        via, end = named[move.via], named[move.to]
        with suppress(InputError):  # The step itself says that its points are in line.
            arc = Arc(start, via.pose[:3, 3], end.pose)
            pose = task_for(arm).carried(arc.poses(np.array([arc.via_share]))[0], via.pose[:3, 3])
            passed[via.name] = replace(via, pose=pose, q=end.q, label=end.label)
    return passed
