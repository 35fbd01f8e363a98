from fractions import Fraction
from itertools import combinations
from threading import Event
from types import SimpleNamespace
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import iterqc
from iterqc._analysis import disjoint
from support.brute_force import largest_size
from support.data import shared
from support.small_networks import gammas, is_group, networks, numbered, random_network


def largest_without(network, gamma, taken):
    rest = network.subnetwork(set(range(network.node_count)) - taken)
    return largest_size(rest.node_count, rest.edges, gamma)


def cliques(*sizes):
    starts = [sum(sizes[:at]) for at in range(len(sizes))]
    blocks = [range(start, start + size) for start, size in zip(starts, sizes, strict=True)]
    return numbered(sum(sizes), [pair for block in blocks for pair in combinations(block, 2)])


@pytest.mark.parametrize("patience", [0, disjoint._STEPS_PER_EDGE])
@given(networks, gammas, st.integers(1, 5))
def test_each_module_is_the_largest_in_what_remains(patience, network, gamma, min_size):
    with patch.object(disjoint, "_STEPS_PER_EDGE", patience):
        found = iterqc.modules(network, gamma, min_size=min_size)
    taken = set()
    for module in found:
        assert module.proven and is_group(network, module)
        assert module.size == largest_without(network, gamma, taken) >= min_size
        assert taken.isdisjoint(module.indices)
        taken |= set(module.indices)
    assert found.finished and largest_without(network, gamma, taken) < min_size


def test_a_long_run_of_one_size_costs_few_passes_over_the_network(monkeypatch):
    real, calls = disjoint.largest, []
    monkeypatch.setattr(disjoint, "largest", lambda *a, **k: calls.append(a) or real(*a, **k))
    found = iterqc.modules(cliques(*[4] * 300, 3))
    assert [module.size for module in found] == [4] * 300 + [3]
    assert len(calls) == 2


def test_count_gives_the_start_of_the_list():
    network = random_network(60, 0.2, seed=1)
    assert list(iterqc.modules(network, count=3)) == list(iterqc.modules(network)[:3])


def test_a_hard_module_is_marked_and_the_rest_still_come():
    hard = random_network(200, 0.5, seed=1).edges.tolist()
    network = numbered(204, hard + list(combinations(range(200, 204), 2)))
    found = iterqc.modules(network, 0.6, min_size=4, time_limit=0.02)
    assert not found[0].proven
    assert (200, 201, 202, 203) in [module.members for module in found]
    assert all(is_group(network, module) for module in found)


def test_a_module_that_overtakes_an_unproven_one_claims_no_proof(monkeypatch):
    real, calls = disjoint.largest, []

    def gives_up_at_first(node_count, edges, question, effort, **more):
        calls.append(question)
        if len(calls) == 1:
            return SimpleNamespace(nodes=np.arange(3), upper_bound=7)
        return real(node_count, edges, question, effort, **more)

    monkeypatch.setattr(disjoint, "largest", gives_up_at_first)
    found = iterqc.modules(cliques(7, 5), 1)
    assert [(module.size, module.upper_bound) for module in found] == [(5, 7), (4, 7), (3, 7)]


def test_stop_keeps_the_modules_so_far():
    stop = Event()
    found = iterqc.modules(cliques(6, 5, 4), stop=stop, progress=lambda done: stop.set())
    assert ([module.size for module in found], found.finished) == ([6], False)


def test_stop_is_heeded_within_a_run_of_one_size():
    stop = Event()
    found = iterqc.modules(
        cliques(*[4] * 10), stop=stop, progress=lambda done: done > 0.25 and stop.set()
    )
    assert (len(found), found.finished) == (3, False)


def test_progress_rises():
    seen = []
    iterqc.modules(cliques(5, 3, 2), progress=seen.append)
    assert seen == pytest.approx([0.5, 0.8])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"min_size": 0}, "minimum size"),
        ({"min_size": 2.5}, "minimum size"),
        ({"count": 0}, "number of modules"),
        ({"preset": "mcode"}, "no preset"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"threads": 0}, "threads"),
        ({"gamma": 0.4}, "γ"),
    ],
)
def test_bad_options_are_named(options, cause):
    with pytest.raises(iterqc.InputError, match=cause):
        iterqc.modules(cliques(3), **options)


def test_collins_is_all_proven_and_the_same_for_any_thread_count():
    network = iterqc.read(shared("biology/yeast-collins2007.txt"))
    found = iterqc.modules(network, threads=1)
    assert (found[0].size, found.gamma, found.finished) == (54, Fraction(3, 4), True)
    assert all(module.proven for module in found)
    assert found == iterqc.modules(network, threads=3)
