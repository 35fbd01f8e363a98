"""Runs the algorithms one after another on the open network: the paper's Table 3, for any data."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QMenu,
    QPushButton,
    QSplitter,
    QWidget,
)

from iterqc._analysis.find import FindQuestion
from iterqc._analysis.limits import Limits
from iterqc._charts.chart import Band, Mark, Symbols
from iterqc._charts.chart_drawing import chart_figure
from iterqc._charts.figure import Figure
from iterqc._charts.shapes import Key, Point
from iterqc._model.errors import InputError
from iterqc._model.result import Result
from iterqc._model.table import Table
from iterqc._model.trace import ALGORITHMS
from iterqc._model.wording import any_of
from iterqc._replay.bounds_chart import step_places
from iterqc._replay.compare_chart import Entry, compare_chart, compare_table
from iterqc._replay.pseudocode import DESCRIPTIONS
from iterqc._replay.series import series
from iterqc._study.study import Answer
from iterqc.gui.debugger.playback import Playback
from iterqc.gui.files.saving import Saver
from iterqc.gui.session import Session
from iterqc.gui.widgets.boxes import Growing, hbox, vbox
from iterqc.gui.widgets.chart import ChartView
from iterqc.gui.widgets.table import TableView
from iterqc.gui.widgets.task_bar import TaskBar
from iterqc.gui.widgets.text import label

TITLE = "Compare algorithms"


class ComparePage(QWidget):
    """Each run is an answer of Find, and is kept like any other."""

    figure_name = "Comparison"

    @staticmethod
    def questions(session: Session) -> dict[str, FindQuestion]:
        """By name: what Find would ask, with each algorithm. The quickest come first."""
        asked = session.focus.question(FindQuestion)
        if not isinstance(asked, FindQuestion):
            return {}
        return {name: replace(asked, algorithm=name) for name in ALGORITHMS[::-1]}

    @classmethod
    def answers(cls, session: Session) -> dict[str, Answer[Result]]:
        found = {name: session.study.answer(q) for name, q in cls.questions(session).items()}
        return {name: answer for name, answer in found.items() if answer and answer.value.trace}

    def __init__(self, playback: Playback, saver: Saver) -> None:
        super().__init__()
        self._playback, self._session = playback, playback.session
        self.entries: list[Entry] = []
        self.bar = TaskBar("Compare", self._start, self._stop)
        self.limit = QDoubleSpinBox(minimum=0.1, maximum=86_400, value=5, decimals=1, suffix=" s")
        self.limit.setAccessibleName("Time limit for each run")
        self.x_axis = QComboBox()
        self.x_axis.addItems(["By time", "By step"])
        self.x_axis.setAccessibleName("Horizontal axis")
        self.export = QPushButton("Export…")
        self.export.setMenu(menu := QMenu(self))
        menu.addAction("Table…", lambda: self._export_table(saver))
        menu.addAction("Figure…", lambda: saver.export_figure(self.figure_name))
        self.view = ChartView()
        self.view.plot.setToolTip("Click a step to open that run at that step.")
        self.table = TableView((), stretch=0)
        self._arrange()
        self.x_axis.currentIndexChanged.connect(self._show)
        self.view.plot.picked.connect(self._pick)
        self.table.activated.connect(self._open_chosen)
        self._session.answers_changed.connect(self._show)
        self._session.work.progressed.connect(self._show)
        playback.stepped.connect(self._draw_cursor)

    @property
    def by_time(self) -> bool:
        return self.x_axis.currentIndex() == 0

    def figure(self) -> Figure:
        self._gather()
        name = self._session.network.name
        terms = next(iter(self.questions(self._session).values())).terms
        return chart_figure(compare_chart(self.entries, self.by_time), f"Bounds: {name}, {terms}")

    def showEvent(self, event: object) -> None:
        self._show()

    # What another kind of comparison changes, besides `questions`

    def _make_choices(self) -> tuple[list[QWidget], list[QWidget]]:
        """Widgets for the row at the top, and for the left of the plot."""
        self.choices = {name: QCheckBox(name) for name in ALGORITHMS}
        for name, box in self.choices.items():
            box.setChecked(True)
            box.setToolTip(DESCRIPTIONS[name])
        return [*self.choices.values()], []

    def _wanted(self, name: str) -> bool:
        return self.choices[name].isChecked()

    def _table(self) -> Table:
        return compare_table(self.entries)

    def _status(self) -> str:
        if off := self._session.settings.of(FindQuestion)["without"]:
            return f"All run without {any_of(off)}."
        several = len(self.entries) > 1
        return "Double-click a row to open its run." if several else "Which is quickest here?"

    # The same for all

    def _export_table(self, saver: Saver) -> None:
        table = self._table()
        saver.export_table(table.title, lambda: table)

    def _arrange(self) -> None:
        above, beside = self._make_choices()
        limit = label("  each at most", "muted"), self.limit
        controls = hbox(Growing(self.bar), *above, *limit, self.x_axis, self.export)
        halves = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False, handleWidth=1)
        halves.addWidget(self.view)
        halves.addWidget(self.table)
        halves.setSizes([600, 680] if beside else [740, 600])
        vbox(
            controls,
            Growing(hbox(*beside, Growing(halves))),
            on=self,
            margins=(6, 2, 6, 4),
            spacing=3,
        )

    def _start(self) -> None:
        try:
            self._session.question(FindQuestion)
        except InputError as error:
            self.bar.say(str(error), warning=True)
            return
        asked = self.questions(self._session)
        if chosen := [asked[name] for name in asked if self._wanted(name)]:
            self._run(chosen, Limits(self.limit.value()))
        else:
            self.bar.say("Tick at least one algorithm.", warning=True)

    def _run(self, questions: list[FindQuestion], limits: Limits) -> None:
        """One after another, so that they do not share the processor."""
        if questions:
            rest = partial(self._run, questions[1:], limits)
            self._session.ask(questions[0], limits, then=rest, breaking=False)

    def _stop(self) -> None:
        if attempt := self._session.work.on(FindQuestion):
            self._session.work.stop(attempt)

    def _gather(self) -> None:
        session, self.entries = self._session, []
        answers, live = self.answers(session), session.work.on(FindQuestion)
        for rank, (name, question) in enumerate(self.questions(session).items()):
            state = live.so_far if live and live.question == question else None
            if state and state.trace.steps:
                self.entries.append(Entry(name, str(rank), state.trace, state.seconds))
            elif name in answers and (trace := answers[name].value.trace):
                self.entries.append(Entry(name, str(rank), trace, trace.steps[-1].seconds))

    def _show(self) -> None:
        if not self.isVisible():
            return
        self._gather()
        live, several = self._session.work.on(FindQuestion), len(self.entries) > 1
        self.table.set_table(self._table())
        self.export.setEnabled(several)
        self.bar.set_busy(live is not None)
        paused = live and live.so_far and live.so_far.paused
        self.bar.say(paused or ("" if live else self._status()), warning=bool(paused))
        self.view.set_chart(compare_chart(self.entries, self.by_time) if self.entries else None)
        self._draw_cursor()

    def _draw_cursor(self) -> None:
        marks: list[Mark] = []
        for entry in (each for each in self.entries if each.trace is self._session.trace):
            trace = entry.trace
            step = trace.steps[self._playback.step]
            x = float(step_places(trace, self.by_time)[self._playback.step])
            ring = Key("", entry.colour, "ring")
            marks = [Band(x, x, "text", 0.55), Symbols(x, [step.lower, step.upper], ring, 1.3)]
        self.view.plot.set_overlay(marks)

    def _pick(self, point: Point) -> None:
        x = np.concatenate([step_places(entry.trace, self.by_time) for entry in self.entries])
        rows = np.concatenate([series(entry.trace) for entry in self.entries])
        bounds = np.r_[rows["upper"], rows["lower"]]
        step = self.view.plot.frame.nearest(point, np.r_[x, x], bounds) % len(x)
        for entry in self.entries:
            if step < len(entry.trace.steps):
                if self._open(entry):
                    self._playback.jump_to(step)
                return
            step -= len(entry.trace.steps)

    def _open_chosen(self) -> None:
        names = [self.table.rows[row][0] for row in self.table.chosen_rows()[:1]]
        for entry in (each for each in self.entries if each.name in names):
            self._open(entry)

    def _open(self, entry: Entry) -> bool:
        if not entry.trace.finished:
            self.bar.say("Wait for the run to end, or stop it.", warning=True)
            return False
        self._session.recall(self.answers(self._session)[entry.name])
        return True
