"""The settings being edited, and with them the answers in view. A project stores one Focus."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import Any, TypeVar

from iterqc._analysis.catalogue import ANALYSES, named
from iterqc._analysis.context import Context
from iterqc._analysis.find import FindQuestion
from iterqc._analysis.question import Analysis, Question, Scope
from iterqc._analysis.subject import Subject
from iterqc._model.errors import InputError
from iterqc._model.gamma import DEFAULT_GAMMA, format_gamma
from iterqc._model.hits import Hits
from iterqc._model.network import Network
from iterqc._study.look import Look
from iterqc._study.study import Answer, Study

V = TypeVar("V")


@dataclass(frozen=True)
class Settings:
    """Attributes:
    include: Ids, not positions, so that they outlast a change of cut-off.
    options: Those of single analyses, by "analysis.setting". A default is never listed.
    hits: The gene table in use, with its rule. The scope has the same hits, or none.
    resting: The cut-offs of the study's networks that are not being searched, by number.
    """

    scope: Scope
    gamma: Fraction = DEFAULT_GAMMA
    include: tuple[Hashable, ...] = ()
    options: Mapping[str, Any] = field(default_factory=dict)
    hits: Hits | None = None
    look: Look = field(default_factory=Look)
    resting: Mapping[int, float | None] = field(default_factory=dict)

    def __post_init__(self) -> None:
        hits = self.scope.hits or self.hits
        object.__setattr__(self, "hits", hits)
        columns = [column.name for column in hits.genes.data] if hits else []
        if self.look.colour_by not in ("", *columns):
            object.__setattr__(self, "look", replace(self.look, colour_by=""))

    @staticmethod
    def at_first(scope: Scope) -> "Settings":
        return Settings(scope).with_table(scope.hits) if scope.hits else Settings(scope)

    def with_cutoff(self, min_score: float | None, number: int | None = None) -> "Settings":
        """Of that network; by default of the first that is searched."""
        scope = self.scope
        picks = scope.picks | {scope.numbers[0] if number is None else number: min_score}
        return replace(self, scope=scope.over(picks, scope.at_least))

    def with_networks(self, numbers: Iterable[int], at_least: int | None = None) -> "Settings":
        """Searching these. By default "all" stays all, and any other number stays if it can."""
        scope, cutoffs = self.scope, {**self.resting, **self.scope.picks}
        picks = {number: cutoffs.get(number) for number in numbers}
        if at_least is None and scope.at_least < len(scope.numbers):
            at_least = min(scope.at_least, len(picks))
        return self.with_scope(scope.over(picks, at_least))

    def with_scope(self, scope: Scope) -> "Settings":
        cutoffs = {**self.resting, **self.scope.picks}
        resting = {n: at for n, at in cutoffs.items() if at is not None and n not in scope.numbers}
        return replace(self, scope=scope, resting=resting)

    def with_hits(self, hits: Hits | None, *, among: bool) -> "Settings":
        return replace(self, scope=replace(self.scope, hits=hits if among else None), hits=hits)

    def with_table(self, hits: Hits) -> "Settings":
        """Among these hits, and coloured by their change."""
        chosen = self.with_hits(hits, among=True)
        return replace(chosen, look=replace(self.look, colour_by=hits.change))

    def of(self, analysis: Analysis) -> dict[str, Any]:
        shared = {"gamma": self.gamma, "include": self.include}
        return {
            name: shared.get(name, self.options.get(f"{analysis.name}.{name}", setting.default))
            for name, setting in analysis.settings().items()
        }

    def with_option(self, analysis: Analysis, name: str, value: Any) -> "Settings":
        options = {**self.options, (key := f"{analysis.name}.{name}"): value}
        if value == analysis.settings()[name].default:
            del options[key]
        return replace(self, options=options)

    def asking(self, question: Question[Any]) -> "Settings":
        """Changed to those of the question, as far as the window has controls for them."""
        settings = self.with_scope(question.scope)
        for name, setting in question.settings().items():
            value = getattr(question, name)
            if name == "gamma":
                settings = replace(settings, gamma=value)
            elif name == "include":
                settings = replace(settings, include=value.members)
            elif setting.has_control:
                settings = settings.with_option(type(question), name, value)
        return settings


@dataclass(frozen=True, eq=False)
class Focus:
    """Attributes:
    shown: A group that is in view in place of Find's, such as a module.
    pinned: By analysis: the answer last in view, and what the settings asked at that time.
    """

    study: Study
    settings: Settings
    shown: Subject | None = None
    pinned: Mapping[str, tuple[Question[Any] | None, Answer[Any]]] = field(default_factory=dict)

    @cached_property
    def network(self) -> Network:
        return self.study.network(self.settings.scope)

    @property
    def context(self) -> Context:
        return Context(self.study.annotations, self.settings.hits, self.settings.look.names)

    @cached_property
    def subject(self) -> Subject | None:
        """The group in view."""
        found = None if self.shown else self.answer(FindQuestion)
        return self.shown or (Subject(found.value) if found else None)

    @property
    def shown_title(self) -> str:
        """Of `shown`, with its γ if that is not the one set."""
        if self.shown is None:
            return ""
        title, gamma = self.shown.title, self.shown.group.gamma
        at = f" at γ = {format_gamma(gamma)}"
        return title if gamma == self.settings.gamma or title.endswith(at) else title + at

    def pose(self, analysis: type[Question[V]]) -> Question[V]:
        """What the settings ask. Raises InputError, with the reason, if they ask nothing."""
        subject = self.subject if analysis.has("about") else None
        given = self.settings.of(analysis)
        for name, setting in analysis.settings().items():
            if setting.offered and given[name] not in setting.offered(self.network):
                given[name] = setting.default
        return analysis.pose(self.network, subject, self.study.annotations, **given)

    def question(self, analysis: type[Question[V]]) -> Question[V] | None:
        try:
            return self.pose(analysis)
        except InputError:
            return None

    def answer(self, analysis: type[Question[V]]) -> Answer[V] | None:
        """The answer in view.

        If the settings have none yet, it is an earlier one about the same network and group. Its
        question then differs from `question(analysis)`, which is what "out of date" means.
        """
        question = self.question(analysis)
        pinned_for, pinned = self.pinned.get(analysis.name, (None, None))
        kept = [pinned] if pinned is not None and pinned in self.study.answers else []
        if kept and pinned_for == question and kept[0].question.scope == self.settings.scope:
            return kept[0]
        if question and (exact := self.study.answer(question)):
            return exact
        about = question.regarding if question else None
        near = (
            answer
            for answer in (*kept, *self.latest(analysis))
            if answer.question.regarding == about
        )
        return next(
            (answer for answer in near if answer.question.scope == self.settings.scope), None
        )

    def latest(self, analysis: type[Question[V]]) -> list[Answer[V]]:
        """All of its answers at this cut-off, the latest first."""
        answers = (each for each in reversed(self.study.answers) if type(each.question) is analysis)
        return [answer for answer in answers if answer.question.scope == self.settings.scope]

    def foremost(self, analysis: type[Question[V]]) -> Answer[V] | None:
        """The answer in view; else the latest at this cut-off, which is about another group."""
        return self.answer(analysis) or next(iter(self.latest(analysis)), None)

    def pinning(self, *answers: Answer[Any]) -> "Focus":
        """With these in view until the settings ask something else."""
        pins = {a.question.name: (self.question(type(a.question)), a) for a in answers}
        return replace(self, pinned={**self.pinned, **pins})

    def in_view(self) -> list[Answer[Any]]:
        return [answer for each in ANALYSES if each.kept and (answer := self.answer(each))]

    def with_settings(self, settings: Settings) -> "Focus":
        same_network = settings.scope == self.settings.scope
        return replace(self, settings=settings, shown=self.shown if same_network else None)

    def settled(self) -> "Focus":
        """Call after any change. It pins what is in view.

        A group that is shown from a list takes its title from the list now in view, and is
        dropped if that list lacks it.
        """
        focus = replace(self)
        if self.shown and (source := named(self.shown.source)):
            listed, shown = self.answer(source), None
            groups = listed.question.groups(listed.value) if listed else ()
            if listed and self.shown.group in groups:
                shown = listed.question.subject(listed.value, groups.index(self.shown.group))
            focus = replace(self, shown=shown)
        return focus.pinning(*focus.in_view())

    def recalling(self, answer: Answer[Any]) -> "Focus":
        """With this answer in view: its settings, and the group that it is about."""
        question, shown = answer.question, None
        focus = replace(self, settings=self.settings.asking(question), shown=None)
        if about := question.regarding:
            shown = about if isinstance(about, Subject) else None
            # The first module is often Find's group too, which is the better name for it.
            found = ((each, 0, each.value) for each in focus.latest(FindQuestion))
            for source, at, group in chain(found, self.study.listing(question.scope)):
                if shown and group.indices != shown.group.indices:
                    continue
                if group.size != getattr(about, "size", group.size):
                    continue
                subject = source.question.subject(source.value, at)
                if replace(focus, shown=subject).question(type(question)) == question:
                    focus, shown = focus.recalling(source), subject if subject.title else None
                    break
            else:
                shown = shown and replace(shown, title=shown.title or "An earlier group", source="")
        return replace(focus, shown=shown).pinning(answer).settled()
