"""Members against members, coloured by score, with the missing pairs standing out."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from iterqc._charts.drawing import Draw
from iterqc._charts.marks import Picture
from iterqc._charts.matrix import LARGEST_CELL, Grid, draw_matrix, matrix_picture
from iterqc._charts.shapes import LEGEND_LINE
from iterqc._model.network import Nodes
from iterqc._model.trace import NO_NODES
from iterqc._replay.inside.roles import Subproblem
from iterqc.gui.session import Session
from iterqc.gui.views.camera import Camera
from iterqc.gui.views.canvas import Canvas
from iterqc.gui.views.captions import describe
from iterqc.gui.views.group import GroupWatcher
from iterqc.gui.widgets.theme import theme

_MOST_TOLD = 3
"""Of the nodes that a branch's sentence names, so many are picked out."""


class MatrixView(Canvas):
    closest = 60.0

    def __init__(self, session: Session, watcher: GroupWatcher) -> None:
        super().__init__(session)
        self._watcher = watcher
        self._grid: Grid | None = None
        self._at_branch: Grid | None = None
        self._visited: Subproblem | None = None
        watcher.changed.connect(self.fit)
        session.playhead.branch_changed.connect(self._follow_branch)

    @property
    def grid(self) -> Grid | None:
        """Of the branch that is stepped into, or else of the group."""
        if sight := self.session.playhead.sight:
            self._at_branch = self._at_branch or Grid(sight.group(), sight.roles)
            return self._at_branch
        group = self._watcher.group
        if group is None or self._grid is None or self._grid.group is not group:
            self._grid = Grid(group) if group else None
        return self._grid

    def draw(self) -> Draw | None:
        """The whole matrix."""
        self._watcher.now()
        if (grid := self.grid) is None:
            return None
        return draw_matrix(grid, self.session.style)

    def extent(self, width: int, height: int) -> QRectF | None:
        if (grid := self.grid) is None:
            return None
        size, margin = len(grid.cells), grid.margin(self.session.style) + 2
        # The legend of a branch may take a second line.
        spare = LEGEND_LINE * bool(grid.roles)
        cell = min(max(min(width, height - spare) - margin - 4, 20) / size, LARGEST_CELL)
        box = QRectF(0, 0, width / cell, height / cell)
        box.moveCenter(QPointF(1, 1) * (size - margin / cell) / 2)
        return box.translated(0, spare / 2 / cell)

    def placeholder(self) -> str:
        return self._watcher.placeholder()

    def picture(self, camera: Camera) -> Picture:
        assert self.grid is not None
        members, session = self.grid.group.members, self.session
        sight = session.playhead.sight
        told = np.r_[sight.chosen, sight.branch.about[:_MOST_TOLD]] if sight else NO_NODES
        picked = self.hovered, session.selection, told
        rows = [np.flatnonzero(np.isin(members, each)) for each in picked]
        marked = np.concatenate(rows).tolist()
        return matrix_picture(self.grid, session.style, camera, theme.colours, marked)

    def _follow_branch(self) -> None:
        """Within one subproblem the zoom stays."""
        sight, before = self.session.playhead.sight, self._visited
        self._at_branch, self._visited = None, sight.subproblem if sight else None
        self.look_at(self._frame if self._visited is before else None)

    def nodes_at(self, pixel: QPointF, camera: Camera) -> list[int]:
        """A cell gives its pair, and a name its member."""
        assert self.grid is not None
        members, point = self.grid.group.members, camera.unproject(pixel)
        margin = self.grid.margin(self.session.style)
        left, top = max(camera.left, margin), max(camera.top, margin)
        if pixel.x() < left - margin or pixel.y() < top - margin:
            return []
        places = [point.y()] * (pixel.y() >= top) + [point.x()] * (pixel.x() >= left)
        if any(place >= len(members) for place in places):
            return []
        return list(dict.fromkeys(int(members[int(place)]) for place in places))

    def nodes_in(self, box: QRectF, camera: Camera) -> Nodes:
        assert self.grid is not None
        return self.grid.group.members[max(round(box.top()), 0) : max(round(box.bottom()), 0)]

    def tip(self, nodes: list[int]) -> str:
        assert self.grid is not None
        if len(nodes) == 1:
            return describe(self.session, nodes[0])
        group = self.grid.group
        cell = tuple(group.members.tolist().index(node) for node in nodes)
        state = "Interact" if group.linked[cell] else "No interaction in this network"
        if group.scores is not None and not math.isnan(group.scores[cell]):
            state += f", score {group.scores[cell]:.6g}"
        return f"{' and '.join(group.network.labels[node] for node in nodes)}\n{state}"
