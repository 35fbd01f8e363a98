"""What the three views share: pan, zoom, hover, selection, a legend and export."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QHelpEvent,
    QHideEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QMenu, QToolTip, QWidget

from iterqc._charts.drawing import Draw
from iterqc._charts.marks import Picture
from iterqc._charts.shapes import LEGEND_LINE, legend_height
from iterqc._model.network import Nodes
from iterqc.gui.session import Session
from iterqc.gui.views.camera import Camera
from iterqc.gui.views.captions import describe
from iterqc.gui.views.screen_painter import Screen
from iterqc.gui.views.stamps import paint_recurring
from iterqc.gui.widgets.shapes import paint_legend, pixel_font
from iterqc.gui.widgets.text import tooltip
from iterqc.gui.widgets.theme import theme

ZOOM_STEP = 1.4
_FOOT = LEGEND_LINE + 6
_ARROWS = {
    Qt.Key.Key_Left: QPointF(60, 0),
    Qt.Key.Key_Right: QPointF(-60, 0),
    Qt.Key.Key_Up: QPointF(0, 60),
    Qt.Key.Key_Down: QPointF(0, -60),
}
_ADDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier


class Grip(NamedTuple):
    """What a drag would move: some keys of one picture's `Moves`."""

    picture: str
    things: Sequence[str]
    start: tuple[float, float] = (0, 0)
    """The move that a thing counts as having, if it has none yet."""


