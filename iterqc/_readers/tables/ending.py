"""Tells where a table ends: a legend or another table may follow it."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from iterqc._readers import numbers
from iterqc._readers.scanner import Block, Row, Rules
from iterqc._readers.tables import headings
from iterqc._readers.tables.evidence import Holds, holdings
from iterqc._readers.tables.sample import usual_width

ROWS_TO_JUDGE = 6
# Blank lines by the thousand are a file's way of spacing its rows.
_MOST_GAPS = 2000
_LEADING = 8


class TableEnd:
    """Judges what comes after each blank line by the rows of the table so far."""

    def __init__(self, header: Row | None, body: list[Row]) -> None:
        self._header = header.cells if header else None
        # The last rows may be remarks themselves.
        body = body[: max(len(body) * 3 // 4, 1)]
        self._width = usual_width(body)[0]
        held = holdings(body, self._width)
        self._numeric = [c for c, each in enumerate(held) if each.value >= Holds.INTEGERS.value]
        self._names = {
            cell
            for row in body
            for column, cell in enumerate(row.cells[:_LEADING])
            if cell and (column not in self._numeric or column < 2)
        }
        self._words = [
            max((len(row.cell(column).split()) for row in body), default=0)
            for column in range(_LEADING)
        ]
        self._in_other_table = False

    def is_outside(self, rows: Sequence[Row]) -> bool:
        """Whether the rows up to the next blank line, which start with these, are not its own."""
        wide = [row for row in rows if sum(map(bool, row.cells)) > 1]
        if not wide:
            return self._in_other_table or all(map(self._is_sentence, rows))
        # A title may stand above the header.
        keys = [[*map(headings.key, row.cells)] for row in wide[:2]]
        if [*map(headings.key, self._header or ())] in keys:
            self._in_other_table = False
        elif any(map(self._is_heading, wide[: 1 if self._knows(wide[0]) else 2])):
            self._in_other_table = True
        return self._in_other_table or 2 * sum(map(self._fits, wide)) < len(wide)

    def is_remark(self, row: Row) -> bool:
        """Whether a last row is no part of the table, though no blank line sets it apart."""
        return self._is_sentence(row) and not self._knows(row)

    def _is_sentence(self, row: Row) -> bool:
        """A separator may have cut it into cells."""
        if any(numbers.is_number(row.cell(column)) for column in self._numeric):
            return False
        sizes = [
            (len(c.split()), usual) for c, usual in zip(row.cells, self._words, strict=False) if c
        ]
        return not sizes or any(size > 2 * max(usual, 1) for size, usual in sizes[:2])

    def _knows(self, row: Row) -> bool:
        return not self._names.isdisjoint(row.cells[:_LEADING])

    def _is_heading(self, row: Row) -> bool:
        if self._knows(row) or any(map(numbers.is_number, row.cells)):
            return False
        words = (headings.words(cell) for cell in row.cells[:2] if not cell[-1:].isdigit())
        named = self._header and any(headings.node_merit(each) for each in words if each)
        return bool(named) or headings.names_nodes(row.cells) or self._has_words_for_numbers(row)

    def _has_words_for_numbers(self, row: Row) -> bool:
        cells = [cell for c in self._numeric if not numbers.is_missing(cell := row.cell(c))]
        words = not any(map(numbers.starts_as_number, cells))
        return bool(cells) and words and not self._knows(row)

    def _fits(self, row: Row) -> bool:
        if self._is_sentence(row) or self._has_words_for_numbers(row):
            return False
        widest = max(self._width, len(self._header or ())) + 1
        return self._knows(row) or self._width // 2 < len(row.cells) <= widest


class Outside:
    """Marks the rows of each block that do not belong to the table.

    Attributes:
        pairs: How many of them have two cells or more.
    """

    def __init__(self, header: Row | None, body: list[Row], rules: Rules) -> None:
        self.pairs = 0
        self._header, self._body, self._rules = header, body, rules
        self._after_blank = self._outside = False
        self._gaps = 0

    @cached_property
    def _ending(self) -> TableEnd:
        return TableEnd(self._header, self._body)

    def __call__(self, block: Block, *, last: bool, any_blank: bool) -> NDArray[np.bool_]:
        """`any_blank` says that the table ends at its first blank line."""
        outside = np.full(len(block.widths), self._outside)
        if not self._body:
            return outside
        filled = np.flatnonzero(block.widths > 0)
        if len(filled) < len(outside) or self._after_blank:
            blanks = np.cumsum(block.widths == 0)
            starts = np.flatnonzero(np.diff(blanks[filled], prepend=-int(self._after_blank)))
            for start, end in pairwise([*starts[: _MOST_GAPS - self._gaps], len(filled)]):
                rows = filled[start:end][:ROWS_TO_JUDGE]
                if block.lines[rows[0]] > self._body[0].line:
                    self._gaps += 1
                    cells = [block.row(row, self._rules) for row in rows]
                    self._outside = any_blank or self._ending.is_outside(cells)
                    outside[rows[0] :] = self._outside
            self._after_blank = bool(block.widths[-1] == 0)
        for row in filled[::-1][:ROWS_TO_JUDGE] if last else ():
            if not outside[row] and not self._ending.is_remark(block.row(row, self._rules)):
                break
            outside[row] = True
        self.pairs += int(np.count_nonzero(outside & (block.widths > 1)))
        return outside


def runs(rows: list[Row], comments: set[int]) -> list[list[Row]]:
    """The rows, divided at blank lines. `comments` are the lines that hold those."""
    found = [rows[:1]]
    for above, row in pairwise(rows):
        last = above.line + sum(cell.count("\n") for cell in above.cells)
        if row.line > last + 1 and not comments.issuperset(range(last + 1, row.line)):
            found.append([])
        found[-1].append(row)
    return found
