"""Pauses and breakpoints halt where they say, and change nothing."""

import time
from fractions import Fraction
from functools import cache
from threading import Event, Timer

import numpy as np
import pytest

from iterqc._model.pacer import Pacer
from iterqc._model.subproblems import RootState
from iterqc._model.trace import ALGORITHMS, Kind, Outcome
from iterqc._solver.problem import Effort, Problem
from iterqc._solver.solve import answer, record
from support.runs import random_network

GAMMA = Fraction(3, 5)


@cache
def network():
    return random_network(70, 0.3, seed=4)


def halts(algorithm="fast", threads=3, **breakpoints):
    """The states at which it halted, after holding the run against one that never did."""
    pacer, seen = Pacer(), []
    for name, value in breakpoints.items():
        setattr(pacer, name, value)

    def note(state):
        if state.paused:
            assert pacer.paused
            seen.append(state)
            pacer.resume()

    problem = Problem(GAMMA, algorithm)
    result, trace = record(network(), problem, Effort(threads, on_progress=note, pacer=pacer))
    plain, expected = record(network(), problem, Effort(1))
    assert result.members == plain.members
    assert [(s.branches, s.work) for s in trace.steps] == [
        (s.branches, s.work) for s in expected.steps
    ]
    return seen, trace


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_before_each_iteration(algorithm):
    seen, trace = halts(algorithm, at_iteration=True)
    iterations = [step for step in trace.steps if step.k]
    assert [(s.k, s.threshold) for s in seen] == [(s.k, s.threshold) for s in iterations]
    assert [s.branches for s in seen] == np.cumsum(
        [0, *(s.branches for s in iterations[:-1])]
    ).tolist()


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_after_each_better_group(algorithm):
    seen, trace = halts(algorithm, at_better_group=True)
    better = [index for index, step in enumerate(trace.steps) if step.source]
    assert [len(state.trace.steps) - 1 for state in seen] == better != []
    assert all(f"group of {state.lower} " in state.paused for state in seen)


def test_when_a_node_is_ruled_out():
    count = 0
    for node in range(0, 70, 6):
        seen, trace = halts(at_node=node)
        expected, before = [], None
        for index, step in enumerate(trace.steps):
            rule = next((each.rule for each in step.removals if node in each.nodes), None)
            if rule and (step.kind is Kind.REDUCE or rule != before):
                expected.append(index)
            before = rule if step.k else before
        assert [len(state.trace.steps) - 1 for state in seen] == expected
        count += len(seen)
    assert count > 5


def test_no_breakpoint_no_halt():
    assert halts(at_iteration=False, at_node=None)[0] == []


@cache
def hard():
    return random_network(130, 0.35, seed=1)


def test_pausing_in_the_middle_of_jobs_changes_nothing():
    pacer, seen = Pacer(), []

    def alternate(state):
        seen.append(state)
        if state.paused:
            pacer.resume()
        elif len(seen) < 12:
            pacer.pause()

    problem = Problem(Fraction(1, 2))
    paced = record(
        hard(), problem, Effort(3, work_limit=400_000, on_progress=alternate, pacer=pacer)
    )
    plain = record(hard(), problem, Effort(2, work_limit=400_000))
    assert (paced[0].members, paced[0].branches) == (plain[0].members, plain[0].branches)
    assert any(state.paused and len(state.candidates) for state in seen)
    for state in seen:
        assert 0 <= state.done < 1
        if len(state.searching):
            assert set(state.searching) | set(state.candidates) <= set(state.subproblems.roots)
    assert any(s.subproblems and RootState.SEARCHING in s.subproblems.states for s in seen)


def test_paused_time_counts_toward_no_limit_and_no_timing():
    pacer, timers, pause = Pacer(), [], 1.0
    pacer.pause()

    def resume_later(state):
        if state.paused:
            timers.append(Timer(pause, pacer.resume))
            timers[0].start()

    small, began = random_network(20, 0.5, seed=1), time.perf_counter()
    effort = Effort(1, time_limit=pause * 0.9, on_progress=resume_later, pacer=pacer)
    result, trace = record(small, Problem(GAMMA), effort)
    elapsed = time.perf_counter() - began
    timers[0].join()
    assert result.proven
    assert trace.steps[-1].seconds <= result.seconds <= elapsed - pause


@pytest.mark.parametrize("threads", [1, 4])
def test_stop_works_while_paused(threads):
    pacer, stop = Pacer(), Event()
    pacer.at_iteration = True
    effort = Effort(threads, stop=stop, on_progress=lambda s: s.paused and stop.set(), pacer=pacer)
    result, trace = record(hard(), Problem(Fraction(1, 2)), effort)
    assert pacer.paused
    assert not result.proven
    assert sum(step.outcome not in (None, Outcome.STOPPED) for step in trace.steps) <= 1


def test_an_error_in_the_listener_ends_a_pause():
    pacer = Pacer()
    pacer.pause()
    with pytest.raises(ZeroDivisionError):
        answer(network(), Problem(GAMMA), Effort(on_progress=lambda _: 1 / 0, pacer=pacer))
