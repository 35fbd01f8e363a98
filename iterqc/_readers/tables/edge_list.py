"""Reads a table with one interaction on each row."""

import math
from dataclasses import replace
from typing import Any

from iterqc._model.account import counted
from iterqc._model.errors import InputError
from iterqc._model.row_test import RowTest
from iterqc._readers import numbers
from iterqc._readers.options import NO_SCORE
from iterqc._readers.reading import Guess, Reading
from iterqc._readers.tables import headings, published
from iterqc._readers.tables.columns import column_index, make_plan
from iterqc._readers.tables.dialects import find_dialect
from iterqc._readers.tables.edge_rows import Pass
from iterqc._readers.tables.evidence import MOST_COLUMNS, Holds
from iterqc._readers.tables.layout import Layout, find_layout
from iterqc._readers.tables.plan import Plan
from iterqc._readers.tables.sample import Sample, further_rows, is_genemania_report
from iterqc._readers.tables.score_column import is_flag
from iterqc._readers.tables.splitting import few_valued
from iterqc._readers.text import Text, column_letters
from iterqc._readers.wording import listed, quoted

# A smaller share of zeros is the low end of a scale, and not a way to say "no interaction".
_MANY_ZEROS = 0.1


def survey(text: Text, sample: Sample, reading: Reading) -> tuple[Layout, Plan]:
    """Settle how to read the table."""
    options, choices = reading.options, reading.choices
    header, known = find_dialect(sample) or (None, published.konect_plan(text))
    if options.header is False and header:
        header, known = None, None
    layout = find_layout(
        sample, replace(options, header=bool(header)) if known else options, header
    )
    if not known and options.skip is None and published.starts_with_size(text, layout):
        size, *body = layout.body
        layout = replace(layout, skip=size.line, titles=[*layout.titles, size], body=body)
    if not known and layout.body and _needs_further_rows(layout, sample):
        rows = further_rows(text, sample)
        layout = replace(layout, further=[row for row in rows if len(row.cells) > 1])
    reading.header_lines = tuple(row.line for row in layout.header_rows)
    choices.update(skip=layout.skip, header=layout.header is not None)
    width = max([layout.width, *(len(row.cells) for row in layout.body)])
    names: dict[Any, str] = {
        column + 1: layout.column_name(column) for column in range(min(width, MOST_COLUMNS))
    }
    if text.sheet and not layout.header:
        names = {number: f"column {column_letters(number - 1)}" for number in names}
    reading.offers.update(columns=names, score={NO_SCORE: "none", **names}, rows=names)
    if options.rows:
        choices["rows"] = list(options.rows)
    plan = make_plan(layout, known, options)
    if not known and published.is_snap(text) and options.columns is None:
        plan = replace(plan, title="SNAP", certain=True)
    if is_genemania_report(text):
        plan = replace(plan, one_of_many=True)
    choices["columns"] = [end.column + 1 for end in plan.ends]
    choices["score"] = plan.score.column + 1 if plan.score else NO_SCORE
    reading.title = plan.title
    reading.guessed |= not plan.certain
    reading.named = plan.named
    return layout, plan


def read(text: Text, sample: Sample, reading: Reading) -> None:
    layout, plan = survey(text, sample, reading)
    plan = _settle_split(layout, plan, reading)
    builder = reading.builder
    builder.declares_nodes, builder.labels_as_ids = False, plan.labels_as_ids
    builder.notes += plan.notes
    for guess in plan.guesses:
        reading.guess(guess)
    builder.warnings += plan.warnings
    reading.node_word, reading.suggested_cutoffs = plan.node_word, plan.suggested_cutoffs
    if plan.score and layout.header:
        reading.score_name = layout.column_name(plan.score.column)
    _describe_top(text, layout, plan, reading)
    _describe_numbers(layout, plan, reading)
    Pass(text, layout, plan, reading).run()


