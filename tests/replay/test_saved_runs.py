import json
import random
from argparse import ArgumentParser
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import fields
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import iterqc
from iterqc import InputError, Network
from iterqc._cli import solve
from iterqc._cli.main import main
from iterqc._model.progress import Progress
from iterqc._model.trace import ALGORITHMS
from iterqc._project.files import write_project
from iterqc._replay.details import details
from iterqc._replay.saved_run import is_saved_run, read_run, write_run
from iterqc._replay.scene import scene_at
from iterqc._replay.sentences import sentence
from iterqc._replay.why_not import why_not
from iterqc._solver.inside import search_tree
from iterqc._study.adoption import adopt
from support.data import ROOT
from support.layered import network_of, related_networks
from support.runs import random_network, run, small_runs, sparse_network

VERSION_1 = Path(__file__).with_name("run-version-1.json")
VERSION_2 = Path(__file__).with_name("run-version-2.json")


def same(first, second):
    if isinstance(first, np.ndarray):
        return np.array_equal(first, second)
    if isinstance(first, Sequence) and not isinstance(first, str):
        return len(first) == len(second) and all(map(same, first, second))
    if hasattr(first, "__dataclass_fields__"):
        return all(same(getattr(first, f.name), getattr(second, f.name)) for f in fields(first))
    return first == second


def edited(tmp_path, change, kept=VERSION_1):
    document = json.loads(kept.read_bytes())
    change(document)
    path = tmp_path / "edited.json"
    path.write_text(json.dumps(document))
    return path


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@settings(max_examples=12)
@given(data=st.data())
def test_a_run_comes_back_as_it_was(algorithm, tmp_path, data):
    saved = data.draw(small_runs(algorithm))
    write_run(tmp_path / "run.json", saved)
    opened = read_run(tmp_path / "run.json")
    assert same(saved.trace, opened.trace)
    assert saved.result == opened.result
    assert np.array_equal(saved.network.edges, opened.network.edges)


def test_a_stopped_run_stays_unproven(tmp_path):
    saved = run(random_network(120, 0.4, seed=1), "0.6", "paper", work_limit=2000)
    write_run(tmp_path / "run.json", saved)
    assert not saved.result.proven
    assert read_run(tmp_path / "run.json").result == saved.result


def test_odd_names_and_scores_survive_as_strict_json(tmp_path):
    pairs = [("β-catenin", "=1+1"), ("=1+1", "007"), ("007", "β-catenin")]
    network = Network.from_edges(pairs, scores=[0.5, float("nan"), 2], labels={"007": "<b>x</b>"})
    write_run(tmp_path / "run.json", run(network, "2/3"))
    json.loads((tmp_path / "run.json").read_bytes(), parse_constant=pytest.fail)
    opened = read_run(tmp_path / "run.json")
    assert (opened.network.ids, opened.network.labels) == (network.ids, network.labels)
    np.testing.assert_array_equal(opened.network.scores, network.scores)
    assert str(opened.trace.gamma) == "2/3"


def test_thousands_of_steps_take_space_in_proportion(tmp_path):
    saved = run(sparse_network(3000), "0.5", "basic")
    write_run(tmp_path / "run.json", saved)
    assert len(saved.trace.steps) > 1000
    assert (tmp_path / "run.json").stat().st_size < 600 * len(saved.trace.steps)


