"""What the Group view and the map of the modules share: a Diagram to point at, zoom and drag."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QHelpEvent, QMouseEvent
from PySide6.QtWidgets import QToolTip

from iterqc._charts.diagram import DIRECTIONS, EM, Diagram
from iterqc._charts.marks import Picture
from iterqc._charts.shapes import LEGEND_LINE, legend_height
from iterqc._charts.sketch import Sketch
from iterqc._model.adjacency import adjacency
from iterqc._model.network import Nodes
from iterqc.gui.session import Session
from iterqc.gui.views.camera import Camera, bounds, padded, within
from iterqc.gui.views.canvas import Canvas, Grip
from iterqc.gui.views.diagram_picture import Attention, Painting, Spots
from iterqc.gui.widgets.text import tooltip
from iterqc.gui.widgets.theme import theme

_SMALLEST_FONT, _LARGEST_FONT = 8.0, 13.0
_LARGEST_SCALE = 2.0
_FONT_STEP = 1.05
_NOTE = 18


class DiagramView(Canvas):
    closest = 14.0

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._unmoved: Diagram | None = None
        self._moved: tuple[Any, Diagram] | None = None
        self._paintings: dict[Any, Painting] = {}
        self._pointed: int | None = None

    # What each view may provide

    def chosen_cluster(self) -> int | None:
        return None

    def cluster_tip(self, cluster: int) -> str:
        return ""

    def note(self) -> str:
        return self.diagram.note if self.diagram else ""

    # The diagram

    def set_diagram(self, diagram: Diagram | None) -> None:
        before, self._unmoved, self._moved, self._paintings = self._unmoved, diagram, None, {}
        if not (before and diagram and np.array_equal(before.nodes, diagram.nodes)):
            self._pointed = None
            self._screen.forget()
            self.fit()
        self.update()

    @property
    def diagram(self) -> Diagram | None:
        """With the user's moves."""
        if self._unmoved is None:
            return None
        moves = self.session.settings.look.moves
        if self._moved is None or self._moved[0] is not moves:
            self._moved, self._paintings = (moves, self._unmoved.moved(moves)), {}
        return self._moved[1]

    def sketch(self, camera: Camera) -> Sketch:
        return self._painting(camera).sketch

    def _painting(self, camera: Camera) -> Painting:
        diagram = self.diagram
        assert diagram is not None
        key = _em(camera.scale), theme.colours, round(math.log(camera.scale, _FONT_STEP))
        if key not in self._paintings:
            self._paintings[key] = Painting(Sketch(diagram, *key[:2], scale=camera.scale))
        return self._paintings[key]

    def shows(self, nodes: Sequence[int]) -> bool:
        return self.diagram is not None and bool(np.isin(nodes, self.diagram.nodes).all())

    def moved_picture(self) -> str:
        return self.diagram.picture if self.diagram else ""

    # What a Canvas needs

    def extent(self, width: int, height: int) -> QRectF | None:
        if (diagram := self.diagram) is None:
            return None
        (left, top), (across, down) = diagram.frame[:2], diagram.frame[2:] - diagram.frame[:2]
        above = 4 + _NOTE * bool(diagram.note)
        below = max(legend_height(diagram.legend(theme.colours), width - 16) - LEGEND_LINE, 0)
        room = max(height - above - below, 20)
        scale = min((width - 8) / across, room / down, _LARGEST_SCALE)
        corner = left + (across - width / scale) / 2, top + (down - (room + 2 * above) / scale) / 2
        return QRectF(*corner, width / scale, height / scale)

    def picture(self, camera: Camera) -> Picture:
        painting = self._painting(camera)
        nodes = painting.sketch.diagram.nodes
        attention = Attention(
            np.isin(nodes, self.session.selection),
            np.isin(nodes, self.hovered),
            self._touched(nodes),
            self._pointed,
            self.chosen_cluster(),
        )
        return painting.picture(camera, attention, self.note())

    def _touched(self, nodes: Nodes) -> Spots:
        if not self.hovered:
            return np.zeros(len(nodes), bool)
        return np.isin(nodes, adjacency(self.session.network).of(self.hovered[0]))

    def nodes_at(self, pixel: QPointF, camera: Camera) -> list[int]:
        spot = self._spot_at(pixel, camera)
        return [] if spot is None else [int(self.sketch(camera).diagram.nodes[spot])]

    def nodes_in(self, box: QRectF, camera: Camera) -> Nodes:
        diagram = self.sketch(camera).diagram
        return diagram.nodes[within(diagram.points.astype(np.float32), box)]

    def reveal(self, nodes: Sequence[int]) -> None:
        """Come close enough to read their names."""
        self.fit()
        if (camera := self.camera()) and (diagram := self.diagram) and self.shows(nodes):
            spots = np.isin(diagram.nodes, nodes)
            if spots.any() and not self.sketch(camera).tagged[spots].all():
                reach = 0.5 * camera.height * diagram.roomy[spots].min() / _LARGEST_FONT
                reach = max(reach, camera.height / self.closest / 2)
                self.look_at(padded(bounds(diagram.points[spots].astype(np.float32)), reach))

    def grip_at(self, pixel: QPointF, camera: Camera) -> Grip | None:
        sketch = self.sketch(camera)
        diagram = sketch.diagram
        if (spot := self._spot_at(pixel, camera)) is not None:
            chosen = np.isin(diagram.nodes, self.session.selection)
            together = chosen[spot] and len(self.session.selection) > 1
            spots = np.flatnonzero(chosen).tolist() if together else [spot]
            return Grip(diagram.picture, [diagram.spot_key(each) for each in spots])
        if (at := self.cluster_at(pixel, camera)) is None:
            return None
        if self.title_at(pixel, camera) == at:
            left, _, right, foot = next(t.box for t in sketch.titles if t.cluster == at)
            x, y = (((left + right) / 2, foot) - diagram.tops[at]).tolist()
            return Grip(diagram.picture, [diagram.title_key(at)], (x, y))
        # A cluster that fills the view leaves no background to pan by.
        across, down = (diagram.boxes[at, 2:] - diagram.boxes[at, :2]) * camera.scale
        fits = across < camera.width and down < camera.height
        return Grip(diagram.picture, [diagram.clusters[at].key]) if fits else None

    # What is under the mouse

    def _spot_at(self, pixel: QPointF, camera: Camera) -> int | None:
        sketch, at = self.sketch(camera), camera.unproject(pixel)
        offsets = (sketch.diagram.points - (at.x(), at.y())) / (sketch.halves + 0.5 / camera.scale)
        distances = np.square(np.square(offsets)).sum(axis=1)
        return int(distances.argmin()) if distances.min() <= 1 else None

    def title_at(self, pixel: QPointF, camera: Camera) -> int | None:
        """The cluster whose title is there."""
        at = camera.unproject(pixel)
        for title in self.sketch(camera).titles:
            if QRectF(QPointF(*title.box[:2]), QPointF(*title.box[2:])).contains(at):
                return title.cluster
        return None

    def cluster_at(self, pixel: QPointF, camera: Camera | None) -> int | None:
        """By its title, or else its outline."""
        if camera is None:
            return None
        if (titled := self.title_at(pixel, camera)) is not None:
            return titled
        at, outlines = camera.unproject(pixel), self.sketch(camera).diagram.outlines
        inside = (((outlines - (at.x(), at.y())) * DIRECTIONS).sum(axis=2) >= 0).all(axis=1)
        return int(np.flatnonzero(inside)[-1]) if inside.any() else None

    def _point(self, cluster: int | None) -> None:
        if cluster != self._pointed:
            self._pointed = cluster
            self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if event.buttons() == Qt.MouseButton.NoButton:
            self._point(self.cluster_at(event.position(), self.camera()))

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Leave:
            self._point(None)
        elif isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            pixel = QPointF(event.pos())
            at = self.cluster_at(pixel, self.camera())
            if at is not None and not self._under(pixel):
                QToolTip.showText(event.globalPos(), tooltip(self.cluster_tip(at)), self)
                return True
        return super().event(event)


def _em(scale: float) -> float:
    """The size of type in the diagram's units. It moves in steps, so that sketches are reused."""
    font = np.clip(EM * min(scale, math.sqrt(scale)), _SMALLEST_FONT, _LARGEST_FONT)
    return EM * _FONT_STEP ** round(math.log(font / scale / EM, _FONT_STEP))
