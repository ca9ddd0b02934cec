"""Where the base stands, and the search for a better place."""

from functools import partial

import numpy as np
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QProgressBar, QWidget

from app.panels.common.lists import EditingPage
from app.panels.common.pose_editor import PoseEditor
from app.panels.common.pose_fields import Subject
from app.state.actions import base_actions, cell_actions
from app.state.model import Model
from app.study.edits.base_edits import is_moved, mounting_of
from app.study.things import THE_BASE, Base
from app.widgets.basics import STRETCH, button, column, label, name_view, row
from app.widgets.notice import Notice
from core.messages import Message

_MOST_NAMED = 3
_ABOUT = "Drag the base or its handle. It stays where it is when you change the arm."


class BasePage(EditingPage):
    """While it shows, the base has the handle."""

    def __init__(self, model: Model) -> None:
        super().__init__(model, "Base pose")
        subject = Subject(
            "Base", lambda: model.arm.base, partial(base_actions.move_base, model), False, lambda: np.eye(4)
        )
        pose = PoseEditor(model, subject, self.notice, always_in="world")
        put = button("Put it on…", "Click the floor, a table, a wall or a ceiling", self._ask_where)
        self._back = button("Put it back", "Where the arm's own file has it", partial(base_actions.put_back, model))
        tip = "Colour the places from which every waypoint is reached, and offer the best"
        self._find = button("Find a place for the base", tip, partial(base_actions.find_place, model), "primary")
        self._progress, self._searching = QProgressBar(maximum=100, textVisible=False), QWidget()
        name_view(self._progress, "Base search progress")
        cancel = button("Cancel", "Stop looking", model.base_search.forget)
        cancel.setObjectName("Cancel the search")
        self._searching.setLayout(row(self._progress, cancel))
        self._reach = Notice(model, "Reach notice")
        about = label(_ABOUT, "muted", wrap=True)
        tools = row(put, self._back, STRETCH)
        self.setLayout(
            column(pose, self.notice, tools, self._find, self._searching, self._reach, about, STRETCH, spacing=7)
        )
        self.follow(self._show_search, model.base_search.changed, model.arm_changed)
        self.follow(self._show_reach, model.reach.changed, model.program_changed, eased=self.while_dragging)
        model.loaded.connect(lambda: model.selection.choose(THE_BASE) if self.isVisible() else None)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.model.selection.choose(THE_BASE)

    def hideEvent(self, event: QHideEvent) -> None:
        if self.model.selection.ref == THE_BASE:
            self.model.selection.choose(None)

    def _ask_where(self) -> None:
        cell_actions.ask_where(self.model, Base(self.model.arm.base))

    def _show_search(self) -> None:
        progress = self.model.base_search.progress
        if progress is None and self._searching.isAncestorOf(self.focusWidget() or self):
            self._find.setFocus()
        self._searching.setVisible(progress is not None)
        self._progress.setValue(round(100 * (progress or 0)))
        self._back.setEnabled(is_moved(mounting_of(self.model.study)))

    def _show_reach(self) -> None:
        reasons, count = self.model.reach.reasons, len(self.model.study.waypoints)
        if not reasons:
            self._reach.say("Every waypoint can be reached from here." if count else None, "info")
            return
        named = [f"\n“{name}”: " + reason for name, reason in list(reasons.items())[:_MOST_NAMED]]
        self._reach.say(Message(f"{len(reasons)} of {count} waypoints cannot be reached.", *named))
