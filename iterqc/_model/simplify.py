"""Reduces rows of pairs to the sorted edges of a simple graph.

Rows are sorted a slice at a time and merged a range at a time, so that the memory needed beside
input and output is constant, and so that the caller can cancel in between.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

_SLICE = 1 << 18


class Batch(NamedTuple):
    """Some rows: their two ends, and their scores (NaN for none) if they have any."""

    first: NDArray[np.integer]
    second: NDArray[np.integer]
    scores: NDArray[np.floating] | None = None


class Simple(NamedTuple):
    edges: NDArray[np.int32]
    scores: NDArray[np.float64] | None
    repeats: int
    self_loops: int


class _SortedRows(NamedTuple):
    keys: NDArray[np.int64]
    scores: NDArray[np.floating] | None


def simplify(
    batches: list[Batch],
    position: NDArray[np.int32] | None,
    tick: Callable[[], None] = lambda: None,
) -> Simple:
    """Merge the rows, whose ends are renumbered by `position` if it is given.

    A pair keeps its highest score. Empties `batches` as it goes, to free their memory.
    """
    scored = any(b.scores is not None and not np.isnan(b.scores).all() for b in batches)
    rows = loops = 0
    runs = []
    # One array for all runs: the memory of many small ones is seldom given back.
    room = np.empty(sum(len(batch.first) for batch in batches), np.int64)
    while batches:
        first, second, scores = batches.pop()
        if scored and scores is None:
            scores = np.full(len(first), np.nan, np.float32)
        for start in range(0, len(first), _SLICE):
            tick()
            part = slice(start, start + _SLICE)
            u, v = first[part], second[part]
            if position is not None:
                u, v = position.take(u), position.take(v)
            proper = slice(None) if (u != v).all() else u != v
            keys = (np.minimum(u, v).astype(np.int64) << 32 | np.maximum(u, v))[proper]
            rows += len(u)
            loops += len(u) - len(keys)
            run = _sorted(keys, scores[part][proper] if scored and scores is not None else None)
            kept, room = room[: len(run.keys)], room[len(run.keys) :]
            kept[:] = run.keys
            runs.append(_SortedRows(kept, run.scores))
    # So that rows which came sorted are still in order.
    runs.sort(key=lambda run: run.keys[:1].tolist())
    edges, merged_scores = _merge(runs, scored, tick)
    return Simple(edges, merged_scores, rows - loops - len(edges), loops)


def _sorted(keys: NDArray[np.int64], scores: NDArray[np.floating] | None) -> _SortedRows:
    """May reorder `keys` itself."""
    if (keys[1:] > keys[:-1]).all():
        return _SortedRows(keys, scores)
    if scores is None:
        keys.sort()
    else:
        order = np.argsort(keys)
        keys, scores = keys[order], scores[order]
    new = np.ones(len(keys), bool)
    new[1:] = keys[1:] != keys[:-1]
    if new.all():
        return _SortedRows(keys, scores)
    starts = np.flatnonzero(new)
    best = None if scores is None else np.fmax.reduceat(scores, starts)
    return _SortedRows(keys.take(starts), best)


def _merge(
    runs: list[_SortedRows], scored: bool, tick: Callable[[], None]
) -> tuple[NDArray[np.int32], NDArray[np.float64] | None]:
    total = sum(len(run.keys) for run in runs)
    edges = np.empty((total, 2), np.int32)
    scores = np.empty(total if scored else 0)
    done = 0
    if total:
        fences = np.sort(np.concatenate([run.keys[::256] for run in runs]))[:: _SLICE // 256]
        cuts = np.transpose(
            [np.append(run.keys.searchsorted(fences), len(run.keys)) for run in runs]
        )
        for i in range(len(fences)):
            tick()
            filled = np.flatnonzero(cuts[i] < cuts[i + 1])
            if not len(filled):
                continue
            bounds = zip(filled.tolist(), *cuts[i : i + 2, filled].tolist(), strict=True)
            parts = [(runs[at], slice(start, end)) for at, start, end in bounds]
            values = [run.scores[part] for run, part in parts if run.scores is not None]
            merged = _sorted(
                np.concatenate([run.keys[part] for run, part in parts]),
                np.concatenate(values) if scored else None,
            )
            target = slice(done, done + len(merged.keys))
            edges[target, 0] = merged.keys >> 32
            edges[target, 1] = merged.keys
            if merged.scores is not None:
                scores[target] = merged.scores
            done = target.stop
    edges.resize((done, 2), refcheck=False)
    scores.resize(done if scored else 0, refcheck=False)
    return edges, scores if scored and done else None
