"""Groups that are dense in enough of several networks, against every subset of small ones."""

import itertools
from dataclasses import replace
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from iterqc._model.layering import MOST_NETWORKS, Layering
from iterqc._model.trace import ALGORITHMS, RULES
from iterqc._solver.core import kernels, largest
from iterqc._solver.problem import Effort, Problem
from support.brute_force import largest_groups, largest_size
from support.graphs import GAMMAS, degrees_within, random_graph
from support.layered import related_networks, small_sets, union

OPTIONAL = frozenset(RULES[1:])
gammas = st.sampled_from(GAMMAS)
slices = st.sampled_from([0, 1, 2000])


def quorums(n, networks):
    return (union(n, networks, at_least) for at_least in range(1, len(networks) + 1))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@settings(max_examples=80)
@given(small_sets(), gammas, slices, st.sampled_from([1, 4]), st.sampled_from(kernels()))
def test_finds_a_largest_group(algorithm, case, gamma, slice_, threads, kernel):
    n = case[0]
    for edges, layering in quorums(*case):
        effort = Effort(threads, kernel=kernel, slice=slice_)
        found = largest(n, edges, Problem(gamma, algorithm), effort, layering=layering)
        assert found.proven
        assert frozenset(found.nodes.tolist()) in largest_groups(n, edges, gamma, (), layering)
        assert found.partners.tolist() == degrees_within(edges, found.nodes)


@settings(max_examples=200)
@given(small_sets(), gammas, st.sampled_from(ALGORITHMS), slices, st.data())
def test_included_nodes_and_what_the_caller_knows(case, gamma, algorithm, slice_, data):
    n = case[0]
    nodes = st.integers(0, n - 1)
    include = tuple(data.draw(st.sets(nodes, max_size=3)))
    effort = Effort(1, slice=slice_, rules_off=data.draw(st.frozensets(st.sampled_from(RULES[1:]))))
    for edges, layering in quorums(*case):
        optimum = largest_size(n, edges, gamma, include, layering)
        question = Problem(
            gamma,
            algorithm,
            include,
            at_least=data.draw(st.integers(0, optimum + 1)),
            at_most=data.draw(st.none() | st.integers(optimum, optimum + 2)),
            known=tuple(data.draw(st.sets(nodes))),
        )
        found = largest(n, edges, question, effort, layering=layering)
        assert found.proven
        assert len(found.nodes) == (optimum if optimum >= question.at_least else 0)


def solve(n, edges, layering, gamma, off=(), slice_=3000, threads=1):
    effort = Effort(threads, rules_off=frozenset(off), slice=slice_)
    return largest(n, edges, Problem(gamma), effort, layering=layering, record=True)


@cache
def cases():
    """Those too large for brute force have the answer of degrees and branching alone."""
    listed = []
    for seed, gamma in zip(range(27), itertools.cycle(GAMMAS)):
        for edges, each in quorums(14, related_networks(14, 2 + seed % 4, 0.2 + seed / 50, seed)):
            listed.append((14, edges, each, gamma, largest_size(14, edges, gamma, (), each)))
        for edges, each in quorums(36, related_networks(36, 2 + seed % 4, 0.2, seed)):
            listed.append(
                (36, edges, each, gamma, solve(36, edges, each, gamma, OPTIONAL).upper_bound)
            )
    return listed


@pytest.mark.parametrize("rule", sorted(OPTIONAL))
def test_a_rule_by_itself(rule):
    on = {rule, "common-neighbours", "neighbourhood"} if rule == "hand-down" else {rule}
    fired = 0
    for *case, expected in cases():
        found = solve(*case, OPTIONAL - on)
        assert len(found.nodes) == found.upper_bound == expected
        assert not any(found.fired[other] for other in OPTIONAL - on)
        fired += found.fired[rule]
    assert fired


@pytest.mark.parametrize("seed", range(4))
def test_a_quorum_is_the_best_of_its_subsets_on_blocks_of_several_words(seed):
    n, gamma = 200, GAMMAS[3 * (seed % 2)]
    networks = related_networks(n, 4, 0.06, seed, clumps=4)
    for at_least in (1, 2, 3):
        expected = max(
            solve(n, *union(n, some, at_least), gamma, slice_=0).upper_bound
            for some in itertools.combinations(networks, at_least)
        )
        case = (n, *union(n, networks, at_least), gamma, ["local-search"], 50_000)
        one, four = solve(*case), solve(*case, threads=4)
        assert len(one.nodes) == one.upper_bound == expected
        assert one.nodes.tolist() == four.nodes.tolist()
        assert [s.branches for s in one.trace.steps] == [s.branches for s in four.trace.steps]


@pytest.mark.parametrize(("count", "at_least"), [(1, 1), (MOST_NETWORKS, 1), (MOST_NETWORKS, 64)])
def test_copies_of_one_network_give_its_answer(count, at_least):
    edges, gamma = random_graph(60, 0.2, 1, 3), Fraction(3, 5)
    alone = largest(60, edges, Problem(gamma), Effort(1))
    assert solve(60, *union(60, [edges] * count, at_least), gamma).upper_bound == alone.upper_bound


def test_each_network_may_lack_other_edges():
    complete = np.array(list(itertools.combinations(range(4), 2)))
    rings = [np.delete(complete, lacking, axis=0) for lacking in ([0, 5], [1, 4], [2, 3])]
    assert len(solve(4, *union(4, rings, 3), Fraction(2, 3)).nodes) == 4


@pytest.mark.parametrize(
    "change",
    [
        {"count": 0},
        {"count": 65},
        {"count": 1},
        {"at_least": 0},
        {"at_least": 3},
        {"bits": np.zeros(2, np.uint64)},
    ],
)
def test_a_layering_that_makes_no_sense_is_refused(change):
    layering = replace(Layering(np.array([3], np.uint64), 2, 1), **change)
    with pytest.raises(ValueError, match="make no sense"):
        solve(2, np.array([(0, 1)]), layering, Fraction(1))
