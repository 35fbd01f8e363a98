"""The right panel: the group in view, its members, Copy and Export."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from iterqc._analysis.find import FindQuestion, group_table
from iterqc._analysis.subject import Verdict, members_table, verdict
from iterqc._model.account import counted
from iterqc._model.doubts import doubts
from iterqc._model.table import Table
from iterqc._model.trace import NO_NODES
from iterqc._readers.wording import without_flags
from iterqc.gui.files.saving import Saver
from iterqc.gui.session import Session
from iterqc.gui.widgets.boxes import Growing, button, hbox, holding, vbox
from iterqc.gui.widgets.elided import ElidedLabel, Link
from iterqc.gui.widgets.menus import Menus
from iterqc.gui.widgets.table import TableView, copy_table
from iterqc.gui.widgets.text import label, restyle, tooltip

_HEADINGS = ("Name", "Id", "Partners in\nthe group", "Partners\noutside")
_LONGEST_DOUBT = 170


class ResultPanel(QWidget):
    notice = Signal(str)

    def __init__(
        self, session: Session, saver: Saver, menus: Menus, node_menu: Callable[[QMenu, int], None]
    ) -> None:
        super().__init__()
        self._session, self._saver = session, saver
        self._members = NO_NODES
        self._former: tuple[str, FindQuestion] | None = None
        """The headline and the question of the last answer in view, for a new cut-off."""
        self.headline = ElidedLabel("headline")
        self.status = label(wrap=True)
        self.detail = label(role="muted", wrap=True)
        self.doubts = label(role="doubt", wrap=True)
        self.back = Link()
        self.back.clicked.connect(lambda: session.show(None))
        self.table = TableView(_HEADINGS, stretch=0)
        self.table.setAccessibleName("Members")
        self.table.horizontalHeader().setToolTip(
            "How many other members it interacts with, and how many that are not members"
        )
        self.table.row_menu = lambda menu, row: node_menu(menu, int(self._members[row]))
        self.table.chosen.connect(lambda rows: session.select(self._members[rows]))
        tip = "Copy the members' names, one a line (Ctrl+Shift+C)"
        self.copy_button = button("Copy names", self.copy_names, tip)
        self.export_button = QPushButton("Export…")
        self.export_button.setMenu(menu := QMenu(self))

        def has_group() -> bool:
            return session.subject is not None

        menu.addAction(
            menus.add("File", "Export &members…", self._export, "export", "Ctrl+T", has_group)
        )
        menu.addMenu(saver.figure_menu)
        menu.addActions(saver.whole_exports)
        menus.add("Edit", "Copy member &names", self.copy_names, "copy", "Ctrl+Shift+C", has_group)
        self._arrange()
        session.source_changed.connect(self._forget_former)
        session.network_changed.connect(self._show_network)
        for signal in (session.run_changed, session.answers_changed):
            signal.connect(self._show_verdict)
            signal.connect(self._show_members)
        session.selection_changed.connect(self._show_selection)
        self._show_verdict()

    def copy_names(self) -> None:
        names = [self.table.rows[row][:1] for row in self.table.order]
        copy_table(Table("Members", _HEADINGS[:1], names), header=False)
        self.notice.emit(f"Copied {counted(len(names), 'names')}.")

    def _export(self) -> None:
        if subject := self._session.subject:
            table = group_table(subject, self._session.network, self._session.focus.context)
            self._saver.export_table(table.title, lambda: table)

    def _arrange(self) -> None:
        buttons = hbox(self.copy_button, self.export_button)
        listing = vbox(Growing(self.table), buttons, margins=(0, 6, 0, 0), spacing=8)
        self._listing = holding(listing)
        self._listing.hide()
        said = self.headline, self.status, self.detail, self.doubts, self.back
        below = Growing(self._listing), Growing(share=0)
        vbox(*said, *below, on=self, margins=(14, 8, 14, 10), spacing=2)
        self.setMinimumWidth(250)

    def _verdict(self) -> tuple[Verdict, str | None]:
        """The verdict, and the style role that colours its status line."""
        session, run = self._session, self._session.run
        asked = session.focus.question(FindQuestion)
        if run and not run.answer:
            where = "" if run.question == asked else f" at {run.question.terms}"
            if (state := run.progress) is None:
                return Verdict("…", f"Searching{where}"), None
            found = f"Found {state.lower:,} so far; none is larger than {state.upper:,}."
            size = counted(state.lower, session.network.node_word)
            return Verdict(size, f"Searching{where}… {state.seconds:.0f} s", found), None
        if subject := session.subject:
            said = verdict(subject, session.network)
            if run is not None:
                self._former = said.headline, run.question
            if run is None and subject.group.gamma != session.settings.gamma:
                status = session.focus.shown_title + " (not proven largest)" * bool(subject.caveat)
                return said._replace(status=status), "warning"
            if run is None or run.question == asked:
                return said, "warning" if subject.caveat else None if subject.title else "good"
        if session.work.on(FindQuestion):
            return Verdict("", ""), None
        if self._former is None or not session.study.answers:
            return Verdict("", "", "Choose γ and press Find to see the largest group."), None
        headline, question = self._former
        uncut = question.scope.min_score is None and session.network.min_score is not None
        terms = question.terms + ", with no cut-off" * uncut
        detail = f"This was found for {terms}. Press Find for the new answer."
        return Verdict(headline, "Out of date", detail), "warning"

    def _show_verdict(self) -> None:
        said, tone = self._verdict()
        self.headline.set_text(said.headline)
        self.headline.setVisible(bool(said.headline))
        restyle(self.headline, "role", "muted" if said.status == "Out of date" else None)
        self.status.setText(said.status)
        self.status.setVisible(bool(said.status))
        restyle(self.status, "role", tone)
        focus, searching = self._session.focus, self._session.work.on(FindQuestion)
        unseen = searching and not self._session.running
        aside = (
            f" The search at {searching.question.terms} goes on." if searching and unseen else ""
        )
        self.detail.setText((said.detail + aside).strip())
        found = focus.answer(FindQuestion) if focus.shown else None
        back = "the largest group" if found and found.complete else "the best group found"
        if focus.shown and not focus.shown.group.among_rest:
            back = "the answer of Find"
        back = "the search" if searching else back
        self.back.set_text(f"Back to {back}" if focus.shown and (found or searching) else "")

    def _forget_former(self) -> None:
        self._former = None

    def _show_network(self) -> None:
        self._members = NO_NODES
        self.table.set_rows([])
        text = without_flags(" ".join(doubts(self._session.network)))
        self.doubts.setText(text[:_LONGEST_DOUBT] + "…" * (len(text) > _LONGEST_DOUBT))
        self.doubts.setToolTip(tooltip(text))
        self.doubts.setVisible(bool(text))

    def _show_members(self) -> None:
        network, members = self._session.network, self._session.members
        self._listing.setVisible(len(members) > 0)
        self.export_button.setEnabled(self._session.subject is not None)
        if not np.array_equal(np.sort(members), np.sort(self._members)):
            table = members_table(network, members.tolist())
            self._members = np.array([node for (node,) in table.nodes], np.int32)
            self.table.set_rows(table.rows)
            # The panel is too narrow for the ids. They are copied and exported all the same.
            self.table.setColumnHidden(1, True)
            self._show_selection()

    def _show_selection(self) -> None:
        self.table.choose(np.flatnonzero(np.isin(self._members, self._session.selection)).tolist())