def _settle_split(layout: Layout, plan: Plan, reading: Reading) -> Plan:
    if columns := sorted(few_valued(layout, plan)):
        reading.offers["split"] = {at + 1: reading.offers["columns"][at + 1] for at in columns}
    if reading.split is None:
        return plan
    column = column_index(layout, reading.split)
    if column in (end.column for end in plan.ends):
        name = quoted(layout.column_name(column))
        raise InputError(f"The column {name} holds partners. Split by another (--split).")
    reading.choices["split"] = column + 1
    # Numbers that name networks, such as days, were no score after all.
    if plan.score and plan.score.column == column and reading.options.score is None:
        reading.choices["score"] = NO_SCORE
        plan = replace(plan, score=None, suggested_cutoffs=())
    return replace(plan, numeric=tuple(at for at in plan.numeric if at != column))


def _needs_further_rows(layout: Layout, sample: Sample) -> bool:
    """Whether the rest of the file could show other partners or another score than its top."""
    if sample.complete or layout.width < 3 or layout.body[-1].line < sample.content[-1].line:
        return False
    if layout.width > 3 or layout.holds[2] is not Holds.FRACTIONS:
        return True
    scores = layout.column(2)
    return (
        not numbers.find_decimal(scores.some, layout.separator).sure
        or not (scores.values >= 0.1).any()
    )


def _describe_top(text: Text, layout: Layout, plan: Plan, reading: Reading) -> None:
    notes = reading.builder.notes
    if layout.titles:
        above = counted(len(layout.titles), "lines")
        example = quoted(" ".join(layout.titles[0].cells).strip())
        notes.append(f"Passed over {above} above the table, starting with {example}.")
    if len(layout.header_rows) > 1:
        places = listed(text.place(row.line) for row in layout.header_rows)
        notes.append(f"The header is on {places}.")
    elif layout.header and not plan.from_database and not headings.names_nodes(layout.headings):
        example = quoted(" ".join(layout.header.cells))
        notes.append(f"{example} ({text.place(layout.header.line)}) was taken as the header.")
    if layout.unsure:
        first = layout.body[0]
        row = f"{quoted(' '.join(first.cells))} ({text.place(first.line)})"
        warning = f"{row} was read as an interaction, but may be a header (--header)."
        ways = (False, "an interaction"), (True, "the header")
        reading.guess(Guess("header", "The first row is", ways, warning))


def _describe_numbers(layout: Layout, plan: Plan, reading: Reading) -> None:
    if not plan.score and plan.numeric and reading.options.score is None:
        names = listed(quoted(layout.column_name(column)) for column in plan.numeric)
        reading.score_hint = f"Numbers are in {names}: choose one if it is a score (--score)."
        reading.builder.notes.append(f"No column was taken as the score. {reading.score_hint}")
    if plan.score:
        column, cut = layout.column(plan.score.column), (reading.min_score or 0) > 0
    elif len(plan.numeric) == 1 and layout.width == 3 and is_flag(layout.column(plan.numeric[0])):
        column, cut = layout.column(plan.numeric[0]), False
    else:
        return
    given = list(reading.options.rows or ())
    # Whoever tests the numbers has seen to this.
    cut |= any(not math.isnan(RowTest.parse(test).number) for test in given)
    if cut or plan.from_database or not len(column.values):
        return
    if _MANY_ZEROS <= (column.values == 0).mean() < 1:
        unique = column.heading and layout.headings.count(column.heading) == 1
        test = RowTest(column.heading if unique else str(column.column + 1), "!=", "0")
        warning = (
            f"Rows with 0 in {quoted(layout.column_name(column.column))} count as interactions"
            f"{' unless a cut-off removes them' * bool(plan.score)}. To leave them out, keep the "
            f"rows with {test} (--rows)."
        )
        ways = (given or None, "are interactions"), ([*given, str(test)], "are left out")
        reading.guess(Guess("rows", "Rows of 0", ways, warning))
