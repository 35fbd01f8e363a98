"""Where the branches of a search tree go: taking a node in is down, leaving it out is right.

So a row holds the branches with the same number of such members, and the long chains of nodes
left out, which would make an ordinary drawing thousands of levels deep, lie flat.
"""

from copy import copy
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from iterqc._charts.shapes import Point
from iterqc._model.subproblems import Ending, SearchTree

Places = NDArray[np.intp]
Way = Literal["down", "right", "up", "left"]

MARGIN = 12
_WIDEST_COLUMN, _TALLEST_ROW, _ZOOMED_ROW = 72, 36, 26


class TreeLayout:
    """Branches go by their *place*: each comes before all that is below it, and then its right.

    Making one takes a moment for a large tree; folding it does not. Every array is by place.

    Attributes:
        branches: Their numbers in the tree.
        ends: The place after the last that lies below it.
        columns: A hidden branch has that of the folded one above it.
        spans: How many columns it takes, with what lies below it.
    """

    def __init__(self, tree: SearchTree) -> None:
        self.tree, count = tree, len(tree.parents)
        parents, takes = tree.parents.tolist(), tree.takes.tolist()
        sizes, below, places, rows = [1] * count, [0] * count, [0] * count, [0] * count
        for branch in range(count - 1, 0, -1):
            sizes[parents[branch]] += sizes[branch]
            below[parents[branch]] += sizes[branch] * takes[branch]
        for branch in range(1, count):
            parent = parents[branch]
            places[branch] = places[parent] + 1 + (0 if takes[branch] else below[parent])
            rows[branch] = rows[parent] + takes[branch]
        self.branches = order = np.argsort(places)
        self.endings, self.rules = tree.endings[order], tree.rules[order]
        self.rows: Places = np.array(rows)[order]
        self.ends: Places = np.arange(1, count + 1) + np.array(below)[order]
        self.parents: Places = np.r_[0, np.array(places)[tree.parents[order[1:]]]]
        self._rights_end = np.arange(count) + np.array(sizes)[order]
        self.has_right: NDArray[np.bool_] = self._rights_end > self.ends
        self._leaves_out = np.r_[False, ~tree.takes[order[1:]]]
        self._fold(np.zeros(count, bool))

    def splits(self, place: int) -> int:
        """How often the search branched, here and below. That is what a step counts."""
        return self._splits(place, self.ends[place])

    def splits_right_of(self, place: int) -> int:
        return self._splits(self.ends[place], self._rights_end[place])

    def _splits(self, first: int, end: int) -> int:
        return int(np.count_nonzero(self.endings[first:end] == Ending.SPLIT))

    def above(self, place: int) -> Places:
        """The branches whose nodes were taken in on the way here, from the top."""
        return np.flatnonzero(self.ends[:place] > place)

    def step(self, place: int, way: Way) -> int:
        """At the end of a row, right goes on as the search did."""
        if way == "down":
            return min(place + 1, int(self.ends[place]) - 1)
        if way == "right":
            return int(self.ends[place]) if self.ends[place] < len(self.ends) else place
        if way == "left":
            return int(self.parents[place])
        return int(self.above(place).max()) if self.rows[place] else 0

    def toggled(self, place: int) -> "TreeLayout":
        return self._with(self.folded ^ (np.arange(len(self.folded)) == place))

    def unfolded(self) -> "TreeLayout":
        return self._with(np.zeros_like(self.folded))

    def showing(self, place: int) -> "TreeLayout":
        if self.shown[place]:
            return self
        folded = self.folded.copy()
        folded[self.above(place)] = False
        return self._with(folded)

    def only_towards(self, place: int) -> "TreeLayout":
        """With all folded that does not lead to this branch, or lie below it."""
        folded = np.ones_like(self.folded)
        folded[self.above(place)] = folded[place : self.ends[place]] = False
        return self._with(folded)

    def _with(self, folded: NDArray[np.bool_]) -> "TreeLayout":
        other = copy(self)
        other._fold(folded)
        return other

    def _fold(self, folded: NDArray[np.bool_]) -> None:
        places = np.arange(len(folded))
        self.folded = folded & (self.ends > places + 1)
        hidden_until = np.maximum.accumulate(np.where(self.folded, self.ends, 0))
        self.shown: NDArray[np.bool_] = np.r_[True, hidden_until[:-1] <= places[1:]]
        self.columns: Places = np.cumsum(self._leaves_out & self.shown)
        self.spans: Places = self.columns[self.ends - 1] - self.columns + 1
        self.size = int(self.columns[-1]) + 1, int((self.rows + self.folded)[self.shown].max()) + 1
        """In columns and rows."""


