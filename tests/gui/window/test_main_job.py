"""From a file to the highlighted group, by clicks and keys."""

import csv
from fractions import Fraction

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from iterqc import Network
from iterqc.gui import tasks
from support.data import shared
from support.gui import (
    action,
    click,
    find,
    idle,
    make_network,
    names,
    show_module,
    two_complexes,
    type_into,
    visit,
)
from support.runs import random_network

CONTROL = Qt.KeyboardModifier.ControlModifier


def said(window):
    panel = window.result_panel
    return panel.headline.full_text, panel.status.text(), panel.detail.text()


@pytest.fixture
def searching(window, qtbot):
    """In the middle of a run that would take hours."""
    window.session.open(random_network(600, 0.45, seed=1))
    window.session.set_gamma("0.6")
    click(window.settings.find_button)
    qtbot.waitUntil(lambda: len(window.session.members) > 1)
    return window


def test_find_shows_the_proven_group(opened):
    assert said(opened)[0] == "" and not opened.settings.stop_button.isEnabled()
    find(opened)
    assert said(opened) == ("6 nodes", "Proven largest", "Each touches at least 4 of the other 5.")
    assert [(row[0], *row[2:]) for row in opened.result_panel.table.rows] == [
        *[("C", 5, 0), ("D", 5, 0), ("E", 5, 0), ("F", 5, 1), ("A", 4, 0), ("B", 4, 0)]
    ]


def test_an_example_opens_from_the_start_page_with_its_own_gamma(window):
    click(window.start_page.example_buttons[-1])
    idle()
    assert not window.start_page.isVisible()
    assert (
        window.settings.gamma.number.text() == "0.6"
        and window.session.settings.gamma == Fraction(3, 5)
    )
    QTest.keyClick(window, Qt.Key.Key_Return, CONTROL)
    idle()
    assert said(window)[:2] == ("7 nodes", "Proven largest")


@pytest.mark.filterwarnings("ignore:.*QDragEnterEvent")  # Qt 6.7 has no other constructor.
def test_of_the_dropped_files_the_network_opens(window, tmp_path):
    links, info = tmp_path / "pairs.tsv", tmp_path / "1.protein.info.txt"
    links.write_text("source\ttarget\nA\tB\n")
    info.write_text("a longer file than the other one")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in (info, links)])
    rest = Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    QApplication.sendEvent(window, QDragEnterEvent(window.rect().center(), *rest))
    QApplication.sendEvent(window, QDropEvent(QPointF(window.rect().center()), *rest))
    idle()
    assert window.settings.counts.text() == "2 nodes · 1 interaction"


@pytest.mark.parametrize(
    "content", [None, b"", bytes(range(256)) * 9, b"\x1f\x8b\x08\0\0\0\0\0\0\3"]
)
def test_a_bad_file_leaves_the_open_work(solved, tmp_path, content):
    path, before = tmp_path / "bad.txt", (solved.session.network, solved.session.result)
    if content is not None:
        path.write_bytes(content)
    solved.opener.open(path)
    idle()
    assert solved.message.isVisible() and "bad.txt" in solved.message.text()
    assert (solved.session.network, solved.session.result) == before


def test_gamma_by_slider_and_number_marks_the_answer_out_of_date(solved):
    gamma = solved.settings.gamma
    QTest.keyClick(gamma.slider, Qt.Key.Key_PageUp)
    assert gamma.number.text() == "0.8" and "80%" in gamma.sentence.text()
    assert said(solved)[1] == "Out of date" and "γ = 0.75" in said(solved)[2]
    QTest.keyClick(gamma.slider, Qt.Key.Key_PageDown)
    assert said(solved)[1] == "Proven largest"
    type_into(gamma.number, "0,805")
    assert solved.session.settings.gamma == Fraction(805, 1000)
    assert said(solved)[:2] == ("5 nodes", "Proven largest")


@pytest.mark.parametrize("text", ["0.4", "1.01", "nan", "many", ""])
def test_a_bad_gamma_is_refused_in_place(solved, text):
    run = solved.session.run
    type_into(solved.settings.gamma.number, text)
    click(solved.settings.find_button)
    assert "from 0.5 to 1" in solved.settings.gamma.sentence.text()
    assert solved.session.run is run and said(solved)[1] == "Proven largest"


def test_a_network_without_edges_answers_one(window):
    window.session.open(Network.from_edges([], nodes="AB"))
    find(window)
    assert said(window)[:2] == ("1 node", "Proven largest")


