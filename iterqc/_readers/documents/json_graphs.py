"""JSON: Cytoscape.js, and the lists of nodes and links of networkx, D3 and graphology."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from iterqc._model.errors import InputError
from iterqc._readers import limits
from iterqc._readers.documents import cx
from iterqc._readers.documents.graph import AttributedGraph, spell
from iterqc._readers.reading import Reading
from iterqc._readers.text import Text

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_NOTES = re.compile(r"\A(\s*+//.*+)++\s*")
_BRACKET_STEPS = np.zeros(256, np.int8)
_BRACKET_STEPS[[*b"[{"]], _BRACKET_STEPS[[*b"]}"]] = 1, -1


def claims(text: Text) -> bool:
    return (
        re.match(
            r'\{\s*("[^"]*"\s*:|\}|("[^"]*"?\s*)?$)|\[\s*([\[{\]]|$)',
            _NOTES.sub("", text.opening)[:1000],
        )
        is not None
    )


def read(text: Text, reading: Reading) -> None:
    document = _load(text)
    if cx.is_cx(document):
        cx.read(document, reading)
        return
    if isinstance(document, dict) and document.get("format") == "iterqc-trace":
        raise InputError(
            "This is not a network, but a saved run. Open it in the window to replay it."
        )
    while isinstance(document, dict) and "nodes" not in document:
        document = document.get("elements", document.get("graph"))
    nodes, edges = _nodes_and_edges(document)
    if not nodes and not edges:
        raise InputError("This is not a network: it is JSON, but has no nodes and edges.")
    cytoscape = "data" in (nodes + edges)[0]
    reading.title = "Cytoscape JSON" if cytoscape else "Node-link JSON"
    graph = AttributedGraph(reading)
    ids = []
    for at, node in enumerate(map(_flat, nodes)):
        ids.append(next((node[key] for key in ("id", "key", "name") if key in node), at))
        graph.node(ids[-1], node)
    ends: list[tuple[Any, Any]] = [
        (edge.get("source", edge.get("from")), edge.get("target", edge.get("to")))
        for edge in map(_flat, edges)
    ]
    # D3 refers to nodes by their place in the list.
    numbers = [end for pair in ends for end in pair]
    by_place = all(type(end) is int and 0 <= end < len(ids) for end in numbers) and not (
        set(map(spell, numbers)) <= set(map(spell, ids))
    )
    for (source, target), edge in zip(ends, map(_flat, edges), strict=True):
        data = {k: v for k, v in edge.items() if k not in ("id", "source", "target", "from", "to")}
        graph.edge(ids[source] if by_place else source, ids[target] if by_place else target, data)
        text.progress.tick()
    graph.finish()


def _load(text: Text) -> Any:
    source = _NOTES.sub(lambda notes: "\n" * notes[0].count("\n"), text.whole(), count=1)
    marks = np.frombuffer(_STRING.sub("", source).encode(), np.uint8)
    steps = _BRACKET_STEPS[marks]
    depths = np.cumsum(steps[steps != 0], dtype=np.int32)
    limits.check_nesting(int(depths.max(initial=0)))

    def checked(item: dict[str, Any]) -> dict[str, Any]:
        text.progress.tick()
        return item

    try:
        return json.loads(source, object_hook=checked, strict=False)
    except ValueError as error:
        if len(depths) and depths[-1] > 0:
            raise InputError("It is cut off: download or copy it again.") from None
        line = f" in line {error.lineno:,}" if isinstance(error, json.JSONDecodeError) else ""
        raise InputError(f"Its JSON is damaged{line}.") from None


def _nodes_and_edges(document: Any) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    if isinstance(document, dict):
        nodes = document["nodes"]
        if isinstance(nodes, dict):
            nodes = [{**node, "id": key} for key, node in nodes.items() if isinstance(node, dict)]
        if "adjacency" in document:
            return [*_objects(nodes)], [*_adjacent(nodes, document["adjacency"])]
        return [*_objects(nodes)], [*_objects(document.get("edges", document.get("links", [])))]
    elements = [*_objects(document)] if isinstance(document, list) else []
    is_edge = [
        item.get("group") == "edges" or {"source", "target"} <= _flat(item).keys()
        for item in elements
    ]
    pairs = list(zip(elements, is_edge, strict=True))
    return [item for item, edge in pairs if not edge and "data" in item], [
        item for item, edge in pairs if edge
    ]


def _adjacent(nodes: Any, lists: Any) -> Iterator[dict[str, Any]]:
    for node, partners in zip(
        _objects(nodes), lists if isinstance(lists, list) else (), strict=False
    ):
        for partner in _objects(partners):
            yield {**partner, "source": node.get("id"), "target": partner.get("id")}


def _objects(items: Any) -> Iterator[dict[str, Any]]:
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise InputError("This is not a network: its JSON has no lists of nodes and edges.")
    return iter(items)


def _flat(item: dict[str, Any]) -> dict[str, Any]:
    """An element's attributes, wherever the format keeps them."""
    for key in ("data", "attributes", "metadata"):
        if isinstance(item.get(key), dict):
            return {**item, **item[key]} if key == "data" else {**item[key], **item}
    return item
