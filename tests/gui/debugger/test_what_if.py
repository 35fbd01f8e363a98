"""Switching rules off in the window."""

from dataclasses import replace

import pytest

from iterqc._analysis.find import OPTIONAL_RULES
from iterqc._model.subproblems import RootState
from iterqc._replay.compare_chart import what_if_verdict
from iterqc._replay.sentences import bounds
from iterqc.gui.debugger import what_if_page
from iterqc.gui.widgets.figure import render
from support.gui import action, click, find, idle, visit
from support.runs import random_network


@pytest.fixture
def page(window):
    """With the partition rule off, and both runs made."""
    window.session.open(random_network(50, 0.4, seed=1), gamma="0.6")
    page = visit(window, what_if_page.TITLE)
    assert "Untick" in page.bar.status.text()
    page.choices["partition"].click()
    click(page.bar.start)
    idle()
    return page


def off(page):
    return [rule for rule in OPTIONAL_RULES if not page.choices[rule].isChecked()]


def test_both_runs_stand_side_by_side(window, page):
    full, bare = (entry.trace.steps for entry in page.entries)
    rows = {row[0]: row[1:] for row in page.table.rows}
    totals = [
        sum(getattr(step, what) for step in steps)
        for what in ("branches", "work")
        for steps in (full, bare)
    ]
    assert list(rows["Branches, and all work"]) == totals and totals[1] > totals[0]
    prunes = sum(step.prunes.get("partition", 0) for step in full)
    assert rows["Prunes by partition"][:2] == [prunes, None] and prunes > 0
    maps = [step.subproblems for step in full if step.outcome]
    screened = sum(((m.states == RootState.SCREENED) & (m.rules == 0)).sum() for m in maps)
    closed = sum(step.prunes.get("degree", 0) for step in full)
    assert rows["Prunes by degree"][0] == screened + closed > closed
    assert f"{totals[1]:,} branches against {totals[0]:,}" in page.bar.status.text()
    assert sum(row[2] for name, row in rows.items() if "all work" not in name) == totals[2]
    assert b"without partition" in render(window.saver.figure("What if"), "svg")
    assert window.session.run.question.without == ("partition",)


def test_runs_that_were_cut_off_are_compared_at_the_same_moment(page):
    def cut(entry, count, pace):
        steps = [replace(s, seconds=at * pace) for at, s in enumerate(entry.trace.steps[:count])]
        return entry._replace(trace=replace(entry.trace, steps=steps), seconds=steps[-1].seconds)

    full, bare = page.entries
    last = len(full.trace.steps) - 1
    said = what_if_verdict(cut(full, last, 10), cut(bare, 3, 5))
    early, late = bounds(full.trace.steps[1]), bounds(bare.trace.steps[2])
    assert f"After 10.0 s the bounds were {early} with all rules, and {late} without" in said
    assert "times the work" not in said and last > 3


def test_the_switches_are_a_setting_like_any_other(window, page):
    session = window.session
    full, bare = session.study.answers
    page.choices["partition"].click()
    assert session.run.answer is full and len(page.entries) == 1
    session.undo()
    assert session.run.answer is bare and off(page) == ["partition"]
    session.recall(full)
    assert not off(page)
    page.choices["budget"].click()
    find(window)
    assert set(session.trace.rules_off) == {"budget"} and len(page.entries) == 2
    session.open(random_network(5, 0.5, seed=1))
    assert not off(page)


@pytest.mark.parametrize(
    ("entry", "name", "runs"),
    [("Export run for replay", "run.json", 1), ("Save project", "work.iqc", 2)],
)
def test_what_was_saved_remembers_its_rules(window, page, pick, tmp_path, entry, name, runs):
    path = pick(tmp_path / name)
    action(window, entry).trigger()
    idle()
    page.choices["partition"].click()
    window.opener.guards.clear()
    window.opener.open(path)
    idle()
    visit(window, what_if_page.TITLE)
    assert off(page) == ["partition"] and len(page.entries) == runs
    assert window.session.run.question.without == ("partition",)
