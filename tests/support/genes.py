"""Gene tables and aliases that a test writes out in its own text."""

import io
from itertools import pairwise

import iterqc
from iterqc._model.genes import Fate
from iterqc._model.progress import Progress
from iterqc._readers.genes.aliases import with_aliases
from iterqc._readers.genes.matching import match_genes
from iterqc._readers.genes.table import read_gene_table


def stream(content, name="table.txt"):
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    file.name = name
    return file


def table_of(content, sheet=None):
    return read_gene_table(stream(content), Progress(), sheet)


def cells_of(table):
    return {each.name: [each.cell(row) for row in range(len(table))] for each in table.columns}


def chain(names, **options):
    """A network of these names, given in one string."""
    return iterqc.Network.from_edges(pairwise(names.split()), **options)


def aliased(network, folder, *contents):
    for at, content in enumerate(contents):
        path = folder / f"aliases-{at}.tsv"
        path.write_text(content, encoding="utf-8")
        network = with_aliases(network, path, Progress())
    return network


def outcomes(genes, network):
    """By row: the label of its node if it matched, and else its fate."""
    rows = zip(genes.nodes.tolist(), map(Fate, genes.fates.tolist()), strict=True)
    return [network.labels[node] if fate is Fate.MATCHED else fate for node, fate in rows]


def matched(names, network):
    """The outcomes of a table with these names."""
    table = table_of("gene\tvalue\n" + "".join(f"{name}\t0.5\n" for name in names))
    return outcomes(match_genes(table, network), network)


def _tabs(text):
    return text.replace(" | ", "\t")


PROGRAMS = {
    "DESeq2": '"","baseMean","log2FoldChange","lfcSE","stat","pvalue","padj"\n'
    '"TP53",90.5,2.5,0.2,9,1e-9,1e-7\n"MDM2",80,-1.5,0.3,-5,0.001,0.01\n"EGFR",0,NA,NA,NA,NA,NA\n',
    "DESeq2 by write.table": '"baseMean" "log2FoldChange" "pvalue" "padj"\n'
    '"TP53" 90.5 2.5 1e-9 1e-7\n"MDM2" 80 -1.5 0.001 0.01\n"EGFR" 3 0.1 0.7 0.9\n',
    "DESeq2 by write.csv2": '"";"baseMean";"log2FoldChange";"pvalue";"padj"\n'
    '"TP53";90,5;2,5;1e-9;1e-7\n"MDM2";80;-1,5;0,001;0,01\n"EGFR";3;0,1;0,7;0,9\n',
    "edgeR": _tabs(
        "logFC | logCPM | F | PValue | FDR\nTP53 | 2.5 | 4 | 30 | 1e-9 | 1e-7\n"
        "MDM2 | -1.5 | 5 | 12 | 0.001 | 0.01\nEGFR | 0.1 | 6 | 0.2 | 0.7 | 0.9\n"
    ),
    "limma": _tabs(
        "ID | logFC | AveExpr | t | P.Value | adj.P.Val | B\n"
        "17 | TP53 | 2.5 | 4 | 9 | 1e-9 | 1e-7 | 8\n3 | MDM2 | -1.5 | 5 | -5 | 0.001 | 0.01 | 2\n"
        "9 | EGFR | 0.1 | 6 | 0.2 | 0.7 | 0.9 | -6\n"
    ),
    "MAGeCK": _tabs(
        "id | num | neg|score | neg|p-value | neg|fdr | neg|rank | neg|lfc | pos|fdr | pos|lfc\n"
        "TP53 | 4 | 1e-8 | 1e-9 | 1e-7 | 1 | 2.5 | 1 | 2.5\n"
        "MDM2 | 4 | 1e-5 | 0.001 | 0.01 | 2 | -1.5 | 1 | -1.5\n"
        "EGFR | 4 | 0.5 | 0.7 | 0.9 | 3 | 0.1 | 1 | 0.1\n"
    ),
    "MAGeCK MLE": _tabs(
        "Gene | sgRNA | drug|beta | drug|z | drug|p-value | drug|fdr\n"
        "TP53 | 4 | 2.5 | 9 | 0 | 0\nMDM2 | 4 | -1.5 | -5 | 0.001 | 0.01\n"
        "EGFR | 4 | 0.1 | 0.2 | 0.7 | 0.9\n"
    ),
    "Perseus": _tabs(
        "LFQ intensity A | Q-value | -Log Student's T-test p-value KO_WT | "
        "Student's T-test q-value KO_WT | Student's T-test Difference KO_WT | Gene names\n"
        "#!{Type}E | N | N | N | N | T\n#!{C:Group}KO |  |  |  |  | \n"
        "25.5 | 0 | 9 | 0 | 2.5 | TP53\nNaN | 0 | 3 | 0.01 | -1.5 | MDM2;MDM4\n"
        "22 | 0.002 | 0.2 | 0.9 | 0.1 | EGFR\n"
    ),
    "Perseus with prefixes": _tabs(
        "C: Significant | N: -Log(P-value) | N: Difference | T: Gene names\n"
        "+ | 9 | 2.5 | TP53\n+ | 3 | -1.5 | MDM2\n | 0.2 | 0.1 | EGFR\n"
    ),
    "Seurat": ",p_val,avg_log2FC,pct.1,p_val_adj\nTP53,1e-9,2.5,0.9,1e-7\n"
    "MDM2,0.001,-1.5,0.3,0.01\nEGFR,0.7,0.1,0.2,1\n",
    "units and brackets": "gene,logFC,FDR\n(name),(log2),\nTP53,2.5,1e-7\nMDM2,(1.5),0.01\n"
    "EGFR,0.1,0.9\n",
    "two tiers of headings": ",Day 1,,Day 2,\ngene,logFC,FDR,logFC,FDR\nTP53,2.5,1e-7,0.5,1\n"
    "MDM2,-1.5,0.01,0.2,1\nEGFR,0.1,0.9,3,1\n",
    "a supplement": "Table S2. Genes that answer to the drug,,\n,,\nSymbol,log2 fold change,FDR\n"
    "TP53,2.5,1e-7\nMDM2,−1.5,0.01\nEGFR,0.1,0.9\n",
}
"""In each, TP53 rises by 2.5 and MDM2 falls by 1.5, and EGFR is no hit."""

