"""Pausing a live search, and breakpoints, from the window."""

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMenu

from iterqc._analysis.find import FindQuestion
from iterqc.gui import tasks
from iterqc.gui.debugger import compare_page, inside_page
from iterqc.gui.self_test.waiting import wait_until
from support.gui import action, click, idle, run_page, visit
from support.runs import random_network


def halted(window):
    """Wait until the search has paused or ended. Returns the reason, or ""."""
    session, brakes = window.session, window.debugger.brakes

    def reason():
        return brakes.paused and session.run.progress and session.run.progress.paused

    wait_until(lambda: not session.running or reason())
    return reason() or ""


def resume(window):
    session, state = window.session, window.session.run.progress
    window.debugger.brakes.toggle()
    wait_until(lambda: session.run.progress is not state)


@pytest.fixture
def paused(window):
    window.session.open(random_network(400, 0.4, seed=1), gamma="0.6")
    idle()
    pause = window.debugger.page.brakes.pause
    assert not pause.isEnabled()
    window.session.find()
    wait_until(lambda: window.session.run.progress and window.session.run.progress.branches)
    click(pause)
    assert halted(window) and pause.text() == "Resume"
    return window


def test_a_pause_stops_the_work_and_the_clock(paused):
    session, panel = paused.session, paused.result_panel
    QTest.qWait(100)
    state = session.run.progress
    QTest.qWait(500)
    assert session.run.progress.branches == state.branches
    assert session.run.progress.seconds == pytest.approx(state.seconds, abs=0.03)
    assert panel.status.text().startswith("Paused") and panel.bounds.words == state.paused
    action(paused, "Resume the search").trigger()
    wait_until(lambda: session.run.progress.branches > state.branches)
    assert panel.status.text().startswith("Searching")
    session.work.stop()
    idle()
    assert session.result.seconds == pytest.approx(session.trace.steps[-1].seconds, abs=0.3)


@pytest.mark.parametrize("way", ["stop", "close", "open", "find"])
def test_every_way_out_works_while_paused(paused, way):
    session = paused.session
    if way == "stop":
        click(paused.settings.stop_button)
    elif way == "close":
        paused.close()
    elif way == "open":
        session.open(random_network(5, 0.5, seed=1))
    else:
        session.set_gamma("1")
        session.find()
    wait_until(tasks.idle, 20)
    assert not paused.debugger.brakes.paused and not session.work.attempts
    assert len(session.study.answers) == {"stop": 1, "find": 2}.get(way, 0)


def test_breaking_at_each_iteration_changes_nothing(window, debugger):
    session, plain = window.session, window.session.run.answer.value
    action(window, "The next iteration").trigger()
    assert debugger.page.brakes.breaks.text() == "Break at (1)"
    session.find()
    seen = set()
    while halted(window):
        seen.add(len(session.trace.steps))
        resume(window)
    assert len(seen) == sum(step.outcome is not None for step in plain.trace.steps) > 1
    again = session.study.answers[-1].value
    assert again is not plain and again == plain
    assert [s.branches for s in again.trace.steps] == [s.branches for s in plain.trace.steps]


def test_what_has_ended_can_be_stepped_into_at_a_breakpoint(window, debugger):
    session, page = window.session, visit(window, inside_page.TITLE)
    action(window, "The next iteration").trigger()
    session.find()
    while halted(window) and page.map.found is None:
        resume(window)
    assert not page.map.live and page.words.toPlainText().startswith("Paused before")
    page.step_into(0)
    wait_until(lambda: session.playhead.sight)
    sight = session.playhead.sight
    action(window, "The next iteration").trigger()
    resume(window)
    idle()
    assert session.result.proven and session.playhead.sight is sight


def test_it_breaks_at_a_better_group_and_when_a_node_is_ruled_out(window, debugger):
    session = window.session
    session.set_option(FindQuestion, "algorithm", "paper")
    action(window, "A better group").trigger()
    session.find()
    assert "group" in halted(window) and session.run.progress.lower > 1
    action(window, "A better group").trigger()
    debugger.brakes.toggle()
    idle()
    at, step = next((at, step) for at, step in enumerate(session.trace.steps) if step.removals)
    window.views.fill_node_menu(menu := QMenu(), int(step.removals[0].nodes[0]))
    next(entry for entry in menu.actions() if entry.text().startswith("Break when")).trigger()
    session.find()
    assert "was ruled out by “" in halted(window) and "chosen node" not in halted(window)
    assert len(session.trace.steps) == at + 1
    session.open(random_network(5, 0.5, seed=1))
    assert debugger.brakes.count == 0


def test_what_runs_by_itself_or_is_compared_never_breaks(window, debugger, eager):
    action(window, "The next iteration").trigger()
    window.session.set_gamma("0.7")
    wait_until(lambda: window.session.result and window.session.result.gamma * 10 == 7, 20)
    assert all(row[1] for row in run_page(window, compare_page.TITLE).table.rows)
