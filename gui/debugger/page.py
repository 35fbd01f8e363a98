"""The page that replays a run: playback and plots, the steps, and the current step in full."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QComboBox, QMenu, QPushButton, QSplitter, QStackedWidget, QWidget

from iterqc._analysis.find import FindQuestion
from iterqc._model.trace import ALGORITHMS
from iterqc._replay.pseudocode import DESCRIPTIONS
from iterqc.gui.debugger.brakes import BrakeButtons, Brakes
from iterqc.gui.debugger.playback import Playback
from iterqc.gui.debugger.plots import BoundsView, StaircaseView
from iterqc.gui.debugger.step_panes import DetailsPane, PseudocodePane
from iterqc.gui.debugger.steps_table import StepsTable
from iterqc.gui.debugger.transport import Transport
from iterqc.gui.debugger.why_not_pane import WhyNotPane
from iterqc.gui.widgets.boxes import Growing, hbox, holding, vbox
from iterqc.gui.widgets.page_strip import flat_tabs
from iterqc.gui.widgets.text import label

TITLE = "How it was found"


class RunPage(QSplitter):
    def __init__(
        self, playback: Playback, brakes: Brakes, export_menu: QMenu, find: Callable[[], None]
    ) -> None:
        super().__init__()
        self.playback, self._session, self._find = playback, playback.session, find
        self.brakes = BrakeButtons(brakes)
        self._sides = [self._plots(), self._steps(export_menu), self._panes()]
        for side, share in zip(self._sides, (60, 46, 29), strict=True):
            self.addWidget(side)
            self.setStretchFactor(self.count() - 1, share)
        self.setSizes([600, 460, 290])
        self.setHandleWidth(1)
        self.setChildrenCollapsible(False)
        self._add_keys()
        self._session.run_changed.connect(self._show_run)
        self._session.answers_changed.connect(self._show_run)
        self._show_run()

    def explain(self, node: int) -> None:
        self._session.select([node])
        self.tabs.setCurrentIndex(self.tabs.count() - 1)

    def _plots(self) -> QWidget:
        self.transport = Transport(self.playback)
        self.bounds, self.staircase = BoundsView(self.playback), StaircaseView(self.playback)
        self.x_axis = QComboBox()
        self.x_axis.addItems(["By step", "By time"])
        self.x_axis.setAccessibleName("The bounds’ horizontal axis")
        self.x_axis.currentIndexChanged.connect(lambda index: self.bounds.set_by_time(index == 1))
        self.transport.row.addSpacing(4)
        self.transport.row.addWidget(self.x_axis)
        plots = holding(hbox(Growing(self.bounds, 6), Growing(self.staircase, 5), spacing=0))
        self.hint = waiting = label(role="muted", wrap=True)
        waiting.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._plots_or_hint = QStackedWidget()
        self._plots_or_hint.addWidget(waiting)
        self._plots_or_hint.addWidget(plots)
        return under_bar(self.transport, self._plots_or_hint)

    def _steps(self, export_menu: QMenu) -> QWidget:
        self.steps = StepsTable(self.playback)
        self.algorithm = QComboBox()
        self.algorithm.setAccessibleName("Algorithm")
        self.algorithm.setMinimumWidth(70)
        for index, name in enumerate(ALGORITHMS):
            self.algorithm.addItem(name)
            self.algorithm.setItemData(index, DESCRIPTIONS[name], Qt.ItemDataRole.ToolTipRole)
        self.algorithm.textActivated.connect(self._choose_algorithm)
        self.export = QPushButton("Export…")
        self.export.setMenu(export_menu)
        chosen = label("Algorithm", "muted"), self.algorithm
        bar = holding(hbox(*chosen, Growing(), self.brakes, self.export, spacing=4))
        return under_bar(bar, self.steps)

    def _panes(self) -> QWidget:
        self.details = DetailsPane(self.playback, "Details")
        self.pseudocode = PseudocodePane(self.playback, "Pseudo-code")
        self.why_not = WhyNotPane(self.playback)
        self.tabs, stack = flat_tabs(), QStackedWidget()
        for title, pane in (
            ("Details", self.details),
            ("Pseudo-code", self.pseudocode),
            ("Why not?", self.why_not),
        ):
            self.tabs.addTab(title)
            stack.addWidget(pane)
        self.tabs.currentChanged.connect(stack.setCurrentIndex)
        return under_bar(self.tabs, stack)

    def _add_keys(self) -> None:
        """A player's plain keys, wherever they take nothing from a text field or a tab bar."""
        playback = self.playback
        keys = {
            "Space": playback.toggle,
            "Left": playback.back,
            "Right": playback.forward,
            "Home": playback.to_first,
            "End": playback.to_last,
            "+": playback.faster,
            "=": playback.faster,
            "-": playback.slower,
        }
        for widget in (self._sides[0], self.steps):
            for key, slot in keys.items():
                shortcut = QShortcut(QKeySequence(key), widget)
                shortcut.setContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
                shortcut.activated.connect(slot)

    def _choose_algorithm(self, name: str) -> None:
        session, found_before = self._session, self._session.run is not None
        session.set_option(FindQuestion, "algorithm", name)
        if found_before and not (session.run and session.run.question.algorithm == name):
            self._find()

    def _show_run(self) -> None:
        session, subject = self._session, self._session.subject
        name = session.settings.of(FindQuestion)["algorithm"]
        name = session.run.question.algorithm if session.run else name
        self.algorithm.setCurrentText(name)
        self.algorithm.setToolTip(DESCRIPTIONS[name])
        hint = "Press Find to watch the search close in on the answer."
        self.hint.setText(
            f"No steps were recorded for {subject}: only Find records its search."
            if subject
            else hint
        )
        self._plots_or_hint.setCurrentIndex(session.running or session.trace is not None)
        self.export.setEnabled(session.trace is not None)


def under_bar(top: QWidget, below: QWidget) -> QWidget:
    top.setFixedHeight(max(top.sizeHint().height(), 28))
    return holding(vbox(top, Growing(below), margins=(6, 0, 6, 4), spacing=2))
