"""Tunes thread switching and garbage collection, so that workers neither stall nor crash Qt."""

import gc
import sys

from PySide6.QtCore import QObject, QTimer

_COLLECT_MS = 500


def favour_this_thread(owner: QObject) -> None:
    # Painting releases the GIL many times a frame, and each time waits this long to get it back.
    sys.setswitchinterval(0.0001)
    # Left to itself, the garbage collector runs in whichever thread is allocating, and a Qt object
    # that is destroyed on a worker can crash the program. So it runs only from this timer.
    gc.freeze()
    gc.disable()
    timer = QTimer(owner, interval=_COLLECT_MS)
    timer.timeout.connect(_collect)
    timer.start()


def _collect() -> None:
    counts = zip(gc.get_count(), gc.get_threshold(), strict=True)
    gc.collect(max((age for age, (count, most) in enumerate(counts) if count > most), default=0))
