"""How the work is shown. None of it is undone by undo."""

from dataclasses import dataclass, field
from typing import Literal

from robots.units import Units

Ghosts = Literal["all", "selected", "none"]
Axes = Literal["world", "tool"]
Timeline = Literal["move", "program"]
Compare = Literal["nothing", "profiles", "kinds"]

OVERLAYS = {
    "grid": "Floor grid",
    "world": "World axes",
    "tool": "Tool and target frames",
    "handle": "Target handle",
    "path": "Path",
    "waypoints": "Waypoints",
    "frames": "DH frames",
    "axes": "Joint axes",
    "ellipsoid": "Velocity ellipsoid",
    "screw": "Screw to the target",
    "reach": "Reachable workspace",
    "slice": "Workspace slice",
    "contact": "Contact check (approximate)",
}


@dataclass(frozen=True)
class MapSettings:
    """The slice is across world axis `normal`, at `offset`; with no offset, it starts through the target."""

    limits: bool = True
    normal: int = 2
    offset: float | None = None
    colouring: Literal["count", "share"] = "count"


@dataclass(frozen=True)
class Display:
    """`axes` are those of the handle and the jog keys. With `follow`, the arm keeps up with the handle."""

    theme: str = "light"
    units: Units = field(default_factory=Units)
    orientation: str = "rpy"
    ghosts: Ghosts = "all"
    overlays: frozenset[str] = frozenset({"grid", "world", "tool", "handle", "path", "waypoints", "contact"})
    axes: Axes = "world"
    follow: bool = False
    timeline: Timeline = "move"
    compare: Compare = "nothing"
    maps: MapSettings = field(default_factory=MapSettings)
    target_as_joints: bool = False
