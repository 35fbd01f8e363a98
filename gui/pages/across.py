"""The tab “Across networks”: the heat map of what changes, and what the networks share."""

from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from iterqc._analysis.across import networks_table, shared_sentence, shared_table
from iterqc._analysis.changes import ChangesQuestion
from iterqc._analysis.question import Exhibit
from iterqc._charts.figure import Figure
from iterqc._charts.heat import draw_heat_map
from iterqc._model.network import Network
from iterqc._model.table import Table
from iterqc.gui.files.saving import Figures, Saver
from iterqc.gui.pages.page import Page
from iterqc.gui.session import Session
from iterqc.gui.tasks import Task
from iterqc.gui.widgets.boxes import Growing, hbox, vbox
from iterqc.gui.widgets.table import TableView
from iterqc.gui.widgets.text import label

TAB = "Across networks"
SHARED = "What they share"


class ChangesPage(Page):
    """Naming many modules takes a while, so the heat map is made in the background."""

    group_wanted = Signal()

    def __init__(self, session: Session, saver: Saver) -> None:
        self._drawn: Any = None
        self._heat_map: Table | None = None
        super().__init__(ChangesQuestion, session, saver)
        self.view.row_chosen.connect(self.group_wanted)

    def make_body(self) -> QWidget:
        self._naming = Task(self)
        body = super().make_body()
        self.filter = QLineEdit(
            placeholderText="Filter: a gene, a name, lost…", clearButtonEnabled=True
        )
        self.filter.setAccessibleName("Show only the modules with these words")
        self.filter.setFixedWidth(15 * self.fontMetrics().height())
        self.filter.textChanged.connect(self._sift)
        self.view.foot.insertWidget(0, self.filter)
        return body

    def refresh(self) -> None:
        super().refresh()
        if self.answer and self._drawn != self._naming_basis:
            self.draw()

    def draw(self) -> bool:
        answer, context, self._drawn = self.answer, self.session.focus.context, self._naming_basis
        self._naming.cancel()
        self._land(Exhibit())
        if answer is not None:
            self._naming.start(lambda _: answer.exhibit(context), self._land)
        return answer is not None and len(answer.value) > 0

    @property
    def _naming_basis(self) -> object:
        """What the names of its rows and columns depend on."""
        return self.session.focus.context, self.answer and self.answer.question.scope.names

    def figures(self) -> Figures:
        table, answer = self._heat_map, self.answer
        if not (table and self.view.table.order and answer):
            return {}
        terms = answer.question.terms
        title = terms[0].upper() + terms[1:] + " (cut short)" * (not answer.complete)
        draw = partial(draw_heat_map, table, list(self.view.table.order))
        return {table.title: lambda: Figure(title, draw(), labelled=False)}

    def _land(self, exhibit: Exhibit) -> None:
        self._heat_map = next(iter(exhibit.tables), None)
        self.view.set_exhibit(exhibit)
        if exhibit.tables:
            self._sift()
            self.refresh()

    def _sift(self) -> None:
        """Each word must be in the module's name or a member's, or be its state somewhere."""
        if (table := self._heat_map) is None or self.answer is None:
            return
        words, kept = self.filter.text().casefold().replace(",", " ").split(), []
        for row, module in enumerate(self.answer.value):
            states = (heat.state for heat in table.heat[row])
            text = " ".join((str(table.rows[row][1]), *module.labels, *states)).casefold()
            kept += [row] * all(word in text for word in words)
        self.view.table.show_only(kept)


class SharedPage(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._task = session, Task(self)
        self._shown: Network | None = None
        self.sentence, self.networks, self.pairs = label(wrap=True), TableView(()), TableView(())
        both = hbox(Growing(self.pairs), Growing(self.networks), spacing=10)
        vbox(self.sentence, Growing(both), on=self, margins=(10, 6, 10, 6))
        session.network_changed.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def _follow(self) -> None:
        if (union := self._session.network) is self._shown or not self.isVisible():
            return
        self._shown, empty = union, Table("", (), ())
        self._task.cancel()
        self._show(("Tick two networks or more to compare them." * (not union.parts), empty, empty))
        if union.parts:
            self._task.start(
                lambda _: (shared_sentence(union), networks_table(union), shared_table(union)),
                self._show,
            )

    def _show(self, account: tuple[str, Table, Table]) -> None:
        self.sentence.setText(account[0])
        self.networks.set_table(account[1])
        self.pairs.set_table(account[2])
