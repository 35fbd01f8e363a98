"""The rule for hits as a form: a p-value, a fold change, and any further tests."""

import math
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QLineEdit, QWidget

from iterqc._analysis.thresholds import Thresholds
from iterqc._model.errors import InputError
from iterqc._model.row_test import RowTest
from iterqc._readers.genes.proposal import change_for, changes, significance_for, significances
from iterqc.gui.widgets.boxes import Growing, vbox
from iterqc.gui.widgets.choice_box import ChoiceBox
from iterqc.gui.widgets.row_tests import RowTests
from iterqc.gui.widgets.text import label, number_field

Edit = Callable[[Thresholds], Thresholds]


class RuleForm(QWidget):
    edited = Signal(object)
    """With an Edit, which may raise InputError."""

    def __init__(self) -> None:
        super().__init__()
        self.genes, self.significance, self.change = (ChoiceBox("") for _ in range(3))
        self.limit, self.least = (
            number_field("The p-value’s limit"),
            number_field("The least change"),
        )
        self.direction, self.others = QComboBox(), RowTests("Also")
        self._relation = label()
        for direction, text in (("both", "up or down"), ("up", "up"), ("down", "down")):
            self.direction.addItem(text, direction)
        self.direction.setAccessibleName("The direction of the change")
        grid = QGridLayout()
        rows: dict[str, list[QWidget]] = {
            "Genes": [self.genes],
            "p-value": [self.significance, self._relation, self.limit],
            "Change": [self.change, label("at least"), self.least, self.direction],
        }
        for row, (text, parts) in enumerate(rows.items()):
            parts[0].setAccessibleName(f"Column: {text}")
            for column, part in enumerate((label(text), *parts)):
                grid.addWidget(part, row, column)
        grid.setColumnStretch(5, 1)
        for field in (self.limit, self.least):
            field.setPlaceholderText("any")
            field.setFixedWidth(field.width() + 10)
        self.others.title.setMinimumWidth(max(label(text).sizeHint().width() for text in rows))
        self.others.value.setMaximumWidth(self.limit.width())
        vbox(grid, self.others, Growing(), on=self)
        self.significance.activated.connect(lambda: self.edited.emit(self._with_significance))
        self.change.activated.connect(lambda: self.edited.emit(self._with_change))
        self.direction.activated.connect(lambda: self.edited.emit(self._with_direction))
        self.limit.editingFinished.connect(lambda: self._typed(self.limit, self._with_limit))
        self.least.editingFinished.connect(lambda: self._typed(self.least, self._with_least))
        self.others.changed.connect(self._set_others)

    def show_rule(self, lines: Thresholds, *, columns_too: bool = True) -> None:
        self.limit.setText("" if lines.limit is None else f"{lines.limit:.15g}")
        self.least.setText(f"{lines.least:.15g}" if lines.least else "")
        if not columns_too:
            return
        table, none = lines.genes.table, {"": "(none)"}
        names = [column.name for column in table.columns]
        numeric = [column.name for column in lines.genes.data if column.numbers is not None]
        self.genes.fill({name: name for name in names}, lines.genes.column)
        self.significance.fill({n: n for n in significances(table)} | none, lines.significance)
        self.change.fill({n: n for n in (*changes(table), *numeric)} | none, lines.change)
        self._relation.setText("above" if lines.significance and lines.minus_log else "below")
        self.direction.setCurrentIndex(self.direction.findData(lines.direction))
        self.limit.setEnabled(bool(lines.significance))
        self.least.setEnabled(bool(lines.change))
        self.direction.setEnabled(lines.signed)
        self.others.show_tests(dict(enumerate(names, 1)), list(map(str, lines.others)))

    def _typed(self, field: QLineEdit, edit: Edit) -> None:
        if field.isModified():
            field.setModified(False)
            self.edited.emit(edit)

    def _set_others(self, tests: list[str] | None) -> None:
        self.edited.emit(
            lambda lines: replace(lines, others=tuple(map(RowTest.parse, tests or ())))
        )

    def _with_significance(self, lines: Thresholds) -> Thresholds:
        """The change of the same contrast comes along."""
        name = self.significance.currentData()
        change = change_for(lines.genes.table, name) or lines.change
        return replace(lines.with_significance(name), change=change)

    def _with_change(self, lines: Thresholds) -> Thresholds:
        name = self.change.currentData()
        own = significance_for(lines.genes.table, name)
        same = (
            not own
            or not lines.significance
            or change_for(lines.genes.table, lines.significance) == name
        )
        return replace(lines if same else lines.with_significance(own), change=name)

    def _with_direction(self, lines: Thresholds) -> Thresholds:
        return replace(lines, direction=self.direction.currentData())

    def _with_limit(self, lines: Thresholds) -> Thresholds:
        return replace(lines, limit=_number(self.limit))

    def _with_least(self, lines: Thresholds) -> Thresholds:
        return replace(lines, least=abs(_number(self.least) or 0))


def _number(field: QLineEdit) -> float | None:
    text = field.text().strip()
    if text and not math.isfinite(number := RowTest("", "=", text).number):
        raise InputError(f"{field.accessibleName()} must be a number, not “{text}”.")
    return number if text else None
