"""From the values of a column to colours that colour-blind readers tell apart too."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from iterqc._charts.colours import Colours, mix
from iterqc._charts.shapes import Key
from iterqc._model.genes import GeneColumn
from iterqc._model.wording import SMALLEST_P, in_order, natural_key, percent, shortened

Numbers = NDArray[np.float64]

_STEPS = 65
_MOST_CATEGORIES = 7
_OUTLIERS = 2
"""This percentage of the values may lie beyond the end of a scale."""
_P_VALUE = re.compile(r"p.?val|q.?val|padj|adj.?p|fdr|sig|fwer|(?<![a-z])[pq](?![a-z])", re.I)


@dataclass(frozen=True)
class Ramp:
    """From `first` to `last`, which get the colours at the two ends. Beyond them it stays."""

    first: float
    last: float
    diverging: bool = False
    logarithmic: bool = False
    open_ends: tuple[bool, bool] = (False, False)
    """Whether some values lie beyond each end."""
    in_per_cent: bool = False

    @property
    def palest(self) -> int:
        """The place in `palette` that says least."""
        return _STEPS // 2 * self.diverging

    def palette(self, colours: Colours) -> tuple[str, ...]:
        return _blended(colours.diverging if self.diverging else colours.sequential)

    def places(self, column: GeneColumn) -> NDArray[np.intp]:
        """In `palette`; -1 for a missing value."""
        assert column.numbers is not None
        first, last = self._bent(np.array([self.first, self.last]))
        values = self._bent(column.numbers)
        with np.errstate(over="ignore"):
            shares = np.clip((values / 2 - first / 2) / (last / 2 - first / 2), 0, 1)
        return np.where(np.isnan(shares), -1, np.round(shares * (_STEPS - 1))).astype(np.intp)

    def stops(self, colours: Colours) -> list[tuple[float, str]]:
        """Some values, ascending, and their colours, for a program that blends by itself."""
        spread, step = (np.geomspace, 2) if self.logarithmic else (np.linspace, _STEPS // 4)
        palette = self.palette(colours)[::step]
        return sorted(
            zip(spread(self.first, self.last, len(palette)).tolist(), palette, strict=True)
        )

    def keys(self, name: str, colours: Colours, used: NDArray[np.intp]) -> list[Key]:
        signs = "≤≥" if self.first < self.last else "≥≤"
        first, last = (
            f"{sign} " * beyond + (percent if self.in_per_cent else _spelt)(value)
            for sign, beyond, value in zip(
                signs, self.open_ends, (self.first, self.last), strict=True
            )
        )
        palette = self.palette(colours)
        title = name + " (log scale)" * self.logarithmic
        return [Key(title, palette[-1], ramp=palette[::2], ends=(first, last))]

    def _bent(self, values: Numbers) -> Numbers:
        return np.log(np.maximum(values, SMALLEST_P)) if self.logarithmic else values


@dataclass(frozen=True)
class Swatches:
    names: tuple[str, ...]
    """Any others share one colour."""

    @property
    def palest(self) -> int:
        return len(self.names)

    def palette(self, colours: Colours) -> tuple[str, ...]:
        return (*colours.series[: len(self.names)], colours.other)

    def places(self, column: GeneColumn) -> NDArray[np.intp]:
        known = {"": -1} | {name: at for at, name in enumerate(self.names)}
        return np.array([known.get(text, len(self.names)) for text in column.texts], np.intp)

    def keys(self, name: str, colours: Colours, used: NDArray[np.intp]) -> list[Key]:
        texts, palette = (*self.names, "other"), self.palette(colours)
        places = np.unique(used[used >= 0]).tolist()
        return [
            Key(f"{name}: " * (at == places[0]) + shortened(texts[at], 28), palette[at])
            for at in places
        ]


Scale = Ramp | Swatches


@lru_cache(maxsize=8)
def scale_of(column: GeneColumn, is_change: bool = False) -> Scale:
    """Give it the table's whole column, so that no rule and no cut-off changes a colour."""
    if column.numbers is None:
        common = Counter(filter(None, column.texts)).most_common(_MOST_CATEGORIES * 8)
        common.sort(key=lambda each: (-each[1], natural_key(each[0])))
        names = in_order(name for name, _ in common[:_MOST_CATEGORIES])
        return Swatches(tuple(names))
    known = column.numbers[~np.isnan(column.numbers)]
    finite = known[np.isfinite(known)]
    if not len(finite):
        return Ramp(-1, 1, diverging=True, open_ends=(bool(len(known)),) * 2)
    first, last, diverging, logarithmic = _range(finite, column.name, is_change)
    below, above = bool(known.min() < min(first, last)), bool(known.max() > max(first, last))
    beyond = (below, above) if first < last else (above, below)
    return Ramp(first, last, diverging, logarithmic, beyond)


def _range(values: Numbers, name: str, is_change: bool) -> tuple[float, float, bool, bool]:
    least, most, positive = float(values.min()), float(values.max()), values[values > 0]
    if is_change and 0 < least < 1 < most and "log" not in name.casefold():
        ratio = _rounded(float(np.exp(_top(np.abs(np.log(values))))), up=True)
        return 1 / ratio, ratio, True, True
    if is_change or least < 0 < most:
        reach = _rounded(_top(np.abs(values)), up=True) or 1
        return -reach, reach, True, False
    low, high = -_top(-values), _top(values)
    if least >= 0 and len(positive):
        small = max(-_top(-positive), SMALLEST_P)
        if most <= 1 and (_P_VALUE.search(name) or small < 1e-4):
            # The smallest p-values run to 1e-300, and would leave all the others pale.
            return 1, 10.0 ** min(max(math.floor(math.log10(small)), -30), -2), False, True
        if high > 1000 * small:
            return _rounded(small, up=False), _rounded(high, up=True), False, True
    if low >= high:
        low, high = (least, most) if least < most else (min(least, 0), max(most, 0) or 1)
    unit = 10.0 ** max(math.floor(math.log10(high - low)), -300)
    return math.floor(low / unit + 1e-9) * unit, math.ceil(high / unit - 1e-9) * unit, False, False


def _top(values: Numbers) -> float:
    """The largest but for outliers."""
    method = "lower" if len(values) >= 10 else "higher"
    top = np.percentile(values, 100 - _OUTLIERS, method=method)  # type: ignore[call-overload]
    return float(np.clip(top or values.max(), -1e300, 1e300))


def _rounded(value: float, *, up: bool) -> float:
    if value <= 0:
        return 0
    power = 10.0 ** max(math.floor(math.log10(value)), -300)
    steps = [step * power for step in (1, 1.5, 2, 3, 4, 5, 6, 8, 10)]
    if up:
        return next((step for step in steps if step >= value * (1 - 1e-9)), value)
    return next((step for step in reversed(steps) if step <= value * (1 + 1e-9)), value)


def _spelt(value: float) -> str:
    text = f"{value:,.0f}" if 1000 <= abs(value) < 1e7 else f"{value:.4g}"
    return re.sub(r"e\+?(-?)0*", r"e\1", text).replace("-", "−")


@lru_cache
def _blended(stops: Sequence[str]) -> tuple[str, ...]:
    places = np.linspace(0, len(stops) - 1, _STEPS).tolist()
    return tuple(mix(stops[math.floor(at)], stops[math.ceil(at)], at % 1) for at in places)
