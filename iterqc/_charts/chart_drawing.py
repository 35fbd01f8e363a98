"""A Chart with its axes, for files and the report."""

from collections.abc import Iterator
from functools import partial

from iterqc._charts.chart import Chart, Frame
from iterqc._charts.drawing import Drawing, Paper, in_any_font
from iterqc._charts.figure import Figure
from iterqc._charts.shapes import Outline, Shape, Words, shifted, text_width, wrapped

_LINE = 12.5


def chart_figure(chart: Chart, heading: str = "") -> Figure:
    return Figure(heading, in_any_font(partial(_draw, chart)), labelled=False)


def _draw(chart: Chart, paper: Paper) -> Drawing:
    height = paper.height or max(chart.size[1] * min(paper.width / chart.size[0], 1), 150)
    names = {name: wrapped(name, 0.48 * paper.width, most=3) for name in chart.y.names}
    if names:
        rows = max(map(len, names.values())) * _LINE + 3
        height = max(paper.height or chart.size[1], rows * len(chart.y.names))
    up = Frame(chart.x, chart.y, 1, height).ticks()[1]
    upright = wrapped(chart.y.caption, height)
    widest = max((text_width(t) for _, text in up for t in names.get(text, [text])), default=0)
    left = len(upright) * _LINE + 6 * bool(upright) + widest + 6
    frame = Frame(chart.x, chart.y, max(paper.width - left - 16, 30), height)
    below = height + 8 + max(map(text_width, chart.x.names), default=12)
    level = wrapped(chart.x.caption, paper.width)
    widest = max(map(text_width, level), default=0)
    middle = min(frame.width / 2, paper.width - left - widest / 2)
    shapes = [shape for mark in chart.marks for shape in mark.shapes(frame)]
    shapes += _axes(frame, names)
    for at, line in enumerate(upright):
        shapes.append(Words((10 + at * _LINE - left, height / 2), line, anchor=0.5, angle=-90))
    for at, line in enumerate(level, 1):
        shapes.append(Words((middle, below + at * _LINE), line, anchor=0.5))
    whole = below + len(level) * _LINE + 12
    return Drawing(paper.width, whole, [shifted(shape, left, 6) for shape in shapes], chart.legend)


def _axes(frame: Frame, names: dict[str, list[str]]) -> Iterator[Shape]:
    (across, up), foot = frame.ticks(), frame.height
    rules = [[(0, 0), (0, foot), (frame.width, foot)]]
    for place, text in across:
        x = place * frame.width
        rules.append([(x, foot), (x, foot + 3)])
        if frame.x.names:
            yield Words((x + 4, foot + 6), text, "text", 1, angle=-90)
        else:
            yield Words((x, foot + 16), text, anchor=0.5)
    for place, text in up:
        y, lines = (1 - place) * foot, names.get(text, [text])
        rules.append([(-3, y), (0, y)])
        for at, line in enumerate(lines):
            baseline = y + 4 + (at - (len(lines) - 1) / 2) * 11.5
            yield Words((-6, baseline), line, "text" if names else "muted", 1)
    yield Outline(rules, "muted")
