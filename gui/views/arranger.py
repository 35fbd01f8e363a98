"""Keeps the nodes' places in step with the session, without a blank view or a jump."""

from PySide6.QtCore import QEasingCurve, QObject, Qt, QVariantAnimation, Signal
from PySide6.QtGui import QGuiApplication

from iterqc._charts.drawing import Moves
from iterqc._charts.layout import carried_over, lay_out
from iterqc._charts.network.placed import PlacedNetwork
from iterqc.gui.session import Session
from iterqc.gui.tasks import Job, Task

_REST_SECONDS = 0.8
_GLIDE_MS = 350
_MOST_GLIDING = 20_000
"""More edges than this cannot be drawn anew in every frame."""


class Arranger(QObject):
    """While a slider is dragged, nodes stay where they are. At rest they glide to their layout."""

    changed = Signal()
    rearranged = Signal()
    """The nodes have left their old places."""

    def __init__(self, parent: QObject, session: Session) -> None:
        super().__init__(parent)
        self._session = session
        self.placed: PlacedNetwork | None = None
        """With the user's moves. None until the session's network has places."""
        self.shown: PlacedNetwork | None = None
        """The same, or a stage on the way there."""
        self.trouble = ""
        self._laid_out: PlacedNetwork | None = None
        self._before: PlacedNetwork | None = None
        self._moves: Moves = {}
        self._task = Task(self)
        self._glide = QVariantAnimation(self, startValue=0.0, endValue=1.0, duration=_GLIDE_MS)
        self._glide.setEasingCurve(QEasingCurve.Type.InOutQuad)
        self._glide.valueChanged.connect(self._advance)
        self._task.failed.connect(self._fail)
        session.source_changed.connect(self._forget)
        session.network_changed.connect(self._arrange)
        session.moves_changed.connect(self._apply_moves)

    @property
    def settled(self) -> bool:
        return not self._task.busy and self.shown is self.placed

    def _forget(self) -> None:
        self._before = self.shown = None

    def _arrange(self) -> None:
        network, positions = self._session.network, self._session.positions
        before = self._before = self.shown or self._before
        self._glide.stop()
        self.placed = self.shown = self._laid_out = None
        self.trouble = ""
        dragging = QGuiApplication.mouseButtons() != Qt.MouseButton.NoButton

        def work(job: Job) -> PlacedNetwork:
            if before and (dragging or positions is None):
                if (near := carried_over(before.network, before.positions, network)) is not None:
                    job.report(PlacedNetwork(network, near))
                job.stop.wait(_REST_SECONDS * dragging)
                job.progress.tick()
            return PlacedNetwork(
                network, lay_out(network, job.stop) if positions is None else positions
            )

        self._task.start(work, self._land, self._stop_gap)

    def _stop_gap(self, placed: PlacedNetwork) -> None:
        self.placed = self.shown = placed
        self.changed.emit()

    def _land(self, laid_out: PlacedNetwork) -> None:
        self._before, self._laid_out = self.shown, laid_out
        self._session.set_positions(laid_out.positions)
        self._apply_moves(anew=True)
        if self._before and laid_out.network.edge_count <= _MOST_GLIDING:
            self.shown = self._before
            self._glide.start()
        self.rearranged.emit()

    def _advance(self, share: float) -> None:
        if (start := self._before) and (end := self.placed) and self.shown is not end:
            way = end.positions - start.positions
            self.shown = end if share >= 1 else end.at(start.positions + way * share)
            self.changed.emit()

    def _apply_moves(self, *, anew: bool = False) -> None:
        if self._laid_out is not None:
            moves = self._session.settings.look.moves.get(self._laid_out.key, {})
            if anew or moves != self._moves:
                self._glide.stop()
                self._moves = moves
                self.placed = self.shown = self._laid_out.moved(moves)
                self.changed.emit()

    def _fail(self, message: str) -> None:
        self.trouble = f"The network cannot be drawn. {message}"
        self.changed.emit()
