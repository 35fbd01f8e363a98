"""The members of the group in view, with what the gene table and the descriptions say of them."""

from collections.abc import Callable
from typing import Any

import numpy as np
from PySide6.QtWidgets import QMenu

from iterqc._analysis.subject import members_table, with_node_data, with_shares
from iterqc._model.several import names_of
from iterqc._model.table import SHARE
from iterqc._model.trace import NO_NODES
from iterqc._model.wording import shortened
from iterqc.gui.session import Session
from iterqc.gui.widgets.table import TableView

_HEADINGS = ("Name", "Id", "Partners in\nthe group", "Partners\noutside")


class Members(TableView):
    def __init__(self, session: Session, node_menu: Callable[[QMenu, int], None]) -> None:
        super().__init__(_HEADINGS)
        self._session = session
        self._members = NO_NODES
        self._shown: Any = None
        self.setAccessibleName("Members")
        self.row_menu = lambda menu, row: node_menu(menu, int(self._members[row]))
        self.set_row_tip(self._tip)
        self.chosen.connect(lambda rows: session.select(self._members[rows]))
        session.run_changed.connect(self._show)
        session.answers_changed.connect(self._show)
        session.selection_changed.connect(self._show_selection)

    def _show(self) -> None:
        session, members = self._session, np.sort(self._session.members)
        network, hits, colour_by = (
            session.network,
            session.settings.hits,
            session.settings.look.colour_by,
        )
        dense = session.result.dense if session.result else ()
        family = session.subject.shaded if session.subject else None
        if (shown := (network, members.tobytes(), hits, colour_by, dense, family)) == self._shown:
            return
        self._shown = shown
        if not len(members):
            self._members = NO_NODES
            self.set_rows([])
            return
        table = with_shares(members_table(network, members.tolist()), family)
        table = with_node_data(table, network, hits)
        self._members = np.array([node for (node,) in table.nodes], np.int32)
        headings = [*_HEADINGS, *table.columns[len(_HEADINGS) :]]
        if hits is not None or family:
            headings[2] = "Partners\ninside"
        each = [f"Partners\nin {shortened(name, 10)}" for name in names_of(network)]
        if each:
            headings[2 : len(_HEADINGS) + len(each)] = (
                "Partners in\nany network",
                _HEADINGS[3],
                *each,
            )
        share = [headings.index(SHARE)] if family else []
        for at in share:
            headings[at] = SHARE.replace(" the", "\nthe")
        # The panel is too narrow for the ids. They are copied and exported all the same.
        self.set_rows(table.rows, headings)
        for column in range(len(headings)):
            self.setColumnHidden(column, column == 1)
        named = hits and (colour_by or hits.change), "Description"
        change, described = ([headings.index(name)] if name in headings else [] for name in named)
        # The networks in which the group is dense come first.
        places = sorted(range(len(each)), key=lambda at: dense[at : at + 1] != (True,))
        partners = [len(_HEADINGS) + at for at in places] or [2]
        self.lead_with([0, *share, *change, *partners, *described])
        self._show_selection()

    def _tip(self, row: int) -> str:
        network, node = self._session.network, int(self._members[row])
        described = network.glossary.descriptions.get(network.ids[node], "")
        return f"{network.labels[node]}\n{described}".strip()

    def _show_selection(self) -> None:
        self.choose(np.flatnonzero(np.isin(self._members, self._session.selection)).tolist())
