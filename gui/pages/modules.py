"""All modules, as cards that can be searched by gene."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from iterqc._model.names import explain, find
from iterqc._model.typed_names import name_of, starting_with
from iterqc.gui.pages.cards import Cards
from iterqc.gui.pages.page import Page
from iterqc.gui.widgets.boxes import tool
from iterqc.gui.widgets.picker import Picker


class ModulesPage(Page):
    def make_body(self) -> QWidget:
        self.colour = QCheckBox("Colours")
        self.colour.setChecked(self.session.settings.look.colour_modules)
        self.colour.setToolTip("Colour the modules in the network")
        self.colour.clicked.connect(self._colour)
        self.gene = QLineEdit(placeholderText="Module of a gene", clearButtonEnabled=True)
        self.gene.setAccessibleName("Show only the modules that hold this gene")
        self.gene.setFixedWidth(9 * self.fontMetrics().height())
        self.gene.textChanged.connect(self._filter)
        self.gene.returnPressed.connect(self._open_first)
        self.choose = tool("Choose…", self._pick, "Choose a gene from a list, and see its module")
        for control in (self.colour, self.gene, self.choose):
            self.bar.row.addWidget(control)
            control.hide()
        self.cards = Cards()
        self.cards.chosen.connect(self._open)
        self.session.source_changed.connect(self.gene.clear)
        return self.cards

    def draw(self) -> bool:
        found = self.answer.value if self.answer else None
        self.cards.set_modules(self.session.network, found)
        for control in (self.colour, self.gene, self.choose):
            control.setVisible(bool(found))
        self._list()
        return bool(found)

    def mark(self, place: int | None) -> None:
        self.cards.choose(place)

    def status(self) -> tuple[str, bool]:
        network, gene, listed = self.session.network, self.gene.text().strip(), self.cards.listed
        usual = super().status()
        if not (gene and self.answer and self.answer.value) or usual[1]:
            return usual
        if listed:
            count = len(self.answer.value)
            return f"{len(listed):,} of {count:,} shown. Clear the name to see all.", False
        hint = f"{gene} is in no module. “Around my genes” finds the largest group that has it."
        return hint if find(network, gene) else explain(network, gene), True

    def show_module_of(self, node: int) -> None:
        self.gene.setText(name_of(self.session.network, node))
        self._open_first()
        self.session.select([node])

    def _colour(self, wanted: bool) -> None:
        self.session.set_look(replace(self.session.settings.look, colour_modules=wanted))

    def _pick(self) -> None:
        Picker(self, self.session.network, self.show_module_of).open()

    def _open(self, at: int) -> None:
        assert self.answer is not None
        self.session.show(self.answer.question.subject(self.answer.value, at))

    def _open_first(self) -> None:
        if self.cards.listed:
            self._open(self.cards.listed[0])

    def _filter(self) -> None:
        self._list()
        self.refresh()

    def _list(self) -> None:
        network, text = self.session.network, self.gene.text().strip()
        groups = self.answer.value if self.answer else ()
        nodes = set(find(network, text) or starting_with(network, text)) if text else None
        self.cards.list_only(
            [
                at
                for at, one in enumerate(groups)
                if nodes is None or not nodes.isdisjoint(one.indices)
            ]
        )
