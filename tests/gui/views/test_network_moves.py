"""Names, colours and dragging in the Network view, and what it shows while the network changes."""

from dataclasses import replace
from itertools import combinations
from threading import Event

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

import iterqc
from iterqc import Network
from iterqc._charts.layout import lay_out
from iterqc._charts.network.naming import place_labels
from iterqc._charts.network.scene import NetworkScene, NodeStates
from iterqc._charts.shapes import Circle, Words
from iterqc._charts.style import NamedModule
from iterqc._model.progress import Progress
from iterqc._model.trace import NO_NODES
from iterqc._project.files import write_project
from iterqc.gui.self_test.waiting import wait_until
from iterqc.gui.views import arranger
from iterqc.gui.widgets.theme import theme
from support.experiment import UP, network_file, table_file
from support.gui import drawn, find, idle, pixels, rgb, run_page, settle

LEFT, STEP = Qt.MouseButton.LeftButton, QPoint(40, 24)


def drag(window, start, button=LEFT):
    """Returns how far that is in the layout's units."""
    view, start = window.views.network, QPoint(*map(round, start))
    scale = view.camera().scale
    QTest.mousePress(view, button, pos=start)
    for point in (start + STEP / 2, start + STEP):
        QTest.mouseMove(view, point)
        view.grab()
    QTest.mouseRelease(view, button, pos=start + STEP)
    settle(window)
    return np.array(STEP.toTuple()) / scale


def pixel_of(window, node):
    view = window.views.network
    return view.camera().project(view.placed.positions)[node].tolist()


def words(window):
    settle(window)
    view = window.views.network
    shapes = view.picture(view.camera()).shapes
    return {shape.text: shape.at for shape in shapes if isinstance(shape, Words)}


def moved(window):
    shifts = window.views.network.placed.positions - window.session.positions
    return np.flatnonzero(shifts.any(axis=1)).tolist()


@pytest.fixture
def cliques(window):
    """150 modules of 8, named by their places."""
    groups = np.arange(1200, dtype=np.int32).reshape(-1, 8)
    window.session.open(
        Network.from_edges([p for g in groups.tolist() for p in combinations(g, 2)])
    )
    idle()
    modules = [NamedModule(at, nodes, f"Machine {at}") for at, nodes in enumerate(groups)]
    window.session.stylist.style = replace(window.session.style, modules=modules)
    settle(window)
    return window


def test_a_dragged_node_is_one_undo_and_outlasts_saving(solved, tmp_path):
    settle(solved)
    session, view = solved.session, solved.views.network
    step = drag(solved, pixel_of(solved, 2))
    assert moved(solved) == [2]
    assert view.placed.positions[2] == pytest.approx(session.positions[2] + step, abs=1e-4)
    places, figure = view.placed.positions, drawn(solved, "Network")
    session.undo()
    assert moved(solved) == [] and drawn(solved, "Network") != figure
    session.redo()
    write_project(tmp_path / "p.iqc", solved.saver.snapshot(), Progress())
    view.put_back()
    assert moved(solved) == []
    solved.opener.open(tmp_path / "p.iqc")
    settle(solved)
    assert view.placed.positions == pytest.approx(places)


def test_moves_belong_to_their_cut_off(solved):
    settle(solved)
    drag(solved, pixel_of(solved, 2))
    solved.session.set_cutoff(0.5)
    settle(solved)
    assert moved(solved) == []
    solved.session.undo()
    settle(solved)
    assert moved(solved) == [2]


def test_selected_nodes_move_together_and_the_middle_button_always_pans(solved):
    solved.session.select([1, 2, 7])
    settle(solved)
    before = pixel_of(solved, 2)
    drag(solved, before, Qt.MouseButton.MiddleButton)
    assert moved(solved) == [] and pixel_of(solved, 2) == pytest.approx(np.add(before, (40, 24)))
    drag(solved, pixel_of(solved, 2))
    assert moved(solved) == [1, 2, 7]


@pytest.mark.parametrize("text", ["Machine 0", "3"])
def test_a_dragged_label_stays_where_it_was_put_also_in_the_file(cliques, text):
    cliques.session.select([3] * (text == "3"))
    (x, y), figure = words(cliques)[text], drawn(cliques, "Network")
    drag(cliques, (x, y - 3))
    assert words(cliques)[text] == pytest.approx((x + 40, y + 24), abs=0.1)
    assert moved(cliques) == [] and drawn(cliques, "Network") != figure
    assert text in [s.text for s in drawn(cliques, "Network").shapes if isinstance(s, Words)]


def test_from_afar_a_named_module_moves_whole_and_anything_else_pans(cliques):
    cliques.resize(900, 420)
    named = words(cliques)
    view = cliques.views.network
    assert view.camera().scale < 9 and "Machine 149" not in named
    drag(cliques, pixel_of(cliques, 1199))
    assert moved(cliques) == []
    view.fit()
    settle(cliques)
    drag(cliques, np.mean([pixel_of(cliques, node) for node in range(8)], axis=0).tolist())
    assert moved(cliques) == list(range(8))


def test_the_first_modules_are_named_without_overlap_and_more_on_zoom(cliques):
    view, states = cliques.views.network, NodeStates.at_rest(NO_NODES)
    scene = NetworkScene(view.placed, cliques.session.style, states, NO_NODES, {})
    labels = place_labels(scene, view.camera(), theme.colours)
    assert 10 < len(labels) < 100 and labels[0].lines == ("Machine 0",)
    assert not any(a.meets(b) for a, b in combinations(labels, 2))
    assert "Machine 149" not in words(cliques)
    view.reveal(range(1192, 1200))
    assert "Machine 149" in words(cliques)


def test_a_column_colours_the_network_and_the_matrix_alike(window, tmp_path):
    window.session.open(iterqc.read(network_file(tmp_path)))
    idle()
    window.opener.open(table_file(tmp_path))
    idle()
    find(window)
    run_page(window, "Modules")
    session = window.session
    nodes = np.array([session.network.labels.index(name) for name in UP])
    fills = session.style.fills(nodes, theme.colours)
    assert len(set(fills)) > 3
    settle(window)
    shot = pixels(window.views.network.grab().toImage())
    seen = [shot[int(y), int(x)].tolist() for x, y in (pixel_of(window, node) for node in nodes)]
    assert seen == list(map(rgb, fills))
    for name in ("Network", "Matrix"):
        drawing = drawn(window, name)
        assert set(fills) <= {s.colour for s in drawing.shapes if isinstance(s, Circle)}
        assert any(key.ramp and key.text == "log2FoldChange" for key in drawing.legend)


def test_while_a_new_layout_is_made_the_picture_stays_and_no_node_jumps(solved, monkeypatch):
    settle(solved)
    session, view, may_finish = solved.session, solved.views.network, Event()
    before = dict(zip(session.network.ids, session.positions.tolist(), strict=True))
    shot = view.grab().toImage()
    monkeypatch.setattr(arranger, "lay_out", lambda n, stop: may_finish.wait() and lay_out(n))
    try:
        session.set_cutoff(0.5)
        assert view.placed is None and view.grab().toImage() == shot
        wait_until(lambda: view.placed is not None)
        assert view.placed.positions.tolist() == [before[node] for node in session.network.ids]
    finally:
        may_finish.set()
    settle(solved)
    assert np.array_equal(view.placed.positions, lay_out(session.network))
    session.open(Network.from_edges([(0, 1)]))
    assert view.camera() is None
    idle()
