"""What a trace says, and what is said about it, against brute force."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from iterqc._model.gamma import format_gamma, get_k, partners_needed
from iterqc._model.trace import ALGORITHMS, Kind, Outcome, Rule
from iterqc._replay.details import details
from iterqc._replay.pseudocode import PSEUDOCODE, Role, lit_roles
from iterqc._replay.scene import scene_at
from iterqc._replay.sentences import sentence
from iterqc._replay.why_not import why_not
from support import brute_force
from support.layered import network_of, small_sets
from support.runs import gammas, random_network, run, small_networks, small_runs

every_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS)


def partners(network, node, group):
    group = set(map(int, group))
    return sum(
        (u == node and v in group) or (v == node and u in group) for u, v in network.edges.tolist()
    )


def check_groups_and_plexes(network, trace):
    for step in trace.steps:
        needed = partners_needed(trace.gamma, step.lower)
        assert all(partners(network, node, step.best) >= needed for node in step.best)
        assert not step.lower or set(trace.include) <= set(step.best.tolist())
        assert len(set(step.plex.tolist())) == len(step.plex)
        assert all(partners(network, v, step.plex) >= len(step.plex) - step.k for v in step.plex)
        if step.outcome in (Outcome.FOUND, Outcome.HEURISTIC):
            assert len(step.plex) == step.size > 0


def expected_numbers(trace, index):
    """Each phrase in which a sentence may give a number, and the number that it must give."""
    step, size = trace.steps[index], len(trace.steps[index].plex)
    return {
        r"(\d+)-plex": step.k,
        r"(?:at most|more than|from \d+ to) (\d+)": step.upper,
        r"(?:a group of|at least|is from|meet:) (\d+)(?! or more|\d)": step.lower,
        r"(?:has|-plex of) (\d+) or more": step.threshold,
        r"(?:has|-plex of) (\d+)(?: member|,)": size,
        r"(\d+) nodes? cannot": sum(len(removal.nodes) for removal in step.removals),
        r"be in a group of (\d+) or more": max((each.size for each in step.removals), default=0),
        r"leaves (\d+) node": step.nodes_left,
        r"and (\d+) edge": step.edges_left,
        r"have the (\d+) partner": partners_needed(trace.gamma, size),
    }


def check_sentences(trace):
    for index, step in enumerate(trace.steps):
        text = sentence(trace, index).replace(f"{format_gamma(trace.gamma)}-quasi-clique", "")
        unexplained = {match.start() for match in re.finditer(r"\d+", text)}
        assert unexplained or step.upper == 0
        for phrase, number in expected_numbers(trace, index).items():
            for match in re.finditer(phrase, text, re.IGNORECASE):
                assert int(match[1]) == number, text
                unexplained.discard(match.start(1))
        assert not unexplained, text
        ended = index == len(trace.steps) - 1 and step.lower == step.upper
        assert ("is proven" in text or "No group qualifies" in text) == ended


@every_algorithm
@settings(max_examples=120)
@given(data=st.data())
def test_every_step_holds(algorithm, data):
    network, result, trace = data.draw(small_runs(algorithm))
    optimum = brute_force.largest_size(
        network.node_count, network.edges, trace.gamma, trace.include
    )
    assert all(step.lower <= optimum <= step.upper for step in trace.steps)
    assert trace.steps[-1].lower == trace.steps[-1].upper == result.size
    check_groups_and_plexes(network, trace)
    check_sentences(trace)
    roles = {role for role, _ in PSEUDOCODE[algorithm]}
    for index in range(len(trace.steps)):
        assert lit_roles(trace, index) <= roles
        assert details(trace, index)
    assert Role.ANSWER in lit_roles(trace, len(trace.steps) - 1)


@every_algorithm
@pytest.mark.parametrize("work_limit", [1, 3000, None])
def test_longer_and_stopped_runs_hold_too(algorithm, work_limit):
    network = random_network(45, 0.35, seed=3, clumps=2)
    optimum = run(network, "0.6").result.size
    trace = run(network, "0.6", algorithm, work_limit=work_limit).trace
    assert all(step.lower <= optimum <= step.upper for step in trace.steps)
    check_groups_and_plexes(network, trace)
    check_sentences(trace)


@settings(max_examples=200)
@given(small_networks, gammas)
def test_basic_is_algorithm_1(network, gamma):
    n, trace = network.node_count, run(network, gamma, "basic").trace
    size = n
    for step in trace.steps:
        if step.kind is Kind.ITERATION:
            assert step.k == get_k(gamma, size)
            largest = brute_force.largest_plex_size(n, network.edges, step.k)
            size = largest if largest >= 2 * step.k - 1 else 2 * step.k - 2
            assert step.size == size
            assert (step.outcome is Outcome.REFUTED) == (largest < 2 * step.k - 1)
    assert size == brute_force.largest_size(n, network.edges, gamma)


@every_algorithm
@settings(max_examples=60)
@given(small_networks, gammas)
def test_claims_about_the_whole_network_are_true_of_it(algorithm, network, gamma):
    trace = run(network, gamma, algorithm).trace
    for index, step in enumerate(trace.steps):
        text = sentence(trace, index)
        if step.outcome and "what is left" not in text:
            largest = brute_force.largest_plex_size(network.node_count, network.edges, step.k)
            if text.startswith("No "):
                assert largest < step.threshold
            elif text.startswith("The largest"):
                assert largest == len(step.plex)


@every_algorithm
@settings(max_examples=40)
@given(data=st.data())
def test_scenes_and_verdicts_are_true(algorithm, data):
    network, _, trace = data.draw(small_runs(algorithm))
    index = data.draw(st.integers(0, len(trace.steps) - 1))
    step, scene = trace.steps[index], scene_at(network, trace, index)
    needed = partners_needed(trace.gamma, len(step.plex))
    short = {v for v in step.plex.tolist() if partners(network, v, step.plex) < needed}
    assert set(scene.short.tolist()) == short
    assert short or "Not all of them" not in sentence(trace, index)
    assert np.array_equal(scene.presence(0) == 0, scene.gone_before)
    assert np.array_equal(scene.presence(1) == 0, scene.gone)
    if step.kind is Kind.REDUCE:
        assert np.count_nonzero(~scene.gone) == step.nodes_left
    for node in range(network.node_count):
        verdict = why_not(network, trace, index, node)
        assert verdict.member == (node in step.best)
        assert verdict.partners == partners(network, node, step.best)
        assert verdict.needed == partners_needed(trace.gamma, step.lower + (not verdict.member))
        if verdict.step is None:
            assert verdict.member or step.kind is Kind.PEEL or not scene.gone[node]
            continue
        (removal,) = [each for each in trace.steps[verdict.step].removals if node in each.nodes]
        assert verdict.step <= index and verdict.rule is removal.rule
        with_it = brute_force.largest_size(
            network.node_count, network.edges, trace.gamma, (*trace.include, node)
        )
        assert with_it < removal.size
        if removal.rule is not Rule.INCLUDE:
            k = trace.steps[verdict.step].k or get_k(trace.gamma, removal.size)
            # The paper's own reduction asks for one partner less than it could.
            assert removal.size - k - 1 <= removal.needed <= removal.size - k


def test_fewer_nodes_left_than_the_answer_is_explained():
    traces = [run(random_network(12, 0.5, seed=seed), "0.75").trace for seed in range(30)]
    said = [
        sentence(trace, index)
        for trace in traces
        for index, step in enumerate(trace.steps)
        if step.kind is Kind.REDUCE and step.nodes_left < step.lower
    ]
    assert said and all("too few for a group larger than the one" in text for text in said)


@every_algorithm
@settings(max_examples=40)
@given(small_sets(11), gammas, st.data())
def test_what_is_said_of_several_networks(algorithm, case, gamma, data):
    n, networks = case
    at_least = data.draw(st.integers(1, len(networks)))
    network = network_of(n, networks, at_least)
    trace, whole = run(network, gamma, algorithm).trace, (n, network.edges)
    each = [network_of(n, [edges], 1) for edges in networks]
    for index, step in enumerate(trace.steps):
        text = sentence(trace, index)
        if text.startswith(("No ", "The largest")) and step.k and "what is left" not in text:
            assert "networks" in text
            largest = brute_force.plexes(*whole, step.k, network.layering)[1].max()
            assert largest == len(step.plex) if len(step.plex) else largest < step.threshold
        short = scene_at(network, trace, index).short
        assert len(short) or "Not all of them" not in text
        assert not len(short) or "quasi-clique" not in text
    for node in range(n):
        verdict = why_not(network, trace, index, node)
        assert verdict.partners == sorted(partners(one, node, step.best) for one in each)[-at_least]
        assert "enough to join" not in verdict.paragraphs[0]
        if verdict.step is not None:
            (removal,) = [one for one in trace.steps[verdict.step].removals if node in one.nodes]
            assert brute_force.largest_size(*whole, gamma, (node,), network.layering) < removal.size


@pytest.mark.parametrize("algorithm", ["basic", "no-preprocessing"])
@pytest.mark.parametrize("work_limit", [300, 3000])
def test_a_stopped_run_without_preprocessing_has_the_group_of_the_peel(algorithm, work_limit):
    network = random_network(150, 0.3, seed=3, clumps=2)
    peeled = run(network, "0.6", work_limit=3000).trace.steps[1]
    _, result, trace = run(network, "0.6", algorithm, work_limit=work_limit)
    assert not result.proven
    assert result.size == peeled.lower > 5
    check_groups_and_plexes(network, trace)
    check_sentences(trace)
