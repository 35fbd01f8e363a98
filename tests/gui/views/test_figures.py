from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtTest import QTest

from iterqc._charts.axis import Axis
from iterqc._charts.chart import Chart, Line
from iterqc._charts.shapes import Key
from iterqc.gui.views import file_painter
from iterqc.gui.views.tabs import NAMES
from iterqc.gui.widgets.figure import chart_figure, render, render_image
from iterqc.gui.widgets.theme import LIGHT, theme
from support.gui import find, idle, make_network, pixels, rgb, run_page


def texts(svg):
    return [each.text for each in ElementTree.fromstring(svg).iter() if each.tag.endswith("}text")]


def assert_svg_looks_like_png(figure):
    png = render_image(figure)
    drawn = QImage(png.size(), png.format())
    with QPainter(drawn) as painter:
        QSvgRenderer(render(figure, "svg")).render(painter)
    smooth = Qt.TransformationMode.SmoothTransformation
    png, drawn = (image.scaledToWidth(60, smooth) for image in (png, drawn))
    ink = (255 - pixels(png)).sum()
    assert np.abs(pixels(drawn) - pixels(png)).sum() < 0.4 * ink


def test_each_view_exports_with_names_title_and_legend(window):
    window.session.open(make_network("=1+1 <b>x</b>, <b>x</b> a&b, a&b =1+1, a&b out", "<i>n</i>"))
    find(window)
    for name in NAMES[:3]:
        figure = window.saver.figure(name)
        words = texts(render(figure, "svg"))
        assert {"=1+1", "<b>x</b>", "a&b", *(key.text for key in figure.legend)} <= set(words)
        assert figure.legend and "".join(words).startswith(
            "<i>n</i>: largest group, 3 nodes at γ = 0.75"
        )
        assert render(figure, "pdf").count(b"/Type /Page\n") == 1
        assert_svg_looks_like_png(figure)


def test_a_figure_is_light_and_print_sized_whatever_the_screen(solved, tmp_path, monkeypatch):
    theme.set_mode("dark")
    monkeypatch.setattr(solved.opener, "ask_save", lambda *_: tmp_path / "view.png")
    keys = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
    QTest.keyClick(solved, Qt.Key.Key_E, keys)
    idle()
    image = QImage(tmp_path / "view.png")
    assert image.width() > 3000 and round(image.dotsPerMeterX() * 0.0254) == 300
    seen = pixels(image.scaledToWidth(600))
    assert seen[0, 0].tolist() == [255] * 3 and (seen == rgb(LIGHT.best)).all(axis=2).any()
    assert theme.colours is not LIGHT


@pytest.mark.parametrize(("name", "reason"), [("x.bmp", ".png, .svg"), ("none/x.svg", "x.svg")])
def test_a_failed_export_says_why(solved, tmp_path, monkeypatch, name, reason):
    monkeypatch.setattr(solved.opener, "ask_save", lambda *_: tmp_path / name)
    solved.saver.export_figure("Group")
    idle()
    assert reason in solved.message.text() and not list(tmp_path.iterdir())


def test_too_many_edges_become_an_image_under_the_shapes(solved, monkeypatch):
    figure = solved.saver.figure("Network")
    assert b"<image" not in render(figure, "svg")
    monkeypatch.setattr(file_painter, "MOST_SHAPES", 15)
    svg = render(figure, "svg")
    assert b"<image" in svg and b"<circle" in svg and "A" in texts(svg)
    assert_svg_looks_like_png(figure)


def test_a_plot_keeps_its_line_widths_at_any_scale(qtbot):
    marks, keys = [Line([0, 1, 2], [0, 500, 100], "#ff0000", 3)], [Key("Curve", "#000000", "line")]
    chart = Chart("Title", Axis("across", 0, 2), Axis("up", 0, 500), marks, keys)
    figure = chart_figure(chart, "Title")

    def red(scale):
        return (pixels(render_image(figure, scale)) @ (1, -1, 0)).clip(0).sum() / 255 / scale**2

    assert red(4) == pytest.approx(red(2), rel=0.15) and red(2) > 1000
    assert {"Title", "across", "up", "Curve"} <= {t.strip() for t in texts(render(figure, "svg"))}
    assert_svg_looks_like_png(figure)


def test_the_networks_key_tells_the_group_from_the_selection_and_names_its_lines(solved):
    run_page(solved, "Modules")
    solved.session.select([0])
    keys = {key.text: (key.colour, key.symbol) for key in solved.saver.figure("Network").legend}
    assert keys["The group: 6 nodes"] == (LIGHT.text, "outlined")
    assert keys["Selected"] == (LIGHT.accent, "ring")
    assert keys["Interactions of the selected"] == (LIGHT.accent, "line")
