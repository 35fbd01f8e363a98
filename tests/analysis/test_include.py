import csv

import pytest
from hypothesis import given

import iterqc
from support.brute_force import largest_groups
from support.data import shared
from support.small_networks import gammas, networks_with_include


@given(networks_with_include(), gammas)
def test_the_group_around_given_nodes_agrees_with_brute_force(case, gamma):
    network, include = case
    result = iterqc.solve(network, gamma, include=include)
    assert result.proven
    assert set(result.members) in largest_groups(network.node_count, network.edges, gamma, include)


def test_real_groups_around_given_genes_have_the_sizes_that_cp_sat_proved():
    rows = list(
        csv.DictReader(shared("biology/INCLUDE.tsv").read_text().splitlines(), delimiter="\t")
    )
    networks = {name: iterqc.read(shared(f"biology/{name}")) for name in {r["file"] for r in rows}}
    assert rows
    for row in rows:
        genes = row["include"].split()
        result = iterqc.solve(networks[row["file"]], row["gamma"], include=genes)
        assert (result.size, result.proven) == (int(row["size"]), True), row
        assert not result.size or set(genes) <= set(result.members)


def test_a_node_that_was_cut_away_is_called_by_its_label():
    network = iterqc.Network.from_edges([("1", "2"), ("2", "3")], [9, 1], labels={"3": "GAL4"})
    for name, words in (("3", r"“GAL4” \(3\)"), ("GAL4", "“GAL4”")):
        with pytest.raises(iterqc.InputError, match=f"^{words} has no interaction"):
            iterqc.solve(network.with_min_score(5), 1, include=name)
