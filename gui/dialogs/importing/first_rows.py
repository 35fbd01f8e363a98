"""The start of a file as a table, with the part that each row and column plays."""

from PySide6.QtGui import QColor, QShowEvent
from PySide6.QtWidgets import QAbstractItemView, QTableWidget, QTableWidgetItem

from iterqc._readers.preview import Preview
from iterqc._readers.text import column_letters
from iterqc._readers.wording import excerpt
from iterqc.gui.widgets.text import tooltip
from iterqc.gui.widgets.theme import theme

_MOST_COLUMNS = 60
_WIDEST = 230


class FirstRows(QTableWidget):
    def __init__(self) -> None:
        super().__init__()
        self._first_used = 0
        self.setAccessibleName("First rows of the file")
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)

    def show_preview(self, preview: Preview) -> None:
        rows, choices = preview.first_rows, preview.choices
        width = min(max((len(row.cells) for row in rows), default=0), _MOST_COLUMNS)
        roles = _roles(preview)
        skip = choices.get("skip", 0)
        self.clear()
        self.setRowCount(len(rows))
        self.setColumnCount(width)
        self.setVerticalHeaderLabels([str(row.line) for row in rows])
        spell = column_letters if "sheet" in choices else lambda column: str(column + 1)
        self.setHorizontalHeaderLabels([roles.get(c) or spell(c) for c in range(width)])
        for at, row in enumerate(rows):
            for column in range(width):
                item = QTableWidgetItem(excerpt(row.cell(column), 300))
                item.setToolTip(tooltip(row.cell(column)[:1000]))
                is_header = row.line in preview.header_lines
                above = row.line <= skip or (bool(roles) and row.is_comment and not is_header)
                _style(item, is_header, used=not above and (column in roles or not roles))
                if column in roles and not above:
                    item.setBackground(QColor(theme.colours.tint))
                self.setItem(at, column, item)
        self.horizontalHeader().setVisible("separator" in choices)
        self.horizontalHeader().setStretchLastSection("separator" not in choices)
        self.resizeColumnsToContents()
        for column in range(width if "separator" in choices else 0):
            self.setColumnWidth(column, max(60, min(self.columnWidth(column) + 8, _WIDEST)))
        self._first_used = min([*roles, width]) if roles else 0
        self._scroll_to_partners()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._scroll_to_partners()

    def _scroll_to_partners(self) -> None:
        self.updateGeometries()
        self.horizontalScrollBar().setValue(sum(map(self.columnWidth, range(self._first_used))))


def _roles(preview: Preview) -> dict[int, str]:
    roles = {}
    if isinstance(score := preview.choices.get("score"), int):
        roles[score - 1] = "Score"
    if "correlate" in preview.choices:
        return _roles_in_expression(preview)
    if split := preview.choices.get("split"):
        roles[split - 1] = "Network"
    if columns := preview.choices.get("columns"):
        first, second = (column - 1 for column in columns)
        roles |= {first: "Partner 1", second: "Partner 2" if second != first else "Both partners"}
    return roles


def _roles_in_expression(preview: Preview) -> dict[int, str]:
    choices, roles = preview.choices, dict[int, str]()
    for span in filter(None, choices.get("samples", "").split(",")):
        first, last = map(int, span.split("-"))
        roles |= {at - 1: f"{at}: sample" for at in range(first, min(last, _MOST_COLUMNS) + 1)}
    if roles and (names := choices.get("name_column")):
        roles[names - 1] = f"{names}: gene"
    return roles


def _style(item: QTableWidgetItem, bold: bool, used: bool) -> None:
    font = item.font()
    font.setBold(bold)
    item.setFont(font)
    item.setForeground(QColor(theme.colours.text if used else theme.colours.muted))
