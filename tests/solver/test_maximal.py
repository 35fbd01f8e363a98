"""The core's list of maximal groups against brute force, other programs and known counts."""

import csv
from fractions import Fraction
from itertools import combinations, pairwise
from threading import Event

import networkx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import iterqc
from iterqc._model.gamma import partners_needed
from iterqc._model.trace import RULES
from iterqc._solver.core import kernels
from iterqc._solver.maximal import are_groups, list_maximal
from iterqc._solver.problem import Effort, Problem
from support.brute_force import maximal_groups
from support.data import DATA, shared
from support.graphs import GAMMAS, edges_of, random_graph, small_graphs
from support.layered import network_of, small_sets
from support.small_networks import numbered

gammas = st.sampled_from(GAMMAS)
slices = st.sampled_from([0, 1, 2000])
some_rules = st.frozensets(st.sampled_from(RULES[1:]))


def listed(network, gamma, least=1, include=(), most=10**9, **effort):
    """The groups in their order, and the size down to which they are complete."""
    groups = []

    def take(rows):
        groups.extend(map(frozenset, rows.tolist()))
        return True

    problem = Problem(Fraction(gamma), include=include, at_least=least)
    reached = list_maximal(network, problem, Effort(**({"threads": 1} | effort)), take, most)
    assert all(len(first) >= len(second) for first, second in pairwise(groups))
    assert len(set(groups)) == len(groups)
    return groups, reached


def from_size(groups, least):
    return {group for group in groups if len(group) >= least}


def graph(n, edges):
    return numbered(n, np.asarray(edges).tolist())


@pytest.mark.parametrize("kernel", kernels())
@pytest.mark.parametrize("gamma", GAMMAS, ids=str)
def test_seeded_graphs_set_for_set(gamma, kernel):
    for seed in range(24):
        n = 10 + seed % 6
        edges = random_graph(n, (0.15, 0.3, 0.5, 0.7, 0.9)[seed % 5], seed, seed % 3)
        groups, reached = listed(graph(n, edges), gamma, kernel=kernel, slice=seed % 2)
        assert (set(groups), reached) == (maximal_groups(n, edges, gamma), 1)


@settings(max_examples=300)
@given(small_graphs(), gammas, st.integers(1, 8), some_rules, slices, st.data())
def test_any_size_rules_and_included_nodes(small, gamma, least, off, slice_, data):
    include = tuple(data.draw(st.sets(st.integers(0, small[0] - 1), max_size=3)))
    groups, reached = listed(graph(*small), gamma, least, include, rules_off=off, slice=slice_)
    assert set(groups) == from_size(maximal_groups(*small, gamma, include), least)
    assert reached <= max(least, len(include))


@settings(max_examples=200)
@given(small_sets(12), gammas, slices, st.data())
def test_several_networks(sets, gamma, slice_, data):
    n, networks = sets
    union = network_of(n, networks, data.draw(st.integers(1, len(networks))))
    include = tuple(data.draw(st.sets(st.integers(0, n - 1), max_size=1)))
    groups, _ = listed(union, gamma, 1, include, slice=slice_)
    assert set(groups) == maximal_groups(n, union.edges, gamma, include, union.layering)


def test_a_group_that_only_two_nodes_together_enlarge_is_not_maximal():
    """In a ring of five at γ = 0.5, three in a row are a group, and four are not."""
    ring = graph(5, [(0, 1), (1, 2), (2, 3), (3, 4), (0, 4)])
    assert are_groups(ring, np.array([[0, 1, 2]]), Fraction(1, 2), ())
    assert not are_groups(ring, np.array([[0, 1, 2, 3]]), Fraction(1, 2), ())
    assert listed(ring, "0.5")[0] == [frozenset(range(5))]


@pytest.mark.parametrize("gamma", ["0.5", "0.6", "0.75"])
def test_seeded_graphs_have_such_groups(gamma):
    """Testing one node at a time would list too many on them."""
    gamma, n, fooled = Fraction(gamma), 9, 0
    for seed in range(12):
        edges = random_graph(n, float(gamma), seed)
        network, every = graph(n, edges), set()
        for size in range(1, n + 1):
            for nodes in map(frozenset, combinations(range(n), size)):
                inside = edges[np.isin(edges, list(nodes)).all(axis=1)]
                degrees = np.bincount(inside.ravel(), minlength=n)[list(nodes)]
                every |= {nodes} if degrees.min() >= partners_needed(gamma, size) else set()
        stuck = {g for g in every if not any(g | {v} in every for v in set(range(n)) - g)}
        right = {g for g in stuck if not any(g < other for other in every)}
        assert set(listed(network, gamma)[0]) == right
        fooled += len(stuck - right)
    assert fooled > 10


