"""Node ids: their one order, and a compact form for millions of integers."""

import re
from collections.abc import Hashable, Iterator, Sequence
from numbers import Real
from typing import Any, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")

# Only spellings that survive a round trip through int64, so "007" stays text.
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")


class IntegerIds(Sequence[Any]):
    """Ascending integers in an array, handed out as `int` or, if `as_text`, as `str`."""

    def __init__(self, values: NDArray[np.integer], *, as_text: bool) -> None:
        self.values = values.astype(np.int64, copy=False)
        self.as_text = as_text

    def __len__(self) -> int:
        return len(self.values)

    @overload
    def __getitem__(self, index: int) -> Any: ...
    @overload
    def __getitem__(self, index: slice) -> "IntegerIds": ...
    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, slice):
            return IntegerIds(self.values[index], as_text=self.as_text)
        value = int(self.values[index])
        return str(value) if self.as_text else value

    def __iter__(self) -> Iterator[Any]:
        for start in range(0, len(self), 65536):
            values = self.values[start : start + 65536].tolist()
            yield from map(str, values) if self.as_text else values

    def __eq__(self, other: object) -> bool:
        if isinstance(other, IntegerIds):
            return self.as_text == other.as_text and np.array_equal(self.values, other.values)
        return isinstance(other, tuple | list) and list(self) == list(other)

    def __repr__(self) -> str:
        return repr(tuple(self)) if len(self) <= 20 else f"<{len(self):,} integer ids>"

    def position(self, name: object) -> int | None:
        """Where the id spelt like `name` stands, in O(log n)."""
        if not _INTEGER.fullmatch(str(name)):
            return None
        value = int(str(name))
        at = int(np.searchsorted(self.values, value))
        return at if at < len(self) and self.values[at] == value else None


def _sort_key(node: Hashable) -> tuple[int, Any, str]:
    if isinstance(node, str):
        return (0, int(node), "text") if _INTEGER.fullmatch(node) else (1, node, "")
    if isinstance(node, Real):
        return (0, node, "")
    if isinstance(node, tuple):
        return (2, [_sort_key(part) for part in node], "")
    return (3, repr(node), type(node).__name__)


def sort_ids(ids: Sequence[Hashable]) -> NDArray[np.intp]:
    """The order of distinct ids: numbers by value, then text by code point, then the rest."""
    if isinstance(ids, IntegerIds):
        return np.argsort(ids.values)
    # Plain strings compare several times faster than tuples.
    words = all(type(node) is str and not _INTEGER.fullmatch(node) for node in ids)
    keys: Sequence[Any] = ids if words else [_sort_key(node) for node in ids]
    return np.array(sorted(range(len(keys)), key=keys.__getitem__), dtype=np.intp)


def take(items: Sequence[T], positions: NDArray[np.integer]) -> Sequence[T]:
    """The ids or labels at these positions."""
    if isinstance(items, IntegerIds):
        return IntegerIds(items.values[positions], as_text=items.as_text)
    return tuple(map(items.__getitem__, positions.tolist()))


def spelt(ids: Sequence[Hashable]) -> Sequence[str]:
    """The ids as text: the labels of nodes that have no other."""
    if isinstance(ids, IntegerIds):
        return IntegerIds(ids.values, as_text=True)
    return tuple(map(str, ids))


def places(wanted: Sequence[Hashable], ids: Sequence[Hashable]) -> NDArray[np.intp]:
    """Where each of `wanted` stands in `ids`, or -1."""
    if wanted is ids:
        return np.arange(len(ids))
    if isinstance(ids, IntegerIds) and isinstance(wanted, IntegerIds) and len(ids):
        at = np.searchsorted(ids.values, wanted.values)
        return np.where(ids.values.take(at, mode="clip") == wanted.values, at, -1)
    place = {node: at for at, node in enumerate(ids)}
    return np.fromiter((place.get(node, -1) for node in wanted), np.intp, len(wanted))
