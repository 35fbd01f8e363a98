"""Tells gene tables, aliases and annotations from networks and all else, by their first rows."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import combinations
from typing import Literal

from iterqc._model.accessions import UNIPROT
from iterqc._model.errors import InputError
from iterqc._model.progress import Progress
from iterqc._readers import numbers
from iterqc._readers.annotations import is_for_enrichment
from iterqc._readers.builder import Builder
from iterqc._readers.expression.headings import describes_genes
from iterqc._readers.expression.shape import could_be_correlated, has_preamble
from iterqc._readers.formats import recognise
from iterqc._readers.genes.alias_files import SYNONYMS, is_from_string
from iterqc._readers.genes.grid import TableTop, heads_genes, is_name, share, top_of
from iterqc._readers.genes.proposal import heads_change, heads_significance
from iterqc._readers.options import Options
from iterqc._readers.reading import Reading
from iterqc._readers.rows import Sheet, open_table
from iterqc._readers.sheets import rank
from iterqc._readers.stream import Origin
from iterqc._readers.tables import edge_list, headings
from iterqc._readers.tables.dialects import find_dialect
from iterqc._readers.tables.sample import Sample, usual_width
from iterqc._readers.text import Text
from iterqc._readers.wording import EXPORTED

Kind = Literal["genes", "aliases", "expression", "annotations", "other"]

EXPRESSION_ADVICE = (
    "This is not a network, but seems to be an expression table. To make a network of it, "
    "correlate its genes by pearson or spearman (--correlate). If it lists your hits, open a "
    "network and add this to it as your genes (--genes). If its rows and its columns are nodes, "
    "choose the format matrix (--format)."
)
_ADVICE = {
    "genes": "This is not a network, but a list of names or a table of genes: a network has two "
    "partners on each row. Open a network, such as your organism's from STRING, and add this to it "
    "as your genes (--genes).",
    "aliases": "This is not a network, but a table of the names that genes go by. Open a network, "
    "and add this to it as aliases (--aliases).",
}
_MOST_UNNAMED_VALUES = 2
"""With more columns of numbers, and no word on what they are, it may be a matrix."""
_FEWEST_OF_A_GENOME = 1000
"""A shorter table with several ids for each gene is more likely someone's hits."""
_SURELY_SAMPLES = 12
"""So many columns of numbers beside names are samples, even if the names come again."""
_SURELY_NO_PAIRS = 40
_MOST_FACTS = 3000
_MOST_TEXTS = 12
_OF_MAXQUANT = {"majorityproteinids", "razoruniquepeptides"}
_ROLE = re.compile(
    r"(bait|prey|tf|transcriptionfactor|regulator|mirna|lncrna|ligand|receptor|kinase|substrate"
    r"|drug|compound|query|interactor|partner|from|snp)(id|name|symbol|gene|protein)?"
)
_RELATION = re.compile(r"\S (<?-+>?|\(?p[pd]\)?) \S")
_SYMBOL = re.compile(r"[A-Z][A-Z0-9-]{2,9}|[A-Z][a-z]+[0-9]+[a-z]?")
_SYSTEMS = re.compile(
    r"(?i)symbol|entrez|ncbi|ensembl|uniprot|refseq|hgnc|mgi|orf|systematic|locus"
)


def kind_of(origin: Origin) -> Kind:
    """What is in doubt, or cannot be read, is "other": the reader of networks can explain."""
    try:
        with open_table(origin, Progress()) as file:
            return _of_sheets(file.sheets)
    except InputError:
        return "other"


def advice_on(text: Text) -> str:
    """For a text that the reader of networks refused: what to do with it instead, or ""."""
    with suppress(InputError):
        return _ADVICE.get(_kind(Sheet("", text)), "")
    return ""


def is_expression(text: Text) -> bool:
    with suppress(InputError):
        return _kind(Sheet("", text)) == "expression"
    return False


