"""The maximal groups: a card for each family, beside the groups of the one that is open."""

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QSpinBox, QWidget

from iterqc._analysis.context import Context
from iterqc._analysis.family_tables import groups_in_family, named_families
from iterqc._analysis.listing import ListedModule
from iterqc._analysis.maximal import LEAST_SIZE
from iterqc._analysis.maximal_groups import MaximalGroups
from iterqc._analysis.question import Exhibit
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
        self.cards.chosen.connect(self.group_wanted)
        self.propose = QCheckBox("Propose")
        self.propose.setToolTip("Let IterQC choose a minimum size that gives a readable list")
        self.propose.clicked.connect(self._propose)
        self.bar.row.insertWidget(1, self.propose)
        self.view = ExhibitView(self.session)
        self.view.hide()
        tools = hbox(Growing(self.remark), self.gene, self.choose, spacing=8)
        both = hbox(Growing(self.cards), Growing(self.view), spacing=8)
        return holding(vbox(tools, Growing(both), spacing=4))

    @staticmethod
    def prepare(
        found: MaximalGroups, network: Network, context: Context, progress: Progress
    ) -> tuple[list[ListedModule], str]:
        return named_families(found, network, context, progress), ""

    def remark_on(self, prepared: Prepared) -> None:
        self.remark.setText(
            "Click a family to see its firm core, its fringe and its groups. "
            "Double-click to rename it."
        )

    def mark(self, place: int | None) -> None:
        super().mark(place)
        found = self.answer.value if self.answer else None
        family = found.families[place] if found and place is not None else None
        if family is not self._family:
            self._family = family
            many = found and family and len(family.places) > 1
            shown = groups_in_family(found, family) if found and family and many else Exhibit()
            self.view.setVisible(self.view.set_exhibit(shown))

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
