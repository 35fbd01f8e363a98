"""Compiles the checking build of the core with its trials, and runs them."""

import re
import shutil
import subprocess
import tomllib
from dataclasses import dataclass
from pathlib import Path

from iterqc._model.trace import RULES
from support.data import ROOT

SOLVER = ROOT / "core_c/solver"
TRIALS = ROOT / "tests/solver/checking"


@dataclass(frozen=True)
class Change:
    """One line of the core, made unsound."""

    file: str
    old: str
    new: str
    trial: str = ""
    """The likeliest to catch it."""

    def __str__(self) -> str:
        return f"{self.file}: {self.old}  →  {self.new}"

    def applied_to(self, text: str) -> str:
        if text.count(self.old) != 1:
            raise LookupError(f"{self.file} has “{self.old}” {text.count(self.old)} times")
        return text.replace(self.old, self.new)


def unsound_changes() -> list[Change]:
    listed = tomllib.loads((ROOT / "tests/solver/unsound.toml").read_text("utf-8"))
    return [Change(file, *entry) for file, entries in listed.items() for entry in entries]


class CheckingBuild:
    """Works on a copy of the sources in `folder`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        for source in (*SOLVER.glob("*.[ch]"), *TRIALS.glob("*.[ch]")):
            shutil.copy(source, folder)
        self._compile(sorted(source.name for source in folder.glob("*.c")))
        self.program = self._link("trials", [])
        self.trials = subprocess.check_output([self.program], text=True).split()

    def changed(self, change: Change) -> Path:
        """The program with this change. Only the files that it reaches are compiled again."""
        source = self.folder / change.file
        text, reached = source.read_text("utf-8"), self._reached_by(change.file)
        source.write_text(change.applied_to(text), "utf-8")
        try:
            return self._link("changed", reached)
        finally:
            source.write_text(text, "utf-8")

    def _reached_by(self, name: str) -> list[str]:
        made = sorted(self.folder.glob("*.d"))
        return [f"{each.stem}.c" for each in made if name in each.read_text("utf-8").split()]

    def _compile(self, arguments: list[str], *, link: bool = False) -> None:
        flags = ["-std=c11", "-O2", "-pthread", "-DIQC_CHECKING", *([] if link else ["-c", "-MMD"])]
        subprocess.run(["cc", *flags, *arguments], cwd=self.folder, check=True)

    def _link(self, name: str, afresh: list[str]) -> Path:
        kept = [each.name for each in self.folder.glob("*.o") if f"{each.stem}.c" not in afresh]
        self._compile([*afresh, *sorted(kept), "-o", name], link=True)
        return self.folder / name


def run_trial(program: Path, trial: str, times: int = 1) -> tuple[str, str]:
    """Its report, and its fault. One of them is empty."""
    done = subprocess.run(
        [program, trial, str(times)], capture_output=True, text=True, timeout=300 * times
    )
    if not done.returncode:
        return done.stdout, ""
    fault = re.sub(r"rule #(\d+)", lambda number: f"rule “{RULES[int(number[1])]}”", done.stderr)
    return "", " ".join(fault.split()) or f"status {done.returncode}"
