"""What is the largest group?"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from threading import Event
from typing import Any, TypeVar

from iterqc._analysis.context import Context
from iterqc._analysis.limits import Limits
from iterqc._analysis.naming import name_group
from iterqc._analysis.question import Exhibit, Question, group_fields
from iterqc._analysis.settings import GAMMA, INCLUDE, Setting, choice, setting
from iterqc._analysis.subject import (
    Subject,
    members_table,
    verdict,
    with_caveat,
    with_node_data,
    with_shares,
)
from iterqc._model.account import counted
from iterqc._model.errors import InputError
from iterqc._model.gamma import DEFAULT_GAMMA, GammaLike, format_gamma
from iterqc._model.names import Names
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._model.result import NodeSet, Result
from iterqc._model.table import Table
from iterqc._model.trace import ALGORITHMS, RULES, SearchState
from iterqc._model.wording import any_of, format_p
from iterqc._readers.any_network import NetworkLike, as_network
from iterqc._replay.series import series
from iterqc._solver.problem import Problem
from iterqc._solver.solve import answer, record

V = TypeVar("V")
Q = TypeVar("Q", bound=Question[Any])

OPTIONAL_RULES = RULES[1:]
_REPORT_SECONDS = 0.1
"""Each report repaints the window, at the search's expense."""


def parse_rules(given: object) -> tuple[str, ...]:
    """One name or several. They come back once each, in the core's order."""
    names = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    for name in names:
        if name not in OPTIONAL_RULES:
            fault = f"There is no rule “{name}”"
            if name in RULES:
                fault = f"The search cannot do without the rule “{name}”"
            raise InputError(f"{fault}; choose from {', '.join(OPTIONAL_RULES)}.")
    return tuple(rule for rule in OPTIONAL_RULES if rule in names)


_WITHOUT = Setting(
    default=(),
    help=f"Do without this rule; may be repeated: {', '.join(OPTIONAL_RULES)}",
    parse=lambda names, _: parse_rules(names),
    say=lambda rules: f"without {any_of(rules)}" if rules else "",
    flag={"metavar": "RULE", "action": "append"},
    choices={rule: rule for rule in OPTIONAL_RULES},
)


def solve(
    network: NetworkLike,
    gamma: GammaLike = DEFAULT_GAMMA,
    *,
    algorithm: str = "fast",
    threads: int | None = None,
    time_limit: float | None = None,
    include: Names = (),
    stop: Event | None = None,
    without: str | Iterable[str] = (),
) -> Result:
    """Find the largest group in which every member touches a share γ of the others.

    A run that is not cut short gives the same members every time, with any number of threads.

    Args:
        network: A Network, the path of a file, or a graph of networkx or igraph.
        gamma: From 0.5 to 1: 0.8, "0.8" or "2/3". Text is exact. A float within 1e-12 of a
            fraction with a denominator up to 1,000 is that fraction.
        algorithm: "fast", or the paper's "paper", "no-pseudo-lb", "no-preprocessing" or "basic".
        threads: How many to use; all processors by default.
        time_limit: Seconds after which to return the best group so far, with its bound.
        include: Ids or labels that the group must hold. If no group can, the size is 0.
        stop: Set it from another thread to end the search as the time limit would.
        without: Rules to switch off, such as "relaxation", to see what they are worth. The size
            is the same, but the members may be those of another group as large.

    Raises:
        InputError: For a γ, algorithm, limit, name or rule that makes no sense.
    """
    network = as_network(network)
    question = FindQuestion.pose(
        network, gamma=gamma, algorithm=algorithm, include=include, without=without
    )
    return question.search(network, Limits(time_limit, threads), Progress(stop=stop))


