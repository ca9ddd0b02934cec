"""The plots as PNG or SVG."""

from pathlib import Path

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgGenerator

from app.qt.overrides import guard_overrides
from app.state.model import Model
from app.view.offscreen import save_png
from robots.files import write_text

_SIZE, _PNG_SCALE = (900, 560), 2


def write_plots(path: Path, model: Model) -> None:
    from app.panels.motion.plots import Plots

    guard_overrides()
    plots = Plots(for_page=True)
    try:
        plots.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        plots.resize(*_SIZE)
        plots.show()
        plots.show_plan(model.plan, model.arm, model.display.units, model.theme, ())
        if path.suffix.lower() == ".svg":
            buffer, drawing = QBuffer(), QSvgGenerator()
            drawing.setOutputDevice(buffer)
            drawing.setSize(plots.size())
            drawing.setViewBox(plots.rect())
            drawing.setResolution(plots.logicalDpiX())
            drawing.setTitle(model.plan.title)
            with QPainter(drawing) as painter:
                plots.paint_on(painter)
            write_text(path, bytes(buffer.data().data()).decode())
        else:
            image = QImage(plots.size() * _PNG_SCALE, QImage.Format.Format_RGB32)
            image.setDevicePixelRatio(_PNG_SCALE)
            with QPainter(image) as painter:
                plots.paint_on(painter)
            save_png(image, path)
    finally:
        plots.hide()
        plots.deleteLater()
