"""The slider that swings seven joints through their self-motion."""

import numpy as np

from app.state.actions import target_actions
from app.state.model import Model
from app.widgets.basics import label, row
from app.widgets.panel import Panel
from app.widgets.slider import Slider
from core.ik.redundant.seven_joints import share_along
from core.ik.task import task_for
from core.ik.turns import some_turn_fits

_TIP = "Swing the selected solution while the tool stays still. Hatched stretches break a joint limit"


class SelfMotionPanel(Panel):
    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self._slider = Slider("Self-motion", _TIP)
        self._slider.moved.connect(self._swing)
        self._slider.began.connect(model.history.begin_gesture)
        self._slider.ended.connect(model.history.end_gesture)
        self._swung_to: object = None
        self.setLayout(row(label("Self-motion"), self._slider))
        model.arm_changed.connect(self._show_if_relevant)
        self.follow(self._show, model.solutions_changed, model.theme_changed)
        if not task_for(model.arm).has_self_motion:
            self.hide()

    def _show_if_relevant(self) -> None:
        self.setVisible(task_for(self.model.arm).has_self_motion)

    def _swing(self, share: float) -> None:
        target_actions.swing(self.model, share)
        self._swung_to = self.model.study.branch
        self._slider.show_value(share)

    def _show(self) -> None:
        model, selected = self.model, self.model.selected
        curve = model.solved.curves.get(selected.branch) if selected else None
        self._slider.setEnabled(selected is not None)
        if selected is None or curve is None:
            self._slider.show_stretches([], model.theme.error)
            return
        is_past = ~some_turn_fits(model.arm, curve)
        edges = np.flatnonzero(np.diff([False, *is_past.tolist(), False])).reshape(-1, 2)
        stretches = np.clip((edges - 0.5) / max(len(curve) - 1, 1), 0, 1)
        self._slider.show_stretches([(first, last) for first, last in stretches.tolist()], model.theme.error)
        # Its two ends are one posture, so after a swing it must not be put back.
        if model.study.branch is None or model.study.branch is not self._swung_to:
            self._slider.show_value(share_along(model.arm, curve, selected.q))
