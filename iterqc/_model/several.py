"""Several networks as one: their union, which knows the networks that hold each edge.

Here the same id is the same node. `_readers/several.py` sees to that.
"""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import compress, takewhile

import numpy as np
from numpy.typing import NDArray

from iterqc._model.adjacency import per_network
from iterqc._model.errors import InputError
from iterqc._model.glossary import LACKING, Aliases, Glossary
from iterqc._model.ids import places, sort_ids, take
from iterqc._model.layering import Layering
from iterqc._model.network import Network, Nodes


def united(parts: Sequence[Network], at_least: int) -> Network:
    """Each part is at its cut-off. The union's `uncut` is the roster of their nodes before it."""
    if not 1 <= at_least <= len(parts):
        raise InputError(
            f"A group can be dense in 1 to {len(parts)} of these networks, not in {at_least}."
        )
    everyone = roster([part.uncut or part for part in parts])
    nodes = [places(part.ids, everyone.ids) for part in parts]
    kept = np.unique(np.concatenate(nodes))
    # Ids have one order, so each part's edges stay sorted, and a stable sort only merges.
    ends = (np.searchsorted(kept, at)[part.edges] for at, part in zip(nodes, parts, strict=True))
    keys = np.concatenate([pairs[:, 0].astype(np.int64) << 32 | pairs[:, 1] for pairs in ends])
    order = np.argsort(keys, kind="stable")
    keys = keys[order]
    starts = np.flatnonzero(np.diff(keys, prepend=-1))
    marks = np.uint64(1) << np.arange(len(parts), dtype=np.uint64)
    bits = np.repeat(marks, [part.edge_count for part in parts])[order]
    bits = np.bitwise_or.reduceat(bits, starts) if len(starts) else bits
    union = Network(
        take(everyone.ids, kept),
        take(everyone.labels, kept),
        np.column_stack((keys[starts] >> 32, keys[starts] & 0xFFFFFFFF)),
        np.bitwise_count(bits).astype(np.float64),
        title_of(parts),
        node_word=everyone.node_word,
        score_name="networks",
        uncut=everyone,
        parts=tuple(parts),
        glossary=everyone.glossary,
        layering=Layering(bits, len(parts), at_least),
    )
    present(union)  # Here, where it holds up no window.
    return union


def roster(networks: Sequence[Network]) -> Network:
    """For matching names: every node of any of them. It has no edges, unless there is only one."""
    if len(networks) == 1:
        return networks[0]
    names: dict[Hashable, str] = {}
    for network in reversed(networks):
        pairs = zip(network.ids, network.labels, strict=True)
        names |= {node: label for node, label in pairs if node not in names or label != str(node)}
    ids = take(unsorted := list(names), sort_ids(unsorted))
    words = {network.node_word for network in networks} - {"nodes"}
    return Network(
        ids,
        tuple(map(names.__getitem__, ids)),
        np.empty((0, 2), np.int32),
        name=title_of(networks),
        node_word=words.pop() if len(words) == 1 else "genes" if "genes" in words else "nodes",
        glossary=_merged([network.glossary for network in networks], ids),
    )


@per_network
def present(union: Network) -> NDArray[np.bool_]:
    """By part and node: whether that network measured it, that is, has it before any cut-off."""
    if (whole := union.whole) is not None:
        return present(whole)[:, places(union.ids, whole.ids)]
    return np.array([places(union.ids, (part.uncut or part).ids) >= 0 for part in union.parts])


def edges_among(union: Network, nodes: Nodes) -> tuple[Nodes, Layering]:
    """As `Graph.within`, but in one pass over the edges, which is faster for a single group."""
    assert union.layering is not None
    place = np.full(union.node_count, -1, np.int32)
    place[nodes] = np.arange(len(nodes))
    rows = np.flatnonzero(place[union.edges[:, 0]] >= 0)
    rows = rows[place[union.edges[rows, 1]] >= 0]
    return np.sort(place[union.edges[rows]], axis=1), union.layering.of(rows)


def can_judge(measured: NDArray[np.bool_]) -> bool:
    """Whether a network measured enough members to say what became of a group: half, and three."""
    count = np.count_nonzero(measured)
    return bool(2 * count >= len(measured) and count >= min(max(len(measured), 2), 3))


def layer(union: Network, at: int) -> Network:
    """One part's edges among the union's nodes that it measured, without scores."""
    assert union.layering is not None
    own = replace(union.with_edges(union.layering.holds(at)), parts=(), layering=None)
    own = own.subnetwork(np.flatnonzero(present(union)[at]))
    return replace(
        union.parts[at], ids=own.ids, labels=own.labels, edges=own.edges, scores=None, uncut=None
    )


def short_names(names: Sequence[str]) -> list[str]:
    """Without the words that a name's kin all begin with: "293T" for "BioPlex3-293T"."""
    firsts = [re.split(r"[-_ .:]", name, maxsplit=1)[0] for name in names]
    stems = {first: _stem(list(compress(names, map(first.__eq__, firsts)))) for first in firsts}
    short = [name[len(stems[first]) :] for name, first in zip(names, firsts, strict=True)]
    return short if len(set(short)) == len(short) else list(names)


def names_of(union: Network) -> list[str]:
    """The short names of its parts."""
    return short_names([part.name for part in union.parts])


def title_of(networks: Sequence[Network]) -> str:
    names = [network.name for network in networks]
    stem, few = _stem(names).rstrip("-_ .:"), len(names) < 4
    listed = " + ".join(short_names(names)) if few else f"{len(names)} networks"
    return f"{stem} ({listed})" if stem else listed


def in_how_many(at_least: int, count: int) -> str:
    """Such as "both networks" or "at least 4 of the 8 networks"."""
    if at_least == count:
        return "both networks" if count == 2 else f"all {count} networks"
    return f"at least {at_least} of the {count} networks"


def _stem(names: Sequence[str]) -> str:
    """What is left must still read as a name: "Day 1" and "Day 2" stay whole."""
    alike = takewhile(lambda letters: len(set(letters)) == 1, zip(*names, strict=False))
    stem = re.sub(r"[^-_ .:]*\Z", "", "".join(letters[0] for letters in alike), count=1)
    rests = (name[len(stem) :] for name in names)
    return stem if names[1:] and all(len(rest) > 1 and not rest.isdigit() for rest in rests) else ""


def _merged(glossaries: Sequence[Glossary], ids: Sequence[Hashable]) -> Glossary:
    """The first that knows a node speaks for it."""
    texts = {
        name: {
            node: text for each in glossaries[::-1] for node, text in getattr(each, name).items()
        }
        for name in ("descriptions", "uniprot", "entrez")
    }
    by_files = {each.alias_files[0].sha256: each for each in glossaries[::-1] if each.alias_files}
    known = [each.aliases.among(ids) for each in by_files.values() if each.aliases]
    if len(known) > 1:
        keys, nodes, precedences = (
            np.concatenate([getattr(each, name) for each in known])
            for name in ("keys", "nodes", "precedences")
        )
        # A gene that one network lacks may be a node of another.
        kept = (nodes != LACKING) | ~np.isin(keys, keys[nodes != LACKING])
        known = [Aliases.settled(ids, keys[kept], nodes[kept], precedences[kept])]
    files = {file.sha256: file for each in glossaries for file in each.alias_files}
    return Glossary(alias_files=(*files.values(),), aliases=next(iter(known), None), **texts)
