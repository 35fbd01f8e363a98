"""Pauses a running search, by hand or at a breakpoint."""

from array import array
from threading import Event


class Pacer:
    """Handed to a search in `Effort.pacer`. Any thread may use it, at any time.

    A search that halts sends a `SearchState` whose `paused` says why, and waits for `resume` or
    for Stop. The time in between counts toward no limit and no timing.

    Attributes:
        at_iteration: Halt when an iteration has chosen its question, before it searches.
        at_better_group: Halt right after the step that brings a larger group.
        at_node: Halt right after a step that rules this node out: for good, or for one iteration,
            though not for iteration after iteration that does so by the same rule.
        node_name: What to call that node.
        cell: Whether each of these three is set, for C code to poll.
    """

    at_iteration: bool = False
    at_better_group: bool = False
    at_node: int | None = None
    node_name: str = "the chosen node"

    def __init__(self) -> None:
        self.cell = array("i", [0, 0, 0])
        self._going = Event()
        self._going.set()

    def __setattr__(self, name: str, value: object) -> None:
        super().__setattr__(name, value)
        # A cell for each, so that two threads cannot undo each other's setting.
        if name in _BREAKPOINTS:
            armed = value is not None if name == "at_node" else bool(value)
            self.cell[_BREAKPOINTS.index(name)] = armed

    @property
    def paused(self) -> bool:
        """True from `pause` or a breakpoint until `resume`."""
        return not self._going.is_set()

    def pause(self) -> None:
        self._going.clear()

    def resume(self) -> None:
        self._going.set()

    def wait(self, seconds: float) -> bool:
        """Waits this long at most for `resume`, and says whether the search may go on."""
        return self._going.wait(seconds)


_BREAKPOINTS = ("at_iteration", "at_better_group", "at_node")
