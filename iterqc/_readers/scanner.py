"""Delimited text as rows of cells or as columns of arrays, by the C in core_c/reader."""

import re
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from iterqc._native.reader import ffi, lib
from iterqc._readers import limits

Codes = NDArray[np.int32]

_COMMENT = re.compile(r"%|#(?![^a-z\s]*[/!?][^a-z\s]*$)")


class Rules(NamedTuple):
    """See `iqr_rules` in reader.h."""

    separator: str
    decimal: str = "."
    multiline: bool = True
    comments: bool = True
    bare_na: bool = False


class Row(NamedTuple):
    """A row's first line, counting from 1, and its cells up to the last that is not empty."""

    line: int
    cells: list[str]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def is_comment(self) -> bool:
        return _COMMENT.match(self.cell(0)) is not None


class Pool:
    """The distinct texts of some columns, each with a code."""

    def __init__(self) -> None:
        self.clear()

    def clear(self) -> None:
        """Start again at code 0. A small pool is faster, because it stays in the cache."""
        handle = lib.iqr_pool_new()
        if not handle:
            raise MemoryError
        self.handle = ffi.gc(handle, lib.iqr_pool_free)

    def joined(self, first: int) -> bytes:
        """The texts from code `first` on, each followed by a zero byte."""
        length = ffi.new("size_t *")
        start = lib.iqr_pool_texts(self.handle, first, length)
        joined: bytes = ffi.unpack(start, length[0])
        return joined

    def texts(self, first: int) -> list[str]:
        return self.joined(first).decode().split("\0")[:-1]

    def integers(self, first: int) -> NDArray[np.int64] | None:
        """The values from code `first` on, if all are plain integers."""
        values = np.empty(lib.iqr_pool_count(self.handle) - first, np.int64)
        plain = lib.iqr_pool_integers(self.handle, first, ffi.from_buffer("int64_t[]", values))
        return values if plain else None


class Lookup:
    """Applies a function to a column by calling it once for each distinct text."""

    def __init__(self, convert: Callable[[str], int]) -> None:
        self.pool = Pool()
        self._convert = convert
        self._table = array("i", [-1])

    def __call__(self, codes: Codes) -> Codes:
        """The function's value for each cell, and -1 for the empty ones."""
        self._table.extend(map(self._convert, self.pool.texts(len(self._table) - 1)))
        return np.frombuffer(self._table, np.int32).take(codes + 1)


class Column(NamedTuple):
    position: int
    pool: Pool
    numeric: bool = False
    own_below: int = 0


@dataclass(frozen=True)
class Block:
    """Some rows, by column. `iqr_rows` and `iqr_column` in reader.h describe the arrays."""

    text: bytes
    starts: Codes
    lines: NDArray[np.int64]
    next_line: int
    widths: Codes
    codes: dict[Column, Codes]
    numbers: dict[Column, NDArray[np.float64]]

    def row_text(self, row: int) -> str:
        start = self.starts[row]
        return self.text[start : self.text.index(b"\n", start)].decode()

    def row(self, row: int, rules: Rules) -> Row:
        """The cells of a row's first line."""
        rows = split([f"{self.row_text(row)}\n".encode()], rules)
        return Row(int(self.lines[row]), next((found.cells for found in rows), []))


class MatrixCells(NamedTuple):
    """Some rows of a matrix. `iqr_cells` in reader.h describes the arrays after `block`."""

    block: Block
    rows: Codes
    indices: Codes
    codes: Codes
    numbers: NDArray[np.float64]


