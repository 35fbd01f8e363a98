import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from iterqc._analysis.find import FindQuestion
from iterqc.gui.debugger.debugger import ANIMATE
from iterqc.gui.debugger.playback import position
from iterqc.gui.self_test.waiting import wait_until
from support.gui import action, click, idle, show_run
from support.runs import random_network, run, sparse_network

Key = Qt.Key


def settle(playback):
    playback.advance(1)
    return playback.session.playhead.cursor


def test_the_answer_does_not_wait_for_the_replay(opened):
    playback, seen = opened.debugger.playback, []
    opened.session.edited.connect(
        lambda: seen.append((opened.session.result.size, playback.playing, playback.step))
    )
    click(opened.settings.find_button)
    idle()
    assert seen == [(6, True, 0)]
    playback.advance(60)
    assert not playback.moving and opened.session.playhead.following


def test_without_animation_nothing_moves_by_itself(opened):
    playback = opened.debugger.playback
    action(opened, "Animate").trigger()
    click(opened.settings.find_button)
    idle()
    assert not playback.moving and opened.session.playhead.following
    playback.back()
    assert opened.session.playhead.cursor == (playback.last - 1, 1) and not playback.moving
    assert ANIMATE.get() is False


def test_buttons(debugger):
    playback, buttons = debugger.playback, debugger.page.transport.buttons
    click(buttons["first"])
    click(buttons["forward"])
    playback.advance(0.1)
    assert 0 < position(playback.session) < 1
    click(buttons["forward"])
    assert settle(playback) == (2, 1)
    click(buttons["back"])
    assert settle(playback) == (1, 1)
    click(buttons["play"])
    assert playback.playing
    playback.advance(0.2)
    click(buttons["play"])
    assert not playback.playing and settle(playback) == (2, 1)
    click(buttons["last"])
    assert playback.session.playhead.cursor == (playback.last, 1)


@pytest.mark.parametrize(
    ("where", "keys"),
    [
        ("plot", (Key.Key_Home, Key.Key_Right, Key.Key_Left, Key.Key_Plus, Key.Key_End)),
        ("table", (Key.Key_Home, Key.Key_Down, Key.Key_Left, Key.Key_Plus, Key.Key_End)),
        ("elsewhere", (Key.Key_Less, ".", ",", "]", Key.Key_Greater)),
    ],
)
def test_keys(window, debugger, where, keys):
    playback, page = debugger.playback, debugger.page
    widget = {"plot": page.bounds.plot, "table": page.steps}.get(where, window.settings.find_button)
    widget.setFocus()
    visited = []
    for key in (keys[0], keys[1], *keys[1:]):
        QTest.keyClick(widget, key)
        visited.append(settle(playback).step)
    assert visited == [0, 1, 2, 1, 1, playback.last]
    assert playback.speed == 2
    if where == "elsewhere":
        QTest.keyClick(widget, "p", Qt.KeyboardModifier.ControlModifier)
    else:
        QTest.keyClick(widget, Key.Key_Space)
    assert playback.playing


def test_typing_a_name_does_not_move_the_cursor(debugger):
    debugger.page.explain(0)
    debugger.page.why_not.name.setFocus()
    QTest.keyClicks(debugger.page.why_not.name, "ADE5,7 <.")
    assert debugger.page.why_not.name.text().endswith("ADE5,7 <.")
    assert debugger.playback.session.playhead.following


def test_speed_scales_the_clock(debugger):
    playback, reached = debugger.playback, []
    for speed in (1.0, 2.0):
        playback.set_speed(speed)
        playback.to_first()
        playback.play()
        playback.advance(0.1)
        reached.append(position(playback.session))
    assert reached[1] == pytest.approx(2 * reached[0]) and reached[0] > 0


def test_the_scrubber_goes_to_the_click(debugger):
    scrubber = debugger.page.transport.scrubber
    click(scrubber, QPoint(3, scrubber.height() // 2))
    assert debugger.playback.session.playhead.cursor == (0, 1)


def test_thousands_of_steps_play_in_seconds(window):
    show_run(window, run(sparse_network(3000), "0.5", "basic"))
    trace = window.session.trace
    debugger = window.debugger
    debugger.playback.play()
    debugger.playback.advance(2.5)
    assert debugger.playback.step == pytest.approx(len(trace.steps) / 2, abs=2)
    assert debugger.page.steps.currentIndex().row() == debugger.playback.step
    stairs = debugger.page.staircase.plot.chart
    assert stairs.x.low < trace.steps[debugger.playback.step].k < stairs.x.high < stairs.x.low + 20


def test_a_run_can_be_stepped_through_while_it_goes_on(window):
    session, debugger = window.session, window.debugger
    session.open(random_network(400, 0.4, seed=1))
    session.set_gamma("0.6")
    session.set_option(FindQuestion, "algorithm", "no-preprocessing")
    session.find()
    wait_until(lambda: debugger.playback.last >= 2)
    debugger.playback.advance(60)
    assert session.running and debugger.playback.playing
    table = debugger.page.steps.model()
    assert table.text(table.rowCount() - 1, 3).startswith("Looking for")
    debugger.playback.jump_to(1)
    session.work.stop()
    idle()
    assert session.playhead.cursor == (1, 1) and not session.result.proven
    assert table.rowCount() == len(session.trace.steps)


def test_folding_the_page_away_shows_the_answer(window, debugger):
    debugger.playback.play()
    click(window.pages.fold_button)
    assert window.session.playhead.following and not debugger.playback.moving


def test_another_network_ends_the_replay(window, debugger):
    debugger.playback.play()
    window.session.open(random_network(5, 0.5, seed=1))
    assert not debugger.playback.moving
    assert debugger.page.steps.model().rowCount() == 0
