"""Position, velocity, acceleration and tool speed against time."""

from collections.abc import Collection
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPixmap, QResizeEvent, QWheelEvent

import core
from app.formatting import joint_scales, joint_symbol
from app.study.timeline import Plan
from app.theme import Theme
from core.arrays import Floats
from robots.units import Units


class Plots(pg.GraphicsLayoutWidget):  # type: ignore[misc]
    """The plots are painted once into a pixmap, so that moving the time cursor costs almost nothing."""

    scrubbed = Signal(float)

    def __init__(self, columns: int = 4) -> None:
        super().__init__()
        self.setObjectName("Plots")
        self.setAccessibleName("Plots of the motion")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setViewportUpdateMode(pg.GraphicsView.ViewportUpdateMode.NoViewportUpdate)
        self.setMinimumSize(400, 90)
        self.setAntialiasing(True)
        self.ci.setContentsMargins(0, 0, 6, 0)
        self.ci.setSpacing(8)
        self._picture: QPixmap | None = None
        self._time, self._duration, self._cursor_colour = 0.0, 0.0, QColor()
        self._items: list[tuple[Any, Any]] = []
        self.plots = [self.ci.addPlot(row=i // columns, col=i % columns, enableMenu=False) for i in range(4)]
        for plot in self.plots:
            plot.hideButtons()
            plot.setMouseEnabled(False, False)
            plot.disableAutoRange()

    def show_plan(self, plan: Plan, arm: core.Arm, units: Units, theme: Theme, hidden: Collection[int]) -> None:
        for plot, item in self._items:
            plot.vb.removeItem(item)
        self._items, self._duration, self._cursor_colour = [], plan.duration, QColor(theme.text)
        self._style(arm, units, theme)
        scales, curves = joint_scales(arm, units), plan.curves
        shown = [j for j in range(arm.n) if j not in hidden]
        for i, plot in enumerate(self.plots):
            series: list[tuple[Floats, str, str]] = []
            if curves and i < 3:
                values = (curves.q, curves.qd, curves.qdd)[i] * scales
                series = [(values[:, j], theme.numbered(j), str(j + 1)) for j in shown]
            elif curves:
                series = [(curves.tool_speed * units.per_si("length"), theme.text, "")]
            for k, (y, colour, name) in enumerate(series):
                assert curves
                self._add(plot, pg.PlotCurveItem(curves.times, y, pen=pg.mkPen(colour, width=1.6), antialias=True))
                if name and i == 0:
                    at = int(np.searchsorted(curves.times, plan.duration * (0.94 - 0.07 * k)))
                    tag = pg.TextItem(name, colour, anchor=(0.5, 0.5), fill=QColor(theme.field))
                    tag.textItem.document().setDocumentMargin(0)
                    tag.setFont(self._small_font())
                    tag.setPos(curves.times[at], y[at])
                    self._add(plot, tag)
            low, high = (min(y.min() for y, *_ in series), max(y.max() for y, *_ in series)) if series else (0, 1)
            middle, half = (low + high) / 2, max((high - low) / 2, 1e-3)
            plot.setRange(
                xRange=(0, plan.duration or 1), yRange=(middle - 1.12 * half, middle + 1.12 * half), padding=0
            )
            for side in ("left", "bottom"):
                plot.getAxis(side).setStyle(showValues=bool(series))
        self._repaint()

    def show_time(self, time: float) -> None:
        before, self._time = self._cursors(), time
        for line in before + self._cursors():
            self.viewport().update(line.toAlignedRect().adjusted(-1, 0, 1, 0))

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._picture is None:
            self._picture = QPixmap(self.viewport().size() * self.devicePixelRatioF())
            self._picture.setDevicePixelRatio(self.devicePixelRatioF())
            with QPainter(self._picture) as painter:
                self.paint_on(painter)
        with QPainter(self.viewport()) as painter:
            painter.drawPixmap(0, 0, self._picture)
            for line in self._cursors():
                painter.fillRect(line, self._cursor_colour)

    def paint_on(self, painter: QPainter) -> None:
        """Without the cursor."""
        self.ci.layout.activate()
        self.scene().prepareForPaint()
        whole = QRect(0, 0, self.viewport().width(), self.viewport().height())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        pg.QtWidgets.QGraphicsView.render(self, painter, QRectF(whole), whole)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        self._picture = None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            point = event.position()
            plot = min(self.plots, key=lambda p: abs(p.vb.sceneBoundingRect().center().x() - point.x()))
            self.scrubbed.emit(plot.vb.mapSceneToView(point).x())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        event.accept()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def _add(self, plot: Any, item: Any) -> None:
        plot.vb.addItem(item, ignoreBounds=True)
        self._items.append((plot, item))

    def _small_font(self) -> Any:
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 0.85)
        return font

    def _style(self, arm: core.Arm, units: Units, theme: Theme) -> None:
        self.setBackground(theme.window)
        titles = [
            f"{name} ({joint_symbol(arm, units, per)})"
            for name, per in (("Position", ""), ("Velocity", "/s"), ("Acceleration", "/s²"))
        ]
        for plot, title in zip(self.plots, [*titles, f"Tool speed ({units.length}/s)"], strict=True):
            plot.setTitle(title, color=theme.muted, size=f"{self.font().pointSizeF():g}pt")
            plot.titleLabel.setMaximumHeight(18)
            plot.titleLabel.setMinimumWidth(1)
            plot.layout.setRowFixedHeight(0, 18)
            plot.vb.setBackgroundColor(theme.field)
            for side in ("left", "bottom"):
                axis = plot.getAxis(side)
                axis.setPen(theme.border)
                axis.setTextPen(theme.muted)
                axis.setStyle(
                    tickFont=self._small_font(), maxTickLevel=1, tickLength=3, hideOverlappingLabels=side == "bottom"
                )
            plot.getAxis("left").setWidth(36)
            plot.getAxis("bottom").setHeight(17)
            plot.getAxis("bottom").tickStrings = lambda values, *_: [f"{value:g} s" for value in values]

    def _cursors(self) -> list[QRectF]:
        if not self._duration:
            return []
        boxes = [(p.vb.mapViewToScene(QPointF(self._time, 0)).x(), p.vb.sceneBoundingRect()) for p in self.plots]
        return [QRectF(round(x), box.top(), 1, box.height()) for x, box in boxes]

    def _repaint(self) -> None:
        self._picture = None
        self.viewport().update()
