"""How soon the real window draws, and how smoothly it plays, pans and zooms.

    xvfb-run -a -s "-screen 0 1920x1080x24" python tests/benchmarks/window.py [GRAPH]...

Each figure is given by the clock and, in brackets, by the processor time of the window's thread,
which other programs disturb less. Fails if a target is missed.
"""

import argparse
import math
import os
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import networkx
import numpy as np
from PySide6.QtCore import QEvent, QEventLoop, QObject, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import iterqc
from iterqc._analysis.find import FindQuestion
from iterqc._model.gamma import DEFAULT_GAMMA
from iterqc._solver.problem import Effort, Problem
from iterqc._solver.solve import answer, record
from iterqc.gui import tasks
from iterqc.gui.main import start

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from support.data import DATA

WITH_TARGETS = ("yeast-STRING12-physical-400", "human-BioGRID-3.5.176")
LARGEST = "all-BioGRID-3.5.176"
STRING = DATA / "biology/4932.protein.physical.links.v12.0.txt.gz"
SECONDS = 2.0

missed = []


def check(what, held):
    if not held:
        missed.append(what)


class Watch(QObject):
    """Counts a view's frames, and finds the longest time between two turns of the event loop."""

    def __init__(self, view):
        super().__init__()
        self.view, self.frames = view, 0
        view.installEventFilter(self)

    def eventFilter(self, watched, event):
        self.frames += event.type() == QEvent.Type.Paint
        return False

    def phase(self, name, begin=None, until=None, each_turn=None, targets=False, moving=False):
        """Runs for SECONDS, or until the condition holds. Returns how long it took."""
        loop, timer = QEventLoop(), QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
        self.frames, ticks = 0, [(time.perf_counter(), time.thread_time())]

        def tick():
            ticks.append((time.perf_counter(), time.thread_time()))
            if until() if until else ticks[-1][0] - ticks[0][0] > SECONDS:
                timer.stop()
                loop.quit()
            elif each_turn:
                each_turn(self.frames)

        timer.timeout.connect(tick)
        timer.start()
        if begin:
            begin()
        loop.exec()
        stall, busy_stall = np.diff(ticks, axis=0).max(axis=0)
        seconds, busy = np.subtract(ticks[-1], ticks[0])
        rate = self.frames / seconds
        figure = f"{seconds:.2f} s"
        if moving:
            figure = f"{rate:.0f} ({self.frames / busy:.0f}) frames/s"
        print(f"  {name:<22}{figure:<24}blocked {stall * 1e3:.0f} ({busy_stall * 1e3:.0f}) ms")
        if targets:
            check(f"{name}: blocked", stall <= 0.1)
            check(f"{name}: frame rate", rate >= 30 or not moving)
        return seconds


def drawn(window):
    view = window.views.network
    return view.placed is not None and view.settled and tasks.idle()


def solve(window, watch, targets):
    session, limit = window.session, QTimer(singleShot=True)
    limit.timeout.connect(session.work.stop)
    limit.start(5000)
    watch.phase("Find", session.find, lambda: not session.running, targets=targets)
    state = "proven" if session.result.proven else "stopped"
    print(f"    {session.result.size}, {state}, in {len(session.trace.steps):,} steps")


def play(window, watch, targets):
    """The cursor crosses the run, and moves in every frame: no pause between steps is counted."""
    session, began = window.session, time.perf_counter()
    session.playhead.follow()

    def advance(frame):
        position = (time.perf_counter() - began) / SECONDS * (len(session.trace.steps) - 1)
        session.playhead.set_cursor(math.ceil(position), 1 - (math.ceil(position) - position))

    watch.phase("playback", each_turn=advance, targets=targets, moving=True)
    session.playhead.follow()


def move(window, watch, where, targets):
    view = window.views.current
    middle = view.rect().center()

    def drag(frame):
        QTest.mouseMove(view, middle + QPoint(abs(frame % 60 - 30) * 6 + 10, frame % 2))

    def wheel(frame):
        turn = QPoint(0, 40 if frame % 40 < 20 else -40)
        buttons, keys, phase = Qt.MouseButton.NoButton, Qt.KeyboardModifier(0), Qt.ScrollPhase(0)
        at = QPointF(middle)
        QApplication.sendEvent(
            view, QWheelEvent(at, at, QPoint(), turn, buttons, keys, phase, False)
        )

    QTest.mousePress(view, Qt.MouseButton.MiddleButton, pos=middle)
    watch.phase(f"pan {where}", each_turn=drag, targets=targets, moving=True)
    QTest.mouseRelease(view, Qt.MouseButton.MiddleButton, pos=middle)
    watch.phase(f"zoom {where}", each_turn=wheel, targets=targets, moving=True)


