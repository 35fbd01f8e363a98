"""Which of several networks hold each edge of their union, and what that makes of a group."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from iterqc._model.gamma import partners_needed

MOST_NETWORKS = 64


@dataclass(frozen=True, eq=False)
class Layering:
    """A group must be a γ-quasi-clique in `at_least` of the `count` networks, each by itself.

    Attributes:
        bits: By edge. Bit i is set if network i holds the edge.
    """

    bits: NDArray[np.uint64]
    count: int
    at_least: int

    def of(self, edges: NDArray[Any]) -> "Layering":
        """For some of the edges, given by a mask or by their rows."""
        return replace(self, bits=self.bits[edges])

    def holds(self, network: int) -> NDArray[np.bool_]:
        """By edge."""
        return np.asarray(self.bits & np.uint64(1 << network) != 0)

    def partners(self, edges: NDArray[Any], node_count: int) -> NDArray[np.intp]:
        """Each node's degree, with a row for each network."""
        ends = (edges[self.holds(network)].ravel() for network in range(self.count))
        return np.array([np.bincount(each, minlength=node_count) for each in ends])

    def fewest(self, edges: NDArray[Any], node_count: int) -> tuple[int, ...]:
        """By network: the lowest degree."""
        return tuple(self.partners(edges, node_count).min(axis=1, initial=node_count).tolist())

    def dense(self, edges: NDArray[Any], node_count: int, gamma: Fraction) -> NDArray[np.bool_]:
        """By network: whether all these nodes together are a γ-quasi-clique in it."""
        enough = self.partners(edges, node_count) >= partners_needed(gamma, node_count)
        return np.asarray(enough.all(axis=1))
