"""The controls for the choices that apply to one file."""

import math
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
    "kind": "&Kind",
    "organism": "Or&ganism",
    "format": "&Format",
    "separator": "&Separator",
    "skip": "&Lines above",
    "header": "",
    "first": "Partner &1",
    "second": "Partner &2",
    "score": "S&core",
    "split": "S&plit into networks by",
    "min_score": "Score at leas&t",
    "decimal": "&Decimal mark",
    "signs": "&Negative scores",
    "encoding": "&Encoding",
}
_UNSET = {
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
        self.header = QCheckBox("First &row is a header")
        self.header.clicked.connect(lambda checked: self.chosen.emit("header", checked))
        self.cutoff = QLineEdit()
        self.cutoff.setPlaceholderText("automatic")
        self.cutoff.editingFinished.connect(self._announce_cutoff)
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setLabelAlignment(Qt.AlignmentFlag.AlignLeft)
        special = {"skip": self.skip, "header": self.header, "min_score": self.cutoff}
        for option, title in _TITLES.items():
            self._form.addRow(title, special.get(option) or self._add_box(option))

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
        for control, option in ((self.skip, "skip"), (self.header, "header")):
            self._form.setRowVisible(control, option in values)
        self.skip.blockSignals(True)
        self.skip.setValue(values.get("skip", 0))
        self.skip.blockSignals(False)
        self.header.setChecked(values.get("header", False))
        self._form.setRowVisible(self.cutoff, preview.chose_cutoff or "min_score" in given)
        cutoff = given.get("min_score", preview.network.min_score if preview.network else None)
        self.cutoff.setText("" if cutoff is None else f"{cutoff:.15g}")

    def _announce_cutoff(self) -> None:
        if self.cutoff.isModified():
            self.cutoff.setModified(False)
            cutoff = numbers.parse(self.cutoff.text().replace(",", "."), numbers.Decimal(".", True))
            self.chosen.emit("min_score", None if math.isnan(cutoff) else cutoff)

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