def test_the_command_line_saves_a_run(tmp_path, capsys):
    (tmp_path / "edges.txt").write_text("A B\nB C\nA C\nC D\n")
    out = tmp_path / "run.json"
    assert main(["solve", str(tmp_path / "edges.txt"), "--trace", str(out), "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert is_saved_run(out.read_bytes()[:64])
    assert list(read_run(out).result.members) == printed["members"] == ["A", "B", "C"]


def test_the_answer_outlives_a_trace_that_cannot_be_written(tmp_path, capsys):
    (tmp_path / "edges.txt").write_text("A B\nB C\nA C\n")
    out = tmp_path / "missing" / "run.json"
    assert main(["solve", str(tmp_path / "edges.txt"), "--trace", str(out), "--json"]) == 1
    printed = capsys.readouterr()
    assert json.loads(printed.out)["size"] == 3
    assert "folder does not exist" in printed.err


def test_the_trace_outlives_a_closed_pipe(tmp_path, monkeypatch):
    def closed(*_):
        raise BrokenPipeError

    (tmp_path / "edges.txt").write_text("A B\nB C\nA C\n")
    monkeypatch.setattr(solve, "print_json", closed)
    parser = ArgumentParser()
    solve.register(parser.add_subparsers())
    args = parser.parse_args(
        ["solve", str(tmp_path / "edges.txt"), "--trace", str(tmp_path / "run.json"), "--json"]
    )
    with pytest.raises(BrokenPipeError):
        args.run(args)
    assert read_run(tmp_path / "run.json").result.size == 3


def test_a_trace_never_replaces_the_network(tmp_path, capsys):
    (tmp_path / "edges.txt").write_text("A B\n")
    assert main(["solve", str(tmp_path / "edges.txt"), "--trace", str(tmp_path / "edges.txt")]) == 1
    assert "is a file being read" in capsys.readouterr().err
    assert (tmp_path / "edges.txt").read_text() == "A B\n"


@pytest.mark.parametrize("kept", [VERSION_1, VERSION_2])
def test_the_docs_name_every_key(kept):
    page = (ROOT / "docs" / "trace-format.md").read_text(encoding="utf-8")
    document = json.loads(kept.read_bytes())
    steps = document["trace"]["steps"]
    removals = [removal for step in steps for removal in step.get("removals", ())]
    parts = [document, *(document[key] for key in ("result", "trace", "network"))]
    parts += [step["subproblems"] for step in steps if "subproblems" in step]
    assert not {key for part in parts + steps + removals for key in part if f"`{key}`" not in page}


def test_a_newer_file_asks_for_an_update(tmp_path):
    with pytest.raises(InputError, match=r"newer IterQC \(format 3.*Update"):
        read_run(edited(tmp_path, lambda document: document.update(version=3)))


def test_keys_from_a_later_release_are_passed_over(tmp_path):
    path = edited(tmp_path, lambda document: document["trace"]["steps"][1].update(mood="calm"))
    assert read_run(path).result == read_run(VERSION_1).result


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda d: d.pop("version"), "no format version"),
        (lambda d: d.update(format="other"), "not a run"),
        (lambda d: d.pop("network"), "missing"),
        (lambda d: d["network"]["arrays"]["edges"].__delitem__(slice(2)), "network is damaged"),
        (lambda d: d["trace"].update(steps=[]), "no steps"),
        (lambda d: d["trace"].update(gamma="1"), "not a quasi-clique"),
        (lambda d: d["trace"]["steps"].pop(), "not that of its last step"),
        (lambda d: d["trace"]["steps"].pop(0), "out of order"),
        (lambda d: d["trace"]["steps"][1].pop("upper"), "“upper” is missing"),
        (lambda d: d["trace"]["steps"][1].update(upper=10**6), "bounds of step 1"),
        (lambda d: d["trace"]["steps"][0].update(best=[-1]), "does not have"),
        (lambda d: d["trace"]["steps"][-1].update(plex=list(range(20))), "k-plex"),
        (lambda d: d["result"].update(size=99), "not that of its last step"),
    ],
)
def test_damage_is_named(tmp_path, change, cause):
    with pytest.raises(InputError, match=cause) as error:
        read_run(edited(tmp_path, change))
    assert "edited.json" in str(error.value)


def test_a_cut_file_says_so(tmp_path):
    (tmp_path / "cut.json").write_bytes(VERSION_1.read_bytes()[:900])
    with pytest.raises(InputError, match="cut off"):
        read_run(tmp_path / "cut.json")


@pytest.mark.parametrize("kept", [VERSION_1, VERSION_2])
def test_any_wrong_value_is_refused_or_harmless(tmp_path, kept):
    def places(value):
        for key in value if isinstance(value, dict) else range(min(len(value), 9)):
            yield value, key
            if isinstance(value[key], dict | list):
                yield from places(value[key])

    chance, refused = random.Random(1), 0
    values = [None, -1, 0, 3, 10**30, 1.5, float("nan"), "x", [], {}, [[0]], True]

    def change(document):
        holder, key = chance.choice(list(places(document)))
        holder[key] = chance.choice(values)

    for _ in range(300):
        try:
            network, _, trace = read_run(edited(tmp_path, change, kept))
        except InputError:
            refused += 1
            continue
        for index in range(len(trace.steps)):
            assert sentence(trace, index) and details(trace, index)
            assert why_not(network, trace, index, 0).paragraphs
            assert len(scene_at(network, trace, index).presence(0.5)) == network.node_count
            if (chart := trace.steps[index].subproblems) and len(chart.roots):
                with suppress(InputError):
                    tree = search_tree(network, trace, index, int(chart.roots[chart.work.argmax()]))
                    assert tree.branch(0).sentence
    assert refused > 150


