"""Measures what is shown of the inside of an iteration, and prints Markdown tables.

    python tests/benchmarks/inside.py [--only forecast|recording|tree...] [--limit SECONDS]

Fails if progress reads 100% before the end, or if a subproblem goes otherwise the second time.
"""

import argparse
import csv
import sys
import time
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np

import iterqc
from iterqc._model.pacer import Pacer
from iterqc._model.subproblems import Ending
from iterqc._model.trace import Outcome
from iterqc._solver.inside import search_tree
from iterqc._solver.problem import Effort, Problem
from iterqc._solver.solve import answer, record

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from support.data import DATA
from support.markdown import row, table
from support.models import barabasi_albert, watts_strogatz


def graph(name):
    return iterqc.read(next((DATA / "graphs").glob(f"{name}.*gz")))


def sightings(network, gamma, limit):
    """Of each state in a step that ended: its length, the share done, and the time left."""
    seen = []

    def note(state):
        iterations = sum(bool(step.k) for step in state.trace.steps)
        if state.subproblems is not None:
            seen.append((iterations, state.seconds, state.done, state.seconds_left))

    _, trace = record(network, Problem(Fraction(gamma)), Effort(2, limit, on_progress=note))
    steps = [step for step in trace.steps if step.k]
    for index, seconds, done, left in seen:
        if done >= 1:
            sys.exit("Progress read 100% before the end.")
        if steps[index].outcome is not Outcome.STOPPED:
            length = steps[index].seconds - (steps[index - 1].seconds if index else 0)
            truth = steps[index].seconds - seconds
            yield length, done - (1 - truth / length), truth, *(left or (np.nan, np.nan))


def forecast(limit):
    with (DATA / "graphs/ANSWERS.tsv").open() as file:
        cases = [case for case in csv.DictReader(file, delimiter="\t") if case["class"] != "easy"]
    seen = [
        each for case in cases for each in sightings(graph(case["graph"]), case["gamma"], limit)
    ]
    length, error, truth, least, most = np.array(seen).T
    heads = ("states", "error of the share", "has a range", "holds the truth", "its width")
    table(f"Progress in {len(cases)} hard and open cases, 2 threads", "steps of", *heads)
    for low, high in ((0.2, 1), (1, 3), (3, limit)):
        these = (low <= length) & (length < high)
        if (given := these & ~np.isnan(most)).any():
            row(
                f"{low} to {high:g} s",
                these.sum(),
                f"{100 * np.abs(error[these]).mean():.1f} points",
                f"{given.sum() / these.sum():.0%}",
                f"{((least <= truth) & (truth <= most))[given].mean():.0%}",
                f"{np.median(((most - least) / length)[given]):.0%} of the step",
            )


def processor_time(solve, *arguments):
    began = time.process_time()
    solve(*arguments)
    return time.process_time() - began


def recording(_limit):
    table(
        "The cost of recording, 1 thread, best of 9",
        "case",
        "plain",
        "recorded",
        "and watched live",
    )
    for name, network, gamma in (
        ("human-BioPlex3", graph("human-BioPlex3"), "0.5"),
        ("socfb-Cornell5", graph("socfb-Cornell5"), "0.75"),
        ("socfb-Amherst41", graph("socfb-Amherst41"), "0.5"),
        (
            "Barabási–Albert, a million",
            iterqc.Network.from_edges(barabasi_albert(10**6, 5)),
            "0.75",
        ),
        ("Watts–Strogatz, a million", iterqc.Network.from_edges(watts_strogatz(10**6, 10)), "0.75"),
    ):
        # Only this one would take too long to run whole so many times.
        limit = 500_000 if name == "socfb-Amherst41" else None
        problem, effort = Problem(Fraction(gamma)), Effort(1, work_limit=limit)
        watched = replace(effort, on_progress=lambda _: None, pacer=Pacer())
        ways = ((answer, effort), (record, effort), (record, watched))
        rounds = [
            [processor_time(run, network, problem, how) for run, how in ways] for _ in range(9)
        ]
        plain, *others = np.array(rounds).T
        ratios = (f"{each.min() / plain.min() - 1:+.1%}" for each in others)
        row(f"{name}, {gamma}", f"{plain.min():.2g} s", *ratios)


def tree(limit):
    table("The largest subproblem", "case", "branches", "run again", "slowest branch of 300")
    for name, gamma, off in (
        ("human-BioPlex3", "0.5", ()),
        ("socfb-Amherst41", "0.5", ()),
        ("socfb-Amherst41", "0.5", ("relaxation",)),
    ):
        network = graph(name)
        _, trace = record(
            network, Problem(Fraction(gamma)), Effort(2, limit, rules_off=frozenset(off))
        )
        maps = {at: step.subproblems for at, step in enumerate(trace.steps) if step.branches}
        index = max(maps, key=lambda at: maps[at].branches.max())
        place, began = maps[index].branches.argmax(), time.process_time()
        found = search_tree(network, trace, index, int(maps[index].roots[place]))
        seconds, count = time.process_time() - began, len(found.parents)
        if found.whole and (found.endings == Ending.SPLIT).sum() != maps[index].branches[place]:
            sys.exit("The subproblem went otherwise.")
        some = np.random.default_rng(1).integers(count, size=300).tolist()
        slowest = max(processor_time(found.branch, at) for at in some)
        title = ", without ".join([f"{name}, {gamma}", *off])
        row(title, f"{count:,}", f"{seconds:.2g} s", f"{1000 * slowest:.1f} ms")


def main():
    sets = {each.__name__: each for each in (forecast, recording, tree)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=sets, default=sets)
    parser.add_argument("--limit", type=float, default=30)
    args = parser.parse_args()
    for name in args.only:
        sets[name](args.limit)


if __name__ == "__main__":
    main()
