"""Graphs on which one method matters. The limits are on counted work, so no clock decides."""

from fractions import Fraction

import numpy as np
import pytest

from iterqc._solver.core import kernels, largest
from iterqc._solver.problem import Effort, Problem
from support.graphs import edges_of, random_graph
from support.models import hub_and_leaves

HALF = Problem(Fraction(1, 2))


def correlated(n, cutoff):
    """Genes that follow a few shared factors, joined where they correlate."""
    rng = np.random.default_rng(1)
    values = rng.normal(size=(n, 3)) @ rng.normal(size=(3, 60)) + rng.normal(size=(n, 60))
    return edges_of(np.corrcoef(values) >= cutoff)


def test_a_large_clique_among_correlated_genes():
    found = largest(900, correlated(900, 0.2), Problem(Fraction(1)), Effort(1, work_limit=200_000))
    assert found.proven and len(found.nodes) > 100


def test_the_bound_on_a_clique_falls_on_the_way():
    edges = random_graph(300, 0.9, 1)
    peeled, stopped = (
        largest(300, edges, Problem(Fraction(1)), Effort(1, work_limit=limit))
        for limit in (400, 100_000)
    )
    assert len(stopped.nodes) < stopped.upper_bound < peeled.upper_bound / 2


def test_a_stopped_step_reports_what_its_open_subproblems_allow():
    """The deepest core is two-coloured, and is soon done. What is left cannot reach its bound."""
    sides = np.indices((45, 45)).reshape(2, -1).T + np.array([0, 45])
    edges = np.concatenate([sides, 90 + random_graph(3000, 0.014, 1)])
    problem = Problem(Fraction(1), at_least=31)
    stops = [
        largest(3090, edges, problem, Effort(1, work_limit=w, slice=5000))
        for w in range(500, 3000, 50)
    ]
    assert any(not stop.iterations and 31 <= stop.upper_bound < 46 for stop in stops)


@pytest.mark.parametrize("hubs", [1, 2])
def test_hubs_that_touch_every_leaf(hubs):
    edges = hub_and_leaves(20_000, 12 // hubs, hubs)
    assert largest(20_000 + hubs, edges, HALF, Effort(1, work_limit=300_000)).proven


def test_the_semidefinite_bound_comes_by_itself_and_is_the_same_everywhere():
    edges = random_graph(130, 0.35, 1)
    runs = [
        largest(130, edges, HALF, Effort(threads, work_limit=200_000, kernel=kernel))
        for threads, kernel in ((1, kernels()[0]), (3, kernels()[-1]))
    ]
    assert runs[0].fired["semidefinite"]
    assert len({(run.upper_bound, run.branches, tuple(run.nodes)) for run in runs}) == 1
