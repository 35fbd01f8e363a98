"""Runs the authors' program (Xia et al. 2025), which is not part of this project."""

import math
import re
import subprocess
import sys
from dataclasses import dataclass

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


def agree(name, *runs):
    if max(run.size for run in runs) > min(run.upper for run in runs):
        sys.exit(f"Wrong size for {name}: {runs}")


def output_and_megabytes(command, limit):
    launch = [sys.executable, "-S", "-c", _LAUNCHER, str(limit), *map(str, command)]
    output = subprocess.run(launch, stdout=subprocess.PIPE, text=True, check=True).stdout
    return output, int(re.search(r"peak: (\d+)", output)[1]) / 1e6


def write_bin(path, n, edges):
    u, v = edges.astype(np.int64).T
    keys = np.sort(np.concatenate([u * n + v, v * n + u]))
    with path.open("wb") as file:
        for part in ([4, n, len(keys)], np.bincount(keys // n, minlength=n), keys % n):
            np.asarray(part, "<u4").tofile(file)


def run_peer(program, path, gamma, limit):
    output, megabytes = output_and_megabytes([program, path, gamma], limit)
    size = re.search(r"res: *(\d+)", output)
    if not size:
        return Run(megabytes=megabytes)
    phases = re.findall(
        r"(?:Extract UB|Shrink graph Cost|Final Iteration Cost):([\d.e+-]+)", output
    )
    return Run(int(size[1]), int(size[1]), sum(map(float, phases)), megabytes)
