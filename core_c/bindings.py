"""Builds each folder here as `iterqc._native.<folder>`. Runs from the project's root."""

import re
import sys
from pathlib import Path

from cffi import FFI

if sys.platform == "win32":
    # Without these, Microsoft's compiler knows no `restrict`, and reads in the local code page.
    _FLAGS = _SOLVER_FLAGS = {"extra_compile_args": ["/std:c11", "/utf-8"]}
else:
    _FLAGS = {}
    _SOLVER_FLAGS = {
        # Fused multiply-adds would let the search order differ between processors. Python's own
        # -fwrapv keeps loops from being vectorised.
        "extra_compile_args": ["-std=c11", "-O3", "-fno-wrapv", "-ffp-contract=off", "-pthread"],
        "extra_link_args": ["-pthread"],
    }

_CALLBACKS = """
extern "Python" int on_poll(void *user);
extern "Python" int on_groups(void *user, const int32_t *nodes, int32_t size, int64_t count);
"""


def binding(name: str, header: str = "", callbacks: str = "", **flags: list[str]) -> FFI:
    """cffi is given the public header: the part between its two markers, if it has them."""
    folder, header = Path("core_c", name), header or f"{name}.h"
    text = (folder / header).read_text(encoding="utf-8")
    declarations = text.split("/* begin declarations */")[-1].split("/* end declarations */")[0]
    ffi = FFI()
    ffi.cdef(re.sub(r"(?m)^#.*", "", declarations) + callbacks)
    ffi.set_source(
        f"iterqc._native.{name}",
        f'#include "{header}"',
        sources=sorted(path.as_posix() for path in folder.glob("*.c")),
        depends=sorted(path.as_posix() for path in folder.glob("*.h")),
        include_dirs=[folder.as_posix()],
        py_limited_api=True,
        **(_FLAGS | flags),
    )
    return ffi


layout = binding("layout")
modules = binding("modules", **_SOLVER_FLAGS)
raster = binding("raster")
reader = binding("reader")
shuffle = binding("shuffle")
solver = binding("solver", "iterqc.h", _CALLBACKS, **_SOLVER_FLAGS)
