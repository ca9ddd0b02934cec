"""The main window, which only assembles."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QShowEvent
from PySide6.QtWidgets import QApplication, QInputDialog, QMainWindow, QWidget

from app.documents import Documents
from app.export.dialogs import Exports
from app.menus import add_file_menu, add_help_menu
from app.overrides import guard_overrides
from app.panels.charts import ChartsPanel
from app.panels.dh_editor import DhEditor
from app.panels.health import HealthPanel
from app.panels.jog import JogPanel
from app.panels.joints import JointsPanel
from app.panels.messages import Messages
from app.panels.move_settings import MoveSettingsPanel
from app.panels.program import ProgramPanel
from app.panels.solutions import SolutionsPanel
from app.panels.target import TargetPanel
from app.panels.tool_pose import ToolPosePanel
from app.panels.transport import Transport
from app.panels.working import WorkingPanel
from app.panels.workspace import WorkspacePanel
from app.preferences import Preferences
from app.state.model import Model
from app.study import program_edits
from app.study.arm_edits import starter_arm
from app.study.display import Display
from app.theme import icon
from app.toolbar import Toolbar
from app.view.view import View
from app.widgets.basics import STRETCH, Item, column, row
from app.widgets.dock import Dock
from app.widgets.tab_order import order_tabs


class Window(QMainWindow):
    def __init__(self, model: Model, preferences: Preferences) -> None:
        guard_overrides()
        super().__init__()
        self.model, self._preferences = model, preferences
        model.setParent(self)
        self._show_theme()
        self.setWindowIcon(icon("elbowroom"))
        self.setAcceptDrops(True)
        self.view = View(model)
        self.documents = Documents(self, model, self.view, preferences)
        self.toolbar = Toolbar(self, model, self.view)
        self.addToolBar(self.toolbar)
        self._centre = _page(Messages(model), self.view, stretch=1)
        # With a native window of its own, a frame composes only the view and not every panel too.
        self._centre.setAttribute(Qt.WidgetAttribute.WA_NativeWindow, QApplication.platformName() == "xcb")
        self.setCentralWidget(self._centre)
        self._add_docks()
        self._add_commands()
        model.theme_changed.connect(self._show_theme)
        model.loaded.connect(self._show_fitting_page)
        model.display_changed.connect(self._match_page_to_timeline)
        for signal in (model.arm_changed, self.documents.changed):
            signal.connect(self._show_title)
        self._show_title()
        self.view.setFocus()

    def show_fitted(self) -> None:
        """As it was last time; or else filling a small screen, and most of a large one."""
        if self.restoreGeometry(self._preferences.layout("geometry")):
            self.restoreState(self._preferences.layout("docks"))
            self.show()
            return
        room = self.screen().availableGeometry()
        self.setGeometry(room)
        if room.width() > 1700 and room.height() > 950:
            self.resize(1600, 900)
            self.move(room.center() - self.rect().center())
            self.show()
        else:
            self.showMaximized()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.documents.may_discard():
            event.ignore()
            return
        self._preferences.remember_display(self.model.display)
        self._preferences.remember_layout(self.saveGeometry(), self.saveState())
        # A floating dock would otherwise be hidden as it is destroyed, and its panels would call a model that has gone.
        if handle := self.windowHandle():
            handle.removeEventFilter(self)
        for dock in (self.left, self.right, self.bottom):
            if dock.isFloating():
                dock.hide()
        self.documents.autosave.close()
        self.model.close()
        self.view.release()

    def showEvent(self, event: QShowEvent) -> None:
        self.windowHandle().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent, /) -> bool:
        # Beside a native child, Qt does not show an uncovered part again if a repaint is also due.
        if event.type() == QEvent.Type.Expose:
            for part in (self, self.toolbar, self.left, self.right, self.bottom):
                part.update()
        return False

    def focusNextPrevChild(self, forwards: bool, /) -> bool:
        order_tabs(self.toolbar, self.left, self._centre, self.right, self.bottom)
        return super().focusNextPrevChild(forwards)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = next(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile())
        QTimer.singleShot(0, self, partial(self.documents.open, path))  # Not while the other program waits.

    def _add_docks(self) -> None:
        model = self.model

        def editor() -> QWidget:
            panel = DhEditor(model)
            panel.table_pasted.connect(self.documents.paste_table)
            return panel

        always = _page(HealthPanel(model), ToolPosePanel(model), STRETCH)
        self.left = Dock(model, {"Joints": partial(JointsPanel, model), "Jog": partial(JogPanel, model)}, below=always)
        self.right = Dock(
            model,
            {
                "Target": lambda: _page(TargetPanel(model), SolutionsPanel(model), stretch=1),
                "Program": partial(ProgramPanel, model),
                "Workspace": partial(WorkspacePanel, model),
                "Working": partial(WorkingPanel, model),
            },
        )
        self.right.page_shown.connect(self._match_timeline_to_page)
        motion = _page(MoveSettingsPanel(model), ChartsPanel(model), stretch=1, across=True)
        self.bottom = Dock(model, {"Motion": lambda: motion, "DH table": editor}, Transport(model))
        self._place_docks()

    def _add_commands(self) -> None:
        toolbar, exports = self.toolbar, Exports(self, self.model, self.view, self.documents)
        add_file_menu(toolbar, self.documents, exports, self._preferences, self._new_arm)
        add_help_menu(toolbar)
        toolbar.menus["Edit"].addSeparator()
        toolbar.command("Edit", "Teach a &waypoint", self._teach, "Ctrl+K")
        toolbar.command("Edit", "Edit the &caption…", self._edit_caption)
        toolbar.menus["View"].addSeparator()
        for dock in (self.left, self.right, self.bottom):
            dock.toggleViewAction().setText(f"{dock.windowTitle()} panel")
            toolbar.menus["View"].addAction(dock.toggleViewAction())
        toolbar.command("View", "&Reset layout and units", self._reset)

    def _place_docks(self) -> None:
        areas, line = Qt.DockWidgetArea, self.fontMetrics().height()
        sides = areas.LeftDockWidgetArea, areas.RightDockWidgetArea, areas.BottomDockWidgetArea
        for dock, side in zip((self.left, self.right, self.bottom), sides, strict=True):
            dock.setAllowedAreas(side | areas.TopDockWidgetArea if dock is self.bottom else sides[0] | sides[1])
            dock.setFloating(False)
            self.addDockWidget(side, dock)
            dock.show()
        self.resizeDocks([self.left, self.right], [20 * line, 24 * line], Qt.Orientation.Horizontal)
        self.resizeDocks([self.bottom], [13 * line], Qt.Orientation.Vertical)

    def _reset(self) -> None:
        self._place_docks()
        self.model.set_display(units=Display().units, orientation=Display().orientation)

    def _new_arm(self) -> None:
        self.model.set_arm(starter_arm())
        self.bottom.show_page("DH table")

    def _teach(self) -> None:
        with self.documents.reporting():
            study = self.model.study
            self.model.edit("teach a waypoint", **program_edits.taught(study, self.model.joints, len(study.steps)))

    def _edit_caption(self) -> None:
        prompt, before = "Shown above the view when the study is opened:", self.model.study.caption
        text, accepted = QInputDialog.getMultiLineText(self, "Caption", prompt, before)
        if accepted and text.strip() != before:
            self.model.edit("edit the caption", caption=text.strip())

    def _match_timeline_to_page(self, page: str) -> None:
        if page in ("Target", "Program"):
            self.model.set_display(timeline="program" if page == "Program" else "move")

    def _match_page_to_timeline(self) -> None:
        if self.right.page in ("Target", "Program"):
            self.right.turn_to("Program" if self.model.display.timeline == "program" else "Target")

    def _show_fitting_page(self) -> None:
        display = self.model.display
        has_map = display.overlays & {"slice", "reach"}
        self.right.turn_to("Program" if display.timeline == "program" else "Workspace" if has_map else "Target")
        self.bottom.turn_to("Motion")

    def _show_theme(self) -> None:
        QApplication.setPalette(self.model.theme.palette())
        self.setStyleSheet(self.model.theme.style_sheet())

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.documents.title[:60].replace('[*]', '')}[*] – Elbowroom")
        self.setWindowModified(self.documents.modified)


def _page(*items: Item, stretch: int | None = None, across: bool = False) -> QWidget:
    page, layout = QWidget(), (row if across else column)(*items, spacing=0)
    if stretch is not None:
        layout.setStretch(stretch, 1)
    page.setLayout(layout)
    return page
