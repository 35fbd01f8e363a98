"""The .tar.gz, in a read-only folder with an awkward name, and with an empty environment."""

import os
import shutil
import statistics
import struct
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from recipes import linux
from recipes.commands import need, run

from checks import expectations
from checks.expectations import expect
from checks.screen import Screen, running, virtual_screen

MOST_START_SECONDS = 2
NOBODY = 65534
SAVE_DIALOG = "^Export:"


def self_test() -> None:
    with _unpacked() as (program, scratch), virtual_screen() as screen:
        command = [program / "iterqc-gui", "--self-test", "-display", screen.display]
        expectations.self_test_passed(run(*command, timeout=600, **_user(scratch)), "on X11")
        (scratch / "path.txt").write_text("β B\nB C\nC D\n", encoding="utf-8")
        summary = run(program / "iterqc", "solve", "path.txt", "--gamma", "0.5", **_user(scratch))
        expect("γ" in summary and "β" in summary, "the command line answers, in UTF-8", summary)
        licences = (program / "LICENCES.txt").read_text(encoding="utf-8")
        expect("PCRE2 Licence" in licences, "it carries the notices of the code within Qt")


def start_time() -> None:
    """From the start of the process to the first painted window. The first run only warms up."""
    seconds = []
    with _unpacked() as (program, scratch), virtual_screen() as screen:
        for _ in range(6):
            screen.wait_for(lambda: not screen.is_drawn_on(), "an empty screen")
            command, begun = [program / "iterqc-gui", "-display", screen.display], time.monotonic()
            with running(command, **_user(scratch)):
                screen.wait_for(screen.is_drawn_on, "the window", pause=0.02)
                seconds.append(time.monotonic() - begun)
    print("    seconds:", *(f"{each:.2f}" for each in seconds))
    warm = statistics.median(seconds[1:])
    expect(warm <= MOST_START_SECONDS, f"the window is up in {warm:.2f} s (median of 5)")


def yeast() -> None:
    """Drives the window by its keys alone, and reads what it exports."""
    if os.geteuid() != 0:
        sys.exit("This check needs root, to become a user who has nothing.")
    need({"unshare": "util-linux", "xdotool": "xdotool"})
    with _unpacked() as (program, scratch), virtual_screen() as screen:
        links, _ = (shutil.copy(path, program.parent) for path in expectations.yeast_files())
        solve = [program / "iterqc", "solve", links, "--min-score", "700", "--json"]
        expectations.yeast_solved(run(*solve, **_user(scratch)), "on the command line")
        # Cut off from the network, so that no stray key can start a download.
        offline = ["unshare", "--net", f"--setuid={NOBODY}", f"--setgid={NOBODY}"]
        command = [*offline, program / "iterqc-gui", links, "-display", screen.display]
        with running(command, cwd=scratch, env={}):
            screen.focus(" – IterQC")
            screen.do("key", "alt+s", "ctrl+a", "7", "0", "0", "Return", "sleep", "1", "key", "F5")
            _open(screen, "IterQC$", ["alt+f", "m"], SAVE_DIALOG)
            _save_as(screen, members := scratch / "members.csv")
            _open(screen, "IterQC$", ["alt+f", "f", "Return"], "^Export figure")
            _open(screen, "^Export figure", ["Return"], SAVE_DIALOG)
            _save_as(screen, figure := scratch / "a.png")
            screen.wait_for(lambda: members.exists() and figure.exists(), "the exports")
        rows = members.read_text(encoding="utf-8-sig").splitlines()[1:]
        expect(len(rows) == expectations.YEAST_ANSWER, f"the window finds {len(rows)} members")
        width, height = struct.unpack(">II", figure.read_bytes()[16:24])
        kept = shutil.copy(figure, linux.WORK / "yeast.png")
        expect(figure.stat().st_size > 50_000, f"it exports a figure, {width}×{height}: {kept}")


def _open(screen: Screen, window: str, keys: list[str], dialog: str) -> None:
    def opens() -> str | None:
        # The keys do nothing until the window has something to export.
        if not screen.find(dialog):
            screen.focus(window)
            screen.do("key", "--delay", "200", *keys, "sleep", "2")
        return screen.find(dialog)

    screen.wait_for(opens, f"the dialog behind {' '.join(keys)}")


def _save_as(screen: Screen, path: Path) -> None:
    screen.focus(SAVE_DIALOG)
    screen.do("key", "ctrl+a", "type", "--delay", "40", str(path))
    screen.do("key", "Return")
    screen.wait_for(lambda: not screen.find(SAVE_DIALOG), "the dialog to close")


@contextmanager
def _unpacked() -> Iterator[tuple[Path, Path]]:
    """The program's folder, and one that the user can write to."""
    with tempfile.TemporaryDirectory() as temporary:
        folder, scratch = Path(temporary, "mes données 网络"), Path(temporary, "scratch")
        folder.mkdir()
        scratch.mkdir()
        Path(temporary).chmod(0o755)
        scratch.chmod(0o777)
        run("tar", "-xzf", expectations.download(linux.TARBALL), "-C", folder)
        (program,) = folder.iterdir()
        run("chmod", "-R", "a-w", program)
        yield program, scratch


def _user(scratch: Path) -> dict[str, Any]:
    """Root, who can write anywhere, becomes nobody. Anyone else's own settings are spared."""
    if os.geteuid() == 0:
        return {"cwd": scratch, "env": {}, "user": NOBODY, "group": NOBODY, "extra_groups": []}
    return {"cwd": scratch, "env": {"HOME": str(scratch)}}
