"""The scores as a histogram with a cut-off that can be dragged."""

import math

import numpy as np
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from iterqc._charts.colours import mix
from iterqc._charts.shapes import Boxes, Circle, Outline, Shape, Words
from iterqc._model.network import Network
from iterqc.gui.widgets.shapes import paint_shapes
from iterqc.gui.widgets.theme import theme

_BINS = 50
_INSET = 6
_AXIS = 14


class ScoreCounts:
    """Says in logarithmic time what any cut-off would leave. Make it in the background."""

    def __init__(self, network: Network) -> None:
        assert network.scores is not None
        scored = ~np.isnan(network.scores)
        scores = network.scores[scored]
        best = np.full(network.node_count, np.nan)
        for ends in network.edges[scored].T:
            np.fmax.at(best, ends, scores)
        self._edges, self._nodes = np.sort(scores), np.sort(best[~np.isnan(best)])
        finite = self._edges[np.isfinite(self._edges)]
        self.low, self.high = (float(finite[0]), float(finite[-1])) if len(finite) else (0.0, 0.0)
        span = self.high - self.low
        whole = bool((finite == np.floor(finite)).all())
        self.digits = 1 - math.floor(math.log10(span / 2)) if 1e-300 < span < math.inf else 0
        """Dragging rounds to this many decimals."""
        self.digits = min(self.digits, 0) if whole else self.digits
        bins = int(span) + 1 if whole and span < _BINS else _BINS
        starts = np.searchsorted(finite, [self.at(step / bins) for step in range(bins)])
        self.counts = np.diff(np.maximum.accumulate(starts), append=len(finite))
        self._stretch = span / (span + 1) if whole and span < _BINS else 1.0

    def left_at(self, cutoff: float) -> tuple[int, int]:
        """How many nodes and edges."""
        nodes, edges = (
            len(s) - int(np.searchsorted(s, cutoff)) for s in (self._nodes, self._edges)
        )
        return nodes, edges

    def at(self, share: float) -> float:
        return min(max(self.low * (1 - share) + self.high * share, self.low), self.high)

    def share(self, score: float) -> float:
        """From 0 to 1 along the axis. A bar for one whole number begins at that number."""
        span = self.high - self.low
        return min(max((score - self.low) / span, 0), 1) * self._stretch if span else 0

    def snapped(self, score: float) -> float | None:
        """A round cut-off within the range; None at its low end."""
        score = round(min(max(score, self.low), self.high), self.digits)
        return None if score <= self.low else min(score, self.high)

    def under(self, share: float) -> float | None:
        return None if share <= 0 else self.snapped(self.at(share / (self._stretch or 1)))


class Histogram(QWidget):
    moved = Signal()
    """The cut-off is on its way."""
    released = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.scores: ScoreCounts | None = None
        self.cutoff: float | None = None
        self.setFixedHeight(54)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.SizeHorCursor)
        self.setAccessibleName("Score cut-off")
        self.setToolTip("Drag to leave out the interactions with low scores")
        theme.changed.connect(self.update)

    def x_of(self, score: float | None) -> float:
        share = self.scores.share(score) if self.scores and score is not None else 0
        return _INSET + share * (self.width() - 2 * _INSET)

    def paintEvent(self, event: QPaintEvent) -> None:
        if (scores := self.scores) is None:
            return
        colours, x, foot = theme.colours, self.x_of(self.cutoff), self.height() - _AXIS
        # On a square-root scale the rare high scores still show beside the many low ones.
        heights = np.sqrt(scores.counts / max(scores.counts.max(), 1)) * (foot - 4)
        step = (self.width() - 2 * _INSET) / len(heights)
        bars = [
            (_INSET + at * step, foot - max(height, 1), step - 1, max(height, 1))
            for at, height in enumerate(heights.tolist())
            if height
        ]
        kept = [(max(a, x), b, a + w - max(a, x), h) for a, b, w, h in bars if a + w > x]
        low = scores.low if abs(scores.low) > 1e-5 * (scores.high - scores.low) else 0
        shapes: list[Shape] = [
            Words((_INSET, foot + 11), f"{low:.4g}", size=10),
            Words((self.width() - _INSET, foot + 11), f"{scores.high:.4g}", anchor=1, size=10),
            Boxes(bars, "line"),
            Boxes(kept, mix(colours.panel, colours.accent, 0.6)),
            Outline([[(x, 6), (x, foot - 1)]], "accent", 2),
            Circle((x, 6), 4.5, "accent" if self.hasFocus() else "background"),
            Circle((x, 6), 4.5, "accent", 2),
        ]
        with QPainter(self) as painter:
            paint_shapes(painter, shapes, colours)

    def event(self, event: QEvent) -> bool:
        # The arrows move the cut-off here, whatever they mean elsewhere in the window.
        if event.type() == QEvent.Type.ShortcutOverride and self._steps(event):
            event.accept()
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.scores is not None and event.buttons() & Qt.MouseButton.LeftButton:
            self._move(
                self.scores.under((event.position().x() - _INSET) / (self.width() - 2 * _INSET))
            )

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.released.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if (steps := self._steps(event)) and self.scores is not None:
            start = self.scores.low if self.cutoff is None else self.cutoff
            self._move(self.scores.snapped(start + steps * 10.0**-self.scores.digits))
        else:
            super().keyPressEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if self._steps(event) and not event.isAutoRepeat():
            self.released.emit()

    def _steps(self, event: QEvent) -> int:
        key = Qt.Key
        steps = {key.Key_Left: -1, key.Key_Right: 1, key.Key_PageDown: -10, key.Key_PageUp: 10}
        steps |= {key.Key_Home: -1000, key.Key_End: 1000}
        return steps.get(key(event.key()), 0) if isinstance(event, QKeyEvent) else 0

    def _move(self, cutoff: float | None) -> None:
        self.cutoff = cutoff
        self.update()
        self.moved.emit()
