"""The network as GraphML or CX2, with its layout, the columns of its nodes, and a style."""

import json
import math
import re
from collections.abc import Iterable, Iterator
from functools import cache
from html import escape
from itertools import islice, pairwise
from typing import Any

import numpy as np

from iterqc._charts.colours import LIGHT
from iterqc._charts.scales import Ramp
from iterqc._export.contents import Contents
from iterqc._export.methods import methods
from iterqc._export.node_columns import (
    FAMILY_SHARE,
    NodeColumn,
    cells,
    headings,
    node_columns,
    places,
)
from iterqc._model.atomic import PathLike, atomic_write
from iterqc._model.network import Network
from iterqc._model.progress import Progress

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_WHITE_SPACE = {ord(mark): f"&#{ord(mark)};" for mark in "\t\n\r"}
_GRAPHML_TYPES = {"integer": "int", "list_of_integer": "string", "list_of_string": "string"}
_BATCH = 10_000
_compact_json = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


def write_graphml(path: PathLike, contents: Contents) -> None:
    _write(path, _graphml(contents), contents.network, contents.progress)


def write_cx2(path: PathLike, contents: Contents) -> None:
    _write(path, _cx2(contents), contents.network, contents.progress)


def _write(path: PathLike, lines: Iterator[str], network: Network, progress: Progress) -> None:
    done, total = 0, network.node_count + network.edge_count + 1
    with atomic_write(path) as file:
        while batch := list(islice(lines, _BATCH)):
            file.write("\n".join(batch).encode(errors="replace") + b"\n")
            done += len(batch)
            progress.report(min(done / total, 1))


def _edge_kinds(network: Network) -> dict[str, str]:
    kinds = {} if network.scores is None else {"score": "double"}
    return kinds | ({"networks": "list_of_string"} if network.parts else {})


def _edges(network: Network) -> Iterator[tuple[int, int, dict[str, Any]]]:
    """Each with its cells."""
    names = cache(lambda bits: [p.name for at, p in enumerate(network.parts) if bits >> at & 1])
    for start in range(0, network.edge_count, _BATCH):
        batch = slice(start, start + _BATCH)
        edges = network.edges[batch].tolist()
        scores = (
            [math.nan] * len(edges) if network.scores is None else network.scores[batch].tolist()
        )
        rows: list[dict[str, Any]] = [{"score": s} if math.isfinite(s) else {} for s in scores]
        if network.layering:
            for row, bits in zip(rows, network.layering.bits[batch].tolist(), strict=True):
                row["networks"] = names(bits)
        for (u, v), row in zip(edges, rows, strict=True):
            yield u, v, row


def _xml_text(value: Any) -> str:
    if isinstance(value, bool | float):
        return str(value).lower()
    text = "|".join(map(str, value)) if isinstance(value, list) else str(value)
    # XML cannot hold these at all. Spelt out, ids that differ only in one stay different.
    text = _NOT_XML.sub(lambda mark: f"\\u{ord(mark[0]):04x}", text)
    return escape(text).translate(_WHITE_SPACE)


def _graphml(contents: Contents) -> Iterator[str]:
    network, columns = contents.network, node_columns(contents)
    # Cytoscape does not show a GraphML node's id, so it is repeated as a column.
    columns["identifier"] = NodeColumn("string", list(map(str, network.ids)))
    if spots := places(contents):
        for axis, name in enumerate("xy"):
            columns[name] = NodeColumn("double", [spot[axis] for spot in spots])
    ids = [f'"{_xml_text(str(node))}"' for node in network.ids]
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    # A heading of the gene table may hold anything, so it is no id.
    hits = contents.focus.settings.hits
    numbered = enumerate(headings(hits).values() if hits else (), 1)
    key_of = {name: name for name in columns} | {name: f"column{at}" for at, name in numbered}
    keys = [(key_of[name], "node", name, column.kind) for name, column in columns.items()]
    keys += [("title", "graph", "name", "string"), ("about", "graph", "description", "string")]
    keys += [(name, "edge", name, kind) for name, kind in _edge_kinds(network).items()]
    for key, owner, name, kind in keys:
        kind = _GRAPHML_TYPES.get(kind, kind)
        yield f'<key id="{key}" for="{owner}" attr.name="{_xml_text(name)}" attr.type="{kind}"/>'
    yield '<graph id="G" edgedefault="undirected">'
    yield f'<data key="title">{_xml_text(network.name)}</data>'
    yield f'<data key="about">{_xml_text(" ".join(methods(contents)))}</data>'
    for node, name in enumerate(ids):
        own = cells(columns, node).items()
        data = "".join(f'<data key="{key_of[key]}">{_xml_text(value)}</data>' for key, value in own)
        yield f"<node id={name}>{data}</node>"
    for u, v, row in _edges(network):
        data = "".join(f'<data key="{key}">{_xml_text(value)}</data>' for key, value in row.items())
        yield f"<edge source={ids[u]} target={ids[v]}>{data}</edge>"
    yield "</graph>\n</graphml>"


