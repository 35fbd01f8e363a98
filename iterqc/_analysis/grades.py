"""How much evidence there is for each complex, and which lie inside others."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from iterqc._model.result import Result

STRONG, MODERATE, WEAK = TIERS = ("strong", "moderate", "weak")
TIER_RULE = (
    "A complex of four or more is strong at a cohesion of 0.5 or more, and moderate from 0.25. "
    "A complex of three is moderate from 0.75. All others are weak."
)


@dataclass(frozen=True)
class Grade:
    """Attributes:
    cohesion: The share of the support of the members' edges that stays inside the complex.
    confidence: The mean confidence of the edges inside it.
    mean_score: Their mean score, on the file's own scale. None without scores.
    """

    cohesion: float
    confidence: float
    mean_score: float | None = None

    def tier(self, size: int) -> str:
        """By `TIER_RULE`. Triangles abound in any network, so they must stand almost alone."""
        if size > 3:
            return STRONG if self.cohesion >= 0.5 else MODERATE if self.cohesion >= 0.25 else WEAK
        return MODERATE if size == 3 and self.cohesion >= 0.75 else WEAK


def best_first(groups: Sequence[Result], grades: Sequence[Grade]) -> list[int]:
    """Places in the list: by tier, and then by cohesion, confidence and size together."""

    def key(at: int) -> tuple[int, float]:
        grade, size = grades[at], groups[at].size
        return TIERS.index(grade.tier(size)), -grade.cohesion * grade.confidence * math.log(size)

    return sorted(range(len(groups)), key=key)


def containers(groups: Sequence[Result], order: Sequence[int]) -> list[tuple[int, ...]]:
    """For each group, the places of the others that hold all of it, in this order."""
    holders: defaultdict[int, set[int]] = defaultdict(set)
    for rank, at in enumerate(order):
        for node in groups[at].indices:
            holders[node].add(rank)
    around = (set.intersection(*(holders[node] for node in group.indices)) for group in groups)
    return [
        tuple(order[rank] for rank in sorted(ranks) if groups[order[rank]].size > group.size)
        for group, ranks in zip(groups, around, strict=True)
    ]
