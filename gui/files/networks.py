"""Adds networks to the open study, renames them and removes them."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from iterqc._analysis.question import Scope
from iterqc._model.errors import InputError
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._readers.experiment import with_aliases_at_hand
from iterqc._readers.genes.matching import match_genes
from iterqc._readers.several import free_name, joined
from iterqc._readers.wording import without_flags
from iterqc._study.focus import Settings
from iterqc._study.sources import Sources
from iterqc._study.study import Study
from iterqc.gui.files.companions import Companions
from iterqc.gui.files.opening import Opener
from iterqc.gui.session import Session
from iterqc.gui.tasks import Job

_Plan = Callable[[Study, Settings], tuple[Study, Settings]]


class Networks(QObject):
    added = Signal(str)
    """With an account of how their nodes were matched."""
    doubted = Signal(str)
    """In its place, if the matching gave cause for doubt."""

    def __init__(self, session: Session, opener: Opener, companions: Companions) -> None:
        super().__init__(session)
        self._session, self._opener, self._companions = session, opener, companions

    def add(self, networks: Sequence[Network], folder: Path | None = None) -> None:
        """They join those that are being searched. `folder` may hold their aliases."""

        def plan(study: Study, settings: Settings) -> tuple[Study, Settings]:
            named = (with_aliases_at_hand(e.uncut or e, folder, Progress()) for e in networks)
            sources = joined([*study.sources.values()], named)
            study, new = study.with_sources(Sources(sources)), sources[-len(networks) :]
            if hits := settings.hits:
                genes = match_genes(hits.genes.table, study.sources.roster, hits.genes.column)
                among = settings.scope.hits is not None
                settings = settings.with_hits(replace(hits, genes=genes), among=among)
            cutoffs = {one.number: own.min_score for one, own in zip(new, networks, strict=True)}
            settings = replace(settings, resting={**settings.resting, **cutoffs})
            return study, settings.with_networks([*settings.scope.numbers, *cutoffs])

        def announce() -> None:
            self._companions.match_again()
            new = [*self._session.study.sources.values()][-len(networks) :]
            doubts = [
                f"{one.name}: {without_flags(warning)}"
                for one, given in zip(new, networks, strict=True)
                for warning in one.account.warnings
                if warning not in given.account.warnings
            ]
            if doubts:
                self.doubted.emit(" ".join(doubts[:3]))
            else:
                self.added.emit(" ".join(f"{one.name}: {one.account.notes[-1]}" for one in new[:3]))

        self._companions.once_named(partial(self._change, "Matching the nodes", plan, announce))

    def rename(self, number: int, name: str) -> None:
        def plan(study: Study, settings: Settings) -> tuple[Study, Settings]:
            others = [each for each in study.sources.values() if each.number != number]
            renamed = replace(study.sources[number], name=free_name(name, others))
            return study.with_sources(study.sources.replacing(renamed)), settings

        if (name := " ".join(name.split())) not in ("", self._session.study.sources[number].name):
            self._change("Renaming", plan)

    def remove(self, number: int) -> None:
        """With the answers about it."""

        def plan(study: Study, settings: Settings) -> tuple[Study, Settings]:
            if study.sources[number] is study.source:
                raise InputError("The first network cannot be removed. Untick it instead.")
            others = Sources(each for each in study.sources.values() if each.number != number)
            study = study.with_sources(others)
            numbers = [each for each in settings.scope.numbers if each != number]
            settings = settings.with_networks(numbers or [study.source.number])
            resting = {at: cutoff for at, cutoff in settings.resting.items() if at != number}
            include = tuple(filter(set(study.sources.roster.ids).__contains__, settings.include))
            return study, replace(settings, resting=resting, include=include)

        self._change("Removing", plan)

    def _change(self, label: str, plan: _Plan, then: Callable[[], object] = lambda: None) -> None:
        session = self._session
        opened, study, before = session.study, session.study.snapshot(), session.settings

        def work(_: Job) -> tuple[Study, Settings]:
            prepared, settings = plan(study, before)
            return prepared, replace(settings, scope=Scope.of(prepared.network(settings.scope)))

        def land(planned: tuple[Study, Settings]) -> None:
            if session.study is not opened:
                return
            if session.settings != before or opened.sources is not study.sources:
                self._change(label, plan, then)
                return
            session.take_sources(*planned)
            then()

        self._opener.load(label, work, land)
