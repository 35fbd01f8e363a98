"""Several networks in the window, as users go about it."""

from random import Random

import pytest
from PySide6.QtCore import QPoint, Qt

from iterqc._analysis.changes import ChangesQuestion
from iterqc._charts.shapes import Words
from iterqc._model.hits import Hits
from iterqc._model.measured import Measured
from iterqc._model.progress import Progress
from iterqc._readers.genes.matching import match_genes
from iterqc._readers.genes.table import read_gene_table
from support.gui import (
    click,
    click_row,
    drawn,
    find,
    idle,
    make_network,
    run_page,
    settle,
    type_into,
    visit,
)
from support.report import Report
from support.several import largest_by_trial, random_networks, two_lines

CHANGES = ChangesQuestion.title


@pytest.fixture
def both(window):
    first, second = two_lines()
    window.session.open(first, gamma="0.8")
    add(window, second)
    return window


def add(window, *networks):
    window.networks.add(networks)
    idle()


def tick(window, row):
    listed = window.settings.networks.list
    box = listed.visualItemRect(listed.item(row))
    click(listed.viewport(), QPoint(box.left() + 10, box.center().y()))
    idle()


def reopen(window, folder):
    study = window.session.study
    window.projects.save_to(folder / "p.iqc")
    idle()
    window.opener.open(folder / "p.iqc")
    idle()
    assert window.session.study is not study, window.message.text()


def has_tab(window):
    return window.pages.tabs.isTabVisible(window.pages.tab_of(CHANGES))


def words(drawing):
    return [shape.text for shape in drawing.shapes if isinstance(shape, Words)]


def test_from_one_file_to_two_and_back(window, tmp_path, pick):
    (tmp_path / "more.sif").write_text("A pp B C\nB pp C\nW pp X\n")
    pick(tmp_path / "more.sif")
    window.session.open(two_lines()[0], gamma="1")
    find(window)
    alone, panel = window.session.study.answers[0], window.settings.networks
    assert not has_tab(window) and not panel.list.isVisible()
    click(panel.more)
    idle()
    assert "5 of its 5 nodes are in “Line one”" in window.message.text()
    assert has_tab(window) and window.result_panel.status.text() == "Out of date"
    find(window)
    assert window.result_panel.status.text().startswith("Proven largest in both networks")
    assert window.session.result.size == 2
    tick(window, 1)
    assert window.session.result == alone.value
    tick(window, 0)
    assert "must be ticked" in window.message.text()
    assert panel.list.item(0).checkState() == Qt.CheckState.Checked
    window.session.undo()
    assert window.session.result.dense == (True, True)
    visit(window, CHANGES)
    window.session.open(two_lines()[0])
    assert not has_tab(window) and window.pages.current != CHANGES


def test_files_dropped_at_once_open_together_with_their_hits(window, tmp_path):
    texts = {
        "day 10.sif": "A pp B C D E\nB pp C D\nC pp D\n",
        "day 2.sif": "A pp B C D\nB pp C D\nC pp D\n",
        "hits.txt": "A\nB\nC\n",
        "sets.gmt": "Some set\tsource\tA\tB\tC\n",
    }
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    window.opener.open(*(tmp_path / name for name in texts))
    idle()
    assert [part.name for part in window.session.network.parts] == ["day 2", "day 10"]
    assert (window.session.result.labels, window.session.result.dense) == (
        tuple("ABC"),
        (True,) * 2,
    )


def test_a_network_with_nothing_in_common_changes_nothing(both):
    settings = both.session.settings
    add(both, make_network("P04637 Q00987", "Other"))
    assert "“Other” has no node in common" in both.message.text()
    assert "Add aliases" in both.message.text() and "--" not in both.message.text()
    assert both.session.settings == settings and len(both.session.study.sources) == 2


def test_a_doubt_about_the_matching_outlasts_the_search_that_follows(both, eager):
    find(both)
    add(both, two_lines()[1])
    assert both.session.result.dense == (True,) * 3
    for said in (both.message.text(), both.result_panel.doubts.text()):
        assert said.startswith("Line two (2): It has the same interactions as “Line two”")


def test_hits_that_are_added_as_a_network_are_taken_as_hits(both, tmp_path, pick):
    pick(tmp_path / "hits.txt").write_text("A\nB\nD\n")
    click(both.settings.networks.more)
    idle()
    assert list(both.session.network.ids) == list("ABD") and len(both.session.study.sources) == 2


