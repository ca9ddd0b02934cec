"""`elbowroom`, with no command: the window."""

import gc
import signal
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from app.qt.start import start_qt
from app.qt.warm_up import warm_up_soon


def open_window(options: Namespace) -> int:
    """A bad name or file fails on the command line, before any window opens."""
    gc.disable()  # For a quicker start. Qt's timer takes over.
    import robots
    from app.commands.arguments import read_arm_and_cell, read_xacro_arguments
    from app.study import Study
    from app.study.files import study_file
    from robots.catalogue import built_in_name
    from robots.dh.table import LeftOver, Unstated
    from robots.kinds import kind_of

    options.arm = options.arm or "ur5e"
    path = study_file.find(options.arm)
    kind = kind_of(path) if path.parent == study_file.EXAMPLES or not built_in_name(options.arm) else None
    arm = robots.load("ur5e")
    saved = None
    has_questions = kind in ("calibration", "urdf", "mesh", "recording")
    if kind == "toml" and study_file.is_study(path):
        saved = study_file.load(path)
        if options.set or options.calibration:
            adjusted, _ = read_arm_and_cell(options)
            saved = replace(saved, study=replace(saved.study, arm=adjusted))
    elif kind == "urdf":
        from app.study.files.urdf_choices import Choices
        from robots.urdf import UrdfFile

        UrdfFile(path)
        folder = Path(options.folder) if options.folder else None
        srdf = Path(options.srdf) if options.srdf else None
        choices = Choices(options.base, options.tip, folder, read_xacro_arguments(options), srdf)
    elif not has_questions:
        try:
            arm, _ = read_arm_and_cell(options)
        except (Unstated, LeftOver):
            has_questions = True

    application = start_qt(is_alone=True)
    from PySide6.QtCore import QTimer

    from app.qt.preferences import Preferences
    from app.shell.error_log import log_unexpected_errors
    from app.shell.window import Window
    from app.state.model import Model

    preferences = Preferences()
    window = Window(Model(Study.of(arm), preferences.display), preferences)
    log_unexpected_errors(window)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl+C ends it at once; unsaved work is offered next time.
    if saved:
        window.documents.take(saved, path)
    window.show_fitted()
    if kind == "urdf":
        window.documents.import_urdf(path, choices)
    elif has_questions:
        window.documents.open(path)
    else:
        QTimer.singleShot(0, window, window.documents.offer_recovery)
    warm_up_soon(window)
    return application.exec()
