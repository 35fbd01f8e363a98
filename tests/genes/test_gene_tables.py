"""Reading the table of an experiment, and the rule that is proposed for it."""

import gzip
import math
from datetime import datetime
from threading import Event

import pytest

from iterqc import Cancelled, InputError
from iterqc._model.genes import Fate
from iterqc._model.hits import Hits
from iterqc._model.progress import Progress
from iterqc._readers import limits
from iterqc._readers.genes import proposal
from iterqc._readers.genes.matching import match_genes
from iterqc._readers.genes.table import read_gene_table
from support.genes import MAXQUANT, PROGRAMS, cells_of, chain, outcomes, stream, table_of
from support.workbooks import workbook

NETWORK = chain("TP53 MDM2 EGFR MYC")
THREE = ["TP53", "MDM2", "EGFR"]


@pytest.mark.parametrize("program", PROGRAMS)
@pytest.mark.parametrize(
    "saved", [str.encode, lambda text: gzip.compress(text.replace("\n", "\r\n").encode("utf-16"))]
)
def test_a_programs_output_gives_its_hits_and_their_changes(program, saved):
    table = table_of(saved(PROGRAMS[program]))
    genes = match_genes(table, NETWORK)
    assert outcomes(genes, NETWORK) == THREE and not genes.only_hits
    hits = Hits.of(genes, proposal.propose(table))
    assert hits.passing.tolist() == [True, True, False] and not hits.warnings
    change = proposal.change_for(table, proposal.significances(table)[0])
    assert cells_of(table)[change][:2] == [2.5, -1.5]


@pytest.mark.parametrize(
    "text",
    [
        "TP53\nMDM2\nEGFR",
        "TP53, MDM2, EGFR",
        "TP53 MDM2 EGFR\n",
        "TP53;MDM2;EGFR",
        "TP53\tMDM2\tEGFR\n",
        "TP53,\nMDM2,\nEGFR\n",
        "TP53, MDM2\nEGFR\n",
        "['TP53', 'MDM2', 'EGFR']",
        '"x"\n"TP53"\n"MDM2"\n"EGFR"\n',
        "Gene symbol\nTP53\nMDM2\n\nEGFR\n",
        "genes\nTP53, MDM2, EGFR\n",
        "# from the screen\nUp after two days:\nTP53\nMDM2\nEGFR\n",
    ],
)
def test_a_bare_list(text):
    table = table_of(text)
    assert list(cells_of(table).values()) == [THREE]
    assert proposal.propose(table) == () and match_genes(table, NETWORK).only_hits


@pytest.mark.parametrize(
    "names",
    [
        ["ID1", "ID2", "MYC"],
        ["ADE5,7", "DUR1,2", "RPN1"],
        ["P04637;P04637-2", "Q00987;O15151"],
        ["MDM2;MDM4", "TP53", "MYC"],
        ["1-Mar", "2 Sep", "MYC"],
        ["nan", "na", "dl"],
        [7157, 4193, 1956],
    ],
)
def test_names_that_are_easily_misread(names):
    assert cells_of(table_of("".join(f"{name}\n" for name in names))) == {"Gene": names}


def test_a_table_without_headings():
    assert cells_of(table_of("TP53\t2.5\nMDM2\t-1\n")) == {
        "Gene": ["TP53", "MDM2"],
        "Column 2": [2.5, -1],
    }


def test_headings_that_are_numbers():
    assert list(cells_of(table_of("gene,0,30,60\nTP53,1.5,2,3\nMDM2,1,2.5,3\n"))) == [
        "gene",
        *("0", "30", "60"),
    ]


def test_headings_are_made_distinct():
    table = table_of("gene,p,p,,p (2),\nTP53,1,2,3,4,\nMDM2,1,2,3,4,\n")
    assert list(cells_of(table)) == ["gene", "p", "p (3)", "Column 4", "p (2)"]


def test_missing_infinite_and_stray_values():
    cells = ["0.5", "NA", "NaN", "#N/A", "", "Inf", "-Inf", "<0.001", "1_0", "5%", "1e-3"]
    table = table_of("gene\tp\n" + "".join(f"G{at}\t{cell}\n" for at, cell in enumerate(cells)))
    assert cells_of(table)["p"] == [0.5, *[None] * 4, math.inf, -math.inf, "<0.001", "1_0", 5, 1e-3]
    assert table.column("p").strays == {7: "<0.001", 8: "1_0"}


def test_a_column_stays_numeric_though_most_of_it_is_bounds():
    table = table_of("gene,FDR\nA1,<0.001\nB1,<0.001\nC1,<0.001\nD1,0.2\n")
    assert table.column("FDR").numbers[3] == 0.2


def test_a_first_row_without_numbers_is_no_header():
    assert cells_of(table_of("gene,FDR\nA1,ns\nB1,0.01\nC1,0.02\n"))["FDR"] == ["ns", 0.01, 0.02]


def test_merged_cells_above_tell_repeated_headings_apart():
    assert proposal.significances(table_of(PROGRAMS["two tiers of headings"])) == [
        "FDR Day 1",
        "FDR Day 2",
    ]


def test_a_workbooks_date_cell_is_a_date():
    table = table_of(workbook(Hits=[["gene"], ["TP53"], [datetime(2024, 9, 2)], ["MYC"]]))
    assert outcomes(match_genes(table, NETWORK), NETWORK) == ["TP53", Fate.DATE, "MYC"]


def test_perseus_headings_are_found_with_and_without_their_type():
    table = table_of(PROGRAMS["Perseus with prefixes"])
    assert table.column("N: Difference") is table.column("Difference")


