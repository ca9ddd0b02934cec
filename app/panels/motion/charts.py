"""The plots, with their legend and a line that sums the motion up."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QColor, QIcon, QPaintEvent, QPixmap
from PySide6.QtWidgets import QSizePolicy, QToolButton, QWidget

from app.panels.common.remedies import allowing
from app.panels.motion.move_settings import ComparePanel
from app.panels.motion.summary import summary
from app.qt.overrides import guard_overrides
from app.qt.theme import LARGE_TEXT
from app.state.actions import motion_actions
from app.state.model import Model
from app.widgets.basics import button, clear, column, label, named, row
from app.widgets.notice import Notice
from app.widgets.panel import Panel
from core.messages import Message
from core.motion.recording import Mark
from core.motion.timing.request import rounded_up

if TYPE_CHECKING:
    from app.panels.motion.plots import Plots

_SETTLE_MS = 120  # The plots wait for a drag to pause.


class ChartsPanel(Panel):
    """Loading pyqtgraph takes a quarter of the start, so the plots are made only once the window is on the screen."""

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self._plots: Plots | None = None
        self._room = QWidget()  # Holds their place until then.
        self._room.setMinimumSize(400, 60)
        self._room.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self._is_painted = False
        self._legend = row(spacing=0)
        self._hidden = set[int]()
        self._built_for: object = None
        self._summary = label()
        self._summary.setObjectName("Summary")
        self._summary.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._notice = Notice(model, "Motion notice", wide=True)
        self._settling = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settling.timeout.connect(self._plot)
        model.solutions_changed.connect(self._wait_for_a_pause)
        self._close = button("Close the recording", "Go back to the move", lambda: model.show_recording(None))
        self._compare = ComparePanel(model)
        top = row(8, self._summary, self._legend, self._compare, self._close)
        top.setStretch(1, 1)
        self._layout = column(top, self._notice, self._room, spacing=1, on=self)
        self._layout.setContentsMargins(0, 4, 6, 2)
        self._layout.setStretch(2, 1)
        for signal in (model.arm_changed, model.loaded):
            signal.connect(self._show_every_joint)
        self.follow(self._build_legend, model.arm_changed, model.theme_changed, model.loaded)
        self.follow(self._show_plan, model.plan_changed, model.display_changed, eased=self.while_dragging)
        self.follow(self._show_time, model.playback.time_changed)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._is_painted:
            self._is_painted = True
            self._settling.start()

    def _build_legend(self) -> None:
        if self._built_for == (needs := (self.model.arm.n, self.model.theme, frozenset(self._hidden))):
            return
        self._built_for = needs
        clear(self._legend)
        for j in range(self.model.arm.n):
            swatch = QPixmap(24, 6)
            swatch.fill(QColor(self.model.theme.numbered(j)))
            key = QToolButton()
            key.setText(f"J{j + 1}")
            key.setCheckable(True)
            key.setChecked(j not in self._hidden)
            key.setIconSize(QSize(12, 3))
            named(key, f"Plot joint {j + 1}", f"Show or hide joint {j + 1}")
            key.setIcon(QIcon(swatch))
            key.setProperty("role", "legend")
            key.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            key.toggled.connect(partial(self._show_joint, j))
            self._legend.addWidget(key)
        if self._plots:
            self._plot()

    def _show_every_joint(self) -> None:
        self._hidden = set()

    def _show_joint(self, joint: int, shown: bool) -> None:
        self._hidden = self._hidden - {joint} if shown else self._hidden | {joint}
        self._built_for = None
        self._plot()

    def _show_plan(self) -> None:
        model, plan = self.model, self.model.plan
        error = plan.error if plan.error and not plan.error.span and not plan.trajectory else None
        offer = None
        if error and error.shortest:
            seconds = rounded_up(error.shortest)
            offer = (
                f"Use {seconds:g} s",
                lambda: motion_actions.set_move(model, replace(model.study.move, duration=seconds)),
            )
        self._summary.setText(summary(model))
        self._notice.say(error.message if error else None, "error", offer)
        self._compare.setVisible(model.display.timeline == "move")
        self._close.setVisible(model.display.timeline == "recording")
        if plan.marks:
            self._show_mark(min(range(len(plan.marks)), key=lambda i: _is_near_miss(plan.marks[i])), go_there=False)
        self._settling.start()

    def _wait_for_a_pause(self) -> None:
        """Each step of a drag puts the plots off. Drawing them costs as much as a whole frame."""
        if self._settling.isActive() and self.while_dragging():
            self._settling.start()

    def _show_mark(self, index: int, go_there: bool = True) -> None:
        marks = self.model.plan.marks
        text = Message(f"Mark {index + 1} of {len(marks)}: at {marks[index].start:.3f} s, ", marks[index].text, ".")
        following = (index + go_there) % len(marks)
        onwards = "Next" if go_there else "Go there", partial(self._show_mark, following)
        contact = marks[index].contact
        self._notice.say(text, "warning", onwards, allowing(self.model, contact) if contact else None)
        if go_there:
            self.model.playback.scrub(marks[index].start)

    def _plot(self) -> None:
        if not self._is_painted:
            return
        model = self.model
        self._plots = self._plots or self._new_plots()
        self._plots.text_scale = LARGE_TEXT if model.display.presenting else 1.0
        self._plots.show_plan(model.plan, model.arm, model.display.units, model.theme, self._hidden)
        self._show_time()

    def _new_plots(self) -> "Plots":
        from app.panels.motion.plots import Plots

        guard_overrides()
        plots = Plots()
        plots.scrubbed.connect(self.model.playback.scrub)
        self._layout.replaceWidget(self._room, plots)
        self._room.deleteLater()
        plots.show()
        self._layout.activate()
        return plots

    def _show_time(self) -> None:
        if self._plots:
            self._plots.show_time(self.model.playback.time)


def _is_near_miss(mark: Mark) -> bool:
    return mark.contact is not None and mark.contact.is_near
