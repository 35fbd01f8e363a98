"""Finds room in a Diagram for the titles of clusters and the names of nodes. No two overlap."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from iterqc._charts.diagram import DETAIL, DIRECTIONS, LINE, Diagram
from iterqc._charts.ordering import Matrix
from iterqc._charts.shapes import text_width

_WORDS = re.compile(r"[^\s/_-]{1,34}[/_-]*\s*|[/_-]+\s*")
_ATTEMPTS = 3
_HOPELESS = 0.35
"""The share of titles without room from which on no other order will help."""
_MOST_LINES = 4
_MOST_WORDS = 14
# Where a title may stand: across and down, in half sizes of its cluster and then of itself; and
# how much worse that is than straight above.
_SPOTS = np.array(
    [(0, -1, slide, -1, abs(slide)) for slide in (0, -0.25, 0.25, -0.55, 0.55)]
    + [(side * 0.75, -0.75, side, -1, 3) for side in (-1, 1)]
    + [(side, 0, side, 0, 3.5) for side in (1, -1)]
    + [(0, 1, slide, 1, 4 + abs(slide)) for slide in (0, -0.5, 0.5)]
)
_BESIDE = np.array(
    [(0, -1), (0, 1), (1, 0), (-1, 0), (0.8, -0.8), (-0.8, -0.8), (0.8, 0.8), (-0.8, 0.8)]
)
_Way = tuple[tuple[str, ...], str, float]
"""The lines of a title, its detail, and how much worse that is than the best."""
_INSET = np.array([0.1, 0.1, -0.1, -0.1])


class Title(NamedTuple):
    cluster: int
    box: Matrix
    """Left, top, right and bottom."""
    lines: tuple[str, ...]
    detail: str
    astray: bool = False
    """Whether it stands anywhere but above its cluster."""


@lru_cache(maxsize=4096)
def balanced(text: str) -> list[tuple[str, ...]]:
    """On one line, on two, and so on, each time as narrow as can be."""
    words = _WORDS.findall(" ".join(text.split())) or [""]
    if len(words) > _MOST_WORDS:
        words = [*words[: _MOST_WORDS - 1], "…"]
    starts = np.cumsum([0, *map(text_width, words)]).tolist()
    ways = []
    for breaks in range(min(len(words), _MOST_LINES)):
        cuts = ((0, *cut, len(words)) for cut in combinations(range(1, len(words)), breaks))
        best = min(cuts, key=lambda cut: max(starts[b] - starts[a] for a, b in pairwise(cut)))
        ways.append(tuple("".join(words[a:b]).strip() for a, b in pairwise(best)))
    return ways


class Letterer:
    """Keeps the boxes that are taken. All text is `em` high, and stays inside `frame`."""

    def __init__(self, diagram: Diagram, em: float, frame: Matrix, halves: Matrix) -> None:
        """`halves` are the half sizes of the nodes."""
        self._diagram, self._em, self._frame, self._halves = diagram, em, frame, halves
        self._nodes = np.hstack([diagram.points - halves, diagram.points + halves])
        self._taken = self._nodes[diagram.homes < 0]
        self._extents = (diagram.outlines * DIRECTIONS).sum(axis=2)

    def titles(self, *, numbered: bool) -> tuple[list[Title], list[int]]:
        """Also returns the clusters whose names found no room.

        With `numbered` those get 1, 2, … instead. Without, a name is cut short before it goes.
        """
        diagram = self._diagram
        named = [at for at in range(len(diagram.boxes)) if any(diagram.clusters[at][2:])]
        ways = {at: list(self._ways(at)) for at in named}
        blank, order = self._taken, sorted(named, key=lambda at: at not in diagram.shifts)
        wishes = np.zeros((len(diagram.boxes), 4))
        for at in named:
            wishes[at] = self._boxes(at, [min(ways[at], key=lambda way: way[2])])[0]
        attempts = []
        for _ in range(_ATTEMPTS if len(named) <= 60 else 1):
            self._taken = blank
            found = self._in_turn(order, ways, wishes.copy())
            left = [at for at in order if found[at] is None]
            wanting = left + [at for at, title in found.items() if title and title.astray]
            attempts.append((2 * len(left) + len(wanting), found, self._taken))
            if len(wanting) == len(diagram.shifts) or len(left) > _HOPELESS * len(named):
                break
            # Those that came off badly choose first next time.
            order.sort(key=lambda at: (at not in diagram.shifts, at not in wanting))
        _, found, self._taken = min(attempts, key=lambda attempt: attempt[0])
        left = [at for at in named if found[at] is None]
        if numbered and len(left) > _HOPELESS * len(named):
            # A few names among many numbers would look like a choice, and take the numbers' room.
            self._taken = blank
            return self._numbers(named), named
        if not numbered:
            short = {at: list(self._ways(at, shorten=True)) for at in left}
            found |= self._in_turn(left, short, 0 * wishes)
            left = [at for at in left if found[at] is None]
        titles = [title for at in named if (title := found[at])]
        return titles + (self._numbers(left) if numbered else []), left

    def _in_turn(
        self, order: list[int], ways: dict[int, list[_Way]], wishes: Matrix
    ) -> dict[int, Title | None]:
        """Each spares, if it can, the boxes that those after it wish for."""
        found = {}
        for at in order:
            wishes[at] = 0
            found[at] = self._title(at, ways[at], wishes)
        return found

    def _numbers(self, clusters: list[int]) -> list[Title]:
        """One that finds no room beside its cluster is put upon it."""
        titles = []
        for number, at in enumerate(clusters, 1):
            way = (str(number),), "", 0.0
            middle, half = self._diagram.boxes[at].reshape(2, 2).mean(axis=0), self._half(way)
            upon = Title(at, np.concatenate([middle - half, middle + half]), way[0], "")
            titles.append(self._title(at, [way], np.zeros((0, 4))) or upon)
        return titles

    def names(self, spots: slice, least: float) -> dict[int, Matrix]:
        """The middles of names beside these dots; none, unless the share `least` find room."""
        diagram, em, before = self._diagram, self._em, self._taken
        points, home = diagram.points[spots], diagram.homes[spots.start]
        near = np.concatenate([points.min(axis=0) - 9 * em, points.max(axis=0) + 9 * em])
        dots = self._nodes[_overlap(near[None], self._nodes)[0]]
        placed, spare, outwards = {}, (1 - least) * len(points), points - points.mean(axis=0)
        sideways = _BESIDE / np.abs(_BESIDE).sum(axis=1, keepdims=True) * (2, 1)
        for spot, order in enumerate(np.argsort(-outwards @ sideways.T), spots.start):
            half = np.array([text_width(diagram.texts[spot], em) / 2, 0.5 * em])
            middles = diagram.points[spot] + _BESIDE[order] * (self._halves[spot] + half + 0.1 * em)
            boxes = np.hstack([middles - half, middles + half])
            # A corner may come near its own dot, which is round.
            free = self._free(boxes, home) & (_overlap(boxes, dots + _INSET * em).sum(axis=1) == 0)
            if free.any():
                placed[spot] = middles[free.argmax()]
                self._take(boxes[free.argmax()])
            elif (spare := spare - 1) < 0:
                self._taken = before
                return {}
        return placed

    def _ways(self, at: int, *, shorten: bool = False) -> Iterator[_Way]:
        _, _, title, detail = self._diagram.clusters[at]
        left, _, right, _ = self._diagram.boxes[at]
        usual = max(self._diagram.heading[0], 0.9 * (right - left)) / self._em
        texts = [(title, detail, 0), (title, "", 8)] if title and detail else [(title, detail, 0)]
        if shorten:
            texts = [(f"{title[:most].rstrip()}…", "", 60 - most) for most in (32, 20, 10)]
        for text, more, cost in texts:
            for lines in balanced(text) if text else [()]:
                widest = max((text_width(line, 1) for line in lines), default=0)
                yield lines, more, cost + 0.6 * len(lines) + 5 * max(widest / usual - 1, 0)

    def _half(self, way: _Way) -> Matrix:
        lines, detail, _ = way
        widest = max([text_width(detail, DETAIL) / 1.05, *(text_width(line, 1) for line in lines)])
        ems = widest + 0.5, (len(lines) + DETAIL * bool(detail)) * LINE + 0.3
        return np.array([side * self._em / 2 for side in ems])

    def _boxes(self, at: int, ways: list[_Way]) -> Matrix:
        """For each way, at each of the spots."""
        box, halves = self._diagram.boxes[at], np.array([self._half(way) for way in ways])[:, None]
        rim = (box[:2] + box[2:]) / 2 + _SPOTS[:, :2] * ((box[2:] - box[:2]) / 2 + 0.03 * self._em)
        middles = rim + _SPOTS[:, 2:4] * halves
        return np.concatenate([middles - halves, middles + halves], axis=2).reshape(-1, 4)

    def _title(self, at: int, ways: list[_Way], wishes: Matrix) -> Title | None:
        if at in self._diagram.shifts:
            way = min(ways, key=lambda way: way[2])
            foot, (across, down) = (
                self._diagram.tops[at] + self._diagram.shifts[at],
                self._half(way),
            )
            box = np.concatenate([foot - (across, 2 * down), foot + np.array([across, 0])])
            return Title(at, self._take(box), way[0], way[1], astray=True)
        boxes = self._boxes(at, ways)
        costs = (np.array([way[2] for way in ways])[:, None] + _SPOTS[:, 4]).ravel()
        costs += 4 * _overlap(boxes, wishes).sum(axis=1)
        if not (free := self._free(boxes, -1)).any():
            return None
        best = int(np.where(free, costs, np.inf).argmin())
        (lines, detail, _), spot = ways[best // len(_SPOTS)], _SPOTS[best % len(_SPOTS)]
        return Title(at, self._take(boxes[best]), lines, detail, astray=spot[1] != -1)

    def _take(self, box: Matrix) -> Matrix:
        self._taken = np.vstack([self._taken, box])
        return box

    def _free(self, boxes: Matrix, own: int) -> NDArray[np.bool_]:
        """Which lie in the frame, and touch no text and no cluster but `own`."""
        inside = (boxes[:, :2] >= self._frame[:2]) & (boxes[:, 2:] <= self._frame[2:])
        free = np.asarray(inside.all(axis=1) & ~_overlap(boxes, self._taken).any(axis=1))
        box, cluster = np.nonzero(_overlap(boxes, self._diagram.boxes) & free[:, None])
        middles, halves = (
            (boxes[box, :2] + boxes[box, 2:]) / 2,
            (boxes[box, 2:] - boxes[box, :2]) / 2,
        )
        nearest = middles @ DIRECTIONS.T - halves @ np.abs(DIRECTIONS.T)
        free[box[(nearest < self._extents[cluster]).all(axis=1) & (cluster != own)]] = False
        return free


def _overlap(some: Matrix, others: Matrix) -> NDArray[np.bool_]:
    a, b = some.T[:, :, None], others.T
    touching: NDArray[np.bool_] = (a[0] < b[2]) & (b[0] < a[2]) & (a[1] < b[3]) & (b[1] < a[3])
    return touching
