"""Is it chance? The largest group, beside those of networks with the same degrees."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from threading import Event
from typing import Any

import numpy as np

from iterqc._analysis import chance_views
from iterqc._analysis.context import Context
from iterqc._analysis.find import ask_afresh, including
from iterqc._analysis.jobs import run_jobs
from iterqc._analysis.limits import SECOND, Limits
from iterqc._analysis.question import Exhibit, Question
from iterqc._analysis.random_sets import LEAST_ALIKE, RandomSets
from iterqc._analysis.settings import number
from iterqc._analysis.shuffle import shuffled
from iterqc._analysis.subject import Subject
from iterqc._model.account import counted
from iterqc._model.adjacency import Fingerprint, fingerprint
from iterqc._model.errors import InputError
from iterqc._model.gamma import DEFAULT_GAMMA, GammaLike, format_gamma
from iterqc._model.measured import Measured
from iterqc._model.names import Names, resolve
from iterqc._model.network import Network, Nodes
from iterqc._model.progress import Progress
from iterqc._model.result import NodeSet, Result
from iterqc._model.table import notebook_html
from iterqc._model.wording import around
from iterqc._readers.any_network import NetworkLike
from iterqc._solver.core import largest
from iterqc._solver.problem import Effort, Problem

DEFAULT_SHUFFLES = 99
MOST_SHUFFLES = 1_000_000
_WORK_FOR_GROUP = 60 * SECOND
_WORK_TO_DECIDE = 5 * SECOND
_WORK_FOR_HISTOGRAM = SECOND // 100
_MOST_WORK_FOR_HISTOGRAM = SECOND // 2
_EDGES_PER_WORK = 5
_SHARE_OF_TIME_LIMIT = 0.001

_Draw = Callable[[int, int, Event | None], Nodes]
"""From a seed and a number in its series to the edges of a random graph."""


@dataclass(frozen=True, kw_only=True)
class Chance:
    """A group's size beside the largest groups of degree-preserving shuffles of its network.

    Among hits, each shuffle is a random set of genes with as many partners as the hits have.

    Attributes:
        size: The size that was tested.
        gamma: γ, exactly.
        seed: The same seed gives the same shuffles.
        sizes: The largest group found in each shuffle.
        upper_bounds: For each shuffle, no group is larger.
        include: The groups had to hold these.
        finished: False if it was stopped before all the shuffles asked for were done.
        drawn_from: Among hits: the genes that the random sets were drawn from, in words.
    """

    size: int
    gamma: Fraction
    seed: int
    sizes: tuple[int, ...] = field(repr=False)
    upper_bounds: tuple[int, ...] = field(repr=False)
    include: NodeSet = field(default_factory=NodeSet)
    finished: bool = True
    drawn_from: str = ""
    searched: Fingerprint | None = field(default=None, repr=False, compare=False)

    @property
    def shuffles(self) -> int:
        """How many were done."""
        return len(self.sizes)

    @property
    def as_large(self) -> int:
        """The shuffles that have a group as large, or were not proven to have none."""
        return sum(bound >= self.size for bound in self.upper_bounds)

    @property
    def undecided(self) -> int:
        """The part of `as_large` that counts only for want of a proof."""
        return self.as_large - sum(size >= self.size for size in self.sizes)

    @property
    def p(self) -> float:
        """(1 + as_large) / (1 + shuffles)."""
        return (1 + self.as_large) / (1 + self.shuffles)

    def _repr_html_(self) -> str:
        return notebook_html(chance_views.sentence(self, "nodes"), chance_views.table(self))


def chance(
    network: NetworkLike,
    gamma: GammaLike = DEFAULT_GAMMA,
    *,
    include: Names = (),
    shuffles: int = DEFAULT_SHUFFLES,
    seed: int = 0,
    time_limit: float | None = None,
    executor: Executor | str | None = None,
    threads: int | None = None,
    stop: Event | None = None,
    progress: Callable[[float], None] | None = None,
) -> Chance:
    """Compare the size of the largest group with that in degree-preserving shuffles.

    If the network holds the hits of a gene table, it is not rewired. Each shuffle is then a random
    set of measured genes, with as many partners in the whole network as the hits have.

    Args:
        include: The group must hold these, in the network and in each shuffle.
        time_limit: Seconds to decide each shuffle; one that is not decided counts as being as
            large. By default each gets a fixed amount of work instead. A thousandth of it, up to
            half a second, may go to the shuffle's own largest group, which p does not need.
        executor: Any `concurrent.futures.Executor`, or the address of a Dask scheduler. By
            default the shuffles are shared among `threads` threads.
        stop: Once it is set, the shuffles done so far are returned.
        progress: Called with the share that is done, from 0 to 1.
    """
    limits, following = Limits(time_limit, threads, executor), Progress(progress, stop)
    settings = {"gamma": gamma, "include": include, "shuffles": shuffles, "seed": seed}
    return ask_afresh(ChanceQuestion, network, limits, following, **settings)


@dataclass(frozen=True)
class GroupSize:
    """All that the test needs of a group. If it is not the largest, p errs on the high side."""

    size: int
    gamma: Fraction
    include: NodeSet
    caveat: str = field(default="", compare=False)

    def __str__(self) -> str:
        held = around(self.include.labels)
        return f"a group of {self.size:,}{held} at γ = {format_gamma(self.gamma)}"


@dataclass(frozen=True, kw_only=True)
class ChanceQuestion(Question[Chance]):
    name = "chance"
    title = "Is it chance?"
    summary = "Compare the largest group’s size with that in degree-preserving shuffles"
    purpose = (
        "Rewires the network at random, so that everyone keeps their number of partners, and "
        "looks for a group as large each time. Among hits, it draws random sets of genes with as "
        "many partners instead.\nIf none has one, your group is not just a crowd of "
        "well-connected nodes."
    )
    action = "Shuffle"
    value_type = Chance
    limit_for = "to decide each shuffle"
    group_work = _WORK_FOR_GROUP
    distributable = True

    about: GroupSize
    shuffles: int = number(
        DEFAULT_SHUFFLES,
        "The number of shuffles",
        "{} shuffles",
        most=MOST_SHUFFLES,
        span=(1, 99_999),
    )
    seed: int = number(0, "The seed", "seed {}", least=0, span=(0, 99_999))

    @classmethod
    def narrow(cls, subject: Subject, network: Network) -> GroupSize:
        if network.parts:
            raise InputError(
                "Shuffles are of one network at a time. Search only one, to ask about chance."
            )
        group = subject.group
        include = NodeSet.of(network, resolve(network, group.include))
        return GroupSize(group.size, group.gamma, include, subject.caveat)

    def run(self, network: Network, limits: Limits, progress: Progress) -> Chance:
        about, effort = self.about, replace(limits, threads=1).effort(_WORK_TO_DECIDE, Progress())
        whole, drawn_from = network.whole or network, ""
        required = tuple(resolve(whole, about.include.members))
        draw: _Draw = partial(shuffled, network.edges)
        if network.hits is not None:
            measured = Measured(whole, network.hits)
            draw = RandomSets.like(measured, np.array(required, np.int32))
            drawn_from = measured.background_name
        problem = Problem(about.gamma, include=required, at_least=about.size)
        work = _work_for_histogram(network, limits)
        job = partial(_one_shuffle, whole.node_count, draw, problem, effort, work, self.seed)
        outcomes = run_jobs(job, range(self.shuffles), limits, progress)
        # After Stop only an unbroken start of the series counts: easy shuffles finish sooner, and
        # taking all that are done would favour them.
        done = [outcome for outcome in outcomes[: [*outcomes, None].index(None)] if outcome]
        return Chance(
            size=about.size,
            gamma=about.gamma,
            seed=self.seed,
            sizes=tuple(size for size, _ in done),
            upper_bounds=tuple(bound for _, bound in done),
            include=about.include,
            finished=len(done) == self.shuffles,
            drawn_from=drawn_from,
            searched=fingerprint(network),
        )

    def sentence(self, value: Chance, network: Network) -> str:
        return chance_views.sentence(value, network.node_word)

    def brief(self, value: Chance, network: Network) -> str:
        after = f" after {value.shuffles:,}" * (not value.finished)
        return f"p = {value.p:.3g}{after}" if value.shuffles else self.title

    def exhibit(self, value: Chance, network: Network, context: Context) -> Exhibit:
        kind = chance_views.kind_of(value)
        remarks = [f"p = (1 + {kind} with a group as large) / (1 + {kind})."]
        if value.drawn_from:
            remarks.insert(0, f"The sets are drawn from {value.drawn_from}, by number of partners.")
        if rough := chance_views.ranges(value):
            remarks.append(
                f"In {counted(rough, kind)} the largest size is known only as a range, from a "
                "group found to a proven bound. That is enough for p: one counts as smaller only "
                "if its bound is."
            )
        return Exhibit(
            [chance_views.table(value)],
            [chance_views.histogram(value)] if value.shuffles else [],
            remarks,
        )

    def methods(self, value: Chance, network: Network) -> str:
        kind, drawn = (
            chance_views.kind_of(value),
            counted(value.shuffles, "degree-preserving shuffles"),
        )
        drawn += " of the network"
        if value.drawn_from:
            drawn = (
                f"{counted(value.shuffles, kind)} of {value.drawn_from}, in which each hit was "
                "replaced by one with the same number of partners, rare numbers being pooled with "
                f"the nearest into classes of at least {LEAST_ALIKE}"
            )
        return (
            f"The size {value.size:,} at γ = {format_gamma(value.gamma)} was compared with the "
            f"largest groups{including(value.include)} of {drawn} (seed {value.seed}), with p = "
            f"(1 + {kind} as large) / (1 + {kind}); a {kind[:-1]} not decided in time counted as "
            "being as large."
        ) * bool(value.shuffles)

    def json(self, value: Chance) -> dict[str, Any]:
        names = ("size", "p", "shuffles", "as_large", "undecided", "seed", "sizes", "upper_bounds")
        more = ["finished", *["drawn_from"] * bool(value.drawn_from)]
        return {"gamma": float(value.gamma)} | {n: getattr(value, n) for n in (*names, *more)}

    def complete(self, value: Chance) -> bool:
        return value.finished and not value.undecided

    def merit(self, value: Chance) -> float:
        return value.shuffles - value.undecided

    def fits(self, value: Chance, known: Sequence[Result]) -> bool:
        return (
            (GroupSize(value.size, value.gamma, value.include), value.seed)
            == (self.about, self.seed)
            and value.shuffles <= self.shuffles
            and all(a <= b for a, b in zip(value.sizes, value.upper_bounds, strict=True))
        )


def _work_for_histogram(network: Network, limits: Limits) -> int:
    """About as long as a shuffle takes to make, or longer for one who has time to spare."""
    spare = float(limits.time_limit or 0) * _SHARE_OF_TIME_LIMIT * SECOND
    work = max(_WORK_FOR_HISTOGRAM, network.edge_count / _EDGES_PER_WORK, spare)
    return math.ceil(min(work, _MOST_WORK_FOR_HISTOGRAM))


def _one_shuffle(
    node_count: int,
    draw: _Draw,
    problem: Problem,
    effort: Effort,
    short_work: int,
    seed: int,
    number: int,
    stop: Event | None,
) -> tuple[int, int]:
    """The size of the largest group found, and a bound.

    Only whether the shuffle reaches the real size matters to p. That is far easier to prove
    than its own largest size, which gets just a short search.
    """
    edges, effort = draw(seed, number, stop), replace(effort, stop=stop)
    short = replace(effort, work_limit=short_work)
    found = largest(node_count, edges, replace(problem, at_least=0), short)
    size, bound = len(found.nodes), found.upper_bound
    if size < problem.at_least <= bound:
        found = largest(node_count, edges, replace(problem, at_most=bound), effort)
        size = max(size, len(found.nodes))
        bound = min(bound, max(found.upper_bound, problem.at_least - 1))
    return size, bound
