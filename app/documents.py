"""Opening and saving files."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QWidget

import core
import robots
from app.formatting import sentence
from app.panels.table_import import TableImport, ignored_note
from app.state.model import Model
from robots.catalogue import is_table, read_table
from robots.dh_table import DhTable
from robots.files import naming

_OPENABLE = "Robot files and DH tables (*.toml *.csv *.tsv *.txt);;All files (*)"


class Documents(QObject):
    """A file that cannot be used is reported in the window, and changes nothing."""

    def __init__(self, window: QWidget, model: Model) -> None:
        super().__init__(window)
        self._window, self._model = window, model
        self._folder = Path.cwd()

    def ask_open(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self._window, "Open", str(self._folder), _OPENABLE)
        if name:
            self.open(Path(name))

    def open(self, path: Path) -> None:
        self._folder = path.parent
        with self.reporting():
            if is_table(path):
                self.import_table(read_table(path), path.stem)
            else:
                self._take_arm(robots.load(path))

    def paste_table(self, text: str | None = None) -> None:
        with self.reporting(), naming("The pasted table"):
            self.import_table(DhTable(QGuiApplication.clipboard().text() if text is None else text), "Pasted arm")

    def import_table(self, table: DhTable, name: str) -> None:
        if not table.lacks:
            self._take_arm(table.to_arm(name, None, None, None), ignored_note(table))
            return
        dialog = TableImport(self._window, self._model, table, name)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.accepted.connect(lambda: self._take_arm(dialog.arm) if dialog.arm else None)
        dialog.open()

    def save_arm(self) -> None:
        if path := self.ask_path("Save the arm", self._model.arm.name, {"Robot file": ".toml"}):
            with self.reporting():
                robots.save(self._model.arm, path)
                self._model.announce(f"Saved the arm as {path.name}.")

    def ask_path(self, title: str, stem: str, kinds: dict[str, str]) -> Path | None:
        """Ask where to write. `kinds` gives a suffix for each kind of file; the path has one of them."""
        filters = {f"{name} (*{suffix})": suffix for name, suffix in kinds.items()}
        safe = "".join(letter if letter.isalnum() or letter in " -_" else "" for letter in stem).strip() or "untitled"
        dialog = QFileDialog(self._window, title, str(self._folder), ";;".join(filters))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        # The dialog adds the suffix itself, so that its question about overwriting is about the right file.
        dialog.setDefaultSuffix(next(iter(kinds.values())))
        dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
        dialog.selectFile(safe)
        path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
        dialog.deleteLater()
        if path and path.suffix.lower() not in kinds.values():
            self._model.announce(f"Nothing was saved: the name must end in {' or '.join(kinds.values())}.", "error")
            return None
        self._folder = path.parent if path else self._folder
        return path

    @contextmanager
    def reporting(self) -> Iterator[None]:
        try:
            yield
        except core.ElbowroomError as error:
            self._model.announce(sentence(error), "error")

    def _take_arm(self, arm: core.Arm, note: str = "") -> None:
        self._model.set_arm(arm)
        self._model.announce(note)
