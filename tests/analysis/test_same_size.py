from fractions import Fraction
from itertools import combinations
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import iterqc
from iterqc._analysis import same_size
from iterqc._solver.problem import Effort
from support.several import dense_in, edge_set, random_networks
from support.small_networks import gammas, networks, numbered, random_network


def pack(network, gamma, size, seed=0, patience=10**9):
    order = np.random.default_rng(seed).permutation(network.node_count).astype(np.int32)
    edges, layering = network.edges, network.layering
    groups = same_size.packed(order, edges, layering, gamma, size, patience, Effort())
    return [[network.ids[node] for node in group] for group in groups]


def assert_packed(groups, nodes, size, is_group):
    """They are disjoint groups, and no other is left."""
    taken = [node for group in groups for node in group]
    assert len(set(taken)) == len(taken) == size * len(groups)
    assert all(map(is_group, groups))
    assert not any(map(is_group, combinations(set(nodes) - set(taken), size)))


@given(networks, gammas, st.integers(2, 8), st.integers(0, 9))
def test_a_patient_pass_leaves_no_group_of_its_size(network, gamma, size, seed):
    edges = [edge_set(network)]
    groups = pack(network, gamma, size, seed)
    assert_packed(groups, network.ids, size, lambda group: dense_in(edges, group, gamma)[0])


@pytest.mark.parametrize(("count", "at_least"), [(2, 1), (2, 2), (5, 3), (64, 12)])
@pytest.mark.parametrize("gamma", [Fraction(1, 2), Fraction(3, 4), Fraction(1)])
def test_of_several_networks_a_group_is_one_in_enough_of_them(count, at_least, gamma):
    parts = random_networks(count, count, size=12)
    union, edges = iterqc.combine(parts, at_least=at_least), list(map(edge_set, parts))
    for size in range(2, 8):
        groups = pack(union, gamma, size)
        assert groups or size > 3
        assert_packed(
            groups, union.ids, size, lambda group: sum(dense_in(edges, group, gamma)) >= at_least
        )


def test_the_last_member_need_not_touch_the_first():
    network = numbered(5, [*combinations(range(4), 2), (1, 4), (2, 4), (3, 4)])
    for seed in range(20):
        assert pack(network, Fraction(3, 4), 5, seed) == [[0, 1, 2, 3, 4]]


def test_how_the_work_is_split_changes_nothing():
    network = random_network(200, 0.15, seed=1)
    for patience in (3000, 10**9):
        whole = pack(network, Fraction(3, 4), 5, patience=patience)
        with patch.object(same_size, "_WORK_BETWEEN_LOOKS", 1):
            assert pack(network, Fraction(3, 4), 5, patience=patience) == whole
        assert (len(whole) > 10) == (patience > 3000)


@pytest.mark.parametrize("size", [64, 65])
def test_groups_too_large_for_the_pass_are_left_to_the_solver(size):
    blocks = range(size), range(size, 2 * size)
    network = numbered(2 * size, [pair for block in blocks for pair in combinations(block, 2)])
    assert len(pack(network, Fraction(1), size)) == 2 * (size == 64)
    assert [module.size for module in iterqc.modules(network)] == [size, size]
