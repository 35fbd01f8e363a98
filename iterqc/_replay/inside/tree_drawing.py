"""A search tree as shapes. Branches too narrow to be drawn one by one become a silhouette."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from iterqc._charts.colours import Colours, mix
from iterqc._charts.drawing import Draw, Drawing, Paper, in_any_font
from iterqc._charts.marks import ink
from iterqc._charts.shapes import Bitmap, Boxes, Circle, Key, Outline, Shape, Words, text_width
from iterqc._model.subproblems import Ending, SearchTree
from iterqc._model.trace import RULES
from iterqc._replay.inside import hues
from iterqc._replay.inside.tree_layout import MARGIN, Places, TreeFrame, TreeLayout

_DISTINCT, _WIDE = 2, 9
"""In pixels: a column in which every branch is drawn; and else a branch that is."""
_CELL = 2
_MOST_MARKED = 300

# A kind is an Ending, or after those a rule that closes.
_FIRST_RULE = len(Ending)
_KEYS = {
    int(Ending.SPLIT): Key("branched", "node"),
    int(Ending.FOUND): Key("k-plex", hues.FOUND, "diamond"),
    int(Ending.OPEN): Key("not looked at", hues.OPEN, "ring"),
    **{_FIRST_RULE + at: Key(rule, hues.OF_RULES[at], "square") for at, rule in enumerate(RULES)},
}
_KIND_COUNT = max(_KEYS) + 1
_FOLDED = Key("folded", "muted", "triangle")


def _kinds(of: SearchTree | TreeLayout) -> NDArray[np.uint8]:
    return np.where(of.endings == int(Ending.CLOSED), of.rules + _FIRST_RULE, of.endings)


def tree_legend(tree: SearchTree) -> list[Key]:
    counts = np.bincount(_kinds(tree), minlength=_KIND_COUNT)
    keys = ((key, counts[kind]) for kind, key in _KEYS.items() if counts[kind])
    return [Key(f"{key.text} {count:,}", key.colour, key.symbol) for key, count in keys]


def tree_shapes(
    layout: TreeLayout,
    frame: TreeFrame,
    names: Sequence[str],
    colours: Colours,
    chosen: int | None = None,
) -> list[Shape]:
    first, last = ((x - frame.left) / frame.column for x in (-MARGIN, frame.width + MARGIN))
    top, foot = ((y - frame.top) / frame.row for y in (-MARGIN, frame.height + MARGIN))
    seen = layout.shown & (layout.columns <= last) & (layout.columns + layout.spans >= first)
    places = np.flatnonzero(seen & (layout.rows >= top - 1) & (layout.rows <= foot))
    kinds = _kinds(layout)[places]
    wide = (layout.spans[places] >= _WIDE / frame.column) | (frame.column >= _DISTINCT)
    # What is found or folded is never lost in the silhouette.
    rare = np.flatnonzero((kinds == Ending.FOUND) | layout.folded[places])
    marked = wide.copy()
    marked[rare[:: len(rare) // _MOST_MARKED + 1]] = True
    return [
        *_silhouette(layout, frame, places[~wide], kinds[~wide], colours),
        _lines(layout, frame, places[wide]),
        *([] if chosen is None else [_way_to(layout, frame, chosen)]),
        *_symbols(layout, frame, places[marked], kinds[marked]),
        *_names(layout, frame, places[wide], names),
        *([] if chosen is None else [_ring(layout, frame, chosen)]),
    ]


def draw_tree(layout: TreeLayout, names: Sequence[str], note: str) -> Draw:
    """The whole of it, as it is folded."""

    def draw(paper: Paper) -> Drawing:
        height = paper.height or min(2 * MARGIN + 28 * layout.size[1], paper.width)
        frame = TreeFrame(paper.width, height).around(layout)
        shapes = tree_shapes(layout, frame, names, paper.colours)
        keys = tree_legend(layout.tree) + [_FOLDED] * bool(layout.folded.any())
        return Drawing(paper.width, height, shapes, keys, note)

    return in_any_font(draw)


def _silhouette(
    layout: TreeLayout, frame: TreeFrame, places: Places, kinds: NDArray[np.uint8], colours: Colours
) -> Iterator[Bitmap]:
    """Each cell has the colour of the commonest ending in it."""
    if not len(places):
        return
    cell = max(frame.column, _CELL)
    across = (layout.columns[places] * (frame.column / cell) + 1e-9).astype(np.intp)
    down = layout.rows[places]
    left, top = int(across[0]), int(down.min())
    width, height = int(across[-1]) - left + 1, int(down.max()) - top + 1
    at = (kinds.astype(np.intp) * height + down - top) * width + across - left
    counts = np.bincount(at, minlength=_KIND_COUNT * height * width).reshape(-1, height, width)
    # No branch has the kind CLOSED, so it stands for an empty cell.
    cells = np.where(counts[Ending.SPLIT], Ending.SPLIT, Ending.CLOSED).astype(np.uint8)
    stems, most = cells.copy(), np.zeros_like(counts[0])
    for kind in range(Ending.FOUND, _KIND_COUNT):
        cells[counts[kind] > most] = kind
        np.maximum(most, counts[kind], out=most)
    palette = [
        int(ink(colours.of(_KEYS[k].colour))) if k in _KEYS else 0 for k in range(_KIND_COUNT)
    ]
    palette[Ending.SPLIT] = int(ink(mix(colours.background, colours.node, 0.45)))
    # A row is several lines of the image: the endings, and under them the stems of the next row.
    lines = min(max(round(frame.row / 3), 1), 8)
    ending = min(lines, 2)
    image = np.stack([cells] * ending + [stems] * (lines - ending), axis=1).reshape(-1, width)
    x, y = frame.left + (left - 0.5) * cell, frame.top + (top - ending / lines / 2) * frame.row
    yield Bitmap((x, y, width * cell, height * frame.row), image, palette)


def _lines(layout: TreeLayout, frame: TreeFrame, places: Places) -> Boxes:
    """As thin boxes, which are quick to paint."""
    x, y = frame.points(layout, places).T
    start = np.maximum(x, -MARGIN)
    end = np.minimum(x + layout.spans[places] * frame.column, frame.width + MARGIN)
    one = np.ones(len(places))
    level = np.column_stack([start, y - 0.5, end - start, one])[layout.has_right[places]]
    upright = np.column_stack([x - 0.5, y, one, one * frame.row])
    falling = (layout.ends[places] > places + 1) & (x >= -MARGIN)
    return Boxes(np.r_[level, upright[falling]].tolist(), "node")


def _way_to(layout: TreeLayout, frame: TreeFrame, place: int) -> Outline:
    turns = frame.points(layout, np.r_[0, layout.above(place), place])
    turns[:, 0] = turns[:, 0].clip(-MARGIN, frame.width + MARGIN)
    corners = zip(turns[:-1].tolist(), turns[1:].tolist(), strict=True)
    return Outline([[(x, y), (x, y2), (x2, y2)] for (x, y), (x2, y2) in corners], "selected", 2)


def _scale(frame: TreeFrame) -> float:
    return min(max(min(frame.column / 12, frame.row / 13), 0.25), 1)


def _symbols(
    layout: TreeLayout, frame: TreeFrame, places: Places, kinds: NDArray[np.uint8]
) -> Iterator[Shape]:
    points, scale = frame.points(layout, places), _scale(frame)
    inside = points[:, 0] >= -MARGIN
    for x, y in points[layout.folded[places] & inside].tolist():
        half, foot = min(max(frame.column * 0.45, 3), 9), y + frame.row + 4 * scale
        corners = [(x, y + 3 * scale), (x + half, foot), (x - half, foot)]
        yield Outline([corners], _FOLDED.colour, filled=True)
    for kind in np.unique(kinds).tolist():
        key, own = _KEYS[kind], points[(kinds == kind) & inside]
        if key.symbol == "square":
            halves = 4.5 * scale, max(4.5 * scale, min(frame.row / 4, 3))
            sides = np.broadcast_to(halves, own.shape)
            yield Boxes(np.c_[own - sides, 2 * sides].tolist(), key.colour)
        elif kind != Ending.SPLIT or scale >= 0.5:
            for x, y in own.tolist():
                yield from key.shapes(x, y, 1.2 if kind == Ending.FOUND else 0.85 * scale)


def _names(
    layout: TreeLayout, frame: TreeFrame, places: Places, names: Sequence[str]
) -> Iterator[Words]:
    """Of the node that each splits on, beside the line that takes it in."""
    nodes = layout.tree.nodes[layout.branches[places]]
    rooms = layout.spans[places] * frame.column - 10
    named = (nodes >= 0) & (rooms >= 10) & (frame.row >= 14)
    size = 10 if frame.row >= 18 else 9
    for place, node, room in zip(places[named].tolist(), nodes[named], rooms[named], strict=True):
        (x, y), text, inset = frame.point(layout, place), names[node], 5
        if layout.folded[place]:
            inset, longer = 8, f"{text} ({layout.splits(place):,})"
            text = longer if text_width(longer, size) <= room else text
        if text_width(text, size) <= room and x >= -room:
            yield Words((x + inset, y + min(frame.row / 2 + 3.5, 15)), text, "text", size=size)


def _ring(layout: TreeLayout, frame: TreeFrame, place: int) -> Circle:
    return Circle(frame.point(layout, place), 4 + 4.5 * _scale(frame), "selected", 2)
