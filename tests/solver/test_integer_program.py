"""The core against an integer program, on graphs whose blocks span several words."""

import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest

from iterqc._model.trace import ALGORITHMS
from iterqc._solver.core import kernels, largest
from iterqc._solver.problem import Effort, Problem
from support.data import ROOT
from support.graphs import edges_of, random_graph
from support.integer_program import largest_size


def nearly_complete(n, missing, seed):
    """Each node misses about this many others, some far more: the answer is over a word wide."""
    random = np.random.default_rng(seed)
    weight = random.exponential(size=n)
    return edges_of(random.random((n, n)) > np.outer(weight, weight) * missing / n)


CASES = [
    (40, random_graph(40, 0.17, 1), "0.5"),
    (40, random_graph(40, 0.3, 2), "0.8"),
    (63, random_graph(63, 0.08, 3, 3), "0.55"),
    (64, random_graph(64, 0.08, 4, 3), "0.5"),
    (65, random_graph(65, 0.1, 5, 3), "0.56"),
    (100, random_graph(100, 0.04, 6, 3), "0.6"),
    (129, random_graph(129, 0.03, 7, 3), "0.75"),
    (200, random_graph(200, 0.02, 8, 3, 0.9), "0.5"),
    (200, random_graph(200, 0.02, 9, 2, 0.97), "0.9"),
    (70, nearly_complete(70, 8, 10), "0.9"),
    (96, random_graph(96, 0.08, 11, 3, 0.95), "1"),
    (128, nearly_complete(128, 30, 12), "0.8"),
    (150, nearly_complete(150, 60, 13), "0.75"),
    (193, nearly_complete(193, 150, 14), "0.6"),
    (200, nearly_complete(200, 400, 15), "0.5"),
]


@pytest.mark.parametrize(("n", "edges", "gamma"), CASES, ids=[f"{n}-{g}" for n, _, g in CASES])
def test_same_size(n, edges, gamma):
    expected = largest_size(n, edges, Fraction(gamma))
    efforts = [Effort(4, kernel=kernel, slice=50_000) for kernel in kernels()]
    runs = [("fast", effort) for effort in efforts] + [(name, Effort(1)) for name in ALGORITHMS]
    for algorithm, effort in runs:
        found = largest(n, edges, Problem(Fraction(gamma), algorithm), effort)
        assert len(found.nodes) == found.upper_bound == expected, (algorithm, effort)


def test_ctrl_c_still_reaches_python_afterwards():
    code = """if True:
        import signal, numpy
        from support.integer_program import largest_size
        signal.signal(signal.SIGINT, lambda *_: print("heard"))
        print(largest_size(2, numpy.array([(0, 1)]), 1))
        signal.raise_signal(signal.SIGINT)
    """
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT / "tests", capture_output=True)
    assert done.stdout.split() == [b"2", b"heard"], done.stderr
