"""The clock that moves the session's cursor. The solver never waits for it."""

import math

from PySide6.QtCore import QElapsedTimer, QObject, Qt, QTimer, Signal

from iterqc.gui.session import Session

SPEEDS = (0.1, 0.25, 0.5, 1.0, 2.0, 4.0)

_FRAME_MILLISECONDS = 16
_STEP_SECONDS = 0.8
_RUN_SECONDS = 5.0
_MOVE_SECONDS = 0.3
# While playing, each step's move takes this share of its time, and the rest is for reading.
_MOVING_SHARE = 0.7
# Text that changes more often than this cannot be read, and only costs frames.
_TEXT_SECONDS = 0.12


def position(session: Session) -> float:
    """The cursor as one number: 2.5 is half way from step 2 to step 3."""
    step, fraction = session.playhead.cursor
    return max(step - 1 + fraction, 0)


class Playback(QObject):
    """Plays, pauses and steps through the session's run, finished or not."""

    changed = Signal()
    """Playing, speed or animation changed."""
    stepped = Signal()
    """`step` may have changed, or the trace has."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.session = session
        self.playing = False
        self.speed = 1.0
        self.animated = True
        self._position = 0.0
        self._target: int | None = None
        self._announced = -1
        self._since_announced = 0.0
        self._moving_cursor = False
        self._placed = session.playhead.cursor
        self._elapsed = QElapsedTimer()
        self._timer = QTimer(self, interval=_FRAME_MILLISECONDS)
        self._timer.setTimerType(Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)
        session.run_started.connect(self.halt)
        session.run_changed.connect(self._run_changed)
        session.playhead.moved.connect(self._cursor_changed)

    @property
    def last(self) -> int:
        trace = self.session.trace
        return max(len(trace.steps) - 1, 0) if trace else 0

    @property
    def step(self) -> int:
        """The step that the cursor is on, or is on its way to."""
        return min(
            self.session.playhead.cursor.step if self._target is None else self._target, self.last
        )

    @property
    def moving(self) -> bool:
        return self._timer.isActive()

    def play(self) -> None:
        if self.session.trace is None:
            return
        at_end = self.step >= self.last and not self.session.running
        self._position = 0 if at_end else self.step
        self._target = None
        self._set_playing(True)
        self._show(self._position)

    def pause(self) -> None:
        if self.playing:
            self._position = position(self.session)
            self._glide(self.step)

    def toggle(self) -> None:
        if self.playing:
            self.pause()
        else:
            self.play()

    def halt(self) -> None:
        """Stop the clock and leave the cursor as it is."""
        self._target = None
        self._set_playing(False)

    def forward(self) -> None:
        self.go_to(self.step + 1)

    def back(self) -> None:
        self.go_to(self.step - 1)

    def to_first(self) -> None:
        self.jump_to(0)

    def to_last(self) -> None:
        self.jump_to(self.last)
        self._follow()

    def go_to(self, step: int) -> None:
        """Move to a step, animating only the last move of the way."""
        step = min(max(step, 0), self.last)
        self._position = min(max(position(self.session), step - 1), step + 1)
        self._glide(step)

    def jump_to(self, step: int) -> None:
        self.halt()
        self._show(min(max(step, 0), self.last))

    def set_speed(self, speed: float) -> None:
        self.speed = speed
        self.changed.emit()

    def faster(self) -> None:
        self.set_speed(next((speed for speed in SPEEDS if speed > self.speed), self.speed))

    def slower(self) -> None:
        self.set_speed(next((speed for speed in SPEEDS[::-1] if speed < self.speed), self.speed))

    def set_animated(self, animated: bool) -> None:
        self.animated = animated
        self.changed.emit()

    def advance(self, seconds: float) -> None:
        """Let this much time pass."""
        if self._target is not None:
            way, most = self._target - self._position, seconds / _MOVE_SECONDS
            if abs(way) <= most:
                self.jump_to(self._target)
            else:
                self._position += math.copysign(most, way)
                self._show(self._position)
        elif self.playing:
            rate = self.speed * max(1 / _STEP_SECONDS, self.last / _RUN_SECONDS)
            self._position = min(self._position + seconds * rate, self.last)
            if self._position == self.last and not self.session.running:
                self.to_last()
                return
            whole, part = divmod(self._position, 1)
            # Once several steps pass in one frame, a half-made move is only flicker.
            smooth = self.animated and rate < 1000 / _FRAME_MILLISECONDS / 4
            self._since_announced += seconds
            self._place(whole + (min(part / _MOVING_SHARE, 1) if smooth else 0))
            if self._since_announced >= _TEXT_SECONDS:
                self._announce()

    def _glide(self, step: int) -> None:
        if not self.animated or self._position == step:
            self.jump_to(step)
            return
        self._target = step
        self._set_playing(False)
        self._show(self._position)

    def _set_playing(self, playing: bool) -> None:
        if playing or self._target is not None:
            self._elapsed.start()
            self._timer.start()
        else:
            self._timer.stop()
        if playing != self.playing:
            self.playing = playing
            self.changed.emit()

    def _tick(self) -> None:
        self.advance(self._elapsed.restart() / 1000)

    def _show(self, at: float) -> None:
        self._place(at)
        self._announce()

    def _place(self, at: float) -> None:
        step = math.ceil(at)
        self._moving_cursor = True
        self.session.playhead.set_cursor(step, at - step + 1)
        self._placed = self.session.playhead.cursor
        self._moving_cursor = False

    def _follow(self) -> None:
        self._moving_cursor = True
        self.session.playhead.follow()
        self._moving_cursor = False

    def _announce(self) -> None:
        if self.step != self._announced:
            self._announced, self._since_announced = self.step, 0
            self.stepped.emit()

    def _cursor_changed(self) -> None:
        if not self._moving_cursor:
            if self.session.playhead.following or self.session.playhead.cursor != self._placed:
                self.halt()
            self._announce()

    def _run_changed(self) -> None:
        if self.session.trace is None:
            self.halt()
        self._announced = self.step
        self.stepped.emit()
