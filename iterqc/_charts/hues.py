"""Chooses the modules' colours so that neighbours differ, as countries do on a map."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from iterqc._charts.colours import DARK, LIGHT, Colours, mix
from iterqc._charts.layout import Points
from iterqc._model.adjacency import adjacency
from iterqc._model.network import Network, Nodes
from iterqc._model.progress import Progress

HUES = 60
NEAR = 3.0
"""Nodes this close in the layout count as neighbours. In a large one, so do some further off."""

_CELLS = 40
_SHADES = (0, 0.3, -0.35, 0.15, -0.18, 0.42)
_BITS = np.uint64(1) << np.arange(HUES, dtype=np.uint64)
_AROUND = np.array([(across, down) for across in (-1, 0, 1) for down in (-1, 0, 1)])


def colour_of(hue: int, colours: Colours) -> str:
    """The ten colours of `series`, then the same again, darker or lighter."""
    shade, base = divmod(hue % HUES, len(colours.series))
    share = _SHADES[shade]
    return mix(colours.series[base], "#000000" if share > 0 else "#ffffff", abs(share))


def choose_hues(
    network: Network, modules: Sequence[Nodes], positions: Points, progress: Progress
) -> list[int]:
    """Modules that overlap, interact or lie close get different hues; the first get the clearest.

    Of the hues that are free, each takes the one that looks least like those around it.
    """
    lists, drawn = adjacency(network), np.isfinite(positions[:, 0])
    places = np.nan_to_num(positions - (positions[drawn].min(axis=0) if drawn.any() else 0))
    side = max(NEAR, float(places.max(initial=0)) / _CELLS)
    cells = (places // side).astype(np.intp) + 1
    # Bit h is set where a module of hue h has been.
    worn, seen = np.zeros(network.node_count, np.uint64), np.zeros((_CELLS + 3,) * 2, np.uint64)
    centres, hues = np.zeros((len(modules), 2)), np.zeros(len(modules), np.intp)
    for at, nodes in enumerate(modules):
        progress.tick()
        own = cells[nodes[drawn[nodes]]]
        partners = np.concatenate([nodes, *map(lists.of, nodes.tolist())])
        linked = np.bitwise_or.reduce(worn[partners])
        close = np.bitwise_or.reduce(seen[*(own[:, None] + _AROUND).T], axis=None)
        centres[at] = places[nodes].mean(axis=0)
        nearness = np.zeros(HUES)
        distances = np.hypot(*(centres[:at] - centres[at]).T)
        np.maximum.at(nearness, hues[:at], side / (side + distances))
        touching = (_BITS & close) > 0
        cost = (_likeness() * (nearness + touching)).max(axis=1) + 0.15 * (np.arange(HUES) >= 10)
        hues[at] = hue = (cost + 10 * ((_BITS & linked) > 0) + 100 * touching).argmin()
        worn[nodes] |= _BITS[hue]
        seen[*own.T] |= _BITS[hue]
    return list(hues.tolist())


@cache
def _likeness() -> NDArray[np.float64]:
    """Of each two hues, from 0 to 1: in either theme, and to an eye that merges red and green."""
    alike = []
    for colours in (LIGHT, DARK):
        text = "".join(colour_of(hue, colours)[1:] for hue in range(HUES))
        red, green, blue = np.array(list(bytes.fromhex(text)), float).reshape(-1, 3).T
        axes = np.column_stack(
            [0.2 * red + 0.4 * green + 0.1 * blue, 0.6 * (red - green), (red + green) / 2 - blue]
        )
        alike.append(np.exp(-((axes[:, None] - axes) ** 2).sum(axis=2) / 80**2))
    return np.asarray(np.maximum(*alike))
