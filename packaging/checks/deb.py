"""The .deb, in a minimal Debian with no Python, compiler or Qt. Needs root, for chroot."""

import os
import re
import shutil
import sys
from pathlib import Path

from recipes import freezing, linux
from recipes.commands import empty, need, run

from checks import expectations
from checks.expectations import expect
from checks.screen import Screen, running, virtual_screen

WORK = freezing.BUILD / "debian"
APT = ["apt-get", "-qq", "-y", "--no-install-recommends"]
DEVELOPMENT = re.compile(r"^(?:(?:lib)?python|gcc(?:-\d+)?$|clang|libqt).*", re.MULTILINE)
# What any use of dpkg changes, and the one thing that may stay.
MAY_DIFFER = re.compile(r"var/(log|cache|lib/(dpkg|apt))/|home/ada/\.config($|/iterqc)")


def check(suite: str) -> None:
    if os.geteuid() != 0:
        sys.exit("This check needs root, to enter a Debian of its own.")
    need({"debootstrap": "debootstrap", "unshare": "util-linux", "xdotool": "xdotool"})
    package = expectations.download(linux.DEB)
    root = _fresh_debian(suite)
    shutil.copy(package, root / "root/iterqc.deb")
    run(*_inside(root, "useradd", "--create-home", "ada"))
    # The dependencies first, so that what differs after removal is ours alone.
    run(*_inside(root, *APT, "satisfy", run("dpkg-deb", "--field", package, "Depends").strip()))
    before = _files(root)

    run(*_inside(root, *APT, "install", "/root/iterqc.deb"))
    installed = run(*_inside(root, "dpkg-query", "--show", "--showformat=${Package}\n"))
    found = DEVELOPMENT.findall(installed)
    count = len(installed.split())
    expect(not found, f"it installs in {suite}: {count} packages, no Python, compiler or Qt", found)
    with virtual_screen() as screen:
        output = run(*_as_user(root, screen, "iterqc-gui", "--self-test"), timeout=600)
        expectations.self_test_passed(output, "on X11")
        with running(_as_user(root, screen, "iterqc-gui")) as window:
            screen.focus("^IterQC$")
            screen.wait_for(screen.is_drawn_on, "the window")
            screen.do("key", "ctrl+q")
            expect(window.wait(60) == 0, "the window opens and quits")
        run(*_inside(root, *APT, "remove", "iterqc"))
        changed = sorted(before ^ _files(root))
        left = [name for name in changed if not MAY_DIFFER.match(name)]
        settings = "home/ada/.config/iterqc/settings.json" in changed
        expect(settings and not left, "removal leaves the user's settings, and nothing else", left)
        _double_click(root, screen)
    shutil.rmtree(root)


def _double_click(root: Path, screen: Screen) -> None:
    """`gio open` is what GNOME's and Xfce's file managers do."""
    desktop = ["desktop-file-utils", "libglib2.0-bin", "shared-mime-info"]
    run(*_inside(root, *APT, "install", *desktop, "/root/iterqc.deb"))
    faults = run(*_inside(root, "desktop-file-validate", "/usr/share/applications/iterqc.desktop"))
    expect(not faults, "the menu entry is valid", faults)
    (root / "home/ada/mon réseau.sif").write_text("A pp B C\nB pp C\n")
    with running(_as_user(root, screen, "gio", "open", "/home/ada/mon réseau.sif")):
        opened = screen.wait_for(lambda: screen.find("^mon réseau"), "the file to open")
        expect(opened, "a double-click opens a network")


def _fresh_debian(suite: str) -> Path:
    base, root = WORK / suite, WORK / "root"
    if not base.exists():
        print(f"Setting up Debian {suite}…", flush=True)
        run("debootstrap", "--variant=minbase", suite, empty(root))
        root.rename(base)
    run("cp", "--archive", "--no-target-directory", base, empty(root))
    for name in ("etc/hosts", "etc/resolv.conf"):
        shutil.copy(Path("/", name), root / name)
    run(*_inside(root, *APT, "update"))
    return root


def _inside(root: Path, *command: str) -> list[str]:
    """/proc is mounted for this command alone, so nothing is left to unmount."""
    script = 'mount -t proc proc "$0/proc" && exec chroot "$0" "$@"'
    environment = ["PATH=/usr/sbin:/usr/bin", "LANG=C.UTF-8", "DEBIAN_FRONTEND=noninteractive"]
    environment += [f"{name}={os.environ[name]}" for name in ["http_proxy"] if name in os.environ]
    return ["unshare", "-m", "sh", "-c", script, str(root), "env", "-i", *environment, *command]


def _as_user(root: Path, screen: Screen, *command: str) -> list[str]:
    user = ["setpriv", "--reuid=ada", "--regid=ada", "--clear-groups"]
    return _inside(root, f"DISPLAY={screen.display}", "HOME=/home/ada", *user, *command)


def _files(root: Path) -> set[str]:
    return set(run("find", root, "-printf", "%P\n").splitlines())
