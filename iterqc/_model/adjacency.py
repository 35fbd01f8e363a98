"""A network's degrees and neighbour lists, worked out once and kept while it lives."""

import zlib
from collections.abc import Callable, Sequence
from functools import wraps
from typing import NamedTuple, TypeVar
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from iterqc._model.network import Network, Nodes

T = TypeVar("T")

_SLICE = 1 << 16


def per_network(compute: Callable[[Network], T]) -> Callable[[Network], T]:
    """Cache a function of a network. Its result must not refer to the network."""
    cache: WeakKeyDictionary[Network, T] = WeakKeyDictionary()

    @wraps(compute)
    def cached(network: Network) -> T:
        if network not in cache:
            cache[network] = compute(network)
        return cache[network]

    return cached


class Adjacency(NamedTuple):
    """Node v's neighbours, ascending, are `neighbours[offsets[v]:offsets[v + 1]]`.

    `edge_index` runs beside `neighbours`, and gives each one's row in `Network.edges`.
    """

    offsets: NDArray[np.int64]
    neighbours: Nodes
    edge_index: NDArray[np.intp]

    def of(self, node: int) -> Nodes:
        return self.neighbours[self.offsets[node] : self.offsets[node + 1]]


@per_network
def degrees(network: Network) -> NDArray[np.intp]:
    counts = np.zeros(network.node_count, np.intp)
    # Unlike bincount, this makes no 64-bit copy of the edges.
    for start in range(0, network.edge_count, _SLICE):
        np.add.at(counts, network.edges[start : start + _SLICE].ravel(), 1)
    counts.flags.writeable = False
    return counts


@per_network
def adjacency(network: Network) -> Adjacency:
    u, v = network.edges.T
    # Lower neighbours come first and the edges are sorted, so a stable sort orders each list.
    order = np.argsort(np.concatenate([v, u]), kind="stable")
    offsets = np.concatenate([[0], np.cumsum(degrees(network))]).astype(np.int64)
    lists = Adjacency(offsets, np.concatenate([u, v])[order], order % max(len(u), 1))
    for array in lists:
        array.flags.writeable = False
    return lists


class Fingerprint(NamedTuple):
    """Tells graphs apart, so that an answer is never taken for that of another cut-off."""

    nodes: int
    edges: int
    checksum: int


@per_network
def fingerprint(network: Network) -> Fingerprint:
    checksum = zlib.crc32(network.edges.data)
    if layering := network.layering:
        checksum = zlib.crc32(layering.bits.data, checksum ^ layering.at_least)
    return Fingerprint(network.node_count, network.edge_count, checksum)


def partners_of(network: Network, group: Sequence[int]) -> dict[int, tuple[int, int]]:
    """By member: its partners in the group, and outside it. Keeps nothing for other nodes."""
    members = np.unique(np.asarray(group, np.int32))
    likely = np.zeros(1 << 16, bool)
    likely[members.astype(np.uint16)] = True
    counts = np.zeros((len(members), 2), np.intp)
    for start in range(0, network.edge_count, _SLICE):
        ends = network.edges[start : start + _SLICE].ravel()
        # The low bits rule out most ends, by a table that stays in the cache.
        found = np.flatnonzero(likely.take(ends.astype(np.uint16)))
        if len(found := found[np.isin(ends[found], members)]):
            outside = np.isin(ends[found ^ 1], members, invert=True).astype(np.intp)
            np.add.at(counts, (members.searchsorted(ends[found]), outside), 1)
    pairs = zip(*counts.T.tolist(), strict=True)
    return dict(zip(members.tolist(), pairs, strict=True))


def partners_in(network: Network, group: Nodes) -> NDArray[np.intp]:
    """By node: how many members of `group` it touches. One pass over the edges."""
    inside = np.zeros(network.node_count, bool)
    inside[group] = True
    u, v = network.edges.T
    return np.bincount(np.concatenate([u[inside[v]], v[inside[u]]]), minlength=len(inside))
