import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor, QGuiApplication, QTextDocument
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog, QMessageBox

from iterqc import Table
from iterqc.gui.widgets.table import TableView
from iterqc.gui.widgets.text import tooltip
from iterqc.gui.widgets.theme import DARK, LIGHT
from support.gui import click


def test_a_sorted_table_keeps_its_row_numbers_and_its_selection(qtbot):
    table, heard = TableView(["name", "size"]), []
    qtbot.addWidget(table)
    table.show()
    table.set_rows([("a", 10), ("b", None), ("c", 9), ("d", 1000)])
    table.chosen.connect(heard.append)
    table.choose([0, 3])
    header = table.horizontalHeader()
    click(header.viewport(), QPoint(header.sectionViewportPosition(1) + 20, 8))
    assert list(table.order) == [2, 0, 3, 1] and table.chosen_rows() == [0, 3] and not heard
    QTest.keyClick(table, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QGuiApplication.clipboard().text().splitlines() == ["name\tsize", "a\t10", "d\t1000"]
    click(table.viewport(), QPoint(10, 5))
    assert heard[-1] == [2]


def test_a_tooltip_shows_markup_as_it_is_spelt(qapp):
    document = QTextDocument()
    document.setHtml(tooltip("<b>x</b> &amp;"))
    assert document.toPlainText() == "<b>x</b> &amp;"


@pytest.mark.parametrize(
    ("typed", "saved"),
    [("a 0.75", "a 0.75.png"), ("a", "a.png"), ("a.SVG", "a.SVG"), ("old", None)],
)
def test_a_name_gets_its_suffix_but_replaces_nothing_unasked(
    window, tmp_path, monkeypatch, typed, saved
):
    (tmp_path / "old.png").touch()
    monkeypatch.setattr(QFileDialog, "exec", lambda dialog: 1)
    monkeypatch.setattr(QFileDialog, "selectedFiles", lambda dialog: [str(tmp_path / typed)])
    monkeypatch.setattr(QMessageBox, "exec", lambda box: QMessageBox.StandardButton.No)
    path = window.opener.ask_save("Save", "x.png", ["PNG (*.png)", "SVG (*.svg)"])
    assert path == (saved and tmp_path / saved)


def luminance(colour):
    parts = QColor(colour).getRgbF()[:3]
    linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in parts]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


@pytest.mark.parametrize("colours", [LIGHT, DARK])
def test_all_text_has_the_contrast_that_wcag_asks_for(colours):
    inks = colours.text, colours.muted, colours.accent, colours.good, colours.warning, colours.error
    pairs = [(ink, ground) for ink in inks for ground in (colours.background, colours.panel)]
    for pair in [*pairs, (colours.on_accent, colours.accent), (colours.text, colours.tint)]:
        darker, lighter = sorted(map(luminance, pair))
        assert (lighter + 0.05) / (darker + 0.05) >= 4.5, pair


def test_text_gives_way_to_numbers_and_a_repeated_column_is_hidden(qtbot):
    table, name = TableView(()), "a long name of a term " * 3
    qtbot.addWidget(table)
    rows = [(name, name, name[::-1], 3, 3, 0.001, name + "s")]
    table.set_table(
        Table("Terms", ["Term", "Id", "Category", "Hits", "Of", "FDR", "Members"], rows)
    )
    table.resize(480, 200)
    table.show()
    assert [table.isColumnHidden(column) for column in range(7)] == [False, True] + [False] * 5
    assert table.columnViewportPosition(5) + table.columnWidth(5) <= table.viewport().width()


def test_no_width_cuts_a_number_and_short_texts_give_way_last(qtbot):
    table, name = TableView(()), "a long name of a term " * 3
    qtbot.addWidget(table)
    table.set_table(Table("Terms", ["Term", "Id", "Hits", "Of"], [(name, "GO:0022626", 95, 1234)]))
    table.show()
    for width in range(200, 420, 20):
        table.resize(width, 200)
        for column in (2, 3):
            room = table.viewport().width() - table.columnViewportPosition(column)
            assert not 0 < room < table.columnWidth(column), width
    assert table.columnWidth(1) >= table.fontMetrics().horizontalAdvance("GO:0022626") + 20
