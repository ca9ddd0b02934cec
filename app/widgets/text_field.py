"""A field for text, and taking what is still being typed in one."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QApplication, QLineEdit

from app.widgets.basics import named


class TextField(QLineEdit):
    """With nothing typed, undo and redo belong to the window."""

    def __init__(self, name: str, tip: str = "") -> None:
        super().__init__()
        named(self, name, tip)

    def event(self, event: QEvent) -> bool:
        is_idle = event.type() == QEvent.Type.ShortcutOverride and not self.isModified()
        if is_idle and isinstance(event, QKeyEvent) and self.leaves_to_window(event):
            event.ignore()
            return False
        return super().event(event)

    def leaves_to_window(self, event: QKeyEvent) -> bool:
        return event.matches(QKeySequence.StandardKey.Undo) or event.matches(QKeySequence.StandardKey.Redo)


def finish_typing() -> None:
    """A shortcut or a menu does not move the focus, so a value that is typed but not entered would be missed."""
    field = QApplication.focusWidget()
    if not isinstance(field, QLineEdit) or not field.isModified():
        return
    viewport = field.parent()
    if viewport and isinstance(table := viewport.parent(), QAbstractItemView):
        table.setFocus(Qt.FocusReason.OtherFocusReason)
    else:
        field.editingFinished.emit()
