"""Keeps a copy of unsaved work, and offers it back if the program did not end in good order.

The copy is a project, unzipped, so that a new answer costs only its own file. A lock shows that
its window is still open.
"""

import json
import shutil
import uuid
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from iterqc._model.account import counted
from iterqc._model.atomic import atomic_write
from iterqc._model.progress import Progress
from iterqc._project.archive import VERSION, Documents, write_archive
from iterqc._project.files import INDEX, documents, read_project
from iterqc._project.project import Project
from iterqc.gui.files.opening import Opener
from iterqc.gui.files.projects import Projects
from iterqc.gui.system.folders import settings_folder
from iterqc.gui.tasks import Task

_REST_MS = 150
_NOTE = "about.json"
"""Says what the folder holds. Without it, there is nothing to recover."""


class _Copy(NamedTuple):
    folder: Path
    lock: QLockFile

    def remove(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
        self.lock.unlock()


def _claim(folder: Path) -> _Copy | None:
    lock = QLockFile(f"{folder}.lock")
    lock.setStaleLockTime(0)  # Stale only once its program has ended, however old it is.
    return _Copy(folder, lock) if lock.tryLock(0) else None


class Recovery(QObject):
    offered = Signal(str)
    """What can be restored, in words; or "" once nothing can."""
    failed = Signal(str)

    def __init__(self, projects: Projects, opener: Opener) -> None:
        super().__init__(projects)
        self._projects, self._opener = projects, opener
        self._root = settings_folder() / "recovery"
        self._own: _Copy | None = None
        self._written: object = None
        self._found: list[tuple[_Copy, dict[str, Any]]] = []
        self._restored: list[_Copy] = []
        self._warned = False
        self._task = Task(self)
        self._task.failed.connect(self._warn)
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self._keep)
        projects.changed.connect(self._rest.start)

    def look(self) -> None:
        """Offer what an earlier start left behind, the newest first."""
        for folder in self._root.glob("*/"):
            if copy := _claim(folder):
                try:
                    note = json.loads((folder / _NOTE).read_bytes())
                    self._found.append((copy, note | {"words": _words(note)}))
                except FileNotFoundError:
                    copy.remove()
                except (OSError, ValueError, LookupError, TypeError):
                    copy.lock.unlock()
        self._found.sort(key=lambda found: str(found[1]["time"]))
        self._offer()

    def restore(self) -> None:
        copy, note = found = self._found[-1]

        def show(project: Project) -> None:
            self._projects.show(project, Path(note["path"]) if note["path"] else None, saved=False)
            # The old copy is deleted only after this window has written its own.
            self._restored.append(copy)
            self._found = [each for each in self._found if each is not found]
            self._offer()

        if self._opener.may_discard():
            version = note["version"]
            self._opener.load(
                "Restoring…", lambda job: _read(copy.folder, version, job.progress), show
            )

    def discard(self) -> None:
        self._found.pop()[0].remove()
        self._offer()

    def close(self) -> None:
        """After the user has saved or declined to, and all tasks have ended."""
        self._rest.stop()
        for copy in filter(None, (self._own, *self._restored)):
            copy.remove()
        for copy, _ in self._found:
            copy.lock.unlock()
        self._own, self._restored, self._found = None, [], []

    def _offer(self) -> None:
        self.offered.emit(self._found[-1][1]["words"] if self._found else "")

    def _keep(self) -> None:
        if self._task.busy:
            self._rest.start()
            return
        if self._own is None and self._projects.unsaved:
            with suppress(OSError):
                self._root.mkdir(parents=True, exist_ok=True)
            if (own := _claim(self._root / uuid.uuid4().hex)) is None:
                self._warn(f"Nothing can be written in “{self._root}”.")
            self._own = own
        if self._own is None:
            return
        project = replace(self._projects.snapshot(), positions=None)
        fresh, self._written = self._written is not project.study.source, project.study.source
        folder, unsaved, path = self._own.folder, self._projects.unsaved, self._projects.path
        replaced = list(self._restored)

        def work(progress: Progress) -> None:
            if fresh or not unsaved:
                (folder / _NOTE).unlink(missing_ok=True)
            if fresh:
                shutil.rmtree(folder, ignore_errors=True)
            if unsaved:
                _write(folder, project, path, progress)

        def land(_: None) -> None:
            for copy in replaced:
                copy.remove()
                self._restored.remove(copy)

        self._task.start(lambda job: work(job.progress), land)

    def _warn(self, cause: str) -> None:
        if not self._warned:
            self._warned = True
            self.failed.emit(f"Unsaved work would not survive a crash, so save often. {cause}")


def _write(folder: Path, project: Project, path: Path | None, progress: Progress) -> None:
    study = project.study
    note = {"version": VERSION, "name": study.sources.roster.name, "answers": len(study.answers)}
    note |= {"path": path and str(path), "time": datetime.now().isoformat()}
    parts: Documents = {**documents(project), _NOTE: lambda: {_NOTE: json.dumps(note).encode()}}
    for document, entries in parts.items():
        if document in (INDEX, _NOTE) or not (folder / document).exists():
            for name, data in entries().items():
                progress.tick()
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                if name == document or not (folder / name).exists():
                    with atomic_write(folder / name) as file:
                        file.write(data)


def _read(folder: Path, version: int, progress: Progress) -> Project:
    def entry(file: Path) -> dict[str, bytes]:
        return {file.relative_to(folder).as_posix(): file.read_bytes()}

    files = [file for file in folder.rglob("*") if file.suffix in (".json", ".npy")]
    packed = folder / "Recovered work.iqc"
    write_archive(packed, {str(f): partial(entry, f) for f in files}, progress, version)
    return read_project(packed, progress)


def _words(note: dict[str, Any]) -> str:
    when = datetime.fromisoformat(note["time"])
    return (
        f"IterQC ended before your work on “{note['name'] or 'a network'}” was saved: "
        f"{counted(note['answers'], 'answers')}, from {when:%d %B at %H:%M}."
    )
