from fractions import Fraction

import pytest
from openpyxl import load_workbook
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

from iterqc import Chance
from iterqc._analysis.chance_views import sentence as about_chance
from iterqc._analysis.modules import ModulesQuestion
from iterqc.gui.self_test.waiting import wait_until
from iterqc.gui.widgets.picker import Picker
from support.gui import (
    action,
    click,
    click_at,
    click_row,
    find,
    idle,
    make_network,
    two_complexes,
    visit,
)
from support.gui import run_page as run
from support.small_networks import random_network


def shown(window):
    return "".join(window.session.result.members)


def test_modules_are_listed_coloured_and_opened_by_a_click(opened):
    page = run(opened, "Modules")
    assert page.bar.status.text().startswith("2 modules of 3 or more at γ = 0.75")
    assert [len(module.nodes) for module in opened.session.style.modules] == [6, 4]
    QTest.keyClick(page.colour, Qt.Key.Key_Space)
    assert not opened.session.style.colour_modules
    click_row(page.cards, 1)
    assert (shown(opened), opened.session.subject.title) == ("WXYZ", "Module 2 of 2")
    find(opened)
    assert not page.cards.selectedIndexes()
    opened.session.set_gamma(1)
    assert page.bar.status.text().startswith("Out of date")
    opened.session.set_cutoff(0.5)
    assert opened.session.answer(ModulesQuestion) is None and not page.cards.listed


def test_the_module_of_a_gene_is_found_with_the_mouse_alone(opened):
    page = run(opened, "Modules")
    click(page.choose)
    names = opened.findChild(Picker).names
    click_row(names, names.model().stringList().index("Y"))
    assert shown(opened) == "WXYZ" and page.cards.listed == [1]
    page.gene.clear()
    QTest.keyClicks(page.gene, "m")
    assert "m is in no module" in page.bar.status.text()


@pytest.mark.parametrize("title", ["Modules", "Which γ?"])
def test_stop_keeps_what_there_is_and_a_new_network_drops_it(window, title):
    window.session.open(random_network(400, 0.5, seed=1))
    page = visit(window, title)
    page.patience.setCurrentIndex(page.patience.count() - 1)
    click(page.bar.start)
    click(page.bar.stop)
    wait_until(lambda: not window.session.work.attempts)
    assert not page.answer.value.finished and not page.answer.complete
    click(page.bar.start)
    window.session.open(two_complexes())
    idle()
    assert page.answer is None and not window.session.study.answers


def test_a_click_on_the_sweep_opens_that_result(opened):
    page = run(opened, "Which γ?")
    assert [row[1] for row in page.view.table.rows] == [6] * 7 + [5] * 4
    assert page.view.table.rows[7][5] in ("A", "B")
    click_at(page.view.chart.plot, 0.91, 5)
    assert (opened.session.result.size, opened.session.settings.gamma) == (5, Fraction(9, 10))
    assert page.view.table.chosen_rows() == [8]
    click_row(page.view.table, 0)
    assert shown(opened) == "ABCDEF"


def test_ties_follow_the_group_on_display(solved):
    page = visit(solved, "Is it the only one?")
    assert page.bar.status.text().startswith("It is the only one")
    solved.session.set_gamma(1)
    find(solved)
    rows = page.view.table.rows
    assert [row[0] for row in rows if row[3]] == list("CDEF")
    assert sorted(row[0] for row in rows[:2]) == ["A", "B"] and [row[2] for row in rows[:2]] == [
        True,
        False,
    ]
    click_row(page.view.table, 0)
    assert [solved.session.network.ids[node] for node in solved.session.selection] == [rows[0][0]]


def test_a_module_is_compared_with_what_remains_and_a_complex_not_at_all(opened):
    modules = run(opened, "Modules")
    click_row(modules.cards, 1)
    assert visit(opened, "Is it the only one?").answer.value.unique
    modules.controls["preset"].setCurrentIndex(1)
    click_row(run(opened, "Modules").cards, 1)
    assert (
        "not chosen for being the largest" in visit(opened, "Is it the only one?").bar.status.text()
    )


def test_missing_pairs_are_listed_and_lit(solved):
    page = visit(solved, "Missing interactions")
    assert page.view.table.rows == [("A", "B", 4, 4, None, "A", "B")]
    click_row(page.view.table, 0)
    assert solved.session.selection.tolist() == [0, 1]
    solved.session.set_gamma(1)
    find(solved)
    assert page.bar.status.text().startswith("None is missing")


def test_chance_needs_a_group_and_stays_with_it(opened):
    page = visit(opened, "Is it chance?")
    assert not page.bar.start.isEnabled() and opened.saver.figure("Shuffles") is None
    find(opened)
    QTest.keyClick(page.controls["shuffles"], Qt.Key.Key_Down)
    test = run(opened, "Is it chance?").answer.value
    assert test.shuffles == 98 and page.bar.status.text().startswith(f"p = {test.p:.3g}")
    for gamma, expected in ((1, None), (0.75, test)):
        opened.session.set_gamma(gamma)
        find(opened)
        assert (page.answer and page.answer.value) == expected


