"""The cards: names, the ranking by hits, folding, and the field for a gene."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

import iterqc
from iterqc._analysis.grades import Grade
from iterqc._analysis.limits import Limits
from iterqc._analysis.modules import Modules, placed
from iterqc._model.graph import Graph
from iterqc._study.adoption import adopt
from iterqc.gui.widgets.theme import theme
from support.changes import changed
from support.gui import click, click_row, idle, make_network, pixels, rgb, run_page, visit

PAIRS = [f"{block}{u} {block}{v}" for block, size in (("RPL", 8), ("MED", 6), ("TAF", 3))
         for u, v in combinations(range(1, size + 1), 2)]  # fmt: skip
NETWORK = make_network(", ".join([*PAIRS, *(f"X{n} X{n + 1}" for n in range(60))]))
CHANGES = dict.fromkeys(NETWORK.ids, 0.0) | {f"MED{n}": n for n in range(1, 6)}


@pytest.fixture
def page(window):
    window.session.open(NETWORK)
    return run_page(window, "Modules")


def said(page):
    return [str(page.cards.face(at)).splitlines() for at in page.cards.listed]


def names(page):
    return [lines[0] for lines in said(page)]


def type_name(page, text):
    editor = page.cards.findChild(QLineEdit)
    editor.clear()
    QTest.keyClicks(editor, text)
    QTest.keyClick(editor, Qt.Key.Key_Return)
    QTest.qWait(1)
    idle()


@pytest.mark.parametrize("way", ["double click", "F2", "menu"])
def test_a_card_is_renamed_everywhere_and_that_is_undone_and_saved(window, page, way, tmp_path):
    assert names(page) == ["RPL", "MED", "TAF"]
    cards, index = page.cards, page.cards.model().index(1, 0)
    click_row(cards, 1)
    if way == "double click":
        place = cards.visualRect(index).center()
        QTest.mouseDClick(cards.viewport(), Qt.MouseButton.LeftButton, pos=place)
    elif way == "F2":
        QTest.keyClick(cards, Qt.Key.Key_F2)
    else:
        cards.menu_for(index).actions()[0].trigger()
    type_name(page, " <b>Mediator</b> ")
    style = window.session.style
    assert names(page)[1] == style.modules[1].name == style.group_name == "<b>Mediator</b>"
    assert cards.selectedIndexes() == [index]
    window.saver.export_all(tmp_path / "named.iqc")
    idle()
    window.session.undo()
    idle()
    assert names(page)[1] == "MED"
    window.session.load(iterqc.open_project(tmp_path / "named.iqc").focus, None)
    idle()
    assert names(page)[1] == "<b>Mediator</b>"
    cards.menu_for(index).actions()[1].trigger()
    idle()
    assert names(page)[1] == "MED" and not window.session.settings.look.names


def test_one_click_asks_which_modules_were_hit_and_one_leads_back(window, page):
    session = window.session
    assert page.switch.isHidden()
    session.set_hits(changed(NETWORK, CHANGES), among=True)
    click(page.bar.start)
    idle()
    assert [lines[:2] for lines in said(page)] == [["MED", "#1 · 5 nodes · median +3.0"]]
    assert page.switch.text() == "Which modules did my experiment hit?"
    session.set_gamma("0.8")
    click(page.switch)
    idle()
    assert session.network is NETWORK and page.answer.value.gamma == Fraction(4, 5)
    assert names(page) == [each.name for each in session.style.modules] == ["MED", "RPL", "TAF"]
    assert said(page)[0][2] == "5 of 6 hit · FDR 8.5e-07 · median +3.0"
    assert "5 hits among the 78 measured nodes" in page.remark.text()
    click_row(page.cards, 0)
    assert session.subject.title == "Module 2 of 3"
    assert window.minimumSizeHint().width() <= 1366

    answer = page.answer
    session.set_hits(changed(NETWORK, CHANGES | {"TAF1": 9, "TAF2": 9}, "change>8"), among=False)
    idle()
    assert page.answer is answer and names(page)[0] == "TAF"
    click(page.switch)
    idle()
    assert session.network.node_count == 2 and "No modules" in page.bar.status.text()
    assert page.switch.isVisible()


def test_thumbnails_follow_the_style(window, page):
    def has(colour):
        return (abs(pixels(page.cards.picture(1)) - rgb(colour)).sum(axis=2) < 12).any()

    session = window.session
    own = session.style.module_colour(1, theme.colours)
    assert has(own)
    session.set_hits(changed(NETWORK, CHANGES), among=False)
    session.set_look(replace(session.settings.look, colour_by="change"))
    idle()
    (fill,) = session.style.fills([list(NETWORK.ids).index("MED5")], theme.colours)
    assert has(fill) and not has(own)


def test_sub_complexes_and_weak_ones_are_folded_until_asked_for(window):
    ids, graded = list(NETWORK.ids), {("RPL", 8): 0.9, ("RPL", 4): 0.4, ("TAF", 3): 0.2}
    groups = tuple(
        Graph(NETWORK).result([ids.index(f"{stem}{n + 1}") for n in range(size)], 1, size)
        for stem, size in graded
    )
    grades = tuple(Grade(cohesion, 1.0) for cohesion in graded.values())
    found = Modules(
        groups=placed(groups, "complexes"),
        grades=grades,
        gamma=Fraction(1),
        min_size=3,
        preset="complexes",
    )
    window.session.load(adopt(iterqc.Study(NETWORK), [found]), None)
    page = visit(window, "Modules")
    cards = page.cards
    assert (cards.listed, page.weak.text()) == ([0], "Show 1 weak")
    assert said(page)[0][2] == "strong · cohesion 0.90"
    cell = cards.visualRect(cards.model().index(0, 0))
    fold = cards.itemDelegate().fold_button(cell, cards.face(0)).center()
    click(cards.viewport(), fold)
    assert cards.listed == [0, 1] and window.session.focus.shown is None
    assert said(page)[1][1] == "#2 · 4 nodes · inside #1"
    QTest.keyClick(page.weak, Qt.Key.Key_Space)
    assert cards.listed == [0, 1, 2]
    QTest.keyClick(cards, Qt.Key.Key_Space)
    QTest.keyClick(page.weak, Qt.Key.Key_Space)
    assert cards.listed == [0]
    page.gene.setText("taf1, RPL8")
    assert cards.listed == [0, 2]
    page.gene.clear()
    window.session.show(page.answer.question.subject(page.answer.value, 1))
    assert cards.listed == [0, 1] and [index.row() for index in cards.selectedIndexes()] == [1]


def test_a_genes_module_opens_even_before_the_cards_are_named(window, page):
    visit(window, "Which γ?")
    window.session.set_gamma(1)
    window.session.ask(window.session.question(page.analysis), Limits())
    idle()
    window.analyses.open(page.analysis)
    page.show_module_of(node := list(NETWORK.ids).index("TAF2"))
    idle()
    assert window.session.subject.title == "Module 3 of 3"
    assert window.session.selection.tolist() == [node]


def test_a_long_list_is_handed_on_whole(page, qtbot):
    text = "\n".join(f"GENE{n}" for n in range(9000))
    QApplication.clipboard().setText(text)
    with qtbot.waitSignal(page.list_pasted) as pasted:
        page.gene.paste()
    assert pasted.args[0].split() == text.split()
    assert not page.gene.text() and len(page.cards.listed) == 3


@pytest.mark.parametrize(
    "text", ["W" * 50_000, "\n".join(["W" * 45] * 20), "<h1>x</h1>" * 90], ids=len
)
def test_no_text_in_the_field_moves_the_layout(window, page, text):
    before = window.size(), page.cards.height()
    page.gene.setText(text)
    QTest.qWait(1)
    assert not page.cards.listed and len(page.bar.status.text()) < 150
    assert window.size() == before[0] and page.cards.height() >= before[1] - 10


def test_the_map_button_asks_for_the_map(page, qtbot):
    with qtbot.waitSignal(page.map_wanted):
        click(page.map)
