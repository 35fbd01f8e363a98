"""The rows of a gene table that pass a rule."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from iterqc._model.account import counted
from iterqc._model.errors import InputError
from iterqc._model.genes import GeneColumn, Genes
from iterqc._model.row_test import RowTest
from iterqc._model.wording import some_of

Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Hits:
    """Attributes:
    rule: A hit passes all of these. Without any, every row is one.
    change: The heading of the fold changes, or "".
    """

    genes: Genes
    rule: tuple[RowTest, ...] = ()
    change: str = ""

    @staticmethod
    def of(genes: Genes, tests: Iterable[RowTest | str], change: str = "") -> "Hits":
        """With each column spelt as in the table. Refuses a rule that no row passes."""
        parsed = (RowTest.parse(test) if isinstance(test, str) else test for test in tests)
        rule = tuple(replace(test, column=genes.table.column(test.column).name) for test in parsed)
        for test in rule:
            _check(test, genes.table.column(test.column))
        hits = Hits(genes, tuple(dict.fromkeys(rule)), change and genes.table.column(change).name)
        if not hits.count:
            raise InputError(hits._why_none())
        return hits

    def __str__(self) -> str:
        return " and ".join(test.in_words for test in self.rule) or "every row"

    @property
    def chosen(self) -> str:
        """Such as "hits with padj < 0.05"."""
        return f"hits with {self}" if self.rule else f"hits in {self.genes.table.source.name}"

    @cached_property
    def passing(self) -> Mask:
        """By row."""
        passed = np.ones(len(self.genes.table), bool)
        for test in self.rule:
            passed &= _passing(test, self.genes.table.column(test.column))
        return passed

    @property
    def count(self) -> int:
        return int(np.count_nonzero(self.passing))

    @property
    def columns(self) -> list[GeneColumn]:
        """All but that of the genes, the change and those of the rule first."""
        first = [self.change, *(test.column for test in self.rule)]
        return sorted(self.genes.data, key=lambda c: [*first, c.name].index(c.name))

    def rows_of(self, nodes: NDArray[np.integer]) -> NDArray[np.intp]:
        """For positions in `genes.ids`, or -1: each one's row, or -1 if it has none.

        A gene with several rows is a hit if any is. The first such row speaks for it.
        """
        return np.asarray(self._rows[np.minimum(nodes, len(self._rows) - 1)])

    @cached_property
    def _rows(self) -> NDArray[np.intp]:
        nodes = self.genes.nodes
        order = np.argsort(~self.passing, kind="stable")
        order = order[nodes[order] >= 0]
        matched, first = np.unique(nodes[order], return_index=True)
        rows = np.full(int(nodes.max()) + 2, -1, np.intp)
        rows[matched] = order[first]
        return rows

    @property
    def warnings(self) -> list[str]:
        genes, found = self.genes, []
        for test in self.rule:
            if (strays := genes.table.column(test.column).strays) and test.needs_numbers:
                row, text = next(iter(strays.items()))
                found.append(
                    f"“{test.column}” holds text in {counted(len(strays), 'rows')}, such as "
                    f"“{text}” for {genes.table.column(genes.column).cell(row)}. Those are not "
                    "hits; to change that, put numbers there."
                )
        return [*genes.table.warnings, *genes.warnings, *dict.fromkeys(found)]

    def _why_none(self) -> str:
        """For a rule that no row passes: the test to blame, and what would pass it."""
        table = self.genes.table
        start = f"No row of “{table.source.name}” has {self}"
        for test in self.rule:
            if not _passing(test, column := table.column(test.column)).any():
                return f"{start}: “{column.name}” holds {_held(test, column)}. Loosen that test."
        return f"{start}, though some pass each test alone. Drop or loosen one of them."


def _check(test: RowTest, column: GeneColumn) -> None:
    if test.needs_numbers and column.numbers is None:
        raise InputError(
            f"The test “{test}” needs numbers, but “{column.name}” holds text: "
            f"{_held(test, column)}. Test it with = or !=, or choose another column."
        )


def _passing(test: RowTest, column: GeneColumn) -> Mask:
    if column.numbers is None:
        return np.array([test.holds(text, math.nan) for text in column.texts], bool)
    missing = np.isnan(column.numbers)
    if math.isnan(test.number):
        passed = np.where(missing, test.holds("", math.nan), test.operator == "!=")
    else:
        passed = test.holds_for(column.numbers) & ~missing
    for row, text in column.strays.items():
        passed[row] = test.holds(text, math.nan)
    return passed


def _held(test: RowTest, column: GeneColumn) -> str:
    if column.numbers is None:
        return some_of([f"“{text}”" for text in dict.fromkeys(column.texts) if text], 5)
    values = column.numbers[~np.isnan(column.numbers)]
    values = np.abs(values) if test.absolute else values
    kind = "sizes" if test.absolute else "numbers"
    return f"{kind} from {values.min():.3g} to {values.max():.3g}" if len(values) else "no numbers"
