"""Places names beside nodes so that no two touch. Those that find no room are left out."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from iterqc._charts.layout import Points
from iterqc._charts.shapes import Box, Outline, Point, Shape, Words, text_width
from iterqc._model.network import Nodes
from iterqc._model.wording import shortened

HEIGHT = 12
ROW = 15
_CELL = 2
_NODE, _NAME = 1, 2


@lru_cache(maxsize=20_000)
def measure(name: str) -> tuple[str, float]:
    """The name on one line, shortened if need be, and its width."""
    text = shortened(" ".join(name.split()), 22)
    return text, text_width(text)


class Label(NamedTuple):
    """The name of a node or of a group, in pixels."""

    key: str
    """In the picture's `Moves`."""
    nodes: list[int] | Nodes
    lines: Sequence[str]
    width: float
    anchor: Point
    radius: float
    """Of what it names, which lies about `anchor`."""
    colour: str = "text"
    bold: bool = False
    centre: Point = (0, 0)
    tied: bool = False
    """Whether a line leads from it to what it names."""
    spots: Points | None = None
    """Of a group's members. The line leads to the nearest, and stops `reach` from its middle."""
    reach: float = 0

    @property
    def box(self) -> Box:
        (x, y), height = self.centre, HEIGHT * len(self.lines)
        return x - self.width / 2, y - height / 2, self.width, height

    def holds(self, x: float, y: float) -> bool:
        left, top, width, height = self.box
        return 0 <= x - left <= width and 0 <= y - top <= height

    def meets(self, other: "Label") -> bool:
        across, down = (abs(a - b) for a, b in zip(self.centre, other.centre, strict=True))
        return 2 * across < self.width + other.width and 2 * down < self.box[3] + other.box[3]

    def leader(self) -> list[Point]:
        """From its nearest point to the rim of what it names; empty if the two touch."""
        if not self.tied:
            return []
        top, (x, y), radius = self.box[1], self.anchor, self.radius
        middle, halves = self.centre[0], [0.48 * text_width(line) + 1.5 for line in self.lines]

        def facing(x: float, y: float) -> Point:
            spots = (
                (min(max(x, middle - half), middle + half), min(max(y, row), row + HEIGHT))
                for half, row in zip(halves, count(top, HEIGHT))
            )
            return min(spots, key=lambda spot: math.dist(spot, (x, y)))

        if self.spots is not None:
            # A stray far from the others would be a poor witness.
            astray = np.hypot(*(self.spots - self.anchor).T) > 1.2 * radius
            distances = np.hypot(*(self.spots - facing(x, y)).T) + 1000 * astray
            (x, y), radius = self.spots[np.fmin(distances, np.inf).argmin()].tolist(), self.reach
        start = facing(x, y)
        if (length := math.dist(start, (x, y))) < radius + 2:
            return []
        return [start, (x + (start[0] - x) * radius / length, y + (start[1] - y) * radius / length)]


def label_shapes(labels: Sequence[Label]) -> Iterator[Shape]:
    yield Outline([line for label in labels if (line := label.leader())], "muted", 0.6)
    for label in labels:
        for at, text in enumerate(label.lines):
            baseline = label.centre[0], label.box[1] + (at + 1) * HEIGHT - 2.5
            yield Words(baseline, text, label.colour, 0.5, bold=label.bold, halo=True)


class Placer:
    """Keeps a grid of what is taken."""

    def __init__(self, width: float, height: float) -> None:
        self.labels: list[Label] = []
        self._width, self._height = width, height
        self._taken = np.zeros((int(height) // _CELL + 1, int(width) // _CELL + 1), np.uint8)

    def block(self, centres: Points, radius: float) -> None:
        """Keep names off these nodes, unless they are tied."""
        corners = np.hstack([centres - radius, centres + radius + _CELL]).clip(0) // _CELL
        for left, top, right, bottom in corners.astype(int).tolist():
            self._taken[top:bottom, left:right] = _NODE

    def pin(self, label: Label, offset: Sequence[float]) -> None:
        """Where the user wants it, whatever is there, but within the view."""
        halves = label.width / 2, label.box[3] / 2
        x, y = np.add(label.anchor, offset).clip(halves, np.subtract(self._size, halves)).tolist()
        self.labels.append(label := label._replace(centre=(x, y), tied=True))
        self._cells(label.box).fill(_NAME)

    def beside(self, label: Label) -> bool:
        (x, y), gap = label.anchor, label.radius + _CELL
        across, down = gap + label.width / 2, gap + HEIGHT / 2
        spots = (x, y + down), (x, y - down), (x + across, y), (x - across, y)
        return any(self.put(label, spot) for spot in spots)

    def in_column(self, labels: Sequence[Label], x: float, side: int) -> None:
        """Stack names to the left (-1) or right (1) of x, each with a line to its node."""
        widest = max((label.width for label in labels), default=0) + 1
        x = min(x, self._width - widest) if side > 0 else max(x, widest)
        across, down = np.array([label.anchor for label in labels]).reshape(-1, 2).T
        across = np.abs(across - x) + 0.01
        for y in _apart(np.sort(down).tolist(), self._height):
            # Each row takes the node that lies most steeply above it, so no two lines cross.
            steepest = int(np.arctan2(down - y, across).argmin())
            down[steepest] = np.inf
            label = labels[steepest]
            self.put(label._replace(tied=True), (x + side * label.width / 2, y))

    def put(self, label: Label, centre: Point, margin: float = 0) -> bool:
        """Unless it would leave the view, or come within `margin` of what is taken."""
        width, height = label.width, HEIGHT * len(label.lines)
        left, top = centre[0] - width / 2, centre[1] - height / 2
        if not (0 <= left <= self._width - width and 0 <= top <= self._height - height):
            return False
        cells = self._cells((left - margin, top - margin, width + 2 * margin, height + 2 * margin))
        if np.count_nonzero(cells > _NODE if label.tied else cells):
            return False
        label = label._replace(centre=centre)
        if label.spots is not None and (line := label.leader()):
            # A line through another name would seem to be that one's.
            cut = int(math.dist(*line)) // _CELL + 1
            steps = np.arange(cut + 1)[:, None] / cut
            course = (line[0] + steps * np.subtract(line[1], line[0])).clip(0, self._size) // _CELL
            columns, rows = course.astype(int).T
            if (self._taken[rows, columns] == _NAME).any():
                return False
            self._taken[rows, columns] = _NAME
        cells.fill(_NAME)
        self.labels.append(label)
        return True

    @property
    def _size(self) -> Point:
        return self._width, self._height

    def _cells(self, box: Box) -> NDArray[np.uint8]:
        left, top, width, height = box
        rows = slice(int(max(top, 0) // _CELL), int((top + height) // _CELL) + 1)
        return self._taken[rows, int(max(left, 0) // _CELL) : int((left + width) // _CELL) + 1]


def _apart(wishes: Sequence[float], height: float) -> list[float]:
    """Labels' y positions: a row apart, and as near as can be to the ascending `wishes`."""
    pools: list[tuple[float, int]] = []
    for index, wish in enumerate(wishes):
        total, count = wish - index * ROW, 1
        while pools and pools[-1][0] / pools[-1][1] > total / count:
            total, count = total + pools[-1][0], count + pools.pop()[1]
        pools.append((total, count))
    lowest = height - (len(wishes) - 0.5) * ROW
    starts = [max(min(total / n, lowest), ROW / 2) for total, n in pools for _ in range(n)]
    return [start + index * ROW for index, start in enumerate(starts)]
