"""The links between modules, bundled into one band for each pair."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from iterqc._charts.colours import Colours
from iterqc._charts.diagram import EM, Bundle, curves
from iterqc._charts.ordering import Matrix
from iterqc._charts.shapes import Key, Point
from iterqc._charts.style import NamedModule
from iterqc._model.account import counted
from iterqc._model.adjacency import adjacency
from iterqc._model.network import Network, Nodes
from iterqc._model.progress import Progress

_BANDS_A_MODULE = 1.75
_ALWAYS_DRAWN = 21
_BENDS = (0.06, -0.06, 0.14, -0.14, 0.22, -0.22, 0.3, -0.3)


def edges_of(network: Network, nodes: Nodes) -> NDArray[np.intp]:
    """Their rows of `network.edges`."""
    lists = adjacency(network)
    own = [lists.edge_index[lists.offsets[v] : lists.offsets[v + 1]] for v in nodes.tolist()]
    return np.unique(np.concatenate(own))


class Relations:
    """Every matrix is by pair of modules.

    Attributes:
        links: Those between members that only one of the two has.
        shared: The members of both.
        pairs: Those that get a band: each module's closest, and then the closest of the rest.
        springs: How strongly they should be drawn together.
    """

    def __init__(
        self, network: Network, modules: Sequence[NamedModule], progress: Progress
    ) -> None:
        holds = np.zeros((network.node_count, len(modules)), bool)
        for at, module in enumerate(modules):
            holds[module.nodes, at] = True
        self.links, self.shared = np.zeros((2, len(modules), len(modules)), np.int64)
        for at, module in enumerate(modules):
            progress.tick()
            u, v = network.edges[edges_of(network, module.nodes)].T
            leaving = holds[u, at] != holds[v, at]
            inner, outer = (np.where(holds[u, at], *ends)[leaving] for ends in ((u, v), (v, u)))
            self.links[at] = (holds[outer] & ~holds[inner]).sum(axis=0)
            self.shared[at] = holds[module.nodes].sum(axis=0)
        sizes = self.shared.diagonal().copy()
        np.fill_diagonal(self.shared, 0)
        close = np.sqrt((self.links + 4 * self.shared) / np.sqrt(sizes[:, None] * sizes))
        closest = close == close.max(axis=1, keepdims=True)
        u, v = np.nonzero(np.triu(close, 1))
        order = np.lexsort([-close[u, v], ~(closest[u, v] | closest[v, u])])
        order = order[: max(round(_BANDS_A_MODULE * len(modules)), _ALWAYS_DRAWN)]
        self.pairs, self._related = np.column_stack([u, v])[order], len(u)
        drawn = np.zeros_like(close)
        drawn[u[order], v[order]] = 1
        self.springs: Matrix = close * (0.05 + drawn + drawn.T)

    def bundles(self, centres: Matrix, halves: Matrix, heading: Point) -> list[Bundle]:
        """Each bends the way that crosses the fewest other modules, and titles."""
        most = max(self.links.max(), 40)
        titles = centres - (halves + heading[1] / 2) * (0, 1)
        low, high = (centres - halves).min(axis=0), (centres + halves).max(axis=0)
        bands = []
        for u, v in self.pairs.tolist():
            links = int(self.links[u, v])
            width = EM * (0.09 + 0.9 * math.sqrt((max(links, 1) - 1) / most))
            ways = curves(centres[[u] * len(_BENDS)], centres[[v] * len(_BENDS)], _BENDS)[
                :, :, None
            ]
            under = np.square((ways - centres) / (halves + width / 2 + 0.4 * EM)).sum(axis=3) < 1
            under[..., [u, v]] = False
            across = (np.abs(ways - titles) < np.array(heading) * (0.4, 0.5)).all(axis=3)
            outside = ((ways < low) | (ways > high)).any(axis=3)
            cost = (4 * under + across).sum(axis=(1, 2)) + 9 * outside.sum(axis=(1, 2))
            bend = _BENDS[int((cost + 12 * np.abs(_BENDS)).argmin())]
            bands.append(Bundle(u, v, links, int(self.shared[u, v]), width, bend))
        return bands

    def keys(self, bands: Sequence[Bundle], colours: Colours) -> list[Key]:
        keys = []
        if counts := [band.links for band in bands if band.links]:
            span = f"{min(counts):,} to " * (min(counts) < max(counts))
            text = f"{span}{counted(max(counts), 'interactions')}{', by width' * bool(span)}"
            keys.append(Key(text, colours.edge, "line"))
        if any(band.shared for band in bands):
            keys.append(Key("Shared members, drawn in both", colours.text, "dashes"))
        if len(bands) < self._related:
            some = f" (the closest {len(bands):,} of {self._related:,} pairs)"
            keys[0] = Key(keys[0].text + some, keys[0].colour, keys[0].symbol)
        return keys
