"""Finds the sub-complexes of a group from its links and their scores."""

import numpy as np
from numpy.typing import NDArray

from iterqc._charts.ordering import Matrix
from iterqc._model.progress import Progress

Rows = NDArray[np.intp]

_SMALLEST = 3
_MOST_PARTS = 8
# The best cut through pure noise has a correlation of up to about 1.5 / √n (the ground state of
# Sherrington and Kirkpatrick's spin glass). A cut must beat that, and be plain to see as well;
# or else beat it by far, with both halves closer within themselves than to each other.
_ABOVE_NOISE, _FAR_ABOVE_NOISE = 1.68, 2.2
_PLAIN = 0.38


def strengths(linked: NDArray[np.bool_], scores: Matrix | None) -> Matrix:
    """Each pair's rank, from 0 to 1, so that the scale of the scores does not matter.

    Missing pairs come last, and a link without a score counts as a middling one.
    """
    values = linked.astype(np.float64)
    if scores is not None and (known := np.isfinite(scores)).any():
        values = np.where(linked, np.where(known, scores, np.median(scores[known])), -np.inf)
    pairs = np.triu(np.ones_like(linked), 1)
    _, kind, counts = np.unique(values[pairs], return_inverse=True, return_counts=True)
    ranks = np.zeros(linked.shape)
    ranks[pairs] = (np.cumsum(counts) - counts / 2)[kind] / max(len(kind), 1)
    return ranks + ranks.T


def affinity(strength: Matrix) -> Matrix:
    """How much stronger each pair is than the other links of its two members would suggest."""
    size, totals = len(strength), strength.sum(axis=1)
    if size < 3:
        return np.zeros_like(strength)
    expected = (totals[:, None] + totals - totals.sum() / (size - 1)) / (size - 2)
    surplus: Matrix = np.round(strength - expected, 9)
    np.fill_diagonal(surplus, 0)
    return surplus


def find_parts(linked: NDArray[np.bool_], scores: Matrix | None, progress: Progress) -> list[Rows]:
    """The rows of each part, the largest first. One part means that there is no clear division.

    Ranks are taken afresh within each half, which brings out what the first cut overshadowed.
    """
    waiting, parts = [np.arange(len(linked))], list[Rows]()
    while waiting:
        rows, side = waiting.pop(0), None
        if len(rows) >= 2 * _SMALLEST and len(parts) + len(waiting) + 2 <= _MOST_PARTS:
            square = np.ix_(rows, rows)
            within = strengths(linked[square], None if scores is None else scores[square])
            side = _cut(within, progress)
        if side is None:
            parts.append(rows)
        else:
            waiting += [rows[side], rows[~side]]
    return sorted(parts, key=lambda rows: (-len(rows), rows[0]))


def _cut(strength: Matrix, progress: Progress) -> NDArray[np.bool_] | None:
    """Newman's method: the signs of the leading eigenvector, then single moves while they help."""
    size, surplus = len(strength), affinity(strength)
    spread = np.sqrt(np.square(surplus).sum() / (size * (size - 1)))
    if spread < 1e-6:
        return None
    axis = np.random.default_rng(0).random(size) - 0.5
    # With this added, no eigenvalue is so negative that it would take over.
    shift = spread * size / 2
    for _ in range(100):
        progress.tick()
        axis = surplus @ axis + shift * axis
        axis /= np.abs(axis).max()
    signs = np.where(axis.round(6) > 0, 1.0, -1.0)
    pull = surplus @ signs
    while (gains := np.round(-signs * pull, 6)).max() > 0:
        moved = gains.argmax()
        signs[moved] *= -1
        pull += 2 * signs[moved] * surplus[moved]
    correlation = signs @ pull / (size * (size - 1) * spread)
    side: NDArray[np.bool_] = signs > 0
    if not _SMALLEST <= side.sum() <= size - _SMALLEST:
        return None
    halves = (strength[np.ix_(half, half)] for half in (side, ~side))
    within = min(half.sum() / (half.size - len(half)) for half in halves)
    cohesive, noise = within > strength[np.ix_(side, ~side)].mean(), 1 / np.sqrt(size)
    plain = correlation >= max(_PLAIN, _ABOVE_NOISE * noise)
    return side if plain or (cohesive and correlation >= _FAR_ABOVE_NOISE * noise) else None
