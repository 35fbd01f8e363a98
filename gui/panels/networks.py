"""The study's networks in the left panel: which are searched, and in how many a group is dense."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QComboBox,
    QInputDialog,
    QListWidget,
    QListWidgetItem,
    QMessageBox,
    QSizePolicy,
    QWidget,
)

from iterqc._model.account import counted
from iterqc._model.network import Network
from iterqc._model.several import in_how_many, short_names
from iterqc.gui.files.networks import Networks
from iterqc.gui.session import Session
from iterqc.gui.widgets.boxes import vbox
from iterqc.gui.widgets.elided import Link
from iterqc.gui.widgets.text import tooltip

_ROWS = 3.5, 8.5
"""In sight in a low panel, and in a high one. Half a row shows that there are more."""
_HIGH_PANEL = 44
"""In lines of text."""
_TICKS = {True: Qt.CheckState.Checked, False: Qt.CheckState.Unchecked}


class NetworkList(QWidget):
    wanted = Signal()
    """The user asks for another network."""
    chosen_changed = Signal()

    def __init__(self, session: Session, networks: Networks) -> None:
        super().__init__()
        self._session, self._networks = session, networks
        self._chosen, self._most_rows = session.source, _ROWS[0]
        self.list, self.needed, self.more = QListWidget(), QComboBox(), Link()
        self.list.setAccessibleName("Networks")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.list.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.list.itemChanged.connect(self._tick)
        self.list.currentRowChanged.connect(self._choose)
        self.list.itemDoubleClicked.connect(self._rename)
        self._add_action(
            "Search only this one", lambda: session.set_networks([self._current.number])
        )
        self._add_action("Search all", lambda: session.set_networks(session.study.sources))
        self._add_action("Rename…", self._rename, "F2")
        self.remove = self._add_action("Remove…", self._remove, "Delete")
        self.needed.setAccessibleName("In how many networks a group must be dense")
        self.needed.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.needed.activated.connect(
            lambda: session.set_networks(session.settings.scope.numbers, self.needed.currentData())
        )
        self.more.set_text("Add another network…")
        self.more.setToolTip(
            "Find what is dense in several networks, and what changes between them"
        )
        self.more.clicked.connect(self.wanted)
        vbox(self.list, self.needed, self.more, on=self, spacing=2)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        for added in (networks.added, networks.doubted):
            added.connect(lambda: self.list.setCurrentRow(self.list.count() - 1))
        for signal in (session.sources_changed, session.network_changed, session.failed):
            signal.connect(self._show)

    @property
    def chosen(self) -> Network:
        """The one whose cut-off is being edited, before that cut-off. It is always searched."""
        sources, numbers = self._session.study.sources, self._session.settings.scope.numbers
        return sources[number if (number := self._current.number) in numbers else numbers[0]]

    @property
    def _current(self) -> Network:
        sources = list(self._session.study.sources.values())
        return sources[min(max(self.list.currentRow(), 0), len(sources) - 1)]

    def set_room(self, height: int) -> None:
        """That of the whole panel. In a low one, the list leaves room for what is below it."""
        self._most_rows = _ROWS[height > _HIGH_PANEL * self.fontMetrics().height()]
        self._fit()

    def _fit(self) -> None:
        rows = self.list.sizeHintForRow(0) * min(self.list.count(), self._most_rows)
        self.list.setFixedHeight(round(rows) + 2 * self.list.frameWidth())

    def _add_action(self, text: str, slot: Callable[[], object], keys: str = "") -> QAction:
        action = QAction(text, self.list)
        action.setShortcut(QKeySequence(keys))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(lambda: slot())
        self.list.addAction(action)
        return action

    def _show(self) -> None:
        sources, settings = list(self._session.study.sources.values()), self._session.settings
        scope, names = settings.scope, short_names([each.name for each in sources])
        with QSignalBlocker(self.list):
            # The items stay, because this may run inside a click on one of them.
            while self.list.count() > len(sources):
                self.list.takeItem(len(sources))
            for row, (source, name) in enumerate(zip(sources, names, strict=True)):
                item = self.list.item(row) or QListWidgetItem(self.list)
                cutoff = {**settings.resting, **scope.picks}.get(source.number)
                item.setText(name if cutoff is None else f"{name}  ≥ {cutoff:.15g}")
                item.setCheckState(_TICKS[source.number in scope.numbers])
                item.setToolTip(tooltip(_about(source)))
        self._fit()
        self.list.setVisible(len(sources) > 1)
        count = len(scope.numbers)
        self.needed.clear()
        for at_least in range(count, 0, -1):
            some = f"at least {at_least} of them"
            said = some if at_least < count else in_how_many(count, count)
            self.needed.addItem(f"Dense in {said}", at_least)
        self.needed.setCurrentIndex(count - scope.at_least)
        self.needed.setVisible(count > 1)
        self._choose()

    def _choose(self) -> None:
        self.remove.setEnabled(self._current is not self._session.source)
        if self.chosen is not self._chosen:
            self._chosen = self.chosen
            self.chosen_changed.emit()

    def _tick(self) -> None:
        numbers = [
            number
            for row, number in enumerate(self._session.study.sources)
            if self.list.item(row).checkState() == _TICKS[True]
        ]
        if numbers:
            self._session.set_networks(numbers)
        else:
            self._session.failed.emit("At least one network must be ticked.")

    def _rename(self) -> None:
        source = self._current
        name, given = QInputDialog.getText(self, "Rename", "A name for it:", text=source.name)
        if given:
            self._networks.rename(source.number, name)

    def _remove(self) -> None:
        source, button = self._current, QMessageBox.StandardButton
        answers = sum(
            source.number in a.question.scope.numbers for a in self._session.study.answers
        )
        also = f", and {counted(answers, 'answers')} about it" * bool(answers)
        text = f"Remove “{source.name}”{also}? This cannot be undone."
        box = QMessageBox(QMessageBox.Icon.Warning, "IterQC", text, button.Yes | button.No, self)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setDefaultButton(button.No)
        if box.exec() == button.Yes:
            self._networks.remove(source.number)


def _about(source: Network) -> str:
    size = counted(source.node_count, source.node_word), counted(source.edge_count, "interactions")
    return "\n".join((source.name, " · ".join(size), "Right-click to rename or remove it."))
