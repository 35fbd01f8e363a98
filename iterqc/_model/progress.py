"""The one way in which slow work says how far it is, and hears that it should stop."""

from array import array
from collections.abc import Callable
from dataclasses import dataclass
from threading import Event
from typing import Any

from iterqc._model.errors import Cancelled


class StopFlag(Event):
    """An Event that C code can poll too, in `cell`."""

    def __init__(self) -> None:
        super().__init__()
        self.cell = array("i", [0])

    def set(self) -> None:
        self.cell[0] = 1
        super().set()


@dataclass(frozen=True)
class Progress:
    """Handed to slow work by its caller.

    Work that has no partial answer calls `tick` or `report`, which raise `Cancelled` after Stop.
    Work that has one calls `tell`, asks `stopped`, and returns what it has so far.
    """

    on_progress: Callable[[float], None] | None = None
    stop: Event | None = None
    on_partial: Callable[[Any], None] | None = None

    @property
    def stopped(self) -> bool:
        return self.stop is not None and self.stop.is_set()

    def tell(self, share: float) -> None:
        """Say what share is done, from 0 to 1."""
        if self.on_progress is not None:
            self.on_progress(share)

    def so_far(self, unfinished: object) -> None:
        """Hand over the answer as it stands, for a live display."""
        if self.on_partial is not None:
            self.on_partial(unfinished)

    def tick(self) -> None:
        if self.stopped:
            raise Cancelled

    def report(self, share: float) -> None:
        self.tick()
        self.tell(share)

    def within(self, start: float, end: float) -> "Progress":
        """For a step that takes the total from one share to another."""
        return Progress(lambda share: self.tell(start + share * (end - start)), self.stop)

    def silent(self) -> "Progress":
        """Keeps Stop but reports nothing, for work that is not part of the total."""
        return Progress(stop=self.stop)
