"""The Bounds and Staircase plots of the session's run, which follow the cursor and move it."""

import numpy as np
from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QWheelEvent

from iterqc._charts.shapes import Point
from iterqc._replay.bounds_chart import bounds_chart, bounds_cursor, run_end, step_places
from iterqc._replay.staircase_chart import page_at, staircase_chart, staircase_cursor, stairs
from iterqc.gui.debugger.playback import Playback, position
from iterqc.gui.widgets.chart import ChartView

_ZOOM_PER_NOTCH = 1.5


class BoundsView(ChartView):
    def __init__(self, playback: Playback) -> None:
        super().__init__()
        self.by_time = False
        self._playback, self._session = playback, playback.session
        self._span: tuple[float, float] | None = None
        self.plot.setToolTip(
            "The bounds close in on the answer; sizes near it are magnified.\n"
            "Click a step to go there. Scroll to zoom."
        )
        self.plot.picked.connect(self._pick)
        self.plot.viewport().installEventFilter(self)
        self._session.run_changed.connect(self._draw)
        self._session.playhead.moved.connect(self._move)
        for signal in (self._session.run_started, self._session.result_changed):
            signal.connect(self._show_all)
        self._draw()

    def set_by_time(self, by_time: bool) -> None:
        self.by_time = by_time
        self._show_all()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QWheelEvent):
            self._zoom(self.plot.to_frame(event.position()), event.angleDelta().y() / 120)
            return True
        return False

    def _show_all(self) -> None:
        self._span = None
        self._draw()

    def _draw(self) -> None:
        run, trace = self._session.run, self._session.trace
        if run is None or trace is None:
            self.set_chart(None)
            return
        self.set_chart(bounds_chart(trace, run.progress, self.by_time, self._span))
        self._draw_cursor()

    def _draw_cursor(self) -> None:
        if trace := self._session.trace:
            at = position(self._session)
            self.plot.set_overlay(bounds_cursor(self.plot.chart, trace, at, self.by_time))

    def _move(self) -> None:
        if self._span and self._session.trace:
            x = step_places(self._session.trace, self.by_time)[self._session.playhead.cursor.step]
            low, high = self._span
            if not low <= x <= high:
                self._set_span(x - (high - low) / 2, high - low)
        self._draw_cursor()

    def _value(self, point: Point) -> float:
        return self.plot.chart.x.value(point[0] / self.plot.frame.width)

    def _pick(self, point: Point) -> None:
        if self._session.trace:
            places = step_places(self._session.trace, self.by_time)
            self._playback.go_to(int(np.abs(places - self._value(point)).argmin()))

    def _zoom(self, point: Point, notches: float) -> None:
        axis, fixed = self.plot.chart.x, self._value(point)
        width = axis.high - axis.low
        wanted = max(width / _ZOOM_PER_NOTCH**notches, 4 * axis.finest)
        self._set_span(fixed - (fixed - axis.low) * wanted / width, wanted)

    def _set_span(self, low: float, width: float) -> None:
        run, trace = self._session.run, self._session.trace
        if run and trace:
            end = run_end(trace, run.progress, self.by_time)
            low = max(min(low, end - width), 0)
            self._span = (low, low + width) if width < end else None
            self._draw()


class StaircaseView(ChartView):
    def __init__(self, playback: Playback) -> None:
        super().__init__()
        self._playback, self._session = playback, playback.session
        self._page = np.empty(0, np.intp)
        self.plot.setToolTip(
            "Each iteration goes across to the k of its upper bound, then down to the\n"
            "largest k-plex. It ends where the size gives the same k again."
        )
        self.plot.picked.connect(self._pick)
        self._session.run_changed.connect(self._draw)
        self._session.playhead.moved.connect(self._move)
        playback.stepped.connect(self._turn_page)
        self._draw()

    def _draw(self) -> None:
        trace = self._session.trace
        if trace is None:
            self.set_chart(None)
            return
        self._page = page_at(trace, self._playback.step)
        self.set_chart(staircase_chart(trace, self._page))
        self._move()

    def _turn_page(self) -> None:
        trace = self._session.trace
        if trace and not np.array_equal(page_at(trace, self._playback.step), self._page):
            self._draw()

    def _move(self) -> None:
        if trace := self._session.trace:
            self.plot.set_overlay(staircase_cursor(self.plot.chart, trace, position(self._session)))

    def _pick(self, point: Point) -> None:
        if self._session.trace and len(self._page):
            k, _, foot = stairs(self._session.trace, self._page)
            self._playback.go_to(int(self._page[self.plot.frame.nearest(point, k, foot)]))
        else:
            self._playback.go_to(self._playback.last)
