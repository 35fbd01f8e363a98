"""Opens every file, whether chosen, dropped, recent or named on the command line."""

import os
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QMimeData, QObject, Qt, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from iterqc._readers.stream import first_bytes
from iterqc._stringdb.catalogue import kept_folder
from iterqc.gui.tasks import Job, Task
from iterqc.gui.widgets.menus import Menus, always

T = TypeVar("T")


@dataclass(frozen=True)
class _FileKind:
    name: str
    patterns: str
    claims: Callable[[Path, bytes], bool]
    open: Callable[[Path], object]


class Opener(QObject):
    opened = Signal(Path)
    loading = Signal(str)
    """A read has begun; the text says of what."""

    def __init__(self, window: QWidget, menus: Menus) -> None:
        super().__init__(window)
        self.task = Task(self)
        self.folder = Path.home()
        self.open_others: Callable[[Sequence[Path]], object]
        """Opens whatever no other kind claims. The importer sets it."""
        self.guards: list[Callable[[], bool]] = []
        """Any of them can refuse to let the open work be closed or replaced."""
        self._window = window
        self._kinds: list[_FileKind] = []
        self.opened.connect(self._remember_folder)
        menus.add("File", "&Open…", self.choose, "open", QKeySequence.StandardKey.Open, always)

    def may_discard(self) -> bool:
        return all(guard() for guard in self.guards)

    def add_kind(
        self,
        name: str,
        patterns: str,
        claims: Callable[[Path, bytes], bool],
        open: Callable[[Path], object],
    ) -> None:
        """`claims` is given the path and the file's first bytes."""
        self._kinds.append(_FileKind(name, patterns, claims, open))

    def choose(self) -> None:
        filters = ["All files (*)", *(f"{kind.name} ({kind.patterns})" for kind in self._kinds)]
        if paths := self.ask_open_several("Open", filters):
            self.open(*paths)

    def open(self, *given: Path | str) -> None:
        """Of several, the largest comes first: STRING's links come with a smaller file of names."""
        paths = sorted((Path(path).absolute() for path in given), key=_weight, reverse=True)
        head = first_bytes(paths[0])
        kind = next((kind for kind in self._kinds if kind.claims(paths[0], head)), None)
        if kind is None:
            self.open_others(paths)
        elif self.may_discard():
            kind.open(paths[0])

    def load(
        self,
        label: str,
        work: Callable[[Job], T],
        then: Callable[[T], object],
        path: Path | None = None,
    ) -> None:
        """Read in the background, with progress and Cancel. A failure leaves all as it was."""

        def land(value: T) -> None:
            then(value)
            if path is not None:
                self.opened.emit(path)

        self.task.start(work, land)
        self.loading.emit(label)

    def ask_open(self, title: str, filters: str | Sequence[str] = "") -> Path | None:
        dialog = self._dialog(title, filters)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        return self._answer(dialog)

    def ask_open_several(self, title: str, filters: str | Sequence[str] = "") -> list[Path]:
        dialog = self._dialog(title, filters)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
        return list(map(Path, dialog.selectedFiles())) if self._answer(dialog) else []

    def ask_save(self, title: str, suggested: str, filters: str | Sequence[str]) -> Path | None:
        """A name that ends in none of the filters' suffixes gets that of the chosen filter."""
        dialog = self._dialog(title, filters)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.selectFile(re.sub(r'[\\/:*?"<>|]', "_", suggested))
        path = self._answer(dialog)
        chosen, known = _suffixes(dialog.selectedNameFilter()), _suffixes(*dialog.nameFilters())
        if path is None or not chosen or path.name.lower().endswith(tuple(known)):
            return path
        # Qt's own default suffix would take the ".75" of "yeast 0.75" for one.
        path = path.with_name(path.name + chosen[0])
        return path if not path.exists() or self._may_replace(path) else None

    def _remember_folder(self, path: Path) -> None:
        """File dialogs start in the last file's folder, unless it is that of STRING's downloads."""
        if path.parent != kept_folder().absolute():
            self.folder = path.parent

    def _dialog(self, title: str, filters: str | Sequence[str]) -> QFileDialog:
        listed = filters if isinstance(filters, str) else ";;".join(filters)
        return QFileDialog(self._window, title, str(self.folder), listed)

    def _answer(self, dialog: QFileDialog) -> Path | None:
        path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
        dialog.deleteLater()
        if path is not None:
            self.folder = path.parent
        return path

    def _may_replace(self, path: Path) -> bool:
        button, text = QMessageBox.StandardButton, f"“{path.name}” exists. Replace it?"
        box = QMessageBox(QMessageBox.Icon.Warning, "IterQC", text, button.Yes | button.No)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setDefaultButton(button.No)
        return box.exec() == button.Yes


def dropped_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]


def _weight(path: Path) -> tuple[bool, int]:
    return "protein.info" not in path.name, path.stat().st_size if os.path.isfile(path) else 0  # noqa: PTH113


def _suffixes(*filters: str) -> list[str]:
    return re.findall(r"\*(\.[^ )]+)", " ".join(filters))
