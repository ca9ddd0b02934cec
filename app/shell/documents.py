"""Opening and saving files."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

import core
import robots
from app.qt.overrides import guard_overrides
from app.qt.preferences import Preferences
from app.shell.recordings import Recordings
from app.shell.recovery import Autosave, abandoned_copies
from app.state.actions import arm_actions
from app.state.model import Model
from app.study import Study
from app.study.display import Display
from app.study.edits.base_edits import mounting_of
from app.study.files import study_file, view_table
from app.study.files.study_file import Saved
from app.view.view import View
from core.model.shapes.tools import tcp_of
from robots.calibration import read_calibration
from robots.catalogue import SAVED_KINDS, key_of, left_out, read_table
from robots.dh.table import DhTable
from robots.files import naming
from robots.kinds import Key, kind_in, kind_of
from robots.meshes.mesh_file import SUFFIXES

if TYPE_CHECKING:
    from app.panels.imports.calibration import CalibrationImport
    from app.panels.imports.table import TableImport
    from app.shell.urdf_import import UrdfImport
    from app.study.files.urdf_choices import Choices

_TEXT_SUFFIXES = ".toml .urdf .xacro .csv .tsv .txt .log .md .tex .py .m .conf .yaml .yml"
_SUFFIXES = " ".join(f"*{suffix}" for suffix in (*_TEXT_SUFFIXES.split(), *SUFFIXES))
_OPENABLE = f"Studies, arms, recordings and meshes ({_SUFFIXES});;All files (*)"
Button = QMessageBox.StandardButton


class Documents(QObject):
    """A file that cannot be used is reported in the window, and changes nothing.

    A robot file, a URDF or a DH table changes the arm of the open study, which undo can reverse.
    """

    changed = Signal()

    def __init__(self, window: QWidget, model: Model, view: View, preferences: Preferences) -> None:
        super().__init__(window)
        self._window = window
        self._model = model
        self._view = view
        self._preferences = preferences
        self._folder = Path.cwd()
        self._recordings = Recordings(window, model)
        self._recordings.shown.connect(view.fit)
        self.path: Path | None = None
        self._example: Study | None = None
        self.autosave = Autosave(self, model, lambda: (self._saved(), self.path) if self.modified else None)
        model.history.indexChanged.connect(self._notice_work)
        for signal in (model.history.indexChanged, model.history.cleanChanged):
            signal.connect(self.autosave.soon)
            signal.connect(self.changed)

    @property
    def modified(self) -> bool:
        """Playing with an example is not work to be saved, and nor is a look at the built-in arms and their maps."""
        history = self._model.history
        return not (self._example or history.isClean() or (self.path is None and history.is_only_browsing))

    @property
    def title(self) -> str:
        return self.path.stem if self.path else self._model.arm.name

    def new(self) -> None:
        if self.may_discard():
            self.take(Saved(Study.of(self._model.arm)), None)

    def ask_open(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self._window, "Open", str(self._folder), _OPENABLE)
        if name:
            self.open(Path(name))

    def open(self, path: Path, otherwise: Key | None = None) -> None:
        """A file of no known kind is refused, or is read as `otherwise`."""
        with self._model.reporting():
            kind = kind_of(path, self._model.arm.n, otherwise)
            if kind == "mesh":
                from app.panels.cell.mesh_import import MeshImport, add_mesh  # It brings the whole Cell tab.

                MeshImport(self._window, self._model, path, partial(add_mesh, self._model)).open()
                return
            if kind == "recording":
                self._recordings.open(path)
            elif kind == "table":
                self.import_table(read_table(path), path.stem)
            elif kind == "urdf":
                self.import_urdf(path)
            elif kind == "calibration":
                from app.panels.imports.calibration import CalibrationImport

                self._ask_about(CalibrationImport(self._window, self._model, read_calibration(path)))
            elif not study_file.is_study(path):
                self._take_arm(robots.load(path))
            elif (saved := study_file.load(path)) and self.may_discard():
                self.take(saved, path)
            self._remember(path)

    def ask_recording(self) -> None:
        kinds = "Recordings (*.csv *.tsv *.txt *.log);;All files (*)"
        if name := QFileDialog.getOpenFileName(self._window, "Play a recording", str(self._folder), kinds)[0]:
            self.open(Path(name), otherwise="recording")

    def take(self, saved: Saved, path: Path | None) -> None:
        """An example has no path of its own, so saving it asks for one."""
        view = view_table.view_of(Display(), None) | saved.view
        camera = view.pop("camera")
        self._example = saved.study if path and path.parent == study_file.EXAMPLES else None
        self.path = None if self._example else path
        self._model.load(saved.study, replace(self._model.display, **view, ghosts_asked=False))
        self._view.start_from(camera)
        self._model.announce("")
        self.changed.emit()

    def save(self) -> bool:
        return self._save_to(self.path) if self.path else self.save_as()

    def save_as(self) -> bool:
        path = self.ask_path("Save the study", self.title if self.path else "study", {"Elbowroom study": ".toml"})
        return path is not None and self._save_to(path)

    def may_discard(self) -> bool:
        """Ask about unsaved work. Gives whether it is safe to go on."""
        if not self.modified:
            return True
        choices = Button.Save | Button.Discard | Button.Cancel
        answer = self._question(
            "Unsaved work", "Save the changes to this study?", choices, {Button.Discard: "Don't save"}
        )
        return self.save() if answer == Button.Save else answer == Button.Discard

    def offer_recovery(self) -> None:
        for copy in abandoned_copies():
            text = f"Elbowroom stopped with unsaved work{f' on {copy.origin.name}' if copy.origin else ''}."
            names = {Button.Open: "Recover", Button.Discard: "Discard", Button.Cancel: "Later"}
            answer = self._question("Unsaved work", text, Button.Open | Button.Discard | Button.Cancel, names)
            if answer == Button.Discard:
                copy.delete()
            elif answer == Button.Open:
                with self._model.reporting():
                    self.take(study_file.load(copy.path), copy.origin)
                    self._model.history.resetClean()
                    self.autosave.adopt(copy)
                return

    def paste_table(self, text: str | None = None) -> None:
        text = QGuiApplication.clipboard().text() if text is None else text
        with self._model.reporting():
            if (kind := kind_in(text)) and kind.key != "table":
                with naming("Nothing was pasted"):
                    raise kind.refusal
            with naming("The pasted table"):
                self.import_table(DhTable(text), "Pasted arm")

    def import_table(self, table: DhTable, name: str) -> None:
        if table.lacks or table.unvalued or table.has_fixed_rows:
            from app.panels.imports.table import TableImport

            guard_overrides()
            self._ask_about(TableImport(self._window, self._model, table, name))
        else:
            self._take_arm(table.to_arm(name), " ".join(table.notes))

    def import_urdf(self, path: Path, choices: "Choices | None" = None) -> None:
        from app.shell.urdf_import import UrdfImport

        self._ask_about(UrdfImport(self._window, self._model, path, choices))

    def _ask_about(self, dialog: "TableImport | CalibrationImport | UrdfImport") -> None:
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.accepted.connect(lambda: self._take_arm(dialog.arm) if dialog.arm else None)
        dialog.open()

    def save_arm(self) -> None:
        if path := self.ask_path("Save the arm", self._model.arm.name, SAVED_KINDS):
            with self._model.reporting():
                robots.save(self._model.arm, path)
                self._remember(path)
                self._model.announce(" ".join([f"Saved the arm as {path.name}.", *left_out(self._model.arm, path)]))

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

    def _notice_work(self) -> None:
        """An example is the user's own work from the first edit to its table, tool, cell, program or caption."""
        study, example = self._model.study, self._example
        if example and not self._model.history.isClean():
            is_same = (study.waypoints, study.steps, study.cell) == (example.waypoints, example.steps, example.cell)
            is_same &= _tool_of(study.arm) == _tool_of(example.arm)
            is_same &= np.allclose(mounting_of(study), mounting_of(example))
            if not (is_same and key_of(study.arm) and study.caption in ("", example.caption)):
                self._example = None

    def _saved(self) -> Saved:
        return Saved(self._model.study, view_table.view_of(self._model.display, self._view.camera))

    def _save_to(self, path: Path) -> bool:
        with self._model.reporting():
            study_file.save(self._saved(), path)
            self.path, self._example = path, None
            self._model.history.end_gesture()
            self._model.history.setClean()
            self._remember(path)
            self._model.announce("")
            return True
        return False

    def _remember(self, path: Path) -> None:
        if path.parent != study_file.EXAMPLES:
            self._folder = path.parent
            self._preferences.remember_file(path)
        self.changed.emit()

    def _question(self, title: str, text: str, choices: Button, names: Mapping[Button, str]) -> Button:
        box = QMessageBox(QMessageBox.Icon.Question, title, text, choices, self._window)
        box.setTextFormat(Qt.TextFormat.PlainText)
        for choice, name in names.items():
            box.button(choice).setText(name)
        answer = Button(box.exec())
        box.deleteLater()
        return answer

    def _take_arm(self, arm: core.Arm, note: str = "") -> None:
        self._model.announce(note)
        arm_actions.set_arm(self._model, arm, note)


def _tool_of(arm: core.Arm) -> object:
    """Equal for one tool on two arms."""
    return arm.effector and (arm.effector.kind, arm.effector.opening, tcp_of(arm).round(9).tolist())
