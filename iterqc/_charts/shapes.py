"""The four shapes that a renderer must know. They are in pixels, with y downwards.

A colour is anything that `Colours.of` takes, and "" is none.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

Point = tuple[float, float]
Style = Literal["solid", "dotted", "none"]
Symbol = Literal[
    "dot", "ring", "outlined", "square", "diamond", "triangle", "cross", "line", "dashes", "area"
]

LEGEND_LINE = 18
_SWATCH, _GAP = 20, 14


class Outline(NamedTuple):
    """Lines through each part's points; or, if `filled`, the areas inside them."""

    parts: Sequence[Sequence[Point]]
    colour: str
    width: float = 1
    dotted: bool = False
    filled: bool = False
    opacity: float = 1


class Boxes(NamedTuple):
    boxes: Sequence[tuple[float, float, float, float]]
    """Left, top, width and height."""
    colour: str
    opacity: float = 1


class Circle(NamedTuple):
    centre: Point
    radius: float
    colour: str
    rim: float = 0
    """If not 0, only a rim of this width is drawn."""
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
    """Whether a rim of the background's colour keeps it legible over lines."""


Shape = Outline | Boxes | Circle | Words


def text_width(text: str, size: float = 11) -> float:
    """An estimate, on the wide side: whoever opens a file may have another font."""
    return size * sum(
        0.36 if c in " .,:;'()|fijlrtI" else 1 if c in "mwMW=≤≥" or c > "\u2e80" else 0.68
        for c in text
    )


@dataclass(frozen=True)
class Key:
    """One entry of a legend."""

    text: str
    colour: str
    symbol: Symbol = "dot"

    def shapes(self, x: float, y: float, scale: float = 1) -> list[Shape]:
        def points(*offsets: Point) -> list[Point]:
            return [(x + dx * scale, y + dy * scale) for dx, dy in offsets]

        colour, width = self.colour, 1.8 * scale
        ring = Circle((x, y), 4.5 * scale, colour, width)
        match self.symbol:
            case "dot" | "ring":
                return [ring._replace(rim=0) if self.symbol == "dot" else ring]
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


def _legend_places(keys: Sequence[Key], width: float) -> Iterator[Point]:
    x = y = 0.0
    for key in keys:
        needed = _SWATCH + 0.92 * text_width(key.text)
        if x and x + needed > width:
            x, y = 0, y + LEGEND_LINE
        yield x, y
        x += needed + _GAP


def legend_height(keys: Sequence[Key], width: float) -> int:
    return round(max((y + LEGEND_LINE for _, y in _legend_places(keys, width)), default=0))


def legend(keys: Sequence[Key], corner: Point, width: float, ink: str) -> Iterator[Shape]:
    for key, (x, y) in zip(keys, _legend_places(keys, width), strict=True):
        x, y = corner[0] + x, corner[1] + y + LEGEND_LINE / 2
        yield from key.shapes(x + 8, y)
        yield Words((x + _SWATCH, y + 4), key.text, ink)
