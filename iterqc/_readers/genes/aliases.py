"""Ties the genes of an alias file to the nodes of a network."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from iterqc._model.accessions import plain, without_prefix
from iterqc._model.errors import InputError
from iterqc._model.glossary import LACKING, Aliases, Keys, Precedence, keys_of
from iterqc._model.names import aliases_of
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._readers.genes.alias_files import Claims, read_claims
from iterqc._readers.genes.grid import top_of
from iterqc._readers.rows import open_table
from iterqc._readers.tables.string_names import beside
from iterqc._readers.wording import quoted
from iterqc._stringdb.catalogue import Part, common_proteome, kept_folder

Indices = NDArray[np.intp]


def with_aliases(source: Network, path: Path, progress: Progress) -> Network:
    """The network before any cut-off, with these aliases besides those that it has."""
    glossary = source.glossary
    with open_table(path, progress) as file:
        origin = file.source("Aliases")
        if any(each.sha256 == origin.sha256 for each in glossary.alias_files):
            return source
        known = aliases_of(source) or _own_names(source)
        for sheet in file.sheets:
            claims = read_claims(sheet, top_of(sheet))
            progress.tick()
            if len(links := _links(claims, source, known)):
                break
        else:
            raise InputError(_why_none(claims, source))
    uniprot, entrez = (_by_id(each, links, source) for each in (claims.uniprot, claims.entrez))
    arrays = _joined(claims, links, known)
    del claims
    progress.tick()
    glossary = replace(
        glossary,
        aliases=Aliases.settled(source.ids, *arrays),
        alias_files=(*glossary.alias_files, origin),
        uniprot={**uniprot, **glossary.uniprot},
        entrez={**entrez, **glossary.entrez},
    )
    return replace(source, glossary=glossary)


def aliases_at_hand(source: Network, folder: Path | None) -> Path | None:
    """STRING's aliases for this network, if they lie in its folder or are kept."""
    if (proteome := common_proteome(source)) is None:
        return None
    name = source.source.name if source.source else "network"
    places = filter(None, (folder, kept_folder()))
    return next((file for at in places for file in beside(at / name, proteome, Part.ALIASES)), None)


def _own_names(source: Network) -> Aliases:
    """So that no alias takes a node's own name, even in a part of the network that lacks it."""
    ids = list(map(str, source.ids))
    spellings = [ids, list(source.labels), list(map(without_prefix, ids)), list(map(plain, ids))]
    keys = np.concatenate([keys_of(names) for names in spellings])
    nodes = np.tile(np.arange(len(ids), dtype=np.int32), len(spellings))
    return Aliases.settled(source.ids, keys, nodes, np.full(len(keys), Precedence.OWN, np.uint8))


def _links(claims: Claims, source: Network, known: Aliases) -> Indices:
    """Rows of a gene and its node. Weaker evidence ties only those that are both still free."""
    exact: dict[str, list[int]] = {}
    for at, spellings in enumerate(zip(map(str, source.ids), source.labels, strict=True)):
        for name in set(spellings):
            exact.setdefault(name, []).append(at)
    pairs = [(gene, node) for gene, name in claims.titles for node in exact.get(name, ())]
    links = np.array(pairs, np.intp).reshape(-1, 2)
    official, synonym = Precedence.OFFICIAL, Precedence.SYNONYM
    for theirs, ours in (
        (official, Precedence.OWN),
        (official, official),
        (synonym, Precedence.OWN),
    ):
        free = (known.precedences == ours) & (known.nodes != LACKING)
        free &= ~np.isin(known.nodes, links[:, 1])
        if not free.any():
            continue
        entries = np.flatnonzero(
            (claims.precedences == theirs) & ~np.isin(claims.genes, links[:, 0])
        )
        which, where = _equal(claims.keys[entries], known.keys[free])
        entries, nodes = entries[which], known.nodes[free][where]
        if theirs == synonym:
            alone = _of_one_gene(claims, claims.keys[entries])
            entries, nodes = entries[alone], nodes[alone]
        links = np.concatenate([links, np.column_stack((claims.genes[entries], nodes))])
    return np.unique(links, axis=0)


