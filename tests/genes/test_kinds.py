"""Whether a dropped file is genes, aliases or something else."""

import pytest

from iterqc._readers.genes.kind import kind_of
from iterqc._readers.wording import without_flags
from support.data import ROOT, shared
from support.genes import HGNC, MAXQUANT, PROGRAMS, stream
from support.reading import refusal
from support.string_server import TEXTS
from support.workbooks import workbook


def lines(header, row, count=40):
    return header + "\n" + "".join(f"{row(at)}\n" for at in range(1, count))


GENES = [
    *PROGRAMS.values(),
    MAXQUANT,
    "TP53",
    "TP53\nMDM2\n",
    "TP53, MDM2, EGFR",
    "TP53 MDM2 EGFR MYC KRAS",
    "TP53, MDM2, EGFR,\nMYC, KRAS, AKT1\n",
    "Gene symbol\nTP53\nMDM2\n",
    "7157\n4193\n1956\n",
    "TP53\t2.5\nMDM2\t-1.5\n",
    "gene,score\nTP53,3\nMDM2,7\n",
    "gene,direction\nTP53,up\nMDM2,down\nMYC,up\nEGFR,up\nKRAS,down\n",
    lines("entrez,logFC,FDR", lambda at: f"{at * 977},1.5,0.01"),
    lines("ensembl,symbol,logFC,FDR", lambda at: f"ENSG{at:011},ABC{at},1.5,0.01"),
    lines("ensembl,symbol", lambda at: f"ENSG{at:011},ABC{at}"),
    lines("gene,log2FoldChange,padj,a,b,c", lambda at: f"ABC{at},1.5,0.01,{at},7,9"),
    lines("gene.x,gene.y,logFC,FDR", lambda at: f"ABC{at},ABC{at},1.5,0.01"),
    workbook(Results=[["Table S1"], ["gene", "logFC", "FDR"], ["TP53", 1.5, 0.1], ["MYC", 2, 1]]),
]
TERMS = "protein.enrichment.terms"
NOT_GENES = [
    "",
    b"\x89PNG\r\n",
    "A B",
    "A pp B",
    "A B\nC D\nE F\n",
    "A,B\nC,D\n",
    "A pp B C D\nE\nF\nG\nH\nI\n",
    "1 2\n2 3\n",
    "A B C\nB C D\nC A\n",
    "A\tB\tC\nD\tE\tF\tG\n",
    "Dear all, the meeting is on Monday.\nPlease bring your results.\n",
    ",A,B\nA,0,0.5\nB,0.5,0\n",
    lines("link", lambda at: f"RPL{at % 7}_RPL{at % 5 + 5}"),
    lines("gene1,gene2,logFC,FDR", lambda at: f"ABC{at},XYZ{at},1.5,0.01"),
    lines("Bait,Prey,FoldChange,BFDR", lambda at: f"TP53,ABC{at},1.5,0.01"),
    lines("TF,gene,pvalue", lambda at: f"tf{at // 20},ABC{at},0.01"),
    lines("factor,gene,pvalue", lambda at: f"GATA{at // 20},ABC{at},0.01"),
    lines("from,to,a,b,c", lambda at: f"ABC{at},XYZ{at},1.5,2,{at}"),
    lines("one,two,pvalue", lambda at: f"ABC{at},ABC{at + 1},0.01"),
    lines("symbol_a,symbol_b,entrez_a,entrez_b", lambda at: f"ABC{at},XYZ{at},{at},{at + 99}"),
    workbook(Nodes=[["gene", "logFC"], ["A", 1.5], ["B", 2]], Edges=[["from", "to"], ["A", "B"]]),
    *(text for part, text in TEXTS.items() if part not in ("protein.aliases", TERMS)),
]
ALIASES = [
    lines("ensembl,symbol", lambda at: f"ENSG{at:011},ABC{at}", 2000),
    HGNC,
    TEXTS["protein.aliases"],
    "symbol\tsynonyms\nTP53\tp53|LFS1\nMDM2\tHDM2\n",
]
EXPRESSION = [
    "gene,s1,s2,s3,s4\nTP53,1.5,2,3,4\nMYC,2,3.5,1,1\n",
    lines("ensembl,symbol,a,b,c", lambda at: f"ENSG{at:011},ABC{at},{at % 7},{at % 5},{at % 3}"),
]
CASES = {"genes": GENES, "other": NOT_GENES, "aliases": ALIASES, "expression": EXPRESSION}
CASES["annotations"] = [TEXTS[TERMS], "format-version: 1.2\n[Term]\nid: GO:1\n"]


@pytest.mark.parametrize(
    ("kind", "content"),
    [
        pytest.param(kind, content, id=f"{kind}-{at}")
        for kind, contents in CASES.items()
        for at, content in enumerate(contents)
    ],
)
def test_the_kind_is_told_by_content(kind, content):
    assert kind_of(stream(content)) == kind


def test_a_file_that_is_not_there_is_left_to_the_reader(tmp_path):
    assert kind_of(tmp_path / "gone.csv") == kind_of(tmp_path) == "other"


def test_the_reader_of_networks_names_the_way():
    assert refusal(PROGRAMS["DESeq2"]).endswith("as your genes (--genes).")
    assert without_flags(refusal(TEXTS["protein.aliases"])).endswith("as aliases.")
    assert "no column" in refusal(PROGRAMS["DESeq2"], columns=["a", "b"])


def test_only_the_experiment_among_the_examples_is_genes():
    files = [file for file in (ROOT / "resources" / "examples").iterdir() if file.suffix != ".gmt"]
    assert [file.name for file in files if kind_of(file) != "other"] == ["invented-experiment.csv"]


@pytest.mark.parametrize("folder", ["formats", "graphs", "biology/several", "biology/clusterone"])
def test_no_real_network_is_taken_for_genes(folder):
    files = [file for file in shared(folder).rglob("*") if file.is_file()]
    files = [file for file in files if not (file.stem.isupper() and file.suffix == ".tsv")]
    assert files and [file.name for file in files if kind_of(file) != "other"] == []


def test_real_tables_are_known():
    assert {kind_of(file) for file in shared("biology/hits").iterdir()} == {"genes"}
    for name in ("human-HGNC-ids.tsv.gz", "4932.protein.aliases.v12.0.txt.gz"):
        assert kind_of(shared(f"biology/{name}")) == "aliases"
