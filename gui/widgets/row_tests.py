"""The tests that a table's rows must pass, put together from a column, an operator and a value."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QComboBox,
    QGridLayout,
    QLineEdit,
    QToolButton,
    QWidget,
)

from iterqc._model.errors import InputError
from iterqc._model.row_test import OPERATORS, RowTest
from iterqc._readers.wording import excerpt
from iterqc.gui.widgets.boxes import Growing, button, hbox, tool, vbox
from iterqc.gui.widgets.choice_box import ChoiceBox
from iterqc.gui.widgets.text import Message, label, menu_text, tooltip

_CHIPS_ACROSS, _CHIP_WIDTH = 2, 270


class RowTests(QWidget):
    changed = Signal(object)
    """All the tests, as texts, or None if there are none."""

    def __init__(self, heading: str = "Keep rows wi&th") -> None:
        super().__init__()
        self.column, self.operator, self.value = ChoiceBox("column…"), QComboBox(), QLineEdit()
        self.add_button = button("Add", self._add)
        self.remove_buttons: list[QToolButton] = []
        self.message = Message()
        self._tests: list[str] = []
        for operator in OPERATORS:
            self.operator.addItem(operator, (operator, False))
        for operator in (">=", "<="):
            self.operator.addItem(f"size {operator}", (operator, True))
        self.operator.setAccessibleName("Comparison")
        self.value.setPlaceholderText("value")
        self.value.setAccessibleName("Value")
        self.value.setMaximumWidth(140)
        self.value.installEventFilter(self)
        self.add_button.setAutoDefault(False)
        self.title = title = label(heading)
        title.setBuddy(self.column)
        self._chips = QGridLayout()
        self._chips.setColumnStretch(_CHIPS_ACROSS, 1)
        self._chips.setSpacing(0)
        line = hbox(title, self.column, self.operator, self.value, self.add_button, Growing())
        vbox(line, self._chips, self.message, on=self)

    def show_tests(self, columns: dict[int, str], tests: list[str]) -> None:
        """`columns` are the headings, by number from 1."""
        self.setVisible(bool(columns or tests))
        self._tests, names, entries = tests, list(columns.values()), {}
        for number, name in columns.items():
            unique = names.count(name) == 1 and not name.startswith("column ")
            entries[name if unique else str(number)] = name
        self.column.fill(entries, self.column.currentData())
        for chip in self.remove_buttons:
            chip.hide()
            chip.deleteLater()
        self.remove_buttons = [self._chip(at, test) for at, test in enumerate(tests)]

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Return adds the test, and does not open the file without it."""
        if isinstance(event, QKeyEvent) and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if event.type() == QEvent.Type.KeyPress:
                self._add()
            return True
        return False

    def _chip(self, at: int, test: str) -> QToolButton:
        # The end of a test says most, so a long one loses its middle.
        shown = self.fontMetrics().elidedText(
            excerpt(test, 200), Qt.TextElideMode.ElideMiddle, _CHIP_WIDTH
        )
        tip = tooltip(f"Remove the test {test}")
        chip = tool(menu_text(f"{shown}  ×"), partial(self._remove, test), tip)
        self._chips.addWidget(chip, *divmod(at, _CHIPS_ACROSS), Qt.AlignmentFlag.AlignLeft)
        return chip

    def _add(self) -> None:
        operator, absolute = self.operator.currentData()
        try:
            if self.column.currentData() is None:
                raise InputError("Choose the column to test.")
            test = RowTest(self.column.currentData(), operator, self.value.text().strip(), absolute)
        except InputError as error:
            self.message.error(str(error))
            return
        self.message.clear()
        self.value.clear()
        self.changed.emit(list(dict.fromkeys([*self._tests, str(test)])))

    def _remove(self, test: str) -> None:
        self.changed.emit([other for other in self._tests if other != test] or None)
