"""The window opens as it was left: layout, appearance, last folder and recent files."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QObject, Signal
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMainWindow, QSplitter

from iterqc.gui.files.opening import Opener
from iterqc.gui.system.preferences import Preference
from iterqc.gui.widgets.menus import Menus, always
from iterqc.gui.widgets.page_strip import Pages
from iterqc.gui.widgets.text import menu_text
from iterqc.gui.widgets.theme import MODES, theme

GEOMETRY = Preference("window.geometry", "")
THEME = Preference("window.theme", "system")
FOLDED = Preference("window.folded", True)
FOLDER = Preference("files.folder", "")
RECENT: Preference[tuple[str, ...]] = Preference("files.recent", ())

_MOST_RECENT = 9


class WindowState(QObject):
    recent_changed = Signal(list)

    def __init__(
        self,
        window: QMainWindow,
        splitters: dict[str, QSplitter],
        pages: Pages,
        opener: Opener,
        menus: Menus,
    ) -> None:
        super().__init__(window)
        self._window, self._splitters, self._pages, self._opener = window, splitters, pages, opener
        self.menu = menus.add_menu("File", "Open &recent", "open", always)
        opener.opened.connect(self._add_recent)
        theme.set_mode(THEME.get())
        looks = menus.add_menu("View", "&Appearance", "look", always)
        group = QActionGroup(looks)
        for mode, text in zip(MODES, ("As the &system", "&Light", "&Dark"), strict=True):
            action = group.addAction(looks.addAction(text, partial(_choose_theme, mode)))
            action.setCheckable(True)
            action.setChecked(mode == theme.mode)

    def restore(self) -> None:
        """Qt rejects a damaged state, and moves a window back from a screen that has gone."""
        window = self._window
        window.restoreGeometry(_bytes(GEOMETRY.get()))
        for name, splitter in self._splitters.items():
            splitter.restoreState(_bytes(_splitter(name).get()))
        self._pages.set_folded(FOLDED.get())
        if folder := FOLDER.get():
            self._opener.folder = Path(folder)
        self._list_recent()

    def save(self) -> None:
        window = self._window
        GEOMETRY.set(_text(window.saveGeometry()))
        for name, splitter in self._splitters.items():
            _splitter(name).set(_text(splitter.saveState()))
        FOLDED.set(self._pages.folded)
        FOLDER.set(str(self._opener.folder))

    def _add_recent(self, path: Path) -> None:
        others = (each for each in RECENT.get() if Path(each) != path)
        self._set_recent((str(path), *others)[:_MOST_RECENT])

    def _set_recent(self, paths: tuple[str, ...]) -> None:
        RECENT.set(paths)
        self._list_recent()

    def _list_recent(self) -> None:
        # Nothing asks whether they still exist: a lost network drive takes long to answer.
        paths = [Path(each) for each in RECENT.get()[:_MOST_RECENT]]
        self.recent_changed.emit(paths)
        for action in self.menu.actions():
            self.menu.removeAction(action)
            action.deleteLater()
        for number, path in enumerate(paths, 1):
            text = f"&{number}  {menu_text(f'{path.name}  ({path.parent.name or path.parent})')}"
            self.menu.addAction(text, partial(self._opener.open, path))
        self.menu.addSeparator()
        self.menu.addAction("&Clear this list", partial(self._set_recent, ()))
        self.menu.setEnabled(bool(paths))


def _choose_theme(mode: str) -> None:
    theme.set_mode(mode)
    THEME.set(mode)


def _splitter(name: str) -> Preference[str]:
    return Preference(f"window.splitter.{name}", "")


def _text(state: QByteArray) -> str:
    return bytes(state.toBase64().data()).decode()


def _bytes(text: str) -> QByteArray:
    return QByteArray.fromBase64(text.encode(errors="ignore"))
