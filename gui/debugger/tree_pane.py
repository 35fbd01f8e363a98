"""A search tree to fold, zoom, pan and walk through."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QMenu

from iterqc._charts.shapes import Point, Shape
from iterqc._model.subproblems import Ending
from iterqc._replay.inside.tree_drawing import tree_legend, tree_shapes
from iterqc._replay.inside.tree_layout import TreeFrame, TreeLayout, Way
from iterqc.gui.debugger.drawn_pane import DrawnPane
from iterqc.gui.widgets.theme import theme

_ZOOM = 1.6
_Key = Qt.Key


class TreePane(DrawnPane):
    moved = Signal()
    """Another branch is chosen."""

    def __init__(self) -> None:
        super().__init__("Search tree")
        self.placed: TreeLayout | None = None
        self.chosen = 0
        """By its place."""
        self._names: Sequence[str] = ()
        self._frame = TreeFrame(0, 0)
        self._pressed: Point | None = None
        self._dragging = False
        self._commands: list[tuple[str, str, Sequence[int], Callable[[], object]]] = [
            ("Take its node in", "↓", [_Key.Key_Down], partial(self.walk, "down")),
            ("Leave its node out", "→", [_Key.Key_Right], partial(self.walk, "right")),
            ("Back one branch", "←", [_Key.Key_Left], partial(self.walk, "left")),
            ("Back one member", "↑", [_Key.Key_Up], partial(self.walk, "up")),
            ("To the first branch", "Home", [_Key.Key_Home], partial(self.choose, 0)),
            ("To the next k-plex", "K", [_Key.Key_K], self.to_next_found),
            ("Fold or unfold", "Space", [_Key.Key_Space], self.fold),
            ("Fold the others", "F", [_Key.Key_F], self.fold_others),
            ("Unfold all", "U", [_Key.Key_U], self.unfold),
            ("Zoom in", "+", [_Key.Key_Plus, _Key.Key_Equal], partial(self.zoom, _ZOOM)),
            ("Zoom out", "−", [_Key.Key_Minus], partial(self.zoom, 1 / _ZOOM)),
            ("Zoom to this branch", "Enter", [_Key.Key_Return, _Key.Key_Enter], self.zoom_to),
            ("Fit to the view", "0", [_Key.Key_0], self.fit),
        ]

    def show_tree(self, placed: TreeLayout, names: Sequence[str]) -> None:
        self.placed, self._names, self.hint = placed, names, ""
        self.legend = tree_legend(placed.tree)
        self.fit()
        self.choose(0)

    def show_hint(self, hint: str) -> None:
        self.placed, self.hint = None, hint
        self.update()

    @property
    def frame(self) -> TreeFrame:
        assert self.placed is not None
        return replace(self._frame, width=self.room[0], height=self.room[1]).around(self.placed)

    def shapes(self) -> Sequence[Shape]:
        assert self.placed is not None
        return tree_shapes(self.placed, self.frame, self._names, theme.colours, self.chosen)

    def tip(self, point: Point) -> str:
        if self.placed is None or (place := self.frame.at(self.placed, point)) is None:
            return ""
        return self.placed.tree.branch(int(self.placed.branches[place])).sentence

    # Moving and folding

    def choose(self, place: int) -> None:
        if self.placed:
            self.placed, self.chosen = self.placed.showing(place), place
            self._look(self.frame.revealing(self.placed, place))
            self.moved.emit()

    def walk(self, way: Way) -> None:
        if self.placed:
            self.choose(self.placed.step(self.chosen, way))

    def to_next_found(self) -> None:
        if placed := self.placed:
            found = np.flatnonzero(placed.endings == Ending.FOUND)
            if len(found):
                self.choose(int(found[np.searchsorted(found, self.chosen, "right") % len(found)]))

    def fold(self) -> None:
        self._refold(lambda placed: placed.toggled(self.chosen))

    def fold_others(self) -> None:
        self._refold(lambda placed: placed.only_towards(self.chosen))

    def unfold(self) -> None:
        self._refold(TreeLayout.unfolded)

    def fit(self) -> None:
        self._look(TreeFrame(0, 0))

    def zoom(self, factor: float, about: Point | None = None) -> None:
        if self.placed:
            about = about or self.frame.point(self.placed, self.chosen)
            self._look(self.frame.zoomed(self.placed, factor, about))

    def zoom_to(self) -> None:
        if self.placed:
            self._look(self.frame.filled_by(self.placed, self.chosen))

    def pan(self, across: float, down: float) -> None:
        if self.placed:
            self._look(self.frame.panned(self.placed, across, down))

    def _refold(self, change: Callable[[TreeLayout], TreeLayout]) -> None:
        """The chosen branch stays where it is, as far as the edges allow."""
        if self.placed:
            x, y = self.frame.point(self.placed, self.chosen)
            self.placed = change(self.placed)
            new_x, new_y = self.frame.point(self.placed, self.chosen)
            self.pan(x - new_x, y - new_y)

    def _look(self, frame: TreeFrame) -> None:
        """A tree that is seen whole stays so, however it is folded or the pane resized."""
        whole = self.placed and TreeFrame(*self.room).around(self.placed)
        self._frame = frame if whole and frame.column > whole.column else TreeFrame(0, 0)
        self.update()

    # Mouse and keys

    def _choose_at(self, point: Point) -> bool:
        if self.placed is None or (place := self.frame.at(self.placed, point)) is None:
            return False
        # Not `choose`: the tree must not slide away under a double click.
        self.chosen = place
        self.update()
        self.moved.emit()
        return True

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.RightButton:
            self._choose_at(self.point(event))
        else:
            self._pressed, self._dragging = self.point(event), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is not None:
            across, down = np.subtract(here := self.point(event), self._pressed).tolist()
            if self._dragging or abs(across) + abs(down) > 4:
                self._pressed, self._dragging = here, True
                self.pan(across, down)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed is not None and not self._dragging:
            self._choose_at(self._pressed)
        self._pressed = None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._choose_at(self.point(event)):
            self.fold()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.pan(event.angleDelta().x() / 2, 0)
        self.zoom(_ZOOM ** (event.angleDelta().y() / 120), self.point(event))

    def event(self, event: QEvent) -> bool:
        pinch = Qt.NativeGestureType.ZoomNativeGesture
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == pinch:
            self.zoom(1 + event.value(), self.point(event))
            return True
        return super().event(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self.placed:
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            for text, key, _, command in self._commands:
                menu.addAction(f"{text}\t{key}").triggered.connect(lambda *_, do=command: do())
            menu.popup(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        for _, _, keys, command in self._commands:
            if event.key() in keys:
                command()
                return
        super().keyPressEvent(event)
