"""The maximal groups: a card for each family, beside the groups of the one that is open."""

from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QCheckBox, QSizePolicy, QSpinBox, QWidget

from iterqc._analysis.context import Context
from iterqc._analysis.family_tables import counts_chart, groups_in_family, named_families
from iterqc._analysis.listing import ListedModule
from iterqc._analysis.maximal import LEAST_SIZE
from iterqc._analysis.maximal_groups import MaximalGroups, Reach
from iterqc._analysis.question import Exhibit, Question
from iterqc._model.family import Family
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc.gui.pages.cards_page import CardsPage, Prepared
from iterqc.gui.pages.exhibit import ExhibitView
from iterqc.gui.widgets.boxes import Growing, hbox, holding, vbox


class FamiliesPage(CardsPage):
    group_wanted = Signal()

    noun = "family"

    def make_body(self) -> QWidget:
        self.make_cards()
        self._family: Family | None = None
        self.cards.setAccessibleName("Families")
        # Only the first time: whoever goes to another view may want to stay there.
        self.cards.chosen.connect(self.group_wanted, Qt.ConnectionType.SingleShotConnection)
        self.propose = QCheckBox("Propose a size")
        self.propose.setToolTip("Let IterQC choose a minimum size that gives a readable list")
        self.propose.clicked.connect(self._propose)
        self.bar.row.insertWidget(1, self.propose)
        self.view = ExhibitView(self.session)
        tools = hbox(Growing(self.remark), self.gene, self.choose, spacing=8)
        both = hbox(Growing(self.cards), Growing(self.view), spacing=8)
        for half in (self.cards, self.view):  # Or a card could move between the clicks of a pair.
            half.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        return holding(vbox(tools, Growing(both), spacing=4))

    @staticmethod
    def prepare(
        found: MaximalGroups, network: Network, context: Context, progress: Progress
    ) -> tuple[list[ListedModule], str]:
        return named_families(found, network, context, progress), ""

    def remark_on(self, prepared: Prepared) -> None:
        self.remark.setText(
            "Click a family to open it, or double-click to rename it. A large complex can fill "
            "the list: for another, name one of its genes under “Around my genes”."
        )

    def draw(self) -> bool:
        self._show(None)
        return super().draw()

    def mark(self, place: int | None) -> None:
        super().mark(place)
        family = self.answer.value.families[place] if self.answer and place is not None else None
        if family is not self._family:
            self._show(family)

    def show_so_far(self, question: Question[Any], unfinished: Reach) -> None:
        if (attempt := self.session.work.on(self.analysis)) and not attempt.stopped:
            self.bar.say(f"So far: {unfinished.sentence()}")

    def _show(self, family: Family | None) -> None:
        """Its groups; or else how many there are of each size."""
        self._family, found = family, self.answer.value if self.answer else None
        if found and family:
            self.view.set_exhibit(groups_in_family(found, family))
        else:
            self.view.set_exhibit(Exhibit(charts=[counts_chart(found.reach)] if found else []))

    def refresh(self) -> None:
        super().refresh()
        proposing = self.session.settings.of(self.analysis)["min_size"] is None
        self.propose.setChecked(proposing)
        if proposing:
            with QSignalBlocker(self._size):
                self._size.setValue(self.answer.value.min_size if self.answer else LEAST_SIZE)

    @property
    def _size(self) -> QSpinBox:
        box = self.controls["min_size"]
        assert isinstance(box, QSpinBox)
        return box

    def _propose(self, wanted: bool) -> None:
        self.session.set_option(self.analysis, "min_size", None if wanted else self._size.value())
