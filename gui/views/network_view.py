"""The whole network, with the group in it."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from iterqc._charts.drawing import Draw, Moves
from iterqc._charts.figure import Figure
from iterqc._charts.marks import Picture
from iterqc._charts.network.labels import Label
from iterqc._charts.network.picture import draw_network, framing, network_picture
from iterqc._charts.network.placed import PlacedNetwork, box_around
from iterqc._charts.network.scene import NetworkScene, node_radius
from iterqc._charts.shapes import Box
from iterqc._model.network import Nodes
from iterqc._model.trace import NO_NODES
from iterqc._replay.inside.roles import Subproblem
from iterqc.gui.playhead import Cursor
from iterqc.gui.session import Session
from iterqc.gui.views.arranger import Arranger
from iterqc.gui.views.camera import Camera, within
from iterqc.gui.views.canvas import Canvas, Grip
from iterqc.gui.views.captions import branch_title, figure_title
from iterqc.gui.views.label_keeper import LabelKeeper
from iterqc.gui.views.network_state import StateReader
from iterqc.gui.widgets.theme import theme

_DISTINCT = 9
"""With nodes closer than this many pixels, a drag pans: it could not aim at one of them."""


class NetworkView(Canvas):
    closest = 160.0

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._states = StateReader()
        self._arranger = Arranger(self, session)
        self._last: NetworkScene | None = None
        """It stays on screen until the next network has its places."""
        self._visited: Subproblem | None = None
        self._frame_before: QRectF | None = None
        self._keeper = LabelKeeper(self)
        self._keeper.due.connect(self.update)
        self._arranger.changed.connect(self.update)
        self._arranger.rearranged.connect(self._start_afresh)
        session.source_changed.connect(self._forget)
        session.network_changed.connect(self._let_go)
        session.playhead.branch_changed.connect(self._follow_branch)
        for signal in (session.run_changed, session.result_changed, session.playhead.moved):
            signal.connect(self.update)

    @property
    def placed(self) -> PlacedNetwork | None:
        """Of the session's network, with its nodes where they were dragged."""
        return self._arranger.placed

    @property
    def settled(self) -> bool:
        return super().settled and self._arranger.settled and self._keeper.settled

    def moved_picture(self) -> str:
        return self.placed.key if self.placed else ""

    def draw(self, cursor: Cursor | None = None) -> Draw | None:
        """The part that the view shows, by default at the session's cursor."""
        if self.placed is None or (camera := self.camera()) is None:
            return None
        seen, part = camera.visible, None
        if not seen.contains(QRectF(*self.placed.box)) and self._frame is not None:
            part = seen.left(), seen.top(), seen.width(), seen.height()
        return draw_network(self._scene(self.placed, cursor or self.session.playhead.cursor), part)

    def figure(
        self, cursor: Cursor | None = None, size: tuple[int, int] | None = None
    ) -> Figure | None:
        """`size` gives its proportions."""
        cursor, title = cursor or self.session.playhead.cursor, figure_title(self.session)
        if (draw := self.draw(cursor)) is None:
            return None
        if self.session.playhead.sight:
            title = branch_title(self.session)
        elif self._states.at(self.session, cursor).presence is not None:
            title += f" (step {cursor.step:,} of the search)"
        if size is None:
            return Figure(title, draw)
        return Figure(title, lambda p: draw(replace(p, height=p.width * size[1] / size[0])))

    def extent(self, width: int, height: int) -> QRectF | None:
        shown = self._arranger.shown or (self._last and self._last.placed)
        return _framed(shown.box, width, height) if shown and not self._arranger.trouble else None

    def placeholder(self) -> str:
        return self._arranger.trouble or "Arranging the network…"

    def picture(self, camera: Camera) -> Picture:
        session, colours = self.session, theme.colours
        if shown := self._arranger.shown:
            pointed, scene = (
                np.array(self.hovered, np.int32),
                self._scene(shown, session.playhead.cursor),
            )
            self._last = replace(scene, selection=session.selection, hovered=pointed)
        assert self._last is not None
        labels = self._keeper.labels_for(self._last, camera, colours)
        return network_picture(self._last, camera, colours, labels)

    def nodes_at(self, pixel: QPointF, camera: Camera) -> list[int]:
        """The name of a module gives its members."""
        node, label = self._at(pixel, camera)
        return [int(each) for each in label.nodes] if label else [node] * (node >= 0)

    def nodes_in(self, box: QRectF, camera: Camera) -> Nodes:
        if self.placed is None:
            return NO_NODES
        return np.flatnonzero(within(self.placed.positions, box)).astype(np.int32)

    def tip(self, nodes: list[int]) -> str:
        if len(nodes) == 1:
            return super().tip(nodes)
        style = self.session.style
        alike = (each for each in style.modules if np.array_equal(each.nodes, nodes))
        return next((f"{each.name}\n{each.detail}".strip() for each in alike), style.group_name)

    def grip_at(self, pixel: QPointF, camera: Camera) -> Grip | None:
        if (placed := self.placed) is None or not (self._arranger.settled and self._is_current()):
            return None
        node, label = self._at(pixel, camera)
        if label:
            x, y = (np.subtract(label.centre, label.anchor) / camera.scale).tolist()
            return Grip(placed.key, [label.key], (x, y))
        if node in self.session.selection:
            return Grip(placed.key, placed.keys(self.session.selection.tolist()))
        if node >= 0 and camera.scale >= _DISTINCT:
            return Grip(placed.key, placed.keys([node]))
        for each in self._keeper.labels:
            # A module that fills the view would leave nothing to pan by.
            small = len(each.nodes) > 1 and each.radius < min(camera.size) / 5
            if small and math.dist(each.anchor, (pixel.x(), pixel.y())) <= each.radius:
                return Grip(placed.key, placed.keys(map(int, each.nodes)))
        return None

    def reveal(self, nodes: Sequence[int]) -> None:
        camera = self.camera()
        if self.placed and camera and len(drawn := self.placed.drawn(np.array(nodes, np.int32))):
            box = box_around(self.placed.positions[drawn])
            self.look_at(_framed(box, camera.width, camera.height))

    def _at(self, pixel: QPointF, camera: Camera) -> tuple[int, Label | None]:
        """The node under the mouse, or -1; or else the label."""
        if self.placed is None:
            return -1, None
        x, y = camera.project(self.placed.positions).T
        distance = np.hypot(x - pixel.x(), y - pixel.y())
        near = np.flatnonzero(distance <= node_radius(camera) + 3)
        labels = self._keeper.labels if self._is_current() else []
        named = [each for each in labels if each.holds(pixel.x(), pixel.y())]
        if named and (not len(near) or camera.scale < 11 or len(named[0].nodes) > 1):
            return -1, named[0]
        return int(near[distance[near].argmin()]) if len(near) else -1, None

    def _is_current(self) -> bool:
        """Whether what was last painted is the session's network."""
        return self._last is not None and self._last.placed.network is self.session.network

    def _scene(self, placed: PlacedNetwork, cursor: Cursor) -> NetworkScene:
        session = self.session
        moves: Moves = session.settings.look.moves.get(placed.key, {})
        states = self._states.at(session, cursor)
        named = session.playhead.sight.named if session.playhead.sight else session.required
        return NetworkScene(placed, session.style, states, named, moves)

    def _follow_branch(self) -> None:
        """Go to a subproblem on stepping into it, and come back on stepping out."""
        sight, before = self.session.playhead.sight, self._visited
        self._visited = sight.subproblem if sight else None
        if before is None:
            self._frame_before = self._frame
        if self._visited is None:
            self.look_at(self._frame_before)
        elif self._visited is not before:
            self.reveal(self._visited.nodes.tolist())
        self.update()

    def _let_go(self) -> None:
        self.hovered = []
        self._states.forget()

    def _forget(self) -> None:
        self._last = None
        self._keeper.forget()
        self._start_afresh()

    def _start_afresh(self) -> None:
        self._screen.forget()
        self._frame_before = None
        self.fit()


def _framed(box: Box, width: int, height: int) -> QRectF:
    view = framing(box, width, height)
    return Camera(width, height, view.scale, view.left, view.top).visible
