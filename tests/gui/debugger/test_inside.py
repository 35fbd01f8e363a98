"""Stepping into an iteration: the map, the tree, and the views that follow a branch."""

from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMenu

from iterqc._model.subproblems import Ending, RootState
from iterqc._solver.inside import search_tree
from iterqc.gui.debugger import inside_page
from iterqc.gui.self_test.waiting import wait_until
from iterqc.gui.widgets.figure import render
from iterqc.gui.widgets.theme import theme
from support.gui import action, click, find, idle, pixels, rgb, settle, show_run, visit
from support.layered import network_of, related_networks
from support.runs import random_network, run

VERSION_1 = Path(__file__).parents[2] / "replay" / "run-version-1.json"


def pixel(point):
    return QPoint(round(point[0]) + 5, round(point[1]))


def click_busiest(page):
    place = int(page.map.found.work.argmax())
    x, y, width, height = page.map.laid_out.box_of(place)
    click(page.map, pixel((x + width / 2, y + height / 2)))
    idle()
    return place


@pytest.fixture
def page(window):
    """On the slowest iteration of a finished run."""
    window.session.open(random_network(50, 0.4, seed=1), gamma="0.6")
    find(window)
    page = visit(window, inside_page.TITLE)
    click(page.slowest)
    return page


def test_the_map_is_that_of_the_iteration_at_the_cursor(window, page):
    steps = window.session.trace.steps
    assert steps[page.step].work == max(step.work for step in steps)
    iterations = [at for at, step in enumerate(steps) if step.outcome]
    window.debugger.playback.to_first()
    for at in iterations:
        assert page.step == at and f"Step {at}:" in page.map_title.full_text
        assert page.map.found is steps[at].subproblems or page.map.hint
        page.later.click()
    assert not page.later.isEnabled()
    click(page.slowest)
    found = page.map.found
    x, y, width, height = page.map.laid_out.box_of(place := int(found.work.argmax()))
    tip = page.map.tip((x + width / 2, y + height / 2))
    assert tip.startswith(f"{found.roots[place]}\n") and f"{found.work[place]:,}" in tip
    assert tip.endswith(f"Branches: {found.branches[place]:,}")


def test_a_click_steps_in_and_every_view_follows_the_branch(window, page):
    session, found = window.session, page.map.found
    settle(window)
    window.debugger.playback.jump_to(page.step)
    before = window.views.network.grab().toImage()
    place = click_busiest(page)
    tree = page.tree.placed.tree
    assert tree.root == found.roots[place]
    assert np.count_nonzero(tree.endings == Ending.SPLIT) == found.branches[place] > 0
    first = session.playhead.sight
    (node,) = first.chosen
    QTest.keyClick(page.tree, Qt.Key.Key_Down)
    taken = session.playhead.sight
    assert node in taken.branch.members and node in first.branch.candidates
    assert page.words.toPlainText().startswith(taken.branch.sentence)
    QTest.keyClick(page.tree, Qt.Key.Key_Up)
    QTest.keyClick(page.tree, Qt.Key.Key_Right)
    branch = session.playhead.sight.branch
    assert node in branch.excluded

    settle(window)
    view = window.views.network
    shown, xy = pixels(view.grab().toImage()), view.camera().project(view.placed.positions)
    others = np.setdiff1d(branch.candidates, session.playhead.sight.chosen)
    for nodes, colour in ((branch.members, theme.colours.best), (others, theme.colours.plex)):
        lit = [list(shown[round(y), round(x)]) == rgb(colour) for x, y in xy[nodes].tolist()]
        assert np.mean(lit) > 0.7  # A label may lie over some.
    window.views.open("Matrix")
    group = window.views.matrix.grid.group
    assert set(group.members[: len(branch.members)]) == set(branch.members)
    assert set(group.members) == {*branch.members, *branch.candidates, *branch.excluded}
    edges = set(map(tuple, session.network.edges.tolist()))
    rows = group.members.tolist()
    assert group.linked.tolist() == [[(min(u, v), max(u, v)) in edges for v in rows] for u in rows]
    for name, words in (
        ("Matrix", b"Candidates"),
        ("Network", b"Excluded"),
        (inside_page.MAP, b"searched"),
        (inside_page.TREE, b"branched"),
    ):
        assert words in render(window.saver.figure(name), "svg")

    QTest.keyClick(page.tree, Qt.Key.Key_Escape)
    assert set(window.views.matrix.grid.group.members) == set(session.members)
    window.views.open("Network")
    settle(window)
    assert window.views.network.grab().toImage() == before


def test_a_screened_root_is_shown_with_the_partners_that_it_could_count_on(window, page):
    found, network = page.map.found, window.session.network
    page.step_into(place := int(np.flatnonzero(found.states == RootState.SCREENED)[-1]))
    idle()
    root, edges = found.roots[place], set(map(tuple, network.edges.tolist()))
    later = {v for v in found.roots[:place].tolist() if (min(root, v), max(root, v)) in edges}
    assert later and set(window.views.matrix.grid.group.members) == {root, *later}


