"""What becomes of one network's modules in the others?"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from threading import Event
from typing import Any

from iterqc._analysis.change import RULE, Change, judge
from iterqc._analysis.change_tables import HOW_TO_READ, full_table, heat_table
from iterqc._analysis.context import Context
from iterqc._analysis.find import ask_afresh
from iterqc._analysis.groups import Groups
from iterqc._analysis.limits import Limits
from iterqc._analysis.modules import DEFAULT_MIN_SIZE, ModulesQuestion
from iterqc._analysis.naming import name_groups
from iterqc._analysis.question import Exhibit, Question, group_fields
from iterqc._analysis.settings import Setting, setting
from iterqc._analysis.subject import Subject
from iterqc._model.adjacency import fingerprint
from iterqc._model.errors import InputError
from iterqc._model.gamma import DEFAULT_GAMMA, GammaLike, format_gamma
from iterqc._model.graph import Graph
from iterqc._model.ids import places
from iterqc._model.measured import among
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._model.result import Result
from iterqc._model.several import names_of, short_names
from iterqc._model.table import State, notebook_html
from iterqc._model.wording import in_order, some_of
from iterqc._readers.any_network import NetworkLike

_STATES: tuple[State, ...] = ("kept", "loosened", "lost", "not measured")


@dataclass(frozen=True, kw_only=True)
class Changes(Groups):
    """A sequence of `Result`: the modules of one network, largest first.

    Attributes:
        of: That network's place in `Network.parts`.
        states: For each module, a `Change` for each of `Network.parts`.
        gamma: γ, exactly.
        min_size: As it was asked for.
        preset: Likewise.
        finished: False if Stop or a limit may have left some out.
    """

    of: int
    gamma: Fraction
    min_size: int
    preset: str | None = None
    states: tuple[tuple[Change, ...], ...] = field(repr=False)

    def _repr_html_(self) -> str:
        names = [f"Network {at + 1}" for at in range(len(self.states[0]) if self else 0)]
        labels = [some_of(in_order(module.labels), 3) for module in self]
        return notebook_html(f"{len(self):,} modules.", heat_table(self, labels, names))


def changes(
    network: NetworkLike,
    gamma: GammaLike = DEFAULT_GAMMA,
    *,
    of: str | int | None = None,
    min_size: int = DEFAULT_MIN_SIZE,
    preset: str | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    stop: Event | None = None,
    progress: Callable[[float], None] | None = None,
) -> Changes:
    """List the modules of one network, and say of each if the others keep, loosen or lose it.

    Args:
        network: What `combine` made.
        of: The network whose modules are listed, by name or by number from 1; by default the first.
        min_size: As for `modules`. So are the other arguments.
    """
    limits, following = Limits(time_limit, threads), Progress(progress, stop)
    settings = {"gamma": gamma, "of": of, "min_size": min_size, "preset": preset}
    return ask_afresh(ChangesQuestion, network, limits, following, **settings)


def _offered(union: Network) -> dict[int, str]:
    pairs = zip(union.parts, names_of(union), strict=True)
    return {part.number + 1: f"Modules of {name}" for part, name in pairs}


def _parse_of(given: Any, union: Network) -> int | None:
    """A project's settings are read before its networks are united."""
    if not union.parts:
        return given if isinstance(given, int) else None
    for spellings in ([p.name for p in union.parts], names_of(union), map(str, _offered(union))):
        if given is None or str(given) in (listed := list(spellings)):
            return union.parts[0 if given is None else listed.index(str(given))].number + 1
    raise InputError(f"There is no network “{given}”; choose from {some_of(names_of(union), 12)}.")


_OF = Setting(
    default=None,
    help="The network whose modules are followed, by name or number (default: the first)",
    parse=_parse_of,
    say=lambda _: "",
    flag={"metavar": "NETWORK"},
    offered=_offered,
)
_OF_MODULES = ModulesQuestion.settings()


