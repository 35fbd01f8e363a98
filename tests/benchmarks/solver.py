"""Times the solver beside the authors' program, without reading, and prints Markdown tables.

    python tests/benchmarks/solver.py --peer PATH [--kpex PATH] [--clusterone JAR] [--quick]
        [--fastqc PATH PATH] [--fastqc-largest PATH] [--only SET...] [--plots FOLDER]

It ends with a table of its targets. It fails on a wrong size or an invalid group, and not on a
missed target. Without --peer it prints our own times.
"""

import argparse
import csv
import math
import statistics
import sys
import tempfile
import time
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from pathlib import Path
from threading import Event, Timer

import numpy as np

import iterqc
from iterqc._model.trace import ALGORITHMS
from iterqc._solver.core import kernels, largest_plex, processors
from iterqc._solver.problem import Effort, Problem
from iterqc._solver.solve import answer, record

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from benchmarks import analyses, large, maximal, shapes
from benchmarks.solved import AUTHORS, ONE_THREAD, TWO_THREADS, Solved

from support import integer_program
from support.data import DATA
from support.markdown import mean, row, shown, table
from support.models import barabasi_albert, hub_and_leaves
from support.peer import Run, agree, run_kpex, run_peer, write_bin
from support.targets import Target, print_targets

MEAN_LEAD, LEAST_LEAD = 40, 10
STOP_SECONDS = 0.1
WANTED_BOUNDS = {
    "all-BioGRID-3.5.176, 0.5": 237,
    "all-BioGRID-3.5.176, 0.6": 155,
    "ecoli-BioGRID-3.5.176, 0.5": 236,
    "ecoli-BioGRID-3.5.176, 0.6": 149,
    "ecoli-BioGRID-3.5.176, 0.75": 62,
}
"""Halfway from the bound of release 0.1.0 to the best group."""


@lru_cache(1)
def graph(name):
    return iterqc.read(next((DATA / "graphs").glob(f"{name}.*gz")))


def as_run(result):
    """The library has already held the group against the definition."""
    return Run(result.size, result.upper_bound, result.seconds if result.proven else math.inf)


