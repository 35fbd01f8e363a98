"""Seeded sets of networks on the same nodes, as their union and its Layering."""

import numpy as np
from hypothesis import strategies as st

from iterqc._model.layering import Layering
from iterqc._model.network import Network
from iterqc._model.several import united
from support.graphs import random_graph


def union(n, networks, at_least):
    """Each of `networks` is an array of edges with u < v."""
    keys = [edges[:, 0].astype(np.int64) * n + edges[:, 1] for edges in networks]
    joined = np.sort(np.concatenate(keys))
    joined = joined[np.diff(joined, prepend=-1) > 0]
    bits = np.zeros(len(joined), np.uint64)
    for i, own in enumerate(keys):
        bits[np.searchsorted(joined, own)] |= np.uint64(1 << i)
    edges = np.column_stack(np.divmod(joined, n)).astype(np.int32)
    return edges, Layering(bits, len(networks), at_least)


def node_names(n):
    return tuple(f"N{node:03}" for node in range(n))


def network_of(n, networks, at_least):
    """The same as a Network, with nodes named N000, N001… and networks named A, B…"""
    names = node_names(n)
    parts = [
        Network(names, names, np.unique(edges, axis=0), name=chr(ord("A") + at))
        for at, edges in enumerate(networks)
    ]
    return united(parts, at_least)


def related_networks(n, count, density, seed, kept=0.85, clumps=2):
    """Each keeps most edges of one graph, and has some and a clump of its own."""
    random = np.random.default_rng(seed)
    common = random_graph(n, density, seed, clumps)
    return [
        np.concatenate(
            [
                common[random.random(len(common)) < kept],
                random_graph(n, density * (1 - kept), random.integers(2**32), random.integers(2)),
            ]
        )
        for _ in range(count)
    ]


@st.composite
def small_sets(draw, most=13):
    """(n, networks), small enough for brute force."""
    n = draw(st.integers(1, most) | st.just(most))
    density = draw(st.sampled_from([0.1, 0.3, 0.5, 0.7, 0.9]))
    kept = draw(st.sampled_from([0, 0.7, 0.9]))
    return n, related_networks(
        n, draw(st.integers(2, 5)), density, draw(st.integers(0, 2**32)), kept
    )
