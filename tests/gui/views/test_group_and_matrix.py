from itertools import combinations

import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from iterqc import Network
from iterqc.gui.widgets.theme import theme
from support.gui import click, drawn, find, idle, names, pixels, rgb, settle


def show(window, key):
    QTest.keyClick(window, key, Qt.KeyboardModifier.ControlModifier)
    settle(window)
    return window.views.current


def test_the_matrix_shows_exactly_the_missing_pairs(solved):
    view = show(solved, Qt.Key.Key_3)
    shot, camera, members = pixels(view.grab().toImage()), view.camera(), view.grid.group.members
    missing = []
    for row, column in np.ndindex(6, 6):
        x, y = camera.project(np.array([[column + 0.5, row + 0.5]], np.float32))[0].astype(int)
        if shot[y, x].tolist() == rgb(theme.colours.missing):
            missing.append(names(solved, members[[row, column]]))
            cell = QPoint(x, y)
    assert missing == [["A", "B"]] * 2
    click(view, cell)
    assert names(solved, solved.session.selection) == ["A", "B"]
    assert "No interaction" in view.tip(solved.session.selection.tolist())


def test_higher_scores_are_darker_and_unscored_edges_are_not_missing(window):
    pairs, scores = list(combinations("ABCD", 2)), [1, 2, 3, 4, 5, np.nan]
    window.session.open(Network.from_edges(pairs, scores=scores))
    find(window)
    view = show(window, Qt.Key.Key_3)
    shot, camera, group = pixels(view.grab().toImage()), view.camera(), view.grid.group
    lightness = []
    for score in scores[:5]:
        row, column = np.argwhere(group.scores == score)[0]
        x, y = camera.project(np.array([[column + 0.5, row + 0.5]], np.float32))[0].astype(int)
        lightness.append(shot[y, x].sum())
    assert (np.diff(lightness) < 0).all()
    keys = [key.text for key in drawn(window, "Matrix").legend]
    assert keys[0] == "Missing pairs: 0" and keys[-1] == "No score"


def test_without_a_group_the_views_say_what_to_do(solved):
    solved.session.set_cutoff(0.5)
    for key in (Qt.Key.Key_2, Qt.Key.Key_3):
        view = show(solved, key)
        click(view)
        assert view.camera() is None and "Press Find" in view.placeholder()
        assert solved.saver.figure(solved.views.current_name) is None


def test_a_huge_group_is_drawn_in_part_and_says_so(opened, monkeypatch):
    monkeypatch.setattr("iterqc._charts.group.MOST_MEMBERS", 4)
    find(opened)
    idle()
    assert drawn(opened, "Matrix").note == "Only 4 of the 6 members are drawn."
