"""Which annotated gene each node of a network is."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from iterqc._enrich.annotations import Annotations, Gene, mapped
from iterqc._enrich.formats import GMT
from iterqc._model.accessions import without_prefix
from iterqc._model.glossary import LACKING
from iterqc._model.names import meanings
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

    placed = {node for nodes in nodes_of for node in nodes}
    aliased = {gene: node for gene, node in _by_alias(network, genes).items() if not nodes_of[gene]}
    for gene, node in aliased.items():
        if one_name_each or node not in placed:
            nodes_of[gene].append(node)
    return mapped(annotations.pairs, 1, nodes_of), loosely + len({*aliased.values()} - placed)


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
    kept[list(_by_alias(network, annotations.genes))] = True
    pairs = annotations.pairs[kept[annotations.pairs[:, 1]]]
    terms, term_positions = np.unique(pairs[:, 0], return_inverse=True)
    gene_positions = (np.cumsum(kept) - 1)[pairs[:, 1]]
    return replace(
        annotations,
        genes=tuple(annotations.genes[at] for at in np.flatnonzero(kept)),
        terms=tuple(annotations.terms[at] for at in terms),
        pairs=np.column_stack((term_positions, gene_positions)).astype(np.int32),
    )


def _by_alias(network: Network, genes: Sequence[Gene]) -> dict[int, int]:
    """The node of each gene that has no node's own name, if its names are aliases of just one."""
    if network.glossary.aliases is None:
        return {}
    source = network.uncut or network
    meant = meanings(source)
    own = {name.casefold() for names in _spellings(source) for name in names}
    place = {node: at for at, node in enumerate(network.ids)}
    found = {}
    for at, gene in enumerate(genes):
        if own.isdisjoint(map(str.casefold, gene.names)):
            sure = {nodes[0] for nodes in map(meant, gene.names) if len(nodes) == 1}
            if len(sure) == 1 and (node := sure.pop()) != LACKING and source.ids[node] in place:
                found[at] = place[source.ids[node]]
    return found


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
