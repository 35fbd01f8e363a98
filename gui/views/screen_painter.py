"""Paints a Picture for the screen, at a cost that does not depend on how many lines it has."""

from PySide6.QtCore import QObject, QRectF, QTimer, Signal
from PySide6.QtGui import QColor, QImage, QPainter

from iterqc._charts.marks import Edges, Lines, Picture, Projection
from iterqc._charts.raster import Mask, Pixels, draw_mask, exposure
from iterqc.gui.tasks import Task
from iterqc.gui.views.camera import Camera

# Lines within both limits take a few milliseconds, and are drawn at once.
_FEW_LINES = 30_000
_FEW_PIXELS = 500_000
_REST_MS = 70


class _Masks(QObject):
    """The masks of one set of lines. While the view or the nodes move, an old one stands in."""

    def __init__(self, screen: "Screen") -> None:
        super().__init__(screen)
        self._screen = screen
        self._latest: Mask | None = None
        self._widest: Mask | None = None
        self._wanted: tuple[Lines, Camera, float] | None = None
        self._task = Task(self)
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self._draw_wanted)

    @property
    def settled(self) -> bool:
        return not (self._task.busy or self._rest.isActive())

    def mask(self, lines: Lines, camera: Camera, ratio: float) -> Mask | None:
        if (lines, camera, ratio) != self._wanted:
            self._wanted = lines, camera, ratio
            self._rest.stop()
            if _is_cheap(lines, camera, ratio):
                self._keep(draw_mask(lines, camera, ratio))
            elif self._latest is None or self._latest.lines is not lines:
                self._draw_wanted()
            else:
                self._rest.start()
        if self._latest is None or _overlap(self._latest.camera, camera) > 0.7:
            return self._latest
        return self._widest

    def pause(self) -> None:
        if not self.settled:
            self._rest.stop()
            self._task.cancel()
            self._wanted = None

    def forget(self) -> None:
        self.pause()
        self._latest = self._widest = self._wanted = None

    def _draw_wanted(self) -> None:
        # One at a time: a mask cannot be stopped halfway, and a pile of them would slow the view.
        if (wanted := self._wanted) and not self._task.busy:
            self._task.start(lambda job: draw_mask(*wanted), self._land)

    def _land(self, mask: Mask) -> None:
        if self._wanted is None or self._is_wanted(self._latest):
            return
        self._keep(mask)
        self._screen.improved.emit()
        if not self._is_wanted(mask) and not self._rest.isActive():
            self._draw_wanted()

    def _is_wanted(self, mask: Mask | None) -> bool:
        return mask is not None and (mask.lines, mask.camera, mask.ratio) == self._wanted

    def _keep(self, mask: Mask) -> None:
        self._latest = mask
        widest = self._widest
        if (
            not widest
            or widest.lines is not mask.lines
            or _overlap(mask.camera, widest.camera) > 0.9
        ):
            self._widest = mask


def _is_cheap(lines: Lines, camera: Camera, ratio: float) -> bool:
    if lines.fade is not None:
        return True
    return len(lines.ends) <= _FEW_LINES and exposure(lines, camera)[1] * ratio**2 <= _FEW_PIXELS


def _overlap(covering: Projection, covered: Projection) -> float:
    part, whole = (
        QRectF(-v.left / v.scale, -v.top / v.scale, v.width / v.scale, v.height / v.scale)
        for v in (covering, covered)
    )
    part &= whole
    return part.width() * part.height() / (whole.width() * whole.height())


class Screen(QObject):
    improved = Signal()
    """A sharper raster has arrived."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._layers: dict[str, _Masks] = {}

    @property
    def settled(self) -> bool:
        return all(layer.settled for layer in self._layers.values())

    def paint(
        self, painter: QPainter, picture: Picture, camera: Camera, ratio: float, background: str
    ) -> None:
        """The background and the layers."""
        box = QRectF(0, 0, camera.width, camera.height)
        if not picture.layers:
            painter.fillRect(box, QColor(background))
            return
        pixels = Pixels(camera, ratio, background)
        height, width = pixels.array.shape
        image = QImage(pixels.array.data, width, height, 4 * width, QImage.Format.Format_RGB32)
        for layer in picture.layers:
            if not isinstance(layer, Edges):
                pixels.paint_discs(layer)
            elif len(layer.lines.ends):
                if layer.role not in self._layers:
                    self._layers[layer.role] = _Masks(self)
                if mask := self._layers[layer.role].mask(layer.lines, camera, ratio):
                    pixels.paint_edges(layer, mask)
            elif layer.role in self._layers:
                self._layers[layer.role].forget()
        painter.drawImage(box, image)

    def forget(self) -> None:
        """No old raster is to stand in for what comes next."""
        for layer in self._layers.values():
            layer.forget()

    def pause(self) -> None:
        for layer in self._layers.values():
            layer.pause()