def test_a_long_name_does_not_widen_the_panel(both):
    before = both.settings.cutoff.minimumSizeHint().width()
    both.networks.rename(0, "A very long name for a network indeed")
    idle()
    assert both.settings.cutoff.minimumSizeHint().width() == before


def test_nothing_says_that_a_lost_module_is_in_both(both, tmp_path):
    table = run_page(both, CHANGES).view.table
    click_row(table, [row[0].state for row in table.model().heat].index("lost"))
    both.saver.export_all(tmp_path / "r.html")
    idle()
    sections = Report(tmp_path / "r.html").sections
    about = [text for title, text in sections.items() if title.startswith(("Module ", "Missing"))]
    assert len(about) == 2 and not any("both networks" in text for text in about)
    assert "both" not in both.saver.figure("Group").title


def test_each_network_keeps_its_cutoff(both, tmp_path):
    panel, cutoff = both.settings.networks, both.settings.cutoff
    assert panel.chosen.name == "Line two", "the one that was added last"
    panel.list.setCurrentRow(0)
    assert cutoff.which.full_text == "in one"
    type_into(cutoff.number, "0.5")
    assert both.session.settings.scope.picks == {0: 0.5, 1: None}
    type_into(cutoff.number, "5")
    assert "Line one: No interaction scores 5" in cutoff.complaint.text()
    panel.list.setCurrentRow(1)
    assert not cutoff.isVisible()
    tick(both, 0)
    assert both.session.network.name == "Line two" and panel.list.item(0).text() == "one  ≥ 0.5"
    reopen(both, tmp_path)
    tick(both, 0)
    assert both.session.settings.scope.picks == {0: 0.5, 1: None}


def test_around_a_gene_that_only_the_second_has(both):
    needed = both.settings.networks.needed
    needed.setCurrentIndex(1)
    needed.activated.emit(1)
    type_into(both.settings.around.field, "M")
    assert (both.session.result.labels, both.session.result.dense) == (("A", "M"), (False, True))


def test_a_table_is_matched_to_a_network_that_comes_later(window, tmp_path):
    (tmp_path / "hits.csv").write_text("gene,logFC\nA,1\nM,2\nP,3\n")
    first, second = two_lines()
    window.session.open(first)
    genes = match_genes(read_gene_table(tmp_path / "hits.csv", Progress()), first)
    window.session.set_hits(Hits.of(genes, []), among=True)
    find(window)
    add(window, second)
    reopen(window, tmp_path)
    session = window.session
    assert list(session.network.ids) == ["A", "M", "P"]
    assert Measured(session.network, session.settings.hits).column("logFC").numbers.tolist() == [
        1,
        2,
        3,
    ]
    session.recall(session.study.answers[0])
    assert Measured(session.network, session.settings.hits).column("logFC").numbers.tolist() == [
        1,
        3,
    ]


def test_find_what_one_lacks_and_export_it(both):
    page = run_page(both, CHANGES)
    table = page.view.table
    table.horizontalHeader().setSortIndicator(3, Qt.SortOrder.AscendingOrder)
    assert [table.rows[row][3] for row in table.order] == [
        "lost, 1 of 6 interactions",
        "kept",
        "not measured",
    ]
    colours = {
        table.model().index(row, 3).data(Qt.ItemDataRole.BackgroundRole).name() for row in range(3)
    }
    assert len(colours) == 3
    said = words(drawn(both, "Modules across networks"))
    assert said.index("lost, 1 of 6 interactions") < said.index("kept")
    for typed, rows in (("LOST, w", 1), ("kept w", 0), ("", 3)):
        page.filter.setText(typed)
        assert len(table.order) == rows
        assert (both.saver.figure("Modules across networks") is None) == (not rows)
    click_row(table, 0)
    settle(both)
    diagram = both.views.current.diagram
    assert both.session.result.labels == tuple("WXYZ")
    assert [each.detail for each in diagram.clusters] == [
        "6 interactions, γ 1",
        "1 interaction, γ 0",
    ]
    steps = diagram.points[4:] - diagram.points[:4]
    assert steps == pytest.approx(steps[[0] * 4]) and (diagram.nodes[4:] == diagram.nodes[:4]).all()
    assert words(drawn(both, "Group")).count("W") == 2
    both.views.panels.trigger()
    settle(both)
    legend = [key.text for key in drawn(both, "Group").legend]
    assert legend == ["In both: 1", "Only in one: 5"] and len(both.views.current.diagram.nodes) == 4


