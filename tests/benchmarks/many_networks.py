"""Whether the real window stays usable with 30 networks of BioPlex's size.

    xvfb-run -a -s "-screen 0 1920x1080x24" python tests/benchmarks/many_networks.py

Each is one of the two cell lines, with a fifth of its interactions replaced at random.
"""

import os
import resource
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from window import DATA, Watch

import iterqc
from iterqc._analysis.changes import ChangesQuestion
from iterqc.gui import tasks
from iterqc.gui.main import start


def variants(count):
    real = [iterqc.read(path) for path in sorted(DATA.glob("biology/several/human-*"))]
    random = np.random.default_rng(1)
    for at in range(count):
        ids, edges = np.array(real[at % 2].ids, object), real[at % 2].edges.copy()
        lost = random.random(len(edges)) < 0.2
        edges[lost] = random.choice(edges.ravel(), (lost.sum(), 2))
        yield replace(iterqc.Network.from_edges(ids[edges].tolist()), name=f"Line {at + 1}")


def main(folder):
    application = QApplication([])
    window, (first, *others) = start(application), variants(30)
    session, page = window.session, window.analyses.page(ChangesQuestion)
    window.opener.guards.clear()
    window.resize(1920, 1080)
    session.work.eager = False
    session.open(first)
    QTest.qWaitForWindowExposed(window)
    watch, project = Watch(window.views.network), Path(folder, "many.iqc")

    def phase(name, begin):
        watch.phase(name, begin, tasks.idle)

    phase("add 29", lambda: window.networks.add(others))
    phase("Find in all", session.find)
    phase("choose at least 15", lambda: session.set_networks(range(30), 15))
    phase("Find in 15", session.find)
    phase("30 panels", lambda: window.views.open("Group"))
    phase("untick one", lambda: session.set_networks(range(29)))
    window.analyses.open(ChangesQuestion)
    phase("What changes?", page.start)
    phase("show a module", lambda: page.view.row_chosen.emit(0))
    phase("save", lambda: window.projects.save_to(project))
    phase("open", lambda: window.opener.open(project))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{session.network}; {page.answer.sentence} Peak memory: {peak:.0f} MB")
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as settings_folder:
        os.environ["ITERQC_SETTINGS_DIR"] = settings_folder
        main(settings_folder)
