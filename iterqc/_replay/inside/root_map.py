"""The map of an iteration: a ribbon of all its roots, above tiles that are sized by work."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from iterqc._charts.colours import Colours
from iterqc._charts.drawing import Draw, Drawing, Paper, in_any_font
from iterqc._charts.shapes import Box, Boxes, Key, Outline, Point, Shape, Words, text_width
from iterqc._model.account import counted
from iterqc._model.subproblems import RootState, SubproblemMap
from iterqc._model.trace import RULES
from iterqc._model.wording import percent
from iterqc._replay.inside import hues

Places = NDArray[np.intp]

_CAPTION, _RIBBON = 14, 11
_TILES_TOP = 2 * _CAPTION + _RIBBON + 1
_SLOT = 2
"""The least width of a part of the ribbon."""
_SMALLEST_TILE = 60
_MOST_TILES = 1500

_STATES = {
    RootState.SEARCHING: ("still open", hues.OPEN),
    RootState.FOUND: ("found a k-plex", hues.FOUND),
    RootState.CLOSED: ("searched", hues.SEARCHED),
    RootState.WAITING: ("waiting", "line"),
}
_ONCE_ENDED = {RootState.SEARCHING: "left open", RootState.WAITING: "never reached"}
# A kind is a state, or after those a rule that screens.
_FIRST_RULE = len(RootState)
_KINDS = (*_STATES, *range(_FIRST_RULE, _FIRST_RULE + len(RULES)))


class Spot(NamedTuple):
    """One root, by its place in the map."""

    place: int
    among: int
    """How many are drawn as one here. This one has the most work of them."""


def kinds_of(found: SubproblemMap) -> NDArray[np.uint8]:
    return np.where(found.states == RootState.SCREENED, found.rules + _FIRST_RULE, found.states)


def kind_key(kind: int, live: bool) -> Key:
    if kind >= _FIRST_RULE:
        rule = kind - _FIRST_RULE
        return Key(f"screened by {RULES[rule]}", hues.OF_RULES[rule], "square")
    text, colour = _STATES[state := RootState(kind)]
    return Key(text if live else _ONCE_ENDED.get(state, text), colour, "square")


def map_legend(found: SubproblemMap, live: bool) -> list[Key]:
    counts = np.bincount(kinds_of(found), minlength=max(_KINDS) + 1)
    legend: list[Key] = []
    for kind in (kind for kind in _KINDS if counts[kind]):
        key = kind_key(kind, live)
        text = key.text.removeprefix("screened ") if counts[_FIRST_RULE:kind].any() else key.text
        legend.append(Key(f"{text} {counts[kind]:,}", key.colour, key.symbol))
    return legend


def root_facts(found: SubproblemMap, place: int, live: bool) -> str:
    work, kind = int(found.work[place]), int(kinds_of(found)[place])
    share = percent(work / max(int(found.work.sum()), 1), fine=True)
    return (
        f"Root {place + 1:,} of {len(found.roots):,}, {kind_key(kind, live).text}\n"
        f"Work: {work:,}, {share} of the step’s\nBranches: {found.branches[place]:,}"
    )


class RootMap:
    """Laid out in a box of pixels. Both parts keep the order of the search, so little jumps."""

    def __init__(self, found: SubproblemMap, live: bool, width: float, height: float) -> None:
        self.found, self.live, self.width, self.height = found, live, width, height
        self._kinds, count = kinds_of(found), len(found.roots)
        slots = min(count, max(int(width // _SLOT), 1))
        self._slots = np.arange(slots + 1) * count // max(slots, 1)
        """Where each part of the ribbon starts, and where the last one ends."""
        self._busy = np.flatnonzero(found.work > 0)
        work, area = found.work[self._busy], (0, _TILES_TOP, width, max(height - _TILES_TOP, 1))
        self._boxes, self._starts = _tiled(work, area)
        self._heaviest = self._busy[_first_largest(work, self._starts)]
        self._sizes = np.diff(self._starts, append=len(work))

    def at(self, point: Point) -> Spot | None:
        x, y = point
        if _CAPTION - 3 <= y <= _CAPTION + _RIBBON + 3 and 0 <= x < self.width:
            slot = int(x / self.width * (len(self._slots) - 1))
            first, end = self._slots[[slot, min(slot + 1, len(self._slots) - 1)]].tolist()
            inside = self.found.work[first:end]
            return Spot(first + int(inside.argmax()), end - first) if end > first else None
        offsets = np.subtract(point, self._boxes[:, :2])
        hits = np.flatnonzero(((offsets >= 0) & (offsets < self._boxes[:, 2:])).all(axis=1))
        return Spot(int(self._heaviest[hits[0]]), int(self._sizes[hits[0]])) if len(hits) else None

    def box_of(self, place: int) -> Box:
        """Its tile; or, if it has done no work, its part of the ribbon."""
        if self.found.work[place] <= 0:
            return self._slot_box(place)
        tile = np.searchsorted(self._starts, np.searchsorted(self._busy, place), "right") - 1
        x, y, width, height = self._boxes[tile].tolist()
        return x, y, width, height

    def shapes(
        self, names: Sequence[str], colours: Colours, chosen: int | None = None
    ) -> list[Shape]:
        found, counts = self.found, np.bincount(self._kinds, minlength=max(_KINDS) + 1)
        keys = {kind: kind_key(kind, self.live) for kind in _KINDS if counts[kind]}
        order = f"{counted(len(found.roots), 'subproblems')}, in the order of their search"
        by_work = "The same, sized by work" if len(self._busy) else "No work has been counted"
        by_work += (
            " so far" * self.live + "; a faint tile holds several" * (self._sizes > 1).any().item()
        )
        shapes: list[Shape] = [
            Words((0, _CAPTION - 4), order, size=10),
            *self._ribbon(keys),
            Words((0, _TILES_TOP - 4), by_work, size=10),
            *self._tiles(keys),
            *self._names(names, keys, colours),
        ]
        for x, y, w, h in [] if chosen is None else {self._slot_box(chosen), self.box_of(chosen)}:
            frame = [[(x, y), (x + w, y), (x + w, y + h), (x, y + h), (x, y)]]
            shapes += [Outline(frame, "background", 4), Outline(frame, "selected", 2)]
        return shapes

    def _slot_box(self, place: int) -> Box:
        slot = int(np.searchsorted(self._slots, place, "right")) - 1
        width = self.width / (len(self._slots) - 1)
        return slot * width, _CAPTION, width, _RIBBON

    def _ribbon(self, keys: dict[int, Key]) -> Iterator[Shape]:
        """Where several roots share a part, their kinds are stacked by their numbers."""
        sizes = np.diff(self._slots)
        width, tops = self.width / max(len(sizes), 1), np.full(len(sizes), float(_CAPTION))
        for kind, key in keys.items():
            own = np.add.reduceat(self._kinds == kind, self._slots[:-1], dtype=np.intp)
            heights, used = own * _RIBBON / sizes, np.flatnonzero(own).tolist()
            # Narrow parts overlap a little, or seams would show between them.
            drawn = width - 1 if width > 5 else width + 0.5
            yield Boxes([(at * width, tops[at], drawn, heights[at]) for at in used], key.colour)
            tops += heights
        for place in np.flatnonzero(self._kinds == RootState.SEARCHING)[:64].tolist():
            x, y, _, height = self._slot_box(place)
            yield Boxes([(x + width / 2 - 1, y - 2, 2, height + 4)], hues.OPEN)

    def _tiles(self, keys: dict[int, Key]) -> Iterator[Shape]:
        boxes = self._boxes.copy()
        boxes[:, 2:] -= np.minimum(boxes[:, 2:] / 5, 1)
        kinds, pooled = self._kinds[self._heaviest], self._sizes > 1
        for kind, key in keys.items():
            yield Boxes(boxes[(kinds == kind) & ~pooled].tolist(), key.colour)
            yield Boxes(boxes[(kinds == kind) & pooled].tolist(), key.colour, 0.7)

    def _names(
        self, names: Sequence[str], keys: dict[int, Key], colours: Colours
    ) -> Iterator[Shape]:
        total = max(int(self.found.work.sum()), 1)
        roomy = (self._sizes == 1) & (self._boxes[:, 2] >= 24) & (self._boxes[:, 3] >= 14)
        for (x, y, width, height), place in zip(
            self._boxes[roomy].tolist(), self._heaviest[roomy].tolist(), strict=True
        ):
            ink = _ink_on(colours.of(keys[self._kinds[place]].colour))
            share = percent(self.found.work[place] / total, fine=True)
            lines = [names[self.found.roots[place]], share][: int(height // 13)]
            if all(text_width(line, 10) <= width - 2 for line in lines):
                for row, line in enumerate(lines):
                    yield Words((x + 2, y + 10.5 + 12 * row), line, ink, size=10)


def draw_root_map(found: SubproblemMap, live: bool, names: Sequence[str]) -> Draw:
    def draw(paper: Paper) -> Drawing:
        height = paper.height or paper.width / 2
        shapes = RootMap(found, live, paper.width, height).shapes(names, paper.colours)
        return Drawing(paper.width, height, shapes, map_legend(found, live))

    return in_any_font(draw)


def _ink_on(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return "#000000" if 0.3 * red + 0.59 * green + 0.11 * blue > 125 else "#ffffff"


def _tiled(work: NDArray[np.int64], area: Box) -> tuple[NDArray[np.float64], Places]:
    """A treemap that keeps the order: each box is halved by work, across its longer side.

    Returns the boxes, and the first item of each. One that is too small to halve holds several.
    """
    if not len(work):
        return np.empty((0, 4)), np.empty(0, np.intp)
    smallest = max(_SMALLEST_TILE, 2 * area[2] * area[3] / _MOST_TILES)
    sums = np.r_[0.0, np.cumsum(work)]
    boxes, first, end = np.array([area], float), np.array([0]), np.array([len(work)])
    tiles: list[tuple[NDArray[np.float64], Places]] = []
    while len(boxes):
        final = (end - first == 1) | (boxes[:, 2] * boxes[:, 3] < smallest)
        tiles.append((boxes[final], first[final]))
        boxes, first, end = boxes[~final], first[~final], end[~final]
        half = (sums[first] + sums[end]) / 2
        cut = np.searchsorted(sums, half)
        cut = np.clip(cut - (sums[cut] - half > half - sums[cut - 1]), first + 1, end - 1)
        share = (sums[cut] - sums[first]) / (sums[end] - sums[first])
        rows, along = np.arange(len(boxes)), (boxes[:, 3] > boxes[:, 2]).astype(np.intp)
        before, after = boxes.copy(), boxes.copy()
        before[rows, along + 2] *= share
        after[rows, along] += before[rows, along + 2]
        after[rows, along + 2] *= 1 - share
        boxes, first, end = np.r_[before, after], np.r_[first, cut], np.r_[cut, end]
    boxes, starts = (np.concatenate(parts) for parts in zip(*tiles, strict=True))
    order = np.argsort(starts)
    return boxes[order], starts[order]


def _first_largest(values: NDArray[np.int64], starts: Places) -> Places:
    """Where the largest value of each run stands."""
    if not len(values):
        return starts
    largest = np.maximum.reduceat(values, starts).repeat(np.diff(starts, append=len(values)))
    places = np.flatnonzero(values == largest)
    return places[np.searchsorted(places, starts)]
