"""Which γ? The largest group at each of several values."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from threading import Event
from typing import Any

from iterqc._analysis.context import Context
from iterqc._analysis.find import ask_afresh, including
from iterqc._analysis.groups import Groups
from iterqc._analysis.limits import SECOND, Limits
from iterqc._analysis.question import Exhibit, Question, group_fields
from iterqc._analysis.settings import INCLUDE, Setting, parse_gammas, setting
from iterqc._analysis.subject import Subject
from iterqc._charts.axis import Axis
from iterqc._charts.chart import Chart, Line, Mark, Note, Symbols
from iterqc._charts.shapes import Key
from iterqc._model.account import counted
from iterqc._model.gamma import GammaLike, format_gamma
from iterqc._model.graph import Graph
from iterqc._model.names import Names
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._model.result import NodeSet, Result, meets
from iterqc._model.table import Cell, Table, notebook_html
from iterqc._model.wording import around, in_order
from iterqc._readers.any_network import NetworkLike
from iterqc._solver.core import largest
from iterqc._solver.problem import Problem

DEFAULT_GAMMAS = tuple(Fraction(twentieths, 20) for twentieths in range(10, 21))
_WORK_PER_GAMMA = 10 * SECOND
_FIRST_LOOK = SECOND // 10
_GAMMAS = Setting(
    default=DEFAULT_GAMMAS,
    help="A value of γ to try; may be repeated (default: 0.5 to 1 in steps of 0.05)",
    parse=lambda values, _: parse_gammas(values),
    say=lambda gammas: "" if gammas == DEFAULT_GAMMAS else f"γ = {_listed(gammas)}",
    flag={"spelt": "--gamma", "metavar": "G", "action": "append"},
)


@dataclass(frozen=True, kw_only=True)
class Sweep(Groups):
    """A sequence of `Result`, one for each γ, the lowest γ first.

    Attributes:
        include: What every group had to hold.
        finished: False if it was stopped, or is still being worked on.
    """

    include: NodeSet = field(default_factory=NodeSet)

    def joined(self, at: int) -> NodeSet:
        """The members at this γ that were not members at the γ before it."""
        return _without(self[at], self[max(range(len(self))[at] - 1, 0)])

    def left(self, at: int) -> NodeSet:
        """The members at the γ before this one that are members no more."""
        return _without(self[max(range(len(self))[at] - 1, 0)], self[at])

    def _repr_html_(self) -> str:
        return notebook_html(_sentence(self, "nodes"), _table(self))


def _without(group: Result, other: Result) -> NodeSet:
    gone = set(other.indices)
    rows = zip(group.members, group.labels, group.indices, strict=True)
    return NodeSet(*zip(*(row for row in rows if row[2] not in gone), strict=True))


def sweep(
    network: NetworkLike,
    gammas: Iterable[GammaLike] | GammaLike = DEFAULT_GAMMAS,
    *,
    include: Names = (),
    time_limit: float | None = None,
    threads: int | None = None,
    stop: Event | None = None,
    progress: Callable[[float], None] | None = None,
    so_far: Callable[[Sweep], None] | None = None,
) -> Sweep:
    """Find the largest group at each γ, by default from 0.5 to 1 in steps of 0.05.

    Args:
        include: Every group must hold these.
        time_limit: Seconds for each γ. By default each gets a fixed amount of work instead.
        stop: Once it is set, each γ keeps the group and the bound that it has.
        progress: Called with the share that is done, from 0 to 1.
        so_far: Called with the unfinished sweep each time that it improves.
    """
    limits, following = Limits(time_limit, threads), Progress(progress, stop, so_far)
    return ask_afresh(SweepQuestion, network, limits, following, gammas=gammas, include=include)


@dataclass(frozen=True, kw_only=True)
class SweepQuestion(Question[Sweep]):
    name = "sweep"
    title = "Which γ?"
    summary = "Find the largest group at each γ, with who joins and who leaves as γ rises"
    purpose = (
        "Finds the largest group at every γ from 0.5 to 1, and shows who joins and who leaves.\n"
        "Where the size hardly changes, the group does not depend on your choice of γ."
    )
    action = "Try every γ"
    value_type = Sweep
    limit_for = "for each γ"

    gammas: tuple[Fraction, ...] = setting(_GAMMAS)
    include: NodeSet = setting(INCLUDE)

    def run(self, network: Network, limits: Limits, progress: Progress) -> Sweep:
        graph, wanted, effort = (
            Graph(network),
            self.include,
            limits.effort(_WORK_PER_GAMMA, progress),
        )
        points = [graph.result((), g, network.node_count, wanted.members) for g in self.gammas]
        # A first look at all values settles the easy ones, which then bound the hard ones. It
        # starts at both ends and goes on halving, so that a level stretch needs no search.
        last = len(points) - 1
        order = sorted(range(last + 1), key=lambda at: (at != last, at != 0, -(at & -at)))
        glance = replace(effort, work_limit=_FIRST_LOOK)
        turns = [(at, glance) for at in order] + [(at, effort) for at in range(last + 1)]
        for turn, (at, allowed) in enumerate(turns, 1):
            point = points[at]
            if not point.proven and not progress.stopped:
                problem = Problem(
                    point.gamma,
                    include=wanted.indices,
                    at_most=point.upper_bound,
                    known=point.indices,
                )
                best = largest(
                    network.node_count, network.edges, problem, allowed, layering=network.layering
                )
                found = graph.result(best.nodes, point.gamma, best.upper_bound, wanted.members)
                points = [_informed(other, found) for other in points]
                progress.so_far(Sweep(groups=tuple(points), include=wanted, finished=False))
            progress.tell(turn / len(turns))
        finished = not progress.stopped or all(point.proven for point in points)
        return Sweep(groups=tuple(points), include=wanted, finished=finished)

    def sentence(self, value: Sweep, network: Network) -> str:
        return _sentence(value, network.node_word)

    def exhibit(self, value: Sweep, network: Network, context: Context) -> Exhibit:
        return Exhibit([_table(value)], [_chart(value)])

    def methods(self, value: Sweep, network: Network) -> str:
        return (
            f"The largest group{including(self.include)} was sought at γ = {_listed(self.gammas)}."
        )

    def json(self, value: Sweep) -> dict[str, Any]:
        points = [
            {"gamma": float(point.gamma), **group_fields(point)}
            | {"joined": value.joined(at).members, "left": value.left(at).members}
            for at, point in enumerate(value)
        ]
        return {"points": points, "finished": value.finished}

    def complete(self, value: Sweep) -> bool:
        return all(point.proven for point in value)

    def merit(self, value: Sweep) -> float:
        return sum(point.size - point.upper_bound for point in value)

    def groups(self, value: Sweep) -> Sequence[Result]:
        return value.groups

    def subject(self, value: Sweep, at: int) -> Subject:
        kind = "Largest" if value[at].proven else "Best found"
        title = f"{kind}{around(self.include.labels)} at γ = {format_gamma(value[at].gamma)}"
        return Subject(value[at], title, self.name)

    def fits(self, value: Sweep, known: Sequence[Result]) -> bool:
        asked = [(gamma, self.include.members, False) for gamma in self.gammas]
        points = [(point.gamma, point.include, point.among_rest) for point in value]
        return bool(points) and points == asked and value.include == self.include


def _listed(gammas: Iterable[Fraction]) -> str:
    return ", ".join(map(format_gamma, gammas))


def _sentence(points: Sweep, node_word: str) -> str:
    low, high = points[0], points[-1]
    text = f"{counted(low.size, node_word)} at γ = {format_gamma(low.gamma)}"
    if len(points) > 1:
        text = f"From {text} to {high.size:,} at γ = {format_gamma(high.gamma)}"
    if points.include:
        text += f",{around(points.include.labels)}"
    unproven = sum(not point.proven for point in points)
    return f"{text}. {f'{unproven} of {len(points)} not' if unproven else 'All'} proven."


def _table(points: Sweep) -> Table:
    rows: list[Sequence[Cell]] = [
        (
            *(float(point.gamma), point.size, point.proven, point.upper_bound),
            *(", ".join(in_order(moved.labels)) for moved in (points.joined(at), points.left(at))),
        )
        for at, point in enumerate(points)
    ]
    return Table("Size against γ", ["γ", "Size", "Proven", "At most", "Joined", "Left"], rows)


def _chart(points: Sweep) -> Chart:
    gammas, sizes = [float(point.gamma) for point in points], [point.size for point in points]
    keys = {True: Key("Proven largest", "best"), False: Key("Largest found", "best", "ring")}
    legend = list(dict.fromkeys(keys[point.proven] for point in points))
    top = max(*sizes, 1)
    marks: list[Mark] = [Line(gammas, sizes, "best")]
    if not all(point.proven for point in points):
        # A first bound can be the whole network, which would flatten the sizes.
        top = min(max(point.upper_bound for point in points), 2 * top)
        bounds = [min(point.upper_bound, 1.25 * top) for point in points]
        marks.append(Line(gammas, bounds, "upper", 1.5, "dotted"))
        legend.append(Key("None is larger", "upper", "dashes"))
    for gamma, point in zip(gammas, points, strict=True):
        marks.append(Symbols(gamma, point.size, keys[point.proven], 1))
        marks.append(Note(gamma, point.size, f"{point.size:,}", "text", (0, -1)))
    return Chart(
        "Size against γ",
        Axis("γ", 0.5, 1, finest=0.05, spell="{:g}".format),
        Axis.counting("Size", 1.25 * top),
        marks,
        legend,
        "The higher γ is, the more partners each member needs.",
        (gammas, [math.nan] * len(points)),
    )


def _informed(point: Result, found: Result) -> Result:
    """What one answer tells of another γ.

    A group for one γ is a group for every lower γ. So a bound holds for every higher γ, and a
    group counts wherever its least connected member has partners enough. On a tie the older
    group stays, so that nobody joins or leaves without cause.
    """
    bound = point.upper_bound
    if found.gamma <= point.gamma:
        bound = min(bound, found.upper_bound)
    if found.size > point.size and meets(found, point.gamma):
        return replace(found, gamma=point.gamma, upper_bound=bound)
    return replace(point, upper_bound=bound)
