"""Brings a gene table and its aliases to the network. One that cannot join it yet waits here."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from iterqc._model.account import counted
from iterqc._model.errors import InputError
from iterqc._model.genes import GeneTable
from iterqc._model.hits import Hits
from iterqc._model.measured import among
from iterqc._model.network import Network
from iterqc._readers.experiment import proposed_hits
from iterqc._readers.genes.account import organism_of
from iterqc._readers.genes.aliases import with_aliases
from iterqc._readers.genes.matching import match_genes
from iterqc._readers.genes.table import read_gene_table
from iterqc._readers.wording import without_flags
from iterqc._study.focus import Settings
from iterqc.gui.dialogs.importing.request import Request
from iterqc.gui.dialogs.string import ask_string
from iterqc.gui.files.companions import Companions
from iterqc.gui.files.opening import Opener
from iterqc.gui.session import Session
from iterqc.gui.tasks import Job
from iterqc.gui.widgets.boxes import button, hbox
from iterqc.gui.widgets.menus import Menus, always
from iterqc.gui.widgets.text import Message


class GeneTables(Message):
    """As a widget it is the strip that says what a table is waiting for."""

    taken = Signal()
    mistaken = Signal(object)
    """With a file or a text that is a network after all."""

    def __init__(
        self,
        window: QWidget,
        session: Session,
        opener: Opener,
        companions: Companions,
        menus: Menus,
    ) -> None:
        super().__init__()
        self._window, self._session, self._opener = window, session, opener
        self._companions = companions
        self.waiting: GeneTable | None = None
        self.next_aliases: Path | None = None
        """They came together with the network that is being opened."""
        self._pasted = ""
        self.use = button("Use them as my hits", self._use_pasted, primary=True)
        self.remedies = [
            button("Get a network from STRING…", self._ask_string),
            button("Open a network…", opener.choose),
            button("Add aliases…", self.choose_aliases),
        ]
        self._origin: Path | str | None = None
        self.as_network = button("It is a network", self._give_back, "Read it as pairs of partners")
        self.forget = button("Dismiss", self.dismiss)
        self.row.addLayout(hbox(self.use, *self.remedies, self.as_network, self.forget))
        session.source_changed.connect(self._join_new_network)
        menus.add("File", "Open my &hits…", self.choose, "open", when=always)
        menus.add("File", "Add a&liases…", self.choose_aliases, "open")

    def choose(self) -> None:
        if path := self._opener.ask_open("Open a list or a table of genes"):
            self.open(Request(path))

    def choose_aliases(self) -> None:
        if path := self._opener.ask_open(
            "Open STRING’s protein.aliases, or a table such as HGNC’s"
        ):
            self.open_aliases(path)

    def open(self, request: Request) -> None:
        self._origin = request.origin
        self._opener.load(
            f"Reading {request.name}",
            lambda job: read_gene_table(request.stream(), job.progress),
            self.take,
            request.path,
        )

    def take(self, table: GeneTable, *, more_follows: bool = False) -> None:
        if self._session.is_open and not more_follows:
            self._companions.once_named(partial(self._match, table))
            return
        rows = counted(len(table), "rows")
        self._wait(table, f"“{table.source.name}” has {rows} of genes. Now choose a network.")
        if not more_follows:
            self._ask_string()

    def open_aliases(self, path: Path, cutoff: float | None = None) -> None:
        session = self._session

        def work(job: Job) -> tuple[Network, Hits | None]:
            source = session.roster
            if path.name not in [file.name for file in source.glossary.alias_files]:
                source = with_aliases(source, path, job.progress)
            if (hits := session.settings.hits) is None:
                return source, None
            return source, replace(
                hits, genes=match_genes(hits.genes.table, source, hits.genes.column)
            )

        def land(found: tuple[Network, Hits | None]) -> None:
            session.set_aliases(found[0])
            if self.waiting is not None:
                self._match(self.waiting, cutoff)
            elif found[1] is not None:
                session.set_hits(found[1], among=session.settings.scope.hits is not None)

        if not session.is_open:
            self._opener.task.failed.emit(
                f"“{path.name}” holds other names for genes. Open a network first, and then this."
            )
            return
        self._companions.once_named(lambda: self._opener.load(f"Reading {path.name}", work, land))

    def offer_list(self, text: str) -> None:
        """For a long list that was pasted where a few names belong."""
        self._pasted = text
        self._show_buttons(offering=True)
        self.info(
            "That is a long list, and no one group is likely to hold it all. "
            "As your hits, it shows the tight groups among them."
        )

    def _use_pasted(self) -> None:
        self.clear()
        self.open(Request(self._pasted))

    def _match(self, table: GeneTable, cutoff: float | None = None) -> None:
        session, study = self._session, self._session.study

        def change(hits: Hits, settings: Settings) -> Settings:
            settings = replace(settings.with_table(hits), include=())
            return settings if cutoff is None else settings.with_cutoff(cutoff)

        def work(_: Job) -> tuple[Hits | None, str]:
            hits = None
            try:
                hits = proposed_hits(match_genes(table, study.sources.roster))
                among(study.network(replace(change(hits, session.settings).scope, hits=None)), hits)
            except InputError as error:
                # If the table is in doubt, that is the likelier cause, and not the rule.
                if hits and hits.genes.warnings:
                    said = f"No hit of “{table.source.name}” is in the network."
                    return None, without_flags(f"{said} {hits.genes.warnings[0]}")
                return hits, without_flags(str(error))
            return hits, ""

        def land(found: tuple[Hits | None, str]) -> None:
            hits, trouble = found
            if hits is None:
                self._wait(table, trouble)
                self.warn(trouble)
                return
            self.dismiss()
            if trouble:
                session.set_hits(hits, among=False)
                self._companions.warned.emit(trouble)
            else:
                session.apply(partial(change, hits), session.find)
            self.taken.emit()

        self._opener.load(f"Matching {table.source.name}", work, land)

    def _join_new_network(self) -> None:
        """A network that was chosen for a table starts at its usual cut-off, if it has one."""
        source, settings = self._session.source, self._session.settings
        aliases, self.next_aliases, scores = self.next_aliases, None, source.scores
        usual = source.suggested_cutoffs if settings.scope.min_score is None else ()
        cutoff = usual[len(usual) // 2] if usual else None
        if cutoff is not None and (scores is None or not (scores >= cutoff).any()):
            cutoff = None
        self.clear()
        if aliases is not None:
            self.open_aliases(aliases, cutoff)
        elif self.waiting is not None:
            self._companions.once_named(partial(self._match, self.waiting, cutoff))

    def _ask_string(self) -> None:
        assert self.waiting is not None
        lead = f"Which organism is “{self.waiting.source.name}” from?"
        ask_string(self._window, self._opener, lead, organism_of(self.waiting))

    def _wait(self, table: GeneTable, text: str) -> None:
        self.waiting = table
        self._show_buttons(offering=False)
        self.info(text)

    def _show_buttons(self, *, offering: bool) -> None:
        self.use.setVisible(offering)
        several = self.waiting is not None and len(self.waiting.columns) > 1
        self.as_network.setVisible(not offering and several and self._origin is not None)
        for remedy in self.remedies:
            remedy.setVisible(not offering)
        self.remedies[-1].setVisible(not offering and self._session.is_open)

    def _give_back(self) -> None:
        if self._opener.may_discard():
            origin = self._origin
            self.dismiss()
            self.mistaken.emit(origin)

    def dismiss(self) -> None:
        self.waiting = self._origin = None
        self.clear()
