"""Node ids: their one order, and a compact form for millions of integers."""

import re
from bisect import bisect_left
from collections.abc import Hashable, Iterator, Sequence
from numbers import Real
from typing import Any, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")

# Only spellings that survive a round trip through int64, so "007" stays text.
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")


class IntegerIds(Sequence[Any]):
    """Ascending integers, handed out as `int` or, if `as_text`, as `str`.

    They are kept as they come, since a range of 50 million takes no memory, and int32 half.
    """

    def __init__(self, values: NDArray[np.integer] | range, *, as_text: bool) -> None:
        narrow = isinstance(values, range) or values.dtype == np.int32
        self.kept = values if narrow else np.asarray(values, np.int64)
        self.as_text = as_text

    @property
    def values(self) -> NDArray[np.int64]:
        if isinstance(self.kept, range):
            return np.arange(self.kept.start, self.kept.stop, self.kept.step, dtype=np.int64)
        return self.kept.astype(np.int64, copy=False)

    def __len__(self) -> int:
        return len(self.kept)

    @overload
    def __getitem__(self, index: int) -> Any: ...
    @overload
    def __getitem__(self, index: slice) -> "IntegerIds": ...
    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, slice):
            return IntegerIds(self.kept[index], as_text=self.as_text)
        value = int(self.kept[index])
        return str(value) if self.as_text else value

    def __iter__(self) -> Iterator[Any]:
        for start in range(0, len(self), 65536):
            values = self[start : start + 65536].values.tolist()
            yield from map(str, values) if self.as_text else values

    def __eq__(self, other: object) -> bool:
        if isinstance(other, IntegerIds):
            same = self.kept is other.kept or np.array_equal(self.values, other.values)
            return self.as_text == other.as_text and same
        return isinstance(other, tuple | list) and list(self) == list(other)

    def __repr__(self) -> str:
        return repr(tuple(self)) if len(self) <= 20 else f"<{len(self):,} integer ids>"

    def position(self, name: object) -> int | None:
        """Where the id spelt like `name` stands, in O(log n)."""
        if not _INTEGER.fullmatch(str(name)):
            return None
        value = int(str(name))
        at = bisect_left(self.kept, value, key=int)
        return at if at < len(self) and int(self.kept[at]) == value else None


def _sort_key(node: Hashable) -> tuple[int, Any, str]:
    if isinstance(node, str):
        return (0, int(node), "text") if _INTEGER.fullmatch(node) else (1, node, "")
    if isinstance(node, Real):
        return (0, node, "")
    if isinstance(node, tuple):
        return (2, [_sort_key(part) for part in node], "")
    return (3, repr(node), type(node).__name__)


def are_ascending(ids: Sequence[Hashable]) -> bool:
    """Whether they are integers that `sort_ids` would leave where they are."""
    if not isinstance(ids, IntegerIds):
        return False
    kept = ids.kept
    return kept.step > 0 if isinstance(kept, range) else bool((kept[1:] > kept[:-1]).all())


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
        kept = items.kept
        if isinstance(kept, range):
            values = kept.start + kept.step * positions.astype(np.int64)
            return IntegerIds(values, as_text=items.as_text)
        return IntegerIds(kept[positions], as_text=items.as_text)
    return tuple(map(items.__getitem__, positions.tolist()))


def spelt(ids: Sequence[Hashable]) -> Sequence[str]:
    """The ids as text: the labels of nodes that have no other."""
    if isinstance(ids, IntegerIds):
        return IntegerIds(ids.kept, as_text=True)
    return tuple(map(str, ids))


def places(wanted: Sequence[Hashable], ids: Sequence[Hashable]) -> NDArray[np.intp]:
    """Where each of `wanted` stands in `ids`, or -1."""
    if wanted is ids:
        return np.arange(len(ids))
    if isinstance(ids, IntegerIds) and isinstance(wanted, IntegerIds) and len(ids):
        values, sought = ids.values, wanted.values
        at = np.searchsorted(values, sought)
        return np.where(values.take(at, mode="clip") == sought, at, -1)
    place = {node: at for at, node in enumerate(ids)}
    return np.fromiter((place.get(node, -1) for node in wanted), np.intp, len(wanted))
