"""Ids that are whole numbers, and stand for themselves until all rows are read.

Looking each up as it comes takes a table of all their texts, which for tens of millions is
gigabytes. Instead the number n gets the code `OWN` + n, and a bit for each tells which occur.
"""

import re
from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import NDArray

from iterqc._model.ids import IntegerIds
from iterqc._model.progress import Progress
from iterqc._model.simplify import Batch
from iterqc._native.reader import ffi, lib
from iterqc._readers.scanner import pointer

OWN = int(lib.IQR_OWN)

_NUMBER = re.compile(r"0|[1-9][0-9]{0,9}")
_WORDS = 1 << 14


def limit_for(file_bytes: int) -> int:
    """Below which numbers are taken so. Their marks then need no more memory than the file has."""
    return min(4 * file_bytes, 2**31 - 1 - OWN)


def code(name: str, below: int) -> int:
    """What the scanner gives a cell with this text, or 0 if it is no such number."""
    return OWN + int(name) if _NUMBER.fullmatch(name) and int(name) < below else 0


def settle(
    others: Sequence[Hashable], batches: list[Batch], progress: Progress
) -> tuple[Sequence[Hashable], bool]:
    """Turns the codes in the rows into nodes, after any `others` that the rows refer to.

    Returns all ids, and whether each is known to be in a row.
    """
    ends = [end for batch in batches for end in batch[:2] if len(end)]
    highest = max((int(end.max()) for end in ends), default=0) - OWN
    if highest < 0:
        return others, False
    table = np.zeros((highest // 32 + 1, 2), np.uint32)
    bits, marks, mixed = table[:, 0], ffi.from_buffer("iqr_marks[]", table), False
    for end in ends:
        progress.tick()
        mixed |= not lib.iqr_mark_own(pointer(end), len(end), marks)
    counts = np.bitwise_count(bits)
    table[:, 1] = np.cumsum(counts, dtype=np.uint32) - counts + len(others) * mixed
    numbers = _marked(bits, int(counts.sum()), highest, progress)
    for end in ends:
        progress.tick()
        if isinstance(numbers, range) and not mixed:
            end -= OWN + numbers.start
        else:
            lib.iqr_number_own(pointer(end), len(end), marks)
    own = IntegerIds(numbers, as_text=True)
    if not mixed:
        return own, True
    if isinstance(others, IntegerIds):
        return IntegerIds(np.concatenate([others.values, own.values]), as_text=True), False
    return [*others, *own], False


def _marked(
    bits: NDArray[np.uint32], count: int, highest: int, progress: Progress
) -> range | NDArray[np.int32]:
    word = int(np.argmax(bits != 0))
    lowest = 32 * word + (int(bits[word]) & -int(bits[word])).bit_length() - 1
    if highest + 1 - lowest == count:
        return range(lowest, highest + 1)
    numbers, done = np.empty(count, np.int32), 0
    for start in range(word, len(bits), _WORDS):
        progress.tick()
        words = bits[start : start + _WORDS].astype("<u4")
        flags = np.unpackbits(words.view(np.uint8), bitorder="little")
        found = np.flatnonzero(flags.view(np.bool_)) + 32 * start
        numbers[done : done + len(found)] = found
        done += len(found)
    return numbers
