"""How much of an iteration is done, and how long the rest may take.

A few roots take most of the work, so their number says little. But the iteration before had
nearly the same roots, and each grows by about the same factor. That factor is measured on the
roots begun so far. Without such a pattern there is a rough share, but no time.
"""

import numpy as np
from numpy.typing import NDArray

from iterqc._model.ledger import SCREENED, Ledger
from iterqc._model.subproblems import RootState

_MOST_DONE = 0.99
_NEW_ROOT = 100
"""Work that every root is taken to have had before, so that none has had nothing."""
_STILL_OPEN = 1.3
"""A root that is being searched will need at least this many times its work so far."""
_MOST_GROWTH = 8
"""An iteration that differs more than this from the one before does not follow its pattern."""
_LEAST_DONE, _LEAST_SECONDS = 0.1, 0.2
"""Before both, a time is worth nothing."""
_SPREAD, _TAIL = 1.7, 0.1
"""The range is this factor either way, and wider at each end by this share of the time spent."""


class Forecast:
    """For one iteration, which began at `began` seconds. `before` is the last one that searched.

    Attributes:
        done: It never falls.
    """

    def __init__(self, began: float = 0, before: Ledger | None = None) -> None:
        self.done = 0.0
        self.seconds_left: tuple[float, float] | None = None
        self._began = began
        unfinished = (RootState.WAITING, RootState.SEARCHING)
        whole = before is not None and not np.isin(before.states, unfinished).any()
        self._pattern = before.work if before is not None and whole else np.zeros(0, np.int64)
        self._seen = (0, 0)
        self._measured = self._total = 0.0
        self._trusted = self._withdrawn = False

    def learn(self, ledger: Ledger, seconds: float) -> None:
        """Work is known only when a round of jobs has ended."""
        if self._seen == (len(ledger.turns), len(ledger.stretches)):
            return
        self._seen = len(ledger.turns), len(ledger.stretches)
        begun = ledger.fates >= SCREENED
        begun[ledger.turns["root"]] = True
        if (spent := int(ledger.work.sum(where=begun))) > 0:
            left, self._trusted = self._work_left(ledger, np.flatnonzero(begun))
            self._measured = seconds - self._began
            self._total = self._measured * (1 + left / spent)

    def advance(self, seconds: float) -> None:
        """Counts down from what was last learnt."""
        if self._total <= 0:
            return
        spent, left = seconds - self._began, self._total - self._measured
        # A round that takes longer than expected must not pass for progress.
        share = min(spent, self._measured + left / 2) / self._total
        self.done = max(self.done, min(share, _MOST_DONE))
        self.seconds_left = None
        if self._trusted and self._measured >= max(_LEAST_DONE * self._total, _LEAST_SECONDS):
            since = spent - self._measured
            least, most = left / _SPREAD - since, left * _SPREAD - since
            self.seconds_left = max(least - _TAIL * spent, 0), max(most, 0) + _TAIL * spent

    def _work_left(self, ledger: Ledger, begun: NDArray[np.intp]) -> tuple[float, bool]:
        """And whether the pattern holds."""
        count, work = len(ledger.roots), ledger.work[begun]
        is_open = ledger.states[begun] == RootState.SEARCHING
        known = self._pattern[:count]
        pattern = np.full(count, float(_NEW_ROOT))
        pattern[: len(known)] += known
        growth = work.sum() / pattern[begun].sum()
        expected = np.where(is_open, np.maximum(growth * pattern[begun], _STILL_OPEN * work), work)
        in_open_roots = float(expected.sum() - work.sum())
        if len(known) and growth <= _MOST_GROWTH:
            waiting = pattern.sum() - pattern[begun].sum()
            left = in_open_roots + float(waiting * expected.sum() / pattern[begun].sum())
            runaway = _has_runaway(work, pattern[begun], is_open)
            # A range that had to be withdrawn is not offered again.
            self._withdrawn |= runaway and self.seconds_left is not None
            return left, not (runaway or self._withdrawn)
        # Neighbours in the peel order are alike, so the latest roots are the best guide left.
        latest = expected[-(len(begun) // 4 + 1) :]
        return in_open_roots + float(latest.mean()) * (count - len(begun)), False


def _has_runaway(
    work: NDArray[np.int64], pattern: NDArray[np.float64], is_open: NDArray[np.bool_]
) -> bool:
    """Whether most work is in open roots that have grown more than the closed ones did.

    Nothing then tells how much further they will grow.
    """
    usual = work[~is_open].sum() / max(pattern[~is_open].sum(), 1)
    return bool(2 * work[is_open & (work > usual * pattern)].sum() > work.sum())
