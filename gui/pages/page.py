"""The page of any analysis: its settings, a button, its sentence, its chart and its table."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from importlib.util import find_spec
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QLineEdit,
    QMenu,
    QPushButton,
    QSpinBox,
    QStackedWidget,
    QWidget,
)

from iterqc._analysis.limits import Limits
from iterqc._analysis.question import Analysis, Exhibit, Question
from iterqc._analysis.settings import Setting
from iterqc._model.errors import InputError
from iterqc._readers.wording import without_flags
from iterqc._study.study import Answer
from iterqc.gui.files.saving import Figures, Saver
from iterqc.gui.pages.exhibit import ExhibitView
from iterqc.gui.session import Session
from iterqc.gui.widgets.boxes import Growing, vbox
from iterqc.gui.widgets.task_bar import TaskBar
from iterqc.gui.widgets.text import label, tooltip
from iterqc.gui.work import Attempt


class Page(QWidget):
    """It holds no answer of its own: `refresh` draws whatever the session has in view."""

    def __init__(self, analysis: Analysis, session: Session, saver: Saver) -> None:
        super().__init__()
        self.analysis, self.session, self._saver = analysis, session, saver
        self.answer: Answer[Any] | None = None
        self._partial: Any = None
        self._tried: Question[Any] | None = None
        self._failure: tuple[Question[Any], str] | None = None
        self.bar = TaskBar(analysis.action, self.start, self._stop)
        self.controls = {
            name: self._control(name, setting)
            for name, setting in analysis.settings().items()
            if setting.has_control
        }
        self.patience = _patience(analysis.limit_for)
        self.cluster = QLineEdit(placeholderText="Dask address")
        self.cluster.setToolTip("Optional: run it on the Dask cluster at this address")
        self.cluster.setFixedWidth(8 * self.fontMetrics().height())
        self.export = QPushButton("Export…")
        self.export.setMenu(menu := QMenu(self))
        menu.aboutToShow.connect(lambda: saver.offer_exhibit(menu, self.answer, self.figures()))
        self.hint = label(analysis.purpose or analysis.summary, role="muted", wrap=True)
        self.hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.hint.setMargin(12)

        for place, control in enumerate((*self.controls.values(), self.patience, self.cluster)):
            self.bar.row.insertWidget(place, control)
        self._stack = QStackedWidget()
        self._stack.addWidget(self.hint)
        self._stack.addWidget(self.make_body())
        self.bar.row.addWidget(self.export)
        vbox(self.bar, Growing(self._stack), on=self, margins=(10, 6, 10, 6))
        self.cluster.setVisible(analysis.distributable and find_spec("distributed") is not None)
        session.answers_changed.connect(self.refresh)
        session.work.progressed.connect(self._advance)
        session.work.failed.connect(self._fail)
        self.refresh()

    # What a page of its own may replace

    def make_body(self) -> QWidget:
        self.view = ExhibitView(self.session)
        self.view.row_chosen.connect(self._choose)
        return self.view

    def draw(self) -> bool:
        """Show `answer`. Returns whether there is anything to see below the sentence."""
        return self.view.set_exhibit(self.answer.exhibit() if self.answer else Exhibit())

    def mark(self, place: int | None) -> None:
        """Pick out the group that is in view, if it is one of this answer's."""
        if self.answer and self.answer.question.groups(self.answer.value):
            self.view.choose([] if place is None else [place])

    def show_so_far(self, question: Question[Any], unfinished: Any) -> None:
        """What the analysis has handed to `Progress.so_far`."""
        self._partial = unfinished
        exhibit = question.show(unfinished, self.session.network)
        self._stack.setCurrentIndex(self.view.set_exhibit(exhibit))

    def figures(self) -> Figures:
        """Those besides the charts of its answer."""
        return {}

    def status(self) -> tuple[str, bool]:
        """The words beside the button, and whether they are a warning."""
        answer, shown = self.answer, self.session.focus.shown
        try:
            question = self.session.question(self.analysis)
        except InputError as error:
            if answer:
                return f"{answer.question}: {answer.sentence}", True
            return without_flags(str(error)), False
        if self._failure and self._failure[0] == question:
            return self._failure[1], True
        if answer is None:
            # It was tried by itself, and took too long for that; or its answer was deleted.
            waits = self._tried == question and not self.session.work.on(self.analysis)
            return f"Press “{self.analysis.action}” to work it out." * waits, False
        if answer.question != question:
            terms = f" ({answer.question.terms})" * bool(answer.question.terms)
            return f"Out of date: found with other settings{terms}. {answer.sentence}", True
        if shown and question.regarding:
            title = self.session.focus.shown_title + ", its largest group" * bool(shown.shaded)
            return f"{title}: {answer.sentence}", False
        if shown and shown.group.among_rest and shown.source != self.analysis.name:
            return f"This is about the whole network, not {shown.title}. {answer.sentence}", False
        return answer.sentence, False

    # The same for all

    def start(self, **how: Any) -> None:
        """`how` is as for `Work.start`."""
        with suppress(InputError):  # `status` gives the reason.
            self._tried, self._failure = self.session.question(self.analysis), None
            limits = Limits(self.patience.currentData(), None, self.cluster.text().strip() or None)
            self.session.ask(self._tried, limits, **how)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        session, analysis = self.session, self.analysis
        answer, attempt, question = session.answer(analysis), session.work.on(analysis), None
        with suppress(InputError):
            question = session.question(analysis)
        if answer is not self.answer or (self._partial is not None and not attempt):
            self.answer, self._partial = answer, None
            self._stack.setCurrentIndex(self.draw())
        for name, control in self.controls.items():
            with QSignalBlocker(control):
                if (offered := analysis.settings()[name].offered) and isinstance(
                    control, QComboBox
                ):
                    _offer(control, offered(session.network))
                _set_value(control, session.settings.of(analysis)[name])
        groups, shown = answer.question.groups(answer.value) if answer else (), session.focus.shown
        listed = shown and shown.source == analysis.name and shown.group in groups
        self.mark(groups.index(shown.group) if shown and listed else None)

        answered = answer is not None and answer.question == question
        startable = not analysis.automatic or (
            question is not None and not attempt and not (answer and answered and answer.complete)
        )
        self.bar.start.setVisible(startable)
        self.bar.start.setEnabled(question is not None)
        self.patience.setVisible(startable and analysis.kept)
        self.export.setVisible(answer is not None)
        self.bar.set_busy(attempt is not None)
        if attempt and attempt.stopped:
            self.bar.say("Stopped. Gathering what was found…")
        elif attempt and not attempt.automatic:
            self.bar.say(f"Working on it: {attempt.question.terms or analysis.title}…")
        else:
            self.bar.say(*self.status())
        if answered or question != self._tried:
            self._tried = question if answered else None
        # Only once for each question, or it would start again right after Stop or Delete.
        if self.isVisible() and question and not (answered or self._tried):
            if analysis.automatic and (session.passing is None or not analysis.kept):
                self.start(automatic=True)
            elif session.work.eager and session.passing is None and not self._is_taken(attempt):
                self.start(if_quick=True)

    def _is_taken(self, attempt: Attempt | None) -> bool:
        """Whether someone waits for an attempt, or for a cluster, so that it must not be tried."""
        same = attempt and attempt.question == self.session.focus.question(self.analysis)
        return bool(same or (attempt and not attempt.automatic) or self.cluster.text())

    def _advance(self) -> None:
        if (attempt := self.session.work.on(self.analysis)) is None:
            return
        self.bar.bar.set_share(attempt.share)
        here = attempt.question.scope == self.session.settings.scope
        if here and attempt.so_far is not None and attempt.so_far is not self._partial:
            self.show_so_far(attempt.question, attempt.so_far)

    def _fail(self, question: Question[Any], message: str) -> None:
        if type(question) is self.analysis:
            self._failure = question, message
            self.refresh()

    def _stop(self) -> None:
        if attempt := self.session.work.on(self.analysis):
            self.session.work.stop(attempt)
            self.refresh()

    def _choose(self, row: int) -> None:
        """A row of a list of groups puts that group in view, with its γ."""
        answer = self.answer
        if answer and self._partial is None and row < len(answer.question.groups(answer.value)):
            subject = answer.question.subject(answer.value, row)
            self.session.set_gamma(subject.group.gamma)
            self.session.show(subject)

    def _control(self, name: str, setting: Setting) -> QSpinBox | QComboBox:
        change = partial(self.session.set_option, self.analysis, name)
        box: QSpinBox | QComboBox
        if setting.span:
            prefix, suffix = setting.wording.capitalize().split("{}")
            box = QSpinBox(prefix=prefix, suffix=suffix)
            box.setKeyboardTracking(False)
            box.setRange(*setting.span)
            box.valueChanged.connect(change)
        else:
            box = choices = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
            _offer(choices, setting.choices)
            choices.currentIndexChanged.connect(lambda: change(choices.currentData()))
        box.setToolTip(tooltip(setting.help))
        box.setAccessibleName(setting.help)
        return box


def _offer(box: QComboBox, choices: Mapping[Any, str]) -> None:
    if [(box.itemData(at), box.itemText(at)) for at in range(box.count())] != [*choices.items()]:
        box.clear()
        for value, words in choices.items():
            box.addItem(words, value)
    box.setEnabled(bool(choices))


def _set_value(control: QSpinBox | QComboBox, value: Any) -> None:
    if isinstance(control, QComboBox):
        control.setCurrentIndex(max(control.findData(value), 0))
    elif value is not None and control.value() != value:
        control.setValue(min(value, control.maximum()))


def _patience(limit_for: str) -> QComboBox:
    """A choice of time limit, which is the current item's data."""
    box = QComboBox()
    box.addItem("Usual effort", None)
    for text, seconds in (("1 s", 1), ("10 s", 10), ("1 min", 60), ("10 min", 600)):
        box.addItem(f"Up to {text}", seconds)
    box.setAccessibleName("Time limit")
    box.setToolTip(
        tooltip(
            f"How long to search, {limit_for}, before leaving it unproven. "
            "The usual effort gives the same answer on every run and every computer."
        )
    )
    return box