MAXQUANT = _tabs(
    "Protein IDs | Majority protein IDs | Gene names | Q-value | LFQ intensity A | Reverse | "
    "Potential contaminant | id | Evidence IDs\n"
    "P04637;P04637-2 | P04637 | TP53 | 0 | 1200 |  |  | 0 | 1956;7157\n"
    "Q00987;O15151 | Q00987;O15151 | MDM2;MDM4 | 0 | 900 |  |  | 1 | 4193;4194\n"
    "REV__P00533 | REV__P00533 | EGFR | 0.009 | 0 | + |  | 2 | 4194\n"
    "P00533;CON__P00533 | P00533 | EGFR | 0 | 70 |  | + | 3 | 1956\n"
)
HGNC = _tabs(
    "Approved symbol | Approved name | Previous symbols | Alias symbols | Chromosome | "
    "NCBI Gene ID | OMIM ID | Ensembl gene ID | UniProt ID\n"
    "TP53 | tumor protein p53 |  | p53, LFS1 | 17p13.1 | 7157 | 191170 | ENSG00000141510 | P04637\n"
    "MDM2 | a ligase |  | HDM2, BOTH | 12q15 | 4193 | 164785 | ENSG00000135679 | Q00987\n"
    "MDM4 | regulator of p53 |  | BOTH, HALF | 1q32.1 | 4194 | 602704 | ENSG00000198625 | O15151\n"
    "EGFR | a receptor | ERBB | MYC, TP53 | 7p11.2 | 1956 | 131550 | ENSG00000146648 | P00533\n"
    "MYC | a proto-oncogene |  | HALF | 8q24.21 | 4609 | 190080 | ENSG00000136997 | P01106\n"
    "MARS1 | a synthetase | MARS | MetRS | 12q13.3 | 4141 | 156560 | ENSG00000166986 | P56192\n"
)
"""Shaped like HGNC's table. Some synonyms are made up, to clash."""
