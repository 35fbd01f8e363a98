"""Keeps the Style in step with what is in view. Names take time, so they arrive later."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from iterqc._analysis.modules import ModulesQuestion
from iterqc._analysis.naming import GroupName, name_group
from iterqc._charts.layout import Points
from iterqc._charts.style import Style
from iterqc._model.result import Result
from iterqc._study.focus import Focus
from iterqc._study.styling import plain_style, with_modules
from iterqc.gui.tasks import Task, after_painting


class Stylist(QObject):
    """`style` is always of the network in view, and never names another group or list."""

    changed = Signal()

    def __init__(self, parent: QObject, focus: Focus) -> None:
        super().__init__(parent)
        self.style = plain_style(focus)
        self.name: GroupName | None = None
        """Of the group in view."""
        self._listing, self._naming = Task(self), Task(self)
        self._seen: dict[str, Any] = {}

    @property
    def naming(self) -> bool:
        return self._naming.busy

    @property
    def listing(self) -> bool:
        return self._listing.busy

    def follow(self, focus: Focus, group: Result | None, positions: Points | None) -> bool:
        """Returns whether `style` has changed at once. `changed` tells of later changes."""
        look, network, context = focus.settings.look, focus.network, focus.context
        now = {
            "graph": (focus.study, network),
            "context": context,
            "colours": (look.colour_by, look.colour_modules, look.map_count),
            "panels": look.in_panels and bool(network.parts) and group and group.gamma,
            "family": focus.shown and focus.shown.shaded,
            "modules": focus.answer(ModulesQuestion),
            "group": group.indices if group else (),
        }
        new, self._seen = {k for k in now if k not in self._seen or now[k] != self._seen[k]}, now
        if not new:
            return False
        before, self.style = self.style, plain_style(focus)
        if not new & {"graph", "modules"}:
            self._take_modules(before)
        if new & {"graph", "group"}:
            self.name = None
        self.style = replace(self.style, group_name=self.name.text if self.name else "")
        if new & {"graph", "modules", "context"}:
            self._listing.cancel()
            if now["modules"]:
                start, still = plain_style(focus), replace(focus, study=focus.study.snapshot())
                self._listing.start(
                    lambda job: with_modules(start, still, job.progress, positions),
                    self._land_modules,
                )
        if new & {"graph", "group", "context"}:
            self._naming.cancel()
            if members := group.indices if group else ():
                naming = after_painting(network, lambda _: name_group(network, members, context))
                self._naming.start(naming, self._land_name)
        return True

    def _take_modules(self, other: Style) -> None:
        style = replace(
            self.style, modules_folded=other.modules_folded, modules_verdict=other.modules_verdict
        )
        self.style = replace(style, modules=other.modules, modules_caption=other.modules_caption)

    def _land_modules(self, style: Style) -> None:
        self._take_modules(style)
        self.changed.emit()

    def _land_name(self, name: GroupName) -> None:
        self.name, self.style = name, replace(self.style, group_name=name.text)
        self.changed.emit()
