"""Pausing the search itself, and its breakpoints. Playback has a pause of its own."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu, QToolButton, QWidget

from iterqc._analysis.find import FindQuestion
from iterqc._model.pacer import Pacer
from iterqc._model.wording import shortened
from iterqc.gui.session import Session
from iterqc.gui.widgets.boxes import hbox, tool
from iterqc.gui.widgets.menus import Menus
from iterqc.gui.widgets.text import menu_text


class Brakes(QObject):
    changed = Signal()

    def __init__(self, session: Session, menus: Menus) -> None:
        super().__init__(session)
        self._session, self._work = session, session.work
        self._pause = menus.add("Run", "", self.toggle, "find", "F6", lambda: self.pacer)
        self.menu = menu = menus.add_menu("Run", "Brea&k at", "find")
        self._at_iteration = menu.addAction("The next iteration")
        self._at_group = menu.addAction("A better group")
        self._at_node = menu.addAction("")
        for entry in menu.actions():
            entry.setCheckable(True)
        self._at_iteration.triggered.connect(lambda on: self._set(at_iteration=on))
        self._at_group.triggered.connect(lambda on: self._set(at_better_group=on))
        self._at_node.triggered.connect(lambda on: self._watch(self._selected if on else None))
        session.source_changed.connect(lambda: self._set(at_iteration=False, at_better_group=False))
        session.network_changed.connect(lambda: self._watch(None))
        for signal in (self._work.changed, self._work.progressed, session.selection_changed):
            signal.connect(self._show)
        self._show()

    @property
    def pacer(self) -> Pacer | None:
        """Of the search under way, unless it is ending or nobody asked for it."""
        attempt = self._work.on(FindQuestion)
        return attempt.pacer if attempt and not attempt.stopped else None

    @property
    def paused(self) -> bool:
        return self.pacer is not None and bool(self.pacer.paused)

    @property
    def count(self) -> int:
        return sum(entry.isChecked() for entry in self.menu.actions())

    def toggle(self) -> None:
        if pacer := self.pacer:
            (pacer.resume if pacer.paused else pacer.pause)()
        self._show()

    def offer(self, menu: QMenu, node: int) -> None:
        entry = menu.addAction("Break when it is ruled out")
        entry.setCheckable(True)
        entry.setChecked(node == self._work.breakpoints.at_node)
        entry.triggered.connect(lambda on: self._watch(node if on else None))

    @property
    def _selected(self) -> int | None:
        selection = self._session.selection
        return int(selection[0]) if len(selection) == 1 else None

    def _watch(self, node: int | None) -> None:
        name = "" if node is None else self._session.network.labels[node]
        self._set(
            at_node=node,
            node_name=f"node {name}" if name.isdigit() else name,
            scope=self._session.settings.scope,
        )

    def _set(self, **changes: Any) -> None:
        self._work.set_breakpoints(replace(self._work.breakpoints, **changes))
        self._show()

    def _show(self) -> None:
        points, labels = self._work.breakpoints, self._session.network.labels
        self._pause.setText("&Resume the search" if self.paused else "Pa&use the search")
        self._at_iteration.setChecked(points.at_iteration)
        self._at_group.setChecked(points.at_better_group)
        watching = points.at_node is not None and points.at_node < len(labels)
        node = points.at_node if watching else self._selected
        name = "The selected node" if node is None else menu_text(shortened(labels[node], 30))
        self._at_node.setText(f"{name} being ruled out")
        self._at_node.setEnabled(node is not None)
        self._at_node.setChecked(watching)
        self.changed.emit()


class BrakeButtons(QWidget):
    def __init__(self, brakes: Brakes) -> None:
        super().__init__()
        self._brakes = brakes
        self.pause = tool("", brakes.toggle, "Pause or resume the search itself (F6)")
        self.pause.setCheckable(True)
        self.breaks = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self.breaks.setToolTip("Where a search pauses by itself")
        self.breaks.setMenu(brakes.menu)
        hbox(self.pause, self.breaks, on=self, spacing=0)
        brakes.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        brakes = self._brakes
        self.pause.setText("Resume" if brakes.paused else "Pause")
        self.pause.setChecked(brakes.paused)
        self.pause.setEnabled(brakes.pacer is not None)
        self.breaks.setText(f"Break at ({brakes.count})" if brakes.count else "Break at")
