"""Adjacency and correlation matrices, with or without names."""

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from iterqc._model.errors import InputError
from iterqc._model.simplify import Batch
from iterqc._readers import numbers, spelling
from iterqc._readers.builder import EXAMPLES
from iterqc._readers.reading import Reading
from iterqc._readers.scanner import Column, MatrixCells, Pool, Rules, scan_matrix
from iterqc._readers.tables.fields import find_decimal
from iterqc._readers.tables.matrix_shape import (
    TRUTH,
    Shape,
    as_r_writes,
    columns_aside,
    find_shape,
    is_value,
    shape_as_told,
)
from iterqc._readers.tables.sample import Sample
from iterqc._readers.tables.sieve import Sieve
from iterqc._readers.text import Text
from iterqc._readers.wording import listed, quoted

_NO_NUMBERS = "that are no numbers"


def read(text: Text, sample: Sample, reading: Reading) -> None:
    found = find_shape(sample)
    shape = found or shape_as_told(sample)
    builder = reading.builder
    if reading.options.skip is not None:
        reading.choices["skip"] = reading.options.skip
    builder.unit = "non-zero cells"
    reading.title, reading.signs, reading.score_name = "Matrix", "absolute", "value"
    reading.guessed |= shape.names is None
    body = [row for row in sample.content if row.line > shape.skip]
    cells = [cell for row in body[:30] for cell in row.cells[shape.first : 300]]
    decimal = find_decimal(cells, sample.separator, reading)

    names = shape.names or [str(number + 1) for number in range(len(body[0].cells))]
    aside = columns_aside(shape, body)
    grid = _NonZeros(text, shape, names, len(names) - aside, decimal, reading)
    sieve = Sieve(reading, reading.most_cells)
    for batch in grid.batches(sample.separator):
        sieve.add(batch)
    widths = grid.widths
    if text.unterminated and len(widths) > 1 and widths[-1] < min(widths[:-1]) == len(names):
        raise InputError("Its last row is cut off: download or copy it again.")
    if left_out := grid.left_out + names[len(names) - aside :]:
        builder.notes.append(f"Left out as no nodes: {listed(map(quoted, left_out))}.")
    square = found is not None
    # A column without a name or a number only sets others apart.
    named = np.array([bool(name) for name in names[: grid.width]]) | grid.used
    kept = [name for name, is_named in zip(names, named, strict=False) if is_named]
    rows, nodes = _nodes(grid.rows, kept, shape, reading, square=square)
    columns = nodes[np.cumsum(named) - 1]
    for first, second, scores in sieve.emptied():
        builder.edges(rows[first], columns[second], scores)
    if sieve.chose_cutoff:
        reading.guessed = reading.chose_cutoff = True
        builder.warnings.append(
            "The matrix is too large to hold whole, so only the pairs that score "
            f"{reading.min_score:g} or more were read."
        )
    if odd := builder.skipped(_NO_NUMBERS):
        cells = [f"{quoted(cell)} ({place})" for place, cell in odd.examples[:3]]
        builder.warnings.append(f"Some cells are no numbers, and were left out: {listed(cells)}.")


