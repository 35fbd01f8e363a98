"""Reads all the numbers of an expression table, as they lie in the file."""

import math
from array import array
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from operator import itemgetter

import numpy as np

from iterqc._model.errors import InputError
from iterqc._model.progress import Progress
from iterqc._readers import limits, numbers
from iterqc._readers.expression.correlation import Values
from iterqc._readers.expression.shape import ExpressionShape, with_sign_first
from iterqc._readers.reading import Reading
from iterqc._readers.scanner import Row, Rules, scan, split
from iterqc._readers.tables.fields import find_decimal
from iterqc._readers.tables.plan import name_in
from iterqc._readers.tables.row_tests import Tested
from iterqc._readers.text import Text
from iterqc._readers.wording import listed, quoted

_TOO_WIDE = "with too many cells"
_USUAL_BLANKS = dict.fromkeys(("", "NA", "N/A", "#N/A", "null", "NULL", "-"), "nan")


@dataclass(frozen=True)
class NumberGrid:
    """The rows of the file, whether they are genes or samples.

    Attributes:
        values: A column for each of `ExpressionShape.numeric`.
        names: By row, and "" where there is none. So are `labels`.
        unwanted: By row: why it is left out, or "".
        words: By column of the file: the line and the text of some cells that are no numbers.
    """

    values: Values
    lines: list[int]
    names: list[str]
    labels: list[str]
    unwanted: list[str]
    words: dict[int, list[tuple[int, str]]]


def read_grid(
    text: Text, shape: ExpressionShape, reading: Reading, progress: Progress
) -> NumberGrid:
    layout = shape.layout
    rules = Rules(layout.separator, multiline=layout.separator != " ")
    cells = _Cells(text, shape, reading)
    skip = layout.body[0].line - 1
    failing = _failing(text, shape, rules, skip, reading)
    width = max(shape.numeric[-1] + 1, len(layout.headings))
    # With tabs, no stray separator can have shifted the cells.
    most = math.inf if layout.separator == "\t" else max(width, layout.width)
    values, lines, names, labels, unwanted = array("d"), [], [], [], []
    widths: Counter[int] = Counter()
    for row in split(text.blocks(progress), rules, skip):
        widths[last := len(row.cells)] += 1
        row.cells.extend([""] * (width - last))
        lines.append(row.line)
        names.append("" if shape.names is None else name_in(row.cell(shape.names)))
        labels.append("" if shape.labels is None else name_in(row.cell(shape.labels)))
        unwanted.append(_TOO_WIDE if last > most else failing.get(row.line, ""))
        values.extend([math.nan] * len(shape.numeric) if unwanted[-1] else cells.numbers_of(row))
        if len(values) > limits.EXPRESSION_CELLS:
            raise InputError(f"It has over {limits.EXPRESSION_CELLS:,} values, which is the limit.")
    if text.unterminated and len(widths) == 2 and widths[last] == 1 and 2 < last < max(widths):
        reading.builder.warnings.append(
            f"The file may be cut off: it ends within {text.place(lines[-1])}."
        )
    if shifted := [at for at, why in zip(lines, unwanted, strict=True) if why == _TOO_WIDE]:
        reading.builder.warnings.append(
            f"Rows with more than {most} cells were left out: {listed(map(text.place, shifted), 3)}"
            f". A name or number with a {reading.choices['separator']} in it must stand in quotes."
        )
    table = np.frombuffer(values).reshape(len(lines), len(shape.numeric))
    return NumberGrid(table, lines, names, labels, unwanted, cells.words)


def _failing(
    text: Text, shape: ExpressionShape, rules: Rules, skip: int, reading: Reading
) -> dict[int, str]:
    """By line: the first of the user's tests that its row fails."""
    tests = [Tested(test, shape.layout, reading) for test in reading.options.rows or ()]
    if not tests:
        return {}
    reading.choices["rows"] = list(reading.options.rows or ())
    rules = rules._replace(decimal=next((t.decimal.mark for t in tests if t.decimal.sure), "."))
    found: dict[int, str] = {}
    blocks = text.blocks(text.progress.silent())
    for block in scan(blocks, rules, [test.column for test in tests], skip):
        kept = block.widths > 0
        for test in tests:
            failing = kept & test.failing(block, kept)
            found |= dict.fromkeys(block.lines[failing].tolist(), f"that fail {test.test}")
            kept &= ~failing
    reading.builder.warnings += [warning for test in tests for warning in test.warnings()]
    return found


class _Cells:
    """Python reads a row of plain numbers at once, and `numbers.parse` any other, cell by cell."""

    def __init__(self, text: Text, shape: ExpressionShape, reading: Reading) -> None:
        self._text, self._columns = text, shape.numeric
        self._take = itemgetter(*shape.numeric)
        some = [row.cell(at) for row in shape.layout.body[:100] for at in shape.numeric[:200]]
        self._decimal = find_decimal([*map(with_sign_first, some)], shape.layout.separator, reading)
        self._parse = lru_cache(1 << 16)(
            lambda cell: numbers.parse(with_sign_first(cell), self._decimal)
        )
        self.words: dict[int, list[tuple[int, str]]] = {}

    def numbers_of(self, row: Row) -> "array[float]":
        cells = self._take(row.cells)
        joined = "\0".join(cells)
        comma = self._decimal.mark == ","
        if "_" not in joined and not (comma and "." in joined):
            plain = joined.replace(",", ".").split("\0") if comma else cells
            try:
                found = array("d", map(float, map(_USUAL_BLANKS.get, plain, plain)))
            except ValueError:
                pass
            else:
                if not np.isinf(np.frombuffer(found)).any():
                    return found
        return array("d", (self._number(row, column) for column in self._columns))

    def _number(self, row: Row, column: int) -> float:
        cell = row.cells[column]
        try:
            value = self._parse(cell)
        except InputError:
            raise numbers.either(
                with_sign_first(cell), self._text.place(row.line, column)
            ) from None
        if math.isnan(value) and (numbers.is_error(cell) or not numbers.is_missing(cell)):
            some = self.words.setdefault(column, [])
            some += [(row.line, cell)] * (len(some) < 10)
        return value


def doubts_about_cells(
    grid: NumberGrid, text: Text, lines: set[int], columns: set[int]
) -> list[str]:
    """Of the rows and columns that were used."""
    cells = sorted(
        (line, column, cell)
        for column in columns & grid.words.keys()
        for line, cell in grid.words[column]
        if line in lines
    )
    some = listed(f"{quoted(cell)} ({text.place(*place)})" for *place, cell in cells[:3])
    return [f"Cells that are no finite numbers count as missing, such as {some}."] if cells else []
