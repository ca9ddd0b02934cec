"""Typing and pasting the pose of a solid, a frame, a waypoint or the tool."""

from dataclasses import replace
from typing import Literal

from PySide6.QtCore import SignalInstance
from PySide6.QtGui import QGuiApplication

from app.panels.common.pose_fields import PoseFields, Subject
from app.state.model import Model
from app.study.edits.followers import followers_of
from app.study.edits.pastes import PastedPose, pasted_poses, reach_of
from app.study.frames import Reference, frame_name, makers_flange, makers_frame, shown_frame
from app.text.formatting import ORIENTATION_FORMATS, reporting
from app.text.poses import holds_several, read_pose
from app.text.poses.written import Purpose
from app.widgets.basics import STRETCH, button, column, label, row
from app.widgets.choosers import Chooser
from app.widgets.notice import Notice, reading_offers
from app.widgets.panel import Panel
from core import Solid, Waypoint
from core.arrays import Floats
from core.model.cell import CONTROLLER, frame_names, owner_names


class FrameChooser(Panel):
    """Every one of them shows and sets the one frame that poses are in."""

    def __init__(self, model: Model, name: str) -> None:
        super().__init__(model)
        self._frames = Chooser(name, tip="The frame that poses are shown, typed and pasted in")
        self._frames.setSizeAdjustPolicy(Chooser.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self._frames.setMinimumWidth(self.fontMetrics().horizontalAdvance("in world") + 30)
        self._frames.chosen.connect(lambda frame: model.set_display(replace(model.display, frame=frame)))
        self.setLayout(row(self._frames))
        self.follow(self._show, model.arm_changed, model.cell_changed, model.display_changed, eased=self.while_dragging)

    def _show(self) -> None:
        names = frame_names(self.model.arm, self.model.study.cell)
        self._frames.offer({name: name if name == CONTROLLER else f"in {name}" for name in names})
        self._frames.show_key(frame_name(self.model.study, self.model.display))


class OwnerChooser(Panel):
    """Which frame or solid the selected solid or waypoint belongs to."""

    def __init__(self, model: Model, name: str) -> None:
        super().__init__(model)
        self._owners = Chooser(name, tip="When that is moved, this moves with it")
        self._owners.setSizeAdjustPolicy(Chooser.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self._owners.chosen.connect(model.selection.set_owner)
        layout = row(label("Moves with"), self._owners)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.follow(
            self._show, model.cell_changed, model.program_changed, model.selection.changed, eased=self.while_dragging
        )

    def _show(self) -> None:
        study, thing = self.model.study, self.model.selection.thing
        own = followers_of(study, thing) if isinstance(thing, Solid) else set()
        names = [name for name in owner_names(study.cell) if name not in own]
        self._owners.offer({"": "Nothing"} | {name: name for name in names})
        self._owners.show_key(thing.moves_with if isinstance(thing, Solid | Waypoint) else "")
        self.setEnabled(isinstance(thing, Solid | Waypoint) and bool(names))


class PoseEditor(Panel):
    """A TCP is `always_in` the flange, and the base in the world. Any other pose is in the frame that is shown."""

    def __init__(
        self,
        model: Model,
        subject: Subject,
        notice: Notice,
        *changes: SignalInstance,
        always_in: Literal["flange", "world", None] = None,
    ) -> None:
        super().__init__(model)
        self._subject = subject
        self._notice = notice
        self._always_in = always_in
        fields = PoseFields(model, subject, self._take_if_whole, *changes)
        fields.said.connect(notice.say)
        tip = "Paste a pose from a pendant, a program or ROS"
        paste = button("Paste", tip, lambda: self._take_text(QGuiApplication.clipboard().text()))
        paste.setObjectName(f"Paste {subject.name.lower()}")
        frame = label(f"in the {always_in}") if always_in else FrameChooser(model, f"{subject.name} frame")
        top = row(label(subject.name), frame, STRETCH, paste)
        top.setStretch(1, 2)
        self.setLayout(column(top, fields, spacing=4))

    def _take_if_whole(self, text: str) -> bool:
        if is_whole := holds_several(text):
            self._take_text(text)
        return is_whole

    def _take_text(self, text: str) -> None:
        arm, display = self.model.arm, self.model.display
        purpose: Purpose = "target" if self._subject.is_for_the_tool else "frame"
        if self._always_in == "world":
            frames = (Reference(self._subject.frame(), "the world", ""),) * 2
        elif self._always_in == "flange":
            purpose = "tool"
            frames = Reference(self._subject.frame(), "the flange", "the flange."), makers_flange(arm)
        else:
            units = display.units if self._subject.is_for_the_tool else None
            frames = shown_frame(self.model.study, display), makers_frame(arm, units)
        with reporting(self._notice.say):
            orientation = ORIENTATION_FORMATS[display.orientation]
            readings = read_pose(text, display.units, orientation, reach_of(arm), purpose=purpose)
            self._take(*pasted_poses(readings, *frames))

    def _take(self, pasted: PastedPose, *others: PastedPose) -> None:
        if (pose := self._subject.pose()) is not None:
            self._subject.put(pasted.in_place_of(pose))
            self._notice.say(pasted.note, "info", *reading_offers(others, self._take))


def selected_pose(model: Model, name: str, is_for_the_tool: bool) -> Subject:
    def pose() -> Floats | None:
        return thing.pose if (thing := model.selection.thing) else None

    return Subject(name, pose, model.selection.place, is_for_the_tool, lambda: model.frame)
