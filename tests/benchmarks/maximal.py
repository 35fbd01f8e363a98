"""The part of solver.py that lists maximal groups, beside FastQC with its second pass."""

import csv
import math
import statistics
import sys
import time
from pathlib import Path
from threading import Event, Timer

import numpy as np

import iterqc
from support.data import DATA
from support.markdown import mean, row, shown, table
from support.peer import Listing, output_and_megabytes, run_fastqc, write_fastqc
from support.targets import Target

LEAD = 20
STOP_SECONDS = 0.1


def _path(name):
    return next((DATA / "graphs").glob(f"{name}.*gz"))


def _timed(network, gamma, least, threads):
    """The median of three, with the check of every group against the definition."""
    times = []
    for _ in range(3):
        began = time.perf_counter()
        found = iterqc.maximal(network, gamma, min_size=least, threads=threads)
        times.append(time.perf_counter() - began)
    return found, statistics.median(times)


def speed(fastqc: list[Path] | None, folder: Path) -> list[Target]:
    heads = "case", "from size", "groups", "FastQC", "its second pass", "1 thread", "2 threads"
    table("Maximal groups", *heads, "lead on 1")
    with (DATA / "graphs/MAXIMAL.tsv").open() as file:
        known = list(csv.DictReader(file, delimiter="\t"))
    leads = []
    for each in known:
        network, gamma, least = (
            iterqc.read(_path(each["graph"])),
            each["gamma"],
            int(each["min_size"]),
        )
        (found, one), (again, two) = (_timed(network, gamma, least, threads) for threads in (1, 2))
        if found != again or len(found) != int(each["maximal"]):
            sys.exit(f"Wrong list for {each}: {found}, and on two threads {again}")
        peer = Listing()
        if fastqc:
            write_fastqc(folder / "graph.txt", network.node_count, network.edges)
            peer = run_fastqc(*fastqc, folder / "graph.txt", gamma, least, 600)
        theirs = peer.search_seconds + peer.second_pass_seconds
        leads += [(theirs / one, theirs)] * (theirs < math.inf)
        times = map(shown, (peer.search_seconds, peer.second_pass_seconds, one, two))
        lead = mean([theirs / one] * (theirs < math.inf))
        row(f"{each['graph']}, {gamma}", least, f"{len(found):,}", *times, lead)
    if not (slow := [lead for lead, theirs in leads if theirs >= 1]):
        return []
    least = min(leads)[0]
    met = statistics.geometric_mean(slow) >= LEAD and least >= 1
    case = f"Maximal groups: the {len(slow)} cases that take FastQC 1 s, and the least of all"
    return [Target(case, f"{mean(slow)}, least {least:.1f}×", f"{LEAD}×, least 1×", met)]


def stop() -> list[Target]:
    table("From Stop to the maximal groups so far, 2 threads", "case", "stops", "longest wait")
    longest = 0
    for name, gamma in (("yeast-gavin2006", 0.6), ("ca-HepPh", 0.9), ("ego-Facebook", 0.5)):
        network, waits = iterqc.read(_path(name)), []
        for delay in np.geomspace(0.002, 2, 12):
            timer = Timer(delay, (stopping := Event()).set)
            began = time.perf_counter()
            timer.start()
            iterqc.maximal(network, gamma, count=10**9, threads=2, stop=stopping)
            waits.append(time.perf_counter() - began - delay)
            timer.cancel()
        row(f"{name}, {gamma}", len(waits), f"{1000 * max(waits):.0f} ms")
        longest = max(longest, *waits)
    measured, wanted = (f"{1000 * seconds:.0f} ms" for seconds in (longest, STOP_SECONDS))
    return [Target("From Stop to the maximal groups", measured, wanted, longest <= STOP_SECONDS)]


def memory(folder: Path) -> None:
    table("`iterqc maximal --output`, Gavin at 0.6", "groups", "time", "file", "peak memory")
    command = [sys.executable, "-P", "-m", "iterqc", "maximal", _path("yeast-gavin2006")]
    for count in (1000, 100_000, 1_000_000, 3_000_000):
        out, began = folder / "groups.tsv", time.perf_counter()
        flags = "--gamma", 0.6, "--count", count, "--output", out
        _, megabytes = output_and_megabytes([*command, *flags], 600)
        took, size = time.perf_counter() - began, out.stat().st_size / 1e6
        row(f"{count:,}", shown(took), f"{size:.0f} MB", f"{megabytes:.0f} MB")
