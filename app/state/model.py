"""The one model."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

import core
from app.qt.theme import Theme, load_theme
from app.state.base_search import BaseSearch
from app.state.cursor import Cursor, Place
from app.state.history import History
from app.state.maps import Maps
from app.state.plans import Planning
from app.state.playback import Playback
from app.state.pointing import Pointing
from app.state.reach import Reach
from app.state.selection import Selection
from app.state.solving import Solving
from app.state.tool_control import ToolControl
from app.state.worker import Worker
from app.study.display import Display, Ghosts
from app.study.edits import target_edits
from app.study.edits.base_edits import is_slid
from app.study.frames import shown_frame
from app.study.plans.timeline import Plan
from app.study.solutions import Solved
from app.study.values import Edit, Study
from app.text.formatting import reporting
from core.arrays import Floats
from core.collision.contact import checker_for

RECORDING_CLOSED = "The recording is closed, since the arm has changed."


class Model(QObject):
    """Holds the study and what follows from it: the solutions, the selection and the planned move.

    It passes each change on to the parts that work those out. What the user asks for is in `app.state.actions`.

    Playback shows the arm along the plan without changing the study. The next edit first makes that
    posture the study's own, so the arm never jumps back, unless the edit only retimes the same move.
    The parts stay as they are at that step too, since the cursor stays there.
    """

    swapping = Signal()  # The arm is about to give way to another, and not to an edit of itself.
    arm_changed = Signal()
    joints_changed = Signal()
    target_changed = Signal()
    solutions_changed = Signal()
    settings_changed = Signal()
    plan_changed = Signal()
    display_changed = Signal()
    theme_changed = Signal()
    pointer_changed = Signal()
    program_changed = Signal()
    cell_changed = Signal()
    program_asked = Signal()  # Steps have been written from outside their list, and should be seen.
    duplicate_asked = Signal()  # While no thing is selected, so it is for the list of steps.
    loaded = Signal()
    closing = Signal()
    announced = Signal(object, str, object)

    def __init__(self, study: Study, display: Display | None = None) -> None:
        super().__init__()
        self.study = study
        self.display = display or Display()
        self.joints: Floats = study.joints
        self.plan = Plan()
        self.recording: Plan | None = None
        self.pointed_out: tuple[int, str] | None = None
        self._play_when_ready = False
        self._contact: tuple[Floats | None, core.Cell | None, list[core.Contact]] = None, None, []
        self.history = History(self, self._show_study)
        self.playback = Playback(self)
        self.solving = Solving(self, study)
        self._planning = Planning(self, self._show_plan)
        self.tool_control = ToolControl(self, lambda: self.present, self.edit)
        self.selection = Selection(self, lambda: self.study, self.edit)
        self.maps = Maps(self)
        self.cursor = Cursor(self)
        self.pointing = Pointing(self)
        self.reach = Reach(self)
        self.base_search = BaseSearch(self)
        self.path_hits = False  # As the last plan that was checked found, so that it does not flicker in a drag.
        self._staged = study
        for signal in (self.cursor.changed, self.selection.changed):
            signal.connect(self._follow_stage)
        self.history.gesture_ended.connect(self._refine)
        self.playback.time_changed.connect(self._show_posture)
        self.solving.changed.connect(self.solutions_changed)
        self.solving.found.connect(self._plan)
        self.arm_changed.connect(self.maps.forget)
        for signal in (self.joints_changed, self.target_changed):
            signal.connect(self.tool_control.forget)
        for signal in (self.target_changed, self.display_changed):
            signal.connect(self._update_maps)
        self.reach.follow(study, in_gesture=False)
        self._solve()

    @property
    def arm(self) -> core.Arm:
        return self.study.arm

    @property
    def present(self) -> Study:
        """The study, with the posture that playback has reached. A recording may have that past a limit."""
        return target_edits.with_joints(self.study, self.joints) if self.playback.engaged else self.study

    @property
    def theme(self) -> Theme:
        return load_theme(self.display.theme)

    @property
    def tool_pose(self) -> Floats:
        return self.arm.fk(self.joints)

    @property
    def solved(self) -> Solved:
        return self.solving.solved

    @property
    def selected(self) -> core.Solution | None:
        return self.solving.selected

    @property
    def busy(self) -> bool:
        """Whether the solutions or the plan are still being worked out."""
        return self.solving.busy or self._planning.busy

    @property
    def cell(self) -> core.Cell:
        """With its parts where playback has taken them, or else as they are at the cursor."""
        run = self.plan.trajectory
        return run.cell_at(self.playback.time) if run and self.playback.engaged else self._staged.cell

    @property
    def ghosts(self) -> Ghosts:
        """Those that are drawn. All of them are for looking at solutions, and would hide any other work."""
        display = self.display
        if display.timeline != "move":
            return "none"
        is_in_the_way = display.building or "slice" in display.overlays or self.pointing.question
        is_unwanted = (self.study.steps or self.path_hits) and not display.ghosts_asked
        return "selected" if display.ghosts == "all" and (is_in_the_way or is_unwanted) else display.ghosts

    @property
    def frame(self) -> Floats:
        """The one that poses are shown in."""
        return shown_frame(self.study, self.display).pose

    @property
    def contacts(self) -> list[core.Contact]:
        """What the arm hits in its present posture, if the check is on."""
        if not self.checks_contact:
            return []
        if self._contact[0] is not self.joints or self._contact[1] is not self.cell:
            self._contact = self.joints, self.cell, checker_for(self.arm, self.cell).contacts(self.joints[None])[0]
        return self._contact[2]

    @property
    def checks_contact(self) -> bool:
        return "contact" in self.display.overlays

    def close(self) -> None:
        self.closing.emit()
        self._planning.cancel()
        self.playback.pause()
        self.history.blockSignals(True)  # It signals as it is destroyed, when its listeners are gone.
        self.maps.cancel()
        self.reach.cancel()
        self.base_search.forget()
        for worker in self.findChildren(Worker):
            worker.close()

    def edit(self, text: str, change: Edit) -> None:
        """One step of undo, called `text`. If `change` raises, nothing is changed."""
        before = self.present
        after = change(before)
        self.keep_posture()
        is_aimed = after.target is not before.target or (after.branch, after.steps) != (before.branch, before.steps)
        if self.pointed_out and is_aimed and after.arm is before.arm:
            self.point_out(None)
        self.history.record(text, self.study, after)

    def edit_in_place(self, text: str, change: Edit) -> None:
        """As `edit`, but from the study's own posture, wherever playback has got to."""
        self.history.record(text, self.study, change(self.study))

    def undo(self) -> None:
        self.keep_posture()
        self.history.undo()

    def keep_posture(self) -> None:
        """Make the posture that playback has reached the study's own."""
        if self.playback.engaged:
            self.cursor.keep()
            self.history.record_move(self.study, self.present)

    def load(self, study: Study, display: Display) -> None:
        """Start again from `study`, with nothing to undo."""
        self.playback.stop()
        self.swapping.emit()
        self.history.clear()
        self.selection.choose(None)
        self.cursor.go_to(None)
        self.recording = None
        self._show_study(study, afresh=True)
        self.set_display(display)
        self.loaded.emit()

    def point_out(self, cell: tuple[int, str] | None) -> None:
        """Show one joint's a, alpha, d or theta on the arm, in place of the ghosts, until the target is worked on."""
        self.pointed_out = cell
        self.pointer_changed.emit()

    def show_recording(self, plan: Plan | None) -> None:
        """None closes it."""
        self.playback.stop()
        self.recording = plan
        was_shown = self.display.timeline == "recording"
        if plan or was_shown:
            self.set_display(replace(self.display, timeline="recording" if plan else "move"))
        if plan and was_shown:
            self._plan()

    def show_program(self) -> None:
        self.set_display(replace(self.display, timeline="program"))
        self.program_asked.emit()

    def play(self) -> None:
        self._play_when_ready = self.busy
        if not self.busy:
            self.playback.play()

    def announce(self, text: str, level: str = "info", *offers: tuple[str, Callable[[], object]]) -> None:
        """Say something that belongs to no one panel. No text takes the last message away."""
        self.announced.emit(text, level, offers)

    def reporting(self) -> AbstractContextManager[None]:
        """An error that is meant for people ends the block, and is announced."""
        return reporting(lambda text: self.announce(text, "error"))

    def set_display(self, display: Display) -> None:
        before, self.display = self.display, display
        if self.display.theme != before.theme:
            self.theme_changed.emit()
        if self.display != before:
            self.display_changed.emit()
        if ("contact" in before.overlays) != self.checks_contact:
            self.keep_posture()
            self._solve()
        elif (before.timeline, before.compare) != (self.display.timeline, self.display.compare):
            if before.timeline != self.display.timeline:
                self.keep_posture()
            self.playback.load(0.0)
            self._plan()

    # What follows from the study.

    def _show_study(self, study: Study, afresh: bool = False) -> None:
        before, self.study = self.study, study
        new_arm = afresh or study.arm is not before.arm
        self._play_when_ready = False
        place = self.cursor.place
        self.cursor.follow_edit(before.steps, study.steps)
        self._staged = self._stage()
        self._forget_places(before)
        self.reach.follow(study, self.history.in_gesture)
        if new_arm:
            self._start_with_arm()
        self.playback.load(0.0)
        self._show_posture(force=new_arm)
        if new_arm or study.target is not before.target:
            self.target_changed.emit()
        if (study.waypoints, study.steps, study.caption) != (before.waypoints, before.steps, before.caption):
            self.program_changed.emit()
        if self.cursor.place != place:
            self.cursor.changed.emit()
        if study.cell is not before.cell:
            self.cell_changed.emit()
        if study.move != before.move:
            self.settings_changed.emit()
        if new_arm:
            self._solve()
        else:
            self.solving.follow(self._staged, self.history.in_gesture)

    def _stage(self) -> Study:
        """The study with its parts as they are at the cursor. A part that is selected is edited where it starts."""
        study, thing = self.study, self.selection.thing
        cell = self.cursor.stage(study, self.cursor.place).seen if self.cursor.place else study.cell
        is_as_at_the_start = cell is study.cell or (isinstance(thing, core.Solid) and thing not in cell.solids)
        return study if is_as_at_the_start else replace(study, cell=cell)

    def _follow_stage(self) -> None:
        before, self._staged = self._staged, self._stage()
        if self._staged.cell is not before.cell:
            self.cell_changed.emit()
            if not (self.plan.trajectory and self.playback.engaged):
                self.solving.follow(self._staged, self.history.in_gesture)

    def _forget_places(self, before: Study) -> None:
        """A click or a measurement is of the cell as it was. The base's map holds while only the base slides on it."""
        study = self.study
        if study.cell is not before.cell and not self.history.in_gesture:
            self.pointing.forget()
        is_same_job = (study.cell, study.steps) == (before.cell, before.steps)
        is_same_job &= study.waypoints == before.waypoints if study.waypoints else study.target is before.target
        if not (is_same_job and (study.arm is before.arm or is_slid(before.arm, study.arm))):
            self.base_search.forget()

    def _start_with_arm(self) -> None:
        """Nothing that was worked out for the last arm holds for this one."""
        had_recording = self.recording is not None
        self.solving.forget()
        self._planning.cancel()
        self.joints = self.study.joints
        self.plan = Plan()
        self.recording = None
        self._contact = None, None, []
        self.arm_changed.emit()
        self.plan_changed.emit()
        self.solutions_changed.emit()
        if had_recording:
            self.announce(RECORDING_CLOSED)

    def _show_posture(self, force: bool = False) -> None:
        motion, run, time = self.plan.motion, self.plan.trajectory, self.playback.time
        self.cursor.follow_playback(Place.at_time(run, time) if run and self.playback.engaged else None)
        joints = motion.sample([time])[0][0] if motion and self.playback.engaged else self.study.joints
        if force or joints is not self.joints:
            self.joints = joints
            self.joints_changed.emit()

    def _solve(self) -> None:
        self.solving.solve(self._staged, self.checks_contact, self.history.in_gesture)

    def _refine(self) -> None:
        """Do in full what was done roughly during a drag."""
        if self.solving.is_rough:
            self._solve()
        elif self._planning.is_rough:
            self._plan()

    def _plan(self) -> None:
        rough = self.history.in_gesture
        if self.display.timeline == "recording" and self.recording:
            self._planning.plan_recording(self.study, self.recording, rough)
        elif self.display.timeline == "recording":
            self.set_display(replace(self.display, timeline="move"))
        elif self.display.timeline == "program":
            self._planning.plan_program(self.study, self.checks_contact, rough)
        else:
            end = self.selected.q if self.selected else None
            self._planning.plan_move(self._staged, end, self.display.compare, self.checks_contact, rough)

    def _update_maps(self) -> None:
        settings, target = self.display.maps, self.study.target
        if "slice" in self.display.overlays and settings.offset is None:
            self.set_display(replace(self.display, maps=replace(settings, offset=float(target[settings.normal, 3]))))
        else:
            self.maps.update(self.arm, target, settings, self.display.overlays)

    def _show_plan(self, plan: Plan) -> None:
        is_new, self.plan = plan is not self.plan, plan
        if not self.history.in_gesture:
            self.path_hits = bool(plan.collisions)
        if plan.arrival is not None and not self.busy:
            self.solving.select_closest(plan.arrival)
        self.playback.load(0.0 if self.busy else plan.duration)
        if is_new:
            self.plan_changed.emit()
        if self._play_when_ready:
            self.play()
