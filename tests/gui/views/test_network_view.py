from dataclasses import replace
from itertools import combinations
from threading import Event

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from iterqc import Network, Study
from iterqc._analysis.find import FindQuestion
from iterqc._charts import layout, raster
from iterqc._charts.network.naming import place_labels
from iterqc._charts.network.scene import NetworkScene, NodeStates
from iterqc._charts.style import NamedModule
from iterqc._model.trace import NO_NODES
from iterqc._replay.scene import scene_at
from iterqc._study.focus import Focus, Settings
from iterqc.gui.files.examples import REAL, SMALL, open_example
from iterqc.gui.self_test.waiting import wait_until
from iterqc.gui.views import screen_painter
from iterqc.gui.widgets.theme import theme
from support.gui import (
    action,
    click,
    drawn,
    find,
    idle,
    names,
    pixels,
    rgb,
    run_page,
    settle,
    type_into,
)

LEFT, SHIFT = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ShiftModifier


def spot(window, name):
    view = window.views.network
    at = view.camera().project(view.placed.positions)[window.session.network.labels.index(name)]
    return QPoint(*at.astype(int).tolist())


def picture(window):
    settle(window)
    return pixels(window.views.network.grab().toImage())


def colours_at_nodes(window):
    shot, labels = picture(window), window.session.network.labels
    return [shot[at.y(), at.x()].tolist() for at in (spot(window, name) for name in labels)]


def nodes_in(window, colour):
    return [v for v, seen in enumerate(colours_at_nodes(window)) if seen == rgb(colour)]


def drag(view, start, end, modifier=Qt.KeyboardModifier.NoModifier):
    QTest.mousePress(view, LEFT, modifier, start)
    QTest.mouseMove(view, end)
    QTest.mouseRelease(view, LEFT, modifier, end)


def test_the_group_is_highlighted_in_either_theme(solved):
    for mode in ("dark", "light"):
        theme.set_mode(mode)
        assert names(solved, nodes_in(solved, theme.colours.best)) == list("ABCDEF")
        assert picture(solved)[1, 1].tolist() == rgb(theme.colours.background)


def test_each_step_shows_the_nodes_in_their_states(window):
    open_example(window.opener, window.session, SMALL)
    idle()
    window.session.set_option(FindQuestion, "algorithm", "paper")
    find(window)
    session, colours, marked = window.session, theme.colours, 0
    for step in range(len(session.trace.steps) - 1):
        session.playhead.set_cursor(step)
        scene = scene_at(session.network, session.trace, step)
        best, short = set(scene.best.tolist()), set(scene.short.tolist())
        solid = set(np.flatnonzero(~scene.gone).tolist())
        assert set(nodes_in(window, colours.marked)) == short
        assert set(nodes_in(window, colours.best)) == best - short
        assert set(nodes_in(window, colours.node)) == solid - best - short
        outlined = (picture(window)[:-40] == rgb(colours.plex)).all(axis=2).any()
        assert outlined == bool(len(scene.plex))
        marked += len(short)
    assert marked


def test_modules_are_coloured(solved):
    labels = solved.session.network.labels
    groups = [solved.session.members, np.array([labels.index(n) for n in "FWXYZ"])]
    modules = [NamedModule(at, nodes, "") for at, nodes in enumerate(groups)]
    solved.session.stylist.style = replace(solved.session.style, modules=modules)
    solved.session.style_changed.emit()
    assert names(solved, nodes_in(solved, theme.colours.series[1])) == list("WXYZ")


def test_selection_is_shared_with_the_table(solved):
    view, table, session = solved.views.network, solved.result_panel.table, solved.session
    click(view, spot(solved, "A"))
    click(view, spot(solved, "W"), Qt.KeyboardModifier.ControlModifier)
    assert names(solved, session.selection) == ["A", "W"]
    assert [table.rows[row][0] for row in table.chosen_rows()] == ["A"]
    before = picture(solved)
    click(table.viewport(), QPoint(10, 5))
    assert names(solved, session.selection) == ["C"] and (picture(solved) != before).any()
    QTest.keyClick(view, Qt.Key.Key_Escape)
    assert not len(session.selection) and not table.chosen_rows()
    drag(view, QPoint(1, 1), view.rect().bottomRight(), SHIFT)
    assert len(session.selection) == session.network.node_count


def test_pan_zoom_and_fit(solved):
    view, start = solved.views.network, spot(solved, "W")
    drag(view, QPoint(3, 30), QPoint(33, 10))
    assert spot(solved, "W") == start + QPoint(30, -20) and not len(solved.session.selection)
    QTest.keyClick(view, Qt.Key.Key_Down)
    at, scale = QPointF(spot(solved, "W")), view.camera().scale
    assert at.y() == start.y() - 80
    rest = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase
    QApplication.sendEvent(view, QWheelEvent(at, at, QPoint(), QPoint(0, 240), *rest, False))
    assert view.camera().scale > scale and (spot(solved, "W") - at.toPoint()).manhattanLength() <= 2
    click(solved.views.group_button)
    assert all(view.rect().contains(spot(solved, name)) for name in "ABCDEF")
    action(solved, "Fit to the view").trigger()
    assert spot(solved, "W") == start


