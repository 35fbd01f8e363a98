"""Turns a block's cells into nodes, scores and categories, one distinct text at a time."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from iterqc._readers import numbers, own_numbers, spelling
from iterqc._readers.builder import Builder
from iterqc._readers.options import DECIMALS
from iterqc._readers.reading import Guess, Reading
from iterqc._readers.scanner import Block, Codes, Column, Lookup, Pool
from iterqc._readers.tables.plan import Both, Field, name_in
from iterqc._readers.text import Text
from iterqc._readers.wording import listed, quoted

Mask = NDArray[np.bool_]


class Categories:
    """Columns of text whose values are numbered in `values`. -1 stands for none."""

    def __init__(self, *fields: Field) -> None:
        self.values: list[str] = []
        self._numbers: dict[str, int] = {"": -1}
        lookups = {field.value: Lookup(partial(self._number, field.value)) for field in fields}
        self._lookups = [lookups[field.value] for field in fields]
        self.columns = [Column(field.column, lookups[field.value].pool) for field in fields]

    def __call__(self, block: Block) -> list[Codes]:
        pairs = zip(self._lookups, self.columns, strict=True)
        return [lookup(block.codes[column]) for lookup, column in pairs]

    def count(self, found: Codes) -> Counter[str]:
        distinct, counts = np.unique(found, return_counts=True)
        values = [self.values[number] if number >= 0 else "" for number in distinct]
        return Counter(dict(zip(values, counts.tolist(), strict=True)))

    def _number(self, value_in: Callable[[str], str], cell: str) -> int:
        value = value_in(cell)
        if value not in self._numbers:
            self._numbers[value] = len(self.values)
            self.values.append(value)
        return self._numbers[value]


class Doubts:
    """Finds the cells in which a spreadsheet has made a date of a name."""

    def __init__(self, builder: Builder, text: Text, among_words: bool) -> None:
        self._places, self._text, self._among_words = builder.places, text, among_words
        self._names: dict[int, str] = {}

    def check(self, number: int, name: str) -> None:
        if len(self._names) < 100 and spelling.looks_damaged(name, self._among_words):
            self._names[number] = name

    def locate(self, block: Block, columns: list[Column], found: list[Codes]) -> None:
        if not self._names:
            return
        for row, side in np.argwhere(np.isin(np.column_stack(found), list(self._names)))[:1000]:
            places = self._places.setdefault(self._names[found[side][row]], [])
            if len(places) < 4:
                place = self._text.place(int(block.lines[row]), columns[side].position)
                places.append(place if len(places) < 3 else "and others")


class Ends:
    """The two columns of partners, as the builder's nodes."""

    def __init__(self, fields: Both, builder: Builder, doubts: Doubts) -> None:
        self._builder, self._doubts = builder, doubts
        lookups = {field.value: Lookup(self._node_by(field.value)) for field in fields}
        self._lookups = [lookups[field.value] for field in fields]
        self.columns = [
            Column(field.column, lookups[field.value].pool, own_below=builder.own_below)
            for field in fields
        ]
        # While all names are integers, their codes are their nodes, and none becomes a string.
        self._integers: int | None = 0 if list(lookups) == [name_in] else None

    @property
    def all_integers(self) -> bool:
        return self._integers is not None

    def __call__(self, block: Block) -> list[Codes]:
        if self._integers is not None:
            new = self.columns[0].pool.integers(self._integers)
            if new is not None:
                self._builder.integer_nodes(new)
                self._integers += len(new)
                return [block.codes[column] for column in self.columns]
            self._integers = None
        pairs = zip(self._lookups, self.columns, strict=True)
        ends = [self._nodes(lookup, block.codes[column]) for lookup, column in pairs]
        self._doubts.locate(block, self.columns, ends)
        return ends

    def _nodes(self, lookup: Lookup, codes: Codes) -> Codes:
        if not self._builder.own_below:
            return lookup(codes)
        own = codes >= own_numbers.OWN
        return np.where(own, codes, lookup(np.where(own, -1, codes)))

    def _node_by(self, value: Callable[[str], str]) -> Callable[[str], int]:
        def node(cell: str) -> int:
            if not (name := value(cell)):
                return -1
            number = self._builder.node(name)
            self._doubts.check(number, name)
            return number

        return node


