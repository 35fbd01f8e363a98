"""What every analysis is: a kind of Question."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, ClassVar, Generic, Self, TypeVar

from iterqc._analysis.context import Context
from iterqc._analysis.limits import Limits
from iterqc._analysis.settings import Setting
from iterqc._analysis.subject import Subject, with_caveat
from iterqc._charts.chart import Chart
from iterqc._enrich.annotations import Annotations
from iterqc._model.errors import InputError
from iterqc._model.hits import Hits
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._model.result import Result
from iterqc._model.several import in_how_many, short_names
from iterqc._model.table import Table
from iterqc._model.wording import some_of

V = TypeVar("V")


@dataclass(frozen=True)
class Scope:
    """Which graph is searched. A Study derives the Network from it.

    Attributes:
        min_score: The cut-off, or None for none. Of several networks, see `cutoffs`.
        hits: A gene table and a rule, if only its hits are searched.
        numbers: Which of the study's networks are searched. The first is number 0.
        cutoffs: If those are several, the cut-off of each.
        at_least: In how many of them a group must be dense.
    """

    min_score: float | None = None
    hits: Hits | None = None
    numbers: tuple[int, ...] = (0,)
    cutoffs: tuple[float | None, ...] = ()
    at_least: int = 1

    # The field below is private.
    names: tuple[str, ...] = field(default=(), compare=False, repr=False)
    """Of those networks, if `of` made it."""

    def __post_init__(self) -> None:
        count = len(self.numbers)
        if len(self.cutoffs) != count * (count > 1) or list(self.numbers) != sorted(
            {*self.numbers}
        ):
            raise InputError("A scope needs ascending numbers, and of several a cut-off each.")

    @staticmethod
    def of(network: Network) -> "Scope":
        parts = network.parts or [network]
        at_least = network.layering.at_least if network.layering else None
        scope = Scope(hits=network.hits).over({p.number: p.min_score for p in parts}, at_least)
        return replace(scope, names=tuple(part.name for part in parts))

    @property
    def picks(self) -> dict[int, float | None]:
        """The cut-off of each network, by its number."""
        return dict(zip(self.numbers, self.cutoffs or [self.min_score], strict=True))

    def over(self, picks: Mapping[int, float | None], at_least: int | None = None) -> "Scope":
        """Of these networks, at these cut-offs. By default a group must be dense in all."""
        numbers, cutoffs = zip(*sorted(picks.items()), strict=True)
        names = self.names if numbers == self.numbers else ()
        if len(numbers) == 1:
            return Scope(cutoffs[0], self.hits, numbers, names=names)
        at_least = len(numbers) if at_least is None else at_least
        return Scope(None, self.hits, numbers, cutoffs, at_least, names)

    @property
    def needed(self) -> str:
        """Such as "both networks"."""
        return in_how_many(self.at_least, len(self.numbers))

    @property
    def listed(self) -> str:
        """Such as "293T, HCT116 ≥ 0.9"."""
        names = short_names(self.names or [f"network {number + 1}" for number in self.numbers])
        cutoffs = (
            "" if cutoff is None else f" ≥ {cutoff:.15g}" for cutoff in self.cutoffs or [None]
        )
        quoted = (f"“{name}”" if "," in name and names[1:] else name for name in names)
        return some_of([name + cutoff for name, cutoff in zip(quoted, cutoffs, strict=True)], 7)

    def __str__(self) -> str:
        return self.in_words()

    def in_words(self, *, dense: bool = True) -> str:
        """Without `dense`, it names several networks, and claims nothing of them."""
        said = [] if self.min_score is None else [f"score ≥ {self.min_score:.15g}"]
        if self.cutoffs:
            said = [f"in {self.needed} ({self.listed})" if dense else f"across {self.listed}"]
        elif self.numbers != (0,):
            said.insert(0, f"in {self.listed}")
        return ", ".join([*said, f"among the {self.hits.chosen}"] if self.hits else said)


@dataclass(frozen=True)
class Exhibit:
    """An answer as it is shown below its sentence, wherever that is."""

    tables: Sequence[Table] = ()
    charts: Sequence[Chart] = ()
    remarks: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class Question(Generic[V]):
    """An analysis, a Scope and its settings. Immutable and comparable; `str` puts it in words.

    Each setting, such as `gamma`, is an attribute.

    Attributes:
        scope: The graph that it is asked of.
        name: The analysis, as its command is named.
    """

    # An analysis is a subclass, listed in `ANALYSES`. Its fields are stored as they are. Those
    # made with `settings.py` become flags and controls. A field `about` makes it a question
    # about a group, and a field `annotations` one that needs those.

    scope: Scope

    name: ClassVar[str]
    title: ClassVar[str]
    """Of its page, and of its section in the report."""
    summary: ClassVar[str]
    """One line, for `--help` and the tab's tooltip."""
    purpose: ClassVar[str] = ""
    """Fills its page while there is no answer."""
    action: ClassVar[str] = "Run"
    """On its button."""
    value_type: ClassVar[type]
    """What `run` returns: a dataclass of numbers, text, tuples, Results and NodeSets."""
    limit_for: ClassVar[str] = "in all"
    """What a time limit applies to."""
    group_work: ClassVar[int | None] = None
    """What the largest group may cost, when it is sought only to be asked about."""
    automatic: ClassVar[bool] = False
    """Whether its page asks by itself while it is in sight."""
    kept: ClassVar[bool] = True
    """If not, it follows from its group in a moment, and is worked out whenever it is needed."""
    dense: ClassVar[bool] = True
    """Whether it matters to it in how many of several networks a group must be dense."""
    distributable: ClassVar[bool] = False
    """Whether it uses `Limits.executor`."""

    # What an analysis must provide

    def run(self, network: Network, limits: Limits, progress: Progress) -> V:
        raise NotImplementedError

    def sentence(self, value: V, network: Network) -> str:
        raise NotImplementedError

    # What it may provide

    def brief(self, value: V, network: Network) -> str:
        """Two or three words, for the list of answers."""
        return self.title

    def exhibit(self, value: V, network: Network, context: Context) -> Exhibit:
        return Exhibit()

    def methods(self, value: V, network: Network) -> str:
        """Its part of the methods paragraph."""
        return ""

    def json(self, value: V) -> dict[str, Any] | None:
        """What `--json` prints, if not the sentence and the tables."""
        return None

    def complete(self, value: V) -> bool:
        """False if more effort could improve it."""
        return True

    def merit(self, value: V) -> float:
        """Of two incomplete answers to this question, the one with more is shown."""
        return 0

    def groups(self, value: V) -> Sequence[Result]:
        """The groups that it found, and that the window can show."""
        return ()

    def subject(self, value: V, at: int) -> Subject:
        """One of `groups`."""
        return Subject(self.groups(value)[at], f"{self.title}: group {at + 1}", self.name)

    def fits(self, value: V, known: Sequence[Result]) -> bool:
        """Whether a stored value can be the answer, given the `known` groups of this scope."""
        return True

    @classmethod
    def narrow(cls, subject: Subject, network: Network) -> Any:
        """What `about` holds. Raises InputError if the question does not apply to the group."""
        return subject

    # The same for all

    @classmethod
    def has(cls, name: str) -> bool:
        return any(each.name == name for each in fields(cls))

    @classmethod
    def settings(cls) -> dict[str, Setting]:
        return {each.name: each.metadata[Setting] for each in fields(cls) if each.metadata}

    @classmethod
    def pose(
        cls,
        network: Network,
        subject: Subject | None = None,
        annotations: Annotations | None = None,
        **given: Any,
    ) -> Self:
        """The question with these settings, which are checked, and the defaults for the rest."""
        settings = cls.settings()
        if unknown := given.keys() - settings.keys():
            known = f"it has {', '.join(settings)}" if settings else "it has none"
            raise InputError(f"“{cls.name}” has no setting “{min(unknown)}”: {known}.")
        values = {name: settings[name].parse(value, network) for name, value in given.items()}
        if cls.has("annotations"):
            if annotations is None:
                raise InputError("Choose annotations first.")
            values["annotations"] = annotations
        if cls.has("about"):
            if subject is None:
                raise InputError("Press Find first, or choose a module.")
            values["about"] = cls.narrow(subject, network)
        return cls(scope=Scope.of(network), **values)

    @property
    def regarding(self) -> Any:
        """`about`, or None."""
        return getattr(self, "about", None)

    @property
    def terms(self) -> str:
        """All that was asked but the analysis, such as "γ = 0.75, score ≥ 700"."""
        said = [each.say(getattr(self, name)) for name, each in self.settings().items()]
        about = f"for {self.regarding}" if self.regarding else ""
        return ", ".join(filter(None, (about, *said, self.scope.in_words(dense=self.dense))))

    def __str__(self) -> str:
        return f"{self.title} ({self.terms})" if self.terms else self.title

    def verdict(self, value: V, network: Network) -> str:
        """The sentence, and a word of warning if it is about an unproven group."""
        caveat = self.regarding.caveat if self.regarding else ""
        return self.sentence(value, network) + f" The group is {caveat}." * bool(caveat)

    def show(self, value: V, network: Network, context: Context | None = None) -> Exhibit:
        """The exhibit, with the same warning."""
        shown = self.exhibit(value, network, context or Context(hits=network.hits))
        caveat = self.regarding.caveat if self.regarding else ""
        return replace(shown, tables=[with_caveat(table, caveat) for table in shown.tables])


Analysis = type[Question[Any]]


def group_fields(group: Result) -> dict[str, Any]:
    """A group in JSON."""
    names = ("size", "upper_bound", "proven", "members", "labels")
    return {name: getattr(group, name) for name in names} | (
        {"dense": group.dense} if group.fewest else {}
    )
