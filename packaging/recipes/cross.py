"""Compiles the extensions of core_c/ for another system. Runs as a script, where cffi is.

python cross.py windows PYTHON_FOLDER OUT      .pyd modules, with mingw-w64
python cross.py macos OUT                      the C alone as arm64 libraries, with zig
"""

import runpy
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path

MINGW = "x86_64-w64-mingw32-gcc-win32"
ROOT = Path(__file__).resolve().parents[2]


def extensions(work: Path) -> Iterator[tuple[str, str, list[str]]]:
    """Each one's name, the glue that cffi writes for it, and the compiler's other arguments."""
    bindings = runpy.run_path(str(ROOT / "core_c/bindings.py"))
    for name in sorted({source.parent.name for source in ROOT.glob("core_c/*/*.c")}):
        extension = bindings[name].distutils_extension(str(work), False)
        glue, *arguments = extension.sources
        arguments += [f"-I{folder}" for folder in extension.include_dirs]
        arguments += [f"-D{name}={value or 1}" for name, value in extension.define_macros]
        # The solver's own flags keep its order of search the same on every processor.
        arguments += [flag for flag in extension.extra_compile_args if flag != "-pthread"]
        yield name, glue, ["-O3", "-DNDEBUG", "-shared", *arguments]


def windows(python: Path, out: Path) -> None:
    # The stable ABI's headers are the same everywhere, but for pyconfig.h.
    headers = shutil.copytree(sysconfig.get_path("include"), out / "include")
    shutil.copy(ROOT / "packaging/windows/pyconfig.h", headers)
    for name, glue, arguments in extensions(out):
        flags = [f"-I{headers}", "-DPy_LIMITED_API=0x030b0000", "-static-libgcc", "-s"]
        # On Windows gcc spills AVX values with aligned moves to a stack that is not aligned.
        flags.append("-Wa,-muse-unaligned-vector-move")
        target = out / f"{name}.pyd"
        _compile(MINGW, *flags, glue, *arguments, python / "python3.dll", "-o", target)


def macos(out: Path) -> None:
    # Without the glue nothing may stay undefined, so linking tests every call to the system.
    zig = [sys.executable, "-m", "ziglang", "cc", "-target", "aarch64-macos.12.0"]
    for name, _, arguments in extensions(out):
        warnings = ["-std=c11", "-Wall", "-Wextra", "-Werror"]
        _compile(*zig, *warnings, *arguments, "-o", out / f"{name}.dylib")


def _compile(*command: str | Path) -> None:
    if status := subprocess.call(command, cwd=ROOT):
        sys.exit(status)


if __name__ == "__main__":
    {"windows": windows, "macos": macos}[sys.argv[1]](*map(Path, sys.argv[2:]))