class Canvas(QWidget):
    menu_wanted = Signal(list, QPoint)
    """The nodes that were right-clicked, and where on the screen."""

    closest = 8.0
    """The largest scale that zooming reaches."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.hovered: list[int] = []
        self._frame: QRectF | None = None
        self._screen = Screen(self)
        self._pressed: QPointF | None = None
        self._band: QRectF | None = None
        self._grip: Grip | None = None
        self._dragging = self._banding = False
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(240, 160)
        changes = session.selection_changed, session.style_changed, session.moves_changed
        for signal in (self._screen.improved, theme.changed, *changes):
            signal.connect(self.update)

    # What each view provides

    def extent(self, width: int, height: int) -> QRectF | None:
        """The box around the whole drawing in a view of this size; None while there is none."""
        raise NotImplementedError

    def placeholder(self) -> str:
        raise NotImplementedError

    def picture(self, camera: Camera) -> Picture:
        raise NotImplementedError

    def draw(self) -> Draw | None:
        """The same for a file, without selection or pointer; None while there is nothing."""
        raise NotImplementedError

    def nodes_at(self, pixel: QPointF, camera: Camera) -> list[int]:
        raise NotImplementedError

    def nodes_in(self, box: QRectF, camera: Camera) -> Nodes:
        """`box` is in the drawing's coordinates."""
        raise NotImplementedError

    def grip_at(self, pixel: QPointF, camera: Camera) -> Grip | None:
        """With none, a drag pans."""
        return None

    def clicked(self, pixel: QPointF) -> None:
        """Where there is no node."""

    def moved_picture(self) -> str:
        """The key of its `Moves`, if things in it can be dragged."""
        return ""

    def reveal(self, nodes: Sequence[int]) -> None:
        """Bring these nodes into view."""
        self.fit()

    def tip(self, nodes: list[int]) -> str:
        return describe(self.session, nodes[0])

    # The camera

    @property
    def settled(self) -> bool:
        """Whether the picture on screen is final."""
        return self._screen.settled

    def camera(self, size: tuple[int, int] | None = None) -> Camera | None:
        width, height = size or (self.width(), self.height() - _FOOT)
        extent = self.extent(width, height)
        return None if extent is None else Camera.fitting(self._frame or extent, width, height)

    def fit(self) -> None:
        self.look_at(None)

    def look_at(self, box: QRectF | None) -> None:
        self._frame, self.hovered = box, []
        self.update()

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        if (camera := self.camera()) and (extent := self.extent(camera.width, camera.height)):
            widest = Camera.fitting(extent, camera.width, camera.height).scale
            if camera.scale * factor <= widest:
                self.fit()
                return
            factor = min(factor, max(self.closest, 2 * widest) / camera.scale)
            seen = camera.visible
            pivot = seen.center() if about is None else camera.unproject(about)
            self.look_at(QRectF(pivot + (seen.topLeft() - pivot) / factor, seen.size() / factor))

    def pan(self, pixels: QPointF) -> None:
        if (camera := self.camera()) and (extent := self.extent(camera.width, camera.height)):
            seen = camera.visible.translated(-pixels / camera.scale)
            x = min(max(seen.center().x(), extent.left()), extent.right())
            seen.moveCenter(QPointF(x, min(max(seen.center().y(), extent.top()), extent.bottom())))
            self.look_at(seen)

    # Drawing

    def paint_layers(self, painter: QPainter, picture: Picture, camera: Camera) -> None:
        ratio = self.devicePixelRatioF()
        self._screen.paint(painter, picture, camera, ratio, theme.colours.background)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, camera = theme.colours, self.camera()
        with QPainter(self) as painter:
            if camera is None:
                painter.fillRect(self.rect(), QColor(colours.background))
                painter.setPen(QColor(colours.muted))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.rect().adjusted(20, 0, -20, 0), flags, self.placeholder())
                return
            picture = self.picture(camera)
            self.paint_layers(painter, picture, camera)
            paint_recurring(painter, picture.shapes, colours, self.devicePixelRatioF())
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self._band is not None:
                painter.setPen(QColor(colours.accent))
                painter.drawRect(self._band)
            self._paint_margins(painter, picture)

    def _paint_margins(self, painter: QPainter, picture: Picture) -> None:
        colours, width = theme.colours, self.width() - 16
        top = self.height() - max(legend_height(picture.legend, width) + 6, _FOOT)
        painter.fillRect(0, top, self.width(), self.height() - top, QColor(colours.background))
        paint_legend(painter, picture.legend, QRectF(8, top + 2, width, 0), colours.muted, colours)
        if picture.note:
            painter.setFont(pixel_font(11))
            box = painter.boundingRect(
                QRectF(8, 4, width, 0), Qt.TextFlag.TextWordWrap, picture.note
            )
            painter.fillRect(box.adjusted(-4, -2, 4, 2), QColor(colours.background))
            painter.setPen(QColor(colours.warning))
            painter.drawText(box, Qt.TextFlag.TextWordWrap, picture.note)
        if self.hasFocus() and self.window().testAttribute(
            Qt.WidgetAttribute.WA_KeyboardFocusChange
        ):
            painter.setPen(QColor(colours.accent))
            painter.drawRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5))

    def hideEvent(self, event: QHideEvent) -> None:
        self._screen.pause()

    # Mouse and keys

    def _under(self, pixel: QPointF) -> list[int]:
        camera = self.camera()
        return self.nodes_at(pixel, camera) if camera else []

    def _hover(self, nodes: list[int]) -> None:
        if nodes != self.hovered:
            self.hovered = nodes
            QToolTip.hideText()
            self.update()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            nodes = self._under(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tooltip(self.tip(nodes)) if nodes else "", self)
            return True
        if isinstance(event, QNativeGestureEvent):
            if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
                self.zoom(1 + event.value(), event.position())
            return True
        if event.type() == QEvent.Type.Leave:
            self._hover([])
        return super().event(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(ZOOM_STEP ** (event.angleDelta().y() / 180), event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.RightButton:
            self._pressed, self._dragging = event.position(), False
            self._banding = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            camera = self.camera()
            gripping = event.button() == Qt.MouseButton.LeftButton
            self._grip = self.grip_at(self._pressed, camera) if camera and gripping else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        here = event.position()
        if self._pressed is None:
            self._hover(self._under(here))
        elif self._dragging or (here - self._pressed).manhattanLength() > 4:
            self._dragging = True
            if self._banding:
                self._band = QRectF(self._pressed, here).normalized()
                self.update()
                return
            if self._grip is not None:
                self._drag(self._grip, here - self._pressed)
            else:
                self.pan(here - self._pressed)
            self._pressed = here

    def put_back(self) -> None:
        self.session.set_look(self.session.settings.look.moving(self.moved_picture(), {}))
        self.fit()

    def fill_menu(self, menu: QMenu, pixel: QPointF) -> None:
        if picture := self.moved_picture():
            entry = menu.addAction("Put everything back", self.put_back)
            entry.setEnabled(picture in self.session.settings.look.moves)

    def _drag(self, grip: Grip, pixels: QPointF) -> None:
        if camera := self.camera():
            self._frame = camera.visible  # Or the view would refit under the mouse.
            look, step = self.session.settings.look, pixels / camera.scale
            moves = dict(look.moves.get(grip.picture, {}))
            for thing in grip.things:
                x, y = moves.get(thing, grip.start)
                moves[thing] = x + step.x(), y + step.y()
            self.session.set_look(look.moving(grip.picture, moves), "drag in a view")

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        camera, selection = self.camera(), self.session.selection
        if self._band is not None and camera is not None:
            corners = map(camera.unproject, (self._band.topLeft(), self._band.bottomRight()))
            self.session.select(np.union1d(selection, self.nodes_in(QRectF(*corners), camera)))
        elif self._pressed is not None and not self._dragging:
            nodes = self._under(event.position())
            adding = event.modifiers() & _ADDING
            self.session.select(set(selection.tolist()) ^ set(nodes) if adding else nodes)
            if not nodes:
                self.clicked(event.position())
        self._pressed = self._band = self._grip = None
        self.session.timeline.end_gesture()
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.zoom(2, event.position())

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        nodes = (
            self._under(QPointF(event.pos())) if by_mouse else self.session.selection[:1].tolist()
        )
        self.menu_wanted.emit(nodes, event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key in _ARROWS:
            self.pan(_ARROWS[Qt.Key(key)])
        elif key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal, Qt.Key.Key_Minus):
            self.zoom(1 / ZOOM_STEP if key == Qt.Key.Key_Minus else ZOOM_STEP)
        elif key == Qt.Key.Key_Escape:
            self.session.select([])
        else:
            super().keyPressEvent(event)
