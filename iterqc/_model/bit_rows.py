"""Many groups of one size as sets of bits, so that numpy can work on all of them at once."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from iterqc._model.network import Nodes

Rows = NDArray[np.integer[Any]]
"""Groups of one size, each a row of ascending nodes."""
Words = NDArray[np.uint64]

_FEW_NODES = 512
_MOST_ROWS = 2048


class BitRows(NamedTuple):
    nodes: Nodes
    """All that any of the groups holds, ascending."""
    places: Nodes
    """The groups, as places in `nodes`."""
    sets: Words
    """Likewise, as bits."""


def in_pieces(rows: Rows) -> Iterator[BitRows]:
    """Consecutive rows, so few at a time that their sets stay short."""
    if len(rows) <= _MOST_ROWS:
        nodes = _distinct(rows)
        if len(nodes) <= max(_FEW_NODES, 2 * rows.shape[1]):
            place = np.empty(int(nodes[-1]) + 1, np.int32)
            place[nodes] = np.arange(len(nodes))
            places, owners = place.take(rows), np.arange(len(rows))[:, None]
            yield BitRows(nodes, places, as_sets(len(rows), len(nodes), owners, places))
            return
    yield from in_pieces(rows[: len(rows) // 2])
    yield from in_pieces(rows[len(rows) // 2 :])


def as_sets(count: int, width: int, owners: NDArray[Any], places: NDArray[Any]) -> Words:
    """Set `owners[i]` holds `places[i]`, which is below `width`. The first axis is the word."""
    width = 64 * -(-width // 64)
    held = np.zeros(count * width, np.bool_)
    held[owners * width + places] = True
    return np.ascontiguousarray(np.packbits(held).view(np.uint64).reshape(count, -1).T)


def _distinct(rows: Rows) -> Nodes:
    ordered = np.sort(rows, axis=None).astype(np.int32, copy=False)
    return ordered.compress(np.append(True, ordered[1:] != ordered[:-1]))
