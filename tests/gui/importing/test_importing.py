"""Opening files and pasted text in the window, through the preview where anything is guessed."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from iterqc.gui.dialogs.importing.dialog import PreviewDialog
from iterqc.gui.self_test.readers import every_reader
from support.gui import action, click, idle
from support.reading import read, shown, zipped
from support.writers import xlsx

GUESSED = "A,B,0.9,5\nB,A,0.2,6\nB,<b>x</b>,0.4,7\nC,,1,8\n"


@pytest.fixture
def open_file(window, tmp_path):
    def open_file(content):
        path = tmp_path / "network.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        window.opener.guards.clear()
        window.opener.open(path)
        idle()
        return preview(window)

    return open_file


def preview(window):
    return next((each for each in window.findChildren(PreviewDialog) if each.isVisible()), None)


def choose(dialog, option, text):
    box = dialog.choices.boxes[option]
    assert box.isVisible()
    box.showPopup()
    box.view().setCurrentIndex(
        box.model().index(box.findText(text, Qt.MatchFlag.MatchStartsWith), 0)
    )
    QTest.keyClick(box.view(), Qt.Key.Key_Return)
    idle()


def test_a_known_format_opens_at_once_and_its_summary_leads_to_the_preview(window, open_file):
    opened = []
    window.opener.opened.connect(opened.append)
    assert open_file("A pp B C\nA pd 2-Sep\n") is None
    assert shown(window.session.network) == "2-Sep~A A~B A~C"
    assert opened == [window.session.path]
    assert "“2-Sep”" in window.result_panel.doubts.text()
    assert window.settings.summary.full_text.startswith("SIF")
    click(window.settings.summary)
    choose(preview(window), "kind", "pp")
    click(preview(window).open_button)
    assert shown(window.session.network) == "A~B A~C"


def test_a_mixture_of_kinds_is_pointed_out(window, open_file):
    assert open_file("from,to,type\nA,B,physical\nB,C,genetic\n") is None
    assert "physical and genetic interactions" in window.message.text()


def test_looking_without_changing_keeps_the_open_network(window, open_file):
    open_file("from,to\nA,B\n")
    before = window.session.network
    window.session.source_changed.connect(lambda: pytest.fail("it was opened again"))
    click(window.settings.summary)
    click(preview(window).open_button)
    assert window.session.network is before


def test_a_guess_is_shown_first_and_can_be_changed(window, open_file):
    dialog = open_file(GUESSED)
    assert not window.session.is_open
    assert dialog.account.account.text() == "4 rows: 2 interactions, 1 repeat, 1 without a partner"
    table = dialog.first_rows
    assert [table.horizontalHeaderItem(c).text() for c in range(4)] == [
        *("Partner 1", "Partner 2", "Score", "4")
    ]
    assert table.item(2, 1).text() == "<b>x</b>"
    assert "&lt;b&gt;" in table.item(2, 1).toolTip()
    click(dialog.account.show_button)
    assert dialog.account.left_out.isVisible()
    assert dialog.account.left_out.rows == [("line 4", "without a partner", "C,,1,8")]
    choose(dialog, "score", "column 4")
    QTest.keyClick(dialog.choices.header, Qt.Key.Key_Space)
    idle()
    assert dialog.choices.boxes["first"].currentText() == "A"
    choose(dialog, "score", "5")
    click(dialog.open_button)
    assert shown(window.session.network) == "<b>x</b>~B=7 A~B=6"


def test_a_wrong_choice_can_be_undone(window, open_file):
    dialog = open_file(GUESSED)
    choose(dialog, "separator", "tab")
    assert "not a network" in dialog.account.message.text()
    assert not dialog.open_button.isEnabled()
    click(dialog.reset_button)
    idle()
    assert dialog.choices.boxes["separator"].currentText() == "comma"
    assert dialog.open_button.isEnabled()


def test_cancel_and_bad_files_leave_the_open_work(solved, open_file):
    network, result = solved.session.network, solved.session.result
    QTest.keyClick(open_file(GUESSED), Qt.Key.Key_Escape)
    assert open_file("") is None and "empty" in solved.message.text()
    assert open_file("TP53\nMDM2\n") is None and "No gene" in solved.tables.text()
    assert (solved.session.network, solved.session.result) == (network, result)


@pytest.mark.parametrize(
    ("content", "option", "text", "graph"),
    [
        (zipped({"one": "A B", "two": "C D"}), "member", "two", "C~D"),
        (xlsx({"one": ["AB", "BC"], "two": ["CD", "DE"]}), "sheet", "two", "C~D D~E"),
        ("A\tB\t1,200\n", "decimal", "comma", "A~B=1.2"),
        ("from,to\nβ,B\n".encode("cp1253"), "encoding", "Greek", "B~β"),
        ("A B -1\nB C 1\n", "signs", "positive", "B~C=1"),
        ("A B C\nD E F G\nH I\n", "format", "Adjacency", "A~B A~C D~E D~F D~G H~I"),
    ],
    ids=lambda value: str(value)[:8],
)
def test_what_the_file_leaves_open_is_asked(window, open_file, content, option, text, graph):
    dialog = open_file(content)
    assert "(--" not in dialog.account.message.text()
    choose(dialog, option, text)
    click(dialog.open_button)
    assert shown(window.session.network) == graph


SAINT = "Bait,Prey,Gene,FDR\nA1,P00002,B2,0\nA1,P00003,C3,0\nB2,P00003,C3,0.5\nC3,P00001,A1,0\n"


def test_a_close_guess_shows_both_outcomes_one_click_apart(window, open_file):
    dialog = open_file(SAINT)

    def outcomes():
        return [(each.text(), each.isChecked()) for each in dialog.outcomes.buttons["columns"]]

    texts = (
        "“Bait” and “Gene”\n3 nodes · 3 interactions",
        "“Bait” and “Prey”\n6 nodes · 4 interactions",
    )
    assert outcomes() == [(texts[0], True), (texts[1], False)]
    assert "share no name" in dialog.account.message.text()
    dialog.outcomes.buttons["columns"][1].setFocus()
    dialog.outcomes.buttons["columns"][1].click()
    idle()
    assert dialog.focusWidget() is dialog.outcomes.buttons["columns"][1]
    assert outcomes() == [(texts[0], False), (texts[1], True)]
    assert dialog.choices.boxes["second"].currentText() == "Prey"
    dialog.outcomes.buttons["columns"][0].click()
    idle()
    assert not dialog.account.message.text()
    click(dialog.open_button)
    assert shown(window.session.network) == "A1~B2 A1~C3 B2~C3"


def test_both_meanings_of_a_number_are_offered_though_neither_was_taken(window, open_file):
    dialog = open_file("A\tB\t1.820\nB\tC\t840\n")
    point, comma = dialog.outcomes.buttons["decimal"]
    assert not point.isChecked() and not dialog.open_button.isEnabled()
    assert comma.text().startswith("1820\n3 nodes")
    comma.click()
    idle()
    click(dialog.open_button)
    assert shown(window.session.network) == "A~B=1820 B~C=840"


def test_rows_are_filtered_by_any_column(window, open_file):
    dialog = open_file(SAINT)
    tests = dialog.row_tests

    def add(column, operator, value):
        tests.column.setCurrentText(column)
        tests.operator.setCurrentText(operator)
        tests.value.setText(value)
        QTest.keyClick(tests.value, Qt.Key.Key_Return)
        idle()

    add("FDR", "<", "low")
    assert "needs a number" in tests.message.text() and dialog.isVisible()
    add("FDR", "<=", "0.01")
    add("Bait", "=", "nobody")
    assert "no row passes" in dialog.account.message.text()
    click(tests.remove_buttons[1])
    idle()
    assert "1 that fail FDR<=0.01" in dialog.account.account.text()
    click(dialog.open_button)
    assert shown(window.session.network) == "A1~B2 A1~C3"
    assert window.session.network.source.choices["rows"] == ["FDR<=0.01"]


def test_a_large_matrix_opens_with_its_strongest_pairs(window, open_file, monkeypatch):
    monkeypatch.setattr("iterqc.gui.dialogs.importing.request.MOST_CELLS", 4)
    dialog = open_file(",A,B,C,D\nA,1,.9,.2,.1\nB,.9,1,.8,.3\nC,.2,.8,1,.4\nD,.1,.3,.4,1\n")
    assert "too large to hold whole" in dialog.account.message.text()
    assert (dialog.choices.cutoff.text(), dialog.preview.network.edge_count) == ("0.41", 2)
    dialog.choices.cutoff.setFocus()
    dialog.choices.cutoff.selectAll()
    QTest.keyClicks(dialog.choices.cutoff, "0,3")
    QTest.keyClick(dialog.choices.cutoff, Qt.Key.Key_Return)
    idle()
    click(dialog.open_button)
    assert shown(window.session.network) == "A~B=0.9 B~C=0.8 B~D=0.3 C~D=0.4"
    assert window.session.network.min_score == 0.3


LINES = "from,to,line\n" + "".join(f"G{n},G{n + 1},{line}\n" for line in "xy" for n in range(6))


def test_a_file_is_split_into_the_networks_of_a_study_and_merged_again(window, open_file):
    def names():
        return [network.name for network in window.session.study.sources.values()]

    dialog = open_file(LINES)
    dialog.outcomes.buttons["split"][1].click()
    idle()
    click(dialog.open_button)
    idle()
    assert names() == ["x", "y"] and len(window.session.network.parts) == 2
    window.importer.review()
    choose(preview(window), "split", "nothing")
    click(preview(window).open_button)
    assert names() == ["network"]


def test_files_are_read_for_the_open_study(solved, tmp_path):
    before, landed = solved.session.study, []
    paths = [tmp_path / name for name in ("plain.csv", "lines.csv", "empty.csv")]
    for path, content in zip(paths, ("from,to\nA,B\n", LINES, ""), strict=True):
        path.write_text(content)
    solved.importer.read_then(paths[:2], landed.append)
    idle()
    dialog = preview(solved)
    assert "several values of “line”" in dialog.account.message.text()
    assert "--" not in dialog.account.message.text()
    assert dialog.outcomes.buttons["split"][1].text().endswith("2 networks of 6 interactions")
    choose(dialog, "split", "line")
    assert dialog.first_rows.horizontalHeaderItem(2).text() == "Network"
    click(dialog.open_button)
    idle()
    assert [[network.name for network in each] for each in landed] == [["plain", "x", "y"]]
    solved.importer.read_then(paths[1::-1], landed.append)
    idle()
    QTest.keyClick(preview(solved), Qt.Key.Key_Escape)
    solved.importer.read_then(paths[::2], landed.append)
    idle()
    assert "empty" in solved.message.text()
    assert len(landed) == 1 and solved.session.study is before


def test_paste(window):
    QGuiApplication.clipboard().setText(" ")
    action(window, "Paste a network or my hits").trigger()
    assert "clipboard holds no text" in window.message.text()
    QGuiApplication.clipboard().setText("Gene A\tGene B\r\nβ\tB\r\n")
    QTest.keyClick(window, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    idle()
    assert (window.session.network.name, shown(window.session.network)) == ("Pasted text", "B~β")


def test_a_network_without_its_file_still_shows_its_account(window):
    window.session.open(read("<b>x</b> <B>X</B>\n", "<i>name</i>.txt"))
    click(window.settings.summary)
    dialog = preview(window)
    assert not dialog.first_rows.isVisible()
    assert "“<b>x</b>”" in dialog.account.message.text()
    for label in dialog.findChildren(QLabel):
        assert "<" not in label.text() or label.textFormat() == Qt.TextFormat.PlainText


def test_the_self_tests_files_are_read(tmp_path):
    every_reader(None, tmp_path)


COUNTS = "gene,a,b,c,d,e\n" + "".join(
    f"G{gene},{','.join(str((gene * at * at + at) % 11 * 90) for at in range(5))}\n"
    for gene in range(10)
)


def enter(field, text):
    field.setFocus()
    field.selectAll()
    QTest.keyClicks(field, text)
    QTest.keyClick(field, Qt.Key.Key_Return)
    idle()


def test_an_expression_table_is_correlated_as_chosen(window, open_file):
    dialog = open_file(COUNTS)
    assert "look like counts" in dialog.account.message.text()
    assert dialog.first_rows.horizontalHeaderItem(1).text() == "2: sample"
    dialog.choices.log.click()
    idle()
    assert "look like counts" not in dialog.account.message.text()
    enter(dialog.choices.most_variable, "8")
    enter(dialog.choices.samples, "2-5")
    choose(dialog, "correlate", "Spearman")
    enter(dialog.choices.cutoff, "0.7")
    click(dialog.open_button)
    wanted = read(COUNTS, correlate="spearman", log=True, most_variable=8, samples="2-5")
    assert shown(window.session.network) == shown(wanted.with_min_score(0.7))
    window.session.set_cutoff(0.1)
    assert shown(window.session.network) == shown(wanted.with_min_score(0.1))


def test_an_expression_table_can_be_read_in_the_other_ways(window, open_file):
    open_file("from,to\nG1,G2\nG2,G3\n")
    study = window.session.study
    click(open_file(COUNTS).as_genes)
    idle()
    assert window.session.study is study and len(window.session.settings.hits.genes.table) == 10
    dialog = open_file(COUNTS)
    dialog.choices.log.click()
    choose(dialog, "correlate", "do not")
    choose(dialog, "format", "Matrix")
    assert dialog.preview.network.source.format == "Matrix"
    click(dialog.reset_button)
    idle()
    assert dialog.preview.network.source.format == "Expression table"


def test_results_with_samples_are_hits_unless_they_are_to_be_correlated(
    window, open_file, tmp_path, monkeypatch
):
    open_file("from,to\nG1,G2\nG2,G3\n")
    results = COUNTS.replace("\n", ",0.01\n").replace("e,0.01", "e,padj")
    assert open_file(results) is None and window.session.settings.hits is not None
    monkeypatch.setattr(window.opener, "ask_open", lambda _: tmp_path / "network.txt")
    action(window, "Correlate an expression table").trigger()
    idle()
    assert "“padj”" in preview(window).account.notes.text()
    click(preview(window).open_button)
    assert shown(window.session.source) == shown(read(COUNTS, correlate="pearson"))


def test_a_network_too_large_for_the_window_is_refused_and_the_open_one_stays(window, open_file):
    failures = []
    window.opener.task.failed.connect(failures.append)
    open_file("A pp B\n")
    assert open_file("p edge 20000001 1\ne 1 2\n") is None
    assert "has 20,000,001 nodes" in failures[0] and "iterqc solve" in failures[0]
    assert shown(window.session.network) == "A~B"
