"""Saving or copying the view as a picture."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QDialog, QSpinBox, QWidget

from app.documents import Documents
from app.state.model import Model
from app.view.studio import SIDES, Studio, save_png
from app.view.view import View
from app.widgets.basics import STRETCH, Chooser, button, column, label, named, row


class SizeChooser(QWidget):
    """A width and a height in pixels, with some usual ones to pick from."""

    def __init__(self, sizes: dict[str, tuple[int, int]]) -> None:
        super().__init__()
        self._sizes, self._boxes = sizes, [QSpinBox(), QSpinBox()]
        for box, name in zip(self._boxes, ("Width", "Height"), strict=True):
            named(box, name, f"{name} in pixels")
            box.setRange(*SIDES)
        usual = Chooser("Size", {name: name for name in sizes})
        usual.chosen.connect(self._use)
        self._use(next(iter(sizes)))
        self.setLayout(row(usual, self._boxes[0], label("×"), self._boxes[1]))

    @property
    def pixels(self) -> tuple[int, int]:
        return self._boxes[0].value(), self._boxes[1].value()

    def _use(self, name: str) -> None:
        for box, side in zip(self._boxes, self._sizes[name], strict=True):
            box.setValue(side)


class PictureDialog(QDialog):
    def __init__(self, window: QWidget, model: Model, view: View, documents: Documents) -> None:
        super().__init__(window)
        self.setWindowTitle("Picture of the view")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._model, self._view, self._documents = model, view, documents
        twice = 2 * view.width(), 2 * view.height()
        self._size = SizeChooser({"The view, doubled": twice, "Slide, 16:9": (1920, 1080), "4K": (3840, 2160)})
        copy = button("Copy", "Put the picture on the clipboard", self._copy)
        save = button("Save…", "Save the picture as a PNG file", self._save, "primary")
        column(self._size, row(STRETCH, button("Cancel", "Close this", self.reject), copy, save), spacing=12, on=self)

    def _picture(self) -> QImage:
        width, height = self._size.pixels
        camera = self._view.camera.reframed(self._view.width() / self._view.height(), width / height)
        with Studio(width, height) as studio:
            return studio.picture(self._model, camera)

    def _copy(self) -> None:
        with self._documents.reporting():
            QGuiApplication.clipboard().setImage(self._picture())
            self._model.announce("The picture is on the clipboard.")
        self.accept()

    def _save(self) -> None:
        if path := self._documents.ask_path("Save the picture", self._model.arm.name, {"PNG image": ".png"}):
            with self._documents.reporting():
                save_png(self._picture(), path)
                self._model.announce(f"Saved the picture as {path.name}.")
            self.accept()
