"""From a Network and a problem to a checked Result."""

import time
from dataclasses import replace

from iterqc._model.adjacency import fingerprint
from iterqc._model.network import Network
from iterqc._model.result import Result
from iterqc._model.several import edges_among
from iterqc._model.trace import Trace
from iterqc._solver.core import largest
from iterqc._solver.problem import Effort, Problem


def answer(network: Network, problem: Problem, effort: Effort) -> Result:
    """Solve without recording."""
    return _run(network, problem, effort, recording=False)[0]


def record(network: Network, problem: Problem, effort: Effort) -> tuple[Result, Trace]:
    """Solve, and keep every step."""
    result, trace = _run(network, problem, effort, recording=True)
    assert trace is not None
    return result, trace


def _run(
    network: Network, problem: Problem, effort: Effort, recording: bool
) -> tuple[Result, Trace | None]:
    began = time.perf_counter()
    searched = fingerprint(network)  # First, since on a huge network it would keep Stop waiting.
    found = largest(
        network.node_count,
        network.edges,
        problem,
        effort,
        record=recording,
        layering=network.layering,
        in_order=True,
    )
    indices = tuple(found.nodes.tolist())
    result = Result(
        members=tuple(network.ids[i] for i in indices),
        labels=tuple(network.labels[i] for i in indices),
        indices=indices,
        partners=tuple(found.partners.tolist()),
        upper_bound=found.upper_bound,
        gamma=problem.gamma,
        include=tuple(network.ids[i] for i in problem.include),
        iterations=found.iterations,
        seconds=time.perf_counter() - began - found.seconds_paused,
        searched=searched,
        branches=found.branches,
    )
    if network.layering:
        edges, layering = edges_among(network, found.nodes)
        fewest = layering.fewest(edges, len(indices))
        result = replace(result, fewest=fewest, at_least=layering.at_least)
    return result, found.trace
