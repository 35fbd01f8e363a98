"""What goes to the terminal: answers, warnings and progress."""

import json
import shutil
import signal
import sys
import threading
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import accumulate
from typing import Any

from iterqc._analysis.question import Exhibit
from iterqc._charts.chart import Bars, Chart
from iterqc._model.account import counted
from iterqc._model.doubts import doubts
from iterqc._model.measured import gene_counts
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._model.table import Table, is_number, texts
from iterqc._model.trace import SearchState
from iterqc._model.wording import percent, printable
from iterqc._replay.inside.outlook import how_far

_WIDEST_CELL = 60
_WIDEST_LINE = 200
_LONGEST_BAR = 50


def say(*lines: str) -> None:
    print(*map(printable, lines), sep="\n")


def tell(text: str) -> None:
    """On standard error, which may be closed."""
    if sys.stderr is not None:
        print(printable(text), file=sys.stderr)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        tell(f"iterqc: warning: {warning}")


def print_json(fields: dict[str, Any], network: Network | None = None) -> None:
    print(json_text(fields, network))


def json_text(fields: dict[str, Any], network: Network | None) -> str:
    """Any doubts about the network go along as `warnings`; so do `genes` and `networks`."""
    if network is not None and (genes := gene_counts(network)):
        fields = fields | {"genes": genes}
    if network is not None and network.parts:
        # Where the answer is one group, each network says whether that is dense in it.
        fields, parts = dict(fields), [_part_fields(part) for part in network.parts]
        for part, dense in zip(parts, fields.pop("dense", ()), strict=False):
            part["dense"] = dense
        fields["networks"] = parts
    if network is not None and (found := doubts(network)):
        fields = fields | {"warnings": found}
    return json.dumps(fields, allow_nan=False)


def _part_fields(part: Network) -> dict[str, Any]:
    sizes = {"nodes": part.node_count, "edges": part.edge_count}
    return {"name": part.name, **sizes, "min_score": part.min_score}


def print_exhibit(exhibit: Exhibit, most_rows: int | None = None) -> None:
    """Its tables; or, if all are too bulky, its bars."""
    for remark in exhibit.remarks:
        say(remark)
    tables = [table for table in exhibit.tables if not table.bulky]
    for table in tables or map(_bars, exhibit.charts):
        print_table(table, most_rows)


def print_table(table: Table, most_rows: int | None = None) -> None:
    rows = table.rows[:most_rows]
    lines = [list(table.columns), *([_clipped(text) for text in texts(table, r)] for r in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    # A gene table may have dozens of columns.
    fitting = max(sum(end <= _WIDEST_LINE for end in accumulate(w + 2 for w in widths)), 9)
    numeric = [any(map(is_number, column)) for column in zip(*rows, strict=True)]
    if rows:
        say("")
        for line in lines:
            cells = zip(line[:fitting], widths, numeric, strict=False)
            say("  ".join(t.rjust(w) if right else t.ljust(w) for t, w, right in cells).rstrip())
    if rows and fitting < len(widths):
        say(f"… and {counted(len(widths) - fitting, 'more columns')}: an export has them all.")
    if len(rows) < len(table.rows):
        say(f"… and {len(table.rows) - len(rows):,} more: --output or --json has them all.")


def _clipped(text: str) -> str:
    """A long list loses its last names, and a description its last words."""
    for gap in (", ", " ") * (len(text) > _WIDEST_CELL):
        if (cut := text.rfind(gap, _WIDEST_CELL // 2, _WIDEST_CELL)) > 0:
            return f"{text[:cut]}{gap}…"
    return text


def _bars(chart: Chart) -> Table:
    heights: Counter[float] = Counter()
    for mark in chart.marks:
        if isinstance(mark, Bars):
            heights.update(dict(zip(mark.x, mark.heights, strict=True)))
    scale = _LONGEST_BAR / max([_LONGEST_BAR, *heights.values()])
    rows = [(x, y, "#" * max(round(y * scale), 1)) for x, y in sorted(heights.items())]
    return Table(chart.title, [chart.x.title, chart.y.title, ""], rows)


class StatusLine:
    """A line on the terminal that is overwritten as work goes on. Silent in a pipe."""

    def __init__(self) -> None:
        self._shown = 0

    def show(self, text: str) -> None:
        if sys.stderr is not None and sys.stderr.isatty():
            # A line that wraps could not be overwritten.
            text = text[: shutil.get_terminal_size().columns - 1]
            print(f"\r{text:<{self._shown}}\r", end="", file=sys.stderr, flush=True)
            self._shown = len(text)

    def __enter__(self) -> "StatusLine":
        return self

    def __exit__(self, *_: object) -> None:
        if self._shown:
            self.show("")


@contextmanager
def working() -> Iterator[Progress]:
    """Within it, progress shows on one line, and Ctrl-C ends the work with the best so far."""
    stop, in_main = threading.Event(), threading.current_thread() is threading.main_thread()

    def show_bounds(state: object) -> None:
        if isinstance(state, SearchState):
            bounds = f"found {state.lower:,}; none is larger than {state.upper:,}"
            step = f"; {how_far(state)}" if state.k else ""
            hint = "" if state.seconds_left else " Ctrl-C stops."
            line.show(f"{state.seconds:.1f} s: {bounds}{step}.{hint}")

    before = signal.signal(signal.SIGINT, lambda *_: stop.set()) if in_main else None
    try:
        with StatusLine() as line:
            yield Progress(
                lambda done: line.show(f"{percent(done)} done. Ctrl-C stops."), stop, show_bounds
            )
    finally:
        if in_main:
            signal.signal(signal.SIGINT, before)
