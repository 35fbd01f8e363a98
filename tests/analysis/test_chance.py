import zlib
from collections import Counter
from dataclasses import replace
from itertools import combinations
from threading import Event
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from scipy.stats import chisquare

import iterqc
from iterqc import Cancelled
from iterqc._analysis import chance, chance_views, shuffle
from iterqc._analysis.shuffle import shuffled
from iterqc._charts.chart import Bars
from iterqc._solver.core import largest
from support.brute_force import largest_size
from support.small_networks import gammas, networks, networks_with_include, numbered, random_network


def planted():
    return numbered(80, [*random_network(80, 0.05, 1).edges.tolist(), *combinations(range(9), 2)])


def degrees(edges):
    return Counter(np.ravel(edges).tolist())


def as_set(edges):
    return frozenset(map(tuple, edges.tolist()))


@given(networks)
def test_a_shuffle_is_simple_and_keeps_every_degree(network):
    edges = shuffled(network.edges, 0, 0)
    assert degrees(edges) == degrees(network.edges)
    assert len(as_set(edges)) == len(edges) and (edges[:, 0] < edges[:, 1]).all()


def test_all_graphs_with_the_same_degrees_are_equally_likely():
    edges = np.array([(0, 1), (0, 2), (0, 3), (1, 2), (1, 4), (3, 5)])
    graphs = combinations(combinations(range(6), 2), len(edges))
    alike = {frozenset(graph) for graph in graphs if degrees(graph) == degrees(edges)}
    seen = Counter(as_set(shuffled(edges, 7, number)) for number in range(5000))
    assert set(seen) == alike
    assert chisquare(list(seen.values())).pvalue > 0.01


def test_a_larger_shuffle_forgets_its_start_however_the_work_is_split(monkeypatch):
    edges = random_network(300, 0.05, seed=1).edges
    first = shuffled(edges, 1, 2)
    assert len(as_set(first)) == len(edges)
    assert len(as_set(first) & as_set(edges)) < 0.08 * len(edges)
    monkeypatch.setattr(shuffle, "_STEPS_BETWEEN_LOOKS", 777)
    monkeypatch.setattr(shuffle, "_SLOTS_PER_EDGE", 0)
    assert (shuffled(edges, 1, 2) == first).all()
    assert as_set(shuffled(edges, 2, 1)) != as_set(first)


@pytest.mark.parametrize("edges", [[(1, 0)], [(0, 0)], [(-1, 0)], [(0, 1), (0, 1)]])
def test_the_shuffle_refuses_edges_that_are_not_simple(edges):
    with pytest.raises(ValueError, match="u < v"):
        shuffled(np.array(edges), 0, 0)


def test_a_published_seed_keeps_its_meaning():
    edges = np.arange(8).reshape(4, 2)
    assert shuffled(edges, 0, 0).tolist() == [[0, 4], [3, 7], [2, 6], [1, 5]]
    larger = shuffled(random_network(300, 0.05, seed=1).edges, 1, 2)
    assert zlib.crc32(larger.astype("<i4").data) == 2983983463


def test_a_shuffle_heeds_stop():
    stop = Event()
    stop.set()
    with pytest.raises(Cancelled):
        shuffled(planted().edges, 0, 0, stop)


@given(networks_with_include(), gammas)
def test_sizes_and_p_agree_with_brute_force(case, gamma):
    network, include = case
    found = iterqc.chance(network, gamma, include=include, shuffles=4, seed=5, threads=1)
    graphs = [network.edges, *(shuffled(network.edges, 5, number) for number in range(4))]
    size, *sizes = (largest_size(network.node_count, edges, gamma, include) for edges in graphs)
    assert (found.size, found.sizes, found.undecided) == (size, tuple(sizes), 0)
    assert found.p == (1 + sum(other >= size for other in sizes)) / 5


def test_a_planted_group_beats_every_shuffle_with_any_thread_count():
    found = iterqc.chance(planted(), shuffles=19, threads=1)
    assert (found.size, found.p, found.finished) == (9, 0.05, True)
    assert found == iterqc.chance(planted(), shuffles=19, threads=4)
    assert found.sizes != iterqc.chance(planted(), shuffles=19, seed=1).sizes


def test_p_is_the_same_when_the_short_search_settles_nothing(monkeypatch):
    network = random_network(40, 0.4, seed=10)
    exact = iterqc.chance(network, shuffles=12)
    monkeypatch.setattr(chance, "_WORK_FOR_HISTOGRAM", 1)
    monkeypatch.setattr(chance, "_EDGES_PER_WORK", 1000)
    # With a small slice the solver looks at its limit often enough to heed one so low.
    monkeypatch.setattr(chance, "largest", lambda *a: largest(*a[:3], replace(a[3], slice=500)))
    hurried = iterqc.chance(network, shuffles=12)
    assert hurried.upper_bounds != hurried.sizes and exact.upper_bounds == exact.sizes
    assert iterqc.chance(network, shuffles=12, time_limit=float("inf")) == exact
    assert 0 < exact.as_large < 12 and hurried.p == exact.p
    assert all(map(lambda a, b, c: a <= b <= c, hurried.sizes, exact.sizes, hurried.upper_bounds))


def shown(sizes, upper_bounds):
    found = iterqc.Chance(size=20, gamma=1, seed=0, sizes=sizes, upper_bounds=upper_bounds)
    chart = chance_views.histogram(found)
    bars = [mark for mark in chart.marks if isinstance(mark, Bars)]
    assert all(max(each.x) < chart.x.high and max(each.heights) < chart.y.high for each in bars)
    drawn = [dict(zip(map(round, each.x), each.heights, strict=True)) for each in bars]
    return chance_views.sentence(found, "nodes"), drawn, chart.legend[0].text


def test_a_size_that_is_only_a_range_is_said_and_drawn_as_one():
    sentence, drawn, key = shown((5, 5, 6), (5, 9, 9))
    assert "the largest found had 6, and none can have more than 9." in sentence
    assert drawn == [{5: 2, 6: 1}, {5: 1, 9: 2}] and key.startswith("Largest found")
    sentence, drawn, key = shown((5, 5, 6), (5, 5, 6))
    assert "the largest found had 6." in sentence
    assert drawn == [{5: 2, 6: 1}] and key.startswith("Largest group")
    sentence, drawn, _ = shown((5, 6), (30, 6))
    assert "had 6. Undecided" in sentence and drawn == [{5: 1, 6: 1}, {6: 1, 30: 1}]


def test_an_undecided_shuffle_counts_against_the_group(monkeypatch):
    monkeypatch.setattr(chance, "largest", lambda *_: SimpleNamespace(nodes=[0, 1], upper_bound=9))
    found = iterqc.chance(planted(), shuffles=5)
    assert (found.undecided, found.as_large, found.p) == (5, 5, 1)


def test_stop_keeps_the_start_of_the_series():
    stop = Event()
    found = iterqc.chance(planted(), shuffles=2000, stop=stop, progress=lambda done: stop.set())
    assert not found.finished and found.shuffles < 2000
    assert found.sizes == iterqc.chance(planted(), shuffles=found.shuffles + 1).sizes[:-1]


@pytest.mark.parametrize("options", [{"shuffles": 0}, {"shuffles": 10**9}, {"seed": -1}])
def test_bad_options_are_named(options):
    with pytest.raises(iterqc.InputError, match=next(iter(options))):
        iterqc.chance(planted(), **options)
