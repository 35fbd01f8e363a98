"""Finds nodes by the names that people type."""

import re
from collections.abc import Hashable, Iterable
from difflib import get_close_matches
from typing import NamedTuple

from iterqc._model.adjacency import per_network
from iterqc._model.errors import InputError
from iterqc._model.ids import IntegerIds
from iterqc._model.network import Network

Names = Iterable[Hashable] | Hashable | None
"""Ids or labels: several, one or none."""

# STRING writes "4932.YHR027C" and PSI-MITAB "uniprotkb:P38764"; people leave the prefix out.
_PREFIX = re.compile(r"(?:[0-9]+|STRG[0-9A-Z]+)\.(?=[A-Za-z])|[a-z][a-z /-]*:")


def without_prefix(name: str) -> str:
    return name[prefix.end() :] if (prefix := _PREFIX.match(name)) else name


class _Index(NamedTuple):
    ids: dict[Hashable, int]
    exact: dict[str, list[int]]
    loose: dict[str, list[int]]


@per_network
def _index(network: Network) -> _Index:
    index = _Index({}, {}, {})
    if isinstance(network.ids, IntegerIds) and isinstance(network.labels, IntegerIds):
        return index
    for at, (node, label) in enumerate(zip(network.ids, network.labels, strict=True)):
        index.ids[node] = at
        text = str(node)
        for name in {text, label}:
            index.exact.setdefault(name, []).append(at)
        for name in {text.casefold(), label.casefold(), without_prefix(text).casefold()}:
            index.loose.setdefault(name, []).append(at)
    return index


def find(network: Network, name: Hashable) -> list[int]:
    """The positions of the nodes with this id; else this label; else either, in any case."""
    if isinstance(network.ids, IntegerIds):
        at = network.ids.position(str(name).strip())
        if at is not None:
            return [at]
    index = _index(network)
    if name in index.ids:
        return [index.ids[name]]
    text = str(name).strip()
    return list(index.exact.get(text) or index.loose.get(text.casefold(), []))


def suggest(network: Network, name: Hashable, count: int = 3) -> list[str]:
    """Names in the network that look like this one, best first."""
    loose = _index(network).loose
    text = str(name).strip().casefold()
    # Comparing is slow, and a slip seldom changes both ends of a name.
    near = [key for key in loose if key[:1] == text[:1] or key[-1:] == text[-1:]]
    names = []
    for key in get_close_matches(text, near[:50_000], count):
        label = network.labels[loose[key][0]]
        names.append(label if label.casefold() == key else str(network.ids[loose[key][0]]))
    return list(dict.fromkeys(names))


def resolve(network: Network, names: Names) -> list[int]:
    """The position of each name, without repeats. Refuses unknown and ambiguous names."""
    if isinstance(names, str) or not isinstance(names, Iterable):
        names = [] if names is None else [names]
    positions: list[int] = []
    problems: list[str] = []
    for name in names:
        found = find(network, name)
        if len(found) == 1:
            positions += found
        elif len(problems) < 5:
            problems.append(explain(network, name))
    if problems:
        raise InputError(" ".join(problems))
    return list(dict.fromkeys(positions))


def explain(network: Network, name: Hashable) -> str:
    """Why `find` gives no node for this name, or several, and what to type instead."""
    if found := find(network, name):
        ids = ", ".join(str(network.ids[at]) for at in found[:5])
        return f"“{name}” could be any of {len(found)} {network.node_word}: give its id ({ids})."
    if network.whole is not None and find(network.whole, name):
        return f"“{name}” is not one of the hits."
    if network.uncut is not None and find(network.uncut, name):
        return f"“{name}” has no interaction that scores {network.min_score:.15g} or more."
    similar = suggest(network, name)
    hint = f" Did you mean {' or '.join(similar)}?" if similar else ""
    return f"“{name}” is not in the network.{hint}"
