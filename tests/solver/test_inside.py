"""The map of an iteration, and its subproblems run again, against the run and brute force."""

import itertools
import re
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cache
from threading import Event

import numpy as np
import pytest

from iterqc._model.errors import Cancelled, InputError
from iterqc._model.ledger import PARTS, STRETCH, TURN, Ledger
from iterqc._model.network import Network
from iterqc._model.subproblems import Ending, RootState
from iterqc._model.trace import ALGORITHMS, BOUNDS, RULES, Kind, Outcome
from iterqc._native.solver import ffi
from iterqc._replay.sentences import sentence
from iterqc._solver.inside import search_tree
from iterqc._solver.problem import Effort, Problem
from iterqc._solver.solve import record
from support.brute_force import plexes
from support.graphs import GAMMAS, random_graph
from support.layered import network_of, node_names, related_networks
from support.models import hub_and_leaves

NODES = 16
OPTIONAL = frozenset(RULES[1:])


def named(n, edges):
    return Network(node_names(n), node_names(n), edges)


def trees(network, trace):
    """Of every root of every iteration, after holding them against the run."""
    for index, step in enumerate(trace.steps):
        assert (step.subproblems is not None) == (step.kind is Kind.ITERATION)
        if (chart := step.subproblems) is None:
            continue
        prunes = Counter()
        for place, root in enumerate(chart.roots.tolist()):
            tree, state = search_tree(network, trace, index, root), chart.states[place]
            assert tree.whole
            assert (tree.endings == Ending.SPLIT).sum() == chart.branches[place]
            assert tree.work.sum() == chart.work[place]
            assert (tree.parents < np.arange(len(tree.parents))).all()
            if state == RootState.SCREENED:
                assert (tree.endings.tolist(), tree.rules[0]) == (
                    [Ending.CLOSED],
                    chart.rules[place],
                )
            elif state == RootState.CLOSED:
                assert set(tree.endings.tolist()) <= {Ending.SPLIT, Ending.CLOSED}
            elif state != RootState.FOUND:
                assert Ending.OPEN in tree.endings
            prunes.update(tree.prunes)
            yield step, place, tree
        assert prunes == step.prunes
        assert chart.branches.sum() == step.branches
        assert max(chart.work.sum(), sum(step.rule_work.values())) <= step.work
        if step.outcome is Outcome.REFUTED:
            assert set(chart.states.tolist()) <= {RootState.SCREENED, RootState.CLOSED}


