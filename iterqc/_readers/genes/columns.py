"""The columns of a gene table that may hold its genes, and the names in them."""

import re
from collections.abc import Iterable

import numpy as np

from iterqc._model.genes import GeneColumn, GeneTable
from iterqc._readers.genes.grid import heads_genes

_TRIAL_ROWS = 400
_OF_COUNTS = re.compile(r"(?i)count|number|num\b|length|rank|size|peptide|tax")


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
    """Counts and ranks would match Entrez ids by chance, so few columns of numbers qualify."""
    texts = [column for column in table.columns if any(column.texts)]
    whole = [column for column in table.columns if _may_be_ids(column)]
    headed = [c for c in whole if heads_genes(c.name) and not _OF_COUNTS.search(c.name)]
    leading = [column for column in whole[:1] if column is table.columns[0]]
    numeric = [column for column in headed or leading if not (texts and _counts_rows(column))]
    found = [column for column in table.columns if column in texts or column in numeric]
    return found or [table.columns[0]]


def _may_be_ids(column: GeneColumn) -> bool:
    if column.numbers is None:
        return False
    values = column.numbers[~np.isnan(column.numbers)]
    return bool(np.isfinite(values).all() and (values >= 0).all() and not (values % 1).any())


def _counts_rows(column: GeneColumn) -> bool:
    """Row numbers stay dense even after a filter. Ids of genes are far apart."""
    assert column.numbers is not None
    if re.search(r"(?i)gene|entrez|ncbi", column.name):
        return False
    return not heads_genes(column.name) or bool(np.nanmax(column.numbers) < 3 * len(column) + 1e3)
