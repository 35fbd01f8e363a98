"""Keeps the Network view's labels. In motion they ride along, and at rest they are placed anew."""

from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from iterqc._charts.colours import Colours
from iterqc._charts.network.labels import Label, Placer
from iterqc._charts.network.naming import followed, node_label, place_labels
from iterqc._charts.network.scene import NetworkScene, node_radius
from iterqc.gui.views.camera import Camera

_REST_MS = 150


class LabelKeeper(QObject):
    due = Signal()
    """The motion has ended, and the labels are not yet where they belong."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.labels: list[Label] = []
        self._what: Any = None
        self._where: Any = None
        self._riding = False
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self._come_to_rest)

    @property
    def settled(self) -> bool:
        return not self._riding

    def forget(self) -> None:
        self.labels, self._what, self._where = [], None, None

    def labels_for(self, scene: NetworkScene, camera: Camera, colours: Colours) -> list[Label]:
        named = [
            nodes.tobytes() for nodes in (scene.states.answer, scene.selection, scene.required)
        ]
        what, where = (
            (scene.style, scene.playing, colours, named),
            (camera, scene.placed, scene.moves),
        )
        if (what, where) != (self._what, self._where):
            self._riding = what == self._what and self._rest.isActive()
            if self._riding:
                self.labels = followed(self.labels, scene, camera)
            else:
                self.labels = place_labels(scene, camera, colours)
            if self._where is not None:
                self._rest.start()
            self._what, self._where = what, where
        return _with_hovered(self.labels, scene, camera)

    def _come_to_rest(self) -> None:
        if self._riding:
            self._riding, self._where = False, None
            self.due.emit()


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
