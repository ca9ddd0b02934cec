"""Making Tab follow the layout. Qt follows the order of creation, which rebuilt and late-made panels upset."""

from collections.abc import Iterator
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDockWidget, QGridLayout, QLayout, QScrollArea, QWidget


def order_tabs(*roots: QWidget) -> None:
    for one, following in pairwise(
        stop for root in roots for stop in _stops(root) if stop.window() is roots[0].window()
    ):
        QWidget.setTabOrder(one, following)


def _stops(part: QWidget | QLayout | None) -> Iterator[QWidget]:
    if isinstance(part, QLayout):
        places = list(range(part.count()))
        if isinstance(part, QGridLayout):
            places.sort(key=part.getItemPosition)  # type: ignore[arg-type]
        for place in places:
            if item := part.itemAt(place):
                yield from _stops(item.widget() or item.layout())
    elif part is None or not part.isVisible():
        return
    elif isinstance(part, QDockWidget):
        yield from (*_stops(part.titleBarWidget()), *_stops(part.widget()))
    elif isinstance(part, QScrollArea):
        yield from _stops(part.widget())
    elif part.focusPolicy() & Qt.FocusPolicy.TabFocus:
        yield part
    else:
        yield from _stops(part.layout())
