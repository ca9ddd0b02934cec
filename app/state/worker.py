"""Running slow work off the GUI thread."""

import ctypes
import gc
import sys
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

T = TypeVar("T")


class Worker(QObject):
    """Runs one job at a time. A job that is still waiting when another is asked for never runs."""

    _finished = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._pool = ThreadPoolExecutor(1)
        self._running: Future[Any] | None = None
        self._deliver: Callable[[Any], None] | None = None
        self._waiting: tuple[Callable[[], Any], Callable[[Any], None]] | None = None
        self._closed = False
        self._finished.connect(self._collect, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        """Whether the answer to the latest request is still to come."""
        return self._deliver is not None or self._waiting is not None

    def submit(self, job: Callable[[], T], deliver: Callable[[T], None]) -> None:
        """`deliver` gets the result on the GUI thread."""
        self._waiting = job, deliver
        self._start()

    def cancel(self) -> None:
        """Nothing asked for so far will be delivered."""
        self._waiting = self._deliver = None

    def close(self) -> None:
        self._closed = True
        self.cancel()
        self._pool.shutdown()

    def _start(self) -> None:
        if self._closed:
            self.cancel()
        elif self._waiting and not self._running:
            (job, self._deliver), self._waiting = self._waiting, None
            self._running = self._pool.submit(job)
            self._running.add_done_callback(self._finished.emit)

    def _collect(self, future: Future[Any]) -> None:
        deliver, self._deliver, self._running = self._deliver, None, None
        try:
            if deliver:
                deliver(future.result())
        finally:
            self._start()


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
