"""`iterqc.solve`: repeatability, Stop, limits and bad input."""

import signal
from fractions import Fraction
from threading import Event

import numpy as np
import pytest

import iterqc
from iterqc._model.gamma import format_gamma, get_k, parse_gamma
from iterqc._solver import core
from iterqc._solver.problem import Effort, Problem
from iterqc._solver.solve import answer, record
from support.graphs import random_graph

TRIANGLE = iterqc.Network.from_edges([("a", "b"), ("b", "c"), ("a", "c"), ("c", "d")])


@pytest.fixture(scope="module")
def hopeless():
    """No proof is within reach, so only Stop or a limit ends the search."""
    return iterqc.Network.from_edges(random_graph(400, 0.4, 1))


def test_result():
    result = iterqc.solve(TRIANGLE, 1)
    assert (result.members, result.partners) == (("a", "b", "c"), (2, 2, 2))
    assert (result.size, result.upper_bound, result.proven) == (3, 3, True)


def test_include_takes_names():
    assert iterqc.solve(TRIANGLE, 1, include=["d"]).members == ("c", "d")
    none = iterqc.solve(TRIANGLE, 1, include=["a", "d"])
    assert (none.size, none.proven, none.include) == (0, True, ("a", "d"))


@pytest.mark.parametrize(
    ("n", "density", "gamma"), [(70, 0.3, 0.55), (150, 0.5, 0.9), (200, 0.6, 1)]
)
def test_same_members_for_any_threads_kernel_and_order_of_rows(n, density, gamma):
    edges = random_graph(n, density, 2)
    network = iterqc.Network.from_edges(edges)
    first = iterqc.solve(network, gamma, threads=1)
    shuffled = iterqc.Network.from_edges(np.random.default_rng(0).permutation(edges)[:, ::-1])
    assert iterqc.solve(shuffled, gamma, threads=7) == first
    for kernel in core.kernels():
        assert answer(network, Problem(first.gamma), Effort(3, kernel=kernel)) == first
    assert record(network, Problem(first.gamma), Effort(2))[0] == first


@pytest.mark.parametrize("algorithm", ["fast", "paper", "basic"])
def test_stop_leaves_a_group_and_a_bound(hopeless, algorithm):
    stop, seen = Event(), []

    def on_progress(progress):
        seen.append(progress)
        stop.set()

    question = Problem(Fraction(3, 5), algorithm)
    result, trace = record(hopeless, question, Effort(2, stop=stop, on_progress=on_progress))
    assert len(seen) == 1
    assert not seen[0].trace.finished
    assert 1 <= seen[0].lower <= result.size < result.upper_bound <= seen[0].upper
    assert (trace.steps[-1].lower, trace.steps[-1].upper) == (result.size, result.upper_bound)


@pytest.mark.parametrize("seconds", [0, 0.05])
def test_time_limit(hopeless, seconds):
    result = iterqc.solve(hopeless, 0.6, time_limit=seconds)
    assert 1 <= result.size < result.upper_bound


def test_a_work_limit_ends_in_the_same_place_every_time(hopeless):
    question = Problem(Fraction(3, 5))
    one, four = (answer(hopeless, question, Effort(n, work_limit=60_000)) for n in (1, 4))
    assert one == four
    assert not one.proven


def test_ctrl_c_reaches_the_caller(hopeless, request):
    # A shell makes a job in the background ignore the signal, and the search would never end.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before or signal.SIG_DFL))
    effort = Effort(2, on_progress=lambda _: signal.raise_signal(signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        answer(hopeless, Problem(Fraction(3, 5)), effort)


@pytest.mark.parametrize(
    "gamma", [0.49, 1.01, -1, "", "abc", "nan", float("nan"), "inf", "1/0", "1e999999999", None]
)
def test_bad_gamma(gamma):
    with pytest.raises(iterqc.InputError, match=r"γ must be a number from 0\.5 to 1"):
        iterqc.solve(TRIANGLE, gamma)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"algorithm": "quick"}, "no algorithm “quick”"),
        ({"threads": 0}, "threads must be a whole number of 1 or more"),
        ({"time_limit": -1}, "time limit"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"include": ["zebra"]}, "zebra"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(iterqc.InputError, match=cause):
        iterqc.solve(TRIANGLE, **options)


@pytest.mark.parametrize(
    ("gamma", "size", "k"),
    [(0.8, 6, 2), (0.8, 11, 3), (0.8, 16, 4), (0.9, 11, 2), (0.56, 26, 12), (0.55, 101, 46)],
)
def test_get_k_where_floating_point_fails(gamma, size, k):
    assert get_k(parse_gamma(gamma), size) == k


@pytest.mark.parametrize("text", ["0.5", "0.75", "2/3", "1", "0." + "7" * 35])
def test_gamma_is_spelt_so_that_it_reads_back(text):
    assert parse_gamma(format_gamma(parse_gamma(text))) == Fraction(text)


@pytest.mark.parametrize("edges", [[(1, 0)], [(0, 0)], [(0, 3)], [(-1, 0)]])
def test_the_core_refuses_edges_that_make_no_sense(edges):
    with pytest.raises(ValueError, match="make no sense"):
        core.largest(3, np.array(edges), Problem(Fraction(1)), Effort())


def test_a_wrong_group_would_be_caught():
    with pytest.raises(RuntimeError, match="fails the definition"):
        core._check(TRIANGLE.edges, np.arange(4), np.arange(4), 4, Problem(Fraction(1, 2)))
