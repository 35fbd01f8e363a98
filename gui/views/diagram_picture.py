"""A Sketch for the screen: its own shapes, but with the many lines and dots as pixels."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from iterqc._charts.diagram import Strokes
from iterqc._charts.marks import Discs, Edges, Lines, Picture, discs, faded, ink
from iterqc._charts.shapes import Key, Outline, Shape
from iterqc._charts.sketch import Sketch, capsule, line_colour, line_width, scaled
from iterqc.gui.views.camera import Camera

_MOST_TRACED = 8
_MOST_RINGED = 300

Spots = NDArray[np.bool_]


class Attention(NamedTuple):
    """What the screen adds to a picture."""

    selected: Spots
    pointed: Spots
    touched: Spots
    """The partners of what is pointed at."""
    pointed_cluster: int | None
    chosen_cluster: int | None


class Painting:
    """Keeps what does not change while the view pans or the mouse moves."""

    def __init__(self, sketch: Sketch) -> None:
        self.sketch, self._diagram = sketch, sketch.diagram
        self._points = sketch.diagram.points.astype(np.float32)
        self._lines: dict[tuple[int, float], Lines] = {}
        self._nodes: dict[tuple[int, bool], list[Shape]] = {}

    @cached_property
    def _inks(self) -> list[NDArray[np.uint32]]:
        codes = {each: ink(each) for paints in self.sketch.paints for each in set(paints)}
        return [np.array([codes[each] for each in paints]) for paints in self.sketch.paints]

    @cached_property
    def _fixed(self) -> tuple[list[Shape], list[Shape], list[Key]]:
        sketch = self.sketch
        return list(sketch.grounds()), list(sketch.headings()), self._diagram.legend(sketch.colours)

    def picture(self, camera: Camera, attention: Attention, note: str) -> Picture:
        sketch, (grounds, headings, legend) = self.sketch, self._fixed
        xy, fading = camera.project(self._points), bool(attention.pointed.any())
        lit = attention.pointed | attention.touched if fading else np.ones(len(xy), bool)
        seen = ((xy > -150) & (xy < (camera.width + 150, camera.height + 150))).all(axis=1)
        named = sketch.tagged.copy()
        named[list(sketch.beside)] = True
        nodes = [
            shape
            for spot in np.flatnonzero(seen & named).tolist()
            for shape in self._node(spot, faded=not lit[spot])
        ]
        marks = self._marks(attention, seen)
        under = [*sketch.bands(attention.pointed_cluster), *grounds]
        layers = [
            *self._edges(camera, attention),
            *self._dots(camera, xy, seen & ~named, lit),
        ]

        there = camera.scale, camera.left, camera.top
        shapes = list(scaled([*marks, *nodes, *headings], *there))
        keys = [Key("Selected", sketch.colours.selected, "ring")] * bool(attention.selected.any())
        return Picture(
            layers,
            shapes,
            [*legend, *keys],
            note,
            under=list(scaled(under, *there)),
        )

    def _node(self, spot: int, *, faded: bool) -> list[Shape]:
        if (spot, faded) not in self._nodes:
            self._nodes[spot, faded] = self.sketch.node(spot, faded=faded)
        return self._nodes[spot, faded]

    def _edges(self, camera: Camera, attention: Attention) -> list[Edges]:
        colours, width = self.sketch.colours, round(line_width(self.sketch.em) * camera.scale, 1)
        fading = attention.pointed.any()
        traced = attention.pointed if fading else attention.selected
        usual, strong = [], []
        for at, strokes in enumerate(self._diagram.strokes):
            if (at, width) not in self._lines:
                self._lines[at, width] = self._as_lines(strokes, width)
            lines, colour = self._lines[at, width], line_colour(strokes, colours)
            usual.append(Edges(f"all {at}", lines, colour, 0.25 if fading else 1))
            if 0 < np.count_nonzero(traced) <= _MOST_TRACED:
                ends = strokes.ends[traced[strokes.ends].any(axis=1)]
                fade = np.full(len(ends), 0.8, np.float32)
                own = Lines(self._points, ends, None, width, np.inf, fade=fade)
                colour = colours.of("accent" if strokes.colour == "edge" else strokes.colour)
                strong.append(Edges(f"traced {at}", own, colour, 1))
        return usual + strong

    def _as_lines(self, strokes: Strokes, width: float) -> Lines:
        # With a fade they are drawn at once, and so keep up with a node that is being dragged.
        whole = np.ones(len(strokes.ends), np.float32)
        ends, weight, _, share, area = strokes
        return Lines(self._points, ends, weight, width, share, area, whole)

    def _dots(
        self, camera: Camera, xy: NDArray[np.float32], dots: Spots, lit: Spots
    ) -> list[Discs]:
        radius, rim = self.sketch.halves[dots, 1] * camera.scale, self.sketch.rim * camera.scale
        fills, rims = (faded(inks[dots], np.where(lit[dots], 1, 0.2)) for inks in self._inks)
        return [discs(xy[dots], radius, fills), discs(xy[dots], radius, rims, rim)]

    def _marks(self, attention: Attention, seen: Spots) -> list[Shape]:
        sketch, gap = self.sketch, 0.2 * self.sketch.em
        marks: list[Shape] = []
        for at, colour in (
            (attention.pointed_cluster, "muted"),
            (attention.chosen_cluster, "text"),
        ):
            if at is not None:
                corners = self._diagram.outlines[at].tolist()
                marks.append(Outline([corners + corners[:1]], colour, 0.17 * sketch.em))
        ringed = np.flatnonzero((attention.selected | attention.pointed) & seen)
        for spot in ringed[:_MOST_RINGED].tolist():
            (x, y), (across, down) = (
                self._diagram.points[spot].tolist(),
                sketch.halves[spot].tolist(),
            )
            marks += [capsule((x, y), across + gap, down + gap, "selected")]
            marks += self._node(spot, faded=False)
        return marks
