"""A Diagram on Paper. Titles that find no room become numbers, with a key below."""

import math

import numpy as np
from numpy.typing import NDArray

from iterqc._charts.diagram import LINE, Diagram
from iterqc._charts.drawing import Drawing, Paper
from iterqc._charts.marks import Picture, Projection
from iterqc._charts.picture_drawing import as_drawing
from iterqc._charts.shapes import Shape, Words, shifted, text_width, wrapped
from iterqc._charts.sketch import Sketch, projected


def drawing_of(diagram: Diagram, paper: Paper) -> Drawing:
    room, foot = paper.height or math.inf, 0.0
    for _ in range(4):
        size = diagram.frame[2:] - diagram.frame[:2]
        scale = min(
            paper.width / size[0], max(room - foot, 0.3 * room) / size[1], 0.125 * paper.font
        )
        sketch = Sketch(
            diagram, paper.font / scale, paper.colours, scale, paper.labels, numbered=True
        )
        index, below = _index(sketch, paper)
        left, top, right, bottom = (_used(sketch) * scale).tolist()
        if bottom - top + below <= room + 0.5:
            break
        if below > 0.6 * room:
            room = math.inf
        foot = max(foot + paper.font, below + bottom - top - size[1] * scale)
    # Paper too low for the key gets higher: no name is to be cut off.
    height = max(paper.height or 0, math.ceil(bottom - top + below - 0.5))
    down = (height - below - bottom - top) / 2
    view = Projection(paper.width, height, scale, (paper.width - left - right) / 2, down)
    nodes = [shape for spot in range(len(diagram.nodes)) for shape in sketch.node(spot)]
    above = [*sorted(nodes, key=lambda shape: isinstance(shape, Words)), *sketch.headings()]
    shapes = [
        *projected([*sketch.bands(), *sketch.grounds()], view),
        *as_drawing(Picture(sketch.edges()), view, paper).shapes,
        *projected(above, view),
        *(shifted(shape, 0, down + bottom) for shape in index),
    ]
    return Drawing(paper.width, height, shapes, diagram.legend(paper.colours), diagram.note)


def _used(sketch: Sketch) -> NDArray[np.float64]:
    """The frame, without what nothing needed of its top and foot."""
    diagram, em = sketch.diagram, sketch.em
    heights = [
        diagram.points[:, 1] - sketch.halves[:, 1],
        diagram.points[:, 1] + sketch.halves[:, 1],
        diagram.boxes[:, 1::2].ravel(),
        diagram.courses[..., 1].ravel(),
        *(title.box[1::2] for title in sketch.titles),
        *(middle[1] + np.array([-em, em]) / 2 for middle in sketch.beside.values()),
    ]
    every = np.concatenate(heights)
    return np.array([diagram.frame[0], every.min() - 2, diagram.frame[2], every.max() + 2])


def _index(sketch: Sketch, paper: Paper) -> tuple[list[Shape], float]:
    """The names of the numbered clusters, in columns; and the height of that."""
    if not sketch.untitled:
        return [], 0
    font, clusters = paper.font, [sketch.diagram.clusters[at] for at in sketch.untitled]
    columns = min(max(int(paper.width / (14 * font)), 1), len(clusters))
    width, indent = paper.width / columns, text_width(f"{len(clusters)} ", font)

    entries = [
        [
            (line, ink)
            for text, ink in ((cluster.title, "text"), (cluster.detail, "muted"))
            for line in wrapped(text, width - indent, font, 4)
        ]
        for cluster in clusters
    ]
    share = sum(map(len, entries)) / columns
    shapes: list[Shape] = []
    column = row = done = deepest = 0
    for number, entry in enumerate(entries, 1):
        if done + len(entry) / 2 > share * (column + 1):
            column, row = column + 1, 0
        x, y = column * width + indent, (row + 1.5) * LINE * font
        shapes.append(Words((x - 0.35 * font, y), str(number), "text", 1, font, bold=True))
        for at, (line, ink) in enumerate(entry):
            shapes.append(Words((x, y + at * LINE * font), line, ink, 0, font))
        row, done = row + len(entry), done + len(entry)
        deepest = max(deepest, row)
    return shapes, (deepest + 0.9) * LINE * font
