"""The one-sided hypergeometric test, and Benjamini and Hochberg's correction."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

Counts = NDArray[np.int64]
Reals = NDArray[np.float64]


def log_tail(hits: Counts, sizes: Counts, drawn: int, population: int) -> Reals:
    """For each term, ln P(`drawn` random genes hold at least `hits` of its `sizes` genes).

    Logarithms keep the order of terms whose p is below the smallest float.
    """
    log_factorial = _log_factorials(population)

    def log_choose(n: Counts | int, k: Counts | int) -> Reals:
        return np.asarray(log_factorial[n] - log_factorial[k] - log_factorial[n - k])

    result = np.zeros(len(hits))
    # The fewest hits possible have p = 1 exactly.
    tested = np.flatnonzero(hits > np.maximum(drawn + sizes - population, 0))
    if len(tested):
        most = np.minimum(sizes[tested], drawn)
        # The summands of all tails lie in one row, each tail from its far end inwards.
        lengths = most - hits[tested] + 1
        starts = np.cumsum(lengths) - lengths
        counts = np.repeat(most + starts, lengths) - np.arange(lengths.sum())
        size = np.repeat(sizes[tested], lengths)
        ways = log_choose(size, counts) + log_choose(population - size, drawn - counts)
        result[tested] = np.logaddexp.reduceat(ways, starts) - log_choose(population, drawn)
    return np.minimum(result, 0)


def benjamini_hochberg(ascending: Reals, tests: int | None = None) -> Reals:
    """The false discovery rate for each of these sorted p-values. Any further `tests` had p = 1."""
    scaled = ascending * (tests or len(ascending)) / np.arange(1, len(ascending) + 1)
    return np.minimum(np.minimum.accumulate(scaled[::-1])[::-1], 1)


@lru_cache(maxsize=8)
def _log_factorials(most: int) -> Reals:
    return np.array([math.lgamma(n + 1) for n in range(most + 1)])
