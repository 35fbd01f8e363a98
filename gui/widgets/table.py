"""A read-only table that sorts and copies."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelection,
    QItemSelectionModel,
    QMimeData,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QGuiApplication,
    QKeyEvent,
    QKeySequence,
    QResizeEvent,
)
from PySide6.QtWidgets import QAbstractItemView, QDialog, QHeaderView, QMenu, QTableView, QWidget

from iterqc._charts.heat import heat_colour
from iterqc._export.table import clipboard_html, clipboard_text
from iterqc._model.table import Cell, Heat, Table, is_number, spell
from iterqc._model.wording import natural_key
from iterqc.gui.widgets.boxes import Growing, button, hbox, vbox
from iterqc.gui.widgets.heat_cells import HeatCells
from iterqc.gui.widgets.text import label, tooltip
from iterqc.gui.widgets.theme import theme

Index = QModelIndex | QPersistentModelIndex
Rows = Sequence[Sequence[Any]]

_ROOT = QModelIndex()
_DISPLAY = Qt.ItemDataRole.DisplayRole.value
_TIP = Qt.ItemDataRole.ToolTipRole.value
_BACKGROUND = Qt.ItemDataRole.BackgroundRole.value
_ALIGNMENT = Qt.ItemDataRole.TextAlignmentRole.value
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_INDENT = "    "
_SAMPLE = 60
_NARROWEST, _WIDEST = 80, 220
_SHORT = 120
"""Columns this narrow give way last: little is gained, and half an id is of no use."""


def _is_empty(cell: Any) -> bool:
    return cell is None or cell != cell


class _RowsModel(QAbstractTableModel):
    def __init__(self, parent: QTableView, headers: Sequence[str]) -> None:
        super().__init__(parent)
        self.headers = list(headers)
        self.rows: Rows = ()
        self.heat: Sequence[Sequence[Heat]] = ()
        self.kept: Sequence[int] | None = None
        self.order: list[int] = []
        self.numeric: set[int] = set()
        self.row_tip: Callable[[int], str] | None = None

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.headers)

    def text(self, row: int, column: int) -> str:
        return spell(self.rows[row][column], self.headers[column])

    @property
    def first_heated(self) -> int:
        return len(self.headers) - (len(self.heat[0]) if self.heat else 0)

    def follows_number(self, column: int) -> bool:
        """Whether this column of text follows one of numbers, and so needs an indent."""
        plain = column < self.first_heated
        return plain and column - 1 in self.numeric and column not in self.numeric

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role == _DISPLAY:
            indent = _INDENT * self.follows_number(index.column())
            return indent + self.text(self.order[index.row()], index.column())
        if role == _BACKGROUND and (at := index.column() - self.first_heated) >= 0:
            return QColor(heat_colour(self.heat[self.order[index.row()]][at], theme.colours))
        if role == _ALIGNMENT:
            return _RIGHT if index.column() in self.numeric else _LEFT
        if role == _TIP and index.column() == 0 and self.row_tip:
            return tooltip(self.row_tip(self.order[index.row()]))
        if role == _TIP and index.column() not in self.numeric:
            return tooltip(self.text(self.order[index.row()], index.column())[:2000])
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.headers):
            return None
        if role == _ALIGNMENT:
            aside = _RIGHT if section in self.numeric else _LEFT
            return aside if section < self.first_heated else Qt.AlignmentFlag.AlignCenter
        indent = _INDENT * self.follows_number(section)
        return indent + self.headers[section] if role == _DISPLAY else None

    def arrange(self, column: int, descending: bool) -> None:
        """Sort by a column, with empty cells last. Column -1 is the order given."""
        self.order = list(range(len(self.rows)) if self.kept is None else self.kept)
        if 0 <= column < len(self.headers):
            cells = [row[column] for row in self.rows]
            if (at := column - self.first_heated) >= 0:
                cells = [row[at].level if row[at].level >= 0 else None for row in self.heat]
            natural = cache(natural_key)
            keys = [(0, c, "") if is_number(c) else (1, 0, natural(str(c))) for c in cells]
            filled = [row for row in self.order if not _is_empty(cells[row])]
            empty = [row for row in self.order if _is_empty(cells[row])]
            self.order = sorted(filled, key=keys.__getitem__, reverse=descending) + empty


class TableView(QTableView):
    """Row numbers in this interface are those given to `set_rows`, however the user sorts."""

    chosen = Signal(list)
    """The user changed which rows are selected."""

    def __init__(self, headers: Sequence[str], stretch: int = -1) -> None:
        """Column `stretch` takes the spare width; by default the last."""
        super().__init__()
        self.row_menu: Callable[[QMenu, int], None] | None = None
        self._stretch = stretch
        self._leading: list[int] = []
        self.horizontalHeader().setStretchLastSection(stretch < 0)
        self._quiet = False
        self._model = _RowsModel(self, headers)
        self.setModel(self._model)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSectionsClickable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        header.sortIndicatorChanged.connect(self._sort)
        self.selectionModel().selectionChanged.connect(self._announce)
        self._fit_columns()

    @property
    def rows(self) -> Rows:
        return self._model.rows

    @property
    def order(self) -> Sequence[int]:
        """The row numbers from top to bottom."""
        return self._model.order

    def set_table(self, table: Table) -> None:
        """Columns that are empty, or only repeat a column of text, are hidden."""
        self.setAccessibleName(table.title)
        seen: list[list[Cell]] = []
        self._model.heat, self._model.kept = table.heat, None
        if table.heat and not isinstance(self.itemDelegate(), HeatCells):
            self.setItemDelegate(HeatCells(self))
        self.set_rows(table.rows, table.columns)
        for column in range(len(table.columns)):
            cells = [row[column] for row in table.rows]
            repeated = cells in seen and all(isinstance(cell, str) for cell in cells)
            repeated &= column < self._model.first_heated
            self.setColumnHidden(column, repeated or all(cell in (None, "") for cell in cells))
            seen.append(cells)
        shown = [column for column in range(len(seen)) if not self.isColumnHidden(column)]
        ends_in_text = max(shown, default=0) not in self._model.numeric and not table.heat
        self.horizontalHeader().setStretchLastSection(self._stretch < 0 and ends_in_text)
        self._fit_columns()

    def set_rows(self, rows: Rows, headers: Sequence[str] | None = None) -> None:
        """Cells are text, numbers, booleans or None."""
        model = self._model
        model.beginResetModel()
        model.rows, model.headers = rows, list(model.headers if headers is None else headers)
        model.numeric = {
            column for row in rows[:_SAMPLE] for column, cell in enumerate(row) if is_number(cell)
        }
        header = self.horizontalHeader()
        descending = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        model.arrange(header.sortIndicatorSection(), descending)
        model.endResetModel()
        self._fit_columns()

    def show_only(self, rows: Sequence[int]) -> None:
        """Until the next table."""
        self._model.kept = rows
        self._sort()

    def set_row_tip(self, tip: Callable[[int], str]) -> None:
        """The tooltip of a row's first cell."""
        self._model.row_tip = tip

    def lead_with(self, columns: Sequence[int]) -> None:
        """Show these columns first, the first three in full. Copies keep the order given."""
        header, self._leading = self.horizontalHeader(), list(columns[:3])
        for place, column in enumerate(dict.fromkeys([*columns, *range(header.count())])):
            header.moveSection(header.visualIndex(column), place)
        self._fit_columns()

    def chosen_rows(self) -> list[int]:
        spans = self.selectionModel().selection()
        shown: set[int] = set()
        for index in range(spans.count()):
            shown.update(range(spans.at(index).top(), spans.at(index).bottom() + 1))
        return [self._model.order[row] for row in sorted(shown)]

    def choose(self, rows: Iterable[int]) -> None:
        """Select these rows and scroll to the first, without emitting `chosen`."""
        wanted = set(rows)
        if wanted == set(self.chosen_rows()):
            return
        model = self._model
        shown = [place for place, row in enumerate(model.order) if row in wanted]
        taken = set(shown)
        tops = [place for place in shown if place - 1 not in taken]
        bottoms = [place for place in shown if place + 1 not in taken]
        selection = QItemSelection()
        for top, bottom in zip(tops, bottoms, strict=True):
            selection.select(model.index(top, 0), model.index(bottom, len(model.headers) - 1))
        flag = QItemSelectionModel.SelectionFlag
        self._quiet = True
        self.selectionModel().select(selection, flag.ClearAndSelect)
        if shown:
            self.selectionModel().setCurrentIndex(model.index(shown[0], 0), flag.NoUpdate)
            self.scrollTo(model.index(shown[0], 0))
        self._quiet = False

    def contents(self, title: str = "", rows: Sequence[int] | None = None) -> Table:
        """All rows, or those given, as they are sorted."""
        model = self._model
        headers = [header.replace("\n", " ") for header in model.headers]
        return Table(title, headers, [model.rows[row] for row in rows or model.order])

    def copy(self) -> None:
        """Put the selected rows on the clipboard, or all if none is."""
        copy_table(self.contents(rows=self.chosen_rows()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.key() == Qt.Key.Key_Escape and self.selectionModel().hasSelection():
            self.clearSelection()
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        index = self.indexAt(event.pos()) if by_mouse else self.currentIndex()
        if self.row_menu is not None and index.isValid():
            self.row_menu(menu, self._model.order[index.row()])
            menu.addSeparator()
        menu.addAction("Copy rows", self.copy)
        menu.addAction("Select all", self.selectAll)
        menu.popup(event.globalPos())

    def _sort(self) -> None:
        chosen = self.chosen_rows()
        self.set_rows(self._model.rows)
        self.choose(chosen)

    def _announce(self) -> None:
        if not self._quiet:
            self.chosen.emit(self.chosen_rows())

    def _fit_columns(self) -> None:
        """Where room is short, columns of text give way, so that all numbers stay in sight."""
        model, header, metrics = self._model, self.horizontalHeader(), self.fontMetrics()
        widths, mode = {}, QHeaderView.ResizeMode
        most = max(_WIDEST, self.viewport().width() * 2 // 5)
        for column, title in enumerate(model.headers):
            sample = model.order[:_SAMPLE] if column < model.first_heated else ()
            texts = (model.text(row, column)[:80] for row in sample)
            widest = max(map(metrics.horizontalAdvance, (*title.split("\n"), *texts)))
            header.setSectionResizeMode(
                column, mode.Stretch if column == self._stretch else mode.Interactive
            )
            if not self.isColumnHidden(column):
                widths[column] = min(widest + 20 + 14 * model.follows_number(column), most)
        needed = [column for column in widths if column <= max(model.numeric, default=0)]
        needed = [column for column in self._leading if column in widths] or needed
        yielding = sorted(set(needed) - model.numeric, key=lambda c: (widths[c] <= _SHORT, -c))
        for column in yielding:
            lacking = sum(widths[each] for each in needed) - self.viewport().width()
            widths[column] -= max(min(lacking, widths[column] - _NARROWEST), 0)
        leading = [column for column in self._leading if column in widths]
        lacking = sum(widths[column] for column in leading) - self.viewport().width()
        if lacking > 0 and leading:
            widest = max(leading, key=widths.__getitem__)
            widths[widest] = max(widths[widest] - lacking, _NARROWEST)
        if heated := [column for column in widths if column >= model.first_heated]:
            rest = sum(width for column, width in widths.items() if column not in heated)
            share = (self.viewport().width() - rest) // len(heated)
            widths |= dict.fromkeys(heated, min(max(share, _NARROWEST), 6 * _NARROWEST))
        self._keep_numbers_whole(widths)
        for column, width in widths.items():
            header.resizeSection(column, width)

    def _keep_numbers_whole(self, widths: dict[int, int]) -> None:
        """A 95 that the edge cuts reads as 9, so its column is moved out of sight altogether."""
        shown = sorted(widths, key=self.horizontalHeader().visualIndex)
        room = self.viewport().width()
        for before, column in pairwise(shown):
            room -= widths[before]
            if 0 < room < widths[column] and column in self._model.numeric:
                widths[shown[0]] += room


def table_dialog(parent: QWidget, title: str, table: Table, hint: str) -> TableView:
    """Opens it in a window of its own."""
    dialog, view = QDialog(parent), TableView(())
    view.set_table(table)
    view.activated.connect(dialog.accept)
    close = hbox(Growing(label(hint, "muted")), button("Close", dialog.accept))
    vbox(view, close, on=dialog, margins=None)
    dialog.setWindowTitle(title)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.resize(1000, 480)
    dialog.open()
    return view


def copy_table(table: Table, header: bool = True) -> None:
    data = QMimeData()
    data.setText(clipboard_text(table, header=header))
    data.setHtml(clipboard_html(table, header=header))
    QGuiApplication.clipboard().setMimeData(data)
