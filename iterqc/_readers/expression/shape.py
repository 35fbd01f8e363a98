"""Finds the headings, the names and the numbers in the first rows of an expression table."""

import re
from collections import Counter
from dataclasses import dataclass, replace

from iterqc._model.errors import InputError
from iterqc._readers import numbers
from iterqc._readers.expression import headings
from iterqc._readers.genes.grid import heads_genes, is_name, share
from iterqc._readers.options import Options
from iterqc._readers.scanner import Row
from iterqc._readers.spelling import clean
from iterqc._readers.tables.columns import column_index
from iterqc._readers.tables.layout import Layout
from iterqc._readers.tables.sample import Sample, take_sample
from iterqc._readers.text import Text

FEWEST_SAMPLES = 3
_CELLS_JUDGED = 40_000
_NAMES_WITHIN = 30
_NEGATIVE = re.compile(r"\(([0-9.,][0-9.,eE+-]*)\)|([0-9.,][0-9.,eE+-]*)-")
_GEO = re.compile(r'"?!Series_')
# The version, and the numbers of genes, of samples, and of the columns and rows that describe them.
_GCT = re.compile(r"#1\.[23]\s+[0-9]+\t[0-9]+(\t[0-9]+\t(?P<described>[0-9]{1,9}))?")
_NOT_ONE = (
    "It is not an expression table: that has the names of genes, and beside them numbers from at "
    f"least {FEWEST_SAMPLES} samples."
)


@dataclass(frozen=True)
class ExpressionShape:
    """Rows and columns are those of the file, whichever holds the genes.

    Attributes:
        layout: Its header has a cell for each column.
        numeric: The columns of numbers, without that of the names.
        names: The column that names the rows, if any.
        labels: A column of gene symbols beside it, if any.
    """

    layout: Layout
    numeric: list[int]
    names: int | None
    labels: int | None

    def heading(self, column: int | None) -> str:
        known = self.layout.headings
        return known[column] if column is not None and column < len(known) else ""

    @property
    def may_be_samples(self) -> list[int]:
        return [at for at in self.numeric if not headings.describes_genes(self.heading(at))]


def has_preamble(text: Text) -> bool:
    """Whether it is a GCT file or GEO's series matrix, which hold nothing but expression."""
    return bool(_GCT.match(text.opening) or _GEO.match(text.opening))


def table_sample(text: Text, options: Options) -> Sample:
    """The first rows, without such a preamble."""
    if options.skip is None and _GEO.match(text.opening):
        lines = enumerate(text.lines(text.progress.silent()), 1)
        begin = (at for at, line in lines if line.startswith("!series_matrix_table_begin"))
        options = replace(options, skip=next(begin, None))
    if not (size := _GCT.match(text.opening)):
        return take_sample(text, options)
    sample = take_sample(text, replace(options, skip=options.skip or 2))
    described = range(4, 4 + int(size["described"] or 0))
    return replace(sample, rows=[row for row in sample.rows if row.line not in described])


