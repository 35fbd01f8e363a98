"""Members against members: the picture of the Matrix view, for the screen and for files."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from iterqc._charts.colours import LIGHT, Colours, mix
from iterqc._charts.drawing import Draw, Drawing, Paper, in_any_font
from iterqc._charts.group import Group
from iterqc._charts.marks import Picture, Projection, ink
from iterqc._charts.network.labels import measure
from iterqc._charts.network.scene import NodeRole
from iterqc._charts.shapes import Bitmap, Box, Boxes, Circle, Key, Outline, Shape, Words, shifted
from iterqc._charts.style import Style
from iterqc._model.adjacency import fingerprint

MOST_SHAPED = 300
"""A larger matrix has too many cells to be drawn as shapes."""
LARGEST_CELL = 34

_ROW = 10.5
"""The least room for a name in full size."""
_STRIP = 9.0
_OVERLAP = 0.5
"""Of the boxes in a strip, or seams would show between them."""
_SHADES = 12
_UNSCORED, _MISSING, _SELF = range(_SHADES, _SHADES + 3)


class Grid:
    """A group's cells as places in `palette`."""

    def __init__(self, group: Group, roles: Sequence[NodeRole] = ()) -> None:
        """With `roles`, the rows are their nodes in order, though perhaps not all of them."""
        self.group, self.roles = group, roles
        self.role_ends = np.cumsum([len(role.nodes) for role in roles]).tolist()
        self.cells = np.where(group.linked, np.uint8(_UNSCORED), np.uint8(_MISSING))
        self.range: tuple[float, float] | None = None
        if group.scores is not None:
            known = np.isfinite(group.scores)
            scores = group.scores[known]
            self.range = low, high = scores.min(), scores.max()
            share = (scores - low) / (high - low) if high > low else 1
            self.cells[known] = np.round(share * (_SHADES - 1))
        np.fill_diagonal(self.cells, _SELF)
        self.counts = np.bincount(self.cells.ravel(), minlength=_SELF + 1) // 2
        self.names = [measure(name)[0] for name in group.names(group.members)]
        self._widest = max(measure(name)[1] for name in self.names)

    @property
    def note(self) -> str:
        rows = len(self.cells)
        if self.roles and rows < self.role_ends[-1]:
            return f"Only the first {rows:,} of {self.role_ends[-1]:,} are drawn."
        return self.group.note

    def fills(self, style: Style, colours: Colours) -> Sequence[str]:
        if not self.roles:
            return style.fills(self.group.members, colours) or ()
        return [key.colour for key, nodes in self.roles for _ in nodes][: len(self.cells)]

    def margin(self, style: Style, shrink: float = 1) -> float:
        """The room for the names, and for the strip of their colours."""
        return self._widest * shrink + 6 + (_STRIP + 2) * self.is_dyed_by(style)

    def is_dyed_by(self, style: Style) -> bool:
        if self.roles or style.column is None:
            return bool(self.roles)
        return fingerprint(style.network) == fingerprint(self.group.network)

    def palette(self, style: Style, colours: Colours) -> list[str]:
        """Pale cells against a strong orange differ in lightness too, so print keeps them apart.

        Beside the colours of a column they are grey, or a score would pass for a fall.
        """
        hue = colours.muted if self.is_dyed_by(style) else colours.plex
        shares = np.linspace(0.12 if colours is LIGHT else 0.28, 0.6, _SHADES).tolist()
        shades = [mix(colours.background, hue, share) for share in shares]
        unscored = (
            mix(colours.background, colours.good, 0.25) if self.range else shades[_SHADES // 2]
        )
        if self.roles:
            # At a branch most pairs may be missing, and strong orange would drown all else.
            missing = mix(colours.background, colours.missing, 0.3)
            return [*shades, colours.muted, missing, colours.background]
        return [*shades, unscored, colours.missing, colours.background]

    def legend(self, style: Style, colours: Colours) -> list[Key]:
        palette, counts = self.palette(style, colours), self.counts
        if self.roles:
            cells = {"Interact": palette[_UNSCORED], "Missing": palette[_MISSING]}
            roles = [Key(key.text, key.colour) for key, _ in self.roles]
            return roles + [Key(text, colour, "square") for text, colour in cells.items()]
        keys = [Key(f"Missing pairs: {counts[_MISSING]:,}", palette[_MISSING], "square")]
        if self.range is not None:
            low, high = (f"{end:.4g}" for end in self.range)
            what = "Networks" if style.network.parts else "Score"
            bar = Key(what, palette[_SHADES - 1], ramp=palette[:_SHADES], ends=(low, high))
            keys.append(bar if low != high else Key(f"{what} {high}", bar.colour, "square"))
        if self.range is None or counts[_UNSCORED]:
            text = "No score" if self.range else f"Interactions: {counts[_UNSCORED]:,}"
            keys.append(Key(text, palette[_UNSCORED], "square"))
        return keys + (
            style.fill_keys(colours, self.group.members) if self.is_dyed_by(style) else []
        )

    def boxes(self, style: Style, colours: Colours, cell: float) -> list[Boxes]:
        """One box for each run of like cells in a row."""
        size, palette = len(self.cells), self.palette(style, colours)
        starts = np.flatnonzero(np.diff(self.cells.astype(np.int16), axis=1, prepend=-1))
        lengths, kinds = np.diff(starts, append=size * size), self.cells.flat[starts]
        runs = np.column_stack([starts % size, starts // size, lengths, np.ones(len(starts))])
        # The commonest colour lies under all, so that no white shows in the seams between boxes.
        ground = int(self.counts.argmax())
        return [
            Boxes([(0, 0, size * cell, size * cell)], palette[ground]),
            *(
                Boxes((runs[kinds == k] * cell).tolist(), palette[k])
                for k in {*kinds.tolist()} - {ground}
            ),
        ]

    def bitmap(self, style: Style, view: Projection, colours: Colours) -> Iterator[Bitmap]:
        """Of the cells in view."""
        corner, cell = np.array([view.left, view.top]), view.scale
        (x0, y0), (x1, y1) = (
            ((at - corner) // cell).clip(0, len(self.cells)).astype(int).tolist()
            for at in (0, np.add(view.size, cell))
        )
        if x0 < x1 and y0 < y1:
            box = view.left + x0 * cell, view.top + y0 * cell, (x1 - x0) * cell, (y1 - y0) * cell
            palette = [int(ink(colour)) for colour in self.palette(style, colours)]
            yield Bitmap(box, np.ascontiguousarray(self.cells[y0:y1, x0:x1]), palette)


def matrix_picture(
    grid: Grid, style: Style, view: Projection, colours: Colours, marked: Sequence[int]
) -> Picture:
    """For the screen. One cell is one unit, and `marked` are the rows to pick out."""
    margin = grid.margin(style)
    left, top = max(view.left, margin), max(view.top, margin)
    shrink = min(view.scale / _ROW, 1) if view.scale >= 0.75 * _ROW else 1
    shapes = [
        *grid.bitmap(style, view, colours),
        *_gaps(grid, view),
        _role_rules(grid, view),
        _rules(grid, view, sorted(set(marked) ^ {row + 1 for row in marked}), "selected", 1),
        Boxes([(0, 0, left - 1, view.height), (0, 0, view.width, top - 1)], "background"),
        *_strips(grid, style, view, colours, (left, top)),
        *_names(grid, style, view, (left, top), shrink, marked),
    ]
    return Picture((), shapes, grid.legend(style, colours), grid.note)


def draw_matrix(grid: Grid, style: Style) -> Draw:
    """With all labels, the names get as small as they must. Else some are left out."""

    def draw(paper: Paper) -> Drawing:
        size, colours, named = len(grid.cells), paper.colours, paper.labels in ("usual", "all")
        room, shrink = min(paper.width, paper.height or math.inf), float(named)
        if paper.labels == "all" and size <= MOST_SHAPED:
            bare = grid.margin(style, 0)
            shrink = min((room - bare) / (size * _ROW + grid.margin(style) - bare), 1)
        margin = min(grid.margin(style, shrink), 0.8 * room)
        cell = min((room - margin) / size, LARGEST_CELL)
        side = margin + cell * size
        view = Projection(side, side, cell, margin, margin)
        shapes: list[Shape] = [*grid.bitmap(style, view, colours)]
        if size <= MOST_SHAPED:
            # Viewers blur a small image.
            shapes = [shifted(boxes, margin, margin) for boxes in grid.boxes(style, colours, cell)]
        shapes += [*_gaps(grid, view), *_strips(grid, style, view, colours, (margin, margin))]
        shapes += [_role_rules(grid, view)] * bool(grid.roles)
        drawing = Drawing(side, side, shapes, grid.legend(style, colours), grid.note)
        if not named:
            return drawing
        stride = _stride(cell, shrink)
        note = f"{drawing.note} One member in {stride} is named." if stride > 1 else drawing.note
        shapes += _names(grid, style, view, (margin, margin), shrink, ())
        return replace(drawing, note=note.strip())

    return in_any_font(draw)


def _rules(grid: Grid, view: Projection, at: Sequence[int], colour: str, width: float) -> Outline:
    side, left, top = len(grid.cells) * view.scale, view.left, view.top
    right, foot = min(left + side, view.width), min(top + side, view.height)
    xs, ys = ([start + each * view.scale for each in at] for start in (left, top))
    upright = [[(x, max(top, 0)), (x, foot)] for x in xs if 0 <= x <= view.width]
    level = [[(max(left, 0), y), (right, y)] for y in ys if 0 <= y <= view.height]
    return Outline(upright + level, colour, width)


def _role_rules(grid: Grid, view: Projection) -> Outline:
    return _rules(grid, view, [at for at in grid.role_ends if at < len(grid.cells)], "text", 1)


def _gaps(grid: Grid, view: Projection) -> Iterator[Shape]:
    """Thin boxes, which are much faster to paint than lines."""
    if view.scale >= 7:
        half = min(view.scale / 28, 0.75)
        lines = _rules(grid, view, range(1, len(grid.cells)), "", 0).parts
        boxes = [
            (x - half, y - half, x2 - x + 2 * half, y2 - y + 2 * half) for (x, y), (x2, y2) in lines
        ]
        yield Boxes(boxes, "background")


def _strips(
    grid: Grid, style: Style, view: Projection, colours: Colours, corner: tuple[float, float]
) -> Iterator[Shape]:
    """Each member's colour, between its name and its cells."""
    if not grid.is_dyed_by(style):
        return
    (left, top), cell, radius = corner, view.scale, min(_STRIP, 0.9 * view.scale) / 2
    boxes: dict[str, list[Box]] = {}
    for row, fill in enumerate(grid.fills(style, colours)):
        x, y = (start + (row + 0.5) * cell for start in (view.left, view.top))
        spots = [(left - 3 - _STRIP / 2, y, _STRIP, cell)] * (top <= y <= view.height)
        spots += [(x, top - 3 - _STRIP / 2, cell, _STRIP)] * (left <= x <= view.width)
        for x, y, width, height in spots:
            if cell < 7:
                boxes.setdefault(fill, []).append(
                    (x - width / 2, y - height / 2, width + _OVERLAP, height + _OVERLAP)
                )
            else:
                yield from (Circle((x, y), radius, fill), Circle((x, y), radius, "node", 0.5))
    yield from (Boxes(own, fill) for fill, own in boxes.items())


def _stride(cell: float, shrink: float) -> int:
    return math.ceil(_ROW * shrink / cell - 1e-6)


def _names(
    grid: Grid,
    style: Style,
    view: Projection,
    corner: tuple[float, float],
    shrink: float,
    marked: Sequence[int],
) -> Iterator[Shape]:
    """Every name if there is room; else the marked ones and a sample, each with a tick."""
    stride, size, strong = _stride(view.scale, shrink), 11 * shrink, set(marked)
    rows: set[int] = set()
    for row in [*marked, *range(0, len(grid.names), stride)]:
        if rows.isdisjoint(range(row - stride + 1, row + stride)):
            rows.add(row)
    left, top = (at - grid.margin(style, 0) + 6 for at in corner)
    ticks = []
    for row in sorted(rows):
        text, colour = grid.names[row], "text" if row in strong or not strong else "muted"
        x, y = (start + (row + 0.5) * view.scale for start in (view.left, view.top))
        if corner[1] <= y <= view.height:
            ticks.append([(left - 3.5, y), (left - 1, y)])
            yield Words((left - 5, y + 0.35 * size), text, colour, 1, size)
        if corner[0] <= x <= view.width:
            ticks.append([(x, top - 3.5), (x, top - 1)])
            yield Words((x + 0.35 * size, top - 5), text, colour, 0, size, angle=-90)
    if stride > 1:
        yield Outline(ticks, "muted", 0.7)
