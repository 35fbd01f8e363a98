"""The answer comes first, in plain words, and what is quick runs by itself."""

import re
from dataclasses import replace
from threading import Event

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QLabel

from iterqc._analysis.chance import ChanceQuestion
from iterqc._analysis.find import FindQuestion
from iterqc._replay.sentences import plainly
from iterqc.gui.files.examples import REAL, SMALL, open_example
from support.gui import action, click, find, idle, names, type_into, visit

LEFT = Qt.MouseButton.LeftButton
JARGON = re.compile(r"plex|pseudo|\bk\b")
pytestmark = pytest.mark.usefixtures("eager")


def history(window):
    listed = window.settings.history.list
    return [listed.item(row).text().replace("\u00a0", " ") for row in range(listed.count())]


def test_the_headline_says_what_it_is_that_it_is_proven_and_whether_it_is_the_only_one(window):
    open_example(window.opener, window.session, REAL)
    idle()
    assert not window.session.study.answers and not window.projects.unsaved
    find(window)
    panel = window.result_panel
    assert "interneuron" in panel.what.text().lower() and "FDR" in panel.basis.text()
    assert panel.status.text() == "Proven largest, but others are as large"
    click(panel.ask_ties)
    assert window.pages.current == "Is it the only one?"


def test_without_annotations_it_offers_to_get_some(solved):
    assert solved.result_panel.status.text() == "Proven largest, and the only one"
    click(solved.result_panel.ask_terms)
    assert solved.pages.current == "What does it do?" and not solved.pages.folded


def test_the_bounds_play_with_the_bottom_folded_and_in_plain_words(window):
    open_example(window.opener, window.session, SMALL)
    idle()
    click(window.settings.find_button)
    idle()
    bounds, trace = window.result_panel.bounds, window.session.trace
    assert window.pages.folded and bounds.isVisible()
    seen = []
    for share in (0, 0.5, 1):
        bounds.animation.start()
        bounds.animation.setCurrentTime(round(share * bounds.animation.duration()))
        seen.append((bounds.position, bounds.words, bounds.grab().toImage()))
    assert 0 == seen[0][0] < seen[1][0] < seen[2][0] == len(trace.steps) - 1
    assert "36 nodes" in seen[0][1] and f"Found {window.session.result.size}" in seen[2][1]
    assert seen[0][2] != seen[1][2] != seen[2][2]
    shown = [*window.findChildren(QLabel), *window.findChildren(QAbstractButton)]
    texts = [each.text() for each in shown if each.isVisible()]
    texts += [plainly(trace, step, "nodes") for step in range(len(trace.steps))]
    assert not any(map(JARGON.search, texts))
    click(bounds)
    assert window.pages.current == "How it was found" and window.debugger.playback.playing


def test_the_tabs_gather_the_pages_and_remember_which_was_open(solved):
    tabs = solved.pages.tabs
    shown = [tabs.tabText(at) for at in range(tabs.count()) if tabs.isTabVisible(at)]
    assert shown == ["How it was found", "Other groups", "What does it do?", "How sure?"]
    for title in ("Which γ?", "Is it chance?", "Modules"):
        assert visit(solved, title).answer.complete
    click(tabs, tabs.tabRect(3).center())
    assert solved.pages.current == "Is it chance?"


def test_what_is_slow_is_dropped_and_waits_for_its_button(solved, monkeypatch):
    real, slow = ChanceQuestion.run, Event()

    def run(self, network, limits, progress):
        if slow.is_set():
            progress.stop.wait()
        return real(self, network, limits, progress)

    slow.set()
    monkeypatch.setattr(ChanceQuestion, "run", run)
    monkeypatch.setattr("iterqc.gui.work.QUICK_SECONDS", 0.01)
    page = visit(solved, "Is it chance?")
    assert page.answer is None and not solved.session.work.attempts
    # The tab's other page may or may not have finished in that time.
    assert not any(isinstance(a.question, ChanceQuestion) for a in solved.session.study.answers)
    slow.clear()
    click(page.bar.start)
    idle()
    assert page.answer.complete


def test_new_settings_get_their_group_unless_that_is_switched_off(solved):
    solved.session.set_gamma(1)
    idle()
    assert history(solved) == ["5 nodes · γ = 1", "6 nodes · γ = 0.75"]
    action(solved, "Run what is quick by itself").trigger()
    solved.session.set_gamma("0.9")
    idle()
    assert solved.result_panel.status.text() == "Out of date"


def test_after_a_slow_search_nothing_follows(solved, monkeypatch):
    for name in ("QUICK_SECONDS", "LIVE_SECONDS"):
        monkeypatch.setattr(f"iterqc.gui.autopilot.{name}", 0)
    slider = solved.settings.gamma.slider
    slider.setSliderDown(True)
    slider.setValue(100)
    slider.setSliderDown(False)
    idle()
    assert solved.session.settings.gamma == 1 and len(history(solved)) == 1


def test_the_group_follows_gamma_and_only_the_value_at_rest_is_kept(solved):
    slider, sizes = solved.settings.gamma.slider, []
    visit(solved, "Modules")
    kept = len(solved.session.study.answers)
    slider.setSliderDown(True)
    for percent in (85, 75, 60, 100):
        slider.setValue(percent)
        idle()
        sizes.append(solved.session.result.size)
        assert solved.result_panel.status.text().startswith("Proven") and len(history(solved)) == 2
    slider.setValue(90)
    slider.setValue(95)
    slider.setSliderDown(False)
    idle()
    assert sizes == [5, 6, 6, 5]
    assert all("γ = 0.95" in a.question.terms for a in solved.session.study.answers[kept:])
    assert len(history(solved)) == 4
    solved.session.undo()
    assert float(solved.session.settings.gamma) == 0.75 and not solved.session.timeline.at(-1)


def test_the_group_follows_the_cutoff(solved):
    histogram = solved.settings.cutoff.histogram
    QTest.mousePress(histogram, LEFT, pos=QPoint(8, 20))
    for score, count in ((0.4, 10), (0.7, 6)):
        QTest.mouseMove(histogram, there := QPoint(round(histogram.x_of(score)), 20))
        idle()
        assert solved.session.network.node_count == count and solved.session.result.size == 6
    QTest.mouseRelease(histogram, LEFT, pos=there)
    idle()
    assert history(solved) == ["6 nodes · γ = 0.75, score ≥ 0.7", "6 nodes · γ = 0.75"]


def test_half_typed_names_and_deleted_answers_are_not_asked_for(solved):
    QTest.keyClicks(solved.settings.around.field, "W")
    idle()
    assert len(history(solved)) == 1
    type_into(solved.settings.around.field, "X")
    assert names(solved, solved.session.members) == list("WXYZ")
    solved.session.delete(answer := solved.session.answer(FindQuestion))
    idle()
    assert solved.session.study.answer(answer.question) is None


def test_a_stopped_run_rests_on_its_bounds_and_is_no_replay(window):
    open_example(window.opener, window.session, SMALL)
    idle()
    find(window)
    session, bounds = window.session, window.result_panel.bounds
    trace = replace(session.trace, steps=session.trace.steps[:2])
    last = trace.steps[-1]
    assert (
        plainly(trace, 1, "nodes") == f"Found {last.lower}, and ruled out sizes above {last.upper}."
    )
    bounds.animation.stop()
    assert not bounds.behind
    window.debugger.playback.go_to(0)
    assert bounds.behind
