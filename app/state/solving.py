"""Keeping the target's solutions up to date, off the GUI thread unless they are quick."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

import core
from app.state.worker import Worker
from app.study.solutions import Solved, dragged, solve
from app.study.values import Study
from core.arrays import Floats
from core.ik.solve import closest_to
from core.ik.task import task_for


class Solving(QObject):
    """`found` follows `changed` when the move has to be planned again.

    `is_rough` is set while the solutions are those of a drag, which are worked out in full when it ends.
    """

    changed = Signal()
    found = Signal()

    def __init__(self, parent: QObject, study: Study) -> None:
        super().__init__(parent)
        self._worker = Worker(self)
        self._study = study
        self._checks_contact = False
        self.solved = Solved()
        self.selected: core.Solution | None = None
        self.is_rough = False

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def forget(self) -> None:
        self._worker.cancel()
        self.solved = Solved()
        self.selected = None

    def follow(self, study: Study, in_gesture: bool) -> None:
        """Work out only what the edit that led to `study` can have changed."""
        before, self._study = self._study, study
        is_new_problem = study.target is not before.target or study.joints is not before.joints
        is_new_cell = study.cell is not before.cell
        if is_new_problem or (is_new_cell and self.busy):
            self.solve(study, self._checks_contact, in_gesture)
        elif is_new_cell:
            self._show(self.solved.in_cell(study, self._checks_contact))
        else:
            self._show(self.solved)

    def solve(self, study: Study, checks_contact: bool, in_gesture: bool) -> None:
        self._study = study
        self._checks_contact = checks_contact
        carried = self._carried_along() if in_gesture else None
        self.is_rough = carried is not None
        if carried:
            self._worker.cancel()
            self._show(carried)
        elif core.ik_method(study.arm).complete:
            self._solve_in_place()
        else:
            self._worker.submit(lambda: solve(study, checks_contact, explain=True, before=self.solved), self._show)
            self.changed.emit()

    def select_closest(self, q: Floats) -> None:
        if self.solved.solutions:
            self.selected = closest_to(self._study.arm, self.solved.solutions, q)
            self.changed.emit()

    def _carried_along(self) -> Solved | None:
        study = self._study
        if not (task_for(study.arm).has_self_motion and self.solved.solutions):
            return None
        return self.solved if self.solved.target is study.target else dragged(study, self._checks_contact, self.solved)

    def _solve_in_place(self) -> None:
        study = self._study
        solved = solve(study, self._checks_contact, explain=False, before=self.solved)
        if solved.solutions and solved.solutions[0].within_limits:
            self._worker.cancel()
            self._show(solved)
            return
        # The last explanation stays up until the new one is ready, so that the panel does not flicker.
        self._worker.submit(lambda: solve(study, check_contact=False, explain=True), self._show_explanation)
        self._show(replace(self.solved, solutions=solved.solutions, contacts=solved.contacts))

    def _show_explanation(self, explained: Solved) -> None:
        self._show(replace(self.solved, reason=explained.reason, nearest=explained.nearest))

    def _show(self, solved: Solved) -> None:
        is_current = solved.target is self._study.target
        self.solved = solved.holding(self._study, self._checks_contact) if is_current else solved
        self.selected = self.solved.select(self._study)
        self.changed.emit()
        self.found.emit()
