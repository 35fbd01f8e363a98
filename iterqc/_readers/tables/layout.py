"""Where an edge list's header and rows are, and what its columns hold."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate

from iterqc._readers import numbers
from iterqc._readers.options import Options
from iterqc._readers.scanner import Row
from iterqc._readers.spelling import clean
from iterqc._readers.tables import headings
from iterqc._readers.tables.ending import ROWS_TO_JUDGE, TableEnd, runs
from iterqc._readers.tables.evidence import MOST_COLUMNS, Evidence, Holds, holdings
from iterqc._readers.tables.header import MOST_TITLES, Judge
from iterqc._readers.tables.sample import Sample, usual_width


@dataclass(frozen=True)
class Layout:
    """An edge list's sample, divided.

    Attributes:
        skip: How many lines lie above the header, or above the first row if there is none.
        titles: Those of them that are neither blank nor comments.
        header_rows: None, one or two.
        body: The rows below, without comments and without what follows the table.
        further: Rows from all over the rest of the file, if they have been fetched.
        unsure: Whether the first row could as well be a header as a pair.
    """

    separator: str
    skip: int
    titles: list[Row]
    header_rows: list[Row]
    body: list[Row]
    further: list[Row] = field(default_factory=list)
    unsure: bool = False

    @property
    def header(self) -> Row | None:
        return self.header_rows[-1] if self.header_rows else None

    @property
    def lines_above(self) -> int:
        if self.header is None:
            return self.skip
        return self.header.line + sum(cell.count("\n") for cell in self.header.cells)

    @cached_property
    def headings(self) -> list[str]:
        """The header's cells, each above its column."""
        if self.header is None:
            return []
        first, *others = (" ".join(clean(cell).split("\n")) for cell in _joined(self.header_rows))
        first = first.lstrip("#% ")
        width = usual_width(self.body)[0]
        if self.header.is_comment and not first and (self.separator == " " or len(others) == width):
            return others
        return [""] * self._has_row_names(1 + len(others)) + [first, *others]

    def _has_row_names(self, headed: int) -> bool:
        """R writes a name before each row, and no heading for those."""
        if usual_width(self.body)[0] != headed + 1:
            return False
        names, first, second = (set(self.values(column)) for column in range(3))
        if len(names) < len(self.body):
            return False
        if all(map(str.isdigit, names | first)):
            # "from to" may also stand above two columns of ids and one of scores.
            return headed > 2 or (bool(first & second) and all(map(str.isdigit, second)))
        return all(map(str.isdigit, names)) or (
            not names & first and not all(map(numbers.is_number, second))
        )

    @cached_property
    def width(self) -> int:
        if self.header:
            return len(self.headings)
        usual = usual_width(self.body)[0]
        # A score may be given on some rows only.
        longer = [row for row in self.body if len(row.cells) == usual + 1]
        scored = any(
            numbers.is_number(row.cells[-1]) for row in self.body if len(row.cells) == usual
        )
        tails = [cell for row in longer for cell in row.cells[max(usual - scored, 2) :]]
        return usual + (bool(longer) and all(map(numbers.is_number, tails)))

    @cached_property
    def columns(self) -> list[Evidence]:
        width = min(max(self.width, usual_width(self.body)[0]), MOST_COLUMNS)
        return [self._evidence(column) for column in range(width)]

    def column(self, column: int) -> Evidence:
        return self.columns[column] if column < len(self.columns) else self._evidence(column)

    def _evidence(self, column: int) -> Evidence:
        heading = self.headings[column] if column < len(self.headings) else ""
        # A heading that only numbers its column says nothing about it.
        numbered = heading.lstrip("VX") in (str(column - 1), str(column), str(column + 1))
        return Evidence(self.body + self.further, column, "" if numbered else heading)

    @property
    def holds(self) -> list[Holds]:
        return [column.holds for column in self.columns]

    def values(self, column: int) -> list[str]:
        return [cell for row in self.body if (cell := row.cell(column))]

    def column_name(self, column: int) -> str:
        named = column < len(self.headings) and self.headings[column]
        return named or f"column {column + 1}"


