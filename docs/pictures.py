"""Regenerates every picture in docs/images from the shipped examples, in the real window.

    python docs/pictures.py [NAME ...]

A function below makes the picture of its name; to add a picture, add one.
"""

import os
import sys
import tempfile
from collections.abc import Callable
from io import BytesIO
from pathlib import Path

from PIL import Image
from PySide6.QtCore import QBuffer, QRect
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from iterqc._analysis.changes import ChangesQuestion
from iterqc._analysis.find import FindQuestion
from iterqc._analysis.maximal import MaximalQuestion
from iterqc._analysis.modules import ModulesQuestion
from iterqc._analysis.terms import TermsQuestion
from iterqc._charts.figure import PageSetup
from iterqc.gui.debugger import compare_page, inside_page, what_if_page
from iterqc.gui.dialogs.importing.dialog import PreviewDialog
from iterqc.gui.files.examples import INVENTED, REAL, SMALL, WORMS, Example, open_example
from iterqc.gui.pages.families import FamiliesPage
from iterqc.gui.self_test.waiting import wait_idle, wait_until
from iterqc.gui.system.folders import OVERRIDE
from iterqc.gui.widgets.figure import render_image
from iterqc.gui.widgets.theme import theme
from iterqc.gui.window import MainWindow

IMAGES = Path(__file__).with_name("images")

Maker = Callable[[MainWindow], QImage | None]
MAKERS: dict[str, Maker] = {}


def picture(maker: Maker) -> Maker:
    MAKERS[maker.__name__.replace("_", "-")] = maker
    return maker


def solve(main: MainWindow, example: Example, algorithm: str = "fast") -> None:
    open_example(main.opener, main.session, example)
    wait_idle()
    main.session.set_option(FindQuestion, "algorithm", algorithm)
    main.session.find()
    wait_idle()
    main.session.playhead.follow()
    main.result_panel.bounds.animation.stop()


def grab(widget: QWidget) -> QImage:
    # The first paint asks for the edges, which are drawn in the background.
    for _ in range(3):
        widget.grab()
        wait_idle()
        QTest.qWait(250)  # Nodes glide to their places.
    return widget.grab().toImage()


def at_step(main: MainWindow, step: int) -> QImage:
    solve(main, SMALL, "paper")
    figure = main.views.network.figure(main.session.playhead.cursor._replace(step=step), (760, 420))
    assert figure is not None
    return render_image(figure, setup=PageSetup.for_picture(760))


@picture
def window(main: MainWindow) -> QImage:
    solve(main, REAL)
    main.pages.open(ModulesQuestion.title)
    return grab(main)


@picture
def families(main: MainWindow) -> QImage:
    solve(main, REAL)
    main.pages.open(MaximalQuestion.title)
    page = main.analyses.page(MaximalQuestion)
    assert isinstance(page, FamiliesPage)
    page.start()
    wait_idle()
    page.cards.chosen.emit(0)
    return grab(main)


@picture
def several(main: MainWindow) -> QImage:
    solve(main, WORMS)
    main.pages.open(ChangesQuestion.title)
    page = main.analyses.page(ChangesQuestion)
    page.start()
    wait_idle()
    page.view.row_chosen.emit(1)
    return grab(main)


@picture
def run(main: MainWindow) -> None:
    solve(main, SMALL, "paper")
    ended: list[int] = []
    main.debugger.film(IMAGES / "run.gif").finished.connect(ended.append)
    wait_until(lambda: ended)
    if main.message.text():
        raise RuntimeError(main.message.text())


@picture
def walk_peel(main: MainWindow) -> QImage:
    return at_step(main, 1)


@picture
def walk_plex(main: MainWindow) -> QImage:
    solve(main, SMALL, "paper")
    main.pages.open("How it was found")
    main.debugger.playback.jump_to(3)
    main.debugger.page.tabs.setCurrentIndex(1)
    return grab(main)


@picture
def walk_answer(main: MainWindow) -> QImage:
    return at_step(main, 5)


def step_into_b2(main: MainWindow) -> None:
    solve(main, SMALL, "paper")
    main.pages.open(inside_page.TITLE)
    main.debugger.playback.jump_to(4)
    page = main.debugger.inside
    assert page.map.found is not None
    page.step_into(page.map.found.roots.tolist().index(main.session.network.labels.index("B2")))
    wait_idle()


@picture
def walk_inside(main: MainWindow) -> QImage:
    step_into_b2(main)
    return grab(main)


@picture
def walk_branch(main: MainWindow) -> QImage:
    step_into_b2(main)
    main.debugger.inside.tree.walk("right")
    figure = main.saver.figure("Matrix")
    assert figure is not None
    return render_image(figure, setup=PageSetup.for_picture(440))


