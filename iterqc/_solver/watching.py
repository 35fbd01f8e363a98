"""Answers the core's polls: sends progress, and halts where a Pacer says so."""

import time
from typing import Any

import numpy as np

from iterqc._model.ledger import Ledger
from iterqc._model.pacer import Pacer
from iterqc._model.trace import NO_NODES, Rule, SearchState
from iterqc._native.solver import ffi, lib
from iterqc._solver.forecast import Forecast
from iterqc._solver.problem import Effort
from iterqc._solver.recording import Recorder, read_state, view_array

_PROGRESS_SECONDS = 0.045
_STOP_SECONDS = 0.02
# The map of a huge network is renewed less often, so that it takes no more of the time than this.
_MAP_SHARE = 0.01
# An iteration is forecast once it has lasted so long that this costs little beside it.
_SECONDS_PER_ROOT = 1e-6


class Watcher:
    """Lives on the solving thread. `recorder` is None only if nobody watches."""

    def __init__(
        self, handle: Any, effort: Effort, recorder: Recorder | None, tracing: bool
    ) -> None:
        self._handle = handle
        self._effort = effort
        self._recorder = recorder
        self._tracing = tracing
        self._next_progress = _PROGRESS_SECONDS
        self._reason = ""
        self._set_aside: tuple[int, int] | None = None
        self._place = (-1, -1)
        self._ledger = 0
        self._map: Ledger | None = None
        self._next_map = 0.0
        self._forecast: Forecast | None = None

    def poll(self) -> int:
        effort, pacer = self._effort, self._effort.pacer
        if self._recorder and (effort.on_progress or pacer) and not effort.stopped:
            state = read_state(self._handle)
            if pacer and state.occasion == lib.IQC_WHILE_PAUSED:
                return self._wait(pacer, state)
            if pacer and (reason := self._breakpoint(pacer, state)):
                pacer.pause()
                self._reason = reason
                return int(lib.IQC_PAUSE)
            if pacer and pacer.paused:
                self._reason = "Paused."
                return int(lib.IQC_PAUSE)
            if state.seconds >= self._next_progress:
                self._send(state)
        return int(lib.IQC_STOP if effort.stopped else lib.IQC_GO_ON)

    def _wait(self, pacer: Pacer, state: Any) -> int:
        if self._reason:
            self._next_map = 0
            self._send(state, self._reason)
            self._reason, self._next_progress = "", 0
        if not pacer.wait(_STOP_SECONDS):
            return int(lib.IQC_PAUSE)
        return int(lib.IQC_STOP if self._effort.stopped else lib.IQC_GO_ON)

    def _breakpoint(self, pacer: Pacer, state: Any) -> str:
        if state.occasion == lib.IQC_BEFORE_ITERATION and pacer.at_iteration:
            return f"Paused before looking for a {state.k:,}-plex of {state.threshold:,} or more."
        if state.occasion != lib.IQC_AFTER_STEP:
            return ""
        step, node, events = state.steps[state.step_count - 1], pacer.at_node, []
        if step.source and pacer.at_better_group:
            events.append(f"a group of {state.lower:,} was found")
        if node is not None:
            rule = self._rule_that_removed(state, step, node)
            if rule is not None and step.kind == lib.IQC_REDUCE:
                events.append(f"{_ruled_out(pacer, rule)} for good")
            elif step.kind == lib.IQC_ITERATION:
                before, self._set_aside = self._set_aside, None if rule is None else (node, rule)
                if rule is not None and self._set_aside != before:
                    size = step.removals[rule].size
                    events.append(f"{_ruled_out(pacer, rule)} for {size:,} or more members")
        return f"Paused: {', and '.join(events)}." if events else ""

    def _rule_that_removed(self, state: Any, step: Any, node: int) -> int | None:
        for rule, removal in enumerate(step.removals):
            start, count = removal.nodes.start, removal.nodes.count
            if count and rule == lib.IQC_FEW_PARTNERS:
                if start <= self._place_in_peel(state, node) < start + count:
                    return rule
            elif count and node in view_array(state.pool + start, count):
                return rule
        return None

    def _place_in_peel(self, state: Any, node: int) -> int:
        assert self._recorder
        if self._place[0] != node:
            places = np.flatnonzero(self._recorder.peel_order(state) == node)
            self._place = node, int(places[0]) if len(places) else -1
        return self._place[1]

    def _renew_map(self, state: Any) -> None:
        assert self._recorder
        if state.ledger != self._ledger:
            self._ledger, self._map, self._forecast, self._next_map = state.ledger, None, None, 0
        if state.ledger and state.seconds >= self._next_map:
            began = time.thread_time()
            self._map = self._recorder.ledger(state, state.ledger - 1)
            if state.seconds - state.iteration_began >= _SECONDS_PER_ROOT * len(self._map.roots):
                if not self._forecast:
                    before = (
                        self._recorder.ledger(state, state.ledger - 2) if state.ledger > 1 else None
                    )
                    self._forecast = Forecast(state.iteration_began, before)
                self._forecast.learn(self._map, state.seconds)
            self._next_map = state.seconds + (time.thread_time() - began) / _MAP_SHARE
        if self._forecast:
            self._forecast.advance(state.seconds)

    def _send(self, state: Any, paused: str = "") -> None:
        assert self._recorder
        if not self._effort.on_progress:
            return
        self._next_progress = state.seconds + _PROGRESS_SECONDS
        self._renew_map(state)
        searching = candidates = NO_NODES
        if self._map is not None:
            marks = np.zeros(len(self._map.roots), np.uint8)
            lib.iqc_peek(self._handle, ffi.from_buffer("uint8_t[]", marks))
            ranks = np.flatnonzero(marks.view(np.bool_))
            searching = self._map.roots[ranks[marks[ranks] & lib.IQC_IS_ROOT != 0]]
            candidates = self._map.roots[ranks[marks[ranks] == lib.IQC_IS_CANDIDATE]]
        progress = SearchState(
            seconds=state.seconds,
            lower=state.lower,
            upper=state.upper,
            k=state.k,
            threshold=state.threshold,
            branches=state.branches,
            done=self._forecast.done if self._forecast else 0,
            trace=self._recorder.snapshot(state, finished=False) if self._tracing else None,
            subproblems=self._map if self._tracing else None,
            searching=searching,
            candidates=candidates,
            seconds_left=self._forecast.seconds_left if self._forecast else None,
            paused=paused,
        )
        self._effort.on_progress(progress)


def _ruled_out(pacer: Pacer, rule: int) -> str:
    return f"{pacer.node_name} was ruled out by “{tuple(Rule)[rule]}”"
