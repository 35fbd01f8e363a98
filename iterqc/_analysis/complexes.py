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
from itertools import chain, pairwise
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
from iterqc._native.modules import ffi, lib
from iterqc._solver.problem import Effort

if TYPE_CHECKING:
    from iterqc._analysis.modules import Modules

WORK_PER_CANDIDATE = SECOND // 4
MOST_OVERLAP = Fraction(3, 5)
_LEAST_COHESION = 0.15
_LEVELS = 20
_GROUPS_AT_A_TIME = 256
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
    shared, least = _shared(graph, effort), max(min_size, 2)
    support, usable = _support(network, shared), _usable(shared, gamma, least)
    bounds: dict[Group, int] = {}
    finished = True
    levels = [usable & (support >= level / _LEVELS) for level in reversed(range(_LEVELS))]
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
    around = zip(bounds, _edges_of(graph, list(bounds)), strict=True)
    cohesion = {group: _cohesion(support, *edges) for group, edges in around}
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
    return _grades(graph, _support(network, _shared(graph, Effort())), found.groups)


def _grades(graph: Graph, support: Weights, groups: Sequence[Result]) -> list[Grade]:
    scores, confidence, grades = graph.network.scores, _confidence(graph.network), []
    for edges, inside in _edges_of(graph, [group.indices for group in groups]):
        known = [] if scores is None else scores[edges[inside]].tolist()
        known = list(filter(math.isfinite, known))
        cohesion, sure = _cohesion(support, edges, inside), confidence[edges[inside]].tolist()
        grades.append(Grade(cohesion, fmean(sure or [0]), fmean(known) if known else None))
    return grades


def _confidence(network: Network) -> Weights:
    """For each edge, the share of the scores that are no higher: their scale does not matter."""
    if network.scores is None or np.isnan(network.scores).all():
        return np.ones(network.edge_count)
    unscored = np.isnan(network.scores)
    ordered = np.sort(network.scores[~unscored])
    return np.where(unscored, 0.5, np.searchsorted(ordered, network.scores, "right") / len(ordered))


def _shared(graph: Graph, effort: Effort) -> Weights:
    """For each edge, the sum over its triangles of the other two edges' confidences, multiplied."""
    network, lists = graph.network, graph.lists
    arrays = (
        ffi.from_buffer("int64_t[]", lists.offsets),
        ffi.from_buffer("int32_t[]", lists.neighbours),
        ffi.from_buffer("int64_t[]", lists.edge_index),
        ffi.from_buffer("double[]", _confidence(network)[lists.edge_index]),
    )
    weighted, shared = ffi.new("iqm_lists *", arrays), np.zeros(network.edge_count)
    row, sums = ffi.new("double[]", network.node_count), ffi.from_buffer("double[]", shared)
    for node in range(network.node_count):
        if effort.stopped:
            break
        lib.iqm_sum_shared(weighted, node, row, sums)
    return shared


def _usable(shared: Weights, gamma: Fraction, min_size: int) -> NDArray[np.bool_]:
    """For each edge, whether it can lie inside a group.

    In a group of s where each has d partners, the ends of an edge share at least 2d − s members.
    Above γ = 2/3 that is positive for every s from 3 on, so the edge is in a triangle.
    """
    return (shared > 0) | (gamma <= Fraction(2, 3) or min_size < 3)


def _support(network: Network, shared: Weights) -> Weights:
    """For each edge, its confidence times the cosine of its ends' rows of confidences.

    Each node counts as its own sure partner, so the edges of a lone unscored clique get 1.
    """
    confidence = _confidence(network)
    products = 2 * confidence + shared
    squares = 1 + np.bincount(network.edges.ravel(), np.repeat(confidence**2, 2))
    support: Weights = confidence * products / np.sqrt(squares[network.edges].prod(axis=1))
    return support


def _edges_of(
    graph: Graph, groups: Sequence[Group]
) -> Iterator[tuple[NDArray[np.intp], NDArray[np.bool_]]]:
    """For each group: each member's edges in turn, and whether they lead to another member."""
    member = np.zeros(graph.network.node_count, bool)
    for first in range(0, len(groups), _GROUPS_AT_A_TIME):
        some = groups[first : first + _GROUPS_AT_A_TIME]
        nodes = np.fromiter(chain.from_iterable(some), np.int32)
        entries, owners = graph.entries(nodes)
        edges, others = graph.lists.edge_index[entries], graph.lists.neighbours[entries]
        starts = np.cumsum([0, *map(len, some)])
        for own, span in zip(
            pairwise(starts.tolist()), pairwise(owners.searchsorted(starts).tolist()), strict=True
        ):
            members = nodes[slice(*own)]
            member.put(members, True)
            yield edges[slice(*span)], member.take(others[slice(*span)])
            member.put(members, False)


def _cohesion(support: Weights, edges: NDArray[np.intp], inside: NDArray[np.bool_]) -> float:
    """The share of the support of the members' edges that stays inside the group."""
    # bincount adds in order, and so gives the same last digit on every processor.
    outer, inner = np.bincount(inside, support[edges], minlength=2).tolist()
    return float(inner / (inner + outer))


def _distinct(ranked: list[Group]) -> Iterator[Group]:
    """Leave out each group whose overlap score with a better one is too high."""
    holders: defaultdict[int, list[int]] = defaultdict(list)
    most, whole = MOST_OVERLAP.as_integer_ratio()
    for at, group in enumerate(ranked):
        shared = Counter(other for node in group for other in holders[node])
        if all(n * n * whole <= most * len(group) * len(ranked[to]) for to, n in shared.items()):
            for node in group:
                holders[node].append(at)
            yield group
