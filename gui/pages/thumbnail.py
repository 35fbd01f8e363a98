"""A module drawn at the size of an icon."""

import math

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from iterqc._analysis.listing import ListedModule
from iterqc._charts.style import Style, share_fills
from iterqc._model.graph import Graph
from iterqc._model.network import Nodes
from iterqc.gui.widgets.theme import theme

# More than this could not be told apart, and would hold up scrolling.
_MOST_NODES = 90
_MOST_EDGES = 300
_STRANGERS_APART = 2.5
_ROUNDS = 30


class Thumbnails:
    """Those of one list. Each is drawn again only when its colours or its size change."""

    def __init__(self, graph: Graph | None) -> None:
        self.graph = graph
        self._drawn: dict[int, tuple[object, QImage]] = {}

    def of(self, listed: ListedModule, coloured_as: int, style: Style, side: int) -> QImage:
        assert self.graph is not None
        colours, step = theme.colours, math.ceil(len(listed.nodes) / _MOST_NODES)
        nodes = np.array(listed.nodes[::step], np.int32)
        fills = style.fills(nodes, colours) if style.family is None else None
        if listed.family:
            fills = share_fills(listed.family, colours)[::step]
        colour = colours.edge if fills else style.module_colour(coloured_as, colours)
        look = colour, fills, side
        if listed.place not in self._drawn or self._drawn[listed.place][0] != look:
            self._drawn[listed.place] = look, _draw(self.graph, nodes, QColor(colour), fills, side)
        return self._drawn[listed.place][1]


def _draw(graph: Graph, nodes: Nodes, colour: QColor, fills: list[str] | None, side: int) -> QImage:
    edges = graph.induced(nodes)
    dot = side * min(0.075, 0.2 / math.sqrt(len(nodes))) * (1.4 if fills else 1)
    places = side / 2 + (side / 2 - dot - 1) * _layout(len(nodes), edges)
    points = [QPointF(x, y) for x, y in places.tolist()]
    drawn = np.random.default_rng(0).permutation(edges)[:_MOST_EDGES].tolist()
    faint = QColor(colour)
    faint.setAlphaF(min(0.8, 2.4 / math.sqrt(len(drawn) + 1)))
    image = QImage(side, side, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(0)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(faint, side / 60))
        for u, v in drawn:
            painter.drawLine(QLineF(points[u], points[v]))
        # A change near 0 has almost the colour of the card.
        painter.setPen(QPen(colour, side / 120) if fills else QPen(Qt.PenStyle.NoPen))
        for at, point in enumerate(points):
            painter.setBrush(QColor(fills[at]) if fills else colour)
            painter.drawEllipse(point, dot, dot)
    return image


def _layout(size: int, edges: Nodes) -> NDArray[np.float64]:
    """Places within ±1 by stress majorisation: a clique is a disc, and two halves are lobes."""
    wanted = np.full((size, size), _STRANGERS_APART)
    wanted[edges[:, 0], edges[:, 1]] = wanted[edges[:, 1], edges[:, 0]] = 1
    np.fill_diagonal(wanted, 0)
    steps = np.arange(size) + 0.5
    angles = steps * np.pi * (3 - math.sqrt(5))
    # Not np.exp: wine, where the Windows build is tested, lacks the complex one.
    places = np.sqrt(steps / size) * (np.cos(angles) + 1j * np.sin(angles))
    for _ in range(_ROUNDS):
        gaps = places[:, None] - places
        places = (wanted * gaps / (np.abs(gaps) + 1e-9)).mean(axis=1)
    xy = np.stack([places.real, places.imag], axis=1)
    xy -= (xy.min(axis=0) + xy.max(axis=0)) / 2
    xy /= max(float(np.abs(xy).max()), 1e-9)
    return xy
