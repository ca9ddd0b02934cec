"""Taking a part up, and putting it down."""

from dataclasses import replace

import numpy as np

from core import tolerances
from core.arrays import Floats
from core.collision.contact import checker_for, width_in_tool
from core.collision.distance import gap
from core.collision.geometry import Geometry
from core.collision.inside import interior_of
from core.collision.pieces import geometry_of
from core.errors import MotionError
from core.messages import Gap, Message
from core.model.arm import Arm
from core.model.cell import TOOL, Cell, floor_height
from core.model.kinematics.poses import invert
from core.model.shapes.body import body_of
from core.model.solid import Solid, bounds_of, centre_of

_TOUCHING = 0.003  # How near the tool point a part must be, in metres.
_SHRUNK = 2 * tolerances.RESTING  # Each of two solids is measured a little inside its surface.
_LARGEST_PART = 0.6  # In arm sizes.
_POINT = Geometry("sphere", np.full(3, 1e-6))


def gripped(arm: Arm, tool: Floats, cell: Cell) -> Cell:
    """The smallest solid at the point of the pose `tool` is taken. A gripper also takes one between its fingers."""
    if cell.carried:
        raise MotionError(f"The tool already holds “{cell.carried.name}”. Release that first.", "grip")
    opening = arm.effector.opening if arm.effector and arm.effector.kind == "gripper" else 0.0
    jaws = Geometry("box", np.array([opening, 1e-6, 1e-6])) if opening else _POINT
    reached = [solid for solid in cell.solids if _distance(jaws, tool, solid, _TOUCHING) <= _TOUCHING]
    if not reached:
        raise MotionError(Message("There is nothing to grip: ", _what_is_nearest(jaws, tool, cell), "."), "grip")
    part = min(reached, key=lambda solid: float(np.linalg.norm(solid.size)))
    if part.size.max() > _LARGEST_PART * arm.size:
        raise MotionError(f"There is nothing to grip but “{part.name}”, which is too large to be a part.", "grip")
    carried = replace(part, pose=invert(tool) @ part.pose)
    if opening and (width := width_in_tool(carried)) > opening + _TOUCHING:
        sizes = Gap(width, "length"), ", and it opens to ", Gap(opening, "length")
        raise MotionError(Message(f"To hold “{part.name}” here, the gripper needs ", *sizes, "."), "grip")
    return replace(cell, solids=tuple(solid for solid in cell.solids if solid is not part), carried=carried)


def released(tool: Floats, cell: Cell) -> Cell:
    """The part stays where it is. With none, the tool just opens."""
    if cell.carried is None:
        return cell
    return replace(cell, solids=(*cell.solids, replace(cell.carried, pose=tool @ cell.carried.pose)), carried=None)


def unsupported(arm: Arm, cell: Cell, name: str) -> str | None:
    """What to say if the part that has just been let go touches nothing."""
    part = next(solid for solid in cell.solids if solid.name == name)
    placed = geometry_of(part), part.pose
    apart = {"the floor": bounds_of(part)[0, 2] - floor_height(body_of(arm), cell)}
    for solid in (each for each in cell.solids if each is not part):
        least = (
            np.linalg.norm(centre_of(solid) - centre_of(part))
            - np.linalg.norm([solid.size, part.size], axis=1).sum() / 2
        )
        if least < (enough := min(apart.values())) and enough > _TOUCHING:
            between = gap(placed, (geometry_of(solid), solid.pose), enough + _SHRUNK, is_thorough=True)
            apart[f"“{solid.name}”"] = between - _SHRUNK
    nearest = min(apart, key=apart.__getitem__)
    if apart[nearest] <= _TOUCHING:
        return None
    distance = Gap(apart[nearest], "length")
    return Message(f"“{name}” is let go in the air, ", distance, f" from {nearest}. It stays there, with no gravity.")


def exempt_from_clearance(arm: Arm, q: Floats, cell: Cell) -> set[frozenset[str]]:
    """Where the carried part is taken up or put down: it and the tool, and it and all that is within the clearance."""
    if not (cell.carried and cell.clearance):
        return set()
    near = [contact.names for contact in checker_for(arm, cell).contacts(q[None])[0] if contact.carried]
    return {frozenset(pair) for pair in [(TOOL, cell.carried.name), *near] if pair[0] != pair[1]}


def _what_is_nearest(jaws: Geometry, tool: Floats, cell: Cell) -> str:
    words, least = "the cell has no solids", np.inf
    for solid in cell.solids:
        if (apart := _distance(jaws, tool, solid, least)) < least:
            words, least = Message(f"the nearest solid, “{solid.name}”, is ", Gap(apart, "length"), " away"), apart
    return words


def _distance(jaws: Geometry, tool: Floats, solid: Solid, enough: float) -> float:
    """Past `enough`, it may be less than the truth."""
    if solid.surface and interior_of((solid.surface,)).holds((invert(solid.pose) @ tool)[None, :3, 3]):
        return 0.0
    return gap((jaws, tool), (geometry_of(solid), solid.pose), enough, is_thorough=True)
