"""The `.bin` files of the paper's own program: 4, n, 2m, n degrees, then all neighbours."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from iterqc._model.errors import InputError
from iterqc._model.progress import Progress
from iterqc._readers.reading import Reading
from iterqc._readers.stream import Stream

_WORD = np.dtype("<u4")
_DAMAGED = "It is damaged: its lists of neighbours do not fit its header."


def claims(stream: Stream) -> bool:
    return stream.start(4) == (4).to_bytes(4, "little")


def read(stream: Stream, reading: Reading, progress: Progress) -> None:
    start = stream.start(12)
    if len(start) < 12 or not claims(stream):
        raise InputError("It is cut off, or is not a binary graph.")
    _, count, entries = np.frombuffer(start, _WORD).tolist()
    reading.title, reading.builder.unit = "Binary adjacency lists", "listed neighbours"
    reading.builder.numbered_nodes(count, first=0)
    degrees: list[NDArray[np.uint32]] = []
    ends, at = None, -3 - count
    # `at` counts from the first neighbour.
    for words in _words(stream, 4 * (3 + count + entries), progress):
        degrees.append(words[max(-count - at, 0) : max(-at, 0)])
        neighbours, first = words[max(-at, 0) :], max(at, 0)
        at += len(words)
        if at < 0:
            continue
        if ends is None:
            ends = np.concatenate(degrees)
            if ends.sum(dtype=np.int64) != entries:
                raise InputError(_DAMAGED)
            np.cumsum(ends, out=ends)
        degrees.clear()
        if len(neighbours):
            if neighbours.max() >= count:
                raise InputError(_DAMAGED)
            reading.builder.edges(_owners(ends, first, at), neighbours, None)


def _words(stream: Stream, expected: int, progress: Progress) -> Iterator[NDArray[np.uint32]]:
    size, rest = 0, b""
    for chunk in stream.chunks(progress):
        size += len(chunk)
        if size > expected:
            break
        data = rest + chunk
        rest = data[len(data) // 4 * 4 :]
        yield np.frombuffer(data, _WORD, len(data) // 4)
    if size != expected:
        raise InputError(f"It is cut off or damaged: its header promises {expected:,} bytes.")


def _owners(ends: NDArray[np.uint32], start: int, stop: int) -> NDArray[np.int32]:
    """Whose each of a stretch of neighbours is, given where each node's list ends."""
    first, last = ends.searchsorted(np.array([start, stop - 1], ends.dtype), "right").tolist()
    lengths = np.diff(np.concatenate([[start], ends[first:last], [stop]]))
    return np.repeat(np.arange(first, last + 1, dtype=np.int32), lengths)
