"""A group, and other sets of nodes."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Self

from iterqc._model.adjacency import Fingerprint
from iterqc._model.gamma import format_gamma, partners_needed
from iterqc._model.network import Network
from iterqc._model.table import Table, notebook_html
from iterqc._model.trace import Trace
from iterqc._model.wording import natural_key


@dataclass(frozen=True)
class NodeSet:
    """Some nodes. It has a length, and iterates over their ids.

    Attributes:
        members: Their ids, in the order of `Network.ids`.
        labels: Their display names.
        indices: Their positions in `Network.ids`.
    """

    members: tuple[Hashable, ...] = ()
    labels: tuple[str, ...] = field(default=(), repr=False)
    indices: tuple[int, ...] = field(default=(), repr=False)

    @classmethod
    def of(cls, network: Network, nodes: Iterable[int]) -> Self:
        indices = tuple(sorted(map(int, nodes)))
        ids = tuple(network.ids[v] for v in indices)
        return cls(ids, tuple(network.labels[v] for v in indices), indices)

    @property
    def size(self) -> int:
        """The number of members."""
        return len(self.indices)

    def __len__(self) -> int:
        return len(self.indices)

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self.members)


@dataclass(frozen=True, kw_only=True)
class Result:
    """The largest γ-quasi-clique found, checked against the definition.

    Attributes:
        members: The members' ids, in the order of `Network.ids`.
        labels: Their display names, in the same order.
        indices: Their positions in `Network.ids`.
        partners: How many other members each of them touches; of several networks, in any.
        upper_bound: No γ-quasi-clique is larger.
        gamma: γ, exactly.
        include: The ids that the group had to hold. The bound is on such groups only.
        iterations: The paper's (kᵢ, sᵢ) for each finished iteration.
        seconds: The time that solving took.
    """

    members: tuple[Hashable, ...]
    labels: tuple[str, ...] = field(repr=False)
    indices: tuple[int, ...] = field(repr=False)
    partners: tuple[int, ...] = field(repr=False)
    upper_bound: int
    gamma: Fraction
    include: tuple[Hashable, ...] = ()
    iterations: tuple[tuple[int, int], ...] = field(default=(), repr=False)
    seconds: float = field(default=0.0, compare=False)

    # The fields below are private.
    searched: Fingerprint | None = field(default=None, repr=False, compare=False)
    """Of the network that it was found in."""
    among_rest: bool = field(default=False, repr=False, compare=False)
    """Whether the bound holds for only a part of that network, as for a second module."""
    branches: int = field(default=0, repr=False, compare=False)
    """Of the search that has just returned it. Only a trace stores them."""
    trace: Trace | None = field(default=None, repr=False, compare=False)
    fewest: tuple[int, ...] = field(default=(), repr=False, compare=False)
    """Of several networks, for each: the partners of the member that has fewest there."""
    at_least: int = field(default=1, repr=False, compare=False)
    """In how many of them a group had to be dense."""

    @property
    def size(self) -> int:
        """The number of members."""
        return len(self.members)

    @property
    def proven(self) -> bool:
        """Whether it is certain that no group is larger."""
        return self.size == self.upper_bound

    @property
    def dense(self) -> tuple[bool, ...]:
        """For each of `Network.parts`, if there are any: whether it is a γ-quasi-clique there."""
        needed = partners_needed(self.gamma, self.size)
        return tuple(self.size > 0 and fewest >= needed for fewest in self.fewest)

    def _repr_html_(self) -> str:
        ranked = best_connected(self)
        rows = [(self.labels[at], str(self.members[at]), self.partners[at]) for at in ranked]
        return notebook_html(
            f"A group of {self.size:,} at γ = {format_gamma(self.gamma)}: {proof_of(self)}.",
            Table("Members", ["Name", "Id", "Partners in the group"], rows),
        )


def meets(group: Result, gamma: Fraction) -> bool:
    """Whether it is a quasi-clique at this γ too; of several networks, in enough of them."""
    fewest = sorted(group.fewest or [min(group.partners, default=0)])[-group.at_least]
    return fewest >= partners_needed(gamma, group.size)


def proof_of(group: Result) -> str:
    return "proven" if group.proven else f"not proven, at most {group.upper_bound:,}"


def best_connected(group: Result) -> list[int]:
    """Places in the group's tuples, those with most partners in the group first."""
    return sorted(
        range(group.size), key=lambda at: (-group.partners[at], natural_key(group.labels[at]))
    )


def leading_names(group: Result) -> list[str]:
    return [group.labels[at] for at in best_connected(group)]
