"""The upper and the lower bound, closing in on the answer."""

import numpy as np

from iterqc._charts.axis import Axis, Floats, thinned
from iterqc._charts.chart import Area, Band, Chart, Line, Mark, Note, Symbols
from iterqc._charts.shapes import Key
from iterqc._model.trace import Kind, SearchState, Trace
from iterqc._replay.series import series

_CURVE_BINS = 250
_MOST_SYMBOLS = 12
"""With more steps in view, symbols would bury the bounds."""
_GUESSES = {
    "heuristic": Key("heuristic", "good", "triangle"),
    "pseudo_lb": Key("pseudo lb", "marked", "diamond"),
}


def size_axis(answer: int, lowest: int, highest: int) -> Axis:
    """Sizes, magnified around the answer."""
    return Axis("size", lowest, max(highest, lowest + 1), answer, 3, margins=(0.1, 0.1))


def spell_seconds(seconds: float) -> str:
    if not seconds or seconds >= 1:
        return f"{seconds:g} s"
    return f"{seconds * 1e3:g} ms" if seconds >= 1e-3 else f"{seconds * 1e6:g} µs"


def step_places(trace: Trace, by_time: bool) -> Floats:
    return series(trace)["seconds"] if by_time else np.arange(len(trace.steps), dtype=float)


def run_end(trace: Trace, progress: SearchState | None, by_time: bool) -> float:
    """Where the run stands on the x axis, counting the step under way."""
    last = float(step_places(trace, by_time)[-1])
    if progress is None:
        return last
    return max(progress.seconds, last) if by_time else last + progress.done


def bound_curves(trace: Trace, axis: Axis, by_time: bool, end: float) -> tuple[Floats, ...]:
    """x, upper and lower. In time, a bound holds until the step that moves it has ended."""
    rows, x = series(trace), step_places(trace, by_time)
    kept = thinned(axis.place(x), _CURVE_BINS)
    x = np.append(x[kept], end)
    upper, lower = (rows[name][np.append(kept, -1)].astype(float) for name in ("upper", "lower"))
    if by_time:
        return x.repeat(2)[1:], upper.repeat(2)[:-1], lower.repeat(2)[:-1]
    return x, upper, lower


def bounds_chart(
    trace: Trace,
    progress: SearchState | None = None,
    by_time: bool = False,
    span: tuple[float, float] | None = None,
) -> Chart:
    """`span` is the part of the x axis to show, if not all."""
    rows, x = series(trace), step_places(trace, by_time)
    end = run_end(trace, progress, by_time)
    if by_time:
        low, high = span or (0, max(end, 1e-5))
        across = Axis("time", low, high, finest=1e-6, spell=spell_seconds)
    else:
        across = Axis("step", *span or (0, max(x[-1] + (not trace.finished), 1)))
    places = across.place(x)
    shown = np.flatnonzero((places >= 0) & (places <= 1))
    first = max(int(np.searchsorted(places, 0)) - 1, 0)
    up = size_axis(rows["lower"][-1], rows["lower"][first], rows["upper"][first])

    keys = [Key("upper", "upper", "line"), Key("lower", "lower", "line")]
    along, upper, lower = bound_curves(trace, across, by_time, end)
    few = len(shown) <= _MOST_SYMBOLS
    under: list[Mark] = []
    over: list[Mark] = [
        Symbols(x[shown], rows[key.text][shown], Key("", key.colour), 0.6) for key in keys if few
    ]
    for column, key in _GUESSES.items():
        steps = np.flatnonzero(rows[column])
        if len(steps) and few:
            steps = np.intersect1d(steps, shown)
            over.append(Symbols(x[steps], rows[column][steps], key))
            keys.append(key)
        elif len(steps):
            steps = steps[thinned(places[steps], _CURVE_BINS)]
            under.append(Line(x[steps], rows[column][steps], key.colour, 1.3, "dotted"))
            keys.append(Key(key.text, key.colour, "dashes"))
    marks: list[Mark] = [
        *_peel(trace, x, up),
        Area(np.r_[along, along[::-1]], np.r_[upper, lower[::-1]], "upper", 0.13),
        *under,
        Line(along, upper, "upper"),
        Line(along, lower, "lower"),
        *over,
    ]
    return Chart("Bounds", across, up, marks, keys)


def bounds_cursor(chart: Chart, trace: Trace, position: float, by_time: bool) -> list[Mark]:
    """The cursor, the bounds there, and a veil over the steps still to come."""
    rows, places = series(trace), step_places(trace, by_time)
    before, after, share = int(position), int(np.ceil(position)), position % 1
    x = float(places[before] + (places[after] - places[before]) * share)
    marks: list[Mark] = []
    if position < len(places) - 1:
        marks.append(Band(x, chart.x.value(1), "background", 0.62))
    marks.append(Band(x, x, "text", 0.55))
    step = rows[before if by_time or share < 0.5 else after]
    for name, colour, sign, side in (
        ("upper", "upper", "≤", -1),
        ("lower", "lower", "≥", 1),
    ):
        y = chart.y.between(rows[name][before], rows[name][after], 0 if by_time else share)
        marks.append(Symbols(x, y, Key("", colour), 0.9))
        if step["lower"] < step["upper"]:
            marks.append(Note(x, y, f"{sign} {step[name]:,}", colour, (1, side), True, backed=True))
        elif name == "upper":
            y = chart.y.value(float(chart.y.place(y)) + 0.05)
            marks.append(Note(x, y, f"= {step[name]:,}", "text", (1, side), True, backed=True))
    if not share:
        marks += [Symbols(x, step[name], key, 0.7) for name, key in _GUESSES.items() if step[name]]
    return marks


def _peel(trace: Trace, x: Floats, up: Axis) -> list[Mark]:
    """Shades the first phase."""
    index = next((i for i, step in enumerate(trace.steps[:4]) if step.kind is Kind.PEEL), 0)
    if not index:
        return []
    start, end, muted = float(x[index - 1]), float(x[index]), "muted"
    marks: list[Mark] = [Band(start, end, muted, 0.1)]
    if (end - start) * 12 > x[-1]:
        marks.append(Note((start + end) / 2, up.value(1), "peel", muted, (0, -1)))
    return marks
