"""Earlier answers: going back, the list, names, deleting, and Undo."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QInputDialog

import iterqc
from iterqc.gui.widgets.table import TableView
from support.data import shared
from support.gui import (
    action,
    click,
    click_row,
    drawn,
    find,
    idle,
    run_page,
    show_module,
    type_into,
    visit,
)
from support.runs import random_network


def listed(window):
    entries = window.settings.history.list
    return [entries.item(row).text().replace("\xa0", " ") for row in range(entries.count())]


def said(window):
    return window.result_panel.headline.full_text, window.result_panel.status.text()


def go_there_and_back(window, path, here, there):
    """Find and list at one cut-off, visit another, save, return, and reopen."""
    type_into(window.settings.cutoff.number, here)
    find(window)
    page = run_page(window, "Modules")
    before = said(window), len(page.cards.listed)
    type_into(window.settings.cutoff.number, there)
    assert window.session.result is None and not page.cards.listed
    window.projects.save_to(path)
    for reopen in (False, True):
        idle()
        if reopen:
            window.opener.open(path)
            idle()
        window.session.set_cutoff(float(here))
        idle()
        assert (said(window), len(page.cards.listed)) == before
        assert len(window.session.study.answers) == 2
    return before


def test_answers_outlast_another_cutoff_and_a_save_there(opened, tmp_path):
    found = go_there_and_back(opened, tmp_path / "p.iqc", "0.5", "0.9")
    assert found == (("6 nodes", "Proven largest"), 2)


def test_yeast_at_700_and_900(window, tmp_path):
    window.opener.open(shared("biology/4932.protein.physical.links.v12.0.txt.gz"))
    idle()
    found = go_there_and_back(window, tmp_path / "p.iqc", "700", "900")
    assert found == (("135 proteins", "Proven largest"), 305)


def test_a_click_brings_an_answer_back_with_its_settings_and_its_group(solved):
    session, entries = solved.session, solved.settings.history.list
    show_module(solved, 1)
    visit(solved, "Is it the only one?")
    solved.pages.open("Modules")
    session.set_cutoff(0.9)
    session.set_gamma(1)
    find(solved)
    assert listed(solved) == [
        "5 nodes · γ = 1, score ≥ 0.9",
        "The only one · for Module 2 of 2, a group of 4 at γ = 0.75",
        "2 modules · γ = 0.75, 3 or more",
        "6 nodes · γ = 0.75",
    ]
    entries.setFocus()
    QTest.keyClick(entries, Qt.Key.Key_Down)
    idle()
    assert said(solved) == ("4 nodes", "Module 2 of 2")
    assert solved.pages.current == "Is it the only one?"
    assert (solved.settings.gamma.number.text(), solved.settings.cutoff.number.text()) == (
        "0.75",
        "",
    )
    solved.pages.open("Modules")
    entries.scrollToTop()
    click_row(entries, 0)
    assert said(solved) == ("5 nodes", "Proven largest") and session.network.min_score == 0.9


def test_a_name_is_saved_and_a_deletion_can_be_undone(solved, monkeypatch, tmp_path):
    entries = solved.settings.history.list
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: ("<b>ring</b>", True))
    entries.setFocus()
    QTest.keyClick(entries, Qt.Key.Key_F2)
    assert listed(solved) == ["<b>ring</b> · γ = 0.75"]
    QTest.keyClick(entries, Qt.Key.Key_Delete)
    assert listed(solved) == [] and solved.session.result is None
    for entry, left in (("Undo", 1), ("Redo", 0), ("Undo", 1)):
        action(solved, entry).trigger()
        assert len(listed(solved)) == left
    assert said(solved) == ("6 nodes", "Proven largest")
    solved.projects.save_to(tmp_path / "p.iqc")
    idle()
    assert [a.name for a in iterqc.open_project(tmp_path / "p.iqc").study.answers] == [
        "<b>ring</b>"
    ]


def test_undo_and_redo_cover_every_setting_and_a_drag_is_one_step(opened):
    session, slider = opened.session, opened.settings.gamma.slider
    states = [session.settings]

    def drag():
        slider.setSliderDown(True)
        for value in (80, 85, 90):
            slider.setValue(value)
        slider.setSliderDown(False)

    for change in (
        drag,
        lambda: type_into(opened.settings.cutoff.number, "0.5"),
        lambda: session.set_include(["W"]),
        lambda: visit(opened, "Modules").controls["preset"].setCurrentIndex(1),
    ):
        change()
        states.append(session.settings)
    for state in states[-2::-1]:
        action(opened, "Undo").trigger()
        assert session.settings == state
    assert not action(opened, "Undo").isEnabled() and opened.settings.around.field.text() == ""
    for state in states[1:]:
        action(opened, "Redo").trigger()
        assert session.settings == state
    assert not action(opened, "Redo").isEnabled() and session.network.min_score == 0.5


def test_a_group_in_two_lists_is_named_after_the_one_in_view(opened):
    show_module(opened, 1)
    page = visit(opened, "Modules")
    page.controls["preset"].setCurrentIndex(1)
    click(page.bar.start)
    idle()
    assert said(opened) == ("4 nodes", "Complex 2 of 2")
    opened.session.undo()
    assert said(opened) == ("4 nodes", "Module 2 of 2")


def test_the_chosen_row_is_an_answer_in_view(solved):
    history, (first,) = solved.settings.history, solved.session.study.answers
    solved.session.set_gamma(1)
    assert history.chosen is None
    history.list.setFocus(Qt.FocusReason.TabFocusReason)
    assert solved.session.settings.gamma == 1
    find(solved)
    solved.session.set_gamma("0.75")
    assert history.chosen is first
    click(history.all)
    (table := history.findChild(TableView)).selectRow(1)
    assert said(solved)[0] == "5 nodes" and history.chosen is solved.session.study.answers[1]
    table.window().close()


def test_undo_works_from_the_box_that_was_typed_in(solved):
    box = solved.settings.gamma.number
    type_into(box, "1")
    QTest.keyClick(box, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert (box.text(), said(solved)[0]) == ("0.75", "6 nodes")


def test_modules_of_another_gamma_say_which(solved):
    show_module(solved, 1)
    solved.session.set_gamma(1)
    assert said(solved)[1] == "Module 2 of 2 at γ = 0.75"
    assert visit(solved, "Missing interactions").bar.status.text().startswith(said(solved)[1])
    find(solved)
    figure = solved.saver.figure("Network")
    assert "γ = 1" in figure.title
    assert drawn(solved, "Network").legend[1].text.startswith("Modules at γ = 0.75")


def test_a_check_of_the_largest_group_comes_back_with_it_and_not_with_the_first_module(solved):
    test = run_page(solved, "Is it chance?").answer
    show_module(solved, 1)
    solved.session.recall(test)
    assert said(solved) == ("6 nodes", "Proven largest")


def test_a_search_out_of_sight_is_mentioned(window):
    session = window.session
    session.open(random_network(600, 0.45, seed=1), gamma=1)
    find(window)
    session.set_gamma("0.6")
    session.find()
    session.recall(session.study.answers[0])
    assert window.result_panel.detail.text().endswith("The search at γ = 0.6 goes on.")


def test_opening_a_project_asks_nothing_new(solved, tmp_path):
    solved.pages.open("Modules")
    solved.projects.save_to(tmp_path / "p.iqc")
    visit(solved, "Is it the only one?")
    assert len(solved.session.study.answers) == 2 and not solved.projects.unsaved
    solved.opener.open(tmp_path / "p.iqc")
    idle()
    assert len(solved.session.study.answers) == 1


def test_a_complaint_about_the_settings_goes_when_they_change(opened):
    opened.session.set_include(["M"])
    opened.session.set_cutoff(0.5)
    find(opened)
    assert "“M”" in opened.message.text()
    opened.session.set_cutoff(None)
    assert not opened.message.isVisible()


def test_another_network_keeps_gamma_and_the_pages_settings_but_not_the_genes(opened):
    visit(opened, "Modules").controls["min_size"].setValue(5)
    opened.session.set_gamma(1)
    opened.session.set_include(["W"])
    opened.session.open(random_network(9, 0.5, seed=1))
    now = opened.session.settings
    assert (now.gamma, now.options, now.include) == (1, {"modules.min_size": 5}, ())
