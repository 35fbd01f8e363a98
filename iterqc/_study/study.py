"""A network and every answer about it."""

import copy
import itertools
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from threading import Event
from types import EllipsisType
from typing import Any, Generic, TypeVar

from iterqc._analysis.catalogue import ANALYSES, named
from iterqc._analysis.context import Context
from iterqc._analysis.limits import Limits
from iterqc._analysis.question import Exhibit, Question, Scope
from iterqc._analysis.subject import Subject
from iterqc._enrich.annotations import Annotations
from iterqc._enrich.enrichment import Background
from iterqc._enrich.matching import cut_to
from iterqc._enrich.reading import read_annotations
from iterqc._model.atomic import PathLike
from iterqc._model.errors import InputError
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._model.result import Result
from iterqc._model.table import Table, notebook_html
from iterqc._readers.any_network import NetworkLike, as_network
from iterqc._study.documents import Entries, pack, unpack
from iterqc._study.serialise import from_data, to_data
from iterqc._study.sources import Sources
from iterqc._study.storage import Recent, Shelf

V = TypeVar("V")

_VALUES_AT_HAND = 12
"""Enough for the window: an answer for each page, and the five runs of a comparison."""


@dataclass(eq=False, repr=False)
class Answer(Generic[V]):
    """What came back, together with its Question. Only a Study makes one.

    Attributes:
        question: What it answers.
        sentence: The answer in words, as the window and the report give it.
        complete: False if Stop or a limit came first, so that more effort could improve it.
        name: What the user calls it. It may be set.
    """

    question: Question[V]
    sentence: str
    complete: bool
    brief: str
    merit: float
    _study: "Study"
    _load: Callable[[], V]
    name: str = ""
    number: int = 0
    entries: tuple[str, ...] = field(default=())
    """The names of its packed parts: its arrays, and last its JSON document."""

    def __repr__(self) -> str:
        return f"<Answer to {self.question}: {self.sentence}>"

    @property
    def value(self) -> V:
        """What the function of the same name returns: a `Result`, `Modules` and so on."""
        return self._load()

    @property
    def network(self) -> Network:
        """The network that was searched."""
        return self._study.network(self.question.scope)

    @property
    def tables(self) -> list[Table]:
        """As the window and the workbook have them."""
        return list(self.exhibit().tables)

    def exhibit(self, context: Context | None = None) -> Exhibit:
        return self.question.show(self.value, self.network, context)

    def _repr_html_(self) -> str:
        tables = [table for table in self.tables if not table.bulky]
        return notebook_html(f"{self.question}. {self.sentence}", *tables)


