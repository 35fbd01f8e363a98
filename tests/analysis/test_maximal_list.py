"""`maximal` and its command: limits, the proposed size, families, and what is stored."""

import csv
import json
from collections import Counter
from dataclasses import replace
from itertools import combinations
from threading import Event

import numpy as np
import pytest

import iterqc
from iterqc._analysis import folding, maximal_groups
from iterqc._analysis import maximal as analysis
from iterqc._analysis.maximal_groups import family_numbers, flat, restored
from iterqc._cli.main import main
from support.experiment import UP, network_file, table_file
from support.graphs import random_graph
from support.small_networks import numbered

CROWDED = numbered(90, random_graph(90, 0.07, 2, clumps=5, clump_density=0.75).tolist())
WHOLE = iterqc.maximal(CROWDED, 0.75, min_size=3)
SIZES = Counter(group.size for group in WHOLE)


@pytest.fixture
def flower():
    """A to E, with any one of three petals that each touch them all; and W to Z apart."""
    petals = [(petal, core) for petal in ("=P1", "P2", "P3") for core in "ABCDE"]
    pairs = [*combinations("ABCDE", 2), *petals, *combinations("WXYZ", 2)]
    return iterqc.Network.from_edges(pairs, name="Flower")


def test_a_family_has_a_firm_core_and_a_fringe(flower):
    found = iterqc.maximal(flower, 1, min_size=2)
    assert [group.size for group in found] == [6, 6, 6, 4] and found.finished
    assert found[-1].labels == tuple("WXYZ") and found[1:3] == list(found)[1:3]
    first, second = found.families
    assert (first.core.labels, first.fringe.labels) == (tuple("ABCDE"), ("=P1", "P2", "P3"))
    assert dict(zip(first.nodes, first.shares, strict=True)) == dict.fromkeys("ABCDE", 1) | {
        petal: pytest.approx(1 / 3) for petal in ("=P1", "P2", "P3")
    }
    assert (list(first.places), first.largest.members) == ([0, 1, 2], found[0].members)
    assert (list(second.places), second.core.size, second.fringe.size) == ([3], 4, 0)
    around = iterqc.maximal(flower, 1, min_size=2, include=["p2"])
    assert [group.labels for group in around] == [(*"ABCDE", "P2")]


def folded_one_by_one(groups, most):
    founders, numbers = [], []
    for group in map(set, groups):
        shared = [len(group & founder) for founder in founders]
        if 2 * max(shared, default=0) > len(group):
            numbers.append(shared.index(max(shared)))
        else:
            numbers.append(len(founders) if len(founders) < most else -1)
            founders += [group] * (len(founders) < most)
    return numbers


@pytest.mark.parametrize("most", [1000, 7])
@pytest.mark.parametrize("batch", [1, 50, 10**6])
def test_folding_follows_its_rule_however_the_list_is_cut_up(monkeypatch, most, batch):
    monkeypatch.setattr(folding, "MOST_FAMILIES", most)
    made = folding.Folding()
    for rows in WHOLE.batches:
        for start in range(0, len(rows), batch):
            made.add(rows[start : start + batch])
    assert made.numbers.tolist() == folded_one_by_one(WHOLE, most)
    assert len(WHOLE) > 500 and made.count >= min(most, 20)


def test_shares_are_those_of_the_groups_in_a_network_too_wide_for_one_piece():
    triangles = numbered(900, random_graph(900, 0.012, 3).tolist())
    found = iterqc.maximal(triangles, 1, min_size=2, count=1500)
    assert family_numbers(found).tolist() == folded_one_by_one(found, 1000)
    assert len(found.families) == 1000 and "are in none" in maximal_groups.sentence(found)
    for family in (*found.families[:5], *WHOLE.families[:5]):
        groups = [(found if family in found.families else WHOLE)[at] for at in family.places]
        held = Counter(node for group in groups for node in group)
        assert family.shares == tuple(held[node] / len(groups) for node in family.nodes)
        assert set(family.core) == {node for node in held if 3 * held[node] >= 2 * len(groups)}
        assert len(family.nodes) == len(held)