@pytest.mark.parametrize(
    "title",
    [
        "Modules",
        "What does it do?",
        "Which γ?",
        "Is it the only one?",
        "Missing interactions",
        "Is it chance?",
    ],
)
def test_each_page_exports_the_tables_of_the_workbook_and_its_figures(
    solved, title, pick, tmp_path
):
    def sheets(path):
        return {sheet.title: list(sheet.values) for sheet in load_workbook(path)}

    (tmp_path / "terms.gmt").write_text("ring\t\tA\tB\tC\tD\nsquare\t\tW\tX\tY\tZ\n")
    visit(solved, "What does it do?").open(tmp_path / "terms.gmt")
    page = visit(solved, title)
    page.start()
    idle()
    solved.saver.export_all(tmp_path / "all.xlsx")
    idle()
    page.export.menu().aboutToShow.emit()
    entries, exhibit = page.export.menu().actions(), page.answer.exhibit()
    assert len(entries) == len(exhibit.tables) + len(exhibit.charts) > 0
    for entry in entries:
        path = pick(tmp_path / ("one.xlsx" if entry.text().startswith("Table") else "one.svg"))
        entry.trigger()
        if path.suffix == ".svg":
            click(QApplication.activeModalWidget().save_button)
        idle()
        if path.suffix == ".xlsx":
            assert sheets(path).items() <= sheets(tmp_path / "all.xlsx").items()
        else:
            assert "γ = 0.75" in path.read_text("utf-8") or title == "Which γ?"
        path.unlink()
    if title != "Modules":
        assert page.view.table.rows == exhibit.tables[0].rows


def test_a_later_module_says_what_it_leaves_out_and_what_is_not_about_it(solved):
    def said():
        labels = solved.result_panel.findChildren(QLabel)
        return " ".join(each.text() for each in labels if each.isVisible())

    left_out = "Members of earlier modules are left out."
    sweep, modules = run(solved, "Which γ?"), run(solved, "Modules")
    click_row(modules.cards, 0)
    assert left_out not in said()
    click_row(modules.cards, 1)
    assert left_out in said() and solved.result_panel.back.full_text == "Back to the largest group"
    assert sweep.bar.status.text().startswith("This is about the whole network")
    ties = visit(solved, "Is it the only one?").bar.status.text()
    assert ties == f"Module 2 of 2: It is the only one: no other group has 4 nodes. {left_out}"
    solved.session.show(None)
    assert left_out not in said() and sweep.bar.status.text().startswith("From 6 nodes")
    headings = solved.result_panel.table.contents().columns
    assert list(headings) == ["Name", "Id", "Partners in the group", "Partners outside"]


def test_stopped_shuffles_say_so_first():
    test = Chance(
        size=6, gamma=Fraction(3, 4), seed=0, sizes=(3, 4), upper_bounds=(3, 5), finished=False
    )
    assert about_chance(test, "nodes").startswith("Stopped early, after 2 shuffles: p = 0.3")


def test_the_big_stop_stops_a_page_even_out_of_sight(window):
    window.session.open(random_network(400, 0.5, seed=1))
    page, stop = visit(window, "Modules"), window.settings.stop_button
    page.patience.setCurrentIndex(page.patience.count() - 1)
    assert not stop.isEnabled()
    click(page.bar.start)
    window.pages.open("Which γ?")
    assert action(window, "Stop").isEnabled()
    click(stop)
    wait_until(lambda: not window.session.work.attempts)
    assert not page.answer.value.finished
    assert not stop.isEnabled() and not action(window, "Stop").isEnabled()


def test_names_are_listed_in_natural_order(window):
    window.session.open(make_network("RPN10 RPN2, RPN2 RPN1, RPN1 RPN10"))
    find(window)
    click(run(window, "Modules").choose)
    picker, expected = window.findChild(Picker), ["RPN1", "RPN2", "RPN10"]
    assert picker.names.model().stringList() == expected
    assert [row[0] for row in window.result_panel.table.rows] == expected
    picker.reject()


def test_only_figures_with_something_to_draw_are_offered(opened):
    def offered():
        menu = opened.saver.figure_menu
        menu.aboutToShow.emit()
        names = {entry.text().rstrip("…") for entry in menu.actions() if entry.isEnabled()}
        assert names == {name for name, make in opened.saver.figures().items() if make()}
        return names

    idle()
    assert offered() == {"Network"}
    find(opened)
    assert offered() == {"Network", "Group", "Matrix", "Bounds", "Staircase"}
    for title in ("Is it chance?", "Which γ?", "Compare algorithms"):
        run(opened, title)
    assert offered() >= {"Shuffles", "Size against γ", "Comparison"}
