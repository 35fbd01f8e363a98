"""Tests a group against every term."""

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from operator import attrgetter
from threading import Event, Lock
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from iterqc._enrich.annotations import Annotations, Concept
from iterqc._enrich.matching import annotated_nodes
from iterqc._enrich.reading import read_annotations
from iterqc._enrich.statistics import Counts, Reals, benjamini_hochberg, log_tail
from iterqc._enrich.term_index import TermIndex
from iterqc._model.account import Source, counted
from iterqc._model.atomic import PathLike
from iterqc._model.errors import InputError
from iterqc._model.measured import Measured
from iterqc._model.names import explain, find
from iterqc._model.network import Network, Nodes
from iterqc._model.progress import Progress
from iterqc._model.result import Result
from iterqc._model.table import Table
from iterqc._model.wording import in_order
from iterqc._readers.any_network import NetworkLike, as_network
from iterqc._readers.genes.columns import spread
from iterqc._readers.genes.doubts import other_organism

SIGNIFICANT = 0.05
_SPELT_ALIKE = "Names that are spelt alike were matched, so the terms may not apply."

_MATCHING = Lock()
"""Threads that ask at once wait for one matching, and do not each make their own."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Term:
    """One term's test.

    Attributes:
        id: As the annotation file has it.
        name: Likewise.
        category: Likewise; may be empty.
        hits: How many of the group have the term.
        term_size: How many of the background have it.
        fold: Its share of the group, divided by its share of the background.
        p: The one-sided hypergeometric p-value.
        fdr: The same after Benjamini–Hochberg correction over all terms.
        members: The ids of the hits.
        labels: Their display names.
        indices: Their positions in `Network.ids`.
    """

    id: str
    name: str
    category: str
    hits: int
    term_size: int
    fold: float
    p: float
    fdr: float
    members: tuple[Hashable, ...] = field(repr=False)
    labels: tuple[str, ...] = field(repr=False)
    indices: tuple[int, ...] = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class Enrichment:
    """Every term that the background has, smallest p first.

    Attributes:
        terms: The tests.
        group_size: How many members were found in the network.
        matched: How many of those have an annotation. Only they are tested.
        background: How many of the network's nodes have an annotation. If it holds only hits:
            how many of the whole network's measured nodes do.
        unknown: The names given that are not in the network, or fit several nodes.
        unannotated: The labels of the members without an annotation.
        source: The annotation file.
        ontology: The OBO file, if any.
        notes: What is good to know.
        warnings: What may be wrong.
        background_name: The background, in words.
    """

    terms: tuple[Term, ...] = field(repr=False)
    group_size: int
    matched: int
    background: int
    unknown: tuple[str, ...] = ()
    unannotated: tuple[str, ...] = field(default=(), repr=False)
    source: Source = field(repr=False)
    ontology: Source | None = field(default=None, repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)
    warnings: tuple[str, ...] = field(default=(), repr=False)
    background_name: str = field(default="", repr=False)

    def _repr_html_(self) -> str:
        return terms_table([term for term in self.terms if term.hits])._repr_html_()


def terms_table(terms: Sequence[Term]) -> Table:
    return Table(
        "Enrichment",
        ["Term", "Id", "Category", "Hits", "Term size", "Fold", "p", "FDR", "Members"],
        [
            (
                *(term.name, term.id, term.category, term.hits, term.term_size),
                *(round(term.fold, 2), term.p, term.fdr, ", ".join(in_order(term.labels))),
            )
            for term in terms
        ],
        [term.indices for term in terms],
    )


def enrich(
    network: NetworkLike,
    members: Result | Iterable[Hashable],
    annotations: PathLike,
    *,
    obo: PathLike | None = None,
    stop: Event | None = None,
) -> Enrichment:
    """Find the terms that a group has more often than the network's annotated genes do.

    Args:
        members: A result, or ids or display names. Unknown names are reported, not refused.
        annotations: A GMT file, a GAF file, SGD's slim mapping or STRING's enrichment terms.
        obo: An ontology, which names the terms and adds the broader terms that they imply.

    Raises:
        Cancelled: `stop` was set.
    """
    read = read_annotations(annotations, obo, Progress(stop=stop))
    return Background(as_network(network), read).test_names(members)


class TermScores(NamedTuple):
    """The tests of the terms that some of a group have. Smallest p first, then by id."""

    members: Nodes
    """Those that are in the background."""
    terms: NDArray[np.int32]
    hits: Counts
    sizes: Counts
    log_p: Reals
    fdr: Reals


class Background:
    """The annotated genes that a group is tested against. It serves many groups, on any thread.

    They are the network's own, unless it holds only hits. Those are tested against the genes that
    could have been hits. Nodes are always positions in `network`.

    Attributes:
        name: Such as "the 2,701 measured and annotated proteins in the whole network".
        warnings: Those of the annotations, and whether they seem to be another organism's.
    """

    def __init__(self, network: Network, annotations: Annotations) -> None:
        self.network, self.annotations = network, annotations
        whole = network.whole or network
        with _MATCHING:
            self._index, self._loosely, self._by_id = _matched(whole, annotations)
        eligible, kind = self._index.counts > 0, f"annotated {network.node_word}"
        if not eligible.any():
            raise InputError(_mismatch(network, annotations))
        self.warnings = annotations.warnings
        # Spelling alone can mislead, as with a network of ribosomal proteins. Most then match.
        if 2 * eligible.sum() < len(eligible):
            self.warnings += _doubt_organism(whole.uncut or whole, annotations)
        self._in_whole = np.arange(network.node_count)
        if network.hits is not None:
            measured = Measured(whole, network.hits)
            eligible &= measured.background
            kind = "measured and " * measured.has_non_hits + kind
            self._in_whole = np.flatnonzero(measured.is_hit)
        self.size = int(eligible.sum())
        if not self.size:
            raise InputError(f"“{annotations.source.name}” has none of the measured genes.")
        self._annotated = eligible[self._in_whole]
        self._sizes = self._index.sizes(eligible)
        self.term_count = int(np.count_nonzero(self._sizes))
        self.name = f"the {counted(self.size, kind)} in the {'whole ' * bool(network.whole)}network"

    def test_names(self, members: Result | Iterable[Hashable]) -> Enrichment:
        if isinstance(members, Result):
            members = members.members
        names = [members] if isinstance(members, str) else members
        found = {name: find(self.network, name) for name in names}
        nodes = [each[0] for each in found.values() if len(each) == 1]
        unknown = [name for name, each in found.items() if len(each) != 1]
        if not nodes:
            why = f" {explain(self.network, unknown[0])}" if unknown else ""
            raise InputError(f"No member of the group was found in the network.{why}")
        return self.test(nodes, tuple(map(str, unknown)))

    def test(self, nodes: Sequence[int], unknown: tuple[str, ...] = ()) -> Enrichment:
        network, annotations = self.network, self.annotations
        group = np.unique(np.array(nodes, np.int32))
        bare = group[~self._annotated[group]].tolist()
        notes = list(annotations.notes)
        if self._loosely:
            notes.append(
                f"{counted(self._loosely, network.node_word)} matched by a synonym, "
                "or in other upper and lower case."
            )
        return Enrichment(
            terms=tuple(self._all_terms(nodes)),
            group_size=len(group),
            matched=len(group) - len(bare),
            background=self.size,
            background_name=self.name,
            unknown=unknown,
            unannotated=tuple(network.labels[node] for node in bare),
            source=annotations.source,
            ontology=annotations.ontology,
            notes=tuple(notes),
            warnings=self.warnings,
        )

    def scores(self, nodes: Sequence[int]) -> TermScores:
        members = np.unique(np.array(nodes, np.int32))
        members = members[self._annotated[members]]
        terms, hits = self._index.tally(self._in_whole[members])
        log_p = log_tail(hits, self._sizes[terms], len(members), self.size)
        order = np.argsort(log_p, kind="stable")
        terms, hits, log_p = terms[order], hits[order], log_p[order]
        fdr = benjamini_hochberg(np.exp(log_p), self.term_count)
        return TermScores(members, terms, hits, self._sizes[terms], log_p, fdr)

    def concept(self, term: int) -> Concept:
        """For one of `TermScores.terms`."""
        return self.annotations.terms[self._by_id[term]]

    def terms(self, scores: TermScores, rows: Iterable[int]) -> Iterator[Term]:
        """These rows of `scores`, in full."""
        genes = self._in_whole[scores.members]
        held = self._index.terms_of(genes)
        holders = np.repeat(scores.members, self._index.counts[genes])
        order = np.argsort(held, kind="stable")
        starts, holders = np.searchsorted(held[order], scores.terms), holders[order]
        for row in rows:
            indices = tuple(holders[starts[row] : starts[row] + scores.hits[row]].tolist())
            p, fdr = math.exp(scores.log_p[row]), float(scores.fdr[row])
            yield self._term(int(scores.terms[row]), indices, len(scores.members), p, fdr)

    def _all_terms(self, nodes: Sequence[int]) -> list[Term]:
        """Smallest p first, and by id where p is the same."""
        scores = self.scores(nodes)
        found = list(self.terms(scores, range(len(scores.terms))))
        missed = np.setdiff1d(np.flatnonzero(self._sizes), scores.terms).tolist()
        certain = found[(unlikely := int(np.count_nonzero(scores.log_p))) :]
        certain += [self._term(term, (), 1, 1.0, 1.0) for term in missed]
        return found[:unlikely] + sorted(certain, key=attrgetter("id", "name", "category"))

    def _term(self, term: int, indices: tuple[int, ...], drawn: int, p: float, fdr: float) -> Term:
        size = int(self._sizes[term])
        return Term(
            **self.concept(term)._asdict(),
            hits=len(indices),
            term_size=size,
            fold=len(indices) * self.size / (drawn * size),
            p=p,
            fdr=fdr,
            members=tuple(self.network.ids[node] for node in indices),
            labels=tuple(self.network.labels[node] for node in indices),
            indices=indices,
        )


@lru_cache(maxsize=2)
def background_of(network: Network, annotations: Annotations) -> Background:
    """One group after another is tested against the same background."""
    return Background(network, annotations)


@lru_cache(maxsize=2)
def _matched(whole: Network, annotations: Annotations) -> tuple[TermIndex, int, list[int]]:
    """Matching is slow, and the same for every choice of hits.

    The index numbers the terms in the order of their ids. The list leads back to `annotations`.
    """
    pairs, loosely = annotated_nodes(whole, annotations)
    by_id = sorted(range(len(annotations.terms)), key=annotations.terms.__getitem__)
    renumbered = np.column_stack((np.argsort(by_id)[pairs[:, 0]], pairs[:, 1]))
    return TermIndex(renumbered.astype(np.int32), whole.node_count, len(by_id)), loosely, by_id


def _doubt_organism(network: Network, annotations: Annotations) -> tuple[str, ...]:
    if any(warning.endswith(_SPELT_ALIKE) for warning in annotations.warnings):
        return ()
    genes = (annotations.genes[at] for at in spread(len(annotations.genes)))
    other = other_organism([gene.names[-1] for gene in genes if gene.names], network)
    return (f"“{annotations.source.name}”: {other} {_SPELT_ALIKE}",) if other else ()


def _mismatch(network: Network, annotations: Annotations) -> str:
    ours = ", ".join(network.labels[at] for at in range(min(3, network.node_count)))
    theirs = ", ".join(gene.names[-1] for gene in annotations.genes[:3] if gene.names)
    return (
        f"No name in the network ({ours}, …) is in “{annotations.source.name}”"
        + (f" ({theirs}, …)" if theirs else "")
        + ". Are they of the same organism, and the same kind of name?"
    )