def test_the_tree_folds_and_zooms(window, page):
    click_busiest(page)
    pane, whole = page.tree, page.tree.placed.size
    place = int(pane.placed.spans.argmax())
    at = pixel(pane.frame.point(pane.placed, place))
    QTest.mouseDClick(pane, Qt.MouseButton.LeftButton, pos=at)
    assert pane.chosen == place and pane.placed.size[0] < whole[0]
    QTest.keyClick(pane, Qt.Key.Key_Down)
    assert pane.placed.size == whole
    column = pane.frame.column
    QTest.keyClick(pane, Qt.Key.Key_Plus)
    assert pane.frame.column > column
    click(page.tools["Fit"])
    assert pane.frame.column == column


def test_the_branch_is_let_go_with_its_page_its_step_or_its_network(window, page):
    playhead = window.session.playhead
    click_busiest(page)
    QTest.keyClick(page.tree, Qt.Key.Key_Down)
    sentence = playhead.sight.branch.sentence
    visit(window, "How it was found")
    assert playhead.sight is None
    visit(window, inside_page.TITLE)
    assert playhead.sight.branch.sentence == sentence
    window.debugger.playback.to_first()
    assert playhead.sight is None and page.tree.placed is None
    click(page.slowest)
    click_busiest(page)
    page.step_into(0)
    window.session.open(random_network(5, 0.5, seed=1))
    idle()
    assert playhead.sight is None and page.tree.placed is None and "Press Find" in page.map.hint


def test_a_root_can_be_chosen_by_key_or_in_the_network(window, page):
    found = page.map.found
    for rank in (0, 1):
        QTest.keyClick(page.map, Qt.Key.Key_Down)
        idle()
        assert found.work[page.map.chosen] == np.sort(found.work)[::-1][rank]
    window.views.fill_node_menu(menu := QMenu(), root := int(found.roots[-1]))
    next(entry for entry in menu.actions() if "subproblem" in entry.text()).trigger()
    idle()
    assert page.tree.placed.tree.root == root


@pytest.mark.parametrize(
    ("entry", "name"), [("Export run for replay", "run.json"), ("Save project", "work.iqc")]
)
def test_what_was_saved_can_be_stepped_into(window, page, pick, tmp_path, entry, name):
    click_busiest(page)
    before = page.words.toPlainText(), page.tree.placed.tree.nodes.tolist()
    path = pick(tmp_path / name)
    action(window, entry).trigger()
    idle()
    window.session.open(random_network(5, 0.5, seed=1))
    window.opener.guards.clear()
    window.opener.open(path)
    idle()
    click(visit(window, inside_page.TITLE).slowest)
    click_busiest(page)
    assert (page.words.toPlainText(), page.tree.placed.tree.nodes.tolist()) == before


def test_it_says_why_there_is_no_map_or_only_a_part_of_a_tree(window, page, monkeypatch):
    monkeypatch.setattr(inside_page, "search_tree", lambda *a, **k: search_tree(*a, limit=4, **k))
    click_busiest(page)
    assert page.words.toPlainText().startswith("The recording ends after")
    window.opener.open(VERSION_1)
    idle()
    visit(window, inside_page.TITLE)
    assert "earlier IterQC" in page.map.hint and not page.export.isEnabled()
    show_run(window, run(random_network(6, 1.0, seed=1), "0.6"))
    assert "bounds met" in page.map.hint


def test_a_search_of_several_networks_can_be_stepped_into(window):
    window.session.open(network_of(40, related_networks(40, 3, 0.45, seed=1), 2), gamma="0.6")
    find(window)
    click((page := visit(window, inside_page.TITLE)).slowest)
    place = click_busiest(page)
    assert page.tree.placed.tree.root == page.map.found.roots[place]
    for name in ("Network", "Matrix"):
        assert b"Members" in render(window.saver.figure(name), "svg")


def test_a_live_step_moves_and_can_be_stepped_into_after_stop(window):
    session = window.session
    session.open(random_network(400, 0.4, seed=1), gamma="0.6")
    page = visit(window, inside_page.TITLE)
    settle(window)
    session.find()
    wait_until(lambda: page.map.found and session.run.progress.branches > 2000)
    state, frames = session.run.progress, set()

    def three_frames():
        frames.add(pixels(window.views.network.grab().toImage()).tobytes())
        assert "100%" not in page.words.toPlainText() + window.result_panel.bounds.words
        return len(frames) > 2 and session.run.progress is not state

    wait_until(three_frames)
    assert page.map.live and (page.map.found.states == RootState.SEARCHING).any()
    page.step_into(0)
    assert "once its step has ended" in page.words.toPlainText()
    session.work.stop()
    idle()
    assert not page.map.live and "Stopped" in page.words.toPlainText()
    page.step_into(int(page.map.found.work.argmin()))
    idle()
    assert session.playhead.sight is not None
