"""A group's members and their links, arranged for drawing."""

from collections.abc import Sequence
from dataclasses import dataclass
from threading import Event

import numpy as np
from numpy.typing import NDArray

from iterqc._charts.ordering import block_order
from iterqc._model.family import Family
from iterqc._model.network import Network, Nodes
from iterqc._model.wording import natural_key

MOST_MEMBERS = 2000
_MOST_NEIGHBOURS = 60


@dataclass(frozen=True, eq=False)
class Group:
    """Rows and columns follow `members`, in which those with like partners stand together."""

    network: Network
    size: int
    members: Nodes
    """All, or the first MOST_MEMBERS of a larger group."""
    linked: NDArray[np.bool_]
    scores: NDArray[np.float64] | None
    neighbour_count: int
    neighbours: Nodes
    """The outsiders with the most partners in the group, in that order."""
    neighbour_links: NDArray[np.bool_]
    family: Family | None = None
    """If the members are its nodes."""

    @property
    def note(self) -> str:
        shown = len(self.members)
        return f"Only {shown:,} of the {self.size:,} members are drawn." * (shown < self.size)

    def names(self, nodes: Nodes) -> list[str]:
        return [self.network.labels[node] for node in nodes.tolist()]


def gather(network: Network, whole: Nodes | Sequence[int], stop: Event | None = None) -> Group:
    whole = np.asarray(whole, np.int32)
    members = np.sort(whole)[:MOST_MEMBERS]
    row = np.full(network.node_count, -1, np.int32)
    row[members] = np.arange(len(members))
    u, v = row[network.edges[:, 0]], row[network.edges[:, 1]]
    inner = np.flatnonzero((u >= 0) & (v >= 0))
    linked = np.zeros((len(members), len(members)), bool)
    linked[u[inner], v[inner]] = linked[v[inner], u[inner]] = True
    scores = None
    if network.scores is not None and np.isfinite(network.scores[inner]).any():
        scores = np.full(linked.shape, np.nan)
        scores[u[inner], v[inner]] = scores[v[inner], u[inner]] = network.scores[inner]

    crossing = np.flatnonzero((u >= 0) != (v >= 0))
    outer = np.where(u[crossing] < 0, *network.edges[crossing].T)
    partners = np.bincount(outer, minlength=network.node_count)
    partners[whole] = 0
    outsiders = np.flatnonzero(partners).astype(np.int32)
    neighbours = outsiders[np.argsort(-partners[outsiders], kind="stable")[:_MOST_NEIGHBOURS]]
    links = np.zeros((len(neighbours), len(members)), bool)
    inside = np.maximum(u[crossing], v[crossing])
    for at, node in enumerate(neighbours):
        links[at, inside[outer == node]] = True

    order = block_order(profiles := _profiles(linked, scores), stop)
    # Among members that are alike in every way the order is free, so it is that of their names.
    run = np.cumsum(np.diff(profiles[order], axis=0, prepend=0).any(axis=1)).tolist()
    names = (natural_key(network.labels[node]) for node in members[order].tolist())
    order = [row for *_, row in sorted(zip(run, names, order, strict=True))]
    square = np.ix_(order, order)
    return Group(
        network,
        len(whole),
        members[order],
        linked[square],
        None if scores is None else scores[square],
        len(outsiders),
        neighbours,
        links[:, order],
    )


def _profiles(linked: NDArray[np.bool_], scores: NDArray[np.float64] | None) -> NDArray[np.float64]:
    """Whole numbers, so that sums of products are exact and the order is the same everywhere."""
    profiles = linked.astype(np.float64) * 16
    if scores is not None:
        known = np.isfinite(scores)
        low, high = scores[known].min(), scores[known].max()
        profiles[known] -= np.round(8 * (high - scores[known]) / ((high - low) or 1))
    np.fill_diagonal(profiles, 16)
    return profiles
