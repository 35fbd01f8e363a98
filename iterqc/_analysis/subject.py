"""The group that a further question is about, and what is said of any group."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from iterqc._model.account import counted
from iterqc._model.adjacency import partners_of
from iterqc._model.family import Family, extent, shares_by_node
from iterqc._model.gamma import format_gamma, partners_needed
from iterqc._model.hits import Hits
from iterqc._model.measured import Measured
from iterqc._model.network import Network, Nodes
from iterqc._model.result import Result
from iterqc._model.several import edges_among, in_how_many, names_of, present
from iterqc._model.table import SHARE, Cell, Table
from iterqc._model.wording import around, natural_key, some_of

LATER_MODULE = "Members of earlier modules are left out."
FAMILIES = "maximal"
"""The `source` of a group that stands for a family."""


@dataclass(frozen=True, eq=False)
class Subject:
    """A group, and how it was chosen. Subjects are equal if every question would treat them alike.

    Attributes:
        title: Such as "Module 4 of 46". Empty for the answer of Find.
        source: The name of the analysis that listed it, if one did.
        left_out: The nodes that it could not have, as bits, since many subjects are kept.
        largest: Whether it was chosen for being the largest. A complex is not.
        family: If the group stands for one. That is shown, but questions are about the group.
    """

    group: Result
    title: str = ""
    source: str = ""
    left_out: bytes = b""
    largest: bool = True
    family: Family | None = None

    def __post_init__(self) -> None:
        # Drop the trace: questions stay in memory, and traces are large.
        object.__setattr__(self, "group", replace(self.group, trace=None))

    def _key(self) -> Hashable:
        group, chosen = self.group, (self.left_out, self.largest, self.group.among_rest)
        return group.indices, group.gamma, group.upper_bound, group.include, chosen

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Subject) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __str__(self) -> str:
        size, at = f"{self.group.size:,}", f"at γ = {format_gamma(self.group.gamma)}"
        if self.source == FAMILIES:
            return f"the largest group in {self.title}, of {size}{around(self.required)} {at}"
        if self.title and self.group.among_rest:
            return f"{self.title}, a group of {size} {at}"
        return f"the group of {size}{around(self.required)} {at}"

    @property
    def nodes(self) -> tuple[int, ...]:
        """Those that are shown."""
        return (self.family.nodes if self.family else self.group).indices

    @property
    def shaded(self) -> Family | None:
        """The family, if it has more than one group."""
        return self.family if self.family and len(self.family.places) > 1 else None

    @property
    def taken(self) -> Nodes:
        """The nodes of `left_out`."""
        bits = np.unpackbits(np.frombuffer(self.left_out, np.uint8))
        return np.flatnonzero(bits).astype(np.int32)

    @property
    def required(self) -> list[str]:
        """The labels of the members that it had to hold. Without members, their ids."""
        labels = dict(zip(self.group.members, self.group.labels, strict=True))
        return [labels.get(node, str(node)) for node in self.group.include]

    @property
    def caveat(self) -> str:
        bound = f"not proven largest: none is larger than {self.group.upper_bound:,}"
        return "" if self.group.proven else bound


def as_bits(nodes: Sequence[int]) -> bytes:
    mask = np.zeros(max(nodes, default=-1) + 1, bool)
    mask[list(nodes)] = True
    return np.packbits(mask).tobytes()


class Verdict(NamedTuple):
    """What is known of a group. The window shows the parts apart, and all else as one sentence."""

    headline: str
    status: str
    detail: str = ""
    gamma: str = ""

    def __str__(self) -> str:
        at = f" at γ = {self.gamma}"
        return (
            f"{self.status}{at * (at not in self.status)}: {self.headline.lower()}. {self.detail}"
        )


def verdict(subject: Subject, network: Network) -> Verdict:
    if family := subject.shaded:
        said = (
            f"{extent(family)}. Firm core: {family.core.size:,}, each in two thirds of them or "
            f"more. Fringe: {family.fringe.size:,}. Its name, and further questions, go by its "
            "largest group."
        )
        headline = counted(family.nodes.size, network.node_word)
        return Verdict(headline, subject.title, said, format_gamma(subject.group.gamma))
    group, scope = subject.group, around(subject.required) + " among the hits" * bool(network.hits)
    if layering := network.layering:
        scope += f" in {in_how_many(layering.at_least, layering.count)}"
    status = f"{'Proven' if group.proven else 'Not proven'} largest{scope}"
    if subject.title:
        status = subject.title + " (not proven largest)" * (not group.proven)
    details = []
    if not group.proven:
        details.append(
            f"Stopped before the proof: found {group.size:,}; "
            f"none is larger than {group.upper_bound:,}."
        )
    if group.size > 1:
        needed = partners_needed(group.gamma, group.size)
        where = _where_dense(group, network)
        whom = f"at least {needed:,} of the other {group.size - 1:,}"
        details.append(f"Each touches {whom if needed < group.size - 1 else 'every other'}{where}.")
    elif group.size:
        details.append("A single one is a group by itself.")
    elif group.proven:
        status = "Proven"
        advice = "There is no group that holds them all. Try a lower γ, or ask for fewer."
        details.append(advice if group.include else "This network is empty.")
    if subject.family:
        details.append("No larger group holds it.")
    if subject.left_out:
        details.append(LATER_MODULE)
    nothing = "No group" if group.proven else "No group yet"
    headline = counted(group.size, network.node_word) if group.size else nothing
    return Verdict(headline, status, " ".join(details), format_gamma(group.gamma))


def _where_dense(group: Result, network: Network) -> str:
    if not network.parts:
        return ""
    names = list(compress(names_of(network), group.dense))
    return " in each network" if all(group.dense) else f" in {some_of(names)}"


def members_table(network: Network, members: Sequence[int], title: str = "Members") -> Table:
    """Of several networks, each gets a column, which is empty for a member that it lacks."""
    partners = partners_of(network, members)
    order = sorted(members, key=lambda v: (-partners[v][0], natural_key(network.labels[v])))
    each = partners_by_network(network, order) if network.parts else [[]] * len(order)
    return Table(
        title,
        [
            *("Name", "Id", "Partners in the group", "Partners outside"),
            *(f"Partners in {name}" for name in names_of(network)),
        ],
        [
            (
                *(network.labels[v], str(network.ids[v])),
                *(*partners[v], *counts),
            )
            for v, counts in zip(order, each, strict=True)
        ],
        [(v,) for v in order],
    )


def with_shares(table: Table, family: Family | None) -> Table:
    """For a `members_table` of the family's nodes. Those in most groups come first."""
    if family is None:
        return table
    shares = shares_by_node(family)
    pairs = sorted(zip(table.rows, table.nodes, strict=True), key=lambda pair: -shares[pair[1][0]])
    rows = [(*row, shares[node]) for row, (node,) in pairs]
    return replace(table, columns=[*table.columns, SHARE], rows=rows, nodes=[n for _, n in pairs])


