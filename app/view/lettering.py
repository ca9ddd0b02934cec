"""Labels as small images, and where they go."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPoint, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QGuiApplication, QImage, QPainter, QPainterPath, QPen

from app.study.camera import Lens
from app.view.drawing import Label


def lay_out(
    labels: Sequence[Label], lens: Lens, halo: str, ratio: float, scale: float
) -> Iterator[tuple[QImage, int, int]]:
    """Each label's image, with its left and top in device pixels.

    One that would overlap an earlier one moves down, or is left out if it is behind the solids.
    """
    taken: list[QRect] = []
    margin = round(8 * ratio)
    along_key, key_bottom = margin, round(lens.height * ratio) - margin
    spots = lens.project(np.array([np.zeros(3) if label.point is None else label.point for label in labels]))
    for label, (x, y) in zip(labels, spots.tolist(), strict=True):
        if label.point is not None and not (0 <= x <= lens.width and 0 <= y <= lens.height):
            continue
        image = lettering(label.text, label.colour, label.fill, halo, label.small, label.point is None, ratio * scale)
        box = image.rect()
        if label.point is None:
            if along_key > margin and along_key + box.width() > lens.width * ratio - margin:
                along_key, key_bottom = margin, key_bottom - box.height() - round(3 * ratio)
            yield image, along_key, key_bottom - box.height()
            along_key += box.width() + round(3 * ratio)
            continue
        box.moveCenter(QPoint(round((x + label.offset[0]) * ratio), round((y + label.offset[1]) * ratio)))
        box.moveLeft(min(max(box.left(), 0), round(lens.width * ratio) - box.width()))
        slack = 0 if label.fill else round(3 * ratio)
        for _ in range(1 if label.behind else 6):
            ink = box.adjusted(slack, slack, -slack, -slack)
            hit = next((other for other in taken if other.intersects(ink)), None)
            if hit is None:
                taken.append(ink)
                yield image, box.left(), box.top()
                break
            box.moveTop(hit.bottom() - slack + 2)


@lru_cache(maxsize=512)
def lettering(text: str, colour: str, fill: str | None, halo: str, small: bool, square: bool, ratio: float) -> QImage:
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
            corner = 2 if square else height / 2
            painter.drawRoundedRect(QRectF(0, 0, width, height), corner, corner)
        else:
            outline = QPainterPath()
            outline.addText(origin, font, text)
            glow = QColor(halo)
            glow.setAlpha(190)
            painter.strokePath(outline, QPen(glow, 3, j=Qt.PenJoinStyle.RoundJoin))
        painter.setFont(font)
        painter.setPen(QColor(colour))
        painter.drawText(origin, text)
    return image.copy()  # Without the paint engine, which is 60 kB and would stay with it.
