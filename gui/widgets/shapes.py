"""Paints the shapes of charts and legends with Qt."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from iterqc._charts.colours import LIGHT, Colours
from iterqc._charts.shapes import FONTS, Boxes, Circle, Key, Outline, Shape, Words, legend


def pixel_font(size: int, bold: bool = False) -> QFont:
    """A font whose text is as wide on any device and at any scale."""
    font = QFont(FONTS)
    font.setPixelSize(size)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def paint_shapes(painter: QPainter, shapes: Iterable[Shape], colours: Colours) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for shape in shapes:
        colour = QColor(colours.of(shape.colour))
        if isinstance(shape, Words):
            _paint_words(painter, shape, colour, QColor(colours.background))
            continue
        colour.setAlphaF(shape.opacity)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        match shape:
            case Boxes():
                painter.drawRects([QRectF(*box) for box in shape.boxes])
            case Circle():
                if shape.rim:
                    painter.setPen(QPen(colour, shape.rim))
                    painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawEllipse(QPointF(*shape.centre), shape.radius, shape.radius)
            case Outline():
                if not shape.filled:
                    style = Qt.PenStyle.DotLine if shape.dotted else Qt.PenStyle.SolidLine
                    painter.setPen(QPen(colour, shape.width, style, Qt.PenCapStyle.RoundCap))
                draw = painter.drawPolygon if shape.filled else painter.drawPolyline
                for part in shape.parts:
                    draw([QPointF(*point) for point in part])
    painter.restore()


def _paint_words(painter: QPainter, words: Words, colour: QColor, background: QColor) -> None:
    # A font's size is a whole number of pixels, so the painter makes up the rest.
    size = max(round(words.size), 1)
    font = pixel_font(size, words.bold)
    before = words.anchor and QFontMetricsF(font).horizontalAdvance(words.text) * words.anchor
    painter.save()
    painter.translate(*words.at)
    painter.rotate(words.angle)
    painter.scale(words.size / size, words.size / size)
    painter.setFont(font)
    painter.setPen(background)
    for dx, dy in ((-1, -1), (-1, 1), (1, -1), (1, 1)) * words.halo:
        painter.drawText(QPointF(dx - before, dy), words.text)
    painter.setPen(colour)
    painter.drawText(QPointF(-before, 0), words.text)
    painter.restore()


def paint_legend(
    painter: QPainter, keys: Sequence[Key], box: QRectF, ink: str, colours: Colours = LIGHT
) -> None:
    paint_shapes(painter, legend(keys, (box.left(), box.top()), box.width(), ink), colours)
