"""The correlation of every pair of genes, a tile at a time, so that memory stays constant."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from iterqc._model.progress import Progress

Values = NDArray[np.float64]
"""A row for each gene and a column for each sample, with NaN where a value is missing."""

_SIDE = 768
_RANKED_AT_ONCE = 1 << 21
MOST_RANKED_AGAIN = 1_000_000_000
"""Pairs times samples. Ranking each pair anew is no product of matrices, and 100 times slower."""
# Where a gene is constant in the shared samples, rounding leaves this much of its sum of squares.
_ROUNDING = 1e-11


class Correlations:
    """Each pair is correlated over the samples that both genes have. No gene may be constant.

    Attributes:
        order: The genes as the tiles number them. Those that lack no value come first, since
            their pairs take a sixth of the work.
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
        for at, row in enumerate(values):
            present = ~np.isnan(row)
            own = _ranks(row[present]) if spearman else row[present]
            row[present] = _standardised(own, whole=at < self._whole)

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
                    tile = _pearson(first, second, self._least)
                yield rows.start, columns.start, tile


def _ranks(row: Values) -> Values:
    """Twice the rank, less one. Ties share their mean rank."""
    ordered = np.sort(row)
    return (ordered.searchsorted(row) + ordered.searchsorted(row, "right")).astype(np.float64)


def _standardised(row: Values, *, whole: bool) -> Values:
    """With length 1. For whole rows, the coefficient is then the dot product."""
    row = np.ldexp(row, -math.frexp(np.abs(row).max())[1])
    # Unlike the mean, the median stays among the values when a partner lacks an outlier.
    row -= row.mean() if whole else np.sort(row)[len(row) // 2]
    return row / math.sqrt(row @ row)


def _pearson(first: Values, second: Values, least: int) -> Values:
    """With 0 for each missing value, a product of matrices sums over the shared samples."""
    has_x, has_y = ~np.isnan(first), ~np.isnan(second)
    x, y = np.where(has_x, first, 0), np.where(has_y, second, 0)
    shared = has_x.astype(np.float32) @ has_y.astype(np.float32).T
    shared[shared < least] = np.nan
    sum_x, squares_x = np.split(np.vstack([x, x * x]) @ has_y.astype(np.float64).T, 2)
    sum_y, squares_y = np.split(has_x.astype(np.float64) @ np.vstack([y, y * y]).T, 2, axis=1)
    tile: Values = x @ y.T
    # A few rows at a time stay in the processor's cache.
    for start in range(0, len(tile), 32):
        rows = slice(start, start + 32)
        mean_x, mean_y = sum_x[rows] / shared[rows], sum_y[rows] / shared[rows]
        tile[rows] -= mean_x * sum_y[rows]
        spread = _spread(squares_x[rows], mean_x * sum_x[rows])
        spread *= _spread(squares_y[rows], mean_y * sum_y[rows])
        tile[rows] /= np.sqrt(spread, out=spread)
    return tile


def _spread(squares: Values, of_mean: Values) -> Values:
    spread = squares - of_mean
    spread[spread <= _ROUNDING * squares] = np.nan
    return spread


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
