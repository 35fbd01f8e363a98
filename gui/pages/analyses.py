"""Gives every analysis its page, its menu entry and its figures."""

from collections.abc import Callable
from functools import cache, partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu

from iterqc._analysis.catalogue import ANALYSES
from iterqc._analysis.changes import ChangesQuestion
from iterqc._analysis.find import FindQuestion
from iterqc._analysis.maximal import MaximalQuestion
from iterqc._analysis.modules import ModulesQuestion
from iterqc._analysis.question import Analysis
from iterqc._analysis.terms import TermsQuestion
from iterqc.gui.files.companions import Companions
from iterqc.gui.files.saving import Figures, Saver
from iterqc.gui.pages import across
from iterqc.gui.pages.enrichment import EnrichmentPage
from iterqc.gui.pages.families import FamiliesPage
from iterqc.gui.pages.modules import ModulesPage
from iterqc.gui.pages.page import Page
from iterqc.gui.session import Session
from iterqc.gui.widgets.menus import Menus
from iterqc.gui.widgets.page_strip import Pages
from iterqc.gui.widgets.text import menu_text

_OWN_TAB: dict[Analysis, str] = {
    ModulesQuestion: "Other groups",
    MaximalQuestion: "Other groups",
    TermsQuestion: TermsQuestion.title,
    ChangesQuestion: across.TAB,
}


class AnalysisPages(QObject):
    view_wanted = Signal(str)
    list_pasted = Signal(str)

    def __init__(
        self, session: Session, saver: Saver, companions: Companions, pages: Pages, menus: Menus
    ) -> None:
        super().__init__(session)
        self._own_page: dict[Analysis, Callable[[], Page]] = {
            ModulesQuestion: self._modules_page,
            MaximalQuestion: self._families_page,
            TermsQuestion: partial(EnrichmentPage, session, saver, companions),
            ChangesQuestion: self._changes_page,
        }
        self._session, self._saver, self._pages = session, saver, pages
        # Find's answer has the right-hand panel.
        self._analyses = [each for each in ANALYSES if each is not FindQuestion]
        self._built: dict[str, Page] = {}
        for analysis in self._analyses:
            tab = _OWN_TAB.get(analysis, "How sure?")
            pages.add(analysis.title, partial(self.page, analysis), analysis.summary, tab=tab)
            show, when = partial(self.open, analysis), self._several if tab == across.TAB else None
            menus.add("Run", menu_text(analysis.title), show, "questions", when=when)
        shared = cache(partial(across.SharedPage, session))
        pages.add(across.SHARED, shared, "The nodes and interactions of each pair", tab=across.TAB)
        session.sources_changed.connect(lambda: pages.set_offered(across.TAB, self._several()))
        pages.choose(TermsQuestion.title)
        saver.figure_sources.append(self._figures)

    def page(self, analysis: Analysis) -> Page:
        if analysis.name not in self._built:
            usual = partial(Page, analysis, self._session, self._saver)
            self._built[analysis.name] = self._own_page.get(analysis, usual)()
        return self._built[analysis.name]

    def open(self, analysis: Analysis) -> None:
        if analysis in self._analyses:
            self._pages.open(analysis.title)

    def offer_module(self, menu: QMenu, node: int) -> None:
        def show() -> None:
            self.open(ModulesQuestion)
            page = self.page(ModulesQuestion)
            assert isinstance(page, ModulesPage)
            page.show_module_of(node)

        listed = self._session.answer(ModulesQuestion)
        if listed and any(node in module.indices for module in listed.value):
            name = menu_text(self._session.network.labels[node])
            menu.addAction(f"Show the module of {name}", show)

    def _modules_page(self) -> ModulesPage:
        page = ModulesPage(ModulesQuestion, self._session, self._saver)
        page.map_wanted.connect(lambda: self.view_wanted.emit("Modules"))
        page.list_pasted.connect(self.list_pasted)
        return page

    def _families_page(self) -> FamiliesPage:
        page = FamiliesPage(MaximalQuestion, self._session, self._saver)
        page.group_wanted.connect(lambda: self.view_wanted.emit("Group"))
        page.list_pasted.connect(self.list_pasted)
        return page

    def _changes_page(self) -> across.ChangesPage:
        page = across.ChangesPage(self._session, self._saver)
        page.group_wanted.connect(lambda: self.view_wanted.emit("Group"))
        return page

    def _several(self) -> bool:
        return len(self._session.study.sources) > 1

    def _figures(self) -> Figures:
        answers = filter(None, map(self._session.answer, self._analyses))
        each = *map(self._saver.figures_of, answers), *(p.figures() for p in self._built.values())
        return {name: make for figures in each for name, make in figures.items()}
