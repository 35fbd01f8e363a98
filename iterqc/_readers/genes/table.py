"""From a file or pasted text to a GeneTable."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import filterfalse

import numpy as np

from iterqc._model.errors import InputError
from iterqc._model.genes import GeneColumn, GeneTable
from iterqc._model.progress import Progress
from iterqc._readers import numbers
from iterqc._readers.genes.grid import (
    TableTop,
    heads_genes,
    is_name,
    read_columns,
    share,
    top_of,
)
from iterqc._readers.genes.proposal import heads_change, heads_significance
from iterqc._readers.rows import Sheet, open_table
from iterqc._readers.stream import Origin
from iterqc._readers.wording import listed, quoted

_TRIAL_CELLS = 500
# The fly has genes called na, nan and nd, so only these very spellings are no text.
_NO_TEXT = dict.fromkeys(("NA", "N/A", "#N/A", "NaN", "NULL", "<NA>", "-", "--", "---"), "")
_NO_NUMBER = dict.fromkeys(("", "NA", "#N/A"), "nan")
_INFINITE = re.compile(r"(?i)([-−+]?)(inf(inity)?|∞)")
# Spreadsheets can show a negative number as (1.5) or as 1.5-.
_ACCOUNTED = re.compile(r"\(([0-9][0-9.,]*)\)|([0-9][0-9.,]*)-")
_BOUND = re.compile(r"[<>~≤≥]=?\s*[-−.,0-9]")


def read_gene_table(origin: Origin, progress: Progress, sheet: str | None = None) -> GeneTable:
    """`sheet` is a name, or a number from 1. By default, the one most like a table of results."""
    with open_table(origin, progress) as file:
        chosen, top, warnings = choose_sheet(file.sheets, sheet)
        cells = read_columns(chosen, top)
        if not any(map(len, cells.values())):
            raise InputError("It has no rows of genes.")
        separator = chosen.separator
        trial = [cell for column in cells.values() for cell in column[:100]]
        decimal = numbers.find_decimal(filter(numbers.is_number, trial), separator)
        either = (cell for cell in trial if re.fullmatch(r"-?[1-9][0-9]{0,2}[.,][0-9]{3}", cell))
        if not decimal.sure and (odd := next((c for c in either if decimal.mark not in c), None)):
            warnings.append(
                f"{quoted(odd)} was read as {numbers.parse(odd, decimal._replace(sure=True)):g}. "
                "If that is wrong, save the table with decimal points and no thousands marks."
            )
        columns = []
        for name, column in cells.items():
            progress.tick()
            columns.append(_column(name, column, decimal._replace(sure=True)))
        warnings += chosen.doubts([*cells, *(t for column in columns for t in column.texts[:200])])
        source = file.source("Gene list" if top.is_list else "Gene table")
    choices = {"sheet": chosen.name} if chosen.name else {}
    return GeneTable(replace(source, choices=choices), tuple(columns), tuple(warnings))


def choose_sheet(sheets: Sequence[Sheet], wish: str | None) -> tuple[Sheet, TableTop, list[str]]:
    """With a warning, if another would have done as well."""
    names = [sheet.name for sheet in sheets]
    if wish is not None:
        if not names[0]:
            raise InputError(f"It is no workbook, so it has no sheet {quoted(wish)}.")
        if wish not in (spellings := names + [str(at + 1) for at in range(len(names))]):
            there = listed(map(quoted, names), 15)
            raise InputError(f"It has no sheet {quoted(wish)} with cells in it, only {there}.")
        sheets = [sheets[spellings.index(wish) % len(names)]]
    tops = [top_of(sheet) for sheet in sheets]
    if len(sheets) == 1:
        return sheets[0], tops[0], []
    merits = [_merit(top) for top in tops]
    rivals = [at for at, merit in enumerate(merits) if merit == max(merits)]
    lengths = {at: sum(block.count(b"\n") for block in sheets[at].text.blocks()) for at in rivals}
    # A sheet of all genes is a better start than one of the top few, for it has the background.
    best = next(at for at in rivals if 2 * lengths[at] >= max(lengths.values()))
    others = listed((quoted(names[at]) for at in rivals if at != best), 3)
    warning = f"Sheet {quoted(names[best])} was read, but {others} may hold genes too."
    return sheets[best], tops[best], [warning] if others else []


def _merit(top: TableTop) -> tuple[bool, bool]:
    """Whether it names genes, and whether it has results. A legend has a sentence a row."""
    columns = top.columns
    named = any(map(heads_genes, top.header)) or any(share(c, is_name) > 0.8 for c in columns)
    legend = len(top.body) < 60 and any(
        share(cells, lambda cell: cell.count(" ") > 1) > 0.5 for cells in columns[:2]
    )
    results = any(heads_significance(cell) or heads_change(cell) for cell in top.header)
    return named and (results or not legend), results


def _column(name: str, cells: Sequence[str], decimal: numbers.Decimal) -> GeneColumn:
    if not _holds_numbers(cells):
        return GeneColumn(name, texts=tuple(map(_NO_TEXT.get, cells, cells)))
    joined = "\n".join(cells)
    # Python reads 1_000 as a number, and knows neither decimal commas nor grouped thousands.
    if "_" not in joined and (decimal.mark == "." or "." not in joined):
        pointed = joined.replace(",", ".").split("\n") if decimal.mark == "," else cells
        with suppress(ValueError):
            if len(pointed) == len(cells):
                values = map(float, map(_NO_NUMBER.get, pointed, pointed))
                return GeneColumn(name, np.fromiter(values, np.float64))
    read = {cell: _number(cell, decimal) for cell in set(cells)}
    found = np.fromiter(map(read.__getitem__, cells), np.float64)
    odd = np.flatnonzero(np.isnan(found)).tolist()
    return GeneColumn(
        name, found, strays={at: cells[at] for at in odd if not numbers.is_missing(cells[at])}
    )


def _holds_numbers(cells: Sequence[str]) -> bool:
    filled = list(filterfalse(_NO_TEXT.__contains__, filter(None, cells)))
    trial = [c for c in filled[:: len(filled) // _TRIAL_CELLS + 1] if not numbers.is_missing(c)]
    plain = [cell for cell in trial if numbers.is_number(cell) or _INFINITE.fullmatch(cell)]
    if not plain:
        return not filled
    bounds = sum(bool(_BOUND.match(cell) or _ACCOUNTED.fullmatch(cell)) for cell in trial)
    # A column of p-values may say "ns" in most of its rows.
    remarks = {*trial} - {*plain}
    measured = len(remarks) < 3 and len(plain) > 1 and any(map(numbers.is_fraction, plain[:50]))
    return measured or 2 * (len(plain) + bounds) > len(trial)


def _number(cell: str, decimal: numbers.Decimal) -> float:
    if decimal.mark == "." and "_" not in cell:
        with suppress(ValueError):
            return float(cell)
    if infinite := _INFINITE.fullmatch(cell):
        return math.inf if infinite[1] in "+" else -math.inf
    if negative := _ACCOUNTED.fullmatch(cell):
        return -numbers.parse(negative[1] or negative[2], decimal)
    return numbers.parse(cell, decimal)
