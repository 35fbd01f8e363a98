from fractions import Fraction
from itertools import combinations
from threading import Event

import pytest
from hypothesis import given

import iterqc
from iterqc._analysis import sweep
from support.brute_force import largest_groups
from support.data import shared
from support.small_networks import is_group, networks_with_include, numbered, random_network


@given(networks_with_include())
def test_every_point_agrees_with_brute_force(case):
    network, include = case
    points = iterqc.sweep(network, include=include)
    assert points.finished and len(points) == 11
    for point in points:
        winners = largest_groups(network.node_count, network.edges, point.gamma, include)
        assert point.proven and set(point.members) in winners


def test_who_joins_and_who_leaves():
    ring = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)]
    network = numbered(8, [*ring, *combinations((5, 6, 7), 2)])
    points = iterqc.sweep(network, ["1", 0.5, "0.9", 0.5])
    assert [point.gamma for point in points] == [Fraction(1, 2), Fraction(9, 10), 1]
    changes = [(list(points.joined(at)), list(points.left(at))) for at in range(3)]
    assert changes == [([], []), ([5, 6, 7], [0, 1, 2, 3, 4]), ([], [])]


def test_neighbours_hand_on_their_groups_and_bounds(monkeypatch):
    real, asked = sweep.largest, []
    monkeypatch.setattr(sweep, "largest", lambda *a, **k: asked.append(a[2]) or real(*a, **k))
    points = iterqc.sweep(numbered(9, combinations(range(6), 2)))
    assert [point.size for point in points] == [6] * 11
    assert len(asked) == 2
    assert asked[1].known == (0, 1, 2, 3, 4, 5)


def test_points_cut_short_still_bound_each_other():
    network = random_network(300, 0.5, seed=2)
    points = iterqc.sweep(network, [0.5, 0.55, 0.6], time_limit=0.02)
    assert not points[1].proven and all(is_group(network, point) for point in points)
    for values in zip(*((point.size, point.upper_bound) for point in points), strict=True):
        assert list(values) == sorted(values, reverse=True)


def test_stop_leaves_true_bounds():
    stop, network = Event(), random_network(12, 0.5, seed=3)
    points = iterqc.sweep(network, stop=stop, so_far=lambda points: stop.set())
    assert not points.finished
    for point, true in zip(points, iterqc.sweep(network), strict=True):
        assert 0 < point.size <= true.size <= point.upper_bound


def test_no_values_is_refused():
    with pytest.raises(iterqc.InputError, match="at least one"):
        iterqc.sweep(numbered(2, [(0, 1)]), [])


def test_collins():
    network = iterqc.read(shared("biology/yeast-collins2007.txt"))
    points = iterqc.sweep(network, [0.5, 0.6, 0.75, 0.9])
    assert [(p.size, p.proven) for p in points] == [(67, True), (62, True), (54, True), (44, True)]
