"""A Trace as JSON-able data, and back. docs/trace-format.md describes every key.

Saved runs and projects hold this layout: add keys, but never rename or drop one.
"""

import math
import zlib
from base64 import b64decode, b64encode
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from iterqc._model.errors import InputError
from iterqc._model.gamma import format_gamma, parse_gamma, partners_needed
from iterqc._model.graph import Graph
from iterqc._model.ledger import NO_SUBPROBLEMS, PARTS, SCREENED, Ledger
from iterqc._model.network import Network, Nodes
from iterqc._model.trace import (
    ALGORITHMS,
    NO_NODES,
    RULES,
    Finder,
    Kind,
    Outcome,
    Removal,
    Rule,
    Step,
    Trace,
)

_STEP_COUNTS = ("upper", "nodes_left", "edges_left")
_ITERATION_COUNTS = ("k", "heuristic", "pseudo_lb", "threshold", "size", "branches")
_BY_RULE = ("fired", "rule_work")
_LONGEST_LIST = 4096
_REMOVAL_COUNTS = ("edges", "size", "needed")


class _Damage(ValueError):
    """Names what is wrong, in words that can end a sentence."""


def trace_to_data(trace: Trace) -> dict[str, Any]:
    """JSON values, but long lists of nodes stay arrays. Nodes are positions in the network."""
    bests = [NO_NODES, *(step.best for step in trace.steps)]
    return {
        "gamma": format_gamma(trace.gamma),
        "algorithm": trace.algorithm,
        "include": [int(node) for node in trace.include],
        "rules_off": sorted(trace.rules_off),
        "mapped": any(step.subproblems is not None for step in trace.steps),
        "peel_order": _listed(trace.peel_order),
        "core_numbers": _listed(trace.core_numbers),
        "steps": [_step_data(step, best) for step, best in zip(trace.steps, bests, strict=False)],
    } | ({"slice": trace.slice} if trace.slice else {})


def trace_from_data(data: Any, network: Network) -> Trace:
    """Undo `trace_to_data`. Every group and k-plex is checked against the network again.

    Raises:
        InputError: The data is damaged, or is of another network.
    """
    try:
        return _trace(data, network)
    except _Damage as error:
        raise InputError(f"The saved run is damaged: {error}.") from None
    except KeyError as error:
        raise InputError(f"The saved run is damaged: “{error.args[0]}” is missing.") from None
    except (TypeError, ValueError, AttributeError, OverflowError, zlib.error) as error:
        raise InputError("The saved run is damaged: a value is of the wrong kind.") from error


def _listed(nodes: Nodes) -> Nodes | list[int]:
    return nodes if len(nodes) > _LONGEST_LIST else nodes.tolist()


def _step_data(step: Step, best_before: Nodes) -> dict[str, Any]:
    data: dict[str, Any] = {"kind": step.kind.value, "seconds": step.seconds, "lower": step.lower}
    data |= {key: getattr(step, key) for key in _STEP_COUNTS}
    if step.best is not best_before and not np.array_equal(step.best, best_before):
        data["best"] = step.best.tolist()
    if step.source:
        data["source"] = step.source.value
    if step.removals:
        data["removals"] = [_removal_data(removal) for removal in step.removals]
    if step.outcome:
        data |= {key: getattr(step, key) for key in _ITERATION_COUNTS}
        data |= {"outcome": step.outcome.value, "plex": step.plex.tolist()}
        data["prunes"] = dict(step.prunes)
        data |= {key: dict(counts) for key in _BY_RULE if (counts := getattr(step, key))}
    if step.work:
        data["work"] = step.work
    if isinstance(ledger := step.subproblems, Ledger) and len(ledger.roots):
        data["subproblems"] = {name: _packed(getattr(ledger, name)) for name in PARTS}
    return data


def _packed(array: NDArray[Any]) -> dict[str, Any]:
    return {"count": len(array), "bytes": b64encode(zlib.compress(array.tobytes(), 1)).decode()}


def _unpacked(data: Mapping[str, Any], kind: np.dtype[Any]) -> NDArray[Any]:
    size = _count(data["count"]) * kind.itemsize
    raw = zlib.decompressobj().decompress(b64decode(data["bytes"]), size + 1)
    _require(len(raw) == size, "a map of subproblems is cut off")
    return np.frombuffer(raw, kind)


def _ledger(data: Mapping[str, Any], trace: Trace) -> Ledger:
    """Only what the map needs is checked here. Stepping into a subproblem checks the rest."""
    ledger = Ledger(
        trace.peel_order, **{name: _unpacked(data[name], kind) for name, kind in PARTS.items()}
    )
    turns, roots = ledger.turns, len(ledger.roots)
    _require(
        roots == len(ledger.fates) == len(ledger.screening)
        and (ledger.fates < SCREENED + len(RULES)).all()
        and ((turns["root"] >= 0) & (turns["root"] < roots)).all()
        and ((turns["work"] >= 0) & (turns["work"] < 2**40) & (turns["branches"] >= 0)).all(),
        "a map of subproblems does not fit the network",
    )
    return ledger


def _removal_data(removal: Removal) -> dict[str, Any]:
    data = {"rule": removal.rule.value} | {key: getattr(removal, key) for key in _REMOVAL_COUNTS}
    if removal.peel_start is None:
        return data | {"nodes": _listed(removal.nodes)}
    return data | {"peel_range": [removal.peel_start, removal.peel_start + len(removal.nodes)]}