@dataclass(frozen=True, kw_only=True)
class FindQuestion(Question[Result]):
    name = "solve"
    title = "The largest group"
    summary = "Find the largest group in which each member touches a share γ of the others"
    value_type = Result

    gamma: Fraction = setting(GAMMA)
    include: NodeSet = setting(INCLUDE)
    algorithm: str = choice(
        "algorithm", "How to search", {name: f"algorithm {name}" for name in ALGORITHMS[::-1]}
    )
    without: tuple[str, ...] = setting(_WITHOUT)

    def run(self, network: Network, limits: Limits, progress: Progress) -> Result:
        return self.search(network, limits, progress, recording=True)

    def search(
        self,
        network: Network,
        limits: Limits,
        progress: Progress,
        work: int | None = None,
        *,
        recording: bool = False,
    ) -> Result:
        """While it runs, `progress.so_far` is handed a SearchState."""

        due = 0.0

        def report(state: SearchState) -> None:
            nonlocal due
            if state.seconds < due and not state.paused:
                return
            due = 0 if state.paused else state.seconds + _REPORT_SECONDS
            # Steps are decoded on first use, which for thousands would hold up a window.
            if state.trace is not None and state.trace.steps:
                series(state.trace)
            progress.so_far(state)

        problem = Problem(self.gamma, self.algorithm, self.include.indices)
        effort = replace(
            limits.effort(work, progress),
            on_progress=progress.on_partial and report,
            rules_off=frozenset(self.without),
        )
        if not recording:
            return answer(network, problem, effort)
        result, trace = record(network, problem, effort)
        return replace(result, trace=trace)

    def sentence(self, value: Result, network: Network) -> str:
        return str(verdict(Subject(value), network))

    def brief(self, value: Result, network: Network) -> str:
        return verdict(Subject(value), network).headline + f" of at most {value.upper_bound:,}" * (
            not value.proven
        )

    def exhibit(self, value: Result, network: Network, context: Context) -> Exhibit:
        return group_exhibit(Subject(value), network, context)

    def methods(self, value: Result, network: Network) -> str:
        at, held = f"At γ = {format_gamma(value.gamma)}", including(self.include)
        held += " among the hits" * bool(network.hits)
        size = counted(value.size, network.node_word)
        if not value.proven:
            return (
                f"{at}, the search for the largest group{held} was ended early: it found {size}, "
                f"and proved only that none has more than {value.upper_bound:,}."
            )
        if not value.size:
            return f"{at}, it was proven that there is no group{held}."
        return f"{at}, the largest group{held} has {size}; it was proven that none is larger."

    def json(self, value: Result) -> dict[str, Any]:
        iterations = [{"k": k, "size": size} for k, size in value.iterations]
        return group_fields(value) | {"gamma": float(value.gamma), "iterations": iterations}

    def complete(self, value: Result) -> bool:
        return value.proven

    def merit(self, value: Result) -> float:
        return value.size - value.upper_bound

    def groups(self, value: Result) -> Sequence[Result]:
        return (value,)

    def subject(self, value: Result, at: int) -> Subject:
        return Subject(value)

    def fits(self, value: Result, known: Sequence[Result]) -> bool:
        if (trace := value.trace) is not None:
            last = trace.steps[-1]
            asked = self.gamma, self.algorithm, self.include.indices
            ended = tuple(sorted(last.best.tolist())), last.upper
            if (trace.gamma, trace.algorithm, tuple(sorted(trace.include))) != asked:
                return False
            if ended != (value.indices, value.upper_bound) or trace.rules_off != {*self.without}:
                return False
        same = (value.gamma, value.include) == (self.gamma, self.include.members)
        return same and not value.among_rest


def including(nodes: NodeSet) -> str:
    return f" including {', '.join(nodes.labels)}" if nodes else ""


def group_table(subject: Subject, network: Network, context: Context) -> Table:
    title = f"Members of {subject.title}" if subject.title else "Members"
    table = with_shares(members_table(network, subject.nodes, title), subject.shaded)
    return with_caveat(with_node_data(table, network, context.hits), subject.caveat)


def group_exhibit(subject: Subject, network: Network, context: Context) -> Exhibit:
    members = subject.group.indices
    name = name_group(network, members, context) if context.annotations else None
    remarks = [
        f"Its best term is “{t.name}” (FDR {format_p(t.fdr)})." for t in [name and name.term] if t
    ]
    return Exhibit([group_table(subject, network, context)], remarks=remarks)


def pose_afresh(
    analysis: type[Q], network: Network, limits: Limits, progress: Progress, **given: Any
) -> tuple[Q, Limits]:
    """As `pose`. A question about a group gets the largest at `gamma` that holds `include`.

    Returns the question, and the limits that are left for it.
    """
    if not analysis.has("about"):
        return analysis.pose(network, **given), limits
    find = FindQuestion.pose(
        network, **{k: given.pop(k) for k in ("gamma", "include") if k in given}
    )
    for name in given.keys() & analysis.settings().keys():
        analysis.settings()[name].parse(given[name], network)  # Before the search, which is slow.
    group = find.search(network, limits, progress.silent(), analysis.group_work)
    if analysis.limit_for == "in all" and limits.time_limit is not None:
        limits = replace(limits, time_limit=max(limits.time_limit - group.seconds, 0))
    return analysis.pose(network, Subject(group), **given), limits


def ask_afresh(
    analysis: type[Question[V]],
    given_network: NetworkLike,
    limits: Limits,
    progress: Progress,
    **given: Any,
) -> V:
    """What the library's functions do: one question, with no study to keep the answer."""
    network = as_network(given_network)
    question, limits = pose_afresh(analysis, network, limits, progress, **given)
    return question.run(network, limits, progress)
