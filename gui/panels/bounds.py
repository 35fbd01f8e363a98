"""The sizes that are still possible, as a bar that shrinks to the answer."""

import math

from PySide6.QtCore import Qt, QVariantAnimation, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from iterqc._charts.axis import Axis
from iterqc._charts.shapes import Circle, Outline, Shape, Words, text_width
from iterqc._replay.inside.outlook import how_far
from iterqc._replay.sentences import plainly
from iterqc.gui.session import Session
from iterqc.gui.system.preferences import ANIMATE
from iterqc.gui.widgets.shapes import paint_shapes
from iterqc.gui.widgets.theme import theme

_STEP_MS, _MOST_MS = 700, 3500
_MOVING_SHARE = 0.6
_LONG_STEP_SECONDS = 1.0
_INSET, _BAR = 7, 24


class BoundsBar(QWidget):
    """It plays once after each Find, and otherwise shows the step under the session's cursor."""

    clicked = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._awaited = False
        self.animation = QVariantAnimation(self, startValue=0.0, endValue=1.0)
        self.animation.valueChanged.connect(lambda _: self.update())
        self.setFixedHeight(54)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAccessibleName("The sizes that are still possible")
        self.setToolTip("Click to see how it was found, step by step")
        session.run_started.connect(self._await)
        session.run_changed.connect(self._show_run)
        session.playhead.moved.connect(self.update)
        theme.changed.connect(self.update)
        self.hide()

    @property
    def position(self) -> float:
        """2.5 is half way from step 2 to step 3."""
        session, (step, fraction) = self._session, self._session.playhead.cursor
        if session.playhead.following and self.animation.state() == QVariantAnimation.State.Running:
            whole, part = divmod(float(self.animation.currentValue()) * step, 1)
            return whole + max(part - 1 + _MOVING_SHARE, 0) / _MOVING_SHARE
        return max(step - 1 + fraction, 0)

    @property
    def behind(self) -> bool:
        """Whether it shows an earlier step. Gliding to a running search's latest does not count."""
        trace = self._session.trace
        return trace is not None and self.position < len(trace.steps) - 1 - self._session.running

    @property
    def words(self) -> str:
        trace, word = self._session.trace, self._session.network.node_word
        if (state := self._session.run and self._session.run.progress) and state.paused:
            return state.paused if state.paused == "Paused." else "Paused at a breakpoint."
        if state and trace and self.position == len(trace.steps) - 1:
            lasted = state.seconds - trace.steps[-1].seconds
            if lasted >= _LONG_STEP_SECONDS and state.k:
                return f"{how_far(state).capitalize()}."
        return plainly(trace, round(self.position), word) if trace else ""

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_shapes(painter, self._shapes(), theme.colours)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.clicked.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Space, Qt.Key.Key_Return):
            self.clicked.emit()
        else:
            super().keyPressEvent(event)

    def _await(self) -> None:
        self._awaited = True
        self._show_run()

    def _show_run(self) -> None:
        session, trace = self._session, self._session.trace
        self.animation.stop()
        if self._awaited and not session.running:
            self._awaited = False
            if trace and trace.steps[-1].seconds * 1000 < _MOST_MS and ANIMATE.get():
                self.animation.setDuration(min(_STEP_MS * (len(trace.steps) - 1), _MOST_MS))
                self.animation.start()
        self.setVisible(trace is not None or session.running)
        self.update()

    def _shapes(self) -> list[Shape]:
        if (trace := self._session.trace) is None:
            return []
        at, steps, width = self.position, trace.steps, self.width()
        before, after, most = steps[int(at)], steps[math.ceil(at)], max(steps[0].upper, 2)
        axis = Axis("", 0, most, steps[-1].lower, max(steps[-1].lower / 5, 1), margins=(0, 0))
        lower = axis.between(before.lower, after.lower, at % 1)
        upper = axis.between(before.upper, after.upper, at % 1)
        left, right = (_INSET + axis.place([lower, upper]) * (width - 2 * _INSET)).tolist()
        met = round(lower) == round(upper)
        said = f"{lower:,.0f} to {upper:,.0f} possible" if not met else f"exactly {lower:,.0f}"
        said = "Replay: " * (not met and self.behind) + said
        half, words = text_width(said) / 2, self.words
        middle = min(max((left + right) / 2, half), width - half)
        shapes: list[Shape] = [
            Outline([[(_INSET, _BAR), (width - _INSET, _BAR)]], "line", 6),
            Outline([[(left, _BAR), (right, _BAR)]], "upper", 6),
            Circle((right, _BAR), 5.5, "upper"),
            Circle((left, _BAR), 5.5, "lower"),
            Words((middle, 13), said, "accent" if self.hasFocus() else "text", 0.5, bold=True),
            Words((0, 47), words, size=min(11, 11 * width / (0.82 * text_width(words)))),
        ]
        if middle - half > 14:
            shapes.append(Words((2, 13), "0", size=10))
        if middle + half < width - text_width(f"{most:,}") - 4:
            shapes.append(Words((width - 2, 13), f"{most:,}", anchor=1, size=10))
        return shapes
