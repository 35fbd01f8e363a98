"""Is it chance? For hits: random sets of measured genes with as many partners."""

from concurrent.futures import ProcessPoolExecutor
from itertools import combinations
from multiprocessing import get_context

import networkx
import numpy as np
import pytest
from scipy import stats

import iterqc
from iterqc._analysis.random_sets import LEAST_ALIKE, RandomSets, degree_classes
from iterqc._model.account import Source
from iterqc._model.adjacency import degrees
from iterqc._model.genes import GeneColumn, Genes, GeneTable
from iterqc._model.hits import Hits
from iterqc._model.measured import Measured, among

GRAPH = networkx.powerlaw_cluster_graph(300, 5, 0.8, seed=1)
WHOLE = iterqc.Network.from_networkx(GRAPH)
MEASURED = np.arange(300)[np.arange(300) % 5 > 0]
NOBODY = np.empty(0, np.int32)


def hits_of(chosen, measured=MEASURED):
    columns = GeneColumn("gene", 1.0 * measured), GeneColumn("hit", 1.0 * np.isin(measured, chosen))
    table = GeneTable(Source(name="t", sha256=repr(sorted(chosen)), format="test"), columns)
    fates = np.zeros(len(measured), np.uint8)
    genes = Genes(
        table=table, column="gene", nodes=measured.astype(np.int32), ids=WHOLE.ids, fates=fates
    )
    return Hits.of(genes, ["hit=1"])


def test_classes_are_large_enough_and_part_no_equals():
    partners = degrees(WHOLE)
    classes = degree_classes(partners)
    assert np.bincount(classes).min() >= LEAST_ALIKE
    order = np.argsort(-partners, kind="stable")
    assert (np.diff(classes[order]) >= 0).all()
    assert all(len(set(classes[partners == each])) == 1 for each in set(partners))
    assert len(set(partners[classes == classes[partners == 6][0]])) == 1
    assert degree_classes(np.array([3, 1, 2])).tolist() == [0, 0, 0]


def test_sets_are_measured_genes_like_the_hits_and_each_is_as_likely():
    measured = Measured(WHOLE, hits_of(MEASURED[::4]))
    sets = RandomSets.like(measured, MEASURED[:1].astype(np.int32))
    drawn = np.array([sets.chosen(0, number) for number in range(1500)])
    assert not drawn[:, ::5].any() and drawn[:, MEASURED[0]].all()
    for number in set(sets.classes):
        alike = sets.classes == number
        assert (drawn[:, alike].sum(axis=1) == measured.is_hit[alike].sum()).all()
        if number >= 0 and measured.is_hit[alike].any():
            assert stats.chisquare(drawn[:, alike].sum(axis=0)).pvalue > 1e-4
    inside = GRAPH.subgraph(np.flatnonzero(drawn[7]).tolist())
    assert sorted(map(sorted, inside.edges)) == sets(0, 7, None).tolist()


@pytest.mark.parametrize("favour_hubs", [0, 1])
def test_p_is_not_too_small_on_random_lists(favour_hubs):
    """Not even if hubs are likelier to be hits, which fools a test that ignores the partners."""
    chance, weights = np.random.default_rng(3), degrees(WHOLE)[MEASURED] ** float(favour_hubs)
    p = []
    for seed in range(150):
        chosen = chance.choice(MEASURED, 70, replace=False, p=weights / weights.sum())
        p.append(iterqc.chance(among(WHOLE, hits_of(chosen)), 0.6, shuffles=19, seed=seed).p)
    for level in (0.05, 0.1, 0.25, 0.5):
        small = sum(each <= level for each in p)
        assert stats.binomtest(small, len(p), level, alternative="greater").pvalue > 0.01
    assert min(p) < 0.2


def test_a_planted_complex_is_no_chance_and_any_executor_agrees():
    planted = MEASURED[-7:]
    edges = [*GRAPH.edges, *combinations(planted.tolist(), 2)]
    network = among(iterqc.Network.from_edges(edges), hits_of([*planted, *MEASURED[40:70]]))
    found = iterqc.chance(network, 1, shuffles=39, seed=5)
    assert (found.size, found.p) == (7, 1 / 40) and "240 measured" in found.drawn_from
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert iterqc.chance(network, 1, shuffles=39, seed=5, executor=pool) == found
    assert iterqc.chance(network, 1, shuffles=39, seed=6).sizes != found.sizes
    around = iterqc.chance(network, 1, include=[int(planted[0])], shuffles=9)
    assert around.size == 7 and min(around.sizes) >= 1


def test_without_non_hits_the_sets_come_from_the_whole_network():
    found = iterqc.chance(among(WHOLE, hits_of(MEASURED[:30], MEASURED[:30])), shuffles=19)
    assert found.drawn_from == "the 300 nodes in the network" and len(set(found.sizes)) > 1
