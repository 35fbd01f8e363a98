"""Every answer so far, the latest first. A click brings one back."""

import re
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QAction, QColor, QKeySequence
from PySide6.QtWidgets import QInputDialog, QListWidget, QSizePolicy, QToolButton, QWidget

from iterqc._analysis.ties import TiesQuestion
from iterqc._model.wording import shortened
from iterqc._study.study import Answer
from iterqc.gui.session import Session
from iterqc.gui.widgets.boxes import Growing, hbox, tool, vbox
from iterqc.gui.widgets.table import table_dialog
from iterqc.gui.widgets.text import label, tooltip
from iterqc.gui.widgets.theme import theme


class History(QWidget):
    recalled = Signal(object)
    """With the analysis."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._listed: list[tuple[Answer[Any], str]] = []
        self._wanted: Answer[Any] | None = None
        self.list = QListWidget()
        self.list.setAccessibleName("Earlier answers")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setWordWrap(True)
        self.list.setAlternatingRowColors(True)
        self.list.setSpacing(1)
        self.list.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.list.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.list.setMinimumHeight(3 * self.fontMetrics().height() + 12)
        self.list.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.all = tool("All…", self._list_all, "List every answer in full")
        heading = hbox(Growing(label("Answers", "heading")), self.all, spacing=0)
        for text, keys, slot in (("Rename", "F2", self._rename), ("Delete", "Del", self._delete)):
            action = QAction(text, self, toolTip=f"{text} the chosen answer ({keys})")
            action.setShortcut(QKeySequence(keys))
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            action.triggered.connect(slot)
            self.list.addAction(action)
            heading.addWidget(entry := QToolButton())
            entry.setDefaultAction(action)
        vbox(heading, Growing(self.list), on=self, margins=(0, 2, 0, 2), spacing=0)
        self.list.itemSelectionChanged.connect(self._recall_chosen)
        self.list.clicked.connect(self._recall_chosen)
        session.answers_changed.connect(self._show)
        theme.changed.connect(self._show)
        self._show()

    @property
    def chosen(self) -> Answer[Any] | None:
        return next((self._listed[index.row()][0] for index in self.list.selectedIndexes()), None)

    def _show(self) -> None:
        """Those that are not in view are grey, and the chosen row is always one in view."""
        focus = self._session.focus
        if self._session.passing is not None:
            return
        answers = reversed(focus.study.answers)
        listed = [(each, each.name) for each in answers if each.name or not _in_headline(each)]
        in_view = [a for a in focus.in_view() if a.question == focus.question(type(a.question))]
        rows = [row for row, (answer, _) in enumerate(listed) if answer in in_view]
        with QSignalBlocker(self.list):
            if listed != self._listed:
                self._fill(listed)
            wanted = [row for row in rows if listed[row][0] is self._wanted]
            self.list.setCurrentRow([*wanted, *rows, -1][0])
        for row in range(len(listed)):
            ink = theme.colours.text if row in rows else theme.colours.muted
            self.list.item(row).setForeground(QColor(ink))
        for action in self.list.actions():
            action.setEnabled(self.chosen is not None)
        self.setVisible(bool(listed))

    def _fill(self, listed: list[tuple[Answer[Any], str]]) -> None:
        if listed and listed[0][0] not in dict(self._listed):
            self._wanted = listed[0][0]
        self.list.clear()
        self._listed, study = listed, self._session.study
        tables = {hits.genes for answer, _ in listed if (hits := answer.question.scope.hits)}
        for row, (answer, name) in enumerate(listed):
            question, hits = answer.question, answer.question.scope.hits
            scope, terms = question.scope, question.terms
            if scope.picks == dict.fromkeys(study.sources):
                terms = terms.replace(f" ({scope.listed})", "").replace(
                    f", across {scope.listed}", ""
                )
            terms = terms.replace(scope.listed, shortened(scope.listed, 44))
            terms = re.sub(" ([=≥]) ", "\u00a0\\1\u00a0", terms)
            if hits and hits.rule and len(tables) > 1:
                terms += f" in {hits.genes.table.source.name}"
            if len(study.sources) > 1 and scope.numbers == (0,):
                terms += f", in {study.source.name}"
            self.list.addItem(" · ".join(filter(None, (name or answer.brief, terms))))
            tip = "\n".join(filter(None, (name, str(question), answer.sentence)))
            self.list.item(row).setToolTip(tooltip(tip))

    def _recall_chosen(self) -> None:
        if answer := self.chosen:
            self._recall(answer)

    def _recall(self, answer: Answer[Any]) -> None:
        self._wanted = answer
        self._session.recall(answer)
        self.recalled.emit(type(answer.question))

    def _list_all(self) -> None:
        def choose(rows: list[int]) -> None:
            if len(rows) == 1 and study is self._session.study:
                self._recall(answers[rows[0]])

        study, hint = self._session.study, "Click an answer to bring it back."
        answers = study.answers
        table_dialog(self, "All answers", study.table(), hint).chosen.connect(choose)

    def _rename(self) -> None:
        if answer := self.chosen:
            name, given = QInputDialog.getText(
                self, "Rename", "A name for this answer:", text=answer.name
            )
            if given:
                self._session.rename(answer, " ".join(name.split()))

    def _delete(self) -> None:
        if answer := self.chosen:
            self._session.delete(answer)


def _in_headline(answer: Answer[Any]) -> bool:
    """Whether Find's group is the only one is asked after every Find, and would double the list."""
    return isinstance(answer.question, TiesQuestion) and not answer.question.about.title
