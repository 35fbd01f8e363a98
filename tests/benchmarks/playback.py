"""What recording a trace costs, and how fluidly the window plays a run and a search tree.

    python tests/benchmarks/playback.py [recording | playing | inside]

Recording is measured on the real graphs in ITERQC_TEST_DATA, where they are present.
"""

import os
import sys
import tempfile
import time
from fractions import Fraction
from pathlib import Path

import numpy as np

import iterqc
from iterqc._analysis.find import FindQuestion
from iterqc._solver.problem import Effort, Problem
from iterqc._solver.solve import answer, record

sys.path.insert(0, str(Path(__file__).parents[1]))
from support.data import DATA
from support.runs import random_network, sparse_network
from support.trees import random_map

CASES = [
    ("yeast-STRING12-physical-700", "0.75", "fast"),
    ("yeast-STRING12-physical-700", "0.6", "basic"),
    ("yeast-STRING12-physical-400", "0.75", "fast"),
    ("yeast-STRING12-physical-400", "0.75", "paper"),
    ("human-BioGRID-3.5.176", "0.9", "fast"),
    ("socfb-Harvard1", "0.9", "fast"),
    ("socfb-Duke14", "0.75", "fast"),
]


def least_cpu(jobs, budget=4.0):
    """Each job's least CPU time. They take turns, so that noise falls on all alike."""
    least, began, rounds = [float("inf")] * len(jobs), time.process_time(), 0
    while rounds < 5 or (rounds < 300 and time.process_time() - began < budget):
        for index, job in enumerate(jobs):
            start = time.process_time()
            job()
            least[index] = min(least[index], time.process_time() - start)
        rounds += 1
    return least


def recording_row(network, gamma, algorithm):
    arguments = network, Problem(Fraction(gamma), algorithm), Effort(threads=1)
    plain, recorded, read = least_cpu(
        [
            lambda: answer(*arguments),
            lambda: record(*arguments),
            lambda: list(record(*arguments)[1].steps),
        ]
    )
    print(
        f"{network.name:30}{gamma:>5} {algorithm:6}{len(record(*arguments)[1].steps):7,}"
        f"{plain * 1e3:11.2f}{recorded / plain - 1:+11.1%}{read / plain - 1:+11.1%}",
        flush=True,
    )


def recording():
    print("The steps become Python objects when first read: the window does that off its thread.")
    print(
        f"{'graph':30}{'γ':>5} {'':6}{'steps':>7}{'solve, ms':>11}{'recorded':>11}{'and read':>11}"
    )
    for name, gamma, algorithm in CASES:
        if (path := DATA / "graphs" / f"{name}.txt.gz").exists():
            recording_row(iterqc.read(path), gamma, algorithm)
    recording_row(sparse_network(5000), "0.5", "basic")


