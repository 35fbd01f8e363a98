"""Finds the sub-complexes of a group from its links and their scores."""

from itertools import combinations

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
_DECISIVE = 0.3
"""So much stronger links to another part outweigh any affinity."""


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

    Ranks are taken afresh within each piece, which brings out what the first cut overshadowed.
    """

    def within(rows: Rows) -> Matrix:
        square = np.ix_(rows, rows)
        return strengths(linked[square], None if scores is None else scores[square])

    waiting, parts = [np.arange(len(linked))], list[Rows]()
    while waiting:
        rows = waiting.pop(0)
        pieces = _divide(within(rows), progress) if len(rows) >= 2 * _SMALLEST else []
        if pieces and len(parts) + len(waiting) + len(pieces) <= _MOST_PARTS:
            waiting += [rows[piece] for piece in pieces]
        else:
            parts.append(rows)
    if len(parts) > 1:
        strength = strengths(linked, scores)
        parts = _rehomed(parts, strength, affinity(strength))
    return sorted(parts, key=lambda rows: (-len(rows), rows[0]))


def _divide(strength: Matrix, progress: Progress) -> list[Rows]:
    """Into two, three or four pieces; or none, if nothing stands out."""

    def halve(rows: Rows) -> list[Rows]:
        side = _cut(affinity(strength[np.ix_(rows, rows)]), progress)
        fair = _SMALLEST <= side.sum() <= len(rows) - _SMALLEST
        return [rows[side], rows[~side]] if fair else [rows]

    if len(halves := halve(np.arange(len(strength)))) < 2:
        return []
    # With three or four parts no single cut need stand out, and the best may slice one of them.
    surplus = affinity(strength)
    pieces = _rehomed([quarter for half in halves for quarter in halve(half)], strength, surplus)
    while len(pieces) > 2:
        pairs = combinations(range(len(pieces)), 2)
        clarity, a, b = min((_judge(strength, pieces[a], pieces[b])[1], a, b) for a, b in pairs)
        if clarity >= _FAR_ABOVE_NOISE:
            return pieces
        pieces[a] = np.concatenate([pieces[a], pieces.pop(b)])
        pieces = _rehomed(pieces, strength, surplus)
    plain, clarity = _judge(strength, *halves)
    return halves if plain or clarity >= _FAR_ABOVE_NOISE else []


def _judge(strength: Matrix, first: Rows, second: Rows) -> tuple[bool, float]:
    """Whether the cut between them is plain; and how far above noise, if each holds together."""
    rows, signs = np.concatenate([first, second]), np.repeat([1, -1], [len(first), len(second)])
    size, surplus = len(rows), affinity(strength[np.ix_(rows, rows)])
    spread = np.sqrt(size * (size - 1) * np.square(surplus).sum())
    correlation = round(signs @ surplus @ signs / max(spread, 1e-6), 6)
    clarity = correlation * np.sqrt(size - 1.5)
    inner = (
        strength[np.ix_(own, own)].sum() / (len(own) * (len(own) - 1)) for own in (first, second)
    )
    cohesive = min(inner) > strength[np.ix_(first, second)].mean()
    return correlation >= _PLAIN and clarity >= _ABOVE_NOISE, clarity * cohesive


def _rehomed(parts: list[Rows], strength: Matrix, surplus: Matrix) -> list[Rows]:
    """Members move to a part that suits them better by both measures. Remnants are shared out."""
    homes, everyone = np.zeros(len(surplus), np.intp), np.arange(len(surplus))
    for at, rows in enumerate(parts):
        homes[rows] = at
    for _ in range(4):
        holds = homes[:, None] == np.arange(len(parts))
        others = np.maximum(holds.sum(axis=0) - holds, 1)
        grip, fit = (np.round(each @ holds / others, 6) for each in (strength, surplus))
        gain = grip - grip[everyone, homes, None]
        moved = np.where(gain >= 0, fit + (gain > _DECISIVE), -np.inf).argmax(axis=1)
        left = np.bincount(moved, minlength=len(parts)) >= _SMALLEST
        homes = np.where(left[moved], moved, np.where(left, fit, -np.inf).argmax(axis=1))
    return [np.flatnonzero(homes == at) for at in np.unique(homes)]


def _cut(surplus: Matrix, progress: Progress) -> NDArray[np.bool_]:
    """Newman's method: the signs of the leading eigenvector, then single moves while they help."""
    if (spread := surplus.std()) < 1e-6:
        return np.zeros(len(surplus), bool)
    axis = np.random.default_rng(0).random(len(surplus)) - 0.5
    # With this added, no eigenvalue is so negative that it would take over.
    shift = spread * len(surplus) / 2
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
    return signs > 0
