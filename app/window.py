"""The main window, which only assembles."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QWidget

from app.actions import Toolbar
from app.documents import Documents
from app.panels.charts import ChartsPanel
from app.panels.dh_editor import DhEditor
from app.panels.health import HealthPanel
from app.panels.jog import JogPanel
from app.panels.joints import JointsPanel
from app.panels.move_settings import MoveSettingsPanel
from app.panels.solutions import SolutionsPanel
from app.panels.target import TargetPanel
from app.panels.tool_pose import ToolPosePanel
from app.panels.transport import Transport
from app.panels.working import WorkingPanel
from app.panels.workspace import WorkspacePanel
from app.pictures import PictureDialog
from app.state.model import Model
from app.study.arm_edits import starter_arm
from app.theme import icon
from app.view.view import View
from app.widgets.basics import STRETCH, Item, column, row
from app.widgets.dock import Dock
from app.widgets.notice import Notice


class Window(QMainWindow):
    def __init__(self, model: Model) -> None:
        super().__init__()
        self.model = model
        model.setParent(self)
        self._show_theme()
        self.setWindowIcon(icon("elbowroom"))
        self.view = View(model)
        banner = Notice(model, "Banner", wide=True)
        model.announced.connect(banner.say)
        self.setCentralWidget(_page(banner, self.view, stretch=1))
        self.documents, editor = Documents(self, model), DhEditor(model)
        editor.table_pasted.connect(self.documents.paste_table)

        target = _page(TargetPanel(model), SolutionsPanel(model), stretch=1)
        motion = _page(MoveSettingsPanel(model), ChartsPanel(model), stretch=1, across=True)
        always = _page(HealthPanel(model), ToolPosePanel(model), STRETCH)
        self.left = Dock(model, {"Joints": JointsPanel(model), "Jog": JogPanel(model)}, below=always)
        self.right = Dock(model, {"Target": target, "Workspace": WorkspacePanel(model), "Working": WorkingPanel(model)})
        self.bottom = Dock(model, {"Motion": motion, "DH table": editor}, Transport(model))
        self._place_docks()

        self.toolbar = Toolbar(self, model, self.view)
        self.addToolBar(self.toolbar)
        self._add_file_menu()
        model.theme_changed.connect(self._show_theme)
        model.arm_changed.connect(self._show_title)
        self._show_title()

    def show_fitted(self) -> None:
        """Fill a small screen, and most of a large one."""
        room = self.screen().availableGeometry()
        self.setGeometry(room)
        if room.width() > 1700 and room.height() > 950:
            self.resize(1600, 900)
            self.move(room.center() - self.rect().center())
            self.show()
        else:
            self.showMaximized()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.model.close()
        self.view.release()

    def _add_file_menu(self) -> None:
        command, documents, keys = self.toolbar.command, self.documents, QKeySequence.StandardKey
        command("File", "New &arm", self._new_arm)
        command("File", "&Open…", documents.ask_open, keys.Open)
        command("File", "&Paste a DH table", documents.paste_table)
        command("File", "Save the a&rm as…", documents.save_arm)
        self.toolbar.menus["File"].addSeparator()
        command(
            "File",
            "Save or copy a p&icture…",
            lambda: PictureDialog(self, self.model, self.view, documents).open(),
            "Ctrl+P",
        )
        self.toolbar.menus["File"].addSeparator()
        command("File", "&Quit", self.close, "Ctrl+Q")

    def _new_arm(self) -> None:
        self.model.set_arm(starter_arm())
        self.bottom.show_page("DH table")

    def _place_docks(self) -> None:
        areas, line = Qt.DockWidgetArea, self.fontMetrics().height()
        self.addDockWidget(areas.LeftDockWidgetArea, self.left)
        self.addDockWidget(areas.RightDockWidgetArea, self.right)
        self.addDockWidget(areas.BottomDockWidgetArea, self.bottom)
        self.resizeDocks([self.left, self.right], [20 * line, 24 * line], Qt.Orientation.Horizontal)
        self.resizeDocks([self.bottom], [13 * line], Qt.Orientation.Vertical)

    def _show_theme(self) -> None:
        QApplication.setPalette(self.model.theme.palette())
        self.setStyleSheet(self.model.theme.style_sheet())

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.model.arm.name[:60]} – Elbowroom")


def _page(*items: Item, stretch: int | None = None, across: bool = False) -> QWidget:
    page, layout = QWidget(), (row if across else column)(*items, spacing=0)
    if stretch is not None:
        layout.setStretch(stretch, 1)
    page.setLayout(layout)
    return page
