"""“What does it do?”: the usual page, with buttons to choose the annotations."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QWidget

from iterqc._analysis.terms import TermsQuestion
from iterqc._enrich.reading import lacks_names
from iterqc._stringdb.catalogue import taxon_of
from iterqc.gui.files.companions import LAST_FILE, Companions
from iterqc.gui.files.saving import Saver
from iterqc.gui.pages.page import Page
from iterqc.gui.session import Session
from iterqc.gui.widgets.boxes import button
from iterqc.gui.widgets.text import menu_text, restyle, tooltip

_ANNOTATION_FILES = ["All files (*)", "Annotations (*.gmt *.gaf *.tab *.txt *.gz *.xlsx)"]
_ONTOLOGY_FILES = ["Ontology (*.obo *.obo.gz)", "All files (*)"]


class EnrichmentPage(Page):
    def __init__(self, session: Session, saver: Saver, companions: Companions) -> None:
        self.open, self._fetch = companions.open_annotations, companions.fetch_annotations
        self.reading, self._trouble = companions.annotations, ""
        super().__init__(TermsQuestion, session, saver)

    def make_body(self) -> QWidget:
        self.choose = self._button("", "", lambda: self._ask("annotations", _ANNOTATION_FILES))
        self.from_string = self._button(
            "Get them from STRING",
            "Downloads STRING’s terms for this organism, and keeps them",
            self._fetch,
        )
        self.again = self._button("", "", lambda: self.open(Path(LAST_FILE.get())))
        self.add_ontology = self._button(
            "Add term names (OBO)…",
            "A GAF file has only ids. go-basic.obo names them, and adds the broader terms.",
            lambda: self._ask("an ontology", _ONTOLOGY_FILES),
        )
        self.bar.stop.clicked.connect(self.reading.stop)
        self.reading.progressed.connect(self.bar.bar.set_share)
        self.reading.busy_changed.connect(self.refresh)
        self.reading.failed.connect(self._refuse)
        return super().make_body()

    def status(self) -> tuple[str, bool]:
        if self.reading.busy or self._trouble:
            return self._trouble or "Getting the annotations…", bool(self._trouble)
        if (annotations := self.session.study.annotations) is None:
            return "", False
        text, warning = super().status()
        if self.answer is None:
            text = " ".join((text, *annotations.warnings)).strip()
        return text, warning or bool(annotations.warnings)

    def refresh(self) -> None:
        super().refresh()
        annotations, idle = self.session.study.annotations, not self.reading.busy
        lacking, last = idle and annotations is None, Path(LAST_FILE.get())
        if not idle:
            self.bar.set_busy(True)
        self.choose.setText("Other annotations…" if annotations else "Choose annotations…")
        used = (annotations.source, annotations.ontology) if annotations else ()
        self.choose.setToolTip(tooltip("\n".join(f"In use: {file.name}" for file in used if file)))
        restyle(self.choose, "primary", annotations is None)
        self.from_string.setVisible(lacking and taxon_of(self.session.source) is not None)
        self.again.setVisible(lacking and last.is_file())
        name = self.fontMetrics().elidedText(last.name, Qt.TextElideMode.ElideMiddle, 240)
        self.again.setText(f"Use {menu_text(name)} again")
        self.add_ontology.setVisible(idle and annotations is not None and lacks_names(annotations))
        self.hint.setText("" if annotations else self.analysis.purpose)

    def _button(self, text: str, tip: str, slot: Callable[[], object]) -> QPushButton:
        added = button(text, slot, tip)
        self.bar.row.insertWidget(self.bar.row.indexOf(self.bar.start), added)
        return added

    def _ask(self, what: str, filters: list[str]) -> None:
        if path := self._saver.opener.ask_open(f"Choose {what}", filters):
            self.open(path)

    def _refuse(self, message: str) -> None:
        """The message stands until the next change."""
        self._trouble = message
        self.refresh()
        self._trouble = ""
