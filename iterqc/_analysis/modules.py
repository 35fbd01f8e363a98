"""Which other groups are there?"""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from threading import Event
from typing import Any

import numpy as np

from iterqc._analysis import complexes
from iterqc._analysis.context import Context
from iterqc._analysis.disjoint import take_largest
from iterqc._analysis.find import ask_afresh
from iterqc._analysis.grades import TIER_RULE, TIERS, Grade, best_first, containers
from iterqc._analysis.groups import Groups
from iterqc._analysis.limits import SECOND, Limits
from iterqc._analysis.listing import listing, remarks
from iterqc._analysis.module_tables import (
    bare_table,
    module_members_table,
    modules_table,
    sizes_chart,
)
from iterqc._analysis.question import Exhibit, Question, group_fields
from iterqc._analysis.settings import GAMMA, choice, number, setting
from iterqc._analysis.subject import Subject, as_bits, with_node_data
from iterqc._model.account import counted
from iterqc._model.adjacency import fingerprint
from iterqc._model.gamma import DEFAULT_GAMMA, GammaLike, format_gamma
from iterqc._model.graph import Graph
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._model.result import Result, meets
from iterqc._model.table import notebook_html
from iterqc._readers.any_network import NetworkLike
from iterqc._solver.problem import Effort

DEFAULT_MIN_SIZE = 3
_WORK_PER_MODULE = 2 * SECOND


@dataclass(frozen=True, kw_only=True)
class Modules(Groups):
    """A sequence of `Result`, largest first.

    Without a preset they are disjoint, and each one's `upper_bound` and `proven` speak of what
    the modules before it leave. With the preset "complexes" they may overlap, and each is
    measured against the candidates that it was chosen from.

    Attributes:
        gamma: γ, exactly.
        min_size: As it was asked for.
        preset: Likewise.
        finished: False if Stop or a limit may have left some out.
    """

    gamma: Fraction
    min_size: int
    preset: str | None = None

    # The fields below are private.
    grades: tuple[Grade, ...] = field(default=(), repr=False, compare=False)
    """Of complexes. Older projects lack them, so ask `complexes.grades_of`."""

    def _repr_html_(self) -> str:
        return notebook_html(_sentence(self, self.grades, "nodes"), bare_table(self))


def modules(
    network: NetworkLike,
    gamma: GammaLike = DEFAULT_GAMMA,
    *,
    min_size: int = DEFAULT_MIN_SIZE,
    count: int | None = None,
    preset: str | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    stop: Event | None = None,
    progress: Callable[[float], None] | None = None,
) -> Modules:
    """List the largest group, then the largest in what remains, down to `min_size` members.

    Args:
        count: List no more than so many.
        preset: "complexes" gives overlapping modules that stand out from their surroundings.
        time_limit: Seconds for each module, after which it is listed as not proven. By default
            each gets a fixed amount of work instead, so that every run gives the same list.
        stop: Once it is set, the modules found so far are returned.
        progress: Called with the share that is done, from 0 to 1.
    """
    limits, following = Limits(time_limit, threads), Progress(progress, stop)
    settings = {"gamma": gamma, "min_size": min_size, "count": count, "preset": preset}
    return ask_afresh(ModulesQuestion, network, limits, following, **settings)


