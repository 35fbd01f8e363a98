"""Protein complexes: overlapping groups that stand out from their surroundings.

The largest group tends to swallow neighbouring complexes, and no one cut-off suits both the
well and the poorly measured. So modules are listed at every level of support for the edges,
and the most cohesive of them are kept.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from statistics import fmean
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from iterqc._analysis.disjoint import take_largest
from iterqc._analysis.grades import Grade
from iterqc._analysis.limits import SECOND
from iterqc._model.graph import Graph
from iterqc._model.network import Network
from iterqc._model.result import Result
from iterqc._solver.problem import Effort

if TYPE_CHECKING:
    from iterqc._analysis.modules import Modules

WORK_PER_CANDIDATE = SECOND // 4
MOST_OVERLAP = Fraction(3, 5)
_LEAST_COHESION = 0.15
_LEVELS = 20
METHOD = (
    "Each interaction was given a confidence (the share of scores that are no higher than its own; "
    "1 without scores) and a support (its confidence times the cosine similarity of its two ends’ "
    f"confidences). At each of {_LEVELS} evenly spaced levels of support, the largest group was "
    "taken and removed repeatedly. A candidate’s cohesion is the share of its members’ support "
    "that stays inside it. Candidates were accepted in order of cohesion, down to "
    f"{_LEAST_COHESION}, unless their overlap score |A∩B|²/(|A|·|B|) with an accepted one exceeded "
    f"{float(MOST_OVERLAP)}."
)

Group = tuple[int, ...]
Weights = NDArray[np.float64]


def find(
    network: Network,
    gamma: Fraction,
    min_size: int,
    effort: Effort,
    report: Callable[[float], None],
) -> tuple[list[Result], list[Grade], bool]:
    """The complexes, largest first, their grades, and whether the search came to its end."""
    graph = Graph(network)
    support = _support(graph, effort)
    least = max(min_size, 2)
    bounds: dict[Group, int] = {}
    finished = True
    levels = [support >= level / _LEVELS for level in reversed(range(_LEVELS))]
    counts = [int(np.count_nonzero(kept)) for kept in levels]
    for at, kept in enumerate(levels):
        if effort.stopped:
            finished = False
            break
        if at and counts[at] == counts[at - 1]:
            continue
        # A group of the better supported edges is a group of the whole network too.
        part, taken = network.with_edges(kept), 0
        for nodes, bound in take_largest(part, gamma, least, effort):
            if len(nodes):
                group = tuple(nodes.tolist())
                bounds[group] = min(bound, bounds.get(group, bound))
                taken += len(nodes)
                report((sum(counts[:at]) + counts[at] * taken / network.node_count) / sum(counts))
        finished &= bound < least
    cohesion = {group: _cohesion(graph, support, group) for group in bounds}
    ranked = sorted(bounds, key=lambda group: (-cohesion[group], -len(group), group))
    chosen = _distinct([group for group in ranked if cohesion[group] >= _LEAST_COHESION])
    largest_first = sorted(chosen, key=len, reverse=True)
    found = [graph.result(group, gamma, bounds[group]) for group in largest_first]
    return found, _grades(graph, support, found), finished


def grades_of(found: "Modules", network: Network) -> Sequence[Grade]:
    """Empty unless they are complexes."""
    return found.grades or (_graded_afresh(found, network) if found.preset and found else ())


@lru_cache(maxsize=2)
def _graded_afresh(found: "Modules", network: Network) -> list[Grade]:
    graph = Graph(network)
    return _grades(graph, _support(graph, Effort()), found.groups)


def _grades(graph: Graph, support: Weights, groups: Sequence[Result]) -> list[Grade]:
    scores, confidence, grades = graph.network.scores, _confidence(graph.network), []
    for group in groups:
        edges, inside = _edges_of(graph, group.indices)
        known = [] if scores is None else scores[edges[inside]].tolist()
        known = list(filter(math.isfinite, known))
        cohesion, sure = (
            _cohesion(graph, support, group.indices),
            confidence[edges[inside]].tolist(),
        )
        grades.append(Grade(cohesion, fmean(sure or [0]), fmean(known) if known else None))
    return grades


def _confidence(network: Network) -> Weights:
    """For each edge, the share of the scores that are no higher: their scale does not matter."""
    if network.scores is None or np.isnan(network.scores).all():
        return np.ones(network.edge_count)
    unscored = np.isnan(network.scores)
    ordered = np.sort(network.scores[~unscored])
    return np.where(unscored, 0.5, np.searchsorted(ordered, network.scores, "right") / len(ordered))


def _support(graph: Graph, effort: Effort) -> Weights:
    """For each edge, its confidence times the cosine of its ends' rows of confidences.

    Each node counts as its own sure partner, so the edges of a lone unscored clique get 1.
    """
    network, lists = graph.network, graph.lists
    confidence = _confidence(network)
    by_entry = confidence[lists.edge_index]
    products = 2 * confidence
    row = np.zeros(network.node_count)
    # Each edge is worked out from its end of higher degree, by walking the other end's list.
    standing = np.argsort(np.argsort(graph.degrees, kind="stable"))
    for node in np.flatnonzero(graph.degrees > 1).tolist():
        if effort.stopped:
            break
        own = slice(lists.offsets[node], lists.offsets[node + 1])
        partners = lists.neighbours[own]
        lower = standing[partners] < standing[node]
        entries, owners = graph.entries(partners[lower])
        row[partners] = by_entry[own]
        terms = by_entry[entries] * row[lists.neighbours[entries]]
        products[lists.edge_index[own][lower]] += np.bincount(owners, terms)
        row[partners] = 0
    squares = 1 + np.bincount(network.edges.ravel(), np.repeat(confidence**2, 2))
    support: Weights = confidence * products / np.sqrt(squares[network.edges].prod(axis=1))
    return support


def _edges_of(graph: Graph, group: Group) -> tuple[NDArray[np.intp], NDArray[np.bool_]]:
    """Each member's edges in turn, and whether they lead to another member."""
    nodes = np.array(group, np.int32)
    entries, _ = graph.entries(nodes)
    return graph.lists.edge_index[entries], np.isin(graph.lists.neighbours[entries], nodes)


def _cohesion(graph: Graph, support: Weights, group: Group) -> float:
    """The share of the support of the members' edges that stays inside the group."""
    edges, inside = _edges_of(graph, group)
    # bincount adds in order, and so gives the same last digit on every processor.
    outer, inner = np.bincount(inside, support[edges], minlength=2)
    return float(inner / (inner + outer))


def _distinct(ranked: list[Group]) -> Iterator[Group]:
    """Leave out each group whose overlap score with a better one is too high."""
    holders: defaultdict[int, list[int]] = defaultdict(list)
    for at, group in enumerate(ranked):
        shared = Counter(other for node in group for other in holders[node])
        if all(n * n <= MOST_OVERLAP * len(group) * len(ranked[to]) for to, n in shared.items()):
            for node in group:
                holders[node].append(at)
            yield group