@pytest.mark.parametrize("count", [1, 10, len(WHOLE), 10**30])
def test_a_count_is_the_exact_top(count):
    found = iterqc.maximal(CROWDED, 0.75, count=count)
    assert list(found) == list(WHOLE)[:count] and found.finished
    assert sum(n for size, n in SIZES.items() if size >= found.complete_to) <= len(found)


def test_without_a_count_the_limits_end_it_and_that_is_said(monkeypatch):
    monkeypatch.setattr(analysis, "MOST_GROUPS", len(WHOLE))
    assert iterqc.maximal(CROWDED, 0.75, min_size=3).finished
    monkeypatch.setattr(analysis, "MOST_GROUPS", len(WHOLE) - 1)
    found = iterqc.maximal(CROWDED, 0.75, min_size=3)
    assert (list(found), found.finished, found.complete_to) == (WHOLE[:-1], False, 4)
    assert "limit was reached. The list is complete down to size 4." in repr(found)
    monkeypatch.setattr(analysis, "MOST_MEMBERS", 200)
    found = iterqc.maximal(CROWDED, 0.75, min_size=3)
    assert len(flat(found)) <= 200 < len(flat(found)) + WHOLE[len(found)].size
    assert not found.finished and found.complete_to == WHOLE[len(found)].size + 1
    assert len(iterqc.maximal(CROWDED, 0.75, min_size=3, count=len(WHOLE))) == len(WHOLE)


def test_after_stop_it_is_complete_down_to_the_size_stated():
    stop, shares = Event(), []

    def stop_soon(share):
        shares.append(share)
        if len(shares) == 3:
            stop.set()

    found = iterqc.maximal(CROWDED, 0.75, min_size=3, stop=stop, progress=stop_soon)
    assert not found.finished and list(found) == WHOLE[: len(found)] and shares == sorted(shares)
    assert 0 < sum(n for size, n in SIZES.items() if size >= found.complete_to) <= len(found)
    assert f"ended early. The list is complete down to size {found.complete_to}." in repr(found)
    none = iterqc.maximal(CROWDED, 0.75, time_limit=0)
    assert not (none or none.finished or none.families) and none.complete_to > WHOLE[0].size


@pytest.mark.parametrize(("groups", "families"), [(10**6, 10**6), (60, 10**6), (10**6, 6), (0, 0)])
def test_the_proposed_size_is_the_lowest_with_a_readable_list(monkeypatch, groups, families):
    top = WHOLE[0].size
    groups, families = groups or SIZES[top], min(families or 1, 1000)
    monkeypatch.setattr(analysis, "READABLE_GROUPS", groups)
    monkeypatch.setattr(analysis, "READABLE_FAMILIES", families)

    def is_readable(size):
        count = sum(n for each, n in SIZES.items() if each >= size)
        return count <= groups and family_numbers(WHOLE)[:count].max() < families

    found = iterqc.maximal(CROWDED, 0.75)
    assert found.min_size == found.complete_to == min([*filter(is_readable, range(3, top)), top])
    assert found.finished and list(found) == [g for g in WHOLE if g.size >= found.min_size]


def test_a_proposal_says_so_if_even_the_largest_are_too_many(monkeypatch, flower):
    monkeypatch.setattr(analysis, "READABLE_GROUPS", 2)
    found = iterqc.maximal(flower, 1)
    assert (len(found), found.min_size, found.finished) == (2, 6, False)
    assert "There may be more of this size." in repr(found)


def test_bad_settings_are_named(flower):
    for given, words in (
        ({"min_size": 0}, "minimum size"),
        ({"count": 0}, "number of groups"),
        ({"gamma": 0.4}, "γ"),
        ({"include": ["nobody"]}, "nobody"),
    ):
        with pytest.raises(iterqc.InputError, match=words):
            iterqc.maximal(flower, **given)
    assert "no maximal group of 7 or more" in repr(iterqc.maximal(flower, 1, min_size=7))
    assert not iterqc.maximal(flower, min_size=1, include=["A", "W"])


def test_a_project_keeps_the_list_and_its_families(tmp_path):
    study = iterqc.Study(CROWDED)
    answer = study.ask("maximal", min_size=3)
    assert answer.value == WHOLE and study.ask("solve").value.size == WHOLE[0].size
    terms = study.ask("missing", about=answer.value.families[1].largest)
    assert "Family 2" in str(terms.question)
    iterqc.export(tmp_path / "all.iqc", study)
    (again, _) = iterqc.open_project(tmp_path / "all.iqc").study.answers
    assert (again.value, again.sentence) == (WHOLE, answer.sentence)
    assert [list(t.rows) for t in again.tables] == [t.rows[:] for t in answer.tables]


