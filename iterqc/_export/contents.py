"""Which answers an export holds. Every format is made from the same sections."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from iterqc._analysis.across import networks_table, shared_sentence, shared_table
from iterqc._analysis.catalogue import ANALYSES
from iterqc._analysis.context import Context
from iterqc._analysis.find import FindQuestion, group_exhibit
from iterqc._analysis.limits import Limits
from iterqc._analysis.my_genes import table_exhibit, table_sentence
from iterqc._analysis.question import Exhibit, Scope
from iterqc._analysis.subject import verdict
from iterqc._charts.layout import lay_out
from iterqc._charts.network.placed import PlacedNetwork
from iterqc._charts.style import Style
from iterqc._enrich.annotations import Annotations
from iterqc._enrich.enrichment import Background, background_of
from iterqc._model.errors import InputError
from iterqc._model.progress import Progress
from iterqc._project.project import Project
from iterqc._study.study import Answer
from iterqc._study.styling import style_of


@dataclass(frozen=True)
class Section:
    heading: str
    terms: str
    """What exactly was asked."""
    sentence: str
    exhibit: Exhibit
    about: str = ""
    """The group that it is about, if it is a further question."""
    of_group: bool = False
    """Whether it lists the members of the group in view."""

    def __str__(self) -> str:
        return f"{self.heading}{f' ({self.terms})' * bool(self.terms)}: {self.sentence}"


class Contents:
    """For each analysis the answer in view, or else the latest at this cut-off."""

    def __init__(self, project: Project, progress: Progress) -> None:
        self.project, self.progress = project, progress
        self.focus, self.network = project.focus, project.network
        self.answers: list[Answer[Any]] = [
            answer for each in ANALYSES if each.kept and (answer := self.focus.foremost(each))
        ]

    @cached_property
    def background(self) -> Background | None:
        """None also if the cut-off has left no annotated gene."""
        annotations = self.focus.study.annotations
        try:
            return background_of(self.network, annotations) if annotations else None
        except InputError:
            return None

    @property
    def annotations(self) -> Annotations | None:
        return self.background.annotations if self.background else None

    @property
    def context(self) -> Context:
        return replace(self.focus.context, annotations=self.annotations)

    @cached_property
    def style(self) -> Style:
        return style_of(self.focus, self.progress.silent(), self.project.positions)

    @cached_property
    def placed(self) -> PlacedNetwork:
        """The layout of the Network view, with the nodes where they were dragged."""
        network, positions = self.network, self.project.positions
        if positions is None:
            positions = lay_out(network, self.progress.stop)
        placed = PlacedNetwork(network, positions)
        return placed.moved(self.focus.settings.look.moves.get(placed.key, {}))

    def sections(self) -> Iterator[Section]:
        """The group in view comes first. Each is worked out only when it is reached."""
        focus, annotations = self.focus, self.annotations
        if shown := focus.shown:
            said = verdict(shown, self.network)
            exhibit = group_exhibit(shown, self.network, self.context)
            yield Section(
                shown.title,
                Scope.of(self.network).in_words(dense=False),
                str(said),
                exhibit,
                of_group=True,
            )
        for done, analysis in enumerate(ANALYSES):
            self.progress.report(done / len(ANALYSES))
            answer = focus.foremost(analysis)
            question = None if analysis.kept else focus.question(analysis)
            if question and (annotations or not analysis.has("annotations")):
                answer = focus.study.work_out(question, Limits(), self.progress.silent())
            if answer is None:
                continue
            exhibit, is_find = answer.exhibit(self.context), analysis is FindQuestion
            if is_find and shown:
                exhibit = Exhibit([replace(exhibit.tables[0], title="Largest group")])
            heading = analysis.title + f" “{answer.name}”" * bool(answer.name)
            terms, about = answer.question.terms, str(answer.question.regarding or "")
            yield Section(heading, terms, answer.sentence, exhibit, about, is_find and not shown)
        if self.network.parts:
            tables = networks_table(self.network), shared_table(self.network)
            yield Section("The networks", "", shared_sentence(self.network), Exhibit(tables))
        if hits := focus.settings.hits:
            said_of_hits = table_sentence(hits, self.network)
            yield Section("The gene table", "", said_of_hits, table_exhibit(hits, self.network))
