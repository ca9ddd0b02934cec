"""Short ways to make and lay out standard widgets."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QObject, QSize, Qt, QTimer, Signal, SignalInstance
from PySide6.QtGui import QAction, QGuiApplication, QShowEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QButtonGroup,
    QComboBox,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QPushButton,
    QToolButton,
    QToolTip,
    QVBoxLayout,
    QWidget,
)

from app.state.model import Model
from app.theme import icon

_READABLE_MS = 80
STRETCH = None
Item = QWidget | QLayout | int | None
"""An int is a gap, and `STRETCH` takes up the slack."""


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
        return self.model.in_gesture

    def showEvent(self, event: QShowEvent) -> None:
        self._catch_up()
        super().showEvent(event)

    def _catch_up(self) -> None:
        """In the order in which they were followed, so a panel is built before it is filled in."""
        stale, self._stale = self._stale, {}
        for refresh in self._followed:
            if refresh in stale:
                refresh()


def row(*items: Item, spacing: int = 5) -> QHBoxLayout:
    layout = QHBoxLayout()
    _fill(layout, items, spacing)
    return layout


def column(*items: Item, spacing: int = 5, on: QWidget | None = None) -> QVBoxLayout:
    """With `on`, it becomes that panel's layout, with a panel's margins."""
    layout = QVBoxLayout() if on is None else QVBoxLayout(on)
    _fill(layout, items, spacing)
    if on is not None:
        layout.setContentsMargins(9, 6, 9, 7)
    return layout


def grid(across: int = 5, down: int = 3) -> QGridLayout:
    layout = QGridLayout()
    layout.setHorizontalSpacing(across)
    layout.setVerticalSpacing(down)
    return layout


def _fill(layout: QBoxLayout, items: tuple[Item, ...], spacing: int) -> None:
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(spacing)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, int):
            layout.addSpacing(item)
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)


def clear(layout: QLayout) -> None:
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.setObjectName("")
            widget.deleteLater()
        elif inner := item.layout():
            clear(inner)


def named(widget: QWidget, name: str, tip: str = "") -> None:
    """`name` is what a screen reader says, and what tests look for."""
    widget.setObjectName(name)
    widget.setAccessibleName(name)
    widget.setToolTip(tip or name)


def restyle(widget: QWidget, name: str, value: object) -> None:
    """Set a property that the style sheet reads."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().polish(widget)


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    """Its text is never read as markup."""
    widget = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    widget.setProperty("role", role)
    return widget


def literal(text: str) -> str:
    """For menus and buttons, which take & for a shortcut."""
    return " ".join(text.split()).replace("&", "&&")[:80]


def button(text: str, tip: str, clicked: Callable[[], object], role: str = "") -> QPushButton:
    widget = QPushButton(text)
    named(widget, text, tip)
    widget.setProperty("role", role)
    widget.clicked.connect(lambda: clicked())
    return widget


class ThemedIcon(QObject):
    """Gives its parent an icon that follows the theme, for as long as the parent lives."""

    def __init__(self, model: Model, target: QToolButton | QAction, name: str) -> None:
        super().__init__(target)
        self._model, self._target, self._name = model, target, name
        model.theme_changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        self._target.setIcon(icon(self._name, self._model.theme.text))


def icon_button(model: Model, image: str, name: str, clicked: Callable[[], object] | None = None) -> QToolButton:
    widget = QToolButton()
    widget.setIconSize(QSize(16, 16))
    named(widget, name)
    ThemedIcon(model, widget, image)
    if clicked:
        widget.clicked.connect(lambda: clicked())
    return widget


def with_menu(widget: QToolButton, menu: QMenu) -> QToolButton:
    widget.setMenu(menu)
    widget.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    widget.setProperty("role", "menu")
    return widget


def copy_button(model: Model, name: str, texts: Mapping[str, Callable[[], str]]) -> QToolButton:
    """A menu of ways to copy something."""
    widget = icon_button(model, "copy", name)
    menu = QMenu(widget)

    def copy(make: Callable[[], str]) -> None:
        QGuiApplication.clipboard().setText(make())
        QToolTip.showText(widget.mapToGlobal(widget.rect().bottomLeft()), "Copied", widget, msecShowTime=900)

    for title, make in texts.items():
        menu.addAction(title).triggered.connect(lambda _=False, make=make: copy(make))
    return with_menu(widget, menu)


class Chooser(QComboBox):
    """A drop-down list of keys with titles. `chosen` is emitted only for the user's own choice."""

    chosen = Signal(object)

    def __init__(self, name: str, titles: Mapping[str, str] | None = None, tip: str = "") -> None:
        super().__init__()
        named(self, name, tip)
        self.setMaxVisibleItems(20)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.offer(titles or {})
        self.activated.connect(lambda index: self.chosen.emit(self.itemData(index)))

    def offer(self, titles: Mapping[str, str]) -> None:
        self.clear()
        for key, title in titles.items():
            self.addItem(title, key)

    def show_key(self, key: str | None) -> None:
        self.setCurrentIndex(self.findData(key))


class Segments(QWidget):
    """A row of buttons of which one is down. `chosen` is emitted only for the user's own choice."""

    chosen = Signal(object)

    def __init__(self, name: str, titles: Mapping[str, str], tip: str = "") -> None:
        super().__init__()
        self._buttons = {key: QPushButton(title) for key, title in titles.items()}
        self._group = QButtonGroup(self)
        for i, (key, each) in enumerate(self._buttons.items()):
            named(each, f"{name}: {titles[key]}", tip)
            each.setCheckable(True)
            each.setMinimumWidth(each.fontMetrics().horizontalAdvance(titles[key]) + 16)
            each.setProperty("segment", "first" if i == 0 else "last" if i == len(titles) - 1 else "middle")
            self._group.addButton(each, i)
        self._group.idClicked.connect(lambda index: self.chosen.emit(list(self._buttons)[index]))
        self.setLayout(row(*self._buttons.values(), spacing=0))

    def show_key(self, key: str) -> None:
        self._buttons[key].setChecked(True)