def find_shape(sample: Sample, options: Options) -> ExpressionShape:
    layout = _find_layout(sample, options)
    width = layout.width if layout.header else max(len(row.cells) for row in layout.body)
    rows = layout.body[: max(8, _CELLS_JUDGED // width)]
    numeric = [at for at in range(width) if _holds_numbers([row.cell(at) for row in rows])]
    shape = ExpressionShape(layout, numeric, None, None)
    names = _given_names(layout, options.name_column, width)
    names = _find_names(shape, width) if names is None else names
    texts = [at for at in range(min(width, _NAMES_WITHIN)) if at not in numeric and at != names]
    labels = next((at for at in texts if _holds_symbols(shape, at)), None)
    if names is not None and headings.heads_symbols(shape.heading(names)):
        labels = (
            labels if labels is not None and "symbol" in shape.heading(labels).lower() else None
        )
    numeric = [at for at in numeric if at != names]
    if len(numeric) < 2:
        raise InputError(_NOT_ONE)
    return ExpressionShape(layout, numeric, names, labels)


def could_be_correlated(text: Text, options: Options) -> ExpressionShape | None:
    try:
        shape = find_shape(table_sample(text, options), options)
    except InputError:
        return None
    named = shape.names is not None or shape.layout.header is not None
    full = sum(_count_numbers(row) >= FEWEST_SAMPLES for row in shape.layout.body[:100])
    enough = len(shape.may_be_samples) >= FEWEST_SAMPLES and full > 1
    return shape if named and enough else None


def _holds_numbers(cells: list[str]) -> bool:
    """An empty column may have its values further down."""
    filled = [cell for cell in cells if not numbers.is_missing(cell)]
    return 2 * sum(map(_is_measured, filled)) >= len(filled)


def with_sign_first(cell: str) -> str:
    """Spreadsheets can show −0.5 as (0.5), and some programs write 0.5-."""
    negative = cell.endswith((")", "-")) and _NEGATIVE.fullmatch(cell)
    return f"-{negative[1] or negative[2]}" if negative else cell


def _is_measured(cell: str) -> bool:
    """A sample in which most genes are below a limit, such as <0.01, is still a sample."""
    return numbers.is_number(with_sign_first(cell).lstrip("<>≤≥"))


def _count_numbers(row: Row) -> int:
    return sum(map(_is_measured, row.cells[:200]))


def _find_layout(sample: Sample, options: Options) -> Layout:
    rows = sample.rows
    content = [row for row in rows if not row.is_comment]
    counts = sorted(map(_count_numbers, content[:60]))
    if not counts or counts[-1] < 2:
        raise InputError(_NOT_ONE)
    # Headings and titles hold a few numbers at most, unless they are times or doses.
    enough = max(2, counts[len(counts) // 2] // 2)
    first = next(row for row in content if _count_numbers(row) >= enough)
    widths = Counter(len(row.cells) for row in content if row.line >= first.line)
    width = max(at for at, count in widths.items() if 3 * count >= max(widths.values()))
    above = [row for row in rows if row.line < first.line and 2 * len(row.cells) > width]
    header = None
    if options.header is not False:
        plain = [row for row in above if not row.is_comment and len(row.cells) >= width - 1]
        plain = plain or [row for row in above[-1:] if abs(len(row.cells) - width) < 2]
        # Rows of groups above or below the names of the samples repeat themselves.
        header = max(plain, key=lambda row: len({*row.cells} - {""}), default=None)
        told = options.header or _numbers_are_headings(first, content, width)
        if (told and not header) or (header and not header.cell(0) and _is_corner(first.cell(0))):
            header = first
    body = [row for row in content if row.line > header.line] if header else content
    body = body if header else [row for row in body if row.line >= first.line]
    if not body:
        raise InputError(_NOT_ONE)
    skip = (header or first).line - 1
    titles = [row for row in content if row.line <= skip]
    # R writes no heading above the names of the rows.
    if header and len(header.cells) == width - 1 and header.cell(0):
        header = Row(header.line, ["", *header.cells])
    return Layout(sample.separator, skip, titles, [header] if header else [], body)


def _is_corner(cell: str) -> bool:
    known = heads_genes(cell) or headings.heads_samples(cell) or headings.describes_samples(cell)
    return known and not any(map(str.isdigit, cell))


def _numbers_are_headings(first: Row, content: list[Row], width: int) -> bool:
    """Such as the hours of a time course, or samples that are numbered."""
    if not first.cell(0) or _is_corner(first.cell(0)):
        return True
    if numbers.is_number(first.cell(0)) and not numbers.is_number(content[-1].cell(0)):
        return len(first.cells) == width - 1
    counted = [int(cell) for cell in first.cells[1:] if numbers.is_count(cell)]
    return len(counted) == width - 1 >= 6 and counted == sorted(set(counted))


def _given_names(layout: Layout, column: str | int | None, width: int) -> int | None:
    if column is None:
        return None
    # Samples may be headed 1, 2 and 3, but the names never are.
    if numbers.is_count(str(column)) and 1 <= int(column) <= width:
        return int(column) - 1
    return column_index(layout, column)


def _find_names(shape: ExpressionShape, width: int) -> int | None:
    """The first column of distinct names, or else one of distinct whole numbers."""
    rows = [row for row in shape.layout.body[:300] if _count_numbers(row) > 1]
    merits = {}
    for at in (*range(min(width, _NAMES_WITHIN)), width - 1):
        cells = [clean(row.cell(at)) for row in rows]
        filled = [cell for cell in cells if not numbers.is_missing(cell)]
        if not filled or 2 * len(filled) < len(cells):
            continue
        distinct, heading = len(set(filled)) / len(filled), shape.heading(at)
        if at not in shape.numeric and not headings.describes_genes(heading):
            named = share(filled, is_name) > 0.5 or heads_genes(heading) or at == 0
            merits[at] = (4 if named else 2) if distinct > 0.5 else int(at == 0)
        elif at not in shape.numeric:
            merits[at] = 4 * (heads_genes(heading) and distinct > 0.5)
        elif share(filled, numbers.is_count) > 0.5 and distinct > 0.9:
            counting = filled == [str(n + (filled[0] == "1")) for n in range(len(filled))]
            headed = heads_genes(heading) or headings.heads_samples(heading)
            first = at == 0 and not heading
            merits[at] = 4 if headed and not counting else int(headed or first)
    return max((at for at in merits if merits[at]), key=merits.__getitem__, default=None)


def _holds_symbols(shape: ExpressionShape, column: int) -> bool:
    """GTEx has them under GCT's "Description"."""
    heading = shape.heading(column)
    cells = [row.cell(column) for row in shape.layout.body[:300]]
    headed = headings.heads_symbols(heading) or heading.lower() in ("description", "name")
    return headed and share(cells, is_name) > 0.8 and len(set(cells)) > len(cells) // 4