@dataclass(frozen=True, kw_only=True)
class ChangesQuestion(Question[Changes]):
    name = "changes"
    title = "What changes?"
    summary = "Say which modules of one network the others keep, loosen or lose"
    purpose = (
        "Lists the modules of one network, and shows what becomes of each in the others: kept, "
        "loosened or lost.\nA member that a network lacks is not measured there, and never counts "
        "as lost."
    )
    action = "Compare"
    value_type = Changes
    dense = False
    limit_for = ModulesQuestion.limit_for

    of: int | None = setting(_OF)
    gamma: Fraction = setting(_OF_MODULES["gamma"])
    preset: str | None = setting(_OF_MODULES["preset"])
    min_size: int = setting(_OF_MODULES["min_size"])

    @classmethod
    def pose(cls, network: Network, *context: Any, **given: Any) -> "ChangesQuestion":
        if not network.parts:
            raise InputError("This compares networks, so it needs two or more.")
        return super().pose(network, *context, **{"of": None} | given)

    @property
    def home(self) -> int:
        """The place, among the networks searched, of that whose modules these are."""
        return self.scope.numbers.index((self.of or 1) - 1)

    @property
    def home_name(self) -> str:
        return short_names(self.scope.names)[self.home]

    @property
    def terms(self) -> str:
        return f"modules of {self.home_name}, {super().terms}"

    def run(self, network: Network, limits: Limits, progress: Progress) -> Changes:
        part = among(network.parts[self.home], network.hits)
        found = self._listing(part).run(part, limits, progress)
        graph, moved = Graph(network), places(part.ids, network.ids)
        groups = tuple(
            replace(
                graph.result(moved[list(each.indices)], self.gamma, each.upper_bound, in_one=True),
                among_rest=True,
            )
            for each in found
        )
        return Changes(
            groups=groups,
            finished=found.finished,
            searched=fingerprint(network),
            of=self.home,
            gamma=self.gamma,
            min_size=self.min_size,
            preset=self.preset,
            states=tuple(judge(graph, group, self.home) for group in groups),
        )

    def sentence(self, value: Changes, network: Network) -> str:
        kind = "candidate complexes" if self.preset else "modules"
        listed = f"{len(value):,} {kind if len(value) != 1 else kind[: -2 if self.preset else -1]}"
        text = f"{listed} of {self.home_name} at γ = {format_gamma(self.gamma)}."
        others = [at for at in range(len(network.parts)) if at != value.of]
        if value and len(others) == 1:
            tally = Counter(row[others[0]].state for row in value.states)
            said = ", ".join(f"{tally[state]:,} {state}" for state in _STATES if tally[state])
            text += f" In {names_of(network)[others[0]]}: {said}."
        elif value:
            states = [{row[at].state for at in others} for row in value.states]
            text += (
                f" Kept in all the others: {states.count({'kept'}):,}. "
                f"Lost in at least one: {sum('lost' in each for each in states):,}."
            )
        return text + " The search ended early: there may be more." * (not value.finished)

    def brief(self, value: Changes, network: Network) -> str:
        lost = sum(any(change.state == "lost" for change in row) for row in value.states)
        return f"{lost:,} of {len(value):,} lost"

    def exhibit(self, value: Changes, network: Network, context: Context) -> Exhibit:
        modules = [module.indices for module in (() if context.outline else value)]
        names = [name.text for name in name_groups(network, modules, context, Progress())]
        heat_map = heat_table(value, names, names_of(network))
        return Exhibit([heat_map, full_table(value, names, network)], remarks=[HOW_TO_READ])

    def methods(self, value: Changes, network: Network) -> str:
        part = network.parts[value.of]
        how = self._listing(part).method(value, network.node_word)
        return f"The modules of {part.name} alone were followed through the others. {how} {RULE}"

    def json(self, value: Changes) -> dict[str, Any]:
        names = ("state", "gamma", "measured", "interactions", "interactions_at_home")
        modules = [
            group_fields(module)
            | {"networks": [{name: getattr(change, name) for name in names} for change in row]}
            for module, row in zip(value, value.states, strict=True)
        ]
        of = self.scope.names[value.of]
        return {
            "of": of,
            "modules": modules,
            "gamma": float(self.gamma),
            "finished": value.finished,
        }

    def complete(self, value: Changes) -> bool:
        return value.finished and all(module.proven for module in value)

    def merit(self, value: Changes) -> float:
        return sum(module.proven for module in value)

    def groups(self, value: Changes) -> Sequence[Result]:
        return value.groups

    def subject(self, value: Changes, at: int) -> Subject:
        title = f"{'Complex' if self.preset else 'Module'} {at + 1:,} of {self.home_name}"
        return Subject(value[at], title, self.name, largest=False)

    def fits(self, value: Changes, known: Sequence[Result]) -> bool:
        return (
            value.of == self.home
            and [len(row) for row in value.states] == [len(self.scope.numbers)] * len(value)
            and all(one.among_rest and one.dense[value.of] for one in value)
            and all(one.gamma == self.gamma and one.size >= self.min_size for one in value)
        )

    def _listing(self, part: Network) -> ModulesQuestion:
        return ModulesQuestion.pose(
            part, gamma=self.gamma, preset=self.preset, min_size=self.min_size
        )
