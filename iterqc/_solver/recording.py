"""Turns the core's log into a Trace."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from iterqc._model.layering import Layering
from iterqc._model.ledger import NO_SUBPROBLEMS, PARTS, Ledger
from iterqc._model.network import Nodes
from iterqc._model.trace import NO_NODES, RULES, Finder, Kind, Outcome, Removal, Rule, Step, Trace
from iterqc._native.solver import ffi, lib
from iterqc._solver.problem import Effort, Problem

# In the order of the header's enumerations.
_KINDS = tuple(Kind)
_OUTCOMES = (None, *Outcome)
_SOURCES = (None, *Finder)
_REASONS = tuple(Rule)


def view_array(pointer: Any, count: int) -> Nodes:
    """The core's int32s, until it goes on."""
    return np.frombuffer(ffi.buffer(pointer, 4 * count), np.int32)


def copy_array(pointer: Any, count: int, kind: np.dtype[Any] = NO_NODES.dtype) -> NDArray[Any]:
    """A read-only copy of one of the core's arrays."""
    return np.frombuffer(ffi.buffer(pointer, kind.itemsize * count)[:] if count else b"", kind)


def read_state(handle: Any) -> Any:
    state = ffi.new("iqc_state *")
    lib.iqc_get_state(handle, state)
    return state


def _by_rule(counts: Any) -> dict[str, int]:
    return {name: count for name, count in zip(RULES, counts, strict=True) if count}


class Recorder:
    """Copies what is new in the log each time that it is asked."""

    def __init__(
        self, node_count: int, problem: Problem, effort: Effort, layering: Layering | None
    ) -> None:
        self._node_count = node_count
        self._problem = problem
        self._effort = effort
        self._quorum = (layering.at_least, layering.count) if layering else None
        self._order = self._cores = NO_NODES
        self._insides: list[dict[str, Any]] = []
        self._steps = _Steps((), b"", NO_NODES, 0, NO_NODES, self._insides)
        self._pool_count = 0

    def peel_order(self, state: Any) -> Nodes:
        if state.peel_order and not len(self._order):
            self._order = copy_array(state.peel_order, self._node_count)
            degrees = view_array(state.peel_degrees, self._node_count)
            self._cores = np.empty_like(self._order)
            self._cores[self._order] = np.maximum.accumulate(degrees)
        return self._order

    def ledger(self, state: Any, index: int) -> Ledger:
        """A copy of its own, so that what is worked out from it does not stay in the trace."""
        raw = state.ledgers[index]
        counts = (raw.roots, raw.roots, raw.stretch_count, raw.turn_count)
        parts = {
            name: copy_array(getattr(raw, name), count, kind)
            for (name, kind), count in zip(PARTS.items(), counts, strict=True)
        }
        if len(self._order):
            return Ledger(self._order, **parts)
        # Progress without a trace needs only the roots, which on a huge network are far fewer.
        last = state.peel_order + self._node_count - raw.roots
        return Ledger(copy_array(last, raw.roots), **parts)

    def snapshot(self, state: Any, *, finished: bool) -> Trace:
        order, known = self.peel_order(state), len(self._steps)
        for index in range(len(self._insides), state.ledger_count - bool(state.ledger)):
            counts = state.ledgers[index].counts
            self._insides.append(
                {
                    "prunes": _by_rule(counts.prunes),
                    "fired": _by_rule(counts.fired),
                    "rule_work": _by_rule(counts.work),
                    "subproblems": self.ledger(state, index),
                }
            )
        if state.step_count > known:
            size = (state.step_count - known) * ffi.sizeof("iqc_step")
            # A step's nodes enter the pool just before it, so new steps point at new nodes only.
            pool = copy_array(state.pool + self._pool_count, state.pool_count - self._pool_count)
            log = ffi.buffer(state.steps + known, size)[:]
            earlier = tuple(self._steps)
            self._steps = _Steps(earlier, log, pool, self._pool_count, order, self._insides)
            self._pool_count = state.pool_count
        return Trace(
            gamma=self._problem.gamma,
            algorithm=self._problem.algorithm,
            include=self._problem.include,
            peel_order=order,
            core_numbers=self._cores,
            steps=self._steps,
            finished=finished,
            rules_off=frozenset(self._effort.rules_off),
            quorum=self._quorum,
            slice=self._effort.slice,
        )


class _Steps(Sequence[Step]):
    """Decoded on first use, so that the answer does not wait for thousands of steps."""

    def __init__(
        self,
        earlier: tuple[Step, ...],
        log: bytes,
        pool: Nodes,
        pool_start: int,
        order: Nodes,
        insides: list[dict[str, Any]],
    ) -> None:
        self._earlier = earlier
        self._log = log
        self._pool = pool
        self._pool_start = pool_start
        self._order = order
        self._insides = insides

    def __len__(self) -> int:
        return len(self._earlier) + len(self._log) // int(ffi.sizeof("iqc_step"))

    @overload
    def __getitem__(self, index: int) -> Step: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Step]: ...
    def __getitem__(self, index: int | slice) -> Step | Sequence[Step]:
        return self._decoded[index]

    def __iter__(self) -> Iterator[Step]:
        return iter(self._decoded)

    @cached_property
    def _decoded(self) -> tuple[Step, ...]:
        steps = list(self._earlier)
        for raw in ffi.from_buffer("iqc_step[]", self._log):
            same_best = steps and steps[-1].lower == raw.best.count
            steps.append(self._step(raw, steps[-1].best if same_best else self._group(raw.best)))
        return tuple(steps)

    def _nodes(self, span: Any) -> Nodes:
        start = span.start - self._pool_start
        return self._pool[start : start + span.count]

    def _group(self, span: Any) -> Nodes:
        return np.sort(self._nodes(span)) if span.count else NO_NODES

    def _removal(self, rule: Rule, raw: Any) -> Removal:
        if rule is not Rule.DEGREE:
            return Removal(rule, self._nodes(raw.nodes), raw.edges, raw.size, raw.needed)
        start = raw.nodes.start
        nodes = self._order[start : start + raw.nodes.count]
        return Removal(rule, nodes, raw.edges, raw.size, raw.needed, start)

    def _step(self, raw: Any, best: Nodes) -> Step:
        inside = self._insides[raw.ledger - 1] if raw.ledger else {}
        if raw.k and not inside:
            inside = {"subproblems": NO_SUBPROBLEMS}
        return Step(
            kind=_KINDS[raw.kind],
            seconds=raw.seconds,
            best=best,
            upper=raw.upper,
            nodes_left=raw.nodes_left,
            edges_left=raw.edges_left,
            source=_SOURCES[raw.source],
            removals=tuple(
                self._removal(rule, removal)
                for rule, removal in zip(_REASONS, raw.removals, strict=True)
                if removal.nodes.count
            ),
            k=raw.k,
            heuristic=raw.heuristic,
            pseudo_lb=raw.pseudo_lb,
            threshold=raw.threshold,
            outcome=_OUTCOMES[raw.outcome],
            size=raw.size,
            plex=self._group(raw.plex),
            branches=raw.branches,
            work=raw.work,
            **inside,
        )
