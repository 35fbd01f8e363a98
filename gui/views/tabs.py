"""The centre of the window: the four views, and the row of tools above them."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDesktopServices, QGuiApplication
from PySide6.QtWidgets import QMenu, QSizePolicy, QStackedWidget, QToolButton, QWidget

from iterqc._charts.figure import Figure
from iterqc._stringdb.pages import pages_of
from iterqc.gui.files.saving import Figures, Saver
from iterqc.gui.session import Session
from iterqc.gui.views.canvas import ZOOM_STEP, Canvas
from iterqc.gui.views.captions import branch_title, figure_title, map_title
from iterqc.gui.views.choosers import ColourChooser, CountChooser
from iterqc.gui.views.group import GroupWatcher
from iterqc.gui.views.group_view import GroupView
from iterqc.gui.views.map_view import MapView
from iterqc.gui.views.matrix_view import MatrixView
from iterqc.gui.views.network_view import NetworkView
from iterqc.gui.views.search import SearchBox
from iterqc.gui.widgets.boxes import Growing, hbox, tool, vbox
from iterqc.gui.widgets.menus import Menus
from iterqc.gui.widgets.page_strip import flat_tabs
from iterqc.gui.widgets.text import Message, menu_text

NAMES = ("Network", "Group", "Matrix", "Modules")


class Views(QWidget):
    def __init__(self, session: Session, saver: Saver, menus: Menus) -> None:
        super().__init__()
        self._session, self._saver = session, saver
        self.node_menu: list[Callable[[QMenu, int], None]] = []
        """Each adds its entries to the right-click menu of a node."""
        self.tabs = flat_tabs()
        self.tabs.setAccessibleName("Views")
        self.group_button = tool("Zoom to group", self.zoom_to_group, "Ctrl+G")
        self.fit_button = tool("Fit", lambda: self.current.fit(), "Show all of it (Ctrl+0)")
        self.export_button = tool("Export figure…", self._export, "Ctrl+Shift+E")
        self.extras = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self.extras.setText("Show")
        self.extras.setToolTip("Missing pairs in place of interactions, or the group's neighbours")
        self.extras.setMenu(extras := QMenu(self))
        self.missing = extras.addAction("Missing pairs in place of interactions")
        self.neighbours = extras.addAction("Neighbours: outsiders with the most partners here")
        self.panels = extras.addAction("A panel for each network, in place of a colour for each")
        self.panels.triggered.connect(
            lambda on: session.set_look(replace(session.settings.look, in_panels=on))
        )
        for option in (self.missing, self.neighbours, self.panels):
            option.setCheckable(True)
        self.search = SearchBox(session)
        self.message = Message(closable=True)
        watcher = GroupWatcher(session)
        self.network = NetworkView(session)
        self.group = GroupView(session, watcher)
        self.matrix = MatrixView(session, watcher)
        self.map = MapView(session)
        self.colour, self.count = ColourChooser(session), CountChooser(session)
        self._views = (self.network, self.group, self.matrix, self.map)
        self._arrange()
        self.tabs.currentChanged.connect(self._show_current)
        self.missing.toggled.connect(self.group.set_missing)
        self.neighbours.toggled.connect(self.group.set_with_neighbours)
        self.search.found.connect(self._show_found)
        for signal in (self.search.textEdited, session.network_changed, self.tabs.currentChanged):
            signal.connect(self.message.clear)
        session.source_changed.connect(lambda: self.open("Network"))
        for signal in (session.result_changed, session.settings_changed, session.style_changed):
            signal.connect(self._show_current)
        saver.figure_sources.append(self._figures)
        self._add_commands(menus)
        self._show_current()

    @property
    def current(self) -> Canvas:
        return self._views[self.tabs.currentIndex()]

    @property
    def current_name(self) -> str:
        return NAMES[self.tabs.currentIndex()]

    def open(self, name: str) -> None:
        self.tabs.setCurrentIndex(NAMES.index(name))

    def zoom_to_group(self) -> None:
        self.current.reveal(self._session.members.tolist())

    def show_in_network(self, nodes: list[int]) -> None:
        self.open("Network")
        self._session.select(nodes)
        self.network.reveal(nodes)

    def fill_node_menu(self, menu: QMenu, node: int) -> None:
        network = self._session.network
        name = network.labels[node]
        short = menu.fontMetrics().elidedText(name, Qt.TextElideMode.ElideMiddle, 160)
        for add_entries in self.node_menu:
            add_entries(menu, node)
        menu.addAction("Show in the network", lambda: self.show_in_network([node]))
        u, v = network.edges.T
        menu.addAction(
            "Select with its partners",
            lambda: self._session.select(np.concatenate([[node], v[u == node], u[v == node]])),
        )
        menu.addAction(
            f"Copy “{menu_text(short)}”", lambda: QGuiApplication.clipboard().setText(name)
        )
        pages = menu.addMenu("Open its page at")
        for site, address in pages_of(network, node).items():
            pages.addAction(site, partial(QDesktopServices.openUrl, QUrl(address)))

    def arrangement(self) -> dict[str, Any]:
        return {
            "view": self.current_name,
            "neighbours": self.group.with_neighbours,
            "missing": self.group.missing,
        }

    def rearrange(self, stored: Any) -> None:
        if isinstance(stored, dict) and stored.get("view") in NAMES:
            self.open(stored["view"])
            self.neighbours.setChecked(stored.get("neighbours") is True)
            self.missing.setChecked(stored.get("missing") is True)

    def _add_commands(self, menus: Menus) -> None:
        for number, name in enumerate(NAMES, 1):
            menus.add("View", f"&{name}", partial(self.open, name), "views", f"Ctrl+{number}")
        for text, slot, keys in (
            ("Zoom &in", lambda: self.current.zoom(ZOOM_STEP), ("Ctrl++", "Ctrl+=")),
            ("Zoom &out", lambda: self.current.zoom(1 / ZOOM_STEP), "Ctrl+-"),
            ("&Zoom to the group", self.zoom_to_group, "Ctrl+G"),
            ("&Fit to the view", lambda: self.current.fit(), "Ctrl+0"),
        ):
            menus.add("View", text, slot, "zoom", keys)
        menus.add("Edit", "&Search names", self._focus_search, "find", "Ctrl+F")
        menus.add("File", "Export this &view…", self._export, "export", "Ctrl+Shift+E")

    def _focus_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _export(self) -> None:
        self._saver.export_figure(self.current_name)

    def _figures(self) -> Figures:
        figures: Figures = {"Network": self.network.figure} if self.network.placed else {}
        if len(self._session.members):
            figures |= {
                "Group": partial(self._figure, self.group),
                "Matrix": partial(self._figure, self.matrix),
            }
        if self._session.style.modules:
            figures["Modules"] = partial(self._figure, self.map)
        return figures

    def _figure(self, view: Canvas) -> Figure | None:
        draw = view.draw()
        title = map_title(self._session) if view is self.map else figure_title(self._session)
        title += ", missing pairs" * (view is self.group and self.group.missing)
        title = branch_title(self._session) * (view is self.matrix) or title
        return draw and Figure(title, draw)

    def _arrange(self) -> None:
        self._stack = QStackedWidget()
        for name, view in zip(NAMES, self._views, strict=True):
            self.tabs.addTab(name)
            self._stack.addWidget(view)
            view.setAccessibleName(f"{name} view")
            view.menu_wanted.connect(self._pop_up)
        # In a narrow panel these two give way, and not the tabs.
        for box, least in ((self.colour, 134), (self.search, 62)):
            box.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            box.setMinimumWidth(least)
            box.setMaximumWidth(180)
        options = self.extras, self.count, Growing(self.colour, 99)
        tools = (
            *options,
            self.group_button,
            self.fit_button,
            self.export_button,
            Growing(self.search, 99),
        )
        top = hbox(self.tabs, Growing(), *tools, margins=(4, 0, 6, 0), spacing=3)
        vbox(top, self.message, Growing(self._stack), on=self, margins=(0, 2, 0, 0), spacing=0)

    def _show_current(self) -> None:
        self._stack.setCurrentWidget(self.current)
        shaded = self._session.style.family is not None
        self.colour.setVisible(self._session.settings.hits is not None and not shaded)
        self.count.setVisible(self.current is self.map and len(self._session.style.modules) > 1)
        self.extras.setVisible(self.current is self.group)
        self.panels.setVisible(bool(self._session.network.parts) and not shaded)
        self.panels.setChecked(self._session.settings.look.in_panels)
        self.neighbours.setEnabled(self._session.style.in_panels is None)
        self.group_button.setVisible(self.current is self.network)
        self.group_button.setEnabled(len(self._session.members) > 0)

    def _show_found(self, nodes: list[int], complaint: str) -> None:
        among = np.isin(nodes, self._session.members).all()
        if nodes and (self.map.shows(nodes) if self.current is self.map else among):
            self._session.select(nodes)
            self.current.reveal(nodes)
        elif nodes:
            self.show_in_network(nodes)
        self.message.warn(complaint)

    def _pop_up(self, nodes: list[int], where: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if nodes:
            self.fill_node_menu(menu, nodes[0])
            menu.addSeparator()
        self.current.fill_menu(menu, QPointF(self.current.mapFromGlobal(where)))
        menu.addAction("Fit to the view", self.current.fit)
        menu.addAction("Export this view…", self._export)
        menu.popup(where)
