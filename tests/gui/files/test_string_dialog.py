import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from iterqc import download_string
from iterqc._cli.main import main
from iterqc.gui.dialogs.string import StringDialog
from iterqc.gui.self_test.waiting import wait_until
from support.gui import action, click, find, idle, visit
from support.string_server import string_server


@pytest.fixture
def server(monkeypatch, tmp_path):
    with string_server() as server:
        monkeypatch.setenv("ITERQC_STRING_URL", server.url)
        monkeypatch.setenv("ITERQC_STRING_FOLDER", str(tmp_path))
        yield server


def ask(window):
    action(window, "Get a network from STRING").trigger()
    (dialog,) = [each for each in window.findChildren(StringDialog) if each.isVisible()]
    return dialog


def ask_for_yeast(window):
    dialog = ask(window)
    dialog.organism.setCurrentIndex(dialog.organism.findData(4932))
    return dialog


def enrichment_page(window):
    find(window)
    return visit(window, "What does it do?")


def test_download_open_enrich_and_open_again_offline(window, server, monkeypatch):
    dialog = ask_for_yeast(window)
    assert server.asked == []
    folder = window.opener.folder
    click(dialog.start)
    idle()
    assert window.session.network.edge_count == 17 and "GENE3" in window.session.network.labels
    assert window.opener.folder == folder, "exports must not be offered the hidden folder"
    assert enrichment_page(window).view.table.rows[0][:2] == ("Proteasome", "KW-1")
    monkeypatch.setenv("ITERQC_STRING_URL", "off")
    first, dialog = window.session.network, ask(window)
    assert dialog.start.text() == "Open"
    click(dialog.start)
    idle()
    assert window.session.network is not first


def test_an_unknown_taxon_keeps_the_dialog_open(window, server):
    dialog = ask(window)
    dialog.organism.setCurrentIndex(dialog.organism.count() - 1)
    click(dialog.start)
    assert "taxon id" in dialog.message.text()
    QTest.keyClicks(dialog.taxon, "12345")
    click(dialog.start)
    idle()
    assert "taxon 12345" in dialog.message.text() and dialog.start.isEnabled()


def test_an_organism_can_be_chosen_for_the_user(window, server, tmp_path):
    dialog = ask(window)
    dialog.choose(9031)
    assert dialog.organism.currentData() is None and dialog.taxon.text() == "9031"
    dialog.choose(4932)
    click(dialog.start)
    idle()
    assert (tmp_path / "4932.protein.aliases.v12.5.txt.gz").is_file() and window.session.is_open


def test_terms_can_be_left_out_and_fetched_later(window, server):
    server.faults["protein.enrichment.terms"] = 503
    dialog = ask_for_yeast(window)
    click(dialog.start)
    idle()
    assert "untick Annotations" in dialog.message.text()
    dialog.terms.setChecked(False)
    click(dialog.start)
    idle()
    server.faults.clear()
    server.asked.clear()
    page = enrichment_page(window)
    assert server.asked == [] and not page.view.table.rows
    click(page.from_string)
    idle()
    assert page.view.table.rows[0][0] == "Proteasome"


def test_cancel_during_a_stall_leaves_no_file(window, server, tmp_path):
    server.faults["protein.info"] = "stall"
    dialog = ask_for_yeast(window)
    click(dialog.start)
    wait_until(lambda: dialog.status.text().startswith("Downloading gene names"))
    click(dialog.cancel)
    idle()
    assert not window.session.is_open and not list(tmp_path.iterdir())


def test_the_release_follows_what_is_kept_until_it_is_chosen(window, server, monkeypatch):
    download_string("yeast", terms=True, release="12.0")
    dialog = ask(window)
    assert (dialog.release.currentText(), dialog.start.text()) == ("12.5", "Download")
    dialog.organism.setCurrentIndex(dialog.organism.findData(4932))
    assert (dialog.release.currentText(), dialog.start.text()) == ("12.0", "Open")
    assert "STRING 12.0 (Szklarczyk et al. 2023" in dialog.credit.text()
    dialog.release.setCurrentText("12.5")
    dialog.terms.setChecked(False)
    assert (dialog.release.currentText(), dialog.start.text()) == ("12.5", "Download")
    with monkeypatch.context() as patch:
        patch.setenv("ITERQC_STRING_URL", "off")
        click(dialog.start)
        idle()
    assert "Release 12.0 is here" in dialog.message.text()
    click(dialog.start)
    idle()
    assert window.session.network.name == "Yeast, STRING 12.5 physical"


def test_a_missing_release_gives_way_to_the_one_before(window, server):
    server.releases = {"12.0"}
    QTest.keyClick(ask_for_yeast(window), Qt.Key.Key_Return)
    idle()
    assert window.session.network.name == "Yeast, STRING 12 physical"
    assert enrichment_page(window).view.table.rows[0][0] == "Proteasome"


def test_the_command_prints_the_paths(server, tmp_path, capsys):
    assert main(["download", "yeast", "--full", "--terms"]) == 0
    assert capsys.readouterr().out.splitlines() == [
        str(tmp_path / f"4932.protein.{part}.v12.5.txt.gz")
        for part in ("links", "enrichment.terms")
    ]


def test_a_table_leads_to_its_network_its_aliases_and_a_named_group(window, server, tmp_path):
    rows = [f"P{10000 + n}-2,{n - 2},{0.001 if n in (0, 1, 2, 3, 9) else 0.8}" for n in range(12)]
    (table := tmp_path / "pull-down.csv").write_text("\n".join(["Protein IDs,logFC,FDR", *rows]))
    window.opener.open(table)
    idle()
    (dialog,) = [each for each in window.findChildren(StringDialog) if each.isVisible()]
    dialog.choose(4932)
    click(dialog.start)
    idle()
    session = window.session
    assert (session.network.min_score, session.network.node_count) == (700, 5)
    assert session.result.labels == ("GENE0", "GENE1", "GENE2", "GENE3")
    assert window.result_panel.what.text() == "Proteasome"
