"""A Sketch for the screen: its own shapes, but with the many lines and dots as pixels."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from iterqc._charts.marks import Discs, Edges, Lines, Picture, discs, faded, ink
from iterqc._charts.shapes import Key, Outline, Shape
from iterqc._charts.sketch import Sketch, capsule, projected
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
        self._lines: list[Edges] = []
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

        shapes = projected([*marks, *nodes, *headings], camera)
        keys = [Key("Selected", sketch.colours.selected, "ring")] * bool(attention.selected.any())
        return Picture(
            layers,
            shapes,
            [*legend, *keys],
            note,
            under=projected(under, camera),
        )

    def _node(self, spot: int, *, faded: bool) -> list[Shape]:
        if (spot, faded) not in self._nodes:
            self._nodes[spot, faded] = self.sketch.node(spot, faded=faded)
        return self._nodes[spot, faded]

    def _edges(self, camera: Camera, attention: Attention) -> list[Edges]:
        self._lines = self._lines or self.sketch.edges(camera.scale)
        fading = attention.pointed.any()
        layers = [replace(each, opacity=0.2) if fading else each for each in self._lines]
        traced = attention.pointed if fading else attention.selected
        for each in self._lines if 0 < np.count_nonzero(traced) <= _MOST_TRACED else ():
            ends = each.lines.ends[traced[each.lines.ends].any(axis=1)]
            fade = np.full(len(ends), 0.8, np.float32)
            own = Lines(self._points, ends, None, each.lines.thickness, np.inf, fade=fade)
            colour = self.sketch.colours.accent if each.role == "edge" else each.colour
            layers.append(Edges(f"traced {each.role}", own, colour, 1))
        return layers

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
