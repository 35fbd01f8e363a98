"""A drop-down list of a file's own texts, which may be of any length."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QComboBox, QStyle, QStyleOptionComboBox, QStylePainter

from iterqc._readers.wording import excerpt
from iterqc.gui.widgets.text import tooltip


class ChoiceBox(QComboBox):
    """It keeps its width, and leaves out the middle of a text that does not fit."""

    def __init__(self, placeholder: str) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(18)
        self.setPlaceholderText(placeholder)
        self.currentTextChanged.connect(self._show_in_tooltip)

    def fill(self, entries: Mapping[Any, str], chosen: Any) -> None:
        self.clear()
        for data, text in entries.items():
            self.addItem(excerpt(text, 80), data)
        self.setCurrentIndex(list(entries).index(chosen) if chosen in entries else -1)
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)

    def paintEvent(self, event: QPaintEvent) -> None:
        option, box = QStyleOptionComboBox(), QStyle.ComplexControl.CC_ComboBox
        self.initStyleOption(option)
        field = self.style().subControlRect(
            box, option, QStyle.SubControl.SC_ComboBoxEditField, self
        )
        text = self.currentText() or self.placeholderText()
        option.currentText = self.fontMetrics().elidedText(
            text, Qt.TextElideMode.ElideMiddle, field.width() - 2
        )
        painter = QStylePainter(self)
        with painter:
            painter.drawComplexControl(box, option)
            painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)

    def _show_in_tooltip(self, text: str) -> None:
        self.setToolTip(tooltip(text))
