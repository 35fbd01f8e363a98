"""Which groups are there that lie in no larger one?"""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from threading import Event

import numpy as np

from iterqc._analysis.context import Context
from iterqc._analysis.family_tables import (
    counts_chart,
    families_table,
    family_members_table,
    groups_table,
    named_families,
)
from iterqc._analysis.folding import FOLDING_RULE, Folding
from iterqc._analysis.limits import SECOND, Limits
from iterqc._analysis.maximal_groups import (
    MOST_GROUPS,
    MOST_MEMBERS,
    MaximalGroups,
    Reach,
    family_numbers,
    sentence,
)
from iterqc._analysis.question import Exhibit, Question
from iterqc._analysis.settings import GAMMA, INCLUDE, number, setting
from iterqc._analysis.subject import FAMILIES, Subject, with_node_data
from iterqc._model.account import counted
from iterqc._model.bit_rows import Rows
from iterqc._model.gamma import DEFAULT_GAMMA, GammaLike, format_gamma
from iterqc._model.names import Names
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._model.result import NodeSet, Result, meets
from iterqc._model.wording import around
from iterqc._readers.any_network import NetworkLike, as_network
from iterqc._solver.maximal import Take, list_maximal
from iterqc._solver.problem import Problem

LEAST_SIZE = 3
"""Where a list ends that has no minimum size."""
READABLE_GROUPS = 20_000
READABLE_FAMILIES = 100
_WORK_TO_PROPOSE = 5 * SECOND


def maximal(
    network: NetworkLike,
    gamma: GammaLike = DEFAULT_GAMMA,
    *,
    min_size: int | None = None,
    include: Names = (),
    count: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    stop: Event | None = None,
    progress: Callable[[float], None] | None = None,
) -> MaximalGroups:
    """List the groups that lie in no larger one, the largest first.

    Args:
        min_size: List none that is smaller. By default it is 3 if there is a `count`, and
            otherwise one that gives a readable list.
        include: List only the groups that hold these.
        count: List the largest so many. Without it, a list ends at 1,000,000 groups, or at
            50,000,000 members in all, and is then not `finished`.
        time_limit: Seconds in all.
        stop: Once it is set, the groups listed so far are returned.
        progress: Called with a rough share that is done, from 0 to 1.
    """
    limits, searched = Limits(time_limit, threads), as_network(network)
    question = MaximalQuestion.pose(
        searched, gamma=gamma, min_size=min_size, include=include, count=count
    )
    return question.collect(searched, limits, Progress(progress, stop), None)


