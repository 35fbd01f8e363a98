"""Lines and discs as pixels, through core_c/raster. Any thread may call this."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from iterqc._charts.marks import Discs, Edges, Lines, Projection, faded, ink
from iterqc._native.raster import ffi, lib


@dataclass(frozen=True, eq=False)
class Mask:
    """How much the lines cover each pixel, with `ratio` pixels to a logical one."""

    lines: Lines
    camera: Projection
    ratio: float
    cover: NDArray[np.uint16]


def _floats(array: NDArray[np.float32] | None) -> Any:
    return ffi.NULL if array is None else ffi.from_buffer("float[]", array)


def _call(function: Any, lines: Lines, xy: Any, weight: Any, *arguments: Any) -> Any:
    ends = ffi.from_buffer("int32_t[]", np.ascontiguousarray(lines.ends, np.int32))
    struct = ffi.new("iq_lines *", (len(lines.ends), ends, _floats(xy), _floats(weight)))
    return function(struct, *arguments)


def exposure(lines: Lines, camera: Projection) -> tuple[float, float]:
    """The opacity of a line of weight 1, and the weighted length of all in view."""
    xy = camera.project(lines.points)
    length = _call(lib.iq_lines_length, lines, xy, lines.weight, *_shape(camera, 1)[::-1])
    area = min(camera.width * camera.height, lines.area * camera.scale**2)
    return min(1.0, lines.ink * area / max(length * lines.thickness, 1e-9)), length


def weights(lines: Lines) -> NDArray[np.float32] | None:
    if lines.fade is None or lines.weight is None:
        return lines.weight if lines.fade is None else lines.fade
    return lines.weight * lines.fade


def _shape(camera: Projection, ratio: float) -> tuple[int, int]:
    return max(round(camera.height * ratio), 1), max(round(camera.width * ratio), 1)


def draw_mask(lines: Lines, camera: Projection, ratio: float) -> Mask:
    cover = np.zeros(_shape(camera, ratio), np.uint16)
    alpha, _ = exposure(lines, camera)
    xy = camera.project(lines.points, ratio)
    mask = _mask_struct(cover)
    _call(lib.iq_lines_draw, lines, xy, weights(lines), lines.thickness * ratio, alpha, mask)
    return Mask(lines, camera, ratio, cover)


def _mask_struct(cover: NDArray[np.uint16]) -> Any:
    return ffi.new("iq_mask *", (*cover.shape[::-1], ffi.from_buffer("uint16_t[]", cover)))


class Pixels:
    """A picture being painted."""

    def __init__(self, camera: Projection, ratio: float, background: str) -> None:
        self._camera, self._ratio = camera, ratio
        self.array = np.full(_shape(camera, ratio), ink(background), np.uint32)
        pixels = ffi.from_buffer("uint32_t[]", self.array)
        self._struct = ffi.new("iq_picture *", (*self.array.shape[::-1], pixels))

    def paint_edges(self, edges: Edges, mask: Mask) -> None:
        """A mask that was drawn for another camera is moved and stretched into place."""
        now, then, ratio = self._camera, mask.camera, self._ratio
        zoom = now.scale / then.scale
        left, top = (now.left - then.left * zoom) * ratio, (now.top - then.top * zoom) * ratio
        colour = int(faded(ink(edges.colour), edges.opacity))
        struct = _mask_struct(mask.cover)
        lib.iq_mask_paint(struct, zoom * ratio / mask.ratio, left, top, colour, self._struct)

    def paint_discs(self, discs: Discs) -> None:
        ratio = np.float32(self._ratio)
        lib.iq_discs_paint(
            len(discs.centres),
            _floats(discs.centres * ratio),
            _floats(discs.radii * ratio),
            ffi.from_buffer("uint32_t[]", discs.inks),
            discs.stroke * self._ratio,
            self._struct,
        )
