"""All modules, ranked by their evidence or by the hits."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from iterqc._analysis.context import Context
from iterqc._analysis.grades import TIER_RULE
from iterqc._analysis.listing import ListedModule, folded, hits_sentence, listing
from iterqc._analysis.modules import Modules
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc.gui.pages.cards_page import CardsPage, Prepared
from iterqc.gui.widgets.boxes import Growing, button, hbox, holding, vbox
from iterqc.gui.widgets.text import restyle, tooltip


class ModulesPage(CardsPage):
    map_wanted = Signal()

    def make_body(self) -> QWidget:
        self.make_cards()
        self._switching = False
        self.switch = button("", self._switch)
        self.bar.row.addWidget(self.switch)
        self.weak = QCheckBox()
        self.weak.setToolTip(tooltip(TIER_RULE))
        self.weak.toggled.connect(self.list_cards)
        self.colour = QCheckBox("Colours")
        self.colour.setToolTip("Colour the modules in the network")
        self.colour.clicked.connect(self._colour)
        self.map = button(
            "Map", self.map_wanted.emit, "Draw the modules alone, each under its name"
        )
        tools = (self.weak, self.colour, self.gene, self.choose, self.map)
        return holding(vbox(hbox(Growing(self.remark), *tools, spacing=8), self.cards, spacing=4))

    @staticmethod
    def prepare(
        found: Modules, network: Network, context: Context, progress: Progress
    ) -> tuple[list[ListedModule], str]:
        return listing(found, network, context, progress), hits_sentence(found, network, context)

    def remark_on(self, prepared: Prepared) -> None:
        modules = prepared.modules
        hidden = folded(modules, minor=True).keys() - folded(modules).keys()
        self.weak.setText(f"Show {len(hidden):,} weak")
        self.weak.setVisible(bool(hidden))
        ranked = "Best first. Each is a prediction, graded by its evidence in this network. "
        usual = ranked * bool(modules[0].grade) + "Double-click one to rename it."
        self.remark.setText(f"Ranked by your hits. {prepared.remark}" if prepared.remark else usual)
        restyle(self.remark, "role", None if prepared.remark else "muted")

    def in_sight(self, modules: list[ListedModule]) -> dict[int, list[int]]:
        return folded(modules, minor=self.weak.isChecked())

    def draw(self) -> bool:
        self.weak.hide()
        return super().draw()

    def refresh(self) -> None:
        super().refresh()
        settings = self.session.settings
        self.colour.setChecked(settings.look.colour_modules)
        self.switch.setVisible(settings.hits is not None)
        if settings.scope.hits is not None:
            self.switch.setText("Which modules did my experiment hit?")
            self.switch.setToolTip("List the whole network’s modules, ranked by your hits")
        else:
            self.switch.setText("Back to the modules among my hits")
            self.switch.setToolTip("Search only your hits, and the interactions between them")
        if self._switching and not self.session.cutting.busy:
            self._switching = False
            if not (self.answer and self.answer.question == self.session.question(self.analysis)):
                self.start()

    def _switch(self) -> None:
        settings = self.session.settings
        self.session.set_hits(settings.hits, among=settings.scope.hits is None)
        self._switching = self.session.cutting.busy or self.session.settings != settings
        self.refresh()

    def _colour(self, wanted: bool) -> None:
        self.session.set_look(replace(self.session.settings.look, colour_modules=wanted))
