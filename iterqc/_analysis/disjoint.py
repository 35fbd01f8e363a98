"""The largest group, then the largest in what remains, and so on."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from iterqc._model.graph import Graph
from iterqc._model.layering import Layering
from iterqc._model.network import Network, Nodes
from iterqc._solver.core import largest
from iterqc._solver.problem import Effort, Problem

# So many groups of one size, in so large a network, make it likely that many more will follow.
_LONG_RUN = 32
_MANY_EDGES = 20_000
_SEEDS_AT_A_TIME = 64


class Taken(NamedTuple):
    nodes: Nodes
    upper_bound: int
    """For what was left before these nodes were taken."""


def take_largest(
    network: Network, gamma: Fraction, min_size: int, effort: Effort
) -> Iterator[Taken]:
    """Yield disjoint groups of at least `min_size` nodes, which must be 2 or more.

    The last item has no nodes. Its bound is below `min_size` if no more groups exist.
    """
    names, edges = np.arange(network.node_count, dtype=np.int32), network.edges
    layering, free = network.layering, np.ones(network.node_count, bool)
    bound = network.node_count
    proven: Counter[int] = Counter()
    while len(edges) and bound >= min_size and not effort.stopped:
        # What remains is numbered afresh, so that the calls get cheaper as it shrinks.
        used = np.bincount(edges.ravel(), minlength=len(names)) > 0
        names, edges = names[used], (np.cumsum(used, dtype=np.int32) - 1).take(edges)
        # Taking nodes away makes no group larger, so the last bound still holds.
        problem = Problem(gamma, at_least=min_size, at_most=bound)
        found = largest(len(names), edges, problem, effort, layering=layering)
        bound = min(bound, found.upper_bound)
        if len(found.nodes) < min_size:
            break
        free[names[found.nodes]] = False
        yield Taken(names[found.nodes], bound)
        if len(found.nodes) == bound:
            proven[bound] += 1
            if proven[bound] == _LONG_RUN and len(edges) >= _MANY_EDGES:
                yield from _take_nearby(Graph(network), free, gamma, bound, effort)
        edges, layering = _among(edges, layering, free[names])
    yield Taken(names[:0], bound if len(edges) else 0)


def _take_nearby(
    graph: Graph, free: NDArray[np.bool_], gamma: Fraction, size: int, effort: Effort
) -> Iterator[Taken]:
    """Take groups of this size from small neighbourhoods, without a pass over all edges for each.

    None is larger, so any group of this size is a largest one, wherever it was found. Those that
    are overlooked here are left to the search of the whole.
    """
    problem = Problem(gamma, at_least=size, at_most=size)
    seeds = np.flatnonzero(free).astype(np.int32)
    for first in range(0, len(seeds), _SEEDS_AT_A_TIME):
        some = seeds[first : first + _SEEDS_AT_A_TIME]
        near = np.union1d(some, graph.touched(some[free[some]]))
        near = near[free[near]]
        edges, layering = graph.within(near)
        while len(edges) and not effort.stopped:
            nodes = near[largest(len(near), edges, problem, effort, layering=layering).nodes]
            if len(nodes) < size:
                break
            free[nodes] = False
            yield Taken(nodes, size)
            edges, layering = _among(edges, layering, free[near])
        if effort.stopped:
            return


def _among(
    edges: Nodes, layering: Layering | None, kept: NDArray[np.bool_]
) -> tuple[Nodes, Layering | None]:
    ends = kept.take(edges)
    inside = ends[:, 0] & ends[:, 1]
    return edges.compress(inside, axis=0), layering and layering.of(inside)
