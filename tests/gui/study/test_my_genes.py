"""From a gene table to its groups, in the window."""

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QGuiApplication
from PySide6.QtTest import QTest

import iterqc
from iterqc.gui.dialogs.importing.dialog import PreviewDialog
from iterqc.gui.dialogs.importing.request import Request
from iterqc.gui.dialogs.string import StringDialog
from support.experiment import BIG, DOWN, LONE, UP, network_file, table_file
from support.gui import action, click, find, idle, names, plot_point, type_into, visit

LEFT = Qt.MouseButton.LeftButton
pytestmark = pytest.mark.usefixtures("eager")


def drop(window, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    keys = Qt.KeyboardModifier.NoModifier
    window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, data, LEFT, keys))
    idle()


def members(window):
    return names(window, window.session.members)


def choose(box, data):
    box.setCurrentIndex(box.findData(data))
    box.activated.emit(box.currentIndex())
    idle()


def found(window):
    return [a.question.terms for a in window.session.study.answers if a.question.name == "solve"]


@pytest.fixture
def network(window, tmp_path):
    window.session.open(iterqc.read(network_file(tmp_path)))
    find(window)
    return window


@pytest.fixture
def hits(network, tmp_path):
    drop(network, table_file(tmp_path))
    return network


def test_one_drop_shows_the_rule_the_group_and_its_changes(hits):
    assert members(hits) == UP and hits.pages.current == "My genes"
    assert hits.settings.genes.rule.text() == "padj < 0.05\n12 hits, 11 in the network"
    assert hits.result_panel.status.text() == "Proven largest among the hits, and the only one"
    assert hits.session.style.column.name == "log2FoldChange"
    table = hits.result_panel.table
    assert table.contents().columns[table.horizontalHeader().logicalIndex(1)] == "log2FoldChange"
    assert found(hits)[0] == "γ = 0.75"
    click(hits.hits_page.done_button)
    assert hits.pages.folded and hits.pages.tabs.count() == 6
    assert not hits.pages.tabs.isTabVisible(hits.pages.tab_of("My genes"))


def test_with_no_network_the_table_leads_on(window, tmp_path, pick):
    drop(window, table_file(tmp_path))
    (dialog,) = window.findChildren(StringDialog)
    assert "screen.csv" in dialog.lead.text() and "36 rows" in window.tables.text()
    pick(network_file(tmp_path))
    click(dialog.own_file)
    idle()
    assert members(window) == UP and window.tables.isHidden()


def test_a_table_a_network_and_aliases_can_be_dropped_together(window, tmp_path):
    ids = {gene: f"ENSG{at:011}" for at, gene in enumerate([*UP, *DOWN, *BIG, *LONE])}
    aliases, table = tmp_path / "ids.tsv", tmp_path / "hits.txt"
    rows = (f"{gene}\tOLD{n}\t{other}\n" for n, (gene, other) in enumerate(ids.items()))
    aliases.write_text("Approved symbol\tAlias symbols\tEnsembl gene ID\n" + "".join(rows))
    table.write_text("\n".join(f"{ids[gene]}.3" for gene in DOWN))
    drop(window, table, aliases, network_file(tmp_path))
    assert members(window) == DOWN

    drop(window, network_file(tmp_path))
    drop(window, table)
    assert window.session.settings.hits is None and "aliases" in window.tables.text()
    drop(window, aliases)
    assert members(window) == DOWN and window.tables.isHidden()
    choose(window.settings.genes.place, None)
    type_into(window.settings.around.field, ids["UP2"])
    assert members(window) == UP


def test_up_down_the_whole_network_and_back(hits):
    place = hits.settings.genes.place
    for where, expected in (("down", DOWN), (None, BIG), ("up", UP), ("both", UP)):
        choose(place, where)
        assert members(hits) == expected and place.currentData() == where
    hits.session.undo()
    idle()
    assert place.currentData() == "up" and "log2FoldChange > 0" in hits.settings.genes.rule.text()


def test_the_group_follows_a_threshold_and_only_the_last_is_kept(hits):
    plot, before = hits.hits_page.volcano.plot, found(hits)
    QTest.mousePress(plot.viewport(), LEFT, pos=plot_point(plot, -3, 1.3))
    for height, size, count in (
        (2.5, 5, "10 hits"),
        (8, 4, "4 hits"),
        (20, 4, "No"),
        (7.6, 4, "4"),
    ):
        QTest.mouseMove(plot.viewport(), plot_point(plot, -3, height))
        idle()
        assert hits.hits_page.count.text().startswith(count) and hits.session.result.size == size
    QTest.mouseRelease(plot.viewport(), LEFT, pos=plot_point(plot, -3, 7.6))
    idle()
    (last,) = found(hits)[len(before) :]
    assert members(hits) == DOWN and f"padj < {hits.hits_page.form.limit.text()}" in last
    hits.session.undo()
    idle()
    assert members(hits) == UP and hits.hits_page.form.limit.text() == "0.05"


def test_the_line_of_the_change_can_be_dragged_too(hits):
    plot = hits.hits_page.volcano.plot
    QTest.mousePress(plot.viewport(), LEFT, pos=plot_point(plot, 0, 8))
    QTest.mouseMove(plot.viewport(), there := plot_point(plot, 2.3, 8))
    QTest.mouseRelease(plot.viewport(), LEFT, pos=there)
    idle()
    assert members(hits) == UP[2:] and "|log2FoldChange| ≥ 2.3" in hits.settings.genes.rule.text()