class Labels:
    """The columns that name the partners. The alphabetically first name wins, in any row order."""

    def __init__(self, fields: Sequence[Field | None], doubts: Doubts) -> None:
        self._sides = [side for side, field in enumerate(fields) if field]
        self._names, self._doubts, self._checked = Categories(*filter(None, fields)), doubts, 0
        self.columns = self._names.columns
        self.found: dict[int, str] = {}

    def read(self, block: Block, ends: list[Codes], kept: Mask) -> None:
        names, values = self._names(block), self._names.values
        for number in range(self._checked, len(values)):
            self._doubts.check(number, values[number])
        self._checked = len(values)
        self._doubts.locate(block, self.columns, names)
        for side, found in zip(self._sides, names, strict=True):
            nodes, named = ends[side], kept & (found >= 0)
            for key in np.unique(nodes[named].astype(np.int64) << 32 | found[named]).tolist():
                node, name = key >> 32, values[key & 0xFFFFFFFF]
                self.found[node] = min(name, self.found.get(node, name))


class Scores:
    """A column of numbers. C reads the plain ones, and `numbers.parse` all others."""

    def __init__(self, field: Field, decimal: numbers.Decimal, text: Text) -> None:
        self.column = Column(field.column, Pool(), numeric=True)
        self._value, self._decimal, self._text = field.value, decimal, text
        self._cells: list[str] = []
        self._unreadable: list[str] = []
        self._unreadable_count = 0

    def plain(self, block: Block) -> Mask:
        """The rows whose cell is a number."""
        self._cells += map(self._value, self.column.pool.texts(len(self._cells)))
        codes = block.codes[self.column]
        readable = [
            code for code in np.unique(codes[codes >= 0]) if numbers.is_number(self._cells[code])
        ]
        mask: Mask = ~np.isnan(block.numbers[self.column]) | np.isin(codes, readable)
        return mask

    def read(self, block: Block, kept: Mask) -> NDArray[np.float64]:
        self._cells += map(self._value, self.column.pool.texts(len(self._cells)))
        codes, scores = block.codes[self.column], block.numbers[self.column]
        odd = np.flatnonzero(kept & (codes >= 0))
        distinct, firsts, inverse = np.unique(codes[odd], return_index=True, return_inverse=True)
        unreadable = np.zeros(len(distinct), bool)
        values = np.full(len(distinct), np.nan)
        for at, (code, row) in enumerate(zip(distinct, odd[firsts], strict=True)):
            if not numbers.is_missing(cell := self._cells[code]) or numbers.is_error(cell):
                place = self._text.place(int(block.lines[row]), self.column.position)
                values[at] = numbers.parse(cell, self._decimal, place)
                unreadable[at] = np.isnan(values[at])
                if unreadable[at] and len(self._unreadable) < 3:
                    self._unreadable.append(f"{quoted(cell)} ({place})")
        scores[odd] = values[inverse]
        self._unreadable_count += int(unreadable[inverse].sum())
        return scores[kept]

    def warnings(self) -> list[str]:
        if not self._unreadable_count:
            return []
        return [unreadable_scores(self._unreadable_count, self._unreadable)]


def find_decimal(cells: list[str], separator: str, reading: Reading) -> numbers.Decimal:
    reading.offers["decimal"] = {"point": "point (0.5)", "comma": "comma (0,5)"}
    if reading.options.decimal:
        decimal = numbers.Decimal(DECIMALS[reading.options.decimal], True)
    else:
        decimal = numbers.find_decimal(cells, separator)
    if not decimal.sure and (cell := numbers.may_be_thousands(cells)):
        meanings = {name: numbers.Decimal(mark, True) for name, mark in DECIMALS.items()}
        ways = tuple((name, f"{numbers.parse(cell, m):g}") for name, m in meanings.items())
        reading.guess(Guess("decimal", f"{quoted(cell)} means", ways))
        # A cell with the other mark is refused when it is read, together with its place.
        if decimal.mark in cell:
            raise numbers.either(cell)
    if decimal.sure:
        reading.choices["decimal"] = "point" if decimal.mark == "." else "comma"
    return decimal


def unreadable_scores(count: int, examples: list[str]) -> str:
    return (
        f"{count:,} of the scores could not be read as a finite number, such as "
        f"{listed(examples)}. Their interactions were kept, without a score."
    )
