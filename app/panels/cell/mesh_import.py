"""Reading a mesh file for a solid or the tool, and asking for its unit."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QWidget

from app.state.actions import cell_actions
from app.state.model import Model
from app.state.worker import Worker
from app.study.edits.new_things import new_mesh
from app.text.formatting import quantity
from app.widgets.basics import STRETCH, column, dialog_buttons, label, row
from app.widgets.choosers import Chooser
from core.model.shapes.surface import Surface, merged
from robots.files import naming
from robots.meshes.mesh_file import IN_METRES, SUFFIXES, read_mesh
from robots.units import LENGTH_UNITS, UNIT_WORDS

Take = Callable[[str, Surface], None]
"""Gets the file's stem, and its triangles in metres."""


def ask_for_mesh(parent: QWidget, model: Model, take: Take) -> None:
    kinds = f"Meshes ({' '.join(f'*{suffix} *{suffix.upper()}' for suffix in SUFFIXES)})"
    if name := QFileDialog.getOpenFileName(parent, "Open a mesh", "", kinds)[0]:
        MeshImport(parent.window(), model, Path(name), take).open()


def add_mesh(model: Model, name: str, surface: Surface) -> None:
    cell_actions.add(model, new_mesh(model.study, name, surface, cell_actions.last_clicked(model)))


class MeshImport(QDialog):
    """A DAE or a glTF is read in metres. For any other, the unit that makes it most like the arm in size is offered."""

    def __init__(self, parent: QWidget, model: Model, path: Path, take: Take) -> None:
        super().__init__(parent)
        self.setWindowTitle("Open a mesh")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._model = model
        self._path = path
        self._surface: Surface | None = None
        self._unit = Chooser("Mesh unit", {unit: UNIT_WORDS[unit] for unit in LENGTH_UNITS})
        self._unit.chosen.connect(self._show_size)
        self._size = label("Reading…", wrap=True)
        self._size.setObjectName("Mesh size")
        buttons, self._accept = dialog_buttons(self, "Open")
        self._accept.setEnabled(False)
        column(row(label(f"{path.name[:40]} is in"), self._unit, STRETCH), self._size, buttons, spacing=10, on=self)
        self.setMinimumWidth(360)
        worker = Worker(model)
        worker.attempt(self._read, self._show_mesh, self._size.setText)
        self.finished.connect(worker.cancel)
        self.accepted.connect(lambda: self._hand_over(take))

    def _read(self) -> Surface:
        with naming(self._path.name):
            pieces = [piece.surface for piece in read_mesh(self._path)]
        colour = max(pieces, key=lambda piece: len(piece.triangles)).colour
        return merged(Surface(piece.vertices, piece.triangles, colour) for piece in pieces)[0]

    def _show_mesh(self, found: Surface) -> None:
        self._surface = found
        is_large = np.ptp(found.vertices, axis=0).max() > 4 * self._model.arm.size
        self._unit.show_key("mm" if is_large and self._path.suffix.lower() not in IN_METRES else "m")
        self._accept.setEnabled(True)
        self._show_size()

    def _show_size(self) -> None:
        if self._surface:
            sides = np.ptp(self._surface.vertices, axis=0) / LENGTH_UNITS[self._unit.currentData()]
            words = " × ".join(quantity(side, "length", self._model.display.units, -1) for side in sides)
            self._size.setText(f"Then it measures {words}.")

    def _hand_over(self, take: Take) -> None:
        assert self._surface
        scale = 1 / LENGTH_UNITS[self._unit.currentData()]
        with self._model.reporting():
            take(self._path.stem, self._surface.placed(np.diag([scale, scale, scale, 1])))