@dataclass(frozen=True, kw_only=True)
class MaximalQuestion(Question[MaximalGroups]):
    name = FAMILIES
    title = "Overlapping groups"
    summary = "List every group that lies in no larger one, and fold those into families"
    purpose = (
        "Lists every maximal group: one that lies in no larger group. Unlike modules, they may "
        "overlap.\nNear-copies are folded into families, each with a firm core and a fringe."
    )
    action = "List groups"
    value_type = MaximalGroups

    gamma: Fraction = setting(GAMMA)
    include: NodeSet = setting(INCLUDE)
    min_size: int | None = number(
        None,
        "The minimum size",
        "{} or more",
        span=(1, 99_999),
        otherwise="one that gives a readable list",
    )
    count: int | None = number(
        None, "The number of groups", "the largest {}", otherwise=f"all, up to {MOST_GROUPS:,}"
    )

    @property
    def proposes(self) -> bool:
        return self.min_size is None and self.count is None

    @property
    def terms(self) -> str:
        return super().terms + ", size proposed" * self.proposes

    def run(self, network: Network, limits: Limits, progress: Progress) -> MaximalGroups:
        return self.collect(network, limits, progress, Folding())

    def collect(
        self, network: Network, limits: Limits, progress: Progress, folding: Folding | None
    ) -> MaximalGroups:
        """Without `folding`, the families are left until they are asked for."""
        batches: list[Rows] = []
        folding = Folding() if self.proposes else folding
        kind = np.uint16 if network.node_count <= 1 << 16 else np.int32

        def keep(rows: Rows) -> bool:
            batches.append(rows.astype(kind))
            if folding:
                folding.add(rows)
            crowded = self.proposes and folding and folding.count > READABLE_FAMILIES
            return not crowded or rows.shape[1] == batches[0].shape[1]

        reach = self._list(network, limits, progress, keep)
        found = MaximalGroups(network, reach, tuple(batches), folding.numbers if folding else None)
        return _readable_part(found) if self.proposes else found

    def stream(self, network: Network, limits: Limits, progress: Progress, take: Take) -> Reach:
        """Hands the groups on as they are found, and keeps none."""
        if not self.proposes:
            return self._list(network, limits, progress, take)
        found = self.collect(network, limits, progress, None)
        for rows in found.batches:
            take(rows)
        return found.reach

    def _list(self, network: Network, limits: Limits, progress: Progress, take: Take) -> Reach:
        least = self.min_size or LEAST_SIZE
        most = self.count or (READABLE_GROUPS if self.proposes else MOST_GROUPS)
        sizes: Counter[int] = Counter()
        cut_at = 0

        def reach(complete_to: int, ended_by: str = "") -> Reach:
            return Reach(self.gamma, least, self.include, (*sizes.items(),), complete_to, ended_by)

        def within_limits(rows: Rows) -> bool:
            nonlocal cut_at
            size, room = rows.shape[1], most - sizes.total()
            if self.count is None:
                room = min(room, (MOST_MEMBERS - sum(map(math.prod, sizes.items()))) // size)
            cut_at = size * (len(rows) > room)
            if room:
                sizes[size] += min(len(rows), room)
                cut_at = cut_at if take(rows[:room]) else size
                descended = (max(sizes) - size) / (max(sizes) - least + 1)
                progress.tell(max(sizes.total() / most, descended))
                progress.so_far(reach(size + 1))
            return not cut_at

        problem = Problem(self.gamma, include=self.include.indices, at_least=least)
        effort = limits.effort(_WORK_TO_PROPOSE if self.proposes else None, progress)
        # One more than the limit shows whether the list goes on.
        reached = list_maximal(network, problem, effort, within_limits, self.count or most + 1)
        complete_to, ended_by = max(reached, cut_at + 1), ""
        if cut_at or (effort.work_limit and not progress.stopped and complete_to > least):
            ended_by = "limit"
        elif complete_to > least:
            ended_by = "count" if sizes.total() == self.count else "stop"
        return reach(complete_to, ended_by)

    def sentence(self, value: MaximalGroups, network: Network) -> str:
        return sentence(value)

    def brief(self, value: MaximalGroups, network: Network) -> str:
        return counted(len(value), "maximal groups")

    def exhibit(self, value: MaximalGroups, network: Network, context: Context) -> Exhibit:
        listed = [] if context.outline else named_families(value, network, context, Progress())
        members = family_members_table([each.family for each in listed if each.family])
        return Exhibit(
            [
                families_table(listed, annotated=context.annotations is not None),
                with_node_data(members, network, context.hits),
                groups_table(value),
            ],
            [counts_chart(value.reach)] if len(value.reach.sizes) > 1 else [],
        )

    def methods(self, value: MaximalGroups, network: Network) -> str:
        reach = value.reach
        listed = (
            f"All maximal γ-quasi-cliques{around(self.include.labels)}, those that lie in no "
            f"larger one, were listed (γ = {format_gamma(self.gamma)}, at least "
            f"{reach.complete_to:,} members)"
        )
        if reach.sizes and reach.sizes[-1][0] < reach.complete_to:
            listed += f", and {reach.sizes[-1][1]:,} of those with {reach.sizes[-1][0]:,} members"
        core = "A family’s firm core is what at least two thirds of its groups hold."
        return f"{listed}." + f" {FOLDING_RULE} {core}" * bool(value)

    def complete(self, value: MaximalGroups) -> bool:
        return value.finished

    def merit(self, value: MaximalGroups) -> float:
        return len(value) - value.complete_to

    def groups(self, value: MaximalGroups) -> Sequence[Result]:
        return [family.largest for family in value.families]

    def subject(self, value: MaximalGroups, at: int) -> Subject:
        family, title = value.families[at], f"Family {at + 1:,} of {len(value.families):,}"
        return Subject(family.largest, title, self.name, largest=False, family=family)

    def fits(self, value: MaximalGroups, known: Sequence[Result]) -> bool:
        reach, included = value.reach, set(self.include.indices)
        largest = max(reach.sizes[0][0] if reach.sizes else 0, reach.complete_to - 1)
        return (
            (reach.gamma, reach.include) == (self.gamma, self.include)
            and self.min_size in (None, reach.min_size)
            and len(value) <= (self.count or MOST_GROUPS)
            and not any(
                group.size > largest and meets(group, self.gamma) and included <= {*group.indices}
                for group in known
            )
        )


def _readable_part(found: MaximalGroups) -> MaximalGroups:
    """Cut after the last size that is whole, and leaves few enough families."""
    reach, numbers = found.reach, family_numbers(found)
    if not found:
        return replace(found, reach=replace(reach, ended_by=reach.ended_by and "stop"))
    crowd = np.flatnonzero(numbers == READABLE_FAMILIES)
    least = max(reach.complete_to, found[int(crowd[0])].size + 1 if len(crowd) else 0)
    least = min(least, found[0].size)
    batches = tuple(rows for rows in found.batches if rows.shape[1] >= least)
    reach = replace(
        reach,
        min_size=least,
        sizes=tuple(pair for pair in reach.sizes if pair[0] >= least),
        complete_to=max(least, reach.complete_to),
        ended_by=reach.ended_by * (reach.complete_to > least or reach.ended_by == "stop"),
    )
    return MaximalGroups(found.network, reach, batches, numbers[: reach.count])
