"""The peel, and the waves in which it begins on a large graph."""

from fractions import Fraction
from functools import cache

import numpy as np
import pytest

from iterqc._solver.core import largest
from iterqc._solver.problem import Effort, Problem
from support.models import barabasi_albert, social_crawl, watts_strogatz

WAVES_FROM = 1 << 19
PROBLEM = Problem(Fraction(3, 4))


@cache
def crawl():
    return social_crawl(WAVES_FROM, 850_000, shuffled=True)


def later_neighbours(n, edges, order):
    place = np.empty(n, np.intp)
    place[order] = np.arange(n)
    return np.bincount(place[edges].min(axis=1), minlength=n)


def core_numbers(n, edges):
    cores, d = np.zeros(n, int), 1
    while len(edges):
        enough = np.bincount(edges.ravel(), minlength=n) >= d
        kept = enough[edges].all(axis=1)
        if kept.all():
            cores[enough], d = d, d + 1
        edges = edges[kept]
    return cores


def test_an_ordinary_graph_always_loses_a_node_of_lowest_degree():
    n, edges = 900, np.vstack([barabasi_albert(899, 4), [(u, 899) for u in range(0, 899, 2)]])
    touches = np.zeros((n, n), int)
    touches[tuple(edges.T)] = touches[tuple(edges.T[::-1])] = 1
    degrees = touches.sum(axis=1).astype(float)
    for node in largest(n, edges, PROBLEM, Effort(1), record=True).trace.peel_order:
        assert degrees[node] == degrees.min() < np.inf
        degrees -= touches[node]
        degrees[node] = np.inf


@pytest.mark.parametrize("edges", [crawl, lambda: watts_strogatz(WAVES_FROM - 9, 4, 0.5)])
def test_waves_leave_the_true_cores_and_no_node_with_more_later_neighbours(edges):
    n, edges = WAVES_FROM, edges()
    trace = largest(n, edges, PROBLEM, Effort(1), record=True).trace
    assert np.array_equal(np.sort(trace.peel_order), np.arange(n))
    assert np.array_equal(trace.core_numbers, core_numbers(n, edges))
    later = later_neighbours(n, edges, trace.peel_order)
    assert np.array_equal(np.maximum.accumulate(later), trace.core_numbers[trace.peel_order])
    for step in trace.steps:
        if step.kind.name == "REDUCE":
            assert step.edges_left == later[n - step.nodes_left :].sum()


def test_members_depend_neither_on_recording_nor_on_threads():
    runs = [
        largest(WAVES_FROM, crawl(), PROBLEM, Effort(threads), record=record, in_order=record)
        for threads, record in ((1, False), (3, True))
    ]
    assert runs[0].proven and len(runs[0].nodes) >= 10
    assert np.array_equal(runs[0].nodes, runs[1].nodes)
    assert np.array_equal(runs[0].partners, runs[1].partners)


def test_a_group_that_the_waves_take_is_found_and_a_leaf_can_be_included():
    """A clique of 9 has a lower core number than the 80,000 nodes that have no triangle."""
    side, clique = 40_000, np.column_stack(np.triu_indices(9, 1)) + 100_000
    left = np.repeat(np.arange(side), 10)
    right = side + (left + np.tile(np.arange(10) ** 3, side)) % side
    edges = np.vstack([np.column_stack([left, right]), clique, [(100_008, WAVES_FROM - 1)]])
    found = largest(WAVES_FROM, edges, PROBLEM, Effort(1))
    assert found.proven and found.nodes.tolist() == [*range(100_000, 100_009)]
    with_leaf = Problem(PROBLEM.gamma, include=(WAVES_FROM - 1,))
    assert largest(WAVES_FROM, edges, with_leaf, Effort(1)).nodes.tolist() == [
        100_008,
        WAVES_FROM - 1,
    ]