@dataclass(frozen=True, kw_only=True)
class ModulesQuestion(Question[Modules]):
    name = "modules"
    title = "Modules"
    summary = "List the largest group, then the largest in what remains, and so on"
    purpose = (
        "Lists the largest group, then the largest in what remains, and so on, and colours them "
        "in the network.\n“Protein complexes” instead lists groups that stand out from their "
        "surroundings. They may overlap."
    )
    action = "List modules"
    value_type = Modules
    limit_for = "for each module"

    gamma: Fraction = setting(GAMMA)
    preset: str | None = choice(
        "preset",
        "Protein complexes are overlapping modules that stand out from their surroundings",
        {None: "Largest first", "complexes": "Protein complexes"},
    )
    min_size: int = number(DEFAULT_MIN_SIZE, "The minimum size", "{} or more", span=(1, 999))
    count: int | None = number(None, "The number of modules", "the first {}")

    def run(self, network: Network, limits: Limits, progress: Progress) -> Modules:
        gamma, least, preset = self.gamma, self.min_size, self.preset
        effort = limits.effort(
            complexes.WORK_PER_CANDIDATE if preset else _WORK_PER_MODULE, progress
        )
        grades: list[Grade] = []
        if preset:
            groups, grades, finished = complexes.find(network, gamma, least, effort, progress.tell)
        else:
            groups, finished = _disjoint(network, gamma, least, self.count, effort, progress.tell)
        return Modules(
            groups=placed(groups[: self.count], preset),
            finished=finished,
            searched=fingerprint(network),
            gamma=gamma,
            min_size=least,
            preset=preset,
            grades=tuple(grades[: self.count]),
        )

    def sentence(self, value: Modules, network: Network) -> str:
        return _sentence(value, complexes.grades_of(value, network), network.node_word)

    def brief(self, value: Modules, network: Network) -> str:
        return f"{len(value):,} {_kind(value)}"

    def exhibit(self, value: Modules, network: Network, context: Context) -> Exhibit:
        listed = [] if context.outline else listing(value, network, context, Progress())
        members = module_members_table(() if context.outline else value)
        return Exhibit(
            [
                with_node_data(members, network, context.hits),
                modules_table(listed, annotated=context.annotations is not None),
            ],
            [sizes_chart(value)] if len(value) > 1 else [],
            [] if context.outline else remarks(value, network, context),
        )

    def methods(self, value: Modules, network: Network) -> str:
        ranking = (
            f" {TIER_RULE} Within a tier, complexes were ranked by the product of cohesion, mean "
            "confidence and the logarithm of size. One that lies wholly inside another was called "
            "a sub-complex."
        )
        return self.method(value, network.node_word) + ranking * bool(self.preset)

    def method(self, value: Groups, node_word: str) -> str:
        terms = f"γ = {format_gamma(self.gamma)}, at least {self.min_size} members"
        text = (
            f"Overlapping modules were found with the “{self.preset}” preset ({terms}). "
            f"{complexes.METHOD}"
            if self.preset
            else "Modules were found by taking the largest group, removing its "
            f"{node_word}, and repeating ({terms})."
        )
        if unproven := sum(not module.proven for module in value):
            text += f" Of {len(value):,} modules, {unproven:,} could not be proven largest in time."
        return text + " The search for modules was ended early." * (not value.finished)

    def json(self, value: Modules) -> dict[str, Any]:
        listed = [group_fields(module) for module in value]
        if grades := value.grades:
            order = best_first(value.groups, grades)
            inside = containers(value.groups, order)
            for rank, at in enumerate(order, 1):
                listed[at] |= {
                    "cohesion": grades[at].cohesion,
                    "mean_score": grades[at].mean_score,
                    "tier": grades[at].tier(value[at].size),
                    "rank": rank,
                    "inside": [place + 1 for place in inside[at]],
                }
        return {"modules": listed, "gamma": float(value.gamma), "finished": value.finished}

    def complete(self, value: Modules) -> bool:
        return value.finished and all(module.proven for module in value)

    def merit(self, value: Modules) -> float:
        return sum(module.proven for module in value)

    def groups(self, value: Modules) -> Sequence[Result]:
        return value.groups

    def subject(self, value: Modules, at: int) -> Subject:
        title = f"{'Complex' if value.preset else 'Module'} {at + 1:,} of {len(value):,}"
        earlier = [] if value.preset else [v for module in value[:at] for v in module.indices]
        return Subject(value[at], title, self.name, as_bits(earlier), not value.preset)

    def fits(self, value: Modules, known: Sequence[Result]) -> bool:
        sizes, members = [one.size for one in value], [v for one in value for v in one.indices]
        return (
            (value.gamma, value.min_size, value.preset) == (self.gamma, self.min_size, self.preset)
            and all(one.gamma == self.gamma and one.size >= max(self.min_size, 1) for one in value)
            and all(meets(one, one.gamma) for one in value)
            and sizes == sorted(sizes, reverse=True)
            and len(value.grades) in (0, len(value) * bool(value.preset))
            and all(0 <= each.cohesion <= 1 and 0 <= each.confidence <= 1 for each in value.grades)
            and (bool(value.preset) or len(set(members)) == len(members))
            and (
                bool(value.preset or value)
                or not value.finished
                or not any(map(self._is_module, known))
            )
        )

    def _is_module(self, group: Result) -> bool:
        return group.size >= self.min_size and meets(group, self.gamma)


