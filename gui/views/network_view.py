"""The whole network, with the group in it."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from iterqc._charts.layout import lay_out
from iterqc._model.network import Nodes
from iterqc._model.trace import NO_NODES
from iterqc.gui.session import Cursor, Session
from iterqc.gui.tasks import Job, Task
from iterqc.gui.views.camera import Camera, bounds, padded, within
from iterqc.gui.views.canvas import Canvas
from iterqc.gui.views.captions import figure_title
from iterqc.gui.views.labels import Label, Placer
from iterqc.gui.views.marks import Inks, Picture
from iterqc.gui.views.network_labels import place_labels
from iterqc.gui.views.network_picture import module_inks, module_keys, network_picture, node_radius
from iterqc.gui.views.network_state import StateReader
from iterqc.gui.views.placed_network import PlacedNetwork
from iterqc.gui.widgets.figure import Figure
from iterqc.gui.widgets.theme import theme

_FIGURE_WIDTH = 1000


class NetworkView(Canvas):
    closest = 160.0

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.placed: PlacedNetwork | None = None
        self._trouble = ""
        self._states = StateReader()
        self._modules: Inks | None = None
        self._labels: tuple[Any, list[Label]] = None, []
        self._arranging = Task(self)
        self._arranging.failed.connect(self._fail)
        session.network_changed.connect(self._arrange)
        session.style_changed.connect(self._colour_modules)
        theme.changed.connect(self._colour_modules)
        for signal in (session.run_changed, session.result_changed, session.cursor_changed):
            signal.connect(self.update)

    def figure(
        self, cursor: Cursor | None = None, size: tuple[int, int] | None = None
    ) -> Figure | None:
        """The part that the view shows, by default at the session's cursor."""
        if self.placed is None:
            return None
        shape = self._frame or padded(self.placed.box, 2)
        height = round(_FIGURE_WIDTH * min(max(shape.height() / shape.width(), 0.5), 1))
        camera = self.camera(size or (_FIGURE_WIDTH, height))
        assert camera is not None
        cursor, title = cursor or self.session.cursor, figure_title(self.session)
        if self._states.at(self.session, cursor).presence is not None:
            title += f" (step {cursor.step:,} of the search)"
        return self.as_figure(title, self._picture(camera, cursor, NO_NODES), camera)

    def extent(self, width: int, height: int) -> QRectF | None:
        return self._framing(self.placed.box, width, height) if self.placed else None

    def placeholder(self) -> str:
        return self._trouble or "Arranging the network…"

    def picture(self, camera: Camera) -> Picture:
        return self._picture(camera, self.session.cursor, np.array(self.hovered, np.int32))

    def nodes_at(self, pixel: QPointF, camera: Camera) -> list[int]:
        assert self.placed is not None
        x, y = camera.project(self.placed.positions).T
        distance = np.hypot(x - pixel.x(), y - pixel.y())
        near = np.flatnonzero(distance <= node_radius(camera) + 3)
        named = [label.node for label in self._labels[1] if label.box.contains(pixel)]
        if len(near) and (not named or camera.scale >= 11):
            return [int(near[distance[near].argmin()])]
        return named[:1]

    def nodes_in(self, box: QRectF, camera: Camera) -> Nodes:
        assert self.placed is not None
        return np.flatnonzero(within(self.placed.positions, box)).astype(np.int32)

    def reveal(self, nodes: Sequence[int]) -> None:
        camera = self.camera()
        if self.placed and camera and len(drawn := self.placed.drawn(np.array(nodes, np.int32))):
            box = bounds(self.placed.positions[drawn])
            self.look_at(self._framing(box, camera.width, camera.height))

    def _framing(self, box: QRectF, width: int, height: int) -> QRectF:
        """Room for labels around the box, and never so close that a few nodes fill the view."""
        inner = Camera.fitting(padded(box, 0.3), max(width - 60, 1), max(height - 36, 1))
        scale = min(inner.scale, 70)
        framed = QRectF(0, 0, width / scale, height / scale)
        framed.moveCenter(box.center())
        return framed

    def _picture(self, camera: Camera, cursor: Cursor, hovered: Nodes) -> Picture:
        placed, session = self.placed, self.session
        assert placed is not None
        states = self._states.at(session, cursor)
        named = states.answer, session.selection, session.required
        key = camera, *(nodes.tobytes() for nodes in named)
        if key != self._labels[0]:
            self._labels = key, place_labels(placed, camera, *named)
        return network_picture(
            placed,
            camera,
            states,
            theme.colours,
            modules=self._modules,
            module_keys=module_keys(
                session.style.modules_caption, len(session.style.modules), theme.colours
            ),
            selection=session.selection,
            hovered=hovered,
            labels=self._with_hovered(self._labels[1], hovered, camera),
        )

    def _with_hovered(self, labels: list[Label], hovered: Nodes, camera: Camera) -> list[Label]:
        """The node under the mouse is named at once, in place of any label in the way."""
        assert self.placed is not None
        if not len(hovered) or any(label.node == hovered[0] for label in labels):
            return labels
        placer, node = Placer(camera.width, camera.height), int(hovered[0])
        at = camera.project(self.placed.positions[hovered])[0].tolist()
        name = self.placed.network.labels[node]
        if not placer.beside(node, name, at, node_radius(camera) + 2, strong=True):
            return labels
        box = placer.labels[0].box
        return [label for label in labels if not label.box.intersects(box)] + placer.labels

    def _arrange(self) -> None:
        network, positions = self.session.network, self.session.positions
        self.placed, self._modules, self._labels, self._trouble = None, None, (None, []), ""
        self._states.forget()
        self.fit()

        def work(job: Job) -> PlacedNetwork:
            return PlacedNetwork(
                network, lay_out(network, job.stop) if positions is None else positions
            )

        self._arranging.start(work, self._show)

    def _show(self, placed: PlacedNetwork) -> None:
        self.placed = placed
        self._colour_modules()
        self.session.set_positions(placed.positions)

    def _fail(self, message: str) -> None:
        self._trouble = f"The network cannot be drawn. {message}"
        self.update()

    def _colour_modules(self) -> None:
        if self.placed is not None:
            self._modules = module_inks(self.placed, self.session.style, theme.colours)
        self.update()
