"""The part of solver.py that times graphs of awkward shapes: very dense, or all around one hub."""

import csv
import math

import iterqc
from support.data import DATA
from support.markdown import mean, row, shown, table
from support.models import hub_and_leaves
from support.peer import Run, agree
from support.targets import Target

LEAD = 10
SECONDS = 5


def liver(benchmark) -> list[Target]:
    """The authors' program runs only where it is known to finish."""
    with (DATA / "biology/COEXPRESSION.tsv").open() as file:
        known = list(csv.DictReader(file, delimiter="\t"))
    whole = iterqc.read(
        DATA / "biology/mouse-liver-expression.tsv.gz", correlate="pearson", min_score=0.3
    )
    table("Liver co-expression", "r", "γ", "found", "bound", "2 threads", "1 thread", "authors")
    times, leads = {}, {}
    for each in known:
        case = r, gamma = float(each["min_r"]), each["gamma"]
        network = whole.with_min_score(r)
        two, one, peer = benchmark.ours(network, gamma, 2, benchmark.limit), Run(), Run()
        if each["peer_size"] != "NA":
            one = benchmark.ours(network, gamma, 1, benchmark.limit)
            peer = benchmark.peer(network.node_count, network.edges, gamma, benchmark.limit)
        agree(case, Run(int(each["found"]), int(each["bound"])), two, one, peer)
        times[case], leads[case] = two.seconds, peer.seconds / one.seconds
        row(r, gamma, two.size, two.upper, *(shown(run.seconds) for run in (two, one, peer)))
    longest = max(seconds for (r, _), seconds in times.items() if r >= 0.4)
    left = sum(seconds == math.inf for (r, _), seconds in times.items() if r < 0.4)
    lead = leads[0.4, "1"]
    return [
        *[Target("Liver, r ≥ 0.4, γ = 1", mean([lead]), f"{LEAD}× the authors", lead >= LEAD)]
        * (lead < math.inf),
        Target(
            "Liver, r ≥ 0.4, every row", shown(longest), f"{SECONDS} s each", longest <= SECONDS
        ),
        Target(
            "Liver, r ≥ 0.3", f"{left} of 5 open", f"at most 1 after {benchmark.limit} s", left <= 1
        ),
    ]


def hub(benchmark) -> list[Target]:
    limit = benchmark.limit / 6
    heads = "leaves", "their mean degree", "hubs", "found", "bound", "proven in"
    table(f"Hubs, γ = 0.5, 1 thread, {limit:.3g} s each", *heads)
    runs = []
    for case in ((30_000, 12, 1), (300_000, 12, 1), (30_000, 6, 2), (10_000, 20, 1)):
        network = iterqc.Network.from_edges(hub_and_leaves(*case))
        runs.append(run := benchmark.ours(network, "0.5", 1, limit))
        row(*(f"{number:,}" for number in case), run.size, run.upper, shown(run.seconds))
    seconds = runs[0].seconds
    return [Target("A hub with 30,000 leaves", shown(seconds), "proven in 1 s", seconds <= 1)]
