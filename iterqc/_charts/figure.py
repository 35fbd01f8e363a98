"""A figure on its page, with title, legend and note. Every file and preview is drawn from this."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from iterqc._charts.colours import LIGHT, mix
from iterqc._charts.drawing import Draw, Labels, Paper
from iterqc._charts.shapes import (
    Bitmap,
    Boxes,
    Shape,
    Words,
    legend,
    legend_height,
    shifted,
    wrapped,
)

PIXELS_PER_MM = 96 / 25.4
PIXELS_PER_POINT = 96 / 72

_MARGIN = 6
_TITLE = 1.15
_LEADING = 1.25


@dataclass(frozen=True)
class Figure:
    """Attributes:
    labelled: Whether `Paper.labels` makes a difference to it.
    """

    title: str
    draw: Draw
    labelled: bool = True


@dataclass(frozen=True, kw_only=True)
class PageSetup:
    """Attributes:
    width: In millimetres.
    font: In points.
    dpi: Of a PNG, and of the lines that are too many to be shapes.
    """

    width: float = 183
    font: float = 8
    labels: Labels = "usual"
    title: bool = True
    legend: bool = True
    transparent: bool = False
    dpi: float = 300

    @staticmethod
    def for_picture(pixels: float) -> "PageSetup":
        """With room for a picture of this width, and type as on the screen."""
        return PageSetup(width=(pixels + 2 * _MARGIN) / PIXELS_PER_MM, font=8.25, dpi=96)


@dataclass(frozen=True)
class Plate:
    """A finished page, in light colours and in pixels of 1/96 inch."""

    title: str
    width: float
    height: float
    shapes: Sequence[Shape]
    setup: PageSetup


def compose(figure: Figure, setup: PageSetup) -> Plate:
    width, font = setup.width * PIXELS_PER_MM, setup.font * PIXELS_PER_POINT
    inner = width - 2 * _MARGIN
    drawing = figure.draw(Paper(width=inner, font=font, labels=setup.labels, dpi=setup.dpi))
    title = wrapped(figure.title * setup.title, inner, font * _TITLE)
    keys, note = drawing.legend if setup.legend else (), wrapped(drawing.note, inner, font)
    top = _MARGIN + (len(title) * _TITLE * _LEADING + 0.4 * bool(title)) * font
    foot = top + drawing.height + 0.3 * font * bool(keys or note)
    last = foot + legend_height(keys, inner, font)
    # A PDF's height is a whole number of points.
    points = math.ceil((last + len(note) * font * _LEADING + _MARGIN) / PIXELS_PER_POINT)
    height = points * PIXELS_PER_POINT
    shapes = [shifted(shape, (width - drawing.width) / 2, top) for shape in drawing.shapes]
    if not setup.transparent:
        if shapes and isinstance(shapes[0], Bitmap):
            shapes[0] = _on_background(shapes[0])
        shapes.insert(0, Boxes([(0, 0, width, height)], "background"))
    shapes += _lines(title, _MARGIN, font * _TITLE, "text", bold=True)
    shapes += legend(keys, (_MARGIN, foot), inner, "text", font)
    shapes += _lines(note, last, font, "muted", bold=False)
    return Plate(figure.title, width, height, shapes, setup)


def _lines(texts: list[str], top: float, size: float, ink: str, *, bold: bool) -> Iterator[Words]:
    for at, text in enumerate(texts):
        yield Words((_MARGIN, top + (0.9 + at * _LEADING) * size), text, ink, 0, size, bold)


def _on_background(bitmap: Bitmap) -> Bitmap:
    """An opaque image makes a smaller PDF, and one that older print shops accept."""
    blends = (
        mix(LIGHT.background, f"#{ink & 0xFFFFFF:06x}", (ink >> 24) / 255) for ink in bitmap.palette
    )
    return bitmap._replace(palette=[int(f"ff{blend[1:]}", 16) for blend in blends])
