"""The controls for the choices that apply to one file."""

import math
import re
from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QSpinBox, QWidget

from iterqc._readers import code_pages, numbers
from iterqc._readers.preview import Preview
from iterqc.gui.widgets.choice_box import ChoiceBox

_TITLES = {
    "member": "File in &archive",
    "sheet": "S&heet",
    "correlate": "Correlate genes &by",
    "log": "",
    "most_variable": "Most &variable genes",
    "min_score": "Score at leas&t",
    "kind": "&Kind",
    "organism": "Or&ganism",
    "split": "S&plit into networks by",
    "signs": "&Negative scores",
    "transpose": "",
    "name_column": "Na&mes",
    "samples": "Sam&ples",
    "format": "&Format",
    "separator": "&Separator",
    "skip": "&Lines above",
    "header": "",
    "first": "Partner &1",
    "second": "Partner &2",
    "score": "S&core",
    "decimal": "&Decimal mark",
    "encoding": "&Encoding",
}
_UNSET = {
    "correlate": "do not",
    "kind": "all",
    "organism": "all",
    "split": "nothing",
    "decimal": "automatic",
    "encoding": "automatic",
}
_ENCODINGS = {"utf-8": "Unicode (UTF-8)", "utf-16": "Unicode (UTF-16)", **code_pages.TITLES}


class Choices(QWidget):
    chosen = Signal(str, object)
    """The user gave an option of `iterqc.read` this value."""

    def __init__(self) -> None:
        super().__init__()
        self.boxes: dict[str, ChoiceBox] = {}
        self.skip = QSpinBox()
        self.skip.setRange(0, 1_000_000)
        self.skip.setKeyboardTracking(False)
        self.skip.valueChanged.connect(partial(self.chosen.emit, "skip"))
        self.header = self._check_box("header", "First &row is a header")
        self.log = self._check_box("log", "Take the l&ogarithm, log2(x + 1)")
        self.transpose = self._check_box("transpose", "&Genes are in columns")
        self.most_variable = self._field("most_variable", "all", _count)
        self.samples = self._field("samples", "automatic", lambda text: text or None)
        self.samples.setToolTip("Their columns, such as 3-12,15 or WT_*")
        self.cutoff = self._field("min_score", "automatic", _number)
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setLabelAlignment(Qt.AlignmentFlag.AlignLeft)
        self._others: dict[str, QWidget] = {
            "skip": self.skip,
            "header": self.header,
            "log": self.log,
            "transpose": self.transpose,
            "most_variable": self.most_variable,
            "samples": self.samples,
            "min_score": self.cutoff,
        }
        for option, title in _TITLES.items():
            control = self._others.get(option) or self._add_box(option)
            if title:
                self._form.addRow(title, control)
            else:
                self._form.addRow(control)

    def show_preview(self, preview: Preview, given: dict[str, Any]) -> None:
        values, offers = preview.choices | given, dict(preview.offers)
        if "columns" in offers:
            offers["first"] = offers["second"] = offers["columns"]
            values["first"], values["second"] = values.get("columns", (None, None))
        if "encoding" in given or "encoding" in offers:
            offers["encoding"] = _ENCODINGS
        for option, box in self.boxes.items():
            # A choice that led to an error must stay in sight, so that it can be undone.
            if option in offers or option not in given:
                self._form.setRowVisible(box, option in offers)
                unset = {None: _UNSET[option]} if option in _UNSET else {}
                box.fill({**unset, **offers.get(option, {})}, values.get(option))
        shown = {*values, *["min_score"] * preview.chose_cutoff}
        if "correlate" in given:
            # They are there before the first reading ends, since they can make it much shorter.
            shown |= {"log", "most_variable", "transpose", "min_score"}
        for option, control in self._others.items():
            self._form.setRowVisible(control, option in shown)
        values.setdefault("min_score", preview.network.min_score if preview.network else None)
        self._show_values(values)

    def _show_values(self, values: dict[str, Any]) -> None:
        for option, control in self._others.items():
            value = values.get(option)
            if isinstance(control, QCheckBox):
                control.setChecked(bool(value))
            elif isinstance(control, QLineEdit) and not control.isModified():
                control.setText(f"{value:.15g}" if isinstance(value, float) else str(value or ""))
                control.setCursorPosition(0)
        self.skip.blockSignals(True)
        self.skip.setValue(values.get("skip", 0))
        self.skip.blockSignals(False)

    def _check_box(self, option: str, title: str) -> QCheckBox:
        box = QCheckBox(title)
        box.clicked.connect(lambda checked: self.chosen.emit(option, checked))
        return box

    def _field(self, option: str, unset: str, value_of: Callable[[str], object]) -> QLineEdit:
        def announce() -> None:
            if field.isModified():
                field.setModified(False)
                self.chosen.emit(option, value_of(field.text().strip()))

        field = QLineEdit()
        field.setPlaceholderText(unset)
        field.editingFinished.connect(announce)
        return field

    def _add_box(self, option: str) -> ChoiceBox:
        self.boxes[option] = box = ChoiceBox("choose…")
        box.activated.connect(partial(self._announce, option))
        return box

    def _announce(self, option: str, _index: int) -> None:
        if option not in ("first", "second"):
            self.chosen.emit(option, self.boxes[option].currentData())
            return
        ends = [self.boxes[end].currentData() for end in ("first", "second")]
        if None not in ends:
            self.chosen.emit("columns", ends)


def _number(text: str) -> float | None:
    number = numbers.parse(text.replace(",", "."), numbers.Decimal(".", True))
    return None if math.isnan(number) else number


def _count(text: str) -> int | None:
    digits = re.sub(r"[\s,.']", "", text)
    return max(int(digits), 2) if numbers.is_count(digits) else None
