"""A test of a table's rows, such as `BFDR<=0.01`. It is parsed, and never run as code."""

import math
import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from iterqc._model.errors import InputError

OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_OTHER_SPELLINGS = {"==": "=", "<>": "!=", "≠": "!=", "≤": "<=", "≥": ">="}
_OPERATOR = "|".join(sorted([*OPERATORS, *_OTHER_SPELLINGS], key=len, reverse=True))
_TEST = re.compile(rf'(?is)((?:\s*(?:abs\s*\(\s*)?"[^"]*")?.*?)({_OPERATOR})(.*)')
_NUMBER = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]+)?")
_LONGEST = 1000


@dataclass(frozen=True)
class RowTest:
    """`COLUMN OP VALUE`. Numbers are compared by value, and text exactly.

    Attributes:
        column: A heading, or a column's number from 1.
        absolute: Whether the test is of the cell's size, as in `abs(r)>0.7`.
    """

    column: str
    operator: str
    value: str
    absolute: bool = False

    def __post_init__(self) -> None:
        if self.needs_numbers and math.isnan(self.number):
            raise InputError(f"The test “{self}” needs a number after {self.operator}.")

    @staticmethod
    def parse(text: str) -> "RowTest":
        """A heading that holds an operator goes in double quotes."""
        match = _TEST.fullmatch(text) if is_test(text) else None
        if not match or not match[1].strip():
            raise InputError(
                f"“{text[:80]}” is not a test. Write a column, one of {' '.join(OPERATORS)} and a "
                "value, such as FDR<=0.01."
            )
        size = re.fullmatch(r"(?is)\s*abs\s*\((.+)\)\s*", match[1])
        return RowTest(
            _unquoted(size[1] if size else match[1]),
            _OTHER_SPELLINGS.get(match[2], match[2]),
            _unquoted(match[3]),
            absolute=size is not None,
        )

    def __str__(self) -> str:
        """The spelling that `parse` reads back."""
        plain = not re.search(rf"(?i){_OPERATOR}|^abs\s*\(|!$", self.column)
        column = self.column if plain else f'"{self.column}"'
        value = f'"{self.value}"' if self.value.startswith(("=", ">", '"')) else self.value
        return (f"abs({column})" if self.absolute else column) + self.operator + value

    @property
    def in_words(self) -> str:
        """For people, such as "|logFC| ≥ 1"."""
        sign = {"<=": "≤", ">=": "≥", "!=": "≠"}.get(self.operator, self.operator)
        return f"{f'|{self.column}|' if self.absolute else self.column} {sign} {self.value}"

    @property
    def number(self) -> float:
        """The value, or NaN if it is text."""
        spelt = self.value.replace("−", "-")
        return float(spelt.replace(",", ".")) if _NUMBER.fullmatch(spelt) else math.nan

    @property
    def needs_numbers(self) -> bool:
        return self.absolute or self.operator not in ("=", "!=")

    def holds(self, cell: str, number: float) -> bool:
        """For one cell, given with its value, or with NaN if it is no number."""
        if math.isnan(number) or math.isnan(self.number):
            return not self.needs_numbers and bool(OPERATORS[self.operator](cell, self.value))
        return bool(self.holds_for(np.array(number)))

    def holds_for(self, numbers: NDArray[np.floating]) -> NDArray[np.bool_]:
        """For many cells that are all numbers."""
        sizes = np.abs(numbers) if self.absolute else numbers
        return np.asarray(OPERATORS[self.operator](sizes, self.number))


def is_test(text: str) -> bool:
    """Whether the text is meant as a test, be it a sound one or not."""
    return len(text) <= _LONGEST and re.search(_OPERATOR, text) is not None


def _unquoted(text: str) -> str:
    text = text.strip()
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] == '"' else text
