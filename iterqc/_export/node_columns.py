"""What the files for Cytoscape say of each node."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, compress, count
from typing import Any, NamedTuple

import numpy as np

from iterqc._analysis.maximal import MaximalQuestion
from iterqc._analysis.modules import ModulesQuestion
from iterqc._charts.colours import LIGHT
from iterqc._charts.layout import MOST_EDGES, MOST_NODES
from iterqc._charts.map_drawing import map_places
from iterqc._export.contents import Contents
from iterqc._model.family import shares_by_node
from iterqc._model.hits import Hits
from iterqc._model.measured import Measured
from iterqc._model.several import present

_SPACING = 30
"""Between neighbouring nodes, which are 22 wide."""
FAMILY_SHARE = "share_of_groups"
_TAKEN = (
    *("name", "represents", "identifier", "description", "hit", "in_group", "partners_in_group"),
    *("module", "modules", "module_name", "module_colour", "x", "y", "map_x", "map_y"),
    *("measured_in", "group_families", "in_firm_core", FAMILY_SHARE),
    *("id", "label", "z", "suid", "shared name", "selected"),
)
"""Our own columns, and those to which Cytoscape or Gephi give a meaning."""


class NodeColumn(NamedTuple):
    kind: str
    """As CX2 calls it."""
    values: list[Any]
    """By node. None leaves the cell empty."""


def node_columns(contents: Contents) -> dict[str, NodeColumn]:
    network = contents.network
    nodes = range(network.node_count)
    columns = {"name": NodeColumn("string", list(network.labels))}
    if descriptions := network.glossary.descriptions:
        columns["description"] = NodeColumn("string", list(map(descriptions.get, network.ids)))
    if (subject := contents.focus.subject) and subject.group.size:
        partners = dict(zip(subject.group.indices, subject.group.partners, strict=True))
        columns["in_group"] = NodeColumn("boolean", [node in partners for node in nodes])
        columns["partners_in_group"] = NodeColumn("integer", list(map(partners.get, nodes)))
    if network.parts:
        names, measured = [part.name for part in network.parts], present(network).T.tolist()
        columns["measured_in"] = NodeColumn(
            "list_of_string", [[*compress(names, m)] for m in measured]
        )
    columns |= _of_modules(contents)
    columns |= _of_families(contents)
    if hits := contents.focus.settings.hits:
        columns |= _of_genes(Measured(network, hits))
    return columns


def cells(columns: Mapping[str, NodeColumn], node: int) -> dict[str, Any]:
    every = {name: column.values[node] for name, column in columns.items()}
    return {name: value for name, value in every.items() if value is not None}


def places(contents: Contents) -> list[list[float]] | None:
    """Those of the Network view. Of a very large network it has only some, and CX2 wants all."""
    network = contents.network
    if network.node_count > MOST_NODES or network.edge_count > MOST_EDGES:
        return None
    if not 0 < contents.placed.drawn_count == network.node_count:
        return None
    return list((contents.placed.positions.astype(float) * _SPACING).round(1).tolist())


def headings(hits: Hits) -> dict[str, str]:
    """By heading in the table: that in the file. To Cytoscape, “Name” is the same as “name”."""
    taken, chosen = set(_TAKEN), {}
    for column in hits.genes.table.columns:
        name = column.name
        ways = chain([name, f"{name} (table)"], (f"{name} (table {n})" for n in count(2)))
        chosen[name] = next(way for way in ways if way and way.casefold() not in taken)
        taken.add(chosen[name].casefold())
    return chosen


def _of_modules(contents: Contents) -> Iterator[tuple[str, NodeColumn]]:
    if not ((listed := contents.focus.answer(ModulesQuestion)) and listed.value):
        return
    nodes, style = range(contents.network.node_count), contents.style
    numbers = _numbers(module.indices for module in listed.value)
    yield "module", NodeColumn("integer", [numbers.get(node, [None])[0] for node in nodes])
    yield "modules", NodeColumn("list_of_integer", list(map(numbers.get, nodes)))
    shown = {node: each for each in reversed(style.modules) for node in each.nodes.tolist()}
    names = {node: each.name for node, each in shown.items()}
    colours = {node: style.module_colour(each.place, LIGHT) for node, each in shown.items()}
    yield "module_name", NodeColumn("string", list(map(names.get, nodes)))
    yield "module_colour", NodeColumn("string", list(map(colours.get, nodes)))
    on_map = map_places(style, contents.focus.settings.look.moves)
    for axis, name in enumerate(("map_x", "map_y")):
        along = {node: round(float(at[axis]) * _SPACING, 1) for node, at in on_map.items()}
        yield name, NodeColumn("double", list(map(along.get, nodes)))


def _of_families(contents: Contents) -> Iterator[tuple[str, NodeColumn]]:
    nodes = range(contents.network.node_count)
    if (listed := contents.focus.answer(MaximalQuestion)) and listed.value:
        numbers = _numbers(family.nodes.indices for family in listed.value.families)
        yield "group_families", NodeColumn("list_of_integer", list(map(numbers.get, nodes)))
    if (shown := contents.focus.shown) and (family := shown.shaded):
        shares = shares_by_node(family)
        core = set(family.core.indices)
        yield FAMILY_SHARE, NodeColumn("double", list(map(shares.get, nodes)))
        yield "in_firm_core", NodeColumn("boolean", [node in core for node in nodes])


def _numbers(groups: Iterable[Sequence[int]]) -> dict[int, list[int]]:
    """By node: the groups that hold it, counted from 1."""
    numbers: dict[int, list[int]] = {}
    for number, group in enumerate(groups, 1):
        for node in group:
            numbers.setdefault(node, []).append(number)
    return numbers


def _of_genes(measured: Measured) -> Iterator[tuple[str, NodeColumn]]:
    yield "hit", NodeColumn("boolean", measured.is_hit.tolist())
    for name, heading in headings(measured.hits).items():
        column, whole = measured.column(name), measured.hits.genes.table.column(name).numbers
        if column.numbers is None or whole is None:
            yield heading, NodeColumn("string", [text or None for text in column.texts])
            continue
        known = whole[~np.isnan(whole)]
        counts = len(known) and np.abs(known).max() < 2**31 and not (known % 1).any()
        # JSON has no infinity.
        numbers = np.nan_to_num(column.numbers).astype(int if counts else float).astype(object)
        numbers[np.isnan(column.numbers)] = None
        yield heading, NodeColumn("integer" if counts else "double", numbers.tolist())
