"""Which node of one network is which of another."""

import pytest

import iterqc
from iterqc import InputError, Network
from iterqc._analysis.across import shared_sentence, shared_table
from iterqc._model.several import short_names
from support.several import edge_set, pairs, two_lines

SYMBOLS = ["TP53", "MDM2", "CDK4", "RB1"]
ACCESSIONS = ["P04637", "Q00987", "P11802", "P06400"]


def clique(ids, labels=None, name=""):
    return Network.from_edges(
        pairs(ids), labels=labels and dict(zip(ids, labels, strict=True)), name=name
    )


def test_by_id_and_by_name_in_either_order():
    by_symbol, by_accession = clique(SYMBOLS), clique(ACCESSIONS, SYMBOLS)
    for networks in ([by_symbol, by_accession], [by_accession, by_symbol]):
        union = iterqc.combine(networks)
        assert union.ids == networks[0].ids and sorted(union.labels) == sorted(SYMBOLS)
        assert iterqc.solve(union, 1).size == 4
        assert union.parts[1].account.notes[-1].endswith("4 by name.")


def test_edges_and_scores_follow_their_nodes_to_the_new_ids():
    other = Network.from_edges(
        [("a", "b"), ("b", "c")], [1, 2], labels={"a": "Z", "b": "Y", "c": "X"}
    )
    part = iterqc.combine([clique("XYZ"), other]).parts[1]
    assert edge_set(part) == {frozenset("ZY"), frozenset("YX")}
    assert edge_set(part.with_min_score(2)) == {frozenset("YX")}


@pytest.mark.parametrize("aliased_first", [True, False])
def test_by_the_aliases_of_either(tmp_path, aliased_first):
    rows = "".join(f"{a}\t{b}\n" for a, b in zip(SYMBOLS, ACCESSIONS, strict=True))
    (tmp_path / "ids.tsv").write_text(f"symbol\tuniprot_ids\n{rows}")
    (tmp_path / "a.tsv").write_text("".join(f"{u}\t{v}\n" for u, v in pairs(SYMBOLS)))
    networks = [iterqc.read(tmp_path / "a.tsv", aliases=tmp_path / "ids.tsv"), clique(ACCESSIONS)]
    union = iterqc.combine(networks if aliased_first else networks[::-1])
    assert sorted(union.labels) == sorted(SYMBOLS if aliased_first else ACCESSIONS)
    assert iterqc.solve(union, 1, include=["TP53", "Q00987"]).size == 4


def test_the_same_number_in_two_databases_is_not_the_same_gene():
    entrez = clique(["1", "2", "3", "4"], SYMBOLS, "Entrez")
    biogrid = clique(["2", "3", "4", "1"], [*SYMBOLS[:3], "EGFR"], "BioGRID")
    union = iterqc.combine([entrez, biogrid])
    assert sorted(union.labels) == sorted([*SYMBOLS, "EGFR"])
    assert sorted(iterqc.solve(union, 1).labels) == sorted(SYMBOLS[:3])


def test_an_exact_name_wins_and_a_doubtful_one_stays_apart():
    union = iterqc.combine([clique(["dl", "Dl", "wg"]), clique(["Dl", "WG", "DL"])])
    assert set(union.parts[1].ids) >= {"Dl", "wg"}
    twins = clique(["x1", "x2", "x3"], ["A", "A", "B"])
    assert set(iterqc.combine([clique("AB"), twins]).ids) == {"A", "B", "x1", "x2"}


def test_numbers_and_their_spelling_are_the_same_ids():
    assert iterqc.across([clique([1, 2, 3]), clique(["1", "2", "3"])], 1).members == (1, 2, 3)


def test_other_kinds_of_id_are_refused_with_the_way_out():
    with pytest.raises(InputError, match=r"no node in common.*UniProt ids.*symbols.*Add aliases"):
        iterqc.combine([clique(SYMBOLS, name="One"), clique(ACCESSIONS, name="Two")])


def test_hardly_any_overlap_is_said_beside_every_answer(tmp_path):
    def path(prefix):
        return Network.from_edges([("HUB", f"{prefix}{at}") for at in range(40)], name=prefix)

    study = iterqc.Study(iterqc.combine([path("AB"), path("CD")]))
    study.ask()
    iterqc.export(tmp_path / "report.html", study)
    assert "CD: Only 1 of its 41 nodes are in" in (tmp_path / "report.html").read_text("utf-8")


def test_the_account_of_what_each_pair_shares():
    first, second = two_lines()
    union = iterqc.combine([first.with_min_score(0.5), second, clique("ABP", name="Line three")])
    assert [row[:3] + row[4:5] for row in shared_table(union).rows] == [
        ("one", "two", 10, 12),
        ("one", "three", 3, 0),
        ("two", "three", 2, 1),
    ]
    assert "2 and 0 are in all 3 networks" in shared_sentence(union)


@pytest.mark.parametrize(
    ("names", "short"),
    [
        (["BioPlex3-293T", "BioPlex3-HCT116"], ["293T", "HCT116"]),
        (["Day 10", "Day 12"], ["Day 10", "Day 12"]),
        (["liver", "lung"], ["liver", "lung"]),
        (["Yeast PPI", "Yeast PPI (2)"], ["PPI", "PPI (2)"]),
        (["Bio-293T", "mouse-liver", "Bio-HCT116"], ["293T", "mouse-liver", "HCT116"]),
        (["a-WT", "a-KO", "b-WT", "b-KO"], ["a-WT", "a-KO", "b-WT", "b-KO"]),
        (["a lone name"], ["a lone name"]),
    ],
)
def test_short_names(names, short):
    assert short_names(names) == short
