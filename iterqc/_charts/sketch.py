"""A Diagram as shapes, for one size of type. The screen paints them, and files get a Drawing."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

import numpy as np

from iterqc._charts.colours import Colours, mix
from iterqc._charts.diagram import DETAIL, EM, LINE, Diagram
from iterqc._charts.drawing import Labels
from iterqc._charts.lettering import Letterer, Title
from iterqc._charts.marks import Edges, Lines, Projection
from iterqc._charts.ordering import Matrix
from iterqc._charts.shapes import Circle, Outline, Point, Shape, Words, shifted

TAG_TINT = 0.3
_BASELINE = 0.36
"""Below the middle of a line of text, in ems."""
_BLENDS = 5
_SHRUNK, _SMALLEST_FONT = 0.8, 7.3
_MOST_BESIDE = 300
_FEW = 6
"""So many dots make one ring, whose names can all point outwards."""


class Sketch:
    """In the diagram's units, with names `em` high, for `scale` pixels to the unit.

    Attributes:
        tagged: By spot: whether it is a tag that holds its name, and not a dot.
        halves: By spot: its half width and height.
        rim: The width of a dot's.
        untitled: The clusters whose names found no room. If `numbered`, they bear numbers.
    """

    def __init__(
        self,
        diagram: Diagram,
        em: float,
        colours: Colours,
        scale: float,
        labels: Labels = "usual",
        *,
        numbered: bool = False,
    ) -> None:
        self.diagram, self.em, self.colours, self.scale = diagram, em, colours, scale
        naming = labels in ("usual", "all")
        # Slightly smaller names are better than none.
        self.tagged = (diagram.roomy >= min(max(_SHRUNK * em, _SMALLEST_FONT / scale), em)) & naming
        self._sizes = np.minimum(diagram.roomy, em)
        radii = np.minimum(0.37 * diagram.spacing, 0.62 * em)
        self.halves = np.where(
            self.tagged[:, None], diagram.tags * self._sizes[:, None], radii[:, None]
        )
        self.rim = min(0.07 * em, 0.22 * float(radii.min()))
        # Larger type needs more room above the topmost clusters than was left for it.
        self.frame = diagram.frame + np.array([0, -3, 0, 1]) * max(em - EM, 0) * numbered
        letterer = Letterer(diagram, em, self.frame, self.halves)
        self.titles: list[Title] = []
        self.untitled: list[int] = []
        if labels != "none":
            self.titles, self.untitled = letterer.titles(numbered=numbered)
        self.beside: dict[int, Matrix] = {}
        for spots, least in self._to_name(every=labels == "all") if naming else ():
            self.beside |= letterer.names(spots, least)

    def _to_name(self, *, every: bool) -> Iterator[tuple[slice, float]]:
        diagram = self.diagram
        for spots in (cluster.spots for cluster in diagram.clusters):
            size = spots.stop - spots.start
            if self.tagged[spots.start] or size > _MOST_BESIDE:
                continue
            if every:
                yield spots, 0
            elif diagram.spacing[spots.start] > (1.75 if size <= _FEW else 2.4) * self.em:
                yield spots, 1

    @cached_property
    def hues(self) -> Sequence[str]:
        """By cluster. They give way to the colours of a column."""
        plain = [self.colours.node] * len(self.diagram.clusters)
        return self.diagram.hues(self.colours) if self.diagram.style.column is None else plain

    @cached_property
    def paints(self) -> tuple[list[str], list[str]]:
        """By spot: the colours of its inside and of its rim."""
        fills, rims = self._paints()
        unmeasured = self.diagram.unmeasured
        for spot in () if unmeasured is None else np.flatnonzero(unmeasured).tolist():
            fills[spot], rims[spot] = self.colours.background, self.colours.blank
        return fills, rims

    def _paints(self) -> tuple[list[str], list[str]]:
        diagram, colours = self.diagram, self.colours
        hues = [*self.hues, colours.node]
        rims = [hues[home] for home in diagram.homes.tolist()]
        if fills := diagram.style.fills(diagram.nodes, colours):
            return fills, [mix(fill, colours.text, 0.5) for fill in fills]
        pale = np.where(diagram.homes < 0, 0, np.where(self.tagged, TAG_TINT, 1)).tolist()
        fills = [mix(colours.background, *pair) for pair in zip(rims, pale, strict=True)]
        edged = np.where(self.tagged, 0, 0.35).tolist()
        return fills, [
            mix(rim, colours.text, share) for rim, share in zip(rims, edged, strict=True)
        ]

    def bands(self, lit: int | None = None) -> Iterator[Shape]:
        """Each runs from the colour of one cluster to that of the other. All but `lit`'s fade."""
        diagram, background = self.diagram, self.colours.background
        pairs = zip(diagram.bands, diagram.courses.tolist(), strict=True)
        for band, course in sorted(pairs, key=lambda pair: (lit in pair[0][:2], -pair[0].width)):
            share = 0.36 if lit is None else 0.85 if lit in band[:2] else 0.1
            first, second = self.hues[band.first], self.hues[band.second]
            steps = _BLENDS if first != second else 1
            stride = (len(course) - 1) // steps
            for step in range(steps if band.links else 0):
                colour = mix(background, mix(first, second, step / max(steps - 1, 1)), share)
                yield Outline([course[step * stride : (step + 1) * stride + 1]], colour, band.width)
            if band.shared:
                colour = mix(background, self.colours.text, min(1.7 * share, 1))
                yield Outline([course], colour, 0.12 * self.em, dotted=True)

    def grounds(self) -> Iterator[Shape]:
        """The outlines of the clusters."""
        background = self.colours.background
        for corners, hue in zip(self.diagram.outlines.tolist(), self.hues, strict=False):
            yield Outline([corners], mix(background, hue, 0.12), filled=True)
            yield Outline([corners + corners[:1]], mix(background, hue, 0.65), 0.09 * self.em)

    def edges(self) -> list[Edges]:
        points, edges = self.diagram.points.astype(np.float32), []
        for ends, weight, colour, ink, area, thickness in self.diagram.strokes:
            width = round(0.09 * thickness * self.em * self.scale, 1)
            lines = Lines(points, ends, weight, width, ink, area)
            edges.append(Edges(colour, lines, self.colours.of(colour), 0.8))
        return edges

    def node(self, spot: int, *, faded: bool = False) -> list[Shape]:
        """With its name."""
        (x, y), (across, down) = self.diagram.points[spot].tolist(), self.halves[spot].tolist()
        em, colours, text = self.em, self.colours, self.diagram.texts[spot]
        fill, rim, ink = self.paints[0][spot], self.paints[1][spot], colours.text
        if self.tagged[spot] and not faded:
            ink = max(ink, colours.background, key=lambda c: abs(_lightness(c) - _lightness(fill)))
        if self.diagram.unmeasured is not None and self.diagram.unmeasured[spot]:
            ink = mix(colours.background, colours.text, 0.5)
        if faded:
            fill, rim, ink = (mix(colours.background, each, 0.25) for each in (fill, rim, ink))
        if not self.tagged[spot]:
            shapes: list[Shape] = [Circle((x, y), down, rim), Circle((x, y), down - self.rim, fill)]
            if spot in self.beside:
                x, y = self.beside[spot].tolist()
                shapes.append(Words((x, y + _BASELINE * em), text, ink, 0.5, em, halo=True))
            return shapes
        size = float(self._sizes[spot])
        return [
            capsule((x, y), across, down, rim),
            capsule((x, y), across - 0.08 * em, down - 0.08 * em, fill),
            Words((x, y + _BASELINE * size), text, ink, 0.5, size),
        ]

    def headings(self) -> Iterator[Shape]:
        em, colours = self.em, self.colours
        for at, box, lines, detail, astray in self.titles:
            plain = self.diagram.style.column is not None
            ink = colours.text if plain else mix(self.hues[at], colours.text, 0.55)
            x, y = float(box[0] + box[2]) / 2, float(box[1]) + (0.15 + LINE / 2 + _BASELINE) * em
            if astray:
                corners = self.diagram.outlines[at]
                nearest = corners.clip(box[:2], box[2:])
                end = np.square(corners - nearest).sum(axis=1).argmin()
                yield Outline([[corners[end].tolist(), nearest[end].tolist()]], ink, 0.08 * em)
            for row, line in enumerate(lines):
                yield Words((x, y + row * LINE * em), line, ink, 0.5, em, bold=True, halo=True)
            if detail:
                y += (len(lines) * LINE - 0.08) * em
                yield Words((x, y), detail, "muted", 0.5, DETAIL * em, halo=True)


def capsule(middle: Point, across: float, down: float, colour: str) -> Shape:
    (x, y), straight = middle, across - down
    if straight < 0.01 * down:
        return Circle(middle, down, colour)
    return Outline([[(x - straight, y), (x + straight, y)]], colour, 2 * down)


def _lightness(colour: str) -> float:
    red, green, blue = bytes.fromhex(colour[1:])
    return 0.3 * red + 0.59 * green + 0.11 * blue


def projected(shapes: Iterable[Shape], view: Projection) -> list[Shape]:
    return [shifted(shape, view.left, view.top, view.scale) for shape in shapes]
