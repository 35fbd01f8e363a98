"""The box that finds nodes by name."""

import re
from heapq import nsmallest
from itertools import islice

from PySide6.QtCore import QStringListModel, Signal
from PySide6.QtWidgets import QCompleter, QLineEdit, QListView

from iterqc._model import names
from iterqc._model.adjacency import per_network
from iterqc._model.network import Network
from iterqc._model.wording import in_order, natural_key
from iterqc.gui.session import Session
from iterqc.gui.tasks import Task

_MOST_OFFERED = 12


@per_network
def _folded(network: Network) -> list[str]:
    return [label.casefold() for label in network.labels]


def completions(network: Network, text: str) -> list[int]:
    """The nodes whose names begin with the text, or else hold it."""
    text, folded = text.strip().casefold(), _folded(network)
    starting = [node for node, label in enumerate(folded) if label.startswith(text)]
    return starting or [node for node, label in enumerate(folded) if text in label]


def offers(network: Network, text: str) -> list[str]:
    """The name that the text stands for, if only as an alias; and then its completions."""
    meant = in_order(network.labels[node] for node in names.find(network, text.strip()))
    labels = {network.labels[node] for node in completions(network, text)}
    return list(dict.fromkeys([*meant, *nsmallest(_MOST_OFFERED, labels, key=natural_key)]))


def look_up(network: Network, text: str) -> tuple[list[int], str]:
    """The nodes that a name, the start of one, or a list of names stands for; and any complaint."""
    if nodes := names.find(network, text.strip()):
        return nodes, ""
    parts = [part for part in re.split(r"[\s,;]+", text) if part]
    found = [names.find(network, part) for part in parts]
    if not any(found) and (nodes := completions(network, text)):
        return nodes, ""
    unknown = (part for part, nodes in zip(parts, found, strict=True) if not nodes)
    complaint = " ".join(names.explain(network, part) for part in islice(unknown, 3))
    return [node for nodes in found for node in nodes], complaint


class SearchBox(QLineEdit):
    found = Signal(list, str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._task = Task(self)
        self._offers = QStringListModel(self)
        self.setPlaceholderText("Search")
        self.setAccessibleName("Search names")
        self.setToolTip("A name or alias, the start of a name, or a list of names (Ctrl+F)")
        self.setClearButtonEnabled(True)
        self._completer = QCompleter(self._offers, self)
        self._completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self._completer.setWidget(self)
        self._popup = QListView()
        self._completer.setPopup(self._popup)
        self._completer.activated.connect(self._take_offer)
        self.textEdited.connect(self._complete)
        self.returnPressed.connect(self._search)
        session.network_changed.connect(self._task.cancel)
        session.source_changed.connect(self.clear)

    def _complete(self, text: str) -> None:
        network = self._session.network
        if not text.strip():
            self._task.cancel()
            self._offer([])
            return
        self._task.start(
            lambda job: offers(network, text),
            self._offer,
        )

    def _offer(self, labels: list[str]) -> None:
        self._offers.setStringList(labels[:_MOST_OFFERED])
        if labels and self.hasFocus():
            self._completer.complete()
            self._popup.setCurrentIndex(self._offers.index(-1))
        else:
            self._popup.hide()

    def _take_offer(self, label: str) -> None:
        self.setText(label)
        self._search()

    def _search(self) -> None:
        network, text = self._session.network, self.text()
        self._popup.hide()
        if text.strip():
            self._task.start(lambda job: look_up(network, text), lambda hit: self.found.emit(*hit))
