"""Collects what any reader finds, and makes the Network of it."""

import copy
import math
from array import array
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from iterqc._model.account import Account, Skipped
from iterqc._model.errors import InputError
from iterqc._model.ids import IntegerIds, spelt, take
from iterqc._model.network import Network, assemble
from iterqc._model.progress import Progress
from iterqc._model.simplify import Batch
from iterqc._readers import limits, own_numbers
from iterqc._readers.wording import excerpt

EXAMPLES = 20
NEGATIVE = "with a negative score"
_BATCH = 1 << 16
_SLAB = 1 << 23
_NO_ROOM = np.empty((2, 0), np.int32)


class Builder:
    """Nodes are numbered in the order in which they turn up.

    Attributes:
        labels: Display names, by node.
        declares_nodes: Whether the format lists nodes, so that those without a row count too.
        labels_as_ids: Whether to make the labels the ids, provided that all differ.
        own_below: An id that is a whole number below this is no node yet, but a code of
            `own_numbers`. Only for a format that neither declares nor labels its nodes.
        repeats: How many rows a reader has left out itself, because they repeat others.
        places: Where some doubtful names stand in the file.
        met_negatives: Whether a reader has dropped negative scores itself.
        sifted_range: The range of all scores, if a reader has dropped those below the cut-off.
    """

    def __init__(self, progress: Progress) -> None:
        self.labels: dict[int, str] = {}
        self.declares_nodes = True
        self.labels_as_ids = False
        self.own_below = self.repeats = 0
        self.unit = "rows"
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.places: dict[str, list[str]] = {}
        self.met_negatives = False
        self.sifted_range: tuple[float, float] | None = None
        self._progress = progress
        self._named: dict[str, int] = {}
        self._integers: list[NDArray[np.int64]] = []
        self._declared = range(0)
        self._batches: list[Batch] = []
        self._rows, self._room = 0, _NO_ROOM
        self._ends, self._scores = array("i"), array("d")
        self._skipped: dict[str, Skipped] = {}

    def branch(self) -> "Builder":
        """Another with the same nodes and the same account so far, before any has edges."""
        assert not self._batches and not self._scores
        other = copy.copy(self)
        other.notes, other.warnings = list(self.notes), list(self.warnings)
        other._batches, other._skipped = [], dict(self._skipped)
        return other

    def node(self, name: str) -> int:
        if self.own_below and (code := own_numbers.code(name, self.own_below)):
            return code
        named = self.named() if self._integers else self._named
        return named.setdefault(name, len(named))

    def named(self) -> dict[str, int]:
        """The nodes by id."""
        if self._integers:
            names = map(str, np.concatenate(self._integers).tolist())
            self._named, self._integers = {name: at for at, name in enumerate(names)}, []
        return self._named

    def integer_nodes(self, ids: NDArray[np.int64]) -> None:
        """Add new nodes without making strings of them. Only before any call of `node`."""
        assert not self._named
        self._integers.append(ids)

    def numbered_nodes(self, count: int, first: int = 1) -> None:
        """All the nodes at once. They cost nothing until the rows have shown that they exist."""
        limits.check_declared_nodes(count)
        self._declared = range(first, first + count)

    def edge(self, first: int, second: int, score: float = math.nan) -> None:
        self._ends.extend((first, second))
        self._scores.append(score)
        if len(self._scores) == _BATCH:
            self._flush()

    def edges(self, first: NDArray[Any], second: NDArray[Any], scores: NDArray[Any] | None) -> None:
        self._progress.tick()
        if scores is not None:
            # Whole scores, such as STRING's, fit in half the memory.
            with np.errstate(over="ignore"):
                narrow = scores.astype(np.float32)
            scores = narrow if np.array_equal(narrow, scores, equal_nan=True) else scores
        ends = self._room_for(len(first))
        ends[0], ends[1] = first, second
        self._batches.append(Batch(ends[0], ends[1], scores))

    def _room_for(self, rows: int) -> NDArray[np.int32]:
        """Many rows share large arrays, since the memory of small ones is seldom given back."""
        self._rows += rows
        if rows > self._room.shape[1]:
            self._room = np.empty((2, max(rows, _SLAB * (self._rows > _SLAB // 8))), np.int32)
        taken, self._room = self._room[:, :rows], self._room[:, rows:]
        return taken

    def skip(self, reason: str, examples: Sequence[tuple[str, str]], count: int = 1) -> None:
        """Account for rows that give no edge. Examples are (place, text)."""
        old = self._skipped.get(reason, Skipped(reason, 0))
        room = EXAMPLES - len(old.examples)
        new = tuple((place, excerpt(text, 200)) for place, text in examples[:room])
        if count:
            self._skipped[reason] = Skipped(reason, old.count + count, old.examples + new)

    def skipped(self, reason: str) -> Skipped | None:
        return self._skipped.get(reason)

    def has_negative_scores(self) -> bool:
        self._flush()
        scores = (batch.scores for batch in self._batches if batch.scores is not None)
        return self.met_negatives or any((some < 0).any() for some in scores)

    def drop_signs(self, *, absolute: bool) -> None:
        """Make negative scores positive, or else leave their rows out."""
        self._flush()
        for at, (first, second, scores) in enumerate(self._batches):
            if scores is not None and absolute:
                self._batches[at] = Batch(first, second, np.abs(scores))
            elif scores is not None:
                kept = ~(scores < 0)
                self.skip(NEGATIVE, (), len(kept) - int(kept.sum()))
                self._batches[at] = Batch(first[kept], second[kept], scores[kept])

    def build(self) -> Network:
        self._flush()
        ids: Sequence[Hashable] = list(self._named)
        if self._integers:
            ids = IntegerIds(np.concatenate(self._integers), as_text=True)
        self._named, self._integers, self._room = {}, [], _NO_ROOM
        if self._declared:
            listed = len(self.labels) + self._rows
            limits.check_rows_for_nodes(len(self._declared), listed, named=bool(self.labels))
            ids = IntegerIds(self._declared, as_text=True)
        all_used = self.declares_nodes
        if self.own_below:
            ids, all_used = own_numbers.settle(ids, self._batches, self._progress)
        labels: Sequence[str] | None = None
        if self.labels:
            labels = [self.labels.get(at) or name for at, name in enumerate(spelt(ids))]
        used = None if all_used else self._used(len(ids))
        if labels and self.labels_as_ids:
            shown = labels if used is None else take(labels, np.flatnonzero(used))
            ids = labels if len(set(shown)) == len(shown) else ids
        account = Account(
            skipped=tuple(self._skipped.values()),
            unit=self.unit,
            repeats=self.repeats,
            score_range=self.sifted_range,
        )
        network = assemble(
            ids, labels, self._batches, used=used, account=account, tick=self._progress.tick
        )
        if not network.node_count:
            rows = f" ({network.account})" if network.account.rows else ""
            raise InputError(" ".join([f"It holds no interactions{rows}.", *self.warnings[:1]]))
        return network

    def _used(self, count: int) -> NDArray[np.bool_]:
        used = np.zeros(count, bool)
        for batch in self._batches:
            used[batch.first] = used[batch.second] = True
            # In a dense network, the first rows already name every node.
            if used.all():
                break
        return used

    def _flush(self) -> None:
        if self._scores:
            ends, scores = np.array(self._ends), np.array(self._scores)
            self._ends, self._scores = array("i"), array("d")
            self.edges(ends[::2], ends[1::2], None if np.isnan(scores).all() else scores)
