"""The sentence, the table and the chart of the test against chance."""

import math
from collections import Counter
from typing import TYPE_CHECKING

from iterqc._charts.axis import Axis
from iterqc._charts.chart import Bars, Chart, Line, Note
from iterqc._charts.shapes import Key
from iterqc._model.account import counted
from iterqc._model.table import Table

if TYPE_CHECKING:
    from iterqc._analysis.chance import Chance

_MOST_BARS = 90


def kind_of(test: "Chance") -> str:
    return "random sets" if test.drawn_from else "shuffles"


def ranges(test: "Chance") -> int:
    """How many shuffles' largest size is not proven."""
    return sum(a < b for a, b in zip(test.sizes, test.upper_bounds, strict=True))


def sentence(test: "Chance", node_word: str) -> str:
    if not test.size:
        return "There is no group to compare with the shuffles."
    if not test.shuffles:
        return "Stopped before any shuffle was done."
    reached = test.as_large - test.undecided
    found, bound = max(test.sizes), max(test.upper_bounds)
    text = (
        f"p = {test.p:.3g}: {f'{reached:,}' if reached else 'none'} of "
        f"{counted(test.shuffles, kind_of(test))} had a group of "
        f"{counted(test.size, node_word)} or more; "
        f"the largest found had {found:,}"
        + f", and none can have more than {bound:,}" * (found < bound < test.size)
        + "."
    )
    if test.undecided:
        text += f" Undecided in time, and counted as if as large: {test.undecided:,}."
    elif not reached:
        text += f" A smaller p takes more {kind_of(test)}."
    return (
        text
        if test.finished
        else f"Stopped early, after {counted(test.shuffles, kind_of(test))}: {text}"
    )


def table(test: "Chance") -> Table:
    outcomes = enumerate(zip(test.sizes, test.upper_bounds, strict=True), 1)
    return Table(
        "Shuffles",
        ["Shuffle", "Largest group found", "At most", "Counts as being as large"],
        [(number, size, bound, bound >= test.size) for number, (size, bound) in outcomes],
        bulky=True,
    )


def histogram(test: "Chance") -> Chart:
    """Where sizes are known only as ranges, both their ends are drawn, side by side."""
    each = f"each of {counted(test.shuffles, kind_of(test))}"
    series = [(test.sizes, Key(f"Largest group in {each}", "node", "square"))]
    caption = (
        "The largest groups among random genes that have as many partners as the hits."
        if test.drawn_from
        else "The largest groups of shuffled networks. In each, all keep their number of partners."
    )
    if ranges(test):
        series = [
            (test.sizes, Key(f"Largest found in {each}", "node", "square")),
            (test.upper_bounds, Key("Proven bound of each", "upper", "square")),
        ]
        caption += " Each true size lies between the size found and its bound."
    right = max(test.size, *test.upper_bounds) * 1.05 + 1
    step = math.ceil(right / _MOST_BARS)
    width, bars = (step - 0.14) / len(series), []
    for at, (sizes, key) in enumerate(series):
        middle = (step - 1) / 2 + (at - (len(series) - 1) / 2) * width
        counts = sorted(Counter(size // step * step + middle for size in sizes).items())
        bars.append(Bars([x for x, _ in counts], [n for _, n in counts], key.colour, width))
    top = 1.2 * max(max(some.heights) for some in bars)
    return Chart(
        "Shuffles",
        Axis("Size of the largest group", 0, right, margins=(0.01, 0.01)),
        Axis.counting(kind_of(test).capitalize(), top),
        [
            *bars,
            Line([test.size] * 2, [0, top], "best", 3),
            Note(test.size, top, f"This group: {test.size:,}", "text", (-1, 1)),
        ],
        [*(key for _, key in series), Key(f"This group, p = {test.p:.3g}", "best", "line")],
        caption,
    )
