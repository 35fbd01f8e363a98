"""A Chart as SVG, for the report and for files. PNG and PDF are drawn from it."""

import re
import textwrap
from collections.abc import Iterable, Iterator
from html import escape

from iterqc._charts.chart import Chart, Frame
from iterqc._charts.colours import LIGHT
from iterqc._charts.shapes import (
    Boxes,
    Circle,
    Outline,
    Shape,
    Words,
    legend,
    legend_height,
    text_width,
)
from iterqc._model.wording import printable

_MARGIN = 12
_TITLE_LINE = 18
_FONTS = "Arial, Helvetica, 'DejaVu Sans', sans-serif"
_ANCHORS = {0: "start", 0.5: "middle", 1: "end"}


def svg(chart: Chart, heading: str = "") -> str:
    """In light colours, under a heading that says what it is about, if one is given."""
    frame = Frame(chart.x, chart.y, *chart.size)
    across, up = frame.ticks()
    # Names get smaller to fit their rows.
    size = min(11, 0.9 * frame.height / len(up)) if chart.y.names else 11
    left = _MARGIN + 8 + 18 * bool(chart.y.title) + max(text_width(t, size) for _, t in up)
    foot = 8 + (max(text_width(t, size) for _, t in across) if chart.x.names else 12)
    width = round(left + frame.width + _MARGIN + 8)
    inner = width - 2 * _MARGIN
    # A line must not end within “γ = 0.75” or “99 shuffles”.
    glued = re.sub(r" (?=[=≥] )|(?<=[=≥0-9]) ", "\0", printable(heading))
    lines = [line.replace("\0", " ") for line in textwrap.wrap(glued, int(inner / 8.6))]
    top = _MARGIN + (len(lines) + 0.4) * _TITLE_LINE * bool(lines)
    below = top + frame.height + foot + 6 + 18 * bool(chart.x.title)
    height = round(below + legend_height(chart.legend, inner) + _MARGIN)

    marks = (shape for mark in chart.marks for shape in mark.shapes(frame))
    around: list[Shape] = [
        *(
            Words((_MARGIN, _MARGIN + 13 + at * _TITLE_LINE), line, "text", size=14, bold=True)
            for at, line in enumerate(lines)
        ),
        Words((_MARGIN + 10, top + frame.height / 2), chart.y.caption, anchor=0.5, angle=-90),
        Words((left + frame.width / 2, below - 10), chart.x.caption, anchor=0.5),
        *legend(chart.legend, (_MARGIN, below), inner, "text"),
    ]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" '
        f'height="{height}" font-family="{_FONTS}" role="img">'
        f"<title>{_text(heading or chart.title)}</title>"
        f"{_elements([Boxes([(0, 0, width, height)], 'background')])}"
        f'<g transform="translate({left:.1f} {top:.1f})">'
        f"{_elements(marks)}{_elements(_axes(chart, frame, size))}</g>{_elements(around)}</svg>"
    )


def _axes(chart: Chart, frame: Frame, size: float) -> Iterator[Shape]:
    (across, up), foot = frame.ticks(), frame.height
    rules = [[(0, 0), (0, foot), (frame.width, foot)]]
    for place, text in across:
        x = place * frame.width
        rules.append([(x, foot), (x, foot + 3)])
        if chart.x.names:
            yield Words((x + 0.35 * size, foot + 6), text, "text", 1, size, angle=-90)
        else:
            yield Words((x, foot + 16), text, anchor=0.5)
    for place, text in up:
        y = (1 - place) * foot
        rules.append([(-3, y), (0, y)])
        yield Words((-6, y + 0.35 * size), text, "text" if chart.y.names else "muted", 1, size)
    yield Outline(rules, "muted", size / 11)


def _elements(shapes: Iterable[Shape]) -> str:
    return "".join(map(_element, shapes))


def _element(shape: Shape) -> str:
    colour = LIGHT.of(shape.colour)
    if isinstance(shape, Words):
        (x, y), turn = shape.at, f" rotate({shape.angle:.1f})" * bool(shape.angle)
        start = (
            f'<text transform="translate({x:.1f} {y:.1f}){turn}" font-size="{shape.size:.3g}" '
            f'text-anchor="{_ANCHORS[shape.anchor]}" '
            f'font-weight="{"bold" if shape.bold else "normal"}"'
        )
        rim = f'stroke="{LIGHT.background}" stroke-width="2.5" stroke-linejoin="round"'
        looks = [f'fill="none" {rim}'] * shape.halo + [f'fill="{colour}"']
        return "".join(f"{start} {look}>{_text(shape.text)}</text>" for look in looks)
    fill = f'fill="{colour}"' + (f' fill-opacity="{shape.opacity}"' if shape.opacity < 1 else "")
    stroke = f'fill="none" stroke="{colour}" stroke-linecap="round" stroke-linejoin="round"'
    stroke += f' stroke-opacity="{shape.opacity:.2g}"' * (shape.opacity < 1)
    if isinstance(shape, Circle):
        (x, y), look = shape.centre, f'{stroke} stroke-width="{shape.rim:.2g}"'
        look = look if shape.rim else fill
        return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{shape.radius:.1f}" {look}/>'
    if isinstance(shape, Boxes):
        path = "".join(f"M{x:.1f} {y:.1f}h{w:.1f}v{h:.1f}h{-w:.1f}z" for x, y, w, h in shape.boxes)
        return f'<path d="{path}" {fill}/>'
    parts = [part for part in shape.parts if len(part) > 1]
    path = "".join("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in p) for p in parts)
    if shape.dotted:
        stroke += f' stroke-dasharray="{shape.width:.2g} {2 * shape.width:.2g}"'
    look = fill if shape.filled else f'{stroke} stroke-width="{shape.width:.2g}"'
    return f'<path d="{path}" {look}/>' if path else ""


def _text(text: str) -> str:
    return escape(printable(text), quote=False)
