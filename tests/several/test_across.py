"""Every analysis of several networks, held against trying every subset."""

import csv
from fractions import Fraction

import pytest

import iterqc
from iterqc import InputError, Network
from support.data import shared
from support.several import (
    dense_in,
    edge_set,
    largest_by_trial,
    pairs,
    random_networks,
    two_lines,
)

CASES = [(count, at_least) for count in range(2, 6) for at_least in range(1, count + 1)]
GAMMAS = [Fraction(1, 2), Fraction(3, 5), Fraction(3, 4), Fraction(1)]


def test_it_is_not_the_search_on_the_common_edges():
    networks = two_lines()
    common = Network.from_edges(list(map(tuple, edge_set(networks[0]) & edge_set(networks[1]))))
    group = iterqc.across(networks, 0.8)
    assert ("".join(group.members), group.proven, group.dense) == ("ABCDEF", True, (True, True))
    assert iterqc.solve(common, 0.8).size < 6


@pytest.mark.parametrize(("count", "at_least"), CASES)
def test_the_largest_group_the_sweep_and_the_ties(count, at_least):
    networks = random_networks(10 * count + at_least, count)
    union, edge_sets = iterqc.combine(networks, at_least=at_least), list(map(edge_set, networks))
    for gamma, point in zip(GAMMAS, iterqc.sweep(union, GAMMAS), strict=True):
        largest = largest_by_trial(networks, gamma, at_least)
        for group in (iterqc.solve(union, gamma), point):
            assert group.proven and set(group.members) in largest
            assert group.dense == dense_in(edge_sets, group.members, gamma)
        ties = iterqc.ties(union, gamma)
        assert set(ties.in_some) == set.union(*largest)
        assert set(ties.in_every) == set.intersection(*largest)
    around = iterqc.solve(union, 0.6, include=["G1", "G4"])
    assert set(around.members) in largest_by_trial(networks, 0.6, at_least, include=["G1", "G4"])


@pytest.mark.parametrize(("count", "at_least"), [(2, 2), (3, 2), (5, 3), (5, 5)])
def test_each_module_is_the_largest_of_what_remains(count, at_least):
    networks = random_networks(count, count, size=12)
    union = iterqc.combine(networks, at_least=at_least)
    left = set(union.ids)
    for module in (modules := iterqc.modules(union, 0.9, min_size=2)):
        assert set(module.members) in largest_by_trial(networks, Fraction(9, 10), at_least, left)
        left -= set(module.members)
    assert len(modules) > 1 and len(largest_by_trial(networks, 1, at_least, left)[0]) < 2
    complexes = iterqc.modules(union, 0.6, preset="complexes")
    assert complexes and all(sum(each.dense) >= at_least for each in complexes)


def test_each_network_has_its_own_cutoff():
    networks = [
        each.with_min_score(at)
        for each, at in zip(random_networks(3, 3), (None, 3, 5), strict=True)
    ]
    union = iterqc.combine(networks, at_least=2)
    assert [part.min_score for part in union.parts] == [None, 3, 5]
    assert set(iterqc.solve(union, 0.6).members) in largest_by_trial(networks, Fraction(3, 5), 2)
    with pytest.raises(InputError, match="of its own"):
        union.with_min_score(2)


def test_hits_may_be_in_any_of_the_networks():
    union = iterqc.combine(two_lines(), at_least=1, genes=["M", "A", "P", "Q", "R", "nobody"])
    assert list(union.ids) == list("AMPQR")
    group = iterqc.solve(union, 1)
    assert (group.members, group.dense) == (("P", "Q", "R"), (True, False))
    assert iterqc.solve(union, 1, include="M").dense == (False, True)


def test_the_sentence_and_the_members_say_where_it_is_dense():
    study = iterqc.Study(iterqc.combine(two_lines(), at_least=1))
    answer = study.ask(gamma=1, include="P")
    assert "in at least 1 of the 2 networks" in answer.sentence
    assert answer.sentence.endswith("every other in one.")
    assert answer.tables[0].columns[-2:] == ["Partners in one", "Partners in two"]
    assert {row[-2:] for row in answer.tables[0].rows} == {(3, None)}


def test_networks_may_be_named_and_namesakes_are_told_apart():
    first, second = two_lines()
    named = iterqc.combine({"HeLa": first.with_min_score(0.5), "U2OS": second})
    assert [(part.name, part.min_score) for part in named.parts] == [("HeLa", 0.5), ("U2OS", None)]
    assert [part.name for part in iterqc.combine([first] * 2).parts] == ["Line one", "Line one (2)"]


def test_the_most_networks_there_can_be():
    triangle, path = Network.from_edges(pairs("ABC")), Network.from_edges(pairs("ABC", ["AC"]))
    group = iterqc.across([path] * 63 + [triangle], 1, at_least=1)
    assert group.size == 3 and group.dense == (False,) * 63 + (True,)
    with pytest.raises(InputError, match="64 networks at most"):
        iterqc.combine([path] * 65)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda both: iterqc.combine(both[:1]), "two networks or more"),
        (lambda both: iterqc.combine(both[0]), "two networks or more"),
        (lambda both: iterqc.combine(both, at_least=3), "1 to 2 of these networks, not in 3"),
        (lambda both: iterqc.combine(both, at_least=0), "number of networks"),
        (
            lambda both: iterqc.combine([iterqc.combine(both, genes=["A"]), both[0]]),
            "Combine whole",
        ),
        (lambda both: iterqc.chance(iterqc.combine(both)), "one network at a time"),
        (lambda both: iterqc.changes(both[0]), "two or more"),
        (lambda both: iterqc.changes(iterqc.combine(both), of="three"), "choose from one, two"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(InputError, match=cause):
        call(two_lines())


def test_the_known_answers():
    with shared("biology/SEVERAL.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    folder, read = shared("biology/several"), {}
    for row in rows:
        paths = [path for name in row["files"].split() for path in sorted(folder.glob(name))]
        read |= {path: iterqc.read(path) for path in paths if path not in read}
        group = iterqc.across(map(read.get, paths), row["gamma"], at_least=int(row["at_least"]))
        assert (group.size, group.proven) == (int(row["size"]), True), row
    assert len(rows) > 10
