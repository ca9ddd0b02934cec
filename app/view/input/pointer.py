"""What the mouse does to the things in the view."""

import numpy as np
from PySide6.QtCore import Qt

import core
from app.state.actions import base_actions, target_actions
from app.state.model import Model
from app.study.camera import Lens
from app.study.things import Base, Ref, Snap, Thing
from app.text.formatting import worded
from app.view.gallery import is_side_by_side
from app.view.gl.drawables import Drawable, Label
from app.view.input.gestures import Drag, free_drag, handle_drag, joint_drag
from app.view.input.hits import Hit, answer_at, hit_at, on_base_map
from app.view.input.picking import nearest_solid
from app.view.input.snapping import snap_at
from app.view.overlays.handle import Grip, Handle
from app.view.overlays.pointing import pointing_drawables
from app.widgets.thing_menus import ContextMenu, offer_for_place, offer_for_thing
from core.arrays import Floats

_FULL_HANDLE_TILE = 400  # In a tile that is less high than this, the handle shrinks with it.
_UPWARD = 0.7
_A_CLICK = 4  # A press that moves less far than this, in pixels, drags nothing freely.


class Pointer:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._hit: Hit | None = None
        self._joints = model.arm.joints
        self._drag: Drag | None = None
        self._readout = ""
        self._pressed: Floats | None = None  # Until a free drag has begun.
        model.arm_changed.connect(self._drop)

    @property
    def dragging(self) -> bool:
        return self._drag is not None

    @property
    def lit_link(self) -> int | None:
        return self._hit.thing if self._hit and isinstance(self._hit.thing, int) else None

    @property
    def cursor(self) -> Qt.CursorShape:
        if self._model.pointing.question:
            return Qt.CursorShape.CrossCursor
        if self._hit is None:
            return Qt.CursorShape.ArrowCursor
        is_draggable = isinstance(self._hit.thing, Grip | int) or self._is_loose(self._hit.thing)
        return Qt.CursorShape.OpenHandCursor if is_draggable else Qt.CursorShape.PointingHandCursor

    def drawables(self, lens: Lens) -> list[Drawable]:
        """The handle, and a word on what is under the pointer."""
        thing = self._hit.thing if self._hit else None
        theme = self._model.theme
        drawn = list(pointing_drawables(self._model, lens))
        if self._has_handle:
            drawn += self._handle(lens).drawables(thing if isinstance(thing, Grip) else None, self.dragging)
        if self.dragging and self._readout and self._hit:
            is_link = isinstance(thing, int)
            where = self._hit.point if is_link else self._handle(lens).centre
            drawn.append(Label(self._readout, where, theme.window, (0, -30 if is_link else 112), theme.text))
        elif isinstance(thing, core.Solution) and self._hit:
            drawn.append(
                Label(f"{thing.branch + 1}: {thing.label}", self._hit.point, theme.window, (0, -24), theme.text)
            )
        elif isinstance(thing, core.Waypoint | core.Frame) and not self.dragging:
            reason = self._model.reach.reasons.get(thing.name, "") if isinstance(thing, core.Waypoint) else ""
            words = f"{thing.name[:40]}  {worded(reason, self._model.display.units).split('. ')[0]}".strip()
            drawn.append(Label(words, thing.pose[:3, 3], theme.window, (0, -38), theme.text))
        return drawn

    def hover(self, lens: Lens, x: float, y: float) -> bool:
        """Gives whether the picture needs to change."""
        if self._model.pointing.question:
            self._hit = None
            self._model.pointing.mark(answer_at(self._model, lens, x, y))
            return False
        before, self._hit = self._hit, self._pick(lens, x, y)
        if before and self._hit and before.thing == self._hit.thing:
            self._hit = before
        return self._hit is not before and any(
            hit and not isinstance(hit.thing, core.Solid | Base) for hit in (before, self._hit)
        )

    def leave(self) -> bool:
        changed = self._hit is not None and not self.dragging
        self._hit = None if changed else self._hit
        return changed

    def press(self, lens: Lens, x: float, y: float) -> None:
        model = self._model
        hit = None if model.pointing.question else self._pick(lens, x, y)
        self._hit, self._readout, self._pressed = None, "", None
        if hit and isinstance(hit.thing, Grip):
            self._hit, self._drag = hit, handle_drag(model, lens, hit.thing, hit.point, x, y)
            self._pressed = np.array([x, y]) if hit.thing.kind == "centre" else None
        elif hit and isinstance(hit.thing, int):
            self._hit, self._drag = hit, joint_drag(model, lens, hit.thing - 1, hit.point, x, y)
        elif hit and isinstance(hit.thing, Thing) and self._is_loose(hit.thing):
            model.selection.point_at(hit.thing)
            self._hit, self._drag = hit, free_drag(model, lens, hit.point, x, y)
            self._pressed = np.array([x, y])
        if self._drag:
            model.playback.pause()
            model.history.begin_gesture()

    def drag(self, lens: Lens, x: float, y: float, snap: bool) -> None:
        if self._drag and (self._pressed is None or np.abs(self._pressed - [x, y]).sum() >= _A_CLICK):
            self._pressed = None
            self._readout = self._drag(lens, x, y, snap)

    def release(self) -> bool:
        """Gives whether it was only a click, on something that could have been dragged freely."""
        self._drag = None
        self._model.pointing.mark(None)
        self._model.history.end_gesture()
        return self._pressed is not None

    def click(self, lens: Lens, x: float, y: float) -> None:
        model = self._model
        if model.pointing.question:
            if snap := answer_at(self._model, lens, x, y):
                with model.reporting():
                    model.pointing.answer(snap)
            return
        model.pointing.forget()
        hit = self._pick(lens, x, y)
        if hit and isinstance(hit.thing, Grip):
            model.pointing.clicked = _upward(snap_at(model, lens, x, y, features=["centre"]), model.selection.thing)
        elif hit and isinstance(hit.thing, core.Solution):
            target_actions.select(model, hit.thing)
        elif hit and hit.thing is None:
            pose = model.study.target.copy()
            pose[:3, 3] = hit.point
            with model.history.browsing():
                target_actions.drag_target(model, model.study.target, pose)
        elif (base := on_base_map(model, lens, x, y)) is not None and not (hit and isinstance(hit.thing, Thing)):
            base_actions.move_base(model, base)
        else:
            thing = hit.thing if hit and isinstance(hit.thing, Thing) else None
            clicked = _upward(snap_at(model, lens, x, y, features=["centre"]), thing)
            if thing:
                model.keep_posture()
            if isinstance(thing, core.Solid) and thing not in model.study.cell.solids:
                model.announce(
                    f"The program moves “{thing.name}”, so it is shown where it starts while it is selected."
                )
            model.selection.point_at(thing)
            model.pointing.clicked = clicked

    def fill_menu(self, menu: ContextMenu, lens: Lens, x: float, y: float) -> None:
        """For a right click. The place that the menu is for is marked for as long as it is open."""
        model = self._model
        model.pointing.forget()
        if is_side_by_side(model):
            return
        hit = self._pick(lens, x, y, only_things=True)
        thing = hit.thing if hit and isinstance(hit.thing, Thing) else None
        if isinstance(thing, core.Solid | None) and (snap := snap_at(model, lens, x, y)):
            thing = snap.solid
            model.pointing.mark(snap)
            menu.aboutToHide.connect(lambda: model.pointing.mark(None))
            offer_for_place(menu, snap)
        if thing:
            offer_for_thing(menu, thing)

    def _is_loose(self, thing: object) -> bool:
        """Whether a drag takes it. A solid or the base must first be selected, so a drag on a table still orbits."""
        if isinstance(thing, core.Solid | Base):
            return Ref.to(thing) == self._model.selection.ref
        return isinstance(thing, core.Waypoint | core.Frame)

    @property
    def _has_handle(self) -> bool:
        model = self._model
        if "handle" not in model.display.overlays or model.pointed_out or model.playback.playing:
            return False
        if model.pointing.question:
            return False
        if model.display.timeline == "move" or model.selection.thing or self.dragging:
            return True
        # Beside a program it would only hide the tool, unless the target is somewhere else or is being followed.
        is_in_use = model.display.follow or np.abs(model.study.target - model.tool_pose).max() > 1e-4
        return bool(is_in_use) and not model.playback.engaged

    def _handle(self, lens: Lens) -> Handle:
        return Handle(
            self._model, lens, min(lens.height / _FULL_HANDLE_TILE, 1.0) if is_side_by_side(self._model) else 1.0
        )

    def _drop(self) -> None:
        """Unless it is the drag itself that has changed the arm, by moving its base or what that stands on."""
        if self.dragging and self._model.selection.thing and self._model.arm.joints == self._joints:
            return
        self._hit, self._joints = None, self._model.arm.joints
        if self.dragging:
            self.release()

    def _pick(self, lens: Lens, x: float, y: float, only_things: bool = False) -> Hit | None:
        if self._has_handle and not only_things and (held := self._grip_at(lens, x, y)):
            return Hit(*held)
        return None if is_side_by_side(self._model) else hit_at(self._model, lens, x, y, only_things)

    def _grip_at(self, lens: Lens, x: float, y: float) -> tuple[Grip, Floats] | None:
        """All of a small solid drags freely, though the handle's rings cross it."""
        handle, thing = self._handle(lens), self._model.selection.thing
        if isinstance(thing, core.Solid) and handle.is_on_a_small_solid and nearest_solid([thing], *lens.ray(x, y))[1]:
            return Grip("centre"), handle.centre
        return handle.pick(x, y)


def _upward(snap: Snap | None, thing: Thing | None) -> Snap | None:
    """If it is a place to stand on, and is on the thing that was clicked, or on the floor if none was."""
    return snap if snap and snap.solid is thing and snap.normal[2] > _UPWARD else None