def _of_sheets(sheets: Sequence[Sheet]) -> Kind:
    if any(sheet.name == "Methods" and EXPORTED in sheet.text.opening for sheet in sheets):
        return "other"
    if len(sheets) == 1 and is_for_enrichment(sheets[0].text):
        return "annotations"
    kinds = [_kind(sheet) for sheet in sheets]
    # A workbook often lists its network's nodes on a sheet of their own.
    unknown = (sheet for sheet, kind in zip(sheets, kinds, strict=True) if kind == "other")
    if "network" in kinds or ({"genes", "expression"} & {*kinds} and any(map(_is_linked, unknown))):
        return "other"
    likeliest: tuple[Kind, ...] = ("genes", "expression", "aliases")
    return next((kind for kind in likeliest if kind in kinds), "other")


def _is_linked(sheet: Sheet) -> bool:
    return rank(sheet.text, _trial()) > 1


def _trial() -> Reading:
    return Reading(Options(), Builder(Progress()))


def _kind(sheet: Sheet) -> Kind | Literal["network"]:
    if re.match(r"\W*string_protein_id\W+alias\W", sheet.text.opening):
        return "aliases"
    if has_preamble(sheet.text):
        return "expression"
    try:
        name, sample = recognise(sheet.text, _trial())
        if not sample or find_dialect(sample):
            return "network"
    except InputError:
        return "other"
    # Judging each of a genome's columns would take seconds.
    if name == "edge-list" and usual_width(sample.content)[0] > _MOST_FACTS:
        return "expression" if could_be_correlated(sheet.text, Options()) else "other"
    if is_from_string(top := top_of(sheet)):
        return "aliases"
    if top.is_list:
        kind = _of_list(top, [row.cells for row in sample.content], sample.separator, name)
    else:
        kind = _of_table(top, name, sheet.text)
    return "network" if kind == "genes" and _joins_pairs(sheet.text, sample) else kind


def _joins_pairs(text: Text, sample: Sample) -> bool:
    """Whether a column that seems to hold names has two partners in each cell, as in TP53_MDM2."""
    if not any(
        re.search(r"[A-Za-z].*[\W_].*[A-Za-z]", cell[:80])
        for row in sample.content[-3:]
        for cell in row.cells
    ):
        return False
    try:
        _, plan = edge_list.survey(text, sample, _trial())
    except InputError:
        return False
    return plan.ends[0].column == plan.ends[1].column


def _of_list(
    top: TableTop, rows: list[list[str]], separator: str, format: str
) -> Kind | Literal["network"]:
    names = [name for (name,) in top.body]
    rows = rows[bool(top.header) :] or rows
    widths = [len(row) for row in rows]
    if format == "sif" or any(_RELATION.search(" ".join(row)) for row in rows):
        return "network"
    if 10 * widths.count(1) >= 7 * len(widths):
        return (
            "genes" if share(names, lambda name: is_name(name) or name.isdigit()) > 0.8 else "other"
        )
    # Two to a line are pairs, and a name that comes again is a partner.
    if max(widths) < 3 or len(set(names)) < 0.95 * len(names):
        return "network"
    commas = separator in ",;" or rows[0][0].endswith((",", ";"))
    if not commas and (len(rows) > 1 or len(names) < 4):
        return "other"
    return "genes" if share(names, is_name) > 0.8 or (commas and len(names) > 3) else "other"


def _of_table(top: TableTop, format: str, text: Text) -> Kind | Literal["network"]:
    columns = top.columns
    header = [*top.header, *[""] * (len(columns) - len(top.header))]
    named = [at for at, cells in enumerate(columns) if _holds_names(header[at], cells)]
    if not _OF_MAXQUANT.isdisjoint(map(headings.key, header)):
        return "genes"
    if _pairs_genes(header, columns, named):
        return "network"
    own = [at for at in named if _distinct(columns[at]) > 0.7]
    values = [
        at
        for at, cells in enumerate(columns)
        if at not in named and share(cells, numbers.starts_as_number) > 0.5
    ]
    if own and any(_is_result(header[at], columns[at]) for at in values):
        return "genes"
    if format != "edge-list":
        return "network"
    if _has_samples(text):
        return "expression"
    measured = any(share(columns[at], numbers.is_fraction) > 0.3 for at in values)
    systems = {found[0].lower() for at in named if (found := _SYSTEMS.search(header[at]))}
    if len(named) > 1 and not measured:
        synonyms = any(SYNONYMS.search(header[at]) for at in named)
        if len(systems) > 1 or (synonyms and any(heads_genes(header[at]) for at in named)):
            short = text.head.complete and len(text.head.lines) < _FEWEST_OF_A_GENOME
            return "genes" if short and not synonyms else "aliases"
    if len(named) == len(own) == 1 and len(values) <= _MOST_UNNAMED_VALUES:
        beside = columns[own[0] + 1 :][:1]
        fractions = bool(beside) and share(beside[0], numbers.is_fraction) > 0.5
        return "genes" if heads_genes(header[own[0]]) or fractions else "other"
    return "other"


