"""Tells a matrix from an edge list, and finds its names."""

import re
from itertools import product
from typing import NamedTuple

from iterqc._model.errors import InputError
from iterqc._readers import numbers, spelling
from iterqc._readers.scanner import Row
from iterqc._readers.tables import headings
from iterqc._readers.tables.sample import Sample

# An edge list of numbers with fewer columns than this may be square by chance.
_SURELY_WIDE = 8
_MARGIN = 6
TRUTH = {"true": "1", "false": "0"}


class Shape(NamedTuple):
    """Where a matrix lies.

    Attributes:
        skip: The lines above its first row of values.
        names: Those of its columns.
        name_column: Where the rows' names are, or -1.
        first: The first column of values.
    """

    skip: int
    names: list[str] | None
    name_column: int = -1
    first: int = 0

    @property
    def named_rows(self) -> bool:
        return self.name_column >= 0


def find_shape(sample: Sample) -> Shape | None:
    """The shape of the matrix that the sample is the start of, if it is one."""
    for at, header in enumerate(sample.rows[:10]):
        body = [row for row in sample.rows[at + 1 :] if not row.is_comment]
        if len(header.cells) < 2 or len(body) < 2 or _share_of_values(body) < 0.6:
            continue
        if not all(is_value(row.cell(1)) for row in body[:3]):
            continue
        if names := _names_of_rows(header, body, sample.complete):
            # The second counts too, since a typing error must not turn the first into a margin.
            starts = ((row.cell(0), name) for row, name in zip(body[:2], names, strict=False))
            direct = all([*names, body[0].cell(0)]) and any(
                as_r_writes(one) == as_r_writes(other) for one, other in starts
            )
            return (not direct and _within_margins(sample)) or Shape(header.line, names, 0, 1)
        if not _all_values(body):
            continue
        names = [cell for cell in (header.cells[0].lstrip("#% "), *header.cells[1:]) if cell]
        numbered = names == [str(number) for number in range(len(names))]
        words = not any(map(numbers.is_number, names)) and not headings.names_nodes(names[:2])
        many = len(names) >= _SURELY_WIDE
        if (numbered or words or (many and not _all_values([header]))) and _is_square(
            body, len(names), sample.complete
        ):
            return Shape(header.line, names)
    rows = sample.content
    if rows and _all_values(rows) and _is_square(rows, len(rows[0].cells), sample.complete):
        return Shape(rows[0].line - 1, None)
    return _within_margins(sample)


def _within_margins(sample: Sample) -> Shape | None:
    """A matrix with labels of groups, or other facts, in the rows and columns around its names."""
    rows = sample.content
    for (at, header), column in product(enumerate(rows[:10]), range(_MARGIN)):
        # Spelling out 20,000 values takes a while, and they name no columns.
        if len(header.cells) > 200 and _share_of_values([header]) > 0.9:
            continue
        heads = [as_r_writes(cell) for cell in header.cells]
        known = {name for name in heads[column + 1 :] if not is_value(name)}
        below = [row for row in rows[at + 1 : at + 40] if row.cell(column)][: len(known)]
        body = [row for row in below if as_r_writes(row.cell(column)) in known]
        names = {as_r_writes(row.cell(column)) for row in body}
        if len(names) < max(3, 0.8 * len(below)) or body[0].line > header.line + _MARGIN:
            continue
        for first in range(column + 1, column + _MARGIN):
            values = [Row(row.line, ["", *row.cells[first:][: len(known)]]) for row in body]
            if heads[first:] and heads[first] in names and _share_of_values(values) >= 0.6:
                return Shape(body[0].line - 1, header.cells[first:], column, first)
    return None


def is_value(cell: str) -> bool:
    return numbers.is_missing(cell) or numbers.is_number(cell) or cell.lower() in TRUTH


def _share_of_values(rows: list[Row]) -> float:
    cells = [cell for row in rows[:20] for cell in row.cells[1:200]]
    return sum(map(is_value, cells)) / len(cells) if cells else 0


def _all_values(rows: list[Row]) -> bool:
    return _share_of_values(rows) >= 7 / 8


def as_r_writes(name: str) -> str:
    """R turns "HLA-A" into "HLA.A" and "7" into "X7" or "V7" in the names of columns."""
    return re.sub(r"^[XV](?=[0-9])", "", re.sub(r"\W", ".", spelling.clean(name))).casefold()


def _names_of_rows(header: Row, body: list[Row], complete: bool) -> list[str] | None:
    """The header's names, if the rows begin with the same ones."""
    rows = [as_r_writes(row.cell(0)) for row in body]
    cornerless = as_r_writes(header.cells[0]) == rows[0] or (
        len(body[0].cells) == len(header.cells) + 1
    )
    names = header.cells if cornerless else header.cells[1:]
    columns = [as_r_writes(name) for name in names]
    if len(names) < 2 or len({row.cell(0) for row in body}) < 0.9 * len(rows):
        return None
    if len(rows) < 3 and len(rows) != len(names):
        return None  # "A B 1", "A C 1", "B C 1" is a triangle.
    if all(map(numbers.is_number, names)) and len(rows) > len(names):
        return None
    if all(map(numbers.is_number, header.cells)):
        # Only the exact shape tells this from an edge list of numbers.
        exact = cornerless and len(names) > 2 and rows == columns[: len(rows)]
        full = all(len(row.cells) == len(names) + 1 for row in body)
        return names if exact and full and (len(rows) == len(names) or not complete) else None
    if not _all_values(body):
        return names if len(rows) > 2 and rows == columns[: len(rows)] else None
    shared = len(set(rows) & set(columns))
    return names if shared >= max(2, 0.8 * min(len(set(rows)), len(set(columns)))) else None


def _is_square(rows: list[Row], size: int, complete: bool) -> bool:
    if size < 3 or len(rows) > size or any(len(row.cells) != size for row in rows[:-1]):
        return False
    if not all(is_value(row.cell(0)) for row in rows):
        return False
    if size >= _SURELY_WIDE:
        return True
    if len(rows) != size or not complete:
        return False
    diagonal = {row.cell(at) for at, row in enumerate(rows)}
    symmetric = all(a.cell(j) == b.cell(i) for i, a in enumerate(rows) for j, b in enumerate(rows))
    binary = all(cell in ("0", "1") for row in rows for cell in row.cells)
    return binary or (len(diagonal) == 1 and (symmetric or size > 4))


def columns_aside(shape: Shape, body: list[Row]) -> int:
    """How many columns at the right hold totals or remarks."""
    count = 0
    for at, name in reversed(list(enumerate(shape.names or (), shape.first))):
        cells = [row.cell(at) for row in body]
        remarks = not all(map(is_value, cells)) and not any(map(numbers.is_number, cells))
        if not remarks and not spelling.is_total(name):
            break
        count += 1
    return count


def shape_as_told(sample: Sample) -> Shape:
    """The user says that it is a matrix, so its rows and columns may be different nodes."""
    if len(sample.content) < 2 or not _all_values(sample.content[1:]):
        raise InputError("It is not a matrix: the cells beside the names are not numbers.")
    header, first = sample.content[:2]
    if all(map(numbers.is_number, header.cells)):
        return Shape(header.line - 1, None)
    cornerless = len(first.cells) > len(header.cells)
    return Shape(header.line, header.cells[0 if cornerless else 1 :], 0, 1)
