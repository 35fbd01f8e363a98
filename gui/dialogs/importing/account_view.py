"""What became of each row of a file, with its notes and warnings."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from iterqc._model.account import counted
from iterqc._model.network import Network
from iterqc._readers.wording import excerpt, listed, without_flags
from iterqc.gui.widgets.table import TableView
from iterqc.gui.widgets.text import Message, label

_MOST_ACCOUNTS = 3


def size_of(networks: Sequence[Network]) -> str:
    first = networks[0]
    if len(networks) == 1:
        nodes = counted(first.node_count, first.node_word)
        return f"{nodes} · {counted(first.edge_count, 'interactions')}"
    least, *_, most = sorted(network.edge_count for network in networks)
    sizes = f"{least:,} to " * (least < most) + counted(most, "interactions")
    return f"{len(networks)} networks of {sizes}"


class AccountView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.counts = label(role="heading")
        self.account = label(wrap=True)
        self.account.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.show_button = QPushButton("Sho&w the rows left out")
        self.show_button.setCheckable(True)
        self.show_button.setAutoDefault(False)
        self.left_out = TableView(["Where", "Left out as", "Row"], stretch=2)
        self.left_out.hide()
        self.show_button.toggled.connect(self.left_out.setVisible)
        self.message = Message()
        self.notes = label(role="muted", wrap=True)
        line = QHBoxLayout()
        line.addWidget(self.account, 1)
        line.addWidget(self.show_button)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        column.addWidget(self.counts)
        column.addLayout(line)
        for widget in (self.left_out, self.message, self.notes):
            column.addWidget(widget)
        self.left_out.setFixedHeight(6 * self.left_out.verticalHeader().defaultSectionSize())

    def show_networks(self, networks: Sequence[Network]) -> None:
        """Several are those of one file, which share the rows that were left out."""
        account = networks[0].account
        lines = [f"{excerpt(each.name)}: {each.account}" for each in networks]
        if len(lines) > _MOST_ACCOUNTS:
            rest = (excerpt(each.name) for each in networks[_MOST_ACCOUNTS - 1 :])
            lines[_MOST_ACCOUNTS - 1 :] = [f"Also {listed(rest, 12)}."]
        notes = dict.fromkeys(note for each in networks for note in each.account.notes)
        warnings = dict.fromkeys(said for each in networks for said in each.account.warnings)
        # Each of many networks may have its own, and the dialog must still fit the screen.
        most = len(account.notes) + len(account.warnings) + _MOST_ACCOUNTS
        self._set(
            size_of(networks),
            "\n".join(lines) if len(networks) > 1 else str(account),
            without_flags(" ".join([*notes][:most])),
            [(where, kind.reason, row) for kind in account.skipped for where, row in kind.examples],
        )
        self.message.warn(without_flags("\n".join([*warnings][:most])))

    def show_error(self, message: str) -> None:
        self._set("", "", "", [])
        self.message.error(without_flags(message))

    def _set(self, counts: str, account: str, notes: str, rows: list[tuple[str, str, str]]) -> None:
        for widget, text in ((self.counts, counts), (self.account, account), (self.notes, notes)):
            widget.setText(text)
            widget.setVisible(bool(text))
        self.left_out.set_rows(rows)
        self.show_button.setVisible(bool(rows))
        if not rows:
            self.show_button.setChecked(False)
