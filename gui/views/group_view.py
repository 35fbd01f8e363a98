"""The members alone, in their sub-complexes, with their interactions or the pairs that lack one."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtGui import QShowEvent

from iterqc._charts.diagram import Diagram
from iterqc._charts.drawing import Draw
from iterqc._charts.group import Group
from iterqc._charts.group_drawing import arrange_group, draw_group, dress_group, name_parts
from iterqc._charts.panels import in_panels
from iterqc._model.account import counted
from iterqc._model.wording import in_order, some_of
from iterqc.gui.session import Session
from iterqc.gui.tasks import Task
from iterqc.gui.views.diagram_view import DiagramView
from iterqc.gui.views.group import GroupWatcher


class GroupView(DiagramView):
    """Places, names and lines are worked out in the background, in turn, while it is on show."""

    def __init__(self, session: Session, watcher: GroupWatcher) -> None:
        super().__init__(session)
        self.missing = self.with_neighbours = False
        self._watcher = watcher
        self._group: Group | None = None
        self._arranged: Diagram | None = None
        self._names: Sequence[str] = ()
        self._named_for: Any = None
        self._arranging, self._naming, self._dressing = Task(self), Task(self), Task(self)
        watcher.changed.connect(self._follow)
        session.style_changed.connect(self._follow)

    def set_missing(self, missing: bool) -> None:
        self.missing = missing
        self._follow()

    def set_with_neighbours(self, shown: bool) -> None:
        self.with_neighbours = shown
        self._follow()

    def draw(self) -> Draw | None:
        session = self.session
        if not len(session.members):
            return None
        how = {"missing": self.missing, "neighbours": self.with_neighbours}
        return draw_group(session.style, session.members, session.settings.look.moves, **how)

    def placeholder(self) -> str:
        return "" if self._group else self._watcher.placeholder()

    def cluster_tip(self, cluster: int) -> str:
        assert self.diagram is not None and self._group is not None
        part = self.diagram.clusters[cluster]
        if (unmeasured := self.diagram.unmeasured) is not None:
            lacking = self._group.names(self.diagram.nodes[part.spots][unmeasured[part.spots]])
            said = f"Not measured: {some_of(in_order(lacking), 12)}" * bool(lacking)
            return "\n".join(filter(None, (part.title, part.detail, said)))
        names = in_order(self._group.names(self.diagram.nodes[part.spots]))
        size = counted(len(names), self._group.network.node_word)
        return "\n".join(filter(None, (part.title, f"{size}: {some_of(names, 12)}")))

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def _follow(self) -> None:
        if (group := self._watcher.group) is not self._group:
            self._group, self._arranged, self._named_for = group, None, None
            for task in (self._arranging, self._naming, self._dressing):
                task.cancel()
            # While γ is dragged, the last picture stands until the next one is ready.
            if group is None or not self.isVisible():
                self.set_diagram(None)
        if group is None or not self.isVisible() or group.network is not self.session.network:
            return
        if (style := self.session.style).in_panels:
            missing = self.missing
            self._arranging.cancel()
            self._dressing.start(
                lambda _: in_panels(group, style, missing=missing), self.set_diagram
            )
        elif self._arranged is not None:
            self._dress(self._arranged, group)
        elif not self._arranging.busy:
            self._arranging.start(lambda job: arrange_group(group, job.progress), self._land)

    def _land(self, arranged: Diagram) -> None:
        self._arranged, self._names = arranged, [""] * len(arranged.clusters)
        self._follow()

    def _land_names(self, names: Sequence[str]) -> None:
        self._names = names
        self._follow()

    def _dress(self, arranged: Diagram, group: Group) -> None:
        style, context = self.session.style, self.session.focus.context
        if context != self._named_for:
            self._named_for = context
            self._naming.start(lambda job: name_parts(arranged, style), self._land_names)
        how = style, self._names, self.missing, self.with_neighbours
        self._dressing.start(lambda job: dress_group(arranged, group, *how), self.set_diagram)
