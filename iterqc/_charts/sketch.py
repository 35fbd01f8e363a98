"""A Scene as shapes, for one size of type. The screen paints them, and files get a Drawing."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from iterqc._charts.colours import Colours, mix
from iterqc._charts.drawing import Drawing, Labels, Paper
from iterqc._charts.lettering import Letterer, Title, balanced
from iterqc._charts.ordering import Matrix
from iterqc._charts.scene import EM, LINE, Scene, Strokes
from iterqc._charts.shapes import Circle, Outline, Point, Shape, Words, text_width
from iterqc._model.wording import shortened

TAG_TINT = 0.3
_BASELINE = 0.36
"""Below the middle of a line of text, in ems."""
_FEW = 10
"""The members of a module that has no more are named beside their dots, if all find room."""
_MOST_BESIDE = 300


class Sketch:
    """In the scene's units, with names `em` high.

    Attributes:
        tagged: By spot: whether it is a tag that holds its name, and not a dot.
        halves: By spot: its half width and height.
        untitled: The clusters whose names found no room. If `numbered`, they bear numbers.
    """

    def __init__(
        self,
        scene: Scene,
        em: float,
        colours: Colours,
        labels: Labels = "usual",
        *,
        numbered: bool = False,
    ) -> None:
        self.scene, self.em, self.colours = scene, em, colours
        naming = labels in ("usual", "all")
        self.tagged = (scene.roomy >= em) & naming
        self.radius = min(0.37 * scene.spacing, 0.62 * em)
        self.halves = np.where(self.tagged[:, None], scene.tags * em, self.radius)
        # Larger type needs more room above the topmost clusters than was left for it.
        self.frame = scene.frame + np.array([0, -3, 0, 1]) * max(em - EM, 0) * numbered
        letterer = Letterer(scene, em, self.frame, self.halves)
        self.titles: list[Title] = []
        self.untitled: list[int] = []
        if labels != "none":
            self.titles, self.untitled = letterer.titles(numbered=numbered)
        if numbered and len(self.untitled) > 0.4 * len(self.titles):
            # A few names among many numbers look like a choice, and take the numbers' room.
            letterer = Letterer(scene, em, self.frame, self.halves)
            self.untitled = sorted(title.cluster for title in self.titles)
            self.titles = letterer.numbers(self.untitled)
        self.beside: dict[int, Matrix] = {}
        for spots, least in self._to_name(every=labels == "all") if naming else ():
            self.beside |= letterer.names(spots, least)

    def _to_name(self, *, every: bool) -> Iterator[tuple[slice, float]]:
        scene = self.scene
        for spots in (cluster.spots for cluster in scene.clusters):
            size = spots.stop - spots.start
            if self.tagged[spots.start] or size > _MOST_BESIDE:
                continue
            if every:
                yield spots, 0
            elif scene.spacing > (1.5 if size <= _FEW else 3) * self.em:
                yield spots, 1

    @cached_property
    def hues(self) -> Sequence[str]:
        """By cluster. They give way to the colours of a column."""
        plain = [self.colours.node] * len(self.scene.clusters)
        return self.scene.hues(self.colours) if self.scene.style.column is None else plain

    @cached_property
    def paints(self) -> tuple[list[str], list[str]]:
        """By spot: the colours of its inside and of its rim."""
        scene, colours = self.scene, self.colours
        hues = [*self.hues, colours.node]
        rims = [hues[home] for home in scene.homes.tolist()]
        if fills := scene.style.fills(scene.nodes, colours):
            return fills, [mix(fill, colours.text, 0.5) for fill in fills]
        pale = np.where(scene.homes < 0, 0, np.where(self.tagged, TAG_TINT, 1)).tolist()
        fills = [mix(colours.background, *pair) for pair in zip(rims, pale, strict=True)]
        edged = np.where(self.tagged, 0, 0.35).tolist()
        return fills, [
            mix(rim, colours.text, share) for rim, share in zip(rims, edged, strict=True)
        ]

    @property
    def rim(self) -> float:
        """The width of a dot's."""
        return min(0.07 * self.em, 0.22 * self.radius)

    def bands(self, lit: int | None = None) -> Iterator[Shape]:
        """With a cluster lit, the bands of the others fade."""
        for band, course in zip(self.scene.bands, self.scene.courses.tolist(), strict=True):
            share = 0.34 if lit is None else 0.75 if lit in band[:2] else 0.1
            if band.links:
                # A thin one needs more ink to be seen.
                thin = 1 + 0.5 / (1 + band.width)
                yield Outline([course], "edge", band.width, opacity=round(share * thin, 2))
            if band.shared:
                yield Outline([course], "text", 0.13 * self.em, True, opacity=min(2 * share, 1))

    def grounds(self) -> Iterator[Shape]:
        """The outlines of the clusters."""
        background = self.colours.background
        for corners, hue in zip(self.scene.outlines.tolist(), self.hues, strict=False):
            yield Outline([corners], mix(background, hue, 0.12), filled=True)
            yield Outline([corners + corners[:1]], mix(background, hue, 0.65), 0.09 * self.em)

    def node(self, spot: int, *, faded: bool = False) -> list[Shape]:
        """With its name."""
        (x, y), (across, down) = self.scene.points[spot].tolist(), self.halves[spot].tolist()
        em, colours, text = self.em, self.colours, self.scene.texts[spot]
        fill, rim, ink = self.paints[0][spot], self.paints[1][spot], colours.text
        if self.tagged[spot]:
            ink = max(ink, colours.background, key=lambda c: abs(_lightness(c) - _lightness(fill)))
        if faded:
            fill, rim, ink = (mix(colours.background, each, 0.25) for each in (fill, rim, ink))
        if not self.tagged[spot]:
            shapes: list[Shape] = [Circle((x, y), down, rim), Circle((x, y), down - self.rim, fill)]
            if spot in self.beside:
                x, y = self.beside[spot].tolist()
                shapes.append(Words((x, y + _BASELINE * em), text, ink, 0.5, em, halo=True))
            return shapes
        return [
            capsule((x, y), across, down, rim),
            capsule((x, y), across - 0.08 * em, down - 0.08 * em, fill),
            Words((x, y + _BASELINE * em), text, ink, 0.5, em),
        ]

    def headings(self) -> Iterator[Shape]:
        em, colours = self.em, self.colours
        for at, box, lines, detail, astray in self.titles:
            plain = self.scene.style.column is not None
            ink = colours.text if plain else mix(self.hues[at], colours.text, 0.55)
            x, y = float(box[0] + box[2]) / 2, float(box[1]) + (LINE / 2 + _BASELINE) * em
            if astray:
                corners = self.scene.outlines[at]
                nearest = corners.clip(box[:2], box[2:])
                end = np.square(corners - nearest).sum(axis=1).argmin()
                yield Outline([[corners[end].tolist(), nearest[end].tolist()]], ink, 0.08 * em)
            for row, line in enumerate(lines):
                yield Words((x, y + row * LINE * em), line, ink, 0.5, em, bold=True, halo=True)
            if detail:
                yield Words((x, y + len(lines) * LINE * em), detail, "muted", 0.5, em, halo=True)


