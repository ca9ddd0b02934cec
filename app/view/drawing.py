"""What the renderer is asked to draw."""

from dataclasses import dataclass
from enum import IntEnum

from PySide6.QtGui import QImage

from app.view.meshes import Mesh
from core.arrays import Floats


class Layer(IntEnum):
    """In the order of drawing."""

    FLOOR = 0  # Under everything.
    SHADOW = 1  # Darkens each pixel once, however many faces cover it.
    SOLID = 2
    HAZE = 3  # Behind every solid, however near it is.
    GLASS = 4  # Hidden by solids, and hiding nothing.
    SHELL = 5  # Translucent, with only its outermost surface drawn.
    OVERLAY = 6  # Over everything.


@dataclass(frozen=True, eq=False)
class Solid:
    """A mesh with one 4x4 placement, or one for each link.

    Attributes:
        tint: a colour that replaces the mesh's own, by `tint_share`.
        only_link: tint just this link.
        rim: extra opacity where the surface is seen edge on, which outlines a ghost.
    """

    mesh: Mesh
    layer: Layer = Layer.SOLID
    placement: Floats | None = None
    tint: str | None = None
    tint_share: float = 1.0
    only_link: int = -1
    alpha: float = 1.0
    rim: float = 0.0
    lit: bool = True
    two_sided: bool = False


@dataclass(frozen=True, eq=False)
class Label:
    """Text centred `offset` pixels from a world point. With a `fill`, it is a badge.

    One that is `behind` is hidden by solids. With no point, it is one of the key along the bottom, and
    is square, so as not to be taken for a branch's number.
    """

    text: str
    point: Floats | None
    colour: str
    offset: tuple[float, float] = (0.0, 0.0)
    fill: str | None = None
    small: bool = False
    behind: bool = False


@dataclass(frozen=True, eq=False)
class Sheet:
    """An image stretched over four world corners, from its top left round by its top right."""

    image: QImage
    corners: Floats
    alpha: float = 1.0


Drawable = Solid | Label | Sheet
