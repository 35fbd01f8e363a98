"""`iterqc solve`, as a script or a person at a terminal meets it."""

import gzip
import json
import os
import signal
import subprocess
import sys

import numpy as np
import pytest

from iterqc._cli.main import main
from support.graphs import random_graph

SCORED = "a b 900\nb c 800\na c 700\nc β-catenin 100\n"


@pytest.fixture
def run(tmp_path, capsys):
    def run(*flags, content=SCORED):
        path = tmp_path / "network.txt"
        if content is not None:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return main(["solve", str(path), *flags]), *capsys.readouterr()

    return run


@pytest.fixture
def hopeless(tmp_path):
    np.savetxt(tmp_path / "hard.txt", random_graph(400, 0.4, 1), "%d")
    return tmp_path / "hard.txt"


def test_json(run):
    status, out, _ = run("--gamma", "1", "--algorithm", "basic", "--json")
    fields = json.loads(out)
    assert set(fields.pop("seconds")) == {"read", "solve"}
    assert status == 0
    assert fields == {
        "size": 3,
        "upper_bound": 3,
        "proven": True,
        "gamma": 1.0,
        "members": ["a", "b", "c"],
        "labels": ["a", "b", "c"],
        "nodes": 4,
        "edges": 4,
        "branches": 0,
        "algorithm": "basic",
        "without": [],
        "iterations": [{"k": 1, "size": 3}],
    }


def test_summary(run):
    _, out, _ = run("--min-score", "700")
    assert "3 nodes, 3 interactions" in out
    assert "Proven largest at γ = 0.75: 3 nodes. Each touches every other." in out
    assert [line.split()[0] for line in out.splitlines()[5:8]] == ["a", "b", "c"]


def test_include(run):
    assert "around β-catenin at γ = 0.75: 2 nodes" in run("--include", "β-catenin")[1]
    status, out, _ = run("--include", "β-catenin", "--include", "a")
    assert status == 0
    assert "There is no group" in out


def test_a_network_without_edges_answers_1(run):
    fields = json.loads(run("--json", content="a a\nb b\n")[1])
    assert (fields["edges"], fields["size"], fields["proven"]) == (0, 1, True)


@pytest.mark.parametrize(
    ("flags", "content"),
    [
        ((), None),
        ((), ""),
        ((), bytes(range(256)) * 8),
        ((), gzip.compress(SCORED.encode() * 50)[:-12]),
        (("--gamma", "0.3"), SCORED),
        (("--gamma", "high"), SCORED),
        (("--include", "nobody"), SCORED),
        (("--threads", "0"), SCORED),
    ],
    ids=["missing", "empty", "binary", "cut off", "low γ", "word", "name", "threads"],
)
def test_bad_input_gets_one_line(run, flags, content):
    status, out, err = run(*flags, content=content)
    assert (status, out) == (1, "")
    assert err.splitlines()[-1].startswith("iterqc: ")
    assert "Traceback" not in err


def test_bad_usage_exits_with_2(run):
    with pytest.raises(SystemExit) as exit_:
        run("--algorithm", "quick")
    assert exit_.value.code == 2


def test_a_time_limit_is_still_an_answer(hopeless, capsys):
    assert main(["solve", str(hopeless), "--gamma", "0.6", "--time-limit", "0.05"]) == 0
    assert "none is larger than" in capsys.readouterr().out


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_live_bounds_on_a_terminal_and_ctrl_c(hopeless, tmp_path):
    terminal, device = os.openpty()
    command = [sys.executable, "-m", "iterqc", "solve", hopeless, "--gamma", "0.6", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=device, cwd=tmp_path) as process:
        os.close(device)
        shown = b""
        while b"none is larger than" not in shown:
            shown += os.read(terminal, 1000)
        process.send_signal(signal.SIGINT)
        fields = json.loads(process.communicate()[0])
    os.close(terminal)
    assert process.returncode == 0
    assert 1 <= fields["size"] < fields["upper_bound"]
    assert fields["proven"] is False
