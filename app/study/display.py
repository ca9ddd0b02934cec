"""How the work is shown. None of it is undone by undo."""

from dataclasses import dataclass, field
from typing import Literal

from robots.units import Units

Ghosts = Literal["all", "selected", "none"]

OVERLAYS = {
    "grid": "Floor grid",
    "world": "World axes",
    "tool": "Tool and target frames",
    "path": "Path",
    "frames": "DH frames",
    "axes": "Joint axes",
}


@dataclass(frozen=True)
class Display:
    theme: str = "light"
    units: Units = field(default_factory=Units)
    orientation: str = "rpy"
    ghosts: Ghosts = "all"
    overlays: frozenset[str] = frozenset({"grid", "world", "tool", "path"})
