"""How modules are ranked and folded: by their evidence, and by an experiment's hits."""

import json
import random
from dataclasses import replace
from itertools import combinations
from statistics import median

import pytest
from openpyxl import load_workbook
from scipy import stats

import iterqc
from iterqc import InputError, Network
from iterqc._analysis.complexes import grades_of
from iterqc._analysis.context import OUTLINE, Context
from iterqc._analysis.grades import Grade
from iterqc._analysis.listing import folded, listing, listing_methods, worth_drawing
from iterqc._analysis.modules import Modules, ModulesQuestion
from iterqc._cli.main import main
from iterqc._model.graph import Graph
from iterqc._model.measured import among
from iterqc._model.progress import Progress
from support.changes import changed
from support.small_networks import numbered, random_network

BLOCKS = [range(0, 12), range(12, 20), range(20, 26), range(26, 30), range(30, 33)]
WHOLE = numbered(
    120,
    [pair for block in BLOCKS for pair in combinations(block, 2)]
    + [(node, node + 1) for node in range(33, 119)],
)
CHANGES = dict.fromkeys(range(1, 100), 0.0) | {20: 1, 21: 2, 22: -3, 23: 4, 24: 5, 1: 1.5, 60: 2}


def listed(found, network=WHOLE, hits=None):
    return listing(found, network, Context(hits=hits), Progress())


def complexes(*graded):
    """From (members, cohesion), largest first."""
    groups = tuple(Graph(WHOLE).result(nodes, 1, len(nodes)) for nodes, _ in graded)
    grades = tuple(Grade(cohesion, 1.0) for _, cohesion in graded)
    return Modules(groups=groups, grades=grades, gamma=1, min_size=3, preset="complexes")


@pytest.mark.parametrize("preset", [None, "complexes"])
@pytest.mark.parametrize("lists_non_hits", [True, False])
@pytest.mark.parametrize("seed", range(3))
def test_the_ranking_by_hits_agrees_with_scipy(seed, lists_non_hits, preset):
    draw, whole = random.Random(seed), random_network(90, 0.12, seed=seed)
    changes = {node: draw.gauss(0, 1.5) for node in draw.sample(list(whole.ids), 60)}
    hits = {node for node, change in changes.items() if abs(change) >= 1}
    changes = changes if lists_non_hits else {node: changes[node] for node in hits}
    background = set(changes if lists_non_hits else whole.ids)
    found = iterqc.hit_modules(among(whole, changed(whole, changes)), preset=preset)
    assert {each.module for each in found} == set(iterqc.modules(whole, preset=preset))
    p = []
    for each in found:
        measured, hit = (set(each.module.members) & some for some in (background, hits))
        assert (each.measured, each.hits) == (len(measured), len(hit))
        assert each.median_change == (median(map(changes.get, hit)) if hit else None)
        p.append(stats.hypergeom.sf(len(hit) - 1, len(background), len(hits), len(measured)))
    assert [each.p for each in found] == pytest.approx(sorted(p)) == p
    assert [each.fdr for each in found] == pytest.approx(stats.false_discovery_control(p))


def test_a_network_without_hits_is_refused():
    with pytest.raises(InputError, match="needs an experiment’s hits"):
        iterqc.hit_modules(WHOLE)


def test_the_hits_show_in_the_table_the_drawing_and_the_methods():
    found, context = iterqc.modules(WHOLE), Context(hits=changed(WHOLE, CHANGES))
    shown = ModulesQuestion.pose(WHOLE).show(found, WHOLE, context)
    table = shown.tables[1]
    first = dict(zip(table.columns, table.rows[0], strict=True))
    assert [first[key] for key in ("Module", "Measured", "Hits", "Median change")] == [3, 6, 5, 2]
    assert first["p of hits"] == pytest.approx(stats.hypergeom.sf(4, 99, 7, 6))
    assert shown.remarks == [
        "1 of 5 modules has more hits than chance (FDR ≤ 0.05), given 7 hits among the 99 "
        "measured nodes in the network."
    ]
    drawn = worth_drawing(found, WHOLE, context, Progress())
    assert [each.place for each in drawn] == [row[0] - 1 for row in table.rows] == [2, 0, 1, 3, 4]
    assert drawn[0].detail == "5 of 6 hit · FDR 8.7e-06 · median +2.0"
    assert "against the 99 measured nodes" in listing_methods(found, WHOLE, context)


def test_among_hits_there_is_a_median_but_no_test():
    hits = changed(WHOLE, {node: -change for node, change in CHANGES.items()})
    network = among(WHOLE, hits)
    found = iterqc.modules(network)
    assert [each.detail for each in listed(found, network, hits)] == ["median −2.0"]
    assert listing_methods(found, network, Context(hits=hits)) == ""


def test_a_cut_off_that_leaves_no_hit_ranks_nothing_first():
    whole = numbered(5, [(0, 1), (0, 2), (1, 2), (3, 4)], [9, 9, 9, 1])
    network, hits = whole.with_min_score(5), changed(whole, {0: 0, 3: 2})
    (only,) = listed(iterqc.modules(network), network, hits)
    assert (only.test.hits, only.test.p, only.change) == (0, 1, None)