def test_what_a_network_lacks_is_not_drawn_as_lost(both):
    table = run_page(both, CHANGES).view.table
    click_row(table, [row[3] for row in table.rows].index("not measured"))
    drawing = drawn(both, "Group")
    assert "not measured" in words(drawing)
    assert not any(key.text.startswith("Does not") for key in drawing.legend)
    both.views.panels.trigger()
    assert [key.text for key in drawn(both, "Group").legend] == ["In both, as far as measured: 6"]


def test_a_node_is_dragged_in_every_panel(both):
    find(both)
    both.views.open("Group")
    settle(both)
    before = both.views.group.diagram
    both.session.set_look(
        both.session.settings.look.moving(before.picture, {before.spot_key(1): (5, 7)})
    )
    steps = both.views.group.diagram.points - before.points
    assert steps.any(axis=1).nonzero()[0].tolist() == [1, 7]


def test_the_modules_of_another_network_until_it_is_unticked(both, tmp_path):
    add(both, make_network("A B, B C, A C", "Line three"))
    page = visit(both, CHANGES)
    page.controls["of"].setCurrentIndex(2)
    assert "1 module of three" in run_page(both, CHANGES).bar.status.text()
    reopen(both, tmp_path)
    assert page.controls["of"].currentText() == "Modules of three" and page.answer
    tick(both, 2)
    assert "3 modules of one" in run_page(both, CHANGES).bar.status.text()
    assert "Of 15 nodes" in visit(both, "What they share").sentence.text()


def test_renaming_reaches_every_answer_and_removing_takes_only_its_own(both, tmp_path):
    session = both.session
    run_page(both, CHANGES)
    both.networks.rename(1, "<b>HeLa</b>")
    idle()
    assert "In <b>HeLa</b>: 1 kept" in visit(both, CHANGES).bar.status.text()
    assert visit(both, CHANGES).view.table.contents().columns[-1] == "In <b>HeLa</b>"
    reopen(both, tmp_path)
    assert "<b>HeLa</b>" in str(session.study.answers[0].question)
    tick(both, 1)
    find(both)
    tick(both, 1)
    both.networks.remove(1)
    idle()
    assert [a.question.name for a in session.study.answers] == ["solve"] and session.result
    assert not has_tab(both) and session.timeline.at(-1) is None
    add(both, make_network("A B, B C, A C", "Third"))
    reopen(both, tmp_path)
    assert [part.edge_count for part in session.network.parts] == [26, 3]


@pytest.mark.parametrize("seed", range(3))
def test_any_sequence_shows_the_answer_to_what_is_set(window, eager, tmp_path, seed):
    """The oracle keeps its own account of the networks, the ticks and the cut-offs."""
    chance, waiting, session = Random(seed), random_networks(seed, 5, size=8), window.session
    held, cutoffs, ticked = {0: waiting.pop()}, {}, {0}
    session.open(held[0], gamma="0.6")
    for _ in range(30):
        number, move = chance.choice(list(held)), chance.randrange(7)
        if move == 0 and waiting:
            ticked.add(new := max(held) + 1)
            held[new], cutoffs[new] = waiting.pop(), None
            add(window, held[new])
        elif move == 1 and ticked ^ {number}:
            session.set_networks(ticked := ticked ^ {number})
        elif move == 2 and number in ticked:
            cutoffs[number] = chance.choice([None, 2, 4])
            session.set_cutoff(cutoffs[number], number=number)
        elif move == 3:
            session.set_networks(ticked, chance.randint(1, len(ticked)))
        elif move == 4 and number and chance.random() < 0.4:
            del held[number]
            ticked = ticked - {number} or {0}
            window.networks.remove(number)
        elif move == 5:
            reopen(window, tmp_path)
        elif move == 6 and len(ticked) > 1:
            click_row(run_page(window, CHANGES).view.table, 0)
        idle()
        find(window)
        networks = [held[each].with_min_score(cutoffs.get(each)) for each in sorted(ticked)]
        at_least = window.settings.networks.needed.currentData()
        assert set(session.result.members) in largest_by_trial(
            networks, session.settings.gamma, at_least
        )
        assert session.result.proven and not window.message.text().startswith("Could not")
    assert len(waiting) < 4
