"""The Group view, the map of the modules and the tools above them, as a user drives them."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QDesktopServices
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QInputDialog, QMenu

from iterqc import Network
from iterqc._analysis.modules import ModulesQuestion
from iterqc._charts.colours import mix
from iterqc._charts.drawing import Paper
from iterqc._charts.sketch import TAG_TINT
from iterqc._model.glossary import Glossary
from iterqc.gui.views.captions import describe
from iterqc.gui.views.search import offers
from iterqc.gui.views.tabs import NAMES
from iterqc.gui.widgets.theme import theme
from support.changes import changed
from support.gui import action, click, find, idle, names, pixels, rgb, settle, type_into

LEFT = Qt.MouseButton.LeftButton
PAPER = Paper(width=660)


def show(window, name):
    window.views.open(name)
    settle(window)
    settle(window)
    return window.views.current


def on_screen(view, point):
    return QPoint(
        *view.camera().project(np.array([point], np.float32))[0].round().astype(int).tolist()
    )


def spot(view, name):
    return view.diagram.texts.index(name)


def node_at(view, name):
    return on_screen(view, view.diagram.points[spot(view, name)])


def title_at(view, cluster):
    (box,) = [title.box for title in view.sketch.titles if title.cluster == cluster]
    return on_screen(view, (box[:2] + box[2:]) / 2)


def drag(window, start, step):
    view = window.views.current
    QTest.mousePress(view, LEFT, pos=start)
    for share in (0.5, 1):
        QTest.mouseMove(view, start + step * share)
    QTest.mouseRelease(view, LEFT, pos=start + step)
    settle(window)


def entries(view, pixel):
    view.fill_menu(menu := QMenu(view), QPointF(pixel))
    return {entry.text(): entry for entry in menu.actions()}


def test_the_group_view_draws_interactions_or_missing_pairs_and_neighbours(solved):
    view = show(solved, "Group")

    def drawn():
        settle(solved)
        ends = [view.diagram.nodes[strokes.ends] for strokes in view.diagram.strokes]
        return sorted("".join(names(solved, pair)) for pair in np.concatenate(ends))

    assert drawn() == [u + v for u, v in combinations("ABCDEF", 2)][1:]
    solved.views.missing.trigger()
    assert drawn() == ["AB"] and solved.saver.figure("Group").title.endswith(", missing pairs")
    solved.views.neighbours.trigger()
    assert drawn() == ["AB", "FM"]
    for name in "ABCDEFM":
        click(view, node_at(view, name))
        assert names(solved, solved.session.selection) == [name]


def test_pointing_at_a_member_lights_those_that_it_touches(solved):
    view, colours = show(solved, "Group"), theme.colours
    for missing in (False, True):
        solved.views.missing.setChecked(missing)
        settle(solved)
        QTest.mouseMove(view, node_at(view, "A"))
        settle(solved)
        shot, full = pixels(view.grab().toImage()), mix(colours.background, colours.best, TAG_TINT)
        beside = {name: node_at(view, name) + QPoint(11, 0) for name in "ABCDEF"}
        lit = [name for name, at in beside.items() if shot[at.y(), at.x()].tolist() == rgb(full)]
        assert lit == list("ACDEF")


def test_a_selection_is_not_in_the_figure(solved):
    for name in ("Group", "Modules"):
        view = show(solved, name)
        plain = view.draw()(PAPER)
        solved.session.select([0, 1])
        assert view.draw()(PAPER) == plain


def test_the_map_lists_the_modules_once_for_each_question(opened):
    session, view = opened.session, show(opened, "Modules")

    def sizes():
        settle(opened)
        return [len(view.diagram.nodes[each.spots]) for each in view.diagram.clusters]

    assert sizes() == [6, 4]
    session.set_gamma(1)
    QTest.qWait(0)
    assert sizes() == [5, 4]
    session.delete(session.answer(ModulesQuestion))
    assert sizes() == [6, 4] and view.note().startswith("Out of date")
    session.set_option(ModulesQuestion, "min_size", 9)
    idle()
    assert view.camera() is None and view.placeholder().startswith("No modules of 9 or more")


def test_the_map_says_that_it_is_working_and_asks_nothing_while_hidden(opened):
    assert opened.session.answer(ModulesQuestion) is None
    opened.views.open("Modules")
    assert opened.views.map.placeholder().startswith("Listing the modules")
    idle()


def test_a_click_on_a_name_shows_the_module_and_a_double_click_renames_it(solved, monkeypatch):
    view, session = show(solved, "Modules"), solved.session
    assert view.chosen_cluster() == 0
    click(view, title_at(view, 1))
    assert names(solved, session.members) == list("WXYZ") and view.chosen_cluster() == 1
    before, usual = view.diagram.points, view.diagram.clusters[1].title
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: ("<b>Mine</b>", True))
    QTest.mouseDClick(view, LEFT, pos=title_at(view, 1))
    settle(solved)
    assert view.diagram.clusters[1].title == "<b>Mine</b>"
    assert np.array_equal(view.diagram.points, before)
    assert describe(session, session.members[0]).endswith("Module 2: <b>Mine</b>")
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: ("", True))
    entries(view, title_at(view, 1))["Rename this module…"].trigger()
    settle(solved)
    assert view.diagram.clusters[1].title == usual


def test_drags_are_undone_saved_and_put_back(solved, pick, tmp_path):
    view, session, step = show(solved, "Modules"), solved.session, QPoint(24, 16)
    start, plain = view.diagram.points, view.draw()(PAPER)

    def moved():
        spots = np.flatnonzero((view.diagram.points != start).any(axis=1))
        return "".join(sorted(view.diagram.texts[each] for each in spots))

    title = title_at(view, 0)
    drag(solved, title, -step)
    assert (title_at(view, 0) + step - title).manhattanLength() <= 2 and not moved()
    node = node_at(view, "A")
    drag(solved, node, step)
    assert moved() == "A" and (node_at(view, "A") - step - node).manhattanLength() <= 2
    drag(solved, on_screen(view, view.diagram.points[view.diagram.clusters[1].spots].mean(0)), step)
    assert moved() == "AWXYZ"
    session.undo()
    assert moved() == "A"
    session.redo()
    dragged = view.draw()(PAPER)
    assert dragged != plain

    path = pick(tmp_path / "moved.iqc")
    action(solved, "Save project").trigger()
    idle()
    entries(view, QPoint())["Put everything back"].trigger()
    assert not moved() and view.draw()(PAPER) == plain
    assert not entries(view, QPoint())["Put everything back"].isEnabled()
    solved.opener.open(path)
    settle(solved)
    assert solved.views.current is view and view.draw()(PAPER) == dragged and moved() == "AWXYZ"


def test_selected_members_are_dragged_together(solved):
    view = show(solved, "Group")
    start = view.diagram.points
    solved.session.select(view.diagram.nodes[[spot(view, "A"), spot(view, "C")]])
    drag(solved, node_at(view, "A"), QPoint(30, 0))
    moved = np.flatnonzero((view.diagram.points != start).any(axis=1))
    assert sorted(view.diagram.texts[each] for each in moved) == ["A", "C"]


def test_the_user_chooses_how_many_modules(solved):
    view, count = show(solved, "Modules"), solved.views.count
    assert count.isVisible() and count.text() == "Draw 2"
    count.stepDown()
    settle(solved)
    assert len(view.diagram.clusters) == 1
    assert view.note() == view.draw()(PAPER).note == "The most notable of 2 modules; 1 left out."
    entries(view, QPoint())["Draw as many as stay readable"].trigger()
    settle(solved)
    assert len(view.diagram.clusters) == count.value() == 2


def test_search_stays_on_the_map_if_the_node_is_there(solved):
    show(solved, "Modules")
    for name, view in (("W", "Modules"), ("M", "Network")):
        type_into(solved.views.search, name)
        assert solved.views.current_name == view
        assert names(solved, solved.session.selection) == [name]


def test_the_colour_chooser_lists_the_columns_and_the_row_of_tools_fits(solved):
    session, views = solved.session, solved.views
    assert not views.colour.isVisible()
    session.set_hits(changed(session.network, {"A": 2.5, "C": -1}), among=False)
    assert [views.colour.itemData(at) for at in range(views.colour.count())] == ["", "change"]
    QTest.keyClick(views.colour, Qt.Key.Key_Down)
    assert session.settings.look.colour_by == "change"
    assert "\nchange: 2.5" in describe(session, 0) and "\nchange: no value" in describe(session, 1)
    for name in NAMES:
        show(solved, name)
        assert views.colour.isVisible() and views.tabs.width() >= views.tabs.sizeHint().width()
        assert views.width() <= 800
    session.undo()
    assert views.colour.currentData() == ""


def test_a_tooltip_describes_the_protein_and_its_menu_opens_its_pages(window, monkeypatch):
    network = Network.from_edges(
        [("4932.YHR027C", "4932.YIL075C")], labels={"4932.YHR027C": "RPN1"}
    )
    glossary = Glossary(descriptions={"4932.YHR027C": "Base subunit; " + "binds things " * 50})
    window.session.open(replace(network, glossary=glossary))
    find(window)
    name, description, *_ = describe(window.session, 0).splitlines()
    assert name == "RPN1 (4932.YHR027C)"
    assert description.startswith("Base subunit; binds") and len(description) <= 240
    visited = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: visited.append(url.toString()))
    window.views.fill_node_menu(menu := QMenu(window), 0)
    (pages,) = menu.findChildren(QMenu)
    assert [entry.text() for entry in pages.actions()] == ["STRING", "UniProt", "NCBI"]
    pages.actions()[0].trigger()
    assert visited == ["https://string-db.org/network/4932.YHR027C"]


@pytest.mark.parametrize("text", ["rpn", "PN"])
def test_search_offers_names_in_natural_order(text):
    network = Network.from_edges([("RPN10", "RPN2"), ("RPN1", "SEM1")])
    assert offers(network, text) == ["RPN1", "RPN2", "RPN10"]
