"""Shows a Chart in a pyqtgraph plot, with a layer on top that may change at every frame."""

import PySide6.QtWidgets  # noqa: F401  pyqtgraph takes whichever Qt binding is already loaded.

# isort: split
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QFontMetricsF, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QGraphicsItem, QSizePolicy, QWidget

from iterqc._charts.axis import Axis
from iterqc._charts.chart import Chart, Frame, Mark
from iterqc._charts.shapes import LEGEND_LINE, Key, Point, legend_height
from iterqc._model.wording import printable
from iterqc.gui.widgets.boxes import Growing, vbox
from iterqc.gui.widgets.shapes import paint_legend, paint_shapes, pixel_font
from iterqc.gui.widgets.text import tooltip
from iterqc.gui.widgets.theme import theme

_NAMED_ROW = 17
_NAMES_SHARE = 0.52


class _MarksItem(QGraphicsItem):
    def __init__(self, parent: QGraphicsItem, frame: Frame) -> None:
        super().__init__(parent)
        self._frame = frame
        self.marks: Sequence[Mark] = ()
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)

    def set_marks(self, marks: Sequence[Mark], frame: Frame) -> None:
        if (frame.width, frame.height) != (self._frame.width, self._frame.height):
            self.prepareGeometryChange()
        self.marks, self._frame = marks, frame
        self.update()

    def boundingRect(self) -> QRectF:
        return QRectF(0, 0, self._frame.width, self._frame.height)

    def paint(self, painter: QPainter, option: Any, widget: Any = None) -> None:
        painter.setClipRect(self.boundingRect(), Qt.ClipOperation.IntersectClip)
        shapes = (shape for mark in self.marks for shape in mark.shapes(self._frame))
        paint_shapes(painter, shapes, theme.colours)


class Plot(pg.PlotWidget):  # type: ignore[misc]
    picked = Signal(tuple)
    """A click or a drag, as a point in the pixels of `frame`."""
    released = Signal()

    def __init__(self) -> None:
        super().__init__(enableMenu=False)
        self.chart = Chart("", Axis("", 0, 1), Axis("", 0, 1))
        self._view = self.getPlotItem().getViewBox()
        self._view.setRange(xRange=(0, 1), yRange=(0, 1), padding=0)
        self._still, self._moving = (_MarksItem(self._view, self.frame) for _ in range(2))
        self._ticked: dict[str, object] = {}
        self.setAntialiasing(True)
        self.setMouseEnabled(x=False, y=False)
        self.hideButtons()
        self.setMinimumSize(160, 100)
        self.getPlotItem().setContentsMargins(2, 4, 8, 0)
        axes = [self.getAxis(side) for side in ("bottom", "left")]
        for axis in axes:
            axis.enableAutoSIPrefix(False)
            axis.setStyle(tickLength=4, tickFont=pixel_font(11), hideOverlappingLabels=False)
        # Only the cursor moves from frame to frame.
        for item in (self._still, *axes):
            item.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)
        self._view.sigResized.connect(self._lay_out)
        theme.changed.connect(self._recolour)
        self._recolour()

    @property
    def frame(self) -> Frame:
        """The axes and their size in pixels. Of named rows, it has only those that fit."""
        up, box = self.chart.y, self._view.rect()
        if up.names:
            up = replace(up, low=min(max(box.height() // _NAMED_ROW, 1), len(up.names)) - 0.5)
        return Frame(self.chart.x, up, box.width(), box.height())

    def set_chart(self, chart: Chart | None) -> None:
        self.getPlotItem().setVisible(chart is not None)
        if chart is not None:
            self.chart = chart
            self._lay_out()

    def set_overlay(self, marks: Sequence[Mark]) -> None:
        if marks or self._moving.marks:
            self._moving.set_marks(marks, self.frame)

    def to_frame(self, point: QPointF) -> Point:
        """From the widget's pixels."""
        mapped = self._view.mapFromScene(self.mapToScene(point.toPoint()))
        return mapped.x(), mapped.y()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton and self.getPlotItem().isVisible():
            self.picked.emit(self.to_frame(event.position()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        event.accept()
        self.released.emit()

    def _recolour(self) -> None:
        self.setBackground(theme.colours.background)
        for side in ("bottom", "left"):
            self.getAxis(side).setPen(theme.colours.muted)
            self.getAxis(side).setTextPen(theme.colours.muted)
        self._still.update()

    def _lay_out(self) -> None:
        frame, metrics = self.frame, QFontMetricsF(pixel_font(11))
        room = self.width() * _NAMES_SHARE

        def fitted(text: str) -> str:
            return metrics.elidedText(printable(text), Qt.TextElideMode.ElideMiddle, room)

        sides = ("bottom", frame.x, frame.width), ("left", frame.y, frame.height)
        if any(self._ticked.get(side) != (axis, length) for side, axis, length in sides):
            for (side, axis, length), ticks in zip(sides, frame.ticks(), strict=True):
                self._ticked[side], item = (axis, length), self.getAxis(side)
                item.setTicks([[(place, fitted(text)) for place, text in ticks]])
                if item.labelText != axis.title:
                    item.setLabel(axis.title or None)
            # Fixed, because pyqtgraph sizes an axis only after it has been painted once.
            widest = max(
                map(metrics.horizontalAdvance, frame.y.names or [frame.y.spell(frame.y.high)])
            )
            self.getAxis("bottom").setHeight(34)
            self.getAxis("left").setWidth(min(widest, room) + (12 if frame.y.names else 26))
        self._still.set_marks(self.chart.marks, self.frame)
        self._moving.set_marks(self._moving.marks, self.frame)


class _Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._keys: Sequence[Key] = ()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def set_keys(self, keys: Sequence[Key]) -> None:
        if keys != self._keys:
            self._keys = keys
            self._fit()
            self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colours.background)
            box = QRectF(4, 1, self.width() - 4, 0)
            paint_legend(painter, self._keys, box, "muted", theme.colours)

    def _fit(self) -> None:
        self.setFixedHeight(max(legend_height(self._keys, self.width() - 4), LEGEND_LINE) + 1)


class ChartView(QWidget):
    """A plot under its legend."""

    def __init__(self) -> None:
        super().__init__()
        self.plot = Plot()
        self._legend = _Legend()
        vbox(self._legend, Growing(self.plot), on=self, spacing=0)

    def sizeHint(self) -> QSize:
        return QSize(300, 160)

    def set_chart(self, chart: Chart | None) -> None:
        self.plot.set_chart(chart)
        self._legend.set_keys(chart.legend if chart else ())
        if chart is not None:
            self.plot.setAccessibleName(chart.title)
            if chart.caption:
                self.plot.setToolTip(tooltip(chart.caption))
