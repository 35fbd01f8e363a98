"""The bounds of several runs, one over the other."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from iterqc._charts.axis import Axis
from iterqc._charts.chart import Chart, Line, Mark, Symbols
from iterqc._charts.shapes import Key
from iterqc._model.subproblems import RootState, SubproblemMap
from iterqc._model.table import Cell, Table
from iterqc._model.trace import BOUNDS, RULES, Trace
from iterqc._model.wording import shortened
from iterqc._replay.bounds_chart import bound_curves, size_axis, spell_seconds
from iterqc._replay.sentences import bounds, duration
from iterqc._replay.series import series

FULL = "all rules"

_screenings: WeakKeyDictionary[SubproblemMap, dict[str, int]] = WeakKeyDictionary()


class Entry(NamedTuple):
    name: str
    colour: str
    trace: Trace
    seconds: float
    """So far, if it is still running."""


def compare_table(entries: Sequence[Entry]) -> Table:
    rows = [
        [
            name,
            last.lower == last.upper if trace.finished else None,
            *(last.lower, last.upper, len(trace.steps) - 1),
            *(int(series(trace)["branches"].sum()), round(seconds * 1000, 2)),
        ]
        for name, _, trace, seconds in entries
        for last in trace.steps[-1:]
    ]
    headings = ("Algorithm", "Proven", "Found", "At most", "Steps", "Branches", "Time, ms")
    return Table("Algorithms", headings, rows)


def rules_table(entries: Sequence[Entry]) -> Table:
    """The run with all rules beside the one without some. A rule that is off has empty cells."""
    ends = ["" if entry.name == FULL else " without" for entry in entries]
    headings = ["What", *(name + end for name in ("Count", "Work") for end in ends)]
    if not entries:
        return Table("Rules", headings, [])
    traces = [entry.trace for entry in entries]
    prunes, work = zip(*map(_by_rule, traces), strict=True)
    totals = [int(series(trace)[name].sum()) for name in ("branches", "work") for trace in traces]
    rows: list[list[Cell]] = [["Branches, and all work", *totals]]
    off = traces[-1].rules_off
    for rule in sorted(RULES, key=lambda rule: (rule not in off, -max(w[rule] for w in work))):
        pairs = zip(prunes + work, traces * 2, strict=True)
        cells = (None if rule in trace.rules_off else sums[rule] for sums, trace in pairs)
        row: list[Cell] = [f"Prunes by {rule}", *cells]
        if rule not in BOUNDS:
            row[: 1 + len(traces)] = [rule.capitalize(), *[None] * len(traces)]
        rows.append(row)
    rest = [
        total - sum(own.values()) for total, own in zip(totals[len(traces) :], work, strict=True)
    ]
    rows.append(["Other work", *[None] * len(traces), *rest])
    # Release 0.1.0 counted no work.
    unknown = {1 + len(traces) + at for at, total in enumerate(totals[len(traces) :]) if not total}
    rows = [[None if at in unknown else cell for at, cell in enumerate(row)] for row in rows]
    return Table("Rules", headings, rows)


def _by_rule(trace: Trace) -> tuple[Counter[str], Counter[str]]:
    """A subproblem that is screened counts as one prune."""
    prunes, work = Counter[str](), Counter[str]()
    for step in trace.steps:
        screened = _screened(step.subproblems) if step.subproblems else {}
        for sums, counts in ((prunes, step.prunes), (prunes, screened), (work, step.rule_work)):
            for rule, count in counts.items():
                sums[rule] += count
    return prunes, work


def _screened(found: SubproblemMap) -> dict[str, int]:
    if found not in _screenings:
        counts = np.bincount(found.rules[found.states == RootState.SCREENED]).tolist()
        _screenings[found] = dict(zip(RULES, counts, strict=False))
    return _screenings[found]


def what_if_verdict(full: Entry, other: Entry) -> str:
    """The totals of a run that was cut off say how long it had, and not how hard it is."""
    ends = [(entry, entry.trace.steps[-1]) for entry in (full, other)]
    if cut := [entry.seconds for entry, last in ends if last.lower < last.upper]:
        reached = (
            f"{_bounds_at(entry, min(cut))} {'with ' * (entry is full)}{entry.name}"
            for entry in (full, other)
        )
        return (
            f"Cut off before the proof, so the totals cannot be compared. After "
            f"{duration(min(cut))} the bounds were {', and '.join(reached)}."
        )
    (branches, work), (full_branches, full_work) = (
        [int(series(entry.trace)[name].sum()) for name in ("branches", "work")]
        for entry in (other, full)
    )
    times = f"{work / full_work:,.2f} times the work, " if full_work and work else ""
    return (
        f"{other.name.capitalize()}: {times}{branches:,} branch{'es' * (branches != 1)} against "
        f"{full_branches:,}, and {duration(other.seconds)} against {duration(full.seconds)}."
    )


def _bounds_at(entry: Entry, seconds: float) -> str:
    done = int(np.searchsorted(series(entry.trace)["seconds"], seconds, "right"))
    return bounds(entry.trace.steps[max(done - 1, 0)])


def compare_chart(entries: Sequence[Entry], by_time: bool) -> Chart:
    ends = [entry.seconds if by_time else len(entry.trace.steps) - 1 for entry in entries]
    if by_time:
        # The runs' times differ by orders of magnitude.
        reach = max(min(ends) / 5, 1e-6)
        across = Axis("time", 0, max(*ends, 1e-5), 0, reach, 1e-6, spell_seconds)
    else:
        across = Axis("step", 0, max(*ends, 1), 0 if max(ends) > 60 else None, 4)
    first = entries[0].trace.steps[0]
    up = size_axis(max(entry.trace.steps[-1].lower for entry in entries), first.lower, first.upper)
    lines: list[Mark] = []
    symbols: list[Mark] = []
    keys: list[Key] = []
    for rank, (entry, end) in enumerate(zip(entries, ends, strict=True)):
        # Each is thinner than the one beneath it, so that runs which coincide stay visible.
        width = 1.2 + 1.3 * (len(entries) - 1 - rank)
        colour, last = entry.colour, entry.trace.steps[-1]
        x, upper, lower = bound_curves(entry.trace, across, by_time, end)
        lines += [Line(x, lower, colour, 1.5, "dotted"), Line(x, upper, colour, width)]
        if last.lower == last.upper:
            symbols.append(Symbols(end, last.upper, Key("", colour), 0.5 + width / 7))
        elif entry.trace.finished:
            symbols.append(Symbols([end, end], [last.lower, last.upper], Key("", colour, "cross")))
        keys.append(Key(shortened(entry.name, 40), colour, "square"))
    ink = "muted"
    keys = [*dict.fromkeys(keys), Key("upper", ink, "line"), Key("lower", ink, "dashes")]
    return Chart(
        "Comparison",
        across,
        up,
        lines + symbols,
        [*keys, Key("proven", ink), Key("cut off", ink, "cross")],
    )
