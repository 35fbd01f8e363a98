"""Matrix Market, also with the faults of the copies that Network Repository hands out."""

import re

import numpy as np

from iterqc._model.errors import InputError
from iterqc._readers import limits
from iterqc._readers.builder import Builder
from iterqc._readers.graphs.numbered import bad_line, check_count, nodes_in
from iterqc._readers.numbers import is_count
from iterqc._readers.reading import Reading
from iterqc._readers.scanner import Column, Pool, Rules, scan
from iterqc._readers.text import Text

_BANNER = re.compile(r"(?i)%+\s*MatrixMarket\b(.*)")


def claims(text: Text) -> bool:
    return _BANNER.match(text.opening) is not None


def read(text: Text, reading: Reading) -> None:
    banner = _BANNER.match(text.opening)
    words = banner[1].lower().split() if banner else []
    reading.title, reading.signs, reading.score_name = "Matrix Market", "absolute", "value"
    skip, sizes = _sizes(text, 2 if "array" in words else 3, "pattern" in words)
    height, width = sizes[:2]
    builder = reading.builder
    if height == width:
        builder.numbered_nodes(height)
    else:
        limits.check_declared_nodes(height + width)
        builder.notes.append(
            "The matrix is not square, so its rows and columns are different nodes."
        )
    if "array" in words:
        limits.check_array(height, width)
        _read_array(text, skip, (height, width), words, builder)
    else:
        found = _read_entries(text, skip, (height, width), words, builder)
        check_count(found, sizes[2], builder)
        if height != width:
            limits.check_rows_for_nodes(height + width, found, named=True)
    for side, count in (("row", height), ("column", width)) if height != width else ():
        for number in range(count):
            builder.node(f"{side} {number + 1}")


def _read_entries(
    text: Text, skip: int, shape: tuple[int, int], words: list[str], builder: Builder
) -> int:
    height, width = shape
    shift = 0 if height == width else height
    u, v, value = (Column(at, Pool(), numeric=True) for at in range(3))
    found = 0
    for block in scan(text.blocks(), Rules(" ", multiline=False), [u, v, value], skip):
        rows = block.widths > 0
        values = None if "pattern" in words else block.numbers[value][rows]
        for row in np.flatnonzero(rows & (block.codes[value] >= 0))[:1]:
            raise bad_line(int(block.lines[row]), block.row_text(row), "two nodes and a number")
        builder.edges(
            nodes_in(block, u, rows, height), nodes_in(block, v, rows, width) + shift, values
        )
        found += int(rows.sum())
    return found


def _sizes(text: Text, count: int, pattern: bool) -> tuple[int, list[int]]:
    """The lines above the entries, and the numbers on the size line, even if it is a comment."""
    commented = None
    for number, line in enumerate(text.head.lines, 1):
        words = line.lstrip("% \t").split()
        sizes = [*map(int, words)] if len(words) == count and all(map(is_count, words)) else None
        if line.lstrip().startswith("%") or not words:
            commented = sizes or commented
        elif commented and (
            not sizes or (not pattern and sizes[0] != sizes[1] and sizes != commented)
        ):
            # Copies made from KONECT have the number of entries first.
            konect = len(commented) == 3 and commented[0] != commented[1] == commented[2]
            return number - 1, commented[::-1] if konect else commented
        elif sizes:
            return number, sizes
        else:
            raise bad_line(number, line, "the numbers of rows, columns and entries")
    raise InputError("It is cut off: it ends before the size of the matrix.")


def _read_array(
    text: Text, skip: int, shape: tuple[int, int], words: list[str], builder: Builder
) -> None:
    """Every cell, column by column; of a symmetric matrix only the lower triangle."""
    height, width = shape
    builder.unit = "non-zero cells"
    triangle = height == width and "general" not in words
    tops = np.arange(width) + ("skew-symmetric" in words) if triangle else np.zeros(width, int)
    starts = np.concatenate([[0], np.cumsum(height - tops)])
    value, found = Column(0, Pool(), numeric=True), 0
    for block in scan(text.blocks(), Rules(" ", multiline=False), [value], skip):
        for row in np.flatnonzero(block.codes[value] >= 0)[:1]:
            raise bad_line(int(block.lines[row]), block.row_text(row), "a number")
        values = block.numbers[value][block.widths > 0]
        if found + len(values) > starts[-1]:
            raise InputError(f"It has more than the {starts[-1]:,} cells that it declares.")
        cells = np.flatnonzero(values)
        columns = np.searchsorted(starts, found + cells, "right") - 1
        rows = found + cells - starts[columns] + tops[columns]
        builder.edges(rows, columns + (0 if height == width else height), values[cells])
        found += len(values)
    if found < starts[-1]:
        raise InputError(f"It is cut off: it declares {starts[-1]:,} cells but has {found:,}.")
