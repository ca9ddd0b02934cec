"""Giving memory back, safely."""

import ctypes
import gc
import sys

from PySide6.QtCore import QObject, QTimer


def collect_garbage_on_gui_thread(parent: QObject) -> None:
    """Python may otherwise free a cycle that holds a Qt object from a worker thread, and Qt then crashes."""

    def collect() -> None:
        over = [count > limit for count, limit in zip(gc.get_count(), gc.get_threshold(), strict=True)]
        if over[0]:
            gc.collect(2 if over[2] else 1 if over[1] else 0)

    gc.disable()
    timer = QTimer(parent)
    timer.timeout.connect(collect)
    timer.start(1000)
    # glibc keeps what maps and software frames have freed, which comes to 100 MB in a long sitting.
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trimming = QTimer(parent)
        trimming.timeout.connect(lambda: trim(0))
        trimming.start(10_000)
