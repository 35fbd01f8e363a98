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
