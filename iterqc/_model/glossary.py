"""What else nodes are called, and what they are. It goes by id, so it outlasts any cut."""

from bisect import bisect_left
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from iterqc._model.account import Source
from iterqc._model.ids import places

LACKING = -1
"""In place of a node: a gene that is known, but is not in the network."""

_KEY_BITS = 63
_WORD = 2**64 - 1
_FIRST_BYTES = np.array([256**count - 1 for count in range(9)], np.uint64)

Keys = NDArray[np.int64]


class Precedence(IntEnum):
    """How good a claim a gene has on a name. The lower wins. Projects store these numbers."""

    OWN = 0
    """The node's id or label."""
    OFFICIAL = 1
    """A current symbol, or a database's id."""
    SYNONYM = 2


def key_of(name: str) -> int:
    """63 bits that stand for a name in any case. Projects store them, so they must not change."""
    rest, key = int.from_bytes(name.encode(errors="replace").upper(), "little"), 0
    while rest:
        key, rest = _mixed(key ^ rest & _WORD), rest >> 64
    return key >> 1


def keys_of(names: Sequence[str]) -> Keys:
    """`key_of` for many names."""
    joined = "\0".join([*names, ""]).encode(errors="replace")
    if joined.count(b"\0") != len(names):
        return np.fromiter(map(key_of, names), np.int64)
    return keys_in(joined)


def keys_in(joined: bytes) -> Keys:
    """`key_of` for names in UTF-8 that each end in a zero byte: eight bytes of all at a time."""
    ends = np.flatnonzero(np.frombuffer(joined, np.uint8) == 0)
    words = np.ndarray(len(joined), "<u8", joined.upper() + bytes(8), strides=1)
    keys = np.zeros(len(ends), np.uint64)
    left = np.diff(ends, prepend=-1) - 1
    going = np.flatnonzero(left)
    while len(going):
        word = words[ends[going] - left[going]] & _FIRST_BYTES.take(left[going], mode="clip")
        keys[going] = _mixed(keys[going] ^ word)
        left -= 8
        going = going[left[going] > 0]
    return (keys >> 1).astype(np.int64)


def _mixed(word: Any) -> Any:
    """Spreads each bit over all 64, by two odd factors. For an integer, or an array of them."""
    word = word * 0x9E3779B97F4A7C15 & _WORD
    word = (word ^ word >> 32) * 0xD6E8FEB86659FD93 & _WORD
    return word ^ word >> 32


@dataclass(frozen=True, eq=False)
class Aliases:
    """Each name with the genes that have the best claim on it.

    A human network has a million aliases, so a name is kept only as its key.

    Attributes:
        ids: Those of the network before any cut.
        keys: Ascending. The key of an ambiguous name comes once for each of its genes.
        nodes: Beside `keys`: a position in `ids`, or `LACKING`.
        precedences: Beside `keys`.
    """

    ids: Sequence[Hashable]
    keys: Keys
    nodes: NDArray[np.int32]
    precedences: NDArray[np.uint8]

    @staticmethod
    def settled(
        ids: Sequence[Hashable],
        keys: Keys,
        nodes: NDArray[np.int32],
        precedences: NDArray[np.uint8],
    ) -> "Aliases":
        """From claims in any order, with repeats, of which only the best for each name stay."""
        order = np.argsort(keys)
        keys, nodes, precedences = keys[order], nodes[order], precedences[order]
        del order
        first = _differs(keys)
        best = np.minimum.reduceat(precedences, np.flatnonzero(first))
        claims = np.cumsum(first) - 1
        kept = precedences == best[claims]
        claims <<= 32
        claims |= nodes - LACKING
        claims = claims[kept]
        claims.sort()
        claims = claims[_differs(claims)]
        nodes = claims.astype(np.int32) + LACKING
        claims >>= 32
        return Aliases(ids, keys[first][claims], nodes, best[claims])

    def among(self, ids: Sequence[Hashable]) -> "Aliases":
        """For a part of the network. Its names keep their meanings, but some are now lacking."""
        if ids is self.ids:
            return self
        moved = np.append(places(self.ids, ids), LACKING).astype(np.int32)
        return Aliases(ids, self.keys, moved[self.nodes], self.precedences)

    def named(self, name: str) -> list[int]:
        """The `nodes` that go by this name."""
        keys, nodes, starts, shift = self._plain
        key = key_of(name)
        end = starts[(key >> shift) + 1]
        at = bisect_left(keys, key, starts[key >> shift], end)
        found = []
        while at < end and keys[at] == key:
            found.append(nodes[at])
            at += 1
        return found

    @cached_property
    def _plain(self) -> tuple[Sequence[int], Sequence[int], Sequence[int], int]:
        """As views, which give one value much faster than numpy, and where each range starts.

        Keys are spread evenly, so their first bits lead to within a few places of the right one.
        """
        bits = (len(self.keys) // 8).bit_length()
        firsts = np.arange(1 << bits, dtype=np.int64) << _KEY_BITS - bits
        starts = np.append(np.searchsorted(self.keys, firsts), len(self.keys))
        return self.keys.data, self.nodes.data, starts.data, _KEY_BITS - bits

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "_plain"}


def _differs(ascending: Keys) -> NDArray[np.bool_]:
    first = np.ones(len(ascending), bool)
    np.not_equal(ascending[1:], ascending[:-1], out=first[1:])
    return first


@dataclass(frozen=True, eq=False)
class Glossary:
    """Attributes:
    descriptions: What each protein is, by id.
    alias_files: Where the aliases came from.
    aliases: The other names, once a file of them has been read.
    uniprot: UniProt's accessions, by id.
    entrez: NCBI's gene ids, by id.
    """

    descriptions: Mapping[Hashable, str] = field(default_factory=dict)
    alias_files: tuple[Source, ...] = ()
    aliases: Aliases | None = None
    uniprot: Mapping[Hashable, str] = field(default_factory=dict)
    entrez: Mapping[Hashable, str] = field(default_factory=dict)
