"""Counts the terms of one group after another, at the cost of the group's own terms."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from iterqc._enrich.annotations import distinct_pairs
from iterqc._enrich.statistics import Counts


class Tally(NamedTuple):
    """The terms that some of a group have, ascending, and how many have each."""

    terms: NDArray[np.int32]
    hits: Counts


class TermIndex:
    """Made from (term, gene) pairs. It never changes, so threads may share it.

    Attributes:
        counts: By gene, the number of its terms.
    """

    def __init__(self, pairs: NDArray[np.int32], gene_count: int, term_count: int) -> None:
        self._genes, self._terms = distinct_pairs(pairs[:, ::-1]).T.copy()
        self.counts = np.bincount(self._genes, minlength=gene_count)
        self._starts: list[int] = [0, *np.cumsum(self.counts).tolist()]
        self._term_count = term_count

    def sizes(self, among: NDArray[np.bool_] | None = None) -> Counts:
        """By term, how many of these genes have it."""
        terms = self._terms if among is None else self._terms[among[self._genes]]
        return np.bincount(terms, minlength=self._term_count)

    def terms_of(self, genes: NDArray[np.integer]) -> NDArray[np.int32]:
        """Those of the first gene, then those of the second, and so on."""
        own = [self._terms[self._starts[gene] : self._starts[gene + 1]] for gene in genes.tolist()]
        return np.concatenate([self._terms[:0], *own])

    def tally(self, genes: NDArray[np.integer]) -> Tally:
        return Tally(*np.unique(self.terms_of(genes), return_counts=True))
