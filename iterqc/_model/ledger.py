"""An iteration's subproblems as the core noted them: five bytes a root, and how to rerun one."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from iterqc._model.network import Nodes
from iterqc._model.subproblems import RootState, SubproblemMap

# As in the core's header, which explains the fields. Saved runs hold these bytes.
STRETCH = np.dtype([("first", "<i4"), ("target", "<i4"), ("core", "<i4")])
TURN = np.dtype(
    [(name, "<i4") for name in ("root", "round", "jobs", "target", "budget", "opened", "branches")]
    + [("found", "<i2"), ("cut", "<i2"), ("work", "<i8"), ("networks", "<u8")]
)
PARTS: dict[str, np.dtype[Any]] = {
    "fates": np.dtype("u1"),
    "screening": np.dtype("<u4"),
    "stretches": STRETCH,
    "turns": TURN,
}
WAITING, SEARCHED, SCREENED = range(3)


class Ledger(SubproblemMap):
    """A map whose arrays are worked out when they are first asked for.

    Attributes:
        fates: By root: WAITING, SEARCHED, or SCREENED plus the rule's place in `RULES`.
        screening: By root: the work before any turn.
    """

    fates: NDArray[np.uint8]
    screening: NDArray[np.uint32]
    stretches: NDArray[Any]
    turns: NDArray[Any]

    def __init__(self, peel_order: Nodes, **parts: NDArray[Any]) -> None:
        vars(self).update(parts, roots=peel_order[::-1][: len(parts["fates"])])

    @cached_property
    def states(self) -> NDArray[np.uint8]:
        by_fate = np.array([RootState.WAITING, RootState.SEARCHING, RootState.SCREENED], np.uint8)
        states: NDArray[np.uint8] = by_fate[np.minimum(self.fates, SCREENED)]
        begun = self.turns["root"]
        states[begun[self._by_root("opened")[begun] == 0]] = RootState.CLOSED
        states[begun[self.turns["found"] != 0]] = RootState.FOUND
        return states

    @cached_property
    def rules(self) -> NDArray[np.uint8]:
        return np.maximum(self.fates, SCREENED) - np.uint8(SCREENED)

    @cached_property
    def work(self) -> NDArray[np.int64]:
        return self._by_root("work") + self.screening

    @cached_property
    def branches(self) -> NDArray[np.int64]:
        return self._by_root("branches")

    def _by_root(self, field: str) -> NDArray[np.int64]:
        sums = np.zeros(len(self.fates), np.int64)
        np.add.at(sums, self.turns["root"], self.turns[field].astype(np.int64))
        return sums


NO_SUBPROBLEMS = Ledger(
    np.empty(0, np.int32), **{name: np.empty(0, kind) for name, kind in PARTS.items()}
)
"""Shared by the iterations, often thousands, that had nothing to search."""
