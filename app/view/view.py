"""The 3D widget."""

import sys
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QResizeEvent, QSurfaceFormat, QWheelEvent
from PySide6.QtOpenGL import QOpenGLVertexArrayObject
from PySide6.QtOpenGLWidgets import QOpenGLWidget

import core
from app.qt.opengl import GraphicsError
from app.qt.theme import LARGE_TEXT
from app.state.actions import target_actions
from app.state.model import Model
from app.study.camera import PRESETS, Camera, Lens
from app.view.camera_fit import extent, first_camera, lens_for
from app.view.gallery import Tile, close_ups, grid_camera, is_side_by_side, tiles
from app.view.gl.drawables import Drawable, Inset, Label
from app.view.gl.labels import key_entry_at
from app.view.gl.renderer import Renderer
from app.view.input.pointer import Pointer
from app.view.overlays.ghosts import branch_key, keyed_solutions
from app.view.scene import build_scene
from app.widgets.basics import STRETCH, column
from app.widgets.jog_keys import jog_key
from app.widgets.notice import Notice
from app.widgets.thing_menus import ContextMenu, delete_and_say
from core.arrays import Floats
from core.model.shapes.body import body_of
from core.model.solid import bounds_of

_SETTLE_MS = 180
_BESIDE_THE_MARK = QPoint(14, 10)
_EDGE = 12  # In pixels.
_KEYS_HINT = "Arrows orbit; A D, S W and Q E jog"
_ORBIT_KEYS = {Qt.Key.Key_Left: (5, 0), Qt.Key.Key_Right: (-5, 0), Qt.Key.Key_Up: (0, -5), Qt.Key.Key_Down: (0, 5)}