class Study:
    """A network and every answer about it, in the order asked. A project is a stored Study.

    Memory stays bounded however many answers there are: those not used lately lie in a
    temporary file.

    Args:
        network: As for `solve`. If a cut-off or `combine` made it, that is the default for `ask`.
        annotations: As for `enrich`, with `obo`.
    """

    def __init__(
        self,
        network: NetworkLike,
        *,
        annotations: PathLike | None = None,
        obo: PathLike | None = None,
    ) -> None:
        network = as_network(network)
        self.sources = Sources.of(network)
        self.scope = Scope.of(network)
        self.annotations: Annotations | None = None
        self._answers: tuple[Answer[Any], ...] = ()
        self._numbers = itertools.count(1)
        self._shelf = Shelf()
        self._values: Recent[Any] = Recent(_VALUES_AT_HAND)
        if annotations is not None:
            self.annotations = self.matching(read_annotations(annotations, obo, Progress()))
        elif obo is not None:
            raise InputError("An ontology names terms but no genes: give annotations too.")

    def __repr__(self) -> str:
        return f"<Study of {self.sources.roster.name!r}: {len(self._answers):,} answers>"

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()

    @property
    def source(self) -> Network:
        """The network before any cut-off; of several, the first."""
        return self.sources.first

    @property
    def answers(self) -> tuple[Answer[Any], ...]:
        """All of them, the oldest first."""
        return self._answers

    def network(self, scope: Scope) -> Network:
        """The graph that questions with this scope are asked of."""
        return self.sources.network(scope)

    def ask(
        self,
        analysis: str = "solve",
        *,
        min_score: float | EllipsisType | None = ...,
        about: Result | None = None,
        time_limit: float | None = None,
        threads: int | None = None,
        executor: Executor | str | None = None,
        stop: Event | None = None,
        progress: Callable[[float], None] | None = None,
        **settings: Any,
    ) -> Answer[Any]:
        """Answer a question and keep the answer. One that is there and complete is not run again.

        Args:
            analysis: "solve", "modules", "maximal", "sweep", "changes", "ties", "chance",
                "missing" or "enrich". The last two follow from their group in a moment, and are
                not kept.
            min_score: The cut-off, or None for none. Of several networks, that of each.
            about: For the last four: a group from an earlier answer, such as a module. By
                default it is the largest group at `gamma` that holds `include`.
            settings: As for the function of that name, such as `gamma`, `include` or `seed`.
                So are the other arguments.
        """
        if (kind := named(analysis)) is None:
            names = ", ".join(each.name for each in ANALYSES)
            raise InputError(f"There is no analysis “{analysis}”; choose from {names}.")
        limits, subject = Limits(time_limit, threads, executor), None
        if about is not None:
            scope, subject = self._listed(about)
            if min_score not in (..., scope.min_score):
                raise InputError(f"That group was found with {str(scope) or 'no cut-off'}.")
        else:
            scope = self.scope
            if min_score is not ...:
                scope = scope.over(dict.fromkeys(scope.numbers, min_score), scope.at_least)
            if kind.has("about"):
                first = {
                    name: settings.pop(name) for name in ("gamma", "include") if name in settings
                }
                effort: dict[str, Any] = {
                    "time_limit": time_limit,
                    "threads": threads,
                    "stop": stop,
                }
                subject = Subject(self.ask(min_score=min_score, **effort, **first).value)
        if subject and not kind.has("about"):
            raise InputError(f"“{analysis}” is asked of the whole network, not about a group.")
        question = kind.pose(self.network(scope), subject, self.annotations, **settings)
        if (known := self.answer(question)) and known.complete:
            return known
        answer = self.work_out(question, limits, Progress(progress, stop))
        if kind.kept:
            self.add(answer)
        return answer

    def answer(self, question: Question[V]) -> Answer[V] | None:
        """The answer to this question that got furthest, the latest of equals; or None."""
        found = [answer for answer in reversed(self._answers) if answer.question == question]
        return max(found, key=lambda answer: (answer.complete, answer.merit), default=None)

    def delete(self, answer: Answer[Any]) -> None:
        """Forget an answer. Those that are about one of its groups stay."""
        self._answers = tuple(each for each in self._answers if each is not answer)

    # What follows is for IterQC's own use.

    def work_out(self, question: Question[V], limits: Limits, progress: Progress) -> Answer[V]:
        """Run it, on any thread. The answer is not in the study until it is added."""
        value = question.run(self.network(question.scope), limits, progress)
        return self.wrap(question, value, shelved=question.kept)

    def wrap(self, question: Question[V], value: V, *, shelved: bool = True) -> Answer[V]:
        network = self.network(question.scope)
        complete = question.complete(value)
        flaw = "cut short" if all(each.proven for each in question.groups(value)) else "unproven"
        brief = question.brief(value, network) + f" ({flaw})" * (not complete)
        said = (
            question,
            question.verdict(value, network),
            complete,
            brief,
            question.merit(value),
            self,
        )
        if not shelved:
            return Answer(*said, lambda: value)
        name, scope, kind = f"answers/{uuid.uuid4().hex}.json", question.scope, question.value_type
        stored = {"question": to_data(question, network), "value": to_data(value, network)}
        entries = pack(name, {"analysis": question.name} | stored)
        self._shelf.put(entries)
        self._values.get(name, lambda: value)

        def unpacked() -> Any:
            return from_data(unpack(name, self._shelf.read)["value"], kind, self.network(scope))

        return Answer(*said, lambda: self._values.get(name, unpacked), entries=tuple(entries))

    def add(self, answer: Answer[Any]) -> None:
        """If asking again gave the same, the new answer takes the old one's place and name."""
        for old in self._answers:
            if old.question == answer.question and old.value == answer.value:
                answer.name = answer.name or old.name
                self.delete(old)
        answer.number = next(self._numbers)
        self._answers += (answer,)

    def restore(self, answer: Answer[Any]) -> None:
        """Put a deleted answer back in its place."""
        self._answers = tuple(sorted({*self._answers, answer}, key=lambda each: each.number))

    def packed(self, answer: Answer[Any]) -> Entries:
        return {name: self._shelf.read(name) for name in answer.entries}

    def with_sources(self, sources: Sources) -> "Study":
        """A snapshot for `take_sources`, in which the answers use the networks' new names."""
        other = self.snapshot()
        other.sources = sources
        kept = (answer for answer in self._answers if sources.covers(answer.question.scope))
        other._answers = tuple(map(other._with_new_names, kept))
        return other

    def take_sources(self, prepared: "Study") -> None:
        """Answers about networks that are gone are deleted."""
        self.sources = prepared.sources
        renamed = {answer.number: answer for answer in prepared._answers}
        for answer in self._answers:
            if not self.sources.covers(answer.question.scope):
                self.delete(answer)
            elif new := renamed.get(answer.number):
                answer.question, answer.sentence = new.question, new.sentence

    def rename(self, named: Network) -> None:
        """Take one of its networks, or their roster, with more aliases."""
        self.sources = self.sources.with_aliases_of(named)

    def matching(self, annotations: Annotations) -> Annotations:
        """The part that bears on these networks. Refuses annotations in which no name matches."""
        # The genes that are cut away are those that tell another organism.
        warnings = Background(self.sources.roster, annotations).warnings
        return replace(cut_to(self.sources.roster, annotations), warnings=warnings)

    def listing(self, scope: Scope | None = None) -> Iterator[tuple[Answer[Any], int, Result]]:
        """Each group that an answer offers, with its place there. The latest answers first."""
        for answer in reversed(self._answers):
            if scope in (None, answer.question.scope) and not answer.question.regarding:
                for at, group in enumerate(answer.question.groups(answer.value)):
                    yield answer, at, group

    def snapshot(self) -> "Study":
        """For another thread: answers that are added or deleted later do not touch it."""
        return copy.copy(self)

    def table(self) -> Table:
        rows = [(a.name, a.question.title, a.question.terms, a.sentence) for a in self._answers]
        return Table("All answers", ["Name", "Question", "Settings", "Answer"], rows)

    def _with_new_names(self, answer: Answer[V]) -> Answer[V]:
        scope = answer.question.scope
        if scope.names == tuple(self.sources[number].name for number in scope.numbers):
            return answer
        network = self.network(scope)
        question = replace(answer.question, scope=Scope.of(network))
        return replace(answer, question=question, sentence=question.verdict(answer.value, network))

    def _listed(self, wanted: Result) -> tuple[Scope, Subject]:
        for answer, at, group in self.listing():
            if (group, group.searched, group.among_rest) == (
                wanted,
                wanted.searched,
                wanted.among_rest,
            ):
                return answer.question.scope, answer.question.subject(answer.value, at)
        raise InputError("That group is not from an answer of this study.")
