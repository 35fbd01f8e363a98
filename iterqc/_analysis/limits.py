"""Checks the numbers that callers give, and decides what one question may cost."""

import math
from concurrent.futures import Executor
from dataclasses import dataclass
from decimal import Decimal
from numbers import Integral, Real

from iterqc._model.errors import InputError
from iterqc._model.pacer import Pacer
from iterqc._model.progress import Progress
from iterqc._solver.problem import Effort

SECOND = 1_000_000
"""The work that one thread does in about a second."""


def whole_number(value: object, what: str, least: int, most: int | None = None) -> int:
    if not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{what} must be a whole number of {least} or more, not {value}.")
    if most is not None and int(value) > most:
        raise InputError(f"{what} must be at most {most:,}, not {value}.")
    return int(value)


@dataclass(frozen=True)
class Limits:
    """How hard to try. They decide whether an answer is complete, and are no part of a question."""

    time_limit: float | None = None
    threads: int | None = None
    executor: Executor | str | None = None
    pacer: Pacer | None = None

    def __post_init__(self) -> None:
        if self.threads is not None:
            whole_number(self.threads, "The number of threads", 1)
        seconds = self.time_limit
        if seconds is not None and not (
            isinstance(seconds, Real | Decimal) and float(seconds) >= 0
        ):
            raise InputError(f"The time limit must be 0 or more seconds, not {seconds}.")

    def effort(self, work: int | None, progress: Progress) -> Effort:
        """A limit on work, which gives the same answer on every run, unless a clock is set."""
        if self.time_limit is None:
            return Effort(self.threads, work_limit=work, stop=progress.stop, pacer=self.pacer)
        seconds = None if math.isinf(self.time_limit) else float(self.time_limit)
        return Effort(self.threads, seconds, stop=progress.stop, pacer=self.pacer)