class Benchmark:
    def __init__(self, args, folder):
        self.args = args
        self.folder = folder
        self.limit = 5 if args.quick else 60
        self.solved = Solved(args.fastqc_largest, folder, self.limit)

    def cases(self, *classes):
        with (DATA / "graphs/ANSWERS.tsv").open() as file:
            rows = [r for r in csv.DictReader(file, delimiter="\t") if r["class"] in classes]
        for r in rows[:: 6 if self.args.quick else 1]:
            upper = math.inf if r["size"] == "NA" else int(r["size"])
            yield (
                f"{r['graph']}, {r['gamma']}",
                graph(r["graph"]),
                r["gamma"],
                Run(int(r["best_known"]), upper),
            )

    def ours(self, network, gamma, threads, limit, algorithm="fast"):
        return as_run(
            iterqc.solve(network, gamma, threads=threads, time_limit=limit, algorithm=algorithm)
        )

    def peer(self, n, edges, gamma, limit):
        if not self.args.peer:
            return Run()
        write_bin(self.folder / "graph.bin", n, edges)
        return run_peer(self.args.peer, self.folder / "graph.bin", gamma, limit)

    def race(self, kind):
        for name, network, gamma, known in self.cases(kind):
            two, one = (self.ours(network, gamma, threads, self.limit) for threads in (2, 1))
            peer = self.peer(network.node_count, network.edges, gamma, self.limit)
            agree(name, known, one, two, peer)
            seconds = {TWO_THREADS: two.seconds, ONE_THREAD: one.seconds, AUTHORS: peer.seconds}
            self.solved.add(name, network, gamma, two, seconds)
            yield name, one, two, peer

    def hard(self):
        table("Hard", "case", "size", "authors", "1 thread", "2 threads")
        ratios = []
        for name, one, two, peer in self.race("hard"):
            row(name, one.size, *(shown(run.seconds) for run in (peer, one, two)))
            if max(peer.seconds, one.seconds, two.seconds) < math.inf:
                ratios.append((peer.seconds / one.seconds, peer.seconds / two.seconds))
        columns = list(zip(*ratios, strict=True))
        row("geometric mean", "", "", *map(mean, columns))
        row("least", "", "", *(f"{min(column):.1f}×" for column in columns))
        if not ratios:
            return []
        lead, least = statistics.geometric_mean(columns[0]), min(columns[0])
        measured, wanted = f"{lead:.1f}×, least {least:.1f}×", f"{MEAN_LEAD}×, least {LEAST_LEAD}×"
        met = lead >= MEAN_LEAD and least >= LEAST_LEAD
        return [Target(f"The {len(ratios)} hard cases, 1 thread", measured, wanted, met)]

    def easy(self):
        table("Easy", "threads", "cases", "geometric mean", "our longest", "furthest behind")
        runs = list(self.race("easy"))
        for threads in (1, 2):
            timed = [(r[0], r[threads].seconds, r[3].seconds) for r in runs]
            name, ours, theirs = max(timed, key=lambda case: case[1] - case[2])
            behind = f"{1000 * (ours - theirs):.1f} ms ({name})" if ours > theirs else "never"
            ratios = [theirs / ours for _, ours, theirs in timed if theirs < math.inf]
            row(threads, len(runs), mean(ratios), shown(max(t[1] for t in timed)), behind)

    def open(self):
        table("Open, 2 threads", "case", "best known", "reached in", "found", "bound", "proven in")
        targets = []
        for name, network, gamma, known in self.cases("open"):
            result, trace = record(network, Problem(Fraction(gamma)), Effort(2, self.limit))
            run = as_run(result)
            agree(name, known, run)
            self.solved.add(name, network, gamma, run, {TWO_THREADS: run.seconds})
            reached = min(
                (s.seconds for s in trace.steps if s.lower >= known.size), default=math.inf
            )
            row(name, known.size, shown(reached), run.size, run.upper, shown(run.seconds))
            if wanted := WANTED_BOUNDS.get(name):
                measured = f"{run.size}, bound {run.upper}"
                targets.append(Target(name, measured, f"bound {wanted}", run.upper <= wanted))
        return targets

    def second(self):
        """Proves the open cases again, with other node numbers, and then without the relaxation."""
        table("Proven again, 2 threads", "case", "size", "renumbered", "without the relaxation")
        for name, network, gamma, known in self.cases("open"):
            if self.args.cases and not any(part in name for part in self.args.cases):
                continue
            numbers = np.random.default_rng(1).permutation(network.node_count)
            again = self.ours(
                iterqc.Network.from_edges(numbers[network.edges]), gamma, 2, self.limit
            )
            effort = Effort(2, self.limit / 6, rules_off=frozenset({"relaxation", "hand-down"}))
            plain = as_run(answer(network, Problem(Fraction(gamma)), effort))
            agree(name, known, again, plain)
            row(name, again.size, shown(again.seconds), shown(plain.seconds))

    def million(self):
        return large.million(self.args.peer, self.folder, self.args.quick)

    def growth(self):
        return large.growth(self.args.peer, self.folder, self.args.quick)

    def giant(self):
        return large.giant(self.args.peer, self.folder, self.args.quick)

    def liver(self):
        return shapes.liver(self)

    def hub(self):
        return shapes.hub(self)

    def analyses(self):
        return analyses.targets(self.args.clusterone)

    def maximal(self):
        targets = maximal.speed(self.args.fastqc, self.folder) + maximal.stop()
        if not self.args.quick:
            maximal.memory(self.folder)
        return targets

    def plexes(self):
        """Only with --kpex: the largest k-plex, in the graphs of the hard cases."""
        if not self.args.kpex:
            return
        limit = self.limit / 6
        table(f"k-plexes, 1 thread, {limit:.3g} s each", "k", "cases", "geometric mean", "least")
        ratios = {k: [] for k in (2, 3, 5, 10)}
        for network in dict.fromkeys(name.split(",")[0] for name, *_ in self.cases("hard")):
            n, edges = graph(network).node_count, graph(network).edges
            write_bin(self.folder / "graph.bin", n, edges)
            for k, each in ratios.items():
                began = time.perf_counter()
                size = len(largest_plex(n, edges, k, 2 * k - 1, Effort(1, limit)))
                seconds = time.perf_counter() - began
                peer = run_kpex(self.args.kpex, self.folder / "graph.bin", k, limit)
                agree(network, peer, Run(size, size if seconds < limit else math.inf))
                if min(seconds, peer.seconds) < limit:
                    each.append(min(peer.seconds, limit) / min(seconds, limit))
        for k, each in ratios.items():
            row(k, len(each), mean(each), mean(sorted(each)[:1]))

    def dimacs(self):
        limit = self.limit / 6
        table(
            f"DIMACS, 1 thread, {limit:.3g} s each", "case", "found", "bound", "authors", "IterQC"
        )
        folder = self.args.dimacs or Path(self.args.peer or ".").resolve().parents[1] / "data/bin"
        ratios = []
        for path in sorted(folder.glob("*.bin"))[:: 4 if self.args.quick else 1]:
            network = iterqc.read(path)
            for gamma in ("0.9", "0.95"):
                ours = self.ours(network, gamma, 1, limit)
                peer = self.peer(network.node_count, network.edges, gamma, limit)
                agree(path.stem, ours, peer)
                if min(ours.seconds, peer.seconds) < math.inf and self.args.peer:
                    ratios.append(min(peer.seconds, limit) / min(ours.seconds, limit))
                row(
                    f"{path.stem}, {gamma}",
                    ours.size,
                    ours.upper,
                    shown(peer.seconds),
                    shown(ours.seconds),
                )
        row("geometric mean, with the limit for a missing time", "", "", "", mean(ratios))

    def ablations(self):
        """The paper's Table 3, on the cases at its γ."""
        limit = self.limit / 12
        table(
            f"γ = 0.75, 1 thread, {limit:.3g} s each",
            "algorithm",
            "proven",
            "time, as a multiple of `fast`",
        )
        times = {algorithm: [] for algorithm in ALGORITHMS}
        for name, network, gamma, known in self.cases("easy", "hard"):
            for algorithm in ALGORITHMS if gamma == "0.75" else ():
                run = self.ours(network, gamma, 1, limit, algorithm)
                agree(name, known, run)
                times[algorithm].append(run.seconds)
        for algorithm, seconds in times.items():
            pairs = zip(seconds, times["fast"], strict=True)
            ratios = [min(own, limit) / min(fast, limit) for own, fast in pairs]
            row(
                f"`{algorithm}`",
                f"{sum(t <= limit for t in seconds)} of {len(seconds)}",
                mean(ratios),
            )

    def integer(self):
        limit = self.limit / 12
        table(
            f"Under 20,000 edges, {limit:.3g} s each", "case", "size", "CP-SAT after DDA", "IterQC"
        )
        for name, network, gamma, known in self.cases("easy"):
            if network.edge_count >= 20_000:
                continue
            began, baseline = time.perf_counter(), Run()
            try:
                size = integer_program.largest_size(
                    network.node_count, network.edges, Fraction(gamma), limit
                )
                baseline = replace(
                    baseline, size=size, upper=size, seconds=time.perf_counter() - began
                )
            except TimeoutError:
                pass
            ours = self.ours(network, gamma, 1, limit)
            agree(name, known, ours, baseline)
            row(name, ours.size, shown(baseline.seconds), shown(ours.seconds))

    def stop(self):
        table("From Stop to the answer, 2 threads", "graph", "stops", "longest wait")
        n = 10**5 if self.args.quick else 10**6
        longest = 0
        for title, network, gamma in (
            ("all-BioGRID-3.5.176, 0.5", graph("all-BioGRID-3.5.176"), 0.5),
            ("socfb-Harvard1, 0.5", graph("socfb-Harvard1"), 0.5),
            (
                f"Barabási–Albert, {n:,} nodes, 0.5",
                iterqc.Network.from_edges(barabasi_albert(n, 10)),
                0.5,
            ),
            (
                "A hub with 10,000 leaves, 0.5",
                iterqc.Network.from_edges(hub_and_leaves(10**4, 20)),
                0.5,
            ),
        ):
            waits = []
            for delay in np.geomspace(0.002, 2, 12):
                stop = Event()
                timer = Timer(delay, stop.set)
                timer.start()
                waits.append(iterqc.solve(network, gamma, threads=2, stop=stop).seconds - delay)
                timer.cancel()
            row(title, len(waits), f"{1000 * max(waits):.0f} ms")
            longest = max(longest, *waits)
        measured, wanted = (f"{1000 * seconds:.0f} ms" for seconds in (longest, STOP_SECONDS))
        return [Target("From Stop to the answer", measured, wanted, longest <= STOP_SECONDS)]


