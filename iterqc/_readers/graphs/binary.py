"""The `.bin` files of the paper's own program: 4, n, 2m, n degrees, then all neighbours."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from iterqc._model.errors import InputError
from iterqc._model.progress import Progress
from iterqc._native.reader import ffi, lib
from iterqc._readers.builder import Builder
from iterqc._readers.reading import Reading
from iterqc._readers.scanner import Codes, pointer
from iterqc._readers.stream import Stream

_WORD = np.dtype("<u4")
_SLICE = 1 << 17


def claims(stream: Stream) -> bool:
    return stream.start(4) == (4).to_bytes(4, "little")


def read(stream: Stream, reading: Reading, progress: Progress) -> None:
    start = stream.start(12)
    if len(start) < 12 or not claims(stream):
        raise InputError("It is cut off, or is not a binary graph.")
    _, count, entries = np.frombuffer(start, _WORD).tolist()
    builder = reading.builder
    reading.title, builder.unit = "Binary adjacency lists", "listed neighbours"
    builder.numbered_nodes(count, first=0)
    expected = 4 * (3 + count + entries)
    data = bytearray()
    for chunk in stream.chunks(progress):
        data += chunk
        if len(data) > expected:
            break
    if len(data) != expected:
        raise InputError(f"It is cut off or damaged: its header promises {expected:,} bytes.")
    degrees, neighbours = np.split(np.frombuffer(data, _WORD)[3:], [count])
    if degrees.sum(dtype=np.int64) != entries or neighbours.max(initial=0) >= max(count, 1):
        raise InputError("It is damaged: its lists of neighbours do not fit its header.")
    progress.tick()
    _add_lists(np.cumsum(degrees, out=degrees), neighbours.view(np.int32), builder)


def _add_lists(ends: NDArray[np.uint32], neighbours: Codes, builder: Builder) -> None:
    """An edge is in two lists. Once the second entry is known to be there, it is only counted."""
    cursors = np.zeros(len(ends), np.uint32)
    cursors[1:] = ends[:-1]
    lists = pointer(neighbours), len(neighbours), ffi.from_buffer("uint32_t[]", cursors)
    mirrored, rising = True, 0
    for lower, higher in _pairs(ends, neighbours, np.less):
        builder.edges(lower, higher, None)
        mirrored = mirrored and lib.iqr_find_mirrors(
            pointer(lower), pointer(higher), len(lower), *lists
        )
        rising += len(lower)
    if mirrored and 2 * rising == len(neighbours) and (cursors <= ends).all():
        builder.repeats += rising
        return
    for owners, others in _pairs(ends, neighbours, np.greater_equal):
        builder.edges(owners, others, None)


def _pairs(
    ends: NDArray[np.uint32], neighbours: Codes, wanted: np.ufunc
) -> Iterator[tuple[Codes, Codes]]:
    for start in range(0, len(neighbours), _SLICE):
        others = neighbours[start : start + _SLICE]
        owners = _owners(ends, start, start + len(others))
        kept = np.flatnonzero(wanted(owners, others))
        yield owners.take(kept), others.take(kept)


def _owners(ends: NDArray[np.uint32], start: int, stop: int) -> Codes:
    """Whose each of a stretch of neighbours is, given where each node's list ends."""
    first, last = ends.searchsorted(np.array([start, stop - 1], ends.dtype), "right").tolist()
    lengths = np.diff(np.concatenate([[start], ends[first:last], [stop]]))
    return np.repeat(np.arange(first, last + 1, dtype=np.int32), lengths)
