"""The timeline's clock."""

from time import perf_counter

from PySide6.QtCore import QObject, Qt, QTimer, Signal

_FRAME_MS = 16


class Playback(QObject):
    """Time follows the wall clock, so a slow machine drops frames and does not slow the move."""

    time_changed = Signal()
    state_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.time = self.duration = 0.0
        self.speed, self.loop = 1.0, False
        self._last_tick = 0.0
        self._timer = QTimer(self, interval=_FRAME_MS, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def load(self, duration: float) -> None:
        self.duration = duration
        self.stop()

    def play(self) -> None:
        if not self.duration:
            return
        if self.time >= self.duration:
            self.seek(0.0)
        self._last_tick = perf_counter()
        self._timer.start()
        self.state_changed.emit()

    def pause(self) -> None:
        self._timer.stop()
        self.state_changed.emit()

    def stop(self) -> None:
        """Back to the start."""
        self.seek(0.0)
        self.pause()

    def seek(self, time: float) -> None:
        time = min(max(time, 0.0), self.duration)
        if time != self.time:
            self.time = time
            self.time_changed.emit()

    def scrub(self, time: float) -> None:
        self.seek(time)
        self.pause()

    def set_speed(self, speed: float) -> None:
        self.speed = speed
        self.state_changed.emit()

    def set_loop(self, loop: bool) -> None:
        self.loop = loop
        self.state_changed.emit()

    def _tick(self) -> None:
        now = perf_counter()
        time, self._last_tick = self.time + (now - self._last_tick) * self.speed, now
        self.seek(time % self.duration if self.loop else time)
        if self.time >= self.duration:
            self.pause()
