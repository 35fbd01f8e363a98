"""Holds a matrix's cells until its nodes are known, dropping those below the cut-off."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from iterqc._model.account import BELOW_CUTOFF
from iterqc._model.simplify import Batch
from iterqc._readers.builder import NEGATIVE
from iterqc._readers.reading import Reading

# So few cost little memory, and with all of them at hand the cut-off can be lowered later.
HELD_WHOLE = 1 << 20

_Scores = NDArray[np.floating]


class Sieve:
    """Without a cut-off but with `most`, it sets the cut-off that leaves so many cells.

    It sets none above `highest`.
    """

    def __init__(self, reading: Reading, most: int | None, highest: float | None = None) -> None:
        self._reading = reading
        self._most = most if reading.min_score is None else None
        self._highest = math.inf if highest is None else highest
        self._signs = reading.options.signs or reading.signs
        self._batches: list[Batch] = []
        self._seen = self.held = self._sifted = 0
        self._room = self._most or math.inf

    @property
    def chose_cutoff(self) -> bool:
        return bool(self._most) and self._reading.min_score is not None

    @property
    def _sifting(self) -> bool:
        return self._reading.min_score is not None and bool(self._most or self._seen > HELD_WHOLE)

    def add(self, batch: Batch) -> None:
        self._batches.append(batch)
        self._seen += len(batch.first)
        self.held += len(batch.first)
        if self._sifting:
            self._sift_rest()
        if self.held > 1.25 * self._room:
            self._raise_cutoff()

    def worth_adding(self, scores: _Scores) -> NDArray[np.bool_]:
        """Of cells off the diagonal, with NaN for none. The others are accounted for."""
        return self._passing(scores, scores) if self._sifting else ~np.isnan(scores)

    def emptied(self) -> Iterator[Batch]:
        self._raise_cutoff()
        while self._batches:
            yield self._batches.pop()

    def cutoff_for(self, most: int) -> float | None:
        """The lowest round number that leaves so few cells, and at least the highest cell."""
        if self.held <= most:
            return None
        sizes = np.concatenate([self._sizes(_off_diagonal(batch)) for batch in self._batches])
        if len(sizes) <= most:
            return None
        sizes.partition(at := len(sizes) - most - 1)
        cutoff = min(_round_above(float(sizes[at])), float(sizes.max()), self._highest)
        return cutoff if cutoff > sizes.min() else None

    def _raise_cutoff(self) -> None:
        if not self._most:
            return
        if (cutoff := self.cutoff_for(self._most)) is not None:
            self._reading.min_score, self._sifted = cutoff, 0
            self._sift_rest()
        # Equal cells, as in a matrix of 0 and 1, may leave more than was wanted.
        self._room = max(self._most, self.held)

    def _sift_rest(self) -> None:
        for at in range(self._sifted, len(self._batches)):
            first, second, scores = batch = self._batches[at]
            assert scores is not None
            kept = self._passing(scores, _off_diagonal(batch))
            self.held -= len(kept) - int(np.count_nonzero(kept))
            self._batches[at] = Batch(first[kept], second[kept], scores[kept])
        self._sifted = len(self._batches)

    def _sizes(self, scores: _Scores) -> _Scores:
        """What the cut-off is compared with. Those that are not wanted at all are left out."""
        if self._signs == "positive":
            return np.extract(scores >= 0, scores)
        return np.abs(scores) if self._signs == "absolute" else scores

    def _passing(self, scores: _Scores, off_diagonal: _Scores) -> NDArray[np.bool_]:
        builder, cutoff = self._reading.builder, self._reading.min_score
        assert cutoff is not None
        negatives = int(np.count_nonzero(scores < 0))
        unwanted = negatives if self._signs == "positive" else 0
        kept = scores >= (max(cutoff, 0) if unwanted else cutoff)
        if self._signs == "absolute":
            kept |= scores <= -cutoff
        low = scores.size - np.count_nonzero(kept | np.isnan(scores)) - unwanted
        builder.skip(NEGATIVE, (), unwanted)
        builder.skip(BELOW_CUTOFF, (), int(low))
        builder.met_negatives |= negatives > 0
        sizes = self._sizes(off_diagonal)
        least, most = builder.sifted_range or (math.inf, -math.inf)
        least = float(np.fmin.reduce(sizes, axis=None, initial=least))
        most = float(np.fmax.reduce(sizes, axis=None, initial=most))
        builder.sifted_range = (least, most) if least <= most else None
        return kept


def _off_diagonal(batch: Batch) -> _Scores:
    assert batch.scores is not None
    off = batch.first != batch.second
    return batch.scores if off.all() else batch.scores[off]


def _round_above(value: float) -> float:
    """The next number with two significant digits. Close below 1, that would leave nothing."""
    if 0.99 <= value < 1:
        digits = math.ceil(-math.log10(1 - value) + 0.01)
        return round(math.floor(value * 10.0**digits + 1) / 10.0**digits, digits)
    nearest = float(f"{value:.1e}")
    step = 10.0 ** (math.floor(math.log10(abs(value))) - 1)
    return nearest if nearest > value else float(f"{nearest + step:.1e}")
