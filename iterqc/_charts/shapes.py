"""The shapes that a renderer must know. They are in pixels, with y downwards.

A colour is anything that `Colours.of` takes, and "" is none.
"""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

Point = tuple[float, float]
Box = tuple[float, float, float, float]
"""Left, top, width and height."""
Style = Literal["solid", "dotted", "none"]
Symbol = Literal[
    "dot",
    "ring",
    "outlined",
    "square",
    "diamond",
    "triangle",
    "cross",
    "line",
    "dashes",
    "area",
    "dots",
]

FONTS = ("Arial", "Helvetica", "Liberation Sans")
"""Journals ask for the first two, and all three have the same widths."""
LEGEND_LINE = 18
_SWATCH, _GAP, _BAR = 20.0, 14.0, 66.0
_SPARE = 1.08
_WIDTHS = {
    mark: width
    for marks, width in (
        ("ijl'|", 0.23),
        (" .,:;!/[]ftI", 0.28),
        ("()-r“”", 0.34),
        ("cksvxyzJγ", 0.5),
        ("abdeghnopqu0123456789L_?–", 0.56),
        ("FTZ=+−≤≥<>", 0.61),
        ("ABEKPSVXY&", 0.67),
        ("CDHNRUw", 0.73),
        ("GOQ", 0.78),
        ("mM", 0.84),
        ("W%@…—", 1.0),
    )
    for mark in marks
}


class Outline(NamedTuple):
    """Lines through each part's points; or, if `filled`, the areas inside them."""

    parts: Sequence[Sequence[Point]]
    colour: str
    width: float = 1
    dotted: bool = False
    filled: bool = False
    opacity: float = 1


class Boxes(NamedTuple):
    boxes: Sequence[Box]
    colour: str
    opacity: float = 1


class Circle(NamedTuple):
    centre: Point
    radius: float
    colour: str
    rim: float = 0
    """If not 0, only a rim of this width is drawn."""
    opacity: float = 1


class Dots(NamedTuple):
    """Many filled circles of one colour. As so many objects they would slow the window."""

    spots: NDArray[np.float64]
    """By row: x, y and the radius."""
    colour: str
    opacity: float = 1


class Words(NamedTuple):
    at: Point
    """On the baseline."""
    text: str
    colour: str = "muted"
    anchor: float = 0
    """The share of the text that lies before `at`: 0, 0.5 or 1."""
    size: float = 11
    bold: bool = False
    angle: float = 0
    """In degrees, clockwise about `at`."""
    halo: bool = False
    """Whether a wash of the background's colour keeps it legible over lines."""


class Bitmap(NamedTuple):
    box: Box
    cells: NDArray[np.uint8]
    """By row and column, a place in `palette`."""
    palette: Sequence[int]
    """0xAARRGGBB."""


Shape = Outline | Boxes | Circle | Dots | Words | Bitmap


def shifted(shape: Shape, across: float, down: float, scale: float = 1) -> Shape:
    """Scaled about the origin, and then moved."""

    def box(x: float, y: float, width: float, height: float) -> Box:
        return x * scale + across, y * scale + down, width * scale, height * scale

    match shape:
        case Circle((x, y), radius, colour, rim, opacity):
            centre = x * scale + across, y * scale + down
            return Circle(centre, radius * scale, colour, rim * scale, opacity)
        case Outline():
            parts = [[(x * scale + across, y * scale + down) for x, y in p] for p in shape.parts]
            return shape._replace(parts=parts, width=shape.width * scale)
        case Dots():
            return shape._replace(spots=np.add(shape.spots * scale, (across, down, 0)))
        case Words():
            return shape._replace(at=box(*shape.at, 0, 0)[:2], size=shape.size * scale)
        case Boxes():
            return shape._replace(boxes=[box(*each) for each in shape.boxes])
    return shape._replace(box=box(*shape.box))


def backing(words: Words) -> Outline:
    """The halo. An outline of the letters would be a second copy of the text in a file."""
    size, (x, y), turn = words.size, words.at, math.radians(words.angle)
    width = text_width(words.text, size) / (1 if words.bold else _SPARE)
    inset, up = min(0.3 * size, 0.45 * width), 0.3 * size
    ends = [
        (
            x + at * math.cos(turn) + up * math.sin(turn),
            y + at * math.sin(turn) - up * math.cos(turn),
        )
        for at in (inset - words.anchor * width, (1 - words.anchor) * width - inset)
    ]
    return Outline([ends], "background", 1.1 * size, opacity=0.78)


@lru_cache(maxsize=8192)
def text_width(text: str, size: float = 11) -> float:
    """That of Arial, with enough to spare for bold type."""
    return _SPARE * size * sum(_WIDTHS.get(c) or (1 if c > "\u2e80" else 0.72) for c in text)


