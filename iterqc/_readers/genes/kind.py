"""Tells gene tables and aliases from networks and all else, by their first rows."""

import re
from collections.abc import Sequence
from typing import Literal

from iterqc._model.errors import InputError
from iterqc._model.progress import Progress
from iterqc._readers import numbers
from iterqc._readers.builder import Builder
from iterqc._readers.formats import recognise
from iterqc._readers.genes.alias_files import SYNONYMS, is_from_string
from iterqc._readers.genes.grid import Shape, heads_genes, is_name, shape_of, share
from iterqc._readers.genes.proposal import heads_change, heads_significance
from iterqc._readers.options import Options
from iterqc._readers.reading import Reading
from iterqc._readers.rows import Sheet, open_table
from iterqc._readers.stream import Origin
from iterqc._readers.tables import headings
from iterqc._readers.tables.dialects import find_dialect
from iterqc._readers.wording import EXPORTED

Kind = Literal["genes", "aliases", "other"]

_MOST_UNNAMED_VALUES = 3
_SYSTEMS = re.compile(
    r"(?i)symbol|entrez|ncbi|ensembl|uniprot|refseq|hgnc|mgi|orf|systematic|locus"
)


def kind_of(origin: Origin) -> Kind:
    """What is in doubt, or cannot be read, is "other": the reader of networks can explain."""
    try:
        with open_table(origin, Progress()) as file:
            return kind_of_sheets(file.sheets)
    except InputError:
        return "other"


def kind_of_sheets(sheets: Sequence[Sheet]) -> Kind:
    if any(sheet.name == "Methods" and EXPORTED in sheet.text.opening for sheet in sheets):
        return "other"
    kinds = [_kind(sheet) for sheet in sheets]
    # A workbook often lists its network's nodes on a sheet of their own.
    if "network" in kinds:
        return "other"
    return "genes" if "genes" in kinds else "aliases" if "aliases" in kinds else "other"


def _kind(sheet: Sheet) -> Kind | Literal["network"]:
    shape = shape_of(sheet)
    if is_from_string(shape):
        return "aliases"
    try:
        name, sample = recognise(sheet.text, Reading(Options(), Builder(Progress())))
        if not sample or find_dialect(sample):
            return "network"
    except InputError:
        return "other"
    if shape.is_list:
        return _of_list(shape, [row.cells for row in sample.content], sample.separator, name)
    return _of_table(shape, name)


def _of_list(
    shape: Shape, rows: list[list[str]], separator: str, format: str
) -> Kind | Literal["network"]:
    names = [name for (name,) in shape.body]
    rows = rows[bool(shape.header) :] or rows
    widths = [len(row) for row in rows]
    if 10 * widths.count(1) >= 7 * len(widths) and not re.search(r"\S -+>? \S", rows[-1][0]):
        return (
            "genes" if share(names, lambda name: is_name(name) or name.isdigit()) > 0.8 else "other"
        )
    # Two to a line are pairs, and a name that comes again is a partner.
    if format == "sif" or max(widths) < 3 or len(set(names)) < 0.95 * len(names):
        return "network"
    commas = separator in ",;" or rows[0][0].endswith((",", ";"))
    if len(rows) > 1 and (separator == "\t" or not commas):
        return "other"
    return "genes" if share(names, is_name) > 0.8 or (commas and len(names) > 3) else "other"


def _of_table(shape: Shape, format: str) -> Kind | Literal["network"]:
    columns = shape.columns
    header = [*shape.header, *[""] * (len(columns) - len(shape.header))]
    named = [at for at, cells in enumerate(columns) if _holds_names(header[at], cells)]
    if _pairs_genes(header, columns, named):
        return "network"
    own = [at for at in named if _distinct(columns[at]) > 0.7]
    values = [
        at
        for at, cells in enumerate(columns)
        if at not in named and share(cells, numbers.starts_as_number) > 0.5
    ]
    if own and any(heads_significance(header[at]) or heads_change(header[at]) for at in values):
        return "genes"
    if own and any(headings.key(cell) == "majorityproteinids" for cell in header):
        return "genes"
    if format != "edge-list":
        return "network"
    measured = any(share(columns[at], numbers.is_fraction) > 0.3 for at in values)
    systems = {found[0].lower() for at in named if (found := _SYSTEMS.search(header[at]))}
    if len(named) > 1 and not measured:
        synonyms = any(SYNONYMS.search(header[at]) for at in named)
        if len(systems) > 1 or (synonyms and any(heads_genes(header[at]) for at in named)):
            return "aliases"
    if len(named) == len(own) == 1 and len(values) <= _MOST_UNNAMED_VALUES:
        beside = columns[own[0] + 1 :][:1]
        fractions = bool(beside) and share(beside[0], numbers.is_fraction) > 0.5
        return "genes" if heads_genes(header[own[0]]) or fractions else "other"
    return "other"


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
    """Whether two columns are partners: by their headings, or as one's names recur in the other."""
    texts = {at for at, cells in enumerate(columns) if share(cells, is_name) > 0.5} | {*named}
    if any(pair.telling and {pair.first, pair.second} <= texts for pair in headings.pairs(header)):
        return True
    words = [headings.words(header[at]) for at in sorted(texts)[:12]]
    if any(headings.are_opposite(one, other) for one in words for other in words):
        return True
    for at, first in enumerate(named[:8]):
        for second in named[at + 1 : 8]:
            rows = [(a, b) for a, b in zip(columns[first], columns[second], strict=True) if a and b]
            apart = [(a, b) for a, b in rows if a not in b and b not in a]
            crossing = {a for a, _ in apart} & {b for _, b in apart}
            if len(crossing) > len(apart) // 50:
                return True
    return False
