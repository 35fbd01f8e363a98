"""The settings as they were, for Undo and Redo."""

from collections.abc import Hashable
from typing import Any, NamedTuple

from iterqc._study.focus import Settings
from iterqc._study.study import Answer


class Moment(NamedTuple):
    settings: Settings
    deleted: Answer[Any] | None = None
    """The answer whose deletion led here."""


class Timeline:
    def __init__(self, settings: Settings) -> None:
        self._moments = [Moment(settings)]
        self._gesture: Hashable = None
        self.place = 0

    def record(self, moment: Moment, gesture: Hashable = None) -> None:
        """Changes in a row with the same `gesture`, such as one drag, are undone as one."""
        continued = gesture is not None and gesture == self._gesture
        self._moments[self.place + (not continued) :] = [moment]
        if continued and self._moments[-2].settings == moment.settings:
            self._moments.pop()
            gesture = None
        self.place, self._gesture = len(self._moments) - 1, gesture

    @property
    def typing(self) -> bool:
        return self._gesture == "typing"

    def end_gesture(self) -> None:
        self._gesture = None

    def at(self, steps: int) -> Moment | None:
        """So many steps from now."""
        place = self.place + steps
        return self._moments[place] if 0 <= place < len(self._moments) else None
