"""Answers by trying every subset, for graphs of up to about 18 nodes."""

import numpy as np


def _subsets(n, edges, layering=None):
    """Each subset's size and least degree, indexed by its bit mask.

    Of several networks, that is the least degree which the subset has in enough of them.
    """
    if layering is not None:
        each = [_subsets(n, edges[layering.holds(i)]) for i in range(layering.count)]
        return *each[0][:2], np.sort([least for *_, least in each], axis=0)[-layering.at_least]
    rows = [0] * n
    for u, v in np.asarray(edges, int).reshape(-1, 2).tolist():
        rows[u] |= 1 << v
        rows[v] |= 1 << u
    masks = np.arange(1 << n)
    least = np.full(1 << n, n)
    for v, row in enumerate(rows):
        least = np.where(masks >> v & 1, np.minimum(least, np.bitwise_count(masks & row)), least)
    return masks, np.bitwise_count(masks).astype(np.int64), least


def largest_groups(n, edges, gamma, include=(), layering=None):
    """Every largest γ-quasi-clique that holds `include`; [frozenset()] if there is none."""
    masks, size, least = _subsets(n, edges, layering)
    wanted = sum(1 << v for v in set(include))
    good = (least * gamma.denominator >= (size - 1) * gamma.numerator) & (masks & wanted == wanted)
    winners = masks[good & (size == size[good].max())].tolist() if good.any() else [0]
    return [frozenset(v for v in range(n) if mask >> v & 1) for mask in winners]


def largest_size(n, edges, gamma, include=(), layering=None):
    return len(largest_groups(n, edges, gamma, include, layering)[0])


def largest_plex_size(n, edges, k):
    _, size, least = _subsets(n, edges)
    return int(size[least >= size - k].max())


def plexes(n, edges, k, layering=None):
    """The bit mask and the size of every k-plex."""
    masks, size, least = _subsets(n, edges, layering)
    return masks[least >= size - k], size[least >= size - k]


def maximal_groups(n, edges, gamma, include=(), layering=None):
    """Every γ-quasi-clique that holds `include` and lies in no larger one."""
    masks, size, least = _subsets(n, edges, layering)
    good = least * gamma.denominator >= (size - 1) * gamma.numerator
    inside_good = good.copy()
    for v in range(n):
        inside_good |= inside_good[masks | 1 << v]
    grows = np.zeros_like(good)
    for v in range(n):
        grows |= inside_good[masks | 1 << v] & (masks >> v & 1 == 0)
    wanted = sum(1 << v for v in set(include))
    winners = masks[good & ~grows & (size > 0) & (masks & wanted == wanted)].tolist()
    return {frozenset(v for v in range(n) if mask >> v & 1) for mask in winners}
