"""Waiting with the window alive, for the self-test and scripts that drive it."""

import time
from collections.abc import Callable

from PySide6.QtCore import QCoreApplication

from iterqc.gui import tasks


def wait_until(condition: Callable[[], object], seconds: float = 60) -> None:
    deadline = time.monotonic() + seconds
    QCoreApplication.processEvents()
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"The window was still waiting after {seconds:g} s.")
        time.sleep(0.002)
        QCoreApplication.processEvents()


def wait_idle(seconds: float = 60) -> None:
    """Wait for all background work, and for any that its results set off."""

    def at_rest() -> bool:
        # What is asked by itself begins one turn of the event loop later.
        before = tasks.idle()
        QCoreApplication.processEvents()
        return before and tasks.idle()

    wait_until(at_rest, seconds)
