"""The correlation of every pair of genes, a tile at a time, so that memory stays constant."""

import math
from collections.abc import Iterator
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from iterqc._model.progress import Progress
from iterqc._native.reader import ffi, lib
from iterqc._readers.scanner import pointer

Values = NDArray[np.float64]
"""A row for each gene and a column for each sample, with NaN where a value is missing."""

_SIDE = 768
_RANKED_AT_ONCE = 1 << 22
MOST_RANKED_AGAIN = 1_000_000_000
"""Pairs times samples. Ranking each pair anew is no product of matrices, and far slower."""


class Correlations:
    """Each pair is correlated over the samples that both genes have. No gene may be constant.

    Attributes:
        order: The genes as the tiles number them. Those that lack no value come first, since
            their pairs take less work.
        ranks_again: Whether Spearman's ranks are taken among each pair's shared samples. If not,
            each gene is ranked once, among all its values.
    """

    def __init__(
        self, values: Values, *, spearman: bool, least_shared: int, progress: Progress
    ) -> None:
        gaps = np.isnan(values).any(axis=1)
        self.order = np.argsort(gaps, kind="stable").astype(np.int32)
        genes, self._whole = len(values), int(np.count_nonzero(~gaps))
        self._least = least_shared
        affected = math.comb(genes, 2) - math.comb(self._whole, 2)
        self.ranks_again = spearman and affected * values.shape[1] <= MOST_RANKED_AGAIN
        self._values = values = values[self.order]
        for row in values:
            progress.tick()
            present = ~np.isnan(row)
            own = _ranks(row[present]) if spearman else row[present]
            row[present] = _standardised(own)

    def tiles(self, progress: Progress) -> Iterator[tuple[int, int, Values]]:
        """The first row, the first column, and the coefficients, with NaN where there is none.

        A tile on the diagonal is square, and holds each of its pairs twice.
        """
        genes, samples = self._values.shape
        # A tile of long rows must still be quick enough for Stop.
        side = min(_SIDE, max(64, math.isqrt(_SIDE**2 * 500 // samples)))
        slow = min(side, math.isqrt(_RANKED_AT_ONCE // samples) + 1) if self.ranks_again else side
        starts = [*range(0, self._whole, side), *range(self._whole, genes, slow), genes]
        bands = list(pairwise(starts))
        values, least, done = self._values, self._least, 0
        places = cache(lambda band: _places(values[slice(*band)]))
        blocks = cache(lambda band: _GeneBlocks(values[slice(*band)]))
        for at, columns in enumerate(bands):
            for rows in bands[: at + 1]:
                progress.report(done / math.comb(len(bands) + 1, 2))
                done += 1
                if columns[0] < self._whole:
                    tile = values[slice(*rows)] @ values[slice(*columns)].T
                elif self.ranks_again:
                    tile = _spearman(places(rows), places(columns), least)
                else:
                    tile = _pearson(blocks(rows), blocks(columns), least)
                yield rows[0], columns[0], tile


def _ranks(row: Values) -> Values:
    """Twice the rank, less one. Ties share their mean rank."""
    ordered = np.sort(row)
    return (ordered.searchsorted(row) + ordered.searchsorted(row, "right")).astype(np.float64)


def _standardised(row: Values) -> Values:
    """With mean 0 and length 1. Of two whole rows, the coefficient is then the dot product."""
    row = np.ldexp(row, -math.frexp(np.abs(row).max())[1])
    row -= row[0]
    row -= row.mean()
    return row / math.sqrt(row @ row)


class _GeneBlocks:
    """Some genes, as `iqr_genes` in reader.h describes them."""

    def __init__(self, values: Values) -> None:
        genes, samples = values.shape
        padded = np.pad(values, ((0, -genes % lib.IQR_BLOCK), (0, 0)))
        lacks = np.isnan(padded)
        padded[lacks] = 0
        self.filled = padded[:genes]
        blocks = (each.reshape(-1, lib.IQR_BLOCK, samples).mT for each in (padded, ~lacks))
        starts = np.concatenate([[0], lacks.sum(axis=1).cumsum()])
        arrays = *blocks, padded.sum(axis=1), starts, np.nonzero(lacks)[1]
        self._buffers = [
            pointer(np.ascontiguousarray(each, float if each.dtype.kind == "f" else np.int32))
            for each in arrays
        ]
        self.genes = ffi.new("iqr_genes *", [genes, samples, *self._buffers])


def _pearson(first: _GeneBlocks, second: _GeneBlocks, least: int) -> Values:
    tile: Values = first.filled @ second.filled.T
    lib.iqr_pearson(first.genes, second.genes, least, pointer(tile))
    return tile


def _places(values: Values) -> NDArray[np.int32]:
    """As `iqr_place` in reader.h describes them."""
    places = np.empty((*values.shape, 4), np.int32)
    for row, own in zip(values, places, strict=True):
        order = np.argsort(row)
        ties = (row[order].searchsorted(row, side) for side in ("left", "right"))
        own.T[:] = order, ~np.isnan(row), *ties
    return places


def _spearman(first: NDArray[np.int32], second: NDArray[np.int32], least: int) -> Values:
    samples = first.shape[1]
    tile, scratch = np.empty((len(first), len(second))), np.empty(2 * (samples + 1), np.int32)
    x, y = (ffi.from_buffer("iqr_place[]", each) for each in (first, second))
    lib.iqr_spearman(x, len(first), y, len(second), samples, least, pointer(scratch), pointer(tile))
    return tile