@dataclass(frozen=True)
class TreeFrame:
    """The part of a tree that a box of pixels shows. Use it `around` a layout.

    Attributes:
        column: Its width; 0 for the whole tree.
        left: Where the middle of the first column is, as `top` for the first row.
    """

    width: float
    height: float
    column: float = 0
    row: float = 0
    left: float = 0
    top: float = 0

    def around(self, layout: TreeLayout) -> "TreeFrame":
        """No wider than shows it all, and with no room wasted at an edge."""
        columns, rows = layout.size
        across, down = (max(side - 2 * MARGIN, 1) for side in (self.width, self.height))
        whole = min(across / columns, _WIDEST_COLUMN)
        row = min(down / max(rows - 1, 1), _TALLEST_ROW)
        column = min(max(self.column, whole), max(1.5 * _WIDEST_COLUMN, whole * _ZOOMED_ROW / row))
        # Rows grow only once the columns are wide enough for single branches to be seen.
        row = max(row, min(row * column / whole, 1.5 * column, _ZOOMED_ROW))
        left = min(max(self.left, MARGIN + across - columns * column), MARGIN)
        top = min(max(self.top, MARGIN + down - (rows - 1) * row), MARGIN)
        return TreeFrame(self.width, self.height, column, row, left, top)

    def points(self, layout: TreeLayout, places: Places) -> NDArray[np.float64]:
        x, y = layout.columns[places] * self.column, layout.rows[places] * self.row
        return np.column_stack([x + self.left, y + self.top])

    def point(self, layout: TreeLayout, place: int) -> Point:
        ((x, y),) = self.points(layout, np.array([place])).tolist()
        return x, y

    def panned(self, layout: TreeLayout, across: float, down: float) -> "TreeFrame":
        return replace(self, left=self.left + across, top=self.top + down).around(layout)

    def zoomed(self, layout: TreeLayout, factor: float, about: Point) -> "TreeFrame":
        new = replace(self, column=self.column * factor).around(layout)
        left = about[0] - (about[0] - self.left) * new.column / self.column
        top = about[1] - (about[1] - self.top) * new.row / self.row
        return replace(new, left=left, top=top).around(layout)

    def revealing(self, layout: TreeLayout, place: int) -> "TreeFrame":
        x, y = self.point(layout, place)
        inset = min(self.width / 4, 90), min(self.height / 3, 36)
        across = min(max(x, inset[0]), self.width - inset[0]) - x
        return self.panned(layout, across, min(max(y, inset[1]), self.height - inset[1]) - y)

    def filled_by(self, layout: TreeLayout, place: int) -> "TreeFrame":
        """With this branch near the corner, and all that lies below it in view."""
        column = min((self.width - 4 * MARGIN) / int(layout.spans[place]), _WIDEST_COLUMN)
        new = replace(self, column=column).around(layout)
        x, y = new.point(layout, place)
        spare = (self.width - layout.spans[place] * new.column) / 2
        return new.panned(layout, spare - x, 2 * MARGIN - y)

    def at(self, layout: TreeLayout, point: Point) -> int | None:
        """The branch nearest to it, or the one whose line or triangle it is on."""
        row, column = round((point[1] - self.top) / self.row), (point[0] - self.left) / self.column
        rows = (layout.rows == row) | (layout.folded & (layout.rows == row - 1))
        places = np.flatnonzero(rows & layout.shown)
        offsets = (layout.columns[places] - column) * self.column
        near = np.abs(offsets) <= max(min(self.column / 2, 14), 4)
        if near.any():
            # Of many in a few pixels, the one with the most below it is the one that is drawn.
            own = layout.spans[places[near]] * self.column
            return int(places[near][(np.minimum(own, 12) - np.abs(offsets[near])).argmax()])
        passing = (offsets < 0) & (offsets + layout.spans[places] * self.column > 0)
        lines = places[passing & layout.has_right[places] & (layout.rows[places] == row)]
        return int(lines[0]) if len(lines) else None
