"""The modules as they are presented: named, ranked, and with the lesser ones folded away."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from iterqc._analysis.complexes import grades_of
from iterqc._analysis.context import Context
from iterqc._analysis.grades import TIER_RULE, WEAK, Grade, best_first, containers
from iterqc._analysis.hit_test import HitModule, hit_words, median_changes, ranked_by_hits
from iterqc._analysis.naming import GroupName, name_groups
from iterqc._charts.style import NamedModule
from iterqc._enrich.enrichment import SIGNIFICANT
from iterqc._model.account import counted
from iterqc._model.family import Family, by_share
from iterqc._model.measured import Measured
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._model.result import Result, leading_names

if TYPE_CHECKING:
    from iterqc._analysis.modules import Modules


@dataclass(frozen=True)
class ListedModule:
    """One module, with all that is said of it.

    Attributes:
        place: In its `Modules`, from 0.
        grade: Only a complex has one.
        inside: The places of the complexes that hold all of it, the best first.
        test: If the whole network was searched, and there are hits.
        change: The median change of its hits.
        family: If it stands for one, as its largest group.
    """

    place: int
    module: Result
    name: GroupName
    grade: Grade | None = None
    inside: tuple[int, ...] = ()
    test: HitModule | None = None
    change: float | None = None
    family: Family | None = None

    @property
    def nodes(self) -> tuple[int, ...]:
        return (self.family.nodes if self.family else self.module).indices

    @property
    def names(self) -> list[str]:
        """Of its nodes, the most central first."""
        family = self.family
        return by_share(family, family.nodes) if family else leading_names(self.module)

    @property
    def tier(self) -> str:
        return self.grade.tier(self.module.size) if self.grade else ""

    @property
    def is_hit(self) -> bool:
        return self.test is not None and self.test.fdr <= SIGNIFICANT

    @property
    def is_minor(self) -> bool:
        """Whether it is a weak complex in which the experiment finds nothing either."""
        return self.tier == WEAK and not self.is_hit

    @property
    def detail(self) -> str:
        return " · ".join(hit_words(self.test, self.change))

    def outdoes(self, other: "ListedModule") -> bool:
        return bool(self.is_hit and self.test and other.test and self.test.p < other.test.p)


def listing(
    found: "Modules", network: Network, context: Context, progress: Progress
) -> list[ListedModule]:
    """All of them, the most notable first. It may take a moment."""
    groups, places = found.groups, range(len(found))
    grades = grades_of(found, network)
    order = best_first(groups, grades) if grades else list(places)
    inside = containers(groups, order) if grades else [()] * len(groups)
    # Of namesakes the plain name goes to a whole complex that is in sight.
    weak = {at for at, grade in enumerate(grades) if grade.tier(groups[at].size) == WEAK}
    first = sorted(places, key=lambda at: (at in weak, bool(inside[at])))
    named = name_groups(network, [groups[at].indices for at in first], context, progress)
    names = dict(zip(first, named, strict=True))
    hits, tests = network.hits or context.hits, _tests(found, network, context)
    changes = median_changes(groups, Measured(network, hits)) if hits else [None] * len(groups)
    if tests:
        rank = {at: rank for rank, at in enumerate(tests)}
        order.sort(key=lambda at: (tests[at].p, rank[at] * (not tests[at].p)))
    return [
        ListedModule(
            at,
            groups[at],
            names[at],
            grades[at] if grades else None,
            inside[at],
            tests.get(at),
            changes[at],
        )
        for at in order
    ]


def folded(listed: Sequence[ListedModule], *, minor: bool = False) -> dict[int, list[int]]:
    """The places of those in sight, in order, each with the sub-complexes folded under it.

    A sub-complex stands alone if its parents are out of sight, or the hits favour it over them.

    Args:
        minor: Whether the weak complexes are in sight. They always are if there are no others.
    """
    minor = minor or all(each.is_minor for each in listed)
    tops: dict[int, ListedModule] = {}
    under: dict[int, int] = {}
    for each in sorted(listed, key=lambda each: each.place):  # Parents are larger, so come first.
        parents = [at for at in each.inside if at in tops and not each.outdoes(tops[at])]
        if parents:
            under[each.place] = parents[0]
        elif minor or not each.is_minor:
            tops[each.place] = each
    families: dict[int, list[int]] = {each.place: [] for each in listed if each.place in tops}
    for each in listed:
        if each.place in under:
            families[under[each.place]].append(each.place)
    return families


def worth_drawing(
    found: "Modules", network: Network, context: Context, progress: Progress
) -> list[NamedModule]:
    """The most notable first."""
    listed = listing(found, network, context, progress)
    in_sight = folded(listed)
    return [
        NamedModule(
            each.place, np.array(each.module.indices, np.int32), each.name.text, each.detail
        )
        for each in listed
        if each.place in in_sight
    ]


def hits_sentence(
    found: "Modules", network: Network, context: Context, *, brief: bool = False
) -> str:
    """Empty unless the modules are ranked by hits."""
    if not (context.hits and (tests := _tests(found, network, context))):
        return ""
    measured = Measured(network, context.hits)
    count = sum(test.fdr <= SIGNIFICANT for test in tests.values())
    listed = f"{len(found):,} complexes" if found.preset and len(found) > 1 else ""
    some = f"{count:,}" if count else "None"
    if brief:
        return (
            f"{some} {'has' if count <= 1 else 'have'} more hits than chance (FDR ≤ {SIGNIFICANT})."
        )
    return (
        f"{some} of {listed or counted(len(found), 'modules')} {'has' if count <= 1 else 'have'} "
        f"more hits than chance (FDR ≤ {SIGNIFICANT}), given "
        f"{counted(int(measured.is_hit.sum()), 'hits')} among {measured.background_name}."
    )


def remarks(found: "Modules", network: Network, context: Context) -> list[str]:
    tiers = f"{TIER_RULE} The tiers grade the evidence in this network: each is still a prediction."
    said = (hits_sentence(found, network, context), tiers * bool(found.preset and found))
    return list(filter(None, said))


def listing_methods(found: "Modules", network: Network, context: Context) -> str:
    """For the methods paragraph: what the answer alone does not tell."""
    if context.hits is None or network.hits is not None or not found:
        return ""
    measured, change = Measured(network, context.hits), context.hits.change
    return (
        f"Each of the whole network’s {counted(len(found), 'modules')} was tested for an excess of "
        f"hits with the one-sided hypergeometric test, against {measured.background_name}, of "
        f"which {int(measured.is_hit.sum()):,} were hits, with Benjamini–Hochberg correction over "
        "all modules."
    ) + f" A module’s change is the median of “{change}” over its hits." * bool(change)


def _tests(found: "Modules", network: Network, context: Context) -> dict[int, HitModule]:
    if context.hits is None or network.hits is not None:
        return {}
    return ranked_by_hits(found.groups, Measured(network, context.hits))
