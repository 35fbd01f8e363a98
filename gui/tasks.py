"""The one wrapper around all background work."""

import sys
from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QThread, Signal, Slot

from iterqc._model.errors import Cancelled, InputError
from iterqc._model.network import Network
from iterqc._model.progress import Progress, StopFlag
from iterqc.gui.widgets.task_bar import Bar

T = TypeVar("T")

_PAINTING_SECONDS, _QUICKLY_PAINTED = 0.1, 10_000

# Qt aborts the process if a running QThread is destroyed, so they outlive their tasks here.
_jobs: set["Job"] = set()


class Job(QThread):
    """One piece of work in its thread. The work uses only `stop` and `report`."""

    reported = Signal()

    def __init__(self, work: Callable[["Job"], Any]) -> None:
        super().__init__()
        self.stop = StopFlag()
        self._work = work
        self._latest: Any = None
        self._unread = False
        self._value: Any = None
        self._error: BaseException | None = None
        self.finished.connect(self._land, Qt.ConnectionType.QueuedConnection)
        self.reported.connect(self._relay, Qt.ConnectionType.QueuedConnection)
        self._task: Task | None = None

    @property
    def progress(self) -> Progress:
        """`stop` and `report`, as the library takes them."""
        return Progress(self.report, self.stop)

    def report(self, progress: Any) -> None:
        """Tell the window how far the work is. If it falls behind, it sees only the newest."""
        self._latest = progress
        if not self._unread:
            self._unread = True
            self.reported.emit()

    def run(self) -> None:
        try:
            self._value = self._work(self)
        except BaseException as error:
            self._error = error

    @Slot()
    def _relay(self) -> None:
        self._unread = False
        if self._task is not None:
            self._task._relay(self._latest)

    @Slot()
    def _land(self) -> None:
        self.wait()
        _jobs.discard(self)
        task, value, error = self._task, self._value, self._error
        self._task = self._value = self._error = self._latest = None
        if task is not None:
            task._land(value, error)


class Task(QObject):
    """Runs one job at a time: a newer one cancels the older, whose result never lands."""

    busy_changed = Signal(bool)
    progressed = Signal(object)
    failed = Signal(str)
    """Bad input or a lack of resources, as a sentence. Other errors go to `sys.excepthook`."""
    gave_up = Signal()
    """It ended with neither a value nor a sentence: by Stop, or by one of those other errors."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._job: Job | None = None
        self._on_done: Callable[[Any], object] | None = None
        self._on_progress: Callable[[Any], object] | None = None

    @property
    def busy(self) -> bool:
        return self._job is not None

    def drive(self, bar: Bar) -> None:
        self.busy_changed.connect(bar.set_busy)
        self.progressed.connect(bar.set_share)

    def start(
        self,
        work: Callable[[Job], T],
        on_done: Callable[[T], object],
        on_progress: Callable[[Any], object] | None = None,
    ) -> None:
        """Run `work` in a thread, and the two callbacks on this one."""
        self._abandon()
        self._job = job = Job(work)
        self._on_done, self._on_progress = on_done, on_progress
        job._task = self
        _jobs.add(job)
        job.start()
        self.busy_changed.emit(True)

    def stop(self) -> None:
        """Ask the work to end early. What it then returns still lands."""
        if self._job is not None:
            self._job.stop.set()

    def cancel(self) -> None:
        """Ask the work to end, and drop whatever it returns."""
        if self._job is not None:
            self._abandon()
            self.busy_changed.emit(False)

    def _abandon(self) -> None:
        if self._job is not None:
            self._job.stop.set()
            self._job._task = None
        self._job = self._on_done = self._on_progress = None

    def _relay(self, progress: Any) -> None:
        if self._on_progress is not None:
            self._on_progress(progress)
        self.progressed.emit(progress)

    def _land(self, value: Any, error: BaseException | None) -> None:
        on_done = self._on_done
        self._job = self._on_done = self._on_progress = None
        self.busy_changed.emit(False)
        if error is None:
            assert on_done is not None
            on_done(value)
        elif isinstance(error, InputError):
            self.failed.emit(str(error))
        elif isinstance(error, MemoryError):
            self.failed.emit("This computer has too little free memory for that.")
        elif isinstance(error, OSError):
            where = f" (“{error.filename}”)" if error.filename else ""
            self.failed.emit(f"{error.strerror or error}{where}.")
        else:
            self.gave_up.emit()
            if not isinstance(error, Cancelled):
                sys.excepthook(type(error), error, error.__traceback__)


def after_painting(network: Network, work: Callable[[Job], T]) -> Callable[[Job], T]:
    """For what a new answer sets off: it lets the window draw that answer first, undisturbed."""

    def later(job: Job) -> T:
        if job.stop.wait(_PAINTING_SECONDS * (network.edge_count > _QUICKLY_PAINTED)):
            raise Cancelled
        return work(job)

    return later


def idle() -> bool:
    """Whether all work has ended and landed."""
    return not _jobs


def shut_down(owner: QObject) -> None:
    """Cancel every task below `owner`, and wait until the threads have ended."""
    for task in owner.findChildren(Task):
        task.cancel()
    for job in list(_jobs):
        if job.stop.is_set():
            job._land()
