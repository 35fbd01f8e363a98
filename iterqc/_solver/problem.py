"""What can be asked of the core, and how much it may spend."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from threading import Event

from iterqc._model.pacer import Pacer
from iterqc._model.trace import SearchState


@dataclass(frozen=True)
class Problem:
    """Nodes are positions in `Network.ids`."""

    gamma: Fraction
    algorithm: str = "fast"
    include: tuple[int, ...] = ()
    """Every group must hold these."""
    at_least: int = 0
    """Smaller groups are of no interest. If that leaves none, the answer is empty and proven."""
    at_most: int | None = None
    """A bound that the caller has already proven. It is trusted."""
    known: tuple[int, ...] = ()
    """A group to start from. It is checked, and ignored if it does not qualify."""


@dataclass(frozen=True)
class Effort:
    threads: int | None = None
    """None takes every processor."""
    time_limit: float | None = None
    work_limit: int | None = None
    """Like a time limit, but the same on every machine: roughly microseconds of one thread."""
    stop: Event | None = None
    on_progress: Callable[[SearchState], None] | None = None
    """Called on the solving thread."""
    kernel: str | None = None
    """A popcount kernel by name, for tests. None takes the fastest."""
    rules_off: frozenset[str] = frozenset()
    """Pruning rules to do without, for tests and for checking a proof a second way."""
    slice: int = 0
    """Work after which the core splits a task. Tests make it tiny, to share out small graphs."""
    pacer: Pacer | None = None

    @property
    def stopped(self) -> bool:
        return self.stop is not None and self.stop.is_set()