def partners_by_network(union: Network, members: Sequence[int]) -> list[list[int | None]]:
    """By member and network: its partners in the group, or None if it was not measured."""
    nodes = np.array(members, np.int32)
    edges, layering = edges_among(union, nodes)
    counts = layering.partners(edges, len(nodes)).astype(object)
    counts[~present(union)[:, nodes]] = None
    return list(counts.T.tolist())


def with_node_data(table: Table, network: Network, hits: Hits | None) -> Table:
    """For a table with one node a row: adds the gene table's columns, and what each node is."""
    nodes = [node for (node,) in table.nodes]
    added: list[tuple[str, Sequence[Cell]]] = []
    if hits is not None:
        measured = Measured(network, hits)
        rows = measured.rows[nodes].tolist()
        for column in hits.columns:
            added.append((column.name, [column.cell(row) if row >= 0 else None for row in rows]))
        if network.hits is None:
            added.insert(0, ("Hit", [bool(hits.passing[r]) if r >= 0 else None for r in rows]))
    if described := network.glossary.descriptions:
        added.append(("Description", [described.get(network.ids[node]) for node in nodes]))
    headings = list(table.columns)
    for name, _ in added:
        headings.append(f"{name} (in the table)" if name in (*headings, "Description") else name)
    if described:
        headings[-1] = "Description"
    columns = [cells for _, cells in added]
    rows_now = [(*row, *more) for row, *more in zip(table.rows, *columns, strict=True)]
    return replace(table, columns=headings, rows=rows_now)


def with_caveat(table: Table, caveat: str) -> Table:
    """A CSV file has no other place to say that its group is unproven than a column."""
    if not caveat:
        return table
    rows = [(*row, caveat) for row in table.rows]
    return replace(table, columns=[*table.columns, "The group is"], rows=rows)
