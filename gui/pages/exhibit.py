"""An answer's chart beside its table. A click on either picks the same row."""

import math

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from iterqc._analysis.question import Exhibit
from iterqc._charts.chart import Area, Band, Mark
from iterqc._charts.shapes import Point
from iterqc._model.table import Table
from iterqc.gui.session import Session
from iterqc.gui.widgets.boxes import Growing, hbox, vbox
from iterqc.gui.widgets.chart import ChartView
from iterqc.gui.widgets.elided import ElidedLabel
from iterqc.gui.widgets.table import TableView

_NO_TABLE = Table("", (), ())


class ExhibitView(QWidget):
    row_chosen = Signal(int)
    """One row that names no nodes. Rows that name some select those instead."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._table = session, _NO_TABLE
        self.chart, self.table, self.remarks = ChartView(), TableView(()), ElidedLabel("muted")
        both = hbox(Growing(self.chart, 2), Growing(self.table, 3), spacing=10)
        self.foot = hbox(Growing(self.remarks), spacing=8)
        vbox(Growing(both), self.foot, on=self, spacing=2)
        self.table.chosen.connect(self._chosen)
        self.chart.plot.picked.connect(self._pick)
        session.selection_changed.connect(self._follow_selection)

    def set_exhibit(self, exhibit: Exhibit) -> bool:
        """Its first chart and its main table; Export has the others. Returns whether it has any."""
        self._table = min(exhibit.tables, key=lambda table: table.bulky, default=_NO_TABLE)
        self.table.set_table(self._table)
        self.chart.set_chart(next(iter(exhibit.charts), None))
        self.chart.plot.set_overlay([])
        self.remarks.set_text(" ".join(exhibit.remarks))
        self.remarks.setVisible(bool(exhibit.remarks))
        self.chart.setVisible(bool(exhibit.charts))
        self.table.setVisible(bool(self._table.rows))
        return bool(exhibit.charts or self._table.rows)

    def choose(self, rows: list[int]) -> None:
        self.table.choose(rows)
        chart, marks = self.chart.plot.chart, list[Mark]()
        for x, y in (
            point for row, point in enumerate(zip(*chart.targets, strict=True)) if row in rows
        ):
            if math.isnan(y):
                half = (chart.x.high - chart.x.low) / 60
                marks.append(Band(x - half, x + half, "accent", 0.15))
            else:
                ends = [chart.x.value(place) for place in (0, 1, 1, 0)]
                marks.append(Area(ends, [y - 0.5] * 2 + [y + 0.5] * 2, "accent", 0.15))
        self.chart.plot.set_overlay(marks)

    def _pick(self, point: Point) -> None:
        plot = self.chart.plot
        if len(plot.chart.targets[0]):
            self._chosen([plot.frame.nearest(point, *plot.chart.targets)])

    def _chosen(self, rows: list[int]) -> None:
        self.choose(rows)
        if self._table.nodes:
            self._session.select(self._nodes_of(rows))
        elif len(rows) == 1:
            self.row_chosen.emit(rows[0])

    def _follow_selection(self) -> None:
        selected = set(self._session.selection.tolist())
        if self._table.nodes and self._nodes_of(self.table.chosen_rows()) != selected:
            self.choose([])

    def _nodes_of(self, rows: list[int]) -> set[int]:
        return {node for row in rows for node in self._table.nodes[row]}
