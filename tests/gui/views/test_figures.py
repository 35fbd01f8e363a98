import io
import re
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import iterqc
from iterqc._charts import picture_drawing
from iterqc._charts.axis import Axis
from iterqc._charts.chart import Chart, Line
from iterqc._charts.chart_drawing import chart_figure
from iterqc._charts.colours import LIGHT
from iterqc._charts.figure import PageSetup, compose
from iterqc._charts.shapes import Key, Words, text_width
from iterqc._model.progress import Progress
from iterqc._project.files import write_project
from iterqc.gui.self_test.waiting import wait_until
from iterqc.gui.views.tabs import NAMES
from iterqc.gui.widgets.figure import render, render_image
from iterqc.gui.widgets.theme import theme
from support.gui import click, drawn, find, idle, make_network, pixels, rgb, run_page

COLUMN = PageSetup(width=89, font=7)
SMOOTH = Qt.TransformationMode.SmoothTransformation


def texts(svg):
    return [each.text for each in ElementTree.fromstring(svg).iterfind(".//{*}text")]


def assert_alike(image, other):
    size, stretch = image.size() * (100 / image.width()), Qt.AspectRatioMode.IgnoreAspectRatio
    first, second = (pixels(each.scaled(size, stretch, SMOOTH)) for each in (image, other))
    assert np.abs(first - second).sum() < 0.3 * (255 - first).sum()


def assert_svg_looks_like_png(figure):
    png = render_image(figure, 2)
    other = QImage(png.size(), png.format())
    with QPainter(other) as painter:
        # Qt takes a list of fonts for the name of one.
        QSvgRenderer(re.sub(rb'(?<=font-family="Arial)[^"]*', b"", render(figure, "svg"))).render(
            painter
        )
    assert_alike(png, other)


def dialog_of(window):
    click(window.views.export_button)
    return QApplication.activeModalWidget()


def test_each_view_exports_with_names_title_and_legend(window):
    window.session.open(make_network("=1+1 <b>x</b>, <b>x</b> a&b, a&b =1+1, a&b out", "<i>n</i>"))
    find(window)
    for name in NAMES[:3]:
        figure, keys = window.saver.figure(name), drawn(window, name).legend
        words = texts(render(figure, "svg"))
        assert keys and {"=1+1", "<b>x</b>", "a&b", *(key.text for key in keys)} <= set(words)
        assert "<i>n</i>: largest group, 3 nodes at γ = 0.75" in words
        assert render(figure, "pdf").count(b"/Type /Page\n") == 1
        assert_svg_looks_like_png(figure)


@pytest.mark.parametrize("setup", [COLUMN, PageSetup(width=183, font=10, dpi=150)])
def test_files_have_the_width_and_the_type_size_that_were_asked(solved, setup):
    run_page(solved, "Modules")
    for name in (*NAMES, "Bounds"):
        figure = solved.saver.figure(name)
        root = ElementTree.fromstring(render(figure, "svg", setup))
        assert root.get("width") == f"{setup.width}mm"
        point = setup.width / float(root.get("viewBox").split()[2]) * 72 / 25.4
        sizes = [float(each.get("font-size")) * point for each in root.iterfind(".//{*}text")]
        assert np.median(sizes) == pytest.approx(setup.font, abs=0.01), name
        page = re.search(rb"/MediaBox \[0 0 (\S+)", render(figure, "pdf", setup))
        assert float(page[1]) * 25.4 / 72 == pytest.approx(setup.width, abs=0.001)
        image = Image.open(io.BytesIO(render(figure, "png", setup)))
        assert image.width / image.info["dpi"][0] * 25.4 == pytest.approx(setup.width, abs=0.1)


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext, of Poppler")
def test_a_pdf_holds_each_name_once_as_text_and_looks_like_the_png(solved, monkeypatch):
    monkeypatch.setattr(picture_drawing, "MOST_LINES", 15)
    figure = solved.saver.figure("Network")
    pdf = render(figure, "pdf", PageSetup(title=False, legend=False))
    read = subprocess.run(["pdftotext", "-", "-"], input=pdf, capture_output=True, check=True)
    assert not read.stderr
    assert sorted(read.stdout.decode().split()) == sorted(solved.session.network.labels)
    shown = subprocess.check_output(["pdftoppm", "-png", "-"], input=render(figure, "pdf"))
    assert_alike(render_image(figure, 2), QImage.fromData(shown))


def test_one_click_saves_what_the_preview_shows_in_light_colours(solved, tmp_path, pick):
    theme.set_mode("dark")
    solved.session.select([0])
    path = pick(tmp_path / "view.png")
    keys = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
    QTest.keyClick(solved, Qt.Key.Key_E, keys)
    dialog = QApplication.activeModalWidget()
    wait_until(lambda: dialog.settled)
    preview, said = dialog.preview.image, dialog.summary.text()
    assert not any("elected" in text for text in texts(render(dialog.figure, "svg")))
    click(dialog.save_button)
    idle()
    image = QImage(path)
    assert said.startswith("183 × ") and f"2,161 × {image.height():,} pixels" in said
    assert_alike(image, preview)
    seen = pixels(image)
    assert seen[0, 0].tolist() == [255] * 3 and (seen == rgb(LIGHT.best)).all(axis=2).any()
    assert QApplication.activeModalWidget() is None


