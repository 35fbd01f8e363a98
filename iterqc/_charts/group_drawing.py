"""The picture of one group: its members, and the lines between them."""

from collections.abc import Mapping, Sequence

import numpy as np

from iterqc._charts.drawing import Draw, Drawing, Moves, Paper
from iterqc._charts.group import gather
from iterqc._charts.shapes import Circle, Key, Outline, Point, Shape, Words
from iterqc._charts.style import Style
from iterqc._model.network import Nodes


def group_places(
    style: Style, members: Nodes | Sequence[int], moves: Mapping[str, Moves]
) -> dict[int, Point]:
    """Where each member is, with y downwards. Neighbouring nodes are about 1 apart."""
    nodes = gather(style.network, members).members.tolist()
    turns = np.exp(2j * np.pi * np.arange(len(nodes)) / len(nodes)) * len(nodes) / 6
    return {node: (at.real, at.imag) for node, at in zip(nodes, turns.tolist(), strict=True)}


def draw_group(
    style: Style,
    members: Nodes | Sequence[int],
    moves: Mapping[str, Moves],
    *,
    missing: bool = False,
    neighbours: bool = False,
) -> Draw:
    def draw(paper: Paper) -> Drawing:
        group, height = gather(style.network, members), paper.height or paper.width * 0.6
        places = np.array(list(group_places(style, members, moves).values()))
        xy = (places * 2.5 * height / len(places) + (paper.width / 2, height / 2)).tolist()
        pairs = np.argwhere(np.triu(group.linked != missing, 1))
        shapes: list[Shape] = [Outline([(xy[u], xy[v]) for u, v in pairs], "edge", opacity=0.3)]
        for (x, y), name in zip(xy, group.names(group.members), strict=True):
            shapes += [Circle((x, y), 5, "best"), Words((x, y - 7), name, "text", 0.5, paper.font)]
        key = Key("Missing pairs" if missing else "Interactions", "edge", "line")
        return Drawing(paper.width, height, shapes, [key], group.note)

    return draw
