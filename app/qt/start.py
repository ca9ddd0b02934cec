"""Starting Qt, or saying plainly why it cannot start."""

import builtins
import os
import sys
from typing import TYPE_CHECKING

from core import ElbowroomError

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

_LIBRARIES = "On Debian or Ubuntu, ./run installs the system libraries; docs/install.md lists them."
_NO_DISPLAY = "Start it from a desktop session, or use ssh -X or xvfb-run. The fk, ik and run commands need no display."


class StartError(ElbowroomError):
    """There is no display, or Qt cannot use it."""


def start_qt(is_alone: bool = False) -> "QApplication":
    """The application, with an OpenGL context known to work. `is_alone` says that no script shares the process."""
    has_screen = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    if sys.platform.startswith("linux") and not has_screen:
        raise StartError(f"there is no display. {_NO_DISPLAY}")
    try:
        from PySide6.QtCore import Qt, QtMsgType, qInstallMessageHandler

        if is_alone:
            _stop_reading_imports()
        from PySide6.QtGui import QOpenGLContext
        from PySide6.QtWidgets import QApplication

        from app.qt.opengl import ask_for_opengl, require_opengl
        from app.qt.preferences import Preferences
    except ImportError as error:
        raise StartError(f"Qt cannot be loaded ({error}). {_LIBRARIES}") from None
    if isinstance(running := QApplication.instance(), QApplication):
        if QOpenGLContext.globalShareContext() is None:  # A script or IPython has started Qt.
            ask_for_opengl()
        return running

    os.environ.setdefault("QT_SCALE_FACTOR", Preferences().scale)
    ask_for_opengl()
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_ShareOpenGLContexts)
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontCreateNativeWidgetSiblings)

    said: list[str] = []

    def listen(kind: QtMsgType, _: object, message: str) -> None:
        said.append(message)
        if kind == QtMsgType.QtFatalMsg:  # Qt aborts as soon as this returns.
            print(f"elbowroom: {_explain(said)}", file=sys.stderr, flush=True)
            os._exit(1)

    previous = qInstallMessageHandler(listen)
    try:
        application = QApplication(["elbowroom"])
        require_opengl()
    finally:
        qInstallMessageHandler(previous)
    application.setApplicationName("Elbowroom")
    application.setOrganizationName("Elbowroom")
    application.setStyle("Fusion")
    from app.qt.memory import collect_garbage_on_gui_thread, return_freed_memory

    collect_garbage_on_gui_thread(application)
    return_freed_memory(application)
    return application


def _stop_reading_imports() -> None:
    """PySide reads the source of each module imported after it, which is slow, to look for `__feature__`."""
    builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)


def _explain(said: list[str]) -> str:
    if any("could not connect to display" in line or "wl_display" in line for line in said):
        display = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
        return f"the display {display} cannot be opened. {_NO_DISPLAY}"
    if any("GL" in line for line in said):
        from app.qt.opengl import GraphicsError

        return str(GraphicsError(said[-1]))
    return f"Qt cannot open a window ({' '.join(said[0].split())}). {_LIBRARIES}"
