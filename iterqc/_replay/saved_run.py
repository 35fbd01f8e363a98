"""A run and its network in one JSON file. docs/trace-format.md describes the format."""

import json
import re
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from iterqc._model.atomic import PathLike, atomic_write
from iterqc._model.errors import InputError
from iterqc._model.graph import Graph
from iterqc._model.network import Network
from iterqc._model.result import Result
from iterqc._model.serialise import network_from_data, network_to_data
from iterqc._model.trace import Outcome, Trace
from iterqc._replay.serialise import trace_from_data, trace_to_data
from iterqc._version import VERSION

FORMAT = "iterqc-trace"
FORMAT_VERSION = 2
"""Only a run of several networks is written so: a reader of version 1 would take it for a run of
their union."""

_SIGNATURE = re.compile(rb'"format"\s*:\s*"%b"' % FORMAT.encode())


class SavedRun(NamedTuple):
    network: Network
    result: Result
    trace: Trace


def is_saved_run(head: bytes) -> bool:
    """Whether a file with these first bytes means to be a saved run, whole or not."""
    return bool(_SIGNATURE.search(head))


def write_run(path: PathLike, run: SavedRun) -> None:
    described = network_to_data(run.network, with_uncut=False)
    if hits := run.network.hits:
        # A run holds no gene table, and must not pass for a search of the whole network.
        described["name"] += f", only the {hits.chosen}"
    for each in (described, *described.get("parts", ())):
        each["arrays"] = _columns(each["arrays"])
    document = {
        "format": FORMAT,
        "version": FORMAT_VERSION if run.network.layering else 1,
        "written_by": f"IterQC {VERSION}",
        "result": _summary(run.result) | {"seconds": run.result.seconds},
        "trace": trace_to_data(run.trace),
        "network": described | {"edge_count": run.network.edge_count},
    }
    with atomic_write(path) as file:
        text = json.dumps(document, separators=(",", ":"), default=np.ndarray.tolist)
        file.write(text.encode() + b"\n")


def read_run(path: PathLike) -> SavedRun:
    """Open a saved run. Its groups are checked again; its upper bounds are taken on trust.

    Raises:
        InputError: The file is missing, damaged, or from a newer release.
    """
    name = Path(path).name
    try:
        document = json.loads(Path(path).read_bytes())
    except OSError as error:
        raise InputError(f"Could not open “{name}”: {error.strerror}.") from error
    except (ValueError, RecursionError) as error:
        raise InputError(f"“{name}” is damaged or cut off: it is not whole JSON.") from error
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f"“{name}” is not a run that IterQC saved.")
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise InputError(f"“{name}” is damaged: it has no format version.")
    if version > FORMAT_VERSION:
        raise InputError(
            f"“{name}” was saved by a newer IterQC (format {version}; this one reads up to "
            f"{FORMAT_VERSION}). Update IterQC to open it."
        )
    try:
        return _run(document)
    except InputError as error:
        raise InputError(f"Could not open “{name}”. {error}") from error
    except (KeyError, TypeError, ValueError, OverflowError) as error:
        raise InputError(f"“{name}” is damaged: a part is missing or malformed.") from error


def _columns(arrays: dict[str, Any]) -> dict[str, list[Any]]:
    columns = {name: array.ravel().tolist() for name, array in arrays.items()}
    if "scores" in arrays and not np.isfinite(arrays["scores"]).all():
        columns["scores"] = [_strict(score) for score in columns["scores"]]
    return columns


def _strict(score: float) -> float | str | None:
    """JSON has no NaN and no infinity."""
    return score if np.isfinite(score) else None if np.isnan(score) else str(score)


def _summary(result: Result) -> dict[str, Any]:
    return {
        "size": result.size,
        "upper_bound": result.upper_bound,
        "proven": result.proven,
        "members": [str(member) for member in result.members],
    }


def _run(document: dict[str, Any]) -> SavedRun:
    stored = document["network"]
    network = network_from_data(stored)
    if network.edge_count != stored["edge_count"]:
        raise InputError("The stored network is damaged.")
    trace = trace_from_data(document["trace"], network)
    last = trace.steps[-1]
    include = tuple(network.ids[node] for node in trace.include)
    result = replace(
        Graph(network).result(last.best, trace.gamma, last.upper, include),
        iterations=tuple(
            (step.k, step.size)
            for step in trace.steps
            if step.outcome not in (None, Outcome.STOPPED)
        ),
        seconds=float(document["result"]["seconds"]),
    )
    if any(document["result"][key] != value for key, value in _summary(result).items()):
        raise InputError("The saved run is damaged: its result is not that of its last step.")
    return SavedRun(network, result, trace)