def test_hover_and_right_click(solved):
    view = solved.views.network
    QTest.mouseMove(view, spot(solved, "M"))
    assert view.tip(view.hovered) == "M\n2 partners, 1 in the group\nNot a member"
    at = spot(solved, "M")
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, view.mapToGlobal(at))
    QApplication.sendEvent(view, event)
    action(solved, "Select with its partners").trigger()
    QApplication.activePopupWidget().close()
    assert names(solved, solved.session.selection) == ["F", "M", "W"]


def test_search(window):
    open_example(window.opener, window.session, REAL)
    idle()
    views, whole = window.views, window.views.network.camera()
    views.open("Matrix")
    type_into(views.search, "aval")
    assert names(window, window.session.selection) == ["AVAL"] and views.current_name == "Network"
    assert views.network.camera().scale > whole.scale
    type_into(views.search, "AVB")
    assert names(window, window.session.selection) == ["AVBL", "AVBR"]
    type_into(views.search, "RID, PVCX")
    assert names(window, window.session.selection) == ["RID"]
    assert "“PVCX” is not in the network. Did you mean" in views.message.text()


def test_labels_never_collide_and_name_the_group(window):
    open_example(window.opener, window.session, REAL)
    idle()
    find(window)
    view, members = window.views.network, window.session.members

    def labels(group, selection=NO_NODES, required=NO_NODES):
        states = NodeStates.at_rest(group)
        scene = NetworkScene(view.placed, window.session.style, states, required, {}, selection)
        return place_labels(scene, view.camera(), theme.colours)

    assert sorted(a.nodes[0] for a in labels(members) if len(a.nodes) == 1) == sorted(members)
    crowd = np.arange(200, dtype=np.int32)
    (title,) = labels(crowd)
    assert title.lines[-1] == "(200 neurons)"
    for _ in range(6):
        placed = labels(crowd, crowd[::40])
        assert placed and not any(a.meets(b) for a, b in combinations(placed, 2))
        view.zoom(1.4)
    view.fit()
    for required in np.array_split(crowd, 200)[::23]:
        assert required.tolist() in [list(a.nodes) for a in labels(crowd, required=required)]


def test_edges_drawn_in_the_background_end_as_the_same_picture(solved, monkeypatch):
    view = solved.views.network
    view.zoom(1.5)
    direct = picture(solved)
    monkeypatch.setattr(screen_painter, "_FEW_LINES", 0)
    view.fit()
    settle(solved)
    view.zoom(1.5)
    stretched = pixels(view.grab().toImage())
    assert not view.settled and (stretched != direct).any()
    assert (picture(solved) == direct).all()


def test_a_network_too_large_to_draw_says_so(window, monkeypatch):
    monkeypatch.setattr(layout, "MOST_NODES", 8)
    window.session.open(Network.from_edges([*combinations(range(8), 2), (7, 8), (8, 9), (9, 10)]))
    window.session.set_include([10])
    find(window)
    settle(window)
    note = drawn(window, "Network").note
    assert "densest cores, 8 of 11 nodes" in note and "leave out 2 members" in note


def test_a_stored_layout_is_used_as_it_is(opened):
    network, positions = opened.session.network, opened.session.positions[::-1] * 2
    study = Study(network)
    opened.session.load(Focus(study, Settings(study.scope)), None, positions)
    idle()
    assert opened.views.network.placed.positions == pytest.approx(positions)


def test_background_drawing_never_piles_up(solved, monkeypatch):
    view, may_finish, begun = solved.views.network, Event(), []
    view.zoom(1.1**4)
    direct = picture(solved)
    view.fit()
    settle(solved)

    def slowly(*wanted):
        begun.append(wanted[0])
        may_finish.wait()
        return raster.draw_mask(*wanted)

    monkeypatch.setattr(screen_painter, "_FEW_LINES", 0)
    monkeypatch.setattr(screen_painter, "draw_mask", slowly)
    for _ in range(4):
        view.zoom(1.1)
        view.grab()
        wait_until(lambda: not any(timer.isActive() for timer in view.findChildren(QTimer)))
    may_finish.set()
    assert np.abs(picture(solved) - direct).max() <= 2
    assert begun.count(view.placed.lines) == 2


def test_the_key_tells_the_group_from_the_selection_and_numbers_no_module(solved):
    run_page(solved, "Modules")
    solved.session.select([0])
    view, colours = solved.views.network, theme.colours
    keys = {key.text: (key.colour, key.symbol) for key in view.picture(view.camera()).legend}
    assert keys.pop("The group: 6 nodes") == (colours.text, "ring")
    assert keys.pop("Selected") == (colours.accent, "ring")
    assert keys.pop("Interactions of the selected") == (colours.accent, "line")
    assert list(keys) == ["Modules at γ = 0.75: neighbours differ in colour", "Other nodes"]
