"""The whole network, with the group in it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from iterqc._charts.drawing import Draw, Moves
from iterqc._charts.figure import Figure
from iterqc._charts.marks import Picture
from iterqc._charts.network.labels import Label, Placer
from iterqc._charts.network.naming import node_label, place_labels
from iterqc._charts.network.picture import draw_network, framing, network_picture
from iterqc._charts.network.placed import PlacedNetwork, box_around
from iterqc._charts.network.scene import NetworkScene, node_radius
from iterqc._charts.shapes import Box
from iterqc._model.network import Nodes
from iterqc.gui.session import Cursor, Session
from iterqc.gui.views.arranger import Arranger
from iterqc.gui.views.camera import Camera, within
from iterqc.gui.views.canvas import Canvas, Grip
from iterqc.gui.views.captions import figure_title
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
        self._labels: tuple[Any, list[Label]] = None, []
        self._arranger.changed.connect(self.update)
        self._arranger.rearranged.connect(self._start_afresh)
        session.source_changed.connect(self._forget)
        session.network_changed.connect(self._let_go)
        for signal in (session.run_changed, session.result_changed, session.cursor_changed):
            signal.connect(self.update)

    @property
    def placed(self) -> PlacedNetwork | None:
        """Of the session's network, with its nodes where they were dragged."""
        return self._arranger.placed

    @property
    def settled(self) -> bool:
        return super().settled and self._arranger.settled

    def moved_picture(self) -> str:
        return self.placed.key if self.placed else ""

    def draw(self, cursor: Cursor | None = None) -> Draw | None:
        """The part that the view shows, by default at the session's cursor."""
        if self.placed is None or (camera := self.camera()) is None:
            return None
        seen, part = camera.visible, None
        if not seen.contains(QRectF(*self.placed.box)) and self._frame is not None:
            part = seen.left(), seen.top(), seen.width(), seen.height()
        return draw_network(self._scene(self.placed, cursor or self.session.cursor), part)

    def figure(
        self, cursor: Cursor | None = None, size: tuple[int, int] | None = None
    ) -> Figure | None:
        """`size` gives its proportions."""
        cursor, title = cursor or self.session.cursor, figure_title(self.session)
        if (draw := self.draw(cursor)) is None:
            return None
        if self._states.at(self.session, cursor).presence is not None:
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
            pointed, scene = np.array(self.hovered, np.int32), self._scene(shown, session.cursor)
            self._last = replace(scene, selection=session.selection, hovered=pointed)
        assert self._last is not None
        scene = self._last
        named = scene.states.answer, scene.selection, scene.required
        looks = camera, scene.placed, scene.style, scene.playing, scene.moves, colours
        if (key := (looks, [nodes.tobytes() for nodes in named])) != self._labels[0]:
            self._labels = key, place_labels(scene, camera, colours)
        return network_picture(
            scene, camera, colours, _with_hovered(self._labels[1], scene, camera)
        )

    def nodes_at(self, pixel: QPointF, camera: Camera) -> list[int]:
        """The name of a module gives its members."""
        node, label = self._at(pixel, camera)
        return [int(each) for each in label.nodes] if label else [node] * (node >= 0)

    def nodes_in(self, box: QRectF, camera: Camera) -> Nodes:
        inside = within(self.placed.positions, box) if self.placed else []
        return np.flatnonzero(inside).astype(np.int32)

    def tip(self, nodes: list[int]) -> str:
        if len(nodes) == 1:
            return super().tip(nodes)
        style = self.session.style
        alike = (each for each in style.modules if np.array_equal(each.nodes, nodes))
        return next((f"{each.name}\n{each.detail}".strip() for each in alike), style.group_name)

    def grip_at(self, pixel: QPointF, camera: Camera) -> Grip | None:
        if (placed := self.placed) is None or not self._arranger.settled:
            return None
        node, label = self._at(pixel, camera)
        if label:
            x, y = (np.subtract(label.centre, label.anchor) / camera.scale).tolist()
            return Grip(placed.key, [label.key], (x, y))
        if node in self.session.selection:
            return Grip(placed.key, placed.keys(self.session.selection.tolist()))
        if node >= 0 and camera.scale >= _DISTINCT:
            return Grip(placed.key, placed.keys([node]))
        for each in self._labels[1]:
            # A module that fills the view would leave nothing to pan by.
            small = len(each.nodes) > 1 and each.radius < min(camera.size) / 5
            if small and math.dist(each.anchor, (pixel.x(), pixel.y())) <= each.radius:
                return Grip(placed.key, placed.keys(each.nodes))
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
        current = self._last is not None and self._last.placed.network is self.placed.network
        named = [each for each in self._labels[1] if current and each.holds(pixel.x(), pixel.y())]
        if named and (not len(near) or camera.scale < 11 or len(named[0].nodes) > 1):
            return -1, named[0]
        return int(near[distance[near].argmin()]) if len(near) else -1, None

    def _scene(self, placed: PlacedNetwork, cursor: Cursor) -> NetworkScene:
        session = self.session
        moves: Moves = session.settings.look.moves.get(placed.key, {})
        states = self._states.at(session, cursor)
        return NetworkScene(placed, session.style, states, session.required, moves)

    def _let_go(self) -> None:
        self.hovered = []
        self._states.forget()

    def _forget(self) -> None:
        self._last, self._labels = None, (None, [])
        self._start_afresh()

    def _start_afresh(self) -> None:
        self._screen.forget()
        self.fit()


def _framed(box: Box, width: int, height: int) -> QRectF:
    view = framing(box, width, height)
    return Camera(width, height, view.scale, view.left, view.top).visible


def _with_hovered(labels: list[Label], scene: NetworkScene, camera: Camera) -> list[Label]:
    """The node under the mouse is named at once, in place of any label in the way."""
    if len(scene.hovered) != 1:
        return labels
    placer, node = Placer(camera.width, camera.height), int(scene.hovered[0])
    at = camera.project(scene.placed.positions[scene.hovered])[0].tolist()
    named = any(len(label.nodes) == 1 and label.nodes[0] == node for label in labels)
    if named or not placer.beside(node_label(scene, node, at, node_radius(camera) + 2, True)):
        return labels
    return [label for label in labels if not label.meets(placer.labels[0])] + placer.labels
