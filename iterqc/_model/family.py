"""Maximal groups that overlap, seen as one."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress

import numpy as np

from iterqc._model.account import counted
from iterqc._model.genes import GeneColumn
from iterqc._model.network import Network
from iterqc._model.result import NodeSet, Result
from iterqc._model.table import SHARE
from iterqc._model.wording import natural_key

FIRM = 2 / 3
"""In a long list the small groups outnumber the large, and hardly a node is in all of them."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Family:
    """A maximal group, and the later ones that have more than half of their members in it.

    Attributes:
        largest: That group. The family is named after it.
        places: Of its groups in their list, from 0.
        nodes: All that any of its groups holds.
        shares: For each of those: the share of its groups that hold it.
    """

    largest: Result
    places: Sequence[int] = field(repr=False)
    nodes: NodeSet = field(repr=False)
    shares: tuple[float, ...] = field(repr=False)

    # The field below is private.
    smallest_size: int = field(repr=False)

    @cached_property
    def core(self) -> NodeSet:
        """The firm core: the nodes that at least two thirds of its groups hold."""
        return _some(self.nodes, [share >= FIRM for share in self.shares])

    @cached_property
    def fringe(self) -> NodeSet:
        """The other nodes."""
        return _some(self.nodes, [share < FIRM for share in self.shares])


def _some(nodes: NodeSet, wanted: list[bool]) -> NodeSet:
    members, labels = (tuple(compress(each, wanted)) for each in (nodes.members, nodes.labels))
    return NodeSet(members, tuple(map(str, labels)), tuple(compress(nodes.indices, wanted)))


def groups_of(count: int, smallest: int, largest: int, noun: str = "groups") -> str:
    """Such as "1,204 groups of 18 to 32"."""
    return f"{counted(count, noun)} of {f'{smallest:,} to ' * (smallest < largest)}{largest:,}"


def extent(family: Family) -> str:
    return groups_of(len(family.places), family.smallest_size, family.largest.size)


def shares_by_node(family: Family) -> dict[int, float]:
    return dict(zip(family.nodes.indices, family.shares, strict=True))


def share_column(family: Family, network: Network) -> GeneColumn:
    """By node, with no value outside the family."""
    shares = np.full(network.node_count, np.nan)
    shares[list(family.nodes.indices)] = family.shares
    return GeneColumn(SHARE, shares)


def by_share(family: Family, part: NodeSet) -> list[str]:
    """The names of some of its nodes, those in most groups first."""
    shares = shares_by_node(family)
    pairs = zip(part.indices, part.labels, strict=True)
    return [label for _, label in sorted(pairs, key=lambda p: (-shares[p[0]], natural_key(p[1])))]
