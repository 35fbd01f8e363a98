"""Writes PNG with zlib, which needs no Qt and lets other threads run meanwhile."""

import struct
import zlib
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

_COLOUR_TYPES = {1: 3, 3: 2, 4: 6}


def png(
    bands: Iterable[NDArray[np.uint8]], *, palette: Sequence[int] = (), dpi: float = 0
) -> bytes:
    """Each band is some rows of RGB, of RGBA, or of places in a palette of 0xAARRGGBB."""
    packer, packed, width, height, channels = zlib.compressobj(), [], 0, 0, 1
    for band in bands:
        rows, width, channels = np.atleast_3d(band).shape
        height += rows
        packed.append(packer.compress(np.pad(band.reshape(rows, -1), ((0, 0), (1, 0))).tobytes()))
    chunks = [(b"IHDR", struct.pack(">IIBBxxx", width, height, 8, _COLOUR_TYPES[channels]))]
    if palette:
        argb = np.array(palette, ">u4").view(np.uint8).reshape(-1, 4)
        chunks += [(b"PLTE", argb[:, 1:].tobytes()), (b"tRNS", argb[:, 0].tobytes())]
    if dpi:
        chunks.append((b"pHYs", struct.pack(">IIB", *[round(dpi / 0.0254)] * 2, 1)))
    chunks += [(b"IDAT", b"".join(packed) + packer.flush()), (b"IEND", b"")]
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        for kind, data in chunks
    )
