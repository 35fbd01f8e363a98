"""The self-test's checks of the main job: Find, the answer, the views, the analyses and figures."""

from pathlib import Path

import numpy as np
from PySide6.QtGui import QColor, QImage

from iterqc._analysis.catalogue import ANALYSES
from iterqc._analysis.changes import ChangesQuestion
from iterqc._analysis.modules import ModulesQuestion
from iterqc._analysis.question import Analysis
from iterqc._charts.colours import mix
from iterqc._charts.sketch import TAG_TINT
from iterqc._model.subproblems import Ending
from iterqc._study.consistency import check_together
from iterqc.gui.debugger import inside_page
from iterqc.gui.files.examples import REAL, open_example
from iterqc.gui.files.saving import write_figure
from iterqc.gui.self_test.waiting import wait_idle
from iterqc.gui.views.tabs import NAMES
from iterqc.gui.widgets.figure import FORMATS
from iterqc.gui.widgets.theme import theme
from iterqc.gui.window import MainWindow

OPTIMUM = 13
"""Of the real example at γ = 0.75. A test has an integer program confirm it."""

_SIGNATURES = {"png": b"\x89PNG", "svg": b"<?xml", "pdf": b"%PDF"}


def require(condition: object, what: str) -> None:
    """Unlike `assert`, this survives an optimised build."""
    if not condition:
        raise AssertionError(f"Wrong: {what}")


def solve_example(window: MainWindow) -> None:
    open_example(window.opener, window.session, REAL)
    wait_idle()
    window.settings.find_button.click()
    wait_idle()
    window.session.playhead.follow()


def answer(window: MainWindow, folder: Path) -> None:
    network, result = window.session.network, window.session.result
    if result is None:
        raise AssertionError(f"no answer: {window.message.text()}")
    require(result.proven and result.size == OPTIMUM, f"wrong answer: {result}")
    inner = network.edges[np.isin(network.edges, result.indices).all(axis=1)]
    partners = np.bincount(inner.ravel(), minlength=network.node_count)[list(result.indices)]
    require(int(partners.min()) >= REAL.gamma * (result.size - 1), "not a quasi-clique")
    panel = window.result_panel
    status = panel.status.text()
    require(status.startswith("Proven largest"), f"the headline says {status}")
    require(len(panel.table.rows) == result.size, "the table does not list the members")


def views(window: MainWindow, folder: Path) -> None:
    colours = theme.colours
    tag = mix(colours.background, colours.best, TAG_TINT)
    for name, colour in zip(NAMES, (colours.best, tag, colours.missing, None), strict=True):
        window.views.open(name)
        wait_idle()
        if colour is None:
            require(window.views.map.diagram, f"the map says: {window.views.map.placeholder()}")
            continue
        view = window.views.current
        # The legend at the foot shows these colours in any case.
        image = view.grab(view.rect().adjusted(0, 0, 0, -60)).toImage()
        image.convertTo(QImage.Format.Format_RGB32)
        pixels = np.frombuffer(image.constBits(), np.uint32)
        require(QColor(colour).rgb() in pixels, f"the {name} view does not show the group")
    window.views.open(NAMES[0])


def run_page(window: MainWindow, analysis: Analysis) -> None:
    window.analyses.open(analysis)
    page = window.analyses.page(analysis)
    wait_idle()
    page.start()
    wait_idle()
    page.grab()
    found = page.answer
    require(found and found.complete, f"“{analysis.title}” says: {page.bar.status.text()}")


def subproblem(window: MainWindow, folder: Path) -> None:
    """Step into the busiest one. It must branch as often as it did in the search."""
    before, page = window.pages.current, window.debugger.inside
    window.pages.open(inside_page.TITLE)
    page.slowest.click()
    if (found := page.map.found) is None:
        raise AssertionError(f"no map: {page.map.hint}")
    page.step_into(place := int(found.work.argmax()))
    wait_idle()
    placed = page.tree.placed
    splits = placed and np.count_nonzero(placed.tree.endings == Ending.SPLIT)
    require(splits == found.branches[place], f"the tree is not the search's. {page.tree.hint}")
    window.grab()
    window.pages.open(before or window.pages.titles[0])


def every_analysis(window: MainWindow, folder: Path) -> None:
    """Run every page. No answer may contradict another, and the largest groups must agree."""
    before = window.pages.current
    for analysis in ANALYSES:
        if analysis.title in window.pages.titles and analysis is not ChangesQuestion:
            run_page(window, analysis)
    check_together(window.session.study.answers)
    listed = window.session.answer(ModulesQuestion)
    require(listed and listed.value[0].size == OPTIMUM, "the first module is not the largest group")
    window.pages.open(before or window.pages.titles[0])


def figures(window: MainWindow, folder: Path) -> None:
    window.views.open("Modules")  # It lists them.
    wait_idle()
    window.views.open(NAMES[0])
    for name in (*NAMES, "Bounds", "Staircase"):
        figure = window.saver.figure(name)
        if figure is None:
            raise AssertionError(f"no {name} figure")
        for kind in FORMATS:
            write_figure(figure, path := folder / f"{name}.{kind}")
            content = path.read_bytes()
            require(
                content.startswith(_SIGNATURES[kind]) and len(content) > 2000, f"bad {path.name}"
            )
