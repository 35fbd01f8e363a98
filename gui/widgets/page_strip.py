"""The bottom half: one strip of tabs that folds away."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QSizePolicy, QSplitter, QStackedWidget, QTabBar, QToolButton, QWidget

from iterqc.gui.widgets.boxes import Growing, hbox, tool, vbox
from iterqc.gui.widgets.menus import Menus
from iterqc.gui.widgets.text import menu_text, restyle, tooltip

_UNLIMITED = 16_777_215


def flat_tabs() -> QTabBar:
    tabs = QTabBar()
    tabs.setProperty("flat", True)
    tabs.setProperty("folded", False)
    tabs.setDrawBase(False)
    tabs.setExpanding(False)
    return tabs


class _Tabbed(NamedTuple):
    tab: str
    page: Callable[[], QWidget]
    chip: QToolButton
    """Chooses it among the pages of its tab."""


class Pages(QWidget):
    """Pages go by their titles. A tab holds one page, or several with a chip each."""

    opened = Signal(str)
    folded_changed = Signal(bool)

    def __init__(self, menus: Menus) -> None:
        super().__init__()
        self.folded = False
        self._open_height = 0
        self._pages: dict[str, _Tabbed] = {}
        self._last: dict[str, str] = {}
        """By tab, in their order: the page that it opens."""
        self._passing: set[str] = set()
        self._withheld: set[str] = set()
        self._before = "", False
        self._chips = hbox(spacing=2)
        self.tabs = flat_tabs()
        self.tabs.setAccessibleName("Further questions")
        self.tabs.setUsesScrollButtons(False)
        self.tabs.tabBarClicked.connect(self._clicked)
        self.tabs.currentChanged.connect(self._clicked)
        self.fold_button = tool("Hide", lambda: self.set_folded(not self.folded))
        action = menus.add("View", "&Bottom half", self.fold_button.click, "pages", "Ctrl+B")
        action.setCheckable(True)
        action.setChecked(True)
        self.folded_changed.connect(lambda folded: action.setChecked(not folded))
        self._stack = QStackedWidget()
        # The pages must not decide how large the window is.
        self._stack.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._stack.setMinimumHeight(190)
        strip = hbox(self.tabs, self._chips, Growing(), self.fold_button, margins=(4, 0, 8, 0))
        vbox(strip, Growing(self._stack), on=self, spacing=0)

    @property
    def titles(self) -> list[str]:
        return list(self._pages)

    @property
    def current(self) -> str | None:
        return list(self._last.values())[self.tabs.currentIndex()] if self._pages else None

    def add(
        self,
        title: str,
        page: Callable[[], QWidget],
        tip: str,
        *,
        tab: str = "",
        chip: str = "",
        passing: bool = False,
    ) -> None:
        """`page` is not called until it is needed, and must then give the same widget each time.

        The tab of a `passing` page shows only while that is open.
        """
        tab, button = tab or title, tool(menu_text(chip or title), partial(self.open, title))
        button.setToolTip(tooltip(tip))
        button.setCheckable(True)
        self._chips.addWidget(button)
        self._pages[title] = _Tabbed(tab, page, button)
        self._passing |= {tab} if passing else set()
        with QSignalBlocker(self.tabs):
            if tab not in self._last:
                self._last[tab] = title
                self.tabs.addTab(menu_text(tab))
                self._reserve_room()
            held = [name for name, entry in self._pages.items() if entry.tab == tab]
            self.tabs.setTabToolTip(
                self.tab_of(title), tooltip("\n".join(held) if held[1:] else tip)
            )
        self._show_strip()

    def set_offered(self, tab: str, offered: bool) -> None:
        """Show or hide a tab. If it was the current one, the one before it takes its place."""
        self._withheld = self._withheld - {tab} if offered else self._withheld | {tab}
        if self._before[0] and self._pages[self._before[0]].tab in self._withheld:
            self._before = self.titles[0], self._before[1]
        if self.current and self._pages[self.current].tab in self._withheld:
            self.choose(list(self._last.values())[self.tabs.currentIndex() - 1])
            if self.isVisible():
                self._raise_current()
        self._reserve_room()
        self._show_strip()

    def tab_of(self, title: str) -> int:
        return list(self._last).index(self._pages[title].tab)

    def chip_of(self, title: str) -> QToolButton:
        return self._pages[title].chip

    def page(self, title: str) -> QWidget:
        page = self._pages[title].page()
        if self._stack.indexOf(page) < 0:
            self._stack.addWidget(page)
        return page

    def choose(self, title: str) -> None:
        """Make it the current page, without unfolding."""
        self._last[self._pages[title].tab] = title
        with QSignalBlocker(self.tabs):
            self.tabs.setTabVisible(self.tab_of(title), True)
            self.tabs.setCurrentIndex(self.tab_of(title))
        self._show_strip()

    def open(self, title: str) -> None:
        if self.current and self._pages[self.current].tab not in self._passing:
            self._before = self.current, self.folded
        self.choose(title)
        self.set_folded(False)
        self._raise_current()

    def close_passing(self) -> None:
        """Back to what was open before, if a passing page is."""
        if self.current and self._pages[self.current].tab in self._passing:
            title, folded = self._before
            self.set_folded(folded or self.folded)
            self.choose(title)
            self._raise_current()

    def set_folded(self, folded: bool) -> None:
        if folded == self.folded:
            return
        self.folded = folded
        if folded and self.isVisible():
            self._open_height = self.height()
        self._stack.setVisible(not folded)
        self._resize()
        self.fold_button.setText("Show" if folded else "Hide")
        restyle(self.tabs, "folded", folded)
        self._show_strip()
        self.folded_changed.emit(folded)
        if self.isVisible():
            self._raise_current()

    def _reserve_room(self) -> None:
        """For a passing tab too, or showing it would scroll the others away."""
        self.tabs.ensurePolished()
        with QSignalBlocker(self.tabs):
            for at, tab in enumerate(self._last):
                self.tabs.setTabVisible(at, tab not in self._withheld)
        self.tabs.setMinimumWidth(self.tabs.sizeHint().width())

    def _show_strip(self) -> None:
        current = self._pages[self.current].tab if self.current else ""
        several = sum(entry.tab == current for entry in self._pages.values()) > 1
        for title, entry in self._pages.items():
            entry.chip.setVisible(several and entry.tab == current and not self.folded)
            entry.chip.setChecked(title == self.current)
        with QSignalBlocker(self.tabs):
            for at, tab in enumerate(self._last):
                self.tabs.setTabVisible(
                    at, tab == current or tab not in self._passing | self._withheld
                )

    def _resize(self) -> None:
        """A splitter does not hand on the room that a widget gives up, nor give it back."""
        strip, splitter = self.tabs.sizeHint().height(), self.parentWidget()
        self.setMaximumHeight(strip if self.folded else _UNLIMITED)
        if isinstance(splitter, QSplitter) and self.isVisible():
            whole = sum(splitter.sizes())
            own = strip if self.folded else self._open_height or max(whole // 3, 265)
            splitter.setSizes([whole - own, own])

    def showEvent(self, event: object) -> None:
        if self.folded:
            self._resize()
        self._raise_current()

    def _clicked(self, index: int) -> None:
        if index >= 0:
            self.open(list(self._last.values())[index])

    def _raise_current(self) -> None:
        if self.current is not None and not self.folded:
            self._stack.setCurrentWidget(self.page(self.current))
            self.opened.emit(self.current)
