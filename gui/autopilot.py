"""Asks by itself what is quick: the group for new settings, and whether it is the only one."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, QTimer

from iterqc._analysis.find import FindQuestion
from iterqc._analysis.limits import Limits
from iterqc._analysis.question import Analysis
from iterqc._analysis.ties import TiesQuestion
from iterqc._model.errors import InputError
from iterqc._model.result import Result
from iterqc._study.focus import Focus
from iterqc._study.study import Answer
from iterqc.gui.session import Change, Session
from iterqc.gui.tasks import Job, Task
from iterqc.gui.widgets.menus import Menus, always
from iterqc.gui.work import EAGER, QUICK_SECONDS

LIVE_SECONDS = 0.1
"""After a search that took less, the group follows a drag."""


class Autopilot(QObject):
    """It judges by the last search, so the first Find of a network is always the user's."""

    def __init__(self, session: Session, menus: Menus) -> None:
        super().__init__(session)
        self._session = session
        self._seconds = float("inf")
        self._waiting: Change | None = None
        self._asked: dict[str, object] = {}
        self._preview = Task(self)
        self._preview.failed.connect(self._next)
        session.source_changed.connect(self._forget)
        session.run_changed.connect(self._note_time)
        session.answers_changed.connect(self._look_soon)
        entry = menus.add("Run", "Run what is &quick by itself", self._toggle, "find", when=always)
        entry.setCheckable(True)
        entry.setChecked(session.work.eager)

    @property
    def live(self) -> bool:
        session = self._session
        busy = (attempt := session.work.on(FindQuestion)) and not attempt.automatic
        return session.work.eager and self._seconds < LIVE_SECONDS and not busy

    def drag(self, change: Change) -> None:
        """Show these settings together with their group, as soon as it is found.

        One search runs at a time, and the values that pass meanwhile are skipped.
        """
        self._waiting = change
        if not self._preview.busy:
            self._next()

    def rest(self, change: Change, then: Callable[[], object] = lambda: None) -> None:
        self._waiting = None
        self._preview.cancel()
        self._session.come_to_rest(change(self._session.settings), then)

    def _next(self) -> None:
        change, self._waiting, session = self._waiting, None, self._session
        if change is None or not self.live:
            return
        study, wanted = session.study, change(session.settings)

        def work(job: Job) -> Answer[Result] | None:
            question = Focus(study, wanted).pose(FindQuestion)
            if (known := study.answer(question)) and known.complete:
                return None
            return study.work_out(question, Limits(QUICK_SECONDS), job.progress.silent())

        def land(answer: Answer[Result] | None) -> None:
            settings = replace(wanted, look=session.settings.look)
            if answer is not None and not answer.complete:
                self._seconds, answer = float("inf"), None
            session.pass_through(settings, answer)
            self._next()

        self._preview.start(work, land)

    def _forget(self) -> None:
        self._preview.cancel()
        self._seconds, self._waiting, self._asked = float("inf"), None, {}
        self._note_time()

    def _note_time(self) -> None:
        if (run := self._session.run) and run.answer:
            self._seconds = run.answer.value.seconds if run.answer.complete else float("inf")

    def _look_soon(self) -> None:
        # Not at once: whoever has changed the settings may be about to ask, or to show a group.
        QTimer.singleShot(0, self, self._look)

    def _look(self) -> None:
        session = self._session
        busy = session.passing is not None or session.cutting.busy
        if busy or session.focus.shown or not session.work.eager:
            return
        quick = self._seconds < QUICK_SECONDS
        if not session.timeline.typing and self._is_due(FindQuestion) and quick:
            session.find(if_quick=True)
        elif session.subject and session.subject.group.proven and self._is_due(TiesQuestion):
            session.ask(session.question(TiesQuestion), Limits(), if_quick=True)

    def _is_due(self, analysis: Analysis) -> bool:
        """Only once for each question, or it would start again right after Stop or Delete."""
        session = self._session
        try:
            question = session.question(analysis)
        except InputError:
            return False
        before, self._asked[analysis.name] = self._asked.get(analysis.name), question
        attempt = session.work.on(analysis)
        taken = attempt and (not attempt.automatic or attempt.question == question)
        return not (question == before or taken or session.study.answer(question))

    def _toggle(self) -> None:
        self._session.work.eager = not self._session.work.eager
        EAGER.set(self._session.work.eager)
