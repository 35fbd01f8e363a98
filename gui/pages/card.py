"""How one module's card is drawn, and how its name is edited."""

import math
from typing import Any, NamedTuple

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QImage, QPainter, QPen
from PySide6.QtWidgets import (
    QLineEdit,
    QListView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from iterqc._analysis.listing import ListedModule
from iterqc._model.account import counted
from iterqc._model.family import extent
from iterqc._model.result import proof_of
from iterqc._model.wording import some_of
from iterqc.gui.widgets.theme import theme

Index = QModelIndex | QPersistentModelIndex

FACE = Qt.ItemDataRole.UserRole
PICTURE = Qt.ItemDataRole.UserRole + 1
_GAP, _PADDING = 3, 5
_LONGEST_NAME = 80
_MOST_NAMES = 60


class Face:
    """What a card says.

    Args:
        parts: How many sub-complexes are folded under it.
        unfolded: Whether they are in sight.
        parent: The place of the complex that it is folded under, or lies inside.
    """

    def __init__(
        self, listed: ListedModule, node_word: str, parts: int, unfolded: bool, parent: int | None
    ) -> None:
        self.listed, self.is_part = listed, parent is not None
        self.fold = f"{'▾' if unfolded else '▸'} {parts:,} inside" * bool(parts)
        size = f"#{listed.place + 1} · {counted(listed.module.size, node_word)}"
        inside = "" if parent is None else f"inside #{parent + 1}"
        self.lines = [_CardLine(" · ".join(filter(None, (size, inside))), "muted")]
        if not listed.module.proven:
            self.lines[0] = _CardLine(f"{size}, {proof_of(listed.module)}", "warning")
        if listed.detail and listed.module.proven and not (listed.test or listed.grade):
            self.lines[0] = _CardLine(f"{size} · {listed.detail}", "muted")
        elif listed.detail:
            self.lines.append(_CardLine(listed.detail, "text" if listed.is_hit else "muted"))
        if family := listed.family:
            split = f"{family.core.size:,} in the firm core, {family.fringe.size:,} in the fringe"
            self.lines = [_CardLine(f"#{listed.place + 1} · {extent(family)}", "muted")]
            self.lines += [_CardLine(split, "muted")] * (len(family.places) > 1)
        if grade := listed.grade:
            score = "" if grade.mean_score is None else f" · score {grade.mean_score:.3g}"
            # Rounded down, or 0.499 would read as a value of the next tier.
            cohesion = math.floor(round(100 * grade.cohesion, 9)) / 100
            words = f"{listed.tier} · cohesion {cohesion:.2f}{score}"
            self.lines.append(_CardLine(words, "muted"))

    def __str__(self) -> str:
        members = some_of(self.listed.names, _MOST_NAMES)
        return "\n".join((self.listed.name.text, *(line.text for line in self.lines), members))


class _CardLine(NamedTuple):
    text: str
    role: str


class Card(QStyledItemDelegate):
    """The model gives a `Face` and a thumbnail for each row."""

    def __init__(self, view: QListView) -> None:
        super().__init__(view)
        self._view = view
        self.lines = 3

    @property
    def side(self) -> int:
        """Of the thumbnail."""
        return self.lines * self._view.fontMetrics().height() + 2

    @property
    def height(self) -> int:
        return self.side + 2 * (_GAP + _PADDING)

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return self._view.gridSize()

    def line(self, cell: QRect, number: int) -> QRect:
        """Where a line of text goes. The name is line 0."""
        inset, height = _GAP + _PADDING, self._view.fontMetrics().height()
        text = cell.adjusted(inset + self.side + 7, inset + number * height, -inset, 0)
        text.setHeight(height)
        return text

    def fold_button(self, cell: QRect, face: Face) -> QRect:
        """Empty if nothing is folded under it."""
        place = self.line(cell, 1)
        width = self._view.fontMetrics().horizontalAdvance(face.fold) + 8 * bool(face.fold)
        place.setLeft(place.right() + 1 - width)
        return place

    def paint(self, painter: QPainter, option: Any, index: Index) -> None:
        colours, cell = theme.colours, option.rect
        face: Face = index.data(FACE)
        picture: QImage = index.data(PICTURE)
        chosen = bool(option.state & QStyle.StateFlag.State_Selected)
        outlined = chosen or option.state & (
            QStyle.StateFlag.State_MouseOver | QStyle.StateFlag.State_HasFocus
        )
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        edge = colours.accent if outlined else colours.node if face.is_part else colours.line
        stroke = Qt.PenStyle.DashLine if face.is_part else Qt.PenStyle.SolidLine
        painter.setPen(QPen(QColor(edge), 1, stroke))
        painter.setBrush(QColor(colours.tint if chosen else colours.background))
        inset = _GAP + 0.5
        painter.drawRoundedRect(QRectF(cell).adjusted(inset, inset, -inset, -inset), 5, 5)
        corner = _GAP + _PADDING
        place = QRect(cell.left() + corner, cell.top() + corner, self.side, self.side)
        painter.drawImage(place, picture)

        bold = QFont(option.font)
        bold.setWeight(QFont.Weight.DemiBold)
        _write(painter, bold, self.line(cell, 0), _CardLine(face.listed.name.text, "text"))
        fold = self.fold_button(cell, face)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colours.hover))
        painter.drawRoundedRect(fold, 3, 3)
        _write(painter, option.font, fold.adjusted(4, 0, 4, 0), _CardLine(face.fold, "accent"))
        members = _CardLine(" ".join(face.listed.names[:20]), "muted")
        for number, line in enumerate([*face.lines, members][: self.lines - 1], 1):
            place = self.line(cell, number).adjusted(0, 0, -fold.width() * (number == 1), 0)
            _write(painter, option.font, place, line)
        painter.restore()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = QLineEdit(parent, maxLength=_LONGEST_NAME, placeholderText="The usual name")
        editor.setAccessibleName("Name of the module")
        editor.setStyleSheet("padding: 0 2px; min-height: 0")
        return editor

    def updateEditorGeometry(self, editor: QWidget, option: Any, index: Index) -> None:
        editor.setGeometry(self.line(option.rect, 0).adjusted(-4, -3, 2, 1))


def _write(painter: QPainter, font: QFont, place: QRect, line: _CardLine) -> None:
    text = QFontMetrics(font).elidedText(line.text, Qt.TextElideMode.ElideRight, place.width())
    painter.setFont(font)
    painter.setPen(QColor(theme.colours.of(line.role)))
    painter.drawText(place, Qt.TextFlag.TextSingleLine, text)
