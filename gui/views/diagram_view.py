"""What the Group view and the map of the modules share: a Diagram to point at, zoom and drag."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QHelpEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QToolTip

from iterqc._charts.diagram import DIRECTIONS, EM, Diagram
from iterqc._charts.marks import Picture
from iterqc._charts.shapes import LEGEND_LINE, Key, legend_height
from iterqc._charts.sketch import Sketch
from iterqc._model.network import Nodes
from iterqc.gui.session import Session
from iterqc.gui.views.camera import Camera, bounds, padded, within
from iterqc.gui.views.canvas import Canvas, Grip
from iterqc.gui.views.diagram_painter import Sight, Stills
from iterqc.gui.widgets.text import tooltip
from iterqc.gui.widgets.theme import theme

_LARGEST_SCALE = 2.0
_NOTE = 18


class DiagramView(Canvas):
    closest = 14.0

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._unmoved: Diagram | None = None
        self._moved: tuple[Any, Diagram] | None = None
        self._pointed: int | None = None
        self.stills = Stills(self)
        self.stills.improved.connect(self.update)

    # What each view may provide

    def chosen_cluster(self) -> int | None:
        return None

    def cluster_tip(self, cluster: int) -> str:
        return ""

    def note(self) -> str:
        return self.diagram.note if self.diagram else ""

    # The diagram

    def set_diagram(self, diagram: Diagram | None) -> None:
        before, self._unmoved, self._moved = self._unmoved, diagram, None
        if not (before and diagram and _alike(before, diagram)):
            self._pointed = None
            self.stills.forget()
            self.fit()
        if self.isVisible() and (camera := self.camera()):
            self.stills.want(self._sight(camera))
        self.update()

    @property
    def diagram(self) -> Diagram | None:
        """With the user's moves."""
        if self._unmoved is None:
            return None
        moves = self.session.settings.look.moves
        if self._moved is None or self._moved[0] is not moves:
            self._moved = moves, self._unmoved.moved(moves)
        return self._moved[1]

    @property
    def sketch(self) -> Sketch | None:
        """The one on the screen."""
        return self.stills.latest.sketch if self.stills.latest else None

    @property
    def settled(self) -> bool:
        return self.stills.settled

    def _sight(self, camera: Camera) -> Sight:
        assert self.diagram is not None
        nodes = tuple(self.session.selection.tolist()), tuple(self.hovered)
        clusters = self._pointed, self.chosen_cluster()
        return Sight(
            self.diagram, camera, self.devicePixelRatioF(), theme.colours, *nodes, *clusters
        )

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
        assert self.diagram is not None
        legend = self.diagram.legend(theme.colours)
        if np.isin(self.diagram.nodes, self.session.selection).any():
            legend.append(Key("Selected", theme.colours.selected, "ring"))
        return Picture(legend=legend, note=self.note())

    def paint_layers(self, painter: QPainter, picture: Picture, camera: Camera) -> None:
        self.stills.paint(painter, self._sight(camera))

    def nodes_at(self, pixel: QPointF, camera: Camera) -> list[int]:
        spot = self._spot_at(pixel, camera)
        return [] if spot is None or not self.diagram else [int(self.diagram.nodes[spot])]

    def nodes_in(self, box: QRectF, camera: Camera) -> Nodes:
        assert self.diagram is not None
        return self.diagram.nodes[within(self.diagram.points.astype(np.float32), box)]

    def reveal(self, nodes: Sequence[int]) -> None:
        """Come close enough to read their names."""
        self.fit()
        if (camera := self.camera()) and (diagram := self.diagram) and self.shows(nodes):
            spots = np.isin(diagram.nodes, nodes)
            scale = min(1.3 * EM / diagram.roomy[spots].min(initial=np.inf), self.closest)
            if scale > 1.7 * camera.scale:
                box = bounds(diagram.points[spots].astype(np.float32))
                self.look_at(padded(box, min(camera.size) / scale / 2))

    def grip_at(self, pixel: QPointF, camera: Camera) -> Grip | None:
        diagram, sketch = self.diagram, self.sketch
        if diagram is None or sketch is None:
            return None
        if (spot := self._spot_at(pixel, camera)) is not None:
            chosen = np.isin(diagram.nodes, self.session.selection)
            together = chosen[spot] and len(self.session.selection) > 1
            spots = np.flatnonzero(chosen).tolist() if together else [spot]
            return Grip(diagram.picture, list(dict.fromkeys(map(diagram.spot_key, spots))))
        if (at := self.cluster_at(pixel)) is None:
            return None
        if self.title_at(pixel) == at:
            left, _, right, foot = next(t.box for t in sketch.titles if t.cluster == at)
            x, y = (((left + right) / 2, foot) - diagram.tops[at]).tolist()
            return Grip(diagram.picture, [diagram.title_key(at)], (x, y))
        # A cluster that fills the view leaves no background to pan by.
        fits = (diagram.boxes[at, 2:] - diagram.boxes[at, :2]) * camera.scale < camera.size
        return Grip(diagram.picture, [diagram.clusters[at].key]) if fits.all() else None

    # What is under the mouse

    def _spot_at(self, pixel: QPointF, camera: Camera) -> int | None:
        if not (self.diagram and self.sketch):
            return None
        at, halves = camera.unproject(pixel), self.sketch.halves + 0.5 / camera.scale
        distances = (((self.diagram.points - (at.x(), at.y())) / halves) ** 4).sum(axis=1)
        return int(distances.argmin()) if distances.min() <= 1 else None

    def title_at(self, pixel: QPointF) -> int | None:
        """The cluster whose title is there."""
        if (camera := self.camera()) and self.sketch:
            x, y = (at := camera.unproject(pixel)).x(), at.y()
            for cluster, (left, top, right, bottom), *_ in self.sketch.titles:
                if left <= x <= right and top <= y <= bottom:
                    return cluster
        return None

    def cluster_at(self, pixel: QPointF) -> int | None:
        """By its title, or else its outline."""
        titled, camera = self.title_at(pixel), self.camera()
        if titled is not None or camera is None or self.diagram is None:
            return titled
        at, outlines = camera.unproject(pixel), self.diagram.outlines
        inside = (((outlines - (at.x(), at.y())) * DIRECTIONS).sum(axis=2) >= 0).all(axis=1)
        return int(np.flatnonzero(inside)[-1]) if inside.any() else None

    def _point(self, cluster: int | None) -> None:
        if cluster != self._pointed:
            self._pointed = cluster
            self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if event.buttons() == Qt.MouseButton.NoButton:
            self._point(self.cluster_at(event.position()))

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Leave:
            self._point(None)
        elif isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            pixel = QPointF(event.pos())
            at = self.cluster_at(pixel)
            if at is not None and not self._under(pixel):
                QToolTip.showText(event.globalPos(), tooltip(self.cluster_tip(at)), self)
                return True
        return super().event(event)


def _alike(one: Diagram, other: Diagram) -> bool:
    """Whether they differ only in names, colours or lines."""
    same = one.picture == other.picture and np.array_equal(one.nodes, other.nodes)
    return same and np.array_equal(one.points, other.points)
