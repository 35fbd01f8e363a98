"""The page of overlapping groups, as it is used from first to last."""

import csv
import json
from itertools import combinations

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import iterqc
from iterqc._analysis.maximal import MaximalQuestion
from iterqc._charts.colours import LIGHT
from iterqc._charts.group_drawing import arrange_group
from iterqc._charts.style import share_fills
from iterqc.gui.views import group_view
from support.changes import changed
from support.graphs import random_graph
from support.gui import (
    click,
    click_row,
    find,
    idle,
    make_network,
    names,
    run_page,
    settle,
    type_into,
    visit,
    wait_until,
)
from support.small_networks import numbered

CORE, PETALS = [f"RPN{n}" for n in range(1, 6)], ["UBP6", "ECM29", "NAS6"]
PAIRS = [*combinations(CORE, 2), *((u, v) for u in PETALS for v in CORE)]
PAIRS += combinations([f"MED{n}" for n in range(1, 5)], 2)
NETWORK = make_network(", ".join(map(" ".join, PAIRS)))


@pytest.fixture
def page(window):
    window.session.open(NETWORK)
    window.session.set_gamma(iterqc.solve(NETWORK, 1).gamma)
    return run_page(window, "Overlapping groups")


def cards(page):
    return [str(page.cards.face(at)).splitlines()[:3] for at in page.cards.listed]


def test_a_family_is_opened_shaded_and_left_again(window, page):
    session, view = window.session, window.views.group
    assert cards(page)[0][1:] == ["#1 · 3 groups of 6", "5 in the firm core, 3 in the fringe"]
    assert "4 maximal groups of 4 to 6 at γ = 1, in 2 families" in page.bar.status.text()
    click_row(page.cards, 0)
    settle(window)
    assert window.views.current is view and window.result_panel.status.text() == "Family 1 of 2"
    parts = {
        c.title: set(names(window, view.diagram.nodes[c.spots])) for c in view.diagram.clusters
    }
    assert parts == {"Firm core": set(CORE), "Fringe": set(PETALS)}
    shades = dict(zip(NETWORK.labels, session.style.shades.tolist(), strict=True))
    family = session.style.family
    assert share_fills(family, LIGHT) == session.style.fills(session.members, LIGHT)
    assert shades["MED1"] < 0 < shades["UBP6"] < shades["RPN1"]
    assert [row[4] for row in window.result_panel.table.rows] == [1] * 5 + [
        pytest.approx(1 / 3)
    ] * 3
    assert sorted(row[3] for row in page.view.table.rows) == sorted(PETALS)
    click_row(page.view.table, 1)
    assert set(names(window, session.selection)) == {*CORE, page.view.table.rows[1][3]}
    click_row(page.cards, 1)
    assert (
        session.style.column is None
        and "No larger group holds it" in window.result_panel.detail.text()
    )
    click_row(page.cards, 0)
    find(window)
    assert session.style.family is None and len(session.members) == 6


def test_the_size_is_proposed_until_one_is_typed(window, page):
    size = page.controls["min_size"]
    assert page.propose.isChecked() and size.value() == 3
    click_row(page.cards, 1)
    type_into(size, "5")
    click(page.bar.start)
    idle()
    assert not page.propose.isChecked() and len(cards(page)) == 1
    assert window.session.focus.shown is None
    page.propose.setFocus()
    QTest.keyClick(page.propose, Qt.Key.Key_Space)
    idle()
    assert (size.value(), len(cards(page)), len(window.session.study.answers)) == (3, 2, 2)
    type_into(size, "5")
    window.session.open(NETWORK)
    assert page.propose.isChecked()


def test_a_gene_of_the_fringe_finds_its_family_and_hits_restrict_the_list(window, page):
    for petal in PETALS:
        page.gene.setText(petal)
        assert page.cards.listed == [0]
    page.gene.clear()
    hits = changed(
        NETWORK, dict.fromkeys(NETWORK.ids, 0.0) | dict.fromkeys([*CORE, *PETALS[:2]], 3)
    )
    window.session.set_hits(hits, among=True)
    idle()
    click(page.bar.start)
    idle()
    assert [card[1] for card in cards(page)] == ["#1 · 2 groups of 6"]


def test_a_renamed_family_is_exported_saved_and_opened_again(window, page, tmp_path):
    click_row(page.cards, 0)
    page.cards.renamed.emit(0, "<b>Lid</b>")
    idle()
    for name in ("a.iqc", "a.csv", "a.cx2", "a.html", "a.xlsx"):
        window.saver.export_all(tmp_path / name)
        idle()
    rows = list(csv.DictReader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines()))
    assert [float(row["Share of the groups"]) for row in rows] == [1] * 5 + [1 / 3] * 3
    (nodes,) = [a["nodes"] for a in json.loads((tmp_path / "a.cx2").read_text()) if "nodes" in a]
    assert {n["v"]["name"] for n in nodes if n["v"].get("in_firm_core")} == set(CORE)
    report = (tmp_path / "a.html").read_text("utf-8")
    assert "&lt;b&gt;Lid" in report and "<b>Lid" not in report and "Firm core" in report
    assert (tmp_path / "a.xlsx").exists()
    window.session.open(NETWORK)
    window.session.load(iterqc.open_project(tmp_path / "a.iqc").focus, None)
    idle()
    assert cards(page)[0][0] == window.session.style.group_name == "<b>Lid</b>"
    assert len(window.session.members) == 8 and page.cards.selectedIndexes()


def test_from_family_to_family_in_any_view(window, monkeypatch):
    """The next family's shares come before its nodes have been gathered."""
    arranged = []

    def arrange(group, progress):
        arranged.append(tuple(sorted(group.members)) == group.family.nodes.indices)
        return arrange_group(group, progress)

    monkeypatch.setattr(group_view, "arrange_group", arrange)
    other = [*combinations("WXYZ", 2), *((u, v) for u in "PQ" for v in "WXYZ")]
    window.session.open(make_network(", ".join(map(" ".join, PAIRS + other))), gamma="1")
    page, view = run_page(window, "Overlapping groups"), window.views.group
    for row, fringe in ((1, "PQ"), (0, PETALS), (1, "PQ")):
        click_row(page.cards, row)
        settle(window)
        assert set(names(window, view.diagram.nodes[view.diagram.clusters[1].spots])) == {*fringe}
    assert len(arranged) == 3 and all(arranged)
    window.views.open("Matrix")
    click_row(page.cards, 0)
    assert window.views.current is window.views.matrix
    window.session.set_option(page.analysis, "min_size", 5)
    assert "(γ = 1, size proposed)" in page.bar.status.text()


def test_a_long_list_says_how_far_it_is_and_keeps_that_after_stop(window):
    window.session.open(numbered(95, random_graph(95, 0.25, 1).tolist()), gamma="0.5")
    window.session.set_option(MaximalQuestion, "min_size", 3)
    page = visit(window, "Overlapping groups")
    page.start()
    wait_until(lambda: page.bar.status.text().startswith("So far: "))
    click(page.bar.stop)
    assert page.bar.status.text().startswith("Stopped.")
    idle()
    assert page.answer.value and not page.answer.complete and page.cards.listed
    assert "The search ended early" in page.bar.status.text()
