"""The base of every panel."""

from collections.abc import Callable

from PySide6.QtCore import QTimer, SignalInstance
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from app.state.model import Model

_READABLE_MS = 110


class Panel(QWidget):
    """A widget that shows part of the model, and does no work while it is hidden."""

    def __init__(self, model: Model) -> None:
        super().__init__()
        self.model = model
        self._followed: list[Callable[[], None]] = []
        self._stale: dict[Callable[[], None], None] = {}
        self._later = QTimer(self, singleShot=True, interval=_READABLE_MS)
        self._later.timeout.connect(self._catch_up)

    def follow(
        self, refresh: Callable[[], None], *signals: SignalInstance, eased: Callable[[], bool] | None = None
    ) -> None:
        """Call `refresh` when the panel is first shown, and then after each of `signals`.

        While `eased` says so, it is refreshed only as often as a person could read it.
        """

        def respond() -> None:
            if self.isVisible() and not (eased and eased()):
                refresh()
                return
            self._stale[refresh] = None
            if self.isVisible() and not self._later.isActive():
                self._later.start()

        self._stale[refresh] = None
        self._followed.append(refresh)
        for signal in signals:
            signal.connect(respond)

    def while_playing(self) -> bool:
        return self.model.playback.playing

    def while_dragging(self) -> bool:
        return self.model.history.in_gesture

    def showEvent(self, event: QShowEvent) -> None:
        self._catch_up()
        super().showEvent(event)

    def _catch_up(self) -> None:
        """In the order in which they were followed, so a panel is built before it is filled in."""
        stale, self._stale = self._stale, {}
        for refresh in self._followed:
            if refresh in stale:
                refresh()
