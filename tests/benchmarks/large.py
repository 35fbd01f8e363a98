"""The part of solver.py that times generated graphs of millions of nodes."""

import json
import math
import sys
import time
from pathlib import Path
from typing import BinaryIO

import numpy as np

from support.markdown import mean, row, shown, table
from support.models import barabasi_albert, social_crawl, watts_strogatz
from support.peer import Run, agree, output_and_megabytes, run_peer, write_bin
from support.targets import Target

SOLVE_ALONE = """
import sys, time, fractions, json, numpy
from iterqc._solver.core import largest, Problem, Effort
edges = numpy.load(sys.argv[1])
began = time.perf_counter()
problem = Problem(fractions.Fraction(3, 4))
found = largest(int(sys.argv[2]), edges, problem, Effort(1), in_order=True)
print(json.dumps([len(found.nodes), found.upper_bound, time.perf_counter() - began]))
"""

MOST_GROWTH = 12
GIANT_NODES, GIANT_EDGES = 58_790_782, 92_208_195
GIANT_SECONDS, GIANT_MEGABYTES = 30, 3000
PEER_SECONDS = 75


def alone(folder: Path, n: int, edges: np.ndarray, times: int = 1) -> Run:
    """In a process of its own, for its peak memory. The fastest of so many."""
    np.save(folder / "edges.npy", edges)
    command = [sys.executable, "-P", "-c", SOLVE_ALONE, folder / "edges.npy", n]
    outputs = (output_and_megabytes(command, 600) for _ in range(times))
    runs = (Run(*json.loads(output.splitlines()[0]), megabytes) for output, megabytes in outputs)
    return min(runs, key=lambda run: run.seconds)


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
    table(f"{span}, 1 thread, best of 3", "graph", "time", "growth", "memory", "growth")
    ratios = []
    for title, model, degree in (
        ("Barabási–Albert", barabasi_albert, 3),
        ("Watts–Strogatz", watts_strogatz, 6),
    ):
        small, large = (alone(folder, size, model(size, degree), 3) for size in (n, 10 * n))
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


def _write_rows(files: list[BinaryIO], edges: np.ndarray) -> None:
    """As Network Repository has them: from 1, the higher end first, in the order of the lower."""
    powers = 10 ** np.arange(4)[::-1]
    fours = (np.arange(10**4)[:, None] // powers % 10 + ord("0")).astype(np.uint8)
    assert edges.max() + 1 < 10**8
    for start in range(0, len(edges), 1 << 16):
        numbers = edges[start : start + (1 << 16), ::-1].ravel() + 1
        cells = np.empty(len(numbers), "u4, u4, u1")
        cells["f0"], cells["f1"] = fours.view("u4").ravel()[np.array(np.divmod(numbers, 10**4))]
        cells["f2"][::2], cells["f2"][1::2] = b" \n"
        shown = np.ones((len(numbers), 9), bool)
        for place in range(7):
            shown[:, place] = numbers >= 10 ** (7 - place)
        text = cells.view(np.uint8)[shown.ravel()]
        for file in files:
            file.write(text)


def write_formats(folder: Path, n: int, edges: np.ndarray) -> dict[str, Path]:
    matrix, listed, binary = (folder / f"giant.{ending}" for ending in ("mtx", "edges", "bin"))
    with matrix.open("wb") as one, listed.open("wb") as other:
        one.write(b"%%MatrixMarket matrix coordinate pattern symmetric\n")
        one.write(b"%d %d %d\n" % (n, n, len(edges)))
        _write_rows([one, other], edges)
    write_bin(binary, n, edges)
    return {"Matrix Market": matrix, "edge list": listed, "the authors' .bin": binary}


def giant(peer: Path | None, folder: Path, quick: bool) -> list[Target]:
    """`iterqc solve FILE` from start to end, on a graph like the paper's largest."""
    n, m = (size // (20 if quick else 1) for size in (GIANT_NODES, GIANT_EDGES))
    edges = social_crawl(n, m, shuffled=True)
    case = f"{n:,} nodes and {len(edges):,} edges"
    files = write_formats(folder, n, edges)
    del edges
    heads = "program", "file", "size", "reading", "search", "in all", "peak memory"
    table(f"{case}, numbered at random, γ = 0.75", *heads)
    runs = []
    for title, path in files.items():
        began = time.perf_counter()
        command = [sys.executable, "-P", "-m", "iterqc", "solve", path, "--gamma", "0.75", "--json"]
        output, megabytes = output_and_megabytes(command, 600)
        seconds, found = time.perf_counter() - began, json.JSONDecoder().raw_decode(output)[0]
        runs.append(Run(found["size"], found["upper_bound"], seconds, megabytes))
        times = map(shown, (found["seconds"]["read"], found["seconds"]["solve"], seconds))
        row("IterQC", title, found["size"], *times, f"{megabytes:,.0f} MB")
    if peer:
        began = time.perf_counter()
        theirs = run_peer(peer, files["the authors' .bin"], "0.75", PEER_SECONDS)
        whole = (
            shown(time.perf_counter() - began) if theirs.size else f"stopped at {PEER_SECONDS} s"
        )
        memory = f"{theirs.megabytes:,.0f} MB"
        row("authors", ".bin", theirs.size or "–", "", shown(theirs.seconds), whole, memory)
        agree(case, theirs, *runs)
    agree(case, *runs)
    for path in files.values():
        path.unlink()
    seconds, megabytes = max(run.seconds for run in runs), max(run.megabytes for run in runs)
    return [
        Target(
            f"{case}, read and solved from any of three formats",
            f"{shown(seconds)} and {megabytes / 1000:.2f} GB",
            f"{GIANT_SECONDS} s and {GIANT_MEGABYTES / 1000:g} GB",
            seconds <= GIANT_SECONDS and megabytes <= GIANT_MEGABYTES,
        )
    ]