class _ScanCall:
    """One call into C, and the arrays that it fills."""

    def __init__(self, text: bytes, line: int, rules: Rules, more_comes: bool) -> None:
        self.text, self.line = text, line
        self.room = int(np.count_nonzero(np.frombuffer(text, np.uint8) == ord("\n")))
        self.starts, self.lines, self.widths = np.empty((3, self.room), np.int32)
        self._buffers = [pointer(each) for each in (self.starts, self.lines, self.widths)]
        self.rows = ffi.new("iqr_rows *", self._buffers)
        self.scratch = np.empty(len(text), np.uint8)
        marks = rules.separator.encode(), rules.decimal.encode()
        settings = ffi.new("iqr_rules *", [*marks, *rules[2:], more_comes])
        self.arguments = settings, text, len(text), ffi.from_buffer(self.scratch)

    def block(self, codes: dict[Column, Codes], numbers: dict[Column, NDArray[Any]]) -> Block:
        count = self.rows.count
        return Block(
            self.text,
            self.starts[:count],
            self.lines[:count].astype(np.int64) + self.line,
            self.line + self.rows.used_lines,
            self.widths[:count],
            {column: values[:count] for column, values in codes.items()},
            {column: values[:count] for column, values in numbers.items()},
        )


def pointer(values: NDArray[Any]) -> Any:
    return ffi.from_buffer("double[]" if values.dtype.kind == "f" else "int32_t[]", values)


def _calls(blocks: Iterable[bytes], rules: Rules, skip: int) -> Iterator[_ScanCall]:
    """Hands out the text after `skip` lines. What a call leaves unused starts the next."""
    line, rest = skip + 1, b""
    for block in blocks:
        if skip:
            *skipped, block = block.split(b"\n", min(skip, len(block)))
            skip -= len(skipped)
        call = _ScanCall(rest + block, line, rules, len(rest) < limits.LINE_BYTES)
        yield call
        line, rest = line + call.rows.used_lines, call.text[call.rows.used_bytes :]
    if rest:
        yield _ScanCall(rest, line, rules, False)


def split(blocks: Iterable[bytes], rules: Rules, skip: int = 0) -> Iterator[Row]:
    """The rows that are not blank, and are no comments if the rules allow those."""
    for call in _calls(blocks, rules, skip):
        length = lib.iqr_split(*call.arguments, call.rows)
        rows = call.scratch[:length].tobytes().decode().split("\r")[:-1]
        for row, line, width in zip(rows, call.lines.tolist(), call.widths.tolist(), strict=False):
            if width > 0:
                yield Row(call.line + line, row.split("\0", width)[:width])


def scan(
    blocks: Iterable[bytes], rules: Rules, columns: Sequence[Column], skip: int = 0
) -> Iterator[Block]:
    """The given columns of all rows."""
    columns = sorted(set(columns), key=lambda column: column.position)
    for call in _calls(blocks, rules, skip):
        codes = {column: np.empty(call.room, np.int32) for column in columns}
        numbers = {column: np.empty(call.room) for column in columns if column.numeric}
        wanted = [
            (
                column.position,
                column.pool.handle,
                pointer(codes[column]),
                pointer(numbers[column]) if column.numeric else ffi.NULL,
                column.own_below,
            )
            for column in columns
        ]
        if lib.iqr_scan(*call.arguments, ffi.new("iqr_column[]", wanted), len(wanted), call.rows):
            raise MemoryError
        if call.rows.count:
            yield call.block(codes, numbers)


def scan_matrix(
    blocks: Iterable[bytes], rules: Rules, names: Column, values: Column, skip: int = 0
) -> Iterator[MatrixCells]:
    """The column of names, at -1 if there is none, and all cells from `values` rightwards."""
    for call in _calls(blocks, rules, skip):
        named = np.empty(call.room, np.int32)
        rows, indices, codes = np.empty((3, len(call.text) // 2), np.int32)
        numbers = np.empty(len(codes))
        left = ffi.new("iqr_column *", (names.position, names.pool.handle, pointer(named)))
        right = values.position, values.pool.handle, pointer(codes), pointer(numbers)
        cells = ffi.new("iqr_cells *", (pointer(rows), pointer(indices), right))
        if lib.iqr_scan_matrix(*call.arguments, left, cells, call.rows):
            raise MemoryError
        found = slice(cells.count)
        block = call.block({names: named}, {})
        yield MatrixCells(block, rows[found], indices[found], codes[found], numbers[found])
