"""A dock whose title bar is its row of tabs."""

from collections.abc import Mapping

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtWidgets import QDockWidget, QScrollArea, QStackedWidget, QTabBar, QWidget

from app.state.model import Model
from app.widgets.basics import STRETCH, column, icon_button, row


class Dock(QDockWidget):
    """A page that is too tall scrolls. `extra` shares the title bar, and `below` stays under every page."""

    def __init__(
        self, model: Model, pages: Mapping[str, QWidget], extra: QWidget | None = None, below: QWidget | None = None
    ) -> None:
        name = next(iter(pages))
        super().__init__(name)
        self.setObjectName(f"{name} dock")
        self.tabs, self._stack = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False), QStackedWidget()
        self.tabs.setAccessibleName(f"{name} tabs")
        for title, page in pages.items():
            self.tabs.addTab(title)
            self._stack.addWidget(page if below else _Scroller(page))
        self.tabs.currentChanged.connect(self._stack.setCurrentIndex)
        if below:
            whole = QWidget()
            whole.setLayout(column(self._stack, below, STRETCH, spacing=0))
            self.setWidget(_Scroller(whole))
        else:
            self.setWidget(self._stack)

        floater = icon_button(model, "float", f"Float or dock the {name} panel", self._toggle_floating)
        floater.setIconSize(QSize(12, 12))
        floater.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        bar, layout = QWidget(), row(self.tabs, extra or STRETCH, floater, spacing=0)
        layout.setContentsMargins(2, 0, 3, 0)
        layout.setStretch(1, 1)
        bar.setLayout(layout)
        self.setTitleBarWidget(bar)

    def show_page(self, title: str) -> None:
        self.show()
        self.tabs.setCurrentIndex([self.tabs.tabText(i) for i in range(self.tabs.count())].index(title))

    def _toggle_floating(self) -> None:
        self.setFloating(not self.isFloating())


class _Scroller(QScrollArea):
    """Scrolls up and down, and is never narrower than its page."""

    def __init__(self, page: QWidget) -> None:
        super().__init__(widgetResizable=True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setWidget(page)
        self._page = page

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self.updateGeometry()
        return super().viewportEvent(event)

    def minimumSizeHint(self) -> QSize:
        return QSize(self._page.minimumSizeHint().width() + 9, 60)
