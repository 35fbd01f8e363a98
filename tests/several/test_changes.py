"""What becomes of one network's modules in the others."""

from fractions import Fraction

import pytest

import iterqc
from iterqc import Network
from support.several import dense_in, edge_set, pairs, random_networks, two_lines

HOME = Network.from_edges(pairs("ABCDEF"), name="Home")


def change(other, home=HOME, gamma=0.75):
    found = iterqc.changes(iterqc.combine([home, other]), gamma)
    assert found.states[0][0].state == "kept"
    return found.states[0][1]


@pytest.mark.parametrize(
    ("edges", "state", "gamma", "measured"),
    [
        (pairs("ABCDEF", ["AB"]), "kept", 0.8, 6),
        (pairs("ABCDEF", ["AB", "AC"]), "loosened", 0.6, 6),
        ([*pairs("ABCDE"), ("F", "X")], "loosened", 0, 6),
        ([*pairs("ABC"), *pairs("DEF")], "lost", 0.4, 6),
        (pairs("ABCD"), "kept", 1, 4),
        (pairs("ABC"), "kept", 1, 3),
        ([("A", "X"), ("B", "X"), ("C", "X")], "lost", 0, 3),
        ([("A", "X"), ("B", "X")], "not measured", None, 2),
    ],
)
def test_the_states(edges, state, gamma, measured):
    found = change(Network.from_edges(edges))
    assert (found.state, found.gamma, found.measured) == (state, gamma, measured)


def test_a_member_under_the_cutoff_was_measured():
    other = Network.from_edges([*pairs("ABCDE"), ("F", "A")], [9] * 10 + [1]).with_min_score(5)
    assert (change(other).state, change(other).measured) == ("loosened", 6)


def test_a_network_is_not_blamed_for_the_members_that_it_lacks():
    """Without E and F, even the module's own network falls short of γ."""
    edges = pairs("ABCDEF", ["AB"])
    other = Network.from_edges([pair for pair in edges if not {"E", "F"} & set(pair)])
    found = change(other, Network.from_edges(edges))
    assert (found.state, found.gamma) == ("kept", 2 / 3)


@pytest.mark.parametrize("preset", [None, "complexes"])
@pytest.mark.parametrize("seed", range(4))
def test_they_are_the_modules_of_that_network_alone(seed, preset):
    networks = random_networks(seed, 4, size=14)
    networks[2] = networks[2].with_min_score(3)
    found = iterqc.changes(iterqc.combine(networks), 0.75, of="Stage 3", preset=preset)
    alone = iterqc.modules(networks[2], 0.75, preset=preset)
    assert found.of == 2 and [each.members for each in found] == [each.members for each in alone]
    for module, row in zip(found, found.states, strict=True):
        dense = dense_in(map(edge_set, networks), module.members, Fraction(3, 4))
        for each, holds in zip(row, dense, strict=True):
            assert each.measured < module.size or (each.state == "kept") == holds
    assert found


def test_the_sentence_and_the_heat_map():
    answer = iterqc.Study(iterqc.combine(two_lines())).ask("changes")
    assert (
        answer.sentence == "3 modules of one at γ = 0.75. In two: 1 kept, 1 lost, 1 not measured."
    )
    heat_map, in_full = answer.tables
    assert {row[2:] for row in heat_map.rows} == {
        (6, "kept"),
        (4, "lost, 1 of 6 interactions"),
        (4, "not measured"),
    }
    assert [row[0].state for row in heat_map.heat] == [
        row[3].split(",")[0] for row in heat_map.rows
    ]
    assert {row[-2] for row in in_full.rows} == {"", "P, Q, R, S"}


def test_two_interactions_are_too_few_to_call_a_module_lost():
    home = Network.from_edges(pairs("ABCDEF", ["AB"]))
    assert change(Network.from_edges([(v, "X") for v in "ABC"]), home).state == "not measured"
