from itertools import combinations
from threading import Event
from types import SimpleNamespace

from hypothesis import given, settings

import iterqc
from iterqc._analysis import ties
from support.brute_force import largest_groups
from support.data import shared
from support.small_networks import gammas, networks, networks_with_include, numbered, random_network


def joined_triples(count):
    pairs = combinations(range(3 * count), 2)
    return numbered(3 * count, [(u, v) for u, v in pairs if u // 3 != v // 3])


@settings(max_examples=250)
@given(networks_with_include(), gammas)
def test_ties_agree_with_brute_force(case, gamma):
    network, include = case
    winners = largest_groups(network.node_count, network.edges, gamma, include)
    found = iterqc.ties(network, gamma, include=include)
    assert found.proven and found.unique == (len(winners) == 1)
    assert set(found.in_every) == frozenset.intersection(*winners)
    assert set(found.in_some) == frozenset.union(*winners)


@given(networks, gammas)
def test_a_later_module_ties_only_with_what_remains(network, gamma):
    study = iterqc.Study(network)
    listed = study.ask("modules", gamma=gamma, min_size=1).value
    if len(listed) > 1:
        rest = network.subnetwork(set(range(network.node_count)) - set(listed[0].indices))
        found = study.ask("ties", about=listed[1]).value
        expected = iterqc.ties(rest, gamma)
        assert found.in_every.members == expected.in_every.members
        assert found.in_some.members == expected.in_some.members


def test_fourteen_million_ties_take_no_more_questions_than_there_are_nodes(monkeypatch):
    real, asked = ties.largest, []
    monkeypatch.setattr(ties, "largest", lambda *a, **k: asked.append(a) or real(*a, **k))
    found = iterqc.ties(joined_triples(15), 1)
    assert (found.group.size, len(found.in_every), len(found.in_some)) == (15, 0, 45)
    assert found.proven and len(asked) <= 45


def test_stop_claims_only_what_was_settled():
    stop = Event()
    found = iterqc.ties(joined_triples(5), 1, stop=stop, progress=lambda done: stop.set())
    assert (found.proven, found.unique, len(found.in_every)) == (False, False, 0)
    assert set(found.in_some) | set(found.undecided) == set(range(15))


def test_an_unproven_group_is_not_called_unique():
    found = iterqc.ties(random_network(300, 0.5, seed=2), 0.6, time_limit=0.02)
    assert (found.proven, found.unique, len(found.in_every)) == (False, None, 0)


def test_questions_that_come_to_nothing_end_at_the_work_limit(monkeypatch):
    monkeypatch.setattr(ties, "largest", lambda *_, **__: SimpleNamespace(nodes=(), upper_bound=3))
    found = iterqc.ties(joined_triples(3), 1)
    assert (found.unique, len(found.undecided)) == (None, 9)


def test_collins():
    network = iterqc.read(shared("biology/yeast-collins2007.txt"))
    assert iterqc.ties(network, 0.75).unique is True
    found = iterqc.ties(network, 0.9)
    assert (found.group.size, len(found.in_every), len(found.in_some)) == (44, 41, 47)
    assert found.proven and found.unique is False
