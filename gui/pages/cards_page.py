"""A page whose answer is a list of groups, as cards that can be searched by gene."""

from typing import Any, NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit

from iterqc._analysis.context import Context, group_key
from iterqc._analysis.listing import ListedModule
from iterqc._model.graph import Graph
from iterqc._model.names import explain, find
from iterqc._model.network import Network
from iterqc._model.progress import Progress
from iterqc._model.typed_names import is_long_list, name_of, split_names, starting_with
from iterqc._model.wording import shortened
from iterqc.gui.pages.cards import Cards
from iterqc.gui.pages.page import Page
from iterqc.gui.tasks import Job, Task
from iterqc.gui.widgets.boxes import tool
from iterqc.gui.widgets.picker import Picker
from iterqc.gui.widgets.text import label

_LONGEST_SEARCH = 1000
_LONGEST_QUOTED = 40


class Prepared(NamedTuple):
    modules: list[ListedModule]
    graph: Graph
    remark: str


class CardsPage(Page):
    list_pasted = Signal(str)

    noun = "module"
    """What one card is."""

    # What a page must provide, besides a `make_body` that calls `make_cards`

    @staticmethod
    def prepare(
        found: Any, network: Network, context: Context, progress: Progress
    ) -> tuple[list[ListedModule], str]:
        """In the background: the cards, and a remark on them."""
        raise NotImplementedError

    def remark_on(self, prepared: Prepared) -> None:
        raise NotImplementedError

    def in_sight(self, modules: list[ListedModule]) -> dict[int, list[int]]:
        """As for `Cards.arrange`, while no gene is sought."""
        return {each.place: [] for each in modules}

    # The same for all

    def make_cards(self) -> None:
        self._listing = Task(self)
        self._prepared: Prepared | None = None
        self._context: Context | None = None
        """What the cards were, or are being, named and ranked with."""
        self._marked: int | None = None
        self._opening: list[int] | None = None
        """The first card is to be opened once it is there, and these nodes selected."""
        noun = self.noun
        self.remark = label(role="muted", wrap=True)
        # Qt would cut a pasted list short at 32,767 characters.
        self.gene = QLineEdit(
            placeholderText=f"{noun.capitalize()} of a gene",
            clearButtonEnabled=True,
            maxLength=2**30,
        )
        self.gene.setAccessibleName(f"Show only each {noun} that holds this gene")
        self.gene.setFixedWidth(9 * self.fontMetrics().height())
        self.gene.textChanged.connect(self._filter)
        self.gene.returnPressed.connect(self._open_first)
        self.choose = tool("Choose…", self._pick, f"Choose a gene from a list, and see its {noun}")
        self.cards = Cards(self.session.style)
        self.cards.chosen.connect(self._open)
        self.cards.renamed.connect(self._rename)
        self.session.source_changed.connect(self.gene.clear)
        self.session.style_changed.connect(self._restyle)

    def draw(self) -> bool:
        self._listing.cancel()
        self._prepared = self._context = self._opening = None
        self.cards.clear()
        self.remark.setText("Naming them…")
        return bool(self.answer and self.answer.value)

    def mark(self, place: int | None) -> None:
        self._marked = place
        self.cards.choose(place if self._prepared else None)

    def refresh(self) -> None:
        super().refresh()
        if self.isVisible() and self._context != self.session.focus.context:
            self._prepare()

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
            advice = "“Around my genes” finds the largest group that has it."
            return f"{gene} is in no {self.noun}. {advice}", True
        several = any(name.nodes for name in split_names(network, text))
        return f"None of these is in a {self.noun}." if several else explain(network, gene), True

    def show_module_of(self, node: int) -> None:
        self.gene.setText(name_of(self.session.network, node))
        self._opening = [node]
        self._open_first()

    def list_cards(self) -> None:
        """A search finds the weak and the folded too."""
        network, text = self.session.network, self._searched
        modules = self._prepared.modules if self._prepared else []
        if not (text and modules):
            self.cards.arrange(self.in_sight(modules))
            return
        named = [node for name in split_names(network, text) for node in name.nodes]
        nodes = set(named or starting_with(network, text))
        self.cards.arrange({each.place: () for each in modules if not nodes.isdisjoint(each.nodes)})

    @property
    def _searched(self) -> str:
        return " ".join(self.gene.text().split())

    def _prepare(self) -> None:
        network, context, prepare = self.session.network, self.session.focus.context, self.prepare
        self._context = context
        if not (found := self.answer and self.answer.value):
            return

        def work(job: Job) -> Prepared:
            modules, remark = prepare(found, network, context, job.progress)
            return Prepared(modules, Graph(network), remark)

        self._listing.start(work, self._land)

    def _land(self, prepared: Prepared) -> None:
        self._prepared = prepared
        self._restyle()
        self.cards.set_modules(prepared.modules, prepared.graph)
        self.remark_on(prepared)
        self.list_cards()
        self.cards.choose(self._marked)
        if self._opening is not None:
            self._open_first()
        self.refresh()

    def _restyle(self) -> None:
        self.cards.set_style(self.session.style)

    def _rename(self, at: int, name: str) -> None:
        assert self.answer is not None
        key = group_key(self.answer.question.groups(self.answer.value)[at].members)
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
            self.list_cards()
            self.refresh()
