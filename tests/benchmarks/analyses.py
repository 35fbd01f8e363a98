"""Times the analyses, and compares the complexes preset with ClusterONE.

    python tests/benchmarks/analyses.py [--also FILE]... [--clusterone JAR]

`--also` adds yeast networks with systematic gene names. With `--clusterone`, that program is timed
in the same run. Fails if a target is missed.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

import iterqc
from iterqc._model.accessions import without_prefix

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from support.data import DATA
from support.recovery import f_and_mmr, read_sets
from support.targets import Target, print_targets

BIOLOGY = DATA / "biology"
THREE = ("yeast-collins2007.txt", "yeast-gavin2006.txt", "yeast-krogan2006-core.txt")
STRING = "4932.protein.physical.links.v12.0.txt.gz"
BIOPLEX = "human-BioPlex3.tsv"
CLUSTERONE_SECONDS = 1.5
"""On BioPlex, measured once on the machine of docs/performance.md."""


def timed(analysis, network, **options):
    began = time.perf_counter()
    answer = analysis(network, **options)
    return answer, time.perf_counter() - began


def median_seconds(*runs):
    """Of three turns each, so that a busy moment falls on all alike."""
    turns = [[timed(lambda run: run(), run)[1] for run in runs] for _ in range(3)]
    return map(statistics.median, zip(*turns, strict=True))


def shuffles_target():
    network, found = iterqc.read(BIOLOGY / STRING, min_score=700), []
    (seconds,) = median_seconds(lambda: found.append(iterqc.chance(network, 0.75, shuffles=99)))
    decided = found[0].shuffles - found[0].undecided
    measured = f"{seconds:.2f} s; {decided} decided, p = {found[0].p:.3g}"
    return Target(
        "99 shuffles of yeast STRING ≥ 700", measured, "3 s", seconds <= 3 and decided == 99
    )


def complexes_target(clusterone):
    path, case = BIOLOGY / BIOPLEX, "Complexes of BioPlex"
    (seconds,) = median_seconds(lambda: iterqc.modules(iterqc.read(path), preset="complexes"))
    measured = f"{seconds:.2f} s with reading"
    if clusterone is None:
        target = f"under ClusterONE's {CLUSTERONE_SECONDS} s, from an earlier run"
        return Target(case, measured, target, seconds < CLUSTERONE_SECONDS)
    # Both are then timed as whole commands, from their start to the printed list.
    with tempfile.TemporaryDirectory() as folder:
        headless = Path(folder, "edges.txt")
        headless.write_bytes(path.read_bytes().partition(b"\n")[2])
        commands = (
            [
                sys.executable,
                "-P",
                "-m",
                "iterqc",
                "modules",
                path,
                "--preset",
                "complexes",
                "--json",
            ],
            ["java", "-jar", clusterone, headless],
        )
        # The first turn leaves the bytecode that an installed package has.
        env = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": folder}
        run = partial(subprocess.run, capture_output=True, check=True, env=env)
        ours, theirs = median_seconds(*(partial(run, command) for command in commands))
    measured += f"; {ours:.2f} s as a command"
    return Target(case, measured, f"under ClusterONE's {theirs:.2f} s as a command", ours < theirs)


def targets(clusterone: Path | None) -> list[Target]:
    return [shuffles_target(), complexes_target(clusterone)]


def speed(string):
    print("| network | modules | target | complexes | sweep | ties | 99 shuffles |")
    print("|---|---|---|---|---|---|---|")
    met = True
    for name, network, target in (
        ("Collins", iterqc.read(BIOLOGY / THREE[0]), 1),
        ("yeast STRING ≥ 700", string.with_min_score(700), 5),
        ("BioPlex 3", iterqc.read(BIOLOGY / BIOPLEX), None),
    ):
        found, seconds = timed(iterqc.modules, network)
        proven = sum(module.proven for module in found)
        met &= target is None or (seconds < target and found.finished and proven == len(found))
        others = [
            timed(iterqc.modules, network, preset="complexes")[1],
            *(timed(each, network)[1] for each in (iterqc.sweep, iterqc.ties, iterqc.chance)),
        ]
        cells = [name, f"{seconds:.2f} s ({proven} of {len(found)} proven)"]
        cells += [f"{target} s" if target else "", *(f"{each:.2f} s" for each in others)]
        print("|", " | ".join(cells), "|", flush=True)
    return met


def recovery(string, more):
    known = read_sets(BIOLOGY / "yeast-complexes-CYC2008.txt")

    def row(name, network, clusterone=None):
        def score(modules):
            named = [set(map(without_prefix, module)) for module in modules]
            return f_and_mmr(named, known, set(map(without_prefix, network.ids)))

        lists = (
            iterqc.modules(network, preset="complexes"),
            iterqc.modules(replace(network, scores=None), preset="complexes"),
            iterqc.modules(network),
        )
        scores = [score(module.members for module in found) for found in lists]
        return show(name, scores + ([score(read_sets(clusterone))] if clusterone else []))

    def show(name, scores):
        cells = [f"{f:.3f} / {mmr:.3f}" for f, mmr in scores] + [""]
        print("|", " | ".join([name, *cells[:4]]), "|", flush=True)
        return scores

    print("\n| F / MMR | complexes | the same without scores | plain modules | ClusterONE |")
    print("|---|---|---|---|---|")
    rows = [row(name, iterqc.read(BIOLOGY / name), BIOLOGY / "clusterone" / name) for name in THREE]
    mean = show("mean of these three", np.mean(rows, axis=0))
    for cutoff in (700, 400, 150):
        row(f"yeast STRING ≥ {cutoff}", string.with_min_score(cutoff))
    for path in more:
        row(path.name, iterqc.read(path))
    return (mean[0] > mean[-1]).all()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--also", type=Path, action="append", default=[], metavar="FILE")
    parser.add_argument("--clusterone", type=Path, metavar="JAR")
    options = parser.parse_args()
    if not BIOLOGY.is_dir():
        sys.exit("Point ITERQC_TEST_DATA at the folder of real data.")
    string = iterqc.read(BIOLOGY / STRING)
    met = [speed(string), recovery(string, options.also)]
    print_targets(rows := targets(options.clusterone))
    if not all([*met, *(each.met for each in rows)]):
        sys.exit("A target was missed.")


if __name__ == "__main__":
    main()
