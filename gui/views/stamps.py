"""Paints shapes on the screen, where the same few hundred names recur in every frame."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from itertools import groupby

from PySide6.QtCore import QPointF
from PySide6.QtGui import QImage, QPainter

from iterqc._charts.colours import LIGHT, Colours
from iterqc._charts.shapes import Shape, Words, text_width
from iterqc.gui.widgets.shapes import paint_shapes


def paint_recurring(
    painter: QPainter, shapes: Iterable[Shape], colours: Colours, ratio: float
) -> None:
    for recurring, run in groupby(shapes, _recurs):
        if not recurring:
            paint_shapes(painter, run, colours)
            continue
        for words in run:
            assert isinstance(words, Words)
            inks = colours.of(words.colour), colours.background
            image, left, top = _stamp(words._replace(at=(0, 0), colour=inks[0]), inks[1], ratio)
            x, y = round((words.at[0] - left) * ratio), round((words.at[1] - top) * ratio)
            painter.drawImage(QPointF(x / ratio, y / ratio), image)


def _recurs(shape: Shape) -> bool:
    """Other sizes come of zooming, and are seen only once."""
    return isinstance(shape, Words) and shape.halo and not shape.angle and shape.size % 1 == 0


@lru_cache(maxsize=2000)
def _stamp(words: Words, background: str, ratio: float) -> tuple[QImage, float, float]:
    """The image, and where in it the words are anchored."""
    width, size = 1.2 * text_width(words.text, words.size), words.size
    left, top = round(size / 2 + words.anchor * width), round(1.2 * size)
    sides = math.ceil((width + size) * ratio), math.ceil(1.7 * size * ratio)
    image = QImage(*sides, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(0)
    with QPainter(image) as painter:
        paint_shapes(
            painter, [words._replace(at=(left, top))], replace(LIGHT, background=background)
        )
    return image, left, top
