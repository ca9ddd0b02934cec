"""Labels as small images, and where they go."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPoint, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QGuiApplication, QImage, QPainter, QPainterPath, QPen

from app.study.camera import Lens
from app.view.gl.drawables import Label

_SMALLEST_KEY = 0.5  # How far the key's text may shrink to fit a narrow picture.


class Lettered(NamedTuple):
    """A label's image, with its place in device pixels."""

    label: Label
    image: QImage
    left: int
    top: int

    @property
    def box(self) -> QRect:
        return self.image.rect().translated(self.left, self.top)


def lay_out(labels: Sequence[Label], lens: Lens, halo: str, ratio: float, scale: float) -> Iterator[Lettered]:
    """One that would overlap an earlier one moves down, or is left out if it is behind the solids."""
    taken: list[QRect] = []
    in_the_key = [label for label in labels if label.point is None]
    for label, place in zip(in_the_key, _key(in_the_key, lens, halo, ratio, scale), strict=True):
        yield Lettered(label, *place)
    labels = [label for label in labels if label.point is not None]
    spots = lens.project(np.reshape(np.array([label.point for label in labels]), (-1, 3)))
    for label, (x, y) in zip(labels, spots.tolist(), strict=True):
        if not (0 <= x <= lens.width and 0 <= y <= lens.height):
            continue
        image = lettering(label.text, label.colour, label.fill, halo, label.small, label.square, ratio * scale)
        box = image.rect()
        box.moveCenter(QPoint(round((x + label.offset[0]) * ratio), round((y + label.offset[1]) * ratio)))
        box.moveLeft(min(max(box.left(), 0), round(lens.width * ratio) - box.width()))
        slack = 0 if label.fill else round(3 * ratio)
        for _ in range(1 if label.behind or label.optional else 6):
            ink = box.adjusted(slack, slack, -slack, -slack)
            hit = next((other for other in taken if other.intersects(ink)), None)
            if hit is None:
                taken.append(ink)
                yield Lettered(label, image, box.left(), box.top())
                break
            box.moveTop(hit.bottom() - slack + 2)


def key_entry_at(labels: Sequence[Label], lens: Lens, scale: float, x: float, y: float) -> int | None:
    """Which of the key's labels is under a pixel."""
    for i, (image, left, top) in enumerate(_key(labels, lens, "", 1.0, scale)):
        if image.rect().translated(left, top).contains(round(x), round(y)):
            return i
    return None


def _key(
    labels: Sequence[Label], lens: Lens, halo: str, ratio: float, scale: float
) -> Iterator[tuple[QImage, int, int]]:
    """Along the bottom, in as many even rows as it takes. In large text it is a column instead, if that fits."""
    margin, gap = round(8 * ratio), round(3 * ratio)

    def lettered(size: float) -> list[QImage]:
        return [lettering(label.text, label.colour, label.fill, halo, label.small, True, size) for label in labels]

    images = lettered(ratio * scale)
    fit = (lens.width * ratio - 1.5 * margin) / max((image.width() for image in images), default=1)
    if fit < 1:
        images = lettered(ratio * scale * max(math.floor(fit * 20) / 20, _SMALLEST_KEY))
    is_column = scale > 1 and sum(image.height() + gap for image in images) < lens.height * ratio - 2 * margin
    for count in range(max(len(images), 1) if is_column else 1, len(images) + 1):
        length = math.ceil(len(images) / count)
        rows = [images[first : first + length] for first in range(0, len(images), length)]
        if length == 1 or max(sum(image.width() + gap for image in row) for row in rows) < lens.width * ratio - margin:
            heights = [max(image.height() for image in row) + gap for row in rows]
            bottom = round(lens.height * ratio) - margin - sum(heights)
            for row, height in zip(rows, heights, strict=True):
                bottom += height
                lefts = accumulate((image.width() + gap for image in row), initial=margin)
                yield from ((image, left, bottom - image.height()) for image, left in zip(row, lefts, strict=False))
            return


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
