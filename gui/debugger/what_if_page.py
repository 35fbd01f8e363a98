"""A switch for each rule, and the run without some of them laid over the run with all."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from iterqc._analysis.find import OPTIONAL_RULES, FindQuestion
from iterqc._model.table import Table
from iterqc._model.trace import BOUNDS
from iterqc._model.wording import any_of
from iterqc._replay.compare_chart import FULL, rules_table, what_if_verdict
from iterqc.gui.debugger.compare_page import ComparePage
from iterqc.gui.session import Session
from iterqc.gui.widgets.boxes import holding
from iterqc.gui.widgets.text import label, tooltip

TITLE = "What if?"
_LOCAL_SEARCH = "In “fast”, short walks look for a larger group while the search goes on."


class WhatIfPage(ComparePage):
    """The switches are a setting of Find, like the algorithm."""

    figure_name = "What if"

    @staticmethod
    def questions(session: Session) -> dict[str, FindQuestion]:
        asked = session.focus.question(FindQuestion)
        if not isinstance(asked, FindQuestion):
            return {}
        other = {f"without {any_of(asked.without)}": asked} if asked.without else {}
        return {FULL: replace(asked, without=()), **other}

    def _make_choices(self) -> tuple[list[QWidget], list[QWidget]]:
        self.choices = {rule: QCheckBox(rule) for rule in OPTIONAL_RULES}
        grid, rows = QGridLayout(), (len(self.choices) + 1) // 2
        grid.setContentsMargins(2, 2, 4, 0)
        grid.setSpacing(4)
        grid.addWidget(label("Rules in use, also by Find", "muted"), 0, 0, 1, 2)
        for at, (rule, box) in enumerate(self.choices.items()):
            box.setToolTip(tooltip(BOUNDS.get(rule, _LOCAL_SEARCH)))
            box.clicked.connect(self._switch)
            grid.addWidget(box, 1 + at % rows, at // rows)
        grid.setRowStretch(rows + 1, 1)
        return [], [holding(grid)]

    def _wanted(self, name: str) -> bool:
        return True

    def _table(self) -> Table:
        return rules_table(self.entries)

    def _status(self) -> str:
        if len(self.entries) > 1:
            return what_if_verdict(*self.entries)
        several = len(self.questions(self._session)) > 1
        return "Press Compare to run both." if several else "Untick a rule to see what it is worth."

    def _switch(self) -> None:
        off = tuple(rule for rule, box in self.choices.items() if not box.isChecked())
        self._session.set_option(FindQuestion, "without", off)

    def _show(self) -> None:
        off = self._session.settings.of(FindQuestion)["without"]
        for rule, box in self.choices.items():
            box.setChecked(rule not in off)
        super()._show()
