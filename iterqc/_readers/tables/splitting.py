"""Edge lists that hold several networks, told apart by a column."""

import math
import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from iterqc._model.account import counted
from iterqc._model.errors import InputError
from iterqc._model.layering import MOST_NETWORKS
from iterqc._model.row_test import RowTest
from iterqc._model.simplify import Batch
from iterqc._readers import numbers
from iterqc._readers.reading import Guess, Reading
from iterqc._readers.scanner import Block, Codes
from iterqc._readers.spelling import clean, unguarded
from iterqc._readers.tables.columns import column_index
from iterqc._readers.tables.evidence import Holds
from iterqc._readers.tables.fields import Categories, Mask
from iterqc._readers.tables.layout import Layout
from iterqc._readers.tables.plan import Field, Plan
from iterqc._readers.wording import listed, quoted

# Fewer than for a score: "none" and "-" are good names for a treatment.
_BLANKS = ("NA", "N/A", "NaN", "nan")
_MOST_WATCHED = 6
_SAMPLED_ROWS = 200_000
_FEWEST_REPEATS = 5
_SHARE_OF_ROWS = 0.005
_SHARE_EXPLAINED = 0.95


def few_valued(layout: Layout, plan: Plan) -> list[int]:
    """The columns by which the table could be split, those with the fewest values first."""
    fields = [*plan.ends, plan.score, *(field for pair in plan.labels for field in pair)]
    taken = {field.column for field in fields if field}
    sizes = {
        column.column: len(set(map(_value_in, set(column.spelt))) - {""})
        for column in layout.columns
        if column.column not in taken
    }
    return [at for at in sorted(sizes, key=sizes.__getitem__) if 2 <= sizes[at] <= MOST_NETWORKS]


def _value_in(cell: str) -> str:
    text = unguarded(clean(cell))
    return "" if text in _BLANKS or numbers.is_error(text) else text


def _spelling(layout: Layout, column: int) -> str:
    """The heading, if that leads back to this column, and else its number."""
    heading = layout.headings[column] if column < len(layout.headings) else ""
    exact = heading and '"' not in heading and column_index(layout, heading) == column
    return heading if exact else str(column + 1)


class Splitter:
    """Deals the rows out to one network for each value."""

    def __init__(self, layout: Layout, column: int) -> None:
        self._title, self._spelt = quoted(layout.column_name(column)), _spelling(layout, column)
        self._spellings: dict[float, str] = {}
        self._categories = Categories(Field(column, self._value))
        self._batches: dict[int, list[Batch]] = {}
        self.columns = self._categories.columns
        self.blank = f"without a value in {self._title}"

    def _value(self, cell: str) -> str:
        """A test of rows compares numbers by value, so 1 and 1.0 are one network."""
        text = _value_in(cell)
        number = RowTest("", "=", text).number
        return text if math.isnan(number) else self._spellings.setdefault(number, text)

    def values(self, block: Block) -> Codes:
        return self._categories(block)[0]

    def deal(self, values: Codes, rows: Batch) -> None:
        distinct, firsts = np.unique(values, return_index=True)
        for value in distinct[np.argsort(firsts)].tolist():
            own = np.flatnonzero(values == value)
            scores = None if rows.scores is None else rows.scores[own]
            batch = Batch(rows.first[own], rows.second[own], scores)
            self._batches.setdefault(value, []).append(batch)
            if len(self._batches) > MOST_NETWORKS:
                raise InputError(
                    f"The column {self._title} has over {MOST_NETWORKS} values, which is the limit "
                    "for networks. Choose another, or keep only some rows (--rows)."
                )

    def finish(self, reading: Reading) -> None:
        """Give each value a reading of its own, as if a test had kept its rows."""
        names = [self._categories.values[value] for value in self._batches]
        if len(names) < 2:
            held = f"only {quoted(names[0])}" if names else "nothing"
            raise InputError(
                f"The column {self._title} holds {held}, so it does not tell networks apart "
                "(--split)."
            )
        sizes = [sum(len(batch.first) for batch in own) for own in self._batches.values()]
        for name, size, batches in zip(names, sizes, self._batches.values(), strict=True):
            test, builder = str(RowTest(self._spelt, "=", name)), reading.builder.branch()
            builder.skip(f"that fail {test}", (), sum(sizes) - size)
            while batches:
                builder.edges(*batches.pop())
            choices = reading.choices | {"rows": [*reading.choices.get("rows", ()), test]}
            del choices["split"]
            reading.parts[name] = replace(reading, builder=builder, choices=choices, parts={})


class Repeats:
    """Looks for a column that explains why many pairs come again, as one of cell lines does.

    Only rows in the same direction are compared: a pair that was found both ways round differs
    in any column by chance.
    """

    def __init__(self, layout: Layout, plan: Plan) -> None:
        self._layout, self._plan = layout, plan
        # A database repeats a pair for each piece of evidence, and means one network.
        columns = [] if plan.from_database else few_valued(layout, plan)
        labels = [at for at in columns if layout.holds[at] is not Holds.FRACTIONS]
        self._watched = [Categories(Field(at, _value_in)) for at in labels[:_MOST_WATCHED]]
        self.columns = [each.columns[0] for each in self._watched]
        self._rows = np.empty((2 + len(self._watched), 0), np.int32)
        self._step = 1

    def read(self, block: Block, ends: list[Codes], kept: Mask) -> None:
        if not self._watched:
            return
        rows = np.array([*ends, *(each(block)[0] for each in self._watched)])
        self._rows = np.hstack([self._rows, rows[:, kept & self._sampled(rows)]])
        while self._rows.shape[1] > _SAMPLED_ROWS and self._step < 1 << 30:
            self._step *= 2
            self._rows = self._rows[:, self._sampled(self._rows)]

    def _sampled(self, rows: NDArray[np.int32]) -> Mask:
        """By pair, so that a row is kept together with its repeats."""
        mask: Mask = (rows[0] + rows[1]) & (self._step - 1) == 0
        return mask

    def finish(self, reading: Reading) -> None:
        first, second, *columns = self._rows.astype(np.int64)
        distinct, pairs = np.unique(first << 32 | second, return_inverse=True)
        repeats = len(pairs) - len(distinct)
        if repeats < max(_FEWEST_REPEATS, _SHARE_OF_ROWS * len(pairs)):
            return
        for watched, found in zip(self._watched, columns, strict=True):
            explained = len(np.unique(pairs << 32 | found + 1)) - len(distinct)
            values = [watched.values[at] for at in np.unique(found[found >= 0])]
            if explained >= _SHARE_EXPLAINED * repeats and 2 <= len(values) <= MOST_NETWORKS:
                self._say(watched.columns[0].position, values, reading)
                return

    def _say(self, column: int, values: list[str], reading: Reading) -> None:
        title, spelt = quoted(self._layout.column_name(column)), _spelling(self._layout, column)
        word = spelt if re.fullmatch(r"\w[\w.-]*", spelt) else column + 1
        remark = (
            f"Many pairs come once for each of several values of {title} "
            f"({listed(map(quoted, values), 3)}), and were merged. If those are different "
            f"networks, split the file by that column (iterqc across --split {word})."
        )
        # Kinds of interaction are often meant to be merged, so that is no doubt about an answer.
        kinds = self._plan.kind is not None and self._plan.kind.column == column
        reading.builder.notes += [remark] * kinds
        apart = f"{counted(len(values), 'networks')}, by {title}"
        ways = (None, "one network"), (column + 1, apart)
        reading.guess(Guess("split", "The file holds", ways, "" if kinds else remark))
