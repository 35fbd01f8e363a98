"""The tools above the views that edit the Look: what colours the nodes, and how many modules."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QComboBox, QSpinBox, QStyle, QStyleOptionComboBox, QStylePainter

from iterqc._charts.map_drawing import MOST_MODULES, drawn_modules
from iterqc._model.wording import shortened
from iterqc.gui.session import Session
from iterqc.gui.widgets.text import tooltip


class ColourChooser(QComboBox):
    """It stays narrow however long the headings are. Its list shows them in full."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.setAccessibleName("Colour")
        self.setMaxVisibleItems(24)
        self.activated.connect(self._choose)
        session.settings_changed.connect(self._follow)

    def paintEvent(self, event: QPaintEvent) -> None:
        option, chosen = QStyleOptionComboBox(), self.currentData()
        self.initStyleOption(option)
        text, room = f"Colour: {chosen}" if chosen else "Colour", self.width() - 32
        if chosen and self.fontMetrics().horizontalAdvance(text) > room:
            text = self.fontMetrics().elidedText(chosen, Qt.TextElideMode.ElideMiddle, room)
        option.currentText = text
        painter = QStylePainter(self)
        with painter:
            painter.drawComplexControl(QStyle.ComplexControl.CC_ComboBox, option)
            painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)

    def _choose(self) -> None:
        look = self._session.settings.look
        self._session.set_look(replace(look, colour_by=self.currentData()))

    def _follow(self) -> None:
        settings = self._session.settings
        names = ["", *(each.name for each in (settings.hits.genes.data if settings.hits else ()))]
        if names != [self.itemData(at) for at in range(self.count())]:
            self.clear()
            for name in names:
                self.addItem(shortened(name, 60) or "No column", name)
            self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        self.setCurrentIndex(names.index(chosen := settings.look.colour_by))
        self.setToolTip(tooltip(f"Colour the nodes by {chosen or 'a column of your table'}"))


class CountChooser(QSpinBox):
    def __init__(self, session: Session) -> None:
        super().__init__(prefix="Draw ")
        self.setKeyboardTracking(False)
        self._session = session
        self.setAccessibleName("Modules to draw")
        self.setToolTip("How many modules the map shows, the most notable first")
        self.valueChanged.connect(self._choose)
        session.style_changed.connect(self._follow)

    def _choose(self, count: int) -> None:
        self._session.set_look(replace(self._session.settings.look, map_count=count), "map count")

    def _follow(self) -> None:
        style = self._session.style
        with QSignalBlocker(self):
            self.setRange(1, max(min(len(style.modules), MOST_MODULES), 1))
            self.setValue(len(drawn_modules(style)))