def test_a_list_is_exported_with_its_own_network_only(tmp_path, flower):
    top = iterqc.maximal(CROWDED, 0.75, count=30)
    iterqc.export(tmp_path / "top.iqc", CROWDED, top)
    (answer,) = iterqc.open_project(tmp_path / "top.iqc").study.answers
    assert (answer.value, answer.question.count) == (top, 30)
    with pytest.raises(iterqc.InputError, match="another network"):
        iterqc.export(tmp_path / "top.xlsx", flower, top)


def test_a_stored_list_that_cannot_be_true_is_refused():
    reach, nodes, numbers = WHOLE.reach, flat(WHOLE), family_numbers(WHOLE)
    assert restored(CROWDED, reach, nodes, numbers) == WHOLE
    stranger = nodes.copy()
    stranger[-3:] = next(c for c in combinations(range(90), 3) if set(c) != set(WHOLE[-1].indices))
    for damaged in (
        (reach, stranger, numbers),
        (reach, nodes + 90, numbers),
        (reach, nodes[:-1], numbers),
        (reach, nodes.astype(float), numbers),
        (reach, nodes, numbers[::-1]),
        (reach, nodes, np.where(numbers == 1, -2, numbers)),
        (replace(reach, complete_to=5), nodes, numbers),
        (replace(reach, ended_by="magic"), nodes, numbers),
    ):
        with pytest.raises(ValueError, match="Reach"):
            restored(CROWDED, *damaged)


def command(capsys, *words):
    assert main(["maximal", *map(str, words)]) == 0
    return capsys.readouterr()


def test_the_command_streams_json_and_a_table(tmp_path, capsys, flower):
    path, out = tmp_path / "flower.tsv", tmp_path / "groups.csv"
    path.write_text("".join(f"{flower.ids[u]}\t{flower.ids[v]}\n" for u, v in flower.edges))
    for _ in range(2):  # An earlier list may be replaced.
        said = command(capsys, path, "--gamma", 1, "--min-size", 4, "--json", "--output", out)
    fields = json.loads(said.out)
    assert fields["groups"][3] == {"size": 4, "members": [*"WXYZ"], "labels": [*"WXYZ"]}
    assert (len(fields["groups"]), fields["finished"], fields["complete_to"]) == (4, True, 4)
    rows = list(csv.reader(out.read_text("utf-8-sig").splitlines()))
    assert (rows[0], rows[4]) == (["Group", "Size", "Members"], ["4", "4", "W, X, Y, Z"])
    assert "'=P1, A, B, C, D, E" in [row[2] for row in rows]
    top = json.loads(command(capsys, path, "--gamma", 1, "--count", 2, "--json").out)
    assert top["groups"] == fields["groups"][:2]
    none = json.loads(command(capsys, path, "--min-size", 20, "--json").out)
    assert (none["groups"], none["finished"]) == ([], True)
    text = command(capsys, path, "--gamma", 1).out
    assert "4 maximal groups of 4 to 6 at γ = 1, in 2 families" in text
    assert "Group 4, of 4: W, X, Y, Z" in text
    assert "Group 4," in command(capsys, path, "--gamma", 1, "--count", 10**20).out
    assert main(["maximal", str(path), "--output", str(path)]) == 1


def test_the_command_among_hits_and_at_its_limit(tmp_path, capsys, monkeypatch):
    path, hits = network_file(tmp_path), ["--genes", table_file(tmp_path), "--where", "padj<0.05"]
    fields = json.loads(command(capsys, path, *hits, "--min-size", 2, "--json").out)
    assert [group["size"] for group in fields["groups"]] == [5, 4, 2]
    assert (fields["groups"][0]["labels"], fields["genes"]["matched"]) == (UP, 11)
    monkeypatch.setattr(analysis, "MOST_GROUPS", 2)
    said = command(capsys, path, "--min-size", 2, "--json")
    assert not json.loads(said.out)["finished"] and "limit was reached" in said.err
