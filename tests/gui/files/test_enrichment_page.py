import re

import iterqc
from iterqc.gui.files.examples import REAL, open_example
from iterqc.gui.widgets.figure import render
from support.findings import FIRST, awkward_terms
from support.gui import click, click_at, click_row, find, idle, show_module, visit, wait_until

TITLE, FIGURE = "What does it do?", "Enriched terms"


def choose(window, pick, path):
    window.pages.open(TITLE)
    page = window.pages.page(TITLE)
    pick(path)
    click(page.choose)
    idle()
    return page


def lit(window):
    return {window.session.network.ids[node] for node in window.session.selection}


def test_terms_are_listed_and_a_click_lights_their_members(lab, pick, tmp_path):
    assert lab.saver.figure(FIGURE) is None
    page = choose(lab, pick, awkward_terms(tmp_path))
    assert [(row[0], *row[3:5]) for row in page.view.table.rows] == [("<i>ring</i>", 6, 6)]
    assert "6 of 6 in the group, 23 of 23 in the network" in page.bar.status.text()
    click_row(page.view.table, 0)
    assert lit(lab) == set(FIRST)
    page.view.table.clearSelection()
    assert lit(lab) == set()
    click_at(page.view.chart.plot, 1, 0)
    assert (lit(lab), page.view.table.chosen_rows()) == (set(FIRST), [0])
    lab.session.select([0])
    assert page.view.table.chosen_rows() == []
    assert b"&lt;i&gt;ring" in render(lab.saver.figure(FIGURE), "svg")


def test_it_follows_the_group_on_display_and_the_cut_off(lab, pick, tmp_path):
    page = choose(lab, pick, awkward_terms(tmp_path))
    show_module(lab, 1)
    visit(lab, TITLE)
    assert page.view.table.rows[0][0] == "square"
    assert page.bar.status.text().startswith("Module 2 of 2: 1 of 3 terms is enriched")
    lab.session.set_cutoff(0.5)
    idle()
    assert page.hint.isVisible() and "Press Find" in page.bar.status.text()
    lab.session.find()
    idle()
    assert "10 of 10 in the network" in page.bar.status.text()


def test_a_wrong_file_leaves_the_terms_in_place(lab, pick, tmp_path):
    choose(lab, pick, awkward_terms(tmp_path))
    (tmp_path / "human.gmt").write_text("T\t\tTP53\tMDM2\n")
    page = choose(lab, pick, tmp_path / "human.gmt")
    assert "same organism" in page.bar.status.text()
    assert page.view.table.isVisible() and page.view.table.rows[0][0] == "<i>ring</i>"


def test_a_gaf_file_offers_an_ontology(lab, pick, tmp_path):
    rows = [f"DB\t{gene}\t{gene}\t\tGO:1\tREF\tIDA\t\tP\n" for gene in FIRST]
    (tmp_path / "a.gaf").write_text("".join(rows), "utf-8")
    page = choose(lab, pick, tmp_path / "a.gaf")
    pick(tmp_path / "go.obo").write_text("[Term]\nid: GO:1\nname: ring\n")
    click(page.add_ontology)
    idle()
    assert page.view.table.rows[0][0] == "ring" and not page.add_ontology.isVisible()


def test_the_last_file_is_offered_for_the_next_network(lab, pick, tmp_path):
    page = choose(lab, pick, awkward_terms(tmp_path))
    lab.session.open(iterqc.read(tmp_path / "lab.tsv"))
    lab.session.find()
    idle()
    assert not page.view.table.rows
    click(page.again)
    idle()
    assert page.view.table.rows[0][0] == "<i>ring</i>"


def test_the_example_brings_its_own_annotations(window):
    open_example(window.opener, window.session, REAL)
    idle()
    find(window)
    window.pages.open(TITLE)
    idle()
    name, *_, fdr, _ = window.pages.page(TITLE).view.table.rows[0]
    assert "interneuron" in name and fdr < 0.05


def test_long_terms_keep_the_ends_that_tell_them_apart(solved, pick, tmp_path):
    start = "regulation of the assembly of " * 5
    terms = f"{start}the lid\t\tA\tB\tC\tD\n{start}the base\t\tC\tD\tE\tF\tW\n"
    (tmp_path / "long.gmt").write_text(terms)
    choose(solved, pick, tmp_path / "long.gmt")
    solved.saver.export_all(tmp_path / "report.html")
    idle()
    for drawing in (
        render(solved.saver.figure(FIGURE), "svg"),
        (tmp_path / "report.html").read_bytes(),
    ):
        lines = " ".join(re.findall(">([^<]*)</text>", drawing.decode()))
        assert set(re.findall("….{,40}?the (lid|base)", lines)) == {"lid", "base"}


def test_opened_annotations_are_used_and_no_wrong_file_asks_to_give_up_the_work(solved, tmp_path):
    asked = []
    solved.opener.guards.append(lambda: asked.append(True))
    (tmp_path / "paper.pdf").write_bytes(b"%PDF-1.4\n")
    solved.opener.open(tmp_path / "paper.pdf")
    idle()
    (tmp_path / "terms.gmt").write_text("ring\t\tA\tB\tC\tD\nsquare\t\tW\tX\nring\t\tE\n")
    solved.opener.open(tmp_path / "terms.gmt")
    idle()
    page = solved.pages.page(TITLE)
    assert not asked and page.isVisible() and page.view.table.rows[0][0] == "ring"
    (warning,) = solved.session.study.annotations.warnings
    assert (
        page.bar.status.text().endswith(warning) and page.bar.status.property("role") == "warning"
    )
    (tmp_path / "pairs.sif").write_text("A pp B\nB pp C\n")
    solved.opener.open(tmp_path / "pairs.sif")
    idle()
    assert asked and solved.session.network.name == "Two complexes"


def test_annotations_that_come_together_with_a_network_are_used_on_it(window, tmp_path):
    (tmp_path / "pairs.sif").write_text("A pp B\nB pp C\n")
    (tmp_path / "terms.gmt").write_text("pair\t\tA\tB\n")
    window.importer.sort([tmp_path / "terms.gmt", tmp_path / "pairs.sif"])
    wait_until(lambda: window.session.study.annotations)
    assert window.session.study.annotations.source.name == "terms.gmt"
    assert window.session.network.labels == ("A", "B", "C")
