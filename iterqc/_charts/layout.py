"""Where the nodes go, and which of them are drawn at all."""

from threading import Event, Lock

import numpy as np
from numpy.typing import NDArray

from iterqc._charts.shapes import Point
from iterqc._model.adjacency import per_network
from iterqc._model.errors import Cancelled
from iterqc._model.network import Network, Nodes
from iterqc._model.progress import StopFlag
from iterqc._model.wording import natural_key
from iterqc._native.layout import ffi, lib

Points = NDArray[np.float32]

MOST_NODES = 100_000
MOST_EDGES = 2_000_000

_CRUMBS: list[tuple[list[Point], Point]] = [
    ([(0, 0)], (0.95, 0.95)),
    ([(0, 0), (1.15, 0)], (2.7, 1.3)),
    ([(0, 0), (1.15, 0), (0.575, 1)], (2.7, 2.4)),
]
"""Where the nodes of a small component go, and the room that it takes."""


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
    crumbs = _crumbs(drawn, edges)
    body = drawn & (crumbs < 0)
    edges = np.ascontiguousarray((np.cumsum(body, dtype=np.int32) - 1)[edges[body[edges[:, 0]]]])
    points = np.zeros((np.count_nonzero(body), 2), np.float32)
    status = lib.iq_layout(
        len(points),
        len(edges),
        ffi.from_buffer("int32_t[]", edges),
        ffi.from_buffer("float[]", points),
        ffi.from_buffer("int32_t[]", stop.cell),
    )
    if status != lib.IQ_LAYOUT_OK or stop.is_set():
        raise Cancelled if stop.is_set() else MemoryError
    # Mirrored so that, at any cut-off, the densest part lies towards the top left.
    weight = np.bincount(edges.ravel(), minlength=len(points)).astype(float) ** 2
    points *= np.where((weight[:, None] * points).sum(axis=0) > 0, -1, 1)
    positions = np.full((network.node_count, 2), np.nan, np.float32)
    positions[body] = points
    _shelve(network, crumbs, positions, points)
    return positions


def _crumbs(drawn: NDArray[np.bool_], edges: Nodes) -> NDArray[np.intp]:
    """By node: the first node of its component, if that has at most three; else -1."""
    degree, first = np.bincount(edges.ravel(), minlength=len(drawn)), np.arange(len(drawn))
    edges = edges[(degree <= 2)[edges].any(axis=1)]
    for _ in range(2):
        np.minimum.at(first, edges, first[edges[:, ::-1]])
    open_ended = np.bincount(first, minlength=len(first)) > 3
    open_ended[first[degree > 2]] = True
    open_ended[first[edges[first[edges[:, 0]] != first[edges[:, 1]]]]] = True
    return np.where(drawn & ~open_ended[first], first, -1)


def _shelve(network: Network, crumbs: NDArray[np.intp], positions: Points, body: Points) -> None:
    """Triples, pairs and lone nodes go in rows below the rest, in the order of their names."""
    parts: dict[int, list[int]] = {}
    nodes = np.flatnonzero(crumbs >= 0).tolist()
    for node in sorted(nodes, key=lambda node: natural_key(network.labels[node])):
        parts.setdefault(int(crumbs[node]), []).append(node)
    (left, _), (right, top) = (
        (body.min(axis=0), body.max(axis=0)) if len(body) else np.zeros((2, 2))
    )
    width = max(float(right - left), 1.8 * len(nodes) ** 0.5)
    x, y, tall, end = 0.0, float(top) + 3.5, 0.0, 0.0
    for part in sorted(parts.values(), key=len, reverse=True):
        if x > width:
            x, y, tall = 0, y + tall, 0
        shape, room = _CRUMBS[len(part) - 1]
        positions[part] = np.add(shape, (x, y))
        x, tall, end = x + room[0], max(tall, room[1]), max(end, x)
    positions[nodes, 0] += (left + right - end) / 2


def carried_over(before: Network, positions: Points, network: Network) -> Points | None:
    """A stopgap in which no node moves, and new ones join their partners. None if most are new."""
    if max(before.node_count, network.node_count) > MOST_NODES or np.isnan(positions).any():
        return None
    known = {node: at for at, node in enumerate(before.ids)}
    old = np.array([known.get(node, -1) for node in network.ids], np.intp)
    kept = old >= 0
    if 3 * np.count_nonzero(kept) <= len(kept) or network.edge_count > MOST_EDGES:
        return None
    random = np.random.default_rng(0)
    places = random.uniform(positions.min(axis=0), positions.max(axis=0), (len(kept), 2))
    places[kept] = positions[old[kept]]
    ties = network.edges[kept[network.edges[:, 0]] != kept[network.edges[:, 1]]]
    new, partners = np.where(kept[ties[:, :1]], ties[:, ::-1], ties).T
    places[new] = places[partners] + random.uniform(-2, 2, (len(new), 2))
    return places.astype(np.float32)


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
