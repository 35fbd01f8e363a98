"""The part of solver.py that times generated graphs of millions of nodes."""

import json
import math
import sys
from pathlib import Path

import numpy as np

from support.markdown import mean, row, shown, table
from support.models import barabasi_albert, watts_strogatz
from support.peer import Run, agree, output_and_megabytes, run_peer, write_bin
from support.targets import Target

SOLVE_ALONE = """
import sys, time, fractions, json, numpy
from iterqc._solver.core import largest, Problem, Effort
edges = numpy.load(sys.argv[1])
began = time.perf_counter()
found = largest(int(sys.argv[2]), edges, Problem(fractions.Fraction(3, 4)), Effort(1))
print(json.dumps([len(found.nodes), found.upper_bound, time.perf_counter() - began]))
"""

MOST_GROWTH = 12


def alone(folder: Path, n: int, edges: np.ndarray) -> Run:
    """In a process of its own, for its peak memory."""
    np.save(folder / "edges.npy", edges)
    command = [sys.executable, "-P", "-c", SOLVE_ALONE, folder / "edges.npy", n]
    output, megabytes = output_and_megabytes(command, 600)
    return Run(*json.loads(output.splitlines()[0]), megabytes)


def million(peer: Path | None, folder: Path, quick: bool) -> list[Target]:
    n = 10**5 if quick else 10**6
    heads = "graph", "size", "authors", "IterQC", "ratio", "peak memory"
    table(f"{n:,} nodes, γ = 0.75, 1 thread", *heads)
    ratios = []
    for title, model in (("Barabási–Albert", barabasi_albert), ("Watts–Strogatz", watts_strogatz)):
        for degree in (10, 30) if quick else (10, 15, 20, 25, 30):
            edges = model(n, degree)
            ours, theirs = alone(folder, n, edges), Run()
            if peer:
                write_bin(folder / "graph.bin", n, edges)
                theirs = run_peer(peer, folder / "graph.bin", "0.75", 300)
            agree(title, ours, theirs)
            ratio = [theirs.seconds / ours.seconds] if theirs.seconds < math.inf else []
            ratios += ratio
            memory = f"{ours.megabytes:.0f} of {theirs.megabytes:.0f} MB"
            times = shown(theirs.seconds), shown(ours.seconds)
            row(f"{title}, {degree}", ours.size, *times, mean(ratio), memory)
    row("geometric mean", "", "", "", mean(ratios), "")
    return []


def growth(peer: Path | None, folder: Path, quick: bool) -> list[Target]:
    n = 10**5 if quick else 10**6
    span = f"From {n:,} to {10 * n:,} nodes"
    table(f"{span}, 1 thread", "graph", "time", "growth", "memory", "growth")
    ratios = []
    for title, model, degree in (
        ("Barabási–Albert", barabasi_albert, 3),
        ("Watts–Strogatz", watts_strogatz, 6),
    ):
        small, large = (alone(folder, size, model(size, degree)) for size in (n, 10 * n))
        ratios.append(large.seconds / small.seconds)
        row(
            f"{title}, {degree}",
            f"{shown(small.seconds)} to {shown(large.seconds)}",
            mean(ratios[-1:]),
            f"{small.megabytes:.0f} to {large.megabytes:.0f} MB",
            mean([large.megabytes / small.megabytes]),
        )
    measured = "time grows " + " and ".join(f"{ratio:.1f}×" for ratio in ratios)
    return [Target(span, measured, f"at most {MOST_GROWTH}×", max(ratios) <= MOST_GROWTH)]
