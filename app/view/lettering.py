"""Labels as small images."""

import math
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QGuiApplication, QImage, QPainter, QPainterPath, QPen


@lru_cache(maxsize=512)
def lettering(text: str, colour: str, fill: str | None, halo: str, small: bool, ratio: float) -> QImage:
    """Text on a rounded `fill`, or else with a `halo` that keeps it legible over anything."""
    font = QGuiApplication.font()
    font.setPixelSize(10 if small else 12)
    font.setBold(not small)
    metrics = QFontMetricsF(font)
    height = math.ceil(metrics.height()) + 4
    width = max(math.ceil(metrics.horizontalAdvance(text)) + (10 if fill else 6), height)
    image = QImage(round(width * ratio), round(height * ratio), QImage.Format.Format_RGBA8888_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(Qt.GlobalColor.transparent)
    origin = QPointF((width - metrics.horizontalAdvance(text)) / 2, 2 + metrics.ascent())
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if fill:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(fill))
            painter.drawRoundedRect(QRectF(0, 0, width, height), height / 2, height / 2)
        else:
            outline = QPainterPath()
            outline.addText(origin, font, text)
            glow = QColor(halo)
            glow.setAlpha(190)
            painter.strokePath(outline, QPen(glow, 3, j=Qt.PenJoinStyle.RoundJoin))
        painter.setFont(font)
        painter.setPen(QColor(colour))
        painter.drawText(origin, text)
    return image
