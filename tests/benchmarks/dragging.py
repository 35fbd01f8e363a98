"""How soon the group follows a threshold, γ and the cut-off that are dragged in the real window.

    xvfb-run -a -s "-screen 0 1920x1080x24" python tests/benchmarks/dragging.py

Each time runs from the move of the mouse until the new group is listed and drawn in the network.
Fails if the slowest move of a threshold takes over 200 ms.
"""

import os
import statistics
import sys
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import iterqc
from iterqc.gui.main import start
from iterqc.gui.self_test.waiting import wait_idle, wait_until

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from support.data import DATA
from support.gui import plot_point

LEFT = Qt.MouseButton.LeftButton
BIOLOGY = DATA / "biology"


def follow(window, name, moves):
    """Each move must change the settings. Returns the longest time."""
    session, view, listed, drawn = window.session, window.views.network, [], []
    for move in moves:
        before, began = session.settings, time.perf_counter()
        move()
        wait_until(lambda before=before: session.settings != before and session.result, 5)
        listed.append(time.perf_counter() - began)
        wait_until(lambda: view.placed and view.placed.network is session.network)
        view.repaint()
        drawn.append(time.perf_counter() - began)
        wait_idle()
    print(f"{name}, {len(moves)} moves")
    for what, times in (("listed", listed), ("drawn", drawn)):
        print(
            f"  {what}: median {statistics.median(times) * 1e3:.0f} ms, most {max(times) * 1e3:.0f}"
        )
    return max(drawn)


def threshold(window):
    window.session.open(iterqc.read(BIOLOGY / "human-BioPlex3.tsv"))
    window.opener.open(BIOLOGY / "hits/human-TCGA-OV-edgeR.txt.gz")
    wait_idle()
    plot = window.hits_page.volcano.plot
    points = [plot_point(plot, 2, height) for height in (2, 3, 4, 6, 8, 12, 8, 6, 4, 3, 2, 1)]
    QTest.mousePress(plot.viewport(), LEFT, pos=plot_point(plot, 2, 1.3))
    wait_idle()
    moves = [lambda at=at: QTest.mouseMove(plot.viewport(), at) for at in points]
    most = follow(window, "The FDR of 15,210 genes on BioPlex", moves)
    QTest.mouseRelease(plot.viewport(), LEFT, pos=points[-1])
    return most


def gamma_and_cutoff(window):
    path = BIOLOGY / "4932.protein.physical.links.v12.0.txt.gz"
    window.session.open(iterqc.read(path, min_score=700))
    window.session.find()
    wait_idle()
    slider, histogram = window.settings.gamma.slider, window.settings.cutoff.histogram
    slider.setSliderDown(True)
    follow(window, "γ on yeast", [lambda n=n: slider.setValue(n) for n in range(78, 100, 3)])
    slider.setSliderDown(False)
    points = [QPoint(round(histogram.x_of(score)), 20) for score in range(700, 990, 30)]
    QTest.mousePress(histogram, LEFT, pos=points[0])
    wait_idle()
    moves = [lambda at=at: QTest.mouseMove(histogram, at) for at in points[1:]]
    follow(window, "The cut-off on yeast", moves)
    QTest.mouseRelease(histogram, LEFT, pos=points[-1])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as settings:
        os.environ["ITERQC_SETTINGS_DIR"] = settings
        window = start(QApplication([]))
        window.opener.guards.clear()
        slowest = threshold(window)
        gamma_and_cutoff(window)
        window.close()
    sys.exit("Missed: a threshold took over 200 ms." if slowest > 0.2 else 0)
