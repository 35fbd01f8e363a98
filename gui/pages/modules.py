"""All modules, as cards that can be searched by gene."""

from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from iterqc._analysis.context import Context, group_key
from iterqc._analysis.grades import TIER_RULE
from iterqc._analysis.listing import ListedModule, folded, hits_sentence, listing
from iterqc._model.graph import Graph
from iterqc._model.names import explain, find
from iterqc._model.typed_names import is_long_list, name_of, split_names, starting_with
from iterqc._model.wording import shortened
from iterqc.gui.pages.cards import Cards
from iterqc.gui.pages.page import Page
from iterqc.gui.tasks import Job, Task
from iterqc.gui.widgets.boxes import Growing, button, hbox, holding, tool, vbox
from iterqc.gui.widgets.picker import Picker
from iterqc.gui.widgets.text import label, restyle, tooltip

_LONGEST_SEARCH = 1000
_LONGEST_QUOTED = 40


class _Prepared(NamedTuple):
    modules: list[ListedModule]
    graph: Graph
    remark: str


class ModulesPage(Page):
    map_wanted = Signal()
    list_pasted = Signal(str)

    def make_body(self) -> QWidget:
        self._listing = Task(self)
        self._prepared: _Prepared | None = None
        self._context: Context | None = None
        """What the cards were, or are being, named and ranked with."""
        self._marked: int | None = None
        self._opening: list[int] | None = None
        """The first card is to be opened once it is there, and these nodes selected."""
        self._switching = False
        self.switch = button("", self._switch)
        self.bar.row.addWidget(self.switch)
        self.weak = QCheckBox()
        self.weak.setToolTip(tooltip(TIER_RULE))
        self.weak.toggled.connect(self._list)
        self.remark = label(role="muted", wrap=True)
        self.colour = QCheckBox("Colours")
        self.colour.setToolTip("Colour the modules in the network")
        self.colour.clicked.connect(self._colour)
        # Qt would cut a pasted list short at 32,767 characters.
        self.gene = QLineEdit(
            placeholderText="Module of a gene", clearButtonEnabled=True, maxLength=2**30
        )
        self.gene.setAccessibleName("Show only the modules that hold this gene")
        self.gene.setFixedWidth(9 * self.fontMetrics().height())
        self.gene.textChanged.connect(self._filter)
        self.gene.returnPressed.connect(self._open_first)
        self.choose = tool("Choose…", self._pick, "Choose a gene from a list, and see its module")
        self.map = button(
            "Map", self.map_wanted.emit, "Draw the modules alone, each under its name"
        )
        self.cards = Cards(self.session.style)
        self.cards.chosen.connect(self._open)
        self.cards.renamed.connect(self._rename)
        self.session.source_changed.connect(self.gene.clear)
        self.session.style_changed.connect(self._restyle)
        tools = (self.weak, self.colour, self.gene, self.choose, self.map)
        return holding(vbox(hbox(Growing(self.remark), *tools, spacing=8), self.cards, spacing=4))

    def draw(self) -> bool:
        self._listing.cancel()
        self._prepared = self._context = self._opening = None
        self.cards.clear()
        self.remark.setText("Naming the modules…")
        self.weak.hide()
        return bool(self.answer and self.answer.value)

    def mark(self, place: int | None) -> None:
        self._marked = place
        self.cards.choose(place if self._prepared else None)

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
        if self.isVisible() and self._context != self.session.focus.context:
            self._prepare()
        if self._switching and not self.session.cutting.busy:
            self._switching = False
            if not (self.answer and self.answer.question == self.session.question(self.analysis)):
                self.start()

    def status(self) -> tuple[str, bool]:
        network, text, listed = self.session.network, self._searched, self.cards.listed
        usual = super().status()
        if not (text and self._prepared) or usual[1]:
            return usual
        if listed:
            count = len(self._prepared.modules)
            return f"{len(listed):,} of {count:,} shown. Clear the name to see all.", False
        gene = shortened(text, _LONGEST_QUOTED)
        if find(network, text):
            return (
                f"{gene} is in no module. “Around my genes” finds the largest group that has it.",
                True,
            )
        several = any(name.nodes for name in split_names(network, text))
        return "None of these is in a module." if several else explain(network, gene), True

    def show_module_of(self, node: int) -> None:
        self.gene.setText(name_of(self.session.network, node))
        self._opening = [node]
        self._open_first()

    @property
    def _searched(self) -> str:
        return " ".join(self.gene.text().split())

    def _prepare(self) -> None:
        network, context = self.session.network, self.session.focus.context
        self._context = context
        if not (found := self.answer and self.answer.value):
            return

        def work(job: Job) -> _Prepared:
            modules = listing(found, network, context, job.progress)
            return _Prepared(modules, Graph(network), hits_sentence(found, network, context))

        self._listing.start(work, self._land)

    def _land(self, prepared: _Prepared) -> None:
        self._prepared, modules = prepared, prepared.modules
        self._restyle()
        self.cards.set_modules(modules, prepared.graph)
        hidden = folded(modules, minor=True).keys() - folded(modules).keys()
        self.weak.setText(f"Show {len(hidden):,} weak")
        self.weak.setVisible(bool(hidden))
        ranked = "Best first. Each is a prediction, graded by its evidence in this network. "
        usual = ranked * bool(modules[0].grade) + "Double-click one to rename it."
        self.remark.setText(f"Ranked by your hits. {prepared.remark}" if prepared.remark else usual)
        restyle(self.remark, "role", None if prepared.remark else "muted")
        self._list()
        self.cards.choose(self._marked)
        if self._opening is not None:
            self._open_first()
        self.refresh()

    def _restyle(self) -> None:
        self.cards.set_style(self.session.style)

    def _switch(self) -> None:
        settings = self.session.settings
        self.session.set_hits(settings.hits, among=settings.scope.hits is None)
        self._switching = self.session.cutting.busy or self.session.settings != settings
        self.refresh()

    def _colour(self, wanted: bool) -> None:
        self.session.set_look(replace(self.session.settings.look, colour_modules=wanted))

    def _rename(self, at: int, name: str) -> None:
        assert self.answer is not None
        key = group_key(self.answer.value[at].members)
        self.session.set_look(self.session.settings.look.naming(key, name))

    def _pick(self) -> None:
        Picker(self, self.session.network, self.show_module_of).open()

    def _open(self, at: int) -> None:
        assert self.answer is not None
        self.session.show(self.answer.question.subject(self.answer.value, at))

    def _open_first(self) -> None:
        if self._prepared is None:
            self._opening = self._opening or []
            return
        nodes, self._opening = self._opening, None
        if self.cards.listed:
            self._open(self.cards.listed[0])
        if nodes:
            self.session.select(nodes)

    def _filter(self, text: str) -> None:
        if is_long_list(text):
            self.gene.clear()
            self.list_pasted.emit(text)
        elif len(text) > _LONGEST_SEARCH:
            self.gene.setText(text[:_LONGEST_SEARCH])
        else:
            self._list()
            self.refresh()

    def _list(self) -> None:
        """A search finds the weak and the folded too."""
        network, text = self.session.network, self._searched
        modules = self._prepared.modules if self._prepared else []
        if not (text and modules):
            self.cards.arrange(folded(modules, minor=self.weak.isChecked()))
            return
        named = [node for name in split_names(network, text) for node in name.nodes]
        nodes = set(named or starting_with(network, text))
        self.cards.arrange(
            {each.place: () for each in modules if not nodes.isdisjoint(each.module.indices)}
        )
