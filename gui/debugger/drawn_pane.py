"""What the map and the tree share: shapes above a legend, a hint when empty, and tooltips."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QRectF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QPainter, QPaintEvent, QSinglePointEvent
from PySide6.QtWidgets import QToolTip, QWidget

from iterqc._charts.shapes import Key, Point, Shape, legend_height
from iterqc.gui.widgets.shapes import paint_legend, paint_shapes
from iterqc.gui.widgets.text import tooltip
from iterqc.gui.widgets.theme import theme

_INSET = 5


class DrawnPane(QWidget):
    """Points are in the pixels of `room`."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.hint = ""
        """Shown in place of the shapes."""
        self.legend: Sequence[Key] = ()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(200, 110)
        theme.changed.connect(self.update)

    def shapes(self) -> Sequence[Shape]:
        raise NotImplementedError

    def tip(self, point: Point) -> str:
        raise NotImplementedError

    @property
    def room(self) -> tuple[int, int]:
        width = self.width() - 2 * _INSET
        return width, max(self.height() - legend_height(self.legend, width) - 4, 50)

    @staticmethod
    def point(event: QSinglePointEvent) -> Point:
        return event.position().x() - _INSET, event.position().y()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, (width, height) = theme.colours, self.room
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.background))
            if self.hasFocus() and self.window().testAttribute(
                Qt.WidgetAttribute.WA_KeyboardFocusChange
            ):
                painter.setPen(QColor(colours.accent))
                painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            if self.hint:
                painter.setPen(QColor(colours.muted))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.rect().adjusted(20, 0, -20, 0), flags, self.hint)
                return
            foot = QRectF(_INSET, height + 3, width, 0)
            paint_legend(painter, self.legend, foot, "muted", colours)
            painter.setClipRect(1, 1, self.width() - 2, height + 1)
            painter.translate(_INSET, 0)
            paint_shapes(painter, self.shapes(), colours)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            text = "" if self.hint else self.tip((event.x() - _INSET, event.y()))
            QToolTip.showText(event.globalPos(), tooltip(text), self)
            return True
        return super().event(event)