class View(QOpenGLWidget):
    """Draws the model. A software renderer antialiases only once the picture has settled."""

    def __init__(self, model: Model) -> None:
        super().__init__()
        self.setObjectName("view")
        self.setAccessibleName("3D view")
        self.setMinimumSize(320, 200)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._model, self.camera = model, first_camera(model.arm)
        self._renderer: Renderer | None = None
        self._vertex_array = QOpenGLVertexArrayObject(self)
        self._needs_fit, self._fitted_arm = True, model.arm
        self._last = self._pressed = QPointF()
        self._tabbed_to = self._is_zoomed = False
        self.tiles: list[Tile] = []  # As they were last drawn.
        self._held: Inset | None = None
        self._grid_zoom = 1.0
        self.pointer = Pointer(model)
        self.setMouseTracking(True)
        self.settling = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self.settling.timeout.connect(self._settled)
        self.settling.start()
        self._holding = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        for signal in (
            model.joints_changed,
            model.target_changed,
            model.solutions_changed,
            model.plan_changed,
            model.display_changed,
            model.pointer_changed,
            model.cell_changed,
            model.selection.changed,
            model.maps.changed,
            model.pointing.changed,
            model.reach.changed,
            model.base_search.changed,
            model.tool_control.changed,
            model.playback.state_changed,
        ):
            signal.connect(self.redraw)
        model.arm_changed.connect(self._fit_when_drawn)
        model.joints_changed.connect(self._keep_arm_in_sight)
        model.maps.shown.connect(self.fit)
        model.selection.added.connect(self._keep_selected_in_sight)
        model.base_search.changed.connect(self._show_base_map)
        model.pointing.changed.connect(lambda: self.setFocus() if model.pointing.question else None)
        # A right drag pans, so the menu waits for a release.
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        model.program_changed.connect(self.redraw)

    @property
    def lens(self) -> Lens:
        return lens_for(self._model.arm, self.camera, self.width(), self.height())

    def redraw(self) -> None:
        self.settling.start()
        self.update()

    def look(self, camera: Camera) -> None:
        self.camera, self._needs_fit = camera, False
        self.redraw()

    def start_from(self, camera: Camera | None) -> None:
        """With no camera, look at the whole scene afresh."""
        self.look(camera or first_camera(self._model.arm))
        self._needs_fit = camera is None
        self._fitted_arm = self._model.arm
        self._is_zoomed = False

    def fit(self) -> None:
        self._is_zoomed = False
        self._grid_zoom = 1.0
        self.look(self.camera.fitted(extent(self._model), self.width() / self.height()))

    def show_preset(self, name: str) -> None:
        azimuth, elevation = PRESETS[name]
        self.camera = replace(self.camera, azimuth=azimuth, elevation=elevation, flat=True)
        self.fit()

    def orbit(self, azimuth: float, elevation: float) -> None:
        camera = self.camera
        elevation = min(max(camera.elevation + elevation, -90), 90)
        self.look(replace(camera, azimuth=(camera.azimuth + azimuth) % 360, elevation=elevation, flat=False))

    def hold_still(self, is_held: bool = True) -> None:
        """The view is about to gain or lose room at the bottom. What it shows keeps its size and its place."""
        if is_held:
            self._holding.start()
        else:
            self._holding.stop()

    def resizeEvent(self, event: QResizeEvent) -> None:
        before, after = event.oldSize(), event.size()
        if self._holding.isActive() and after.width() == before.width() and before.height() > 0:
            camera = self.camera
            pixel = lens_for(self._model.arm, camera, before.width(), before.height()).pixel()
            x, y, z = (camera.centre - camera.axes[1] * pixel * (after.height() - before.height()) / 2).tolist()
            self.camera = replace(camera, centre=(x, y, z), distance=camera.distance * after.height() / before.height())
        super().resizeEvent(event)

    def initializeGL(self) -> None:
        try:
            if self.context().format().profile() == QSurfaceFormat.OpenGLContextProfile.CoreProfile:
                self._vertex_array.create()  # That profile has none of its own.
                self._vertex_array.bind()
            self._renderer = Renderer()
        except Exception as error:  # If one left this method, or the first `paintGL`, the process would crash.
            self._give_up(error if isinstance(error, GraphicsError) else GraphicsError(str(error)))

    def paintGL(self) -> None:
        try:
            if self._renderer and self.isVisible():  # Qt also asks for a frame while the window is being laid out.
                self._draw(self._renderer)
        except GraphicsError as error:
            self._give_up(error)
        except Exception as error:
            sys.excepthook(type(error), error, error.__traceback__)

    def _give_up(self, error: GraphicsError) -> None:
        """The message takes the picture's place. The rest of the window still works."""
        self._renderer = None
        text = f"The arm cannot be drawn, because {error}"
        print(f"elbowroom: {error}", file=sys.stderr)

        def show() -> None:
            notice = Notice(self._model, "View notice")
            column(STRETCH, notice, STRETCH, on=self)
            notice.say(text)

        QTimer.singleShot(0, self, show)

    def _draw(self, renderer: Renderer) -> None:
        if self._needs_fit:
            self.camera = self.camera.fitted(extent(self._model), self.width() / self.height(), 1.22)
            self._needs_fit, self._fitted_arm = self._model.busy, self._model.arm
        if self._vertex_array.isCreated():
            self._vertex_array.bind()
        lens, smooth = self.lens, not (renderer.is_software and self.settling.isActive())
        model, is_grid = self._model, is_side_by_side(self._model)
        scene = self._grid(hurried=not smooth) if is_grid else self._overlaid(hurried=not smooth)
        renderer.text_scale = self._text_scale
        sky = model.theme.hover if is_grid else model.theme.sky
        renderer.draw(scene, lens, sky, self.devicePixelRatioF(), self.defaultFramebufferObject(), smooth)

    def _overlaid(self, hurried: bool) -> list[Drawable]:
        model, lens = self._model, self.lens
        self.tiles = close_ups(model, lens, hurried)
        scene = build_scene(model, lens, self.pointer.lit_link, hurried=hurried) + self.pointer.drawables(lens)
        if self._tabbed_to and self.hasFocus() and not model.display.presenting:
            scene.append(Label(_KEYS_HINT, None, model.theme.on_accent, fill=model.theme.accent))
        if self._has_key:
            scene = [*branch_key(model), *scene]
        return [*scene, *(inset for _, inset in self.tiles)]

    def _grid(self, hurried: bool) -> list[Drawable]:
        """The selected solution's tile has the handle. Its camera stands still while that is dragged."""
        model = self._model
        camera = self._held.lens.camera if self._held else grid_camera(model, self.lens, self._grid_zoom)
        self.tiles = tiles(model, self.lens, camera, hurried)
        return [
            replace(inset, scene=[*inset.scene, *self.pointer.drawables(inset.lens)])
            if each is model.selected
            else inset
            for each, inset in self.tiles
        ]

    @property
    def _text_scale(self) -> float:
        return LARGE_TEXT if self._model.display.presenting else 1.0

    @property
    def _has_key(self) -> bool:
        model = self._model
        return model.display.presenting and not (model.playback.under_way or is_side_by_side(model))

    def _solution_at(self, at: QPointF) -> core.Solution | None:
        """The one whose tile, or whose entry in the key, is under a pixel."""
        model = self._model
        numbers = [solution.branch for solution, inset in self.tiles if inset.holds(at.x(), at.y())]
        if self._has_key:
            entry = key_entry_at(branch_key(model), self.lens, self._text_scale, at.x(), at.y())
            numbers += [] if entry is None else [keyed_solutions(model)[entry].branch]
        return next((solution for solution in model.solved.solutions if solution.branch in numbers[-1:]), None)

    def _selected_tile(self) -> Inset | None:
        model = self._model
        return (
            next((inset for each, inset in self.tiles if each is model.selected), None)
            if is_side_by_side(model)
            else None
        )

    def _for_pointer(self, at: QPointF) -> tuple[Lens, float, float]:
        """A pixel, in the picture that has the handle."""
        if tile := self._held or self._selected_tile():
            return tile.lens, at.x() - tile.left, at.y() - tile.top
        return self.lens, at.x(), at.y()

    def release(self) -> None:
        """Free what is on the GPU, while there is still a context to do it in."""
        self.settling.stop()
        if self._renderer:
            self.makeCurrent()
            self._renderer.release()
            self.doneCurrent()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        at = self._last = self._pressed = event.position()
        is_plain = (
            event.buttons() == Qt.MouseButton.LeftButton and not event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        )
        if is_plain and self._solution_at(at) in (None, self._model.selected if is_side_by_side(self._model) else None):
            self.pointer.press(*self._for_pointer(at))
            self._held = self._selected_tile() if self.pointer.dragging else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = event.position()
        moved, self._last = at - self._last, at
        if not event.buttons():
            if self.pointer.hover(*self._for_pointer(at)):
                self.redraw()
            is_choice = self._solution_at(at) not in (None, self._model.selected)
            self.setCursor(Qt.CursorShape.PointingHandCursor if is_choice else self.pointer.cursor)
        elif self.pointer.dragging:
            self.pointer.drag(
                *self._for_pointer(at), snap=bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
            )
        elif is_side_by_side(self._model) or (
            event.buttons() == Qt.MouseButton.LeftButton and not event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        ):
            self.orbit(-0.4 * moved.x(), 0.4 * moved.y())
        else:
            self._shift(np.array([-moved.x(), moved.y()]) * self.lens.pixel(), self.camera.distance)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        at, self._held = event.position(), None
        is_click = (at - self._pressed).manhattanLength() < 4
        if self.pointer.dragging:
            is_click &= self.pointer.release()
            self.redraw()
        if is_click and event.button() == Qt.MouseButton.RightButton:
            menu = ContextMenu(self.window(), self._model)
            self.pointer.fill_menu(menu, *self._for_pointer(at))
            menu.open_at(event.globalPosition().toPoint() + _BESIDE_THE_MARK)
        elif is_click and event.button() == Qt.MouseButton.LeftButton:
            if solution := self._solution_at(at):
                target_actions.select(self._model, solution)
            else:
                self.pointer.click(*self._for_pointer(at))

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._tabbed_to = event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason)
        self.redraw()

    def leaveEvent(self, event: QEvent) -> None:
        if self.pointer.leave():
            self.redraw()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._zoom(0.9985 ** event.angleDelta().y(), event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if turn := _ORBIT_KEYS.get(Qt.Key(event.key())):
            self.orbit(*turn)
        elif event.text() in ("+", "=", "-"):
            self._zoom(1.15 if event.text() == "-" else 1 / 1.15, QPointF(self.rect().center()))
        elif event.key() == Qt.Key.Key_Escape:
            self._let_go()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and (thing := self._model.selection.thing):
            with self._model.reporting():
                delete_and_say(self._model, thing)
        else:
            jog_key(self._model, event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        jog_key(self._model, event)

    def _let_go(self) -> None:
        """A question first, and only then the rest."""
        model = self._model
        is_asking = model.pointing.question is not None
        model.pointing.forget()
        if not is_asking:
            model.point_out(None)
            model.selection.point_at(None)
            model.base_search.forget()

    def _zoom(self, factor: float, about: QPointF) -> None:
        """What is under the pointer stays there. Tiles all zoom about their middles."""
        if is_side_by_side(self._model):
            self._grid_zoom = min(max(self._grid_zoom * factor, 0.2), 2.0)
            self.redraw()
            return
        before, size = self.camera.distance, self._model.arm.size
        distance = min(max(before * factor, size / 20), max(size * 40, before))
        offset = np.array([about.x() - self.width() / 2, self.height() / 2 - about.y()])
        self._shift(offset * self.lens.pixel() * (1 - distance / before), distance)

    def _shift(self, right_and_up: np.ndarray, distance: float) -> None:
        x, y, z = (self.camera.centre + right_and_up @ self.camera.axes[:2]).tolist()
        self.look(replace(self.camera, centre=(x, y, z), distance=distance))
        self._is_zoomed = True

    def _keep_arm_in_sight(self) -> None:
        """After a jump, as to a named pose, unless the user has zoomed or panned to what they want to see."""
        model = self._model
        is_held = (
            self._is_zoomed
            or self._needs_fit
            or model.history.in_gesture
            or model.playback.engaged
            or model.pointed_out
        )
        if not (is_held or self._is_arm_in_sight()):
            self.fit()

    def _show_base_map(self) -> None:
        """With room above it for the banner that comes with it."""
        if self._model.base_search.found:
            self.look(self.camera.fitted(extent(self._model), self.width() / self.height(), 1.25))

    def _keep_selected_in_sight(self) -> None:
        thing = self._model.selection.thing
        if thing and not self._is_in_sight(bounds_of(thing) if isinstance(thing, core.Solid) else thing.pose[:3, 3]):
            self.fit()

    def _is_arm_in_sight(self) -> bool:
        model = self._model
        return self._is_in_sight(np.vstack([body_of(model.arm).axes(model.joints)[0], model.tool_pose[:3, 3]]))

    def _is_in_sight(self, points: Floats) -> bool:
        seen = self.lens.project(points)
        return bool(((seen >= _EDGE) & (seen <= [self.width() - _EDGE, self.height() - _EDGE])).all())

    def _fit_when_drawn(self) -> None:
        """A small edit to the table leaves the camera alone, so that its effect can be seen, if that is in sight."""
        arm, before = self._model.arm, self._fitted_arm
        if self._model.history.in_gesture and arm.joints == before.joints:  # Its base is being dragged.
            self._fitted_arm = arm
            return
        moved = np.linalg.norm(arm.base[:3, 3] - before.base[:3, 3]) / arm.size * (arm.joints != before.joints)
        is_edit = arm.name.startswith(before.name) or before.name.startswith(arm.name)
        self._needs_fit |= not (is_edit and 0.8 < arm.size / before.size < 1.15 and moved < 0.15)
        self._needs_fit |= not (self._is_zoomed or self._model.history.in_gesture or self._is_arm_in_sight())
        is_unturned = self.camera.elevation == first_camera(before).elevation
        if not is_edit or (is_unturned and first_camera(arm) != first_camera(before)):  # It has left its plane.
            self.camera, self._needs_fit = first_camera(arm), True

    def _settled(self) -> None:
        if self._renderer and self._renderer.is_software:
            self.update()