def test_version_1_still_opens_whole():
    network, result, trace = read_run(VERSION_1)
    assert (network.node_count, network.edge_count) == (24, 92)
    assert (network.labels[0], network.scores.max()) == ("β-catenin", 0.9)
    assert result.members == ("g03", "g05", "g10", "g13", "g15", "g20", "g23") and result.proven
    assert result.iterations == ((5, 10), (4, 9), (4, 8), (3, 7))
    assert [(step.lower, step.upper) for step in trace.steps] == [
        (1, 24),
        (6, 11),
        (6, 11),
        (6, 10),
        (6, 9),
        (6, 8),
        (7, 7),
    ]
    assert sum(len(each.nodes) for step in trace.steps for each in step.removals) == 47
    assert sum(step.branches for step in trace.steps) == 2
    assert all(step.subproblems is None for step in trace.steps)


def test_version_2_still_opens_whole():
    network, result, trace = read_run(VERSION_2)
    assert [part.name for part in network.parts] == ["A", "B", "C"]
    assert (trace.quorum, trace.rules_off) == ((2, 3), {"budget"})
    assert result.proven and result.size == 7
    assert [int(step.subproblems.branches.sum()) for step in trace.steps if step.k] == [0, 0, 1]


@pytest.mark.parametrize("count", [1, 3])
def test_a_saved_run_can_be_stepped_into(tmp_path, count):
    network = random_network(60, 0.3, seed=2)
    if count > 1:
        network = network_of(60, related_networks(60, count, 0.3, 2, clumps=0), 2)
    saved = run(network, "0.6", include=[3], rules_off=frozenset({"pair"}), slice=5000)
    write_run(tmp_path / "run.json", saved)
    # Release 0.1.0 reads version 1, and knows only one network.
    assert json.loads((tmp_path / "run.json").read_bytes())["version"] == min(count, 2)
    opened = read_run(tmp_path / "run.json")
    assert same(saved.trace, opened.trace)
    index = max(range(len(saved.trace.steps)), key=lambda at: saved.trace.steps[at].branches)
    chart = opened.trace.steps[index].subproblems
    root = int(chart.roots[chart.branches.argmax()])
    first, second = (search_tree(each.network, each.trace, index, root) for each in (saved, opened))
    assert len(first.parents) == len(second.parents) > 5
    assert all(same(first.branch(at), second.branch(at)) for at in range(len(first.parents)))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda d: d["network"].update(at_least=3), "not a quasi-clique|k-plex"),
        (lambda d: d["trace"].update(rules_off=["luck"]), "rule that is unknown"),
        (lambda d: d["trace"]["steps"][-1]["subproblems"]["fates"].update(count=3), "cut off"),
        (lambda d: d["trace"]["steps"][-1]["subproblems"]["turns"].update(bytes="AAAA"), "kind"),
    ],
)
def test_damage_to_a_run_of_several_networks_is_named(tmp_path, change, cause):
    with pytest.raises(InputError, match=cause):
        read_run(edited(tmp_path, change, VERSION_2))


@pytest.mark.parametrize("count", [1, 3])
def test_a_run_in_a_project_can_be_stepped_into(tmp_path, count):
    parts = [random_network(60, 0.3, seed + 2) for seed in range(count)]
    study = iterqc.Study(iterqc.combine(parts, at_least=1) if count > 1 else parts[0])
    asked = study.ask("solve", gamma=0.6, without=["pair"])
    write_project(tmp_path / "p.iqc", iterqc.Project(adopt(study, [])), Progress())
    (answer,) = iterqc.open_project(tmp_path / "p.iqc").study.answers
    trace = answer.value.trace
    assert same(asked.value.trace, trace) and trace.rules_off == {"pair"}
    index = max(range(len(trace.steps)), key=lambda at: trace.steps[at].branches)
    chart = trace.steps[index].subproblems
    tree = search_tree(answer.network, trace, index, int(chart.roots[chart.branches.argmax()]))
    assert len(tree.parents) == 1 + 2 * chart.branches.max() > 1


def test_a_saved_run_is_not_read_as_a_network_and_the_refusal_says_what_it_is():
    with pytest.raises(iterqc.InputError, match="a saved run"):
        iterqc.read(Path(__file__).with_name("run-version-1.json"))
