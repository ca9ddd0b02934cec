"""Keeping the timeline's plan up to date, off the GUI thread."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from app.state.worker import Worker
from app.study.move_plan import plan_comparison
from app.study.program_plan import plan_program
from app.study.timeline import Plan, with_contacts
from core.motion.program import Planner

if TYPE_CHECKING:
    from app.state.model import Model


class Planning(QObject):
    """`is_rough` is set while the plan was asked for during a drag, and so has not been checked for contact."""

    def __init__(self, model: "Model", deliver: Callable[[Plan], None]) -> None:
        super().__init__(model)
        self._model, self._deliver = model, deliver
        self._worker, self._programs = Worker(self), Planner()
        self._program: object = None
        self.is_rough = False

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def cancel(self) -> None:
        self._worker.cancel()
        self._program = None

    def update(self) -> None:
        model = self._model
        study, display, check = model.study, model.display, model.checks_contact
        end = model.selected.q if model.selected else None
        program = (study.arm, study.waypoints, study.steps, check) if display.timeline == "program" else None
        if program and program == self._program:  # A program does not depend on the posture or the target.
            if not self.busy:
                self._deliver(model.plan)
            return
        self._program, self.is_rough = program, check and not program and model.in_gesture
        check = check and not self.is_rough

        def is_wanted() -> bool:
            return self._program is program

        def plan() -> Plan:
            if program:
                made = plan_program(study, self._programs, is_wanted)
            else:
                made = plan_comparison(study.arm, study.joints, study.target, end, study.move, display.compare)
            return with_contacts(study.arm, made) if check else made

        self._worker.submit(plan, lambda made: self._deliver(made) if is_wanted() else None)
