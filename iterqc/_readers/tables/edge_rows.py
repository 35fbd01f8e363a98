"""One pass over all rows of an edge list, which accounts for each."""

from collections.abc import Iterator, Sequence
from itertools import chain, pairwise

import numpy as np

from iterqc._model.errors import InputError
from iterqc._model.simplify import Batch
from iterqc._readers import numbers, own_numbers
from iterqc._readers.builder import EXAMPLES
from iterqc._readers.options import SEPARATORS
from iterqc._readers.reading import Reading
from iterqc._readers.scanner import Block, Codes, Rules, scan
from iterqc._readers.spelling import clean, is_total
from iterqc._readers.tables import published
from iterqc._readers.tables.ending import Outside
from iterqc._readers.tables.evidence import Holds
from iterqc._readers.tables.fields import Doubts, Ends, Labels, Mask, Scores, find_decimal
from iterqc._readers.tables.filters import Filters
from iterqc._readers.tables.layout import Layout
from iterqc._readers.tables.plan import Field, Plan, name_in
from iterqc._readers.tables.row_tests import Tested
from iterqc._readers.tables.sample import quotes_all_text
from iterqc._readers.tables.splitting import Repeats, Splitter
from iterqc._readers.text import Text
from iterqc._readers.wording import quoted

_TOO_WIDE = "with too many cells"
_NO_PARTNER = "without a partner"
_OUTSIDE = "outside the table"


