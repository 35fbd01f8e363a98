"""Folds maximal groups into families while they are listed, so that Stop leaves little to do."""

import numpy as np
from numpy.typing import NDArray

from iterqc._model.bit_rows import BitRows, Rows, as_sets, in_pieces

MOST_FAMILIES = 1000
NO_FAMILY = -1
FOLDING_RULE = (
    "Each group, from the largest down, joined the earlier family whose largest group held most of "
    "its members, if that was more than half of them, and otherwise began a family."
)


class Folding:
    """A tie goes to the earlier family. The outcome does not depend on how the list is cut up."""

    def __init__(self) -> None:
        self.count = 0
        self._numbers = [np.zeros(0, np.int16)]
        self._nodes = np.zeros(0, np.int32)
        """Of the largest group of each family, and beside them that family."""
        self._owners = np.zeros(0, np.int32)

    @property
    def numbers(self) -> NDArray[np.int16]:
        """By group: its family, from 0. Once there are `MOST_FAMILIES`, some have `NO_FAMILY`."""
        return np.concatenate(self._numbers)

    def add(self, rows: Rows) -> None:
        self._numbers += map(self._fold, in_pieces(rows))

    def _fold(self, piece: BitRows) -> NDArray[np.int16]:
        count, size = piece.places.shape
        too_few = size // 2
        numbers, shared = np.full(count, NO_FAMILY, np.int16), np.full(count, too_few)
        near, theirs = self._near(piece, too_few)
        if len(near):
            common = np.zeros((count, len(near)), np.int32)
            for ours, other in zip(piece.sets, theirs, strict=True):
                common += np.bitwise_count(ours[:, None] & other)
            best = common.max(axis=1)
            numbers[best > shared] = near[common.argmax(axis=1)][best > shared]
            shared = np.maximum(shared, best)
        founders: list[int] = []
        while self.count < MOST_FAMILIES and numbers[at := int(numbers.argmin())] == NO_FAMILY:
            later = np.bitwise_count(piece.sets[:, at:] & piece.sets[:, at, None]).sum(0, np.int32)
            numbers[at:][later > shared[at:]] = self.count
            shared[at:] = np.maximum(shared[at:], later)
            founders.append(at)
            self.count += 1
        self._nodes = np.append(self._nodes, piece.nodes[piece.places[founders]])
        self._owners = np.append(self._owners, np.repeat(numbers[founders], size))
        return numbers

    def _near(self, piece: BitRows, too_few: int) -> tuple[NDArray[np.intp], NDArray[np.uint64]]:
        """The families that a group of the piece might join, and their largest groups as sets."""
        places = np.searchsorted(piece.nodes, self._nodes)
        inside = piece.nodes.take(places, mode="clip") == self._nodes
        near = np.bincount(self._owners[inside], minlength=self.count) > too_few
        inside &= near[self._owners]
        owners = (np.cumsum(near) - 1)[self._owners[inside]]
        count = max(int(near.sum()), 1)
        return np.flatnonzero(near), as_sets(count, len(piece.nodes), owners, places[inside])
