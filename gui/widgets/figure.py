"""A figure as PNG, SVG or PDF. Safe on any thread."""

import math
import re
from collections.abc import Iterator

import numpy as np
import shiboken6
from numpy.typing import NDArray
from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QSizeF
from PySide6.QtGui import QImage, QPageSize, QPainter, QPdfWriter

from iterqc._charts.colours import LIGHT
from iterqc._charts.figure import PIXELS_PER_POINT, Figure, PageSetup, Plate, compose
from iterqc._charts.png import png
from iterqc._charts.svg import svg
from iterqc._model.errors import InputError
from iterqc._model.progress import Progress
from iterqc.gui.widgets.shapes import paint_shapes

FORMATS = {"png": "PNG image", "svg": "SVG drawing", "pdf": "PDF document"}
USUAL = PageSetup()
UNWATCHED = Progress()

_MOST_PIXELS = 120_000_000
_BAND = 64


def render(
    figure: Figure, kind: str, setup: PageSetup = USUAL, progress: Progress = UNWATCHED
) -> bytes:
    """`kind` is a key of FORMATS."""
    plate = compose(figure, setup)
    if kind == "svg":
        return f'<?xml version="1.0" encoding="UTF-8"?>\n{svg(plate)}\n'.encode()
    if kind == "pdf":
        return _pdf(plate, progress)
    image = plate_image(plate, setup.dpi / 96, progress)
    return png(_bands(image, 3 + setup.transparent, progress), dpi=setup.dpi)


def render_image(figure: Figure, scale: float = 1.0, setup: PageSetup = USUAL) -> QImage:
    return plate_image(compose(figure, setup), scale, UNWATCHED)


def plate_image(plate: Plate, scale: float, progress: Progress) -> QImage:
    width, height = (max(round(side * scale), 1) for side in (plate.width, plate.height))
    if width * height > _MOST_PIXELS or max(width, height) > 32_000:
        raise InputError(
            f"A picture of {width:,} × {height:,} pixels is too large. Choose fewer dots per inch, "
            "a smaller width, or PDF."
        )
    image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
    if image.isNull():
        raise MemoryError
    # Unlike Qt, numpy lets the window run while it fills.
    opaque = not plate.setup.transparent
    np.frombuffer(image.bits(), np.uint32).fill(int(f"ff{LIGHT.background[1:]}", 16) * opaque)
    with QPainter(image) as painter:
        painter.scale(scale, scale)
        _paint(painter, plate, progress, first=opaque)
    return image


def _paint(painter: QPainter, plate: Plate, progress: Progress, first: int = 0) -> None:
    for start in range(first, len(plate.shapes), 500):
        progress.tick()
        paint_shapes(painter, plate.shapes[start : start + 500], LIGHT)


def _bands(image: QImage, channels: int, progress: Progress) -> Iterator[NDArray[np.uint8]]:
    for top in range(0, image.height(), _BAND):
        progress.tick()
        band = image.copy(0, top, image.width(), min(_BAND, image.height() - top))
        band.convertTo(QImage.Format.Format_RGBA8888)
        rgba = np.frombuffer(band.constBits(), np.uint8).reshape(-1, image.width(), 4)
        yield rgba[:, :, :channels].copy()


def _pdf(plate: Plate, progress: Progress) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    pdf = QPdfWriter(buffer)
    pdf.setResolution(96)
    width, height = plate.width / PIXELS_PER_POINT, round(plate.height / PIXELS_PER_POINT)
    exact = QPageSize.SizeMatchPolicy.ExactMatch
    pdf.setPageSize(QPageSize(QSizeF(math.ceil(width), height), QPageSize.Unit.Point, "", exact))
    pdf.setPageMargins(QMarginsF())
    pdf.setTitle(plate.title)
    pdf.setCreator("IterQC")
    painter = QPainter(pdf)
    try:
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        _paint(painter, plate, progress)
    finally:
        # This ends the page and compresses it. Unlike `end`, it lets the window run meanwhile.
        shiboken6.delete(painter)
    # Qt knows only whole points. The true width takes as many bytes, so no offset changes.
    return re.sub(
        rb"(?<=/MediaBox \[0 0 )\d+\.\d+",
        lambda old: f"{width:.20f}".encode()[: len(old[0])],
        bytes(buffer.data().data()),
    )