class Pass:
    def __init__(self, text: Text, layout: Layout, plan: Plan, reading: Reading) -> None:
        self.text, self.layout, self.plan, self.builder = text, layout, plan, reading.builder
        if not plan.labels and all(
            end.value is name_in and layout.column(end.column).holds is Holds.INTEGERS
            for end in plan.ends
        ):
            self.builder.own_below = own_numbers.limit_for(text.stream.path.stat().st_size)
        self.ends = Ends(plan.ends, self.builder, self._doubts(plan.ends))
        self.labels = [Labels(fields, self._doubts(fields)) for fields in plan.labels]
        self.filters, self.reading = Filters(plan, reading), reading
        split = reading.choices.get("split")
        self.parts = Splitter(layout, split - 1) if split else Repeats(layout, plan)
        self.scores, decimal = None, numbers.Decimal()
        if plan.score:
            cells = [plan.score.value(cell) for cell in layout.column(plan.score.column).counts]
            decimal = find_decimal(cells, layout.separator, reading)
            self.scores = Scores(plan.score, decimal, text)
        self.tests = [Tested(test, layout, reading) for test in reading.options.rows or ()]
        mark = next((test.decimal.mark for test in self.tests if test.decimal.sure), decimal.mark)
        self.rules = Rules(
            layout.separator,
            decimal.mark if plan.score else mark,
            multiline=layout.separator != " ",
            bare_na=quotes_all_text(text),
        )
        self.outside = Outside(layout.header, layout.body, self.rules)
        self.rows = 0
        self.troubles: dict[str, str] = {}

    def run(self) -> None:
        columns = [*self.ends.columns, *self.filters.columns, *self.parts.columns]
        columns += [column for labels in self.labels for column in labels.columns]
        columns += [self.scores.column] if self.scores else []
        columns += [test.column for test in self.tests]
        blocks = scan(self.text.blocks(), self.rules, columns, self.layout.lines_above)
        for block, following in pairwise(chain(blocks, [None])):
            assert block is not None
            outside = self.outside(block, last=not following, any_blank=self.plan.one_of_many)
            self._read(block, outside)
            if not following and self.text.unterminated and not outside[-1]:
                self._check_last_row(block)
        self.filters.finish()
        for labels in reversed(self.labels):
            self.builder.labels.update(labels.found)
        self.builder.warnings += self._warnings()
        if outside_rows := self.builder.skipped(_OUTSIDE):
            place, example = outside_rows.examples[0]
            lost = self.outside.pairs >= 3 and not self.plan.one_of_many
            (self.builder.warnings if lost else self.builder.notes).append(
                f"Left out a second table or a legend, which starts with {quoted(example)} "
                f"({place})." + " To read that instead, skip the lines above it (--skip)." * lost
            )
        self.parts.finish(self.reading)

    def _read(self, block: Block, outside: Mask) -> None:
        kept = block.widths != 0
        self._skip(block, kept, _OUTSIDE, outside)
        first, second = ends = self.ends(block)
        self._skip(block, kept, "commented out", block.widths < 0)
        self.rows += int(np.count_nonzero(kept))
        self._skip(block, kept, "of totals", self._totals(block, kept))
        self._skip(block, kept, _NO_PARTNER, (first < 0) | (second < 0))
        self._skip(block, kept, "repeating the header", self._header_again(block, first, second))
        self._skip(block, kept, _TOO_WIDE, self._shifted(block, kept))
        for reason, unwanted in self.filters.unwanted(block, kept):
            self._skip(block, kept, reason, unwanted)
        for test in self.tests:
            self._skip(block, kept, f"that fail {test.test}", test.failing(block, kept))
        if block.next_line - block.lines[0] > len(block.lines):
            row = int(np.argmax(np.diff(block.lines, append=block.next_line) > 1))
            self.troubles.setdefault(
                "quote",
                f"A quote in {self._place(block, row)} closes on a later line, so the lines "
                "between were read as one row. If they are rows of their own, remove the quote.",
            )
        if isinstance(self.parts, Splitter):
            self._skip(block, kept, self.parts.blank, self.parts.values(block) < 0)
        for labels in self.labels:
            labels.read(block, ends, kept)
        scores = self.scores.read(block, kept) if self.scores else None
        rows = slice(None) if kept.all() else kept
        batch = Batch(first[rows], second[rows], scores)
        if isinstance(self.parts, Splitter):
            self.parts.deal(self.parts.values(block)[rows], batch)
        else:
            self.parts.read(block, ends, kept)
            self.builder.edges(*batch)

    def _skip(self, block: Block, kept: Mask, reason: str, unwanted: Mask | None) -> None:
        if unwanted is None or not unwanted.any():
            return
        rows = np.flatnonzero(kept & unwanted)
        # A far stray cell comes after thousands of tabs.
        texts = ((row, block.row_text(row).strip("\t")) for row in rows[:EXAMPLES])
        examples = [(self._place(block, row), text) for row, text in texts]
        self.builder.skip(reason, examples, len(rows))
        kept[rows] = False

    def _totals(self, block: Block, kept: Mask) -> Mask | None:
        """The sums that a spreadsheet has in its last row."""
        for last in np.flatnonzero(kept)[-1:]:
            first, *others = block.row(last, self.rules).cells or [""]
            if is_total(first) and all(map(numbers.is_number, filter(None, others))):
                totals: Mask = np.arange(len(kept)) == last
                return totals
        return None

    def _header_again(self, block: Block, first: Codes, second: Codes) -> Mask | None:
        """Files that were joined end to end have several headers."""
        if not self.layout.header or self.ends.all_integers:
            return None
        names = (end.value(clean(self.layout.column_name(end.column))) for end in self.plan.ends)
        named, below = self.builder.named(), self.builder.own_below
        one, other = (own_numbers.code(name, below) or named.get(name, -2) for name in names)
        again: Mask = (first == one) & (second == other)
        return again & ~self.scores.plain(block) if self.scores and again.any() else again

    def _shifted(self, block: Block, kept: Mask) -> Mask | None:
        """Rows in which an unquoted separator may have cut a name in two."""
        wide = kept & (block.widths > self.layout.width)
        if self.layout.separator == "\t" or self.layout.width < 2 or not wide.any():
            return None
        row = int(np.argmax(wide))
        name = next(name for name, mark in SEPARATORS.items() if mark == self.layout.separator)
        self.troubles.setdefault(
            "wide",
            f"Some rows have more than {self.layout.width} cells, such as "
            f"{quoted(block.row_text(row))} ({self._place(block, row)}). A name or number with a "
            f"{name} in it must stand in quotes.",
        )
        last = self.layout.width - 1
        if self.scores and self.scores.column.position > max(e.column for e in self.plan.ends):
            # A number in its place shows that the names are whole, unless it is cut itself.
            cut = self.layout.separator == "," and self.scores.column.position == last
            whole: Mask = block.numbers[self.scores.column] % 1 == 0
            return wide & (~self.scores.plain(block) | (whole & cut))
        return wide if last in (end.column for end in self.plan.ends) else None

    def _check_last_row(self, block: Block) -> None:
        """A last line without its end may be all there is, or the place of a cut."""
        if block.widths[-1] <= 0 or len(self.layout.body) < 2:
            return
        shortest = min(len(row.cells) for row in self.layout.body[:-1])
        line = block.row_text(-1)
        cells = block.row(-1, self.rules).cells
        where = f"{quoted(line)} ({self._place(block, -1)})"
        if self.plan.full_rows and len(cells) < shortest:
            raise InputError(f"It is cut off in {where}: download or copy it again.")
        if len(cells) < shortest or self.plan.title == "STRING download":
            self.troubles["cut"] = f"The file may be cut off: it ends within {where}."

    def _warnings(self) -> Iterator[str]:
        yield from self.troubles.values()
        for test in self.tests:
            yield from test.warnings()
        yield from self.scores.warnings() if self.scores else ()
        if self.rows < (declared := published.declared_rows(self.text)):
            yield f"The file may be cut off: it declares {declared:,} edges but has {self.rows:,}."
        lonely = self.builder.skipped(_NO_PARTNER)
        if lonely and lonely.count * 5 > self.rows:
            place, example = lonely.examples[0]
            yield (
                f"{lonely.count:,} of {self.rows:,} rows have no partner, such as "
                f"{quoted(example)} ({place}). Check the separator and the columns."
            )

    def _doubts(self, fields: Sequence[Field | None]) -> Doubts:
        columns = [field.column for field in fields if field]
        words = any(self.layout.column(column).holds is Holds.TEXT for column in columns)
        cells = [cell for column in columns for cell in self.layout.values(column)]
        few_numbers = sum(map(str.isdecimal, cells)) * 4 <= len(cells)
        return Doubts(self.builder, self.text, words and few_numbers)

    def _place(self, block: Block, row: int) -> str:
        return self.text.place(int(block.lines[row]))
