"""Which node of one network is which of another."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, count
from typing import Any

import numpy as np

from iterqc._model.account import counted
from iterqc._model.adjacency import fingerprint
from iterqc._model.errors import InputError
from iterqc._model.glossary import LACKING, Glossary
from iterqc._model.layering import MOST_NETWORKS
from iterqc._model.names import meanings
from iterqc._model.network import Network, assemble
from iterqc._model.several import roster
from iterqc._model.simplify import Batch
from iterqc._readers.genes.doubts import other_organism, own_names, why_apart
from iterqc._readers.wording import quoted

_FEW = 0.05
"""Of the smaller network's nodes."""

Pairs = Iterable[tuple[int, int]]


def joined(earlier: Sequence[Network], added: Iterable[Network]) -> list[Network]:
    """`earlier`, and then each of `added` with a number, a name of its own, and their ids.

    All are before any cut-off. Refuses a network that has no node in common with those before it.
    """
    networks, known = list(earlier), roster(earlier) if earlier else None
    for network in added:
        if len(networks) == MOST_NETWORKS:
            raise InputError(f"A study can hold {MOST_NETWORKS} networks at most.")
        number = networks[-1].number + 1 if networks else 0
        name = free_name(network.name or f"Network {number + 1}", networks)
        network = replace(network, number=number, name=name)
        if known is not None:
            others = "the networks before it" if networks[1:] else quoted(known.name)
            network = _matched(network, known, others)
        if twin := next((each for each in networks if _is_same(each, network)), None):
            said = f"It has the same interactions as {quoted(twin.name)}, so those count twice."
            warnings = said, *network.account.warnings
            network = replace(network, account=replace(network.account, warnings=warnings))
        networks.append(network)
        known = network if known is None else roster([known, network])
    return networks


def free_name(name: str, others: Sequence[Network]) -> str:
    taken = {other.name for other in others}
    return next(
        way for way in chain([name], (f"{name} ({n})" for n in count(2))) if way not in taken
    )


def _is_same(one: Network, other: Network) -> bool:
    """Two matrices may have every pair, and differ only in their scores."""
    ours, theirs = (np.zeros(0) if each.scores is None else each.scores for each in (one, other))
    alike = fingerprint(one) == fingerprint(other) and one.ids == other.ids
    return alike and np.array_equal(ours, theirs, equal_nan=True)


def _matched(new: Network, known: Network, others: str) -> Network:
    """Each node gets at most one partner, by the best evidence that names just one."""
    partners: dict[int, int] = {}
    tally = {}
    for way, pairs in _evidence(new, known):
        taken = set(partners.values())
        free = {(ours, theirs) for ours, theirs in pairs if ours not in partners}
        free = {pair for pair in free if pair[1] not in taken}
        claims = Counter(ours for ours, _ in free), Counter(theirs for _, theirs in free)
        sure = {ours: theirs for ours, theirs in free if claims[0][ours] == claims[1][theirs] == 1}
        partners |= sure
        tally[way] = len(sure)
        if len(partners) == min(new.node_count, known.node_count):
            break
    if not partners:
        raise InputError(
            f"{quoted(new.name)} has no node in common with {others}: {why_apart(new, known)}"
        )
    ways = ", ".join(f"{found:,} by {way}" for way, found in tally.items() if found)
    of_all = f"{len(partners):,} of its {counted(new.node_count, new.node_word)}"
    warnings = []
    if other := other_organism(own_names(new), known):
        warnings.append(f"{other} Names that are spelt alike were matched all the same.")
    elif len(partners) < _FEW * min(new.node_count, known.node_count):
        warnings.append(f"Only {of_all} are in {others}: {why_apart(new, known)}")
    account = replace(
        new.account,
        notes=(*new.account.notes, f"{of_all} are in {others}: {ways}."),
        warnings=(*warnings, *new.account.warnings),
    )
    return replace(_with_ids(new, known, partners), account=account)


def _evidence(new: Network, known: Network) -> Iterator[tuple[str, Pairs]]:
    """The best first, as pairs of a position in `new` and one in `known`."""
    ours, theirs = list(map(str, new.ids)), list(map(str, known.ids))
    by_id = list(_equal(ours, theirs))
    # Two databases may give one number to different genes, which only the names can tell.
    agree = [
        new.labels[a].casefold() == known.labels[b].casefold()
        for a, b in by_id
        if new.labels[a] != ours[a] and known.labels[b] != theirs[b]
    ]
    numbered = all(ours[at].isdigit() for at, _ in by_id)
    if numbered and 2 * sum(agree) < len(agree):
        ours, theirs = list(new.labels), list(known.labels)
    else:
        yield "id", by_id
    own, other = (ours, new.labels), (theirs, known.labels)
    yield "name", (pair for a in own for b in other for pair in _equal(a, b))
    forth = _meant(own, meanings(known))
    back = ((a, b) for b, a in _meant(other, meanings(new)))
    yield "alias or another spelling", chain(forth, back)


def _equal(ours: Sequence[str], theirs: Sequence[str]) -> Iterator[tuple[int, int]]:
    index: dict[str, list[int]] = {}
    for at, name in enumerate(theirs):
        index.setdefault(name, []).append(at)
    return ((at, other) for at, name in enumerate(ours) for other in index.get(name, ()))


def _meant(
    spellings: Iterable[Sequence[str]], meant: Callable[[str], list[int]]
) -> Iterator[tuple[int, int]]:
    for names in spellings:
        for at, name in enumerate(names):
            if len(found := meant(name)) == 1 and found != [LACKING]:
                yield at, found[0]


def _with_ids(new: Network, known: Network, partners: dict[int, int]) -> Network:
    taken = set(map(str, known.ids))
    ids: list[Hashable] = [f"{n} ({new.name})" if str(n) in taken else n for n in new.ids]
    labels = list(new.labels)
    for ours, theirs in partners.items():
        ids[ours] = known.ids[theirs]
        if labels[ours] == str(new.ids[ours]):
            labels[ours] = known.labels[theirs]
    glossary = _rekeyed(new.glossary, dict(zip(new.ids, ids, strict=True)), known.glossary)
    if new.ids == tuple(ids):
        same = new.labels == tuple(labels)
        return replace(new, labels=new.labels if same else tuple(labels), glossary=glossary)
    rows = Batch(new.edges[:, 0], new.edges[:, 1], new.scores)
    moved = assemble(ids, labels, [rows])
    return replace(
        new,
        ids=moved.ids,
        labels=moved.labels,
        edges=moved.edges,
        scores=moved.scores,
        glossary=glossary,
    )


def _rekeyed(own: Glossary, ids: dict[Hashable, Hashable], known: Glossary) -> Glossary:
    """By the new ids, and with what the other networks know of the same nodes."""
    texts: dict[str, Any] = {
        name: {
            now: text
            for before, now in ids.items()
            if (text := getattr(own, name).get(before) or getattr(known, name).get(now))
        }
        for name in ("descriptions", "uniprot", "entrez")
    }
    aliases = own.aliases and own.aliases.among(list(ids))
    return replace(own, aliases=aliases and replace(aliases, ids=list(ids.values())), **texts)
