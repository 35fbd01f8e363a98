"""The map of the modules: each a cluster under its name."""

from collections.abc import Mapping

import numpy as np

from iterqc._charts.drawing import Draw, Drawing, Moves, Paper
from iterqc._charts.shapes import Circle, Point, Shape, Words
from iterqc._charts.style import Style


def map_places(style: Style, moves: Mapping[str, Moves]) -> dict[int, Point]:
    """Where each drawn node is, with y downwards. Neighbouring nodes are about 1 apart."""
    places: dict[int, Point] = {}
    for at, module in enumerate(style.modules[:24]):
        for rank, node in enumerate(module.nodes.tolist()):
            spot = 0.6 * np.sqrt(rank) * np.exp(2.4j * rank)
            places.setdefault(node, (at % 6 * 15 + spot.real, at // 6 * 15 + spot.imag))
    return places


def draw_map(style: Style, moves: Mapping[str, Moves]) -> Draw:
    def draw(paper: Paper) -> Drawing:
        unit = min(paper.width / 90, (paper.height or paper.width) / 60)
        shapes: list[Shape] = [
            Circle(((x + 7.5) * unit, (y + 8) * unit), 0.4 * unit, "node")
            for x, y in map_places(style, moves).values()
        ]
        for at, module in enumerate(style.modules[:24]):
            corner = (at % 6 * 15 + 7.5) * unit, (at // 6 * 15 + 2) * unit
            shapes.append(Words(corner, module.name, "text", 0.5, paper.font))
        return Drawing(paper.width, paper.height or 60 * unit, shapes)

    return draw
