"""The preview of a DH table that is being imported."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QWidget

import core
from app.formatting import sentence
from app.panels.dh_cells import ArmTable
from app.panels.dh_view import DhView
from app.state.model import Model
from app.widgets.basics import Chooser, column, label
from app.widgets.notice import Notice
from robots.dh_table import DhTable

_QUESTIONS = {
    "convention": ("Convention", {"standard": "Standard: Rz Tz Tx Rx", "modified": "Modified (Craig): Rx Tx Rz Tz"}),
    "length_unit": ("Lengths are in", {"mm": "millimetres", "cm": "centimetres", "m": "metres", "in": "inches"}),
    "angle_unit": ("Angles are in", {"deg": "degrees", "rad": "radians"}),
}


class TableImport(QDialog):
    """Asks for what the table does not state. Nothing is chosen in advance, so nothing is guessed."""

    def __init__(self, parent: QWidget, model: Model, table: DhTable, name: str) -> None:
        super().__init__(parent)
        self.setObjectName("Table import")
        self.setWindowTitle("Import a DH table")
        self.arm: core.Arm | None = None
        self._model, self._table, self._name = model, table, name
        self._cells, self._notice = ArmTable(self), Notice(model, "Import notice")
        self._answers: dict[str, Chooser] = {}
        form = QFormLayout()
        for key in table.lacks:
            title, options = _QUESTIONS[key]
            self._answers[key] = answer = Chooser(f"Import {key}", options, title)
            answer.setPlaceholderText("Choose…")
            answer.show_key(None)
            answer.chosen.connect(self._preview)
            form.addRow(title, answer)
        kinds = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
        self._accept = buttons.button(kinds.Ok)
        self._accept.setText("Import")
        self._accept.setObjectName("Import")
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        intro = label("The table does not state these, and a wrong guess would give a plausible but wrong arm.")
        column(intro, form, DhView(self._cells, "Import preview"), self._notice, buttons, spacing=8, on=self)
        self.resize(820, 420)
        self._preview()

    def _preview(self) -> None:
        answers = dict.fromkeys(_QUESTIONS) | {key: answer.currentData() for key, answer in self._answers.items()}
        self.arm = None
        if any(answers[key] is None for key in self._answers):
            units = self._model.display.units
            stand_ins = {"convention": self._table.convention or "standard", "length_unit": units.length}
            draft = self._build(stand_ins | {"angle_unit": units.angle} | {k: v for k, v in answers.items() if v})
        else:
            self.arm = draft = self._build(answers)
        self._cells.show(draft, self._model.display.units)
        self._accept.setEnabled(self.arm is not None)
        if self.arm:
            size = f"This arm is {self.arm.size:.3g} m long from base to tool."
            self._notice.say(f"{size} {ignored_note(self._table)}".strip(), "info")

    def _build(self, answers: dict[str, str | None]) -> core.Arm | None:
        try:
            return self._table.to_arm(self._name, **answers)
        except core.ElbowroomError as error:
            self._notice.say(sentence(error))
            return None


def ignored_note(table: DhTable) -> str:
    return f"These columns were not used: {', '.join(table.ignored)}." if table.ignored else ""
