"""Times the search in several networks at once, without reading, and prints Markdown tables.

    python tests/benchmarks/several.py [--only known|many|dense...] [--limit SECONDS]

Fails on a wrong size, or if a row of SEVERAL.tsv is not proven within a second.
"""

import argparse
import csv
import gzip
import sys
import time
from fractions import Fraction
from pathlib import Path

import numpy as np

from iterqc._solver.core import largest
from iterqc._solver.problem import Effort, Problem

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from support.data import DATA
from support.graphs import edges_of
from support.layered import union
from support.markdown import row, table

BIOLOGY = DATA / "biology"
GAMMAS = ("0.6", "0.75", "0.9")


def lines(path):
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt") as file:
        return [line.split() for line in file][".tsv" in path.suffixes :]


def simple(pairs):
    return np.sort(pairs[pairs[:, 0] != pairs[:, 1]], axis=1)


def read(patterns):
    """The number of nodes, and each file's edges."""
    paths = [path for each in patterns.split() for path in sorted(BIOLOGY.glob(f"several/{each}"))]
    named = [np.array([cells[:2] for cells in lines(path)]) for path in paths]
    names = np.unique(np.concatenate(named))
    return len(names), [simple(np.searchsorted(names, pairs)) for pairs in named]


def timed(n, joined, gamma, limit):
    """On one thread, in processor time."""
    edges, layering = joined
    began = time.process_time()
    found = largest(n, edges, Problem(Fraction(gamma)), Effort(1, limit), layering=layering)
    return found, time.process_time() - began


def cell(found, seconds):
    size = len(found.nodes) if found.proven else f"{len(found.nodes)}–{found.upper_bound}"
    return f"{size} in {seconds:.2g} s"


def known(limit):
    table("Known answers", "files", "at least", "γ", "size")
    with (BIOLOGY / "SEVERAL.tsv").open() as file:
        for case in csv.DictReader(file, delimiter="\t"):
            n, networks = read(case["files"])
            joined = union(n, networks, int(case["at_least"]))
            found, seconds = timed(n, joined, case["gamma"], limit)
            row(case["files"], case["at_least"], case["gamma"], cell(found, seconds))
            if not found.proven or len(found.nodes) != int(case["size"]) or seconds >= 1:
                sys.exit("That is wrong, or too slow.")


def many(limit):
    """Each is one of the two cell lines, with a share of its edges replaced by others."""
    table("30 networks from BioPlex", "replaced", "at least", *(f"γ = {g}" for g in GAMMAS))
    n, real = read("human-*")
    for share in (0.05, 0.2):
        random = np.random.default_rng(1)
        networks = []
        for edges in real * 15:
            lost = random.random(len(edges)) < share
            added = random.choice(edges.ravel(), (lost.sum(), 2))
            networks.append(np.concatenate([edges[~lost], simple(added)]))
        for at_least in (30, 15, 2):
            joined = union(n, networks, at_least)
            row(f"{share:.0%}", at_least, *(cell(*timed(n, joined, g, limit)) for g in GAMMAS))


def dense(limit):
    table("Liver, in both halves of the mice", "least r", "edges", *(f"γ = {g}" for g in GAMMAS))
    values = np.array(
        [cells[1:] for cells in lines(BIOLOGY / "mouse-liver-expression.tsv.gz")], float
    )
    halves = [np.abs(np.corrcoef(values[:, start::2])) for start in (0, 1)]
    for least in (0.7, 0.5, 0.4):
        joined = union(len(values), [edges_of(half >= least) for half in halves], 2)
        times = (cell(*timed(len(values), joined, gamma, limit)) for gamma in GAMMAS)
        row(least, f"{len(joined[0]):,}", *times)


def main():
    sets = {each.__name__: each for each in (known, many, dense)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=sets, default=sets)
    parser.add_argument("--limit", type=float, default=60)
    args = parser.parse_args()
    for name in args.only:
        sets[name](args.limit)


if __name__ == "__main__":
    main()
