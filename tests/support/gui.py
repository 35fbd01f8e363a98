"""Drives the window as a user does."""

from dataclasses import replace
from itertools import combinations

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QAction, QColor, QImage
from PySide6.QtTest import QTest

from iterqc import Network, Study
from iterqc._charts.drawing import Paper
from iterqc._study.adoption import adopt
from iterqc.gui.self_test.waiting import wait_idle as idle
from iterqc.gui.self_test.waiting import wait_until


def click(widget, position=None, modifier=Qt.KeyboardModifier.NoModifier):
    assert widget.isVisible() and widget.isEnabled()
    QTest.mouseClick(
        widget, Qt.MouseButton.LeftButton, modifier, position or widget.rect().center()
    )


def action(window, text):
    """The menu entry with this text, whatever its & and …"""
    (found,) = [
        each
        for each in window.findChildren(QAction)
        if each.text().replace("&", "").rstrip("…") == text
    ]
    return found


def make_network(pairs, name="Test"):
    """From text such as "A B, B C", or with scores, "A B 0.9, B C 0.4"."""
    rows = [pair.split() for pair in pairs.split(",")]
    scores = [float(row[2]) for row in rows] if len(rows[0]) > 2 else None
    return Network.from_edges([row[:2] for row in rows], scores=scores, name=name)


def two_complexes():
    """A to F, lacking only A-B and scored 0.9; W to Z, complete and scored 0.5; a path between."""
    first = [f"{u} {v} 0.9" for u, v in combinations("ABCDEF", 2) if u + v != "AB"]
    second = [f"{u} {v} 0.5" for u, v in combinations("WXYZ", 2)]
    return make_network(", ".join([*first, *second, "F M 0.2", "M W 0.2"]), "Two complexes")


def find(window):
    """Press Find, wait for the answer, and skip the playback."""
    click(window.settings.find_button)
    idle()
    window.session.playhead.follow()


def show_run(window, saved):
    """As if this saved run had been opened."""
    network, result, trace = saved
    window.session.load(adopt(Study(network), [replace(result, trace=trace)]), None)


def visit(window, title):
    """Click the tab of a page, and return the page."""
    tabs = window.pages.tabs
    click(tabs, tabs.tabRect(window.pages.tab_of(title)).center())
    if window.pages.current != title:
        QTest.qWait(1)
        click(window.pages.chip_of(title))
    idle()
    return window.pages.page(title)


def run_page(window, title):
    page = visit(window, title)
    click(page.bar.start)
    idle()
    return page


def click_row(view, row):
    click(view.viewport(), view.visualRect(view.model().index(row, 0)).center())
    idle()


def show_module(window, at):
    click_row(run_page(window, "Modules").cards, at)


def plot_point(plot, x, y):
    """From the chart's units to the pixels of its viewport."""
    in_scene = plot.getPlotItem().getViewBox().mapToScene(QPointF(*plot.frame.points(x, y)[0]))
    return plot.mapFromScene(in_scene)


def click_at(plot, x, y):
    click(plot.viewport(), plot_point(plot, x, y))


def settle(window):
    """Wait until the view on display has its final picture."""
    view = window.views.current
    idle()
    wait_until(lambda: not view.grab().isNull() and view.settled)


def type_into(field, text):
    """Replace what the field holds, and press Return."""
    field.setFocus()
    field.selectAll()
    QTest.keyClick(field, Qt.Key.Key_Delete)
    QTest.keyClicks(field, text)
    QTest.keyClick(field, Qt.Key.Key_Return)
    idle()


def names(window, nodes):
    return sorted(window.session.network.labels[node] for node in nodes)


def pixels(image):
    """A picture as rows of (red, green, blue)."""
    image = image.convertToFormat(QImage.Format.Format_RGBX8888)
    data = np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), image.width(), 4)
    return data[..., :3].astype(int)


def rgb(colour):
    return list(QColor(colour).getRgb()[:3])


def drawn(window, name):
    """The Drawing of a figure."""
    return window.saver.figure(name).draw(Paper(width=680))
