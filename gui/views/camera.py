"""Which part of a drawing a view shows."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF

from iterqc._charts.layout import Points
from iterqc._charts.marks import Projection
from iterqc._charts.network.placed import box_around


@dataclass(frozen=True)
class Camera(Projection):
    width: int
    height: int

    @staticmethod
    def fitting(box: QRectF, width: int, height: int) -> "Camera":
        scale = min(width / box.width(), height / box.height())
        centre = box.center()
        left, top = width / 2 - centre.x() * scale, height / 2 - centre.y() * scale
        return Camera(width, height, scale, left, top)

    @property
    def visible(self) -> QRectF:
        return QRectF(self.unproject(QPointF()), self.unproject(QPointF(self.width, self.height)))

    def unproject(self, pixel: QPointF) -> QPointF:
        return (pixel - QPointF(self.left, self.top)) / self.scale


def bounds(points: Points) -> QRectF:
    return QRectF(*box_around(points))


def padded(box: QRectF, margin: float) -> QRectF:
    return box.adjusted(-margin, -margin, margin, margin)


def within(points: Points, box: QRectF) -> NDArray[np.bool_]:
    x, y = points.T
    inside: NDArray[np.bool_] = (x >= box.left()) & (x <= box.right())
    inside &= (y >= box.top()) & (y <= box.bottom())
    return inside
