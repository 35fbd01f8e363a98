"""The C under the sanitizers, with assertions on. exercise.c says what each mode checks."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support.data import ROOT

pytestmark = pytest.mark.skipif(
    sys.platform == "win32" or not shutil.which("cc"), reason="needs cc with sanitizers"
)
SOLVER = ROOT / "core_c/solver"


def build(folder, sanitizers):
    program = folder / "exercise"
    flags = ["-std=c11", "-O1", "-g", "-pthread", f"-fsanitize={sanitizers}"]
    flags += ["-fno-sanitize-recover=all", "-DIQC_HUGE=48"]
    flags += [f"-D{name}=test_{name}" for name in ("malloc", "calloc", "realloc")]
    sources = [Path(__file__).with_name("exercise.c"), *sorted(SOLVER.glob("*.c"))]
    subprocess.run(["cc", *flags, "-I", SOLVER, *sources, "-o", program], check=True)
    return program


def run(program, mode, graphs):
    return subprocess.run([program, mode, str(graphs)], capture_output=True, text=True)


@pytest.fixture(scope="module")
def checked(tmp_path_factory):
    return build(tmp_path_factory.mktemp("address"), "address,undefined")


@pytest.mark.parametrize(
    ("mode", "graphs"), [("agree", 96), ("stop", 20), ("starve", 36), ("list", 9)]
)
def test_addresses_leaks_and_undefined_behaviour(checked, mode, graphs):
    done = run(checked, mode, graphs)
    assert done.returncode == 0, done.stderr
    assert int(done.stdout) > (300 if mode == "list" else 1000), (
        "too few branches, stops or failed allocations"
    )


def test_threads_do_not_race(tmp_path):
    program = build(tmp_path, "thread")
    if run(program, "agree", 0).returncode:
        pytest.skip("ThreadSanitizer cannot start on this machine")
    for mode, graphs in (("agree", 42), ("starve", 4), ("list", 3)):
        done = run(program, mode, graphs)
        assert done.returncode == 0, done.stderr
