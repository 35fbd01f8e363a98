"""Tells networks from gene tables. A known format opens at once, and a guess in the preview."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeySequence
from PySide6.QtWidgets import QWidget

from iterqc._analysis.across import united_as_given
from iterqc._model.genes import GeneTable
from iterqc._model.network import Network
from iterqc._model.wording import natural_key
from iterqc._readers.experiment import with_aliases_at_hand
from iterqc._readers.genes.kind import kind_of
from iterqc._readers.genes.table import read_gene_table
from iterqc._readers.preview import Preview
from iterqc._readers.wording import without_flags
from iterqc.gui.dialogs.importing.dialog import AS_GENES, PreviewDialog
from iterqc.gui.dialogs.importing.gene_tables import GeneTables
from iterqc.gui.dialogs.importing.request import Request
from iterqc.gui.files.opening import Opener
from iterqc.gui.session import Session
from iterqc.gui.tasks import Job
from iterqc.gui.widgets.menus import Menus, always
from iterqc.gui.widgets.text import Message

_Then = Callable[[Request, Preview], object]


class Importer(QObject):
    annotations_given = Signal(Path)
    """The file that was opened holds annotations, for the network that is open."""

    def __init__(
        self,
        window: QWidget,
        session: Session,
        opener: Opener,
        tables: GeneTables,
        message: Message,
        menus: Menus,
    ) -> None:
        super().__init__(window)
        self._window, self._session, self._opener, self._message = window, session, opener, message
        self._dialog: PreviewDialog | None = None
        self._opened: tuple[Request, Preview] | None = None
        self._tables = tables
        self._terms_for: dict[Path | None, Path] = {}
        """Annotations that came together with these networks."""
        opener.open_others = self.sort
        session.source_changed.connect(self._forget)
        # Queued, so that all else has taken in the new network first.
        session.source_changed.connect(self._add_terms, Qt.ConnectionType.QueuedConnection)
        menus.add(
            "Edit",
            "&Paste a network or my hits",
            self.paste,
            "copy",
            QKeySequence.StandardKey.Paste,
            always,
        )
        menus.add(
            "File", "&Correlate an expression table…", self._choose_table, "open", when=always
        )
        menus.add("File", "How the file was rea&d…", self.review, "open")

    def sort(self, origins: Sequence[Path | str]) -> None:
        """Of several, the networks open together, with a gene table, aliases and annotations."""
        networks: list[Path] = []

        def work(job: Job) -> tuple[dict[str, Request], GeneTable | None]:
            kinds: dict[str, Request] = {}
            for request in map(Request, origins):
                kinds.setdefault(kind := kind_of(request.stream()), request)
                if kind in ("other", "expression") and request.path and _is_own(request.path):
                    networks.append(request.path)
            both = "genes" in kinds and kinds.keys() - {"genes", "annotations"}
            return kinds, read_gene_table(kinds["genes"].stream(), job.progress) if both else None

        def land(found: tuple[dict[str, Request], GeneTable | None]) -> None:
            kinds, table = found
            if terms := kinds.pop("annotations", None):
                for_this = self._session.is_open and kinds.keys() <= {"genes", "aliases"}
                if for_this and terms.path:
                    self.annotations_given.emit(terms.path)
                elif networks and terms.path:
                    self._terms_for = dict.fromkeys(networks, terms.path)
                elif not kinds:
                    self._read(terms, self._replace)  # Its refusal says what to do with them.
                if not kinds:
                    return
            if table is not None:
                self._tables.take(table, more_follows=True)
            aliases = kinds["aliases"].path if "aliases" in kinds else None
            if networks[1:]:
                self._tables.next_aliases = aliases
                networks.sort(key=lambda path: natural_key(path.name))
                self.read_then(networks, partial(self._unite, networks[0]))
            elif "other" in kinds:
                self._tables.next_aliases = aliases
                self._read(kinds["other"], self._replace)
            elif "expression" in kinds:
                self._tables.next_aliases = aliases
                self._open_table(kinds["expression"])
            elif aliases:
                self._tables.open_aliases(aliases)
            else:
                self._tables.open(kinds.get("genes") or kinds["aliases"])

        self._opener.load(f"Reading {Request(origins[0]).name}", work, land)

    def open(self, origin: Path | str) -> None:
        self._read(Request(origin), self._take)

    def _unite(self, first: Path, networks: list[Network]) -> None:
        def work(job: Job) -> Network:
            named = [with_aliases_at_hand(each, first.parent, job.progress) for each in networks]
            return united_as_given(named)

        if self._opener.may_discard():
            land = partial(self._session.open, path=first)
            self._opener.load("Matching the networks", work, land)

    def _choose_table(self) -> None:
        if path := self._opener.ask_open("Open a table of genes by samples"):
            self._open_table(Request(path))

    def _open_table(self, request: Request) -> None:
        dialog = self._ask(request, Preview(None), self._replace)
        dialog.as_genes.show()
        dialog.correlate()

    def add(self, paths: Sequence[Path], land: Callable[[list[Network]], object]) -> None:
        """As `read_then`, but what is plainly hits, aliases or annotations is taken as that."""

        def go_on(kind: str) -> None:
            if kind in ("genes", "aliases", "annotations"):
                self.sort(paths)
            else:
                self.read_then(paths, land)

        only = Request(paths[0])
        label = f"Reading {only.name}"
        self._opener.load(label, lambda _: "" if paths[1:] else kind_of(only.stream()), go_on)

    def read_then(self, paths: Sequence[Path], land: Callable[[list[Network]], object]) -> None:
        """Read each file as `open` does, and hand over all their networks, in order.

        If one is refused or cancelled, none lands.
        """
        networks: list[Network] = []

        def read(at: int) -> None:
            if at < len(paths):
                self._read(Request(paths[at]), partial(keep, at))
            else:
                land(networks)

        def keep(at: int, _: Request, preview: Preview) -> None:
            networks.extend(preview.networks)
            read(at + 1)

        read(0)

    def paste(self) -> None:
        data = QGuiApplication.clipboard().mimeData()
        files = [url.toLocalFile() for url in data.urls() if url.isLocalFile()] if data else []
        if files:
            self._opener.open(*files)
        elif not data or not data.text().strip():
            self._message.error("The clipboard holds no text. Copy some rows or genes first.")
        else:
            self.sort([data.text()])

    def _forget(self) -> None:
        self._opened = None

    def _add_terms(self) -> None:
        terms, self._terms_for = self._terms_for.get(self._session.path), {}
        if terms:
            self.annotations_given.emit(terms)

    def review(self, source: Network | None = None) -> None:
        """Show how one of the networks was read. If its file is at hand, that can be changed."""
        source = source or self._session.source
        own = self._opened and source.number < len(self._opened[1].networks)
        request, before = self._opened if self._opened and own else (None, Preview(source))

        def reopen(request: Request, preview: Preview) -> None:
            if preview is not before:
                self._replace(request, preview)

        self._ask(request, before, reopen)

    def _read(self, request: Request, then: _Then) -> None:
        """`then` is not called if the file is refused, or if the user cancels."""
        if self._dialog is not None:
            self._dialog.reject()
        label = f"Reading {request.name if request.path else 'the pasted text'}"
        self._opener.load(label, request.read, partial(self._arrive, request, then))

    def _arrive(self, request: Request, then: _Then, preview: Preview) -> None:
        network, error = preview.network, str(preview.error)
        if network is not None and network.source is not None and not network.source.guessed:
            then(request, preview)
            if self._opened and self._opened[1] is preview:
                self._message.info(" ".join(_offer(preview)))
        elif network is not None or error != without_flags(error):
            self._ask(request, preview, then)
        else:
            # No option of the preview could mend this error, so it is shown directly.
            self._opener.task.failed.emit(error)

    def _ask(self, request: Request | None, preview: Preview, then: _Then) -> PreviewDialog:
        if self._dialog is not None:
            self._dialog.reject()
        self._dialog = PreviewDialog(self._window, request, preview)
        self._dialog.finished.connect(partial(self._answered, then))
        self._dialog.open()
        return self._dialog

    def _answered(self, then: _Then, result: int) -> None:
        dialog, self._dialog = self._dialog, None
        if not result or dialog is None or dialog.request is None:
            return
        self._message.clear()
        if result == AS_GENES:
            self._tables.open(Request(dialog.request.origin))
        else:
            then(dialog.request, dialog.preview)

    def _replace(self, request: Request, preview: Preview) -> None:
        """Only now is the open work given up: the file might have been refused, or been hits."""
        if self._opener.may_discard():
            self._take(request, preview)

    def _take(self, request: Request, preview: Preview) -> None:
        def land(network: Network) -> None:
            self._session.open(network, request.path)
            self._opened = request, preview
            if request.path is not None:
                self._opener.opened.emit(request.path)

        if preview.others:
            label = f"Matching the networks of {request.name}"
            self._opener.load(label, lambda _: united_as_given(preview.networks), land)
        else:
            land(*preview.networks)


def _is_own(path: Path) -> bool:
    """STRING's names and terms, and gene sets, only go with a network."""
    return not re.search(r"(?i)protein\.(info|enrichment)|\.(gmt|gaf|obo)(\.gz)?$", path.name)


def _offer(preview: Preview) -> list[str]:
    """A warning if the file mixes physical and genetic interactions, or organisms."""
    mixed = []
    if {"physical", "genetic"} <= preview.offers.get("kind", {}).keys():
        mixed.append("physical and genetic interactions")
    if "organism" in preview.offers:
        mixed.append("several organisms")
    if not mixed:
        return []
    return [f"This file has {', and '.join(mixed)}. To keep one, click the line under its name."]
