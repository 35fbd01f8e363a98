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
_RANKED_AT_ONCE = 1 << 21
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

    def __init__(self, values: Values, *, spearman: bool, least_shared: int) -> None:
        gaps = np.isnan(values).any(axis=1)
        self.order = np.argsort(gaps, kind="stable").astype(np.int32)
        genes, self._whole = len(values), int(np.count_nonzero(~gaps))
        self._least = least_shared
        affected = math.comb(genes, 2) - math.comb(self._whole, 2)
        self.ranks_again = spearman and affected * values.shape[1] <= MOST_RANKED_AGAIN
        self._values = values = values[self.order]
        for row in values:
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
        bands = [slice(*band) for band in pairwise(starts)]
        prepared = cache(lambda start, stop: _Band(self._values[start:stop]))
        done = 0
        for at, columns in enumerate(bands):
            for rows in bands[: at + 1]:
                progress.report(done / math.comb(len(bands) + 1, 2))
                done += 1
                first, second = self._values[rows], self._values[columns]
                if columns.start < self._whole:
                    tile = first @ second.T
                elif self.ranks_again:
                    tile = _spearman(first, second, self._least)
                else:
                    x, y = (prepared(band.start, band.stop) for band in (rows, columns))
                    tile = _pearson(x, y, self._least)
                yield rows.start, columns.start, tile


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


class _Band:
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


def _pearson(first: _Band, second: _Band, least: int) -> Values:
    tile: Values = first.filled @ second.filled.T
    lib.iqr_pearson(first.genes, second.genes, least, pointer(tile))
    return tile


def _spearman(first: Values, second: Values, least: int) -> Values:
    x = _ranks_beside(first, second)
    y = np.ascontiguousarray(_ranks_beside(second, first).transpose(2, 1, 0))
    xy, xx, yy = (
        np.einsum("isj,isj->ij", a, b, dtype=np.float64) for a, b in ((x, y), (x, x), (y, y))
    )
    shared = np.isfinite(first).astype(np.float32) @ np.isfinite(second).astype(np.float32).T
    tile: Values = xy / np.sqrt(np.where((shared >= least) & (xx * yy > 0), xx * yy, np.nan))
    return tile


def _ranks_beside(genes: Values, partners: Values) -> NDArray[np.float32]:
    """By gene, sample and partner: the shared values below the gene's, less those above it.

    That is twice the rank, about its mean. It is 0 in a sample that either lacks.
    """
    has = np.ascontiguousarray(np.isfinite(partners).T, np.float32)
    ranks = np.zeros((len(genes), *has.shape), np.float32)
    for row, own in zip(genes, ranks, strict=True):
        order = np.argsort(row)[: np.count_nonzero(np.isfinite(row))]
        ordered, shared = row[order], has[order]
        below = np.zeros((len(order) + 1, len(partners)), np.float32)
        np.cumsum(shared, axis=0, out=below[1:])
        ties = ordered.searchsorted(ordered), ordered.searchsorted(ordered, "right")
        own[order] = (below[ties[0]] + below[ties[1]] - below[-1]) * shared
    return ranks
