"""The table of an experiment, and which node each of its rows is."""

import hashlib
import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from iterqc._model.account import Source
from iterqc._model.errors import InputError
from iterqc._model.table import Cell
from iterqc._model.wording import some_of


def without_type(heading: str) -> str:
    """Perseus puts a column's type before its heading, as in "N: Difference"."""
    return re.sub(r"^[CEMNT]: (?=.)", "", heading)


@dataclass(frozen=True, eq=False)
class GeneColumn:
    """One column, of numbers or of text.

    Attributes:
        name: Its heading. No two columns of a table have the same.
        numbers: By row, with NaN where there is none; or None, in a column of text.
        texts: By row, in a column of text. A missing value is "".
        strays: In a column of numbers: the cells that hold some other text, by row.
    """

    name: str
    numbers: NDArray[np.float64] | None = None
    texts: tuple[str, ...] = ()
    strays: Mapping[int, str] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.texts if self.numbers is None else self.numbers)

    def cell(self, row: int) -> Cell:
        if self.numbers is None:
            return self.texts[row] or None
        number = float(self.numbers[row])
        return self.strays.get(row) if np.isnan(number) else number


@dataclass(frozen=True, eq=False)
class GeneTable:
    """A table with one gene a row, before it has met a network. It has a row and a column."""

    source: Source
    columns: tuple[GeneColumn, ...]
    warnings: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.columns[0])

    def column(self, name: str) -> GeneColumn:
        """By heading, in any case if that is clear; or by number from 1."""
        names, name = [column.name for column in self.columns], without_type(name)
        numbers = [str(at + 1) for at in range(len(names))]
        for spellings, wanted in ((names, name), (map(str.casefold, names), name.casefold())):
            if len(found := [at for at, each in enumerate(spellings) if each == wanted]) == 1:
                return self.columns[found[0]]
        if name in numbers:
            return self.columns[numbers.index(name)]
        raise InputError(
            f"“{self.source.name}” has no column “{name}”. It has {some_of(names, 12)}."
        )


class Fate(IntEnum):
    """What became of a row. Projects store these numbers."""

    MATCHED = 0
    REPEATED = 1
    """It is the node of an earlier row."""
    AMBIGUOUS = 2
    ABSENT = 3
    """A gene that the aliases know, but the network lacks."""
    UNKNOWN = 4
    DATE = 5
    """A spreadsheet has turned its name into a date."""
    BLANK = 6
    DECOY = 7
    """A search engine marked it as reversed, or as a contaminant."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Genes:
    """A table that is matched to a network before any cut-off.

    Attributes:
        column: The heading of the genes.
        nodes: By row, a position in `ids`; -1 unless it is matched or repeated.
        ids: Those of that network. A study may gain other networks later.
        fates: By row, a `Fate`.
        only_hits: Whether the table lists nothing but hits, and so is no background.
        alias_files: The aliases that were at hand.
        notes: What is good to know about the matches.
        warnings: What may be wrong, such as that it looks like another organism's.
    """

    table: GeneTable
    column: str
    nodes: NDArray[np.int32]
    ids: Sequence[Hashable]
    fates: NDArray[np.uint8]
    only_hits: bool = False
    alias_files: tuple[Source, ...] = ()
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @cached_property
    def key(self) -> str:
        """The same for the same table with the same matches."""
        source = self.table.source
        digest = hashlib.sha256(repr((source.sha256, dict(source.choices), self.column)).encode())
        digest.update(self.nodes.astype("<i4").tobytes() + self.fates.tobytes())
        return digest.hexdigest()[:32]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Genes) and self.key == other.key

    def __hash__(self) -> int:
        return hash(self.key)

    @property
    def data(self) -> list[GeneColumn]:
        """All columns but that of the genes."""
        return [column for column in self.table.columns if column.name != self.column]