def drag_group(window, watch, targets):
    view, members = window.views.network, window.session.members
    window.session.select(members)
    start = QPoint(*view.camera().project(view.placed.positions[members])[0].astype(int).tolist())

    def drag(frame):
        QTest.mouseMove(view, start + QPoint(abs(frame % 60 - 30) * 6 + 10, frame % 2))

    QTest.mousePress(view, Qt.MouseButton.LeftButton, pos=start)
    watch.phase("drag the group", each_turn=drag, targets=targets, moving=True)
    QTest.mouseRelease(view, Qt.MouseButton.LeftButton, pos=start)
    window.session.select([])
    view.put_back()


def exercise(window, network, targets):
    print(f"{network.name}: {network.node_count:,} nodes, {network.edge_count:,} edges")
    watch, views = Watch(window.views.network), window.views
    took = watch.phase(
        "first picture", lambda: window.session.open(network), lambda: drawn(window), None, targets
    )
    check("first picture", took <= 2 or network.edge_count > 1_000_000)
    solve(window, watch, targets)
    play(window, watch, targets)
    move(window, watch, "the whole", targets)
    drag_group(window, watch, targets)
    watch.phase("zoom to the group", views.zoom_to_group, lambda: drawn(window), None, targets)
    move(window, watch, "the group", targets)
    for name in ("Group", "Matrix"):
        views.open(name)
        views.current.zoom(1.5)
        move(window, Watch(views.current), f"in {name}", targets)
    views.open("Network")
    with tempfile.TemporaryDirectory() as folder:
        for kind in ("png", "svg", "pdf"):
            window.opener.ask_save = lambda *_, path=Path(folder, f"figure.{kind}"): path
            export(window, watch, kind, targets)


def export(window, watch, kind, targets):
    def dialog():
        return QApplication.activeModalWidget()

    begin = partial(window.saver.export_figure, "Network")
    watch.phase("preview", begin, lambda: dialog().settled, targets=targets)
    watch.phase(f"export as {kind}", dialog().save_button.click, tasks.idle, targets=targets)


def file_to_group(window):
    print("From choosing yeast STRING to its highlighted group at 700")
    session, settings = window.session, window.settings

    def cut_and_find():
        session.source_changed.disconnect(later)
        settings.cutoff.usual[700].click()
        settings.find_button.click()

    def later():
        QTimer.singleShot(0, cut_and_find)

    session.source_changed.connect(later)
    took = Watch(window.views.network).phase(
        "in all",
        lambda: window.opener.open(STRING),
        lambda: session.network.min_score == 700 and session.result and drawn(window),
        targets=True,
    )
    check("file to group", took < 3 and session.result.size == 135)


def recording_cost(networks):
    print("Recording the trace, as a share of the solve (best of 100, one thread)")
    question, effort = Problem(DEFAULT_GAMMA), Effort(threads=1)
    for network in networks:
        times = {answer: math.inf, record: math.inf}
        for solver in [answer, record] * 100:
            began = time.process_time()
            solver(network, question, effort)
            times[solver] = min(times[solver], time.process_time() - began)
        extra = times[record] / times[answer] - 1
        print(f"  {network.name:<32}{extra:+.1%} of {times[answer] * 1e3:.1f} ms")
        check("recording", extra < 0.05)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("graphs", nargs="*", metavar="GRAPH", help="names in the data's graphs/")
    names = parser.parse_args().graphs
    application = QApplication([])
    window = start(application)
    window.opener.guards.clear()
    window.resize(1920, 1080)
    QTest.qWaitForWindowExposed(window)
    QTest.qWait(500)
    if not names:
        file_to_group(window)
    networks = {
        name: iterqc.read(DATA / f"graphs/{name}.txt.gz")
        for name in names or (*WITH_TARGETS, LARGEST)
    }
    for network in networks.values():
        exercise(window, network, targets=True)
    if not names:
        graph = networkx.powerlaw_cluster_graph(5000, 4, 0.5, seed=1)
        graph.name = "basic at γ = 0.5"
        window.session.set_option(FindQuestion, "algorithm", "basic")
        window.session.set_gamma("0.5")
        exercise(window, iterqc.Network.from_networkx(graph), targets=True)
        recording_cost(networks[name] for name in WITH_TARGETS)
    window.close()
    print("Missed: " + "; ".join(missed) if missed else "All targets are met.")
    return 1 if missed else 0


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as settings_folder:
        os.environ["ITERQC_SETTINGS_DIR"] = settings_folder
        sys.exit(main())
