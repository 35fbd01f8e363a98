"""Maximal groups and their families as tables and a chart."""

from collections.abc import Iterator, Sequence
from itertools import count, repeat
from typing import overload

import numpy as np

from iterqc._analysis.context import Context
from iterqc._analysis.folding import NO_FAMILY
from iterqc._analysis.listing import ListedModule
from iterqc._analysis.maximal_groups import MaximalGroups, Reach, family_numbers
from iterqc._analysis.module_tables import TERM_COLUMNS
from iterqc._analysis.naming import name_groups
from iterqc._analysis.question import Exhibit
from iterqc._charts.axis import Axis
from iterqc._charts.chart import Bars, Chart
from iterqc._charts.shapes import Key
from iterqc._model.bit_rows import Rows
from iterqc._model.family import FIRM, Family, by_share, shares_by_node
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._model.table import SHARE, Cell, Table

GROUP_COLUMNS = ("Group", "Size", "Members")
_MOST_IN_FAMILY, _MOST_MEMBERS = 500, 15_000
"""Of the groups that a page lists at a click, on the window's thread."""
_FEWEST_SIZES = 5
"""On the chart's axis, or a single bar would fill it."""


def named_families(
    found: MaximalGroups, network: Network, context: Context, progress: Progress
) -> list[ListedModule]:
    families = found.families
    names = name_groups(network, [each.largest.indices for each in families], context, progress)
    return [
        ListedModule(at, family.largest, name, family=family)
        for at, (family, name) in enumerate(zip(families, names, strict=True))
    ]


def families_table(listed: Sequence[ListedModule], *, annotated: bool) -> Table:
    terms = TERM_COLUMNS if annotated else {}
    rows = [
        (
            *(each.place + 1, each.name.text, len(family.places)),
            *(family.largest.size, family.smallest_size),
            *(cell(each) for cell in terms.values()),
            *(", ".join(by_share(family, part)) for part in (family.core, family.fringe)),
        )
        for each in listed
        if (family := each.family)
    ]
    headings = ["Family", "Name", "Groups", "Largest", "Smallest", *terms, "Firm core", "Fringe"]
    return Table("Families", headings, rows)


def family_members_table(families: Sequence[Family]) -> Table:
    rows: list[tuple[Cell, ...]] = []
    nodes: list[tuple[int]] = []
    for number, family in enumerate(families, 1):
        held, core = family.nodes, set(family.core.indices)
        for at in sorted(range(held.size), key=lambda at: -family.shares[at]):
            named = held.labels[at], str(held.members[at])
            rows.append((number, *named, family.shares[at], held.indices[at] in core))
            nodes.append((held.indices[at],))
    headings = ["Family", "Name", "Id", SHARE, "In the firm core"]
    return Table("Family members", headings, rows, nodes, bulky=True)


def group_rows(network: Network, rows: Rows, first: int) -> Iterator[tuple[int, int, str]]:
    """As in `GROUP_COLUMNS`, numbered from `first`."""
    label = network.labels.__getitem__
    return zip(
        count(first), repeat(rows.shape[1]), (", ".join(map(label, r)) for r in rows.tolist())
    )


class _GroupRows(Sequence[Sequence[Cell]]):
    """Made only as they are read, since there may be a million."""

    def __init__(self, found: MaximalGroups) -> None:
        self._found = found

    def __len__(self) -> int:
        return len(self._found)

    @overload
    def __getitem__(self, at: int) -> Sequence[Cell]: ...
    @overload
    def __getitem__(self, at: slice) -> Sequence[Sequence[Cell]]: ...
    def __getitem__(self, at: int | slice) -> Sequence[Cell] | Sequence[Sequence[Cell]]:
        if isinstance(at, slice):
            return [self[each] for each in range(len(self))[at]]
        found, at = self._found, range(len(self))[at]
        (row,) = group_rows(found.network, np.array([found[at].indices]), at + 1)
        return _with_family(row, int(family_numbers(found)[at]))

    def __iter__(self) -> Iterator[Sequence[Cell]]:
        found, first = self._found, 0
        for rows in found.batches:
            families = family_numbers(found)[first : first + len(rows)].tolist()
            yield from map(_with_family, group_rows(found.network, rows, first + 1), families)
            first += len(rows)


def _with_family(row: Sequence[Cell], family: int) -> Sequence[Cell]:
    return *row, None if family == NO_FAMILY else family + 1


def groups_table(found: MaximalGroups) -> Table:
    return Table("Maximal groups", [*GROUP_COLUMNS, "Family"], _GroupRows(found), bulky=True)


def groups_in_family(found: MaximalGroups, family: Family) -> Exhibit:
    """Its first groups, each by how it differs from the firm core, the most unusual first."""
    core, labels = set(family.core.indices), found.network.labels
    shares = shares_by_node(family)

    def names(nodes: set[int]) -> str:
        return ", ".join(
            labels[v] for v in sorted(nodes, key=lambda v: (-abs(shares[v] - FIRM), v))
        )

    most = min(_MOST_IN_FAMILY, 1 + _MOST_MEMBERS // family.largest.size)
    places = [int(at) for at in family.places[:most]]
    nodes = [found[at].indices for at in places]
    rows = [
        (at + 1, len(group), names(core - group), names(group - core))
        for at, group in zip(places, map(set, nodes), strict=True)
    ]
    headings = ["Group", "Size", "Lacks of the core", "Has of the fringe"]
    cut = f"The largest {len(rows):,} of {len(family.places):,}. Export has them all."
    remarks = [cut] * (len(rows) < len(family.places))
    return Exhibit([Table("Groups of the family", headings, rows, nodes)], remarks=remarks)


def counts_chart(reach: Reach) -> Chart:
    marks, keys = [], []
    for whole, key in (
        (True, Key("All of this size", "plex", "square")),
        (False, Key("Only some", "node", "square")),
    ):
        if pairs := [pair for pair in reach.sizes if (pair[0] >= reach.complete_to) == whole]:
            marks.append(Bars([size for size, _ in pairs], [n for _, n in pairs], key.colour))
            keys.append(key)
    most, largest = max(groups for _, groups in reach.sizes), reach.sizes[0][0]
    margin = 0.6 + max(_FEWEST_SIZES - 1 - (largest - reach.sizes[-1][0]), 0) / 2
    return Chart(
        "Maximal groups by size",
        Axis("Members", reach.sizes[-1][0] - margin, largest + margin, margins=(0, 0)),
        Axis("Groups", 0, most, 0 if most > 100 else None, margins=(0, 0.04)),
        marks,
        keys,
        "How many maximal groups there are of each size.",
        size=(680, 200),
    )
