"""From the numbers of a file to genes by samples: which way round, and what is neither."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from itertools import groupby

import numpy as np

from iterqc._model.account import counted
from iterqc._model.errors import InputError
from iterqc._model.progress import Progress
from iterqc._readers import spelling
from iterqc._readers.expression import headings
from iterqc._readers.expression.correlation import Values
from iterqc._readers.expression.grid import NumberGrid, doubts_about_cells, read_grid
from iterqc._readers.expression.shape import ExpressionShape, find_shape, table_sample
from iterqc._readers.options import SEPARATORS
from iterqc._readers.reading import PREVIEW_ROWS, Guess, Reading
from iterqc._readers.tables.columns import column_index
from iterqc._readers.tables.evidence import MOST_COLUMNS
from iterqc._readers.tables.plan import name_in
from iterqc._readers.text import Text
from iterqc._readers.wording import listed, quoted

_MOST_LEADING = 12


@dataclass(frozen=True)
class Expression:
    """Genes by samples.

    Attributes:
        names: By gene. So are `labels`, with "" for none, and `places` in the file.
        unwanted: By gene: why it is left out, or "".
    """

    values: Values
    names: list[str]
    labels: list[str]
    places: list[str]
    unwanted: list[str]


def read_table(text: Text, reading: Reading, progress: Progress) -> Expression:
    shape = _survey(text, reading)
    grid = read_grid(text, shape, reading, progress)
    transposed = _is_transposed(shape, grid, reading)
    reading.choices["transpose"] = transposed
    table = (_by_columns if transposed else _by_rows)(text, shape, grid, reading)
    if len({*table.names} & {*(grid.names if transposed else shape.layout.headings)}) > max(
        2, 0.8 * len(table.names)
    ) and not all(map(str.isdigit, table.names)):
        reading.builder.warnings.append(
            "The rows and the columns have the same names, so this seems to be a matrix of "
            "interactions already. If so, do not correlate it (--correlate)."
        )
    return table


def _survey(text: Text, reading: Reading) -> ExpressionShape:
    if not text.opening:
        raise InputError("It is empty.")
    sample, choices = table_sample(text, reading.options), reading.choices
    reading.first_rows = sample.rows[:PREVIEW_ROWS]
    choices["separator"] = next(n for n, mark in SEPARATORS.items() if mark == sample.separator)
    if not text.sheet:
        reading.offers["separator"] = {word: word for word in SEPARATORS}
    choices["skip"] = reading.options.skip or 0
    shape = find_shape(sample, reading.options)
    layout = shape.layout
    choices.update(skip=layout.skip, header=layout.header is not None)
    reading.header_lines = tuple(row.line for row in layout.header_rows)
    columns = range(min(max(layout.width, shape.numeric[-1] + 1), MOST_COLUMNS))
    reading.offers["name_column"] = {at + 1: layout.column_name(at) for at in columns}
    reading.offers["rows"] = reading.offers["name_column"]
    if shape.names is not None:
        choices["name_column"] = shape.names + 1
    if layout.titles:
        above, start = counted(len(layout.titles), "lines"), " ".join(layout.titles[0].cells)
        reading.builder.notes.append(
            f"Passed over {above} above the table, starting with {quoted(start.strip())}."
        )
    return shape


def _is_transposed(shape: ExpressionShape, grid: NumberGrid, reading: Reading) -> bool:
    if reading.options.transpose is not None:
        return reading.options.transpose
    if shape.layout.header is None or reading.options.samples is not None:
        return False
    columns = [shape.heading(at) for at in shape.numeric]
    lean = headings.genes_in_rows(shape.heading(shape.names), grid.names, columns)
    wide = len(columns) > len(grid.names)
    # A study nearly always has more genes than samples.
    transposed = lean < 0 if lean else wide
    if not lean and (wide or 2 * len(columns) > len(grid.names)):
        ways = {False: "in rows", True: "in columns"}
        warning = (
            f"The genes were taken to be {ways[transposed]}, only because there are more of "
            "those. Check which way round the table is (--transpose)."
        )
        both = tuple((way, ways[way]) for way in (transposed, not transposed))
        reading.guess(Guess("transpose", "The genes are", both, warning))
    return transposed


def _by_rows(text: Text, shape: ExpressionShape, grid: NumberGrid, reading: Reading) -> Expression:
    if shape.names is None:
        raise InputError(
            "No column names the genes. Choose the one that does (--name-column), or say that the "
            "genes are in columns (--transpose)."
        )
    filled = dict(zip(shape.numeric, _any_value(grid.values.T), strict=True))
    given = reading.options.samples
    wanted = _given_samples(shape, given) if given is not None else _likely_samples(shape, grid)
    samples = [at for at in wanted if filled[at]]
    reading.choices["samples"] = _as_ranges(samples)
    used = {*samples, shape.names, shape.labels}
    others = [at for at in range(shape.layout.width) if at not in used]
    if aside := [
        shape.layout.column_name(at) for at in others if shape.heading(at) or filled.get(at)
    ]:
        most = given is None and len(aside) > max(len(samples), _MOST_LEADING)
        (reading.builder.warnings if most else reading.builder.notes).append(
            f"Left out {counted(len(aside), 'columns')} as no samples (--samples): "
            f"{listed(map(quoted, aside), 10)}."
        )
    if given is None and any(headings.is_p_value(shape.heading(at)) for at in others):
        taken = listed((quoted(shape.layout.column_name(at)) for at in samples), 4)
        reading.builder.warnings.append(
            f"The table has p-values, so it may hold other results too. Check that {taken} are "
            "samples (--samples)."
        )
    values = grid.values[:, np.isin(shape.numeric, samples)]
    numeric = _any_value(values)
    lines = {line for line, has in zip(grid.lines, numeric, strict=True) if has}
    reading.builder.warnings += doubts_about_cells(grid, text, lines, set(samples))
    places = [text.place(line) for line in grid.lines]
    return Expression(values, grid.names, grid.labels, places, grid.unwanted)


def _by_columns(
    text: Text, shape: ExpressionShape, grid: NumberGrid, reading: Reading
) -> Expression:
    if shape.layout.header is None:
        raise InputError("No header names the genes, so they cannot be in columns (--transpose).")
    if reading.options.samples:
        raise InputError("The samples are rows here, so choose them with tests of rows (--rows).")
    unwanted = [
        why or ("of totals" * spelling.is_total(name) if filled else "without a number")
        for why, filled, name in zip(
            grid.unwanted, _any_value(grid.values), grid.names, strict=True
        )
    ]
    notes = reading.builder.notes
    notes.append("The genes are in columns, and the samples in rows.")
    for why in filter(None, dict.fromkeys(unwanted)):
        places = [
            text.place(at) for at, its in zip(grid.lines, unwanted, strict=True) if its == why
        ]
        notes.append(f"Left out {counted(len(places), 'rows')} {why}: {listed(places, 3)}.")
    used = {*shape.numeric, shape.names}
    if aside := [shape.heading(at) for at in range(shape.layout.width) if at not in used]:
        notes.append(f"Left out as no genes: {listed(map(quoted, aside))}.")
    lines = {line for line, why in zip(grid.lines, unwanted, strict=True) if not why}
    reading.builder.warnings += doubts_about_cells(grid, text, lines, set(shape.numeric))
    names = [name_in(shape.heading(at)) for at in shape.numeric]
    places = [text.place(shape.layout.header.line, at) for at in shape.numeric]
    values = grid.values.T[:, [not why for why in unwanted]]
    return Expression(values, names, [""] * len(names), places, [""] * len(names))


def _any_value(rows: Values) -> list[bool]:
    return [count > 0 for count in np.count_nonzero(~np.isnan(rows), axis=1).tolist()]


def _given_samples(shape: ExpressionShape, given: Sequence[str | int]) -> list[int]:
    """Each item is a heading, a number, a range such as 3-12, or a pattern such as WT_*."""
    layout, chosen, numeric = shape.layout, set(), set(shape.numeric)
    for item in map(str, given):
        for word in [item] if item in layout.headings else filter(None, item.split(",")):
            word = word.strip()
            span = re.fullmatch(r"([0-9]{1,9}) *[-–] *([0-9]{1,9})", word)
            if span and word not in layout.headings:
                found = {at for at in numeric if int(span[1]) <= at + 1 <= int(span[2])}
            elif "*" in word and word not in layout.headings:
                pattern = re.sub(r"[?[]", r"[\g<0>]", word)
                found = {at for at in numeric if fnmatchcase(shape.heading(at), pattern)}
            else:
                found = {column_index(layout, word)} & numeric
            if not found:
                raise InputError(f"{quoted(word)} is no column of numbers (--samples).")
            chosen |= found
    return sorted(chosen)


def _likely_samples(shape: ExpressionShape, grid: NumberGrid) -> list[int]:
    columns = shape.may_be_samples
    # A few numbers to the left of the last text or annotation describe the genes too.
    leading = {at: heading for at in range(_MOST_LEADING) if (heading := shape.heading(at))}
    known = (at for at in leading if at not in shape.numeric or headings.annotates(leading[at]))
    border = max(known, default=-1)
    right = [at for at in columns if at > border]
    columns = right if len(right) > 3 * (len(columns) - len(right)) else columns
    some = grid.values[:: grid.values.size // 500_000 + 1]
    position = {column: at for at, column in enumerate(shape.numeric)}
    for side in (0, -1):
        while len(columns) > 3:
            others = some[:, [position[at] for at in columns if at != columns[side]]]
            if not _stands_apart(some[:, position[columns[side]]], others):
                break
            del columns[side]
    return columns


def _stands_apart(column: Values, others: Values) -> bool:
    """Whether these are whole numbers, such as ids or positions, unlike the values beside them."""
    column, others = column[~np.isnan(column)], others[~np.isnan(others) & (others != 0)]
    if len(column) < 5 or not len(others) or (column % 1).any() or not np.median(column):
        return False
    if np.count_nonzero(others % 1) > 0.8 * len(others):
        return True
    return bool(np.quantile(column, 0.25) > 20 * np.quantile(np.abs(others), 0.75))


def _as_ranges(columns: list[int]) -> str:
    """Even one column is a range, since a bare number may be the heading of another."""
    runs = ([*run] for _, run in groupby(enumerate(columns), lambda pair: pair[1] - pair[0]))
    return ",".join(f"{run[0][1] + 1}-{run[-1][1] + 1}" for run in runs)