@pytest.mark.parametrize("kernel", kernels())
@pytest.mark.parametrize("seed", range(3))
def test_cliques_in_blocks_of_several_words(seed, kernel):
    """Overlapping cliques of up to 170 span many sizes, so roots are asked ahead."""
    random, n = np.random.default_rng(seed), 260
    matrix = random.random((n, n)) < 0.02
    for size in (170, 90, 70, 30, 12):
        members = random.choice(n, size, replace=False)
        matrix[np.ix_(members, members)] = True
    edges = edges_of(matrix)
    expected = {frozenset(c) for c in networkx.find_cliques(networkx.Graph(edges.tolist()))}
    assert set(listed(graph(n, edges), 1, 2, kernel=kernel)[0]) == expected


@pytest.mark.parametrize(("n", "gamma"), [(70, "0.75"), (74, "0.6"), (130, "0.8")])
def test_large_groups_against_every_way_to_leave_out_a_few(n, gamma):
    """Some members lack a few too many partners. So k is large, and there are many pages."""
    gamma, random, matrix = Fraction(gamma), np.random.default_rng(n), ~np.eye(n, dtype=bool)
    for weak, size in enumerate((n - 2, n - 2, n - 3)):
        lacking = n - 1 - partners_needed(gamma, size)
        missed = 3 + random.choice(lacking + 5, lacking, replace=False)
        matrix[weak, missed] = matrix[missed, weak] = False
    expected, degrees = [], matrix.sum(axis=1)
    for count in range(4):
        out = np.array(list(combinations(range(n), count)), int).reshape(-1 if count else 1, count)
        left = degrees.astype(np.int16) - matrix[out].sum(axis=1, dtype=np.int16)
        np.put_along_axis(left, out, n, axis=1)
        good = map(frozenset, out[left.min(axis=1) >= partners_needed(gamma, n - count)].tolist())
        fewer = set(expected)
        expected += [
            g
            for g in good
            if fewer.isdisjoint(frozenset(c) for r in range(count) for c in combinations(g, r))
        ]
    groups, _ = listed(graph(n, edges_of(matrix)), gamma, n - 3)
    assert {frozenset(range(n)) - group for group in groups} == set(expected)
    assert len(expected) > 64


@pytest.fixture(scope="module")
def crowded():
    return graph(150, random_graph(150, 0.06, 5, clumps=4, clump_density=0.7))


@pytest.mark.parametrize("gamma", ["0.5", "0.75", "1"])
def test_threads_kernels_and_a_count_do_not_change_the_order(crowded, gamma):
    first, _ = listed(crowded, gamma, most=5000, slice=20_000)
    assert len(first) > 1000
    for threads, kernel in zip((2, 7, 3), kernels() * 3, strict=False):
        again, _ = listed(crowded, gamma, most=5000, slice=20_000, threads=threads, kernel=kernel)
        assert again == first
    for most in (1, 2, 63, 700):
        some, reached = listed(crowded, gamma, most=most, slice=20_000, threads=2)
        assert some == first[:most] and from_size(first, reached) <= set(some)


@pytest.mark.parametrize("gamma", ["0.6", "0.75", "0.9"])
def test_beyond_brute_force_the_solver_agrees_around_any_nodes(crowded, gamma):
    """The largest group around some nodes is the first of the list that holds them."""
    groups, reached = listed(crowded, gamma, most=4000)
    random = np.random.default_rng(0)
    for at in random.choice(len(groups), 25):
        for nodes in (groups[at], set(random.choice(list(groups[at]), 2).tolist())):
            found = iterqc.solve(crowded, gamma, include=nodes, threads=1)
            assert found.size == next(len(group) for group in groups if nodes <= group)
            assert found.size < reached or frozenset(found.indices) in groups


def test_wherever_it_is_stopped_the_list_is_complete_to_the_size_stated():
    network = graph(40, random_graph(40, 0.2, 1, clumps=3))
    whole, _ = listed(network, "0.7", 3, slice=3000)
    seen = set()
    for work in np.geomspace(1, 30_000, 60).astype(int).tolist():
        some, reached = listed(network, "0.7", 3, slice=3000, work_limit=work)
        assert some == whole[: len(some)] and from_size(whole, reached) <= set(some)
        seen.add(reached)
    assert len(seen) > 4
    stop = Event()
    stop.set()
    assert listed(network, "0.7", 3, stop=stop)[0] == []


def test_an_error_in_the_caller_ends_the_list_and_is_raised(crowded):
    calls = []

    def take(rows):
        calls.append(rows)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        list_maximal(crowded, Problem(Fraction(1), at_least=2), Effort(2), take, 10**6)
    assert len(calls) == 1


def known_counts():
    path = DATA / "graphs/MAXIMAL.tsv"
    rows = (
        list(csv.DictReader(path.read_text().splitlines(), delimiter="\t")) if path.exists() else []
    )
    return [pytest.param(row, id=f"{row['graph']}-{row['gamma']}") for row in rows] or [None]


@pytest.mark.parametrize("row", known_counts())
def test_real_networks(row):
    network = iterqc.read(next(shared("graphs").glob(f"{row['graph']}.*gz")))
    found = iterqc.maximal(network, row["gamma"], min_size=int(row["min_size"]))
    assert found.finished and found.complete_to == int(row["min_size"])
    assert (len(found), found[0].size) == (int(row["maximal"]), int(row["largest"]))
