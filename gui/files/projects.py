"""Saving and opening projects, and the question about unsaved work."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QCoreApplication, QEventLoop, QObject, Qt, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMessageBox, QWidget

from iterqc._project.archive import SUFFIX, is_project
from iterqc._project.files import read_project, write_project
from iterqc._project.project import Project
from iterqc.gui.files.saving import Saver
from iterqc.gui.session import Session
from iterqc.gui.widgets.menus import Menus

_Button = QMessageBox.StandardButton
_KIND = "IterQC project"


class Projects(QObject):
    changed = Signal()
    """`unsaved`, or what a save would write, may be different."""
    arranging = Signal(object)
    """A project has opened, and this is what it says of the window."""

    def __init__(
        self,
        window: QWidget,
        session: Session,
        saver: Saver,
        menus: Menus,
        arrangement: Callable[[], Mapping[str, Any]],
    ) -> None:
        super().__init__(window)
        self._window, self._session, self._saver = window, session, saver
        self._opener, self._arrangement = saver.opener, arrangement
        self.path: Path | None = None
        self._edits = self._edits_saved = 0
        self._unread: Mapping[str, Any] = {}
        session.source_changed.connect(self._forget)
        session.edited.connect(self._count_edit)
        self.changed.connect(self._show_title)
        self._opener.guards.append(self.may_discard)
        self._opener.add_kind(
            _KIND,
            f"*{SUFFIX}",
            lambda path, head: is_project(head) or path.suffix.lower() == SUFFIX,
            self.open,
        )
        menus.add("File", "&Save project", self.save, "save", QKeySequence.StandardKey.Save)
        menus.add("File", "Save project &as…", self.save_as, "save", "Ctrl+Shift+S")

    @property
    def unsaved(self) -> bool:
        """A network that was only opened and looked at is no work to lose."""
        return bool(self.path or self._session.study.answers) and self._edits != self._edits_saved

    def snapshot(self) -> Project:
        return replace(self._saver.snapshot(), window=self._arrangement(), unread=self._unread)

    def open(self, path: Path) -> None:
        show = partial(self.show, path=path)
        self._opener.load(
            f"Opening {path.name}…", lambda job: read_project(path, job.progress), show, path
        )

    def show(self, project: Project, path: Path | None, saved: bool = True) -> None:
        # Beforehand too, or the page that was open would begin to ask about the new project.
        self.arranging.emit(project.window)
        self._session.load(project.focus, path, project.positions)
        self.path, self._unread = path, project.unread
        self._edits += not saved
        self.arranging.emit(project.window)
        self.changed.emit()

    def save(self) -> None:
        if self.path is None:
            self.save_as()
        else:
            self.save_to(self.path)

    def save_as(self) -> None:
        name = self.path.name if self.path else f"{self._session.roster.name or 'Network'}{SUFFIX}"
        if path := self._opener.ask_save("Save project", name, f"{_KIND} (*{SUFFIX})"):
            self.save_to(path)

    def save_to(self, path: Path) -> None:
        # Two saves at once could land in the wrong order.
        _wait_while(lambda: self._saver.writing)
        edits, study = self._edits, self._session.study

        def land() -> None:
            if self._session.study is study:
                self.path, self._edits_saved = path, edits
                self.changed.emit()
            self._opener.opened.emit(path)

        self._saver.write(path, partial(write_project, path, self.snapshot()), land)

    def may_discard(self) -> bool:
        """Files that are being written are finished first."""
        _wait_while(lambda: self._saver.writing)
        work = self._session.work
        searching = any(not attempt.automatic for attempt in work.attempts)
        if not (searching or self.unsaved):
            return True
        answer = self._ask(searching)
        if answer == _Button.Save:
            work.stop()
            _wait_while(lambda: work.attempts)
            self.save()
            _wait_while(lambda: self._saver.writing)
            return not self.unsaved
        return answer == _Button.Discard

    def _ask(self, searching: bool) -> int:
        name = self.path.name if self.path else self._session.roster.name or "this network"
        box = QMessageBox(self._window)
        box.setIcon(QMessageBox.Icon.Question)
        box.setWindowTitle("Unsaved work")
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(f"{'A search is still running. ' * searching}Save your work on “{name}”?")
        kept = ", and the best that the search has found so far" * searching
        box.setInformativeText(f"A project keeps the network, the settings and every answer{kept}.")
        box.setStandardButtons(_Button.Save | _Button.Discard | _Button.Cancel)
        box.button(_Button.Save).setText("Stop and &save" if searching else "&Save")
        box.button(_Button.Discard).setText("Do&n’t save")
        box.setDefaultButton(_Button.Save)
        answer = box.exec()
        box.deleteLater()
        return answer

    def _forget(self) -> None:
        self.path, self._unread, self._edits_saved = None, {}, self._edits
        self.changed.emit()

    def _count_edit(self) -> None:
        self._edits += 1
        self.changed.emit()

    def _show_title(self) -> None:
        name = self.path.name if self.path else self._session.roster.name or "Network"
        self._window.setWindowTitle(f"{name}[*] – IterQC")
        self._window.setWindowModified(self.unsaved)


def _wait_while(busy: Callable[[], object]) -> None:
    flags = QEventLoop.ProcessEventsFlag
    while busy():
        QCoreApplication.processEvents(flags.ExcludeUserInputEvents | flags.WaitForMoreEvents)
