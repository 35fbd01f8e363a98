"""Cuts many small subgraphs out of one network."""

from collections.abc import Hashable, Iterable
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from iterqc._model.adjacency import adjacency, degrees, fingerprint
from iterqc._model.layering import Layering
from iterqc._model.network import Network, Nodes
from iterqc._model.result import Result, meets


class Graph:
    """Each call costs the degrees of the nodes that it is given, not the size of the network.

    It keeps scratch space, so it serves one thread.
    """

    def __init__(self, network: Network) -> None:
        self.network = network
        self.lists = adjacency(network)
        self.degrees = degrees(network)
        self._place = np.full(network.node_count, -1, np.int32)

    def entries(self, nodes: Nodes) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """Where the nodes' neighbours lie in `lists`, and whose each is, as a place in `nodes`."""
        counts = self.degrees[nodes]
        owners = np.repeat(np.arange(len(nodes)), counts)
        shift = self.lists.offsets[nodes] - (np.cumsum(counts) - counts)
        return np.arange(len(owners)) + shift[owners], owners

    def touched(self, nodes: Nodes) -> Nodes:
        """The nodes' neighbours, each as often as it is one."""
        return self.lists.neighbours[self.entries(nodes)[0]]

    def induced(self, nodes: Nodes) -> Nodes:
        """The edges among `nodes`, as pairs of places in it with the smaller first."""
        return self.within(nodes)[0]

    def within(self, nodes: Nodes) -> tuple[Nodes, Layering | None]:
        """`induced`, and of several networks, which of them hold each of those edges."""
        entries, owners = self.entries(nodes)
        self._place[nodes] = np.arange(len(nodes))
        others = self._place[self.lists.neighbours[entries]]
        self._place[nodes] = -1
        inside, layering = owners < others, self.network.layering
        edges = np.stack([owners[inside], others[inside]], axis=1).astype(np.int32)
        return edges, layering and layering.of(self.lists.edge_index[entries[inside]])

    def partners(self, nodes: Nodes) -> NDArray[np.intp]:
        """How many of the others each of these nodes touches."""
        return np.bincount(self.induced(nodes).ravel(), minlength=len(nodes))

    def result(
        self,
        nodes: Iterable[int],
        gamma: Fraction,
        upper_bound: int,
        include: tuple[Hashable, ...] = (),
        *,
        in_one: bool = False,
    ) -> Result:
        """Name a group, after checking it against the definition.

        With `in_one`, it need be dense in only one of several networks.
        """
        indices = sorted(map(int, nodes))
        edges, layering = self.within(np.array(indices, np.int32))
        group = Result(
            members=tuple(self.network.ids[v] for v in indices),
            labels=tuple(self.network.labels[v] for v in indices),
            indices=tuple(indices),
            partners=tuple(np.bincount(edges.ravel(), minlength=len(indices)).tolist()),
            upper_bound=upper_bound,
            gamma=gamma,
            include=include,
            searched=fingerprint(self.network),
            fewest=layering.fewest(edges, len(indices)) if layering else (),
            at_least=layering.at_least if layering else 1,
        )
        if not (meets(group, gamma) or (in_one and any(group.dense))) or upper_bound < group.size:
            raise ValueError("a group is not a γ-quasi-clique within its bound")
        return group