def _joined(rows: list[Row]) -> list[str]:
    """One heading for each column. An upper cell spans the empty ones to its right."""
    if len(rows) == 1:
        return rows[0].cells
    width = max(len(row.cells) for row in rows)
    upper, lower = ([row.cell(column) for column in range(width)] for row in rows)
    spanning: Iterator[str] = accumulate(upper, lambda left, cell: cell or left)
    return [
        " ".join(dict.fromkeys(filter(None, (above if below else own, below))))
        for own, above, below in zip(upper, spanning, lower, strict=True)
    ]


def find_layout(sample: Sample, options: Options, known_header: Row | None) -> Layout:
    content = _without_what_follows(sample, known_header)
    if not content:
        return Layout(sample.separator, len(sample.rows), [], [], [])
    judge = Judge(content, sample.separator)
    header = known_header
    if options.header is False:
        header = None
    elif options.header and options.skip is not None:
        header = header or sample.rows[0]
    elif not header:
        comments = [row for row in sample.rows if row.line < content[0].line]
        most = MOST_TITLES if options.skip is None else 1
        header = judge.find_header(comments[-1] if comments else None, most)
        header = header or (content[0] if options.header else None)
    header_rows = [] if not header else [header] if known_header else judge.with_neighbour(header)
    titles = judge.title_rows() if not header and options.skip is None else 0
    start = header_rows[0] if header_rows else content[titles]
    body = (
        [row for row in content if row.line > header_rows[-1].line] if header else content[titles:]
    )
    wordy = not any(numbers.is_number(cell) for cell in start.cells)
    unsure = options.header is None and not header and wordy and len(body) > 5
    return Layout(
        sample.separator,
        start.line - 1,
        [row for row in content if row.line < start.line],
        header_rows,
        body,
        unsure=unsure and judge.is_apart(start) and _has_headings_spelling(start),
    )


def _has_headings_spelling(row: Row) -> bool:
    return not any(character.isdigit() for cell in row.cells for character in cell[:-1])


def _without_what_follows(sample: Sample, known_header: Row | None) -> list[Row]:
    """The rows that are no comments, but for the legends and other tables below the table."""
    parts = runs(sample.content, {row.line for row in sample.rows if row.is_comment})
    if len(parts) == 1 or sample.is_double_spaced:
        return sample.content

    def header_in(rows: list[Row]) -> Row | None:
        named = (r for r in rows[:-1][:4] if r is known_header or headings.names_nodes(r.cells))
        return next(named, None)

    headed = any(map(header_in, parts))

    def is_table(rows: list[Row]) -> bool:
        """Whether these are more than a title, or a list of settings above the table."""
        width, alike = usual_width(rows)
        if header_in(rows) or alike < 3 or alike > MOST_TITLES:
            return bool(header_in(rows)) or alike > MOST_TITLES
        names = [row.cell(column) for row in rows for column in (0, 1) if row.cell(column)]
        linked = len({*names}) < 0.8 * len(names)
        numeric = any(held.value >= Holds.INTEGERS.value for held in holdings(rows, width))
        widest = width >= max(usual_width(part)[0] for part in parts)
        return linked or (numeric and width > 2) or (widest and not headed)

    at = next((at for at, rows in enumerate(parts) if is_table(rows)), None)
    if at is None:
        return sample.content
    header = header_in(parts[at])
    body = [row for row in parts[at] if row.line > (header or parts[at][0]).line]
    ending = TableEnd(header or parts[at][0], body)
    below = [rows for rows in parts[at + 1 :] if not ending.is_outside(rows[:ROWS_TO_JUDGE])]
    return [row for rows in parts[: at + 1] + below for row in rows]