def _is_result(heading: str, cells: Sequence[str]) -> bool:
    """Under a heading such as “WT_P”, values above 1 are a sample's."""
    if (
        heads_significance(heading)
        and not describes_genes(heading)
        and "log" not in heading.lower()
    ):
        return share(cells, lambda cell: numbers.parse(cell, numbers.Decimal(".", True)) > 1) < 0.3
    return heads_significance(heading) or heads_change(heading)


def _has_samples(text: Text) -> bool:
    """As against a list of pairs with several scores, or one whose names are numbers."""
    if not (shape := could_be_correlated(text, Options())):
        return False
    layout, count = shape.layout, len(shape.may_be_samples)
    names = [] if shape.names is None else layout.values(shape.names)
    numbered = share(names, numbers.is_number) > 0.5 and not heads_genes(shape.heading(shape.names))
    if numbered or not names:
        return count >= _SURELY_NO_PAIRS
    paired = any(pair.telling for pair in headings.pairs(layout.headings))
    return count >= _SURELY_SAMPLES or (not paired and _distinct(names) > 0.7)


def _holds_names(heading: str, cells: Sequence[str]) -> bool:
    """Ids, as against categories such as up and down."""
    if heads_genes(heading) and share(cells, str.isdigit) > 0.8:
        return True
    firsts = [cell.partition(", ")[0] for cell in cells]
    varied = len(set(cells)) > min(4, len(cells) // 2) or heads_genes(heading)
    return share(firsts, is_name) > 0.8 and varied


def _distinct(cells: Sequence[str]) -> float:
    filled = [cell for cell in cells if not numbers.is_missing(cell)]
    return len(set(filled)) / len(filled) if filled else 0


def _pairs_genes(header: list[str], columns: Sequence[Sequence[str]], named: list[int]) -> bool:
    """Whether two columns are partners, and not two names of the same gene."""
    worded = {at for at, cells in enumerate(columns) if share(cells, is_name) > 0.5}
    mirrored = {frozenset(pair[:2]) for pair in headings.pairs(header)}
    # Under “Gene A” and “Gene B”, names may be spelt in any way.
    paired = {at for pair in mirrored for at in pair if at < len(columns)}
    worded |= {
        at
        for at in paired
        if heads_genes(header[at]) and not share(columns[at], numbers.is_fraction)
    }
    texts = sorted(worded.union(named))[:_MOST_TEXTS]
    words = [headings.words(cell) for cell in header]
    for first, second in combinations(texts, 2):
        rows = [(a, b) for a, b in zip(columns[first], columns[second], strict=True) if a and b]
        apart = [(a, b) for a, b in rows if a not in b and b not in a]
        if {first, second} in mirrored and 2 * sum(a != b for a, b in rows) > len(rows):
            return True
        if headings.are_opposite(words[first], words[second]):
            return True
        if 2 * len(apart) <= len(rows):
            continue
        if any(_ROLE.fullmatch(headings.key(header[at])) for at in (first, second)):
            return True
        ones, others = zip(*apart, strict=True)
        if {first, second} <= {*named} and len({*ones} & {*others}) > len(apart) // 50:
            return True
        # A list that is sorted by its first partner starts with few of those, and many others.
        hubs = [first, second] == texts[:2] and _distinct(ones) < 0.5
        if hubs and all(share(each, _is_symbol) > 0.8 for each in (ones, others)):
            return True
    return False


def _is_symbol(cell: str) -> bool:
    return _SYMBOL.fullmatch(cell) is not None and not UNIPROT.fullmatch(cell)