class _NonZeros:
    """The cells that are not 0, by the number of their row and column.

    Attributes:
        rows: The names of the rows so far.
        widths: How many cells each of them has.
        used: Which columns have had a value.
        left_out: The rows of totals and the remarks.
    """

    def __init__(
        self,
        text: Text,
        shape: Shape,
        columns: list[str],
        width: int,
        decimal: numbers.Decimal,
        reading: Reading,
    ) -> None:
        self.rows: list[str] = []
        self.widths: list[int] = []
        self.left_out: list[str] = []
        self.width, self.used = width, np.zeros(width, bool)
        self._text, self._shape, self._decimal, self._reading = text, shape, decimal, reading
        self._columns, self._known = columns, {as_r_writes(name) for name in columns}
        self._names = Column(shape.name_column, Pool())
        self._values = Column(shape.first, Pool(), numeric=True)
        self._strangers = False
        self._name_texts: list[str] = []
        self._odd_texts: list[str] = []
        self._odd_values: list[float] = []

    def batches(self, separator: str) -> Iterator[Batch]:
        rules = Rules(separator, self._decimal.mark, multiline=False)
        blocks = self._text.blocks()
        for cells in scan_matrix(blocks, rules, self._names, self._values, self._shape.skip):
            rows = self._number_rows(cells, rules)[cells.rows]
            columns = cells.indices - self._shape.first
            inside = (rows >= 0) & (columns < self.width)
            values = self._read_values(cells, inside)
            kept = inside & (values != 0) & ~np.isnan(values)
            self.used[columns[kept]] = True
            yield Batch(rows[kept], columns[kept], values[kept])

    def _number_rows(self, cells: MatrixCells, rules: Rules) -> NDArray[np.int32]:
        """For each row of the text its number in the matrix, or -1."""
        block, shape = cells.block, self._shape
        self._name_texts += self._names.pool.texts(len(self._name_texts))
        numeric = np.bincount(cells.rows[cells.codes < 0], minlength=len(block.widths))
        # Words to the right of the last column are a margin.
        right = (cells.codes < 0) & (cells.indices >= shape.first + len(self._columns))
        beyond = np.bincount(cells.rows[right], minlength=len(block.widths))
        found = np.full(len(block.widths), -1, np.int32)
        for row in np.flatnonzero(block.widths > 0).tolist():
            code, width = block.codes[self._names][row], int(block.widths[row]) - shape.first
            name = self._name_texts[code] if code >= 0 else ""
            stranger = as_r_writes(name) not in self._known or not name
            # Below a whole square, a row with another name belongs to something else.
            complete = len(self.rows) == self.width and shape.named_rows and not self._strangers
            cell_less = stranger and not numeric[row]
            remark = cell_less and _is_remark(block.row(row, rules).cells[shape.first :])
            if remark or (stranger and complete) or spelling.is_total(name):
                self.left_out.append(name or " ".join(block.row_text(row).split()))
                continue
            if beyond[row]:
                place = self._text.place(int(block.lines[row]))
                raise InputError(
                    f"The matrix has {len(self._columns):,} columns, but {place} has more."
                )
            found[row] = len(self.rows)
            self._strangers |= stranger
            self.rows.append(name)
            self.widths.append(width)
        return found

    def _read_values(self, cells: MatrixCells, inside: NDArray[np.bool_]) -> NDArray[np.float64]:
        """C has read the plain numbers. Each other text is read once."""
        texts = self._odd_texts
        texts += self._values.pool.texts(len(texts))
        self._odd_values += [math.inf] * (len(texts) - len(self._odd_values))
        odd = np.flatnonzero(inside & (cells.codes >= 0))
        codes, firsts, inverse = np.unique(cells.codes[odd], return_index=True, return_inverse=True)
        for code, at in zip(codes.tolist(), odd[firsts], strict=True):
            if self._odd_values[code] == math.inf:
                cell = TRUTH.get(texts[code].lower(), texts[code])
                missing = numbers.is_missing(cell) and not numbers.is_error(cell)
                place = self._place(cells, at)
                self._odd_values[code] = 0 if missing else numbers.parse(cell, self._decimal, place)
        cells.numbers[odd] = np.array([self._odd_values[code] for code in codes])[inverse]
        bad = odd[np.isnan(cells.numbers[odd])]
        examples = [(self._place(cells, at), texts[cells.codes[at]]) for at in bad[:EXAMPLES]]
        self._reading.builder.skip(_NO_NUMBERS, examples, len(bad))
        return cells.numbers

    def _place(self, cells: MatrixCells, at: int) -> str:
        return self._text.place(int(cells.block.lines[cells.rows[at]]), int(cells.indices[at]))


def _is_remark(values: list[str]) -> bool:
    return not any(map(is_value, filter(None, values)))


def _nodes(
    rows: list[str], columns: list[str], shape: Shape, reading: Reading, *, square: bool
) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """The node of each row and of each column."""
    builder = reading.builder
    rows, columns = (
        [spelling.unguarded(spelling.clean(n)) for n in each] for each in (rows, columns)
    )
    in_order = [*map(as_r_writes, rows)] == [*map(as_r_writes, columns[: len(rows)])]
    if square and len(rows) != len(columns) and (in_order or not shape.named_rows):
        raise InputError(
            f"The matrix has {len(columns):,} columns but {len(rows):,} rows, so it is cut off or "
            "is not a network."
        )
    if not shape.named_rows and len(rows) == len(columns):
        rows = columns
    elif not shape.named_rows:
        rows = [f"row {number + 1}" for number in range(len(rows))]
        columns = [f"column {name}" for name in columns]
    elif in_order and len(rows) == len(columns):
        columns = rows
    else:
        exact, mangled = set(rows), {as_r_writes(name): name for name in rows}
        columns = [n if n in exact else mangled.get(as_r_writes(n), n) for n in columns]
        if differing := sorted(exact ^ set(columns)):
            (builder.warnings if square else builder.notes).append(
                f"Some names head only a row or only a column: {listed(map(quoted, differing), 3)}."
            )
    if "" in rows or "" in columns:
        raise InputError("A row or a column of the matrix has no name.")
    if twice := sorted(
        {n for names in (rows, columns) for n, k in Counter(names).items() if k > 1}
    ):
        builder.warnings.append(
            f"Rows or columns with the same name were merged: {listed(map(quoted, twice), 3)}."
        )
    first, second = (np.array([*map(builder.node, names)], np.int32) for names in (rows, columns))
    return first, second
