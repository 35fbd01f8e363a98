"""The columns of a gene table that may hold its genes, and the names in them."""

import re
from collections.abc import Iterable

import numpy as np

from iterqc._model.genes import GeneColumn, GeneTable
from iterqc._readers.genes.grid import heads_genes, share

_TRIAL_ROWS = 400
_WHOLE = re.compile(r"[0-9][0-9;,/| ]*")
_OF_ENTREZ = re.compile(r"(?i)gene(?!r)|entrez|ncbi")
_OF_COUNTS = re.compile(
    r"(?i)count|number|num\b|length|rank|size|peptide|tax|start|end|^n[_ .]?gene"
)


def spread(count: int) -> range:
    """Some hundred places, at even steps: a sorted table starts with rows that are all alike."""
    return range(0, count, count // _TRIAL_ROWS + 1)


def names_in(column: GeneColumn, rows: Iterable[int] | None = None) -> list[str]:
    """The cells as text, with 7157 for an Entrez id that was read as 7157.0."""
    rows = range(len(column)) if rows is None else list(rows)
    if column.numbers is None:
        return [column.texts[row] for row in rows]
    values = zip(rows, column.numbers[rows].tolist(), strict=True)
    return [
        f"{value:.15g}" if value == value else column.strays.get(row, "") for row, value in values
    ]


def candidates(table: GeneTable) -> list[GeneColumn]:
    """Counts, ranks and row numbers would match Entrez ids by chance, so few numbers qualify."""
    samples = {column: names_in(column, spread(len(column))) for column in table.columns}
    numbered = {c for c, names in samples.items() if share(names, _is_whole) > 0.5}
    worded = {column for column in table.columns if any(column.texts) and column not in numbered}
    headed = {c for c in numbered if _OF_ENTREZ.search(c.name) and not _OF_COUNTS.search(c.name)}
    first = table.columns[0]
    if first in numbered and not (headed or (worded and _numbers_rows(first))):
        headed = {first}
    return [column for column in table.columns if column in worded | headed] or [first]


def _is_whole(cell: str) -> bool:
    return _WHOLE.fullmatch(cell) is not None


def _numbers_rows(column: GeneColumn) -> bool:
    """Row numbers stay small even after a filter. Entrez ids run into the hundred thousands."""
    if column.numbers is None:
        return False
    return not heads_genes(column.name) or bool(np.nanmax(column.numbers) < 3 * len(column) + 1000)
