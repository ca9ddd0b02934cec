"""The list of waypoints."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QLineEdit

import core
from app.formatting import number
from app.panels.program.listing import EditingPage, Listing
from app.state.model import Model
from app.study import program_edits as edits
from app.study.values import Branch
from app.widgets.basics import button, column, icon_button, label, named, row
from core.motion.steps import posture_at


class WaypointsPage(EditingPage):
    def __init__(self, model: Model) -> None:
        super().__init__(model, "Waypoints")
        self._list = Listing("Waypoints", ["", "right · down · no-flip "], self._cell, "Press Teach to add a waypoint.")
        self._list.row_changed.connect(self._show_waypoint)
        self._list.delete_asked.connect(self._delete)
        self._list.doubleClicked.connect(self._go)
        self._name, self._place = QLineEdit(maxLength=edits.LONGEST_NAME), label("", "muted", wrap=True)
        named(self._name, "Waypoint name")
        self._name.editingFinished.connect(self._rename)
        self._tools = [
            button("Go there", "Put the arm and the target at this waypoint", self._go),
            button("Teach again", "Move this waypoint to where the arm is", self._teach_again),
            icon_button(model, "remove", "Delete the waypoint and its steps", self._delete),
        ]
        layout = column(self._list, self.notice, row(label("Name"), self._name), self._place, row(*self._tools))
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.follow(self._show_waypoints, model.program_changed, model.display_changed)

    def _cell(self, index: int, part: int, role: int) -> Any:
        waypoints = self.model.study.waypoints
        if role == Qt.ItemDataRole.ForegroundRole and part:
            return QColor(self.model.theme.muted)
        if role != Qt.ItemDataRole.DisplayRole or index >= len(waypoints):
            return None
        words = [name.split(" ")[-1] for name in waypoints[index].label.split(", ")]
        return (waypoints[index].name, " · ".join(words) if len(words) > 1 else waypoints[index].label)[part]

    def _show_waypoints(self) -> None:
        self._list.show_rows(len(self.model.study.waypoints))
        self._show_waypoint()

    def _show_waypoint(self) -> None:
        waypoints, index, units = self.model.study.waypoints, self._list.row, self.model.display.units
        chosen = waypoints[index] if 0 <= index < len(waypoints) else None
        for control in (self._name, *self._tools):
            control.setEnabled(chosen is not None)
        self._name.setText(chosen.name if chosen else "")
        place = ", ".join(number(x, "length", units) for x in chosen.pose[:3, 3]) if chosen else ""
        self._place.setText(place and f"At ({place}) {units.length}")
        self.notice.dismiss()

    def _rename(self) -> None:
        if self._name.isModified():
            self.apply("rename a waypoint", lambda: edits.renamed(self.model.study, self._list.row, self._name.text()))

    def _go(self) -> None:
        arm, waypoint = self.model.arm, self.model.study.waypoints[self._list.row]

        def changes() -> edits.Changes:
            q = posture_at(arm, waypoint)
            if arm.outside_limits(q).any():
                raise core.InputError("its branch is outside this arm's joint limits")
            return {"joints": q, "target": waypoint.pose, "branch": Branch(waypoint.label, q)}

        self.apply("go to a waypoint", changes)

    def _teach_again(self) -> None:
        self.apply(
            "teach a waypoint again", lambda: edits.retaught(self.model.study, self._list.row, self.model.joints)
        )

    def _delete(self) -> None:
        self.apply("delete a waypoint", lambda: edits.without_waypoint(self.model.study, self._list.row))
