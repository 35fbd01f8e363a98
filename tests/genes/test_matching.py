"""Which node each row is, and what is said when few are."""

import csv

import pytest

import iterqc
from iterqc import InputError
from iterqc._model.genes import Fate
from iterqc._model.hits import Hits
from iterqc._model.measured import among
from iterqc._model.progress import Progress
from iterqc._readers.genes.account import account_of, fates_table, organism_of
from iterqc._readers.genes.aliases import with_aliases
from iterqc._readers.genes.matching import match_genes
from iterqc._readers.genes.proposal import propose
from iterqc._readers.genes.table import read_gene_table
from support.data import ROOT, shared
from support.genes import HGNC, MAXQUANT, aliased, chain, matched, outcomes, table_of

PLAIN = chain("TP53 MDM2 MDM4 EGFR MARS NKX2-1")
HUMAN = "TP53 MDM2 EGFR CDKN1A PSMA1 GAPDH ACTB KRAS EIF3A MED12"


@pytest.fixture
def network(tmp_path):
    return aliased(PLAIN, tmp_path, HGNC)


@pytest.mark.parametrize(
    "name",
    [
        *("TP53", "tp53", "p53", "lfs1", "7157", "7157.0", "ENSG00000141510", "ENSG00000141510.17"),
        *("P04637", "P04637-2", "sp|P04637|P53_HUMAN", "uniprotkb:P04637", "TP53|7157"),
        *("X99999;P04637", "P01106;P04637", "BOTH;TP53", "TP53;MDM2", "NOPE /// TP53"),
        *("ENSG00000141510_TP53", "TP53 (7157)"),
    ],
)
def test_every_kind_of_name(network, name):
    assert matched([name, "EGFR"], network) == ["TP53", "EGFR"]


def test_every_row_has_its_fate(network):
    fates = {
        "MDM2": "MDM2",
        "HDM2": Fate.REPEATED,
        "TP53": "TP53",  # It is also a synonym of EGFR.
        "MYC": Fate.ABSENT,  # So is this.
        "BOTH": Fate.AMBIGUOUS,
        "HALF": Fate.AMBIGUOUS,  # Its other gene is not in the network.
        "ENSG00000166986": "MARS",  # The network has the old symbol.
        "NKX2": Fate.UNKNOWN,
        "191170": Fate.UNKNOWN,  # OMIM's number
        "17p13.1": Fate.UNKNOWN,
        "2-Sep": Fate.DATE,
        "": Fate.BLANK,
        "NA": Fate.BLANK,
        "CON__P00533": Fate.DECOY,
    }
    assert matched(fates, network) == list(fates.values())


def test_the_account_and_its_table(network):
    table = table_of("gene,p\nHDM2,0.01\nMDM2,0.5\nMYC,0.01\nBOTH,1\nNOPE,1\n1-Mar,1\n")
    genes = match_genes(table, network)
    assert account_of(genes) == (
        "6 rows: 1 matched, 1 repeated, 1 ambiguous, 1 not in the network, 1 unknown, "
        "1 turned into a date."
    )
    assert "“1-Mar”" in genes.warnings[0]
    listing = fates_table(Hits.of(genes, ["p<0.05"]), network)
    assert listing.rows[0] == ("HDM2", "matched", "MDM2", "MDM2", True)
    assert listing.rows[3] == ("BOTH", "ambiguous", None, None, False)
    assert "4 unknown or not in the network" in account_of(match_genes(table, PLAIN))


def test_a_network_with_versions_or_isoforms_in_its_ids():
    network = chain("ENSG00000141510.17 P00533-2 Q00987-1 Q00987-2")
    names = ["ENSG00000141510.3", "P00533", "Q00987", "Q00987-2"]
    assert matched(names, network) == ["ENSG00000141510.17", "P00533-2", Fate.AMBIGUOUS, "Q00987-2"]


def test_case_settles_between_two_genes():
    assert matched(["Dl", "dl", "DL"], chain("dl Dl N")) == ["Dl", "dl", Fate.AMBIGUOUS]


@pytest.mark.parametrize("with_hgnc", [False, True])
def test_maxquants_groups_and_decoys(network, with_hgnc):
    genes = match_genes(table_of(MAXQUANT), network if with_hgnc else PLAIN)
    assert genes.column == ("Protein IDs" if with_hgnc else "Gene names")
    assert outcomes(genes, network) == ["TP53", "MDM2", Fate.DECOY, Fate.DECOY]
    assert genes.notes[0].startswith("1 protein group held several genes")


