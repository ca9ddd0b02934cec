"""The solid, frame, waypoint or base that has the handle in place of the target."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from app.study.edits import cell_edits, placing, resizing
from app.study.edits.program_edits import checked_name
from app.study.things import Ref, Thing
from app.study.values import Edit, Study
from core import Solid, Waypoint
from core.arrays import Floats


class Selection(QObject):
    """`pointed_at` follows a choice that was made in the view, and `added` one of a thing that is new."""

    changed = Signal()
    pointed_at = Signal()
    added = Signal()

    def __init__(self, parent: QObject, study: Callable[[], Study], edit: Callable[[str, Edit], None]) -> None:
        super().__init__(parent)
        self._study = study
        self._edit = edit
        self.ref: Ref | None = None

    @property
    def thing(self) -> Thing | None:
        """None too if it has gone."""
        return self.ref.find(self._study()) if self.ref else None

    def choose(self, thing: Thing | Ref | None) -> None:
        ref = thing if isinstance(thing, Ref | None) else Ref.to(thing)
        if ref != self.ref:
            self.ref = ref
            self.changed.emit()

    def point_at(self, thing: Thing | None) -> None:
        self.choose(thing)
        self.pointed_at.emit()

    def place(self, pose: Floats) -> None:
        if (ref := self.ref) and self.thing:
            self._edit(f"move {ref.name}", lambda study: placing.placed(study, ref, pose))

    def resize(self, size: Floats, held: Floats | None = None) -> None:
        """As `resizing.with_size`, and so it may raise."""
        if isinstance(solid := self.thing, Solid):
            self._edit(f"resize {solid.name}", lambda study: resizing.with_size(study, solid, size, held))

    def set_owner(self, owner: str) -> None:
        """The frame or the solid that it moves with, or "" for none."""
        if isinstance(thing := self.thing, Solid | Waypoint):
            self.replace_with("choose what it moves with", replace(thing, moves_with=owner))

    def replace_with(self, text: str, new: Thing) -> None:
        self._edit(text, lambda study: cell_edits.replaced(study, Ref.to(new), new))

    def rename(self, text: str) -> None:
        """Raises if the name will not do."""
        if (ref := self.ref) and self.thing:
            self._edit(f"rename a {ref.kind}", lambda study: cell_edits.renamed(study, ref, text))
            self.choose(ref._replace(name=checked_name(text, ref.kind, ())))