def capsule(middle: Point, across: float, down: float, colour: str) -> Shape:
    (x, y), straight = middle, across - down
    if straight < 0.01 * down:
        return Circle(middle, down, colour)
    return Outline([[(x - straight, y), (x + straight, y)]], colour, 2 * down)


def _lightness(colour: str) -> float:
    red, green, blue = bytes.fromhex(colour[1:])
    return 0.3 * red + 0.59 * green + 0.11 * blue


def scaled(shapes: Iterable[Shape], scale: float, left: float, top: float) -> Iterator[Shape]:
    def there(point: Point) -> Point:
        return point[0] * scale + left, point[1] * scale + top

    for shape in shapes:
        match shape:
            case Words():
                yield shape._replace(at=there(shape.at), size=shape.size * scale)
            case Circle():
                yield shape._replace(centre=there(shape.centre), radius=shape.radius * scale)
            case Outline():
                parts = [list(map(there, part)) for part in shape.parts]
                yield shape._replace(parts=parts, width=shape.width * scale)


def line_width(font: float) -> float:
    return 0.09 * font


def line_colour(strokes: Strokes, colours: Colours) -> str:
    """Where lines pile up they get no stronger than this, so that nodes and names stand out."""
    return mix(colours.background, colours.of(strokes.colour), 0.8)


