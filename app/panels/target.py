"""The target pose: typed, taken from the arm, or pasted."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QHBoxLayout, QLabel, QWidget

import core
from app.formatting import ORIENTATION_FORMATS, OrientationFormat, sentence
from app.panels.tool_pose import OrientationChooser
from app.pose_text import parse_pose, split_numbers
from app.state.model import Model
from app.widgets.basics import STRETCH, button, clear, column, label, row
from app.widgets.notice import Notice
from app.widgets.number_field import NumberField
from app.widgets.panel import Panel
from core.arrays import Floats
from core.ik.families import task_for
from robots.units import Kind, Units


class TargetPanel(Panel):
    """It offers just what the arm can control."""

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self._position_row, self._orientation_row = row(spacing=4), row(spacing=4)
        self._position: list[NumberField] = []
        self._orientation: list[NumberField] = []
        self._built_for: object = None
        self._typed: Floats | None = None
        self._notice = Notice(model, "Target notice")
        self._formats = OrientationChooser(model, "Target orientation format")
        current = button("Use current", "Take the tool's present pose as the target", model.take_current_pose)
        paste = button("Paste", "Paste a UR p[…], a 4x4 matrix, or x y z and an orientation", self.paste)
        column(
            self._position_row,
            self._orientation_row,
            row(self._formats, STRETCH, current, paste),
            self._notice,
            on=self,
        )
        self.follow(self._build, model.arm_changed, model.display_changed)
        self.follow(self._show_target, model.target_changed, eased=self.while_dragging)

    def paste(self) -> None:
        self._take_text(QGuiApplication.clipboard().text())

    @property
    def _form(self) -> OrientationFormat:
        """For an arm that controls a heading, that one angle."""
        task = task_for(self.model.arm)
        if task.controls == "pose":
            return ORIENTATION_FORMATS[self.model.display.orientation]
        if task.controls == "position":
            return OrientationFormat("", (), "angle", lambda pose: np.zeros(0), lambda xyz, _: self._at(xyz), "")
        return OrientationFormat(
            "Heading",
            ("heading",),
            "angle",
            lambda pose: task.heading(np.asarray(pose))[None],
            lambda xyz, angles: task.with_heading(self._at(xyz), np.asarray(angles)[..., 0]),
            "The turn about the joints' axis, from the posture with all joints at zero",
        )

    def _at(self, xyz: ArrayLike) -> Floats:
        pose = self.model.study.target.copy()
        pose[:3, 3] = xyz
        return pose

    def _build(self) -> None:
        display, task, form = self.model.display, task_for(self.model.arm), self._form
        key = display.units, form.title, None if task.normal is None else task.normal.tolist()
        if key == self._built_for:
            return
        self._built_for, self._typed = key, None
        self._position = self._fill(self._position_row, ("x", "y", "z"), "length", "In the world")
        self._orientation = self._fill(self._orientation_row, form.names, form.kind, form.hint)
        for i, field in enumerate(self._position):
            field.edited.connect(partial(self._move, i))
            if task.normal is not None and task.normal[i] > 1 - 1e-9:
                field.setEnabled(False)
                field.setToolTip("This arm moves in a plane")
        for field in self._orientation:
            field.edited.connect(self._turn)
        self._formats.setVisible(task.controls == "pose")
        self._show_target()

    def _fill(self, layout: QHBoxLayout, names: tuple[str, ...], kind: Kind, tip: str) -> list[NumberField]:
        clear(layout)
        fields = []
        for name in names:
            field = NumberField(f"Target {'quaternion ' * (len(names) == 4)}{name}", kind, tip=f"{name}. {tip}")
            field.complained.connect(self._notice.say)
            field.take_paste = self._take_if_pose
            layout.addWidget(self._caption(name, len(names) == 3))
            layout.addWidget(field, 1)
            fields.append(field)
        if len(names) == 1:
            layout.addWidget(self._unit(kind))
            layout.addStretch(2)
        elif names and kind != "plain":
            layout.addWidget(self._unit(kind))
        return fields

    def _caption(self, name: str, aligned: bool) -> QWidget:
        caption = label({"roll": "R", "pitch": "P", "yaw": "Y"}.get(name, name), "muted")
        if aligned:
            caption.setMinimumWidth(self.fontMetrics().horizontalAdvance("rx"))
        return caption

    def _unit(self, kind: Kind) -> QLabel:
        unit = label(self.model.display.units.symbol(kind), "muted")
        unit.setFixedWidth(self.fontMetrics().horizontalAdvance("mm") + 1)
        return unit

    def _show_target(self) -> None:
        target, units, form = self.model.study.target, self.model.display.units, self._form
        # Many sets of numbers give one orientation. Those that were typed stay while they still do.
        if self._typed is None or np.abs(form.read(target[:3, 3], self._typed) - target).max() > 1e-12:
            self._typed = form.write(target)
        for field, value in zip(self._position + self._orientation, [*target[:3, 3], *self._typed], strict=True):
            field.show_value(float(value), units)
        self._notice.dismiss()

    def _move(self, axis: int, value: float) -> None:
        self.model.set_target(self._at(np.where(np.arange(3) == axis, value, self.model.study.target[:3, 3])))

    def _turn(self) -> None:
        typed = np.array([field.value for field in self._orientation])
        try:
            pose = self._form.read(self.model.study.target[:3, 3], typed)
        except core.InputError as error:
            self._notice.say(sentence(error))
            return
        self._typed = typed
        self.model.set_target(pose)

    def _take_if_pose(self, text: str) -> bool:
        """A whole pose pasted into one field fills them all."""
        is_pose = len(split_numbers(text[:5000], (1,))) >= 6
        if is_pose:
            self._take_text(text)
        return is_pose

    def _take_text(self, text: str) -> None:
        display, arm, note = self.model.display, self.model.arm, None
        try:
            pasted = parse_pose(text, display.units, ORIENTATION_FORMATS[display.orientation])
            if pasted.form == "matrix":
                # A matrix carries no unit, but only one of metres and millimetres puts it near the arm.
                pasted = parse_pose(text, Units("m"))
                far = np.linalg.norm(pasted.pose[:3, 3]) > 8 * (arm.size + np.linalg.norm(arm.base[:3, 3]))
                pasted = parse_pose(text, Units("mm")) if far else pasted
                if ("mm" if far else "m") != display.units.length:
                    note = f"The matrix's position was read as {'millimetres' if far else 'metres'}, going by its size."
            elif pasted.form == "UR pose" and np.linalg.norm(pasted.pose[:3, 3]) > 20 * arm.size:
                note = "A p[…] is in metres. These numbers look like millimetres."
        except core.InputError as error:
            self._notice.say(f"Nothing was pasted: {error}." if text.strip() else "The clipboard holds no text.")
            return
        self.model.set_target(self._at(pasted.pose[:3, 3]) if pasted.form == "position" else pasted.pose)
        self._notice.say(note, "info")
