import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMenu

from iterqc import Network
from iterqc._charts.axis import Axis, thinned
from iterqc._charts.chart import Line, Symbols
from iterqc._model.trace import ALGORITHMS
from iterqc._replay.bounds_chart import bounds_chart
from iterqc._replay.sentences import sentence
from iterqc.gui.debugger import compare_page
from iterqc.gui.debugger.animation import storyboard
from iterqc.gui.self_test.waiting import wait_until
from iterqc.gui.widgets.figure import render
from iterqc.gui.window import MainWindow
from support.gui import action, click, click_at, find, idle, show_module, show_run, visit
from support.runs import random_network, run, sparse_network


def picture(window):
    idle()
    page = window.debugger.page
    parts = (window.views, page.bounds, page.staircase, page.details)
    return [part.grab().toImage() for part in parts]


def pictures(window, steps):
    playback, taken = window.debugger.playback, {}
    for step in steps:
        playback.go_to(step)
        playback.advance(1)
        taken[step] = picture(window)
    return taken


def symbols(chart, name):
    (mark,) = [m for m in chart.marks if isinstance(m, Symbols) and m.key.text == name]
    return mark


def test_back_and_forth_and_a_saved_run_draw_the_same(window, debugger, tmp_path, monkeypatch):
    steps = range(debugger.playback.last + 1)
    forward = pictures(window, steps)
    assert all(forward[step] != forward[step - 1] for step in steps[1:])
    assert forward[0][0] != forward[steps[-1]][0]
    assert pictures(window, steps[::-1]) == forward

    monkeypatch.setattr(window.opener, "ask_save", lambda *_: tmp_path / "run.json")
    action(window, "Export run for replay").trigger()
    idle()
    window.opener.guards.clear()
    window.session.open(random_network(5, 0.5, seed=1))
    window.session.run_started.connect(lambda: pytest.fail("it was solved again"))
    window.opener.open(tmp_path / "run.json")
    idle()
    assert pictures(window, steps) == forward


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('{"format": "iterqc-trace", "version": 1, "tra', "cut off"),
        ('{"format": "iterqc-trace", "version": 99}', "newer IterQC"),
    ],
)
def test_a_bad_saved_run_leaves_the_open_one(window, debugger, tmp_path, content, words):
    (tmp_path / "run.json").write_text(content)
    result = window.session.result
    window.opener.guards.clear()
    window.opener.open(tmp_path / "run.json")
    idle()
    assert words in window.message.text()
    assert window.session.result is result


def test_a_click_in_any_view_moves_the_one_cursor(window, debugger):
    page, trace = debugger.page, window.session.trace
    clicks = {
        1: lambda: click_at(page.bounds.plot, 1, trace.steps[1].upper),
        3: lambda: click_at(page.staircase.plot, trace.steps[3].k, trace.steps[3].size),
        4: lambda: click(
            page.steps.viewport(), page.steps.visualRect(page.steps.model().index(4, 0)).center()
        ),
    }
    for step, make in clicks.items():
        make()
        debugger.playback.advance(1)
        assert window.session.playhead.cursor == (step, 1)
        assert page.steps.currentIndex().row() == page.transport.scrubber.value() == step
        assert page.steps.model().index(step, 3).data() == sentence(trace, step)
        assert f"{trace.steps[step].nodes_left} node" in page.details.toPlainText()


def test_the_plots_hold_the_traces_numbers(window, debugger):
    iterations = [step for step in window.session.trace.steps if step.outcome]
    bounds, stairs = debugger.page.bounds.plot.chart, debugger.page.staircase.plot.chart
    assert list(symbols(bounds, "heuristic").y) == [step.heuristic for step in iterations]
    assert list(symbols(bounds, "pseudo lb").y) == [step.pseudo_lb for step in iterations]
    found, refuted = symbols(stairs, "found"), symbols(stairs, "refuted")
    assert found.key.symbol != refuted.key.symbol
    for mark, has_plex in ((found, True), (refuted, False)):
        expected = [(step.k, step.size) for step in iterations if bool(len(step.plex)) == has_plex]
        assert list(zip(mark.x, mark.y, strict=True)) == expected
    debugger.page.x_axis.setCurrentText("By time")
    assert debugger.page.bounds.plot.chart.x.high == window.session.trace.steps[-1].seconds


