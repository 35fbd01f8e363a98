"""Which annotated gene each node of a network is."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from iterqc._enrich.annotations import Annotations, mapped
from iterqc._enrich.formats import GMT
from iterqc._model.accessions import without_prefix
from iterqc._model.network import Network


def annotated_nodes(network: Network, annotations: Annotations) -> tuple[NDArray[np.int32], int]:
    """Sorted (term, node) pairs, and how many nodes matched only by synonym or in another case."""
    genes = annotations.genes
    spellings = _spellings(network)
    exact = _index(gene.names for gene in genes)
    # Where a file gives a gene just one name, two names may be the same gene. Where it gives
    # several, two entries are two genes, and the id is better evidence than the label.
    one_name_each = annotations.source.format == GMT.name
    nodes_of: list[list[int]] = [[] for _ in genes]
    unmatched = []
    for node, names in enumerate(spellings):
        found = [exact[name] for name in names if name in exact]
        for gene in {gene for each in (found if one_name_each else found[:1]) for gene in each}:
            nodes_of[gene].append(node)
        if not found:
            unmatched.append(node)

    # A loose match must be the only one, and must not take a gene from its exact match:
    # the fly's dl and Dl are different genes.
    claimed = [bool(nodes) for nodes in nodes_of]
    loose = (
        _index(map(str.casefold, gene.names) for gene in genes),
        _index(map(str.casefold, gene.synonyms) for gene in genes),
    )
    loosely = 0
    for node in unmatched:
        candidates = (index.get(name.casefold(), ()) for index in loose for name in spellings[node])
        only = next((each[0] for each in candidates if len(each) == 1), None)
        if only is not None and not claimed[only]:
            nodes_of[only].append(node)
            loosely += 1
    return mapped(annotations.pairs, 1, nodes_of), loosely


def cut_to(network: Network, annotations: Annotations) -> Annotations:
    """Without the genes that can have no bearing on this network or on any part of it."""
    wanted = {name.casefold() for names in _spellings(network) for name in names}
    kept = np.array(
        [
            any(name.casefold() in wanted for name in gene.names + gene.synonyms)
            for gene in annotations.genes
        ],
        bool,
    )
    pairs = annotations.pairs[kept[annotations.pairs[:, 1]]]
    terms, term_positions = np.unique(pairs[:, 0], return_inverse=True)
    gene_positions = (np.cumsum(kept) - 1)[pairs[:, 1]]
    return replace(
        annotations,
        genes=tuple(annotations.genes[at] for at in np.flatnonzero(kept)),
        terms=tuple(annotations.terms[at] for at in terms),
        pairs=np.column_stack((term_positions, gene_positions)).astype(np.int32),
    )


def _spellings(network: Network) -> list[tuple[str, str, str]]:
    return [
        (node, without_prefix(node), label)
        for node, label in zip(map(str, network.ids), network.labels, strict=True)
    ]


def _index(names_by_gene: Iterable[Iterable[str]]) -> dict[str, list[int]]:
    index = defaultdict(list)
    for gene, names in enumerate(names_by_gene):
        for name in set(names):
            index[name].append(gene)
    return dict(index)
