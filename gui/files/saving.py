"""Saves figures, tables and reports: asks for a name, then writes in the background."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu, QWidget

from iterqc._analysis.context import OUTLINE
from iterqc._charts.chart_drawing import chart_figure
from iterqc._charts.figure import Figure, PageSetup
from iterqc._export.contents import Contents
from iterqc._export.export import input_at, write_any
from iterqc._export.table import write_tables
from iterqc._model.atomic import atomic_write
from iterqc._model.errors import InputError
from iterqc._model.progress import Progress
from iterqc._model.table import Table
from iterqc._project.archive import SUFFIX
from iterqc._project.project import Project
from iterqc._study.study import Answer
from iterqc.gui.files.figure_dialog import FigureDialog
from iterqc.gui.files.opening import Opener
from iterqc.gui.session import Session
from iterqc.gui.tasks import Task
from iterqc.gui.widgets.figure import FORMATS, UNWATCHED, USUAL, render
from iterqc.gui.widgets.menus import Menus
from iterqc.gui.widgets.text import menu_text
from iterqc.gui.widgets.toast import Toast

Figures = dict[str, Callable[[], Figure | None]]

_TABLE_FILTERS = ["Excel workbook (*.xlsx)", "CSV table (*.csv)", "Tab-separated text (*.tsv)"]
_WHOLE = {
    "&Export report…": ("report", ["Web page (*.html)"]),
    "Export all &tables for Excel…": ("tables", _TABLE_FILTERS[:1]),
    "Export for &Cytoscape…": (
        "network",
        ["CX2, with colours and layout (*.cx2)", "GraphML (*.graphml)"],
    ),
}


def write_figure(
    figure: Figure, path: Path, setup: PageSetup = USUAL, progress: Progress = UNWATCHED
) -> None:
    kind = path.suffix.lower().lstrip(".")
    if kind not in FORMATS:
        raise InputError(f"A figure’s name must end in .png, .svg or .pdf, unlike “{path.name}”.")
    content = render(figure, kind, setup, progress)
    with atomic_write(path) as file:
        file.write(content)


class Saver(QObject):
    failed = Signal(str)
    notice = Signal(str)

    def __init__(self, window: QWidget, session: Session, opener: Opener, menus: Menus) -> None:
        super().__init__(window)
        self._window, self._session, self.opener = window, session, opener
        self.writing: list[Task] = []
        self.figure_sources: list[Callable[[], Figures]] = []
        """Each gives, by name, the figures that it has something to draw in."""
        self.figure_menu = menus.add_menu("File", "Export &figure", section="export")
        self.figure_menu.aboutToShow.connect(self._list_figures)
        self.whole_exports = [
            menus.add("File", text, partial(self._ask_whole, *how), section="export")
            for text, how in _WHOLE.items()
        ]

    def figures(self) -> Figures:
        return {name: make for source in self.figure_sources for name, make in source().items()}

    def figure(self, name: str) -> Figure | None:
        return make() if (make := self.figures().get(name)) else None

    def figures_of(self, answer: Answer[Any]) -> Figures:
        question, name = answer.question, self._session.network.name or "Network"
        caveat = question.regarding.caveat if question.regarding else ""
        terms = ", ".join(filter(None, (name, question.terms, caveat)))
        terms += " (cut short)" * (not answer.complete)
        charts = answer.exhibit(OUTLINE).charts
        return {c.title: partial(chart_figure, c, f"{c.title}: {terms}") for c in charts}

    def offer_exhibit(
        self, menu: QMenu, answer: Answer[Any] | None, more: Iterable[str] = ()
    ) -> None:
        """Fill a page's Export menu with its answer's tables and charts, and `more` figures."""
        menu.clear()
        if answer is None:
            return
        project = self.snapshot()

        def table(at: int) -> Table:
            """With the annotations, as in the workbook. That takes a while for many modules."""
            return answer.exhibit(Contents(project, Progress()).context).tables[at]

        for at, each in enumerate(answer.exhibit(OUTLINE).tables):
            save = partial(self.export_table, each.title, partial(table, at))
            menu.addAction(f"Table: {menu_text(each.title)}…", save)
        for name in (*self.figures_of(answer), *more):
            menu.addAction(f"Figure: {menu_text(name)}…", partial(self.export_figure, name))
        if menu.isEmpty():
            menu.addAction("It has no table and no figure").setEnabled(False)

    def export_figure(self, name: str) -> FigureDialog | None:
        if (figure := self.figure(name)) is None:
            self.failed.emit(f"“{name}” has nothing to show yet.")
            return None
        dialog = FigureDialog(self._window, name, figure)

        def save() -> None:
            kinds = sorted(FORMATS, key=lambda kind: kind != dialog.kind)
            if path := self.ask(name, [f"{FORMATS[kind]} (*.{kind})" for kind in kinds]):
                self.write(path, partial(write_figure, dialog.figure, path, dialog.setup))
                dialog.accept()

        dialog.save_wanted.connect(save)
        dialog.open()
        return dialog

    def export_table(self, title: str, make: Callable[[], Table]) -> None:
        """`make` is called in the background."""
        if path := self.ask(title, _TABLE_FILTERS):
            self.write(path, lambda progress: write_tables(path, [make()], progress.stop))

    def snapshot(self) -> Project:
        """The work as it stands, safe to hand to another thread."""
        session = self._session
        return Project(replace(session.focus, study=session.study.snapshot()), session.positions)

    def export_all(self, path: Path) -> None:
        """What is in view, in the format that the name asks for."""
        self.write(path, partial(write_any, path, self.snapshot()))

    def write(
        self,
        path: Path,
        work: Callable[[Progress], object],
        then: Callable[[], object] | None = None,
    ) -> None:
        """With progress and Stop. `then` is called only on success.

        Each file has its own task, so that a second export does not cancel the first.
        """
        source = self._session.path
        if (
            source
            and path.suffix != SUFFIX
            and source.exists()
            and path.exists()
            and path.samefile(source)
        ):
            self.failed.emit(f"“{path.name}” is the file that is open. Choose another name.")
            return

        if path.suffix in (".csv", ".tsv", ".xlsx") and (
            what := input_at(path, self._session.focus)
        ):
            self.failed.emit(f"“{path.name}” is {what}. Choose another name.")
            return

        def land(_: object) -> None:
            self.notice.emit(f"Saved {path.name}.")
            if then is not None:
                then()

        toast = Toast(self._window)
        task = Task(toast)
        task.failed.connect(self.failed)
        task.drive(toast.follow(f"Saving {path.name}…", task.stop))
        task.start(lambda job: work(job.progress), land)
        self.writing.append(task)
        for tidy in (lambda: self.writing.remove(task), toast.hide, toast.deleteLater):
            task.busy_changed.connect(tidy)

    def ask(self, what: str, filters: list[str]) -> Path | None:
        suffix = filters[0].partition("*")[2].rstrip(")")
        name = f"{self._session.network.name or 'Network'} - {what.rstrip('?')}{suffix}"
        return self.opener.ask_save(f"Export: {what}", name, filters)

    def _ask_whole(self, what: str, filters: list[str]) -> None:
        if path := self.ask(what, filters):
            self.export_all(path)

    def _list_figures(self) -> None:
        self.figure_menu.clear()
        for name in self.figures():
            self.figure_menu.addAction(f"{menu_text(name)}…", partial(self.export_figure, name))