def test_in_a_long_run_nothing_lies_over_the_bounds_until_you_zoom_in():
    trace = run(sparse_network(90), "0.5", "no-preprocessing").trace
    assert len(trace.steps) >= 30
    chart = bounds_chart(trace)
    lines = [mark for mark in chart.marks if isinstance(mark, Line)]
    assert not any(isinstance(mark, Symbols) for mark in chart.marks)
    assert [line.colour for line in lines[2:]] == ["upper", "lower"]
    assert list(lines[1].y) == [step.pseudo_lb for step in trace.steps if step.pseudo_lb]
    assert list(symbols(bounds_chart(trace, span=(10, 14)), "heuristic").x) == [10, 11, 12, 13, 14]


def test_no_sentence_is_clipped_when_the_page_opens_after_the_run(qtbot):
    qtbot.addWidget(window := MainWindow(), before_close_func=lambda w: w.opener.guards.clear())
    window.resize(1366, 740)
    window.show()
    show_run(window, run(random_network(30, 0.3, seed=2, clumps=1), "0.75", "no-preprocessing"))
    idle()
    table = visit(window, "How it was found").steps
    QTest.qWait(20)
    room = 0, 0, table.columnWidth(3), 0, Qt.TextFlag.TextWordWrap
    for row in range(table.rowAt(0), table.model().rowCount()):
        needed = table.fontMetrics().boundingRect(*room, table.model().text(row, 3))
        assert table.rowHeight(row) >= needed.height()


def test_the_current_line_is_lit(debugger):
    debugger.page.tabs.setCurrentIndex(1)
    debugger.playback.to_first()
    lines = debugger.page.pseudocode.toPlainText().splitlines()
    assert [line for line in lines if line.startswith("▸")] == lines[:1]
    debugger.playback.to_last()
    assert debugger.page.pseudocode.toPlainText().endswith("▸ return best")


def test_why_not(window):
    pairs = [("A", "B"), ("B", "C"), ("A", "C"), ("C", "<b>x</b>"), ("<b>x</b>", "D")]
    window.session.open(Network.from_edges(pairs))
    find(window)
    debugger = window.debugger
    debugger.playback.to_last()
    menu = QMenu()
    window.views.fill_node_menu(menu, window.session.network.ids.index("<b>x</b>"))
    next(entry for entry in menu.actions() if entry.text() == "Why not this one?").trigger()
    pane = debugger.page.why_not
    text = pane.verdict.toPlainText()
    assert "<b>x</b> has 1 partner in the group of 3, and would need 3 to join it." in text
    assert "ruled it out of every group of 4 or more, by the degree rule" in text
    for name, words in (("a", "A is in the group of 3"), ("Q7", "is not in the network")):
        pane.name.setText(name)
        QTest.keyClick(pane.name, Qt.Key.Key_Return)
        assert words in pane.verdict.toPlainText()


def test_why_not_is_about_the_module_in_view(solved):
    show_module(solved, 1)
    menu = QMenu()
    solved.views.fill_node_menu(menu, solved.session.network.ids.index("M"))
    next(entry for entry in menu.actions() if entry.text() == "Why not this one?").trigger()
    text = solved.debugger.page.why_not.verdict.toPlainText()
    assert "Module 2 of 2" in text and "M has 1 partner in the group of 4" in text
    assert "group of 6" not in text and not solved.debugger.page.steps.model().rowCount()
    click(solved.result_panel.back)
    assert "in the group of 6" in solved.debugger.page.why_not.verdict.toPlainText()


def test_compare(window, debugger):
    found = window.session.trace
    window.pages.open(compare_page.TITLE)
    page = debugger.comparison
    click(page.choices["paper"])
    click(page.bar.start)
    idle()
    rows = {row[0]: row for row in page.table.rows}
    assert set(rows) == set(ALGORITHMS) - {"paper"}
    assert {tuple(row[1:4]) for row in rows.values()} == {(True, *[window.session.result.size] * 2)}
    assert rows["no-preprocessing"][4] == len(found.steps) - 1
    assert b"no-pseudo-lb" in render(window.saver.figure("Comparison"), "svg")

    page.x_axis.setCurrentText("By step")
    longest = max((entry.trace for entry in page.entries), key=lambda trace: len(trace.steps))
    click_at(page.view.plot, len(longest.steps) - 1, longest.steps[-1].upper)
    assert window.session.playhead.cursor.step == len(longest.steps) - 1
    assert window.session.trace.algorithm == longest.algorithm
    page.table.choose([0])
    QTest.keyClick(page.table, Qt.Key.Key_Return)
    assert window.session.trace.algorithm == page.table.rows[0][0] != longest.algorithm
    window.session.set_gamma("0.9")
    assert not page.table.rows
    window.session.undo()
    assert len(page.table.rows) == len(rows)


