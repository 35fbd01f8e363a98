"""Paints a Diagram for the screen, in the background. Meanwhile the last image is moved about."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QObject, QRectF, Signal
from PySide6.QtGui import QColor, QImage, QPainter

from iterqc._charts.colours import Colours
from iterqc._charts.diagram import EM, Diagram
from iterqc._charts.marks import Edges, Lines, discs, faded, ink
from iterqc._charts.raster import Mask, Pixels, draw_mask
from iterqc._charts.shapes import Outline, Shape, Words, shifted
from iterqc._charts.sketch import Sketch, capsule, projected
from iterqc._model.adjacency import adjacency
from iterqc.gui.tasks import Task
from iterqc.gui.views.camera import Camera
from iterqc.gui.widgets.shapes import paint_shapes

_SMALLEST_FONT, _LARGEST_FONT = 8.0, 13.0
_ZOOM_STEP = 1.05
"""Within such a step one Sketch serves."""
_MOST_TRACED = 8
_MOST_MARKED = 300

Spots = NDArray[np.bool_]


class Sight(NamedTuple):
    """All that an image depends on."""

    diagram: Diagram
    camera: Camera
    ratio: float
    colours: Colours
    selected: tuple[int, ...]
    hovered: tuple[int, ...]
    pointed_cluster: int | None
    chosen_cluster: int | None


@dataclass(frozen=True)
class Still:
    sight: Sight
    sketch: Sketch
    edges: list[Edges]
    masks: list[Mask]
    pixels: Pixels


class Stills(QObject):
    """One image is made at a time, and the next is of whatever is wanted by then."""

    improved = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.latest: Still | None = None
        self._widest: Still | None = None
        self._wanted: Sight | None = None
        self._task = Task(self)

    @property
    def settled(self) -> bool:
        return not self._task.busy

    def want(self, sight: Sight) -> None:
        self._wanted, latest = sight, self.latest
        if not self._task.busy and (latest is None or latest.sight != sight):
            self._task.start(lambda job: _still(sight, latest), self._land)

    def forget(self) -> None:
        self._task.cancel()
        self.latest = self._widest = self._wanted = None

    def paint(self, painter: QPainter, sight: Sight) -> None:
        self.want(sight)
        now = sight.camera
        painter.fillRect(QRectF(0, 0, now.width, now.height), QColor(sight.colours.background))
        if (still := self.latest) is None:
            return
        # What a pan or a zoom uncovers is taken from the widest image so far.
        covered = still.sight.camera.visible.contains(now.visible)
        for each in (still,) if covered or self._widest is None else (self._widest, still):
            seen = each.sight.camera.visible
            box = QRectF(seen.topLeft() * now.scale, seen.size() * now.scale)
            painter.drawImage(box.translated(now.left, now.top), _image(each.pixels))
        paint_shapes(painter, projected(_ahead(still, sight), now), sight.colours)

    def _land(self, still: Still) -> None:
        self.latest, now = still, still.sight
        then = (self._widest or still).sight
        changed = now.diagram is not then.diagram or now.colours is not then.colours
        if changed or now.camera.scale <= then.camera.scale:
            self._widest = still
        self.improved.emit()
        if self._wanted is not None:
            self.want(self._wanted)


def _image(pixels: Pixels) -> QImage:
    height, width = pixels.array.shape
    return QImage(pixels.array.data, width, height, 4 * width, QImage.Format.Format_RGB32)


def _ahead(still: Still, sight: Sight) -> Iterator[Shape]:
    """What the mouse points at or drags, as far as the image does not show it yet."""
    sketch, diagram = still.sketch, sight.diagram
    steps = diagram.points - sketch.diagram.points
    if steps.any() and sight.pointed_cluster is not None:
        yield _outline(diagram, sight.pointed_cluster, "muted", sketch.em)
    if steps.any() or sight.hovered != still.sight.hovered:
        for spot in np.flatnonzero(np.isin(diagram.nodes, sight.hovered)).tolist():
            for shape in (_ring(sketch, spot), *sketch.node(spot)):
                yield shifted(shape, *steps[spot].tolist())


def _ring(sketch: Sketch, spot: int) -> Shape:
    (x, y), halves = sketch.diagram.points[spot].tolist(), sketch.halves[spot] + 0.2 * sketch.em
    across, down = halves.tolist()
    return capsule((x, y), across, down, "selected")


def _outline(diagram: Diagram, cluster: int, colour: str, em: float) -> Outline:
    corners = diagram.outlines[cluster].tolist()
    return Outline([corners + corners[:1]], colour, 0.17 * em)


def _sketch(sight: Sight, before: Still | None) -> tuple[Sketch, list[Edges]]:
    scale = _ZOOM_STEP ** round(math.log(sight.camera.scale, _ZOOM_STEP))
    font = min(max(EM * min(scale, math.sqrt(scale)), _SMALLEST_FONT), _LARGEST_FONT)
    alike = sight.diagram, font / scale, sight.colours, scale
    if before and alike == ((old := before.sketch).diagram, old.em, old.colours, old.scale):
        return old, before.edges
    sketch = Sketch(*alike)
    return sketch, sketch.edges()


def _still(sight: Sight, before: Still | None) -> Still:
    diagram, camera, ratio, colours = sight[:4]
    sketch, edges = _sketch(sight, before)
    same = before and before.edges is edges and before.sight[1:3] == (camera, ratio)
    masks = before.masks if before and same else [draw_mask(e.lines, camera, ratio) for e in edges]
    pixels = Pixels(camera, ratio, colours.background)

    def paint(shapes: list[Shape]) -> None:
        image = _image(pixels)
        with QPainter(image) as painter:
            painter.scale(ratio, ratio)
            paint_shapes(painter, projected(shapes, camera), colours)

    selected, pointed = (np.isin(diagram.nodes, each) for each in (sight.selected, sight.hovered))
    lit = np.ones_like(pointed)
    if fading := pointed.any():
        partners = adjacency(diagram.style.network).of(sight.hovered[0])
        lit = pointed | np.isin(diagram.nodes, partners)
    paint([*sketch.bands(sight.pointed_cluster), *sketch.grounds()])
    for each, mask in zip(edges, masks, strict=True):
        pixels.paint_edges(replace(each, opacity=0.2) if fading else each, mask)
    for each in _traced(edges, pointed if fading else selected, colours):
        pixels.paint_edges(each, draw_mask(each.lines, camera, ratio))
    xy = camera.project(diagram.points.astype(np.float32))
    seen = ((xy > -150) & (xy < (camera.width + 150, camera.height + 150))).all(axis=1)
    named = sketch.tagged.copy()
    named[list(sketch.beside)] = True
    # Dots can be thousands, which only the raster paints in time.
    dots = seen & ~named
    for paints, rim in zip(sketch.paints, (0, sketch.rim * camera.scale), strict=True):
        inks = np.array([ink(paints[spot]) for spot in np.flatnonzero(dots).tolist()], np.uint32)
        inks = faded(inks, np.where(lit[dots], 1, 0.2))
        pixels.paint_discs(discs(xy[dots], sketch.halves[dots, 1] * camera.scale, inks, rim))
    marked = np.flatnonzero((selected | pointed) & seen)[:_MOST_MARKED]
    named[marked] = True
    picked = (sight.pointed_cluster, "muted"), (sight.chosen_cluster, "text")
    drawn = np.flatnonzero(seen & named).tolist()
    shapes = [
        *(_outline(diagram, at, colour, sketch.em) for at, colour in picked if at is not None),
        *(_ring(sketch, spot) for spot in marked.tolist()),
        *(shape for at in drawn for shape in sketch.node(at, faded=not lit[at])),
    ]
    paint([*sorted(shapes, key=lambda shape: isinstance(shape, Words)), *sketch.headings()])
    return Still(sight, sketch, edges, masks, pixels)


def _traced(edges: list[Edges], spots: Spots, colours: Colours) -> Iterator[Edges]:
    """The lines of these spots, if they are few."""
    for each in edges if 0 < np.count_nonzero(spots) <= _MOST_TRACED else ():
        lines = each.lines
        own = Lines(lines.points, lines.ends[spots[lines.ends].any(axis=1)], None, lines.thickness)
        colour = colours.accent if each.role == "edge" else each.colour
        yield Edges(each.role, replace(own, ink=np.inf), colour, 0.8)