def _lines(sketch: Sketch, strokes: Strokes) -> Iterator[Shape]:
    """A shape for each node's lines, because the lines of one shape do not darken each other."""
    points, width = sketch.scene.points, line_width(sketch.em)
    lengths = np.hypot(*(points[strokes.ends[:, 0]] - points[strokes.ends[:, 1]]).T)
    alpha = min(1, strokes.ink * strokes.area / max(lengths @ strokes.weight * width, 1e-9))
    stars: dict[tuple[int, float], list[list[Point]]] = {}
    places = points.tolist()
    for (u, v), weight in zip(strokes.ends.tolist(), strokes.weight.tolist(), strict=True):
        stars.setdefault((u, weight), []).append([places[u], places[v]])
    colour = line_colour(strokes, sketch.colours)
    for (_, weight), parts in stars.items():
        yield Outline(parts, colour, width, opacity=max(round(alpha * weight, 3), 0.008))


def drawing_of(scene: Scene, paper: Paper) -> Drawing:
    """Titles that find no room are listed below, by number."""
    room, foot = paper.height or math.inf, 0.0
    for _ in range(4):
        size = scene.frame[2:] - scene.frame[:2]
        scale = min(
            paper.width / size[0], max(room - foot, 0.3 * room) / size[1], 0.125 * paper.font
        )
        sketch = Sketch(scene, paper.font / scale, paper.colours, paper.labels, numbered=True)
        index, below = _index(sketch, paper)
        left, top, right, bottom = (_used(sketch) * scale).tolist()
        if bottom - top + below <= room + 0.5:
            break
        foot = max(foot + paper.font, below + bottom - top - size[1] * scale)
    height = paper.height or math.ceil(bottom - top + below)
    down = (height - below - bottom - top) / 2
    nodes = [shape for spot in range(len(scene.nodes)) for shape in sketch.node(spot)]
    shapes = [
        *sketch.bands(),
        *sketch.grounds(),
        *(shape for strokes in scene.strokes for shape in _lines(sketch, strokes)),
        *sorted(nodes, key=lambda shape: isinstance(shape, Words)),
        *sketch.headings(),
    ]
    shapes = [
        *scaled(shapes, scale, (paper.width - left - right) / 2, down),
        *scaled(index, 1, 0, down + bottom),
    ]
    return Drawing(paper.width, height, shapes, scene.legend(paper.colours), scene.note)


def _used(sketch: Sketch) -> NDArray[np.float64]:
    """The frame, without what nothing needed of its top and foot."""
    scene, em = sketch.scene, sketch.em
    heights = [
        scene.points[:, 1] - sketch.halves[:, 1],
        scene.points[:, 1] + sketch.halves[:, 1],
        scene.boxes[:, 1::2].ravel(),
        scene.courses[..., 1].ravel(),
        *(title.box[1::2] for title in sketch.titles),
        *(middle[1] + np.array([-em, em]) / 2 for middle in sketch.beside.values()),
    ]
    every = np.concatenate(heights)
    return np.array([scene.frame[0], every.min() - 2, scene.frame[2], every.max() + 2])


def _index(sketch: Sketch, paper: Paper) -> tuple[list[Shape], float]:
    """The names of the numbered clusters, in columns; and the height of that."""
    if not sketch.untitled:
        return [], 0
    font, clusters = paper.font, [sketch.scene.clusters[at] for at in sketch.untitled]
    columns = min(max(int(paper.width / (16 * font)), 1), len(clusters))
    width, indent = paper.width / columns, text_width(f"{len(clusters)} ", font)

    def fitted(text: str) -> tuple[str, ...]:
        ways = (way for most in (200, 60, 30) for way in balanced(shortened(text, most)))
        fits = (way for way in ways if all(text_width(t, font) <= width - indent for t in way))
        return next(fits, (shortened(text, 12),)) if text else ()

    entries = [
        [
            (line, ink)
            for text, ink in ((c.title, "text"), (c.detail, "muted"))
            for line in fitted(text)
        ]
        for c in clusters
    ]
    share = sum(map(len, entries)) / columns
    shapes: list[Shape] = []
    column = row = done = deepest = 0
    for number, entry in enumerate(entries, 1):
        if done + len(entry) / 2 > share * (column + 1):
            column, row = column + 1, 0
        x, y = column * width + indent, (row + 1.5) * LINE * font
        shapes.append(Words((x - 0.35 * font, y), str(number), "text", 1, font, bold=True))
        for at, (line, ink) in enumerate(entry):
            shapes.append(Words((x, y + at * LINE * font), line, ink, 0, font))
        row, done = row + len(entry), done + len(entry)
        deepest = max(deepest, row)
    return shapes, (deepest + 0.9) * LINE * font
