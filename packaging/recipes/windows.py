"""The Windows installer: built on Windows, or on Linux with mingw-w64 and wine."""

import os
import shutil
import sys
from pathlib import Path

from recipes import cross, file_types, freezing, project, wine
from recipes.commands import empty, need, run

WORK = freezing.BUILD / "windows"
SETUP = project.DIST / f"IterQC-{project.VERSION}-windows-x64-setup.exe"

# PyInstaller runs what it freezes, and wine 8 cannot import later releases of these.
FOR_WINE = ["PySide6-Essentials==6.8.3", "numpy==2.1.3"]
# pip judges markers by the system that it runs on, so it would miss these.
WINDOWS_ONLY = ["colorama", "pefile", "pywin32-ctypes"]

NO_PYTHON = """\
Off Windows, this needs a Windows Python, 3.11 or later, to run under wine. Unpack the
“Windows embeddable package (64-bit)” from https://www.python.org/downloads/windows/ and add:
  --python FOLDER/python.exe"""


def build(python: Path | None) -> list[Path]:
    makensis = _makensis()
    frozen = freezing.freeze(WORK) if sys.platform == "win32" else _freeze_under_wine(python)
    shutil.copy(frozen / "LICENCES.txt", frozen / "iterqc")
    _sign(*(frozen / "iterqc").glob("*.exe"))
    print("Packing…", flush=True)
    offers = "".join(f'!insertmacro ${{ACTION}} ".{kind.suffix}"\n' for kind in file_types.NETWORKS)
    (frozen / "networks.nsh").write_text(offers, encoding="utf-8")
    values = {"VERSION": project.VERSION, "FROZEN": frozen, "SETUP": SETUP}
    defines = [f"-D{name}={value}" for name, value in values.items()]
    run(makensis, "-V2", "-WX", *defines, project.ROOT / "packaging/windows/installer.nsi")
    _sign(SETUP)
    return [SETUP]


def _makensis() -> str:
    if sys.platform != "win32":
        need({"makensis": "nsis", cross.MINGW: "gcc-mingw-w64-x86-64-win32", "wine": "wine wine64"})
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    found = shutil.which("makensis") or shutil.which("makensis", path=usual)
    return found or sys.exit("This needs NSIS:  winget install NSIS.NSIS")


def _sign(*programs: Path) -> None:
    """Signs with the certificate that the environment names, if it names one."""
    if certificate := os.environ.get("ITERQC_WINDOWS_CERTIFICATE"):
        kits = Path(os.environ.get("PROGRAMFILES(X86)", ""), "Windows Kits")
        signtool = max(kits.glob("10/bin/*/x64/signtool.exe"), default=None)
        key = ["/f", certificate, "/p", os.environ.get("ITERQC_WINDOWS_PASSWORD", "")]
        stamp = ["/fd", "SHA256", "/td", "SHA256", "/tr", "http://timestamp.digicert.com"]
        run(signtool or sys.exit("Signing needs the Windows SDK."), "sign", *key, *stamp, *programs)


def _freeze_under_wine(python: Path | None) -> Path:
    if python is None or not (python.parent / "python3.dll").exists():
        sys.exit(NO_PYTHON)
    home = _windows_python(python.parent)
    _install_iterqc(home)
    print("Freezing under wine…", flush=True)
    with wine.started(WORK / "wine") as windows:
        arguments = [*freezing.pyinstaller_arguments(WORK), wine.windows_path(freezing.SPEC)]
        windows.run(home / "python.exe", "-X", "utf8", *arguments, cwd=WORK)
    return WORK / "frozen"


def _windows_python(original: Path) -> Path:
    """A copy of that Python with our dependencies in it, kept until either changes."""
    home = WORK / "python"
    wanted = [freezing.PYINSTALLER, *project.requirements(), *FOR_WINE, *WINDOWS_ONLY]
    stamp, state = home / "installed.txt", "\n".join([str(original.resolve()), *wanted])
    if stamp.exists() and stamp.read_text(encoding="utf-8") == state:
        return home
    print("Setting up the Windows Python…", flush=True)
    shutil.copytree(
        original, empty(home), dirs_exist_ok=True, ignore=shutil.ignore_patterns("site-packages")
    )
    # The embeddable package looks for packages only where this file says.
    for paths in home.glob("python*._pth"):
        paths.write_text(f"{paths.stem}.zip\n.\nLib/site-packages\nimport site\n")
    minor = next(home.glob("python3??.dll")).stem.removeprefix("python3")
    platform = ["--platform=win_amd64", f"--python-version=3.{minor}", "--only-binary=:all:"]
    freezing.tools().pip("install", "--target", home / "Lib/site-packages", *platform, *wanted)
    stamp.write_text(state, encoding="utf-8")
    return home


def _install_iterqc(home: Path) -> None:
    """This system's wheel, with its extensions replaced by ones compiled for Windows."""
    tools, packages = freezing.tools(), home / "Lib/site-packages"
    for old in packages.glob("iterqc*"):
        shutil.rmtree(old)
    tools.pip("install", "--target", packages, "--no-deps", freezing.wheel(WORK))
    print("Compiling the core for Windows…", flush=True)
    run(tools.python, "-P", cross.__file__, "windows", home, empty(WORK / "core"))
    for module in (packages / "iterqc/_native").glob("*.so"):
        shutil.copy(WORK / "core" / f"{module.name.partition('.')[0]}.pyd", module.parent)
        module.unlink()
