"""What the network looks like at one step: a function of (network, trace, cursor) alone."""

from dataclasses import dataclass
from fractions import Fraction
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from iterqc._model.adjacency import partners_in
from iterqc._model.gamma import partners_needed
from iterqc._model.graph import Graph
from iterqc._model.network import Network, Nodes
from iterqc._model.trace import NO_NODES, Kind, Trace

NEVER = np.iinfo(np.int32).max

# The share of a move that each node takes to fade. The rest staggers them.
_FADE = 0.3

_removed_at: WeakKeyDictionary[Trace, Nodes] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False, kw_only=True)
class Scene:
    """The state after one step.

    Attributes:
        gone: By node: out of the running, for good or for this step only. A member of `best`
            can be gone too, because the search looks only for larger groups.
        gone_before: The same for the step before.
        leaving: The nodes that are gone now and were not before, in the order they went.
        plex: This step's k-plex.
        short: The members of `plex` with too few partners for it to be a γ-quasi-clique.
        best: The largest γ-quasi-clique so far.
        best_before: The same for the step before.
    """

    gone: NDArray[np.bool_]
    gone_before: NDArray[np.bool_]
    leaving: Nodes
    plex: Nodes
    short: Nodes
    best: Nodes
    best_before: Nodes

    def presence(self, arrival: float = 1.0) -> NDArray[np.float32]:
        """By node, from 0 (gone) to 1, when the move into this step is `arrival` complete."""
        present = (~self.gone).astype(np.float32)
        if arrival < 1:
            present[self.gone_before & ~self.gone] = arrival
            starts = np.linspace(0, 1 - _FADE, len(self.leaving))
            present[self.leaving] = 1 - np.clip((arrival - starts) / _FADE, 0, 1)
        return present


def scene_at(network: Network, trace: Trace, index: int) -> Scene:
    """The scene after `trace.steps[index]`."""
    step = trace.steps[index]
    before = max(index - 1, 0)
    gone_before = _gone(network, trace, before)
    leaving = _departures(trace, index)
    return Scene(
        gone=_gone(network, trace, index),
        gone_before=gone_before,
        leaving=leaving[~gone_before[leaving]],
        plex=step.plex,
        short=short_of_partners(network, trace.gamma, step.plex),
        best=step.best,
        best_before=trace.steps[before].best,
    )


def partners_by_network(network: Network, group: Nodes) -> NDArray[np.intp]:
    """By node: how many members of `group` it touches, with a row for each of its networks."""
    if network.layering is None:
        return partners_in(network, group)[np.newaxis]
    graph = Graph(network)
    entries, _ = graph.entries(group)
    touched, held = (
        graph.lists.neighbours[entries],
        network.layering.of(graph.lists.edge_index[entries]),
    )
    ends = (touched[held.holds(at)] for at in range(held.count))
    return np.array([np.bincount(each, minlength=network.node_count) for each in ends])


def short_of_partners(network: Network, gamma: Fraction, group: Nodes) -> Nodes:
    """The members that keep `group` from being a γ-quasi-clique, where it comes nearest."""
    if not len(group):
        return NO_NODES
    short = partners_by_network(network, group)[:, group] < partners_needed(gamma, len(group))
    at_least = network.layering.at_least if network.layering else 1
    return group[short[np.argsort(short.sum(axis=1), kind="stable")[:at_least]].any(axis=0)]


def removed_at(network: Network, trace: Trace) -> Nodes:
    """By node: the step at which it left for good, or NEVER."""
    if trace not in _removed_at:
        when = np.full(network.node_count, NEVER, np.int32)
        for index, step in enumerate(trace.steps):
            if step.removals and step.kind is not Kind.ITERATION:
                for removal in step.removals:
                    when[removal.nodes] = np.minimum(when[removal.nodes], index)
        _removed_at[trace] = when
    return _removed_at[trace]


def _departures(trace: Trace, index: int) -> Nodes:
    step = trace.steps[index]
    if step.kind is Kind.PEEL:
        # The peel takes nodes away until a group is left, and then puts them back.
        return trace.peel_order[~np.isin(trace.peel_order, step.best)]
    return np.concatenate([NO_NODES, *(removal.nodes for removal in step.removals)])


def _gone(network: Network, trace: Trace, index: int) -> NDArray[np.bool_]:
    gone = removed_at(network, trace) <= index
    gone[_departures(trace, index)] = True
    return gone