@cache
def small_runs():
    """Each rule gets runs of its own, or those before it would close everything."""
    runs = []
    offs = [(), (), *(OPTIONAL - {rule} for rule in ("pair", "partition", "budget", "colouring"))]
    offs += [OPTIONAL - {"relaxation"}, {"local-search"}, OPTIONAL, {"neighbourhood"}, ()]
    for seed, gamma, off in zip(range(220), itertools.cycle([*GAMMAS, 1]), itertools.cycle(offs)):
        density, count = 0.2 + seed % 7 / 12, 2 + seed % 4
        network = named(NODES, random_graph(NODES, density, seed, 1))
        if seed % 3 == 0:
            networks = related_networks(NODES, count, density, seed)
            network = network_of(NODES, networks, 1 + seed // 4 % count)
        include = (seed % NODES, seed // 2 % 13)[: seed % 13 % 3 * (seed % 13 < 5)]
        algorithm = ALGORITHMS[seed // 7 % 5] if seed % 7 == 0 else "fast"
        effort = Effort(2, rules_off=frozenset(off), slice=(1, 400, 5000)[seed // 3 % 3])
        _, trace = record(network, Problem(Fraction(gamma), algorithm, include), effort)
        runs.append((network, trace, list(trees(network, trace))))
    # Even graphs, in which degrees say least.
    for seed, rule in itertools.product(range(25), ("relaxation", "partition", "semidefinite")):
        network = named(NODES, random_graph(NODES, 0.4 + seed % 5 / 20, seed))
        effort = Effort(1, rules_off=OPTIONAL - {rule}, slice=10**6)
        _, trace = record(network, Problem(GAMMAS[seed % 5], "no-preprocessing"), effort)
        runs.append((network, trace, list(trees(network, trace))))
    return runs


def mask(nodes):
    return sum(1 << int(node) for node in nodes)


def test_brute_force_finds_nothing_below_a_closed_branch():
    closed = Counter()
    for network, trace, found in small_runs():
        of_k = cache(lambda k, each=network: plexes(NODES, each.edges, k, each.layering))
        for step, place, tree in found:
            masks, sizes = of_k(step.k)
            # By the choices alone, so that what the rules dropped on the way is checked too.
            musts = [mask({tree.root, *trace.include})]
            mays = [mask(step.subproblems.roots[: place + 1])]
            for index, parent in enumerate(tree.parents.tolist()):
                if index:
                    node, takes = 1 << int(tree.nodes[parent]), tree.takes[index]
                    musts.append(musts[parent] | node * bool(takes))
                    mays.append(mays[parent] & ~(node * (not takes)))
                branch, must, may = tree.branch(index), musts[index], mays[index]
                below = masks[
                    (sizes == branch.target) & (masks & must == must) & (masks & ~may == 0)
                ]
                if tree.endings[index] == Ending.CLOSED:
                    closed[RULES[tree.rules[index]]] += 1
                    assert not len(below), branch.sentence
                elif tree.endings[index] != Ending.OPEN:
                    members, live = (
                        mask(branch.members),
                        mask([*branch.members, *branch.candidates]),
                    )
                    assert (below & members == members).all()
                    assert (below & ~live == 0).all()
                    assert (live in masks) == (tree.endings[index] == Ending.FOUND)
    assert set(closed) == set(BOUNDS) - {"forced"}


def numbers(pattern, text):
    found = re.search(pattern.replace("#", r"(\d+)"), text)
    return found and [int(number) for number in found.groups()]


def test_the_numbers_in_the_sentences_are_those_of_the_branch():
    checked = Counter()
    for network, _, found in small_runs():
        joined = np.zeros((NODES, NODES), int)
        joined[tuple(network.edges.T)] = joined[tuple(network.edges.T[::-1])] = 1
        for (step, _, tree), index in (
            (each, i) for each in found for i in range(len(each[2].work))
        ):
            branch = tree.branch(index)
            text, members, candidates = branch.sentence, branch.members, branch.candidates
            live, target = np.append(members, candidates), branch.target
            assert set(map(int, re.findall(r"\bN(\d+)", text))) <= {
                *branch.about.tolist(),
                tree.root,
            }
            assert all(re.search(rf"\bN{node:03}\b", text) for node in branch.about)
            assert set(branch.dropped) <= set(branch.excluded)
            assert not set(live) & set(branch.excluded)
            if said := numbers("drop # candidate", text):
                assert said[0] == len(branch.dropped) - ("left out" in text)
            if network.layering:
                if said := numbers("leaves # of the # networks, and # ", text):
                    checked["networks"] += 1
                    assert said[0] < said[2] == network.layering.at_least
            elif said := numbers("N# has only # partners? left .* needs # ", text):
                checked["partners"] += 1
                assert said[1:] == [joined[said[0], live].sum(), target - step.k]
            elif said := numbers("Only # nodes? (?:is|are) left as .* and # ", text):
                checked["left"] += 1
                assert said == [len(live), target]
            elif said := numbers(
                r"N# already misses # .* only # of the # candidates? that it misses\. "
                "N# already misses # .* only # of the # other .* at most # .* and # ",
                text,
            ):
                checked["parts"] += 1
                rest, reach = candidates, len(members)
                for node, misses, slack, missed in (said[:4], said[4:8]):
                    assert misses == len(members) - 1 - joined[node, members].sum()
                    assert (slack, missed) == (step.k - 1 - misses, (joined[node, rest] == 0).sum())
                    rest, reach = rest[joined[node, rest] == 1], reach + slack
                assert said[8] == reach + len(rest) < said[9] == target
            elif said := numbers("The # candidates can be given # .* at most # ", text):
                checked["colours"] += 1
                assert said[0] == len(candidates)
                assert len(members) + said[1] == said[2] < target
            elif said := numbers("bear # more .* choice of # new .* bring #", text):
                checked["budget"] += 1
                assert said[0] < said[2]
                assert said[1] == target - len(members)
            elif said := numbers("the best # of the # candidates? .* to \N{MINUS SIGN}", text):
                checked["relaxation"] += 1
                assert said == [target - len(members), len(candidates)]
            elif said := numbers("must come to #; .* at most #", text):
                checked["sum"] += 1
                assert said[1] < said[0] == (target - step.k) * (target - step.k - 1)
            elif said := numbers("needs # partners? that each share # .* at most # can", text):
                checked["shared"] += 1
                assert said[2] < said[0] == target - step.k == said[1] + step.k
    assert len(checked) == 9, checked


def larger(seed):
    if seed % 2:
        return network_of(170, related_networks(170, 3, 0.13, seed, clumps=0), 2)
    return named(170, random_graph(170, 0.16, seed))


@pytest.mark.parametrize("seed", range(6))
def test_subproblems_that_were_split_over_jobs_while_the_target_rose(seed):
    network = larger(seed)
    effort = Effort(3, slice=20_000, rules_off=frozenset(["local-search"] * (seed < 4)))
    _, trace = record(network, Problem(GAMMAS[seed // 2 * 2]), effort)
    assert sum(len(tree.work) for *_, tree in trees(network, trace)) > 500
    turns = np.concatenate([step.subproblems.turns for step in trace.steps if step.k])
    assert (turns["jobs"] > 1).any()


@cache
def hard():
    return named(130, random_graph(130, 0.35, 1))


@pytest.mark.parametrize("threads", [1, 4])
def test_a_step_that_was_stopped_in_the_middle_of_its_jobs(threads):
    stop = Event()

    def stop_while_branching(state):
        if len(state.candidates):
            stop.set()

    effort = Effort(threads, stop=stop, on_progress=stop_while_branching)
    _, trace = record(hard(), Problem(Fraction(1, 2)), effort)
    last = trace.steps[-1]
    assert last.outcome is Outcome.STOPPED
    assert last.subproblems.turns["cut"].any()
    assert list(
        trees(
            hard(),
            replace(
                trace, steps=[replace(trace.steps[-2], kind=Kind.PEEL, subproblems=None), last]
            ),
        )
    )


@cache
def limited():
    _, trace = record(hard(), Problem(Fraction(3, 5)), Effort(2, work_limit=60_000))
    index = max(range(len(trace.steps)), key=lambda index: trace.steps[index].branches)
    chart = trace.steps[index].subproblems
    return trace, index, int(chart.roots[chart.branches.argmax()])


def test_the_limit_keeps_the_first_branches():
    whole, part = (search_tree(hard(), *limited(), limit=limit) for limit in (10**6, 51))
    assert (whole.whole, part.whole, len(part.parents)) == (True, False, 51)
    assert part.parents.tolist() == whole.parents[:51].tolist()
    assert "limit" in part.branch(int(np.argmax(part.endings == Ending.OPEN))).sentence


def test_stop_and_what_is_no_subproblem():
    trace, index, root = limited()
    stop = Event()
    stop.set()
    with pytest.raises(Cancelled):
        search_tree(hard(), trace, index, root, stop=stop)
    with pytest.raises(InputError, match="no recorded subproblems"):
        search_tree(hard(), trace, 0, root)
    with pytest.raises(InputError, match="not the root"):
        search_tree(hard(), trace, index, 130)


@pytest.mark.parametrize(
    ("part", "field", "value"),
    [
        ("turns", "branches", 1),
        ("turns", "jobs", 70),
        ("turns", "target", 0),
        ("turns", "target", 2**31 - 1),
        ("stretches", "core", 131),
        ("stretches", "core", 1),
        ("stretches", "first", 131),
    ],
)
def test_a_record_that_does_not_fit_is_refused(part, field, value):
    trace, index, root = limited()
    parts = {name: getattr(trace.steps[index].subproblems, name).copy() for name in PARTS}
    parts[part][field] = value
    steps = list(trace.steps)
    steps[index] = replace(steps[index], subproblems=Ledger(trace.peel_order, **parts))
    with pytest.raises(InputError, match="does not go as it did"):
        search_tree(hard(), replace(trace, steps=steps), index, root)


@pytest.mark.parametrize(("name", "kind"), [("iqc_turn", TURN), ("iqc_stretch", STRETCH)])
def test_python_and_the_core_lay_records_out_alike(name, kind):
    assert ffi.sizeof(name) == kind.itemsize
    assert [ffi.offsetof(name, field) for field in kind.names] == [
        kind.fields[field][1] for field in kind.names
    ]


@pytest.mark.parametrize(
    ("leaves", "words"),
    [(1500, "tested before any subproblem"), (900, "Even if N900 touched every")],
)
def test_what_is_said_of_roots_that_fall_beside_a_hub(leaves, words):
    network = named(leaves + 1, hub_and_leaves(leaves, 7))
    _, trace = record(network, Problem(Fraction(1, 2)), Effort(1))
    said = [
        search_tree(network, trace, index, root).branch(0).sentence
        for index, step in enumerate(trace.steps)
        if step.k
        for root in step.subproblems.roots[::50].tolist()
    ]
    assert any(words in text for text in said)


def test_the_semidefinite_bound_is_named_for_its_step_and_its_roots():
    told = 0
    for _, trace, found in small_runs():
        for step, _, tree in found:
            if tree.endings[0] == Ending.CLOSED and RULES[tree.rules[0]] == "semidefinite":
                assert "checked in integers" in tree.branch(0).sentence
                told += "semidefinite" in sentence(trace, trace.steps.index(step))
    assert told
