"""The gene table in the left panel: its rule, and whether the search is among its hits."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QSizePolicy, QWidget

from iterqc._analysis.thresholds import Thresholds
from iterqc._model.errors import InputError
from iterqc._model.measured import Measured
from iterqc.gui.session import Session
from iterqc.gui.widgets.boxes import vbox
from iterqc.gui.widgets.elided import Link
from iterqc.gui.widgets.text import label

_PLACES = {
    "both": "Search among my hits",
    "up": "Search among those that went up",
    "down": "Search among those that went down",
    None: "Search the whole network",
}


class MyGenes(QWidget):
    wanted = Signal()
    """The user asks for a table."""
    opened = Signal()
    """The user asks to see the one that is there."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._shown: object = ()
        self.name, self.rule, self.place = Link(), label(wrap=True), QComboBox()
        self.name.clicked.connect(
            lambda: (self.opened if session.settings.hits else self.wanted).emit()
        )
        self.place.setAccessibleName("Where to search")
        self.place.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.place.activated.connect(self._choose)
        vbox(self.name, self.rule, self.place, on=self, margins=(0, 0, 0, 6), spacing=2)
        session.settings_changed.connect(self._show)
        self._show()

    def _choose(self) -> None:
        session, hits, place = self._session, self._session.settings.hits, self.place.currentData()
        assert hits is not None
        try:
            if place is not None and (lines := Thresholds.of(hits)).direction != place:
                hits = replace(lines, direction=place).hits()
            session.set_hits(hits, among=place is not None)
        except InputError as error:
            session.failed.emit(str(error))
        self._shown = ()
        self._show()

    def _show(self) -> None:
        settings, network = self._session.settings, self._session.network
        if (shown := (settings.hits, settings.scope)) == self._shown:
            return
        self._shown, hits = shown, settings.hits
        self.name.set_text(f"My genes: {hits.genes.table.source.name}" if hits else "Add my hits…")
        self.rule.setVisible(hits is not None)
        self.place.setVisible(hits is not None)
        if hits is None:
            return
        rule = str(hits) if hits.rule else "Every row"
        self.rule.setText(f"{rule}\n{Measured(network.whole or network, hits).tally}")
        lines = Thresholds.of(hits)
        self.place.clear()
        for place, text in _PLACES.items():
            if lines.signed or place in (None, "both", lines.direction):
                self.place.addItem(text, place)
        self.place.setCurrentText(_PLACES[lines.direction if settings.scope.hits else None])
