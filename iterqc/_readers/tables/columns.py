"""Works out the columns of an edge list that no known program wrote, and applies the user's."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from iterqc._model.errors import InputError
from iterqc._readers.options import NO_SCORE, Options
from iterqc._readers.reading import Guess
from iterqc._readers.tables import headings, partners, python_marks, score_column
from iterqc._readers.tables.evidence import Evidence, Holds
from iterqc._readers.tables.joined_pairs import split_ends
from iterqc._readers.tables.layout import Layout
from iterqc._readers.tables.plan import Field, Plan, both, name_in
from iterqc._readers.tables.sample import usual_width
from iterqc._readers.tables.symbols import find_labels
from iterqc._readers.wording import listed, quoted

_IF_IT_IS = "If it does list pairs, choose the two columns that hold the partners (--columns)."
_GENE_LIST = (
    "This is not a network, but a list of names: a network has two partners on each row. Open a "
    "network, such as your organism's from STRING, and add this to it as your genes (--genes)."
)
_VALUES = (
    "This is not a network, but seems to be a table of names and their values. If it is your "
    "experiment, open a network and add this to it as your genes (--genes)."
)
_TUPLE = re.compile(r"[(\[][^(),\[\]]+(,[^(),\[\]]+){1,2}[)\]],?")


def make_plan(layout: Layout, known: Plan | None, options: Options) -> Plan:
    plan = known
    if options.columns is not None:
        first, second = (column_index(layout, column) for column in options.columns)
        if not known or (first, second) != tuple(end.column for end in known.ends):
            if first != second:
                plan = _other_ends(layout, known, first, second)
            elif not (plan := _in_one_column(layout, [layout.column(first)])):
                raise InputError("The two partners must be in different columns.")
    plan = plan or _guess(layout)
    if options.score == NO_SCORE:
        return replace(plan, score=None, suggested_cutoffs=())
    if options.score is not None:
        score = column_index(layout, options.score)
        if not plan.score or plan.score.column != score:
            return replace(plan, score=Field(score), suggested_cutoffs=())
    return plan


def column_index(layout: Layout, column: str | int) -> int:
    """A column by its heading, or by its number from 1."""
    split_header = [row.cells for row in layout.header_rows if len(layout.header_rows) > 1]
    if isinstance(column, str):
        for cells in (layout.headings, *split_header):
            if column and column in cells:
                return cells.index(column)
            if (key := headings.key(column)) and key in (keys := [*map(headings.key, cells)]):
                return keys.index(key)
    width = max([layout.width, *(len(row.cells) for row in layout.body)])
    if re.fullmatch(r"[0-9]{1,9}", str(column)) and 1 <= int(column) <= width:
        return int(column) - 1
    there = listed(map(quoted, layout.headings), 15) if layout.headings else f"1 to {width}"
    raise InputError(f"It has no column {quoted(str(column))}. Its columns are {there}.")


def _other_ends(layout: Layout, known: Plan | None, first: int, second: int) -> Plan:
    if not known:
        return _around(layout, first, second, certain=True)
    value = known.ends[0].value if known.ends[0].value is known.ends[1].value else Field(0).value
    return replace(known, ends=both(first, second, value), labels=())


def _guess(layout: Layout) -> Plan:
    if not layout.body:
        raise InputError(f"It holds no interactions{', only a header' * bool(layout.header)}.")
    told = [pair for pair in headings.pairs(layout.headings) if pair.telling]
    candidates = _candidates(layout, told)
    if len(candidates) > 1 and any({*pair[:2]} <= candidates.keys() for pair in told):
        return _weighed(layout, list(candidates.values()))
    if joined := _in_one_column(layout, candidates.values()):
        columns = list(candidates.values())
        apart = partners.weigh(columns, layout.headings)[0] if len(columns) > 1 else None
        if not apart or not apart.is_sound(joined.ends[0].column):
            return joined
    if usual_width(layout.body)[1] * 4 < len(layout.body) and not _is_ragged(layout):
        raise InputError(_GENE_LIST)
    if _is_ragged(layout):
        raise InputError(
            "This is not a network, but seems to be a list of groups: its rows hold any number of "
            "names. If each row is a node and its partners, choose the format adjacency-list "
            f"(--format). {_IF_IT_IS}"
        )
    if len(layout.body) == 1 and not layout.header and layout.holds.count(Holds.TEXT) > 3:
        raise InputError(_GENE_LIST)
    if layout.holds.count(Holds.TEXT) > 1 and len(candidates) > 1:
        plan = replace(_weighed(layout, list(candidates.values())), certain=False)
    else:
        plan = _around(layout, *_numbered_ends(layout), certain=False)
    if all(_TUPLE.fullmatch(",".join(row.cells[:4])) for row in layout.body):
        plan = replace(plan, ends=both(0, 1, _in_tuple))
        return replace(plan, score=Field(2, _in_tuple) if layout.width > 2 else None)
    return replace(plan, warnings=tuple(_doubts(layout, plan)))


def _in_one_column(layout: Layout, columns: Iterable[Evidence]) -> Plan | None:
    if not (ends := split_ends(columns)):
        return None
    column = ends[0].column
    note = f"Both partners were taken from each cell of {quoted(layout.column_name(column))}."
    plan = _around(layout, column, column, certain=False)
    return replace(plan, ends=ends, labels=(), notes=(note,))


def _candidates(layout: Layout, told: list[headings.Pair]) -> dict[int, Evidence]:
    """The columns that could hold names."""
    named = {column for pair in told for column in pair[:2]}
    # Under "from" and "to" stand partners, even such as 1.5.
    plain = {column for pair in told if not pair.stem for column in pair[:2]}
    return {
        column.column: column
        for column in layout.columns
        if column.column in plain
        or (column.holds is Holds.NOTHING and column.column in named)
        or (
            column.holds in (Holds.TEXT, Holds.INTEGERS)
            and not _is_row_number(layout, column.column)
        )
    }


def _weighed(layout: Layout, candidates: list[Evidence]) -> Plan:
    best, rival = partners.weigh(candidates, layout.headings)
    if not best.named and layout.header and _is_name_and_number(best.first, best.second):
        raise InputError(f"{_VALUES} {_IF_IT_IS}")
    plan = _around(layout, *best.columns, certain=best.named and not rival)
    plan = replace(plan, named=best.named)
    if not rival:
        return plan

    def both_names(pairing: partners.Pairing) -> str:
        if not layout.header:
            return "columns {} and {}".format(*(column + 1 for column in pairing.columns))
        return " and ".join(quoted(layout.column_name(column)) for column in pairing.columns)

    taken, other = both_names(best), both_names(rival)
    if best.shares_names and not rival.shares_names:
        reason = f"since {other} share no name"
    elif rival.shares_names and not best.shares_names:
        reason = f"though they share no name, and {other} do"
    else:
        reason = f"but {other} are about as likely"
    ways = tuple(([c + 1 for c in each.columns], both_names(each)) for each in (best, rival))
    warning = f"The partners were taken from {taken}, {reason}. Check the columns (--columns)."
    return replace(plan, guesses=(Guess("columns", "Partners", ways, warning),))


def _is_name_and_number(*columns: Evidence) -> bool:
    """Each name once, beside a number that is none of the names, is a table of counts."""
    names, counts = sorted(columns, key=lambda column: column.holds.value)
    once = len(names.counts) == names.counts.total() > 2
    mixed = (names.holds, counts.holds) == (Holds.TEXT, Holds.INTEGERS)
    return mixed and once and 2 * len(names.names & counts.names) < len(counts.names)


def _in_tuple(cell: str) -> str:
    return name_in(cell.strip(",").strip("()[]").strip("'\""))


def _doubts(layout: Layout, plan: Plan) -> Iterator[str]:
    ends = [end.column for end in plan.ends]
    for column in set(range(len(layout.holds))) - set(ends):
        terms = [cell for cell in layout.values(column) if re.fullmatch(r"GO:[0-9]{7}", cell)]
        if len(terms) * 2 > len(layout.body):
            yield f"Column {column + 1} holds GO terms, so this may be annotations, not a network."
    if layout.header:
        return
    names = {name for column in ends for name in layout.values(column)}
    for column in range(max(ends) + 1, len(layout.holds)):
        values = set(layout.values(column))
        if layout.holds[column] is Holds.TEXT and len(values & names) * 2 >= len(values) > 1:
            yield (
                f"Column {column + 1} holds names too, and was not read. If each row is a node "
                "and all its partners, choose the format adjacency-list (--format)."
            )
            break
    if layout.separator == "," and plan.score and plan.score.column == layout.width - 2:
        whole, rest = (layout.values(plan.score.column + step) for step in (0, 1))
        if set(whole) <= {"0", "-0", "1"} and all(map(str.isdigit, rest)) and "0" in whole:
            yield (
                "The last two columns may be one score with a decimal comma, which cannot be told "
                "from the separator. If so, save the file with tabs or semicolons."
            )


def _is_ragged(layout: Layout) -> bool:
    """Whether rows run on with more names, which no table of pairs does."""
    if layout.header and all(len(row.cells) <= layout.width + 1 for row in layout.body):
        return False
    rows = [row for row in layout.body if len(row.cells) > 1]
    widths = {len(row.cells) for row in rows}
    if len(widths) < 3 or usual_width(rows)[1] > 0.8 * len(rows):
        return False
    return layout.separator == " " or not any("" in row.cells for row in rows)


def _numbered_ends(layout: Layout) -> tuple[int, int]:
    """The partners in a table with at most one column of text."""
    usable = [c for c in range(min(len(layout.holds), 30)) if not _is_row_number(layout, c)]
    text = [c for c in usable if layout.holds[c] is Holds.TEXT]
    whole = [c for c in usable if layout.holds[c] is Holds.INTEGERS]
    distinct = {c: set(layout.values(c)) for c in text + whole}
    if len(whole) >= 2 and (not text or whole[1] == 1 or distinct[whole[0]] & distinct[whole[1]]):
        if not text or text[0] > 0 or len(distinct[text[0]]) < len(layout.body):
            return whole[0], whole[1]
    elif text and whole and {text[0], whole[0]} == set(usable[:2]):
        # Each name once, beside a number, is a table of counts.
        repeated = len(distinct[text[0]]) < len(layout.values(text[0]))
        if (
            repeated
            or (len(layout.body) < 3 and not layout.header)
            or distinct[text[0]] & distinct[whole[0]]
        ):
            return usable[0], usable[1]
    if len(layout.holds) >= 3 and not text:
        raise InputError(
            "This is not a network, but a table of numbers that is not square. " + _IF_IT_IS
        )
    raise InputError(
        f"{_VALUES} "
        + (
            "If it is a matrix with different nodes in its rows and columns, choose the format "
            "matrix (--format)."
            if len(layout.holds) > 3
            else _IF_IT_IS
        )
    )


def _is_row_number(layout: Layout, column: int) -> bool:
    if column or len(layout.holds) < 3 or not layout.header:
        return False
    if headings.key(layout.headings[0]) not in ("", "id", "index", "no", "unnamed0", "x", "edge"):
        return False
    return layout.holds[0] is Holds.INTEGERS and len(set(layout.values(0))) == len(layout.body)


def _around(layout: Layout, first: int, second: int, *, certain: bool) -> Plan:
    """The plan with these columns as the partners."""
    ends = layout.column(first), layout.column(second)
    columns = [c for c in layout.columns if c in ends or not _is_row_number(layout, c.column)]
    score = score_column.choose(columns, *ends)
    kinds = [c.column for c in columns if c not in ends and headings.is_kind(c.heading)]
    labels = find_labels(columns, *ends)
    value, notes = python_marks.name_reader(*ends)
    return Plan(
        title="Edge list",
        ends=both(first, second, value),
        labels=(labels,) if any(labels) else (),
        score=None if score.column is None else Field(score.column),
        numeric=tuple(column.column for column in score.numeric),
        kind=Field(kinds[0]) if kinds else None,
        certain=certain and score.certain,
        named=certain,
        from_database=False,
        notes=notes,
    )
