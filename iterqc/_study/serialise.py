"""Questions, answers, gene tables and annotations as JSON-able data, as in docs/projects.md.

Nodes are stored as positions in the network that was searched, and every group is held against
the definition again when it is read.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import asdict, replace
from typing import Any, TypeVar

import numpy as np

from iterqc._analysis.maximal_groups import MaximalGroups, Reach, family_numbers, flat, restored
from iterqc._analysis.subject import Subject, as_bits
from iterqc._enrich.annotations import Annotations
from iterqc._model.adjacency import Fingerprint, fingerprint
from iterqc._model.gamma import format_gamma, parse_gamma
from iterqc._model.genes import Fate, GeneColumn, Genes
from iterqc._model.graph import Graph
from iterqc._model.hits import Hits
from iterqc._model.names import resolve
from iterqc._model.network import Network
from iterqc._model.result import NodeSet, Result
from iterqc._model.row_test import RowTest
from iterqc._model.serialise import ids_from_data, storable, strict_converter
from iterqc._replay.serialise import trace_from_data, trace_to_data

T = TypeVar("T")

_converter = strict_converter()
_network: ContextVar[Network] = ContextVar("network")
_tables: ContextVar[Mapping[str, Genes]] = ContextVar("tables")


def to_data(value: object, network: Network) -> Any:
    token = _network.set(network)
    try:
        return _converter.unstructure(value)
    finally:
        _network.reset(token)


def from_data(data: Any, kind: type[T], network: Network, tables: Iterable[Genes] = ()) -> T:
    """Raises one of `DAMAGE` if the data is not such a value, or is of another network.

    Hits name their gene table by its key, and it must be one of `tables`.
    """
    tokens = _network.set(network), _tables.set({genes.key: genes for genes in tables})
    try:
        return _converter.structure(data, kind)
    finally:
        _network.reset(tokens[0])
        _tables.reset(tokens[1])


def genes_to_data(genes: Genes, source: Network) -> Any:
    """The ids that it was matched to are stored only if they are not those of `source`."""
    data = to_data(replace(genes, ids=()), source)
    del data["ids"]
    return data if genes.ids == source.ids else data | {"ids": storable(genes.ids)}


def genes_from_data(data: Any, source: Network) -> Genes:
    found = from_data({**data, "ids": ()}, Genes, source)
    ids = ids_from_data(data) if "ids" in data else source.ids
    table, nodes, fates = found.table, found.nodes.astype("int32"), found.fates.astype("uint8")
    table.column(found.column)
    shapes = {nodes.shape, fates.shape, *((len(column),) for column in table.columns)}
    if (
        shapes != {(len(table),)}
        or len({column.name for column in table.columns}) < len(table.columns)
        or not -1 <= nodes.min() <= nodes.max() < len(ids)
        or fates.max() > max(Fate)
        or ((nodes >= 0) != (fates <= Fate.REPEATED)).any()
    ):
        raise ValueError(shapes)
    return replace(found, nodes=nodes, ids=ids, fates=fates)


def annotations_from_data(data: Any, network: Network) -> Annotations:
    found = from_data(data, Annotations, network)
    pairs = found.pairs.astype("int64").reshape(-1, 2)
    if (pairs < 0).any() or (pairs >= (len(found.terms), len(found.genes))).any():
        raise ValueError(pairs)
    return replace(found, pairs=pairs.astype("int32"))


def _nodes(data: Any, _: object = None) -> NodeSet:
    nodes, network = _converter.structure(data, list[int]), _network.get()
    if len(set(nodes)) != len(nodes) or max(nodes, default=-1) >= network.node_count:
        raise ValueError(nodes)
    return NodeSet.of(network, nodes)


def _group_data(group: Result) -> dict[str, Any]:
    always = {
        "nodes": group.indices,
        "gamma": format_gamma(group.gamma),
        "upper_bound": group.upper_bound,
    }
    if_any = {
        "include": resolve(_network.get(), group.include),
        "among_rest": group.among_rest,
        "iterations": group.iterations,
        "seconds": group.seconds,
        "trace": group.trace and trace_to_data(group.trace),
    }
    return always | {key: value for key, value in if_any.items() if value}


def _group(data: Mapping[str, Any], _: object) -> Result:
    network = _network.get()
    nodes, include = _nodes(data["nodes"]).indices, _nodes(data.get("include", []))
    bound = _converter.structure(data["upper_bound"], int)
    if (nodes and not set(include.indices) <= set(nodes)) or bound > network.node_count:
        raise ValueError(data)
    gamma, among_rest = parse_gamma(data["gamma"]), bool(data.get("among_rest"))
    return replace(
        Graph(network).result(nodes, gamma, bound, include.members, in_one=among_rest),
        among_rest=among_rest,
        iterations=_converter.structure(data.get("iterations", []), tuple[tuple[int, int], ...]),
        seconds=float(data.get("seconds", 0)),
        trace=trace_from_data(data["trace"], network) if "trace" in data else None,
    )


def _subject_data(subject: Subject) -> dict[str, Any]:
    chosen = {"title": subject.title, "source": subject.source, "largest": subject.largest}
    return {"group": _group_data(subject.group), "left_out": subject.taken.tolist()} | chosen


def _subject(data: Mapping[str, Any], _: object) -> Subject:
    group, left_out = _group(data["group"], None), _nodes(data["left_out"]).indices
    if not set(left_out).isdisjoint(group.indices):
        raise ValueError(left_out)
    title, source = str(data["title"]), str(data["source"])
    return Subject(group, title, source, as_bits(left_out), bool(data["largest"]))


def _list_data(found: MaximalGroups) -> dict[str, Any]:
    arrays = {"nodes": flat(found), "families": family_numbers(found)}
    return {"reach": _converter.unstructure(found.reach)} | arrays


def _list(data: Mapping[str, Any], _: object) -> MaximalGroups:
    reach = _converter.structure(data["reach"], Reach)
    return restored(_network.get(), reach, np.asarray(data["nodes"]), np.asarray(data["families"]))


def _column_data(column: GeneColumn) -> dict[str, Any]:
    if column.numbers is None:
        return {"name": column.name, "texts": column.texts}
    return {"name": column.name, "numbers": column.numbers, "strays": [*column.strays.items()]}


def _column(data: Mapping[str, Any], _: object) -> GeneColumn:
    name = _converter.structure(data["name"], str)
    if "texts" in data:
        return GeneColumn(name, texts=tuple(map(str, data["texts"])))
    numbers = np.asarray(data["numbers"], np.float64)
    strays = dict(_converter.structure(data["strays"], list[tuple[int, str]]))
    if numbers.ndim != 1 or max(strays, default=0) >= len(numbers):
        raise ValueError(name)
    return GeneColumn(name, numbers, strays=strays)


def _hits_data(hits: Hits) -> dict[str, Any]:
    return {"genes": hits.genes.key, "rule": [asdict(t) for t in hits.rule], "change": hits.change}


def _hits(data: Mapping[str, Any], _: object) -> Hits:
    rule = _converter.structure(data["rule"], list[RowTest])
    return Hits.of(_tables.get()[data["genes"]], rule, _converter.structure(data["change"], str))


def _fingerprint(data: Any, _: object) -> Fingerprint:
    if tuple(data) != (here := fingerprint(_network.get())):
        raise ValueError(data)
    return here


_converter.register_structure_hook_func(lambda kind: kind == Sequence[Hashable], lambda ids, _: ids)
_converter.register_unstructure_hook(NodeSet, lambda nodes: nodes.indices)
_converter.register_structure_hook(NodeSet, _nodes)
_converter.register_unstructure_hook(Result, _group_data)
_converter.register_structure_hook(Result, _group)
_converter.register_unstructure_hook(Subject, _subject_data)
_converter.register_structure_hook(Subject, _subject)
_converter.register_unstructure_hook(MaximalGroups, _list_data)
_converter.register_structure_hook(MaximalGroups, _list)
_converter.register_structure_hook(Fingerprint, _fingerprint)
_converter.register_unstructure_hook(GeneColumn, _column_data)
_converter.register_structure_hook(GeneColumn, _column)
_converter.register_unstructure_hook(Hits, _hits_data)
_converter.register_structure_hook(Hits, _hits)