def _cx2(contents: Contents) -> Iterator[str]:
    network, columns, spots = contents.network, node_columns(contents), places(contents)
    columns["represents"] = NodeColumn("string", list(map(str, network.ids)))
    declarations = {
        "networkAttributes": {"name": {"d": "string"}, "description": {"d": "string"}},
        "nodes": {name: {"d": column.kind} for name, column in columns.items()},
        "edges": {name: {"d": kind} for name, kind in _edge_kinds(network).items()},
    }
    nodes = (
        {"id": node, "v": cells(columns, node)}
        | (dict(zip("xy", spots[node], strict=True)) if spots else {})
        for node in range(network.node_count)
    )
    edges = ({"id": at, "s": u, "t": v, "v": row} for at, (u, v, row) in enumerate(_edges(network)))
    # NDEx shows a description as HTML.
    about = {"name": network.name, "description": escape(" ".join(methods(contents)), quote=False)}
    aspects: list[tuple[str, int, Iterable[Any]]] = [
        ("attributeDeclarations", 1, [declarations]),
        ("networkAttributes", 1, [about]),
        ("nodes", network.node_count, nodes),
        ("edges", network.edge_count, edges),
        ("visualProperties", 1, [_style(contents, columns)]),
    ]
    counts = [{"name": name, "elementCount": count} for name, count, _ in aspects]
    yield f'[{{"CXVersion": "2.0", "hasFragments": false}},\n{json.dumps({"metaData": counts})},'
    for name, count, elements in aspects:
        yield f'{{"{name}": ['
        for number, element in enumerate(elements, 1):
            yield _compact_json(element) + ("," if number < count else "")
        yield "]},"
    yield '{"status": [{"error": "", "success": true}]}]'


def _mapping(kind: str, heading: str, column: NodeColumn, **more: Any) -> dict[str, Any]:
    return {"type": kind, "definition": {"attribute": heading, "type": column.kind, **more}}


def _discrete(heading: str, column: NodeColumn, looks: dict[Any, Any]) -> dict[str, Any]:
    pairs = [{"v": value, "vp": look} for value, look in looks.items() if value is not None]
    return _mapping("DISCRETE", heading, column, map=pairs)


def _continuous(heading: str, column: NodeColumn, stops: list[tuple[float, str]]) -> dict[str, Any]:
    def start(value: float, colour: str) -> dict[str, Any]:
        return {"min": value, "minVPValue": colour, "includeMin": True, "includeMax": False}

    def end(value: float, colour: str) -> dict[str, Any]:
        return {"max": value, "maxVPValue": colour, "includeMin": False, "includeMax": False}

    between = (end(*high) | start(*low) for low, high in pairwise(stops))
    return _mapping(
        "CONTINUOUS", heading, column, map=[end(*stops[0]), *between, start(*stops[-1])]
    )


def _fill(contents: Contents, columns: dict[str, NodeColumn]) -> dict[str, Any] | None:
    """As in the Network view: by the chosen column, or else by module, or else the group."""
    style, hits = contents.style, contents.focus.settings.hits
    if style.column is not None:
        heading = headings(hits)[style.column.name] if hits and not style.family else FAMILY_SHARE
        column = columns[heading]
        if isinstance(style.colouring, Ramp):
            return _continuous(heading, column, style.colouring.stops(LIGHT))
        fills = style.fills(np.arange(len(column.values), dtype=np.int32), LIGHT) or ()
        return _discrete(heading, column, dict(zip(column.values, fills, strict=True)))
    if style.modules and style.colour_modules:
        column = columns["module_colour"]
        return _discrete("module_colour", column, {colour: colour for colour in column.values})
    if "in_group" in columns:
        return _discrete("in_group", columns["in_group"], {True: LIGHT.best})
    return None


def _style(contents: Contents, columns: dict[str, NodeColumn]) -> dict[str, Any]:
    mapping = {"NODE_LABEL": _mapping("PASSTHROUGH", "name", columns["name"])}
    if fill := _fill(contents, columns):
        mapping["NODE_BACKGROUND_COLOR"] = fill
    if "in_group" in columns:
        mapping["NODE_BORDER_WIDTH"] = _discrete("in_group", columns["in_group"], {True: 3.0})
    dyed = contents.style.column is not None
    node = {"NODE_SHAPE": "ellipse", "NODE_WIDTH": 22.0, "NODE_HEIGHT": 22.0}
    node |= {
        "NODE_BACKGROUND_COLOR": LIGHT.blank if dyed else LIGHT.line,
        "NODE_BORDER_COLOR": "#222222",
    }
    node |= {"NODE_BORDER_WIDTH": 0.5 * dyed, "NODE_LABEL_FONT_SIZE": 9}
    return {
        "default": {
            "network": {"NETWORK_BACKGROUND_COLOR": "#FFFFFF"},
            "node": node,
            "edge": {"EDGE_LINE_COLOR": "#999999", "EDGE_WIDTH": 1.0, "EDGE_OPACITY": 0.4},
        },
        "nodeMapping": mapping,
        "edgeMapping": {},
    }
