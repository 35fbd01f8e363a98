"""How soon the Group view and the map of the modules appear, and how smoothly they move.

    xvfb-run -a -s "-screen 0 1920x1080x24" python tests/benchmarks/diagrams.py

The figures are as in window.py. A frame may show the last image, moved into place, while the next
is painted in the background, so fresh images are counted too. Fails if a target is missed.
"""

import os
import sys
import tempfile
from pathlib import Path

import networkx
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import iterqc
from iterqc._analysis.modules import ModulesQuestion
from iterqc._charts.map_drawing import MOST_MODULES
from iterqc.gui import tasks
from iterqc.gui.main import start
from iterqc.gui.self_test.waiting import wait_idle

sys.path.insert(0, str(Path(__file__).resolve().parent))
from window import DATA, SECONDS, STRING, Watch, missed, move


def exercise(window, name, begin, targets=True):
    views = window.views
    view = views.group if name == "Group" else views.map
    watch, fresh = Watch(view), []
    watch.phase("first picture", begin, lambda: view.diagram and tasks.idle(), targets=targets)
    print(f"    {len(view.diagram.nodes):,} nodes in {len(view.diagram.clusters)} clusters")
    view.fit()
    counting = view.stills.improved.connect(lambda: fresh.append(None))
    spots = view.camera().project(view.diagram.points.astype("float32")).astype(int).tolist()

    def point(frame):
        QTest.mouseMove(view, QPoint(*spots[frame * 7 % len(spots)]))

    def drag(frame):
        QTest.mouseMove(view, QPoint(*spots[0]) + QPoint(frame % 40 + 10, frame % 2))

    watch.phase("point at nodes", each_turn=point, targets=targets, moving=True)
    QTest.mousePress(view, Qt.MouseButton.LeftButton, pos=QPoint(*spots[0]))
    watch.phase("drag a node", each_turn=drag, targets=targets, moving=True)
    QTest.mouseRelease(view, Qt.MouseButton.LeftButton, pos=QPoint(*spots[0]))
    view.put_back()
    view.zoom(1.5)
    move(window, watch, "it", targets)
    view.stills.improved.disconnect(counting)
    print(f"    {len(fresh) / (4 * SECONDS):.0f} fresh images a second over these four")


def show(window, network, name, title, targets=True):
    print(title)
    window.views.open("Network")
    window.session.open(network)
    window.session.find()
    wait_idle()
    exercise(window, name, lambda: window.views.open(name), targets)


def main():
    application = QApplication([])
    window = start(application)
    window.opener.guards.clear()
    window.resize(1920, 1080)
    QTest.qWaitForWindowExposed(window)
    yeast = iterqc.read(STRING).with_min_score(700)
    show(window, yeast, "Group", "The ribosome of yeast STRING ≥ 700")
    show(window, yeast, "Modules", "Its modules, listing them included")
    print(f"The first {MOST_MODULES} of them")
    exercise(window, "Modules", lambda: window.views.count.setValue(MOST_MODULES), targets=False)
    window.session.set_option(ModulesQuestion, "preset", "complexes")
    bioplex = iterqc.read(DATA / "biology/human-BioPlex3.tsv")
    show(window, bioplex, "Modules", "The complexes of BioPlex, listing them included")
    for size in (200, 2000):
        clique = iterqc.Network.from_networkx(networkx.complete_graph(size))
        show(window, clique, "Group", f"A clique of {size:,}", targets=size == 200)
    window.close()
    print("Missed: " + "; ".join(missed) if missed else "All targets are met.")
    return 1 if missed else 0


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as settings_folder:
        os.environ["ITERQC_SETTINGS_DIR"] = settings_folder
        sys.exit(main())
