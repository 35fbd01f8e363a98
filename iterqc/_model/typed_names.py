"""Names as people type them: in lists, or only their first letters."""

import re
from bisect import bisect_left
from typing import NamedTuple

from iterqc._model.adjacency import per_network
from iterqc._model.names import by_own_name, find
from iterqc._model.network import Network

_WORD = re.compile(r"[^\s,;]+")
_MOST_WORDS = 12
_MOST_TYPED = 20


class Name(NamedTuple):
    text: str
    start: int
    end: int
    nodes: list[int]
    """Empty if the name is unknown, and longer than one if it is ambiguous."""


def is_long_list(text: str) -> bool:
    """Whether these are more likely an experiment's hits than the members of one group."""
    return len(_WORD.findall(text)) > _MOST_TYPED


def split_names(network: Network, text: str) -> list[Name]:
    """At each word, the longest run of words that names a node wins: ADE5,7 is one gene."""
    words = [word.span() for word in _WORD.finditer(text)]
    names = []
    at = 0
    while at < len(words):
        start = words[at][0]
        for last in reversed(range(at, min(at + _MOST_WORDS, len(words)))):
            end = words[last][1]
            name = text[start:end]
            # Aliases are slower to look up, and hardly any has more than two words.
            look = find if last - at < 2 else by_own_name
            if nodes := look(network, name) or look(network, name.strip("\"'“”‘’")):
                break
        names.append(Name(name, start, end, nodes))
        at = last + 1
    return names


@per_network
def _alphabetical(network: Network) -> list[int]:
    keys = [name.casefold() for name in network.labels]
    return sorted(range(network.node_count), key=keys.__getitem__)


def name_of(network: Network, node: int) -> str:
    """What to type for this node: its label, unless that would mean another too."""
    name = network.labels[node]
    return name if find(network, name) == [node] else str(network.ids[node])


def starting_with(network: Network, text: str) -> list[int]:
    """The nodes whose labels start so, in any case, alphabetically."""
    order, start = _alphabetical(network), text.casefold()
    first, last = (
        bisect_left(order, edge, key=lambda node: network.labels[node].casefold())
        for edge in (start, start + chr(0x10FFFF))
    )
    return order[first:last]
