"""The largest group, then the largest in what remains, and so on."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from iterqc._analysis.same_size import packed
from iterqc._model.layering import Layering
from iterqc._model.network import Network, Nodes
from iterqc._solver.core import largest
from iterqc._solver.problem import Effort, Problem

_STEPS_PER_EDGE = 50
"""So many steps of `packed` take about as long as an easy search."""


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
    searches: Counter[int] = Counter()
    while len(edges) and bound >= min_size and not effort.stopped:
        # What remains is numbered afresh, so that the calls get cheaper as it shrinks.
        used = np.bincount(edges.ravel(), minlength=len(names)) > 0
        names, edges = names[used], (np.cumsum(used, dtype=np.int32) - 1).take(edges)
        # Taking nodes away makes no group larger, so the last bound still holds.
        problem = Problem(gamma, at_least=min_size, at_most=bound)
        found = largest(len(names), edges, problem, effort, layering=layering, with_peel=True)
        bound = min(bound, found.upper_bound)
        if len(found.nodes) < min_size:
            break
        free[names[found.nodes]] = False
        yield Taken(names[found.nodes], bound)
        searches[len(found.nodes)] += 1
        # None is larger, so any group of this size is a largest one, however it is found. A quick
        # pass takes many at once. What it overlooks is left to the solver, as is the proof of the
        # end. It comes after 1, 2, 4… searches for a size, and may waste about what they cost.
        if len(found.nodes) == bound and searches[bound].bit_count() == 1:
            rest, order = _among(edges, layering, free[names]), found.peel_order[::-1]
            patience = _STEPS_PER_EDGE * len(edges) * searches[bound]
            for nodes in packed(order, *rest, gamma, bound, patience, effort):
                free[names[nodes]] = False
                yield Taken(names[nodes], bound)
        edges, layering = _among(edges, layering, free[names])
    yield Taken(names[:0], bound if len(edges) else 0)


def _among(
    edges: Nodes, layering: Layering | None, kept: NDArray[np.bool_]
) -> tuple[Nodes, Layering | None]:
    ends = kept.take(edges)
    inside = ends[:, 0] & ends[:, 1]
    return edges.compress(inside, axis=0), layering and layering.of(inside)
