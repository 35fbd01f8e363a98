"""Aliases and annotations: those that belong to a network load by themselves, others on request."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from iterqc._enrich.annotations import Annotations
from iterqc._enrich.reading import is_ontology, read_annotations, read_ontology
from iterqc._model.errors import InputError
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._readers.experiment import with_aliases_at_hand
from iterqc._stringdb.download import fetch_terms, terms_at_hand
from iterqc.gui.files.examples import annotations_of
from iterqc.gui.session import Session
from iterqc.gui.system.preferences import Preference
from iterqc.gui.tasks import Task

LAST_FILE = Preference("enrichment.last_file", "")

_Read = Callable[[Progress], Annotations]


class Companions(QObject):
    warned = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.aliases, self.annotations = Task(self), Task(self)
        self._waiting: list[Callable[[], object]] = []
        self._read: _Read | None = None
        self.aliases.failed.connect(self._go_on_without)
        session.source_changed.connect(self._look_nearby)
        session.aliases_changed.connect(self.match_again)

    def once_named(self, then: Callable[[], object]) -> None:
        """Call it as soon as the network has the aliases that are at hand."""
        if self.aliases.busy:
            self._waiting.append(then)
        else:
            then()

    def open_annotations(self, path: Path, *, remember: bool = True) -> None:
        """Or an ontology for those that are open."""
        before, read_before = self._session.study.annotations, self._read

        def read(progress: Progress) -> Annotations:
            if not is_ontology(path):
                return read_annotations(path, None, progress)
            if before is None or before.ontology is not None:
                raise InputError(
                    f"“{path.name}” is an ontology, which names terms but no genes. "
                    "Choose the GAF file first, then add the ontology."
                )
            terms = read_before(progress) if self._read is read and read_before else before
            return read_ontology(path, progress).apply(terms)

        self._load(read, path if remember else None)

    def fetch_annotations(self) -> None:
        source = self._session.source
        self._load(lambda slow: read_annotations(fetch_terms(source, slow), None, slow))

    def _load(self, read: _Read, path: Path | None = None, *, asked_for: bool = True) -> None:
        def land(annotations: Annotations) -> None:
            if path is not None and annotations.ontology is None:
                LAST_FILE.set(str(path))
            self._read = read
            self._session.set_annotations(annotations, asked_for=asked_for)

        def start() -> None:
            self.annotations.start(lambda job: study.matching(read(job.progress)), land)

        study = self._session.study
        self.once_named(start)

    def _look_nearby(self) -> None:
        session, source = self._session, self._session.source
        folder = session.path and session.path.parent
        self.annotations.cancel()
        self._waiting, self._read = [], None
        # A project's tables were matched with the aliases that it holds.
        if source.glossary.alias_files or session.settings.hits:
            self.aliases.cancel()
        else:
            self.aliases.start(
                lambda job: with_aliases_at_hand(source, folder, job.progress), self._land_aliases
            )
        own = annotations_of(source) or terms_at_hand(source, folder)
        if own and session.study.annotations is None:
            self._load(lambda slow: read_annotations(own, None, slow), asked_for=False)

    def _land_aliases(self, source: Network) -> None:
        if source.glossary.alias_files and not self._session.source.glossary.alias_files:
            self._session.set_aliases(source, asked_for=False)
        for warning in source.account.warnings[len(self._session.source.account.warnings) :]:
            self.warned.emit(warning)
        self._go_on()

    def _go_on_without(self, message: str) -> None:
        self.warned.emit(f"Aliases are missing. {message}")
        self._go_on()

    def _go_on(self) -> None:
        waiting, self._waiting = self._waiting, []
        for then in waiting:
            then()

    def match_again(self) -> None:
        """A study keeps only the annotations that matched, and more may now."""
        if self._read is not None:
            self._load(self._read, asked_for=False)
