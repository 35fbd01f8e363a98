"""Missing interactions: the pairs of members that are worth an experiment."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from threading import Event
from typing import Any

import numpy as np

from iterqc._analysis.context import Context
from iterqc._analysis.limits import Limits
from iterqc._analysis.question import Exhibit, Question, group_fields
from iterqc._analysis.subject import Subject
from iterqc._model.errors import InputError
from iterqc._model.graph import Graph
from iterqc._model.names import find
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._model.result import Result
from iterqc._model.table import Table
from iterqc._readers.any_network import NetworkLike, as_network

_BLOCK_CELLS = 4_000_000


@dataclass(frozen=True, kw_only=True, slots=True)
class MissingPair:
    """Two members without an interaction.

    Attributes:
        members: Their ids.
        labels: Their display names.
        indices: Their positions in `Network.ids`.
        shared: How many partners they share in the whole network.
        shared_in_group: How many of those are members.
        score: The pair's score, if the file has one that lay under the cut-off.
    """

    members: tuple[Hashable, Hashable]
    labels: tuple[str, str]
    indices: tuple[int, int]
    shared: int
    shared_in_group: int
    score: float | None


class MissingPairs(tuple[MissingPair, ...]):
    """A tuple of `MissingPair`, those that share most partners first."""

    def _repr_html_(self) -> str:
        return _table(self)._repr_html_()


def missing(network: NetworkLike, result: Result, *, stop: Event | None = None) -> MissingPairs:
    """List the pairs of members without an edge, those that share most partners first.

    If a score cut-off made the network, each pair carries the score that was cut off, if any.

    Raises:
        Cancelled: `stop` was set.
    """
    network = as_network(network)
    if any(
        at >= network.node_count or network.ids[at] != member
        for at, member in zip(result.indices, result.members, strict=True)
    ):
        raise InputError("This result was found in another network, or at another cut-off.")
    graph, size = Graph(network), result.size
    nodes = np.array(result.indices, np.int32)
    # Counts are exact in float32 up to 2²⁴, and only floats get a fast matrix product.
    inside = np.zeros((size, size), np.float32)
    inside[tuple(graph.induced(nodes).T)] = 1
    inside += inside.T
    a, b = np.nonzero(np.triu(inside == 0, 1))

    entries, owners = graph.entries(nodes)
    partners, columns = np.unique(graph.lists.neighbours[entries], return_inverse=True)
    common = np.zeros_like(inside)
    width = _BLOCK_CELLS // max(size, 1)
    for first in range(0, len(partners), width):
        Progress(stop=stop).tick()
        here = (first <= columns) & (columns < first + width)
        block = np.zeros((size, min(width, len(partners))), np.float32)
        block[owners[here], columns[here] - first] = 1
        common += block @ block.T

    shared, in_group = common[a, b].astype(int), (inside @ inside)[a, b].astype(int)
    scores = _scores_before_cut(network, result.members)[a, b]
    order = np.lexsort((-scores, -in_group, -shared))
    rows = zip(
        *(column[order].tolist() for column in (a, b, shared, in_group, scores)), strict=True
    )
    return MissingPairs(
        MissingPair(
            members=(result.members[u], result.members[v]),
            labels=(result.labels[u], result.labels[v]),
            indices=(result.indices[u], result.indices[v]),
            shared=anywhere,
            shared_in_group=within,
            score=None if math.isnan(score) else score,
        )
        for u, v, anywhere, within, score in rows
    )


@dataclass(frozen=True, kw_only=True)
class MissingQuestion(Question[MissingPairs]):
    name = "missing"
    title = "Missing interactions"
    summary = "List the pairs of members without an interaction, by shared partners"
    purpose = (
        "Lists the pairs of members that are not known to interact.\n"
        "Those that share the most partners come first: they are the experiments to try."
    )
    action = "List them"
    value_type = MissingPairs
    automatic = True
    kept = False
    dense = False

    about: Subject

    def run(self, network: Network, limits: Limits, progress: Progress) -> MissingPairs:
        # If Stop has already ended the search for the group, its pairs are still listed.
        return missing(network, self.about.group, stop=None if progress.stopped else progress.stop)

    def sentence(self, value: MissingPairs, network: Network) -> str:
        pairs, group = value, self.about.group
        if not group.size:
            return "There is no group, and so there are no pairs."
        if group.size < 2:
            return "There are no pairs of members."
        if not pairs:
            somewhere = " in at least one network" * bool(network.parts)
            return f"None is missing: every member touches every other{somewhere}."
        anywhere = " in any network" * bool(network.parts)
        text = (
            f"Without an interaction{anywhere}: {len(pairs):,} of the "
            f"{group.size * (group.size - 1) // 2:,} pairs among the {group.size:,} members."
        )
        if scored := sum(pair.score is not None for pair in pairs):
            text += f" The file has {scored:,} of them under the cut-off."
        return text

    def exhibit(self, value: MissingPairs, network: Network, context: Context) -> Exhibit:
        advice = "Those at the top are the experiments to try."
        return Exhibit([_table(value)], remarks=[advice]) if value else Exhibit()

    def json(self, value: MissingPairs) -> dict[str, Any]:
        group, names = self.about.group, ("members", "labels", "shared", "shared_in_group", "score")
        pairs = [{name: getattr(pair, name) for name in names} for pair in value]
        return group_fields(group) | {"gamma": float(group.gamma), "pairs": pairs}


def _table(pairs: MissingPairs) -> Table:
    return Table(
        "Missing interactions",
        ["Name A", "Name B", "Shared partners", "In the group", "Score", "Id A", "Id B"],
        [(*p.labels, p.shared, p.shared_in_group, p.score, *map(str, p.members)) for p in pairs],
        [pair.indices for pair in pairs],
    )


def _scores_before_cut(network: Network, members: tuple[Hashable, ...]) -> np.ndarray:
    """Members against members, above the diagonal; NaN where there is no score."""
    scores = np.full((len(members), len(members)), np.nan)
    whole = network.uncut
    if whole is not None and whole.scores is not None and members:
        part = whole.subnetwork(find(whole, member)[0] for member in members)
        scores[tuple(part.edges.T)] = part.scores
    return scores
