"""Tests whether each module holds more of an experiment's hits than chance would give it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

import numpy as np

from iterqc._enrich.statistics import benjamini_hochberg, log_tail
from iterqc._model.measured import Measured
from iterqc._model.result import Result
from iterqc._model.wording import format_p


@dataclass(frozen=True, kw_only=True)
class HitModule:
    """One module's test.

    Attributes:
        module: As `modules` lists it for the whole network.
        measured: How many of its members are in the background.
        hits: How many of those are hits.
        p: The one-sided hypergeometric p-value.
        fdr: The same after Benjamini–Hochberg correction over all modules.
        median_change: Of its hits. None without hits, or without a column of changes.
    """

    module: Result
    measured: int
    hits: int
    p: float
    fdr: float
    median_change: float | None


def ranked_by_hits(groups: Sequence[Result], measured: Measured) -> dict[int, HitModule]:
    """By place in the list, smallest p first. Equals keep their order."""
    owners = np.repeat(np.arange(len(groups)), [group.size for group in groups])
    nodes = np.array([node for group in groups for node in group.indices], np.intp)
    background, is_hit = measured.background, measured.is_hit
    sizes = np.bincount(owners[background[nodes]], minlength=len(groups))
    hits = np.bincount(owners[is_hit[nodes]], minlength=len(groups))
    log_p = log_tail(hits, sizes, int(is_hit.sum()), int(background.sum()))
    order = np.argsort(log_p, kind="stable")
    p, medians = np.exp(log_p[order]), median_changes(groups, measured)
    return {
        at: HitModule(
            module=groups[at],
            measured=int(sizes[at]),
            hits=int(hits[at]),
            p=chance,
            fdr=fdr,
            median_change=medians[at],
        )
        for at, chance, fdr in zip(
            order.tolist(), p.tolist(), benjamini_hochberg(p).tolist(), strict=True
        )
    }


def median_changes(groups: Sequence[Result], measured: Measured) -> list[float | None]:
    """Of the hits in each group."""
    heading = measured.hits.change
    if not heading or (numbers := measured.column(heading).numbers) is None:
        return [None] * len(groups)
    changes = np.where(measured.is_hit, numbers, np.nan).tolist()
    known = ([changes[v] for v in group.indices if not math.isnan(changes[v])] for group in groups)
    middles = (median(each) if each else math.nan for each in known)
    return [middle if math.isfinite(middle) else None for middle in middles]


def hit_words(test: HitModule | None, change: float | None) -> list[str]:
    """Such as "7 of 12 hit", "FDR 2.0e-05" and "median +0.8"."""
    words = []
    if test is not None:
        words = [f"{test.hits:,} of {test.measured:,} hit" if test.measured else "none measured"]
        words += [f"FDR {format_p(test.fdr)}"] * bool(test.hits)
    if change is not None:
        size = f"{abs(change):{'.1f' if abs(change) >= 0.1 else '.1g'}}"
        words.append(f"median {'−' if change < 0 else '+'}{size}")
    return words
