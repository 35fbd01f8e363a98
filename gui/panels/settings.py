"""The left panel: the network, the question, earlier answers, Find and Stop."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from iterqc._model.account import counted
from iterqc._model.several import short_names
from iterqc._model.wording import shortened
from iterqc.gui.autopilot import Autopilot
from iterqc.gui.files.networks import Networks
from iterqc.gui.panels.around import Around
from iterqc.gui.panels.cutoff import CutoffControl
from iterqc.gui.panels.gamma import GammaControl
from iterqc.gui.panels.history import History
from iterqc.gui.panels.my_genes import MyGenes
from iterqc.gui.panels.networks import NetworkList
from iterqc.gui.session import Session
from iterqc.gui.widgets.boxes import Growing, button, hbox, holding, vbox
from iterqc.gui.widgets.elided import ElidedLabel, Link
from iterqc.gui.widgets.menus import Menus
from iterqc.gui.widgets.text import label, rule


class SettingsPanel(QWidget):
    def __init__(
        self, session: Session, autopilot: Autopilot, networks: Networks, menus: Menus
    ) -> None:
        super().__init__()
        self._session = session
        self.name = ElidedLabel("title")
        self.counts = label(wrap=True)
        self.summary = Link()
        self.summary.hide()
        self.networks = NetworkList(session, networks)
        self.cutoff = CutoffControl(session, autopilot, self.networks)
        self.cutoff.previewed.connect(self._show_counts)
        self.genes = MyGenes(session)
        self.gamma = GammaControl(session, autopilot)
        self.around = Around(session)
        self.history = History(session)
        tip = "Find the largest group (Ctrl+Return)"
        self.find_button = button("Find", self.find_group, tip, primary=True)
        self.gamma.number.returnPressed.connect(self.find_group)
        tip = "Stop every search, and keep what has been found so far (Ctrl+.)"
        self.stop_button = button("Stop", session.work.stop, tip)
        keys = ("Ctrl+Return", "Ctrl+Enter", "F5")
        menus.add("Run", "&Find the largest group", self.find_group, "find", keys)
        menus.add(
            "Run", "&Stop", session.work.stop, "find", "Ctrl+.", lambda: session.work.attempts
        )
        self._arrange()
        for signal in (session.network_changed, self.networks.chosen_changed):
            signal.connect(self._show_source)
        session.answers_changed.connect(self._show_running)
        self._show_running()

    def find_group(self) -> None:
        if self.gamma.commit():
            self.cutoff.commit(then=self._session.find)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.networks.set_room(self.height())

    def _arrange(self) -> None:
        about = self.name, self.counts, self.summary, self.networks, 4, rule(), 4
        question = self.cutoff, self.genes, self.gamma, 4, self.around
        answers = Growing(self.history), Growing(share=0)
        content = holding(vbox(*about, *question, *answers, margins=(14, 10, 14, 2), spacing=3))
        scroll = QScrollArea()
        scroll.setWidget(content)
        scroll.setWidgetResizable(True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        find, stop = Growing(self.find_button, 2), Growing(self.stop_button)
        buttons = hbox(find, stop, margins=(14, 4, 14, 10), spacing=8)
        vbox(Growing(scroll), buttons, on=self, spacing=0)
        self.setMinimumWidth(250)

    def _show_source(self) -> None:
        network, account = self.networks.chosen, self.networks.chosen.account
        left_out = sum(kind.count for kind in account.skipped)
        rows = counted(left_out or account.rows, account.unit) + " left out" * bool(left_out)
        said, sources = (
            f"{network.source and network.source.format} · {rows}",
            self._session.study.sources,
        )
        if len(sources) > 1:
            # The rows of a file that was split are mostly those of the other networks.
            names = dict(zip(sources, short_names([s.name for s in sources.values()]), strict=True))
            said = f"How {shortened(names[network.number], 16)} was read"
        self.name.set_text(self._session.network.name or "Network")
        self.summary.set_text(f"{said}…" if network.source else "")

    def _show_counts(self, node_count: int, edge_count: int) -> None:
        nodes = counted(node_count, self._session.network.node_word)
        self.counts.setText(f"{nodes} · {counted(edge_count, 'interactions')}")

    def _show_running(self) -> None:
        self.stop_button.setEnabled(bool(self._session.work.attempts))
