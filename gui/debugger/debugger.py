"""The debugger's pages, its menu entries and its exports."""

from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu, QWidget

from iterqc._charts.chart import Chart
from iterqc._charts.chart_drawing import chart_figure
from iterqc._charts.figure import Figure
from iterqc._replay.bounds_chart import bounds_chart
from iterqc._replay.saved_run import SavedRun, is_saved_run, read_run, write_run
from iterqc._replay.sentences import steps_table
from iterqc._replay.series import series
from iterqc._replay.staircase_chart import staircase_chart, whole_path
from iterqc._study.adoption import adopt
from iterqc._study.focus import Focus
from iterqc._study.study import Study
from iterqc.gui.debugger import compare_page, inside_page, page, what_if_page
from iterqc.gui.debugger.animation import DrawNetwork, Filming, run_title
from iterqc.gui.debugger.brakes import Brakes
from iterqc.gui.debugger.playback import Playback
from iterqc.gui.files.saving import Figures, Saver
from iterqc.gui.session import Session
from iterqc.gui.system.preferences import ANIMATE
from iterqc.gui.widgets.menus import Menus, always
from iterqc.gui.widgets.page_strip import Pages


class Debugger(QObject):
    find_wanted = Signal()
    _halted = Signal()

    def __init__(
        self,
        window: QWidget,
        session: Session,
        saver: Saver,
        pages: Pages,
        menus: Menus,
        draw_network: DrawNetwork,
    ) -> None:
        super().__init__(window)
        self._window, self._session, self._saver, self._pages = window, session, saver, pages
        self._draw_network = draw_network
        self.playback = Playback(session)
        self.playback.set_animated(ANIMATE.get())
        self.brakes = Brakes(session, menus)
        self._awaits_trace = False
        self._export_menu = QMenu(window)
        tip = "Replay the search step by step, and see why each bound moved."
        pages.add(page.TITLE, lambda: self.page, tip, chip="Step by step")
        tip = "See where an iteration spends its time, and step through one search tree."
        pages.add(inside_page.TITLE, lambda: self.inside, tip, tab=page.TITLE)
        tip = "Run the five algorithms on this network, and overlay their bounds."
        pages.add(compare_page.TITLE, lambda: self.comparison, tip, tab=page.TITLE, chip="Compare")
        tip = "Switch rules off, and lay that run over the full one."
        pages.add(what_if_page.TITLE, lambda: self.what_if, tip, tab=page.TITLE)
        self._add_commands(menus)
        saver.figure_sources.append(self._figures)
        saver.opener.add_kind(
            "Saved runs", "*.json", lambda _, head: is_saved_run(head), self._open_run
        )
        session.run_started.connect(self._await_trace)
        session.run_changed.connect(self._play_new_run)
        pages.opened.connect(self._stop_unwatched)
        pages.folded_changed.connect(self._stop_unwatched)

    @cached_property
    def page(self) -> page.RunPage:
        return page.RunPage(self.playback, self.brakes, self._export_menu, self.find_wanted.emit)

    @cached_property
    def comparison(self) -> compare_page.ComparePage:
        return compare_page.ComparePage(self.playback, self._saver)

    @cached_property
    def inside(self) -> inside_page.InsidePage:
        return inside_page.InsidePage(self.playback, self.brakes, self._saver)

    @cached_property
    def what_if(self) -> what_if_page.WhatIfPage:
        return what_if_page.WhatIfPage(self.playback, self._saver)

    def replay(self) -> None:
        self._pages.open(page.TITLE)
        if not self.brakes.paused:
            self._play_if_watched()

    def halt(self) -> None:
        self.playback.halt()
        self._halted.emit()

    def film(self, path: Path) -> Filming:
        if self._session.playhead.sight:
            self.inside.step_out()
        filming = Filming(self._window, self._session, self._saver, self._draw_network, path)
        self._halted.connect(filming.end)
        return filming

    def offer_why_not(self, menu: QMenu, node: int) -> None:
        def explain() -> None:
            self._pages.open(page.TITLE)
            self.page.explain(node)

        known = self._session.trace or self._session.subject
        menu.addAction("Why not this one?", explain).setEnabled(known is not None)
        if self._is_open(page.TITLE, inside_page.TITLE):
            self.brakes.offer(menu, node)
        if self._is_open(inside_page.TITLE):
            self.inside.offer(menu, node)

    def _add_commands(self, menus: Menus) -> None:
        playback, session, saver = self.playback, self._session, self._saver
        for text, slot, keys in (
            ("&Play or pause", playback.toggle, "Ctrl+P"),
            ("Step &back", playback.back, ","),
            ("Step f&orward", playback.forward, "."),
            ("F&irst step", playback.to_first, "<"),
            ("&Last step", playback.to_last, ">"),
            ("Slo&wer", playback.slower, "["),
            ("Fast&er", playback.faster, "]"),
        ):
            menus.add("Run", text, slot, "playback", keys, lambda: session.trace)
        animate = menus.add("Run", "&Animate", self._toggle_animation, "playback", when=always)
        animate.setCheckable(True)
        animate.setChecked(playback.animated)
        for name in ("Bounds", "Staircase"):
            self._export_menu.addAction(f"{name} plot…", partial(saver.export_figure, name))
        self._export_menu.addAction("Table of steps…", self._export_steps)
        for text, slot in (
            ("Export run as a&nimation…", self._export_animation),
            ("Export run for re&play…", self._save_run),
        ):
            ended = lambda: session.trace and not session.running  # noqa: E731
            self._export_menu.addAction(menus.add("File", text, slot, "export", when=ended))

    def _export_steps(self) -> None:
        if trace := self._session.trace:
            self._saver.export_table("Steps", partial(steps_table, trace))

    def _export_animation(self) -> None:
        if path := self._saver.ask("run", ["Animated GIF (*.gif)"]):
            self.film(path)

    def _save_run(self) -> None:
        network, result, trace = self._session.network, self._session.result, self._session.trace
        if result and trace and (path := self._saver.ask("run", ["Saved run (*.json)"])):
            self._saver.write(path, lambda _: write_run(path, SavedRun(network, result, trace)))

    def _figures(self) -> Figures:
        figures: Figures = {}
        if (run := self._session.run) and (trace := self._session.trace):

            def figure(chart: Chart, remark: str = "") -> Figure:
                return chart_figure(chart, f"{chart.title}: {run_title(self._session)}{remark}")

            steps, count = whole_path(trace), series(trace)["iteration"].sum()
            sample = f", {len(steps):,} of {count:,} iterations" * bool(len(steps) < count)
            figures["Bounds"] = lambda: figure(
                bounds_chart(trace, run.progress, self.page.bounds.by_time)
            )
            figures["Staircase"] = lambda: figure(staircase_chart(trace, steps), sample)
        if len(compare_page.ComparePage.answers(self._session)) > 1:
            figures[compare_page.ComparePage.figure_name] = lambda: self.comparison.figure()
        if len(what_if_page.WhatIfPage.answers(self._session)) > 1:
            figures[what_if_page.WhatIfPage.figure_name] = lambda: self.what_if.figure()
        if self._is_open(inside_page.TITLE):
            figures |= self.inside.figures()
        return figures

    def _toggle_animation(self) -> None:
        self.playback.set_animated(not self.playback.animated)
        ANIMATE.set(self.playback.animated)
        if self.playback.playing and not self.playback.animated:
            self.playback.to_last()

    def _open_run(self, path: Path) -> None:
        def read(_: object) -> Focus:
            network, result, trace = read_run(path)
            return adopt(Study(network), [replace(result, trace=trace)])

        def show(focus: Focus) -> None:
            self._session.load(focus, path)
            self.replay()

        self._saver.opener.load(f"Reading {path.name}", read, show, path)

    def _is_open(self, *titles: str) -> bool:
        pages = self._pages
        return pages.isVisible() and not pages.folded and pages.current in titles

    def _await_trace(self) -> None:
        self._awaits_trace = True
        self._play_new_run()

    def _play_new_run(self) -> None:
        if self._awaits_trace and (self._session.trace or not self._session.running):
            self._awaits_trace = False
            self._play_if_watched()

    def _play_if_watched(self) -> None:
        if self._is_open(page.TITLE) and self.playback.animated and self._session.trace:
            self.playback.to_first()
            self.playback.play()

    def _stop_unwatched(self) -> None:
        """With its controls out of sight, a replay must not leave the views mid-run."""
        if self._is_open(inside_page.TITLE):
            if self.playback.playing:
                self.playback.to_last()
        elif not self._is_open(page.TITLE):
            self.playback.halt()
            self._session.playhead.follow()
