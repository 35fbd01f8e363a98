"""First, back, play, forward and last, the scrubber and the speed."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, QSize, Qt
from PySide6.QtGui import QColor, QIcon, QMouseEvent, QPainter, QPixmap
from PySide6.QtWidgets import QComboBox, QSlider, QStyle, QToolButton, QWidget

from iterqc.gui.debugger.playback import SPEEDS, Playback
from iterqc.gui.widgets.boxes import Growing, hbox, tool
from iterqc.gui.widgets.text import label
from iterqc.gui.widgets.theme import theme

# Outlines on a grid of 16, drawn here because many fonts lack the media symbols.
_FORWARD = [[(5, 3), (7, 3), (12, 8), (7, 13), (5, 13), (10, 8)]]
_LAST = [[(3, 3), (10, 8), (3, 13)], [(11, 3), (13, 3), (13, 13), (11, 13)]]
_OUTLINES = {
    "play": [[(4, 2), (14, 8), (4, 14)]],
    "pause": [[(x, 2), (x + 3, 2), (x + 3, 14), (x, 14)] for x in (4, 10)],
    "forward": _FORWARD,
    "last": _LAST,
    "back": [[(16 - x, y) for x, y in shape] for shape in _FORWARD],
    "first": [[(16 - x, y) for x, y in shape] for shape in _LAST],
}
_ICON_SCALE = 4


def _icon(name: str) -> QIcon:
    pixmap = QPixmap(16 * _ICON_SCALE, 16 * _ICON_SCALE)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(theme.colours.text))
        for shape in _OUTLINES[name]:
            painter.drawPolygon([QPointF(*point) * _ICON_SCALE for point in shape])
    return QIcon(pixmap)


class _Scrubber(QSlider):
    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Go straight to the click, where a plain slider would move one page towards it."""
        if event.button() == Qt.MouseButton.LeftButton:
            x, span = round(event.position().x()) - 8, self.width() - 16
            self.setValue(QStyle.sliderValueFromPosition(0, self.maximum(), x, span))
        super().mousePressEvent(event)


class Transport(QWidget):
    def __init__(self, playback: Playback) -> None:
        super().__init__()
        self._playback = playback
        self.buttons = {
            "first": self._button("First step", "Home", playback.to_first),
            "back": self._button("Step back", "←", playback.back),
            "play": self._button("Play or pause", "Space", playback.toggle),
            "forward": self._button("Step forward", "→", playback.forward),
            "last": self._button("Last step", "End", playback.to_last),
        }
        self.scrubber = _Scrubber(Qt.Orientation.Horizontal)
        self.scrubber.setAccessibleName("Step")
        self.scrubber.setMinimumWidth(60)
        self.scrubber.valueChanged.connect(playback.jump_to)
        self.counter = label(role="muted")
        self.counter.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.speed = QComboBox()
        self.speed.setAccessibleName("Speed")
        self.speed.setToolTip("Speed of playback (+ and −)")
        self.speed.addItems([f"{speed:g}×" for speed in SPEEDS])
        self.speed.activated.connect(lambda index: playback.set_speed(SPEEDS[index]))
        position = 6, Growing(self.scrubber), self.counter
        self.row = hbox(*self.buttons.values(), *position, self.speed, on=self, spacing=0)
        playback.stepped.connect(self._show_step)
        playback.session.playhead.moved.connect(self._show_step)
        playback.changed.connect(self._show_state)
        theme.changed.connect(self._show_state)
        self._show_state()
        self._show_step()

    def _button(self, name: str, key: str, slot: Callable[[], None]) -> QToolButton:
        button = tool("", slot, f"{name} ({key})")
        button.setAccessibleName(name)
        button.setIconSize(QSize(14, 14))
        button.setFixedWidth(26)
        button.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        return button

    def _show_state(self) -> None:
        for name, button in self.buttons.items():
            button.setIcon(_icon("pause" if name == "play" and self._playback.playing else name))
        self.speed.setCurrentIndex(SPEEDS.index(self._playback.speed))

    def _show_step(self) -> None:
        step, last = self._playback.step, self._playback.last
        self.setEnabled(self._playback.session.trace is not None)
        self.scrubber.blockSignals(True)
        self.scrubber.setRange(0, last)
        self.scrubber.setPageStep(max(last // 10, 1))
        self.scrubber.setValue(step)
        self.scrubber.blockSignals(False)
        self.counter.setText(f"{step:,} / {last:,}")
        self.counter.setFixedWidth(
            self.fontMetrics().horizontalAdvance(f"{last:,} / {last:,}") + 16
        )
