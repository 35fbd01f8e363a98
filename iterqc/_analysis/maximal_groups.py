"""A list of maximal groups, which may be very long, and its families."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from iterqc._analysis.folding import MOST_FAMILIES, NO_FAMILY, Folding
from iterqc._model.bit_rows import Rows
from iterqc._model.family import Family, groups_of
from iterqc._model.gamma import format_gamma
from iterqc._model.graph import Graph
from iterqc._model.network import Network
from iterqc._model.result import NodeSet
from iterqc._model.table import notebook_html
from iterqc._model.wording import around
from iterqc._solver.maximal import are_groups

MOST_GROUPS = 1_000_000
MOST_MEMBERS = 50_000_000
"""Of all groups together. These two limits hold unless a count is given."""
_ENDINGS = {
    "": "",
    "count": "None that is left out is larger. ",
    "limit": "The limit was reached. ",
    "stop": "The search ended early. ",
}


@dataclass(frozen=True)
class Reach:
    """How far a list goes. It can be told without keeping the groups."""

    gamma: Fraction
    min_size: int
    include: NodeSet
    sizes: tuple[tuple[int, int], ...]
    """Each size, with the number of its groups."""
    complete_to: int
    ended_by: str = ""
    """"count", "limit", or "stop" for Stop and time limits. Empty if the list is whole."""

    @property
    def finished(self) -> bool:
        return self.ended_by in ("", "count")

    @property
    def count(self) -> int:
        return sum(count for _, count in self.sizes)

    def sentence(self, families: str = "") -> str:
        terms = f"{around(self.include.labels)} at γ = {format_gamma(self.gamma)}"
        if not self.sizes:
            early = (
                f"The search ended before any was listed. None is above {self.complete_to - 1:,}."
            )
            none = f"There is no maximal group of {self.complete_to:,} or more{terms}."
            return early if self.ended_by else none
        listed = groups_of(self.count, self.sizes[-1][0], self.sizes[0][0], "maximal groups")
        reach = f"The list is complete down to size {self.complete_to:,}."
        if self.sizes[0][0] < self.complete_to:
            reach = "There may be more of this size."
        return f"{listed}{terms}{families}. {_ENDINGS[self.ended_by]}{reach}"


@dataclass(frozen=True, eq=False, repr=False)
class MaximalGroups(Sequence[NodeSet]):
    """A sequence of `NodeSet`, largest first. None lies in a larger γ-quasi-clique."""

    # The fields below are private.
    network: Network
    reach: Reach
    batches: tuple[Rows, ...]
    folded: NDArray[np.int16] | None = None
    """`Folding.numbers`, if they are known already."""

    @property
    def gamma(self) -> Fraction:
        """γ, exactly."""
        return self.reach.gamma

    @property
    def min_size(self) -> int:
        """As it was asked for, or as it was proposed."""
        return self.reach.min_size

    @property
    def finished(self) -> bool:
        """False if Stop or a limit may have left some out that were asked for."""
        return self.reach.finished

    @property
    def complete_to(self) -> int:
        """The list has every maximal group of at least this size."""
        return self.reach.complete_to

    @cached_property
    def families(self) -> tuple[Family, ...]:
        """By their largest groups; at most 1,000, after which a group may be in none."""
        numbers, graph = self._numbers, Graph(self.network)
        order = np.argsort(numbers, kind="stable")
        starts = np.searchsorted(numbers[order], np.arange(int(numbers.max(initial=-1)) + 2))
        return tuple(self._family(places, graph) for places in np.split(order, starts)[1:-1])

    def __len__(self) -> int:
        return self._starts[-1]

    @overload
    def __getitem__(self, at: int) -> NodeSet: ...
    @overload
    def __getitem__(self, at: slice) -> Sequence[NodeSet]: ...
    def __getitem__(self, at: int | slice) -> NodeSet | Sequence[NodeSet]:
        if isinstance(at, slice):
            return [self[each] for each in range(len(self))[at]]
        at = range(len(self))[at]
        batch = bisect_right(self._starts, at) - 1
        return NodeSet.of(self.network, self.batches[batch][at - self._starts[batch]].tolist())

    def __iter__(self) -> Iterator[NodeSet]:
        return (NodeSet.of(self.network, row) for rows in self.batches for row in rows.tolist())

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, MaximalGroups)
            and self.reach == other.reach
            and np.array_equal(flat(self), flat(other))
        )

    def __hash__(self) -> int:
        return hash(self.reach)

    def __repr__(self) -> str:
        return f"<{self.reach.sentence()}>"

    def _repr_html_(self) -> str:
        return notebook_html(sentence(self))

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *accumulate(map(len, self.batches))]

    @cached_property
    def _numbers(self) -> NDArray[np.int16]:
        if self.folded is not None:
            return self.folded
        folding = Folding()
        for rows in self.batches:
            folding.add(rows)
        return folding.numbers

    def _family(self, places: NDArray[np.intp], graph: Graph) -> Family:
        cuts = np.searchsorted(places, self._starts)
        own = [
            self.batches[at][places[cuts[at] : cuts[at + 1]] - self._starts[at]]
            for at in np.flatnonzero(np.diff(cuts)).tolist()
        ]
        nodes, counts = _tally(own, self.network.node_count)
        first = own[0][0].tolist()
        largest = graph.result(first, self.gamma, len(first), self.reach.include.members)
        return Family(
            largest=replace(largest, among_rest=True),
            places=places,  # type: ignore[arg-type]
            nodes=NodeSet.of(self.network, nodes.tolist()),
            shares=tuple((counts / len(places)).tolist()),
            smallest_size=own[-1].shape[1],
        )


def _tally(batches: Sequence[Rows], node_count: int) -> tuple[NDArray[Any], NDArray[Any]]:
    """The nodes that occur, and how often. The time goes with the groups, not with the network."""
    if sum(rows.size for rows in batches) < node_count:
        return np.unique(np.concatenate(batches, axis=None), return_counts=True)
    counts = np.zeros(node_count, np.int64)
    for rows in batches:
        np.add.at(counts, rows.ravel(), 1)
    return np.flatnonzero(counts), counts[counts > 0]


def family_numbers(found: MaximalGroups) -> NDArray[np.int16]:
    return found._numbers


def flat(found: MaximalGroups) -> NDArray[Any]:
    """The members of all groups, one after the other."""
    return np.concatenate([rows.ravel() for rows in found.batches] or [np.zeros(0, np.uint16)])


def restored(
    network: Network, reach: Reach, nodes: NDArray[Any], numbers: NDArray[Any]
) -> MaximalGroups:
    """From `flat` and `family_numbers`. Raises ValueError unless they are what `reach` says."""
    sizes, ends = [size for size, _ in reach.sizes], [0, *accumulate(map(math.prod, reach.sizes))]
    founded = np.maximum.accumulate(np.append(NO_FAMILY, numbers))
    if (
        (nodes.shape, numbers.shape) != ((ends[-1],), (reach.count,))
        or {nodes.dtype.kind, numbers.dtype.kind} - {"i", "u"}
        or sizes != sorted(set(sizes), reverse=True)
        or not 1 <= reach.min_size <= min([reach.complete_to, *sizes])
        or reach.ended_by not in _ENDINGS
        or not (reach.ended_by or reach.complete_to == reach.min_size)
        or (np.diff(founded) > 1).any()
        or not NO_FAMILY <= numbers.min(initial=0) <= founded[-1] + 1 <= MOST_FAMILIES
    ):
        raise ValueError(reach)
    batches = tuple(
        nodes[start:end].reshape(-1, size)
        for size, (start, end) in zip(sizes, pairwise(ends), strict=True)
    )
    if not all(are_groups(network, rows, reach.gamma, reach.include.indices) for rows in batches):
        raise ValueError(reach)
    return MaximalGroups(network, reach, batches, numbers.astype(np.int16))


def sentence(found: MaximalGroups) -> str:
    count, apart = len(found.families), int((family_numbers(found) == NO_FAMILY).sum())
    said = found.reach.sentence(f", in {count:,} famil{'y' if count == 1 else 'ies'}")
    unfolded = f" {apart:,} groups are in none: there are {MOST_FAMILIES:,} families at most."
    return said + unfolded * bool(apart)
