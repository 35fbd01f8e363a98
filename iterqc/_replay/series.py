"""A trace as columns, so that thousands of steps can be plotted and searched at once."""

from weakref import WeakKeyDictionary

import numpy as np

from iterqc._model.trace import Kind, Outcome, Step, Trace

_COLUMNS = np.dtype(
    [
        *((name, np.int64) for name in ("lower", "upper", "k", "heuristic", "pseudo_lb", "size")),
        *((name, np.int64) for name in ("branches", "work")),
        ("seconds", np.float64),
        *((name, np.bool_) for name in ("reduce", "iteration", "refuted", "stopped")),
    ]
)

Series = np.ndarray[tuple[int], np.dtype[np.void]]

_cache: WeakKeyDictionary[Trace, Series] = WeakKeyDictionary()


def series(trace: Trace) -> Series:
    """A structured array with one row for each step."""
    if trace not in _cache:
        known = _earlier_snapshot(trace)
        rows = [_row(step) for step in trace.steps[len(known) :]]
        _cache[trace] = np.concatenate([known, np.array(rows, _COLUMNS)])
    return _cache[trace]


def _earlier_snapshot(trace: Trace) -> Series:
    """Snapshots of a running search share their steps, so only the new ones need reading."""
    for reference in reversed(_cache.keyrefs()):
        other = reference()
        count = len(other.steps) if other else 0
        if other and 0 < count <= len(trace.steps) and other.steps[-1] is trace.steps[count - 1]:
            return _cache[other]
    return np.empty(0, _COLUMNS)


def _row(step: Step) -> tuple[float, ...]:
    return (
        *(step.lower, step.upper, step.k, step.heuristic, step.pseudo_lb, step.size),
        *(step.branches, step.work),
        step.seconds,
        step.kind is Kind.REDUCE,
        step.kind is Kind.ITERATION,
        step.outcome is Outcome.REFUTED,
        step.outcome is Outcome.STOPPED,
    )
