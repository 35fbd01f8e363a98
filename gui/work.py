"""The questions that are being worked on. Each runs to its end, whatever the settings do."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from iterqc._analysis.find import FindQuestion
from iterqc._analysis.limits import Limits
from iterqc._analysis.question import Analysis, Question, Scope
from iterqc._model.pacer import Pacer
from iterqc._model.progress import Progress
from iterqc._study.study import Answer, Study
from iterqc.gui.system.preferences import Preference
from iterqc.gui.tasks import Job, Task

EAGER = Preference("run.quick_by_itself", True)
QUICK_SECONDS = 1.0
"""What takes less runs by itself."""


@dataclass(frozen=True)
class Breakpoints:
    at_iteration: bool = False
    at_better_group: bool = False
    at_node: int | None = None
    node_name: str = ""
    scope: Scope | None = None
    """The one in which `at_node` is a position."""


@dataclass(eq=False)
class Attempt:
    question: Question[Any]
    task: Task
    automatic: bool
    """Whether a page asked by itself. Nobody is waiting for it then, so it may be dropped."""
    share: float | None = None
    so_far: Any = None
    stopped: bool = False
    pacer: Pacer | None = None
    """Pauses a Find that somebody asked for."""
    breaking: bool = False

    def brake_at(self, points: Breakpoints) -> None:
        if self.pacer and self.breaking:
            self.pacer.at_iteration = points.at_iteration
            self.pacer.at_better_group = points.at_better_group
            self.pacer.node_name = points.node_name
            self.pacer.at_node = points.at_node if points.scope == self.question.scope else None


class Work(QObject):
    changed = Signal()
    """An attempt has begun or ended."""
    progressed = Signal()
    landed = Signal(object, bool)
    """With the answer, and whether it was asked for automatically."""
    failed = Signal(object, str)
    """With the question."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.attempts: list[Attempt] = []
        self.eager = EAGER.get()
        self.breakpoints = Breakpoints()

    def on(self, analysis: Analysis) -> Attempt | None:
        """The latest attempt at it."""
        return next((a for a in reversed(self.attempts) if type(a.question) is analysis), None)

    def start(
        self,
        study: Study,
        question: Question[Any],
        limits: Limits,
        *,
        automatic: bool = False,
        if_quick: bool = False,
        breaking: bool = True,
        then: Callable[[], object] | None = None,
    ) -> None:
        """An earlier attempt at the same analysis is stopped, and what it has found is kept.

        `then` is called once the answer has landed, unless it was stopped. With `if_quick` it is
        automatic, and is dropped without a trace if it takes longer than `QUICK_SECONDS`.
        `breaking` is whether the breakpoints hold for it. They never do if it is automatic.
        """
        automatic |= if_quick
        for earlier in [a for a in self.attempts if type(a.question) is type(question)]:
            if earlier.automatic:
                self._drop(earlier)
            elif not automatic:
                self.stop(earlier)
        attempt = Attempt(question, Task(self), automatic, breaking=breaking)
        if isinstance(question, FindQuestion) and not automatic:
            attempt.pacer = Pacer()
            attempt.brake_at(self.breakpoints)
            limits = replace(limits, pacer=attempt.pacer)

        def work(job: Job) -> Answer[Any]:
            latest: dict[str, Any] = {}

            def report(**news: Any) -> None:
                latest.update(news)
                job.report(dict(latest))

            progress = Progress(lambda x: report(share=x), job.stop, lambda x: report(so_far=x))
            return study.work_out(question, limits, progress)

        def advance(latest: dict[str, Any]) -> None:
            attempt.share, attempt.so_far = latest.get("share"), latest.get("so_far")
            self.progressed.emit()

        def end(answer: Answer[Any] | None = None, failure: str = "") -> None:
            self._drop(attempt)
            if answer is not None:
                self.landed.emit(answer, automatic)
            self.changed.emit()
            if failure:
                self.failed.emit(question, failure)
            if answer is not None and then is not None and not attempt.stopped:
                then()

        def give_up() -> None:
            if attempt in self.attempts:
                end()

        if if_quick:
            QTimer.singleShot(round(QUICK_SECONDS * 1000), attempt.task, give_up)
        attempt.task.failed.connect(lambda message: end(failure=message))
        attempt.task.gave_up.connect(end)
        self.attempts.append(attempt)
        attempt.task.start(work, end, advance)
        self.changed.emit()

    def set_breakpoints(self, points: Breakpoints) -> None:
        """For the search under way too."""
        self.breakpoints = points
        for attempt in self.attempts:
            attempt.brake_at(points)

    def stop(self, *attempts: Attempt) -> None:
        """These, or else all. What they have found so far still lands."""
        for attempt in attempts or self.attempts:
            attempt.stopped = True
            attempt.task.stop()

    def abandon(self, which: Callable[[Attempt], bool] = lambda _: True) -> None:
        for attempt in list(filter(which, self.attempts)):
            self._drop(attempt)

    def _drop(self, attempt: Attempt) -> None:
        self.attempts.remove(attempt)
        attempt.task.cancel()
        attempt.task.deleteLater()
