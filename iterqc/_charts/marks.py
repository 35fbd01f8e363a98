"""What a view's picture is made of, whether it goes to the screen or to a file."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from iterqc._charts.layout import Points
from iterqc._charts.shapes import Key, Shape
from iterqc._model.network import Nodes

Inks = NDArray[np.uint32]
"""Colours as 0xAARRGGBB."""


@dataclass(frozen=True)
class Projection:
    """A point of the drawing lands at point × scale + (left, top), in logical pixels."""

    width: float
    height: float
    scale: float
    left: float
    top: float

    @property
    def size(self) -> tuple[float, float]:
        return self.width, self.height

    def project(self, points: Points, magnify: float = 1.0) -> Points:
        pixels = points * np.float32(self.scale * magnify)
        pixels[:, 0] += np.float32(self.left * magnify)
        pixels[:, 1] += np.float32(self.top * magnify)
        return pixels


@dataclass(frozen=True, eq=False)
class Lines:
    """Lines in the drawing's own coordinates. The screen caches their raster by identity."""

    points: Points
    ends: Nodes
    weight: NDArray[np.float32] | None = None
    thickness: float = 1.0
    ink: float = 0.1
    """The more lines there are the fainter they get, so as to cover at most this share..."""
    area: float = np.inf
    """...of the view, or of this area of the drawing if it looks smaller."""
    fade: NDArray[np.float32] | None = None
    """Multiplies `weight` after the faintness has been chosen."""


@dataclass(frozen=True)
class Edges:
    role: str
    lines: Lines
    colour: str
    opacity: float
    """Where lines pile up, they get no stronger than this."""


@dataclass(frozen=True)
class Discs:
    """In logical pixels. With a stroke, only their rims."""

    centres: Points
    radii: NDArray[np.float32]
    inks: Inks
    stroke: float = 0.0


@dataclass(frozen=True)
class Picture:
    layers: Sequence[Edges | Discs] = ()
    shapes: Sequence[Shape] = ()
    """Text and whatever else is few, above the layers."""
    legend: Sequence[Key] = ()
    note: str = ""


def ink(colour: str) -> np.uint32:
    return np.uint32(int(f"ff{colour[1:]}", 16))


def faded(inks: Inks | np.uint32, opacity: ArrayLike) -> Inks:
    alpha = (np.asarray(opacity, np.float32) * 255).astype(np.uint32)
    return np.asarray((alpha << 24) | (inks & np.uint32(0xFFFFFF)), np.uint32)


def discs(centres: Points, radii: ArrayLike, inks: ArrayLike, stroke: float = 0.0) -> Discs:
    """One radius or colour serves for all."""
    count = len(centres)
    return Discs(
        np.ascontiguousarray(centres, np.float32),
        np.ascontiguousarray(np.broadcast_to(radii, count), np.float32),
        np.ascontiguousarray(np.broadcast_to(inks, count), np.uint32),
        stroke,
    )