@pytest.mark.parametrize(("text", "words"), [("1e-40", "Loosen"), ("few", "must be a number")])
def test_a_bad_threshold_is_explained_and_changes_nothing(hits, text, words):
    before = hits.session.settings
    type_into(hits.hits_page.form.limit, text)
    assert words in hits.hits_page.trouble.text() and hits.session.settings == before
    assert hits.hits_page.form.limit.text() == "0.05" and members(hits) == UP


def test_a_rule_or_a_cutoff_that_leaves_no_node_is_refused_where_it_was_asked(hits):
    hits.session.set_cutoff(0.5)
    idle()
    type_into(hits.hits_page.form.limit, "1e-8")
    assert "Lower the cut-off" in hits.message.text()
    hits.session.set_cutoff(None)
    type_into(hits.hits_page.form.limit, "1e-8")
    type_into(hits.settings.cutoff.number, "0.5")
    assert "Lower the cut-off" in hits.settings.cutoff.complaint.text() and members(hits) == DOWN


def test_a_table_that_matches_nothing_leaves_all_as_it_was(hits, tmp_path):
    before, other = hits.session.settings, tmp_path / "other.txt"
    other.write_text("TP53\nMDM2\nBRCA1\n")
    drop(hits, other)
    assert "other.txt" in hits.tables.text() and hits.session.settings == before


@pytest.mark.parametrize("where", ["around", "module"])
def test_a_long_pasted_list_is_offered_as_hits(network, where):
    field = network.settings.around.field
    if where == "module":
        field = visit(network, "Modules").gene
    QGuiApplication.clipboard().setText("\n".join([*DOWN, *LONE]))
    field.paste()
    idle()
    assert (field.text(), network.session.settings.include, members(network)) == ("", (), BIG)
    click(network.tables.use)
    idle()
    assert members(network) == DOWN


def test_a_table_can_be_pasted(network, tmp_path):
    QGuiApplication.clipboard().setText(table_file(tmp_path).read_text().replace(",", "\t"))
    action(network, "Paste a network or my hits").trigger()
    idle()
    assert members(network) == UP


def test_two_tables_and_their_answers_survive_saving(hits, tmp_path):
    (other := tmp_path / "other.txt").write_text("\n".join(DOWN))
    drop(hits, other)
    before = hits.session.settings, found(hits)
    hits.projects.save_to(tmp_path / "work.iqc")
    idle()
    drop(hits, tmp_path / "work.iqc")
    assert (hits.session.settings, found(hits)) == before and members(hits) == DOWN
    listed = hits.settings.history.list
    assert listed.item(1).text().endswith("in screen.csv")
    listed.setCurrentRow(1)
    idle()
    assert members(hits) == UP and "screen.csv" in hits.settings.genes.name.full_text


def test_putting_the_table_away_can_be_undone(hits):
    action(hits, "Put this table away").trigger()
    idle()
    assert members(hits) == BIG and hits.session.style.column is None
    assert hits.pages.current != "My genes"
    hits.session.undo()
    idle()
    assert members(hits) == UP and hits.session.style.column.name == "log2FoldChange"


def test_no_export_replaces_the_table(hits, tmp_path, pick):
    before = pick(tmp_path / "screen.csv").read_bytes()
    action(hits, "Export members").trigger()
    idle()
    assert "the gene table" in hits.message.text()
    assert (tmp_path / "screen.csv").read_bytes() == before


def test_a_network_that_was_taken_for_genes_can_still_be_opened(network, tmp_path):
    (path := tmp_path / "pairs.csv").write_text("gene,other,padj\nAA1,BB1,0.1\nCC1,DD1,0.2\n")
    network.tables.open(Request(path))
    idle()
    click(network.tables.as_network)
    idle()
    for dialog in network.findChildren(PreviewDialog):
        click(dialog.open_button)
    idle()
    assert network.session.network.edge_count == 2 and network.tables.isHidden()


def test_every_part_has_the_same_network_after_aliases_arrive(hits, tmp_path):
    (aliases := tmp_path / "ids.tsv").write_text("Approved symbol\tAlias symbols\nUP1\tRISER\n")
    hits.tables.open_aliases(aliases)
    idle()
    session = hits.session
    assert session.network.glossary.alias_files and members(hits) == UP
    assert hits.views.network.placed.network is session.style.network is session.network


def test_a_waiting_table_does_not_follow_into_an_example(network, tmp_path):
    (other := tmp_path / "other.txt").write_text("AVAL\nAVAR\nAVBL\n")
    drop(network, other)
    assert network.tables.waiting is not None
    action(network, "C. elegans wiring").trigger()
    idle()
    assert network.session.settings.hits is None and network.tables.isHidden()


def test_hits_of_another_organism_are_not_blamed_on_the_rule(network, tmp_path):
    rows = [f"Gene{n}a,2,0.001" for n in range(200)] + ["Up1,0,0.9"]
    (other := tmp_path / "mouse.csv").write_text("\n".join(["gene,logFC,padj", *rows]))
    drop(network, other)
    assert network.session.settings.hits is None
    assert "Loosen" not in network.tables.text() and "No hit" in network.tables.text()


def test_the_map_says_whether_any_module_is_hit_beyond_chance(hits):
    choose(hits.settings.genes.place, None)
    hits.views.open("Modules")
    idle()
    assert "2 have more hits than chance" in hits.views.map.note()
