"""Puts the names of the group and of the modules on the network, where they hide least."""

import re
from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from iterqc._charts.colours import Colours, mix
from iterqc._charts.layout import Points
from iterqc._charts.marks import Projection
from iterqc._charts.network.labels import HEIGHT, Label, Placer
from iterqc._charts.network.scene import NetworkScene, member_radius
from iterqc._charts.shapes import text_width, wrapped
from iterqc._model.account import counted
from iterqc._model.network import Nodes

_WIDEST = 135
_ROOM = 13_000
"""Square pixels of the view for each name, so that the network still shows."""
_MOST_NAMES = 60
_CELL = 6
_GAPS = (3, 12, 26, 48)
_TURNS = np.array([(0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1)])
_PLAIN_DOT = 3.5
"""Nodes of this radius are seen one by one, and each that is hidden is missed."""
_DEAREST = 9
_OF_GROUP = "name of "


class GroupNames:
    def __init__(
        self, scene: NetworkScene, view: Projection, xy: Points, colours: Colours, placer: Placer
    ) -> None:
        self._scene, self._view, self._xy, self._colours = scene, view, xy, colours
        self._placer, placed = placer, scene.placed
        self._modules = scene.style.modules if scene.shows_modules else ()
        self._groups = [scene.states.answer, *(module.nodes for module in self._modules)]
        self._dot = member_radius(view)
        centres, radii = _clumps(placed.positions, self._groups)
        self._anchors, self._radii = view.project(centres), radii * view.scale + self._dot
        seen = ((self._anchors > 0) & (self._anchors < view.size)).all(axis=1)
        self._waiting = dict.fromkeys(np.flatnonzero(seen).tolist())
        """Places in `_groups`: 0 is the group in view."""

    def pin(self) -> None:
        moves = self._scene.moves
        if not any(key.startswith(_OF_GROUP) for key in moves):
            return
        keys = {at: self._key(at) for at in self._waiting}
        for key, offset in moves.items():
            alike = [at for at in keys if keys[at] == key] if key.startswith(_OF_GROUP) else []
            for at in alike[:1]:
                self._placer.pin(self._label(at), [along * self._view.scale for along in offset])
            for at in alike:
                del self._waiting[at]

    def name_group(self, *, listed: bool) -> None:
        """If its members are `listed`, it needs a label only if it has a name."""
        if 0 in self._waiting:
            del self._waiting[0]
            if self._group_name or not listed:
                self._place([self._label(0)], gaps=(*_GAPS, 75))

    @cached_property
    def _group_name(self) -> str:
        """Not one that merely lists a few of the members."""
        style = self._scene.style
        first, comma, _ = style.group_name.partition(",")
        names = (style.network.labels[node] for node in self._groups[0].tolist())
        return "" if comma and first in names else style.group_name

    def name_modules(self) -> None:
        most = min(int(self._view.width * self._view.height / _ROOM) + 2, _MOST_NAMES)
        inside = np.zeros(len(self._xy), bool)
        inside[self._groups[0]] = True
        labels: list[Label] = []
        for at in self._waiting:
            if len(labels) > 1.5 * most:
                break
            # A module that is much the same as the group has its name already.
            nodes = self._groups[at]
            if np.count_nonzero(inside[nodes]) < 0.7 * max(len(nodes), len(self._groups[0])):
                labels.append(self._label(at))
        self._place(labels, _GAPS, most, _DEAREST if self._dot >= _PLAIN_DOT else 4 * _DEAREST)

    def _key(self, at: int) -> str:
        return _OF_GROUP + self._scene.placed.group_key(self._groups[at])

    def _label(self, at: int) -> Label:
        style, nodes, colour = self._scene.style, self._groups[at], self._colours.text
        own = self._group_name or ("The family" if style.family else "The group")
        lines = _lines(self._modules[at - 1].name if at else own)
        if not at:
            lines += (f"({counted(len(nodes), style.network.node_word)})",)
        elif style.column is None:
            colour = mix(
                style.module_colour(self._modules[at - 1].place, self._colours), colour, 0.4
            )
        x, y = self._anchors[at].tolist()
        width, radius = max(map(text_width, lines)) + 3, float(self._radii[at])
        bold = not at or style.column is None
        label = Label(self._key(at), nodes, lines, width, (x, y), radius, colour, bold)
        return label._replace(tied=True, spots=self._xy[nodes], reach=self._dot)

    def _place(
        self, labels: Sequence[Label], gaps: Sequence[int], most: int = 1, dearest: float = 999
    ) -> None:
        if not labels:
            return
        facts = np.array(
            [(*a.anchor, a.width / 2, len(a.lines) * HEIGHT / 2, a.radius) for a in labels]
        )
        anchors, halves, radii = facts[:, None, :2], facts[:, None, 2:4], facts[:, None, 4:]
        turns, gap = np.tile(_TURNS, (len(gaps), 1)), np.repeat(gaps, len(_TURNS))[:, None]
        spots = anchors + turns * (halves + (radii + gap) / np.hypot(*turns.T)[:, None])
        spots = spots.clip(halves, np.maximum(self._view.size - halves, halves))
        on_own = (np.abs(spots - anchors) < halves + 0.6 * radii).all(axis=2)
        costs = self._hidden(spots, halves + self._dot / 2) + 0.12 * gap[:, 0] + 1000 * on_own
        # The line to it should cross no other clump.
        for share in (0.25, 0.75):
            crossed = anchors + turns * (radii + 4 + share * gap) / np.hypot(*turns.T)[:, None]
            costs += 0.7 * self._hidden(crossed, 2.0) * (gap[:, 0] > _GAPS[0])
        for label, own, cost in zip(labels, spots.tolist(), costs, strict=True):
            best = np.argsort(cost, kind="stable")[: np.count_nonzero(cost < dearest)].tolist()
            most -= any(self._placer.put(label, tuple(own[at]), margin=2) for at in best)
            if not most:
                break

    def _hidden(
        self, middles: NDArray[np.float64], halves: NDArray[np.float64] | float
    ) -> NDArray[np.float64]:
        """How much of the picture lies in each box."""
        sums = self._sums
        (x0, y0), (x1, y1) = (
            np.moveaxis((corner // _CELL).astype(int).clip(0, np.subtract(sums.shape, 1)), 2, 0)
            for corner in (middles - halves, middles + halves + _CELL)
        )
        return np.asarray(sums[x1, y1] - sums[x0, y1] - sums[x1, y0] + sums[x0, y0])

    @cached_property
    def _sums(self) -> NDArray[np.float64]:
        """A summed-area table of the nodes, in which those of the first modules count most."""
        worth = np.full(len(self._xy), 0.25)
        worth[np.concatenate(self._groups)] = 0.6
        worth[np.concatenate([self._groups[at] for at in (0, *self._waiting)][:_MOST_NAMES])] = 2
        worth += 4 * (self._dot >= _PLAIN_DOT)
        x, y = self._xy.T
        seen = np.flatnonzero((x > 0) & (y > 0) & (x < self._view.width) & (y < self._view.height))
        columns, rows = (int(side // _CELL) + 2 for side in self._view.size)
        cells = (x[seen] // _CELL + 1).astype(int) * rows + (y[seen] // _CELL + 1).astype(int)
        grid = np.bincount(cells, worth[seen], columns * rows).reshape(columns, rows)
        return np.asarray(grid.cumsum(axis=0).cumsum(axis=1), float)


@lru_cache(maxsize=4096)
def _lines(name: str) -> tuple[str, ...]:
    longest = max(map(text_width, re.split(r"[\s/_-]", name)))
    lines = wrapped(name, min(max(_WIDEST, longest + 6), 1.5 * _WIDEST), most=3)
    return tuple(lines or ["Module"])


def _clumps(positions: Points, groups: Sequence[Nodes]) -> tuple[Points, NDArray[np.float64]]:
    """The middle and the radius of where most of each group lies; NaN if none of it is drawn."""
    count = len(groups)
    owner = np.repeat(np.arange(count), [len(nodes) for nodes in groups])
    x, y = positions[np.concatenate(groups)].T.astype(float)
    owner, x, y = (each[~np.isnan(x)] for each in (owner, x, y))
    sizes, weight = np.bincount(owner, minlength=count), np.ones(len(x))
    with np.errstate(invalid="ignore"):
        # Strays count ever less, so the middle lies in a clump and not between two.
        for _ in range(6):
            total = np.bincount(owner, weight, count)
            across, down = (np.bincount(owner, weight * along, count) / total for along in (x, y))
            distance = np.hypot(x - across[owner], y - down[owner])
            weight = 1 / (0.1 * sizes[owner] + distance**2) ** 1.5
    reach = np.zeros(count)
    np.maximum.at(reach, owner, distance * (distance < 0.75 * np.sqrt(sizes[owner]) + 0.5))
    return np.column_stack([across, down]).astype(np.float32), 0.9 * reach
