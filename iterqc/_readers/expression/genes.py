"""Which genes of an expression table are correlated, and on what scale. All are accounted for."""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from iterqc._model.account import counted
from iterqc._model.errors import InputError
from iterqc._model.progress import Progress
from iterqc._readers import numbers, spelling
from iterqc._readers.expression import headings
from iterqc._readers.expression.correlation import Values
from iterqc._readers.expression.shape import FEWEST_SAMPLES
from iterqc._readers.expression.table import Expression
from iterqc._readers.reading import Reading
from iterqc._readers.wording import quoted

REPEATED = "repeating a name"
_ENOUGH_SAMPLES = 15
# A logarithm hardly ever gets this high.
_HIGHEST_LOGARITHM = 100
_UNEVEN_DEPTH = 2


@dataclass(frozen=True)
class Profiles:
    """The genes that are correlated.

    Attributes:
        least_shared: How many values a gene needs, and how many samples a pair must share.
        left_out: By reason, the others: the name, or else the place, of each.
    """

    values: Values
    names: list[str]
    labels: list[str]
    least_shared: int
    left_out: dict[str, list[str]]

    @property
    def account(self) -> str:
        total = len(self.names) + sum(map(len, self.left_out.values()))
        if not self.left_out:
            return f"{counted(total, 'genes')}, and none was left out."
        parts = [f"{len(self.names):,} correlated"] + [
            f"{len(some):,} {why} ({', '.join(some[:2])}{', …' * (len(some) > 2)})"
            for why, some in self.left_out.items()
        ]
        return f"{counted(total, 'genes')}: {', '.join(parts)}."


def choose_genes(table: Expression, reading: Reading, progress: Progress) -> Profiles:
    values, samples = table.values, table.values.shape[1]
    if samples < FEWEST_SAMPLES:
        raise InputError(
            f"It has {counted(samples, 'samples')}, and a correlation needs at least "
            f"{FEWEST_SAMPLES} (--samples)."
        )
    least = min(samples, max(4, math.ceil(samples / 2)))
    reasons = _flaws(table, least)
    usable = [at for at, why in enumerate(reasons) if not why]
    values = values[usable]
    progress.tick()
    if usable:
        _transform(values, reading)
    kept = _without_repeats(values, [table.names[at] for at in usable])
    most = reading.options.most_variable
    if most is not None:
        reading.choices["most_variable"] = int(most)
        spread = np.nanvar(values, axis=1, ddof=1)
        kept.sort(key=lambda at: (-spread[at], table.names[usable[at]]))
    progress.tick()
    outcomes = dict.fromkeys(kept, "less variable") | dict.fromkeys(kept[:most], "")
    for at, gene in enumerate(usable):
        reasons[gene] = outcomes.get(at, REPEATED)
    left_out = defaultdict(list)
    for name, place, why in zip(table.names, table.places, reasons, strict=True):
        if why:
            left_out[why].append(place if numbers.is_missing(name) else quoted(name))
    # In the order of their names, so that the order of the rows changes no last digit.
    kept = sorted(kept[:most], key=lambda at: table.names[usable[at]])
    names, labels = ([each[usable[at]] for at in kept] for each in (table.names, table.labels))
    genes = Profiles(values[kept], names, labels, least, dict(left_out))
    if len(kept) < 2:
        raise InputError(f"It has no two genes to correlate. {genes.account}")
    _review(table, genes, reading)
    return genes


def _flaws(table: Expression, least: int) -> list[str]:
    counts = np.count_nonzero(~np.isnan(table.values), axis=1)
    constant = np.fmax.reduce(table.values, axis=1) == np.fmin.reduce(table.values, axis=1)
    reasons = []
    for name, why, count, flat in zip(table.names, table.unwanted, counts, constant, strict=True):
        flaws = {
            why: bool(why),
            "without a number": not count,
            # The fly has a gene called nan, but pandas writes it for a missing name.
            "without a name": name in ("", "NA", "N/A", "NaN"),
            "that are no genes": headings.is_summary(name)
            or headings.describes_samples(name)
            or spelling.is_total(name),
            f"with fewer than {least} values": count < least,
            "constant": flat,
        }
        reasons.append(next((flaw for flaw, has in flaws.items() if has), ""))
    return reasons


def _transform(values: Values, reading: Reading) -> None:
    """In place."""
    log, lowest = reading.options.log, float(np.nanmin(values))
    reading.choices["log"] = bool(log)
    if log and lowest < 0:
        raise InputError(
            f"It has negative values, down to {lowest:g}, so they are probably logarithms "
            "already. Leave out the logarithm (--log)."
        )
    some = values[:: values.size // 500_000 + 1]
    if lowest >= 0 and np.nanquantile(some, 0.99) > _HIGHEST_LOGARITHM:
        # Ranks are the same on either scale.
        matters = reading.options.correlate == "pearson" or reading.options.most_variable
        if log is None and matters:
            reading.builder.warnings.append(
                f"The values look like counts or intensities, up to {np.nanmax(values):,.0f}, so "
                "the few highest would decide the result. Take their logarithm (--log)."
            )
        totals = np.nanmean(values[:, ~np.isnan(values).all(axis=0)], axis=0)
        if len(values) >= 100 and totals.max() > _UNEVEN_DEPTH * totals.min() > 0:
            reading.builder.warnings.append(
                f"Some samples have {totals.max() / totals.min():,.1f} times the total of others, "
                "which by itself makes genes rise and fall together. IterQC does not normalise: "
                "use values such as CPM or DESeq2's vst."
            )
    if log:
        np.log1p(values, out=values)
        values /= math.log(2)


def _without_repeats(values: Values, names: list[str]) -> list[int]:
    """Of several probes for one gene, the one with the highest mean is the least noisy."""
    best: dict[str, int] = {}
    for at, name in enumerate(names):
        rival = best.setdefault(name, at)
        if rival != at and np.nanmean(values[at]) > np.nanmean(values[rival]):
            best[name] = at
    return list(best.values())


def _review(table: Expression, genes: Profiles, reading: Reading) -> None:
    builder, samples = reading.builder, genes.values.shape[1]
    if samples < _ENOUGH_SAMPLES:
        # Fisher's transformation makes r nearly normal, and 1% lies beyond 2.576 deviations.
        chance = math.tanh(2.576 / math.sqrt(max(samples - 3, 0.01)))
        builder.warnings.append(
            f"With only {samples} samples, 1 in 100 pairs of unrelated genes has a correlation of "
            f"about {chance:.2f} or more in size, so a dense group may be chance. Use at least "
            f"{_ENOUGH_SAMPLES} samples if you can."
        )
    # MARCH1 and MARC1 both become 1-Mar, and one is then lost as a repeat.
    for name, place in zip(table.names, table.places, strict=True):
        if spelling.looks_damaged(name, False) and len(builder.places) < 100:
            builder.places.setdefault(name, []).append(place)
            del builder.places[name][3:]
