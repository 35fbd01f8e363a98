"""The search in view, finished or not, and where in it the views stand."""

from dataclasses import dataclass
from typing import NamedTuple, cast

from PySide6.QtCore import QObject, Signal

from iterqc._analysis.find import FindQuestion
from iterqc._model.result import Result
from iterqc._model.trace import SearchState, Trace
from iterqc._replay.inside.roles import BranchSight
from iterqc._study.focus import Focus
from iterqc._study.study import Answer
from iterqc.gui.work import Attempt


@dataclass(frozen=True)
class Run:
    """The search in view. While it runs it has `progress`, and afterwards `answer`."""

    question: FindQuestion
    answer: Answer[Result] | None = None
    progress: SearchState | None = None


class Cursor(NamedTuple):
    step: int
    fraction: float = 1.0
    """How much of the move from the step before has been made."""


class Playhead(QObject):
    moved = Signal()
    branch_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.run: Run | None = None
        self.trace: Trace | None = None
        self.sight: BranchSight | None = None
        """The branch that is stepped into. The views show it in place of the cursor's step."""
        self._cursor: Cursor | None = None

    @property
    def following(self) -> bool:
        """Whether the cursor sticks to the newest step."""
        return self._cursor is None

    @property
    def cursor(self) -> Cursor:
        return self._cursor or Cursor(len(self.trace.steps) - 1 if self.trace else 0)

    def set_cursor(self, step: int, fraction: float = 1.0) -> None:
        if self.trace is not None:
            cursor = Cursor(min(max(step, 0), len(self.trace.steps) - 1), min(max(fraction, 0), 1))
            if cursor != self._cursor:
                self._cursor = cursor
                self.moved.emit()

    def follow(self) -> None:
        if self._cursor is not None:
            self._cursor = None
            self.moved.emit()

    def show_branch(self, sight: BranchSight | None) -> None:
        if sight is not self.sight:
            self.sight = sight
            self.branch_changed.emit()

    def update(self, focus: Focus, live: Attempt | None) -> bool:
        """Whether the run has changed. The session announces that, once all else is in step."""
        before, run = self.run, _run_in_view(focus, live)
        if run and before and (run.question, run.answer) == (before.question, before.answer):
            if run.progress is before.progress:
                return False
        elif run is before:
            return False
        told = run and (run.answer.value if run.answer else run.progress)
        trace = told.trace if told else None
        self.run, self.trace = run, trace if trace and trace.steps else None
        if not (
            self.trace and run and before and not before.answer and before.question == run.question
        ) or (self._cursor and self._cursor.step >= len(self.trace.steps)):
            self._cursor = None
        return True


def _run_in_view(focus: Focus, live: Attempt | None) -> Run | None:
    """A search under way is in view, unless the settings have moved on to another answer."""
    if focus.shown is not None:
        return None
    asked, answer = focus.question(FindQuestion), focus.answer(FindQuestion)
    here = live and live.question.scope == focus.settings.scope
    if live and here and (live.question == asked or not answer or answer.question != asked):
        return Run(cast(FindQuestion, live.question), None, live.so_far)
    return Run(cast(FindQuestion, answer.question), answer) if answer else None
