"""The steps as a table of sentences. Only the rows on screen are ever worded."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt
from PySide6.QtGui import QColor, QGuiApplication, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from iterqc._model.trace import SearchState, Trace
from iterqc._replay.sentences import bounds, sentence, under_way
from iterqc.gui.debugger.playback import Playback
from iterqc.gui.widgets.table import Index
from iterqc.gui.widgets.theme import theme

_HEADERS = ("Step", "k", "Bounds", "What happened")
_SENTENCE = len(_HEADERS) - 1
_ROOT = QModelIndex()
_DISPLAY = Qt.ItemDataRole.DisplayRole.value
_ALIGNMENT = Qt.ItemDataRole.TextAlignmentRole.value
_COLOUR = Qt.ItemDataRole.ForegroundRole.value
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class _StepsModel(QAbstractTableModel):
    """One row for each step, and while the core runs one more for the step under way."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.trace: Trace | None = None
        self._progress: SearchState | None = None
        self._rows = 0

    def show(self, trace: Trace | None, progress: SearchState | None) -> None:
        rows = len(trace.steps) + (progress is not None) if trace else 0
        before = self._rows
        if self._progress is None or progress is None or rows < before:
            self.beginResetModel()
            self.trace, self._progress, self._rows = trace, progress, rows
            self.endResetModel()
            return
        # The same run has gone on, and the reader keeps their place.
        self.trace, self._progress = trace, progress
        if rows > before:
            self.beginInsertRows(_ROOT, before, rows - 1)
            self._rows = rows
            self.endInsertRows()
        self.dataChanged.emit(self.index(before - 1, 0), self.index(before - 1, _SENTENCE))

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._rows

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(_HEADERS)

    def text(self, row: int, column: int) -> str:
        assert self.trace is not None
        if row == len(self.trace.steps):
            return under_way(self._progress) if self._progress and column == _SENTENCE else ""
        if column == _SENTENCE:
            return sentence(self.trace, row)
        step = self.trace.steps[row]
        return (f"{row:,}", f"{step.k:,}" if step.k else "", bounds(step))[column]

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role == _DISPLAY:
            return self.text(index.row(), index.column())
        if role == _COLOUR and self.trace and index.row() == len(self.trace.steps):
            return QColor(theme.colours.muted)
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        return _HEADERS[section] if role == _DISPLAY else _LEFT if role == _ALIGNMENT else None


class StepsTable(QTableView):
    def __init__(self, playback: Playback) -> None:
        super().__init__()
        self._playback = playback
        self._model = _StepsModel(self)
        self._following = False
        self._fitted: set[int] = set()
        self.setAccessibleName("Steps")
        self.setModel(self._model)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerItem)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().height() + 4)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSectionsClickable(False)
        self.horizontalHeader().setMinimumSectionSize(1)
        self.selectionModel().currentRowChanged.connect(self._chosen)
        self.verticalScrollBar().valueChanged.connect(self._fit_visible)
        self.horizontalHeader().sectionResized.connect(self._refit)
        playback.session.run_changed.connect(self._show_run)
        playback.stepped.connect(self._follow)
        self._show_run()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy) and self.currentIndex().isValid():
            text = self._model.text(self.currentIndex().row(), _SENTENCE)
            QGuiApplication.clipboard().setText(text)
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._refit()

    def _refit(self) -> None:
        self._fitted.clear()
        self._reveal()

    def _show_run(self) -> None:
        run, trace = self._playback.session.run, self._playback.session.trace
        scrolled_down = self.verticalScrollBar().value() == self.verticalScrollBar().maximum()
        self._model.show(trace, run.progress if run else None)
        self._fitted.clear()
        if trace and trace.steps:
            most = f"{trace.steps[0].upper:,}"
            widest_k = max((step.k for step in trace.steps[:8]), default=0)
            samples = (f"{len(trace.steps):,}", f"{widest_k:,}", f"00–{most}")
            for column, sample in enumerate(samples):
                width = max(map(self.fontMetrics().horizontalAdvance, (sample, _HEADERS[column])))
                self.setColumnWidth(column, width + 12)
        at_end = self.currentIndex().row() == self._playback.last
        self._follow()
        if at_end and scrolled_down:
            self._reveal()
        self._fit_visible()

    def _follow(self) -> None:
        row = self._playback.step
        if row < self._model.rowCount() and row != self.currentIndex().row():
            self._following = True
            self.setCurrentIndex(self._model.index(row, 0))
            self._following = False
            self._reveal()

    def _reveal(self) -> None:
        """Bring the current row into view, with the one after it where there is room."""
        row = self.currentIndex().row()
        if row >= 0:
            rows = (min(row + 1, self._model.rowCount() - 1), row)
            # Rows above it that grew only once in sight would push it out again.
            above = self.height() // self.verticalHeader().defaultSectionSize()
            self._fit(*rows, *range(max(row - above, 0), row))
            self.updateGeometries()
            for each in rows:
                self.scrollTo(self._model.index(each, 0))
        self._fit_visible()

    def _fit_visible(self) -> None:
        row = max(self.rowAt(0), 0)
        while row < self._model.rowCount() and self.rowViewportPosition(row) < self.height():
            self._fit(row)
            row += 1

    def _fit(self, *rows: int) -> None:
        """Measuring every row of a long run would take seconds, so each waits to be seen."""
        for row in set(rows) - self._fitted:
            self._fitted.add(row)
            # Not the column's own width, which on first showing is not yet up to date.
            width = max(self.viewport().width() - self.columnViewportPosition(_SENTENCE) - 10, 40)
            box = self.fontMetrics().boundingRect(
                0, 0, width, 0, Qt.TextFlag.TextWordWrap, self._model.text(row, _SENTENCE)
            )
            self.setRowHeight(row, box.height() + 6)

    def _chosen(self, current: QModelIndex) -> None:
        if current.isValid() and not self._following:
            self._playback.go_to(current.row())