def _equal(wanted: NDArray[np.integer], ascending: NDArray[np.integer]) -> tuple[Indices, Indices]:
    """The places in the one and in the other, of every pair of equal values."""
    if not len(ascending):
        return np.empty(0, np.intp), np.empty(0, np.intp)
    starts = np.searchsorted(ascending, wanted)
    which = np.flatnonzero(ascending.take(starts, mode="clip") == wanted)
    starts = starts[which]
    counts = np.searchsorted(ascending, wanted[which], "right") - starts
    steps = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    return np.repeat(which, counts), np.repeat(starts, counts) + steps


def _of_one_gene(claims: Claims, keys: Keys) -> NDArray[np.bool_]:
    concerned = np.isin(claims.keys, keys)
    pairs = np.unique(np.column_stack((claims.keys[concerned], claims.genes[concerned])), axis=0)
    distinct, genes = np.unique(pairs[:, 0], return_counts=True)
    return np.isin(keys, distinct[genes == 1])


def _joined(
    claims: Claims, links: Indices, known: Aliases
) -> tuple[Keys, NDArray[np.int32], NDArray[np.uint8]]:
    """The old claims and the new, by node. A gene with several nodes gives its names to each."""
    node_of = np.full(int(claims.genes.max()) + 1, LACKING, np.int32)
    node_of[links[:, 0]] = links[:, 1]
    further = links[node_of[links[:, 0]] != links[:, 1]]
    entries = np.flatnonzero(np.isin(claims.genes, further[:, 0]))
    which, where = _equal(claims.genes[entries], further[:, 0])
    again, nodes = entries[which], node_of[claims.genes]
    # That one file could not place a gene does not make the other's placing of it doubtful.
    old = _unopposed(
        known.keys, known.nodes, known.precedences, claims.keys, nodes, claims.precedences
    )
    new = _unopposed(
        claims.keys, nodes, claims.precedences, known.keys, known.nodes, known.precedences
    )
    return (
        np.concatenate([known.keys[old], claims.keys[new], claims.keys[again]]),
        np.concatenate([known.nodes[old], nodes[new], further[where, 1].astype(np.int32)]),
        np.concatenate(
            [known.precedences[old], claims.precedences[new], claims.precedences[again]]
        ),
    )


def _unopposed(
    keys: Keys,
    nodes: NDArray[np.int32],
    precedences: NDArray[np.uint8],
    other_keys: Keys,
    other_nodes: NDArray[np.int32],
    other_precedences: NDArray[np.uint8],
) -> NDArray[np.bool_]:
    """All claims but those of a lacking gene on an official name that the others give a node."""
    kept = np.ones(len(keys), bool)
    lacking = np.flatnonzero((nodes == LACKING) & (precedences == Precedence.OFFICIAL))
    if len(lacking):
        placed = other_keys[(other_nodes != LACKING) & (other_precedences == Precedence.OFFICIAL)]
        kept[lacking] = ~np.isin(keys[lacking], placed)
    return kept


def _by_id(by_gene: Mapping[int, str], links: Indices, source: Network) -> dict[Hashable, str]:
    return {source.ids[node]: by_gene[gene] for gene, node in links.tolist() if gene in by_gene}


def _why_none(claims: Claims, source: Network) -> str:
    if not claims.titles:
        return (
            "It has no aliases in it. Choose STRING's protein.aliases file, or a table with one "
            "gene a row and its names in the columns, such as HGNC's."
        )
    theirs, ours = claims.titles[0][1], source.labels[source.node_count // 2]
    return (
        f"None of its genes is in the network: it has names such as {quoted(theirs)}, and the "
        f"network has {quoted(ours)}. Choose aliases of the network's organism that hold its names."
    )
