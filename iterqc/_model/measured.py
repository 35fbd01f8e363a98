"""What an experiment says of each node of a network, at any cut-off."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from iterqc._model.account import counted
from iterqc._model.adjacency import per_network
from iterqc._model.errors import InputError
from iterqc._model.genes import GeneColumn
from iterqc._model.hits import Hits, Mask
from iterqc._model.ids import places
from iterqc._model.network import Network


@dataclass(frozen=True, eq=False)
class Measured:
    """Every array is by node of `network`."""

    network: Network
    hits: Hits

    @cached_property
    def rows(self) -> NDArray[np.intp]:
        """Its row of the table, or -1."""
        genes, known = self.hits.genes, _places_by_table(self.network)
        if genes.key not in known:
            known[genes.key] = places(self.network.ids, genes.ids)
        return self.hits.rows_of(known[genes.key])

    @cached_property
    def is_hit(self) -> Mask:
        return np.asarray((self.rows >= 0) & self.hits.passing[self.rows])

    @property
    def count(self) -> int:
        """The hits that are nodes."""
        return int(np.count_nonzero(self.is_hit))

    @property
    def tally(self) -> str:
        cut = any(each.min_score is not None for each in self.network.parts or [self.network])
        where = "left at this cut-off" if cut else "in the network" + "s" * bool(self.network.parts)
        return f"{counted(self.hits.count, 'hits')}, {self.count:,} {where}"

    @cached_property
    def has_non_hits(self) -> bool:
        """Whether the table tells which genes could have been hits."""
        return not self.hits.genes.only_hits and bool(((self.rows >= 0) & ~self.is_hit).any())

    @cached_property
    def background(self) -> Mask:
        """Those that could have been hits. Ask it of a whole network, not of the hits' part."""
        return self.rows >= 0 if self.has_non_hits else np.ones(len(self.rows), bool)

    @property
    def background_name(self) -> str:
        """Such as "the 2,701 measured proteins in the network"."""
        kind = "measured " * self.has_non_hits + self.network.node_word
        return f"the {counted(int(self.background.sum()), kind)} in the network"

    def column(self, name: str) -> GeneColumn:
        """By node and not by row, so that a node without a row has a missing value."""
        column, rows = self.hits.genes.table.column(name), self.rows
        if column.numbers is not None:
            return GeneColumn(column.name, np.where(rows >= 0, column.numbers[rows], np.nan))
        texts = (*column.texts, "")
        return GeneColumn(column.name, texts=tuple(map(texts.__getitem__, rows.tolist())))


def among(network: Network, hits: Hits | None) -> Network:
    """The hits and the interactions between them. None gives the whole network back."""
    whole = network.whole or network
    if hits is None:
        return whole
    chosen = Measured(whole, hits).is_hit
    if not chosen.any():
        raise InputError(_why_no_node(whole, hits))
    return whole.with_hits(hits, chosen)


def gene_counts(network: Network) -> dict[str, int] | None:
    """For JSON, if the network holds hits."""
    if (hits := network.hits) is None:
        return None
    return {"rows": len(hits.genes.table), "hits": hits.count, "matched": network.node_count}


def _why_no_node(whole: Network, hits: Hits) -> str:
    start = f"None of the {counted(hits.count, 'hits')} ({hits})"
    if whole.uncut and Measured(whole.uncut, hits).is_hit.any():
        left = "is left" if whole.parts else f"scores {whole.min_score:.15g} or more"
        return f"{start} has an interaction that {left}. Lower the cut-off, or loosen the rule."
    return f"{start} is in the network. Loosen the rule."


@per_network
def _places_by_table(network: Network) -> dict[str, NDArray[np.intp]]:
    """Each node's position among the ids that a table was matched to. Filled on demand."""
    return {}
