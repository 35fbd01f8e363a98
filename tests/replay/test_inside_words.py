"""What is said and shown of an iteration's inside is about that iteration, and that network."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

import iterqc
from iterqc._model.subproblems import Ending
from iterqc._model.trace import Kind, SearchState
from iterqc._replay.inside.roles import Subproblem
from iterqc._replay.sentences import took, under_way
from iterqc._solver.inside import search_tree
from iterqc._solver.problem import Effort, Problem
from iterqc._solver.solve import record
from support.several import edge_set, random_networks

NETWORKS = random_networks(1, 3, size=30)
UNION = iterqc.combine(NETWORKS)
TRACE = record(UNION, Problem(Fraction(7, 10)), Effort(1))[1]
BUSIEST = max(range(len(TRACE.steps)), key=lambda at: TRACE.steps[at].branches)


def test_the_matrix_shows_the_network_that_the_sentence_is_about():
    found = TRACE.steps[BUSIEST].subproblems
    tree = search_tree(UNION, TRACE, BUSIEST, int(found.roots[found.branches.argmax()]))
    subproblem, seen = Subproblem.of(UNION, TRACE, tree), set()
    for at in np.flatnonzero(tree.endings == Ending.CLOSED).tolist():
        sight = subproblem.at(at)
        if (place := sight.branch.network) is not None:
            group, network = sight.group(), NETWORKS[place]
            ids = [UNION.ids[node] for node in group.members]
            drawn = {frozenset((ids[u], ids[v])) for u, v in np.argwhere(group.linked)}
            assert drawn == {edge for edge in edge_set(network) if edge <= set(ids)}
            assert f"In {network.name}:" in sight.branch.sentence and network.name in sight.note
            seen.add(place)
    assert len(seen) > 1


def test_the_branches_so_far_are_those_of_the_step():
    step = TRACE.steps[BUSIEST]
    numbers = dict.fromkeys(("seconds", "lower", "upper", "k", "threshold"), 1)
    state = SearchState(**numbers, branches=10**9, done=0, trace=None, subproblems=step.subproblems)
    assert step.branches and under_way(state).endswith(f"so far: {step.branches:,}")


def test_an_iteration_keeps_its_time_when_a_group_is_found_in_it():
    start, iteration = TRACE.steps[0], TRACE.steps[BUSIEST]
    steps = [
        replace(start, seconds=1),
        replace(start, kind=Kind.GROUP, seconds=3),
        replace(iteration, seconds=4),
    ]
    assert [took(replace(TRACE, steps=steps), at) for at in range(3)] == [
        "1.00 s",
        "2.00 s",
        "3.00 s",
    ]
