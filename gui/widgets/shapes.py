"""Paints shapes with Qt: on the screen, and into PNG and PDF.

Qt holds up all of Python for as long as one call lasts, so no call is given much to do.
"""

import time
from collections.abc import Iterable, Sequence
from itertools import product

import numpy as np
from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPaintEngine, QPainter, QPen

from iterqc._charts.colours import LIGHT, Colours
from iterqc._charts.shapes import (
    FONTS,
    Bitmap,
    Boxes,
    Circle,
    Dots,
    Key,
    Outline,
    Shape,
    Words,
    backing,
    legend,
)
from iterqc._model.wording import printable

_BATCH = 500
_HAIRLINE = 1.2
_TILE = 192
_BREATHER = 0.004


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
    fonts: dict[tuple[int, bool], tuple[QFont, QFontMetricsF]] = {}
    for shape in shapes:
        if isinstance(shape, Bitmap):
            _paint_bitmap(painter, shape)
        elif isinstance(shape, Words):
            if shape.halo:
                _paint_plain(painter, backing(shape), colours)
            if (kind := (max(round(shape.size), 1), shape.bold)) not in fonts:
                fonts[kind] = (font := pixel_font(*kind)), QFontMetricsF(font)
            painter.setPen(QColor(colours.of(shape.colour)))
            _paint_words(painter, shape, *fonts[kind])
        else:
            _paint_plain(painter, shape, colours)
    painter.restore()


def _paint_plain(
    painter: QPainter, shape: Boxes | Circle | Dots | Outline, colours: Colours
) -> None:
    colour = QColor(colours.of(shape.colour))
    colour.setAlphaF(shape.opacity)
    if isinstance(shape, Outline) and not shape.filled:
        # Qt draws a single line ten times as fast if its ends are flat.
        thin = shape.width <= _HAIRLINE and not shape.dotted
        cap = Qt.PenCapStyle.FlatCap if thin else Qt.PenCapStyle.RoundCap
        style = Qt.PenStyle.DotLine if shape.dotted else Qt.PenStyle.SolidLine
        painter.setPen(QPen(colour, shape.width, style, cap, Qt.PenJoinStyle.RoundJoin))
    elif isinstance(shape, Circle) and shape.rim:
        painter.setPen(QPen(colour, shape.rim))
        painter.setBrush(Qt.BrushStyle.NoBrush)
    else:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
    match shape:
        case Boxes():
            for start in range(0, len(shape.boxes), _BATCH):
                painter.drawRects([QRectF(*box) for box in shape.boxes[start : start + _BATCH]])
        case Circle():
            painter.drawEllipse(QPointF(*shape.centre), shape.radius, shape.radius)
        case Dots():
            for x, y, radius in map(np.ndarray.tolist, shape.spots):
                painter.drawEllipse(QPointF(x, y), radius, radius)
        case Outline():
            draw = painter.drawPolygon if shape.filled else painter.drawPolyline
            for part in shape.parts:
                if len(part) == 2:
                    painter.drawLine(QPointF(*part[0]), QPointF(*part[1]))
                else:
                    draw([QPointF(*point) for point in part])


def _paint_words(painter: QPainter, words: Words, font: QFont, metrics: QFontMetricsF) -> None:
    text = printable(words.text)
    before = words.anchor and metrics.horizontalAdvance(text) * words.anchor
    painter.setFont(font)
    # A font's size is a whole number of pixels, so the painter makes up the rest.
    rest = words.size / font.pixelSize()
    if rest == 1 and not words.angle:
        painter.drawText(QPointF(words.at[0] - before, words.at[1]), text)
        return
    painter.save()
    painter.translate(*words.at)
    painter.rotate(words.angle)
    painter.scale(rest, rest)
    painter.drawText(QPointF(-before, 0), text)
    painter.restore()


def _paint_bitmap(painter: QPainter, bitmap: Bitmap) -> None:
    (height, width), (left, top, across, down) = bitmap.cells.shape, bitmap.box
    image = QImage(bitmap.cells.data, width, height, width, QImage.Format.Format_Indexed8)
    image.setColorTable(list(bitmap.palette))
    opaque = min(bitmap.palette) >> 24 == 255
    kind = QImage.Format.Format_RGB32 if opaque else QImage.Format.Format_ARGB32_Premultiplied
    painter.save()
    painter.translate(left, top)
    painter.scale(across / width, down / height)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, bool(across < width))
    # PDF viewers show seams between tiles that merely meet.
    is_pdf = painter.paintEngine().type() == QPaintEngine.Type.Pdf
    clipped = not (opaque and is_pdf)
    for y, x in product(range(0, height, _TILE), range(0, width, _TILE)):
        tile = QRect(x, y, _TILE, _TILE)
        part = tile.adjusted(-4, -4, 4, 4).intersected(image.rect())
        painter.save()
        if clipped:
            painter.setClipRect(QRectF(tile), Qt.ClipOperation.IntersectClip)
        painter.drawImage(QRectF(part), image.copy(part).convertToFormat(kind))
        painter.restore()
        if is_pdf:
            # Compressing takes a while, and a repaint would wait for it hundreds of times over.
            time.sleep(_BREATHER)
    painter.restore()


def paint_legend(
    painter: QPainter, keys: Sequence[Key], box: QRectF, ink: str, colours: Colours = LIGHT
) -> None:
    paint_shapes(painter, legend(keys, (box.left(), box.top()), box.width(), ink), colours)