def test_entrez_ids_match_but_counts_and_row_numbers_do_not(network):
    for text in ("n,entrez,p\n1956,7157,0.1\n4194,4193,0.2\n", "7157\n4193\n"):
        assert outcomes(match_genes(table_of(text), network), network) == ["TP53", "MDM2"]
    numbered = iterqc.Network.from_edges([(1, 2), (2, 7157), (7157, 4193)])
    table = table_of(",symbol,gene_id,rank\n1,TP53,7157,2\n2,MDM2,4193,1\n")
    assert outcomes(match_genes(table, numbered), numbered) == ["7157", "4193"]
    with pytest.raises(InputError, match="No gene"):
        match_genes(table_of(",symbol,reads\n1,AAA1,7157\n2,BBB1,4193\n"), network)


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("ENSG00000141510\nENSG00000135679\n", None, "Ensembl ids.*has symbols.*Add aliases"),
        ("P04637\nQ00987\n", None, "UniProt ids.*--aliases"),
        ("7157\n4193\n", None, "Entrez"),
        ("YHR027C\nYIL075C\n", None, "look like yeast genes.*human.*network of that organism"),
        ("ENSMUSG00000059552\nENSMUSG00000020184\n", None, "look like mouse genes"),
        ("AAA1\nBBB1\n", None, "holds “BBB1”.*same organism"),
        ("a,b\n0.5,0.1\n0.2,0.3\n", None, "no column of names"),
        ("probe,gene\nx_at,TP53\ny_at,MDM2\n", "probe", "Choose the column “gene”"),
        ("probe,gene\nx_at,TP53\ny_at,MDM2\n", "symbol", "no column “symbol”. It has probe, gene"),
    ],
)
def test_when_nothing_matches_the_cause_is_named(text, column, message):
    with pytest.raises(InputError, match=message):
        match_genes(table_of(text), chain(HUMAN), column)


def test_another_organisms_symbols_match_with_a_warning():
    mouse = match_genes(table_of(HUMAN.title()), chain(HUMAN))
    assert "look like mouse genes" in mouse.warnings[0] and Fate.UNKNOWN not in mouse.fates
    for same in (HUMAN, HUMAN.lower()):
        assert match_genes(table_of(same), chain(HUMAN)).warnings == ()


@pytest.mark.parametrize(
    ("names", "taxon"),
    [
        (HUMAN, 9606),
        (HUMAN.title(), 10090),
        ("ENSRNOG00000010756.3", 10116),
        ("YHR027C, YIL075C", 4932),
        ("RPN1 RPN2 PRE1 PUP2 CDC28 GAL4 GAL80 ACT1 TUB2 HIS3", 4932),
        ("FBgn0000490", 7227),
        ("unc-54 daf-2 lin-4 let-7 ced-3", 6239),
        ("dnaK groL rpoB recA ftsZ", 511145),
        ("AT1G01010.1", 3702),
        ("9031.ENSGALP00000000003", None),
        ("P04637 Q00987 O15151 P00533 P01106", None),
        ("7157, 4193", None),
    ],
)
def test_the_organism_by_the_names_alone(names, taxon):
    assert organism_of(table_of(names)) == taxon


def test_the_example_has_the_proteasome_among_its_hits():
    folder = ROOT / "resources" / "examples"
    network = iterqc.read(folder / "invented-proteins.tsv")
    table = read_gene_table(folder / "invented-experiment.csv", Progress())
    hits = Hits.of(match_genes(table, network), propose(table))
    assert str(hits) == "padj < 0.05" and not hits.warnings
    assert {name[:3] for name in iterqc.solve(among(network, hits), 0.75).labels} == {"PSM"}
    assert all("INVENTED" in file.read_text()[:80] for file in folder.glob("invented-*"))


def test_the_largest_groups_among_real_hits():
    with shared("biology/HITS.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    assert rows
    for row in rows:
        source = iterqc.read(shared(f"biology/{row['network']}"))
        if row["aliases"]:
            source = with_aliases(source, shared(f"biology/{row['aliases']}"), Progress())
        table = read_gene_table(shared(f"biology/{row['table']}"), Progress())
        hits = Hits.of(match_genes(table, source), filter(None, row["where"].split(" & ")))
        part = among(source.with_min_score(float(row["min_score"] or 0) or None), hits)
        found = [hits.count, part.node_count, *(iterqc.solve(part, g).size for g in (0.6, 0.75))]
        assert found == [int(row[key]) for key in ("hits", "matched", "size_0.6", "size_0.75")]