def test_stop_keeps_what_is_known(searching):
    assert said(searching)[1].startswith("Searching") and "none is larger" in said(searching)[2]
    click(searching.settings.stop_button)
    idle()
    result = searching.session.result
    assert not result.proven and said(searching)[1] == "Not proven largest"
    assert f"found {result.size}; none is larger than {result.upper_bound}." in said(searching)[2]
    assert len(searching.result_panel.table.rows) == result.size
    assert "not proven largest" in searching.saver.figure("Group").title


def test_opening_another_network_drops_the_run(searching):
    searching.session.open(two_complexes())
    idle()
    assert searching.session.run is None and searching.result_panel.table.rows == []


def test_closing_during_a_run_ends_it(searching):
    assert searching.close() and tasks.idle()


def test_a_guard_can_refuse_to_close_or_open(solved, tmp_path):
    solved.opener.guards.append(lambda: False)
    (tmp_path / "other.sif").write_text("A pp B\nB pp C\n")
    solved.opener.open(tmp_path / "other.sif")
    action(solved, "A small network").trigger()
    idle()
    assert not solved.close() and solved.session.result.size == 6 and not solved.message.text()


def test_a_group_around_a_node_never_passes_for_the_largest(opened):
    session = opened.session
    session.set_include(["X"])
    find(opened)
    assert said(opened)[:2] == ("4 nodes", "Proven largest around X")
    assert "largest group around X" in opened.saver.figure("Matrix").title
    session.set_include([])
    assert said(opened)[1] == "Out of date"


def test_another_group_can_be_shown_and_left(solved):
    show_module(solved, 1)
    assert said(solved)[:2] == ("4 nodes", "Module 2 of 2")
    click(solved.result_panel.back)
    assert names(solved, solved.session.members) == list("ABCDEF")


def test_copy_and_export_keep_names_as_text(window, tmp_path, monkeypatch):
    window.session.open(make_network("=1+1 <b>x</b>, <b>x</b> β, β =1+1", "<i>n</i>"))
    find(window)
    click(window.result_panel.copy_button)
    assert QGuiApplication.clipboard().text().split() == ["<b>x</b>", "'=1+1", "β"]
    assert window.settings.name.text() == "<i>n</i>"
    assert window.settings.name.textFormat() == Qt.TextFormat.PlainText
    monkeypatch.setattr(window.opener, "ask_save", lambda *_: tmp_path / "members.csv")
    QTest.keyClick(window, Qt.Key.Key_T, CONTROL)
    idle()
    rows = list(csv.reader((tmp_path / "members.csv").read_text("utf-8-sig").splitlines()))
    assert [row[:3:2] for row in rows[1:]] == [["<b>x</b>", "2"], ["'=1+1", "2"], ["β", "2"]]
    assert window.toast.text() == "Saved members.csv."


def test_folding_hands_the_room_to_the_views_and_back(opened):
    assert opened.pages.folded
    visit(opened, "How it was found")
    before, room = opened.views.height(), opened.pages.height()
    click(opened.pages.fold_button)
    idle()
    assert opened.pages.height() < 50
    assert opened.views.height() + opened.pages.height() == before + room
    QTest.keyClick(opened, Qt.Key.Key_B, CONTROL)
    idle()
    assert opened.views.height() == before


def test_every_page_fits_a_small_screen(solved):
    for title in solved.pages.titles:
        solved.pages.open(title)
        idle()
        assert solved.minimumSizeHint().width() < 1200 and solved.minimumSizeHint().height() < 700


def test_yeast_string(window):
    window.opener.open(shared("biology/4932.protein.physical.links.v12.0.txt.gz"))
    idle()
    click(window.settings.cutoff.usual[700])
    for gamma, size in (("0.5", 181), ("0.6", 148), ("0.9", 118), ("0.75", 135)):
        type_into(window.settings.gamma.number, gamma)
        assert said(window)[:2] == (f"{size} proteins", "Proven largest")
    assert window.settings.counts.text() == "3,384 proteins · 43,030 interactions"
    assert "RPL10" in [row[0] for row in window.result_panel.table.rows]


def test_tab_goes_through_the_question_in_order(opened):
    settings, stops = opened.settings, []
    settings.cutoff.number.setFocus()
    while opened.focusWidget() is not settings.find_button:
        stops.append(opened.focusWidget())
        QTest.keyClick(opened.focusWidget(), Qt.Key.Key_Tab)
    assert all(settings.isAncestorOf(stop) for stop in stops) and len(stops) >= 5
    heights = [stop.mapTo(settings, stop.rect().center()).y() // 10 for stop in stops]
    assert heights == sorted(heights)


def test_good_news_moves_no_button(solved):
    button = solved.settings.find_button
    before = button.mapTo(solved, button.rect().center())
    solved.toast.say("Saved figure.png.")
    QApplication.processEvents()
    assert button.mapTo(solved, button.rect().center()) == before