def _require(holds: object, otherwise: str) -> None:
    if not holds:
        raise _Damage(otherwise)


def _count(value: Any) -> int:
    _require(type(value) is int and 0 <= value < 2**63, "a count is not a whole number")
    return int(value)


def _below(values: Any, limit: int) -> Nodes:
    if isinstance(values, np.ndarray):
        fine = values.ndim == 1 and values.dtype == np.int32
        fine = fine and bool(((values >= 0) & (values < limit)).all())
    else:
        fine = type(values) is list and all(type(v) is int and 0 <= v < limit for v in values)
    _require(fine, "it names a node that the network does not have")
    return np.asarray(values, np.int32)


def _nodes(values: Any, network: Network) -> Nodes:
    nodes = _below(values, network.node_count)
    # Not np.unique, which hashes, and is twenty times slower on a large network.
    _require(np.diff(np.sort(nodes)).all(), "a node is listed twice")
    return nodes


def _trace(data: Mapping[str, Any], network: Network) -> Trace:
    _require(data["algorithm"] in ALGORITHMS, "its algorithm is unknown")
    steps: list[Step] = []
    graph, layering = Graph(network), network.layering
    rules_off = frozenset(data.get("rules_off", ()))
    _require(rules_off <= set(RULES), "it names a rule that is unknown")
    trace = Trace(
        gamma=parse_gamma(data["gamma"]),
        algorithm=data["algorithm"],
        include=tuple(_nodes(data["include"], network).tolist()),
        peel_order=_nodes(data["peel_order"], network),
        core_numbers=_below(data["core_numbers"], network.node_count),
        steps=steps,
        finished=True,
        rules_off=rules_off,
        quorum=(layering.at_least, layering.count) if layering else None,
        slice=_count(data.get("slice", 0)),
    )
    _require(
        len(trace.peel_order) == len(trace.core_numbers) in (0, network.node_count),
        "the peel does not fit the network",
    )
    for entry in data["steps"]:
        best = steps[-1].best if steps else NO_NODES
        step = _step(entry, network, trace, best, mapped=data.get("mapped") is True)
        _check(step, graph, trace)
        _require(entry["lower"] == step.lower, f"the group of step {len(steps)} has changed size")
        steps.append(step)
    _require(steps, "it has no steps")
    return trace


def _step(
    data: Mapping[str, Any], network: Network, trace: Trace, best: Nodes, *, mapped: bool
) -> Step:
    kind = Kind(data["kind"])
    fields: dict[str, Any] = {key: _count(data[key]) for key in _STEP_COUNTS}
    if kind is Kind.ITERATION:
        fields |= {key: _count(data[key]) for key in _ITERATION_COUNTS}
        fields["outcome"] = Outcome(data["outcome"])
        fields["plex"] = _nodes(data["plex"], network)
        fields["prunes"] = {name: _count(count) for name, count in data["prunes"].items()}
        for key in _BY_RULE:
            fields[key] = {name: _count(count) for name, count in data.get(key, {}).items()}
        if "subproblems" in data:
            fields["subproblems"] = _ledger(data["subproblems"], trace)
        elif mapped:
            fields["subproblems"] = NO_SUBPROBLEMS
    return Step(
        kind=kind,
        work=_count(data.get("work", 0)),
        seconds=float(data["seconds"]),
        best=_nodes(data["best"], network) if "best" in data else best,
        source=Finder(data["source"]) if "source" in data else None,
        removals=tuple(_removal(entry, network, trace) for entry in data.get("removals", ())),
        **fields,
    )


def _removal(data: Mapping[str, Any], network: Network, trace: Trace) -> Removal:
    edges, size, needed = (_count(data[key]) for key in _REMOVAL_COUNTS)
    if "peel_range" not in data:
        return Removal(Rule(data["rule"]), _nodes(data["nodes"], network), edges, size, needed)
    start, end = map(_count, data["peel_range"])
    _require(start <= end <= len(trace.peel_order), "a removal lies outside the peel")
    return Removal(Rule(data["rule"]), trace.peel_order[start:end], edges, size, needed, start)


def _fewest(graph: Graph, nodes: Nodes) -> int:
    """The partners that each of them has among them; of several networks, in enough of those."""
    edges, layering = graph.within(nodes)
    if layering is None:
        return int(np.bincount(edges.ravel(), minlength=len(nodes)).min())
    return sorted(layering.fewest(edges, len(nodes)))[-layering.at_least]


def _check(step: Step, graph: Graph, trace: Trace) -> None:
    """Whether `step` can follow the steps that `trace` has so far."""
    where = f"step {len(trace.steps)}"
    before = trace.steps[-1] if trace.steps else None
    _require((step.kind is Kind.START) == (before is None), f"{where} is out of order")
    _require(
        (before.seconds if before else 0) <= step.seconds < math.inf,
        f"the time of {where} is impossible",
    )
    lower, upper = (before.lower, before.upper) if before else (0, graph.network.node_count)
    _require(lower <= step.lower <= step.upper <= upper, f"the bounds of {where} are impossible")
    if step.lower and (before is None or step.best is not before.best):
        fewest = _fewest(graph, step.best)
        _require(
            fewest >= partners_needed(trace.gamma, step.lower)
            and np.isin(trace.include, step.best).all(),
            f"the group of {where} is not a quasi-clique of this network",
        )
    if len(step.plex):
        fewest = _fewest(graph, step.plex)
        _require(fewest >= len(step.plex) - step.k, f"the k-plex of {where} is not one")
