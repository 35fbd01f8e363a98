"""Rows of a node and any number of partners: SIF, with a relation between, and plain lists."""

import math
import re
from collections import Counter
from collections.abc import Iterator

from iterqc._readers import numbers
from iterqc._readers.reading import Reading, is_wish
from iterqc._readers.scanner import Row, Rules, split
from iterqc._readers.spelling import clean
from iterqc._readers.tables import headings
from iterqc._readers.tables.sample import Sample
from iterqc._readers.text import Text

_RELATION = re.compile(
    r"pp|pd|pr|rc|cr|gl|pm|mp|ppi|pos|neg|[-=]+[>|]?"
    r"|(?i:.*(interact|bind|activat|inhibit|regulat|control|complex|associat|cataly|express).*)"
)


def claims(text: Text, sample: Sample) -> bool:
    """Whether the second cell of each row is a relation: a word that is never a node."""
    rows = [row for row in sample.content if len(row.cells) > 2]
    if not rows or sum(len(row.cells) == 2 for row in sample.content) * 2 > len(rows):
        return False
    relations = Counter(row.cells[1] for row in rows)
    sources = {row.cells[0] for row in rows}
    targets = {cell for row in rows for cell in row.cells[2:] if cell}
    first, later = rows[0].cells, {cell for row in rows[1:] for cell in row.cells}
    if headings.names_nodes(first) and not later & {first[0], *first[2:]}:
        return False
    if _is_table(rows, relations):
        return False
    # Numbers among names are scores, and they make it a table.
    if (
        not any(map(numbers.is_number, sources))
        and any(all(numbers.is_number(row.cell(c)) for row in rows[1:] or rows) for c in (2, 3))
    ) or sum(map(numbers.is_fraction, targets)) * 3 > len(targets):
        return False
    apart = not relations.keys() & (sources | targets)
    if _is_named(text) and (relations.keys() <= {"1", "-1"} or apart):
        return True
    if not apart or any(map(numbers.is_number, relations)):
        return False
    if sum(count for word, count in relations.items() if _is_relation(word)) > 0.7 * len(rows):
        return True
    return "" not in relations and bool(sources & targets) and len(relations) * 2 <= len(rows)


def _is_table(rows: list[Row], relations: Counter[str]) -> bool:
    """Whether there is a header, gaps, or a column of sources or methods after the partners."""
    first, *below = rows
    if 2 * sum("" in row.cells[2:] for row in rows) > len(rows):
        return True
    if len(below) < 2 or any(len(row.cells) > len(first.cells) for row in below):
        return False
    later = {cell for row in below for cell in row.cells}
    unlike = not _is_relation(first.cells[1]) or first.cells[1].lower().endswith(("tion", "type"))
    if unlike and later.isdisjoint(first.cells) and 2 * (len(relations) - 1) <= len(below):
        return True
    nodes = {row.cells[column] for row in rows for column in (0, 2)}
    last, even = {row.cells[-1] for row in rows}, len({len(row.cells) for row in rows}) == 1
    return even and len(first.cells) > 3 and not last & nodes and 3 * len(last) <= len(rows)


def _is_named(text: Text) -> bool:
    return text.stream.name.lower().endswith(".sif")


def _is_relation(word: str) -> bool:
    return _RELATION.fullmatch(word[:100]) is not None


def read(text: Text, sample: Sample, reading: Reading) -> None:
    reading.title = "SIF"
    relations = {row.cells[1] for row in sample.content if len(row.cells) > 2}
    reading.guessed |= not _is_named(text) and not all(map(_is_relation, relations))
    weighted = any(map(numbers.is_fraction, relations))
    wish = reading.options.kind
    kinds: Counter[str] = Counter()
    for row in _rows(text, sample, reading):
        partners = [name for cell in row.cells[2:] if (name := clean(cell))]
        lone = len(row.cells) == 1
        if not clean(row.cells[0]) or not (partners or lone):
            _skip("without a partner", row, max(len(partners), 1), text, reading)
            continue
        # GRNsight and others write a weight in place of the relation.
        weight = numbers.parse(row.cell(1), numbers.Decimal()) if weighted else math.nan
        kinds.update([] if weighted else [row.cell(1)] * len(partners))
        if partners and wish is not None and not is_wish(wish, row.cells[1]):
            _skip("of another kind", row, len(partners), text, reading)
        else:
            _add(row.cells[0], partners, reading, weight)
    reading.offer_filter("kind", kinds, {})


def read_adjacency(text: Text, sample: Sample, reading: Reading) -> None:
    reading.title = "Adjacency list"
    for row in _rows(text, sample, reading):
        first, *partners = [name for cell in row.cells if (name := clean(cell))] or [""]
        if first:
            _add(first.removesuffix(":"), partners, reading)


def _rows(text: Text, sample: Sample, reading: Reading) -> Iterator[Row]:
    reading.builder.unit = "pairs"
    reading.choices["skip"] = skip = reading.options.skip or 0
    separator = sample.separator
    if separator == " " and not reading.options.separator:
        # Cytoscape's rule: one tab anywhere makes tabs the separator, and spaces part of names.
        tabbed = any(b"\t" in chunk for chunk in text.chunks(text.progress.silent()))
        spaced = any(len(line.split()) > 2 and "\t" not in line for line in text.head.lines)
        separator = "\t" if tabbed and not spaced else " "
    return split(text.blocks(), Rules(separator, multiline=False), skip)


def _skip(reason: str, row: Row, count: int, text: Text, reading: Reading) -> None:
    reading.builder.skip(reason, [(text.place(row.line), " ".join(row.cells))], count)


def _add(name: str, partners: list[str], reading: Reading, weight: float = math.nan) -> None:
    builder = reading.builder
    node = builder.node(clean(name))
    for partner in partners:
        builder.edge(node, builder.node(partner), weight)
