"""Around my genes: the nodes that the group must include."""

import re
from collections.abc import Hashable
from functools import partial

from PySide6.QtCore import QStringListModel, Signal
from PySide6.QtWidgets import QCompleter, QMenu, QWidget

from iterqc._model.names import explain, resolve, suggest
from iterqc._model.typed_names import Name, is_long_list, name_of, split_names, starting_with
from iterqc._model.wording import some_of
from iterqc.gui.session import Session
from iterqc.gui.widgets.boxes import Growing, button, hbox, tool, vbox
from iterqc.gui.widgets.picker import Picker
from iterqc.gui.widgets.text import SettingField, label, menu_text, tooltip

_LINE_BREAKS = re.compile(r"\s*[\t\r\n\u2028\u2029]\s*")
_MOST_COMPLETIONS = 50
_LONGEST_NAME = 30


class Around(QWidget):
    """The text is the setting: every name in it that means one node is required at once."""

    list_pasted = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.field = SettingField(placeholderText="Around my genes")
        self.field.setAccessibleName("Genes that the group must include")
        self.field.setToolTip(
            tooltip("Optional. Type or paste names, and the group must include them all.")
        )
        self.field.setClearButtonEnabled(True)
        self.field.setMaxLength(1_000_000)
        self.field.textEdited.connect(self._edited)
        self.field.editingFinished.connect(self._check)
        self.field.returnPressed.connect(self._entered)
        self.choose = tool("Choose…", self._pick, "Choose a gene from a list")
        self.problem = label(role="warning", wrap=True)
        self.offers = [button("", partial(self._accept_offer, at)) for at in range(3)]
        self._length = 0
        self._offered: list[tuple[Name, str]] = []

        self._completions = QStringListModel(self)
        self._completer = QCompleter(self._completions, self)
        self._completer.setWidget(self.field)
        self._completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self._completer.activated.connect(self._complete)

        for offer in self.offers:
            offer.setMinimumWidth(1)
        entry = hbox(Growing(self.field), self.choose, spacing=2)
        vbox(entry, self.problem, hbox(*self.offers), on=self, spacing=4)

        session.source_changed.connect(self._write)
        session.settings_changed.connect(self._follow)
        session.network_changed.connect(self._check)
        session.run_started.connect(self._check)
        session.aliases_changed.connect(self._check)
        self._check()

    def fill_menu(self, menu: QMenu, node: int) -> None:
        session, network = self._session, self._session.network
        name, node_id = menu_text(network.labels[node]), network.ids[node]
        menu.addAction(f"Find the group around {name}", partial(self._find_around, [node_id]))
        if len(session.selection) > 1 and node in session.selection:
            chosen = [network.ids[each] for each in session.selection.tolist()]
            text = f"Find the group around the {len(chosen):,} selected"
            menu.addAction(text, partial(self._find_around, chosen))
        if node_id in session.settings.include:
            others = [each for each in session.settings.include if each != node_id]
            menu.addAction(f"Remove {name} from my genes", partial(session.set_include, others))
        else:
            menu.addAction(f"Add {name} to my genes", partial(self._add, node_id))

    def _find_around(self, ids: list[Hashable]) -> None:
        self._session.set_include(ids)
        self._session.find()

    def _add(self, node_id: Hashable) -> None:
        self._session.set_include([*self._session.settings.include, node_id])

    def _pick(self) -> None:
        network = self._session.network
        Picker(self, network, lambda node: self._add(network.ids[node])).open()

    def _names(self) -> list[Name]:
        return split_names(self._session.roster, self.field.text())

    def _typed_ids(self) -> tuple[Hashable, ...]:
        ids = self._session.roster.ids
        return tuple(dict.fromkeys(ids[n.nodes[0]] for n in self._names() if len(n.nodes) == 1))

    def _follow(self) -> None:
        if set(self._typed_ids()) != set(self._session.settings.include):
            self._write()

    def _write(self) -> None:
        source = self._session.roster
        nodes = resolve(source, self._session.settings.include)
        self.field.setText(", ".join(name_of(source, node) for node in nodes))
        self._check()

    def _edited(self, text: str) -> None:
        # A long list that was chosen node by node may still be edited.
        if is_long_list(text) and len(text) > self._length + _LONGEST_NAME:
            self._write()
            self.list_pasted.emit(text)
            return
        self._length = len(text)
        if _LINE_BREAKS.search(text):
            self._set_text(_LINE_BREAKS.sub(", ", text.strip()))
            return
        self._session.set_include(self._typed_ids(), "typing")
        self._say("", [])
        self._offer_completions()

    def _set_text(self, text: str) -> None:
        self.field.setText(text)
        self._session.set_include(self._typed_ids())
        self._check()

    def _entered(self) -> None:
        popup = self._completer.popup()
        assert popup is not None
        if popup.isVisible() and popup.currentIndex().isValid():
            return
        popup.hide()
        if all(len(name.nodes) == 1 for name in self._names()):
            self._session.find()

    def _offer_completions(self) -> None:
        network, names = self._session.network, self._names()
        found = []
        if names and names[-1].end == self.field.cursorPosition():
            nodes = starting_with(network, names[-1].text)[:_MOST_COMPLETIONS]
            found = [name_of(network, node) for node in nodes] if nodes != names[-1].nodes else []
        self._completions.setStringList(found)
        popup = self._completer.popup()
        assert popup is not None
        if found:
            self._completer.complete()
            popup.setCurrentIndex(self._completions.index(-1))
        else:
            popup.hide()

    def _complete(self, text: str) -> None:
        if names := self._names():
            self._replace(names[-1], text)

    def _accept_offer(self, at: int) -> None:
        self._replace(*self._offered[at])

    def _replace(self, name: Name, text: str) -> None:
        typed = self.field.text()
        self._set_text(typed[: name.start] + text + typed[name.end :])

    def _check(self) -> None:
        """Name whatever is typed but will not be used, and offer what may have been meant."""
        self._length = len(self.field.text())
        source = self._session.roster
        unclear = [name for name in self._names() if len(name.nodes) != 1]
        if not unclear:
            self._say("", [])
            return
        first = unclear[0]
        meant = [str(source.ids[node]) for node in first.nodes] or suggest(source, first.text)
        text = explain(source, first.text)
        left_out = some_of([name.text for name in unclear], 4)
        text += f" Left out for now: {left_out}." if unclear[1:] else " It is left out for now."
        self._say(text, [(first, each) for each in meant])

    def _say(self, text: str, offers: list[tuple[Name, str]]) -> None:
        self.problem.setText(text)
        self.problem.setVisible(bool(text))
        self._offered = offers
        for at, offer in enumerate(self.offers):
            offer.setVisible(at < len(offers))
            offer.setText(menu_text(offers[at][1]) if at < len(offers) else "")
