"""The main window. It only makes the parts, hands each what it needs, and connects them."""

from collections.abc import Mapping
from functools import partial
from importlib.resources import files
from typing import Any

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QSplitter, QStackedWidget, QWidget

from iterqc._analysis.find import FindQuestion
from iterqc._analysis.terms import TermsQuestion
from iterqc._readers.wording import without_flags
from iterqc.gui import tasks
from iterqc.gui.autopilot import Autopilot
from iterqc.gui.debugger.debugger import Debugger
from iterqc.gui.dialogs.help import Help
from iterqc.gui.dialogs.importing.gene_tables import GeneTables
from iterqc.gui.dialogs.importing.importer import Importer
from iterqc.gui.dialogs.string import TITLE as FROM_STRING
from iterqc.gui.dialogs.string import ask_string
from iterqc.gui.files.companions import Companions
from iterqc.gui.files.examples import EXAMPLES, Example, open_example
from iterqc.gui.files.networks import Networks
from iterqc.gui.files.opening import Opener, dropped_files
from iterqc.gui.files.projects import Projects
from iterqc.gui.files.recovery import Recovery
from iterqc.gui.files.saving import Saver
from iterqc.gui.files.window_state import WindowState
from iterqc.gui.pages import hits
from iterqc.gui.pages.analyses import AnalysisPages
from iterqc.gui.panels.loading import LoadingBar, RecoveryBar
from iterqc.gui.panels.result import ResultPanel
from iterqc.gui.panels.settings import SettingsPanel
from iterqc.gui.panels.start_page import StartPage
from iterqc.gui.session import Session
from iterqc.gui.views.tabs import Views
from iterqc.gui.widgets.boxes import Growing, holding, vbox
from iterqc.gui.widgets.menus import Menus, always
from iterqc.gui.widgets.page_strip import Pages
from iterqc.gui.widgets.text import Message
from iterqc.gui.widgets.theme import theme
from iterqc.gui.widgets.toast import Toast

# Room for the title bar and borders, whose size is not known before the window is shown.
_FRAME = QSize(8, 40)
_Keys = QKeySequence.StandardKey


