"""The gene table as it is shown: a sentence, a volcano plot, and its part of the methods."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from iterqc._analysis.question import Exhibit
from iterqc._analysis.thresholds import Thresholds
from iterqc._charts.axis import Axis, Floats
from iterqc._charts.chart import Chart, Frame, Line, Mark
from iterqc._charts.shapes import Key, Outline, Shape
from iterqc._model.hits import Hits, Mask
from iterqc._model.measured import Measured
from iterqc._model.network import Network
from iterqc._readers.genes.account import account_of, fates_table

_CELL = 2.5
_BENT_ABOVE = 20


def table_sentence(hits: Hits, network: Network) -> str:
    genes, measured = hits.genes, Measured(network.whole or network, hits)
    rule = f"With {hits}" if hits.rule else "Every row is a hit"
    return f"{genes.table.source.name}, {account_of(genes)} {rule}: {measured.tally}."


def table_exhibit(hits: Hits, network: Network) -> Exhibit:
    chart = volcano(Thresholds.of(hits), hits.passing)
    table = fates_table(hits, network.uncut or network)
    return Exhibit([table], [chart] if chart else [], hits.genes.notes)


@dataclass(frozen=True)
class _Cloud:
    """Tens of thousands of dots, of which only one is drawn in each small square."""

    x: Floats
    y: Floats
    colour: str

    def shapes(self, frame: Frame) -> Iterator[Shape]:
        across = frame.x.place(self.x) * frame.width
        down = (1 - frame.y.place(self.y)) * frame.height
        _, kept = np.unique(across // _CELL * 100_000 + down // _CELL, return_index=True)
        dots = zip(across[kept].tolist(), down[kept].tolist(), strict=True)
        yield Outline([[(x, y), (x + 0.1, y)] for x, y in dots], self.colour, 3.2)


def volcano(lines: Thresholds, passing: Mask) -> Chart | None:
    """With only one of the two columns, the other axis is the rank in that one."""
    x, y = (_finite(values) for values in (_changes(lines), _heights(lines)))
    known = y if x is None else x
    if known is None:
        return None
    rank = 1 + np.argsort(np.argsort(-np.abs(known), kind="stable")).astype(np.float64)
    across, up = _rank_axis(len(rank)), _rank_axis(len(rank))
    if x is not None:
        most = max(float(np.nanmax(np.abs(x))), lines.least) or 1
        across = Axis(lines.change, -most * lines.signed, most, finest=0.01, spell="{:g}".format)
    if y is not None:
        top = float(np.ceil(max(float(np.nanmax(y)), lines.height or 0, 1)))
        title = lines.significance if lines.minus_log else f"−log₁₀ {lines.significance}"
        up = Axis(title, 0, top, 0 if top > _BENT_ABOVE else None, reach=3)
    xs, ys = rank if x is None else x, rank if y is None else y
    drawn, falling = ~np.isnan(xs) & ~np.isnan(ys), xs < 0
    kinds = {
        Key("Up" if lines.signed else "Hits", "missing"): passing & ~falling,
        Key("Down", "plex"): passing & falling,
    }
    marks: list[Mark] = [_Cloud(xs[drawn & ~passing], ys[drawn & ~passing], "line")]
    marks += [_Cloud(xs[drawn & rows], ys[drawn & rows], key.colour) for key, rows in kinds.items()]
    if y is not None:
        marks.append(
            Line([across.low, across.high], [lines.height or 0] * 2, "text", 1.2, "dotted")
        )
    for side in {"both": (-1, 1), "up": (1,), "down": (-1,)}[lines.direction] * (x is not None):
        marks.append(Line([side * lines.least] * 2, [up.low, up.high], "text", 1.2, "dotted"))
    keys = [
        Key(f"{key.text}: {np.count_nonzero(rows):,}", key.colour)
        for key, rows in (*kinds.items(), (Key("Not hits", "line"), ~passing))
        if rows.any()
    ]
    caption = "Each dot is a row of the gene table, and the dotted lines are the thresholds."
    return Chart("Volcano plot", across, up, marks, keys, caption, size=(460, 320))


def _rank_axis(count: int) -> Axis:
    return Axis("Rank", 0, count)


def _changes(lines: Thresholds) -> Floats | None:
    return lines.genes.table.column(lines.change).numbers if lines.change else None


def _heights(lines: Thresholds) -> Floats | None:
    p = lines.genes.table.column(lines.significance).numbers if lines.significance else None
    with np.errstate(divide="ignore", invalid="ignore"):
        return p if p is None or lines.minus_log else -np.log10(p)


def _finite(values: Floats | None) -> Floats | None:
    """An infinite value, such as the height of p = 0, stands with the most extreme other."""
    if values is None or not len(finite := values[np.isfinite(values)]):
        return None
    return np.clip(values, finite.min(), finite.max())
