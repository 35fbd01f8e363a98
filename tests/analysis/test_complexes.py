from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from random import Random
from threading import Event

import numpy as np
import pytest
from hypothesis import given

import iterqc
from iterqc._analysis import complexes
from iterqc._analysis.grades import TIERS
from iterqc._model.graph import Graph
from iterqc._solver.problem import Effort
from support.data import shared
from support.recovery import f_and_mmr, matches, overlap_scores, read_sets
from support.several import dense_in, edge_set
from support.small_networks import gammas, is_group, networks, numbered, random_network

PLANTED = [set(range(10)), set(range(8, 16)), set(range(20, 26)), set(range(30, 34))]


def planted():
    """Complexes, two of which share members, in noise that scores lower."""
    chance = Random(1)
    real = [pair for members in PLANTED for pair in combinations(sorted(members), 2)]
    noise = random_network(80, 0.04, seed=1).edges.tolist()
    scores = [chance.uniform(0.5, 1) for _ in real] + [chance.uniform(0, 0.6) for _ in noise]
    return numbered(80, real + noise, scores)


def find(network, **options):
    return iterqc.modules(network, preset="complexes", **options)


def worst_overlap(found):
    sets = [set(module.indices) for module in found]
    return np.triu(overlap_scores(sets, sets), 1).max() if sets else 0


@given(networks, gammas)
def test_every_complex_is_a_group_and_no_two_overlap_much(network, gamma):
    scored = replace(network, scores=np.random.default_rng(0).normal(size=network.edge_count))
    for found in (find(network, gamma=gamma), find(scored, gamma=gamma)):
        sizes = [module.size for module in found]
        assert all(is_group(network, module) for module in found)
        assert sizes == sorted(sizes, reverse=True) and min(sizes, default=3) >= 3
        assert found.finished and worst_overlap(found) <= 0.6


@pytest.mark.parametrize("scored", [True, False])
def test_planted_complexes_are_recovered(scored):
    network = planted() if scored else replace(planted(), scores=None)
    found = [set(module.members) for module in find(network)]
    assert overlap_scores(PLANTED, found).max(axis=1).min() >= 0.75


def test_the_scale_of_the_scores_changes_nothing():
    network = planted()
    for rescale in (lambda s: 1000 * s, np.log, lambda s: s**3 - 50):
        assert find(replace(network, scores=rescale(network.scores))) == find(network)


def test_scores_that_say_nothing_count_as_none():
    network = planted()
    for value in (7.0, np.nan):
        flat = replace(network, scores=np.full(network.edge_count, value))
        assert find(flat) == find(replace(network, scores=None))


def test_support_is_confidence_times_cosine():
    network = planted()
    confidence = (network.scores[:, None] >= network.scores).mean(axis=1)
    rows = np.eye(network.node_count)
    u, v = network.edges.T
    rows[u, v] = rows[v, u] = confidence
    rows /= np.linalg.norm(rows, axis=1, keepdims=True)
    expected = confidence * (rows @ rows.T)[u, v]
    found = complexes._support(network, complexes._shared(Graph(network), Effort()))
    assert found == pytest.approx(expected)


@pytest.mark.parametrize("gamma", [*map(Fraction, ["0.5", "2/3", "0.67", "0.75", "1"])])
@pytest.mark.parametrize("min_size", [2, 3])
def test_no_group_holds_an_edge_that_is_left_out(gamma, min_size):
    square = numbered(4, [(0, 1), (1, 2), (2, 3), (0, 3)])
    left_out = 0
    for network in (square, *(random_network(9, 0.45, seed) for seed in range(10))):
        usable = complexes._usable(complexes._shared(Graph(network), Effort()), gamma, min_size)
        others, edges = network.edges[~usable].tolist(), [edge_set(network)]
        left_out += len(others)
        for size in range(min_size, network.node_count + 1):
            for members in map(set, combinations(network.ids, size)):
                if any(map(members.issuperset, others)):
                    assert dense_in(edges, members, gamma) == (False,)
    assert bool(left_out) == (gamma > Fraction(2, 3) and min_size == 3)


def test_stop_keeps_what_was_found():
    stop = Event()
    found = find(planted(), stop=stop, progress=lambda done: stop.set())
    assert not found.finished and len(found) < len(find(planted()))


def test_the_preset_beats_clusterone_on_its_own_networks():
    known = read_sets(shared("biology/yeast-complexes-CYC2008.txt"))
    ours, theirs = [], []
    for name in ("yeast-collins2007.txt", "yeast-gavin2006.txt", "yeast-krogan2006-core.txt"):
        network = iterqc.read(shared(f"biology/{name}"))
        found, proteins = find(network), set(network.ids)
        assert worst_overlap(found) <= 0.6
        matched = matches([module.members for module in found], known, proteins).any(axis=1)
        tiers = np.array([grade.tier(m.size) for m, grade in zip(found, found.grades, strict=True)])
        shares = [matched[tiers == tier].mean() for tier in TIERS]
        assert shares[0] > 1.25 * max(shares[1:])
        ours.append(f_and_mmr([module.members for module in found], known, proteins))
        theirs.append(f_and_mmr(read_sets(shared(f"biology/clusterone/{name}")), known, proteins))
    assert np.mean(theirs, axis=0) == pytest.approx([0.598, 0.522], abs=0.001)
    assert (np.mean(ours, axis=0) > np.mean(theirs, axis=0)).all()
