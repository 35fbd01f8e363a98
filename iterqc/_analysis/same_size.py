"""Takes many disjoint groups of one size in one pass over the edges."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from iterqc._model.gamma import partners_needed
from iterqc._model.layering import Layering
from iterqc._model.network import Nodes
from iterqc._native.modules import ffi, lib
from iterqc._solver.problem import Effort

_WORK_BETWEEN_LOOKS = 5_000_000


def packed(
    order: Nodes,
    edges: Nodes,
    layering: Layering | None,
    gamma: Fraction,
    size: int,
    patience: int,
    effort: Effort,
) -> Iterator[Nodes]:
    """Each group is sorted. Some may be overlooked, so its end proves nothing.

    Args:
        order: All nodes. The group whose last member comes earliest in it is taken first.
        patience: It gives up after so many steps without a find.
    """
    if size > lib.IQM_MOST_MEMBERS:
        return
    node_count = len(order)
    degrees = np.bincount(edges.ravel(), minlength=node_count)
    places = np.empty_like(order)
    places[order] = np.arange(node_count)
    arrays = {
        "first": ffi.from_buffer("int64_t[]", np.cumsum(degrees[order]) - degrees[order]),
        "length": ffi.new("int32_t[]", node_count),
        "next": ffi.new("int32_t[]", edges.size),
        "partners": ffi.new("int32_t[]", node_count),
        "closed": ffi.new("uint8_t[]", node_count),
        "set_aside": ffi.new("int32_t[]", node_count),
        "bits": ffi.new("uint64_t[]", edges.size) if layering else ffi.NULL,
    }
    state = ffi.new("iqm_packing *", arrays)
    state.size, state.needed, state.node_count = size, partners_needed(gamma, size), node_count
    state.quorum = layering.at_least if layering else 1
    state.patience = patience
    bits = ffi.from_buffer("uint64_t[]", layering.bits) if layering else ffi.NULL
    lib.iqm_add_edges(state, len(edges), ffi.from_buffer("int32_t[]", places.take(edges)), bits)
    members = np.empty(node_count, np.int32)
    while state.root < node_count and not effort.stopped:
        count = lib.iqm_pack(state, _WORK_BETWEEN_LOOKS, ffi.from_buffer("int32_t[]", members))
        for group in np.sort(order[members[: count * size]].reshape(count, size)):
            if effort.stopped:
                return
            yield group