def test_complexes_are_ranked_by_tier_and_folded():
    found = listed(
        complexes(
            (range(0, 12), 0.2),
            (range(12, 20), 0.3),
            (range(0, 6), 0.5),
            (range(20, 26), 0.9),
            (range(12, 16), 0.6),
            (range(0, 3), 0.7),
            (range(26, 29), 0.7),
            (range(30, 33), 0.8),
        )
    )
    assert [(each.place, each.tier) for each in found] == [
        *((3, "strong"), (2, "strong"), (4, "strong"), (7, "moderate"), (1, "moderate")),
        *((5, "weak"), (6, "weak"), (0, "weak")),
    ]
    assert {each.place: each.inside for each in found if each.inside} == {
        2: (0,),
        4: (1,),
        5: (2, 0),
    }
    # A strong core is not lost with the weak complex around it.
    assert list(folded(found).items()) == [(3, []), (2, [5]), (7, []), (1, [4])]
    assert folded(found, minor=True) == {3: [], 7: [], 1: [4], 6: [], 0: [2, 5]}


def test_what_the_experiment_hit_is_not_folded_away():
    found = complexes((range(0, 12), 0.9), (range(0, 4), 0.1), (range(30, 33), 0.1))
    hits = changed(WHOLE, dict.fromkeys([0, 1, 2, 3, 30, 31, 32], 2))
    assert folded(listed(found)) == {0: [1]}
    assert folded(listed(found, hits=hits)) == {1: [], 2: [], 0: []}


def test_weak_complexes_are_shown_if_there_are_no_others():
    assert folded(listed(complexes((range(30, 33), 0.1)))) == {0: []}


def scored():
    pairs = [(f"{block}{u}", f"{block}{v}") for block in "AB" for u, v in combinations(range(5), 2)]
    return Network.from_edges([*pairs, ("A0", "B0")], [*range(100, 110), *[900] * 10, 50])


def test_grades_are_kept_in_a_project_and_made_for_an_older_one(tmp_path):
    network = scored()
    found = iterqc.modules(network, preset="complexes")
    by_first = {m.members[0]: g for m, g in zip(found, found.grades, strict=True) if m.size == 5}
    assert (by_first["A0"].mean_score, by_first["B0"].mean_score) == (104.5, 900)
    assert 0.9 < by_first["A0"].cohesion < by_first["B0"].cohesion < 1
    tables = []
    for value in (found, replace(found, grades=())):
        iterqc.export(tmp_path / "p.iqc", network, value)
        (answer,) = iterqc.open_project(tmp_path / "p.iqc").study.answers
        assert answer.value.grades == value.grades and "2 strong" in answer.sentence
        assert tuple(grades_of(answer.value, answer.network)) == found.grades
        tables.append(answer.tables)
    assert tables[0] == tables[1]
    assert [t.title for t in answer.exhibit(OUTLINE).tables] == [t.title for t in tables[0]]
    iterqc.export(tmp_path / "p.xlsx", network, found)
    methods = str(list(load_workbook(tmp_path / "p.xlsx")["Methods"].values))
    assert "cosine" in methods and "is strong at a cohesion of 0.5" in methods


def test_json_stays_largest_first_and_gains_the_grades(tmp_path, capsys):
    network, path = scored(), tmp_path / "net.tsv"
    rows = zip(network.edges.tolist(), network.scores, strict=True)
    lines = (f"{network.ids[u]}\t{network.ids[v]}\t{score}\n" for (u, v), score in rows)
    path.write_text("from\tto\tscore\n" + "".join(lines))
    assert main(["modules", str(path), "--preset", "complexes", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)["modules"]
    best = min(found, key=lambda each: each["rank"])
    assert [each["size"] for each in found] == sorted(
        (each["size"] for each in found), reverse=True
    )
    assert (best["members"][0], best["tier"], best["mean_score"]) == ("B0", "strong", 900)
    for each in found:
        holders = [n for n, o in enumerate(found, 1) if set(o["members"]) > set(each["members"])]
        assert sorted(each["inside"]) == holders


def test_the_command_ranks_as_the_library_does(tmp_path, capsys):
    network, table = tmp_path / "net.tsv", tmp_path / "screen.csv"
    network.write_text("from\tto\n" + "".join(f"G{u}\tG{v}\n" for u, v in WHOLE.edges.tolist()))
    table.write_text("gene,log2FC\n" + "".join(f"G{v},{x}\n" for v, x in CHANGES.items()))
    command = ["hit-modules", str(network), "--genes", str(table), "--where", "abs(log2FC)>=1"]
    assert main([*command, "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    expected = iterqc.hit_modules(iterqc.read(network, genes=table, where=["abs(log2FC)>=1"]))
    assert [(tuple(m["members"]), m["fdr"]) for m in found["modules"]] == [
        (each.module.members, each.fdr) for each in expected
    ]
    first = found["modules"][0]
    assert [first[key] for key in ("number", "measured", "hits", "median_change")] == [3, 6, 5, 2]
    assert (found["background"], found["genes"]["matched"], found["finished"]) == (99, 7, True)
    assert main(command) == 0
    assert "among the 99 measured" in capsys.readouterr().out
    assert main(command[:2]) == 1
    assert "--genes" in capsys.readouterr().err