def test_the_choices_reach_the_file_and_are_remembered(solved, tmp_path, pick):
    path, dialog = pick(tmp_path / "view.svg"), dialog_of(solved)
    QTest.keyClick(dialog.columns, Qt.Key.Key_Up)
    dialog.points.setValue(6.5)
    dialog.labels.setCurrentText("None")
    dialog.format.setCurrentText("SVG drawing")
    dialog.title.setPlainText("Mine & <yours>")
    dialog.legend.setChecked(False)
    dialog.transparent.setChecked(True)
    chosen = dialog.setup
    assert chosen == PageSetup(width=89, font=6.5, labels="none", legend=False, transparent=True)
    click(dialog.save_button)
    idle()
    assert texts(path.read_bytes()) == ["Mine & <yours>"] and b"#ffffff" not in path.read_bytes()
    again = dialog_of(solved)
    assert (again.setup, again.kind) == (chosen, "svg") and "largest group" in again.figure.title
    image = Image.open(io.BytesIO(render(again.figure, "png", chosen)))
    assert image.getpixel((0, 0))[3] == 0 and image.getextrema()[3][1] == 255
    again.width_mm.setValue(120)
    assert again.columns.currentText() == "Other"
    again.reject()
    last = dialog_of(solved)
    assert last.setup == chosen
    last.reject()


def test_leaving_the_file_dialog_keeps_the_choices_open(solved, pick):
    pick(None)
    click((dialog := dialog_of(solved)).save_button)
    assert dialog.isVisible()
    dialog.reject()


@pytest.mark.parametrize(
    ("name", "reason"), [("x.bmp", ".png, .svg"), ("none/x.svg", "x.svg"), ("x.png", "too large")]
)
def test_a_failed_export_says_why(solved, tmp_path, pick, name, reason):
    pick(tmp_path / name)
    dialog = dialog_of(solved)
    dialog.width_mm.setValue(600)
    dialog.dpi.setValue(1200)
    click(dialog.save_button)
    idle()
    assert reason in solved.message.text() and not list(tmp_path.iterdir())


def test_too_many_edges_become_an_image_under_the_shapes(solved, monkeypatch):
    figure = solved.saver.figure("Network")
    assert b"<image" not in render(figure, "svg")
    as_shapes = render_image(figure, 2)
    monkeypatch.setattr(picture_drawing, "MOST_LINES", 15)
    circles = render(figure, "svg").count(b"<circle")
    monkeypatch.setattr(picture_drawing, "_FEW_DOTS", 2)
    assert render(figure, "svg").count(b"<circle") == circles
    svg = render(figure, "svg")
    assert b"<image" in svg and b"<circle" in svg and "A" in texts(svg)
    assert_svg_looks_like_png(figure)
    assert_alike(as_shapes, render_image(figure, 2))


def test_a_zoomed_view_exports_the_part_that_it_shows(solved):
    view = solved.views.network
    view.reveal([solved.session.network.labels.index("A")])
    view.zoom(2)
    camera, names = view.camera(), solved.session.network.labels
    x, y = camera.project(view.placed.positions).T
    seen = {
        names[at]
        for at in np.flatnonzero((x > 0) & (x < camera.width) & (y > 0) & (y < camera.height))
    }
    drawing = drawn(solved, "Network")
    assert {"A"} <= {shape.text for shape in drawing.shapes if isinstance(shape, Words)} <= seen
    assert len(seen) < len(names)
    assert drawing.width / drawing.height == pytest.approx(camera.width / camera.height)


def test_long_titles_and_names_wrap_and_stay_on_a_narrow_page(qtbot):
    names = ["proteasome-mediated ubiquitin-dependent protein catabolic process", "short"]
    marks, keys = [Line([0, 1], [0, 1], "#ff0000", 3)], [Key("Curve", "#000000", "line")]
    chart = Chart("Title", Axis("across", 0, 2), Axis("", -0.5, 1.5, names=names), marks, keys)
    title = "A title of many words at γ = 0.75, " * 6 + "x" * 90
    figure = chart_figure(chart, title)
    plate = compose(figure, COLUMN)
    words = [shape for shape in plate.shapes if isinstance(shape, Words)]
    assert "".join(w.text for w in words if w.bold).replace(" ", "") == title.replace(" ", "")
    assert names[0] in " ".join(w.text for w in words)
    for each in words:
        left = each.at[0] - each.anchor * (width := text_width(each.text, each.size))
        assert 0 <= left <= plate.width - width and 0 < each.at[1] < plate.height
    assert_svg_looks_like_png(figure)


def test_a_report_has_the_same_pictures_with_and_without_the_window(solved, tmp_path):
    run_page(solved, "Modules")
    solved.session.select([0])
    solved.saver.export_all(tmp_path / "window.html")
    idle()
    write_project(tmp_path / "p.iqc", solved.saver.snapshot(), Progress())
    iterqc.export(tmp_path / "project.html", iterqc.open_project(tmp_path / "p.iqc"))
    network = solved.session.network.subnetwork(range(solved.session.network.node_count))
    iterqc.export(tmp_path / "fresh.html", network, iterqc.solve(network), iterqc.modules(network))
    window, project, fresh = (
        re.findall("<svg.*?</svg>", (tmp_path / f"{name}.html").read_text("utf-8"))[:4]
        for name in ("window", "project", "fresh")
    )
    assert len(window) == 4 and window == project == fresh
