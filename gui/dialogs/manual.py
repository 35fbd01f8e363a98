"""The pages of docs/, readable without a network or a browser."""

import re
from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices, QKeySequence, QShortcut, QTextCursor
from PySide6.QtWidgets import QLineEdit, QListWidget, QWidget

from iterqc.gui.dialogs.manual_page import PageView
from iterqc.gui.widgets.boxes import Growing, hbox, vbox

# Whoever presses F1 wants these first. The others follow by title, and those on the code last.
_FIRST = (
    "guide",
    "hits",
    "window",
    "views",
    "several",
    "formats",
    "string",
    "analyses",
    "enrichment",
    "exports",
    "projects",
)
_LAST = ("install", "reference", "algorithm", "performance", "architecture", "building")


def pages() -> dict[Path, str]:
    """Each page's title, in reading order."""
    resources = Path(str(files("iterqc.resources")))
    installed, in_checkout = resources / "manual", resources.parent / "docs"
    titles = {}
    for path in (installed if installed.is_dir() else in_checkout).glob("*.md"):
        heading = re.search(r"^# (.+)", path.read_text(encoding="utf-8"), re.MULTILINE)
        titles[path] = heading[1].replace("`", "") if heading else path.stem
    order = [*_FIRST, None, *_LAST]

    def place(path: Path) -> tuple[int, str]:
        return order.index(path.stem if path.stem in order else None), titles[path]

    return {path: titles[path] for path in sorted(titles, key=place)}


class Manual(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("IterQC manual")
        titles = pages()
        self._paths = list(titles)
        self.search = QLineEdit(placeholderText="Search the manual", clearButtonEnabled=True)
        self.search.setAccessibleName("Search the manual")
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._find_next)
        self.contents = QListWidget()
        self.contents.setWordWrap(True)
        self.contents.setSpacing(3)
        self.contents.setAccessibleName("Pages")
        self.contents.setFixedWidth(230)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.contents.addItems(list(titles.values()))
        self.contents.currentRowChanged.connect(self._open)
        self.page = PageView()
        self.page.anchorClicked.connect(self._follow)
        hbox(vbox(self.search, self.contents), Growing(self.page), on=self, margins=None)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)
        QShortcut(QKeySequence.StandardKey.Cancel, self, self.close)
        self.resize(1080, min(760, self.screen().availableSize().height() - 60))
        self.contents.setCurrentRow(0)

    def _open(self, row: int) -> None:
        if row >= 0:
            self.page.show_file(self._paths[row])
            self._find_next()

    def _filter(self, words: str) -> None:
        holding = [
            row
            for row, path in enumerate(self._paths)
            if words.casefold() in path.read_text(encoding="utf-8").casefold()
        ]
        for row in range(len(self._paths)):
            self.contents.setRowHidden(row, row not in holding)
        self.page.moveCursor(QTextCursor.MoveOperation.Start)
        if holding and self.contents.currentRow() not in holding:
            self.contents.setCurrentRow(holding[0])
        else:
            self._find_next()

    def _find_next(self) -> None:
        if (words := self.search.text()) and not self.page.find(words):
            self.page.moveCursor(QTextCursor.MoveOperation.Start)
            self.page.find(words)

    def _follow(self, link: QUrl) -> None:
        if link.scheme() in ("http", "https"):
            QDesktopServices.openUrl(link)
            return
        names = [path.name for path in self._paths]
        if link.fileName() in names:
            self.search.clear()
            self.contents.setCurrentRow(names.index(link.fileName()))
        self.page.scroll_to_heading(link.fragment())