def wrapped(text: str, width: float, size: float = 11, most: int | None = None) -> list[str]:
    """In lines of at most this width. Past `most` lines, its middle is left out."""
    lines: list[str] = []
    # A line must not end within “γ = 0.75” or “99 shuffles”.
    glued = re.sub(r" (?=[=≥<>] )|(?<=[=≥<>0-9]) ", "\0", " ".join(text.split()))
    for word in (each.replace("\0", " ") for each in glued.split()):
        if lines and text_width(f"{lines[-1]} {word}", size) <= width:
            lines[-1] += f" {word}"
            continue
        lines.append(word)
        while len(rest := lines[-1]) > (cut := _fitting(rest, width, size)):
            cut = max(rest.rfind(mark, 1, cut) for mark in "-/_") + 1 or cut
            lines[-1:] = rest[:cut], rest[cut:]
    if most and len(lines) > most:
        rest = " ".join(lines[most - 1 :])
        lines[most - 1 :] = ["…" + rest[-_fitting(rest[::-1], width - 1.1 * size, size) :].lstrip()]
    return lines


def _fitting(text: str, width: float, size: float) -> int:
    """How many of its letters fit, and at least one."""
    ends = accumulate(text_width(letter, size) for letter in text)
    return next((max(at, 1) for at, end in enumerate(ends) if end > width), len(text))


@dataclass(frozen=True)
class Key:
    """One entry of a legend."""

    text: str
    colour: str
    symbol: Symbol = "dot"
    ramp: Sequence[str] = ()
    """If given, a bar of these colours follows the text, between the two `ends`."""
    ends: tuple[str, str] = ("", "")

    def shapes(self, x: float, y: float, scale: float = 1) -> list[Shape]:
        def points(*offsets: Point) -> list[Point]:
            return [(x + dx * scale, y + dy * scale) for dx, dy in offsets]

        colour, width = self.colour, 1.8 * scale
        ring = Circle((x, y), 4.5 * scale, colour, width)
        match self.symbol:
            case "dot" | "ring":
                return [ring._replace(rim=0) if self.symbol == "dot" else ring]
            case "dots":
                spots = enumerate(points((-3.5, 2.5), (3.5, 2.5), (0, -3.2)))
                return [Circle(spot, 3.1 * scale, str(hue)) for hue, spot in spots]
            case "outlined":
                return [ring._replace(rim=0, opacity=0.35), ring]
            case "square" | "area":
                half = (5 if self.symbol == "square" else 7) * scale
                return [Boxes([(x - half, y - 5 * scale, 2 * half, 10 * scale)], colour)]
            case "diamond":
                corners = points((0, -5.5), (5.5, 0), (0, 5.5), (-5.5, 0))
                return [Outline([corners], colour, filled=True)]
            case "triangle":
                return [Outline([points((0, -5), (5, 4), (-5, 4))], colour, filled=True)]
            case "cross":
                arms = [points((-3.5, -dy), (3.5, dy)) for dy in (3.5, -3.5)]
                return [Outline(arms, colour, width)]
        return [Outline([points((-7, 0), (7, 0))], colour, width, self.symbol == "dashes")]


def _key_width(key: Key) -> float:
    if key.ramp:
        return sum(map(text_width, (key.text, *key.ends))) + _BAR + 14
    return _SWATCH + text_width(key.text)


def _legend_places(keys: Sequence[Key], width: float) -> Iterator[Point]:
    x = y = 0.0
    for key in keys:
        needed = _key_width(key)
        if x and x + needed > width:
            x, y = 0, y + LEGEND_LINE
        yield x, y
        x += needed + _GAP


def legend_height(keys: Sequence[Key], width: float, font: float = 11) -> int:
    places = _legend_places(keys, width * 11 / font)
    return round(max((y + LEGEND_LINE for _, y in places), default=0) * font / 11)


def legend(
    keys: Sequence[Key], corner: Point, width: float, ink: str, font: float = 11
) -> Iterator[Shape]:
    scale = font / 11
    for key, (x, y) in zip(keys, _legend_places(keys, width / scale), strict=True):
        x, y = corner[0] + x * scale, corner[1] + (y + LEGEND_LINE / 2) * scale
        # One that is too long for a whole line gets smaller.
        fit = min(scale, max(width, 1) / _key_width(key))
        if key.ramp:
            yield from _bar(key, x, y, ink, fit)
        else:
            yield from key.shapes(x + 8 * fit, y, fit)
            yield Words((x + _SWATCH * fit, y + 4 * fit), key.text, ink, size=11 * fit)


def _bar(key: Key, x: float, y: float, ink: str, scale: float) -> Iterator[Shape]:
    left = x + (text_width(key.text) + text_width(key.ends[0]) + 11) * scale
    right, top, foot = left + _BAR * scale, y - 4.5 * scale, y + 4.5 * scale
    for at, colour in enumerate(key.ramp):
        # Each reaches under the next, or seams would show between them.
        start = left + (right - left) * at / len(key.ramp)
        yield Boxes([(start, top, min(right - start, 12 * scale), foot - top)], colour)
    frame = [(left, top), (right, top), (right, foot), (left, foot), (left, top)]
    yield Outline([frame], "muted", 0.5 * scale)
    starts = (x, 0), (left - 3 * scale, 1), (right + 3 * scale, 0)
    for text, (start, anchor) in zip((key.text, *key.ends), starts, strict=True):
        yield Words((start, y + 4 * scale), text, ink, anchor, 11 * scale)
