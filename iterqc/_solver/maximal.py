"""The core's list of maximal groups, a checked batch at a time."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from iterqc._model.bit_rows import Rows, as_sets, in_pieces
from iterqc._model.gamma import partners_needed
from iterqc._model.network import Network
from iterqc._native.solver import ffi, lib
from iterqc._solver.core import Call, edges_within, keep_error
from iterqc._solver.problem import Effort, Problem
from iterqc._solver.recording import view_array

Take = Callable[[Rows], bool]
"""Is given the next groups, and says whether to go on."""


class _ListingCall(Call):
    take: Take


def list_maximal(network: Network, problem: Problem, effort: Effort, take: Take, most: int) -> int:
    """Returns the least size from which on `take` has been given them all."""

    def checked(rows: Rows) -> bool:
        if not are_groups(network, rows, problem.gamma, problem.include):
            raise RuntimeError("The solver listed a group that fails the definition.")
        return take(rows) and not effort.stopped

    edges, layering = network.edges, network.layering
    with _ListingCall(network.node_count, edges, problem, effort, False, layering) as call:
        call.take = checked
        state = call.run(lib.iqc_list_maximal, lib.on_groups, min(most, 2**63 - 1))
        return max(int(state.upper) + 1, problem.at_least)


@ffi.def_extern(error=lib.IQC_STOP, onerror=keep_error)  # type: ignore[untyped-decorator]
def on_groups(user: Any, nodes: Any, size: int, count: int) -> int:
    call: _ListingCall = ffi.from_handle(user)
    rows = np.sort(view_array(nodes, count * size).reshape(count, size))
    return int(lib.IQC_GO_ON if call.take(rows) else lib.IQC_STOP)


def are_groups(network: Network, rows: Rows, gamma: Fraction, include: tuple[int, ...]) -> bool:
    """Holds each against the definition, apart from the core. It cannot see that one is maximal."""
    if (rows[:, 1:] <= rows[:, :-1]).any() or rows.min() < 0 or rows.max() >= network.node_count:
        return False
    if any(np.count_nonzero(rows == node) < len(rows) for node in include):
        return False
    needed, layering = partners_needed(gamma, rows.shape[1]), network.layering
    for nodes, places, sets in in_pieces(rows):
        which, pairs = edges_within(network.edges, network.node_count, nodes, in_order=True)
        dense = np.zeros(len(places), np.int32)
        for layer in range(layering.count if layering else 1):
            ends = pairs[layering.of(which).holds(layer)] if layering else pairs
            neighbours = as_sets(len(nodes), len(nodes), ends, ends[:, ::-1])
            partners = np.zeros(places.shape, np.int32)
            for theirs, members in zip(neighbours, sets, strict=True):
                partners += np.bitwise_count(theirs.take(places) & members[:, None])
            dense += partners.min(axis=1) >= needed
        if dense.min() < (layering.at_least if layering else 1):
            return False
    return True
