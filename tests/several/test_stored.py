"""Several networks in projects and exports."""

import json
from pathlib import Path

import networkx
import pytest
from openpyxl import load_workbook

import iterqc
from iterqc import InputError, Network
from iterqc._analysis.find import FindQuestion
from iterqc._study.consistency import check_together
from support.report import Report
from support.several import edge_set, pairs, two_lines

KEPT = Path(__file__).with_name("two-lines.iqc")


def studied():
    first, second = two_lines()
    union = iterqc.combine([first.with_min_score(0.5), second], genes=list("ABCDEFMWXYZ"))
    study = iterqc.Study(union)
    for analysis in ("modules", "sweep", "ties", "changes", "solve"):
        study.ask(analysis)
    return study


@pytest.mark.parametrize("kept", [False, True])
def test_a_project_comes_back_whole(tmp_path, kept):
    study = studied()
    iterqc.export(tmp_path / "p.iqc", study)
    project = iterqc.open_project(KEPT if kept else tmp_path / "p.iqc")
    again = [(str(a.question), a.sentence, a.tables) for a in project.study.answers]
    assert again == [(str(a.question), a.sentence, a.tables) for a in study.answers]
    assert [(p.name, p.min_score) for p in project.network.parts] == [
        ("Line one", 0.5),
        ("Line two", None),
    ]
    assert "M" in project.network.ids and project.result.dense == (True, True)
    assert project.study.ask(gamma=1).value.size == study.ask(gamma=1).value.size


def test_an_answer_for_one_network_is_not_taken_for_both(tmp_path):
    both, either = (iterqc.combine(two_lines(), at_least=count) for count in (2, 1))
    with pytest.raises(InputError, match="another network"):
        iterqc.export(tmp_path / "p.iqc", both, iterqc.solve(either, 1))


def test_a_module_of_one_network_contradicts_no_bound_for_both():
    others = Network.from_edges([*pairs("ABC"), ("D", "X"), ("E", "X")])
    study = iterqc.Study(iterqc.combine([Network.from_edges(pairs("ABCDE")), others]))
    assert (study.ask(gamma=1).value.size, study.ask("changes", gamma=1).value[0].size) == (3, 5)
    check_together(study.answers)
    too_large = study.answers[1].value[0]
    study.add(study.wrap(FindQuestion.pose(study.answers[0].network, gamma=1), too_large))
    with pytest.raises(InputError, match="contradict"):
        check_together(study.answers)


def test_the_report_and_the_workbook(tmp_path):
    for name in ("r.html", "t.xlsx"):
        iterqc.export(tmp_path / name, studied())
    report, book = Report(tmp_path / "r.html"), load_workbook(tmp_path / "t.xlsx")
    assert "lost, 1 of 6 interactions" in report.sections["What changes?"]
    for said in (
        "“Line one”",
        "score ≥ 0.5",
        "“Line two”",
        "in both networks, each",
        "fewer than half",
    ):
        assert said in report.sections["Methods"]
    fills = {row[3].value: row[3].fill.fgColor.rgb for row in book["Modules across networks"]}
    assert len(fills) == len(set(fills.values())) == 3
    assert list(book["What they share"].values)[1][:3] == ("one", "two", 10)


def test_cytoscape_learns_which_networks_hold_each_edge(tmp_path):
    networks = two_lines()
    union = iterqc.combine(networks)
    for name in ("n.graphml", "n.cx2"):
        iterqc.export(tmp_path / name, union, iterqc.changes(union))
    graph = networkx.read_graphml(tmp_path / "n.graphml")
    for network in networks:
        held = {frozenset(e[:2]) for e in graph.edges.data("networks") if network.name in e[2]}
        assert held == edge_set(network)
    assert graph.nodes["M"]["measured_in"] == "Line two"
    aspects = {
        k: v for each in json.loads((tmp_path / "n.cx2").read_text()) for k, v in each.items()
    }
    assert sum(len(edge["v"]["networks"]) == 2 for edge in aspects["edges"]) == 12
