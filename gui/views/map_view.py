"""The map of the modules. It asks for them by itself."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QMouseEvent, QShowEvent
from PySide6.QtWidgets import QInputDialog, QMenu

from iterqc._analysis.context import group_key
from iterqc._analysis.limits import Limits
from iterqc._analysis.modules import ModulesQuestion
from iterqc._analysis.question import Question
from iterqc._charts.diagram import Diagram
from iterqc._charts.drawing import Draw
from iterqc._charts.map_drawing import arrange_map, draw_map, drawn_modules, dress_map, heading_of
from iterqc._charts.style import NamedModule
from iterqc._model.account import counted
from iterqc._model.wording import in_order, percent, some_of
from iterqc.gui.session import Session
from iterqc.gui.tasks import Task
from iterqc.gui.views.diagram_view import DiagramView

_WORKING = "Listing the modules…"


class MapView(DiagramView):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.modules: list[NamedModule] = []
        """Those that the map shows, or soon will."""
        self._arranged: Diagram | None = None
        self._arranged_for: Any = None
        self._arranging = Task(self)
        self._tried: Question[Any] | None = None
        self._failure = ""
        session.style_changed.connect(self._follow)
        # Queued, because asking makes the session announce itself again.
        session.answers_changed.connect(self._ask, Qt.ConnectionType.QueuedConnection)
        session.source_changed.connect(self._forget)
        session.work.progressed.connect(self.update)
        session.work.failed.connect(self._fail)

    def draw(self) -> Draw | None:
        style = self.session.style
        return draw_map(style, self.session.settings.look.moves) if style.modules else None

    def open_module(self, cluster: int) -> None:
        if answer := self.session.answer(ModulesQuestion):
            self.session.show(answer.question.subject(answer.value, self.modules[cluster].place))

    def rename(self, cluster: int) -> None:
        module, session = self.modules[cluster], self.session
        key = group_key(session.network.ids[node] for node in module.nodes.tolist())
        prompt = "Name (leave it empty for the usual one):"
        text, given = QInputDialog.getText(self, "Rename the module", prompt, text=module.name)
        if given and text != module.name:
            session.set_look(session.settings.look.naming(key, text.strip()))

    def placeholder(self) -> str:
        session, answer = self.session, self.session.answer(ModulesQuestion)
        if attempt := session.work.on(ModulesQuestion):
            return _WORKING + (f" {percent(attempt.share)}" if attempt.share else "")
        if self._arranging.busy or session.stylist.listing:
            return "Drawing the map…"
        if answer is None:
            return self._failure or "The modules are not listed. “List modules”, below, does that."
        return answer.sentence + " None is notable enough to draw." * bool(answer.value)

    def note(self) -> str:
        session, answer = self.session, self.session.answer(ModulesQuestion)
        if answer and answer.question != session.focus.question(ModulesQuestion):
            working = f" {_WORKING}" * bool(session.work.on(ModulesQuestion))
            return f"Out of date: {session.style.modules_caption}.{working}"
        early = bool(answer and not answer.value.finished)
        return f"{super().note()}{' The search ended early: there may be more.' * early}".strip()

    def chosen_cluster(self) -> int | None:
        members = np.sort(self.session.members)
        alike = (at for at, each in enumerate(self.modules) if len(each.nodes) == len(members))
        return next(
            (at for at in alike if (np.sort(self.modules[at].nodes) == members).all()), None
        )

    def cluster_tip(self, cluster: int) -> str:
        module, network = self.modules[cluster], self.session.network
        names = in_order(network.labels[node] for node in module.nodes.tolist())
        members = f"{counted(len(names), network.node_word)}: {some_of(names, 12)}"
        return "\n".join(filter(None, (module.name, module.detail, members)))

    def fill_menu(self, menu: QMenu, pixel: QPointF) -> None:
        if (at := self.cluster_at(pixel)) is not None:
            diagram = self.diagram

            def offer(text: str, act: Any) -> None:
                # The menu may outlast this list of modules.
                menu.addAction(text, lambda: self.diagram is diagram and act(at))

            offer("Show this module", self.open_module)
            offer("Rename this module…", self.rename)
            menu.addSeparator()
        if (look := self.session.settings.look).map_count:
            usual = partial(self.session.set_look, replace(look, map_count=0))
            menu.addAction("Draw as many as stay readable", lambda: usual())
        super().fill_menu(menu, pixel)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()
        self._ask()

    def clicked(self, pixel: QPointF) -> None:
        if (at := self.cluster_at(pixel)) is not None:
            self.open_module(at)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if (at := self.title_at(event.position())) is not None:
            self.rename(at)
        else:
            super().mouseDoubleClickEvent(event)

    def _forget(self) -> None:
        self._tried, self._failure = None, ""

    def _ask(self) -> None:
        """Once for each question, or it would start again right after Stop or Delete."""
        session = self.session
        question = session.focus.question(ModulesQuestion) if session.is_open else None
        if question != self._tried:
            self._forget()
        self.update()
        if not (question and self.isVisible()) or self._tried or session.passing is not None:
            return
        attempt = session.work.on(ModulesQuestion)
        if session.study.answer(question) or (attempt and not attempt.automatic):
            self._tried = None if attempt and attempt.question != question else question
        elif attempt is None or attempt.question != question:
            self._tried = question
            session.ask(question, Limits(), automatic=True)

    def _fail(self, question: Question[Any], message: str) -> None:
        if isinstance(question, ModulesQuestion):
            self._failure = message
            self.update()

    def _follow(self) -> None:
        style = self.session.style
        self.modules = list(drawn_modules(style))
        wanted = style.network, heading_of(style), [each.nodes.tobytes() for each in self.modules]
        if wanted != self._arranged_for:
            self._arranged, self._arranged_for = None, wanted
            self._arranging.cancel()
        self.set_diagram(self._arranged and dress_map(self._arranged, style))
        if self.modules and self.isVisible() and not (self._arranged or self._arranging.busy):
            self._arranging.start(lambda job: arrange_map(style, job.progress), self._land)

    def _land(self, arranged: Diagram) -> None:
        self._arranged = arranged
        self._follow()
