"""Where the nodes go, and which of them are drawn at all."""

from threading import Event, Lock

import numpy as np
from numpy.typing import NDArray

from iterqc._model.adjacency import per_network
from iterqc._model.errors import Cancelled
from iterqc._model.network import Network, Nodes
from iterqc._model.progress import StopFlag
from iterqc._native.layout import ffi, lib

Points = NDArray[np.float32]

MOST_NODES = 100_000
MOST_EDGES = 2_000_000


def lay_out(network: Network, stop: Event | None = None) -> Points:
    """Coordinates in units of one node's room; NaN for the nodes that are not drawn."""
    lock, kept = _kept(network)
    with lock:
        if not kept:
            kept.append(_arranged(network, stop if isinstance(stop, StopFlag) else StopFlag()))
    return kept[0]


@per_network
def _kept(network: Network) -> "tuple[Lock, list[Points]]":
    """The view and the modules' colours both need the layout, and one waits for the other."""
    return Lock(), []


def _arranged(network: Network, stop: StopFlag) -> Points:
    drawn, edges = densest_part(network, stop)
    edges = np.ascontiguousarray((np.cumsum(drawn, dtype=np.int32) - 1)[edges])
    points = np.zeros((np.count_nonzero(drawn), 2), np.float32)
    status = lib.iq_layout(
        len(points),
        len(edges),
        ffi.from_buffer("int32_t[]", edges),
        ffi.from_buffer("float[]", points),
        ffi.from_buffer("int32_t[]", stop.cell),
    )
    if status != lib.IQ_LAYOUT_OK:
        raise Cancelled if status == lib.IQ_LAYOUT_STOPPED else MemoryError
    positions = np.full((network.node_count, 2), np.nan, np.float32)
    positions[drawn] = points
    return positions


def densest_part(network: Network, stop: Event) -> tuple[NDArray[np.bool_], Nodes]:
    """Peel off the nodes with the fewest partners, a batch at a time, until the rest can be drawn.

    Returns which nodes are left, and the edges among them.
    """
    kept, edges = np.ones(network.node_count, bool), network.edges
    while (count := int(np.count_nonzero(kept))) > MOST_NODES or len(edges) > MOST_EDGES:
        if stop.is_set():
            raise Cancelled
        nodes = np.flatnonzero(kept)
        degree = np.bincount(edges.ravel(), minlength=len(kept))[nodes]
        going = min(count - MOST_NODES, count // 2) if count > MOST_NODES else count // 10 + 1
        kept[nodes[np.argsort(degree, kind="stable")[:going]]] = False
        edges = edges[kept[edges[:, 0]] & kept[edges[:, 1]]]
    return kept, edges
