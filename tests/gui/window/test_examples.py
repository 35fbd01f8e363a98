import subprocess
import sys

import networkx
import pytest
from ortools.sat.python import cp_model

from iterqc import solve
from iterqc._model.gamma import partners_needed
from iterqc.gui.files.examples import REAL, SMALL
from iterqc.gui.self_test import main_job
from iterqc.gui.self_test import run as self_test
from support.integer_program import new_solver


def test_the_small_example_takes_several_iterations():
    for algorithm in ("fast", "paper"):
        result = solve(SMALL.read(), SMALL.gamma, algorithm=algorithm)
        assert len(result.iterations) >= 3 and {label[0] for label in result.labels} == {"A"}


def test_an_integer_program_finds_no_larger_group_in_the_real_example():
    whole = networkx.Graph(REAL.read().edges.tolist())
    most = 1 + max(networkx.core_number(whole).values()) // REAL.gamma
    for size in range(main_job.OPTIMUM + 1, most + 1):
        needed = partners_needed(REAL.gamma, size)
        # Two linked members have 2 × (needed − 1) further partners among size − 2 others.
        graph = networkx.k_truss(whole, 2 * needed - size + 2)
        graph = networkx.k_core(graph, needed)
        model = cp_model.CpModel()
        inside = {v: model.new_bool_var("") for v in graph}
        model.add(sum(inside.values()) == size)
        for v in graph:
            model.add(sum(inside[u] for u in graph[v]) >= needed * inside[v])
        assert new_solver(60).solve(model) == cp_model.INFEASIBLE


def test_the_self_test_passes():
    code = "import sys; from iterqc.gui.main import main; sys.exit(main(['--self-test']))"
    done = subprocess.run([sys.executable, "-P", "-c", code], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert {f"ok {check.__name__}" for check in self_test.CHECKS} <= set(done.stdout.splitlines())


@pytest.mark.parametrize("fault", ["answer", "slot"])
def test_the_self_test_can_fail(window, monkeypatch, capsys, fault):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(self_test, "CHECKS", self_test.CHECKS[:1])
    if fault == "answer":
        monkeypatch.setattr(main_job, "OPTIMUM", 14)
    else:
        window.session.run_started.connect(lambda: 1 / 0)
    assert self_test.run(window) == 1 and "FAILED" in capsys.readouterr().out
