"""A picture as shapes. The screen, the preview, files and the report all show the same Drawing."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from iterqc._charts.colours import LIGHT, Colours
from iterqc._charts.shapes import Key, Point, Shape, shifted

Labels = Literal["usual", "all", "groups", "none"]
"""What reads best; every node's name that fits; only those of modules and parts; or none."""

Moves = Mapping[str, Point]
"""How far the user has dragged each thing of one picture, in that picture's own units."""


@dataclass(frozen=True, kw_only=True)
class Paper:
    """What to draw on, in pixels of 1/96 inch. It changes sizes, and never the arrangement.

    Attributes:
        height: None leaves it to the picture.
        font: The size of a node's name.
        dpi: Of what is drawn as a Bitmap.
    """

    width: float
    height: float | None = None
    font: float = 11
    labels: Labels = "usual"
    colours: Colours = field(default=LIGHT)
    dpi: float = 300


@dataclass(frozen=True)
class Drawing:
    """Attributes:
    note: A caveat, such as that only a part is drawn.
    """

    width: float
    height: float
    shapes: Sequence[Shape]
    legend: Sequence[Key] = ()
    note: str = ""


Draw = Callable[[Paper], Drawing]
"""It holds no widget, and any thread may call it."""


def in_any_font(draw: Draw) -> Draw:
    """For a picture that knows only a font of 11: it is drawn on other paper, and scaled."""

    def scaled(paper: Paper) -> Drawing:
        scale = paper.font / 11
        width, height = paper.width / scale, paper.height and paper.height / scale
        made = draw(replace(paper, width=width, height=height, font=11, dpi=paper.dpi * scale))
        shapes = [shifted(shape, 0, 0, scale) for shape in made.shapes]
        return replace(made, width=made.width * scale, height=made.height * scale, shapes=shapes)

    return scaled