def main():
    sets = ["liver", "hard", "giant", "growth", "hub", "analyses", "open", "stop", "maximal"]
    sets += ["easy", "million", "dimacs", "plexes", "ablations", "integer"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--peer", type=Path, help="the authors' program, built with -O3 -march=native"
    )
    parser.add_argument("--kpex", type=Path, help="the k-plex solver kPEX, built likewise")
    parser.add_argument(
        "--fastqc-largest", type=Path, help="FastQC, adapted as docs/performance.md describes"
    )
    parser.add_argument(
        "--fastqc", type=Path, nargs=2, metavar="PATH", help="FastQC as it is, and its second pass"
    )
    parser.add_argument("--clusterone", type=Path, metavar="JAR")
    parser.add_argument("--dimacs", type=Path, help="a folder of .bin graphs (default: the peer's)")
    parser.add_argument(
        "--quick", action="store_true", help="a sixth of the cases, with short limits"
    )
    parser.add_argument("--only", nargs="+", choices=[*sets, "second"], default=sets)
    parser.add_argument("--cases", nargs="+", help="for `second`: parts of the cases' names")
    parser.add_argument(
        "--plots", type=Path, default=Path("build"), help="the folder for solved.png"
    )
    args = parser.parse_args()
    if not (DATA / "graphs").exists():
        sys.exit("Point ITERQC_TEST_DATA at the folder of real data.")
    print(f"{processors()} processors, {kernels()[0]} kernel")
    with tempfile.TemporaryDirectory() as folder:
        benchmark = Benchmark(args, Path(folder))
        targets = [each for name in args.only for each in getattr(benchmark, name)() or ()]
    if targets:
        print_targets(targets)
    benchmark.solved.report(args.plots)


if __name__ == "__main__":
    main()
