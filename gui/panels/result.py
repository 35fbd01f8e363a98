"""The right panel: the group in view, its members, Copy and Export."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from iterqc._analysis.find import FindQuestion, group_table
from iterqc._analysis.naming import GroupName
from iterqc._analysis.subject import Verdict, verdict
from iterqc._analysis.terms import TermsQuestion
from iterqc._analysis.ties import TiesQuestion
from iterqc._model.account import counted
from iterqc._model.doubts import doubts
from iterqc._model.table import Table
from iterqc._model.wording import format_p
from iterqc._readers.wording import without_flags
from iterqc.gui.files.saving import Saver
from iterqc.gui.panels.bounds import BoundsBar
from iterqc.gui.panels.members import Members
from iterqc.gui.session import Session
from iterqc.gui.widgets.boxes import Growing, button, hbox, holding, vbox
from iterqc.gui.widgets.elided import ElidedLabel, Link
from iterqc.gui.widgets.menus import Menus
from iterqc.gui.widgets.table import copy_table
from iterqc.gui.widgets.text import label, restyle, tooltip

_ONLY = {True: ", and the only one", False: ", but others are as large", None: ""}
_LONGEST_DOUBT = 170


class ResultPanel(QWidget):
    notice = Signal(str)
    wanted = Signal(object)
    """With the analysis whose page is to open."""

    def __init__(
        self, session: Session, saver: Saver, menus: Menus, node_menu: Callable[[QMenu, int], None]
    ) -> None:
        super().__init__()
        self._session, self._saver = session, saver
        self._former: tuple[str, FindQuestion] | None = None
        """The headline and the question of the last answer in view, for a new cut-off."""
        self.headline = ElidedLabel("headline")
        self.status = label(wrap=True)
        self.detail = label(role="muted", wrap=True)
        self.doubts = label(role="doubt", wrap=True)
        self.back = Link()
        self.back.clicked.connect(lambda: session.show(None))
        self.what = label(role="title", wrap=True)
        self.basis = label(role="muted", wrap=True)
        self.ask_terms, self.ask_ties = Link(), Link()
        self.ask_terms.clicked.connect(lambda: self.wanted.emit(TermsQuestion))
        self.ask_ties.clicked.connect(lambda: self.wanted.emit(TiesQuestion))
        self.bounds = BoundsBar(session)
        self.table = Members(session, node_menu)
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
        for signal in (session.style_changed, session.answers_changed):
            signal.connect(self._show_name)
        self._show_name()
        self._show_verdict()

    def copy_names(self) -> None:
        names = [self.table.rows[row][:1] for row in self.table.order]
        copy_table(Table("Members", ["Name"], names), header=False)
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
        what = self.headline, self.what, self.basis, self.ask_terms, 4
        said = *what, self.status, self.detail, self.ask_ties, self.doubts, self.back, self.bounds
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
            if state.paused:
                return Verdict(size, f"Paused{where} after {state.seconds:.0f} s", found), "warning"
            return Verdict(size, f"Searching{where}… {state.seconds:.0f} s", found), None
        if subject := session.subject:
            said = verdict(subject, session.network)
            if run is not None:
                self._former = said.headline, run.question
            if run is None and subject.group.gamma != session.settings.gamma:
                status = session.focus.shown_title + " (not proven largest)" * bool(subject.caveat)
                return said._replace(status=status), "warning"
            if run is None or run.question == asked:
                said = said._replace(status=said.status + _ONLY[self._is_only()])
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

    def _is_only(self) -> bool | None:
        """Whether no other group is as large as the one in view; None if that is not known."""
        ties, subject = self._session.answer(TiesQuestion), self._session.subject
        known = (
            ties
            and subject
            and subject.group.size
            and not subject.title
            and ties.question.regarding == subject
        )
        return ties.value.unique if ties and known else None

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
        fate = (
            "is paused" if searching and searching.pacer and searching.pacer.paused else "goes on"
        )
        aside = f" The search at {searching.question.terms} {fate}." if searching and unseen else ""
        self.detail.setText((said.detail + aside).strip())
        session, only = self._session, self._is_only()
        open_question = tone == "good" and len(session.members) and session.passing is None
        waiting = session.work.on(TiesQuestion) is not None
        offer = (
            "Who is in all of them?" if only is False else "Is it the only one?" * (only is None)
        )
        self.ask_ties.set_text(offer if open_question and not waiting else "")
        found = focus.answer(FindQuestion) if focus.shown else None
        back = "the largest group" if found and found.complete else "the best group found"
        if focus.shown and (focus.shown.family or not focus.shown.group.among_rest):
            back = "the answer of Find"
        back = "the search" if searching else back
        self.back.set_text(f"Back to {back}" if focus.shown and (found or searching) else "")

    def _forget_former(self) -> None:
        self._former = None

    def _show_network(self) -> None:
        text = without_flags(" ".join(doubts(self._session.network)))
        start = text[:_LONGEST_DOUBT]
        sentences = "".join(start.rpartition(". ")[:2])
        self.doubts.setText(text if start == text else f"{sentences or start}…")
        self.doubts.setToolTip(tooltip(text))
        self.doubts.setVisible(bool(text))

    def _show_name(self) -> None:
        session, name = self._session, self._session.stylist.name
        if name is None and session.stylist.naming and self.what.text():
            return  # It comes in a moment, and the panel would jump meanwhile.
        known = name if name and (name.basis != "members" or name.term) else None
        self.what.setText(known.text[:1].upper() + known.text[1:] if known else "")
        self.basis.setText(_basis(known) if known else "")
        for line in (self.what, self.basis):
            line.setVisible(bool(line.text()))
        unnamed = name is not None and known is None and session.study.annotations is None
        self.ask_terms.set_text("What is it? Choose annotations…" * unnamed)

    def _show_members(self) -> None:
        self._listing.setVisible(len(self._session.members) > 0)
        self.export_button.setEnabled(self._session.subject is not None)


def _basis(name: GroupName) -> str:
    if (term := name.term) is None:
        return "From the members’ descriptions" * (name.basis == "descriptions")
    which = f"{term.name}: " * (name.basis != "term")
    return f"{which}{counted(term.hits, 'members')}, FDR {format_p(term.fdr)}"