def test_a_doubtful_decimal_mark_is_told():
    assert "“1,200” was read as 1200" in table_of("gene\tn\nTP53\t1,200\nMYC\t7\n").warnings[0]


def test_the_best_sheet_is_read_and_recorded():
    header = ["gene", "logFC", "FDR"]
    book = workbook(
        Legend=[["gene", "The symbol of the gene"], ["logFC", "Drug against no drug"]],
        Top=[header, ["TP53", 2.5, 0.001]],
        All=[["Table S1"], [], header, *([name, 1.5, 0.01] for name in [*THREE, "MYC"])],
    )
    table = table_of(book)
    assert table.source.choices == {"sheet": "All"} and "“Top”" in table.warnings[0]
    assert cells_of(table)["gene"] == [*THREE, "MYC"]
    assert len(table_of(book, "Top")) == len(table_of(book, "2")) == 1
    with pytest.raises(InputError, match=r"no sheet “Up”.*“Legend”, “Top” and “All”"):
        table_of(book, "Up")


@pytest.mark.parametrize(
    ("content", "cause"),
    [("", "empty"), ("gene,logFC,FDR\n", "no rows"), ("# a\n", "no rows"), (b"%PDF-1.4", "PDF")],
)
def test_refusals_name_the_file_and_the_cause(content, cause):
    with pytest.raises(InputError, match=f"“table.txt”.*{cause}"):
        table_of(content)


def test_too_large_a_table_is_refused_and_reading_can_be_stopped(monkeypatch):
    stop = Event()
    stop.set()
    with pytest.raises(Cancelled):
        read_gene_table(stream(PROGRAMS["edgeR"]), Progress(stop=stop))
    monkeypatch.setattr(limits, "GENE_CELLS", 10)
    with pytest.raises(InputError, match="limit is 10 cells"):
        table_of(PROGRAMS["edgeR"])


def with_columns(**columns):
    rows = zip(*columns.values(), strict=True)
    lines = ("\t".join(map(str, (f"G{at}", *row))) for at, row in enumerate(rows))
    return table_of("\n".join(["\t".join(["gene", *columns]), *lines]))


@pytest.mark.parametrize(
    "pairs",
    [
        {"FDR.mesen": "logFC.mesen", "FDR.diff": "logFC.diff", "FDR.immuno": "logFC.immuno"},
        {"gal1RGsig": "gal1RGexp", "gal80Rsig": "gal80Rexp"},
        {"neg|fdr": "neg|lfc", "pos|fdr": "pos|lfc"},
        {"A_vs_B_padj": "A_vs_B_log2FoldChange", "B_vs_A_padj": "B_vs_A_log2FoldChange"},
        {"adj.P.Val 2h": "logFC 2h", "adj.P.Val 24h": "logFC 24h"},
        {"FDR adjusted Pvalue": "Log2 fold change (shrunk)"},
        {"q_value": "log2(fold_change)"},
    ],
)
def test_each_p_value_has_the_change_of_its_own_contrast(pairs):
    columns = {name: [0.01, 0.5] for name in pairs} | {name: [-1, 2] for name in pairs.values()}
    table = with_columns(**columns, lfcSE=[0.1, 0.2], baseMean=[0.5, 0.7])
    assert proposal.significances(table) == list(pairs)
    assert proposal.changes(table) == list(pairs.values())
    assert {name: proposal.change_for(table, name) for name in pairs} == pairs
    assert [proposal.significance_for(table, name) for name in pairs.values()] == list(pairs)


def test_no_partner_is_guessed():
    table = with_columns(FDR=[0.01, 0.5], logFC_a=[1, -1], logFC_b=[1, -1])
    assert proposal.change_for(table, "FDR") == ""


@pytest.mark.parametrize(
    ("columns", "rule", "only_hits"),
    [
        ({"pvalue": [0.001, 0.5], "padj": [0.01, 0.5]}, "padj<0.05", False),
        ({"pvalue": [0.0001, 0.5], "padj": [0.2, 0.5]}, "pvalue<0.01", False),
        ({"pvalue": [1e-9, 0.005, *[0.5] * 98]}, "pvalue<0.0001", False),
        ({"-log10 p": [9, 0.1]}, "-log10 p>2", False),
        ({"-log10(FDR)": [9, 0.1]}, "-log10(FDR)>1.3", False),
        ({"pvalue": [0.3, 0.5]}, "", False),
        ({"padj": [0.01, 0.04]}, "", True),
        ({"padj": [0.01, "NA"]}, "padj<0.05", False),
        ({"padj": [0.01, 0.09] * 15}, "padj<0.05", True),
        ({"logFC": [2, 0.1]}, "abs(logFC)>=1", False),
        ({"logFC": [2, -3]}, "", True),
        ({"hit": ["yes", "no"]}, "hit=yes", False),
        ({"regulation": ["Up", "NS", "Down"]}, "regulation!=NS", False),
        ({"direction": ["up", "down"]}, "", True),
    ],
)
def test_the_proposed_rule(columns, rule, only_hits):
    table = with_columns(**columns)
    assert " ".join(map(str, proposal.propose(table))) == rule
    assert proposal.lists_only_hits(table) == only_hits


def test_what_is_neither_significance_nor_change():
    assert proposal.significances(table_of(MAXQUANT)) == []
    table = with_columns(**{"Fold change": [0.5, 4], "p53 level": [0.1, 0.2], "sig": [0, 1]})
    assert proposal.changes(table) == proposal.significances(table) == []
