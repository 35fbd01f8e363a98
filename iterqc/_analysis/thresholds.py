"""A rule for hits as the two lines of a volcano plot, and whatever other tests it has."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from iterqc._model.genes import Genes
from iterqc._model.hits import Hits
from iterqc._model.row_test import RowTest
from iterqc._readers.genes.proposal import is_minus_log, significance_for, significances

Direction = Literal["both", "up", "down"]

_BELOW, _ABOVE = ("<", "<="), (">", ">=")


@dataclass(frozen=True)
class Thresholds:
    """Attributes:
    significance: The heading of the p-values, or "".
    limit: In that column's own units, or None for none.
    change: The heading of the fold changes, or "".
    least: The least size of a change.
    """

    genes: Genes
    significance: str = ""
    limit: float | None = None
    change: str = ""
    least: float = 0
    direction: Direction = "both"
    others: tuple[RowTest, ...] = ()
    operators: tuple[str, str] = ("", ">=")
    """As the rule spelt its two tests, so that moving one line leaves the other as it is."""

    @staticmethod
    def of(hits: Hits) -> "Thresholds":
        table = hits.genes.table
        found, usual = Thresholds(hits.genes, change=hits.change), significances(table)
        for test in hits.rule:
            found = (
                found._with_change(test)
                or found._with_limit(test, usual)
                or replace(found, others=(*found.others, test))
            )
        unused = significance_for(table, hits.change) or next(iter(usual), "")
        return replace(found, significance=found.significance or unused)

    def hits(self) -> Hits:
        """Raises InputError if no row is one."""
        tests, least = [], f"{self.least:.15g}"
        if self.significance and self.limit is not None:
            fitting = _ABOVE if self.minus_log else _BELOW
            operator = self.operators[0] if self.operators[0] in fitting else fitting[0]
            tests.append(RowTest(self.significance, operator, f"{self.limit:.15g}"))
        if self.change and (self.least or self.direction != "both"):
            operator = self.operators[1] if self.least else ">"
            if self.direction == "down":
                operator, least = operator.replace(">", "<"), "-" * bool(self.least) + least
            tests.append(RowTest(self.change, operator, least, self.direction == "both"))
        return Hits.of(self.genes, [*tests, *self.others], self.change)

    @property
    def minus_log(self) -> bool:
        return is_minus_log(self.genes.table.column(self.significance))

    @property
    def signed(self) -> bool:
        """Whether the changes go both up and down from 0."""
        numbers = self.genes.table.column(self.change).numbers if self.change else None
        return numbers is not None and bool(np.any(numbers < 0))

    @property
    def height(self) -> float | None:
        """The limit as −log10 p."""
        if self.limit is None or not self.significance:
            return None
        return self.limit if self.minus_log else -math.log10(max(self.limit, 1e-300))

    def with_significance(self, name: str) -> "Thresholds":
        """The limit stays the same p, even if only one of the two columns holds logarithms."""
        moved = replace(self, significance=name)
        if not name or self.height is None or moved.minus_log == self.minus_log:
            return moved
        return moved.at_height(self.height)

    def at_height(self, height: float) -> "Thresholds":
        """With a round limit near this −log10 p."""
        height = min(max(height, 0), 300)
        limit = round(height, 1) if self.minus_log else float(f"{10**-height:.0e}")
        return replace(self, limit=limit if height > 0.02 else None)

    def _with_limit(self, test: RowTest, usual: list[str]) -> "Thresholds | None":
        if self.significance or test.absolute or test.column not in usual:
            return None
        found = replace(self, significance=test.column, limit=test.number)
        if test.operator not in (_ABOVE if found.minus_log else _BELOW):
            return None
        return replace(found, operators=(test.operator, self.operators[1]))

    def _with_change(self, test: RowTest) -> "Thresholds | None":
        direction: Direction
        if test.column != self.change or self.least or self.direction != "both":
            return None
        if test.operator in _ABOVE and test.number >= 0:
            direction = "both" if test.absolute else "up"
        elif test.operator in _BELOW and test.number <= 0 and not test.absolute:
            direction = "down"
        else:
            return None
        operator = test.operator.replace("<", ">")
        if not test.number and (operator == ">=" or test.absolute):
            return None
        operators = self.operators[0], operator if test.number else ">="
        return replace(self, least=abs(test.number), direction=direction, operators=operators)