@picture
def walk_what_if(main: MainWindow) -> QImage:
    solve(main, REAL)
    main.session.set_gamma("0.5")
    main.pages.open(what_if_page.TITLE)
    main.debugger.what_if.choices["partition"].click()
    main.debugger.what_if.bar.start.click()
    wait_idle()
    return grab(main.pages)


@picture
def walk_staircase(main: MainWindow) -> QImage:
    solve(main, SMALL, "no-preprocessing")
    figure = main.saver.figure("Staircase")
    assert figure is not None
    return render_image(figure)


@picture
def walk_why_not(main: MainWindow) -> QImage:
    solve(main, SMALL, "paper")
    main.pages.open("How it was found")
    main.debugger.page.explain(main.session.network.labels.index("A8"))
    return grab(main.pages)


@picture
def walk_compare(main: MainWindow) -> QImage:
    solve(main, REAL)
    main.session.set_gamma("0.5")
    main.session.find()
    wait_idle()
    main.pages.open(compare_page.TITLE)
    main.debugger.comparison.x_axis.setCurrentText("By step")
    main.debugger.comparison.bar.start.click()
    wait_idle()
    return grab(main.pages)


def experiment(main: MainWindow, page: str = "") -> None:
    open_example(main.opener, main.session, INVENTED, main.tables.take)
    wait_idle()
    main.result_panel.bounds.animation.stop()
    if page:
        main.pages.open(page)
        wait_idle()


def show_map(main: MainWindow) -> None:
    experiment(main)
    main.pages.close_passing()
    main.views.open("Modules")
    grab(main)


@picture
def guide_start(main: MainWindow) -> QImage:
    return grab(main).copy(QRect(343, 110, 680, 520))


@picture
def guide_hits(main: MainWindow) -> QImage:
    experiment(main)
    return grab(main)


@picture
def hits_rule(main: MainWindow) -> QImage:
    experiment(main)
    return grab(main.pages)


@picture
def guide_map(main: MainWindow) -> QImage:
    show_map(main)
    return grab(main)


@picture
def guide_export(main: MainWindow) -> QImage:
    show_map(main)
    dialog = main.saver.export_figure("Modules")
    assert dialog is not None
    dialog.resize(1100, 620)
    QTest.qWait(800)
    return grab(dialog)


@picture
def guide_matrix(main: MainWindow) -> QImage:
    experiment(main)
    figure = main.saver.figure("Matrix")
    assert figure is not None
    return render_image(figure)


@picture
def guide_modules(main: MainWindow) -> QImage:
    main.resize(1120, 720)
    experiment(main, ModulesQuestion.title)
    main.session.set_hits(main.session.settings.hits, among=False)
    return grab(main.pages)


@picture
def guide_terms(main: MainWindow) -> QImage:
    main.resize(1120, 720)
    experiment(main, TermsQuestion.title)
    return grab(main.pages)


@picture
def guide_sweep(main: MainWindow) -> QImage:
    main.resize(1120, 720)
    experiment(main, "Which γ?")
    return grab(main.pages)


@picture
def import_preview(main: MainWindow) -> QImage:
    rows = ["Table S2. Co-IP screen", "", "Bait;Prey;Enrichment;Remark", "RPN1;RPN2;0,95"]
    rows += ["RPN2;RPN1;0,80", "RPN1;2-Sep;0,30;weak", "RPT1;RPN2;0,72", "RPT1;;0,5", "RPT1;RPT1;1"]
    QApplication.clipboard().setText("\n".join(rows))
    main.importer.paste()
    wait_idle()
    dialog = main.findChildren(PreviewDialog)[0]
    dialog.resize(860, 500)
    return grab(dialog)


def save_small(image: QImage, path: Path) -> None:
    """With 256 colours a screenshot looks the same, at a third of the size."""
    buffer = QBuffer()
    image.save(buffer, "PNG")
    full = Image.open(BytesIO(buffer.data().data())).convert("RGB")
    full.quantize(256, Image.Quantize.MEDIANCUT, kmeans=2, dither=Image.Dither.NONE).save(
        path, optimize=True
    )


def make(name: str) -> None:
    main = MainWindow()
    main.opener.guards.clear()
    theme.set_mode("light")
    main.resize(1366, 768)
    main.show()
    if (image := MAKERS[name](main)) is not None:
        save_small(image, IMAGES / f"{name}.png")
    main.close()
    main.deleteLater()
    print(name)


if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(MAKERS):
        sys.exit(f"No picture is called {', '.join(unknown)}. Choose from: {', '.join(MAKERS)}.")
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    IMAGES.mkdir(exist_ok=True)
    application = QApplication([])
    for wanted in sys.argv[1:] or MAKERS:
        # Each picture starts as a new user does, whatever the one before has remembered.
        with tempfile.TemporaryDirectory() as settings:
            os.environ[OVERRIDE] = settings
            make(wanted)
