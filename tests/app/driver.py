"""Works the window as a person would: with mouse and key events, and by looking at pixels."""

import numpy as np
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QAction, QColor, QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QFileDialog,
    QLabel,
    QLineEdit,
    QMessageBox,
    QScrollArea,
    QWidget,
)

from app.qt.preferences import Preferences
from app.shell.window import Window
from app.state.model import Model
from app.study import Study

LEFT = Qt.MouseButton.LeftButton
RIGHT = Qt.MouseButton.RightButton
PLAIN = Qt.KeyboardModifier.NoModifier
CTRL = Qt.KeyboardModifier.ControlModifier


def as_array(image):
    image = image.convertToFormat(QImage.Format.Format_RGBA8888)
    return np.array(image.constBits()).reshape(image.height(), image.width(), 4)[..., :3].astype(int)


def count_colour(picture, colour, within=40):
    return int((np.abs(picture - QColor(colour).getRgb()[:3]).max(axis=-1) <= within).sum())


def changed(before, after):
    """How many pixels differ by more than antialiasing would explain."""
    return int((np.abs(before - after).max(axis=-1) > 24).sum())


class Driver:
    def __init__(self, qtbot, arm):
        self.qtbot, self.model = qtbot, Model(Study.of(arm))
        self.window = Window(self.model, Preferences())
        self.view = self.window.view
        self.clicks = 0
        self._has_played = False
        self.model.playback.started.connect(lambda: setattr(self, "_has_played", True))
        self.window.setGeometry(0, 0, 1366, 768)
        self.window.show()
        qtbot.waitExposed(self.window).__enter__()
        self.activate()
        self.settle()

    def activate(self):
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)

    def close(self):
        self.model.history.setClean()
        self.window.close()
        self.window.deleteLater()

    def settle(self):
        self.qtbot.wait(1)
        self.qtbot.waitUntil(lambda: not (self.model.busy or self.model.reach.busy), timeout=30_000)
        self.window.docks.fold_plots()  # Or it would happen a moment later, in the middle of the next action.
        self.qtbot.wait(1)

    def find(self, name):
        found = [widget for widget in self.window.findChildren(QWidget, name) if widget.isVisible()]
        assert len(found) == 1, f"{len(found)} visible widgets are called {name!r}"
        return found[0]

    def plots(self):
        """They are made a moment after the window is shown."""
        self.qtbot.waitUntil(lambda: self.window.findChild(QWidget, "Plots") is not None)
        return self.find("Plots")

    def notice(self, name):
        return self.window.findChild(QWidget, name).text

    def click(self, name, at=None):
        widget = self.find(name) if isinstance(name, str) else name
        assert widget.isEnabled()
        self.clicks += 1
        QTest.mouseClick(widget, LEFT, pos=at or widget.rect().center())
        self.settle()

    def take_offer(self, notice):
        self.click(self.find(notice).remedy)

    def type(self, name, text):
        field = self.find(name)
        field.setFocus()
        field.selectAll()
        QTest.keyClick(field, Qt.Key.Key_Delete)
        field.insert(text) if not text.isascii() else QTest.keyClicks(field, text)
        self.key(field, Qt.Key.Key_Return)

    def key(self, name, key, modifiers=PLAIN):
        QTest.keyClick(self.find(name) if isinstance(name, str) else name, key, modifiers)
        self.settle()

    def choose(self, name, title):
        box = self.find(name)
        self.clicks += 2
        box.showPopup()
        box.view().setCurrentIndex(box.model().index(box.findText(title), 0))
        QTest.keyClick(box.view(), Qt.Key.Key_Return)
        self.settle()
        assert not box.view().isVisible()

    def menu(self, name):
        (action,) = self.window.findChildren(QAction, name)
        assert action.isEnabled()
        action.trigger()
        self.settle()

    def _replying(self, kind, reply, action):
        """Run `action`, and reply to the dialog of this kind that it waits on."""

        def look():
            if isinstance(dialog := QApplication.activeModalWidget(), kind):
                timer.stop()
                reply(dialog)

        timer = QTimer(interval=10)
        timer.timeout.connect(look)
        timer.start()
        self.menu(action) if isinstance(action, str) else action()
        assert not timer.isActive()
        if self.window.isVisible() and QApplication.activeModalWidget() is None:
            self.activate()
        self.settle()

    def with_file(self, action, path):
        def reply(dialog):
            field = dialog.findChild(QLineEdit, "fileNameEdit")
            field.setText(str(path))
            QTest.keyClick(field, Qt.Key.Key_Return)

        self._replying(QFileDialog, reply, action)

    def answering(self, text, action):
        def reply(box):
            QTest.mouseClick(next(b for b in box.buttons() if b.text().replace("&", "") == text), LEFT)

        self._replying(QMessageBox, reply, action)

    def tab(self, title):
        for dock in (self.window.docks.left, self.window.docks.right, self.window.docks.bottom):
            for i in range(dock.tabs.count()):
                if dock.tabs.tabText(i) == title:
                    return self.click(dock.tabs, dock.tabs.tabRect(i).center())
        raise AssertionError(title)

    def click_row(self, row, name="Solutions"):
        table = self.find(name)
        table.scrollTo(table.model().index(row, 0))
        self.click(table.viewport(), table.visualRect(table.model().index(row, 0)).center())

    def drag(self, widget, start, end, button=LEFT, modifiers=PLAIN, steps=5, during=None):
        points = [QPoint(*map(round, p)) for p in np.linspace(start, end, steps + 1)]
        handle, origin = self.window.windowHandle(), widget.mapTo(self.window, QPoint())
        QTest.mouseMove(handle, origin + points[0])
        QTest.mousePress(handle, button, modifiers, origin + points[0])
        for point in points[1:]:
            QTest.mouseEvent(QTest.MouseAction.MouseMove, handle, button, modifiers, origin + point)
            self.qtbot.wait(1)
            if during:
                during()
        QTest.mouseRelease(handle, button, modifiers, origin + points[-1])
        self.qtbot.wait(100)
        self.settle()

    def spot(self, point):
        """The pixel of the view at which a point of the world is seen."""
        return self.view.lens.project(np.asarray(point, float))

    def click_view(self, spot, button=LEFT):
        self.clicks += 1
        self.hover(spot)
        at = self.view.mapTo(self.window, QPoint(round(spot[0]), round(spot[1])))
        QTest.mouseClick(self.window.windowHandle(), button, PLAIN, at)
        self.settle()

    def right_click(self, point, *items):
        """At a point of the world, and then on an item of the menu, and perhaps on one of its submenu."""
        self.click_view(self.spot(point), RIGHT)
        self.take_items(*items)

    def take_items(self, *items):
        for item in items:
            menu = QApplication.activePopupWidget()
            action = next(each for each in menu.actions() if each.text() == item)
            assert action.isEnabled()
            self.clicks += 1
            QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
            if action.menu():
                self.qtbot.waitUntil(action.menu().isVisible)
        if items:
            self.activate()
        self.settle()

    def hover(self, spot):
        """Move the pointer to a pixel of the view."""
        for nudge in (1, 0):
            QTest.mouseMove(
                self.window.windowHandle(), self.view.mapTo(self.window, QPoint(round(spot[0]) + nudge, round(spot[1])))
            )
        self.qtbot.wait(5)

    def finish_maps(self):
        self.qtbot.waitUntil(lambda: self.model.maps.progress is None, timeout=60_000)

    def finish_playing(self):
        """A short move may be over already, on a slow machine."""
        assert self._has_played
        self._has_played = False
        self.qtbot.waitUntil(lambda: not self.model.playback.playing, timeout=30_000)

    def picture(self):
        """The view, once it has settled and is antialiased."""
        self.view.settling.stop()
        return as_array(self.view.grabFramebuffer())

    def assert_fits(self):
        """No clipped text, and no scrolling of a whole panel."""
        self.qtbot.wait(20)
        assert self.window.size().toTuple() == (1366, 768)
        for widget in self.window.findChildren(QWidget):
            if not widget.isVisible():
                continue
            if isinstance(widget, QLabel | QAbstractButton) and widget.text():
                wraps = isinstance(widget, QLabel) and widget.wordWrap()
                assert wraps or widget.width() >= widget.sizeHint().width() - 1, widget.text()
                assert not wraps or widget.height() >= widget.heightForWidth(widget.width()), widget.text()
            if isinstance(widget, QScrollArea):
                assert widget.widget().width() <= widget.viewport().width()
