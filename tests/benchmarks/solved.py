"""How many of the real cases each solver proves, and FastQC's part in that."""

import math
from collections import Counter
from fractions import Fraction

from support import cactus
from support.markdown import row, table
from support.peer import agree, run_fastqc_largest, write_fastqc

SOLVERS = TWO_THREADS, ONE_THREAD, AUTHORS = (
    "IterQC, 2 threads",
    "IterQC, 1 thread",
    "authors' program",
)
FASTQC = "FastQC, adapted"


class Solved:
    def __init__(self, fastqc, folder, limit):
        self.fastqc, self.folder = fastqc, folder
        self.limits = dict.fromkeys(SOLVERS, limit) | {FASTQC: limit / 6}
        self.cases = []
        self.outcomes = Counter()

    def add(self, name, network, gamma, largest, seconds):
        """`largest` is our run on the case, and `seconds` those of the solvers that ran on it."""
        above_half = Fraction(gamma) > Fraction(1, 2)
        if self.fastqc and above_half:
            seconds = seconds | {FASTQC: self.fastqc_seconds(name, network, gamma, largest)}
        self.cases.append((above_half, seconds))

    def fastqc_seconds(self, name, network, gamma, largest):
        """FastQC misses groups at times, so a size that is too small is only a case not solved."""
        path = self.folder / "graph.txt"
        write_fastqc(path, network.node_count, network.edges)
        run = run_fastqc_largest(self.fastqc, path, gamma, self.limits[FASTQC])
        agree(name, largest, run)
        if run.seconds == math.inf:
            self.outcomes["no answer"] += 1
        elif run.size < largest.size:
            self.outcomes[f"too small: {name}, {run.size} for {largest.size}"] += 1
            return math.inf
        else:
            self.outcomes["the right size"] += 1
        return run.seconds

    def report(self, folder):
        if self.outcomes:
            table(f"FastQC, adapted, {self.limits[FASTQC]:.3g} s each", "outcome", "cases")
            for outcome, count in self.outcomes.most_common():
                row(outcome, count)
        if not self.cases:
            return
        every = [seconds for _, seconds in self.cases]
        title = f"All {len(every)} cases, {self.limits[AUTHORS]:.3g} s each"
        panels = {title: self.curves(every, SOLVERS)}
        if self.outcomes:
            some = [seconds for above_half, seconds in self.cases if above_half]
            title = f"The {len(some)} with γ above 0.5; FastQC has {self.limits[FASTQC]:.3g} s"
            panels[title] = self.curves(some, self.limits)
        folder.mkdir(parents=True, exist_ok=True)
        cactus.draw(folder / "solved.png", panels)

    def curves(self, cases, solvers):
        return [
            (solver, [case[solver] for case in cases if solver in case], self.limits[solver])
            for solver in solvers
        ]
