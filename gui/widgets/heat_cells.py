"""Paints the coloured cells of a heat map."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from iterqc._charts.heat import as_fits
from iterqc.gui.widgets.theme import theme


class HeatCells(QStyledItemDelegate):
    """A selected cell is underlined and keeps its colour, which is its meaning."""

    def paint(
        self,
        painter: QPainter,
        option: QStyleOptionViewItem,
        index: QModelIndex | QPersistentModelIndex,
    ) -> None:
        if (colour := index.data(Qt.ItemDataRole.BackgroundRole)) is None:
            super().paint(painter, option, index)
            return
        box, font = option.rect.adjusted(1, 0, 0, -1), QFont(option.font)
        width = QFontMetrics(font).horizontalAdvance
        font.setUnderline(QStyle.StateFlag.State_Selected in option.state)
        painter.save()
        painter.fillRect(box, colour)
        painter.setFont(font)
        painter.setPen(QColor(theme.colours.text))
        text = as_fits(index.data().strip(), lambda way: width(way) < box.width() - 6)
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
        painter.restore()
