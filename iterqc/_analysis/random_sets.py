"""Random sets of genes that are like the hits in all but being hits."""

import hashlib
from dataclasses import dataclass
from threading import Event

import numpy as np
from numpy.typing import NDArray

from iterqc._model.adjacency import degrees
from iterqc._model.measured import Measured
from iterqc._model.network import Nodes

LEAST_ALIKE = 10
"""Genes with a rare number of partners are pooled with the nearest, until there are so many."""


@dataclass(frozen=True)
class RandomSets:
    """Deals the hits out anew within each class of genes with as many partners.

    The classes depend on the degrees alone, and not on which genes are hits. So if being a hit
    depends on nothing but the class, the real set is one more random set, and p is exact.

    Attributes:
        edges: Those between genes of the background, as positions in the whole network.
        classes: By node. Each node that must stay as it is has one of its own.
    """

    edges: Nodes
    classes: NDArray[np.intp]
    is_hit: NDArray[np.bool_]

    @staticmethod
    def like(measured: Measured, required: Nodes) -> "RandomSets":
        network, free = measured.network, measured.background.copy()
        edges = network.edges[free[network.edges].all(axis=1)]
        free[required] = False
        classes = -1 - np.arange(network.node_count)
        classes[free] = degree_classes(degrees(network)[free])
        return RandomSets(edges, classes, measured.is_hit)

    def chosen(self, seed: int, number: int) -> NDArray[np.bool_]:
        """By node. A generator's raw stream is the same with every numpy on every machine."""
        start = int.from_bytes(hashlib.sha256(f"{seed} {number}".encode()).digest())
        lots = np.random.PCG64(start).random_raw(len(self.classes))
        chosen = np.empty_like(self.is_hit)
        chosen[np.lexsort((lots, self.classes))] = self.is_hit[
            np.argsort(self.classes, kind="stable")
        ]
        return chosen

    def __call__(self, seed: int, number: int, stop: Event | None) -> Nodes:
        chosen = self.chosen(seed, number)
        return self.edges.compress(chosen[self.edges[:, 0]] & chosen[self.edges[:, 1]], axis=0)


def degree_classes(partners: NDArray[np.intp]) -> NDArray[np.intp]:
    """From the hubs down. Equal degrees share a class, and a small last class joins the next."""
    _, places, counts = np.unique(-partners, return_inverse=True, return_counts=True)
    classes, current, held = [], 0, 0
    for count in counts.tolist():
        classes.append(current)
        held += count
        if held >= LEAST_ALIKE:
            current, held = current + 1, 0
    return np.array(classes, np.intp).clip(max=max(current - 1, 0))[places]
