"""Every branch of the target, and the buttons that go there."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QModelIndex, QPoint, QSize, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QListView, QSizePolicy

import core
from app.panels.common.remedies import allowing, among_all, remedies_for
from app.panels.target.self_motion import SelfMotionPanel
from app.panels.target.solution_rows import RowPainter, SolutionRows
from app.state.actions import display_actions, motion_actions, target_actions
from app.state.model import Model
from app.study.edits import target_edits
from app.text.formatting import joint_symbol, reporting
from app.text.joints import joint_text
from app.widgets.basics import STRETCH, button, column, icon_button, label, name_view, row
from app.widgets.choosers import Segments
from app.widgets.notice import Notice, Offer
from app.widgets.panel import Panel
from app.widgets.thing_menus import ContextMenu
from core.arrays import Floats
from core.ik.families import caveat, solver_for
from core.ik.reasons import broken_limit, orientation_note
from core.ik.selection import Branch, unmet
from core.ik.task import task_for
from core.ik.turns import some_turn_fits
from core.messages import spaced
from core.motion.diagnosis import WrongBranch


class _Table(QListView):
    copy_asked = Signal()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy_asked.emit()
        else:
            super().keyPressEvent(event)

    def sizeHint(self) -> QSize:
        return QSize(280, 70)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()


class SolutionsPanel(Panel):
    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self._title = label("", "heading")
        self._key = label("", "muted")
        self._distance = label("distance", "muted")
        self._key.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._method = label("", "muted", wrap=True)
        self._method.setObjectName("Method")
        self._ghosts = Segments("Ghosts", {"all": "All", "selected": "One", "none": "None"}, "Which branches to draw")
        self._ghosts.chosen.connect(
            lambda mode: model.set_display(replace(model.display, ghosts=mode, ghosts_asked=True))
        )

        self._side_by_side = icon_button(
            model, "grid", "Side by side", partial(display_actions.toggle_side_by_side, model)
        )
        self._side_by_side.setToolTip("Lay the solutions out side by side (Ctrl+G)")
        self._close_up = icon_button(
            model, "close-up", "Wrist close-up", partial(display_actions.toggle_close_up, model)
        )
        self._close_up.setToolTip("Look closely at the wrist (Ctrl+R)")
        for each in (self._side_by_side, self._close_up):
            each.setCheckable(True)

        self._rows, self._table = SolutionRows(model, self), _Table()
        name_view(self._table, "Solutions")
        self._table.setModel(self._rows)
        self._table.setItemDelegate(RowPainter(model, self._rows))
        self._table.setMouseTracking(True)
        self._table.setUniformItemSizes(True)
        self._table.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self._table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._table.selectionModel().currentChanged.connect(self._choose)
        self._table.clicked.connect(self._choose)
        self._table.doubleClicked.connect(lambda _: motion_actions.jump(model))
        self._table.copy_asked.connect(self._copy)
        self._table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self._table.customContextMenuRequested.connect(self._open_menu)
        self._refreshing = False

        self._notice = Notice(model, "Solutions notice")
        self._jump = button("Jump", "Put the arm on the selected branch at once", partial(motion_actions.jump, model))
        self._move_j = button(
            "moveJ",
            "Move the joints to the selected branch",
            partial(motion_actions.play_move, model, "moveJ"),
            "primary",
        )
        self._move_l = button(
            "moveL", "Move the tool in a straight line", partial(motion_actions.play_move, model, "moveL"), "primary"
        )
        self._teach = button("Teach", "Add the target to the program, as a waypoint and a step", self._teach_it)
        self._teach.setObjectName("Teach this")
        key = row(31, self._key, self._distance, 2)
        key.setStretch(1, 1)
        layout = column(
            row(self._title, STRETCH, self._ghosts, 4, self._side_by_side, self._close_up, spacing=2),
            key,
            self._table,
            self._method,
            self._notice,
            SelfMotionPanel(model),  # Below the notice, so that it stays under the mouse when one appears.
            row(self._jump, self._move_j, self._move_l, self._teach),
            spacing=4,
            on=self,
        )
        layout.setStretch(2, 1)
        layout.setContentsMargins(9, 0, 9, 7)
        self.follow(
            self._show_solutions,
            model.solutions_changed,
            model.display_changed,
            model.playback.state_changed,
            model.plan_changed,
            eased=self.while_dragging,
        )
        self.follow(self._show_problem, model.solutions_changed, model.plan_changed, eased=self.while_dragging)

    def _choose(self, index: QModelIndex) -> None:
        if self._refreshing or not index.isValid():
            return
        solution, held = self._rows.rows[index.row()].solution, self.model.study.branch
        if solution is not self.model.selected or held is None or held.label != solution.label:
            target_actions.select(self.model, solution)

    def _teach_it(self) -> None:
        model = self.model
        with reporting(self._notice.say):
            motion_actions.teach_target(model)

    def _open_menu(self, where: QPoint) -> None:
        model, menu = self.model, ContextMenu(self, self.model)
        if model.selected and self._table.indexAt(where).isValid():
            is_usable = model.selected.within_limits
            menu.item("Jump", partial(motion_actions.jump, model), is_usable)
            menu.item("moveJ", partial(motion_actions.play_move, model, "moveJ"), is_usable)
            menu.item("moveL", partial(motion_actions.play_move, model, "moveL"))
            menu.item("Teach", self._teach_it)
            menu.item("Copy the joints", self._copy)
        menu.open_at(self._table.viewport().mapToGlobal(where))

    def _copy(self) -> None:
        if selected := self.model.selected:
            QGuiApplication.clipboard().setText(joint_text(self.model.arm, selected.q, self.model.display.units))

    def _take_arrival(self, arrival: Floats) -> None:
        self.model.edit("select branch", lambda study: target_edits.with_branch(study, Branch.of(study.arm, arrival)))
        motion_actions.play_move(self.model, "moveL")

    def _show_solutions(self) -> None:
        model, method = self.model, core.ik_method(self.model.arm)
        solutions, selected = model.solved.solutions, model.selected
        self._refreshing = True
        self._rows.refresh()
        for i, each in enumerate(self._rows.rows):
            if each.solution is selected and self._table.currentIndex().row() != i:
                self._table.setCurrentIndex(self._rows.index(i))
        self._refreshing = False

        count = f"{len(solutions) or 'No'} solution{'s' * (len(solutions) != 1)}"
        if solutions and method.redundant:
            curves = f"{len(solutions)} curve{'s' * (len(solutions) != 1)}"
            count = curves if task_for(model.arm).has_self_motion else f"{len(solutions)} of ∞ solutions"
        self._title.setText("Solving…" if model.solving.busy and not method.complete else count)
        self._title.setToolTip(f"Method: {method.name}")
        parts = [part for part, _ in solver_for(model.arm).names[0]]
        joints = f"joints ({joint_symbol(model.arm, model.display.units)})"
        self._key.setText(f"{' · '.join(parts)}, {joints}" if len(parts) > 1 else joints)
        self._method.setText(f"{method.name.capitalize()}. {caveat(model.arm)}".strip())
        self._method.setVisible(not task_for(model.arm).has_self_motion)  # The slider is in its place.
        self._side_by_side.setChecked(model.display.side_by_side)
        self._close_up.setChecked(model.display.close_up)
        self._ghosts.show_key(model.ghosts if model.display.timeline == "move" else model.display.ghosts)
        for each_button in (self._jump, self._move_j):
            each_button.setEnabled(selected is not None and selected.within_limits)

    def _show_problem(self) -> None:
        model = self.model
        selected = self.model.selected
        error = self.model.plan.error
        on_path = (
            error.message
            if error and error.span and not model.plan.trajectory and model.study.move.guides_tool
            else None
        )
        if model.solved.reason:
            self._notice.say(
                model.solved.reason, "error", ("Use the nearest pose", partial(target_actions.take_nearest_pose, model))
            )
        elif selected and not selected.within_limits:
            needs = broken_limit(model.arm, selected.q, selected.broken_limits[0])
            can_swing = some_turn_fits(model.arm, model.solved.curves.get(selected.branch, selected.q)).any()
            remedy = ". Slide out of the hatching." if can_swing else ". Select another."
            self._notice.say("This branch needs " + needs + remedy)
        elif on_path and isinstance(error, WrongBranch):
            self._notice.say(
                on_path, "error", ("Take the branch it arrives on", partial(self._take_arrival, error.arrival))
            )
        elif on_path:
            self._notice.say(on_path, "error", ("Use moveJ instead", partial(motion_actions.play_move, model, "moveJ")))
        else:
            self._show_warnings()

    def _show_warnings(self) -> None:
        """How the selected solution falls short, and then the worst contact, which nothing else may hide."""
        model, selected = self.model, self.model.selected
        sentences, offers = list[str](), list[Offer]()
        if selected and (off := orientation_note(model.arm, selected.q, model.study.target)):
            sentences.append(off)
            offers.append(("Use the nearest pose", partial(target_actions.set_target, model, model.arm.fk(selected.q))))
        elif selected and (instead := unmet(model.arm, model.study.branch, selected)):
            sentences.append(instead)
        contact = model.solved.contacts.get(selected.branch) if selected else None
        collision = next(iter(model.plan.worst_first), None)
        if contact and not (contact.is_near and collision and not collision.contact.is_near):
            sentences.append(f"On this branch {contact}.")
            offers.append(allowing(model, contact))
        elif collision:
            sentences.append(among_all(model, collision))
            offers += remedies_for(model, collision)
        if sentences:
            self._notice.say(spaced(sentences), "warning", *offers)
        else:
            self._notice.say(model.plan.note, "info")
