"""Finds nodes by the names that people type."""

from collections.abc import Callable, Hashable, Iterable
from difflib import get_close_matches
from typing import NamedTuple

from iterqc._model.accessions import plain, without_prefix
from iterqc._model.adjacency import per_network
from iterqc._model.errors import InputError
from iterqc._model.glossary import LACKING, Aliases
from iterqc._model.ids import IntegerIds
from iterqc._model.network import Network

Names = Iterable[Hashable] | Hashable | None
"""Ids or labels: several, one or none."""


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


@per_network
def _by_plain_id(network: Network) -> dict[str, list[int]]:
    """For networks whose own ids carry versions or isoforms."""
    index: dict[str, list[int]] = {}
    for node, at in _index(network).ids.items():
        if (core := plain(text := str(node))) != text:
            index.setdefault(core.casefold(), []).append(at)
    return index


@per_network
def aliases_of(network: Network) -> Aliases | None:
    """Those of its glossary, by position in its own `ids`."""
    return network.glossary.aliases and network.glossary.aliases.among(network.ids)


def find(network: Network, name: Hashable) -> list[int]:
    """The positions of the nodes with this id; else this label; else either, in any case.

    Failing that, those that go by it otherwise. A cut never settles which of several is meant.
    """
    if found := by_own_name(network, name):
        return found
    source = network.uncut or network
    meant = meanings(source)(str(name).strip())
    kept = (_position(network, source.ids[at]) for at in meant if at != LACKING)
    found = [at for at in kept if at != LACKING]
    return found if len(found) > 1 or len(meant) == 1 else []


def meanings(source: Network) -> Callable[[str], list[int]]:
    """For a network before any cut: gives all that a name may mean, with `LACKING` among them."""
    _, exact, loose = _index(source)
    by_plain_id, aliases = _by_plain_id(source), aliases_of(source)
    numbered = source.ids if isinstance(source.ids, IntegerIds) else None

    def own(name: str) -> list[int] | None:
        if numbered is not None and (at := numbered.position(name)) is not None:
            return [at]
        return exact.get(name) or loose.get(folded := name.casefold()) or by_plain_id.get(folded)

    def meant(name: str) -> list[int]:
        found = own(name) or ((core := plain(name)) != name and own(core))
        if found or aliases is None:
            return found or []
        # Alias files give Ensembl's ids without their versions, but may give RefSeq's with them.
        final = core == name or name.startswith("ENS")
        return aliases.named(core) or ([] if final else aliases.named(name))

    return meant


def _position(network: Network, node: Hashable) -> int:
    if isinstance(network.ids, IntegerIds):
        return LACKING if (at := network.ids.position(node)) is None else at
    return _index(network).ids.get(node, LACKING)


def by_own_name(network: Network, name: Hashable) -> list[int]:
    """As `find`, but by ids and labels alone."""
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
    if network.whole is not None and (known := _known_as(network.whole, name)):
        return f"{known} is not one of the hits."
    if network.uncut is not None and (known := _known_as(network.uncut, name)):
        if network.parts:
            return f"{known} has no interaction left at these cut-offs."
        return f"{known} has no interaction that scores {network.min_score:.15g} or more."
    if len(meanings(network.uncut or network)(str(name).strip())) > 1:
        return f"“{name}” is a name of several genes, not all in the network: give another."
    similar = suggest(network, name)
    hint = f" Did you mean {' or '.join(similar)}?" if similar else ""
    return f"“{name}” is not in the network.{hint}"


def _known_as(network: Network, name: Hashable) -> str:
    """Empty if it is not there. Settings hold ids, but the user knows the node by its label."""
    if not (found := find(network, name)):
        return ""
    label = network.labels[found[0]]
    is_id = network.ids[found[0]] == name and label != str(name)
    return f"“{label}” ({name})" if is_id else f"“{name}”"
