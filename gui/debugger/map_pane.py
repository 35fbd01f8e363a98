"""The map of one iteration's subproblems. A click or an arrow key chooses one."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent

from iterqc._charts.shapes import Point, Shape
from iterqc._model.subproblems import SubproblemMap
from iterqc._replay.inside.root_map import RootMap, map_legend, root_facts
from iterqc.gui.debugger.drawn_pane import DrawnPane
from iterqc.gui.widgets.theme import theme

_Key = Qt.Key
_BY_ORDER = {_Key.Key_Left: -1, _Key.Key_Right: 1}
_BY_WORK = {_Key.Key_Up: -1, _Key.Key_Down: 1, _Key.Key_Return: 0}


class MapPane(DrawnPane):
    picked = Signal(int)
    """With the root's place in the map."""
    clicked = Signal()
    """It was picked with the mouse."""

    def __init__(self) -> None:
        super().__init__("Map of the subproblems")
        self.found: SubproblemMap | None = None
        self.live = False
        self.chosen: int | None = None
        self._names: Sequence[str] = ()
        self._laid_out: RootMap | None = None

    def show_map(self, found: SubproblemMap, names: Sequence[str], *, live: bool) -> None:
        if found is not self.found:
            self.found, self._names, self.live, self.hint = found, names, live, ""
            self.legend = map_legend(found, live)
            self.update()

    def show_hint(self, hint: str) -> None:
        self.found, self._laid_out, self.hint = None, None, hint
        self.update()

    def choose(self, place: int | None) -> None:
        self.chosen = place
        self.update()

    @property
    def laid_out(self) -> RootMap:
        assert self.found is not None
        old = self._laid_out
        if old is None or old.found is not self.found or (old.width, old.height) != self.room:
            old = self._laid_out = RootMap(self.found, self.live, *self.room)
        return old

    def shapes(self) -> Sequence[Shape]:
        return self.laid_out.shapes(self._names, theme.colours, self.chosen)

    def tip(self, point: Point) -> str:
        if self.found is None or (spot := self.laid_out.at(point)) is None:
            return ""
        name = self._names[self.found.roots[spot.place]]
        among = f", the busiest of {spot.among:,} here" * (spot.among > 1)
        return f"{name}{among}\n{root_facts(self.found, spot.place, self.live)}"

    def mousePressEvent(self, event: QMouseEvent) -> None:
        left = event.button() == Qt.MouseButton.LeftButton
        if left and self.found and (spot := self.laid_out.at(self.point(event))):
            self.picked.emit(spot.place)
            self.clicked.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        moves = {**_BY_ORDER, **_BY_WORK}
        if self.found is None or event.key() not in moves:
            super().keyPressEvent(event)
            return
        work, key = self.found.work, _Key(event.key())
        order = np.argsort(-work, kind="stable") if key in _BY_WORK else np.arange(len(work))
        at = 0 if self.chosen is None else int((order == self.chosen).argmax()) + moves[key]
        self.picked.emit(int(order[min(max(at, 0), len(order) - 1)]))
