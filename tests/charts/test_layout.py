from itertools import combinations

import numpy as np
import pytest
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from iterqc import Cancelled, Network
from iterqc._charts import layout
from iterqc._charts.group import gather
from iterqc._charts.layout import lay_out
from iterqc._charts.ordering import block_order
from iterqc._model.progress import StopFlag
from support.graphs import edges_of, random_graph


def planted(groups, size, seed=1):
    """Complexes in which each node has about as many stray partners as a third of its own."""
    random = np.random.default_rng(seed)
    home = random.permutation(np.repeat(np.arange(groups), size))
    chance = np.where(home[:, None] == home, 0.7, 0.25 / groups)
    return home, random.random(chance.shape) < chance


def test_complexes_show_as_clumps():
    home, matrix = planted(25, 14)
    points = lay_out(Network.from_edges(edges_of(matrix), nodes=range(len(home))))
    nearest = KDTree(points).query(points, 5)[1][:, 1:]
    assert (home[nearest] == home[:, None]).mean() > 0.95


def test_the_order_of_the_rows_changes_nothing():
    edges = random_graph(120, 0.04, seed=2, clumps=3)
    assert np.array_equal(
        lay_out(Network.from_edges(edges)), lay_out(Network.from_edges(edges[::-1, ::-1]))
    )


@pytest.mark.parametrize(
    "edges",
    [
        [(0, 1)],
        list(combinations(range(150), 2)),
        [(0, leaf) for leaf in range(1, 400)],
        [(v, v + 1) for v in range(200)],
        [(v, v + 1) for v in range(0, 200, 2)],
        [],
    ],
    ids=["pair", "clique", "star", "path", "matching", "no edges"],
)
def test_no_node_hides_another(edges):
    points = lay_out(Network.from_edges(edges, nodes=range(2)))
    assert np.isfinite(points).all()
    assert (cdist(points, points) + 9 * np.eye(len(points))).min() > 0.8


@pytest.mark.parametrize(("limit", "value"), [("MOST_NODES", 40), ("MOST_EDGES", 220)])
def test_a_network_too_large_keeps_its_densest_core(monkeypatch, limit, value):
    monkeypatch.setattr(layout, limit, value)
    tail = [(v, v + 1) for v in range(19, 300)] + [(300, v) for v in range(301, 400)]
    network = Network.from_edges([*combinations(range(20), 2), *tail])
    drawn = np.isfinite(lay_out(network)[:, 0])
    assert drawn[:20].all() and drawn.sum() <= layout.MOST_NODES
    assert drawn[network.edges].all(axis=1).sum() <= layout.MOST_EDGES


def test_it_can_be_stopped():
    stop = StopFlag()
    stop.set()
    with pytest.raises(Cancelled):
        lay_out(Network.from_edges([(0, 1)]), stop)


def test_the_matrix_order_brings_each_block_together():
    home, matrix = planted(4, 25)
    order = block_order((np.triu(matrix, 1) | np.triu(matrix, 1).T | np.eye(100, dtype=bool)) * 1.0)
    assert sorted(order) == list(range(100)) and np.count_nonzero(np.diff(home[order])) == 3


def test_small_components_stand_in_rows_below_in_the_order_of_their_names():
    body = [*combinations("ABCDE", 2), ("P", "Q"), ("Q", "R"), ("R", "S")]
    lone = [f"L{number}" for number in range(1, 41)]
    network = Network.from_edges([*body, ("a", "b"), ("x", "z"), ("y", "z")], nodes=lone)
    places = dict(zip(network.labels, lay_out(network).tolist(), strict=True))
    assert max(places[n][1] for n in "ABCDEPQRS") + 3 < min(places[n][1] for n in [*"abxyz", *lone])
    assert sorted(lone, key=lambda name: places[name][::-1]) == lone
    assert places["x"][1] == places["a"][1] == places["b"][1] and places["x"][0] < places["a"][0]


def test_a_stopgap_keeps_old_nodes_in_place_and_puts_new_ones_by_their_partners():
    edges = [(v, v + 1) for v in range(1, 200)]
    before, after = Network.from_edges(edges), Network.from_edges([*edges[1:], (0, 77)])
    places = layout.carried_over(before, old := lay_out(before), after)
    assert np.array_equal(places[1:], old[1:]) and np.abs(places[0] - places[76]).max() <= 2
    assert layout.carried_over(before, old, Network.from_edges([("a", "b")])) is None


def test_members_that_are_alike_stand_in_natural_order():
    names = [f"RPN{number}" for number in range(1, 13)]
    network = Network.from_edges(list(combinations(names, 2)))
    group = gather(network, range(12))
    assert group.names(group.members) == names
