"""What the window shows while nothing is open."""

from collections.abc import Callable, Iterable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from iterqc.gui.files.opening import Opener
from iterqc.gui.widgets.boxes import Growing, button, hbox, holding, vbox
from iterqc.gui.widgets.text import label, menu_text, tooltip

_PURPOSE = "Find the largest tightly knit group in a network, with proof that none is larger."
_WIDTH = 640
_MOST_RECENT = 5


class StartPage(QWidget):
    def __init__(self, opener: Opener) -> None:
        super().__init__()
        self._opener = opener
        self.open_button = button("Open a file…", opener.choose, primary=True)
        self.example_buttons: list[QPushButton] = []
        self.recent_buttons: list[QPushButton] = []
        self._buttons = hbox(Growing(), self.open_button, Growing(), spacing=8)
        self._recent_heading = label("Recent files", "heading")
        self._recent_heading.hide()
        self._examples = vbox(label("Try an example", "heading"), 4, spacing=2)
        self._recent = vbox(self._recent_heading, 4, spacing=2)
        for entries in (self._examples, self._recent):
            entries.setAlignment(Qt.AlignmentFlag.AlignTop)
        lists = hbox(Growing(self._examples), Growing(self._recent), spacing=32)
        heading = label("IterQC", "headline"), label(_PURPOSE, "muted", wrap=True)
        card = holding(vbox(*heading, 14, self._drop_zone(), 18, lists, margins=None))
        card.setFixedWidth(_WIDTH)
        middle = hbox(Growing(), card, Growing())
        vbox(Growing(share=2), middle, Growing(share=3), on=self, margins=None)

    def add_button(self, text: str, slot: Callable[[], object]) -> QPushButton:
        added, place = button(text, slot), self._buttons.count() - 1
        before = self._buttons.itemAt(place - 1)
        self._buttons.insertWidget(place, added)
        if before is not None and (widget := before.widget()) is not None:
            self.setTabOrder(widget, added)
        return added

    def add_example(self, title: str, description: str, slot: Callable[[], object]) -> None:
        self.example_buttons.append(_link(title, slot))
        self._examples.addWidget(self.example_buttons[-1], 0, Qt.AlignmentFlag.AlignLeft)
        self._examples.addWidget(label(description, "muted", wrap=True))
        self._examples.addSpacing(6)

    def set_recent(self, paths: Iterable[Path | str]) -> None:
        for link in self.recent_buttons:
            link.hide()
            link.deleteLater()
        self.recent_buttons = [self._recent_link(Path(path)) for path in list(paths)[:_MOST_RECENT]]
        self._recent_heading.setVisible(bool(self.recent_buttons))

    def _recent_link(self, path: Path) -> QPushButton:
        name = self.fontMetrics().elidedText(path.name, Qt.TextElideMode.ElideMiddle, 280)
        link = _link(name, lambda: self._opener.open(path))
        link.setToolTip(tooltip(str(path)))
        self._recent.addWidget(link, 0, Qt.AlignmentFlag.AlignLeft)
        return link

    def _drop_zone(self) -> QFrame:
        zone = QFrame()
        zone.setObjectName("dropZone")
        lines = (
            label("Drop your hits or a network here", "title"),
            label("A list of genes, or a table from DESeq2, edgeR, MAGeCK or MaxQuant", "muted"),
            label("A network as STRING, BioGRID, Cytoscape or Excel saved it", "muted"),
            label("Several networks to compare, or an expression table to correlate", "muted"),
        )
        for line in lines:
            line.setAlignment(Qt.AlignmentFlag.AlignHCenter)
        vbox(*lines, 14, self._buttons, on=zone, margins=(24, 36, 24, 36))
        return zone


def _link(text: str, slot: Callable[[], object]) -> QPushButton:
    link = button(menu_text(text), slot)
    link.setProperty("link", True)
    link.setCursor(Qt.CursorShape.PointingHandCursor)
    return link
