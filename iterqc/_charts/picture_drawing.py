"""A Picture for a file: as shapes, but for lines that are too many for any editor to open."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from iterqc._charts.colours import mix
from iterqc._charts.drawing import Drawing, Paper
from iterqc._charts.marks import Discs, Edges, Picture, Projection, faded, ink
from iterqc._charts.raster import draw_mask, exposure, weights
from iterqc._charts.shapes import Bitmap, Circle, Dots, Outline, Shape

MOST_LINES = 5000
_FINER = 0.7
"""Paper takes thinner lines than a screen."""
_FEW_DOTS = 50
_SHADES = 40
_LEVELS = 48
_MOST_PIXELS = 6000


def as_drawing(picture: Picture, view: Projection, paper: Paper) -> Drawing:
    shapes: list[Shape] = []
    for layer in picture.layers:
        shapes += _circles(layer, view) if isinstance(layer, Discs) else _lines(layer, view, paper)
    shapes += picture.shapes
    return Drawing(view.width, view.height, shapes, picture.legend, picture.note)


def _circles(discs: Discs, view: Projection) -> Iterator[Shape]:
    """A disc that the edge of the view would cut is left out."""
    reach = discs.radii[:, None]
    inside = ((discs.centres >= reach) & (discs.centres + reach <= view.size)).all(axis=1)
    spots = np.column_stack([discs.centres, discs.radii - discs.stroke / 2])[inside].astype(float)
    inks = discs.inks[inside]
    for start, end in pairwise(np.flatnonzero(np.diff(inks, prepend=0, append=0)).tolist()):
        colour, opacity = f"#{int(inks[start]) & 0xFFFFFF:06x}", (int(inks[start]) >> 24) / 255
        if end - start > _FEW_DOTS and not discs.stroke:
            yield Dots(spots[start:end], colour, opacity)
        elif opacity:
            for x, y, radius in spots[start:end].tolist():
                yield Circle((x, y), radius, colour, discs.stroke, opacity)


def _lines(edges: Edges, view: Projection, paper: Paper) -> Iterator[Shape]:
    lines = edges.lines
    visible, ends = _clipped(view.project(lines.points)[lines.ends], view)
    if len(visible) > MOST_LINES:
        yield from _bitmap(edges, view, paper.dpi)
        return
    weight = weights(lines)
    alphas = exposure(lines, view)[0] * (np.ones(len(ends)) if weight is None else weight[visible])
    # Few pens keep the file small; steps in the square root are even to the eye.
    shades = np.ceil(np.sqrt(alphas.clip(0, 1)) * _SHADES)
    colour = mix(paper.colours.background, edges.colour, edges.opacity)
    for shade in np.unique(shades[shades > 0]).tolist():
        parts = ends[shades == shade].tolist()
        yield Outline(parts, colour, _FINER * lines.thickness, opacity=(shade / _SHADES) ** 2)


def _clipped(
    ends: NDArray[np.float32], view: Projection
) -> tuple[NDArray[np.intp], NDArray[np.float32]]:
    """Which lines cross the view, and their parts inside it."""
    start, step = ends[:, 0], ends[:, 1] - ends[:, 0]
    step[step == 0] = 1e-9
    near, far = -start / step, (np.array(view.size, np.float32) - start) / step
    enter = np.maximum(np.maximum(*np.minimum(near, far).T), 0)
    leave = np.minimum(np.minimum(*np.maximum(near, far).T), 1)
    seen = np.flatnonzero(enter < leave)
    shares = np.column_stack([enter[seen], leave[seen]])[:, :, None]
    return seen, start[seen, None] + shares * step[seen, None]


def _bitmap(edges: Edges, view: Projection, dpi: float) -> Iterator[Bitmap]:
    ratio = min(dpi / 96, _MOST_PIXELS / max(view.size))
    cover = draw_mask(edges.lines, view, ratio).cover
    levels = np.round(np.sqrt(np.arange(65536) / 65535) * _LEVELS).astype(np.uint8)[cover]
    rows, columns = (np.flatnonzero(levels.any(axis=axis)).tolist() for axis in (1, 0))
    if rows:
        cells = np.ascontiguousarray(levels[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1])
        left, top, width, height = np.divide((columns[0], rows[0], *cells.shape[::-1]), ratio)
        opacities = edges.opacity * np.linspace(0, 1, _LEVELS + 1) ** 2
        yield Bitmap(
            (left, top, width, height), cells, faded(ink(edges.colour), opacities).tolist()
        )
