"""The list of arms."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QWheelEvent

import core
import robots
from app.state.model import Model
from app.widgets.choosers import Chooser
from app.widgets.jog_keys import jog_key
from robots.catalogue import TITLES, key_of

_MOST_OWN = 6
_OPENING_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_Space, Qt.Key.Key_F4, Qt.Key.Key_Return)


class ArmChooser(Chooser):
    """The user's own arms stay in it, by name. The arm changes only from the open list, never by a stray key."""

    def __init__(self, model: Model) -> None:
        super().__init__("Arm", tip="The arm to simulate")
        self._model, self._own = model, dict[str, core.Arm]()
        self.setMinimumWidth(150)
        self.chosen.connect(self._choose)
        model.arm_changed.connect(self._show)
        self._show()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _OPENING_KEYS:
            self.showPopup()
        else:
            jog_key(self._model, event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        jog_key(self._model, event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def _show(self) -> None:
        arm = self._model.arm
        if (key := key_of(arm)) is None:
            key = f"own {arm.name}"
            others = [(name, each) for name, each in self._own.items() if name != key and each.joints != arm.joints]
            self._own = dict([(key, arm), *others][:_MOST_OWN])
        self.offer({name: each.name[:40] for name, each in self._own.items()} | TITLES)
        self.show_key(key)

    def _choose(self, key: str) -> None:
        arm = self._own.get(key) or robots.load(key)
        if arm is not self._model.arm:
            self._model.set_arm(arm)