def placed(groups: Sequence[Result], preset: str | None) -> tuple[Result, ...]:
    """Sets `among_rest` on every complex, and on every module but the first."""
    return tuple(replace(one, among_rest=bool(at or preset)) for at, one in enumerate(groups))


def caption(found: Modules) -> str:
    return f"{'Complexes' if found.preset else 'Modules'} at γ = {format_gamma(found.gamma)}"


def _kind(found: Modules) -> str:
    one, several = (
        ("candidate complex", "candidate complexes") if found.preset else ("module", "modules")
    )
    return one if len(found) == 1 else several


def _sentence(found: Modules, grades: Sequence[Grade], node_word: str) -> str:
    kind = _kind(found)
    terms = f"of {found.min_size} or more at γ = {format_gamma(found.gamma)}"
    if not found:
        return f"No {kind} {terms}." if found.finished else "Ended before any module was found."
    covered = len({node for module in found for node in module.indices})
    text = f"{len(found):,} {kind} {terms}, with {counted(covered, node_word)}."
    if grades:
        text += f" {_tiers(found, grades)}"
    if unproven := sum(not module.proven for module in found):
        text += f" {unproven:,} not proven largest."
    return text if found.finished else f"{text} The search ended early: there may be more."


def _tiers(found: Modules, grades: Sequence[Grade]) -> str:
    inside = containers(found.groups, range(len(found)))
    whole = [grades[at].tier(found[at].size) for at, parents in enumerate(inside) if not parents]
    said = ", ".join(f"{whole.count(tier):,} {tier}" for tier in TIERS if tier in whole)
    parts = len(found) - len(whole)
    return f"By evidence: {said}" + f"; {parts:,} more inside another" * bool(parts) + "."


def _disjoint(
    network: Network,
    gamma: Fraction,
    min_size: int,
    count: int | None,
    effort: Effort,
    report: Callable[[float], None],
) -> tuple[list[Result], bool]:
    graph = Graph(network)
    groups: list[Result] = []
    free = np.ones(network.node_count, bool)
    least, covered = max(min_size, 2), 0
    for nodes, bound in take_largest(network, gamma, least, effort):
        if not len(nodes):
            break
        _rank(groups, graph.result(nodes, gamma, bound))
        free[nodes] = False
        covered += len(nodes)
        if len(groups) == count:
            return groups, True
        report(len(groups) / count if count else covered / network.node_count)
    finished = bound < least
    if finished and min_size == 1:
        groups += [graph.result([node], gamma, 1) for node in np.flatnonzero(free).tolist()]
    return groups, finished


def _rank(groups: list[Result], group: Result) -> None:
    """Insert by size, so that each bound still holds for what the modules before it leave.

    Only an unproven module can be overtaken. The newcomer takes over the bound of its place,
    and those behind it keep theirs, since less is now left for them.
    """
    at = bisect_right(groups, -group.size, key=lambda other: -other.size)
    if at < len(groups):
        group = replace(group, upper_bound=groups[at].upper_bound)
    groups.insert(at, group)
