"""Rewires a graph at random, keeping every node's degree."""

import hashlib
from threading import Event

import numpy as np

from iterqc._model.network import Nodes
from iterqc._model.progress import Progress
from iterqc._native.shuffle import ffi, lib

_TRIES_PER_EDGE = 10
_SLOTS_PER_EDGE = 8
_STEPS_BETWEEN_LOOKS = 100_000


def shuffled(edges: Nodes, seed: int, number: int, stop: Event | None = None) -> Nodes:
    """The shuffle with this number in the seed's series. It is the same on every machine."""
    rewired = np.array(edges, np.int32, order="C")
    links = np.empty(len(edges), np.uint32)
    slots = np.zeros(min(1 + _SLOTS_PER_EDGE * len(edges), 2**32 - 1), np.uint32)
    state = ffi.new("iqs_shuffle *")
    state.edges, state.edge_count = ffi.from_buffer("int32_t[]", rewired), len(edges)
    state.links = ffi.from_buffer("uint32_t[]", links)
    state.slots, state.slot_count = ffi.from_buffer("uint32_t[]", slots), len(slots)
    state.random = int.from_bytes(hashlib.sha256(f"{seed} {number}".encode()).digest()[:8])
    steps = (1 + _TRIES_PER_EDGE) * len(edges)
    for done in range(0, steps, _STEPS_BETWEEN_LOOKS):
        Progress(stop=stop).tick()
        if lib.iqs_advance(state, min(_STEPS_BETWEEN_LOOKS, steps - done)) != lib.IQS_OK:
            raise ValueError("edges must be pairs with u < v, without repeats")
    return rewired
