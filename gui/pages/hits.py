"""“My genes”: the rule, the volcano plot on which to drag it, and what became of the rows."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QMenu, QPushButton, QScrollArea, QWidget

from iterqc._analysis.my_genes import volcano
from iterqc._analysis.thresholds import Thresholds
from iterqc._charts.chart_drawing import chart_figure
from iterqc._charts.shapes import Point
from iterqc._model.errors import InputError
from iterqc._model.genes import Genes
from iterqc._model.hits import Hits
from iterqc._model.measured import Measured
from iterqc._model.table import Table
from iterqc._readers.genes.account import account_of, fates_table
from iterqc._readers.genes.matching import match_genes
from iterqc._readers.wording import without_flags
from iterqc._study.focus import Settings
from iterqc.gui.autopilot import Autopilot
from iterqc.gui.files.saving import Figures, Saver
from iterqc.gui.pages.rule_form import Edit, RuleForm
from iterqc.gui.session import Session
from iterqc.gui.tasks import Task
from iterqc.gui.widgets.boxes import Growing, button, hbox, holding, vbox
from iterqc.gui.widgets.chart import ChartView
from iterqc.gui.widgets.table import table_dialog
from iterqc.gui.widgets.text import label

TITLE = "My genes"


class HitsPage(QWidget):
    other_table_wanted = Signal()
    aliases_wanted = Signal()
    done = Signal()

    def __init__(self, session: Session, autopilot: Autopilot, saver: Saver) -> None:
        super().__init__()
        self._session, self._autopilot, self._saver = session, autopilot, saver
        self._shown: object = None
        self._held: tuple[bool, Thresholds] | None = None
        """During a drag: whether it is of the p-value's line, and where the lines are."""
        self._task = Task(self)
        self.form, self.volcano = RuleForm(), ChartView()
        self.count, self.account = label(role="title", wrap=True), label(wrap=True)
        self.trouble, self.notes = label(role="doubt", wrap=True), label(role="muted", wrap=True)
        self.rows_button = button("Every row…", self._list_rows, "What became of each row")
        self.more = QPushButton("More…")
        self.more.setMenu(menu := QMenu(self))
        menu.addAction("Add aliases…", self.aliases_wanted.emit)
        menu.addAction("Use another table…", self.other_table_wanted.emit)
        menu.addAction("Export the matches…", lambda: saver.export_table("Matches", self._fates()))
        menu.addAction("Export the plot…", partial(saver.export_figure, "Volcano plot"))
        menu.addAction("Put this table away", lambda: session.set_hits(None, among=False))
        self.done_button = button("Done", self.done.emit, primary=True)
        self._arrange()
        self.volcano.plot.setCursor(Qt.CursorShape.SizeAllCursor)
        self.volcano.plot.picked.connect(self._drag)
        self.volcano.plot.released.connect(self._release)
        self.form.edited.connect(self._edit)
        self.form.genes.activated.connect(self._match_column)
        self._task.failed.connect(self._refuse)
        session.source_changed.connect(self._task.cancel)
        session.settings_changed.connect(self._show)
        session.failed.connect(self._reset)

    def showEvent(self, event: QShowEvent) -> None:
        self._show()

    def _arrange(self) -> None:
        said = QScrollArea(widgetResizable=True)
        said.setWidget(holding(vbox(self.count, self.trouble, self.account, self.notes, Growing())))
        said.setFrameShape(QFrame.Shape.NoFrame)
        said.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        buttons = hbox(self.rows_button, self.more, Growing(), self.done_button)
        parts = self.form, Growing(self.volcano, 4), Growing(vbox(Growing(said), buttons), 3)
        hbox(*parts, on=self, margins=(14, 6, 14, 8), spacing=16)

    def _show(self) -> None:
        settings = self._session.settings
        shown = settings.hits, settings.scope.min_score, self._session.study
        if settings.hits is None or not self.isVisible() or self._held or shown == self._shown:
            return
        self._shown, hits, lines = shown, settings.hits, Thresholds.of(settings.hits)
        self.form.show_rule(lines)
        self._show_hits(lines, hits)
        uncut = "" if settings.scope.min_score is None else "Before the cut-off, of "
        self.account.setText(uncut + account_of(hits.genes))
        drag = (
            "Drag the dotted lines to move the thresholds."
            * self.volcano.plot.getPlotItem().isVisible()
        )
        self.notes.setText(without_flags(" ".join((*hits.genes.notes, drag))))
        self._say(" ".join(hits.warnings))

    def _show_hits(self, lines: Thresholds, hits: Hits | None) -> None:
        network = self._session.network
        nobody = lines.genes.nodes < -1
        self.volcano.set_chart(chart := volcano(lines, hits.passing if hits else nobody))
        self.volcano.setVisible(chart is not None)
        self.count.setText(Measured(network.whole or network, hits).tally if hits else "No hits")

    def _say(self, trouble: str) -> None:
        self.trouble.setText(without_flags(trouble))
        self.trouble.setVisible(bool(trouble))

    def _reset(self) -> None:
        self._shown = None
        self._show()

    def _refuse(self, message: str) -> None:
        """The rule stays as it was."""
        self._reset()
        self._say(message)

    def _edit(self, edit: Edit) -> None:
        if (hits := self._session.settings.hits) is not None:
            try:
                self._session.apply(partial(_with_hits, edit(Thresholds.of(hits)).hits()))
            except InputError as error:
                self._refuse(str(error))

    def _drag(self, point: Point) -> None:
        if (hits := self._session.settings.hits) is None:
            return
        frame = self.volcano.plot.frame
        x, y = frame.x.value(point[0] / frame.width), frame.y.value(1 - point[1] / frame.height)
        level, lines = self._held or self._nearer_line(Thresholds.of(hits), point)
        if level:
            lines = lines.at_height(min(y, frame.y.high))
        else:
            size = {"both": abs(x), "up": x, "down": -x}[lines.direction]
            near_zero = size < frame.x.high / 50
            lines = replace(
                lines, least=0 if near_zero else float(f"{min(size, frame.x.high):.2g}")
            )
        if self._held == (level, lines):
            return
        self._held, moved = (level, lines), None
        with suppress(InputError):
            self._autopilot.drag(partial(_with_hits, moved := lines.hits()))
        self.form.show_rule(lines, columns_too=False)
        self._show_hits(lines, moved)

    def _nearer_line(self, lines: Thresholds, point: Point) -> tuple[bool, Thresholds]:
        if not (lines.significance and lines.change):
            return bool(lines.significance), lines
        (left, y), (right, _) = self.volcano.plot.frame.points(
            [-lines.least, lines.least], lines.height or 0
        )
        return abs(point[1] - y) < min(abs(point[0] - left), abs(point[0] - right)), lines

    def _release(self) -> None:
        held, self._held = self._held, None
        if held is None:
            return
        try:
            self._autopilot.rest(partial(_with_hits, held[1].hits()), self._reset)
        except InputError as error:
            self._autopilot.rest(lambda settings: settings, partial(self._refuse, str(error)))

    def _match_column(self) -> None:
        hits, source, name = (
            self._session.settings.hits,
            self._session.roster,
            self.form.genes.currentData(),
        )
        assert hits is not None

        def land(genes: Genes) -> None:
            self._session.apply(partial(_with_hits, replace(hits, genes=genes)))

        self._task.start(lambda _: match_genes(hits.genes.table, source, name), land)

    def _fates(self) -> "partial[Table]":
        assert self._session.settings.hits is not None
        return partial(fates_table, self._session.settings.hits, self._session.roster)

    def _list_rows(self) -> None:
        make, hint = self._fates(), "Click “Outcome” to bring like rows together."
        show = partial(table_dialog, self, "What became of each row", hint=hint)
        self._task.start(lambda _: make(), show)


def volcano_figures(session: Session) -> Figures:
    hits = session.settings.hits
    if hits is None or (chart := volcano(Thresholds.of(hits), hits.passing)) is None:
        return {}
    return {chart.title: partial(chart_figure, chart, f"{hits.genes.table.source.name}: {hits}")}


def _with_hits(hits: Hits, settings: Settings) -> Settings:
    """Colours that showed the old change show the new one."""
    following = settings.hits and settings.look.colour_by == settings.hits.change
    changed = settings.with_table(hits) if following else settings
    return changed.with_hits(hits, among=settings.scope.hits is not None)