class MainWindow(QMainWindow):
    closing = Signal()

    def __init__(self) -> None:
        theme.install()
        super().__init__()
        self.session = session = Session(self)
        self.menus = menus = Menus(self, lambda: session.is_open)
        self.autopilot = Autopilot(session, menus)
        self.message = Message(closable=True)
        self.opener = opener = Opener(self, menus)
        self.saver = saver = Saver(self, session, opener, menus)
        self.projects = Projects(self, session, saver, menus, self._arrangement)
        self.recovery = Recovery(self.projects, opener)
        self.companions = Companions(session)
        self.networks = Networks(session, opener, self.companions)
        self.tables = GeneTables(self, session, opener, self.companions, menus)
        self.importer = Importer(self, session, opener, self.tables, self.message, menus)
        self.help = Help(self, menus)

        self.loading = LoadingBar(opener)
        self.recovery_bar = RecoveryBar(self.recovery)
        self.start_page = StartPage(opener)
        self.settings = SettingsPanel(session, self.autopilot, self.networks, menus)
        self.views = Views(session, saver, menus)
        self.result_panel = ResultPanel(session, saver, menus, self.views.fill_node_menu)
        self.pages = Pages(menus)
        self.debugger = Debugger(self, session, saver, self.pages, menus, self.views.network.figure)
        self.analyses = AnalysisPages(session, saver, self.companions, self.pages, menus)
        self.hits_page = hits.HitsPage(session, self.autopilot, saver)
        self.pages.add(hits.TITLE, lambda: self.hits_page, "The rule for hits", passing=True)
        saver.figure_sources.append(partial(hits.volcano_figures, session))
        self._arrange()
        self.toast = Toast(self)
        self._add_commands()
        self._connect()
        self._connect_genes()
        self.setAcceptDrops(True)
        self.setWindowTitle("IterQC")
        QApplication.setWindowIcon(QIcon(str(files("iterqc.resources") / "icons/iterqc.svg")))
        self.resize((self.screen().availableSize() - _FRAME).boundedTo(QSize(1600, 1000)))
        self.state = WindowState(self, self.splitters, self.pages, opener, menus)
        self.state.recent_changed.connect(self.start_page.set_recent)
        self.state.restore()
        self.recovery.look()
        menus.refresh()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if dropped_files(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := dropped_files(event.mimeData()):
            event.acceptProposedAction()
            self.opener.open(*paths)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.opener.may_discard():
            event.ignore()
            return
        self.closing.emit()
        self.state.save()
        self.hide()
        self.session.work.abandon()
        tasks.shut_down(self)
        self.recovery.close()

    def _add_commands(self) -> None:
        session, menus, start = self.session, self.menus, self.start_page
        examples = menus.add_menu("File", "Open an e&xample", "open", always)
        for example in EXAMPLES:
            show = partial(self._show_example, example)
            examples.addAction(example.title, show)
            start.add_example(example.title, example.description, show)
        download = partial(ask_string, self, self.opener)
        menus.add("File", "&Get a network from STRING…", download, "open", when=always)
        menus.add("File", "Add another &network…", self._add_networks, "open")
        menus.add("File", "&Quit", self.close, "quit", "Ctrl+Q", always)
        menus.add(
            "Edit", "&Undo", session.undo, "undo", _Keys.Undo, lambda: session.timeline.at(-1)
        )
        redo = ("Ctrl+Y", _Keys.Redo)
        menus.add("Edit", "&Redo", session.redo, "undo", redo, lambda: session.timeline.at(1))
        paste = start.add_button("Paste", self.importer.paste)
        paste.setToolTip("Open rows copied from a spreadsheet or a web page (Ctrl+V)")
        start.add_button(f"{FROM_STRING}…", download)

    def _add_networks(self) -> None:
        if paths := self.opener.ask_open_several("Add one or more networks"):
            self.importer.add(paths, partial(self.networks.add, folder=paths[0].parent))

    def _show_example(self, example: Example) -> None:
        self.tables.dismiss()
        open_example(self.opener, self.session, example, self.tables.take)

    def _connect(self) -> None:
        session = self.session
        for failed in (session.failed, self.saver.failed):
            failed.connect(self.message.error)
        self.opener.task.failed.connect(self._refuse_file)
        self.recovery.failed.connect(self.message.warn)
        self.opener.loading.connect(self.message.clear)
        session.run_started.connect(self._clear_for_run)
        session.settings_changed.connect(self.message.clear_error)
        for notice in (self.saver.notice, self.result_panel.notice):
            notice.connect(self.toast.say)
        for signal in (session.answers_changed, session.run_changed):
            signal.connect(self.menus.refresh)
        session.source_changed.connect(self._show_workspace)
        self.projects.arranging.connect(self._rearrange)
        self.settings.summary.clicked.connect(
            lambda: self.importer.review(self.settings.networks.chosen)
        )
        self.settings.networks.wanted.connect(self._add_networks)
        self.networks.added.connect(self.message.info)
        self.networks.doubted.connect(self.message.warn)
        self.settings.history.recalled.connect(self.analyses.open)
        self.result_panel.wanted.connect(self.analyses.open)
        self.importer.annotations_given.connect(lambda: self.analyses.open(TermsQuestion))
        self.importer.annotations_given.connect(self.companions.open_annotations)
        self.result_panel.bounds.clicked.connect(self.debugger.replay)
        self.analyses.view_wanted.connect(self.views.open)
        self.debugger.find_wanted.connect(self.settings.find_group)
        self.closing.connect(self.debugger.halt)
        self.views.node_menu += [
            self.debugger.offer_why_not,
            self.settings.around.fill_menu,
            self.analyses.offer_module,
        ]

    def _refuse_file(self, cause: str) -> None:
        """The readers name the command line's flags, which are of no use here."""
        self.message.error(without_flags(cause))

    def _clear_for_run(self) -> None:
        """A search that began by itself must not sweep away what has just been said."""
        if not ((attempt := self.session.work.on(FindQuestion)) and attempt.automatic):
            self.message.clear()

    def _connect_genes(self) -> None:
        page, tables, pages = self.hits_page, self.tables, self.pages
        for signal in (tables.taken, self.settings.genes.opened):
            signal.connect(partial(pages.open, hits.TITLE))
        for signal in (page.other_table_wanted, self.settings.genes.wanted):
            signal.connect(tables.choose)
        tables.mistaken.connect(self.importer.open)
        page.aliases_wanted.connect(tables.choose_aliases)
        page.done.connect(pages.close_passing)
        for pasted in (self.settings.around.list_pasted, self.analyses.list_pasted):
            pasted.connect(tables.offer_list)
        self.companions.warned.connect(self.message.warn)
        self.session.settings_changed.connect(
            lambda: None if self.session.settings.hits else pages.close_passing()
        )

    def _arrange(self) -> None:
        top = _splitter(Qt.Orientation.Horizontal, self.settings, self.views, self.result_panel)
        top.setStretchFactor(1, 1)
        top.setSizes([280, 786, 300])
        halves = _splitter(Qt.Orientation.Vertical, top, self.pages)
        halves.setStretchFactor(0, 2)
        halves.setStretchFactor(1, 1)
        halves.setSizes([440, 265])
        self.splitters = {"panels": top, "halves": halves}
        self._stack = QStackedWidget()
        self._stack.addWidget(self.start_page)
        self._stack.addWidget(halves)
        strips = self.recovery_bar, self.tables, self.message, self.loading
        self.setCentralWidget(holding(vbox(*strips, Growing(self._stack), spacing=0)))

    def _show_workspace(self) -> None:
        self._stack.setCurrentIndex(1)
        self.settings.find_button.setFocus()

    def _arrangement(self) -> dict[str, Any]:
        """What a project stores of the window."""
        return {"page": self.pages.current, "views": self.views.arrangement()}

    def _rearrange(self, stored: Mapping[str, Any]) -> None:
        """Restore the saved page and view. Invalid values are ignored: they hold no results."""
        if stored.get("page") in self.pages.titles and not self.pages.folded:
            self.pages.open(stored["page"])
        self.views.rearrange(stored.get("views"))


def _splitter(orientation: Qt.Orientation, *widgets: QWidget) -> QSplitter:
    splitter = QSplitter(orientation)
    splitter.setHandleWidth(1)
    splitter.setChildrenCollapsible(False)
    for widget in widgets:
        splitter.addWidget(widget)
    return splitter