def test_compare_keeps_to_its_time_limit(window):
    window.session.open(random_network(400, 0.4, seed=1))
    window.session.set_gamma("0.6")
    window.pages.open(compare_page.TITLE)
    page = window.debugger.comparison
    page.limit.setValue(0.1)
    page.bar.start.click()
    idle()
    assert [row[1] for row in page.table.rows] == [False] * len(ALGORITHMS)


@pytest.mark.parametrize(("name", "legend"), [("Bounds", b"pseudo lb"), ("Staircase", b"refuted")])
def test_plots_export_with_a_legend(window, debugger, name, legend):
    figure = window.saver.figure(name)
    svg = render(figure, "svg")
    assert legend in svg and b"<image" not in svg
    assert render(figure, "pdf").startswith(b"%PDF")
    assert render(figure, "png").startswith(b"\x89PNG")


def test_the_run_exports_as_an_animation(window, debugger, tmp_path, monkeypatch):
    monkeypatch.setattr(window.opener, "ask_save", lambda *_: tmp_path / "run.gif")
    action(window, "Export run as animation").trigger()
    wait_until((tmp_path / "run.gif").exists)
    idle()
    with Image.open(tmp_path / "run.gif") as film:
        assert film.n_frames > 2 * debugger.playback.last
        first = np.asarray(film.convert("RGB"))
        film.seek(film.n_frames - 1)
        changed = (np.asarray(film.convert("RGB")) != first).any(axis=2)
    assert changed[50:400, :500].any() and changed[:220, 560:].any() and changed[480:].any()
    assert window.session.playhead.following


def test_a_cancelled_animation_leaves_no_file(window, debugger, tmp_path):
    filming = debugger.film(tmp_path / "film" / "run.gif")
    (tmp_path / "film").mkdir()
    wait_until(lambda: filming.value() > 0)
    filming.close()
    idle()
    assert not list((tmp_path / "film").iterdir())


def test_a_long_run_makes_a_short_film_with_both_its_ends():
    trace = run(sparse_network(3000), "0.5", "basic").trace
    frames = storyboard(trace)
    assert len(frames) < 100 and sum(milliseconds for _, milliseconds in frames) < 30_000
    assert (frames[0][0], frames[-1][0]) == ((0, 1), (len(trace.steps) - 1, 1))


@pytest.mark.parametrize(
    "saved",
    [
        lambda: run(Network.from_edges([], nodes=["A"]), "0.5"),
        lambda: run(Network.from_edges([("A", "B"), ("C", "D")]), "1", "basic", include=(0, 3)),
        lambda: run(random_network(200, 0.4, seed=1), "0.6", "paper", work_limit=1),
        lambda: run(random_network(200, 0.4, seed=1), "0.6", "paper", work_limit=20_000),
        lambda: run(sparse_network(600), "0.5", "no-preprocessing"),
    ],
)
def test_odd_runs_draw_at_every_kind_of_step(window, saved):
    show_run(window, saved())
    debugger = window.debugger
    for by_time in (False, True):
        debugger.page.bounds.set_by_time(by_time)
        for step in {0, 1, debugger.playback.last}:
            window.session.playhead.set_cursor(step, 0.5)
            debugger.page.grab()
    for name in ("Bounds", "Staircase"):
        assert b"size" in render(window.saver.figure(name), "svg")


def test_a_magnified_axis_separates_the_last_sizes_and_keeps_its_labels_apart():
    axis = Axis("size", 1, 20_000, centre=135, reach=3)
    assert axis.place(138) - axis.place(135) > 0.05
    assert axis.value(float(axis.place(4000))) == pytest.approx(4000)
    places, labels = zip(*axis.ticks(9), strict=True)
    assert {"1", "135", "20,000"} <= set(labels) and min(np.diff(places)) >= 0.1


def test_thinning_keeps_the_ends():
    kept = thinned(np.linspace(0, 1, 50_000), 100)
    assert len(kept) <= 202 and (kept[0], kept[-1]) == (0, 49_999)


def test_the_current_step_is_in_sight_however_long_the_sentences_before_it(window, monkeypatch):
    saved = run(random_network(40, 0.4, seed=2, clumps=1), "0.6", algorithm="basic")
    last = len(saved.trace.steps) - 1
    monkeypatch.setattr(
        "iterqc.gui.debugger.steps_table.sentence",
        lambda _, at: "words " * (1 if at == last else 25),
    )
    show_run(window, saved)
    window.debugger.playback.to_last()
    idle()
    steps = window.debugger.page.steps
    assert steps.visualRect(steps.currentIndex()).bottom() <= steps.viewport().height()
