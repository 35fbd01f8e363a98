"""Tables as CSV, as Excel workbooks and for the clipboard. A name always stays text."""

import codecs
import csv
import html
import io
import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import islice
from pathlib import Path
from threading import Event

import numpy as np

from iterqc._charts.heat import cell_colour
from iterqc._model.atomic import PathLike, atomic_write
from iterqc._model.errors import InputError
from iterqc._model.progress import Progress
from iterqc._model.table import Cell, Table

_SHEET_ROWS = 1_048_576
_CELL_CHARACTERS = 32_767

_FORMULA = re.compile(r"\s*[=+\-@]")
_PLAIN_INTEGER = re.compile(r"0|-?[1-9]\d{0,10}")
_MONTH = (
    "jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?"
    "|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?"
)
_DATE_OR_NUMBER = re.compile(
    rf"({_MONTH})[-/., ]*\d[-/,\d ]*|\d+[-/. ]*({_MONTH})[-/\d ]*"
    r"|[.$(]?\d[-/:.,\d ]*(e[-+]?\d+|[%)]|[ap]m)?|true|false",
    re.IGNORECASE,
)


def write_tables(path: PathLike, tables: Sequence[Table], stop: Event | None = None) -> None:
    """Write a workbook with one sheet for each table if the name ends in .xlsx.

    Any other name gets the first table alone: tab-separated for .tsv and .txt, otherwise CSV.
    """
    if Path(path).suffix.lower() == ".xlsx":
        content = _workbook(tables, stop)
        with atomic_write(path) as file:
            file.write(content)
    else:
        with row_writer(path) as write:
            write(_rows(tables[0], stop))


@contextmanager
def row_writer(path: PathLike) -> Iterator[Callable[[Iterable[Sequence[Cell]]], None]]:
    """Gives a function that adds plain rows to a text file, as for `write_tables`."""
    tabbed = Path(path).suffix.lower() in (".tsv", ".txt")
    with atomic_write(path) as file:

        def write(rows: Iterable[Sequence[Cell]]) -> None:
            left = iter(rows)
            while some := list(islice(left, 1000)):
                file.write((_tabbed if tabbed else _csv)(some).encode())

        # Without the byte-order mark Excel reads the file in the local code page.
        file.write(b"" if tabbed else codecs.BOM_UTF8)
        yield write


def clipboard_text(table: Table, *, header: bool = True) -> str:
    """Tab-separated lines. Names are exact, for pasting into web tools, unless they would run."""
    return _tabbed(_rows(table, header=header))


def _tabbed(rows: Iterable[Sequence[Cell]]) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(
        [_disarmed(cell) if isinstance(cell, str) else _spelled(cell) for cell in row]
        for row in rows
    )
    return text.getvalue()


def clipboard_html(table: Table, *, header: bool = True) -> str:
    """The flavour that spreadsheets prefer when pasting, with names marked as text."""
    lines = (
        "".join(
            f"<td style='mso-number-format:\"\\@\"' sdnum='0;0;@'>{html.escape(_disarmed(cell))}"
            if isinstance(cell, str)
            else f"<td>{_spelled(cell)}"
            for cell in row
        )
        for row in _rows(table, header=header)
    )
    return f"<meta charset='utf-8'><table>{''.join(f'<tr>{line}' for line in lines)}</table>"


def _rows(table: Table, stop: Event | None = None, *, header: bool = True) -> Iterator[list[Cell]]:
    if header:
        yield list(table.columns)
    for row in table.rows:
        Progress(stop=stop).tick()
        yield [_plain(cell) for cell in row]


def _plain(value: Cell | np.generic) -> Cell:
    cell: Cell = value.item() if isinstance(value, np.generic) else value
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float) and not math.isfinite(cell):
        return None if math.isnan(cell) else str(cell)
    return cell


def _spelled(number: Cell) -> str:
    return "" if number is None else str(number).removesuffix(".0")


def _disarmed(text: str) -> str:
    runs = _FORMULA.match(text) and not _PLAIN_INTEGER.fullmatch(text)
    return f"'{text}" if runs else text


def _csv_field(cell: Cell) -> str:
    if not isinstance(cell, str):
        return _spelled(cell)
    text = _disarmed(cell)
    # Quotes do not stop Excel from making SEPT2 a date and 007 a 7. A leading tab does, does
    # not show, and is trimmed by most other readers.
    if _DATE_OR_NUMBER.fullmatch(text) and not _PLAIN_INTEGER.fullmatch(text):
        text = f"\t{text}"
    # Always quoted: where the list separator is ";", a bare one would start a new cell.
    return '"' + text.replace('"', '""') + '"'


def _csv(rows: Iterable[Sequence[Cell]]) -> str:
    return "".join(",".join(map(_csv_field, row)) + "\r\n" for row in rows)


def _sheet_names(titles: Iterable[str]) -> Iterator[str]:
    taken = {"history"}  # Reserved by Excel.
    for title in titles:
        plain = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", "", title)
        # "Module 75 of 293T" must not become "Module 75 of 293".
        plain = plain if len(plain) <= 27 else re.sub(r"( of)? \S*$", "", plain[:28])
        name = stem = plain[:27].strip() or "Table"
        copy = 1
        while name.lower() in taken:
            copy += 1
            name = f"{stem} {copy}"
        taken.add(name.lower())
        yield name


def _workbook(tables: Sequence[Table], stop: Event | None) -> bytes:
    import xlsxwriter  # Slow to import, and seldom needed.

    content = io.BytesIO()
    book = xlsxwriter.Workbook(content, {"in_memory": True})
    heading = book.add_format({"bold": True, "bottom": 1, "num_format": "@"})
    text = book.add_format({"num_format": "@"})
    tinted = cache(lambda colour: book.add_format({"num_format": "@", "bg_color": colour}))
    for table, name in zip(tables, _sheet_names(table.title for table in tables), strict=True):
        if len(table.rows) >= _SHEET_ROWS:
            raise InputError(
                f"“{table.title}” has {len(table.rows):,} rows, more than an Excel sheet holds. "
                "Save it as CSV."
            )
        sheet = book.add_worksheet(name)
        widths = [0] * len(table.columns)
        for y, row in enumerate(_rows(table, stop)):
            for x, cell in enumerate(row):
                if isinstance(cell, str):
                    shown = cell if len(cell) <= _CELL_CHARACTERS else cell[:32_766] + "…"
                    style = text if y else heading
                    if y and (colour := cell_colour(table, y - 1, x)):
                        style = tinted(colour)
                    if shown.startswith("<r>") and shown.endswith("</r>"):
                        # XlsxWriter would take this for rich-text markup of its own.
                        sheet.write_rich_string(y, x, shown[0], shown[1], shown[2:], style)
                    else:
                        sheet.write_string(y, x, shown, style)
                elif cell is not None:
                    sheet.write_number(y, x, cell)
                widths[x] = max(widths[x], len(cell) if isinstance(cell, str) else 8)
        for x, width in enumerate(widths):
            sheet.set_column(x, x, min(width + 4, 60))
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)
    book.close()
    return content.getvalue()
