"""Runs other solvers: the authors' (Xia et al. 2025), kPEX and FastQC. None is part of IterQC."""

import math
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

# A process starts with its parent's peak memory on its account, so a small one stands between.
_LAUNCHER = """
import resource, subprocess, sys
try:
    subprocess.run(sys.argv[2:], timeout=float(sys.argv[1]), check=True)
except subprocess.TimeoutExpired:
    pass
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print("\\npeak:", peak * (1 if sys.platform == "darwin" else 1024))
"""


@dataclass(frozen=True)
class Run:
    size: int = 0
    upper: float = math.inf
    seconds: float = math.inf
    """Infinite without a proof."""
    megabytes: float = math.nan


@dataclass(frozen=True)
class Listing:
    count: int | None = None
    """How many groups are maximal; None, with infinite times, where the limit came first."""
    search_seconds: float = math.inf
    """Processor time, with writing the candidates to a file. It leaves out reading the graph,
    cutting it down to the core that the least size allows, and building sets of neighbours."""
    second_pass_seconds: float = math.inf
    """By the clock: reading the candidates, dropping those inside another, writing the rest."""


def agree(name, *runs):
    if max(run.size for run in runs) > min(run.upper for run in runs):
        sys.exit(f"Wrong size for {name}: {runs}")


def output_and_megabytes(command, limit):
    launch = [sys.executable, "-S", "-c", _LAUNCHER, str(limit), *map(str, command)]
    output = subprocess.run(launch, stdout=subprocess.PIPE, text=True, check=True).stdout
    return output, int(re.search(r"peak: (\d+)", output)[1]) / 1e6


def write_bin(path, n, edges):
    """A key of 64 bits is a neighbour in its low half, and whose it is in its high half."""
    pairs = np.concatenate([edges, edges[:, ::-1]], dtype="<i4")
    pairs.view("<u8").ravel().sort()
    degrees = np.bincount(pairs[:, 1], minlength=n)
    with path.open("wb") as file:
        for part in ([4, n, len(pairs)], degrees, pairs[:, 0]):
            np.ascontiguousarray(part, "<u4").tofile(file)


def run_peer(program, path, gamma, limit):
    output, megabytes = output_and_megabytes([program, path, gamma], limit)
    size = re.search(r"res: *(\d+)", output)
    if not size:
        return Run(megabytes=megabytes)
    phases = re.findall(
        r"(?:Extract UB|Shrink graph Cost|Final Iteration Cost):([\d.e+-]+)", output
    )
    return Run(int(size[1]), int(size[1]), sum(map(float, phases)), megabytes)


def run_kpex(program, path, k, limit):
    """The k-plex solver of Gao, Yu, Liu and Long, which the authors' program builds on."""
    output, _ = output_and_megabytes([program, path, k], limit)
    found = re.search(r"ground truth= *(\d+) *, kPEX time: *([\d.]+)", output)
    return Run(int(found[1]), int(found[1]), float(found[2])) if found else Run()


def write_fastqc(path, n, edges):
    """The counts, then a line for each node: its number and its neighbours."""
    pairs = np.concatenate([edges, edges[:, ::-1]])
    pairs = pairs[np.lexsort(pairs.T[::-1])]
    lists = np.split(pairs[:, 1], np.searchsorted(pairs[:, 0], np.arange(1, n)))
    with path.open("w") as file:
        print(n, len(edges), file=file)
        for node, neighbours in enumerate(lists):
            print(" ".join(map(str, [node, *neighbours.tolist()])), file=file)


def run_fastqc(program, second_pass, path, gamma, min_size, limit):
    """Lists the maximal groups with FastQC (Yu and Long 2023), which needs γ above 0.5.

    The times are those that its two programs report, and `limit` holds for each of them.
    """
    program, second_pass, path = (Path(each).resolve() for each in (program, second_pass, path))
    with tempfile.TemporaryDirectory() as folder:  # It writes `output` where it is started.

        def numbers(pattern, *command):
            # The second pass returns its count as its status, so only the output tells of failure.
            done = subprocess.run(
                list(map(str, command)), cwd=folder, capture_output=True, text=True, timeout=limit
            )
            if not (found := re.search(pattern + r"\D+([\d.e+-]+)", done.stdout)):
                sys.exit(f"{command[0]} failed: {done.stdout}{done.stderr}")
            return int(found[1]), float(found[2])

        try:
            options = "-f", path, "-g", gamma, "-u", min_size, "-q", 1
            _, search = numbers(r"returned QCs: (\d+)", program, *options)
            if not Path(folder, "output").stat().st_size:  # The second pass would crash.
                return Listing(0, search, 0.0)
            count, second = numbers(r"maximal cliques: (\d+)", second_pass, "output", "maximal")
        except subprocess.TimeoutExpired:
            return Listing()
    return Listing(count, search, second)


def run_fastqc_largest(program, path, gamma, limit):
    """FastQC, adapted as docs/performance.md describes. It can miss groups, so it sets no bound."""
    output, _ = output_and_megabytes([program, "-f", path, "-g", gamma, "-u", 2], limit)
    found = re.search(r"Largest: *(\d+)\s+Running Time: *([\d.e+-]+)", output)
    return Run(int(found[1]), seconds=float(found[2])) if found else Run()
