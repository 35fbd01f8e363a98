"""A laid-out network, with what its picture needs of it in every frame."""

from collections.abc import Iterable
from copy import copy
from dataclasses import replace
from functools import lru_cache
from hashlib import blake2s

import numpy as np
from numpy.typing import NDArray

from iterqc._charts.drawing import Moves
from iterqc._charts.layout import Points
from iterqc._charts.marks import Lines
from iterqc._charts.shapes import Box
from iterqc._model.adjacency import degrees, fingerprint
from iterqc._model.network import Network, Nodes


class PlacedNetwork:
    """Takes time in proportion to the edges: make it in the background."""

    def __init__(self, network: Network, positions: Points) -> None:
        self.network = network
        self.key = f"network {fingerprint(network).checksum:08x}"
        """Of its `Moves`. Each cut-off has a layout of its own, and so moves of its own."""
        self.positions = positions = np.ascontiguousarray(positions, np.float32)
        self.is_drawn: NDArray[np.bool_] = np.isfinite(positions.sum(axis=1))
        ends, drawn = network.edges, np.flatnonzero(self.is_drawn)
        self.drawn_count = len(drawn)
        if self.drawn_count < network.node_count:
            ends = ends[self.is_drawn[ends[:, 0]] & self.is_drawn[ends[:, 1]]]
        self._u, self._v = ends[:, 0].astype(np.intp), ends[:, 1].astype(np.intp)
        self._by_key = dict(zip(self.keys(nodes := drawn.tolist()), nodes, strict=True))
        self._checksums = np.zeros(network.node_count, np.uint64)
        self._checksums[list(self._by_key.values())] = [
            int.from_bytes(blake2s(key.encode(errors="replace"), digest_size=5).digest())
            for key in self._by_key
        ]
        self.box = box_around(positions)
        degree = degrees(network)
        self.hubs_first = drawn[np.argsort(-degree[drawn], kind="stable")]
        self.sizes = (0.72 + 0.28 * np.log1p(degree) / np.log1p(degree.max(initial=1))).astype(
            np.float32
        )
        self.sizes[degree == 0] = 0.62
        # A long edge has more ink than a short one and says less, so it is drawn fainter.
        lengths = np.hypot(*(positions[self._u] - positions[self._v]).T)
        weight = (1 / np.sqrt(np.maximum(lengths / 6, 1))).astype(np.float32)
        area = (self.box[2] + 4) * (self.box[3] + 4)
        self.lines = Lines(positions, ends, weight, ink=0.16, area=area)
        self._ends = lru_cache(maxsize=8)(self._find_ends)
        self._parts: dict[bool, Lines] = {}

    def keys(self, nodes: Iterable[int]) -> list[str]:
        return [f"node {self.network.ids[node]}" for node in nodes]

    def group_key(self, nodes: Nodes) -> str:
        """The same for the same ids, in any order."""
        return f"{int(self._checksums[nodes].sum()):x}"

    def node_of(self, key: str) -> int | None:
        return self._by_key.get(key)

    def moved(self, moves: Moves) -> "PlacedNetwork":
        if not (known := [key for key in moves if key in self._by_key]):
            return self
        positions = self.positions.copy()
        positions[[self._by_key[key] for key in known]] += [moves[key] for key in known]
        return self.at(positions)

    def at(self, positions: Points) -> "PlacedNetwork":
        """The same with its nodes elsewhere, in time that does not depend on the edges."""
        other = copy(self)
        other.positions, other.box, other._parts = positions, box_around(positions), {}
        other.lines = replace(self.lines, points=positions)
        return other

    def drawn(self, nodes: Nodes) -> Nodes:
        return nodes[self.is_drawn[nodes]]

    def among(self, nodes: Nodes) -> Lines:
        """The edges with both ends in `nodes`."""
        _, _, width, height = box_around(self.positions[nodes])
        area = (width + 2) * (height + 2)
        return self._part(nodes, both=True, thickness=1.2, ink=0.3, area=area)

    def touching(self, nodes: Nodes) -> Lines:
        return self._part(nodes, both=False, thickness=1, ink=0.02, area=np.inf)

    def _part(
        self, nodes: Nodes, *, both: bool, thickness: float, ink: float, area: float
    ) -> Lines:
        """The same object as the last time, if it can be: the screen keeps its raster by that."""
        ends = self._ends(np.sort(nodes).astype(np.int32).tobytes(), both)
        if (lines := self._parts.get(both)) is None or lines.ends is not ends:
            lines = self._parts[both] = Lines(self.positions, ends, None, thickness, ink, area)
        return lines

    def _find_ends(self, nodes: bytes, both: bool) -> Nodes:
        if not nodes:
            return self.lines.ends[:0]
        inside = np.zeros(len(self.positions), bool)
        inside[np.frombuffer(nodes, np.int32)] = True
        combine = np.logical_and if both else np.logical_or
        return self.lines.ends[np.flatnonzero(combine(inside[self._u], inside[self._v]))]


def box_around(points: Points) -> Box:
    """Of the points that are not NaN."""
    x, y = (along[~np.isnan(along)] for along in points.T)
    if not len(x):
        return 0, 0, 0, 0
    return float(x.min()), float(y.min()), float(np.ptp(x)), float(np.ptp(y))
