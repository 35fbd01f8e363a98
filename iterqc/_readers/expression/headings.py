"""What the names along the edges of an expression table say."""

import re
from collections.abc import Sequence

from iterqc._model.accessions import UNIPROT
from iterqc._readers.genes.grid import heads_genes, share
from iterqc._readers.genes.proposal import heads_significance
from iterqc._readers.tables.headings import key

# Whole headings only: "End_1" and "Total_RNA" are samples.
_OF_A_GENE = re.compile(
    r"""(?x) (gene|transcript|tx|exon|exonic|probe|chr|chrom|chromosome|genomic|seq|sequence|cds
        |eff|effective)? (start|end|stop|length|len|width|size|strand|pos|position)(position|pos)?
        (bp|kb)?
    | chr|chrom|chromosome(scaffold)?(name)?|seqnames?|tss|bp|(gene)?gc(content|percent)?
    | .*(entrez|locuslink|taxon|taxid).* | (gene|ncbi|ncbigene|hgnc|mgi|probe|probeset|row)?ids?
    | gweight|gorder|index|rank|no|n|cluster|module|score|molweight(kda)?|mw(kda)?
    | (razorunique|unique|razor)?peptides|(sequence)?coverage"""
)
_STATISTIC = re.compile(
    r"""(?x) (base|row)?(mean|median|average|avg|sum|total|sd|stdev|var|variance|min|max|cv)s?
    | aveexpr|logcpm|lfcse|stat|lr|(avg)?(log2?|l2?)?(fc|foldchange)"""
)
_OF_A_SAMPLE = re.compile(
    r"age|sex|gender|batch|weight|eweight|eorder|bmi|day|time|timepoint|hours?|dose|replicate"
    r"|class|label|group|condition|treatment|stage|grade|status|(sample|patient|subject)(id|no)?"
    r"|lib(rary)?size|sizefactor|id|index"
)
_SUMMARY = re.compile(r"__[a-z_]+|N_(unmapped|multimapping|noFeature|ambiguous)|!series_matrix.*")
_SYMBOLS = re.compile(r".*symbols?|(external|associated)?genenames?|genes?|geneshortname")
_SAMPLE_CORNER = re.compile(
    r"(sample|patient|subject|mouse|mice|animal|individual|donor|cellline|cell|barcode|array|run"
    r"|condition|tissue|model|depmap|strain)s?(id|name|barcode)?"
)
_GENE_ID = re.compile(
    r"(?i)ENS[A-Z]*[GTP][0-9]{6}.*|Y[A-P][LR][0-9]{3}[WC].*|AT[1-5CM]G[0-9]{5}.*|.*_at"
    r"|(ILMN_|FBgn|WBGene|[NX][MR]_|A_[0-9]+_P|MMT)[0-9]+.*|(g|gene|probe|protein)[ _.-]?[0-9]+"
)
_SAMPLE_ID = re.compile(
    r"(?i)(GSM|[SED]R[RSX]|SAM[NE]A?|ACH-)[0-9]+.*|(TCGA|GTEX)[-.].*|s[ _.-]?[0-9]+|.*\.(bam|cel)"
    r"|.*(sample|patient|subject|donor|mouse|control|ctrl|treated|tumou?r|rep[ _.-]?[0-9]).*"
)


def describes_genes(heading: str) -> bool:
    """Whether a column of numbers is a position, an id or a statistic, and so no sample."""
    return annotates(heading) or bool(_STATISTIC.fullmatch(key(heading))) or is_p_value(heading)


def annotates(heading: str) -> bool:
    """Unlike a statistic, such a column does not stand among the samples."""
    return _OF_A_GENE.fullmatch(key(heading)) is not None


def is_p_value(heading: str) -> bool:
    """Samples are called "WT_P" and "Q_1" too."""
    return heads_significance(heading) and bool(re.search(r"(?i)val|adj|fdr|^[pq]$", heading))


def describes_samples(name: str) -> bool:
    return _OF_A_SAMPLE.fullmatch(key(name)) is not None


def is_summary(name: str) -> bool:
    """The rows that HTSeq, STAR and GEO add to the genes."""
    return _SUMMARY.fullmatch(name) is not None


def heads_symbols(heading: str) -> bool:
    return _SYMBOLS.fullmatch(key(heading)) is not None


def heads_samples(corner: str) -> bool:
    return _SAMPLE_CORNER.fullmatch(key(corner)) is not None


def genes_in_rows(corner: str, rows: Sequence[str], columns: Sequence[str]) -> int:
    """Above 0 if the names say that the rows are genes, below 0 if the columns, and else 0."""
    if heads_samples(corner):
        return -1
    if heads_genes(corner) and key(corner) not in ("id", "name", "identifier", "accession"):
        return 1
    return _like_genes(rows) - _like_genes(columns)


def _like_genes(names: Sequence[str]) -> int:
    some = [name[:100] for name in names[:: len(names) // 200 + 1]]
    if share(some, lambda name: bool(_GENE_ID.fullmatch(name) or UNIPROT.fullmatch(name))) > 0.7:
        return 2
    if share(some, lambda name: bool(_SAMPLE_ID.fullmatch(name))) > 0.4:
        return -2
    # Symbols start in many ways, and the samples of one study in few.
    stems = {re.split(r"[\W\d_]", name)[0] for name in some}
    return int(len(stems) > max(8, len(some) // 2))