def playing_row(window, title, start):
    from PySide6.QtCore import QEvent, QEventLoop, QObject, QTimer

    debugger, frames, beats = window.debugger, [], []

    class Frames(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Type.Paint:
                frames.append(time.perf_counter())
            return False

    def beat():
        beats.append((time.perf_counter(), time.thread_time()))
        if not (window.session.running or debugger.playback.playing):
            loop.quit()

    counter, loop, heart = Frames(), QEventLoop(), QTimer(interval=2)
    debugger.page.bounds.plot.viewport().installEventFilter(counter)
    heart.timeout.connect(beat)
    heart.start()
    cpu = time.thread_time()
    beats.append((time.perf_counter(), cpu))
    start()
    loop.exec()
    heart.stop()
    wait, busy = np.diff(beats, axis=0).max(axis=0) * 1e3
    print(
        f"{title:44}{debugger.playback.last:7,}{len(frames) / (frames[-1] - frames[0]):10.0f}"
        f"{(time.thread_time() - cpu) / len(frames) * 1e3:14.1f}{wait:18.0f}{busy:11.0f}",
        flush=True,
    )


def open_window():
    from iterqc.gui.window import MainWindow

    window = MainWindow()
    window.opener.guards.clear()
    window.resize(1366, 740)
    window.show()
    return window


def playing(window):
    from iterqc.gui.self_test.waiting import wait_idle
    from support.gui import settle

    window.pages.open("How it was found")
    session, debugger = window.session, window.debugger
    print(f"\n{'basic, γ = 0.5, 1366×740':44}{'steps':>7}{'frames/s':>10}", end="")
    print(f"{'CPU ms/frame':>14}{'longest wait, ms':>18}{'in CPU ms':>11}")
    for nodes in (5000, 20_000):
        session.open(sparse_network(nodes))
        session.set_gamma("0.5")
        session.set_option(FindQuestion, "algorithm", "basic")
        wait_idle(300)
        settle(window)
        debugger.page.tabs.setCurrentIndex(0)
        playing_row(window, f"{nodes:,} nodes: Find, and its replay", session.find)
        debugger.page.explain(0)
        playing_row(window, f"{nodes:,} nodes: replay with Why not? open", debugger.playback.play)


def frames_row(title, move, count=120):
    """Each frame is one move, and all the painting that it sets off anywhere in the window."""
    from PySide6.QtCore import QCoreApplication

    clocks = [(time.perf_counter(), time.thread_time())]
    for frame in range(count):
        move(frame)
        QCoreApplication.processEvents()
        clocks.append((time.perf_counter(), time.thread_time()))
    wall, cpu = np.diff(clocks, axis=0).T * 1e3
    print(f"{title:52}{1e3 / wall.mean():10.0f}{cpu.mean():14.1f}{cpu.max():12.0f}", flush=True)


def inside(window):
    from iterqc.gui.self_test.waiting import wait_idle, wait_until
    from support.gui import settle

    session, page = window.session, window.debugger.inside
    session.open(random_network(300, 0.45, seed=1), gamma="0.6")
    session.set_option(FindQuestion, "algorithm", "fast")
    session.set_option(FindQuestion, "without", ("relaxation",))
    window.pages.open("Inside a step")
    settle(window)
    session.find()
    wait_until(lambda: page.map.found and page.map.found.branches.max() > 150_000, 300)
    session.work.stop()
    wait_idle()
    began = time.perf_counter()
    page.step_into(int(page.map.found.branches.argmax()))
    wait_idle(300)
    tree, placed = page.tree, page.tree.placed
    print(f"\nA tree of {len(placed.rows):,} nodes came in {time.perf_counter() - began:.1f} s.")
    print(f"{'1366×740':52}{'frames/s':>10}{'CPU ms/frame':>14}{'at most':>12}")
    frames_row("zooming in and out", lambda at: tree.zoom(1.2 if at < 60 else 1 / 1.2, (300, 90)))
    for factor in (1.5, 300, 5000):
        tree.fit()
        tree.zoom(factor)
        frames_row(f"panning, magnified {factor:,} times", lambda _: tree.pan(-2, 0))
    tree.fit()
    tree.choose(int(placed.spans.argmax()))
    frames_row("folding and unfolding", lambda _: tree.fold())
    for view in ("Network", "Matrix"):
        window.views.open(view)
        frames_row(f"from branch to branch, with the {view} view", lambda at: tree.choose(at * 800))
    maps, names = [random_map(100_000, done=done) for done in (0.9, 1)], ["name"] * 100_000
    frames_row(
        "a map of 100,000 roots", lambda at: page.map.show_map(maps[at % 2], names, live=True)
    )


if __name__ == "__main__":
    parts = sys.argv[1:] or ["recording", "playing", "inside"]
    if "recording" in parts:
        recording()
    if shown := [part for part in (playing, inside) if part.__name__ in parts]:
        with tempfile.TemporaryDirectory() as folder:
            os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
            os.environ["ITERQC_SETTINGS_DIR"] = folder
            from PySide6.QtWidgets import QApplication

            application = QApplication([])
            for part in shown:
                part(window := open_window())
                window.close()
