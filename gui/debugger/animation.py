"""The run as an animated GIF: the network, both plots and each step's sentence."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QRect, Qt, QTimer
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtWidgets import QProgressDialog, QWidget

from iterqc._charts.chart import Chart, Mark
from iterqc._charts.chart_drawing import chart_figure
from iterqc._charts.colours import LIGHT
from iterqc._charts.figure import Figure, PageSetup
from iterqc._model.trace import Trace
from iterqc._replay.bounds_chart import bounds_chart, bounds_cursor
from iterqc._replay.sentences import sentence
from iterqc._replay.series import series
from iterqc._replay.staircase_chart import page_at, staircase_chart, staircase_cursor
from iterqc.gui.files.saving import Saver
from iterqc.gui.playhead import Cursor
from iterqc.gui.session import Session
from iterqc.gui.tasks import Job, Task
from iterqc.gui.widgets.figure import render_image
from iterqc.gui.widgets.shapes import pixel_font

DrawNetwork = Callable[[Cursor, tuple[int, int]], Figure | None]

SIZE = (1024, 576)

_NETWORK = (620, 420)
_PLOT = (290, 160)
_LEFT, _RIGHT = PageSetup.for_picture(_NETWORK[0]), PageSetup.for_picture(360)
_CAPTION = QRect(14, 512, 996, 60)
_MOST_STEPS = 30
_MOVE_FRAMES = 6
_MOVE_MILLISECONDS = 70
_READING_MILLISECONDS = 20_000


@dataclass(frozen=True)
class _Shot:
    network: Figure
    bounds: Figure
    staircase: Figure
    caption: str
    milliseconds: int


def storyboard(trace: Trace) -> list[tuple[Cursor, int]]:
    """Each frame's cursor and milliseconds. A long run keeps its ends and its better groups."""
    count = len(trace.steps)
    steps = np.arange(count)
    if count > _MOST_STEPS:
        better = np.flatnonzero(np.diff(series(trace)["lower"]))[-5:] + 1
        spread = np.linspace(0, count - 1, _MOST_STEPS - 10).astype(int)
        steps = np.unique(np.r_[steps[:3], spread, better, steps[-3:]])
    rest = min(_READING_MILLISECONDS // len(steps), 2400)
    frames: list[tuple[Cursor, int]] = []
    for step in steps.tolist():
        if frames and frames[-1][0].step == step - 1:
            moves = range(1, _MOVE_FRAMES)
            frames += [(Cursor(step, n / _MOVE_FRAMES), _MOVE_MILLISECONDS) for n in moves]
        frames.append((Cursor(step), 4000 if step == count - 1 else rest))
    return frames


def run_title(session: Session) -> str:
    assert session.run is not None
    question, subject = session.run.question, session.subject
    algorithm = "" if question.algorithm in question.terms else f", algorithm {question.algorithm}"
    unproven = ", not proven" * bool(subject is None or subject.caveat)
    return f"{session.network.name or 'Network'}, {question.terms}{algorithm}{unproven}"


def _panel(chart: Chart, cursor: Sequence[Mark]) -> Figure:
    return chart_figure(replace(chart, marks=[*chart.marks, *cursor], size=_PLOT))


class Filming(QProgressDialog):
    """Takes one shot for each turn of the event loop, then paints and writes them in a thread."""

    def __init__(
        self, window: QWidget, session: Session, saver: Saver, draw_network: DrawNetwork, path: Path
    ) -> None:
        super().__init__("Making the animation…", "Cancel", 0, 0, window)
        self._session, self._saver, self._draw_network = session, saver, draw_network
        self._path, self._trace = path, session.trace
        assert self._trace is not None
        self._frames = storyboard(self._trace)
        self._shots: list[_Shot] = []
        self._task = Task(self)
        self._timer = QTimer(self, interval=0, singleShot=True)
        self._timer.timeout.connect(self._shoot)
        self._task.failed.connect(saver.failed)
        self._task.failed.connect(self.end)
        self.canceled.connect(self.end)
        self.setWindowTitle("Export")
        self.setMaximum(len(self._frames) + 1)
        self.setMinimumDuration(0)
        self.show()
        self._timer.start()

    def _shoot(self) -> None:
        session, trace = self._session, self._trace
        if trace is None or session.trace is not trace:
            self._saver.failed.emit("The run changed, so its animation was not saved.")
            self.end()
            return
        cursor, milliseconds = self._frames[len(self._shots)]
        network = self._draw_network(cursor, _NETWORK)
        if network is None:
            # It is still being laid out.
            self._timer.start(50)
            return
        at = max(cursor.step - 1 + cursor.fraction, 0)
        bounds, stairs = bounds_chart(trace), staircase_chart(trace, page_at(trace, cursor.step))
        shot = _Shot(
            replace(network, title=run_title(session)),
            _panel(bounds, bounds_cursor(bounds, trace, at, False)),
            _panel(stairs, staircase_cursor(stairs, trace, at)),
            f"Step {cursor.step:,} of {len(trace.steps) - 1:,}:  {sentence(trace, cursor.step)}",
            milliseconds,
        )
        self._shots.append(shot)
        if len(self._shots) < len(self._frames):
            self._timer.start(0)
        else:
            shots, path = self._shots, self._path
            self._task.start(lambda job: _write(shots, path, job), self._saved, self.setValue)

    def _saved(self, _: None) -> None:
        self._saver.notice.emit(f"Saved {self._path.name}.")
        self.end()

    def end(self) -> None:
        self._timer.stop()
        self._task.cancel()
        self.accept()
        self.deleteLater()


def _paint(shot: _Shot) -> bytes:
    image = QImage(*SIZE, QImage.Format.Format_RGBX8888)
    image.fill(QColor(LIGHT.background))
    with QPainter(image) as painter:
        painter.drawImage(0, 0, render_image(shot.network, 1, _LEFT))
        painter.drawImage(_NETWORK[0] + 24, 0, render_image(shot.bounds, 1, _RIGHT))
        painter.drawImage(_NETWORK[0] + 24, _PLOT[1] + 88, render_image(shot.staircase, 1, _RIGHT))
        painter.setFont(pixel_font(15))
        painter.setPen(QColor(LIGHT.text))
        flags = Qt.AlignmentFlag.AlignVCenter.value | Qt.TextFlag.TextWordWrap.value
        painter.drawText(_CAPTION, flags, shot.caption)
    return bytes(image.constBits())


def _write(shots: Sequence[_Shot], path: Path, job: Job) -> None:
    from iterqc.gui.debugger.gif import write_gif  # Pillow is slow to import, and seldom needed.

    def frame(number: int) -> bytes:
        job.progress.report(number)
        return _paint(shots[number])

    write_gif(path, SIZE, frame, [shot.milliseconds for shot in shots])
